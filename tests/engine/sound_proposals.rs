//! What a planner may take for granted in a list of proposals.

use std::collections::HashSet;

use nextline::internal::city::{Change, City};
use nextline::internal::import::{BERLIN, clean};
use nextline::internal::plan::{Author, Limits, Plan};
use proptest::prelude::*;
use proptest::sample::select;

use crate::seeded;
use crate::towns::{evaluator, letters, plan, random_town, town};

fn marrow_bay() -> City {
    let demand = include_str!("../fixtures/marrow-bay/demand.csv");
    clean::read_city(include_str!("../fixtures/marrow-bay/network.geojson"), Some(demand)).unwrap()
}

/// The search's lines that gain as much without one of their ends, and still meet the limits.
fn lines_with_a_useless_end(city: &City, settings: &str, plan: &Plan) -> Vec<Change> {
    let evaluator = evaluator(city, settings);
    let limits = Limits::new(&city.network, &evaluator.parameters).unwrap();
    let mut useless = Vec::new();
    for line in plan.proposals.iter().filter(|line| line.author != Author::Greedy && line.change.stops.len() > 2) {
        let (stops, saving) = (&line.change.stops, evaluator.gain(&line.change).saving);
        for cut in [&stops[1..], &stops[..stops.len() - 1]].map(|cut| line.change.with_stops(cut.to_vec())) {
            let is_complete = limits.broken_by(&city.network, &evaluator.distances, &cut).is_empty();
            if is_complete && evaluator.gain(&cut).saving >= saving * (1.0 - 1e-12) {
                useless.push(line.change.clone());
            }
        }
    }
    useless
}

#[test]
fn no_line_for_marrow_bay_has_an_end_that_adds_nothing() {
    let city = marrow_bay();
    assert_eq!(lines_with_a_useless_end(&city, "", &plan(&city, "").unwrap()), []);
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn no_line_has_an_end_that_adds_nothing(seed: u64, settings in select(&["", "max-length=40", "routing=shortest", "require=s03"])) {
        let (city, settings) = (random_town(10, seed), format!("effort=quick&{settings}"));
        prop_assert_eq!(lines_with_a_useless_end(&city, &settings, &plan(&city, &settings).unwrap()), []);
    }
}

#[test]
fn of_equal_gains_the_cheaper_line_is_proposed() {
    // Nobody travels to y or z, so running on to them gains nothing.
    let stations = [('a', 0., 0.), ('b', 0., 9.), ('c', 6., 9.), ('d', 6., 0.), ('y', -3., 0.), ('z', 9., 0.)];
    let city = town(&stations, &["yabcdz"], &[("ad", 60.)]);
    for seed in 1..=5 {
        assert_eq!(letters(&city, &plan(&city, &format!("seed={seed}")).unwrap().proposals[0].change.stops), "ad");
    }
}

#[test]
fn a_line_that_both_methods_find_is_listed_once() {
    let proposals = plan(&marrow_bay(), "max-length=6.5").unwrap().proposals;
    assert_eq!(proposals.iter().map(|line| &line.change).collect::<HashSet<_>>().len(), proposals.len());
    assert_eq!(proposals.iter().filter(|line| line.author == Author::SearchAndGreedy).count(), 1);
}

#[test]
fn there_are_runners_up_when_the_best_line_has_only_required_stops() {
    let stations = [('a', 0., 0.), ('b', 0., 9.), ('c', 6., 9.), ('d', 6., 0.), ('m', 3., 1.)];
    let city = town(&stations, &["abcd"], &[("ad", 60.)]);
    let proposals = plan(&city, "require=a,d").unwrap().proposals;
    let searched = proposals.iter().filter(|line| line.author != Author::Greedy);
    assert_eq!(searched.map(|line| letters(&city, &line.change.stops)).collect::<Vec<_>>(), ["ad", "amd"]);
}

#[test]
fn berlins_second_line_does_not_depend_on_the_seed() {
    let city = clean::read_city(BERLIN, None).unwrap().with_estimated_demand();
    let seconds = [1, 2, 3, 4, 5].map(|seed| plan(&city, &format!("seed={seed}")).unwrap().proposals[1].gain);
    let best = seconds.into_iter().fold(0.0, f64::max);
    assert!(seconds.iter().all(|&gain| gain >= 0.98 * best), "{seconds:?}");
}
