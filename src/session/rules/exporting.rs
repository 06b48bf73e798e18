//! Downloads, each of which says all that the page says of the selected line.

use crate::blob::File;
use crate::import::clean;
use crate::plan::{Plan, Proposal, WorkerLost};
use crate::reader::{FromReader, NetworkFormat, ToReader};
use crate::report::{self, tables};
use crate::session::{Effect, Export, Job, Lane, Notice, Selection, Session, Topic};
use crate::store::{PROJECT_FILE, StoredWork};

const CLEAN_FILES: &str = "clean-files.zip";

impl Session {
    /// Returns whether the report is final, and belongs to the city and the parameters on screen.
    pub fn has_report(&self) -> bool {
        if self.results.selection == Selection::Drawn { self.settled().is_some() } else { self.plan().is_some() }
    }

    /// Returns the report of the drawn line if that is selected, and else of the plan.
    pub fn report_json(&self) -> Option<String> {
        let write = |plan: &Plan| Some(report::report_json(&self.shown_city()?.summary, self.parameters(), plan));
        match self.results.selection {
            Selection::Drawn => write(&Plan::of(Proposal::clone(&*self.settled()?))),
            _ => write(self.plan()?),
        }
    }

    /// Returns the proposals as a table, with the selected line last if it is none of them.
    pub fn proposals_csv(&self) -> Option<String> {
        let selected = self.settled()?;
        let plan = self.plan().filter(|_| self.results.selection != Selection::Drawn);
        let mut lines: Vec<&Proposal> = plan.iter().flat_map(|plan| &plan.proposals).collect();
        if lines.iter().all(|line| line.change != selected.change) {
            lines.push(&selected);
        }
        Some(tables::lines(&self.shown_city()?.summary.network, self.parameters(), lines))
    }

    /// Returns what must be said beside the selected line, wherever it is shown.
    pub fn cautions(&self) -> Vec<String> {
        self.shown_city().map(|city| report::cautions(&city.summary, self.is_from_stopped_search())).unwrap_or_default()
    }

    /// Returns what stands under an exported map.
    pub fn map_caption(&self) -> Option<String> {
        let (city, line) = (&self.shown_city()?.summary, self.settled());
        Some(report::map_caption(city, self.parameters(), line.as_deref(), self.is_from_stopped_search()))
    }

    pub(super) fn export(&mut self, export: Export) {
        let request = match export {
            Export::Project => self.project_request().map(|request| (PROJECT_FILE, request)),
            Export::CleanFiles => {
                let city = self.under_review().map_or(self.base(), |review| review.city.as_ref().ok());
                city.map(|city| (CLEAN_FILES, ToReader::WriteClean { city: city.packed.clone() }))
            }
            Export::Network(format) => {
                let name = if format == NetworkFormat::Gtfs { "gtfs.zip" } else { clean::NETWORK_FILE };
                self.network_request(format).map(|request| (name, request))
            }
        };
        if let Some((name, request)) = request {
            self.notices.clear(Topic::Export);
            let lane = self.jobs.start_export(Job::Read(request));
            self.exports.insert(lane, name);
        }
    }

    fn project_request(&self) -> Option<ToReader> {
        let own = self.workspace.current().city.own();
        let choices = own.map(|own| own.choices.clone()).unwrap_or_default();
        let proposed =
            self.plan().zip(self.shown_city()).map(|(plan, city)| report::named_proposals(&city.summary.network, plan));
        let work = StoredWork::new(self.work(), &choices).with_result(self.shown_line(), &proposed.unwrap_or_default());
        Some(ToReader::WriteProject {
            city: self.base()?.packed.clone(),
            work: work.into(),
            name: own.and_then(|own| own.name.clone()),
        })
    }

    fn network_request(&self, format: NetworkFormat) -> Option<ToReader> {
        let (line, city, parameters) = (self.settled()?, &self.shown_city()?.summary, self.parameters().for_planning());
        let forecast = report::forecast(&city.network, &parameters, &line);
        Some(ToReader::WriteNetwork {
            city: city.clone().into(),
            parameters: parameters.into(),
            change: line.change.clone(),
            forecast,
            format,
        })
    }

    pub(super) fn take_export(&mut self, lane: Lane, reply: Result<FromReader, WorkerLost>) {
        match (self.exports.remove(&lane), reply) {
            (Some(name), Ok(FromReader::Written(blob))) => {
                self.jobs.effects.push(Effect::Download(File::new(name, blob)))
            }
            (Some(name), Ok(FromReader::Refused(problems))) => {
                self.notices.post(
                    Notice::error(Topic::Export, format!("{name} could not be written.")).details(problems.for_page()),
                );
            }
            (_, Err(lost)) => self.notices.post(Notice::reader_lost(Topic::Export, &lost)),
            _ => {}
        }
    }
}
