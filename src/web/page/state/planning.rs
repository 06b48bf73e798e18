//! Keeps a plan for the city and the parameters on screen.

use std::cell::Cell;

use gloo::timers::future::TimeoutFuture;
use js_sys::Date;
use leptos::prelude::*;
use nextline::internal::city::{Change, Network};
use nextline::internal::params::Parameters;
use nextline::internal::plan::tasks::Task;
use nextline::internal::plan::{Plan, PlanError, Planner, Progress};

use super::cities::{Cities, LoadedCity};
use super::form::Form;
use super::importing::Importing;
use super::work::{Step, WorkState};
use super::{Latest, Shared};
use crate::browser::pool::WebWorkerPool;

/// Long enough to type the next digit.
const TYPING_PAUSE_MS: u32 = 350;
/// Drawing and scoring take a core from the planners, so the best line so far and the progress are shown only so often.
const REDRAW_MS: f64 = 1800.0;
const PROGRESS_STEP: f64 = 0.04;

pub type PlanResult = Result<Shared<Plan>, PlanError>;

/// All that a result depends on.
#[derive(Clone, PartialEq)]
pub struct Inputs {
    pub city: Shared<LoadedCity>,
    pub parameters: Parameters,
}

impl Inputs {
    pub fn network(&self) -> &Network {
        &self.city.summary.network
    }

    /// They may differ in the names of sites.
    pub fn give_same_results(&self, other: &Self) -> bool {
        self.city.pool == other.city.pool && self.parameters == other.parameters
    }

    pub fn planner(&self) -> Planner<'_, WebWorkerPool> {
        Planner::new(&self.city.pool, self.network(), &self.parameters)
    }
}

/// A result with its inputs, so that it is shown only while they are the present ones.
#[derive(Clone)]
pub struct Computed<T> {
    pub inputs: Inputs,
    pub value: T,
}

#[derive(Clone, Copy)]
pub struct Planning {
    /// None while the city is loading, files are being read, or a field holds a bad value.
    pub inputs: Memo<Option<Inputs>>,
    /// For the present inputs, once it is final.
    pub result: Memo<Option<PlanResult>>,
    pub is_running: Memo<bool>,
    pub share_done: RwSignal<f64>,
    pub is_stopping: RwSignal<bool>,
    /// While a line is being edited no search starts, since its scores would wait behind the search's tasks.
    pub is_held: StoredValue<bool>,
    best_so_far: RwSignal<Option<Computed<Change>>>,
    last_result: RwSignal<Option<Computed<PlanResult>>>,
    again: Trigger,
    work: WorkState,
    cities: Cities,
}

/// The stored value, if it was computed for the present inputs.
pub fn if_current<T: Clone + Send + Sync + 'static>(
    stored: RwSignal<Option<Computed<T>>>,
    inputs: Memo<Option<Inputs>>,
) -> Option<T> {
    let computed = stored.get()?;
    inputs.read().as_ref()?.give_same_results(&computed.inputs).then_some(computed.value)
}

impl Planning {
    pub fn new(work: WorkState, form: Form, cities: Cities, importing: Importing) -> Self {
        let inputs = Memo::new(move |_| {
            let city = cities.current()?;
            let parameters = work.parameters.read().for_planning();
            (!importing.is_under_way() && !form.has_errors()).then_some(Inputs { city, parameters })
        });
        let (share_done, is_stopping, is_held, best_so_far, last_result, again) = Default::default();
        let result = Memo::new(move |_| if_current(last_result, inputs));
        let is_running = Memo::new(move |_| inputs.read().is_some() && result.read().is_none());
        let planning = Self {
            inputs,
            result,
            is_running,
            share_done,
            is_stopping,
            is_held,
            best_so_far,
            last_result,
            again,
            work,
            cities,
        };
        Latest::follow(move || {
            again.track();
            let inputs = inputs.get()?;
            result.read_untracked().is_none().then(|| planning.run(inputs))
        });
        planning
    }

    pub fn plan(self) -> Option<Shared<Plan>> {
        self.result.get()?.ok()
    }

    /// The search's best line, while it runs.
    pub fn best_so_far(self) -> Option<Change> {
        if_current(self.best_so_far, self.inputs).filter(|_| self.is_running.get())
    }

    pub fn plan_again(self) {
        self.work.last_step.set_value(None);
        self.is_held.set_value(false);
        if !self.cities.restart_lost_planners() && !self.is_running.get_untracked() {
            self.last_result.set(None);
            self.again.notify();
        }
    }

    async fn run(self, inputs: Inputs) {
        self.share_done.set(0.0);
        self.best_so_far.set(None);
        self.is_stopping.set(false);
        // A drawn line is scored first, and its next edit may change the city again.
        if matches!(self.work.last_step.get_value(), Some(Step::Typing(_)))
            || !self.work.drawn.read_untracked().0.is_empty()
        {
            TimeoutFuture::new(TYPING_PAUSE_MS).await;
        }
        while self.is_held.get_value() && !self.is_stopping.get_untracked() {
            TimeoutFuture::new(TYPING_PAUSE_MS).await;
        }
        let drawn_at = Cell::new(f64::NEG_INFINITY);
        let on_progress = |progress: &Progress| {
            if progress.share >= self.share_done.get_untracked() + PROGRESS_STEP {
                self.share_done.set(progress.share);
            }
            let Some(best) = &progress.best_so_far else { return };
            let is_new = self.best_so_far.read_untracked().as_ref().is_none_or(|shown| shown.value != *best);
            if is_new && (Date::now() - drawn_at.get()).abs() >= REDRAW_MS {
                drawn_at.set(Date::now());
                self.best_so_far.set(Some(Computed { inputs: inputs.clone(), value: best.clone() }));
            }
        };
        let is_stopped = || self.is_stopping.get_untracked();
        let plan = Planner { on_progress: &on_progress, is_stopped: &is_stopped, ..inputs.planner() }.plan().await;
        let value = self.cities.report_if_lost(plan).map(Shared::new);
        self.last_result.set(Some(Computed { inputs, value }));
    }

    /// The output of a task under the present inputs, worked out again whenever either changes. None until it is known.
    pub fn watch<T>(self, task: impl Fn() -> Option<T> + 'static) -> ReadSignal<Option<T::Output>>
    where
        T: Task<Output: Send + Sync> + 'static,
    {
        let (output, set_output) = signal(None);
        Latest::follow(move || {
            set_output.set(None);
            let (task, inputs) = (task()?, self.inputs.get()?);
            Some(async move {
                let result = inputs.planner().scheduler().run(task).await;
                set_output.try_set(self.cities.report_if_lost(result).ok());
            })
        });
        output
    }
}
