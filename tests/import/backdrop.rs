//! Water, parks and boundaries go under the map, and are never taken for stations, track or zones.

use nextline::internal::city::{City, OutlineKind};
use nextline::internal::import::{Choices, clean};
use nextline::internal::store::{Project, StoredWork};
use serde_json::{Value, json};

use crate::published::*;

fn square(west: f64, side: f64, properties: Value) -> Value {
    let corners = [[0., 0.], [1., 0.], [1., 1.], [0., 1.], [0., 0.]].map(|[x, y]| at([west + x * side, 1. + y * side]));
    feature("Polygon", json!([corners]), properties)
}

fn river(properties: Value) -> Value {
    feature("LineString", json!([at([0., 0.]), at([2., 0.02]), at([5., 0.])]), properties)
}

fn kinds(city: &City) -> Vec<OutlineKind> {
    assert_eq!((services(city), doubt_kinds(city)), (services(&read([town()])), vec![]));
    city.outlines.iter().map(|outline| outline.kind).collect()
}

#[test]
fn the_kind_comes_from_a_feature_or_from_its_files_name() {
    let tagged = [square(0., 2., json!({ "natural": "water" })), square(3., 0.1, json!({ "leisure": "park" }))];
    let files = [
        layer("export.geojson", tagged.into_iter().chain([river(json!({ "waterway": "stream" }))])),
        layer("rivers.geojson", [river(json!({ "name": "Mole" }))]),
        layer(
            "x.geojson",
            [square(0., 2., json!({ "name": "West", "no": 1 })), square(2., 2., json!({ "name": "East", "no": 2 }))],
        ),
        layer("y.geojson", [square(0., 0.1, json!({ "name": "Plot" }))]),
    ];
    let city = read(files.into_iter().chain([town()]));
    use OutlineKind::{Boundary, Park, Water};
    assert_eq!(kinds(&city), [Water, Park, Water, Water, Boundary, Boundary, Boundary]);
    assert!(city.zones.is_empty());

    let project = Project::read("p", Project::write(&city, &StoredWork::default()).as_bytes()).unwrap();
    let again = read(clean::write_city(&city).into_iter().map(|(name, text)| file(name, text)));
    assert_eq!([&project.city.outlines, &again.outlines], [&city.outlines; 2]);
}

#[test]
fn areas_with_people_are_zones_whatever_they_are_called() {
    let wards = layer("park_ward_boundaries.geojson", [square(0., 2., json!({ "population": 900 }))]);
    let city = read([town(), wards, layer("a.geojson", [square(2., 2., json!({ "name": "East" }))])]);
    assert_eq!((kinds(&city), city.zones.is_empty()), (vec![OutlineKind::Boundary], false));
}

#[test]
fn a_flag_sets_the_role_and_the_kind() {
    let choices = answers(&[("role:a.geojson", "backdrop"), ("backdrop", "water")]);
    assert_eq!(kinds(&reviewed([town(), layer("a.geojson", [river(json!({}))])], &choices).0), [OutlineKind::Water]);
}

#[test]
fn far_outlines_are_left_out_and_long_ones_simplified() {
    let (city, review) = reviewed([town(), layer("lakes.geojson", [square(400., 2., json!({}))])], &Choices::default());
    assert_eq!((kinds(&city), review.far_files), (vec![], vec!["lakes.geojson".to_owned()]));
    let bends: Vec<[f64; 2]> = (0..50_000).map(f64::from).map(|step| at([step / 5000., (step / 900.).sin()])).collect();
    let city = read([town(), layer("river.geojson", [feature("LineString", json!(bends), json!({}))])]);
    assert!((50..5000).contains(&city.outlines[0].paths[0].len()));
}
