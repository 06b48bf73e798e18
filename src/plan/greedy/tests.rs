//! Each operation of the paper, on towns small enough to check by eye.

use std::sync::Arc;

use super::candidate::Candidate;
use super::modified_demand::ModifiedDemand;
use super::queue::{Pair, Queue};
use super::{Greedy, join_line, remove_subset_lines};
use crate::city::{City, KM_PER_MILE};
use crate::plan::Limits;
use crate::score::Evaluator;
use crate::towns::{assert_near, evaluator, letters, stops, town};

fn greedy(city: &City, settings: &str) -> Greedy {
    let evaluator = Arc::new(evaluator(city, &format!("min-length=0&{settings}")));
    let limits = Limits::new(&city.network, &evaluator.parameters).unwrap();
    Greedy::new(evaluator, limits)
}

fn with_candidates(city: &City, settings: &str, lines: &[&str]) -> Greedy {
    let mut greedy = greedy(city, settings);
    for line in lines {
        greedy.candidates.push(Candidate::new(&greedy.evaluator, &greedy.limits, &stops(city, line)));
    }
    greedy
}

/// Returns whether some candidate grew to take the two stations.
fn grow(greedy: &mut Greedy, pair: &str) -> bool {
    let ends = stops(&greedy.evaluator.city, pair);
    greedy.grow(Pair { from: ends[0], to: ends[1] }) > 0
}

fn candidates(greedy: &Greedy) -> Vec<String> {
    greedy.candidates.iter().map(|candidate| letters(&greedy.evaluator.city, &candidate.service.stations)).collect()
}

/// Returns a town with stations a to e along a street, 2 km apart, and x 2 km off it at c.
fn street(lines: &[&str], trips: &[(&str, f64)]) -> City {
    town(&[('a', 0., 0.), ('b', 2., 0.), ('c', 4., 0.), ('d', 6., 0.), ('e', 8., 0.), ('x', 4., 2.1)], lines, trips)
}

fn modified_demand(evaluator: &Evaluator) -> ModifiedDemand {
    let mut demand = ModifiedDemand::new(evaluator);
    while demand.add_next_origin(evaluator) {}
    demand
}

#[test]
fn modified_demand_fades_with_the_miles_beyond_a_pair() {
    let mile = KM_PER_MILE;
    let city = town(
        &[('a', 0., 0.), ('b', mile, 0.), ('c', 3. * mile, 0.), ('p', 0., 5.)],
        &["abc"],
        &[("ac", 231.), ("ap", 7.)],
    );
    let demand = modified_demand(&evaluator(&city, ""));
    for (pair, expected) in [("ac", 231.), ("ab", 231. / 21.), ("bc", 231. / 11.), ("ca", 0.), ("ap", 7.)] {
        assert_near(demand.between(stops(&city, pair)[0], stops(&city, pair)[1]), expected, 1e-6);
    }
}

#[test]
fn the_queue_puts_back_a_pair_that_a_candidate_has_eased_and_skips_a_covered_one() {
    let city = street(&[], &[("ae", 100.), ("ac", 50.), ("bx", 20.)]);
    let Greedy { evaluator, limits, .. } = greedy(&city, "");
    let mut queue = Queue::new(&evaluator, &limits, modified_demand(&evaluator));
    let made = ["ac", "ce"].map(|line| Candidate::new(&evaluator, &limits, &stops(&city, line)));
    made.iter().for_each(|line| queue.cover(line.stops()));
    let taken = [(); 3].map(|()| queue.take_worst(&evaluator, &made).map(|pair| letters(&city, &[pair.from, pair.to])));
    assert_eq!(taken, [None, Some("bx".to_owned()), Some("ae".to_owned())]);
    assert!(queue.is_empty());
}

