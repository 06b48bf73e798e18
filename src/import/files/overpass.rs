//! Converts the Overpass API's JSON into the features that its GeoJSON export would have.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::Value;

use super::feature::{Coordinate, flatten};
use super::{Feature, Shape};

/// A node, a way, a relation, or a relation's member.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Element {
    #[serde(rename = "type")]
    kind: String,
    #[serde(alias = "ref")]
    id: i64,
    lat: Option<f64>,
    lon: Option<f64>,
    tags: Value,
    role: String,
    nodes: Vec<i64>,
    geometry: Vec<Option<Element>>,
    center: Option<Box<Element>>,
    members: Vec<Element>,
}

/// The elements by kind and id, since a node and a way may have the same id.
type ElementsById<'a> = BTreeMap<(&'a str, i64), &'a Element>;

impl Element {
    fn point(&self) -> Option<Coordinate> {
        match (self.lon, self.lat) {
            (Some(lon), Some(lat)) => Some([lon, lat]),
            _ => self.center.as_ref()?.point(),
        }
    }

    /// Returns the points of a way, which has either its own geometry or the ids of its nodes.
    fn vertices(&self, by_id: &ElementsById) -> Vec<Coordinate> {
        if self.geometry.is_empty() {
            self.nodes.iter().filter_map(|&node| by_id.get(&("node", node))?.point()).collect()
        } else {
            self.geometry.iter().flatten().filter_map(Element::point).collect()
        }
    }

    fn is_route(&self) -> bool {
        self.kind == "relation" && self.tags["route"].is_string()
    }

    fn is_station(&self) -> bool {
        self.tags["public_transport"].is_string()
            || matches!(self.tags["railway"].as_str(), Some("station" | "halt" | "stop" | "tram_stop"))
    }

    fn feature(&self, shape: Shape) -> Feature {
        let mut properties = vec![("@id".to_owned(), format!("{}/{}", self.kind, self.id))];
        flatten("", &self.tags, &mut properties);
        Feature { place: format!("{} {}", self.kind, self.id), shape, properties }
    }
}

pub fn features(elements: Vec<Element>) -> Vec<Feature> {
    // An element may come twice, once with its tags and once without.
    let mut by_id = ElementsById::new();
    for element in &elements {
        let known = by_id.entry((element.kind.as_str(), element.id)).or_insert(element);
        if known.tags.is_null() {
            *known = element;
        }
    }
    let routes: Vec<&Element> = by_id.values().copied().filter(|element| element.is_route()).collect();
    let mut features = Vec::new();
    let mut route_stops = BTreeMap::new();
    for route in &routes {
        let mut pieces = Vec::new();
        for member in &route.members {
            let element = by_id.get(&(member.kind.as_str(), member.id)).copied().unwrap_or(member);
            if member.kind == "way" && !member.role.starts_with("platform") {
                let way = if member.geometry.is_empty() { element } else { member };
                pieces.push(way.vertices(&by_id));
            } else if member.kind == "node"
                && let Some(point) = element.point()
            {
                let stop = route_stops.entry(member.id).or_insert_with(|| element.feature(Shape::Point(point)));
                flatten("@relations.reltags", &route.tags, &mut stop.properties);
            }
        }
        if let Some(track) = Shape::track(pieces) {
            features.push(route.feature(track));
        }
    }
    for element in by_id.values() {
        if element.kind == "node" && route_stops.contains_key(&element.id) {
            continue;
        }
        let shape = if element.is_station() {
            element.point().map(Shape::Point).or_else(|| Shape::centre_of(&element.vertices(&by_id)))
        } else if routes.is_empty() && element.tags["railway"].is_string() {
            Shape::track(vec![element.vertices(&by_id)])
        } else {
            None
        };
        if let Some(shape) = shape {
            features.push(element.feature(shape));
        }
    }
    features.extend(route_stops.into_values());
    features
}
