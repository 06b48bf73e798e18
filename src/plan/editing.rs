//! Changing a line by hand, and taking changes back.

use crate::city::Network;

/// Stations are indices into the network, and places are indices into the line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Edit {
    /// Puts a station where it lengthens the line least.
    Add(usize),
    Insert {
        place: usize,
        station: usize,
    },
    Remove {
        place: usize,
    },
    /// Moves a stop to another station.
    Move {
        place: usize,
        station: usize,
    },
    /// Swaps a stop with the next.
    Swap {
        place: usize,
    },
}

impl Edit {
    /// An edit that would repeat a station, or that names no place on the line, changes nothing.
    pub fn apply(self, network: &Network, line: &[usize]) -> Vec<usize> {
        let mut edited = line.to_vec();
        match self {
            Self::Add(station) | Self::Insert { station, .. } | Self::Move { station, .. }
                if line.contains(&station) => {}
            Self::Add(station) => {
                let detour = |place: &usize| {
                    let sides = [place.checked_sub(1), Some(*place)].map(|at| line.get(at?).copied());
                    let skipped = sides[0].zip(sides[1]).map_or(0.0, |(a, b)| network.crow_km(a, b));
                    sides.iter().flatten().map(|&side| network.crow_km(side, station)).sum::<f64>() - skipped
                };
                // From the far end, so that a tie lengthens the line there.
                edited.insert(
                    (0..=line.len()).rev().min_by(|a, b| detour(a).total_cmp(&detour(b))).unwrap_or(0),
                    station,
                );
            }
            Self::Insert { place, station } if place <= line.len() => edited.insert(place, station),
            Self::Remove { place } if place < line.len() => _ = edited.remove(place),
            Self::Move { place, station } if place < line.len() => edited[place] = station,
            Self::Swap { place } if place + 1 < line.len() => edited.swap(place, place + 1),
            _ => {}
        }
        edited
    }
}

/// The states before and after the present one, which its owner holds.
#[derive(Clone, Debug)]
pub struct History<T> {
    past: Vec<T>,
    undone: Vec<T>,
}

impl<T> Default for History<T> {
    fn default() -> Self {
        Self { past: Vec::new(), undone: Vec::new() }
    }
}

impl<T> History<T> {
    /// Takes the state that a change is about to replace.
    pub fn record(&mut self, before: T) {
        self.past.push(before);
        self.undone.clear();
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.undone.is_empty()
    }

    pub fn undo(&mut self, present: T) -> Option<T> {
        self.past.pop().inspect(|_| self.undone.push(present))
    }

    pub fn redo(&mut self, present: T) -> Option<T> {
        self.undone.pop().inspect(|_| self.past.push(present))
    }
}
