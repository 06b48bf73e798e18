//! The Overpass API's own JSON, turned into the features that its GeoJSON export would have.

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

impl Element {
    fn point(&self) -> Option<Coordinate> {
        self.lon.zip(self.lat).map(Into::into).or_else(|| self.center.as_ref()?.point())
    }

    fn feature(&self, shape: Shape) -> Feature {
        let mut properties = vec![("@id".to_owned(), format!("{}/{}", self.kind, self.id))];
        flatten("", &self.tags, &mut properties);
        Feature { place: format!("{} {}", self.kind, self.id), shape, properties }
    }
}

pub fn features(elements: Vec<Element>) -> Vec<Feature> {
    // An element may come twice, once with its tags and once bare.
    let mut by_id = BTreeMap::new();
    for element in &elements {
        let known = by_id.entry((element.kind.as_str(), element.id)).or_insert(element);
        if known.tags.is_null() {
            *known = element;
        }
    }
    let course = |way: &Element| -> Vec<Coordinate> {
        let by_node = way.nodes.iter().filter_map(|&node| by_id.get(&("node", node)).copied());
        let points: Vec<&Element> =
            if way.geometry.is_empty() { by_node.collect() } else { way.geometry.iter().flatten().collect() };
        points.into_iter().filter_map(Element::point).collect()
    };
    let (mut features, mut stops) = (Vec::new(), BTreeMap::new());
    let routes: Vec<&Element> =
        by_id.values().copied().filter(|it| it.tags["route"].is_string() && it.kind == "relation").collect();
    for route in &routes {
        let mut pieces = Vec::new();
        for member in &route.members {
            let whole = by_id.get(&(member.kind.as_str(), member.id)).copied().unwrap_or(member);
            if member.kind == "way" && !member.role.starts_with("platform") {
                pieces.push(course(if member.geometry.is_empty() { whole } else { member }));
            } else if let Some(point) = whole.point().filter(|_| member.kind == "node") {
                let stop = stops.entry(member.id).or_insert_with(|| whole.feature(Shape::Point(point)));
                flatten("@relations.reltags", &route.tags, &mut stop.properties);
            }
        }
        features.extend(Shape::track(pieces).map(|track| route.feature(track)));
    }
    for element in by_id.values().filter(|element| element.kind != "node" || !stops.contains_key(&element.id)) {
        let is_station = element.tags["public_transport"].is_string()
            || ["station", "halt", "stop", "tram_stop"].iter().any(|kind| element.tags["railway"] == *kind);
        let shape = match element.point() {
            Some(point) if is_station => Some(Shape::Point(point)),
            _ if is_station => Shape::middle(&course(element)),
            _ if routes.is_empty() && element.tags["railway"].is_string() => Shape::track(vec![course(element)]),
            _ => None,
        };
        features.extend(shape.map(|shape| element.feature(shape)));
    }
    features.extend(stops.into_values());
    features
}
