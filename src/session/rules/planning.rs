//! Keeps a plan for the inputs on screen.

use crate::city::{Change, find_change};
use crate::plan::{Plan, PlanError};
use crate::session::state::Step;
use crate::session::{Inputs, Job, Lane, Session, Shared};

/// The pause before a search is long enough to type the next digit.
const TYPING_PAUSE_MS: u32 = 350;

impl Session {
    /// Returns the result for the present inputs, once it is final.
    pub fn result(&self) -> Option<&Result<Shared<Plan>, PlanError>> {
        let (inputs, result) = self.results.plan.as_ref()?;
        (Some(inputs) == self.inputs().as_ref()).then_some(result)
    }

    pub fn plan(&self) -> Option<&Shared<Plan>> {
        self.result()?.as_ref().ok()
    }

    pub fn is_planning(&self) -> bool {
        self.inputs().is_some() && self.result().is_none()
    }

    /// Returns the search's best line, while it runs.
    pub fn best_so_far(&self) -> Option<&Change> {
        let (inputs, change) = self.results.best_so_far.as_ref()?;
        (self.inputs_being_planned() == Some(inputs)).then_some(change)
    }

    /// Returns the share of a lane's job that is done, from 0 to 1, while it runs.
    pub fn share_done(&self, lane: Lane) -> Option<f64> {
        self.jobs.get(lane).map(|running| running.share_done)
    }

    pub fn is_stopping(&self, lane: Lane) -> bool {
        self.jobs.get(lane).is_some_and(|running| running.is_stopping)
    }

    pub(super) fn find_line(&mut self) {
        self.editing.last_step = None;
        self.results.is_search_asked_for = true;
        self.forgive_lost_planners();
        if self.results.stopped_at.take().is_some() {
            self.jobs.cancel(Lane::Plan);
        }
        if self.result().is_some() {
            self.results.plan = None;
            self.leave_proposals();
        }
    }

    /// A search that was stopped is no answer to a link that does not say so.
    pub(super) fn forget_stopped_search(&mut self) {
        self.results.plan.take_if(|(_, plan)| {
            plan.as_ref().map_or_else(|error| *error == PlanError::Stopped, |plan| plan.stopped_early)
        });
    }

    fn inputs_being_planned(&self) -> Option<&Inputs> {
        if let Some(Job::Plan { inputs, .. }) = self.jobs.job(Lane::Plan) { Some(inputs) } else { None }
    }

    pub(super) fn reconcile_plan(&mut self) {
        let Some(inputs) = self.inputs().filter(|_| self.result().is_none()) else {
            return self.jobs.cancel(Lane::Plan);
        };
        if self.inputs_being_planned() == Some(&inputs) {
            return;
        }
        self.jobs.cancel(Lane::Plan);
        self.results.best_so_far = None;
        // The scores of a line that is being edited would wait behind the search's tasks.
        if self.is_editing_line() && !self.results.is_search_asked_for {
            return;
        }
        // A drawn line is scored first, and its next edit may change the city again.
        let may_change_soon =
            matches!(self.editing.last_step, Some(Step::Typing(_))) || !self.work().drawn.0.is_empty();
        let stops = self.results.stopped_at.as_ref();
        let stopped_at = stops.and_then(|stops| find_change(inputs.network(), inputs.parameters.build, &stops.0).ok());
        self.jobs.start(
            Lane::Plan,
            Job::Plan { inputs, pause_ms: if may_change_soon { TYPING_PAUSE_MS } else { 0 }, stopped_at },
        );
    }

    pub(super) fn take_best_so_far(&mut self, change: Change) {
        self.results.best_so_far = self.inputs_being_planned().map(|inputs| (inputs.clone(), change));
    }

    pub(super) fn take_plan(&mut self, inputs: Inputs, plan: Result<Plan, PlanError>) {
        self.results.proposals = plan.iter().flat_map(|plan| plan.proposals.clone()).map(Shared::new).collect();
        self.results.plan = Some((inputs, plan.map(Shared::new)));
        self.results.stopped_at = None;
    }
}
