//! No parameter changes an earlier step than it declares, which caches, reloads and sweeps rely on.

use nextline::internal::city::{Change, Setup, StationId};
use nextline::internal::params::{Affects, Control, DECLARATIONS, Declaration, Link, Parameters};

use crate::towns::{evaluator, parameters, plan_on, timed_town};

/// Returns `base` with each of a few other values of one parameter.
fn variations(declared: &Declaration, base: &Parameters) -> Vec<Parameters> {
    let values: Vec<&str> = match (declared.control)() {
        Control::Select(options) => options.iter().map(|option| option.key).collect(),
        Control::Stations => vec!["s03", "at:0.01:0.01"],
        Control::LineHeadways => vec!["Line 0:1"],
        Control::Text => vec!["€"],
        Control::Number { .. } | Control::Length => vec!["0.7", "7", "60"],
    };
    let varied = values.into_iter().filter_map(|value| {
        let mut varied = base.clone();
        varied.set(declared.key, value).ok().map(|()| varied)
    });
    varied.filter(|varied| varied != base).collect()
}

#[test]
fn each_parameter_leaves_the_steps_before_its_own_as_they_were() {
    let (city, line) = (timed_town(12, 3), Change::new_line([1, 7, 4].map(StationId::new).into()));
    for model in ["simple", "realistic"] {
        let base = parameters(&format!("model={model}&effort=quick"));
        let scores = |parameters: &Parameters| {
            let link = Link { parameters: parameters.clone(), ..Link::default() };
            let assessment = evaluator(&city, &link.to_string()).assess(&line);
            (assessment.scores, assessment.hours_gained, assessment.ridership)
        };
        let (base_scores, base_plan) = (scores(&base), plan_on(1, &city, &base));
        for declared in DECLARATIONS {
            let varied = variations(declared, &base);
            assert!(!varied.is_empty(), "no other value of {} was tried", declared.key);
            for parameters in varied {
                let key = declared.key;
                assert!(
                    declared.affects <= Affects::City
                        || parameters.complete(Setup::default()) == base.complete(Setup::default()),
                    "{key}"
                );
                assert!(declared.affects <= Affects::Model || scores(&parameters) == base_scores, "{key}");
                assert!(declared.affects <= Affects::Search || plan_on(1, &city, &parameters) == base_plan, "{key}");
            }
        }
    }
}
