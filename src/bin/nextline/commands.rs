//! What each command does.

use std::io::Write;
use std::path::Path;
use std::sync::Arc;

use futures::executor::block_on;
use nextline::internal::city::{Backdrop, City, CitySummary, Setup, find_change};
use nextline::internal::drawing::{Layout, Picture};
use nextline::internal::import::{Choices, clean};
use nextline::internal::params;
use nextline::internal::params::StationList;
use nextline::internal::plan::{Axis, Plan, Planner, Progress, Sweep, ThreadPool};
use nextline::internal::report::{self, sentences, tables};
use nextline::internal::store::{Project, StoredWork};
use nextline::internal::work::Work;

use crate::arguments::{Command, Exports, Input};
use crate::error::CommandError;
use crate::input::{Loaded, load};
use crate::text;
use crate::text::{progress_bar, set_share, warn};

pub fn run(command: Command) -> Result<(), CommandError> {
    match command {
        Command::Inspect { input, out } => inspect(&input, out.as_deref()),
        Command::Plan { input, exports } => plan(&input, &exports),
        Command::Score { input, line, exports } => score(&input, line.as_deref(), &exports),
        Command::Sweep { input, vary, csv } => sweep(&input, &vary, csv.as_deref()),
        Command::Parameters => print(&params::markdown_table()),
    }
}

fn inspect(input: &Input, out: Option<&Path>) -> Result<(), CommandError> {
    let Loaded { city, work, review, .. } = load(input)?;
    let city = Setup::from(work.scenario).apply(city)?;
    if let Some(folder) = out {
        std::fs::create_dir_all(folder).map_err(|error| unwritable(folder, &error))?;
        for (name, text) in clean::write_city(&city) {
            write(Some(&folder.join(name)), || text)?;
        }
    }
    let summary = CitySummary::new(&city);
    if input.json {
        text::warn_of_city(&summary);
    }
    print(&if input.json { report::inspection_json(&summary) } else { text::inspection(&summary, &review) })
}

/// A city that is ready to plan, with the threads that will.
struct Job {
    summary: CitySummary,
    pool: ThreadPool,
    work: Work,
    shown: StationList,
    choices: Choices,
    backdrop: Arc<Backdrop>,
    /// The city without its scenario. It is kept only where a project is to be written.
    city_as_read: Option<City>,
}

impl Job {
    /// `line` replaces the drawn line of the link or the project.
    fn new(input: &Input, line: Option<&str>, exports: Option<&Exports>) -> Result<Self, CommandError> {
        let Loaded { city, mut work, choices, shown, .. } = load(input)?;
        if let Some(line) = line {
            work.drawn = line.into();
        }
        let city = city.ready_to_plan();
        let city_as_read = exports.is_some_and(|exports| exports.project.is_some()).then(|| city.clone());
        let draws_map = exports.is_some_and(|exports| exports.svg.is_some());
        let backdrop = Arc::new(if draws_map { Backdrop::of(&city) } else { Backdrop::default() });
        let city = work.setup().apply(city)?;
        let summary = CitySummary::new(&city);
        text::warn_of_city(&summary);
        let pool = ThreadPool::new(Arc::new(city), input.threads.map(usize::from));
        Ok(Self { shown, summary, pool, work, choices, backdrop, city_as_read })
    }

