//! Scores from routing the whole city, in `f64`. Every reported figure comes from here.

use serde::{Deserialize, Serialize};

use super::Study;
use super::distances::LEAST_DIVISOR_KM;
use super::study::Journey;
use crate::params::{Objective, Parameters};
use crate::routing::{Router, Routes, Weights};

/// Which of a route's two costs is measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    Complexity,
    Minutes,
}

impl Measure {
    pub fn of(objective: Objective) -> Self {
        if objective == Objective::Efficiency { Self::Complexity } else { Self::Minutes }
    }

    pub fn weights(self, parameters: &Parameters) -> Weights {
        match self {
            Self::Complexity => Weights::complexity(parameters),
            Self::Minutes => Weights::minutes(parameters),
        }
    }
}

/// The scores of a network. Lower is better in each.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Scores {
    /// The paper's measure, which weighs construction cost against total efficiency. It has no unit.
    pub network_efficiency: f64,
    /// The sum of trips × path efficiency. It has no unit.
    pub total_efficiency: f64,
    /// Hours that all riders spend travelling, in the period that the demand covers.
    pub rider_hours: f64,
    /// Changes of service in the mean trip.
    pub transfers_per_trip: f64,
}

/// Sums over all trips, on the routes chosen for one measure.
#[derive(Clone, Copy, Default)]
pub(super) struct Totals {
    /// Total efficiency, or rider hours.
    pub sum: f64,
    transfers: f64,
    trips: f64,
}

impl Study {
    /// What one trip at this cost adds to total efficiency, or to rider hours.
    #[inline]
    pub(super) fn burden(&self, measure: Measure, cost: f64, a: usize, b: usize) -> f64 {
        match measure {
            Measure::Complexity => self.efficiency_at(cost, a, b),
            Measure::Minutes => cost / 60.0,
        }
    }

    fn totals(&self, measure: Measure, line: &[usize]) -> Totals {
        self.totals_on(&self.router(measure, line), measure)
    }

    pub(super) fn totals_on(&self, router: &Router, measure: Measure) -> Totals {
        let mut totals = Totals::default();
        for origin in 0..self.stations() {
            let routes = router.routes_from(origin);
            for (destination, &trips) in
                self.city.demand.leaving(origin).iter().enumerate().filter(|pair| *pair.1 > 0.0)
            {
                self.add_trips(&mut totals, measure, &routes, [origin, destination], trips);
            }
        }
        totals
    }

    /// Adds one pair's trips to `totals`, and gives their journey.
    #[inline]
    pub(super) fn add_trips(
        &self,
        totals: &mut Totals,
        measure: Measure,
        routes: &Routes,
        [origin, destination]: [usize; 2],
        trips: f64,
    ) -> Journey {
        let journey = self.journey(measure, routes, origin, destination);
        totals.sum += trips * self.burden(measure, journey.cost, origin, destination);
        totals.trips += trips;
        if journey.rides {
            totals.transfers += trips * f64::from(routes.transfers(destination));
        }
        journey
    }

    pub(super) fn totals_today(&self, measure: Measure) -> Totals {
        *self.today[measure as usize].get_or_init(|| self.totals(measure, &[]))
    }

    pub fn scores_today(&self) -> Scores {
        self.scores_from(0.0, self.totals_today(Measure::Complexity), self.totals_today(Measure::Minutes))
    }

    /// `minutes` are the totals with the line.
    pub(super) fn scores_with(&self, line: &[usize], minutes: Totals) -> Scores {
        let built_km = self.distances.length_km(line);
        self.scores_from(built_km, self.totals(Measure::Complexity, line), minutes)
    }

    fn scores_from(&self, built_km: f64, complexity: Totals, minutes: Totals) -> Scores {
        Scores {
            network_efficiency: self.regress(self.parameters.regression, self.route_km + built_km, complexity.sum),
            total_efficiency: complexity.sum,
            rider_hours: minutes.sum,
            transfers_per_trip: if minutes.trips > 0.0 { minutes.transfers / minutes.trips } else { 0.0 },
        }
    }

    /// The line's worth by the objective: the fall in network efficiency, the rider hours saved, or those per km.
    pub fn gain(&self, line: &[usize]) -> f64 {
        let measure = Measure::of(self.parameters.objective);
        self.gain_between(
            self.totals_today(measure).sum,
            self.totals(measure, line).sum,
            self.distances.length_km(line),
        )
    }

    /// [`Self::gain`], for a line whose scores are known.
    pub fn gain_of(&self, after: &Scores, built_km: f64) -> f64 {
        let measure = Measure::of(self.parameters.objective);
        let sum = if measure == Measure::Complexity { after.total_efficiency } else { after.rider_hours };
        self.gain_between(self.totals_today(measure).sum, sum, built_km)
    }

    /// The gain of taking the objective's sum from `before` to `after` by building `built_km`.
    pub(super) fn gain_between(&self, before: f64, after: f64, built_km: f64) -> f64 {
        let efficiency = |km, total| self.regress(self.parameters.regression, km, total);
        match self.parameters.objective {
            Objective::Efficiency => efficiency(self.route_km, before) - efficiency(self.route_km + built_km, after),
            Objective::TimeSaved => before - after,
            Objective::Value => (before - after) / built_km.max(LEAST_DIVISOR_KM),
        }
    }

    /// Rider hours saved by the line.
    pub fn hours_saved(&self, line: &[usize]) -> f64 {
        self.totals_today(Measure::Minutes).sum - self.totals(Measure::Minutes, line).sum
    }
}
