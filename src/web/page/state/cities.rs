//! Opens the city of the record on screen, and keeps it loaded in the planners with its scenario applied.

use std::collections::BTreeMap;
use std::sync::Arc;

use leptos::prelude::*;
use nextline::internal::city::{Backdrop, CitySummary, Scenario, ScenarioError, Setup};
use nextline::internal::drawing::Layout;
use nextline::internal::import::Problems;
use nextline::internal::plan::{PlanError, WorkerLost};
use nextline::internal::store::{PROJECT_FILE, StoredWork};
use nextline::internal::web::{OpenedCity, OpenedProject, ToReader};
use nextline::internal::work::{CitySource, FIRST_EXAMPLE, Work};
use wasm_bindgen::JsValue;

use super::notices::{Notice, Notices, Topic};
use super::work::WorkState;
use super::{Latest, Shared};
use crate::browser::files::{self, FetchError, File};
use crate::browser::pool::{self, WebWorkerPool};
use crate::browser::reader;
use crate::browser::storage::{CityFiles, StoredCity};

/// A city as it was read, without a scenario.
pub struct BaseCity {
    /// That of its [`CitySource`].
    pub id: String,
    pub summary: CitySummary,
    pub backdrop: Arc<Backdrop>,
    /// The whole city, which only workers unpack.
    pub packed: JsValue,
    pub fingerprint: String,
    /// What it was read from. Empty for an example, a project, and files that were too large to keep.
    pub files: Vec<File>,
}

/// A city with its scenario applied, ready to draw and to plan.
pub struct LoadedCity {
    pub summary: CitySummary,
    pub layout: Shared<Layout>,
    pub pool: WebWorkerPool,
    pub base: Shared<BaseCity>,
}

/// What the planners hold. It lacks the user's names for the city and its sites, so that renaming one plans nothing again.
struct PlannersCity {
    summary: CitySummary,
    pool: WebWorkerPool,
    base: Shared<BaseCity>,
    setup: Setup,
    /// The value of `Cities::restarts` when it was loaded.
    restarts: u32,
}

