//! Checks a whole network: whether it has lines, whether they repeat each other, and whether they connect.

use std::collections::{BTreeMap, BTreeSet};

use super::{interchanges, outliers};
use crate::city::{ChoiceKey, Doubt, DoubtKind, Fix, Flag, NearestIndex, Network, Note, Prompt, StationId, words};
use crate::import::network::ImportedNetwork;
use crate::import::problem::quoted;

/// A piece that comes this near to the rest may meet it there.
const MAX_JOIN_KM: f64 = 0.6;

pub fn check(imported: &ImportedNetwork) -> Vec<Doubt> {
    let network = &imported.network;
    if network.lines().is_empty() {
        let prompt =
            Prompt::new("Add the track, or name the stations' lines", ChoiceKey::read("station-line"), "COLUMN");
        let finding = Note::with_prompt("No line was found.", &prompt);
        return vec![Doubt::new(DoubtKind::NoLines, "", finding, Vec::new(), Vec::new())];
    }
    let mut doubts = outliers::find(imported);
    doubts.extend(pieces(network));
    doubts.extend(repeated_lines(network));
    doubts.extend(interchanges::find(imported));
    doubts.extend(unserved(imported));
    doubts
}

fn drop_all(network: &Network, stations: &[StationId]) -> Fix {
    let label = if stations.len() == 1 { "Leave it out" } else { "Leave them out" };
    Fix::new(label, stations.iter().map(|&station| Flag::new(ChoiceKey::Drop, network.text_id(station))))
}

fn some_names(network: &Network, stations: &[StationId]) -> String {
    let more = stations.len().checked_sub(5).map(|more| format!("{} more", more + 2));
    let shown = if more.is_some() { 3 } else { 4 };
    words::list(stations.iter().take(shown).map(|&station| format!("“{}”", network.name(station))).chain(more), "and")
}

fn pieces(network: &Network) -> Vec<Doubt> {
    let components = network.components();
    let Some((main, others)) = components.split_first() else { return Vec::new() };
    let index = NearestIndex::new(main.iter().map(|&station| network.position(station)));
    let mut doubts = Vec::new();
    for piece in others.iter().filter(|piece| piece.len() > 1) {
        let nearest = piece.iter().filter_map(|&station| Some((station, index.to(network.position(station))?)));
        let Some((station, nearest)) = nearest.min_by(|(_, a), (_, b)| a.km.total_cmp(&b.km)) else { continue };
        let pair = [station, main[nearest.index]];
        let lines: BTreeSet<&String> =
            piece.iter().flat_map(|&it| network.lines_at(it)).map(|line| &line.name).collect();
        let finding = format!(
            "No line connects {}, on {}, to the rest. They come nearest at “{}” and “{}”, {} km apart.",
            some_names(network, piece),
            quoted(lines, "and"),
            network.name(pair[0]),
            network.name(pair[1]),
            words::fixed(nearest.km, 1),
        );
        let fix = if nearest.km <= MAX_JOIN_KM { interchanges::join(network, pair) } else { drop_all(network, piece) };
        doubts.push(Doubt::at(DoubtKind::Piece, piece, network, finding, vec![fix]));
    }
    doubts
}

fn repeated_lines(network: &Network) -> Vec<Doubt> {
    let mut first_with_stations = BTreeMap::new();
    let mut doubts = Vec::new();
    for line in network.lines() {
        let stations: BTreeSet<StationId> =
            line.services.iter().flat_map(|service| &service.stations).copied().collect();
        let ids = stations.iter().map(|&station| network.text_id(station).to_owned()).collect();
        let first = *first_with_stations.entry(stations).or_insert(&line.name);
        if *first != line.name {
            let finding = format!("The lines “{first}” and “{}” serve the same stations.", line.name);
            let fix = Fix::new(format!("Leave out “{}”", line.name), [Flag::new(ChoiceKey::DropLine, &line.name)]);
            doubts.push(Doubt::new(DoubtKind::RepeatedLine, &line.name, finding, ids, vec![fix]));
        }
    }
    doubts
}

/// Returns a doubt about the stations that no line serves. In a clean file, such a station is a site on purpose.
fn unserved(imported: &ImportedNetwork) -> Option<Doubt> {
    let (network, served) = (&imported.network, imported.network.served());
    let stations: Vec<StationId> = network.station_ids().filter(|&it| !served[it] && !imported.is_exact(it)).collect();
    let finding = format!("No line serves {}. A new line may stop there.", some_names(network, &stations));
    let fixes = vec![drop_all(network, &stations)];
    (!stations.is_empty()).then(|| Doubt::new(DoubtKind::Unserved, "", finding, network.text_ids(&stations), fixes))
}
