//! The realistic model, worked out on paper.
//!
//! Under `CLOCK` a link takes 1 minute and 1 more for each km. A ride every 5 minutes costs 5 + 2 × 2.5 = 10 to board.
//! A km on foot costs 2 × 60 × 1.3 / 4.8 = 32.5, and by feeder 60 × 1.3 / 18 = 4.333 on top of 25.

use nextline::internal::city::{Change, City, RunningTime};
use nextline::internal::report::sentences;
use nextline::internal::score::{Trip, trip};

use crate::towns::{assert_near, evaluator, new_line, stops, town, with_services};

pub const CLOCK: &str = "model=realistic&speed=60&stop-minutes=1";

pub fn journey(city: &City, settings: &str, ends: &str, change: Option<&Change>) -> Trip {
    let ends = stops(city, ends);
    trip(&evaluator(city, &format!("{CLOCK}&{settings}")), ends[0].place(), ends[1].place(), change)
}

#[track_caller]
fn assert_today(city: &City, settings: &str, ends: &str, minutes: f64) {
    assert_near(journey(city, settings, ends, None).felt_minutes, minutes, 1e-5);
}

#[track_caller]
fn assert_after(city: &City, settings: &str, ends: &str, line: &str, minutes: f64) {
    assert_near(journey(city, settings, ends, Some(&new_line(city, line))).felt_minutes, minutes, 1e-5);
}

/// Each service gets its headway and the minutes of its links. A 0 or an empty list leaves that out.
pub fn timed(city: City, times: &[(f64, &[f64])]) -> City {
    with_services(city, |number, service| {
        let (headway, minutes) = times[number];
        service.headway_minutes = (headway > 0.).then_some(headway);
        service.running_times = minutes.iter().copied().map(RunningTime::Minutes).collect();
    })
}

/// Stations a to d along a street, 3 km apart.
fn street(lines: &[&str], trips: &[(&str, f64)]) -> City {
    town(&[('a', 0., 0.), ('b', 3., 0.), ('c', 6., 0.), ('d', 9., 0.)], lines, trips)
}

#[test]
fn every_ride_pays_for_the_platform_and_half_a_headway() {
    let city = street(&["abc", "cd"], &[]);
    assert_today(&city, "", "ac", 10. + 8.);
    assert_today(&city, "", "ad", 10. + 8. + 10. + 4.);
    assert_today(&city, "headway=12&wait-weight=1.5&transfer-minutes=2", "ac", 2. + 9. + 8.);
    assert_today(&city, "headway=90", "ac", 5. + 2. * 15. + 8.);
}

#[test]
fn given_minutes_count_unless_the_formula_is_asked_for() {
    let city = timed(street(&["abc", "cd"], &[]), &[(4., &[2., 3.5]), (0., &[])]);
    assert_today(&city, "", "ca", 9. + 5.5);
    assert_today(&city, "", "cd", 10. + 4.);
    assert_today(&city, "running-times=formula", "ca", 9. + 8.);
}

#[test]
fn riders_take_the_first_train_among_the_offers_worth_taking() {
    let with_second = |minutes: f64| timed(street(&["ab", "ab"], &[]), &[(10., &[6.]), (15., &[minutes])]);
    // A train every 6 minutes, of which 3 in 5 take 6 minutes, and 2 in 5 take 11.
    assert_today(&with_second(11.), "", "ab", 5. + 6. + 8.);
    // Waiting for the quicker train is worth 10 minutes, so one that is 11 slower is let go.
    assert_today(&with_second(17.), "", "ab", 5. + 10. + 6.);
}

#[test]
fn a_lines_services_without_a_headway_make_one_offer() {
    assert_today(&street(&["abc abd"], &[]), "", "ab", 10. + 4.);
    assert_today(&street(&["abc", "abd"], &[]), "", "ab", 7.5 + 4.);
    assert_today(&street(&["abc ac"], &[]), "", "ac", 10. + 7.);
}

#[test]
fn a_ring_is_one_offer_by_its_quicker_way() {
    let square = town(&[('a', 0., 0.), ('b', 2., 0.), ('c', 2., 2.), ('d', 0., 2.)], &["abcda"], &[]);
    let city = timed(square, &[(6., &[1., 4., 5., 2.])]);
    assert_today(&city, "", "db", 11. + 3.);
    assert_today(&city, "", "ac", 11. + 5.);
}

#[test]
fn a_lines_headway_can_be_set_where_it_is_most_frequent() {
    let city = timed(street(&["abc abd"], &[]), &[(10., &[]), (10., &[])]);
    assert_today(&city, "line-headways=Line 1:2", "ab", 5. + 2. + 4.);
    assert_today(&city, "line-headways=Line 1:2", "bc", 5. + 4. + 4.);
    assert_today(&street(&["abc abd"], &[]), "line-headways=Line 1:2", "bc", 5. + 2. + 4.);
}

