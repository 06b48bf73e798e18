//! The parts of the session that several components show, each as a memo.

use leptos::prelude::*;
use nextline::internal::city::{Change, Modification, Scenario, StationId};
use nextline::internal::drawing::Layout;
use nextline::internal::params::Parameters;
use nextline::internal::plan::tasks::Task;
use nextline::internal::plan::{Plan, PlanError, Proposal, Scheduler, Sweep};
use nextline::internal::session::{
    BaseCity, Command, Host, Inputs, Selection, Session, Shared, ShownCity, Slot, Tool, UnderReview,
};

use super::Latest;
use super::driver::Driver;
use crate::browser::Browser;
use crate::widgets::{StationChoice, station_choices};

/// Most fields have the name of the session's method that gives them.
#[derive(Clone, Copy)]
pub struct SessionView {
    pub base: Memo<Option<Shared<BaseCity>>>,
    pub city: Memo<Option<Shared<ShownCity>>>,
    pub layout: Memo<Option<Shared<Layout>>>,
    pub station_choices: Memo<Vec<StationChoice>>,
    pub is_own_city: Memo<bool>,
    pub under_review: Memo<Option<Shared<UnderReview>>>,
    pub is_reviewing: Memo<bool>,
    pub is_reading: Memo<bool>,
    pub parameters: Memo<Parameters>,
    pub scenario: Memo<Scenario>,
    pub pinned: Memo<Vec<Modification>>,
    pub inputs: Memo<Option<Inputs>>,
    pub plan: Memo<Option<Shared<Plan>>>,
    pub sweep: Memo<Option<Shared<Sweep>>>,
    pub selection: Memo<Selection>,
    pub selected_change: Memo<Option<Change>>,
    pub selected_scores: Memo<Option<Shared<Proposal>>>,
    pub settled: Memo<Option<Shared<Proposal>>>,
    pub tool: Memo<Option<Tool>>,
    pub is_editing_line: Memo<bool>,
    driver: Driver,
}

impl SessionView {
    pub fn new(driver: Driver) -> Self {
        let city = driver.memo(|session| session.shown_city().cloned());
        Self {
            base: driver.memo(|session| session.base().cloned()),
            city,
            layout: Memo::new(move |_| city.get().map(|city| Shared::new(Layout::new(&city.summary.network)))),
            station_choices: Memo::new(move |_| {
                city.get().map(|city| station_choices(&city.summary.network)).unwrap_or_default()
            }),
            is_own_city: driver.memo(|session| session.workspace().current().city.own().is_some()),
            under_review: driver.memo(|session| session.under_review().cloned()),
            is_reviewing: driver.memo(|session| session.under_review().is_some()),
            is_reading: driver.memo(|session| session.read_progress().is_some()),
            parameters: driver.memo(|session| session.parameters().clone()),
            scenario: driver.memo(|session| session.work().scenario.clone()),
            pinned: driver.memo(|session| session.work().pinned.clone()),
            inputs: driver.memo(Session::inputs),
            plan: driver.memo(|session| session.plan().cloned()),
            sweep: driver.memo(|session| session.sweep().cloned()),
            selection: driver.memo(|session| session.selection().clone()),
            selected_change: driver.memo(Session::selected_change),
            selected_scores: driver.memo(Session::selected_scores),
            settled: driver.memo(Session::settled),
            tool: driver.memo(Session::tool),
            is_editing_line: driver.memo(Session::is_editing_line),
            driver,
        }
    }

    pub fn selected_stops(&self) -> Vec<StationId> {
        self.selected_change.get().map(|change| change.stops).unwrap_or_default()
    }

    pub fn is_drawn_selected(&self) -> bool {
        *self.selection.read() == Selection::Drawn
    }

    /// Returns the text id of a station of the city on screen.
    pub fn text_id(&self, station: StationId) -> Option<String> {
        Some(self.city.get()?.summary.network.stations().get(station)?.id.clone())
    }

    /// Returns the output of a task under the present inputs, which is worked out again whenever either changes.
    pub fn watch<T>(&self, task: impl Fn() -> Option<T> + 'static) -> ReadSignal<Option<T::Output>>
    where
        T: Task<Output: Send + Sync> + 'static,
    {
        let ((output, set_output), Self { inputs, driver, .. }) = (signal(None), *self);
        Latest::follow(move || {
            set_output.set(None);
            let (task, Inputs { city, parameters }) = (task()?, inputs.get()?);
            Some(async move {
                let pool = Browser.pool(&city.loaded, Slot::OnScreen);
                match (Scheduler { pool: &pool, parameters: &parameters }).run(task).await {
                    Err(PlanError::WorkerLost(lost)) => driver.send(Command::ReportLostPlanners(lost)),
                    result => _ = set_output.try_set(result.ok()),
                }
            })
        });
        output
    }
}
