//! The greedy as a whole, and what both methods say when no line is possible.

use nextline::internal::city::City;
use nextline::internal::params::Setting;
use nextline::internal::plan::{NoLine, PlanError};

use crate::towns::{letters, parameters, plan, plan_on, town};

/// Two horseshoes that a line could close: a busy one from a to d, and a quiet one from w to z.
fn horseshoes() -> City {
    let stations = [
        ('a', 0., 0.),
        ('b', 0., 9.),
        ('c', 6., 9.),
        ('d', 6., 0.),
        ('w', 30., 0.),
        ('x', 30., 9.),
        ('y', 35.5, 9.),
        ('z', 35.5, 0.),
    ];
    town(&stations, &["abcd", "wxyz", "cx"], &[("ad", 5000.), ("wz", 50.)])
}

fn best(settings: &str) -> String {
    let city = horseshoes();
    letters(
        &city,
        &plan(&city, &format!("method=greedy&corridor-height=0&max-length=7&{settings}")).unwrap().proposals[0]
            .change
            .stops,
    )
}

#[test]
fn the_papers_choice_favours_the_quiet_line_and_the_objective_the_busy_one() {
    assert_eq!(best("target=none&choose=line-efficiency"), "wz");
    assert_eq!(best("target=none&choose=objective"), "ad");
    assert_eq!(best("target=1000&choose=line-efficiency"), "ad", "it stops at the first line that meets the target");
}

#[test]
fn exclude_and_require_are_met() {
    assert_eq!(best("exclude=a"), "wz");
    assert_eq!(best("require=z"), "wz");
}

#[test]
fn terminals_allow_a_bend_that_all_pairs_forbid() {
    let city =
        town(&[('a', 0., 0.), ('b', 10., 0.), ('c', 11., 2.), ('d', 11.5, 0.), ('e', 20., 0.)], &["ab"], &[("ae", 9.)]);
    let settings = "max-length=30&require=a,b,c,d,e&max-circuity=1.3&effort=quick";
    assert!(plan(&city, &format!("{settings}&circuity=terminals")).is_ok());
    assert!(
        matches!(plan(&city, settings), Err(PlanError::NoLine(no_line)) if no_line.to_string().contains("max-circuity"))
    );
}

fn no_line(settings: &str) -> NoLine {
    match plan(&horseshoes(), settings) {
        Err(PlanError::NoLine(no_line)) => no_line,
        other => panic!("{settings} gave {other:?}"),
    }
}

#[test]
fn with_no_line_the_limit_is_named_and_the_value_given_does() {
    let cases = [
        ("min-length=90&max-length=99", "min-length"),
        ("min-length=0&max-length=1", "max-length"),
        ("max-circuity=1", "max-circuity"),
        ("min-length=30", "min-length"),
    ];
    for (method, (settings, key)) in
        ["greedy", "search"].into_iter().flat_map(|method| cases.map(|case| (method, case)))
    {
        let settings = format!("method={method}&effort=quick&{settings}");
        let mut repaired = parameters(&settings);
        let no_line = no_line(&settings);
        let (message, remedy) = (no_line.to_string(), no_line.remedy());
        assert!(message.contains(key) && !remedy.is_empty(), "{settings}: {message}");
        remedy.iter().for_each(|setting| repaired.set(setting.key, &setting.value).unwrap());
        assert!(plan_on(1, &horseshoes(), &repaired).is_ok(), "{settings}: {message}");
    }
}

#[test]
fn required_stations_too_far_apart_blame_the_length_and_the_greedy_points_to_the_search() {
    assert_eq!(no_line("require=a,c&max-length=9").remedy(), [Setting { key: "max-length", value: "10.9".to_owned() }]);
    assert!(no_line("require=a,z&method=greedy").to_string().ends_with("Set method=search."));
}

#[test]
fn contradictions_and_unknown_stations_are_named() {
    assert!(no_line("require=a&exclude=a").to_string().contains("both name A"));
    assert!(no_line("exclude=a,b,c,d,w,x,y").to_string().contains("fewer than two"));
    assert!(no_line("require=aa").to_string().contains("“aa” (the nearest id is “a”)"));
    let idle = town(&[('a', 0., 0.), ('b', 9., 0.)], &[], &[]);
    assert!(matches!(plan(&idle, ""), Err(PlanError::NoLine(no_line)) if no_line.to_string().contains("no trips")));
}
