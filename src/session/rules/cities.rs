//! Opens the city of the record on screen, and keeps it loaded in the planners with its scenario applied.

use std::sync::Arc;

use crate::city::{CitySummary, Scenario, Setup};
use crate::params::Parameters;
use crate::plan::WorkerLost;
use crate::reader::PackedCity;
use crate::session::{
    BaseCity, CityToLoad, Command, Inputs, Job, Lane, Notice, OpenError, PlannersCity, Session, Shared, ShownCity,
    Topic,
};
use crate::work::{CitySource, Dropped, FIRST_EXAMPLE, Work};

impl Session {
    /// Returns the city of the record on screen as it was read, once it is open.
    pub fn base(&self) -> Option<&Shared<BaseCity>> {
        self.cities.open.get(self.workspace.current().city.id())
    }

    /// Returns the city that the map draws. While another is being loaded, it is the one from before.
    pub fn shown_city(&self) -> Option<&Shared<ShownCity>> {
        self.cities.shown.as_ref()
    }

    /// Returns the city that the map draws, if it is that of the record on screen. Its scenario may be from before.
    pub(super) fn current_city(&self) -> Option<&Shared<ShownCity>> {
        self.shown_city().filter(|city| Some(&city.base) == self.base())
    }

    /// Returns what results must be for. There is nothing while the city is loading, while files are being read or
    /// reviewed, and while a field holds a bad value.
    pub fn inputs(&self) -> Option<Inputs> {
        let is_held_up = self.is_importing() || !self.editing.field_errors.is_empty() || self.cities.has_lost_planners;
        let city = self
            .cities
            .in_planners
            .clone()
            .filter(|city| !is_held_up && self.is_city_under(city, self.parameters()))?;
        Some(Inputs { city, parameters: self.parameters().for_planning() })
    }

    pub fn has_lost_planners(&self) -> bool {
        self.cities.has_lost_planners
    }

    pub fn has_failed_to_open(&self) -> bool {
        self.cities.unopened.contains(self.workspace.current().city.id())
    }

    pub(super) fn is_city_loaded(&self) -> bool {
        self.cities.in_planners.as_ref().is_some_and(|city| self.is_city_under(city, self.parameters()))
    }

    /// Returns whether `inputs` are those of the work on screen, whether or not anything holds planning up.
    pub(super) fn are_for_work(&self, inputs: &Inputs) -> bool {
        self.is_city_under(&inputs.city, self.parameters()) && inputs.parameters == self.parameters().for_planning()
    }

    /// Returns whether the work on screen would have `city` if it had these parameters.
    pub(super) fn is_city_under(&self, city: &PlannersCity, parameters: &Parameters) -> bool {
        Some(&city.loaded.base) == self.base()
            && self.setup_under(parameters).gives_same_city(&city.loaded.setup, &city.summary.network)
    }

    pub(super) fn setup_under(&self, parameters: &Parameters) -> Setup {
        let mut setup = self.work().setup_under(parameters);
        setup.scenario.site_names.clear();
        setup
    }

    /// Opens the city on screen, and then that of any files which wait to be read. Forgets the cities of no record.
    pub(super) fn reconcile_open_cities(&mut self) {
        let mut needed = vec![self.workspace.current().city.clone()];
        needed.extend(self.import_targets().map(|target| self.record_of(target).city.clone()));
        let workspace = &self.workspace;
        let is_example = |id: &str| self.examples.iter().any(|example| example.id == id);
        self.cities
            .open
            .retain(|id, _| needed.iter().any(|city| city.id() == id) || !is_example(id) && workspace.needs_city(id));

        let mut job = None;
        for city in needed {
            let id = city.id().to_owned();
            if job.is_some() || self.cities.open.contains_key(&id) || self.cities.unopened.contains(&id) {
                continue;
            }
            match (city, self.saving.files.get(&id).and_then(|files| files.project.clone())) {
                (CitySource::Own(_), None) => self.take_opened(id, Err(OpenError::NotStored)),
                (_, project) => job = Some(Job::OpenCity { id, project }),
            }
        }
        // Each look at the store gives new handles to the same files, which must not start the job again.
        let id_of = |job: Option<&Job>| if let Some(Job::OpenCity { id, .. }) = job { Some(id.clone()) } else { None };
        if id_of(job.as_ref()) != id_of(self.jobs.job(Lane::OpenCity)) {
            self.jobs.want(Lane::OpenCity, job);
        }
    }

