//! The search, against trying every line, and whoever runs it.

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use futures::executor::block_on;
use nextline::internal::plan::{Author, Limits, Planner, Progress, Threads};
use nextline::internal::score::Study;

use crate::towns::{parameters, plan, plan_on, study, tangle};

/// The greatest exact gain of the complete lines that begin with `line`. Each part of an allowed line is allowed.
fn optimum(study: &Study, limits: &Limits, line: &mut Vec<usize>) -> f64 {
    let km = if line.len() < 2 { Some(0.0) } else { limits.allowed_km(&study.distances, line) };
    let Some(km) = km else { return f64::MIN };
    let mut best = if line.first() < line.last() && limits.completes(line, km) { study.gain(line) } else { f64::MIN };
    for station in limits.open_stations() {
        if !line.contains(&station) {
            line.push(station);
            best = best.max(optimum(study, limits, line));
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
        let (city, settings) = (tangle(12, seed as u64), format!("objective={objective}&{}", limits[seed % 4]));
        let study = study(&city, &settings);
        let best = optimum(&study, &Limits::new(&city.network, &study.parameters).unwrap(), &mut Vec::new());
        let found = plan(&city, &settings).unwrap().proposals[0].gain;
        assert!((found - best).abs() <= 1e-6 * best.abs(), "town {seed} under {settings}: {found}, not {best}");
    }
}

#[test]
fn one_seed_gives_one_plan_on_any_number_of_threads() {
    let (city, settings) = (tangle(40, 5), parameters("effort=quick&seed=9"));
    assert_eq!(plan_on(1, &city, &settings).unwrap(), plan_on(3, &city, &settings).unwrap());
}

#[test]
fn the_frontier_rises_to_the_best_line_with_exact_gains() {
    let city = tangle(30, 2);
    let (plan, study) = (plan(&city, "effort=quick").unwrap(), study(&city, ""));
    assert!(plan.frontier.len() >= 10 && plan.frontier.is_sorted_by_key(|point| point.length_km));
    assert!(
        plan.frontier
            .iter()
            .all(|point| point.gain == study.gain(&point.stations) && (5.0..=20.0).contains(&point.length_km))
    );
    assert_eq!(plan.frontier.iter().map(|point| point.gain).fold(0.0, f64::max), plan.proposals[0].gain);
}

#[test]
fn stopping_keeps_the_line_that_was_on_show() {
    let (city, settings) = (tangle(40, 5), parameters("effort=thorough"));
    let (crew, shown, reports) =
        (Threads::new(Arc::new(city.clone()), Some(1)), RefCell::new(Vec::new()), Cell::new(0));
    let on_progress = |progress: &Progress| {
        shown.replace(progress.line.clone());
        reports.set(reports.get() + 1);
    };
    let planner = Planner {
        on_progress: &on_progress,
        is_stopped: &|| reports.get() >= 3,
        ..Planner::new(&crew, &city.network, &settings)
    };
    let plan = block_on(planner.plan()).unwrap();
    assert!(plan.stopped_early && reports.get() < 8);
    assert!(plan.proposals.iter().any(|line| line.author == Author::Search && line.stations == *shown.borrow()));
}

#[test]
fn improving_a_line_meets_the_limits_and_loses_nothing() {
    let (city, settings) = (tangle(30, 2), parameters("effort=quick&require=s07"));
    let (crew, study) = (Threads::new(Arc::new(city.clone()), Some(1)), study(&city, ""));
    let planner = Planner::new(&crew, &city.network, &settings);
    let mended = block_on(planner.improve(&[0, 1, 2, 3, 4, 5, 0])).unwrap();
    assert_eq!(block_on(planner.score(mended.clone())).unwrap().proposals[0].broken_limits, []);
    assert!(study.gain(&block_on(planner.improve(&mended)).unwrap()) >= study.gain(&mended));
}
