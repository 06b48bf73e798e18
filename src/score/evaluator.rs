//! The exact scorer: routes the whole city, in `f64`. Every reported figure comes from here.

use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

use super::ridership::Savings;
use super::{Efficiency, Ridership, Scores};
use crate::city::{ByPlace, Change, City, Distances, Flow, MIN_DIVISOR_KM, PlaceId};
use crate::model::{self, CostModel, Journey, Journeys, Loads};
use crate::params::{Objective, Parameters};

/// Scores changes to one city under one set of parameters.
pub struct Evaluator {
    pub city: Arc<City>,
    pub distances: Arc<Distances>,
    pub parameters: Parameters,
    pub efficiency: Efficiency,
    time_model: Box<dyn CostModel>,
    /// These two each take a routing of the city, so they are worked out when first needed.
    complexity_today: OnceLock<Totals>,
    time_today: OnceLock<TimeToday>,
}

/// Which of a journey's two costs is added up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    /// Adds up to total efficiency.
    Complexity,
    /// Adds up to rider hours.
    Minutes,
}

/// What a change is worth.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Gain {
    /// By the objective: the fall in network efficiency, the rider hours saved, or those per km. Negative if it is a loss.
    pub net: f64,
    /// The part of `net` that comes from better journeys, before construction is paid for.
    pub benefit: f64,
    /// The fall in the objective's total: rider hours, or total efficiency.
    pub saving: f64,
}

/// Sums over all trips, on the journeys chosen for one measure.
#[derive(Clone, Copy, Default)]
struct Totals {
    /// Total efficiency, or rider hours.
    sum: f64,
    transfers: f64,
    trips: f64,
}

struct TimeToday {
    totals: Totals,
    /// By origin, then by destination.
    minutes: ByPlace<ByPlace<f64>>,
    loads: Loads,
}

impl Evaluator {
    pub fn new(city: Arc<City>, distances: Arc<Distances>, parameters: Parameters) -> Self {
        Self {
            efficiency: Efficiency::new(&city, &distances, &parameters),
            time_model: model::time_model(&city, &distances, &parameters),
            complexity_today: OnceLock::new(),
            time_today: OnceLock::new(),
            city,
            distances,
            parameters,
        }
    }

    pub fn model(&self, measure: Measure) -> &dyn CostModel {
        match measure {
            Measure::Complexity => &self.efficiency.complexity,
            Measure::Minutes => &*self.time_model,
        }
    }

    /// The measure that the objective is a function of.
    pub fn objective_measure(&self) -> Measure {
        match self.parameters.objective {
            Objective::Efficiency => Measure::Complexity,
            Objective::TimeSaved | Objective::Value => Measure::Minutes,
        }
    }

    pub fn scores_today(&self) -> Scores {
        self.scores(0.0, self.totals_today(Measure::Complexity), self.totals_today(Measure::Minutes))
    }

    /// The scores with the change, and who rides it. They come together, so that the city is routed by minutes once.
    pub fn assess(&self, change: &Change) -> (Scores, Ridership) {
        let today = self.time_today();
        let (mut loads, mut savings) = (Loads::default(), Savings::new(self.city.network.station_count()));
        let time = self.route_city(Measure::Minutes, Some(change), |origin, journeys| {
            journeys.add_loads(self.city.demand.row(origin), &mut loads);
            for flow in self.city.demand.flows_from(origin) {
                savings.add(flow, today.minutes[origin][flow.destination] - journeys.to(flow.destination).cost);
            }
        });
        let complexity = self.totals(Measure::Complexity, Some(change));
        let scores = self.scores(self.distances.length_km(&change.stops), complexity, time);
        (scores, Ridership::new(&self.city.network, change, savings, &today.loads, &loads))
    }

    pub fn gain(&self, change: &Change) -> Gain {
        let measure = self.objective_measure();
        let (before, after) = (self.totals_today(measure).sum, self.totals(measure, Some(change)).sum);
        self.gain_between(before, after, self.distances.length_km(&change.stops))
    }

    /// As [`Self::gain`], for a change whose scores are known.
    pub fn gain_of_scores(&self, after: &Scores, built_km: f64) -> Gain {
        let measure = self.objective_measure();
        let after = match measure {
            Measure::Complexity => after.total_efficiency,
            Measure::Minutes => after.rider_hours,
        };
        self.gain_between(self.totals_today(measure).sum, after, built_km)
    }

    /// The gain of taking the objective's total from `before` to `after` by building `built_km`.
    pub(super) fn gain_between(&self, before: f64, after: f64, built_km: f64) -> Gain {
        let net = |after: f64| match self.parameters.objective {
            Objective::Efficiency => {
                self.efficiency.of_network(0.0, before) - self.efficiency.of_network(built_km, after)
            }
            Objective::TimeSaved => before - after,
            Objective::Value => (before - after) / built_km.max(MIN_DIVISOR_KM),
        };
        let with_savings = net(after);
        Gain { net: with_savings, benefit: (with_savings - net(before)).abs(), saving: before - after }
    }

    pub fn hours_saved(&self, change: &Change) -> f64 {
        self.totals_today(Measure::Minutes).sum - self.totals(Measure::Minutes, Some(change)).sum
    }

    /// What one trip at this cost adds to total efficiency, or to rider hours.
    #[inline]
    pub(super) fn trip_total(&self, measure: Measure, cost: f64, origin: PlaceId, destination: PlaceId) -> f64 {
        match measure {
            Measure::Complexity => self.efficiency.of_path(cost, origin.station(), destination.station()),
            Measure::Minutes => cost / 60.0,
        }
    }

    fn scores(&self, built_km: f64, complexity: Totals, time: Totals) -> Scores {
        Scores {
            network_efficiency: self.efficiency.of_network(built_km, complexity.sum),
            total_efficiency: complexity.sum,
            rider_hours: time.sum,
            transfers_per_trip: if time.trips > 0.0 { time.transfers / time.trips } else { 0.0 },
        }
    }

    fn totals_today(&self, measure: Measure) -> Totals {
        match measure {
            Measure::Complexity => *self.complexity_today.get_or_init(|| self.totals(measure, None)),
            Measure::Minutes => self.time_today().totals,
        }
    }

    fn time_today(&self) -> &TimeToday {
        self.time_today.get_or_init(|| {
            let demand = &self.city.demand;
            let (mut minutes, mut loads) = (ByPlace::new(), Loads::default());
            let totals = self.route_city(Measure::Minutes, None, |origin, journeys| {
                journeys.add_loads(demand.row(origin), &mut loads);
                minutes.push(demand.places().map(|destination| journeys.to(destination).cost).collect());
            });
            TimeToday { totals, minutes, loads }
        })
    }

    fn totals(&self, measure: Measure, change: Option<&Change>) -> Totals {
        self.route_city(measure, change, |_, _| {})
    }

    /// Plans the journeys from each place in turn, shows them to `visit`, and adds up all trips.
    fn route_city(
        &self,
        measure: Measure,
        change: Option<&Change>,
        mut visit: impl FnMut(PlaceId, &dyn Journeys),
    ) -> Totals {
        let planner = self.model(measure).planner(change);
        let mut totals = Totals::default();
        for origin in self.city.demand.places() {
            let journeys = planner.journeys_from(origin);
            for Flow { destination, trips, .. } in self.city.demand.flows_from(origin) {
                let Journey { cost, transfers } = journeys.to(destination);
                totals.sum += trips * self.trip_total(measure, cost, origin, destination);
                totals.transfers += trips * f64::from(transfers);
                totals.trips += trips;
            }
            visit(origin, &*journeys);
        }
        totals
    }
}
