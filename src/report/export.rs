//! A proposal, made ready for other programs.

use super::{CitySummary, sentences};
use crate::city::{City, Colour};
use crate::params::Parameters;
use crate::plan::Proposal;

/// Of an exported map, in px.
pub const MAP_SIZE: [f64; 2] = [1200.0, 1000.0];
const CYAN: Colour = Colour([0x00, 0xb7, 0xd4]);

/// The city's network with one more line, if `stops` are given, and no demand: what GeoJSON and GTFS exports hold.
pub fn network_with_proposal(city: &CitySummary, stops: &[usize]) -> Result<City, String> {
    let network =
        if stops.is_empty() { city.network.clone() } else { city.network.with_line("Proposal", CYAN, stops)? };
    let mut exported = City::without_demand(network);
    (exported.origin.name, exported.origin.credit) = (city.origin.name.clone(), city.origin.credit.clone());
    Ok(exported)
}

/// What stands under an exported map: the result, and whose data it is.
pub fn map_caption(city: &CitySummary, parameters: &Parameters, line: Option<&Proposal>) -> String {
    let lead = line.map(|line| sentences::lead(city, parameters, line));
    let verdict = line.and_then(|line| sentences::verdict(parameters, line));
    [lead, verdict, city.origin.credit.clone()].into_iter().flatten().collect::<Vec<_>>().join(" ")
}
