//! From files to a planned city, on native threads. The command line and the library both take this path.
//!
//! The page takes the same steps in its workers: [`Sources`] or [`Project`], then [`Work::setup`], then a [`LoadedCity`].

use std::sync::Arc;

use futures::executor::block_on;

use crate::city::{City, CitySummary, find_change};
use crate::import::{Choices, Problem, Problems, Progress, Review, SourceFile, Sources};
use crate::params::{ParameterError, ShownLine};
use crate::plan::{self, CityLoader, LoadedCity, Plan, PlanError, Planner, Sweep, ThreadLoader, ThreadPool};
use crate::store::{Project, is_project};
use crate::work::Work;

/// What a set of files holds.
pub struct Opened {
    /// The city has no scenario yet, and no demand if none was given.
    pub city: City,
    pub is_project: bool,
    pub work: Work,
    pub shown: ShownLine,
    pub choices: Choices,
    pub review: Review,
    /// The parts of a project's link that cannot be used.
    pub skipped: Vec<ParameterError>,
}

impl Opened {
    /// Opens a project, or else reads the files under `choices`.
    pub fn read(files: Vec<SourceFile>, choices: Choices, progress: Progress) -> Result<Self, Problems> {
        let Some(file) = files.iter().find(|file| is_project(&file.name, &file.bytes)) else {
            let draft = Sources::read(files, progress)?.draft(&choices, progress);
            let (work, shown, skipped) = Default::default();
            return Ok(Self {
                city: draft.city?,
                is_project: false,
                work,
                shown,
                choices,
                review: draft.review,
                skipped,
            });
        };
        if files.len() > 1 || choices != Choices::default() {
            let message = "A project holds its city as it was read. Give it alone, without flags for reading.";
            return Err(Problem::new(&file.name, "", message).into());
        }
        let Project { city, work: stored } = Project::read(&file.name, &file.bytes)?;
        let (work, skipped) = stored.restore();
        let (shown, choices) = (stored.shown(), stored.choices());
        Ok(Self { city, is_project: true, work, shown, choices, review: Review::default(), skipped })
    }
}

/// A city with the work on it, loaded into the threads that will plan it.
pub struct Study {
    pub work: Work,
    loader: ThreadLoader,
    city: LoadedCity<ThreadPool>,
}

impl Study {
    /// With no count of threads, there is one per core.
    pub fn new(as_read: Arc<City>, mut work: Work, threads: Option<usize>) -> Result<Self, PlanError> {
        work.parameters.default_model_for(!as_read.zones.is_empty());
        let loader = ThreadLoader { city: as_read, threads };
        Ok(Self { city: block_on(loader.load(work.setup()))?, loader, work })
    }

    pub fn as_read(&self) -> &City {
        &self.loader.city
    }

    /// Returns the city that is planned for, with its sites and its modifications.
    pub fn summary(&self) -> &CitySummary {
        &self.city.summary
    }

    /// Proposes lines. If the search of a link or a project was stopped at the `shown` line, that is the answer.
    pub fn plan(&self, shown: &ShownLine, on_progress: &dyn Fn(&plan::Progress)) -> Result<Plan, PlanError> {
        let planner = Planner { on_progress, ..self.planner() };
        match find_change(planner.network, planner.parameters.build, &shown.stops.0) {
            Ok(change) if shown.is_stopped => block_on(planner.stopped_at(change)),
            _ => block_on(planner.plan()),
        }
    }

    pub fn planner(&self) -> Planner<'_, ThreadPool> {
        self.city.planner(&self.work.parameters)
    }

    /// Plans the next cell of a sweep, and returns whether there was one.
    pub fn advance(&self, sweep: &mut Sweep) -> Result<bool, PlanError> {
        block_on(sweep.advance(&self.loader, &self.city, &self.work.parameters, &|_| {}))
    }
}
