//! The planner's messages name parameters by label on the page, and by key on the command line.

use nextline::internal::city::{LookupError, Units};
use nextline::internal::params::{DECLARATIONS, Length, Parameters, Setting, Wording};
use nextline::internal::plan::{BrokenLimit, NoLine, PlanError};
use nextline::internal::report::sentences;

use crate::towns::{plan, random_town};

/// A key such as `budget` is also the plain word in its label, so it counts only as part of a setting.
#[track_caller]
fn assert_no_key(text: &str) {
    let words: Vec<&str> = text.split(|letter: char| !letter.is_alphanumeric() && letter != '-').collect();
    let is_no_word = |key: &&str| key.contains('-') || ["require", "exclude", "build"].contains(key);
    let mut keys = DECLARATIONS.iter().map(|declared| declared.key).chain(["distinct-stations", "linear-linear"]);
    assert!(!text.contains('=') && !keys.any(|key| is_no_word(&key) && words.contains(&key)), "{text}");
}

fn km(amount: f64) -> Length {
    Length { amount, units: Units::Kilometres }
}

fn broken_limits() -> Vec<BrokenLimit> {
    let stations = || vec!["Ash".to_owned()];
    let no_terminus = |termini| BrokenLimit::NoTerminus(LookupError::NotATerminus { station: "Elm".into(), termini });
    vec![
        BrokenLimit::TooShort { km: 3.0, limit: km(5.0) },
        BrokenLimit::TooLong { km: 9.0, limit: km(5.0) },
        BrokenLimit::OverBudget { cost_millions: 9.0, budget_millions: 5.0 },
        BrokenLimit::TooCircuitous { circuity: 2.0, limit: 1.5 },
        BrokenLimit::StopsAtExcluded { stations: stations() },
        BrokenLimit::MissesRequired { stations: stations() },
        BrokenLimit::CallsTwice { stations: stations() },
        BrokenLimit::AlreadyServed { stations: stations() },
        no_terminus(stations()),
        no_terminus(Vec::new()),
    ]
}

#[test]
fn no_reason_for_having_no_line_holds_a_key() {
    let names = || vec!["Ash".to_owned()];
    let mut reasons = vec![
        NoLine::NoTrips,
        NoLine::UnknownRequired(LookupError::TooFewStops),
        NoLine::UnknownExcluded(LookupError::TooFewStops),
        NoLine::MinAboveMax { min: km(9.0), max: km(6.0) },
        NoLine::BudgetTooSmall { min: km(9.0), bought: km(6.0), needed_millions: 965.0 },
        NoLine::RequiredAndExcluded { stations: names() },
        NoLine::TooFewStations,
        NoLine::UnknownLine { line: "Red".into(), lines: names() },
        NoLine::NoTerminus { required: names() },
        NoLine::NoTerminus { required: Vec::new() },
        NoLine::GreedyCannotExtend,
        NoLine::GreedyAddsNothing,
    ];
    for limit in broken_limits() {
        assert_no_key(&limit.for_page());
        assert_no_key(limit.label());
        reasons.push(NoLine::NearestMiss { from: "A".into(), to: "B".into(), broken: vec![limit], needs_search: true });
    }
    let mut planned = plan(&random_town(6, 1), "min-length=0&effort=quick").unwrap();
    for reason in reasons {
        assert_no_key(&reason.for_page());
        assert!(reason.for_page().starts_with(&reason.cause_for_page()));
        reason.remedy().iter().for_each(|setting| assert_no_key(&setting.for_page()));
        planned.greedy_failure = Some(PlanError::NoLine(reason));
        assert_no_key(&sentences::greedy_failure(&planned, Wording::Labels).unwrap());
    }
}

#[test]
fn one_sentence_has_two_wordings() {
    let reason = NoLine::MinAboveMax { min: km(9.0), max: km(6.0) };
    assert_eq!(reason.to_string(), "min-length (9 km) is above max-length (6 km). Set min-length=3.");
    assert_eq!(
        reason.for_page(),
        "The minimum length (9 km) is above the maximum length (6 km). Set the minimum length to 3 km."
    );
    assert!(NoLine::GreedyCannotExtend.for_page().ends_with("Set the method to “Search”."));
}

#[test]
fn a_warning_of_a_logarithm_holds_no_key() {
    let planned = plan(&random_town(6, 1), "min-length=0&effort=quick&cost=0.001&adjustment-weight=1000").unwrap();
    let warnings = &planned.proposals[0].warnings;
    assert_eq!(warnings.len(), 4);
    for warning in warnings {
        assert_no_key(&warning.for_page());
        assert!(warning.for_page().ends_with("regression to “linear × linear”."), "{}", warning.for_page());
        assert!(warning.to_string().ends_with("regression to linear-linear."), "{warning}");
    }
}

#[test]
fn no_setting_and_no_bad_value_holds_a_key() {
    for declared in DECLARATIONS {
        assert_no_key(&Setting { key: declared.key, value: declared.default.to_owned() }.for_page());
        if let Err(error) = Parameters::default().set(declared.key, "nonsense") {
            assert_no_key(&error.for_page());
            assert!(error.to_string().starts_with(declared.key));
        }
    }
    let shown = |key, value: &str| Setting { key, value: value.to_owned() }.for_page();
    assert_eq!(shown("min-length", "3"), "Minimum length: 3 km");
    assert_eq!(shown("budget", "900"), "Budget: 900 million");
    assert_eq!(shown("objective", "time-saved"), "Objective: Rider hours gained");
    assert_eq!(
        shown("line-headways", "Red:4,Blue:7.5"),
        "Headways of today's lines: Red every 4 min and Blue every 7.5 min"
    );
}
