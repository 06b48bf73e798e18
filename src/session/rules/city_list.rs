//! The list of cities: which record is on screen, and what else the user can open.

use std::collections::BTreeMap;

use crate::city::words;
use crate::session::{Command, Lane, Notice, Session, Topic};
use crate::work::{CitySource, CopyReason, Record, Workspace};

#[derive(Clone, Debug, PartialEq)]
pub struct CityOption {
    /// The key of a record, or the id of an example.
    pub key: String,
    pub label: String,
}

impl Session {
    /// Returns the user's own cities and copies, newest first, and then the examples.
    pub fn city_options(&self) -> Vec<CityOption> {
        let mut records: BTreeMap<&str, &Record> =
            self.workspace.kept.records.iter().map(|(key, record)| (key.as_str(), record)).collect();
        records.insert(self.workspace.key(), self.workspace.current());
        let mut options: Vec<CityOption> = Vec::new();
        for (key, record) in records {
            let name = self.name_of(&record.city);
            let label = match record.copy {
                None if record.city.own().is_none() => continue,
                None => name.to_owned(),
                Some(CopyReason::Link) => format!("{name} (from a link)"),
                Some(CopyReason::OtherTab) => format!("{name} (from another tab)"),
            };
            let is_taken = |label: &str| {
                options.iter().any(|option| option.label == label)
                    || self.examples.iter().any(|example| example.name == label)
            };
            options.push(CityOption { key: key.to_owned(), label: words::first_unused(&label, ", no. ", is_taken) });
        }
        options.reverse();
        options.extend(
            self.examples.iter().map(|example| CityOption { key: example.id.clone(), label: example.name.clone() }),
        );
        options
    }

    pub(super) fn name_of<'a>(&'a self, city: &'a CitySource) -> &'a str {
        match city {
            CitySource::Example { id } => {
                self.examples.iter().find(|example| example.id == *id).map_or(id, |example| &example.name)
            }
            CitySource::Own(own) => own.name.as_deref().unwrap_or("Your city"),
        }
    }

    pub(super) fn open_city(&mut self, key: &str) {
        // A notice's button may outlive the record that it opens.
        if self.workspace.kept.records.contains_key(key) || self.examples.iter().any(|example| example.id == key) {
            for topic in [Topic::DroppedWork, Topic::FilesElsewhere, Topic::LinkExample, Topic::LinkSkipped] {
                self.notices.clear(topic);
            }
            self.switch(|workspace| workspace.open(key));
        }
    }

    pub(super) fn rename_city(&mut self, name: &str) {
        if !name.trim().is_empty() {
            self.travel(|workspace| workspace.rename_city(name.trim()));
        }
    }

    pub(super) fn ask_to_remove_city(&mut self) {
        let notice = Notice::warning(Topic::Confirm, "Remove this city from the list?")
            .details(["Your work on it will be gone from this browser. Files that you downloaded stay."])
            .action("Remove it", Command::RemoveCity(self.workspace.key().to_owned()));
        self.notices.post(notice.refusal("Keep it"));
    }

    pub(super) fn remove_city(&mut self, key: &str) {
        if self.workspace.key() == key {
            self.switch(Workspace::remove_current);
        }
    }

    /// Puts another record on screen, as a new step in the browser's history.
    pub(super) fn switch<T>(&mut self, change: impl FnOnce(&mut Workspace) -> T) -> T {
        let result = change(&mut self.workspace);
        self.after_opening();
        self.linking.is_new_step = true;
        result
    }

    /// Ends all that belonged to the record which was on screen before.
    pub(super) fn after_opening(&mut self) {
        let topics = [
            Topic::Build,
            Topic::Confirm,
            Topic::Improve,
            Topic::LinkCopy,
            Topic::LinkFiles,
            Topic::Open,
            Topic::PaperCases,
            Topic::OpenedStation,
            Topic::ReplacedLine,
            Topic::RestoredCosts,
            Topic::ShortenedLines,
            Topic::FilesReplaced,
        ];
        for topic in topics {
            self.notices.clear(topic);
        }
        self.stop_awaiting();
        self.linking.loose = None;
        self.editing.last_step = None;
        self.reset_form();
        self.place_station(None);
        self.use_tool(None);
        self.jobs.cancel(Lane::Improve);
        self.stop_paper_cases();
        self.reset_selection();
        self.forget_stopped_search();
        self.cities.unopened.clear();
        self.forgive_lost_planners();
        self.warn_if_from_later_release();
    }
}
