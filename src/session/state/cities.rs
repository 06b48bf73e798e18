//! The cities that a tab has open, and the one that its planners hold.

use std::collections::{BTreeMap, BTreeSet};

use crate::city::{Modification, Scenario};
use crate::session::{BaseCity, PlannersCity, Shared, ShownCity};

#[derive(Default)]
pub struct Cities {
    /// The cities that have been read and are still needed, by their ids.
    pub open: BTreeMap<String, Shared<BaseCity>>,
    /// The ids of the cities that could not be opened. Each is tried again when the user next asks for it.
    pub unopened: BTreeSet<String>,
    /// For a moment after a change of the work, this and `shown` are the city from before.
    pub in_planners: Option<Shared<PlannersCity>>,
    pub shown: Option<Shared<ShownCity>>,
    /// The names that `shown` was given: the city's, and those of its sites.
    pub shown_names: Option<(Option<String>, BTreeMap<String, String>)>,
    /// The city's id, the scenario and the pinned lines that were last found to fit together.
    pub fitted: Option<(String, Scenario, Vec<Modification>)>,
    /// Whether a planner has died. Nothing is planned until the user tries again or changes something.
    pub has_lost_planners: bool,
    /// The id of the city on which the planners ran out of memory.
    pub too_large: Option<String>,
}
