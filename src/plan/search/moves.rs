//! Random changes to a line. They keep its stations distinct and open, and its required stations on it.

use rand::Rng;
use rand_pcg::Pcg32;

use crate::plan::Limits;
use crate::score::Distances;

pub struct Moves<'a> {
    pub distances: &'a Distances,
    pub limits: &'a Limits,
    pub open: &'a [usize],
    pub random: Pcg32,
}

impl Moves<'_> {
    /// A number below `count`. It is drawn as a `u32`, since `usize` differs between the browser and the command line.
    pub fn below(&mut self, count: usize) -> usize {
        ((u64::from(self.random.random::<u32>()) * count as u64) >> 32) as usize
    }

    pub fn chance(&mut self) -> f64 {
        self.random.random()
    }

    /// One change, often more: a line at one of its limits can only get better by two at once.
    pub fn change(&mut self, line: &mut Vec<usize>) {
        self.change_once(line);
        while self.below(100) < 35 {
            self.change_once(line);
        }
        if self.below(2) == 0 {
            while self.distances.length_km(line) > self.limits.max_km && self.remove(line, 0).is_some() {}
        }
    }

    /// Moves work on the line's last station where they need an end, so it is turned at random first.
    fn change_once(&mut self, line: &mut Vec<usize>) -> Option<()> {
        if self.below(2) == 0 {
            line.reverse();
        }
        let last = line.len() - 1;
        let (at, hop) = (self.below(last + 1), self.below(last));
        match self.below(100) {
            0..22 => self.insert(line, hop + 1),
            22..37 => self.insert(line, last + 1),
            37..55 => self.remove(line, at),
            55..60 => self.remove(line, last),
            60..80 => self.shift(line, at),
            80..86 => self.shift(line, last),
            86..91 => self.replace_two(line, hop),
            91..96 => self.regrow(line, hop + 1),
            96..98 => self.reorder(line, hop, hop + 1),
            _ => self.reorder(line, hop.min(at), at.max(hop)),
        }
    }

    /// The least by `cost` of some random stations that are not on the line. How many are drawn is itself random, over
    /// all scales, so the result is mostly near and sometimes far, in a city of any size or density.
    fn draw(&mut self, line: &[usize], cost: impl Fn(usize) -> f64) -> Option<usize> {
        let halvings = self.below(self.open.len().ilog2().max(2) as usize - 1);
        let mut best = (f64::INFINITY, None);
        for _ in 0..(self.open.len() >> halvings).div_ceil(2) {
            let station = self.open[self.below(self.open.len())];
            let cost = cost(station);
            if cost < best.0 && !line.contains(&station) {
                best = (cost, Some(station));
            }
        }
        best.1
    }

    /// A station that makes a small detour, or that lies on from the end.
    fn insert(&mut self, line: &mut Vec<usize>, at: usize) -> Option<()> {
        let crow = |a, b| self.distances.crow_km(a, b);
        let station = match (line[at - 1], line.get(at)) {
            (before, Some(&after)) => self.draw(line, |station| crow(before, station) + crow(after, station)),
            (end, None) => self.draw(line, |station| crow(end, station) - 0.6 * crow(line[0], station)),
        };
        line.insert(at, station?);
        Some(())
    }

    fn is_fixed(&self, stations: &[usize]) -> bool {
        stations.iter().any(|station| self.limits.required.contains(station))
    }

    fn remove(&mut self, line: &mut Vec<usize>, at: usize) -> Option<()> {
        (line.len() > 2 && !self.is_fixed(&line[at..=at])).then(|| _ = line.remove(at))
    }

    /// Moves a stop to a station nearby.
    fn shift(&mut self, line: &mut [usize], at: usize) -> Option<()> {
        let (distances, old) = (self.distances, line[at]);
        line[at] = self.draw(line, |station| distances.crow_km(old, station)).filter(|_| !self.is_fixed(&[old]))?;
        Some(())
    }

    /// Moves two stops in a row, so that a stretch of line can step sideways.
    fn replace_two(&mut self, line: &mut [usize], at: usize) -> Option<()> {
        self.shift(line, at)?;
        self.shift(line, at + 1)
    }

    /// Cuts the line, and sends it off to a new end.
    fn regrow(&mut self, line: &mut Vec<usize>, keep: usize) -> Option<()> {
        let (distances, from) = (self.distances, line[keep - 1]);
        let reach_km = (self.limits.max_km - distances.length_km(&line[..keep]))
            .min(2.0 * distances.crow_km(from, line[line.len() - 1]))
            * self.chance();
        let end = self.draw(&line[..keep], |station| {
            (distances.crow_km(from, station) - reach_km).abs() - 0.3 * distances.crow_km(line[0], station)
        });
        let end = end.filter(|_| !self.is_fixed(&line[keep..]))?;
        line.truncate(keep);
        line.push(end);
        Some(())
    }

    fn reorder(&mut self, line: &mut [usize], from: usize, to: usize) -> Option<()> {
        line[from..=to].reverse();
        Some(())
    }
}
