//! The search, against trying every line, and whoever runs it.

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use futures::executor::block_on;
use nextline::internal::city::{Change, StationId};
use nextline::internal::plan::{Author, Limits, Planner, Progress, ThreadPool};
use nextline::internal::score::Evaluator;

use crate::towns::{evaluator, parameters, plan, plan_on, random_town};

/// The greatest exact gain of the complete lines that begin with `line`. Each part of an allowed line is allowed.
fn optimum(evaluator: &Evaluator, limits: &Limits, line: &mut Vec<StationId>) -> f64 {
    let km = if line.len() < 2 { Some(0.0) } else { limits.allowed_km(&evaluator.distances, line) };
    let Some(km) = km else { return f64::MIN };
    let mut best = if line.first() < line.last() && limits.completes(line, km) {
        evaluator.gain(&Change::new_line(line.clone())).net
    } else {
        f64::MIN
    };
    for &station in &limits.eligible {
        if !line.contains(&station) {
            line.push(station);
            best = best.max(optimum(evaluator, limits, line));
            line.pop();
        }
    }
    best
}

#[test]
fn on_twelve_stations_it_finds_the_optimum() {
    let limits = ["", "max-length=10", "require=s03&exclude=s05", "min-length=12&max-circuity=1.9"];
    for seed in 0..24 {
        let objective = ["time-saved", "value", "efficiency"][seed % 3];
        let (city, settings) = (random_town(12, seed as u64), format!("objective={objective}&{}", limits[seed % 4]));
        let evaluator = evaluator(&city, &settings);
        let best = optimum(&evaluator, &Limits::new(&city.network, &evaluator.parameters).unwrap(), &mut Vec::new());
        let found = plan(&city, &settings).unwrap().proposals[0].gain;
        assert!((found - best).abs() <= 1e-6 * best.abs(), "town {seed} under {settings}: {found}, not {best}");
    }
}

#[test]
fn one_seed_gives_one_plan_on_any_number_of_threads() {
    let (city, settings) = (random_town(40, 5), parameters("effort=quick&seed=9"));
    assert_eq!(plan_on(1, &city, &settings).unwrap(), plan_on(3, &city, &settings).unwrap());
}

#[test]
fn the_frontier_rises_to_the_best_line_with_exact_gains() {
    let city = random_town(30, 2);
    let (plan, evaluator) = (plan(&city, "effort=quick").unwrap(), evaluator(&city, ""));
    assert!(plan.frontier.len() >= 8, "{}", plan.frontier.len());
    assert!(
        plan.frontier
            .is_sorted_by(|shorter, longer| shorter.length_km < longer.length_km && shorter.gain < longer.gain)
    );
    for point in &plan.frontier {
        assert_eq!(point.gain, evaluator.gain(&point.change).net);
        assert!((5.0..=20.0).contains(&point.length_km));
    }
    assert_eq!(plan.frontier.last().unwrap().change, plan.proposals[0].change);
}

#[test]
fn stopping_keeps_the_line_that_was_on_show() {
    let (city, settings) = (random_town(40, 5), parameters("effort=thorough"));
    let (pool, shown, reports) = (ThreadPool::new(Arc::new(city.clone()), Some(1)), RefCell::new(None), Cell::new(0));
    let on_progress = |progress: &Progress| {
        shown.replace(progress.best_so_far.clone());
        reports.set(reports.get() + 1);
    };
    let planner = Planner {
        on_progress: &on_progress,
        is_stopped: &|| reports.get() >= 3,
        ..Planner::new(&pool, &city.network, &settings)
    };
    let plan = block_on(planner.plan()).unwrap();
    assert!(plan.stopped_early && reports.get() < 8);
    assert!(
        plan.proposals
            .iter()
            .any(|line| line.author != Author::Greedy && Some(&line.change) == shown.borrow().as_ref())
    );
}

#[test]
fn improving_a_line_meets_the_limits_and_loses_nothing() {
    let (city, settings) = (random_town(30, 2), parameters("effort=quick&require=s07"));
    let (pool, evaluator) = (ThreadPool::new(Arc::new(city.clone()), Some(1)), evaluator(&city, ""));
    let planner = Planner::new(&pool, &city.network, &settings);
    let repaired =
        block_on(planner.improve(&Change::new_line([0, 1, 2, 3, 4, 5, 0].map(StationId::new).into()))).unwrap();
    assert_eq!(block_on(planner.score(repaired.clone())).unwrap().proposals[0].broken_limits, []);
    assert!(evaluator.gain(&block_on(planner.improve(&repaired)).unwrap()).net >= evaluator.gain(&repaired).net);
}
