//! What must be said beside a result, wherever it is shown: on the page, in the brief, under a picture and in the
//! report.

use super::sentences;
use crate::city::{CitySummary, words};

/// Returns a sentence each on open doubts, on what is taken as built, and on a search that was cut short.
pub fn cautions(city: &CitySummary, stopped_early: bool) -> Vec<String> {
    let built = words::list(city.provenance.built.iter().map(|name| format!("“{name}”")), "and");
    let built = (!built.is_empty()).then(|| format!("This takes {built} as already built."));
    let stopped = stopped_early.then(|| "Stopped early: a better line may exist.".to_owned());
    [sentences::open_doubts(city), built, stopped].into_iter().flatten().collect()
}
