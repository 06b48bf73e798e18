//! Keeps an answer to the question on screen.

use std::cell::Cell;

use gloo::timers::future::TimeoutFuture;
use js_sys::Date;
use leptos::prelude::*;
use nextline::internal::params::Parameters;
use nextline::internal::plan::{Failure, Job, Plan, Planner, Progress};

use super::{App, Latest, Shared, Shown, State, Step};
use crate::browser::workers::Hands;

/// Long enough to type the next digit.
const TYPING_PAUSE_MS: u32 = 350;
/// Drawing takes a core from the planners, so the best line so far and the progress are shown only so often.
const REDRAW_MS: f64 = 900.0;
const PROGRESS_STEP: f64 = 0.04;

#[derive(Clone, PartialEq)]
pub struct Question {
    pub city: Shared<Shown>,
    pub parameters: Parameters,
}

impl Question {
    pub fn planner(&self) -> Planner<'_, Hands> {
        Planner::new(&self.city.hands, &self.city.summary.network, &self.parameters)
    }
}

pub type Answer = Result<Shared<Plan>, Failure>;

#[derive(Clone, Copy)]
pub struct Planning {
    /// The answer to the question on screen, once it is final.
    pub answer: Memo<Option<Answer>>,
    pub is_running: Memo<bool>,
    pub share_done: RwSignal<f64>,
    /// The best line so far.
    pub(super) leading: RwSignal<Option<(Question, Vec<usize>)>>,
    pub is_stopping: RwSignal<bool>,
    last: RwSignal<Option<(Question, Answer)>>,
    again: Trigger,
}

impl Planning {
    pub(super) fn new(question: Memo<Option<Question>>) -> Self {
        let last = RwSignal::new(None::<(Question, Answer)>);
        let answer =
            Memo::new(move |_| last.get().filter(|last| question.read().as_ref() == Some(&last.0)).map(|last| last.1));
        let is_running = Memo::new(move |_| question.read().is_some() && answer.read().is_none());
        let (share_done, leading, is_stopping, again) = Default::default();
        Self { answer, is_running, share_done, leading, is_stopping, last, again }
    }

    pub fn plan(self) -> Option<Shared<Plan>> {
        self.answer.get()?.ok()
    }
}

impl State {
    pub fn find_line(&self) {
        self.selecting.selection.set(super::Selection::Proposal(0));
        self.editing.tool.set(None);
        self.address.last_step.set_value(None);
        if self.cities.has_lost_planners.get_value() {
            self.notices.clear("worker");
            self.revive_planners();
        } else if !self.planning.is_running.get_untracked() {
            self.planning.last.set(None);
            self.planning.again.notify();
        }
    }

    pub(super) fn keep_planning(self: App) {
        let planning = self.planning;
        Latest::follow(move || {
            planning.again.track();
            let question = self.question.get().filter(|_| planning.answer.read_untracked().is_none())?;
            planning.share_done.set(0.0);
            planning.leading.set(None);
            planning.is_stopping.set(false);
            Some(async move {
                if matches!(self.address.last_step.get_value(), Some(Step::Typing(_))) {
                    TimeoutFuture::new(TYPING_PAUSE_MS).await;
                }
                let drawn_at = Cell::new(f64::NEG_INFINITY);
                let on_progress = |Progress { share, line }: &Progress| {
                    if *share >= planning.share_done.get_untracked() + PROGRESS_STEP {
                        planning.share_done.set(*share);
                    }
                    let is_new = planning.leading.read_untracked().as_ref().is_none_or(|leading| leading.1 != *line);
                    if is_new && !line.is_empty() && (Date::now() - drawn_at.get()).abs() >= REDRAW_MS {
                        drawn_at.set(Date::now());
                        planning.leading.set(Some((question.clone(), line.clone())));
                    }
                };
                let is_stopped = || planning.is_stopping.get_untracked();
                let answer =
                    Planner { on_progress: &on_progress, is_stopped: &is_stopped, ..question.planner() }.plan().await;
                planning.last.set(Some((question, self.unless_lost(answer).map(Shared::new))));
            })
        });
    }

    /// What a job gives under the question on screen, worked out again whenever either changes. None until it is known.
    pub fn asking<J>(self: App, job: impl Fn() -> Option<J> + 'static) -> ReadSignal<Option<J::Output>>
    where
        J: Job<Output: Send + Sync> + 'static,
    {
        let (output, set_output) = signal(None);
        Latest::follow(move || {
            set_output.set(None);
            let (job, question) = (job()?, self.question.get()?);
            Some(async move { _ = set_output.try_set(self.unless_lost(question.planner().ask(job).await).ok()) })
        });
        output
    }

    /// Tells of a planner's death, and passes the outcome on.
    pub(super) fn unless_lost<T>(self: App, outcome: Result<T, Failure>) -> Result<T, Failure> {
        outcome.inspect_err(|failure| {
            if *failure == Failure::CrewLost {
                self.tell_of_death();
            }
        })
    }
}
