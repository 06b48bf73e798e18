//! The exact scorer: routes the whole city, in `f64`. Every reported figure comes from here.

use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

use super::ridership::Savings;
use super::{Efficiency, Ridership, Scores};
use crate::city::{ByPlace, Change, City, Colour, Distances, Flow, MIN_DIVISOR_KM, Network, PlaceId};
use crate::model::{self, CostModel, Journey, JourneyPlanner, Journeys, Loads, growth};
use crate::params::{Affects, Objective, Parameters};

/// Scores changes to one city under one set of parameters.
pub struct Evaluator {
    pub city: Arc<City>,
    pub distances: Arc<Distances>,
    pub parameters: Parameters,
    pub efficiency: Efficiency,
    baseline: Arc<Baseline>,
}

/// What is known of today's network. It holds for as long as no parameter of the model changes.
struct Baseline {
    time_model: Box<dyn CostModel>,
    /// Today's totals of complexity. This and `time` each take a routing of the city, so they are worked out when first
    /// needed.
    complexity: OnceLock<Totals>,
    time: OnceLock<TimeToday>,
}

/// Which of a journey's two costs is added up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    /// The paper's complexity, which adds up to total efficiency.
    Complexity,
    /// The minutes of a journey, which add up to rider hours.
    Minutes,
}

/// What a change is worth.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Gain {
    /// The fall in network efficiency, the hours gained, or those per km, as the objective has it. A loss is negative.
    pub net: f64,
    /// The part of `net` that comes from better journeys, before construction is paid for.
    pub benefit: f64,
    /// The hours gained, or the fall in total efficiency.
    pub saving: f64,
}

/// The two lengths that an objective may weigh a gain against.
#[derive(Clone, Copy)]
pub(super) struct Built {
    /// The length of the new track.
    pub track_km: f64,
    /// The route length of the whole network, in which an extension counts once for each of its lines.
    pub route_km: f64,
}

/// Sums over all trips, on the journeys chosen for one measure.
#[derive(Clone, Copy, Default)]
struct Totals {
    /// Total efficiency, or rider hours.
    sum: f64,
    transfers: f64,
    trips: f64,
    /// The trips that the change attracts.
    new_trips: f64,
}

/// All that the exact scorer says of a change.
pub struct Assessment {
    pub scores: Scores,
    pub gain: Gain,
    /// The riders' surplus: the hours that today's riders save, and what the change is worth to new ones.
    pub hours_gained: f64,
    pub new_trips: f64,
    pub ridership: Ridership,
}

struct TimeToday {
    totals: Totals,
    /// Today's minutes by origin, then by destination.
    minutes: ByPlace<ByPlace<f64>>,
    loads: Loads,
}

impl Evaluator {
    pub fn new(city: Arc<City>, distances: Arc<Distances>, parameters: Parameters) -> Self {
        let time_model = model::time_model(&city, &distances, &parameters);
        let baseline = Arc::new(Baseline { time_model, complexity: OnceLock::new(), time: OnceLock::new() });
        Self { efficiency: Efficiency::new(&city, &distances, &parameters), baseline, city, distances, parameters }
    }

    /// Returns an evaluator of the same city that shares today's routes, or None if `parameters` change those.
    pub fn reused_for(&self, parameters: &Parameters) -> Option<Self> {
        (!parameters.differs_in(&self.parameters, Affects::Model)).then(|| Self {
            efficiency: Efficiency::new(&self.city, &self.distances, parameters),
            city: self.city.clone(),
            distances: self.distances.clone(),
            parameters: parameters.clone(),
            baseline: self.baseline.clone(),
        })
    }

    /// Returns today's network with `change` built, exactly as a scenario would build it.
    pub fn network_with(&self, change: &Change) -> Network {
        change.apply(&self.city.network, model::operation(&self.parameters), "", Colour::fallback(0))
    }

    pub fn model(&self, measure: Measure) -> &dyn CostModel {
        match measure {
            Measure::Complexity => &self.efficiency.complexity,
            Measure::Minutes => &*self.baseline.time_model,
        }
    }

    /// Returns the measure that the objective is a function of.
    pub fn objective_measure(&self) -> Measure {
        match self.parameters.objective {
            Objective::Efficiency => Measure::Complexity,
            Objective::TimeSaved | Objective::Value => Measure::Minutes,
        }
    }

    pub fn scores_today(&self) -> Scores {
        self.scores(&self.city.network, self.totals_today(Measure::Complexity), self.totals_today(Measure::Minutes))
    }

    /// Returns the riders on each of today's links.
    pub fn loads_today(&self) -> &Loads {
        &self.time_today().loads
    }

    pub fn assess(&self, change: &Change) -> Assessment {
        let (model, network) = (self.model(Measure::Minutes), self.network_with(change));
        let (today, sensitivity) = (self.time_today(), model.sensitivity());
        let (planner, demand) = (model.planner(&network), model.demand());
        let mut savings = Savings::new(self.city.network.station_count());
        let time = self.route_city(Measure::Minutes, &*planner, Some(today), |origin, journeys| {
            let mut trips = demand.row(origin).to_vec();
            for flow in demand.flows_from(origin) {
                let saved = today.minutes[origin][flow.destination] - journeys.to(flow.destination).cost;
                savings.add(flow, saved);
                trips[flow.destination] *= 1.0 + growth(sensitivity, saved);
            }
            journeys.assign(&trips);
        });
        let complexity = self.totals(Measure::Complexity, &network);
        let by_objective = if self.objective_measure() == Measure::Minutes { time } else { complexity };
        Assessment {
            scores: self.scores(&network, complexity, time),
            gain: self.gain_of_totals(by_objective, change, &network),
            hours_gained: today.totals.sum - self.net_total(Measure::Minutes, time),
            new_trips: time.new_trips,
            ridership: Ridership::new(&self.city.network, change, savings, &today.loads, &planner.loads()),
        }
    }

