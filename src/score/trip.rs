//! One trip, leg by leg.

use serde::{Deserialize, Serialize};

use super::{Measure, Study};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trip {
    pub minutes: f64,
    /// Each leg's line, which is `None` for the new one, and the stations that it passes. Empty if unserved.
    pub legs: Vec<(Option<usize>, Vec<usize>)>,
}

impl Study {
    /// The trip on today's network, with `line` if it has a hop.
    pub fn trip(&self, origin: usize, destination: usize, line: &[usize]) -> Trip {
        let router = self.router(Measure::Minutes, line);
        let routes = router.routes_from(origin);
        let journey = self.journey(Measure::Minutes, &routes, origin, destination);
        let lines = self.city.network.lines().iter().enumerate();
        let line_of: Vec<usize> =
            lines.flat_map(|(index, line)| std::iter::repeat_n(index, line.services.len())).collect();
        let legs = routes.legs(destination).into_iter().filter(|_| journey.rides);
        Trip {
            minutes: journey.cost,
            legs: legs.map(|leg| (line_of.get(leg.service).copied(), leg.stations.to_vec())).collect(),
        }
    }
}
