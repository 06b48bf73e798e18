//! The lines that runs start from.

use super::moves::Moves;
use crate::score::Study;

/// Each open station's trips, both ways, summed over it and those before it.
pub fn cumulative_trips(study: &Study, open: &[usize]) -> Vec<f64> {
    let mut trips = vec![0.0; study.stations()];
    for (origin, destination, count) in study.city.demand.pairs() {
        trips[origin] += count;
        trips[destination] += count;
    }
    // The root, and the 1, give quiet stations their chance: a line may pay by reaching them.
    let running = |sum: &mut f64, &station: &usize| {
        *sum += (trips[station] + 1.0).sqrt();
        Some(*sum)
    };
    open.iter().scan(0.0, running).collect()
}

impl Moves<'_> {
    /// One hop between two random stations, or a line through the required ones.
    pub fn random_start(&mut self, cumulative_trips: &[f64]) -> Vec<usize> {
        let required = &self.limits.required;
        let first = if required.is_empty() {
            self.busy_station(cumulative_trips)
        } else {
            required[self.below(required.len())]
        };
        if required.len() > 1 {
            return self.with_required(vec![first]);
        }
        // Of a few stations, the one whose distance is nearest to a random length.
        let wanted_km = self.limits.max_km * (0.1 + 0.9 * self.chance());
        let mut second = self.open[usize::from(self.open[0] == first)];
        let miss = |station: usize| match self.distances.crow_km(first, station) {
            km if km > self.limits.max_km => km,
            km => (km - wanted_km).abs(),
        };
        for draw in 0..self.open.len().max(4) {
            let other = self.busy_station(cumulative_trips);
            if other != first && (draw == 0 || miss(other) < miss(second)) {
                second = other;
            }
            if draw > 0 && miss(second) <= self.limits.max_km {
                break;
            }
        }
        vec![first, second]
    }

    fn busy_station(&mut self, cumulative_trips: &[f64]) -> usize {
        let drawn = self.chance() * cumulative_trips[cumulative_trips.len() - 1];
        self.open[cumulative_trips.partition_point(|&sum| sum < drawn)]
    }

    /// The open stations of `line`, once each, with each required one put where it adds least.
    pub fn with_required(&mut self, given: Vec<usize>) -> Vec<usize> {
        let mut line = Vec::new();
        for station in given.into_iter().filter(|&station| !self.limits.excludes(station)) {
            line.extend((!line.contains(&station)).then_some(station));
        }
        let mut missing: Vec<usize> = self.limits.missing(&line).collect();
        while !missing.is_empty() {
            let station = missing.swap_remove(self.below(missing.len()));
            let with = |at: usize| [&line[..at], &[station], &line[at..]].concat();
            let length = |line: &Vec<usize>| self.distances.length_km(line);
            line = (0..=line.len()).map(with).min_by(|a, b| length(a).total_cmp(&length(b))).unwrap_or_default();
        }
        line
    }
}
