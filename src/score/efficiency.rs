//! The paper's efficiencies. Lower is better.

use super::{Measure, Study};
use crate::city::{KM_PER_MILE, Line, Order, Service};
use crate::params::Regression;
use crate::routing::{Router, Routes};

/// Keeps the logarithm of nothing, such as the cost of no lines, a number.
const LEAST_LOGARITHM_OF: f64 = 1e-300;

impl Study {
    /// `(complexity / (adjustment-weight × crow in miles)) ^ power`
    #[inline]
    pub(super) fn efficiency_at(&self, complexity: f64, a: usize, b: usize) -> f64 {
        let miles = self.distances.divisor_km(a, b) / KM_PER_MILE;
        power(complexity / (self.parameters.adjustment_weight * miles), self.parameters.power)
    }

    /// `routes` are those from `origin`, chosen for complexity.
    pub fn path_efficiency(&self, routes: &Routes, origin: usize, destination: usize) -> f64 {
        self.efficiency_at(self.journey(Measure::Complexity, routes, origin, destination).cost, origin, destination)
    }

    /// In millions.
    pub fn construction_cost(&self, km: f64) -> f64 {
        self.parameters.cost.millions_per_km * km
    }

    /// What the regression is taken of. The paper counts each direction as a line, hence the 2.
    fn regressands(&self, route_km: f64, total_efficiency: f64) -> [f64; 2] {
        [2.0 * self.construction_cost(route_km), total_efficiency]
    }

    /// `f(2 × construction cost) × g(total efficiency)`
    pub(super) fn regress(&self, regression: Regression, route_km: f64, total_efficiency: f64) -> f64 {
        let terms = self.regressands(route_km, total_efficiency).into_iter().zip(regression.logarithms());
        terms.map(|(value, log)| if log { libm::log(value.max(LEAST_LOGARITHM_OF)) } else { value }).product()
    }

    /// The network efficiency of `services` alone, over the demand between their own stations.
    /// None without such demand.
    pub fn line_efficiency(&self, services: &[Service]) -> Option<f64> {
        let (route_km, total) = self.line_totals(services)?;
        Some(self.regress(self.parameters.line_regression, route_km, total))
    }

    fn line_totals(&self, services: &[Service]) -> Option<(f64, f64)> {
        let mut own: Vec<usize> = services.iter().flat_map(|service| service.stations.iter().copied()).collect();
        own.order();
        own.dedup();
        // Numbered among themselves, so that the work does not grow with the city.
        let renumbered = |service: &Service| Service {
            stations: service.stations.iter().map(|station| own.partition_point(|other| other < station)).collect(),
            lengths_km: service.lengths_km.clone(),
            bends: Vec::new(),
        };
        let alone: Vec<Service> = services.iter().map(renumbered).collect();
        let router =
            Router::new(own.len(), &alone, Measure::Complexity.weights(&self.parameters), self.parameters.routing);
        let mut total = None;
        for (from, &a) in own.iter().enumerate() {
            let routes = router.routes_from(from);
            for (to, &b) in own.iter().enumerate().filter(|&(_, &b)| self.city.demand.trips(a, b) > 0.0) {
                let ridden = Some(routes.cost(to)).filter(|cost| cost.is_finite());
                let complexity = ridden.unwrap_or_else(|| self.fallback(Measure::Complexity, a, b));
                *total.get_or_insert(0.0) += self.city.demand.trips(a, b) * self.efficiency_at(complexity, a, b);
            }
        }
        Some((Line::route_km_of(&alone), total?))
    }

    /// A sentence for each logarithm, today or with `line`, that is of a value at or below 1.
    pub fn logarithm_warnings(&self, line: &[usize], total_efficiency_after: f64) -> Vec<String> {
        let total = self.totals_today(Measure::Complexity).sum.min(total_efficiency_after);
        let network = ("regression", self.parameters.regression, Some((self.route_km, total)));
        let alone = self.line_totals(&[self.distances.service(line)]);
        let causes = [("construction cost", "Raise cost"), ("total efficiency", "Lower adjustment-weight")];
        let mut warnings = Vec::new();
        for (key, regression, totals) in [network, ("line-regression", self.parameters.line_regression, alone)] {
            let Some((km, total)) = totals else { continue };
            for ((value, log), (what, fix)) in
                self.regressands(km, total).into_iter().zip(regression.logarithms()).zip(causes)
            {
                if log && value <= 1.0 {
                    warnings.push(format!(
                        "{key} takes the logarithm of a {what} at or below 1, which turns the ranking round. \
                         {fix}, or set {key} to linear-linear."
                    ));
                }
            }
        }
        warnings
    }
}

/// The paper's own exponent is worth two multiplications in place of a logarithm.
#[inline]
fn power(base: f64, exponent: f64) -> f64 {
    if exponent == 4.0 { (base * base) * (base * base) } else { libm::pow(base, exponent) }
}
