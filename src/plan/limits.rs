//! The limits on a new line: its length, its cost, its circuity, and the stations that it must and must not visit.
//!
//! As in the paper, a line is *allowed* if it meets every limit but `min-length` and `require`, and *complete* if it
//! meets those too.

use std::sync::Arc;

use super::budget::Budget;
use super::termini::Terminus;
use super::{BrokenLimit, NoLine};
use crate::city::{ByStation, Change, ChangeKind, Distances, Network, StationId, find_stations, not_a_terminus};
use crate::params::{Circuity, Length, Parameters};

#[derive(Clone, Debug)]
pub struct Limits {
    pub min_km: f64,
    /// The greatest length, which is no more than the budget buys.
    pub max_km: f64,
    pub(super) budget: Option<Budget>,
    pub max_circuity: f64,
    pub circuity: Circuity,
    /// The stations that a line must visit, in text order.
    pub required: Vec<StationId>,
    /// The stations that are neither excluded nor in a closed area, in text order.
    pub eligible: Vec<StationId>,
    pub kind: ChangeKind,
    /// The termini where an extension may start. There are none for a new line.
    pub(super) termini: Arc<[Terminus]>,
    is_excluded: ByStation<bool>,
    /// The minimum length as the user gave it, for messages. The same holds for `max_length`.
    min_length: Length,
    max_length: Length,
}

impl Limits {
    pub fn new(network: &Network, parameters: &Parameters) -> Result<Self, NoLine> {
        let mut is_excluded: ByStation<bool> = vec![false; network.station_count()].into();
        for station in find_stations(network, &parameters.exclude.0).map_err(NoLine::UnknownExcluded)? {
            is_excluded[station] = true;
        }
        let mut required = find_stations(network, &parameters.require.0).map_err(NoLine::UnknownRequired)?;
        required.sort_by_key(|&station| network.text_rank(station));
        required.dedup();
        for &site in network.site_marks.closed.iter().filter(|site| !required.contains(site)) {
            is_excluded[site] = true;
        }
        if let Some(line) = parameters.line_headways.0.keys().find(|name| network.find_line(name).is_none()) {
            let lines = network.lines().iter().map(|line| line.name.clone()).collect();
            return Err(NoLine::UnknownLine { line: line.clone(), lines });
        }
        let eligible: Vec<StationId> =
            network.text_order().iter().copied().filter(|&station| !is_excluded[station]).collect();
        let termini = match parameters.build {
            ChangeKind::NewLine => Vec::new(),
            ChangeKind::Extension => Terminus::allowed(network, &eligible, &required),
        };
        let Parameters { min_length, max_length, max_circuity, circuity, .. } = *parameters;
        let budget = Budget::new(network, parameters);
        Ok(Self {
            min_km: min_length.km(),
            max_km: max_length.km().min(budget.as_ref().map_or(f64::INFINITY, Budget::longest_km)),
            budget,
            max_circuity,
            circuity,
            required,
            eligible,
            kind: parameters.build,
            termini: termini.into(),
            is_excluded,
            min_length,
            max_length,
        })
    }

    /// Fails if the limits contradict each other.
    pub fn check_consistent(&self, network: &Network) -> Result<(), NoLine> {
        let both: Vec<StationId> = self.required.iter().copied().filter(|&station| self.excludes(station)).collect();
        if self.min_km > self.max_length.km() {
            Err(NoLine::MinAboveMax { min: self.min_length, max: self.max_length })
        } else if self.min_km > self.max_km {
            let bought = Length::rounded(self.max_km, self.min_length.units, f64::floor);
            let needed_millions = self.budget.as_ref().map_or(0.0, |budget| budget.millions_per_km * self.min_km);
            Err(NoLine::BudgetTooSmall { min: self.min_length, bought, needed_millions })
        } else if !both.is_empty() {
            Err(NoLine::RequiredAndExcluded { stations: network.names(&both) })
        } else if self.eligible.len() < 2 {
            Err(NoLine::TooFewStations)
        } else if self.kind == ChangeKind::Extension && self.termini.is_empty() {
            Err(NoLine::NoTerminus { required: network.names(&self.required) })
        } else {
            Ok(())
        }
    }

    #[inline]
    pub fn excludes(&self, station: StationId) -> bool {
        self.is_excluded[station]
    }

    #[inline]
    pub fn requires(&self, station: StationId) -> bool {
        self.required.contains(&station)
    }

    /// Returns whether the stops make the kind of change that is asked for. An extension starts at a terminus, and
    /// calls nowhere that its services already do.
    #[inline]
    pub fn fits_kind(&self, stops: &[StationId]) -> bool {
        let is_start =
            |terminus: &Terminus| terminus.station == stops[0] && !stops[1..].iter().any(|&stop| terminus.serves(stop));
        self.kind == ChangeKind::NewLine || self.termini.iter().any(is_start)
    }

    /// Puts a change in its one direction. Returns false if it is not of the kind asked for in either direction.
    #[inline]
    pub fn orient(&self, network: &Network, change: &mut Change) -> bool {
        change.normalise(network);
        if !self.fits_kind(&change.stops) {
            change.stops.reverse();
            return self.fits_kind(&change.stops);
        }
        true
    }

