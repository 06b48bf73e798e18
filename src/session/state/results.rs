//! What has been computed, each with the inputs that it is for, and which line is selected.

use std::collections::BTreeMap;

use crate::city::Change;
use crate::params::StationList;
use crate::plan::{Plan, PlanError, Proposal, Sweep};
use crate::session::{Inputs, Lane, LinesToDescribe, Selection, Shared};

#[derive(Default)]
pub struct Results {
    pub plan: Option<(Inputs, Result<Shared<Plan>, PlanError>)>,
    /// The lines of `plan`, each shared, so that the page can tell cheaply whether it shows the same one.
    pub proposals: Vec<Shared<Proposal>>,
    pub best_so_far: Option<(Inputs, Change)>,
    pub sweep: Option<(Inputs, Shared<Sweep>)>,
    /// The lines that each lane last described.
    pub described: BTreeMap<Lane, (LinesToDescribe, Vec<Shared<Proposal>>)>,
    pub selection: Selection,
    /// The inputs under which the selection was made. A link's selection has none until its city is loaded.
    pub selected_under: Option<Inputs>,
    /// The line at which the search of a link or a project was stopped.
    pub stopped_at: Option<StationList>,
    /// Whether the user has asked for a search while they edit a line, during which none starts unasked.
    pub is_search_asked_for: bool,
}
