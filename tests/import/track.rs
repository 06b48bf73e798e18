//! Station order from bare track.

use nextline::internal::city::City;
use serde_json::{Value, json};

use crate::published::*;

fn with_stations(stations: &[(&str, [f64; 2])], track: impl IntoIterator<Item = Value>) -> City {
    read([
        layer("track.json", track),
        layer("stations.json", stations.iter().map(|(name, km)| station(name, "Red", *km))),
    ])
}

const ROW: [(&str, [f64; 2]); 4] = [("C", [2.0, 0.0]), ("A", [0.0, 0.0]), ("D", [3.0, 0.0]), ("B", [1.0, 0.0])];

#[test]
fn a_hairpin_is_followed_and_measured_along_the_track() {
    let stations = [("A", [0.0, 0.0]), ("D", [0.0, 0.4]), ("B", [2.0, 0.0]), ("C", [2.0, 0.4])];
    let city = with_stations(&stations, [track("Red", &[[0.0, 0.0], [3.0, 0.0], [3.0, 0.4], [0.0, 0.4]])]);
    assert_eq!(services(&city), ["Red: A, B, C, D"]);
    let service = city.network.services().next().unwrap();
    assert_near(service.lengths_km[1], 2.4, 0.005);
    assert_eq!(service.bends.iter().map(Vec::len).collect::<Vec<_>>(), [0, 2, 0]);
}

#[test]
fn fragments_may_be_reversed_shuffled_and_apart() {
    let pieces =
        [[[3.0, 0.0], [2.2, 0.0]], [[0.0, 0.0], [0.6, 0.0]], [[1.7, 0.0], [0.62, 0.01]], [[1.9, 0.0], [2.2, 0.0]]];
    let multi = feature("MultiLineString", json!(pieces.map(|piece| piece.map(at))), json!({ "line": "Red" }));
    for city in [with_stations(&ROW, pieces.map(|piece| track("Red", &piece))), with_stations(&ROW, [multi])] {
        assert_eq!(services(&city), ["Red: A, B, C, D"]);
        assert_near(city.network.route_km(), 3.0, 0.02);
    }
}

#[test]
fn a_track_for_each_direction_is_one_service() {
    let both =
        [track("Red eastbound", &[[0.0, 0.02], [3.0, 0.02]]), track("Red westbound", &[[3.0, -0.02], [0.0, -0.02]])];
    assert_eq!(services(&with_stations(&ROW, both)), ["Red: A, B, C, D"]);
}

#[test]
fn branches_run_through_to_the_trunk_even_where_the_fork_is_nearer_a_branch() {
    let stations = [("A", [0.0, 0.0]), ("B", [1.0, 0.0]), ("N", [2.8, 0.2]), ("S", [3.5, -0.6])];
    let pieces = [track("Red", &[[0.0, 0.0], [2.5, 0.0], [2.8, 0.2]]), track("Red", &[[3.5, -0.6], [2.5, 0.0]])];
    assert_eq!(services(&with_stations(&stations, pieces)), ["Red: A, B, N", "Red: A, B, S"]);
}

#[test]
fn a_ring_ends_where_it_starts() {
    let stations = [("A", [1.0, 0.0]), ("B", [2.0, 1.0]), ("C", [1.0, 2.0]), ("D", [0.0, 1.0])];
    let city = with_stations(&stations, [track("Red", &[[0.0, 0.0], [2.0, 0.0], [2.0, 2.0], [0.0, 2.0], [0.0, 0.0]])]);
    let services: Vec<_> = city.network.services().collect();
    assert!(services.len() == 1 && services[0].is_ring());
    assert_near(city.network.route_km(), 8.0, 0.01);
}

#[test]
fn track_that_crosses_itself_makes_no_junction() {
    let stations = [("A", [0.0, 0.0]), ("B", [2.0, 0.0]), ("C", [2.0, 1.0]), ("D", [1.0, 1.0]), ("E", [1.0, -1.0])];
    let city = with_stations(&stations, [track("Red", &stations.map(|(_, km)| km))]);
    assert_eq!(services(&city), ["Red: A, B, C, D, E"]);
}

