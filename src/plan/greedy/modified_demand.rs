//! Step 1: each trip also pulls on the pairs that its route passes, less so the more of it lies beyond them.

use crate::city::KM_PER_MILE;
use crate::routing::Router;
use crate::score::{Measure, Study};

pub struct ModifiedDemand {
    router: Router,
    stations: usize,
    next_origin: usize,
    trips: Vec<f64>,
}

impl ModifiedDemand {
    pub fn new(study: &Study) -> Self {
        let stations = study.stations();
        Self {
            router: study.router(Measure::Complexity, &[]),
            stations,
            next_origin: 0,
            trips: vec![0.0; stations * stations],
        }
    }

    pub fn between(&self, a: usize, b: usize) -> f64 {
        self.trips[a * self.stations + b]
    }

    pub fn share_done(&self) -> f64 {
        self.next_origin as f64 / self.stations as f64
    }

    /// Adds `trips / (1 + demand-weight × (miles before i + miles after j))` to each `(i, j)` along each route from one
    /// more origin. Whether any origin is left.
    pub fn spread_next_origin(&mut self, study: &Study) -> bool {
        let origin = self.next_origin;
        let routes = self.router.routes_from(origin);
        let per_km = study.parameters.demand_weight / KM_PER_MILE;
        // Each station of a route, with the weighted length that is left from it.
        let mut passed: Vec<(usize, f64)> = Vec::new();
        for (destination, &trips) in study.city.demand.leaving(origin).iter().enumerate().filter(|pair| *pair.1 > 0.0) {
            let mut whole = 0.0;
            passed.clear();
            passed.push((destination, 0.0));
            for leg in routes.legs_back(destination) {
                for (&station, &km) in leg.stations.iter().zip(leg.lengths_km).rev() {
                    whole += per_km * km;
                    passed.push((station, whole));
                }
            }
            if study.is_unserved(origin, destination) {
                passed.push((origin, 0.0));
            }
            for (at, &(i, after_i)) in passed.iter().enumerate() {
                let (row, up_to_i) = (&mut self.trips[i * self.stations..][..self.stations], 1.0 + (whole - after_i));
                for &(j, after_j) in &passed[..at] {
                    row[j] += trips / (up_to_i + after_j);
                }
            }
        }
        self.next_origin += 1;
        self.next_origin < self.stations
    }
}
