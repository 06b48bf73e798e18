//! A proposal, made ready for other programs.

use super::sentences;
use crate::city::{Change, City, CitySummary, Colour, NamedChange, Network, NetworkError};
use crate::model;
use crate::params::Parameters;
use crate::plan::{Plan, Proposal};

/// Of an exported map, in px.
pub const MAP_SIZE: [f64; 2] = [1200.0, 1000.0];
const CYAN: Colour = Colour([0x00, 0xb7, 0xd4]);

/// The city's network with `change` built, if one is given, and no demand: what GeoJSON and GTFS exports hold.
pub fn network_with_proposal(
    city: &CitySummary,
    parameters: &Parameters,
    change: Option<&Change>,
) -> Result<City, NetworkError> {
    let network = match change {
        Some(change) => change.apply(&city.network, model::operation(parameters), "Proposal", CYAN)?,
        None => city.network.clone(),
    };
    let mut exported = City::without_demand(network);
    (exported.provenance.name, exported.provenance.credit) =
        (city.provenance.name.clone(), city.provenance.credit.clone());
    Ok(exported)
}

/// What stands under an exported map: the result, and whose data it is.
pub fn map_caption(city: &CitySummary, parameters: &Parameters, line: Option<&Proposal>) -> String {
    let lead = line.map(|line| sentences::lead(city, parameters, line));
    let verdict = line.and_then(|line| sentences::verdict(parameters, line));
    [lead, verdict, city.provenance.credit.clone()].into_iter().flatten().collect::<Vec<_>>().join(" ")
}

/// Each line of a plan under its title, for a project's record of what was proposed.
pub fn named_proposals(network: &Network, plan: &Plan) -> Vec<NamedChange> {
    let named =
        |line: &Proposal| NamedChange::new(sentences::title(network, &line.change.stops), &line.change, network);
    plan.proposals.iter().map(named).collect()
}
