//! Which points are one station.

use nextline::internal::import::{Choices, SourceFile};
use serde_json::{Value, json};

use crate::published::*;

/// Two lines that cross, each with a station of its own near the crossing.
fn crossing(on_red: Value, on_blue: Value) -> [SourceFile; 1] {
    let ends =
        [("W", "Red", [-2.0, 0.0]), ("E", "Red", [2.0, 0.0]), ("S", "Blue", [0.0, -2.0]), ("N", "Blue", [0.0, 2.0])];
    let tracks = [track("Red", &[[-2.0, 0.0], [2.0, 0.0]]), track("Blue", &[[0.0, -2.0], [0.0, 2.0]])];
    let stations = ends.map(|(name, line, km)| station(name, line, km));
    [layer("cross.json", stations.into_iter().chain([on_red, on_blue]).chain(tracks))]
}

fn named(red: &str, blue: &str, km: f64) -> [SourceFile; 1] {
    crossing(station(red, "Red", [0.0, 0.0]), station(blue, "Blue", [0.0, km]))
}

#[test]
fn namesakes_join_when_near_and_not_when_far() {
    let (city, review) = reviewed(named("Park St", "Park Street Station", 0.3), &Choices::default());
    assert_eq!((city.network.station_count(), &*review.joins[0].reason), (5, "same name, 300 m apart"));
    assert_noted(&city, "Park St");
    assert_eq!(read(named("Park St", "Park St", 1.0)).network.station_count(), 6);
}

#[test]
fn neighbours_join_only_across_lines() {
    assert_eq!(services(&read(named("Opera", "Bourse", 0.1)))[0], "Blue: N, Opera / Bourse, S");
    assert_eq!(read(named("Opera", "Bourse", 0.18)).network.station_count(), 6);
    assert_eq!(
        read(crossing(station("Opera", "Red", [0.0, 0.0]), station("Bourse", "Red", [0.1, 0.0])))
            .network
            .station_count(),
        6
    );
}

#[test]
fn parents_and_transfers_join_at_a_longer_distance() {
    for (property, values) in [("parent", ["hub", "hub"]), ("transfer_to", ["Bourse", "Opera"])] {
        let red = point([0.0, 0.0], json!({ "name": "Opera", "line": "Red", property: values[0] }));
        let blue = point([0.0, 0.3], json!({ "name": "Bourse", "line": "Blue", property: values[1] }));
        let network = read(crossing(red, blue)).network;
        assert_eq!((network.station_count(), network.components().len()), (5, 1), "{property}");
    }
}

#[test]
fn platforms_and_entrances_are_one_station() {
    let parts = [("Ash - Platform 1", 0.0), ("Ash - Platform 2", 0.02), ("Ash (Exit B)", 0.2), ("Birch", 1.0)];
    let city = read([layer("s.json", parts.map(|(name, km)| station(name, "1", [km, 0.0])))]);
    assert_eq!((services(&city), city.network.station_count()), (vec!["1: Ash, Birch".to_owned()], 2));
}

#[test]
fn the_user_can_undo_a_join_or_add_one() {
    let (_, review) = reviewed(named("Opera", "Opera", 0.1), &Choices::default());
    let split = Choices { splits: vec![review.joins[0].parts[1].id.clone()], ..Choices::default() };
    assert_eq!(reviewed(named("Opera", "Opera", 0.1), &split).0.network.components().len(), 2);
    let join = |other: &str| Choices { joins: vec![["opera".into(), other.into()]], ..Choices::default() };
    assert_eq!(reviewed(named("Opera", "Bourse", 0.6), &join("BOURSE")).0.network.components().len(), 1);
    assert_refused(named("Opera", "Bourse", 0.6), &join("Louvre"), &["--join", "“Louvre”", "“Bourse”"]);
}

#[test]
fn halves_that_each_list_both_lines_keep_the_line_that_runs_through_them() {
    let files = crossing(station("Opera", "Red, Blue", [0.25, 0.0]), station("Bourse", "Red, Blue", [0.0, 0.25]));
    assert_eq!(services(&read(files)), ["Blue: N, Opera / Bourse, S", "Red: E, Opera / Bourse, W"]);
}

#[test]
fn the_codes_of_an_interchange_put_it_on_a_line_whose_track_passes_further_off() {
    let coded = |name: String, code: String, km: [f64; 2]| point(km, json!({ "name": name, "code": code }));
    let mut features = vec![coded("Hub".to_owned(), "RD3-BL3".to_owned(), [0.25, 0.0])];
    for (km, number) in [(-2.0, 1), (-1.0, 2), (1.0, 4), (2.0, 5)] {
        features.push(coded(format!("Road {number}"), format!("RD{number}"), [km, 0.0]));
        features.push(coded(format!("Bay {number}"), format!("BL{number}"), [0.0, km]));
    }
    features.extend([track("Red", &[[-2.0, 0.0], [2.0, 0.0]]), track("Blue", &[[0.0, -2.0], [0.0, 2.0]])]);
    assert_eq!(services(&read([layer("coded.json", features)]))[0], "Blue: Bay 1, Bay 2, Hub, Bay 4, Bay 5");
}
