//! Building a line, and taking it back.

use super::{Displaced, StationLimit, Work};
use crate::city::{ChangeKind, Modification, Operation, words};
use crate::params::StationList;

impl Work {
    /// Makes a line part of today's network.
    pub fn build(&mut self, mut line: Modification) {
        line.name = words::first_unused(&line.name, " ", |name| {
            self.scenario.modifications.iter().any(|other| other.name == name)
        });
        // An extension may have been drawn from either end.
        let was_drawn = self.drawn.0 == line.stops || self.drawn.0.iter().rev().eq(&line.stops);
        if was_drawn {
            self.drawn.0.clear();
        }
        let is_met = |station: &mut String| line.kind == ChangeKind::Extension && line.stops.contains(station);
        let displaced = Displaced { was_drawn, required: self.parameters.require.0.extract_if(.., is_met).collect() };
        if displaced != Displaced::default() {
            self.displaced.insert(line.name.clone(), displaced);
        }
        self.scenario.modifications.push(line);
    }

    /// Takes back a built line, and returns to the work what building it displaced.
    ///
    /// A line that was drawn is pinned instead if another has been drawn since. [`Self::fit_lines_to`] then sets aside
    /// any extension of it.
    pub fn take_back(&mut self, position: usize) {
        let line = self.scenario.modifications.remove(position);
        let Displaced { was_drawn, required } = self.displaced.remove(&line.name).unwrap_or_default();
        for station in required {
            let is_named = |limit: StationLimit| limit.stations(&self.parameters).contains(&station);
            if !StationLimit::BOTH.into_iter().any(is_named) {
                self.parameters.require.0.push(station);
            }
        }
        if was_drawn && self.drawn.0.is_empty() {
            (self.drawn, self.parameters.build) = (StationList(line.stops), line.kind);
        } else if was_drawn && !self.pinned.iter().any(|pinned| pinned.is_same_track(&line)) {
            self.pinned.push(Modification { operation: Operation::default(), ..line });
        }
    }
}
