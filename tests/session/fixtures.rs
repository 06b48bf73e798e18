//! Marrow Bay's files, some variants of them, and the examples of the test's site.

use nextline::internal::blob::{Blobs, File};
use nextline::internal::city::City;
use nextline::internal::import::clean;
use serde_json::{Value, json};

use crate::storage::MemoryBlobs;
use crate::towns::random_town;

const NETWORK: &str = include_str!("../fixtures/marrow-bay/network.geojson");
const DEMAND: &str = include_str!("../fixtures/marrow-bay/demand.csv");
const ZONES: &str = include_str!("../fixtures/marrow-bay-zones.csv");

/// The two ids that the session falls back on. Here both are small towns, far from Marrow Bay.
pub const EXAMPLES: [&str; 2] = ["berlin", "berlin-rail"];
/// The settings that keep a search short.
pub const QUICK: &str = "model=realistic&effort=quick&sites=6&min-length=2";

pub fn file(name: &str, text: &str) -> File {
    File::new(name, MemoryBlobs.create(text.as_bytes()))
}

/// `berlin` has most of Marrow Bay's ids, so that lines of one name stations of the other. `berlin-rail` has none.
pub fn example(id: &str) -> City {
    if id == "berlin" {
        let moved = NETWORK.replace("[4.", "[13.").replace("Marrow Bay", id);
        return clean::read_city(&moved.replace("quay", "dock").replace("Quay", "Dock"), None).unwrap();
    }
    random_town(8, 1)
}

pub fn network() -> File {
    file("network.geojson", NETWORK)
}

pub fn demand() -> File {
    file("demand.csv", DEMAND)
}

pub fn zones() -> File {
    file("zones.csv", ZONES)
}

pub fn town() -> Vec<File> {
    vec![network(), demand()]
}

pub fn town_with_zones() -> Vec<File> {
    vec![network(), demand(), zones()]
}

/// Returns the network in which the Heath line runs on from College to Kiln Lane.
pub fn longer_network() -> File {
    let longer = NETWORK.replace(r#""cross", "college"]"#, r#""cross", "college", "kiln"]"#);
    file("network.geojson", &longer.replace("[4.344, 52.034]]", "[4.344, 52.034], [4.39, 52.024]]"))
}

/// Returns the network from before Heath was built, when its line began at a station a little to the south.
pub fn network_without_heath() -> File {
    file("network.geojson", &NETWORK.replace("[4.348, 52.09]", "[4.347, 52.075]"))
}

/// Returns the zones with the same totals, and the people of each in another's place.
pub fn moved_zones() -> File {
    let rows: Vec<Vec<&str>> = ZONES.lines().skip(1).map(|row| row.split(',').collect()).collect();
    let moved = rows
        .iter()
        .zip(rows.iter().rev())
        .map(|(here, there)| format!("{},{},{},{}\n", here[0], here[1], there[2], there[3]));
    file("zones.csv", &format!("longitude,latitude,population,jobs\n{}", moved.collect::<String>()))
}

/// Returns the stations and the track as two layers, as cities publish them.
pub fn layers() -> [File; 2] {
    let network: Value = serde_json::from_str(NETWORK).unwrap();
    let layer = |name: &str, kind: &str, properties: fn(&Value) -> Value| {
        let own = network["features"].as_array().unwrap().iter().filter(|feature| feature["geometry"]["type"] == kind);
        let features: Vec<Value> =
            own.map(|it| json!({ "type": "Feature", "geometry": it["geometry"], "properties": properties(&it["properties"]) })).collect();
        file(name, &json!({ "type": "FeatureCollection", "features": features }).to_string())
    };
    [
        layer("stations.geojson", "Point", |it| json!({ "id": it["id"], "name": it["name"] })),
        layer("track.geojson", "LineString", |it| json!({ "line": it["name"] })),
    ]
}

/// Returns demand that needs a review: it has two kinds of day, and a name that matches no station.
pub fn demand_by_day() -> File {
    file(
        "trips.csv",
        "day,from,to,trips\nMonday,Quay,Kiln Lane,900\nSunday,Quay,College,300\nMonday,Old Harbour,Abbey,400\n",
    )
}

/// Returns another city, with a link so long that it raises a doubt.
pub fn doubtful_city() -> File {
    let row = |(at, km): (usize, f64)| {
        format!("Stop {},Red,{},48,{}\n", "ABCDEFG"[at..=at].repeat(3), at + 1, 11.0 + km / 74.0)
    };
    let rows: String = [0., 1., 2., 3., 4., 14., 15.].into_iter().enumerate().map(row).collect();
    file("stops.csv", &format!("name,line,order,lat,lon\n{rows}"))
}
