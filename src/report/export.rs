//! A proposal, made ready for other programs.

use super::{cautions, sentences};
use crate::city::{Change, City, CitySummary, Colour, Modification, Network, NetworkError};
use crate::import::clean::Forecast;
use crate::model;
use crate::params::Parameters;
use crate::plan::{Plan, Proposal};

/// The width and the height of an exported map, in px.
pub const MAP_SIZE_PX: [f64; 2] = [1200.0, 1000.0];
const CYAN: Colour = Colour([0x00, 0xb7, 0xd4]);

/// Returns what GeoJSON and GTFS exports hold: the network, with `change` built if one is given, and no demand.
pub fn network_with_proposal(
    city: &CitySummary,
    parameters: &Parameters,
    change: Option<&Change>,
) -> Result<City, NetworkError> {
    let network = match change {
        Some(change) => change.apply(&city.network, model::operation(parameters), "Proposal", CYAN),
        None => city.network.clone(),
    };
    let mut exported = City::without_demand(network.without_unused_sites()?);
    (exported.provenance.name, exported.provenance.credit) =
        (city.provenance.name.clone(), city.provenance.credit.clone());
    Ok(exported)
}

/// Returns the entries at the line's new stations, for the exports of its network.
pub fn forecast(network: &Network, parameters: &Parameters, line: &Proposal) -> Forecast {
    let by_id = |(site, entries)| (network.text_id(site).to_owned(), entries);
    Forecast {
        entries: line.new_stations(network).into_iter().map(by_id).collect(),
        caution: model::limitations(parameters).to_owned(),
    }
}

/// Returns what stands under an exported map: the result, and whose data it is.
pub fn map_caption(
    city: &CitySummary,
    parameters: &Parameters,
    line: Option<&Proposal>,
    stopped_early: bool,
) -> String {
    let mut caption = Vec::new();
    if let Some(line) = line {
        caption.push(sentences::lead(city, parameters, line));
        caption.extend(sentences::newly_within_walk(line));
        caption.extend(sentences::verdict(parameters, line));
        caption.extend(sentences::new_stations(&city.network, line));
        caption.push(model::limitations(parameters).to_owned());
    }
    caption.extend(cautions(city, stopped_early));
    caption.extend(city.provenance.credit.clone());
    caption.join(" ")
}

/// Returns each line of a plan under its title, for a project's record of what was proposed.
pub fn named_proposals(network: &Network, plan: &Plan) -> Vec<Modification> {
    let named =
        |line: &Proposal| Modification::new(sentences::title(network, &line.change.stops), &line.change, network);
    plan.proposals.iter().map(named).collect()
}
