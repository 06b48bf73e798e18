//! What holds for every town.

use std::collections::HashSet;
use std::sync::Arc;

use nextline::internal::city::{Change, Flow, StationId};
use nextline::internal::import::clean;
use nextline::internal::plan::{Author, PlanError};
use nextline::internal::routing::{Router, Weights};
use nextline::internal::score::{FastScorer, trip};
use proptest::prelude::*;
use proptest::sample::select;
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

use crate::seeded;
use crate::towns::{evaluator, parameters, plan, random_line, random_town};

const ROUTINGS: [&str; 3] = ["matched", "shortest", "fewest-transfers"];
const OBJECTIVES: [&str; 3] = ["time-saved", "value", "efficiency"];
const WEIGHTS: [&str; 5] = [
    "",
    "transfer-weight=2&power=2.5",
    "transfer-minutes=0&stop-minutes=0&stop-weight=0",
    "unserved-detour=1&power=1",
    "stop-minutes=9&regression=linear-linear",
];

fn line_of(stations: usize, seed: u64) -> Change {
    Change::new_line(random_line(stations, &mut Pcg64Mcg::seed_from_u64(!seed)))
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn under_matched_routing_no_trip_gets_worse(stations in 3..14_usize, seed: u64, weights in select(&WEIGHTS)) {
        let (evaluator, line) = (evaluator(&random_town(stations, seed), weights), line_of(stations, seed));
        for flow in evaluator.city.demand.flows() {
            let minutes = |change| trip(&evaluator, flow.origin, flow.destination, change).felt_minutes;
            prop_assert!(minutes(Some(&line)) <= minutes(None) + 1e-9);
        }
        prop_assert!(evaluator.assess(&line).scores.total_efficiency <= evaluator.scores_today().total_efficiency * (1.0 + 1e-9));
    }

    #[test]
    fn the_fast_scorer_agrees_with_routing_again(stations in 3..45_usize, seed: u64, objective in select(&OBJECTIVES), weights in select(&WEIGHTS)) {
        let evaluator = Arc::new(evaluator(&random_town(stations, seed), &format!("objective={objective}&{weights}")));
        let (mut scorer, today) = (FastScorer::new(evaluator.clone()), evaluator.scores_today());
        let scale = if objective == "efficiency" { today.network_efficiency } else { today.rider_hours };
        for line in (0..4).map(|turn| line_of(stations, seed ^ turn)) {
            // A logarithm magnifies the rounding where a line takes away nearly all of the total.
            let magnified = if objective == "efficiency" { today.total_efficiency / evaluator.assess(&line).scores.total_efficiency } else { 1.0 };
            let (fast, exact) = (scorer.gain(&line).net, evaluator.gain(&line).net);
            prop_assert!((fast - exact).abs() <= 1e-5 * scale * magnified, "{fast} is not {exact} for {line:?}");
        }
    }

    #[test]
    fn link_loads_add_up_to_trips_times_links_ridden(stations in 3..14_usize, seed: u64, routing in select(&ROUTINGS)) {
        let (evaluator, line) = (evaluator(&random_town(stations, seed), &format!("routing={routing}")), line_of(stations, seed));
        let links = |flow: Flow, change| -> usize {
            trip(&evaluator, flow.origin, flow.destination, change).legs.iter().filter(|leg| leg.is_ride()).map(|leg| leg.stations.len() - 1).sum()
        };
        let ridden = |change| evaluator.city.demand.flows().map(|flow| flow.trips * links(flow, change) as f64).sum::<f64>();
        let loads = evaluator.assess(&line).ridership.loads_with_change(&line);
        prop_assert_eq!(loads.iter().map(|load| load.before).sum::<f64>(), ridden(None));
        prop_assert_eq!(loads.iter().map(|load| load.after).sum::<f64>(), ridden(Some(&line)));
    }

    #[test]
    fn minutes_saved_by_station_add_up_to_the_total(stations in 3..14_usize, seed: u64, routing in select(&ROUTINGS)) {
        let (evaluator, line) = (evaluator(&random_town(stations, seed), &format!("routing={routing}")), line_of(stations, seed));
        let ridership = evaluator.assess(&line).ridership;
        prop_assert!((ridership.savings.minutes_by_place.iter().sum::<f64>() / 60.0 - evaluator.hours_gained(&line)).abs() < 1e-6);
        prop_assert!(ridership.riders_saving_time() <= ridership.riders && ridership.riders <= ridership.boardings.iter().sum());
    }

    #[test]
    fn a_route_costs_what_its_rides_do(stations in 3..14_usize, seed: u64, routing in select(&ROUTINGS)) {
        let (network, parameters) = (random_town(stations, seed).network, parameters(&format!("routing={routing}")));
        let router = Router::new(stations, network.services(), Weights::minutes(&parameters), parameters.routing);
        let connected: Vec<StationId> = network.components().remove(0);
        let routes = router.routes_from(connected[0]);
        prop_assert!(connected.len() > 1);
        for &to in &connected[1..] {
            let link_minutes = |km: &f64| 0.75 + km * 60.0 / 45.0;
            let minutes: f64 = routes.rides_back(to).map(|ride| 5.0 + ride.lengths_km.iter().map(link_minutes).sum::<f64>()).sum();
            prop_assert!((minutes - 5.75 - routes.cost(to)).abs() < 1e-6);
            prop_assert_eq!(routes.rides_back(to).last().unwrap().boards_at(), connected[0]);
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn proposals_meet_every_limit_and_the_search_is_no_worse_than_the_greedy(
        seed: u64,
        routing in select(&ROUTINGS),
        objective in select(&OBJECTIVES),
        limits in select(&["", "min-length=9&max-length=12", "require=s02,s09&exclude=s04", "circuity=terminals&max-circuity=1.2&insertion=pair&target=none"]),
    ) {
        let (city, settings) = (random_town(14, seed), format!("effort=quick&routing={routing}&objective={objective}&{limits}"));
        let (searched, greedy, limits) = (plan(&city, &settings).unwrap(), plan(&city, &format!("{settings}&method=greedy")), parameters(&settings));
        for line in &searched.proposals {
            let ids = city.network.text_ids(&line.change.stops);
            prop_assert!((limits.min_length.km()..=limits.max_length.km()).contains(&line.length_km) && line.circuity < limits.max_circuity);
            prop_assert!(limits.require.0.iter().all(|id| ids.contains(id)) && !limits.exclude.0.iter().any(|id| ids.contains(id)));
            prop_assert_eq!(&line.broken_limits, &[]);
        }
        prop_assert!(searched.proposals[0].author != Author::Greedy);
        prop_assert!(searched.proposals.is_sorted_by(|a, b| a.gain >= b.gain - 1e-9 * b.gain.abs()));
        let distinct: HashSet<&Change> = searched.proposals.iter().map(|line| &line.change).collect();
        prop_assert_eq!(distinct.len(), searched.proposals.len());
        match greedy {
            Ok(greedy) => {
                let listed = searched.proposals.iter().filter(|line| line.author.includes_greedy());
                prop_assert_eq!(listed.map(|line| &line.change).collect::<Vec<_>>(), [&greedy.proposals[0].change]);
            }
            Err(failure) => prop_assert!(matches!(failure, PlanError::NoLine(_)) && searched.greedy_failure.is_some()),
        }
    }

    #[test]
    fn the_order_of_features_and_rows_changes_nothing(seed: u64, method in select(&["greedy", "search"]), turn in 1..40_usize) {
        let city = random_town(12, seed);
        let shuffled = |mut items: Vec<serde_json::Value>| {
            let by = turn % items.len();
            items.rotate_left(by);
            items.reverse();
            items
        };
        let mut network: serde_json::Value = serde_json::from_str(&clean::write_network(&city)).unwrap();
        network["features"] = shuffled(network["features"].as_array().unwrap().clone()).into();
        let demand = clean::write_demand(&city);
        let rows: Vec<&str> = demand.lines().take(1).chain(demand.lines().skip(1).collect::<Vec<_>>().into_iter().rev()).collect();
        let other = clean::read_city(&network.to_string(), Some(&rows.join("\n"))).unwrap();
        let lines = |city| plan(city, &format!("method={method}&effort=quick")).map(|plan| plan.proposals.into_iter().map(|line| (line.change.stops, line.gain)).collect::<Vec<_>>());
        prop_assert_eq!(lines(&city), lines(&other));
    }
}
