//! Recognises stations that are drawn as short lines along their platforms.

use super::geometry::{project, to_position};
use super::point_index::PointIndex;
use crate::import::context::ImportContext;
use crate::import::files::{Coordinate, Feature, Layer, Shape};

/// The greatest length of a platform.
const MAX_PLATFORM_KM: f64 = 0.6;
/// Pieces of track meet end to end, to within this.
const TOUCHING_KM: f64 = 0.01;

/// Turns each layer whose lines are short, and touch no other, into points. The layers are in degrees.
pub fn to_points(layers: &mut [Layer], context: &mut ImportContext) {
    for layer in layers.iter_mut().filter(|layer| is_platforms(layer)) {
        for feature in &mut layer.features {
            if let Some(centre) = Shape::centre_of(&vertices(feature)) {
                feature.shape = centre;
            }
        }
        context.note(format!("Took the short lines of {} for stations, each at its middle.", layer.file));
    }
}

fn vertices(feature: &Feature) -> Vec<Coordinate> {
    if let Shape::Track(pieces) = &feature.shape { pieces.concat() } else { Vec::new() }
}

fn is_platforms(layer: &Layer) -> bool {
    let Some(centre) = layer.features.first().map(|feature| to_position(feature.shape.first_coordinate())) else {
        return false;
    };
    let mut ends = Vec::new();
    let mut short = 0;
    for (index, feature) in layer.features.iter().enumerate() {
        let vertices = vertices(feature);
        let (Some(&first), Some(&last)) = (vertices.first(), vertices.last()) else { continue };
        let is_near = |&vertex: &Coordinate| to_position(vertex).straight_km(to_position(first)) <= MAX_PLATFORM_KM;
        short += usize::from(vertices.iter().all(is_near));
        ends.extend([first, last].map(|end| (index, project(to_position(end), centre))));
    }
    if layer.features.len() < 2 || 10 * short < 9 * layer.features.len() {
        return false;
    }
    let index = PointIndex::new(ends.iter().copied());
    let sample: Vec<_> = ends.iter().step_by(ends.len() / 500 + 1).collect();
    let touching =
        sample.iter().filter(|(own, end)| index.within(*end, TOUCHING_KM).iter().any(|other| other.id != *own));
    2 * touching.count() < sample.len()
}
