//! Extensions, under both models.

use nextline::internal::city::{ChangeKind, City, CitySummary, find_change};
use nextline::internal::plan::{Author, BrokenLimit, Limits, NoLine, PlanError, Proposal};
use nextline::internal::report::sentences;

use crate::realistic::{CLOCK, journey, timed};
use crate::towns::{assert_near, evaluator, extension, letters, parameters, plan, town};

/// Two services end at t, from a and from b. A third runs through it, and a ring lies apart. x and y are sites.
fn fork() -> City {
    let stations = [
        ('a', -6., 0.),
        ('m', -3., 0.),
        ('b', -3., 4.),
        ('t', 0., 0.),
        ('n', 0., 5.),
        ('s', 0., -5.),
        ('x', 4., 0.),
        ('y', 7., 0.),
        ('p', -9., -9.),
        ('q', -9., -12.),
        ('r', -12., -9.),
    ];
    let city = town(&stations, &["amt", "tmb", "nts", "pqrp"], &[("ay", 500.), ("xm", 200.), ("ns", 50.)]);
    timed(city, &[(10., &[]), (10., &[]), (10., &[]), (10., &[])])
}

fn described(city: &City, settings: &str, stops: &str) -> Proposal {
    let evaluator = evaluator(city, settings);
    Proposal::new(
        &evaluator,
        &Limits::new(&city.network, &evaluator.parameters).unwrap(),
        Author::Drawn,
        extension(city, stops),
    )
}

#[test]
fn the_services_that_end_there_run_on_at_their_own_headways() {
    let city = fork();
    let minutes = |settings: &str, ends| journey(&city, settings, ends, Some(&extension(&city, "txy"))).felt_minutes;
    assert_near(minutes("new-headway=1", "ay"), 15. + 8. + 9., 1e-5);
    assert_near(minutes("", "my"), 10. + 4. + 9., 1e-5);
    assert_near(minutes("", "yx"), 10. + 4., 1e-5);
    assert_near(minutes("", "nx"), 15. + 6. + 10. + 5., 1e-5);
    assert_near(minutes("model=simple", "ay"), 13. + 3., 1e-5);
    assert_near(minutes("model=simple", "nx"), 9. + 1. + 5., 1e-5);
}

#[test]
fn length_cost_and_loads_are_those_of_the_new_stretch() {
    let city = fork();
    for model in ["simple", "realistic"] {
        let settings = format!("model={model}&cost=100&sensitivity=0");
        let line = described(&city, &settings, "txy");
        assert_near(line.cost_millions, 700., 1e-5);
        assert_eq!((line.ridership.riders, &line.ridership.hop_loads), (700., &vec![700., 500.]));
        let lead = sentences::lead(&CitySummary::new(&city), &parameters(&settings), &line);
        assert!(lead.starts_with("Extending Line 1 and Line 2 by 7.0 km from T to Y"), "{lead}");
    }
}

#[test]
fn it_starts_at_a_terminus_and_calls_nowhere_that_its_trains_do() {
    let city = fork();
    let broken = |stops| described(&city, "min-length=0&max-circuity=9", stops).broken_limits;
    assert_eq!(broken("txn"), []);
    assert_eq!(broken("txb"), [BrokenLimit::AlreadyServed { stations: vec!["B".to_owned()] }]);
    let found = |stops: &str| {
        let given: Vec<String> = stops.chars().map(String::from).collect();
        find_change(&city.network, ChangeKind::Extension, &given).map(|change| letters(&city, &change.stops))
    };
    assert_eq!(found("yxt").unwrap(), "txy");
    assert!(found("mx").unwrap_err().to_string().starts_with("No service ends at M"));
    assert!(found("px").unwrap_err().to_string().starts_with("No service ends at P"));
    assert_eq!(described(&city, CLOCK, "mx").hours_gained, 0.);
}

#[test]
fn the_search_picks_the_terminus_unless_one_is_required() {
    let city = fork();
    for model in ["simple", "realistic"] {
        let planned = |settings: &str| {
            plan(&city, &format!("model={model}&build=extension&max-length=9&effort=quick&{settings}"))
        };
        let best = |settings| letters(&city, &planned(settings).unwrap().proposals[0].change.stops);
        assert_eq!(best(""), "txy");
        assert!(best("require=s").starts_with('s') && !best("exclude=t").starts_with('t'));
        assert_eq!(planned("").unwrap().greedy_failure, None);
        assert_eq!(planned("method=greedy"), Err(PlanError::NoLine(NoLine::GreedyCannotExtend)));
        assert!(planned("require=t,m").unwrap_err().to_string().starts_with("No extension can include M and T"));
    }
}