#[test]
fn new_track_runs_as_the_citys_ten_or_more_timed_links_do() {
    // Links of 3 and 6 km, on each of `count` services.
    let city =
        |count: usize, minutes: [f64; 2]| timed(street(&vec!["abd"; count], &[]), &vec![(1000., &minutes[..]); count]);
    // 2 minutes a link and 0.5 a km.
    assert_after(&city(5, [3.5, 5.]), "", "ad", "ad", 10. + 2. + 4.5);
    assert_after(&city(5, [3.5, 5.]), "new-speed=90&new-headway=3", "ad", "ad", 8. + 2. + 6.);
    assert_after(&city(4, [3.5, 5.]), "", "ad", "ad", 10. + 10.);
    // A fit of −3 minutes a link is not used.
    assert_after(&city(5, [3., 9.]), "", "ad", "ad", 10. + 10.);
}

#[test]
fn what_is_built_never_joins_todays_offers() {
    assert_after(&street(&["abc"], &[]), "", "ab", "ab", 10. + 4.);
}

#[test]
fn stations_within_a_walk_are_joined_and_others_are_reached_on_the_street() {
    let stations = [('a', 0., 0.), ('b', 3., 0.), ('c', 3.4, 0.), ('d', 9., 0.)];
    let city = town(&stations, &["ab", "cd"], &[]);
    assert_today(&city, "", "ad", 14. + 13. + 16.6);
    assert_today(&city, "walk-weight=1", "bc", 6.5);
    assert_today(&city, "max-walk=0.3", "ad", 25. + 39.);
    assert_today(&city, "max-walk=0.3", "bc", 13.);
    let legs: Vec<String> =
        journey(&city, "", "ad", None).legs.iter().map(|leg| sentences::leg(&city.network, leg)).collect();
    assert_eq!(
        legs,
        [
            "Reach the platform at A: 5 min",
            "Wait: 2.5 min, felt as 5",
            "Ride Line 1 from A to B: 4 min",
            "Walk from B to C: 6.5 min, felt as 13",
            "Change at C: 5 min",
            "Wait: 2.5 min, felt as 5",
            "Ride Line 2 from C to D: 6.6 min"
        ]
    );
}

/// A line from a to b. The sites p, q and r lie 3, 3.6 and 1.2 km beyond b.
fn suburb(trips: &[(&str, f64)]) -> City {
    town(&[('a', 0., 0.), ('b', 9., 0.), ('p', 12., 0.), ('q', 12.6, 0.), ('r', 10.2, 0.)], &["ab"], trips)
}

#[test]
fn a_site_goes_by_its_home_until_a_nearer_site_is_served() {
    let city = suburb(&[]);
    assert_today(&city, "", "pa", 38. + 20.);
    assert_after(&city, "", "pa", "ap", 10. + 13.);
    assert_after(&city, "", "qa", "ap", 19.5 + 23.);
    // p is farther from r than its home is, though the trip by p would be cheaper on a fast line.
    assert_after(&city, "new-speed=1000", "ra", "ap", 30.2 + 20.);
    // Entering and leaving at p is no route, so q and p still meet by way of their home.
    assert_after(&city, "", "qp", "ap", 40.6 + 38.);
}

#[test]
fn a_saving_attracts_new_trips_and_they_enter_where_they_board() {
    let city = suburb(&[("pa", 100.), ("ra", 40.), ("ap", 10.)]);
    let assessed = |settings: &str| evaluator(&city, &format!("{CLOCK}&{settings}")).assess(&new_line(&city, "ap"));
    // 110 trips save 35 minutes each.
    let (elastic, growth) = (assessed("sensitivity=0.02"), 0.7_f64.exp());
    assert_near(elastic.new_trips, 110. * (growth - 1.), 1e-5);
    assert_near(elastic.hours_gained, elastic.new_trips / 0.02 / 60., 1e-9);
    assert_near(elastic.scores.rider_hours, (110. * 23. + 40. * 50.2) / 60., 1e-5);
    assert_near(elastic.ridership.entries[0], 10. * growth, 1e-5);
    assert_near(elastic.ridership.entries[1], 100. * growth, 1e-5);
    assert_near(elastic.ridership.riders, 110. * growth, 1e-5);
    let fixed = assessed("sensitivity=0");
    assert_near(fixed.hours_gained, 110. * 35. / 60., 1e-5);
    assert_eq!(fixed.new_trips, 0.);
}

#[test]
fn common_lines_share_their_riders_by_frequency() {
    let city = timed(street(&["ad", "abd"], &[("ad", 90.)]), &[(10., &[9.]), (20., &[4., 6.])]);
    let loads = evaluator(&city, CLOCK).assess(&new_line(&city, "bc")).ridership.link_loads;
    assert_eq!(loads.iter().map(|load| load.before.round()).collect::<Vec<_>>(), [30., 60., 30.]);
}

#[test]
fn the_papers_scores_are_those_of_the_simple_model() {
    let city = suburb(&[("pa", 100.), ("ba", 40.)]);
    let efficiency = |model: &str| evaluator(&city, model).assess(&new_line(&city, "ap")).scores.network_efficiency;
    assert_eq!(efficiency("model=realistic"), efficiency("model=simple"));
}
