//! What holds for every town.

use std::sync::Arc;

use nextline::internal::import::clean;
use nextline::internal::plan::{Author, Failure};
use nextline::internal::score::{FastScorer, Measure};
use proptest::prelude::*;
use proptest::sample::select;
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

use crate::seeded;
use crate::towns::{parameters, plan, random_line, study, tangle};

const ROUTINGS: [&str; 3] = ["matched", "shortest", "fewest-transfers"];
const OBJECTIVES: [&str; 3] = ["time-saved", "value", "efficiency"];
const WEIGHTS: [&str; 5] = [
    "",
    "transfer-weight=2&power=2.5",
    "transfer-minutes=0&stop-minutes=0&stop-weight=0",
    "unserved-detour=1&power=1",
    "stop-minutes=9&regression=linear-linear",
];

fn line_of(stations: usize, seed: u64) -> Vec<usize> {
    random_line(stations, &mut Pcg64Mcg::seed_from_u64(!seed))
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn under_matched_routing_no_trip_gets_worse(stations in 3..14_usize, seed: u64, weights in select(&WEIGHTS)) {
        let (study, line) = (study(&tangle(stations, seed), weights), line_of(stations, seed));
        for (from, to, _) in study.city.demand.pairs() {
            prop_assert!(study.trip(from, to, &line).minutes <= study.trip(from, to, &[]).minutes + 1e-9);
        }
        prop_assert!(study.assess(&line).0.total_efficiency <= study.scores_today().total_efficiency * (1.0 + 1e-9));
    }

    #[test]
    fn the_fast_scorer_agrees_with_routing_again(stations in 3..45_usize, seed: u64, objective in select(&OBJECTIVES), weights in select(&WEIGHTS)) {
        let study = Arc::new(study(&tangle(stations, seed), &format!("objective={objective}&{weights}")));
        let (mut scorer, today) = (FastScorer::new(study.clone()), study.scores_today());
        let scale = if objective == "efficiency" { today.network_efficiency } else { today.rider_hours };
        for line in (0..4).map(|turn| line_of(stations, seed ^ turn)) {
            // A logarithm magnifies the rounding where a line takes away nearly all of the total.
            let magnified = if objective == "efficiency" { today.total_efficiency / study.assess(&line).0.total_efficiency } else { 1.0 };
            let (fast, exact) = (scorer.estimate(&line).gain, study.gain(&line));
            prop_assert!((fast - exact).abs() <= 1e-5 * scale * magnified, "{fast} is not {exact} for {line:?}");
        }
    }

    #[test]
    fn link_loads_add_up_to_trips_times_links_ridden(stations in 3..14_usize, seed: u64, routing in select(&ROUTINGS)) {
        let (study, line) = (study(&tangle(stations, seed), &format!("routing={routing}")), line_of(stations, seed));
        let links = |line: &[usize], (from, to, trips): (usize, usize, f64)| trips * study.trip(from, to, line).legs.iter().map(|leg| leg.1.len() - 1).sum::<usize>() as f64;
        let ridden = |line: &[usize]| study.city.demand.pairs().map(|pair| links(line, pair)).sum::<f64>();
        let loads = study.assess(&line).1.loads_with_line(&line);
        prop_assert_eq!(loads.iter().map(|load| load.before).sum::<f64>(), ridden(&[]));
        prop_assert_eq!(loads.iter().map(|load| load.after).sum::<f64>(), ridden(&line));
    }

    #[test]
    fn minutes_saved_by_station_add_up_to_the_total(stations in 3..14_usize, seed: u64, routing in select(&ROUTINGS)) {
        let (study, line) = (study(&tangle(stations, seed), &format!("routing={routing}")), line_of(stations, seed));
        let insight = study.assess(&line).1;
        prop_assert!((insight.minutes_saved.iter().sum::<f64>() / 60.0 - study.hours_saved(&line)).abs() < 1e-6);
        prop_assert!(insight.riders_saving_time() <= insight.riders && insight.riders <= insight.boardings.iter().sum());
    }

    #[test]
    fn a_route_costs_what_its_legs_do(stations in 3..14_usize, seed: u64, routing in select(&ROUTINGS)) {
        let study = study(&tangle(stations, seed), &format!("routing={routing}"));
        let router = study.router(Measure::Minutes, &[]);
        let routes = router.routes_from(0);
        for to in (1..stations).filter(|&to| !study.is_unserved(0, to)) {
            let legs = routes.legs(to);
            let minutes: f64 = legs.iter().map(|leg| 5.0 + leg.lengths_km.iter().map(|km| 0.75 + km * 60.0 / 45.0).sum::<f64>()).sum();
            prop_assert!((minutes - 5.75 - routes.cost(to)).abs() < 1e-6 && legs[0].stations[0] == 0);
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
        let (city, settings) = (tangle(14, seed), format!("effort=quick&routing={routing}&objective={objective}&{limits}"));
        let (searched, greedy, limits) = (plan(&city, &settings).unwrap(), plan(&city, &format!("{settings}&method=greedy")), parameters(&settings));
        for line in &searched.proposals {
            let ids = city.network.ids(&line.stations);
            prop_assert!((limits.min_length.km()..=limits.max_length.km()).contains(&line.length_km) && line.circuity < limits.max_circuity);
            prop_assert!(limits.require.0.iter().all(|id| ids.contains(id)) && !limits.exclude.0.iter().any(|id| ids.contains(id)));
            prop_assert_eq!(&line.broken_limits, &[]);
        }
        prop_assert!(searched.proposals[0].author == Author::Search && searched.proposals.is_sorted_by(|a, b| a.gain >= b.gain));
        match greedy {
            Ok(greedy) => prop_assert!(searched.proposals.contains(&greedy.proposals[0])),
            Err(failure) => prop_assert!(matches!(failure, Failure::NoLine(_)) && searched.greedy_failure.is_some()),
        }
    }

    #[test]
    fn the_order_of_features_and_rows_changes_nothing(seed: u64, method in select(&["greedy", "search"]), turn in 1..40_usize) {
        let city = tangle(12, seed);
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
        let lines = |city| plan(city, &format!("method={method}&effort=quick")).map(|plan| plan.proposals.into_iter().map(|line| (line.stations, line.gain)).collect::<Vec<_>>());
        prop_assert_eq!(lines(&city), lines(&other));
    }
}
