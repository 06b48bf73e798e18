//! The steps from layers of points and track to a network.

use std::collections::BTreeSet;

use super::raw::RawNetwork;
use super::stations::MAX_PARTS;
use super::{crs, line_flags, lines, platform_lines, points, status};
use crate::city::{ChoiceKey, NetworkError, Note, Prompt, words};
use crate::import::context::ImportContext;
use crate::import::files::{FILE_NAME, Feature, Layer};
use crate::import::problem::quoted;
use crate::import::{Problem, Problems};

pub fn from_layers(mut layers: Vec<Layer>, context: &mut ImportContext) -> Result<RawNetwork, Problems> {
    let files = words::list(layers.iter().map(|layer| &layer.file).collect::<BTreeSet<_>>(), "and");
    let count_points = |layers: &[Layer]| features(layers).filter(|feature| feature.is_point()).count();
    let count = count_points(&layers);
    if count > MAX_PARTS {
        return Err(Problem::new(&files, "", NetworkError::TooManyStations { count }).into());
    }
    let converted = crs::to_degrees(&mut layers, context);
    if count == 0 && converted.is_ok() {
        platform_lines::to_points(&mut layers, context);
    }
    if count_points(&layers) == 0 {
        let message = "It has track but no stations. Add a file of the stations, as points.";
        return Err(Problem::new(&files, "", message).into());
    }
    converted?;
    add_file_names(&mut layers, Feature::is_point);
    add_file_names(&mut layers, |feature| !feature.is_point());
    for layer in &mut layers {
        line_flags::merge_into_list(layer);
        if !layer.without_geometry.is_empty() {
            let places = words::list(layer.without_geometry.iter().take(30), "and");
            context.warn(format!("Left out {places} of {}, with no position.", layer.file));
        }
    }
    status::keep_in_service(&mut layers, context);
    if count_points(&layers) == 0 {
        let prompt = Prompt::new("Choose the values that mean in service", ChoiceKey::read("in-service"), "…");
        return Err(Problem::new(&files, "", "None of its stations is in service.").with_prompt(prompt).into());
    }

    let mut points = points::read(&layers, context)?;
    let track: Vec<&Feature> = features(&layers).filter(|feature| is_track(feature)).collect();
    let lines = lines::read(&files, &mut points, &track, context)?;
    if lines.is_empty() {
        let prompt = Prompt::new("add the track, or name the stations' lines", ChoiceKey::read("station-line"), "…");
        context.warn(Note::with_prompt("Found no lines:", &prompt));
    }
    let mut stations = points.stations;
    let parted = stations.separate_parallel_namesakes(&lines);
    if !parted.is_empty() {
        let names = quoted(parted, "and");
        let clause = format!("Kept the stations named {names} apart, as their lines meet at the next stop");
        context.note(Note::of_guess(clause, ChoiceKey::Join, ""));
    }
    stations.join_interchanges(&points.transfers, &lines);
    if context.user_answer("lines").is_some() {
        stations.drop_unserved(&lines);
    }
    Ok(RawNetwork { file: files, stations, lines })
}

fn features(layers: &[Layer]) -> impl Iterator<Item = &Feature> {
    layers.iter().flat_map(|layer| &layer.features)
}

/// Returns whether a feature is track. OpenStreetMap draws platforms as line strings too.
fn is_track(feature: &Feature) -> bool {
    let is_platform = ["public_transport", "railway"].iter().any(|tag| feature.value(tag) == Some("platform"));
    !feature.is_point() && !is_platform
}

/// Gives features of one kind their file's name as a property, if several files have that kind. Where there is a file
/// per line, nothing else may name the line.
fn add_file_names(layers: &mut [Layer], is_of_kind: fn(&Feature) -> bool) {
    if layers.iter().filter(|layer| layer.features.iter().any(is_of_kind)).count() < 2 {
        return;
    }
    for layer in layers {
        let base_name = layer.file.rsplit(['/', '\\']).next().unwrap_or_default();
        let name = base_name.split('.').next().unwrap_or_default();
        for feature in &mut layer.features {
            if is_of_kind(feature) && !name.is_empty() {
                feature.properties.push((FILE_NAME.to_owned(), name.to_owned()));
            }
        }
    }
}
