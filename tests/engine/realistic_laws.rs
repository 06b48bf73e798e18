//! What holds for every town under the realistic model, and for every extension.

use std::sync::Arc;

use nextline::internal::city::{Change, ChangeKind, City};
use nextline::internal::import::clean;
use nextline::internal::plan::Limits;
use nextline::internal::score::{FastScorer, trip};
use proptest::prelude::*;
use proptest::sample::select;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::seeded;
use crate::towns::{evaluator, parameters, plan, random_line, timed_town, with_services};

const SETTINGS: [&str; 6] = [
    "",
    "sensitivity=0&max-walk=0",
    "max-walk=3&walk-weight=0.4&sensitivity=0.04",
    "transfer-minutes=0&wait-weight=0.2&new-speed=15&max-walk=0",
    "new-headway=20&new-speed=90&feeder-minutes=3&running-times=formula",
    "max-walk=1.5&new-speed=12&walk-weight=1&sensitivity=0.000001",
];
const BUILDS: [&str; 2] = ["line", "extension"];

/// None if the town has no terminus for an extension.
fn random_change(city: &City, build: &str, seed: u64) -> Option<Change> {
    let mut random = Pcg64Mcg::seed_from_u64(!seed);
    let mut stops = random_line(city.network.station_count(), &mut random);
    if build == "line" {
        return Some(Change::new_line(stops));
    }
    let termini = city.network.termini();
    let terminus = *termini.get(random.random_range(0..termini.len().max(1)))?;
    let ending = || city.network.services().filter(|service| service.ends_at(terminus));
    stops.retain(|stop| !ending().any(|service| service.stations.contains(stop)));
    stops.insert(0, terminus);
    (stops.len() > 1).then_some(Change { kind: ChangeKind::Extension, stops })
}

fn minutes(city: &City, settings: &str, change: Option<&Change>) -> Vec<f64> {
    let evaluator = evaluator(city, &format!("model=realistic&{settings}"));
    city.demand.flows().map(|flow| trip(&evaluator, flow.origin, flow.destination, change).felt_minutes).collect()
}

fn none_is_worse(after: &[f64], before: &[f64]) -> bool {
    after.iter().zip(before).all(|(after, before)| *after <= before + 1e-9)
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn nothing_built_makes_a_trip_worse(stations in 4..12_usize, seed: u64, settings in select(&SETTINGS), build in select(&BUILDS)) {
        let city = timed_town(stations, seed);
        let change = random_change(&city, build, seed);
        prop_assume!(change.is_some());
        prop_assert!(none_is_worse(&minutes(&city, settings, change.as_ref()), &minutes(&city, settings, None)));
    }

    #[test]
    fn a_shorter_headway_makes_no_trip_worse(stations in 4..12_usize, seed: u64, settings in select(&SETTINGS), share in 0.1..1.0_f64) {
        let city = timed_town(stations, seed);
        let picked = seed as usize % city.network.services().count();
        let better = with_services(city.clone(), |number, service| {
            service.headway_minutes = service.headway_minutes.map(|minutes| if number == picked { share * minutes } else { minutes });
        });
        let line = random_change(&city, "line", seed);
        let more_trains = format!("{settings}&headway={0}&new-headway={0}", 5.0 * share);
        prop_assert!(none_is_worse(&minutes(&better, &more_trains, line.as_ref()), &minutes(&city, settings, line.as_ref())));
    }

    #[test]
    fn legs_add_up_to_their_journey_and_entries_to_all_trips(
        stations in 4..12_usize, seed: u64, settings in select(&SETTINGS), build in select(&BUILDS), model in select(&["simple", "realistic"]),
    ) {
        let city = timed_town(stations, seed);
        let (evaluator, change) = (evaluator(&city, &format!("model={model}&{settings}")), random_change(&city, build, seed));
        for flow in city.demand.flows() {
            let trip = trip(&evaluator, flow.origin, flow.destination, change.as_ref());
            prop_assert!((trip.legs.iter().map(|leg| leg.cost).sum::<f64>() - trip.felt_minutes).abs() < 1e-9);
            prop_assert_eq!(trip.legs.iter().filter(|leg| leg.is_ride()).count().saturating_sub(1), trip.transfers as usize);
        }
        let through_all = evaluator.assess(&Change::new_line(city.network.station_ids().collect()));
        let entries: f64 = through_all.ridership.entries.iter().sum();
        prop_assert!((entries / (city.demand.total() + through_all.new_trips) - 1.0).abs() < 1e-9);
    }
}

proptest! {
    #![proptest_config(seeded(1200))]

    #[test]
    fn the_fast_scorer_agrees_with_the_exact_one(
        stations in 4..40_usize,
        seed: u64,
        settings in select(&SETTINGS),
        build in select(&BUILDS),
        model in select(&["model=realistic", "model=realistic&routing=shortest", "model=simple", "objective=efficiency&regression=linear-linear"]),
    ) {
        let city = timed_town(stations, seed);
        let evaluator = Arc::new(evaluator(&city, &format!("{model}&build={build}&{settings}")));
        let (mut scorer, today) = (FastScorer::new(evaluator.clone()), evaluator.scores_today());
        let total = if model.contains("efficiency") { today.total_efficiency } else { today.rider_hours };
        for change in (0..4).filter_map(|turn| random_change(&city, build, seed ^ turn)) {
            let (fast, exact) = (scorer.gain(&change).saving, evaluator.gain(&change).saving);
            prop_assert!((fast - exact).abs() <= 1e-5 * total + 2e-4 * exact, "{fast} is not {exact} for {change:?}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn proposals_meet_every_limit_and_the_order_of_rows_changes_none(seed: u64, build in select(&BUILDS), limits in select(&["", "require=s03", "objective=value&exclude=s01"])) {
        let (city, settings) = (timed_town(14, seed), format!("model=realistic&effort=quick&build={build}&{limits}"));
        prop_assume!(Limits::new(&city.network, &parameters(&settings)).unwrap().check_consistent(&city.network).is_ok());
        let mut network: serde_json::Value = serde_json::from_str(&clean::write_network(&city)).unwrap();
        network["features"].as_array_mut().unwrap().reverse();
        let reversed = clean::read_city(&network.to_string(), Some(&clean::write_demand(&city))).unwrap();
        let [proposals, others] = [&city, &reversed].map(|city| plan(city, &settings).unwrap().proposals);
        prop_assert_eq!(proposals.len(), others.len());
        for (line, other) in proposals.iter().zip(&others) {
            prop_assert_eq!((line.change.kind, &line.broken_limits), (parameters(&settings).build, &Vec::new()));
            prop_assert_eq!((&line.change, line.gain), (&other.change, other.gain));
        }
    }
}
