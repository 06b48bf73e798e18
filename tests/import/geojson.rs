//! Properties, reference systems and shapes.

use nextline::internal::city::{City, Colour};
use nextline::internal::import::SourceFile;
use serde_json::{Value, json};

use crate::published::*;

/// Two stations at `places`, in a file that declares `crs`.
fn pair(places: [[f64; 2]; 2], crs: Option<&str>) -> SourceFile {
    let features =
        [0, 1].map(|it| feature("Point", json!(places[it]), json!({ "name": (["A", "B"][it]), "line": "1" })));
    let crs = crs.map(|name| json!({ "type": "name", "properties": { "name": name } }));
    file("pair.geojson", json!({ "type": "FeatureCollection", "crs": crs, "features": features }).to_string())
}

#[track_caller]
fn assert_first_at(city: &City, [lon, lat]: [f64; 2]) {
    assert_near(city.network.stations().raw[0].position.lon, lon, 1e-4);
    assert_near(city.network.stations().raw[0].position.lat, lat, 1e-4);
}

#[test]
fn properties_are_found_by_their_content_and_inside_others() {
    let stop = |name: &str, code: &str, lines: Value, km| {
        point(km, json!({ "k": code, "x": { "megnevezes": name, "v": lines } }))
    };
    let line = |name: &str, colour: &str, km: [[f64; 2]; 2]| {
        feature("LineString", json!(km.map(at)), json!({ "vonal": name, "szin": colour }))
    };
    let features = [
        stop("Alsó tér", "AT", json!(["M1"]), [0.0, 0.0]),
        stop("Kert utca", "KU", json!(["M1", "M2"]), [1.0, 0.0]),
        stop("Malom", "MA", json!(["M1"]), [2.0, 0.0]),
        stop("Rét", "RE", json!(["M2"]), [1.0, 1.0]),
        line("M1", "#ffcc00", [[0.0, 0.0], [2.0, 0.0]]),
        line("M2", "#cc0000", [[1.0, 0.0], [1.0, 1.0]]),
    ];
    let city = read([layer("metro.json", features)]);
    assert_eq!(services(&city), ["M1: Alsó tér, Kert utca, Malom", "M2: Kert utca, Rét"]);
    assert_eq!(
        (&*city.network.stations().raw[0].id, city.network.lines().raw[0].colour),
        ("AT", Colour([255, 204, 0]))
    );
}

#[test]
fn ids_are_made_from_names_and_entries_become_weights() {
    let stop = |name: &str, entries: u32, km| {
        point(km, json!({ "NAME": name, "OBJECTID": entries, "Daily entries": entries, "line": "1" }))
    };
    let files = [layer("s.json", [stop("St. Mary's, East", 900, [0.0, 0.0]), stop("Öst", 40, [1.0, 0.0])])];
    let summary = |city: City| city.network.stations().iter().map(|it| (it.id.clone(), it.weight)).collect::<Vec<_>>();
    assert_eq!(summary(read(files.clone())), [("ost".into(), Some(40.0)), ("st-marys-east".into(), Some(900.0))]);
    assert_eq!(summary(reviewed(files, &answers(&[("weight", "none"), ("id", "objectid")])).0)[0], ("40".into(), None));
}

#[test]
fn a_declared_crs_is_followed() {
    let mercator = pair([[1_113_194.91, 6_446_275.84], [1_114_194.0, 6_446_275.0]], Some("urn:ogc:def:crs:EPSG::3857"));
    assert_first_at(&read([mercator]), [10.0, 50.0]);
    assert_first_at(
        &read([pair([[500_000.0, 5_538_630.7], [501_000.0, 5_538_630.0]], Some("EPSG:25832"))]),
        [9.0, 50.0],
    );
    // The Royal Observatory's meridian lies 100 m west of WGS84's, so this checks the change of datum.
    let greenwich = read([pair([[538_882.9, 177_331.0], [539_882.0, 177_331.0]], Some("EPSG:27700"))]);
    assert_near(greenwich.network.stations().raw[0].position.lon, -0.0015, 2e-4);
}

