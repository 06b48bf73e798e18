//! Stations and track, as published, to a network.

pub mod assemble;
pub mod colours;
mod crs;
mod epsg;
mod grid;
mod groups;
pub mod line_names;
mod lines;
pub mod links;
mod order;
mod points;
mod positions;
mod properties;
mod sequence;
mod services;
mod serving;
pub mod stations;
pub mod track;

use std::collections::BTreeSet;

use super::context::ImportContext;
use super::files::{Feature, Layer};
use super::{Problem, Problems};
use crate::city::{Gather, Line, Network, NetworkFault, words};
use assemble::{Alias, Lengths, assemble};
use stations::{MAX_PARTS, Part, Stations};

pub fn from_layers(mut layers: Vec<Layer>, context: &mut ImportContext) -> Result<(Network, Vec<Alias>), Problems> {
    let files = words::list(layers.iter().map(|layer| &layer.file).gather::<BTreeSet<_>>(), "and");
    let problem = |message: String| Problem::new(&files, "", message);
    match layers.iter().flat_map(|layer| &layer.features).filter(|feature| feature.is_point()).count() {
        0 => return Err(problem("It has track but no stations. Add a file of the stations, as points.".into()).into()),
        count if count > MAX_PARTS => return Err(problem(NetworkFault::TooManyStations(count).to_string()).into()),
        _ => {}
    }
    name_by_file(&mut layers);
    layers.iter_mut().for_each(line_names::list_flagged);
    for Layer { file, unplaced, .. } in layers.iter().filter(|layer| !layer.unplaced.is_empty()) {
        context.warn(format!("Left out {} of {file}, with no position.", words::list(unplaced.iter().take(30), "and")));
    }
    crs::to_degrees(&mut layers, context)?;
    let mut points = points::read(&layers, context)?;
    let track: Vec<&Feature> = layers.iter().flat_map(|layer| &layer.features).filter(|it| is_track(it)).collect();
    let lines = lines::read(&points, &track, context).map_err(problem)?;
    if lines.is_empty() {
        context.warn("Found no lines: add the track, or name the stations' lines with --read station-line=….".into());
    }
    points.stations.join_interchanges(&points.transfers, &lines);
    let mut stations = points.stations;
    if context.user_answer("lines").is_some() {
        stations.drop_unserved(&lines);
    }
    assemble(&files, stations, lines, Lengths::Measured, context)
}

/// A network that is right as it stands. Only the user's own joins change it.
pub fn from_exact(
    file: &str,
    network: &Network,
    layer: Option<&Layer>,
    context: &mut ImportContext,
) -> Result<(Network, Vec<Alias>), Problems> {
    let mut parts: Vec<Part> = network.stations().iter().cloned().map(Part::from).collect();
    for feature in layer.iter().flat_map(|layer| &layer.features).filter(|feature| feature.is_point()) {
        if let Some(station) = feature.value("id").and_then(|id| network.index_of(id)) {
            parts[station].aliases = feature.properties.iter().filter(|(name, _)| name != "weight").cloned().collect();
        }
    }
    let lines: Vec<Line> = network.lines().to_vec();
    assemble(file, Stations::new(parts, context), lines, Lengths::Given, context)
}

/// OpenStreetMap draws platforms as lines too.
fn is_track(feature: &Feature) -> bool {
    !feature.is_point() && !["public_transport", "railway"].iter().any(|tag| feature.value(tag) == Some("platform"))
}

/// Where there is a file per line, the file's name may be all that names the line.
fn name_by_file(layers: &mut [Layer]) {
    for is_point in [false, true] {
        if layers.iter().filter(|layer| layer.features.iter().any(|it| it.is_point() == is_point)).count() > 1 {
            for layer in layers.iter_mut() {
                let name = layer.file.rsplit(['/', '\\']).next().and_then(|name| name.split('.').next()).unwrap_or("");
                for feature in layer.features.iter_mut().filter(|it| it.is_point() == is_point && !name.is_empty()) {
                    feature.properties.push(("file name".to_owned(), name.to_owned()));
                }
            }
        }
    }
}
