//! A line that the greedy is growing.

use crate::city::{Change, Network, Service, StationId};
use crate::plan::Limits;
use crate::score::Evaluator;

/// A line that is allowed, and may not yet be complete.
pub struct Candidate {
    pub service: Service,
    pub km: f64,
    pub is_complete: bool,
    /// The line efficiency, which is worked out for complete candidates only.
    pub line_efficiency: Option<f64>,
}

impl Candidate {
    pub fn new(evaluator: &Evaluator, limits: &Limits, stops: &[StationId]) -> Self {
        let service = evaluator.distances.service(stops);
        let km = service.length_km();
        let is_complete = limits.completes(stops, km);
        let line_efficiency =
            if is_complete { evaluator.efficiency.of_line(std::slice::from_ref(&service)) } else { None };
        Self { service, km, is_complete, line_efficiency }
    }

    pub fn stops(&self) -> &[StationId] {
        &self.service.stations
    }
}

/// Returns the key that breaks ties between lines: the ranks of their text ids, read from the end with the lower one.
pub fn tie_break_key(network: &Network, stops: &[StationId]) -> Vec<u32> {
    let change = Change::new_line(stops.to_vec()).normalised(network);
    change.stops.into_iter().map(|stop| network.text_rank(stop)).collect()
}
