//! The paper's efficiencies: of a path, of a network and of one line. Lower is better.
//!
//! They rest on the paper's complexity, whichever model gives the minutes.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::city::{City, Distances, KM_PER_MILE, Service, StationId, StationPair};
use crate::model::SimpleModel;
use crate::params::{Parameters, Regression, Setting, Wording};
use crate::routing::{Router, Routes, Weights};

/// This floor keeps the logarithm of nothing, such as the cost of no lines, a number.
const MIN_LOGARITHM_ARGUMENT: f64 = 1e-300;

pub struct Efficiency {
    /// The model whose costs are complexity.
    pub complexity: SimpleModel,
    city: Arc<City>,
    distances: Arc<Distances>,
    parameters: Parameters,
    pub(super) route_km_today: f64,
}

/// Two stations whose trips weigh heavily in today's total efficiency.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct WorstPair {
    pub stations: StationPair,
    /// The pair's share of total efficiency, from 0 to 1.
    pub share: f64,
}

/// A warning that a regression takes the logarithm of a value at or below 1. That is not positive, so a product with it
/// ranks networks the wrong way round.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct LogarithmWarning {
    is_of_line: bool,
    is_of_cost: bool,
}

impl LogarithmWarning {
    /// Returns the warning with labels in place of keys.
    pub fn for_page(&self) -> String {
        self.message(Wording::Labels)
    }

    fn message(self, wording: Wording) -> String {
        let key = if self.is_of_line { "line-regression" } else { "regression" };
        let (value, fix) = match self.is_of_cost {
            true => ("construction cost", format!("Raise {}", wording.name("cost"))),
            false => ("total efficiency", format!("Lower {}", wording.name("adjustment-weight"))),
        };
        format!(
            "{} takes the logarithm of a {value} at or below 1, which turns the ranking round. {fix}, or set {} to {}.",
            wording.subject(key),
            wording.name(key),
            wording.value(&Setting { key, value: "linear-linear".to_owned() })
        )
    }
}

impl std::fmt::Display for LogarithmWarning {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.message(Wording::Keys))
    }
}

/// The two figures that a regression combines.
#[derive(Clone, Copy)]
struct Factors {
    /// Twice the construction cost of the route length, since the paper counts each direction as a line.
    cost_millions: f64,
    total_efficiency: f64,
}

impl Factors {
    /// Returns `f(cost) × g(total efficiency)`, where each of `f` and `g` is the identity or the natural logarithm.
    fn combine(self, regression: Regression) -> f64 {
        let term = |value: f64, is_log| if is_log { libm::log(value.max(MIN_LOGARITHM_ARGUMENT)) } else { value };
        term(self.cost_millions, regression.logs_cost()) * term(self.total_efficiency, regression.logs_total())
    }

    fn warnings(self, regression: Regression, is_of_line: bool) -> Vec<LogarithmWarning> {
        let mut warnings = Vec::new();
        if regression.logs_cost() && self.cost_millions <= 1.0 {
            warnings.push(LogarithmWarning { is_of_line, is_of_cost: true });
        }
        if regression.logs_total() && self.total_efficiency <= 1.0 {
            warnings.push(LogarithmWarning { is_of_line, is_of_cost: false });
        }
        warnings
    }
}

impl Efficiency {
    pub fn new(city: &Arc<City>, distances: &Arc<Distances>, parameters: &Parameters) -> Self {
        Self {
            complexity: SimpleModel::new(city, distances, Weights::complexity(parameters), parameters),
            city: city.clone(),
            distances: distances.clone(),
            parameters: parameters.clone(),
            route_km_today: city.network.route_km(),
        }
    }

    /// Returns the path efficiency: `(complexity / (adjustment-weight × straight-line miles)) ^ power`.
    #[inline]
    pub fn of_path(&self, complexity: f64, a: StationId, b: StationId) -> f64 {
        let miles = self.distances.divisor_km(a, b) / KM_PER_MILE;
        let ratio = complexity / (self.parameters.adjustment_weight * miles);
        // The paper's own exponent takes only two multiplications, in place of a logarithm.
        if self.parameters.power == 4.0 {
            (ratio * ratio) * (ratio * ratio)
        } else {
            libm::pow(ratio, self.parameters.power)
        }
    }

