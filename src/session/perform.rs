//! Carries out a job on a host.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use futures::future::{join, join_all};

use super::{CityToLoad, Event, Host, Inputs, Job, LinesToDescribe, OpenError, Slot};
use crate::blob::{Blob, File};
use crate::city::{Change, Modification, Setup};
use crate::params::PRESETS;
use crate::plan::{CityLoader, LoadedCity, PlanError, Planner, Progress, Sweep, WorkerLost, tasks};
use crate::reader::{FromReader, PackedCity, ToReader};
use crate::store::{self, PROJECT_FILE, Storage, Transaction};

/// Drawing and scoring take a core from the planners, so the best line so far and the progress are shown only so often.
const REDRAW_MS: f64 = 1800.0;
const PROGRESS_STEP: f64 = 0.04;

/// Carries out `job`, and gives each of its events to `report`. A search ends early once `is_stopped` is true.
pub async fn perform(job: Job, host: &impl Host, report: Rc<dyn Fn(Event)>, is_stopped: &dyn Fn() -> bool) {
    let performer = Performer { host, report, is_stopped, share_reported: Cell::new(0.0) };
    let event = performer.perform(job).await.unwrap_or_else(Event::PlannersLost);
    (performer.report)(event);
}

struct Performer<'a, H> {
    host: &'a H,
    report: Rc<dyn Fn(Event)>,
    is_stopped: &'a dyn Fn() -> bool,
    share_reported: Cell<f64>,
}

