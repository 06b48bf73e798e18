//! Clean files, feeds and layers make one city, joined where they meet.

use nextline::internal::import::{SourceFile, clean};

use crate::published::*;

fn clean_town() -> SourceFile {
    file("network.geojson", clean::write_network(&read([town()])))
}

fn tram() -> SourceFile {
    layer(
        "tram.geojson",
        [("Ivy", -1.0), ("Birch", 0.05), ("Kale", 1.0)].map(|(name, north)| station(name, "A", [2.0, north])),
    )
}

#[test]
fn a_layer_joins_a_clean_network_and_lines_of_one_name_stay_two() {
    let city = read([clean_town(), tram(), file("trips.csv", "from,to,trips\nAsh,Kale,7\n")]);
    assert_eq!(services(&city), ["A, no. 2: Ivy, Birch, Kale", "A: Ash, Birch, Cedar, Dogwood"]);
    assert_eq!((city.network.components().len(), city.demand.total(), doubt_kinds(&city)), (1, 7.0, vec![]));
}

#[test]
fn the_same_network_twice_is_read_once_and_says_so() {
    let city = read([clean_town(), town()]);
    assert_eq!((city.network.lines().len(), doubt_kinds(&city)), (1, vec!["unused-file"]));
}

#[test]
fn a_split_finds_its_station_in_whichever_network_has_it() {
    let city = reviewed([clean_town(), tram()], &flags(&[("split", "birch")])).0;
    assert_eq!(city.network.components().len(), 2);
}
