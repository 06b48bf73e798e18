//! Reads layers of water, parks and boundaries as the map's backdrop.

use std::collections::BTreeSet;

use geo::{Coord, LineString, Simplify};

use super::context::ImportContext;
use super::document::{Content, Document};
use super::files::archive::base_name;
use super::files::{Coordinate, Feature, Layer, Shape};
use super::names::vocabulary::{BOUNDARY, LINE, PARK, STOP, WATER};
use super::network::crs;
use super::network::geometry::to_position;
use super::roles::Role;
use super::zones::is_population_header;
use super::{Problems, Question};
use crate::city::zones::{ZONE_REACH_KM, served_index};
use crate::city::{Network, Outline, OutlineKind, Position};

/// The most vertices in one file. More would slow the map down, so outlines are simplified until they have no more.
const MAX_VERTICES: usize = 40_000;
const FINEST_KM: f64 = 0.005;
/// Properties whose values say what a feature is. A name such as "River Line" does not.
const CATEGORY_PROPERTIES: [&str; 8] = ["kind", "type", "class", "fclass", "category", "natural", "leisure", "landuse"];
const SAMPLE_SIZE: usize = 50;

fn kind_named_by(text: &str) -> Option<OutlineKind> {
    let kinds = [(WATER, OutlineKind::Water), (PARK, OutlineKind::Park), (BOUNDARY, OutlineKind::Boundary)];
    kinds.into_iter().find(|(words, _)| words.is_in(text)).map(|(_, kind)| kind)
}

fn own_kind(feature: &Feature) -> Option<OutlineKind> {
    feature.properties.iter().find_map(|(name, value)| match name.to_lowercase().as_str() {
        "waterway" => Some(OutlineKind::Water),
        "boundary" | "admin_level" => Some(OutlineKind::Boundary),
        name if CATEGORY_PROPERTIES.contains(&name) => kind_named_by(value),
        _ => None,
    })
}

fn sample(layer: &Layer) -> impl Iterator<Item = &Feature> {
    layer.features.iter().step_by(layer.features.len().div_ceil(SAMPLE_SIZE).max(1))
}

fn is_mostly(layer: &Layer, test: impl Fn(&Feature) -> bool) -> bool {
    2 * sample(layer).filter(|feature| test(feature)).count() > sample(layer).count()
}

fn has_header(layer: &Layer, test: impl Fn(&str) -> bool) -> bool {
    sample(layer).any(|feature| feature.properties.iter().any(|(name, _)| test(name)))
}

pub fn is_of_areas(layer: &Layer) -> bool {
    is_mostly(layer, |feature| matches!(feature.shape, Shape::Area(_)))
}

/// Returns the documents that are a backdrop by the user's choice, or by what they call themselves.
///
/// Areas that only call themselves boundaries are not among them, since they may be zones.
pub fn declared_files(documents: &[Document], chosen: impl Fn(&str) -> Option<Role>) -> BTreeSet<String> {
    let is_backdrop = |Document { name, content, .. }: &&Document| match (content, chosen(name)) {
        (Content::Layer(_), Some(role)) => role == Role::Backdrop,
        (Content::Layer(layer), None) => {
            let of_file = kind_named_by(&base_name(name));
            let is_declared = |feature: &Feature| match feature.shape {
                Shape::Point(_) => false,
                Shape::Track(_) => own_kind(feature).or(of_file).is_some_and(|kind| kind != OutlineKind::Park),
                Shape::Area(_) => own_kind(feature).or(of_file).is_some_and(|kind| kind != OutlineKind::Boundary),
            };
            let is_clean = base_name(name).contains(super::clean::BACKDROP_FILE);
            let is_transit_or_zones = |name: &str| is_population_header(name) || LINE.is_in(name) || STOP.is_in(name);
            is_clean || is_mostly(layer, is_declared) && !has_header(layer, is_transit_or_zones)
        }
        _ => false,
    };
    documents.iter().filter(is_backdrop).map(|document| document.name.clone()).collect()
}

/// Reads the layer's lines and areas that come near the network.
pub fn read(mut layer: Layer, network: &Network, context: &mut ImportContext) -> Result<Vec<Outline>, Problems> {
    let centre = network.position(network.text_order()[0]);
    crs::convert_layer(&mut layer, Some(centre), context)?;
    let file_kind = if layer.features.iter().all(|feature| own_kind(feature).is_some()) {
        None
    } else {
        let guess = kind_named_by(&base_name(&layer.file)).unwrap_or(OutlineKind::Boundary);
        let (key, label) = (format!("backdrop:{}", layer.file), format!("What {} shows", layer.file));
        let question = Question::new(&key, &label, OutlineKind::ALL.map(OutlineKind::key)).guess([guess.key()]);
        context.note_guess(&question);
        context.choose_one(question).and_then(|key| OutlineKind::of_key(&key))
    };
    let served = served_index(network);
    let is_near = |paths: &&Vec<Vec<Coordinate>>| {
        paths.iter().flatten().step_by(3).any(|&vertex| served.has_within(ZONE_REACH_KM, to_position(vertex)))
    };
    let mut outlines = Vec::new();
    for feature in &layer.features {
        let (is_area, parts) = match &feature.shape {
            Shape::Point(_) => continue,
            Shape::Track(pieces) => (false, std::slice::from_ref(pieces)),
            Shape::Area(polygons) => (true, polygons.as_slice()),
        };
        let Some(kind) = own_kind(feature).or(file_kind) else { continue };
        for paths in parts.iter().filter(is_near) {
            let paths = paths.iter().map(|path| path.iter().copied().map(to_position).collect()).collect();
            outlines.push(Outline { kind, is_area, paths });
        }
    }
    let mut tolerance_km = FINEST_KM;
    while outlines.iter().flat_map(|outline| &outline.paths).map(Vec::len).sum::<usize>() > MAX_VERTICES {
        outlines.retain_mut(|outline| simplify(outline, centre, tolerance_km));
        tolerance_km *= 1.6;
    }
    Ok(outlines)
}

/// Simplifies `outline`, and returns whether anything of it is left.
fn simplify(outline: &mut Outline, centre: Position, tolerance_km: f64) -> bool {
    let least_vertices = if outline.is_area { 4 } else { 2 };
    outline.paths.retain_mut(|path| {
        let flat: LineString = path.iter().map(|vertex| Coord::from(vertex.flat_km(centre))).collect();
        let is_visible = path.iter().any(|vertex| vertex.straight_km(path[0]) > 2.0 * tolerance_km);
        *path = flat.simplify_idx(tolerance_km).into_iter().map(|index| path[index]).collect();
        is_visible && path.len() >= least_vertices
    });
    !outline.paths.is_empty()
}