#[derive(Debug, thiserror::Error)]
pub enum OpenError {
    #[error(transparent)]
    Fetch(#[from] FetchError),
    #[error(transparent)]
    Read(#[from] Problems),
    #[error("Its file is no longer in this browser's storage. Add the city's files again.")]
    NotStored,
    #[error("Reading broke off, perhaps for want of memory. Close other tabs, and try again.")]
    WorkerLost,
}

#[derive(Clone, Copy)]
pub struct Cities {
    /// The city on screen. For a moment after a change of record, it is that of the record before.
    pub base: RwSignal<Option<Shared<BaseCity>>>,
    pub loaded: Memo<Option<Shared<LoadedCity>>>,
    in_planners: RwSignal<Option<Shared<PlannersCity>>>,
    /// Without the names of sites.
    setup: Memo<Setup>,
    /// The user's own cities that this tab has read, by id.
    pub(super) own: StoredValue<BTreeMap<String, Shared<BaseCity>>>,
    /// The user's own cities as they are stored.
    pub(super) stored_files: StoredValue<CityFiles>,
    /// Whether the planners hold another city than `in_planners`.
    is_loading: RwSignal<bool>,
    /// How often the planners have been restarted on this city.
    restarts: RwSignal<u32>,
    has_lost_planners: StoredValue<bool>,
    work: WorkState,
    notices: Notices,
}

impl BaseCity {
    /// Opens a project file, as the city with this id.
    pub async fn from_project(id: String, file: &File) -> Result<(Self, StoredWork), OpenError> {
        let request = ToReader::OpenProject { name: file.name.clone() };
        let reply = reader::ask::<Result<OpenedProject, Problems>>(&request, vec![(&file.blob).into()], None).await;
        let mut reply = reply.map_err(|WorkerLost| OpenError::WorkerLost)?;
        let OpenedProject { city, work } = reply.body?;
        Ok((Self::without_files(id, city, reply.attachments.swap_remove(0)), work))
    }

    async fn from_example(id: String) -> Result<Self, OpenError> {
        let file = files::fetch(&format!("./examples/{}.city", js_sys::encode_uri_component(&id))).await?;
        let mut reply = pool::open_example(file.blob.into()).await.map_err(|WorkerLost| OpenError::WorkerLost)?;
        Ok(Self::without_files(id, reply.body, reply.attachments.swap_remove(0)))
    }

    pub(super) fn without_files(
        id: String,
        OpenedCity { summary, backdrop, fingerprint }: OpenedCity,
        packed: JsValue,
    ) -> Self {
        Self { id, summary, backdrop: Arc::new(backdrop), packed, fingerprint, files: Vec::new() }
    }
}

impl Cities {
    pub fn new(work: WorkState, notices: Notices) -> Self {
        let (base, own, stored_files, is_loading, restarts, has_lost_planners) = Default::default();
        let in_planners = RwSignal::new(None::<Shared<PlannersCity>>);
        let setup = Memo::new(move |_| {
            let mut setup = work.workspace.read().current().work.setup();
            setup.scenario.site_names.clear();
            setup
        });
        let site_names = Memo::new(move |_| work.scenario.read().site_names.clone());
        let city_name = Memo::new(move |_| work.city.read().own().map(|own| (own.id.clone(), own.name.clone())));
        let loaded = Memo::new(move |_| {
            let PlannersCity { summary, pool, base, .. } = &*in_planners.get()?;
            let mut summary = summary.clone();
            Scenario::rename_sites(&site_names.read(), &mut summary.network);
            if let Some((id, Some(name))) = city_name.get()
                && id == base.id
            {
                summary.provenance.name = Some(name);
            }
            let layout = Shared::new(Layout::new(&summary.network));
            Some(Shared::new(LoadedCity { summary, layout, pool: *pool, base: base.clone() }))
        });
        let cities = Self {
            base,
            loaded,
            in_planners,
            setup,
            own,
            stored_files,
            is_loading,
            restarts,
            has_lost_planners,
            work,
            notices,
        };
        cities.keep_base_open();
        cities.apply_default_model();
        cities.keep_planners_loaded();
        cities
    }

    /// The loaded city, if it is that of the record on screen, with all that the work adds to it.
    pub fn current(self) -> Option<Shared<LoadedCity>> {
        let is_current = self.in_planners.get().is_some_and(|city| self.is_current(&city));
        self.loaded.get().filter(|_| is_current && !self.is_loading.get())
    }

    fn is_current(self, city: &PlannersCity) -> bool {
        city.base.id == self.work.city.read().id()
            && self.setup.read().gives_same_city(&city.setup, &city.summary.network)
    }

    /// A link that names no model gets the realistic one in a city with zones.
    fn apply_default_model(self) {
        Effect::new(move || {
            self.work.opened.track();
            if self.current_base().is_some_and(|base| base.summary.has_zones()) {
                self.work.update(|workspace| workspace.default_model_for(true));
            }
        });
    }

    /// The base city, if it is that of the record on screen.
    pub fn current_base(self) -> Option<Shared<BaseCity>> {
        self.base.get().filter(|base| base.id == self.work.city.read().id())
    }

    fn keep_base_open(self) {
        Latest::follow(move || {
            self.work.examples.read().as_ref()?;
            self.work.opened.track();
            let source = self.work.city.get();
            if self.base.read_untracked().as_ref().is_some_and(|base| base.id == source.id()) {
                return None;
            }
            Some(async move {
                match self.open(&source).await {
                    Ok(base) => {
                        self.restarts.set(0);
                        self.base.set(Some(base));
                    }
                    Err(error) => self.report_unopened(&source, &error),
                }
            })
        });
    }

    async fn open(self, source: &CitySource) -> Result<Shared<BaseCity>, OpenError> {
        let id = source.id().to_owned();
        if source.own().is_none() {
            return Ok(Shared::new(BaseCity::from_example(id).await?));
        }
        if let Some(base) = self.own.with_value(|own| own.get(&id).cloned()) {
            return Ok(base);
        }
        let stored = self.stored_files.with_value(|files| files.get(&id).cloned());
        let StoredCity { project, sources } = stored.ok_or(OpenError::NotStored)?;
        let (base, _) = BaseCity::from_project(id, &File::new(PROJECT_FILE, project)).await?;
        if source.own().is_some_and(|own| own.fingerprint.is_none()) {
            self.work.update(|workspace| workspace.set_fingerprint(&base.id, &base.fingerprint));
        }
        Ok(self.remember(Shared::new(BaseCity { files: sources, ..base })))
    }

    /// Keeps one of the user's cities at hand, for when its record is opened.
    pub(super) fn remember(self, base: Shared<BaseCity>) -> Shared<BaseCity> {
        self.own.write_value().insert(base.id.clone(), base.clone());
        base
    }

    fn report_unopened(self, source: &CitySource, error: &OpenError) {
        let mut notice =
            Notice::error(Topic::Files, "The city could not be opened.").details(error.to_string().lines());
        if source.id() != FIRST_EXAMPLE {
            notice = notice.action("Show Berlin", move || self.work.open(FIRST_EXAMPLE));
        }
        self.notices.post(notice);
    }

    fn keep_planners_loaded(self) {
        let base = Memo::new(move |_| self.current_base());
        Latest::follow(move || {
            let (base, setup, restarts) = (base.get()?, self.setup.get(), self.restarts.get());
            let is_held = |city: &PlannersCity| city.base == base && city.restarts == restarts && self.is_current(city);
            if untrack(|| !self.is_loading.get() && self.in_planners.get().is_some_and(|city| is_held(&city))) {
                return None;
            }
            self.is_loading.set(true);
            self.has_lost_planners.set_value(false);
            Some(async move {
                let places =
                    base.summary.network.station_count() + if base.summary.has_zones() { setup.site_count } else { 0 };
                match WebWorkerPool::load(&base.packed, places, setup.clone(), restarts > 0).await {
                    Ok(Ok((pool, summary))) => {
                        self.in_planners.set(Some(Shared::new(PlannersCity { summary, pool, base, setup, restarts })));
                        self.is_loading.set(false);
                        reader::start();
                    }
                    Ok(Err(error)) => self.take_back_scenario(&base, &error),
                    Err(WorkerLost) => self.report_lost_planners(),
                }
            })
        });
    }

    /// Goes back to the last scenario that fitted this city.
    fn take_back_scenario(self, base: &Shared<BaseCity>, error: &ScenarioError) {
        let notice = Notice::error(Topic::Scenario, "That change does not fit the city, and was taken back.");
        self.notices.post(notice.details([error]));
        let last_loaded = self.in_planners.get_untracked().filter(|city| city.base == *base);
        let Scenario { planned, built, .. } = last_loaded.map(|city| city.setup.scenario.clone()).unwrap_or_default();
        let take_back = |work: &mut Work| (work.scenario.planned, work.scenario.built) = (planned, built);
        self.work.update(|workspace| _ = workspace.amend(take_back));
    }

    /// Tells the user if a planner has died, and passes the result on.
    pub fn report_if_lost<T>(self, result: Result<T, PlanError>) -> Result<T, PlanError> {
        if matches!(result, Err(PlanError::WorkerLost)) {
            self.report_lost_planners();
        }
        result
    }

    fn report_lost_planners(self) {
        self.has_lost_planners.set_value(true);
        let notice = Notice::error(Topic::Worker, PlanError::WorkerLost.to_string())
            .details(["Your work is intact. Trying again uses one core, which needs less memory."]);
        self.notices.post(notice.action("Try again", move || _ = self.restart_lost_planners()));
    }

    /// If a planner has died, loads the city again into one planner alone. Whether one had.
    pub fn restart_lost_planners(self) -> bool {
        let has_lost = self.has_lost_planners.get_value();
        if has_lost {
            self.notices.clear(Topic::Worker);
            *self.restarts.write() += 1;
        }
        has_lost
    }
}