#[test]
fn construct_line_takes_the_busiest_station_strictly_inside_the_rhombus() {
    let city = street(&[], &[("xa", 9.)]);
    let ends = stops(&city, "ae");
    let built =
        |settings: &str| letters(&city, &greedy(&city, settings).constructor.construct_line(ends[0], ends[1], &[]));
    assert_eq!(built(""), "abcde");
    assert_eq!(built("corridor-height=0.6"), "abxde");
    assert_eq!(built("corridor-height=0"), "ae");
    assert_eq!(built("exclude=b"), "acde");
}

#[test]
fn add_to_line_keeps_the_shortest_allowed_position() {
    let city = street(&[], &[]);
    let grown = |settings: &str, line: &str, pair: &str| {
        let mut greedy = with_candidates(&city, settings, &[line]);
        grow(&mut greedy, pair).then(|| candidates(&greedy).concat())
    };
    assert_eq!(grown("", "ab", "ae").unwrap(), "abcde");
    assert_eq!(grown("", "ae", "ax").unwrap(), "axe");
    assert_eq!(grown("max-circuity=1.1", "ae", "ax"), None);
    assert_eq!(grown("max-length=7", "ab", "ae"), None);
    assert_eq!(grown("", "ab", "de"), None);
    assert_eq!(grown("insertion=pair", "ab", "de").unwrap(), "abcde");
}

#[test]
fn the_candidate_that_grows_least_takes_the_pair_and_of_equals_the_shorter() {
    let city = street(&[], &[]);
    let grown = |lines: &[&str]| {
        let mut greedy = with_candidates(&city, "corridor-height=0", lines);
        assert!(grow(&mut greedy, "bd"));
        candidates(&greedy)
    };
    assert_eq!(grown(&["ab", "bc"])[..2], ["ab", "bcd"]);

    let fork = town(&[('a', -3., 1.), ('b', 0., 0.), ('c', -1., -0.3), ('d', 2., 0.)], &[], &[]);
    let mut greedy = with_candidates(&fork, "corridor-height=0", &["ab", "cb"]);
    assert!(grow(&mut greedy, "bd"));
    assert_eq!(candidates(&greedy), ["ab", "cbd"]);
}

#[test]
fn join_line_needs_an_overlap_at_the_ends_and_distinct_stations() {
    let city = street(&[], &[]);
    let unions = |x: &str, y: &str| -> Vec<String> {
        join_line::unions(&stops(&city, x), &stops(&city, y)).map(|union| letters(&city, &union)).collect()
    };
    assert_eq!(unions("abc", "bcd"), ["abcd"]);
    assert_eq!(unions("cba", "dc"), ["abcd"]);
    assert!(unions("abc", "bd").is_empty() && unions("abc", "cda").is_empty());
    let mut greedy = with_candidates(&city, "", &["ab", "de", "xc"]);
    assert!(grow(&mut greedy, "ad"));
    assert!(candidates(&greedy).iter().any(|line| line == "abcde" || line == "edcba"), "{:?}", candidates(&greedy));
}

#[test]
fn remove_subset_lines_drops_what_lies_in_a_candidate_or_in_one_service() {
    let city = street(&["ab", "bcx"], &[]);
    let mut greedy = with_candidates(&city, "", &["de", "ce", "cde", "edc", "xcb", "abc"]);
    remove_subset_lines::remove_subset_lines(&mut greedy.candidates, 2, &city.network);
    assert_eq!(candidates(&greedy), ["ce", "cde", "abc"]);
}

#[test]
fn targets_come_from_todays_lines() {
    let city = street(&["ab", "cde", "xc"], &[("ab", 10.), ("ce", 1000.)]);
    let evaluator = evaluator(&city, "");
    let [quiet, busy] =
        [0, 1].map(|line| evaluator.efficiency.of_line(&city.network.lines().raw[line].services).unwrap());
    let targets =
        ["best", "worst", "average", "7", "none"].map(|target| greedy(&city, &format!("target={target}")).target);
    assert_eq!(targets, [Some(quiet), Some(busy), Some((quiet + busy) / 2.), Some(7.), None]);
}
