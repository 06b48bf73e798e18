//! What the user is in the middle of: typing in a field, drawing a line, or marking an area.

use std::collections::BTreeMap;

use crate::city::{PlannedStation, Position};
use crate::params::StationList;
use crate::session::Tool;

#[derive(Default)]
pub struct Editing {
    /// What each flagged field needs instead of its text, by the parameter's key.
    pub field_errors: BTreeMap<&'static str, String>,
    /// Counts the times that the parameters changed other than through their own fields, which then show them anew.
    pub form_resets: u32,
    pub last_step: Option<Step>,
    pub tool: Option<Tool>,
    /// The drawn line when the selection last followed it.
    pub drawn_before: StationList,
    /// The corners so far of the area that is being marked.
    pub new_area: Vec<Position>,
    /// The position at which the form of a planned station is open.
    pub new_station: Option<Position>,
    pub station_error: Option<String>,
    /// The planned station whose file of demand is being read.
    pub station_being_read: Option<PlannedStation>,
}

/// How an edit enters the browser's history.
#[derive(Clone, Copy, PartialEq)]
pub enum Step {
    New,
    /// Keystrokes in the field with this key make one step together, in undo too.
    Typing(&'static str),
    /// The edit rewrites the present step.
    Same,
}