impl<H: Host> Performer<'_, H> {
    async fn perform(&self, job: Job) -> Result<Event, WorkerLost> {
        let host = self.host;
        Ok(match job {
            Job::Start => {
                let (examples, saved) = join(host.examples(), store::load(host.storage())).await;
                Event::Started { examples, saved }
            }
            Job::OpenCity { id, project: None } => Event::Opened(host.open_example(&id).await),
            Job::OpenCity { project: Some(project), .. } => Event::Opened(self.open_project(project).await),
            Job::LoadCity(city) => Event::Loaded(host.load(&city, Slot::OnScreen).await?),
            Job::Plan { inputs, pause_ms, stopped_at } => self.plan(&inputs, pause_ms, stopped_at).await?,
            Job::Describe(lines) => self.describe(lines).await?,
            Job::Improve { inputs, change } => self.improve(&inputs, &change).await?,
            Job::Sweep { inputs, setup, sweep } => self.sweep(&inputs, setup, sweep).await?,
            Job::PaperCases { inputs, setup } => self.compare_paper_cases(&inputs, setup).await?,
            Job::Fetch(addresses) => {
                Event::Fetched(join_all(addresses.iter().map(|address| host.fetch(address))).await)
            }
            Job::Read(request) => Event::Read(self.ask_reader(&request).await),
            Job::WriteCity { packed, .. } => {
                let request = ToReader::WriteProject { city: packed, work: Box::default(), name: None };
                Event::CityWritten(match self.ask_reader(&request).await {
                    Ok(FromReader::Written(project)) => Some(project),
                    _ => None,
                })
            }
            Job::Save(request) => Event::Saved(store::save(host.storage(), &request).await),
            Job::ClearStorage => Event::Cleared(async { host.storage().begin().await?.clear().await }.await),
        })
    }

    async fn ask_reader(&self, request: &ToReader) -> Result<FromReader, WorkerLost> {
        let report = self.report.clone();
        self.host.ask_reader(request, Rc::new(move |progress| report(Event::ReadProgress(progress)))).await
    }

    async fn open_project(&self, project: Blob) -> Result<PackedCity, OpenError> {
        match self.ask_reader(&ToReader::OpenProject(File::new(PROJECT_FILE, project))).await? {
            FromReader::Project { city, .. } => Ok(*city),
            FromReader::Refused(problems) => Err(problems.into()),
            _ => Err(WorkerLost::fault("the reader answered another request").into()),
        }
    }

    fn city(&self, inputs: &Inputs, slot: Slot) -> LoadedCity<H::Pool> {
        let (loaded, summary) = (&inputs.city.loaded, inputs.city.summary.clone());
        LoadedCity { pool: self.host.pool(loaded, slot), setup: loaded.setup.clone(), summary }
    }

    fn report_share(&self, share: f64) {
        if share >= self.share_reported.get() + PROGRESS_STEP {
            self.share_reported.set(share);
            (self.report)(Event::Progress(share));
        }
    }

    async fn plan(&self, inputs: &Inputs, pause_ms: u32, stopped_at: Option<Change>) -> Result<Event, WorkerLost> {
        if pause_ms > 0 {
            self.host.sleep(pause_ms).await;
        }
        let (shown, shown_at_ms) = (RefCell::new(None), Cell::new(f64::NEG_INFINITY));
        let on_progress = |progress: &Progress| {
            self.report_share(progress.share);
            let is_due = (self.host.now_ms() - shown_at_ms.get()).abs() >= REDRAW_MS;
            if let Some(best) =
                progress.best_so_far.clone().filter(|_| is_due && progress.best_so_far != *shown.borrow())
            {
                shown_at_ms.set(self.host.now_ms());
                shown.replace(Some(best.clone()));
                (self.report)(Event::BestSoFar(best));
            }
        };
        let city = self.city(inputs, Slot::OnScreen);
        let planner =
            Planner { on_progress: &on_progress, is_stopped: self.is_stopped, ..city.planner(&inputs.parameters) };
        let plan = match stopped_at {
            Some(change) => planner.stopped_at(change).await,
            None => planner.plan().await,
        };
        unless_lost(plan).map(Event::Planned)
    }

    async fn describe(&self, LinesToDescribe { inputs, lines }: LinesToDescribe) -> Result<Event, WorkerLost> {
        let city = self.city(&inputs, Slot::OnScreen);
        let tasks = lines.into_iter().map(|(author, change)| tasks::Describe { author, change });
        let described = unless_lost(city.planner(&inputs.parameters).scheduler().run_all(tasks).await)?;
        Ok(Event::Described(described.into_iter().flatten().map(|line| *line).collect()))
    }

    async fn improve(&self, inputs: &Inputs, change: &Change) -> Result<Event, WorkerLost> {
        let (city, on_progress) =
            (self.city(inputs, Slot::OnScreen), |progress: &Progress| self.report_share(progress.share));
        let planner =
            Planner { on_progress: &on_progress, is_stopped: self.is_stopped, ..city.planner(&inputs.parameters) };
        unless_lost(planner.improve(change).await).map(Event::Improved)
    }

    async fn sweep(&self, inputs: &Inputs, setup: Setup, mut sweep: Sweep) -> Result<Event, WorkerLost> {
        let (city, loader) = (LoadedCity { setup, ..self.city(inputs, Slot::Batch) }, self.batch_loader(inputs));
        loop {
            let (done, size) = (sweep.cells.len() as f64, sweep.size() as f64);
            let on_progress = |progress: &Progress| self.report_share((done + progress.share) / size);
            if unless_lost(sweep.advance(&loader, &city, &inputs.parameters, &on_progress).await)? != Ok(true) {
                return Ok(Event::Swept);
            }
            (self.report)(Event::SweptSoFar(sweep.clone()));
        }
    }

    /// Plans each case just as if the user had picked its preset.
    async fn compare_paper_cases(&self, inputs: &Inputs, setup: Setup) -> Result<Event, WorkerLost> {
        let (mut city, loader) = (LoadedCity { setup, ..self.city(inputs, Slot::Batch) }, self.batch_loader(inputs));
        let mut cases = Vec::new();
        for preset in &PRESETS {
            let parameters = inputs.parameters.with_preset(&preset.parameters());
            city = city.under(&parameters, &loader).await?;
            match unless_lost(city.planner(&parameters).plan().await)? {
                Ok(plan) => {
                    let line =
                        Modification::new(preset.name.to_owned(), &plan.proposals[0].change, &city.summary.network);
                    cases.push((preset.name, Ok(line)));
                }
                Err(PlanError::NoLine(no_line)) => cases.push((preset.name, Err(no_line))),
                Err(_) => {}
            }
            self.report_share(cases.len() as f64 / PRESETS.len() as f64);
        }
        Ok(Event::ComparedCases(cases))
    }

    fn batch_loader(&self, inputs: &Inputs) -> BatchLoader<'_, H> {
        BatchLoader { host: self.host, city: inputs.city.loaded.clone() }
    }
}

/// Loads the city on screen under other setups, beside the one on screen.
struct BatchLoader<'a, H> {
    host: &'a H,
    city: CityToLoad,
}

impl<H: Host> CityLoader for BatchLoader<'_, H> {
    type Pool = H::Pool;

    async fn load(&self, setup: Setup) -> Result<LoadedCity<H::Pool>, WorkerLost> {
        let city = CityToLoad { setup, ..self.city.clone() };
        let summary = Arc::new(self.host.load(&city, Slot::Batch).await?);
        Ok(LoadedCity { pool: self.host.pool(&city, Slot::Batch), setup: city.setup, summary })
    }
}

/// Moves the loss of a planner, which ends every job alike, into the outer error.
fn unless_lost<T>(result: Result<T, PlanError>) -> Result<Result<T, PlanError>, WorkerLost> {
    match result {
        Err(PlanError::WorkerLost(lost)) => Err(lost),
        result => Ok(result),
    }
}