    /// Returns the required stations that are not among `stops`.
    pub fn missing(&self, stops: &[StationId]) -> impl Iterator<Item = StationId> {
        self.required.iter().copied().filter(|station| !stops.contains(station))
    }

    /// Returns the length along the line over the straight-line distance: between its ends, or at its worst between any
    /// two stops.
    pub fn circuity_of(&self, distances: &Distances, stops: &[StationId]) -> f64 {
        let mut km_to = Vec::with_capacity(stops.len());
        let mut km = 0.0;
        km_to.push(km);
        for hop in stops.windows(2) {
            km += distances.hop_km(hop[0], hop[1]);
            km_to.push(km);
        }
        let last = stops.len() - 1;
        let mut worst = km / distances.divisor_km(stops[0], stops[last]);
        if self.circuity == Circuity::AllPairs {
            for a in 0..last {
                for b in a + 1..=last {
                    let (along, straight) = (km_to[b] - km_to[a], distances.divisor_km(stops[a], stops[b]));
                    if along > worst * straight {
                        worst = along / straight;
                    }
                }
            }
        }
        worst
    }

    /// Returns whether a line of distinct, eligible stations, which is `km` long, is allowed.
    pub fn allows(&self, distances: &Distances, stops: &[StationId], km: f64) -> bool {
        // Most lines that fail do so at one sharp bend, which is far quicker to find.
        let is_sharp = |three: &[StationId]| {
            distances.length_km(three) > self.max_circuity * distances.divisor_km(three[0], three[2]) + 1e-9
        };
        km <= self.max_km
            && self.budget.as_ref().is_none_or(|budget| budget.excessive_cost_millions(stops, km).is_none())
            && self.fits_kind(stops)
            && !(self.circuity == Circuity::AllPairs && stops.windows(3).any(is_sharp))
            && self.circuity_of(distances, stops) < self.max_circuity
    }

    /// Returns the length of a line of distinct, eligible stations, if it is allowed.
    pub fn allowed_km(&self, distances: &Distances, stops: &[StationId]) -> Option<f64> {
        let km = distances.length_km(stops);
        self.allows(distances, stops, km).then_some(km)
    }

    /// Returns whether an allowed line is complete.
    pub fn completes(&self, stops: &[StationId], km: f64) -> bool {
        km >= self.min_km && self.missing(stops).next().is_none()
    }

    /// Returns each limit that a change of two or more stops breaks.
    pub fn broken_by(&self, network: &Network, distances: &Distances, change: &Change) -> Vec<BrokenLimit> {
        let stops = &change.stops;
        let (km, circuity) = (distances.length_km(stops), self.circuity_of(distances, stops));
        let excluded: Vec<StationId> = stops.iter().copied().filter(|&stop| self.excludes(stop)).collect();
        let missing: Vec<StationId> = self.missing(stops).collect();
        let repeated: Vec<StationId> =
            (1..stops.len()).filter(|&at| stops[..at].contains(&stops[at])).map(|at| stops[at]).collect();
        let mut broken: Vec<BrokenLimit> = broken_by_extension(network, change).into_iter().collect();
        if km < self.min_km {
            broken.push(BrokenLimit::TooShort { km, limit: self.min_length });
        }
        if km > self.max_length.km() {
            broken.push(BrokenLimit::TooLong { km, limit: self.max_length });
        }
        if let Some(budget) = &self.budget
            && let Some(cost) = budget.excessive_cost_millions(stops, km)
        {
            broken.push(BrokenLimit::OverBudget { cost_millions: cost, budget_millions: budget.millions });
        }
        if circuity >= self.max_circuity {
            broken.push(BrokenLimit::TooCircuitous { circuity, limit: self.max_circuity });
        }
        if !excluded.is_empty() {
            broken.push(BrokenLimit::StopsAtExcluded { stations: network.names(&excluded) });
        }
        if !missing.is_empty() {
            broken.push(BrokenLimit::MissesRequired { stations: network.names(&missing) });
        }
        if !repeated.is_empty() {
            broken.push(BrokenLimit::CallsTwice { stations: network.names(&repeated) });
        }
        broken
    }

    /// Says that `nearest`, which breaks some limit, is the nearest to a complete line that was found.
    pub fn nearest_miss(
        &self,
        network: &Network,
        distances: &Distances,
        nearest: &Change,
        needs_search: bool,
    ) -> NoLine {
        let [from, to] = nearest.ends().map(|end| network.name(end).to_owned());
        NoLine::NearestMiss { from, to, broken: self.broken_by(network, distances, nearest), needs_search }
    }
}

fn broken_by_extension(network: &Network, change: &Change) -> Option<BrokenLimit> {
    if change.kind != ChangeKind::Extension {
        return None;
    }
    let Some(terminus) = Terminus::at(network, change.stops[0]) else {
        return Some(BrokenLimit::NoTerminus(not_a_terminus(network, change.stops[0])));
    };
    let served: Vec<StationId> = change.stops[1..].iter().copied().filter(|&stop| terminus.serves(stop)).collect();
    (!served.is_empty()).then(|| BrokenLimit::AlreadyServed { stations: network.names(&served) })
}
