//! Estimates demand where none is published.

use super::{Demand, Network};

const TRIPS_PER_STATION: f64 = 8000.0;

/// Trips between every two stations, and a sentence that says what they rest on.
pub fn estimate(network: &Network) -> (Demand, String) {
    let mass = |station: usize| network.stations()[station].weight.unwrap_or(1.0);
    let pairs = || (0..network.len()).flat_map(|a| (0..network.len()).filter(move |&b| b != a).map(move |b| (a, b)));
    let pull = |(a, b)| mass(a) * mass(b) * libm::exp(-network.crow_km(a, b) / 8.0);
    let scale = TRIPS_PER_STATION * network.len() as f64 / pairs().map(pull).sum::<f64>();
    let mut demand = Demand::empty(network.len());
    pairs().for_each(|pair| demand.add(pair.0, pair.1, pull(pair) * scale));
    (demand, "Demand is estimated by a gravity model.".to_owned())
}