#[test]
fn undeclared_projected_coordinates_are_asked_about() {
    let utm = pair([[500_000.0, 5_538_630.7], [501_000.0, 5_538_630.0]], None);
    assert_refused([utm.clone()], &answers(&[]), &["pair.geojson", "projected", "--read crs="]);
    assert_first_at(&reviewed([utm.clone()], &answers(&[("crs", "32632")])).0, [9.0, 50.0]);
    let track = feature("LineString", json!([[9.0, 50.0], [9.02, 50.0]]), json!({ "line": "1" }));
    let city = read([utm, layer("track.json", [track])]);
    assert_first_at(&city, [9.0, 50.0]);
    assert_noted(&city, "EPSG:32632");
}

#[test]
fn swapped_axes_are_put_right() {
    assert_first_at(&read([pair([[35.6, 139.7], [35.61, 139.7]], None)]), [139.7, 35.6]);
    assert_first_at(&read([pair([[40.0, -75.0], [40.01, -75.0]], None)]), [-75.0, 40.0]);
    let swapped = pair([[48.0, 11.0], [48.0, 11.01]], None);
    let city = read([swapped.clone(), layer("track.json", [track("1", &[[0.0, 0.0], [1.0, 0.0]])])]);
    assert_first_at(&city, [11.0, 48.0]);
    assert_noted(&city, "--read axes:pair.geojson");
    assert_first_at(&reviewed([swapped], &answers(&[("axes", "lat-lon")])).0, [11.0, 48.0]);
}

#[test]
fn a_polygon_stands_at_its_middle() {
    let outline = [[-0.1, -0.1], [0.1, -0.1], [0.1, 0.1], [-0.1, 0.1], [-0.1, -0.1]].map(at);
    let hall = feature("Polygon", json!([outline]), json!({ "name": "A", "line": "1" }));
    assert_first_at(&read([layer("s.json", [hall, station("B", "1", [1.0, 0.0])])]), [CENTRE.lon, CENTRE.lat]);
}

#[test]
fn features_may_come_one_a_line_or_in_a_zip() {
    let lines = file("s.geojsonl", format!("{}\n{}\n", station("A", "1", [0.0, 0.0]), station("B", "1", [1.0, 0.0])));
    let download =
        zipped("download.zip", &[lines.clone(), file("guide.pdf", "%PDF-1.4"), file("LICENSE", "Free, to all")]);
    for file in [lines, download] {
        assert_eq!(services(&read([file])), ["1: A, B"]);
    }
}

#[test]
fn an_overpass_export_gives_lines_through_its_nameless_stops() {
    let tags = |to: &str| json!({ "type": "route", "route": "subway", "ref": "U1", "name": format!("U1: Ash => {to}"), "to": to });
    let route = feature("MultiLineString", json!([[at([0.0, 0.0]), at([3.0, 0.0])]]), tags("Elm"));
    let stops = [0.0, 1.0, 3.0]
        .map(|km| point([km, 0.01], json!({ "@relations": [{ "role": "stop", "reltags": tags("Elm") }] })));
    let named = [("Ash", 0.0), ("Cedar", 3.0), ("Dogwood", 4.0), ("Elm", 5.0)]
        .map(|(name, km)| point([km, 0.05], json!({ "name": name })));
    let entrance = point([0.1, 0.1], json!({ "name": "High Street", "railway": "subway_entrance" }));
    let city = read([layer("export.geojson", stops.into_iter().chain(named).chain([route, entrance]))]);
    assert_eq!(services(&city), ["U1: Ash, Unnamed stop 5, Cedar, Dogwood, Elm"]);
}

#[test]
fn overpass_json_is_read_too() {
    let node = |id: u32, name: &str| {
        let [lon, lat] = at([id.into(), 0.0]);
        json!({ "type": "node", "id": id, "lon": lon, "lat": lat, "tags": { "name": name, "railway": "stop" } })
    };
    let member =
        |kind: &str, id: u32| json!({ "type": kind, "ref": id, "role": if kind == "node" { "stop" } else { "" } });
    let members = [member("node", 1), member("node", 2), member("node", 3), member("way", 7)];
    let route = json!({ "type": "relation", "id": 9, "members": members, "tags": { "route": "subway", "ref": "M" } });
    let way = json!({ "type": "way", "id": 7, "nodes": [1, 2, 3] });
    let export = json!({ "elements": [node(2, "B"), node(1, "A"), node(3, "C"), way, route] });
    assert_eq!(services(&read([file("export.json", export.to_string())])), ["M: A, B, C"]);
}
