//! What each command does.

use std::io::Write;
use std::path::Path;
use std::sync::Arc;

use futures::executor::block_on;
use nextline::internal::city::{Backdrop, CitySummary, Setup, find_change};
use nextline::internal::drawing::{Layout, Picture};
use nextline::internal::import::{Choices, clean};
use nextline::internal::params::{self, ShownLine};
use nextline::internal::plan::{Axis, Plan, Sweep};
use nextline::internal::report::{self, sentences, tables};
use nextline::internal::store::{Project, StoredWork};
use nextline::internal::study::{Opened, Study};

use crate::arguments::{Command, Exports, Input};
use crate::error::CommandError;
use crate::input::load;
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
    let Opened { city, work, review, is_project, .. } = load(input)?;
    let setup = Setup::from(work.scenario);
    // A project was planned on an estimate where it has no demand. Plain files are only read.
    let city = if is_project { setup.prepare(city) } else { setup.apply(city) };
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

/// A study, with the other things that its exports need.
struct Job {
    study: Study,
    shown: ShownLine,
    choices: Choices,
}

impl Job {
    /// Loads the study that `input` names. `line` replaces the drawn line and the selected one of the link or the
    /// project.
    fn new(input: &Input, line: Option<&str>) -> Result<Self, CommandError> {
        let Opened { city, mut work, choices, mut shown, .. } = load(input)?;
        if let Some(line) = line {
            (work.drawn, shown) = (line.into(), ShownLine::default());
        }
        let study = Study::new(Arc::new(city), work, input.threads.map(usize::from))?;
        text::warn_of_city(study.summary());
        Ok(Self { study, shown, choices })
    }

    fn report(&self, input: &Input, plan: &Plan, exports: &Exports) -> Result<(), CommandError> {
        let (city, work, best) = (self.study.summary(), &self.study.work, &plan.proposals[0]);
        let parameters = &work.parameters;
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
                backdrop: Arc::new(Backdrop::of(self.study.as_read())),
                closed_areas: work.scenario.closed_areas.clone(),
                units: parameters.units,
                ..Picture::default()
            };
            Layout::new(&city.network).document(
                &picture,
                report::MAP_SIZE_PX,
                city.name(),
                &report::map_caption(city, parameters, Some(best), plan.stopped_early),
            )
        })?;
        write(exports.project.as_deref(), || {
            let stops = if plan.stopped_early { self.shown.clone() } else { ShownLine::default() };
            let stored =
                StoredWork::new(work, &self.choices).with_result(stops, &report::named_proposals(&city.network, plan));
            Project::write(self.study.as_read(), &stored)
        })?;
        print(&if input.json {
            report::report_json(city, parameters, plan)
        } else {
            text::plan(city, parameters, plan)
        })
    }
}

fn plan(input: &Input, exports: &Exports) -> Result<(), CommandError> {
    let job = Job::new(input, None)?;
    let plan = {
        let bar = progress_bar("Planning");
        job.study.plan(&job.shown, &|progress| set_share(&bar, progress.share))?
    };
    job.report(input, &plan, exports)
}

fn score(input: &Input, line: Option<&str>, exports: &Exports) -> Result<(), CommandError> {
    let job = Job::new(input, line)?;
    let (work, planner) = (&job.study.work, job.study.planner());
    let stops = if job.shown.stops.0.is_empty() { &work.drawn } else { &job.shown.stops };
    if line.is_none() && stops.0.is_empty() {
        return Err(CommandError::Usage("No line was given. Give --line ID,ID,...".into()));
    }
    let change = find_change(planner.network, work.kind_of(stops), &stops.0)
        .map_err(|error| CommandError::Input(format!("--line: {error}")))?;
    job.report(input, &block_on(planner.score(change))?, exports)
}

fn sweep(input: &Input, vary: &[(String, String)], csv: Option<&Path>) -> Result<(), CommandError> {
    let axes = vary.iter().map(|(key, values)| Axis::new(key, values)).collect::<Result<_, _>>();
    let mut sweep = axes.and_then(Sweep::new).map_err(CommandError::usage)?;
    let job = Job::new(input, None)?;
    let bar = progress_bar("Sweeping");
    while job.study.advance(&mut sweep)? {
        set_share(&bar, sweep.cells.len() as f64 / sweep.size() as f64);
    }
    drop(bar);
    let table = tables::sweep(&sweep);
    write(csv, || &table)?;
    if input.json {
        print(&report::sweep_json(job.study.summary(), &job.study.work.parameters, &sweep))?;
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

/// Writes to standard output. A reader that closes the pipe early, such as `head`, is no failure.
fn print(text: &str) -> Result<(), CommandError> {
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}
