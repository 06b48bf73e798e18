//! Population files as they were published, against the right total of each.

use nextline::internal::city::{City, ZoneTotals};
use nextline::internal::import::{Choices, SourceFile, example_files};

use crate::published::*;
use crate::reading::files;

fn with_zones(network: Vec<SourceFile>, zones: &[&str]) -> City {
    read(network.into_iter().chain(files("raw/zones", zones)))
}

fn network_of(city: &str) -> Vec<SourceFile> {
    files(&format!("clean/{city}"), &["network"])
}

fn berlin() -> Vec<SourceFile> {
    example_files("berlin-rail").unwrap().drain(..1).collect()
}

fn people(city: &City) -> f64 {
    ZoneTotals::of(&city.zones).population
}

pub fn a_projected_shapefile_keeps_its_people() {
    let city = with_zones(network_of("london"), &["MSOABoundaries"]);
    assert_near(people(&city), 8_173_941.0, 1.0);
    assert_noted(&city, "“USUALRES”");
}

pub fn wide_wards_are_spread_over_their_areas() {
    let city = with_zones(network_of("bengaluru"), &["BBMP"]);
    assert_near(people(&city), 5_840_155.0, 1.0);
    assert!(city.zones.len() > 10 * 198);
}

pub fn counts_in_a_second_file_are_joined_by_id() {
    let city = with_zones(berlin(), &["berlin-lor", "EWR"]);
    assert_near(people(&city), 3_769_962.0, 1.0);
    assert_noted(&city, "“E_E”");
    assert_eq!(city.zones, read(example_files("berlin-rail").unwrap()).zones);
}

pub fn a_countrys_grid_is_cut_to_the_network() {
    // Berlin has 3.7 million people, and the districts round it about a million.
    assert_near(people(&with_zones(berlin(), &["deu_ppp"])), 4.5e6, 0.3e6);
    // The Bay Area's own zones have 5.6 million within reach.
    assert_near(people(&with_zones(network_of("bart-2017"), &["US-CA"])), 5.5e6, 0.5e6);
}

pub fn zones_that_miss_the_network_or_part_of_it_say_so() {
    let (city, review) =
        reviewed(network_of("washington").into_iter().chain(files("raw/zones", &["deu_ppp"])), &Choices::default());
    assert!(city.zones.is_empty() && review.in_doubt);
    assert_noted(&city, "miss the network");
    assert_noted(&with_zones(network_of("bengaluru"), &["bengaluru_wards"]), "cover only part of the network");
    // Nobody lives within 1.5 km of the station at Dulles airport, but every other is covered.
    assert_noted(
        &with_zones(network_of("washington"), &["washington_block"]),
        "1 of its 98 stations (Washington Dulles",
    );
}
