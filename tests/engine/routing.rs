//! Routes and scores, worked out on paper. At 60 km/h a kilometre takes a minute.

use nextline::internal::city::{City, KM_PER_MILE};
use nextline::internal::score;

use crate::towns::{assert_near, evaluator, letters, new_line, parameters, stops, town};

const CLOCK: &str = "speed=60&stop-minutes=1&transfer-minutes=5";

/// The minutes and the legs between two stations, with `line` built unless it is empty.
fn trip(city: &City, settings: &str, ends: &str, line: &str) -> (f64, Vec<String>) {
    let (ends, change) = (stops(city, ends), (!line.is_empty()).then(|| new_line(city, line)));
    let evaluator = evaluator(city, &format!("{CLOCK}&{settings}"));
    let trip = score::trip(&evaluator, ends[0].place(), ends[1].place(), change.as_ref());
    (
        (trip.felt_minutes * 1e3).round() / 1e3,
        trip.legs.iter().filter(|leg| leg.is_ride()).map(|leg| letters(city, &leg.stations)).collect(),
    )
}

fn legs(minutes: f64, legs: &[&str]) -> (f64, Vec<String>) {
    (minutes, legs.iter().map(|&leg| leg.to_owned()).collect())
}

#[test]
fn each_routing_takes_its_own_route() {
    // From a to b: 8 km with two changes, 10 km with one, or 20 km with none.
    let stations =
        [('a', 0., 0.), ('b', 8., 0.), ('p', 2., 0.), ('q', 6., 0.), ('m', 4., 3.), ('f', 0., -6.), ('g', 8., -6.)];
    let city = town(&stations, &["ap", "pq", "qb", "am", "mb", "afgb"], &[]);
    assert_eq!(trip(&city, "routing=shortest", "ab", ""), legs(8. + 2. + 10., &["ap", "pq", "qb"]));
    assert_eq!(trip(&city, "routing=matched", "ab", ""), legs(10. + 1. + 5., &["am", "mb"]));
    assert_eq!(trip(&city, "routing=fewest-transfers", "ab", ""), legs(20. + 2., &["afgb"]));
}

#[test]
fn a_tie_goes_to_fewer_transfers() {
    let city = town(&[('a', 0., 0.), ('b', 1., 0.), ('c', 2., 0.)], &["ab", "bc", "abc"], &[]);
    for routing in ["matched", "shortest"] {
        assert_eq!(trip(&city, &format!("transfer-minutes=0&routing={routing}"), "ac", ""), legs(3., &["abc"]));
    }
}

#[test]
fn a_ring_is_ridden_through_its_first_station() {
    let city = town(&[('a', 0., 0.), ('b', 1., 0.), ('c', 9., 9.), ('d', 0., 1.)], &["abcda"], &[]);
    assert_eq!(trip(&city, "", "db", ""), legs(3., &["dab"]));
}

#[test]
fn branches_need_a_change_and_count_their_shared_track_once() {
    let city = town(&[('a', 0., 0.), ('b', 3., 0.), ('c', 3., 4.), ('d', 3., -4.)], &["abc abd", "ab"], &[]);
    assert_eq!(trip(&city, "", "cd", ""), legs(8. + 1. + 5., &["cb", "bd"]));
    assert_near(city.network.route_km(), 11. + 3., 1e-6);
}

#[test]
fn an_unserved_pair_pays_the_fallback_unless_the_new_line_is_cheaper() {
    let city = town(&[('a', 0., 0.), ('b', 20., 0.), ('c', 20., 1.), ('p', 0., 1.)], &["abc"], &[]);
    assert_eq!(trip(&city, "", "ap", ""), legs(4., &[]));
    assert_eq!(trip(&city, "", "ap", "pa"), legs(1., &["ap"]));
    assert_eq!(trip(&city, "", "ap", "pc"), legs(4., &[]));
    // The fallback from p to a is no leg of the way to b, which would then take 30 minutes.
    assert_eq!(trip(&city, "", "pb", "").0.round(), 80.);
}

#[test]
fn scores_follow_their_formulas() {
    let mile = KM_PER_MILE;
    let city = town(&[('a', 0., 0.), ('b', 3. * mile, 0.), ('c', 3. * mile, 4. * mile)], &["ab", "bc"], &[("ac", 10.)]);
    // Complexity is 1 transfer + 0.25 for b + 2 × 7 miles, over 5 miles in a straight line.
    let total = 10. * (15.25_f64 / 5.).powi(4);
    let cost: f64 = 2. * 310.8 * 7.;
    let regressions = [
        ("log-log", cost.ln() * total.ln()),
        ("log-linear", cost.ln() * total),
        ("linear-log", cost * total.ln()),
        ("linear-linear", cost * total),
    ];
    for (regression, expected) in regressions {
        let scores = evaluator(&city, &format!("{CLOCK}&transfer-weight=1&regression={regression}")).scores_today();
        assert_near(scores.network_efficiency, expected, 1e-5);
        assert_near(scores.rider_hours, 10. * (7. * mile + 6.) / 60., 1e-5);
        assert_eq!(scores.transfers_per_trip, 1.);
    }
    assert_near(
        evaluator(&city, "power=1.5&adjustment-weight=2").scores_today().total_efficiency,
        10. * 1.425_f64.powf(1.5),
        1e-5,
    );
    for (cost, millions) in [("dc", 310.8), ("us", 288.9), ("world", 250.), ("100", 100. * mile)] {
        assert_near(parameters(&format!("cost={cost}")).cost.of_km(mile), millions, 1e-9);
    }
}

#[test]
fn a_line_without_demand_has_no_efficiency_and_a_small_logarithm_is_warned_of() {
    let city = town(&[('a', 0., 0.), ('b', 3., 0.), ('c', 3., 4.)], &["abc"], &[("ac", 10.)]);
    let (plain, cheap) = (evaluator(&city, ""), evaluator(&city, "cost=0.01"));
    let service = |line| plain.distances.service(&stops(&city, line));
    assert_eq!(plain.efficiency.of_line(&[service("ab")]), None);
    assert_eq!(plain.efficiency.logarithm_warnings(160., &service("ac")), []);
    let warnings = cheap.efficiency.logarithm_warnings(160., &service("ac"));
    assert!(warnings.len() == 2 && warnings.iter().all(|it| it.to_string().contains("Raise cost")), "{warnings:?}");
}