    /// Returns the path efficiency of a pair. `routes` are those from `origin`, by a router of [`Self::complexity`].
    pub fn of_route(&self, routes: &Routes, origin: StationId, destination: StationId) -> f64 {
        self.of_path(self.complexity.cost(routes, origin, destination), origin, destination)
    }

    /// Returns the efficiency of a network of this route length.
    pub fn of_network(&self, route_km: f64, total_efficiency: f64) -> f64 {
        self.factors(route_km, total_efficiency).combine(self.parameters.regression)
    }

    /// Returns the line efficiency: the network efficiency of `services` alone, over the demand between their own
    /// stations. Without such demand there is none.
    pub fn of_line(&self, services: &[Service]) -> Option<f64> {
        Some(self.line_factors(services)?.combine(self.parameters.line_regression))
    }

    fn factors(&self, route_km: f64, total_efficiency: f64) -> Factors {
        Factors { cost_millions: 2.0 * self.parameters.cost.of_km(route_km), total_efficiency }
    }

    fn line_factors(&self, services: &[Service]) -> Option<Factors> {
        let mut own: Vec<StationId> = services.iter().flat_map(|service| service.stations.iter().copied()).collect();
        own.sort();
        own.dedup();
        // The line's stations are numbered among themselves, so that the work does not grow with the city.
        let local_id = |station: &StationId| StationId::new(own.partition_point(|other| other < station));
        let renumbered = |service: &Service| {
            Service::new(service.stations.iter().map(local_id).collect(), service.lengths_km.clone())
        };
        let alone: Vec<Service> = services.iter().map(renumbered).collect();
        let router = Router::new(own.len(), &alone, Weights::complexity(&self.parameters), self.parameters.routing);
        let mut total = None;
        for (local_a, &a) in StationId::range(own.len()).zip(&own) {
            let routes = router.routes_from(local_a);
            for (local_b, &b) in StationId::range(own.len()).zip(&own) {
                let trips = self.city.demand.trips(a.place(), b.place());
                if trips > 0.0 {
                    let ridden = routes.cost(local_b);
                    let complexity = if ridden.is_finite() { ridden } else { self.complexity.fallback_cost(a, b) };
                    *total.get_or_insert(0.0) += trips * self.of_path(complexity, a, b);
                }
            }
        }
        Some(self.factors(Service::route_km(&alone), total?))
    }

    /// Checks the network, at the lower of its total efficiencies before and after, and the new line alone.
    pub fn logarithm_warnings(&self, lowest_total_efficiency: f64, new_line: &Service) -> Vec<LogarithmWarning> {
        let network = self.factors(self.route_km_today, lowest_total_efficiency);
        let mut warnings = network.warnings(self.parameters.regression, false);
        if let Some(line) = self.line_factors(std::slice::from_ref(new_line)) {
            warnings.extend(line.warnings(self.parameters.line_regression, true));
        }
        warnings
    }

    /// Returns the `count` pairs with the most trips × path efficiency today, worst first.
    pub fn worst_pairs(&self, count: usize) -> Vec<WorstPair> {
        let router = self.complexity.router([]);
        let (mut worst, mut total) = (Vec::new(), 0.0);
        for a in self.city.network.station_ids() {
            let routes = router.routes_from(a);
            for b in StationId::range(a.index()) {
                let weight = self.city.demand.both_ways(a.place(), b.place()) * self.of_route(&routes, a, b);
                if weight > 0.0 {
                    total += weight;
                    worst.push(WorstPair { stations: StationPair::new(a, b), share: weight });
                }
            }
            worst.sort_by(|a, b| b.share.total_cmp(&a.share));
            worst.truncate(count);
        }
        worst.into_iter().map(|pair| WorstPair { share: pair.share / total, ..pair }).collect()
    }
}