    pub fn gain(&self, change: &Change) -> Gain {
        let network = self.network_with(change);
        self.gain_of_totals(self.totals(self.objective_measure(), &network), change, &network)
    }

    /// Returns the gain of `change`. `network` is today's with the change built, and `after` are its totals.
    fn gain_of_totals(&self, after: Totals, change: &Change, network: &Network) -> Gain {
        let measure = self.objective_measure();
        let built = Built { track_km: self.distances.length_km(&change.stops), route_km: network.route_km() };
        self.gain_between(self.totals_today(measure).sum, self.net_total(measure, after), built)
    }

    /// Returns today's total, less what a change gains. Without new trips, that is the total with the change.
    fn net_total(&self, measure: Measure, after: Totals) -> f64 {
        let sensitivity = self.model(measure).sensitivity();
        if sensitivity == 0.0 {
            after.sum
        } else {
            self.totals_today(measure).sum - after.new_trips / sensitivity / 60.0
        }
    }

    /// Returns the gain of taking the objective's total from `before` to `after`.
    pub(super) fn gain_between(&self, before: f64, after: f64, built: Built) -> Gain {
        let net = |after: f64| match self.parameters.objective {
            Objective::Efficiency => {
                let today = self.efficiency.of_network(self.efficiency.route_km_today, before);
                today - self.efficiency.of_network(built.route_km, after)
            }
            Objective::TimeSaved => before - after,
            Objective::Value => (before - after) / built.track_km.max(MIN_DIVISOR_KM),
        };
        let with_savings = net(after);
        Gain { net: with_savings, benefit: (with_savings - net(before)).abs(), saving: before - after }
    }

    pub fn hours_gained(&self, change: &Change) -> f64 {
        let after = self.totals(Measure::Minutes, &self.network_with(change));
        self.totals_today(Measure::Minutes).sum - self.net_total(Measure::Minutes, after)
    }

    /// Returns what one trip at this cost adds to total efficiency, or to rider hours.
    #[inline]
    pub(super) fn trip_total(&self, measure: Measure, cost: f64, origin: PlaceId, destination: PlaceId) -> f64 {
        match measure {
            Measure::Complexity => self.efficiency.of_path(cost, origin.station(), destination.station()),
            Measure::Minutes => cost / 60.0,
        }
    }

    fn scores(&self, network: &Network, complexity: Totals, time: Totals) -> Scores {
        Scores {
            network_efficiency: self.efficiency.of_network(network.route_km(), complexity.sum),
            total_efficiency: complexity.sum,
            rider_hours: time.sum,
            transfers_per_trip: if time.trips > 0.0 { time.transfers / time.trips } else { 0.0 },
        }
    }

    fn totals_today(&self, measure: Measure) -> Totals {
        match measure {
            Measure::Complexity => *self.baseline.complexity.get_or_init(|| self.totals(measure, &self.city.network)),
            Measure::Minutes => self.time_today().totals,
        }
    }

    fn time_today(&self) -> &TimeToday {
        self.baseline.time.get_or_init(|| {
            let model = self.model(Measure::Minutes);
            let (planner, demand) = (model.planner(&self.city.network), model.demand());
            let mut minutes = ByPlace::new();
            let totals = self.route_city(Measure::Minutes, &*planner, None, |origin, journeys| {
                journeys.assign(demand.row(origin));
                minutes.push(demand.places().map(|destination| journeys.to(destination).cost).collect());
            });
            TimeToday { totals, minutes, loads: planner.loads() }
        })
    }

    fn totals(&self, measure: Measure, network: &Network) -> Totals {
        let today = (measure == Measure::Minutes).then(|| self.time_today());
        self.route_city(measure, &*self.model(measure).planner(network), today, |_, _| {})
    }

    /// Plans the journeys from each place in turn, shows them to `visit`, and adds up all trips.
    /// New trips are counted against `today`.
    fn route_city(
        &self,
        measure: Measure,
        planner: &dyn JourneyPlanner,
        today: Option<&TimeToday>,
        mut visit: impl FnMut(PlaceId, &dyn Journeys),
    ) -> Totals {
        let (demand, sensitivity) = (self.model(measure).demand(), self.model(measure).sensitivity());
        let today = today.filter(|_| sensitivity > 0.0);
        let mut totals = Totals::default();
        for origin in demand.places() {
            let journeys = planner.journeys_from(origin);
            for Flow { destination, trips, .. } in demand.flows_from(origin) {
                let Journey { cost, transfers } = journeys.to(destination);
                totals.sum += trips * self.trip_total(measure, cost, origin, destination);
                totals.transfers += trips * f64::from(transfers);
                totals.trips += trips;
                if let Some(today) = today {
                    totals.new_trips += trips * growth(sensitivity, today.minutes[origin][destination] - cost);
                }
            }
            visit(origin, &*journeys);
        }
        totals
    }
}
