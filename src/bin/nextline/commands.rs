//! What each command does.

use std::io::Write;
use std::path::Path;
use std::sync::Arc;

use futures::executor::block_on;
use nextline::internal::city::{City, DemandKind};
use nextline::internal::drawing::{Layout, Picture};
use nextline::internal::import::clean;
use nextline::internal::params::{self, Link};
use nextline::internal::plan::{Axis, Plan, Planner, Progress, Sweep, Threads, find_line};
use nextline::internal::report::{self, CitySummary, Project, Work, sentences, tables};

use crate::arguments::{Command, Exports, Input};
use crate::input::{Loaded, load};
use crate::text::{progress_bar, set_share, warn};
use crate::{Refusal, text};

pub fn run(command: Command) -> Result<(), Refusal> {
    match command {
        Command::Inspect { input, out } => inspect(&input, out.as_deref()),
        Command::Plan { input, exports } => plan(&input, &exports),
        Command::Score { input, line, exports } => score(&input, line.as_deref(), &exports),
        Command::Sweep { input, vary, csv } => sweep(&input, &vary, csv.as_deref()),
        Command::Parameters => print(&params::markdown_table()),
    }
}

fn inspect(input: &Input, out: Option<&Path>) -> Result<(), Refusal> {
    let Loaded { city, work, review, .. } = load(input)?;
    let city = work.scenario.apply(city).map_err(Refusal::Input)?;
    if let Some(folder) = out {
        std::fs::create_dir_all(folder).map_err(|error| unwritable(folder, &error))?;
        write(Some(&folder.join(clean::NETWORK_FILE)), || clean::write_network(&city))?;
        let has_demand = city.origin.demand != DemandKind::None;
        write(has_demand.then(|| folder.join(clean::DEMAND_FILE)).as_deref(), || clean::write_demand(&city))?;
    }
    let summary = CitySummary::new(&city);
    if input.json {
        text::warn_of_city(&summary);
    }
    print(&if input.json { report::inspection_json(&summary) } else { text::inspection(&summary, &review) })
}

/// A city that is ready to plan, in the hands of a crew.
struct Bench {
    summary: CitySummary,
    crew: Threads,
    link: Link,
    /// Kept only where a project is to be written.
    project: Option<Project>,
}

impl Bench {
    fn new(input: &Input, keep_project: bool) -> Result<Self, Refusal> {
        let Loaded { city, work, link, .. } = load(input)?;
        let city: City = city.ready_to_plan();
        let project = keep_project.then(|| Project { city: city.clone(), work: work.clone() });
        let city = work.scenario.apply(city).map_err(Refusal::Input)?;
        let summary = CitySummary::new(&city);
        text::warn_of_city(&summary);
        Ok(Self { summary, crew: Threads::new(Arc::new(city), input.threads.map(usize::from)), link, project })
    }

    fn planner(&self) -> Planner<'_, Threads> {
        Planner::new(&self.crew, &self.summary.network, &self.link.parameters)
    }

    fn report(&self, input: &Input, plan: &Plan, exports: &Exports) -> Result<(), Refusal> {
        let (city, parameters, best) = (&self.summary, &self.link.parameters, &plan.proposals[0]);
        sentences::warnings(plan).iter().for_each(|warning| warn(warning));
        let exported = report::network_with_proposal(city, &best.stations).map_err(Refusal::Input)?;
        write(exports.geojson.as_deref(), || clean::write_network(&exported))?;
        write(exports.gtfs.as_deref(), || report::write_gtfs(&exported))?;
        write(exports.csv.as_deref(), || tables::lines(&city.network, &plan.proposals))?;
        write(exports.stations_csv.as_deref(), || tables::stations(&city.network, best))?;
        write(exports.links_csv.as_deref(), || tables::links(&city.network, best))?;
        write(exports.svg.as_deref(), || {
            let picture = Picture { proposal: best.stations.clone(), units: parameters.units, ..Picture::default() };
            Layout::new(&city.network).document(
                &picture,
                report::MAP_SIZE,
                city.name(),
                &report::map_caption(city, parameters, Some(best)),
            )
        })?;
        if let Some(Project { city: base, work }) = &self.project {
            let work =
                Work { link: self.link.to_string(), proposed: Work::lines_of(&city.network, plan), ..work.clone() };
            write(exports.project.as_deref(), || Project::write(base, &work))?;
        }
        print(&if input.json {
            report::report_json(city, parameters, plan)
        } else {
            text::plan(city, parameters, plan)
        })
    }
}

fn plan(input: &Input, exports: &Exports) -> Result<(), Refusal> {
    let bench = Bench::new(input, exports.project.is_some())?;
    let plan = {
        let bar = progress_bar("Planning");
        block_on(
            Planner { on_progress: &|progress: &Progress| set_share(&bar, progress.share), ..bench.planner() }.plan(),
        )?
    };
    bench.report(input, &plan, exports)
}

fn score(input: &Input, line: Option<&str>, exports: &Exports) -> Result<(), Refusal> {
    let mut bench = Bench::new(input, exports.project.is_some())?;
    match line {
        Some(line) => bench.link.line = line.into(),
        None if bench.link.line.0.is_empty() => {
            return Err(Refusal::Usage("No line was given. Give --line ID,ID,...".into()));
        }
        None => {}
    }
    let stops = find_line(&bench.summary.network, &bench.link.line)
        .map_err(|fault| Refusal::Input(format!("--line: {fault}")))?;
    bench.report(input, &block_on(bench.planner().score(stops))?, exports)
}

fn sweep(input: &Input, vary: &[(String, String)], csv: Option<&Path>) -> Result<(), Refusal> {
    let axes = vary.iter().map(|(key, values)| Axis::new(key, values)).collect::<Result<_, _>>();
    let mut sweep = axes.and_then(Sweep::new).map_err(Refusal::Usage)?;
    let bench = Bench::new(input, false)?;
    let bar = progress_bar("Sweeping");
    while block_on(sweep.advance(&bench.planner()))? {
        set_share(&bar, sweep.cells.len() as f64 / sweep.size() as f64);
    }
    drop(bar);
    let table = tables::sweep(&bench.summary.network, &sweep);
    write(csv, || &table)?;
    if input.json {
        print(&report::sweep_json(&bench.summary, &bench.link.parameters, &sweep))?;
    } else if csv.is_none() {
        print(&table)?;
    }
    let has_line = sweep.cells.iter().any(|cell| cell.line.is_ok());
    if has_line { Ok(()) } else { Err(Refusal::Input("No value gave a line. The column no_line says why.".into())) }
}

fn write<T: AsRef<[u8]>>(path: Option<&Path>, contents: impl FnOnce() -> T) -> Result<(), Refusal> {
    path.map_or(Ok(()), |path| std::fs::write(path, contents()).map_err(|error| unwritable(path, &error)))
}

fn unwritable(path: &Path, error: &std::io::Error) -> Refusal {
    Refusal::Input(format!(
        "{}: It cannot be written: {error}. Check that its folder exists and is yours.",
        path.display()
    ))
}

/// A reader that has seen enough, such as `head`, is no failure.
fn print(text: &str) -> Result<(), Refusal> {
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}
