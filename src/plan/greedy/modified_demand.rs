//! Step 1: each trip also counts towards the pairs that its route passes, less so the more of it lies beyond them.

use crate::city::{ByStation, KM_PER_MILE, StationId};
use crate::routing::Router;
use crate::score::Evaluator;

pub struct ModifiedDemand {
    router: Router,
    origins_done: usize,
    trips: ByStation<ByStation<f64>>,
}

/// A station on a route.
struct Passed {
    station: StationId,
    /// `demand-weight` × the miles from here to the route's destination.
    weight_after: f64,
}

impl ModifiedDemand {
    pub fn new(evaluator: &Evaluator) -> Self {
        let stations = evaluator.city.network.station_count();
        let trips = vec![vec![0.0; stations].into(); stations].into();
        Self { router: evaluator.efficiency.complexity.router([]), origins_done: 0, trips }
    }

    pub fn between(&self, a: StationId, b: StationId) -> f64 {
        self.trips[a][b]
    }

    pub fn share_done(&self) -> f64 {
        self.origins_done as f64 / self.trips.len() as f64
    }

    /// Adds `trips / (1 + demand-weight × (miles before i + miles after j))` to each `(i, j)` along each route from one
    /// more origin. Returns whether any origin is left.
    pub fn add_next_origin(&mut self, evaluator: &Evaluator) -> bool {
        let origin = StationId::new(self.origins_done);
        let routes = self.router.routes_from(origin);
        let weight_per_km = evaluator.parameters.demand_weight / KM_PER_MILE;
        // The route runs from the destination back to the origin.
        let mut route: Vec<Passed> = Vec::new();
        for flow in evaluator.city.demand.flows_from(origin.place()) {
            let destination = flow.destination.station();
            let mut whole_weight = 0.0;
            route.clear();
            route.push(Passed { station: destination, weight_after: 0.0 });
            for ride in routes.rides_back(destination) {
                for (&station, &km) in ride.stations.iter().zip(ride.lengths_km).rev() {
                    whole_weight += weight_per_km * km;
                    route.push(Passed { station, weight_after: whole_weight });
                }
            }
            // An unserved pair keeps its own trips.
            if evaluator.efficiency.complexity.is_unserved(origin, destination) {
                route.push(Passed { station: origin, weight_after: 0.0 });
            }
            for (position, i) in route.iter().enumerate() {
                let (from_i, divisor_at_i) = (&mut self.trips[i.station], 1.0 + (whole_weight - i.weight_after));
                for j in &route[..position] {
                    from_i[j.station] += flow.trips / (divisor_at_i + j.weight_after);
                }
            }
        }
        self.origins_done += 1;
        self.origins_done < self.trips.len()
    }
}