    fn planner(&self) -> Planner<'_, ThreadPool> {
        Planner::new(&self.pool, &self.summary.network, &self.work.parameters)
    }

    fn report(&self, input: &Input, plan: &Plan, exports: &Exports) -> Result<(), CommandError> {
        let (city, parameters, best) = (&self.summary, &self.work.parameters, &plan.proposals[0]);
        sentences::warnings(plan).iter().for_each(|warning| warn(warning));
        let exported = report::network_with_proposal(city, parameters, Some(&best.change))?;
        let forecast = report::forecast(&city.network, parameters, best);
        write(exports.geojson.as_deref(), || clean::write_network_with(&exported, &forecast))?;
        write(exports.gtfs.as_deref(), || report::write_gtfs(&exported, parameters, &forecast))?;
        write(exports.csv.as_deref(), || tables::lines(&city.network, parameters, &plan.proposals))?;
        write(exports.stations_csv.as_deref(), || tables::stations(&city.network, parameters, best))?;
        write(exports.links_csv.as_deref(), || tables::links(&city.network, best))?;
        write(exports.svg.as_deref(), || {
            let picture = Picture {
                proposal: best.change.stops.clone(),
                backdrop: self.backdrop.clone(),
                closed_areas: self.work.scenario.closed_areas.clone(),
                units: parameters.units,
                ..Picture::default()
            };
            Layout::new(&city.network).document(
                &picture,
                report::MAP_SIZE,
                city.name(),
                &report::map_caption(city, parameters, Some(best)),
            )
        })?;
        if let Some(city_as_read) = &self.city_as_read {
            let proposed = report::named_proposals(&city.network, plan);
            let work = StoredWork::new(&self.work, &self.choices).with_proposed(&proposed);
            write(exports.project.as_deref(), || Project::write(city_as_read, &work))?;
        }
        print(&if input.json {
            report::report_json(city, parameters, plan)
        } else {
            text::plan(city, parameters, plan)
        })
    }
}

fn plan(input: &Input, exports: &Exports) -> Result<(), CommandError> {
    let job = Job::new(input, None, Some(exports))?;
    let plan = {
        let bar = progress_bar("Planning");
        block_on(
            Planner { on_progress: &|progress: &Progress| set_share(&bar, progress.share), ..job.planner() }.plan(),
        )?
    };
    job.report(input, &plan, exports)
}

fn score(input: &Input, line: Option<&str>, exports: &Exports) -> Result<(), CommandError> {
    let job = Job::new(input, line, Some(exports))?;
    let stops = if line.is_none() && !job.shown.0.is_empty() { &job.shown } else { &job.work.drawn };
    if line.is_none() && stops.0.is_empty() {
        return Err(CommandError::Usage("No line was given. Give --line ID,ID,...".into()));
    }
    let change = find_change(&job.summary.network, job.work.parameters.build, &stops.0)
        .map_err(|error| CommandError::Input(format!("--line: {error}")))?;
    job.report(input, &block_on(job.planner().score(change))?, exports)
}

fn sweep(input: &Input, vary: &[(String, String)], csv: Option<&Path>) -> Result<(), CommandError> {
    let axes = vary.iter().map(|(key, values)| Axis::new(key, values)).collect::<Result<_, _>>();
    let mut sweep = axes.and_then(Sweep::new).map_err(CommandError::usage)?;
    let job = Job::new(input, None, None)?;
    let bar = progress_bar("Sweeping");
    while block_on(sweep.advance(&job.planner()))? {
        set_share(&bar, sweep.cells.len() as f64 / sweep.size() as f64);
    }
    drop(bar);
    let table = tables::sweep(&job.summary.network, &sweep);
    write(csv, || &table)?;
    if input.json {
        print(&report::sweep_json(&job.summary, &job.work.parameters, &sweep))?;
    } else if csv.is_none() {
        print(&table)?;
    }
    let has_line = sweep.cells.iter().any(|cell| cell.line.is_ok());
    if has_line {
        Ok(())
    } else {
        Err(CommandError::Input("No value gave a line. The column no_line says why.".into()))
    }
}

fn write<T: AsRef<[u8]>>(path: Option<&Path>, contents: impl FnOnce() -> T) -> Result<(), CommandError> {
    path.map_or(Ok(()), |path| std::fs::write(path, contents()).map_err(|error| unwritable(path, &error)))
}

fn unwritable(path: &Path, error: &std::io::Error) -> CommandError {
    CommandError::Input(format!(
        "{}: It cannot be written: {error}. Check that its folder exists and is yours.",
        path.display()
    ))
}

/// A reader that has seen enough, such as `head`, is no failure.
fn print(text: &str) -> Result<(), CommandError> {
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}