    pub(super) fn take_opened(&mut self, id: String, city: Result<PackedCity, OpenError>) {
        match city {
            Ok(city) => {
                self.workspace.set_fingerprint(&id, &city.fingerprint);
                let files = self.saving.files.get(&id).map(|files| files.sources.clone()).unwrap_or_default();
                self.cities.open.insert(id.clone(), BaseCity::new(id, city, files));
            }
            Err(error) => {
                let notice =
                    Notice::error(Topic::Open, "The city could not be opened.").details(error.to_string().lines());
                let label = if id == FIRST_EXAMPLE { "Try again" } else { "Show Berlin" };
                self.notices.post(notice.action(label, Command::OpenCity(FIRST_EXAMPLE.to_owned())));
                self.cities.unopened.insert(id);
            }
        }
    }

    /// Gives the work the model that its city calls for, and sets aside the lines and stations that do not fit it.
    pub(super) fn reconcile_work_with_city(&mut self) {
        let Some(base) = self.base().cloned() else { return };
        let model = self.parameters().model;
        self.workspace.correct(|work| work.parameters.default_model_for(base.summary.has_zones()));
        if self.parameters().model != model {
            self.reset_form();
        }
        let to_fit = |work: &Work| Some((base.id.clone(), work.scenario.clone(), work.pinned.clone()));
        if self.cities.fitted != to_fit(self.work()) {
            let dropped = self.workspace.correct(|work| work.fit_lines_to(&base.summary.network));
            self.warn_of_dropped(&dropped);
            self.cities.fitted = to_fit(self.work());
        }
    }

    pub(super) fn warn_of_dropped(&mut self, dropped: &[Dropped]) {
        let notice = Notice::warning(Topic::DroppedWork, "Part of the work does not fit this city, and was left out.");
        self.notices.append(notice.details(dropped));
    }

    pub(super) fn reconcile_planners(&mut self) {
        let to_load =
            self.base().filter(|_| !self.is_city_loaded() && !self.cities.has_lost_planners).map(|base| CityToLoad {
                base: base.clone(),
                setup: self.setup_under(self.parameters()),
                on_one_core: self.cities.too_large.as_ref() == Some(&base.id),
            });
        self.jobs.want(Lane::LoadCity, to_load.map(Job::LoadCity));
        self.name_shown_city();
    }

    pub(super) fn take_loaded(&mut self, loaded: CityToLoad, summary: CitySummary) {
        self.cities.in_planners = Some(Shared::new(PlannersCity { loaded, summary: Arc::new(summary) }));
        self.cities.shown_names = None;
    }

    fn name_shown_city(&mut self) {
        let Some(city) = self.cities.in_planners.as_ref().filter(|city| Some(&city.loaded.base) == self.base()) else {
            return;
        };
        let own_name = self.workspace.current().city.own().and_then(|own| own.name.clone());
        let names = (own_name, self.work().scenario.site_names.clone());
        if self.cities.shown_names.as_ref() != Some(&names) {
            let mut summary = CitySummary::clone(&city.summary);
            summary.provenance.name = names.0.clone().or(summary.provenance.name);
            Scenario::rename_sites(&names.1, &mut summary.network);
            self.cities.shown = Some(Shared::new(ShownCity { base: city.loaded.base.clone(), summary }));
            self.cities.shown_names = Some(names);
        }
    }

    /// Tells the user that a planner has died, and holds up planning until they try again.
    pub(super) fn report_lost_planners(&mut self, lost: &WorkerLost) {
        self.cities.has_lost_planners = true;
        self.jobs.cancel(Lane::Batch);
        let mut advice = "Your work is intact.";
        if *lost == WorkerLost::OutOfMemory {
            self.cities.too_large = self.base().map(|base| base.id.clone());
            advice = "Your work is intact. Trying again uses one core, which needs less memory.";
        }
        let notice = Notice::error(Topic::Worker, "The calculation broke off.").details([&lost.to_string(), advice]);
        self.notices.post(notice.action("Try again", Command::FindLine));
    }

    /// Lets planning go on after a planner has died, with the city loaded anew.
    pub(super) fn forgive_lost_planners(&mut self) {
        if std::mem::take(&mut self.cities.has_lost_planners) {
            self.notices.clear(Topic::Worker);
            self.cities.in_planners = None;
        }
    }
}