#[test]
fn a_line_passes_a_station_that_does_not_list_it() {
    let stations =
        [station("A", "red, blue", [0.0, 0.0]), station("B", "red", [1.0, 0.0]), station("C", "Red/Blue", [2.0, 0.0])];
    let tracks = ["Red Line", "Blue Line"].map(|line| track(line, &[[0.0, 0.0], [2.0, 0.0]]));
    let city =
        read([layer("all.json", stations.into_iter().chain(tracks).chain([station("Planned", "", [1.5, 0.0])]))]);
    assert_eq!(services(&city), ["Blue Line: A, C", "Red Line: A, B, C"]);
    assert_eq!(city.network.station_count(), 4);
}

#[test]
fn stations_that_list_no_lines_take_the_nearest_track() {
    let places = [("W", [0.0, 0.0]), ("X", [1.0, 0.0]), ("E", [2.0, 0.0]), ("N", [1.0, 1.0]), ("Far", [5.0, 5.0])];
    let stations = places.map(|(name, km)| point(km, json!({ "name": name })));
    let tracks = [track("1", &[[0.0, 0.0], [2.0, 0.0]]), track("2", &[[1.0, 0.0], [1.0, 1.0]])];
    let (city, review) = reviewed([layer("all.json", stations.into_iter().chain(tracks))], &answers(&[]));
    assert_eq!(services(&city), ["1: E, X, W", "2: N, X"]);
    assert!(
        review.in_doubt && city.provenance.doubts.iter().any(|doubt| doubt.finding.contains("No line serves “Far”"))
    );
}

#[test]
fn a_station_past_the_end_of_its_track_is_placed_by_position() {
    let city = with_stations(&ROW, [track("Red", &[[0.0, 0.0], [1.0, 0.0]])]);
    assert_eq!(services(&city), ["Red: A, B, C, D"]);
    assert_noted(&city, "Placed “C” and “D”");
}

#[test]
fn a_file_per_line_is_named_by_its_file() {
    let bare = |km: [[f64; 2]; 2]| [feature("LineString", json!(km.map(at)), json!({}))];
    let stations =
        [station("A", "red;blue", [0.0, 0.0]), station("B", "red", [1.0, 0.0]), station("C", "blue", [0.0, 1.0])];
    let tracks =
        [layer("red.json", bare([[0.0, 0.0], [1.0, 0.0]])), layer("blue.json", bare([[0.0, 0.0], [0.0, 1.0]]))];
    assert_eq!(services(&read(tracks.into_iter().chain([layer("s.json", stations)]))), ["blue: A, C", "red: A, B"]);
}

#[test]
fn track_that_lists_its_stations_by_name_is_taken_at_its_word() {
    let stations = ROW.map(|(name, km)| point(km, json!({ "id": name.to_lowercase(), "name": name })));
    let listed = json!({ "name": "Red", "stations": ["A", "C", "D"] });
    let express = feature("LineString", json!([at([0.0, 0.0]), at([3.0, 0.0])]), listed);
    assert_eq!(services(&read([layer("all.json", stations.into_iter().chain([express]))])), ["Red: A, C, D"]);
}

#[test]
fn lines_on_one_track_share_its_length_and_a_detour_keeps_its_own() {
    let stations = [("A", [0.0, 0.0]), ("B", [2.0, 0.0])].map(|(name, km)| station(name, "Red, Blue, Green", km));
    let lines = [("Red", 0.0), ("Blue", 0.1), ("Green", 0.75)];
    let lines = lines.map(|(line, aside)| track(line, &[[0.0, 0.0], [1.0, aside], [2.0, 0.0]]));
    let city = read([layer("track.json", lines), layer("stations.json", stations)]);
    let km = |name| city.network.lines().iter().find(|line| line.name == name).unwrap().services[0].lengths_km[0];
    assert_eq!(km("Blue"), km("Red"));
    assert_near(km("Green"), 2.5, 0.01);
}
