//! All the records of one tab, and which of them is on screen. Every change to the user's work goes through here.

use std::collections::BTreeMap;

use super::{CitySource, CopyReason, Dropped, History, OwnCity, Record, Work};
use crate::city::{Fingerprint, Network, site_position};
use crate::params::Link;

/// The city of a first visit.
pub const FIRST_EXAMPLE: &str = "berlin-rail";
/// The city of a link that names none, when the user has none of their own. Released links rely on it.
const EXAMPLE_OF_LINKS: &str = "berlin";

/// What is kept between visits.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Collection {
    /// An example's main record has the example's id as its key. The caller makes the other keys, which sort by age.
    pub records: BTreeMap<String, Record>,
    /// The key of the record that the next visit opens.
    pub last: String,
    /// The user's own presets by name, each the fragment of a link.
    pub presets: BTreeMap<String, String>,
}

/// Opening a link or an example changes no kept record. The record on screen is kept from its first edit on.
#[derive(Clone, Debug)]
pub struct Workspace {
    pub kept: Collection,
    key: String,
    current: Record,
    /// Each record has its own history, under its key.
    histories: BTreeMap<String, History<Record>>,
}

/// How a city that was read compares with the one on screen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Likeness {
    /// It was read from the files of the one on screen, with some added, removed or read otherwise.
    NewReading,
    /// It has the same stations, from other files.
    SameCity,
    OtherCity,
}

impl Default for Workspace {
    fn default() -> Self {
        Self::new(Collection::default())
    }
}

impl Workspace {
    /// Opens the record that was last worked on.
    pub fn new(kept: Collection) -> Self {
        let current = Record::of_example(FIRST_EXAMPLE, Work::new());
        let mut workspace = Self { kept, key: FIRST_EXAMPLE.to_owned(), current, histories: BTreeMap::new() };
        workspace.show_last();
        workspace
    }

    /// Returns the key of the record on screen.
    pub fn key(&self) -> &str {
        &self.key
    }

    pub fn current(&self) -> &Record {
        &self.current
    }

    /// Returns whether the record on screen is kept as it stands.
    pub fn is_kept(&self) -> bool {
        self.kept.records.get(&self.key) == Some(&self.current)
    }

    /// Changes the work on screen, as one step of undo. Returns whether anything changed.
    pub fn edit(&mut self, change: impl FnOnce(&mut Work)) -> bool {
        self.edit_record(|record| change(&mut record.work))
    }

    /// Gives one of the user's own cities another name, as one step of undo.
    pub fn rename_city(&mut self, name: &str) {
        self.edit_record(|record| {
            if let CitySource::Own(own) = &mut record.city {
                own.name = Some(name.to_owned());
            }
        });
    }

    /// Gives the city with this id the codes that an earlier release did not store. That is no edit of the user's.
    pub fn set_fingerprint(&mut self, id: &str, fingerprint: &Fingerprint) {
        for record in self.kept.records.values_mut().chain([&mut self.current]) {
            if let CitySource::Own(own) = &mut record.city
                && own.id == id
            {
                own.fingerprint = fingerprint.clone();
            }
        }
    }

    fn edit_record(&mut self, change: impl FnOnce(&mut Record)) -> bool {
        let before = self.current.clone();
        change(&mut self.current);
        if self.current == before {
            return false;
        }
        let history = self.histories.entry(self.key.clone()).or_default();
        // A link has been opened over the kept work, which undo can then reach too.
        if let Some(kept) = self.kept.records.get(&self.key)
            && kept.work != before.work
        {
            history.record(kept.clone());
        }
        history.record(before);
        self.keep();
        true
    }

    /// Changes the work as part of the last edit, such as by one more keystroke.
    pub fn amend(&mut self, change: impl FnOnce(&mut Work)) -> bool {
        let before = self.current.work.clone();
        change(&mut self.current.work);
        self.keep();
        self.current.work != before
    }

    /// Changes the work on screen other than at the user's wish, so that a link which is only looked at stays unkept.
    pub fn correct<T>(&mut self, change: impl FnOnce(&mut Work) -> T) -> T {
        let was_kept = self.is_kept();
        let result = change(&mut self.current.work);
        if was_kept {
            self.kept.records.insert(self.key.clone(), self.current.clone());
        }
        result
    }

    pub fn can_undo(&self) -> bool {
        self.histories.get(&self.key).is_some_and(History::can_undo)
    }

    pub fn can_redo(&self) -> bool {
        self.histories.get(&self.key).is_some_and(History::can_redo)
    }

    pub fn undo(&mut self) {
        self.travel(History::undo);
    }

    pub fn redo(&mut self) {
        self.travel(History::redo);
    }

    fn travel(&mut self, step: fn(&mut History<Record>, Record) -> Option<Record>) {
        if let Some(history) = self.histories.get_mut(&self.key)
            && let Some(record) = step(history, self.current.clone())
        {
            self.current = record;
            self.keep();
        }
    }

    /// Returns whether the city with this id is on screen, is kept, or can come back by undo.
    pub fn needs_city(&self, id: &str) -> bool {
        let earlier = self.histories.values().flat_map(History::states);
        self.kept.records.values().chain([&self.current]).chain(earlier).any(|record| record.city.id() == id)
    }

    /// Opens the kept record with this key, else the example with this id, under the present settings.
    pub fn open(&mut self, key: &str) {
        self.current = match self.kept.records.get(key) {
            Some(record) => record.clone(),
            None => Record::of_example(key, self.current.work.settings_only()),
        };
        key.clone_into(&mut self.key);
        self.keep();
        key.clone_into(&mut self.kept.last);
    }

    /// Shows a record that was on screen earlier, whether or not it is kept.
    pub fn show(&mut self, key: &str, record: Record) {
        (self.key, self.current) = (key.to_owned(), record);
    }

    /// Returns whether a link was made with files that none of the user's cities was read from.
    pub fn lacks_files_of(&self, link: &Link) -> bool {
        link.example.is_none() && link.files.count() > 0 && self.key_with_files_of(link).is_none()
    }

    /// Shows a link's work, and nothing that would change its answer. If that would replace something that the user made
    /// or set, it opens as a copy under `new_key`.
    pub fn open_link(&mut self, link: &Link, new_key: &str) {
        let (key, main) = self.main_record_for(link);
        let mut work = Work::from_link(link);
        let lacks_files = self.lacks_files_of(link);
        if lacks_files {
            // Its lines and stations mean nothing in another city.
            work = work.settings_only();
        }
        // The user's pinned lines are there to be compared with, unless they add sites to the city.
        let is_planned = |stop: &String| main.work.scenario.planned.iter().any(|station| station.id == *stop);
        for line in &main.work.pinned {
            let adds_site = line.stops.iter().any(|stop| is_planned(stop) || site_position(stop).is_some());
            if !adds_site && !work.pinned.contains(line) {
                work.pinned.push(line.clone());
            }
        }
        if !main.work.would_lose_to(&work) {
            return self.show(&key, Record { work: Work { displaced: main.work.displaced.clone(), ..work }, ..main });
        }
        let is_this_link = |record: &Record| record.city == main.city && record.work.link() == work.link();
        if let Some((key, record)) = self.kept.records.iter().find(|(_, record)| is_this_link(record)) {
            return self.show(&key.clone(), record.clone());
        }
        self.show(new_key, Record { work, copy: Some(CopyReason::Link), ..main });
        // A link whose files are still to come has no work here that is worth a place in the list.
        if !lacks_files {
            self.keep();
        }
    }

    /// Opens the link that a visit starts with. `key` is that of the record which this tab showed before it was reloaded.
    pub fn start_with_link(&mut self, key: Option<&str>, link: &Link, new_key: &str) {
        match key.and_then(|key| self.kept.records.get_key_value(key)) {
            Some((key, record)) if record.work.short_link() == Work::from_link(link).short_link() => {
                self.show(&key.clone(), record.clone())
            }
            _ => self.open_link(link, new_key),
        }
    }

    /// Goes back or forward in the browser's history, to the record `key` under the parameters of `link`.
    /// Drawing makes no step in that history, so the drawn line stays.
    pub fn revisit(&mut self, key: &str, link: &Link, new_key: &str) {
        if key != self.key {
            let Some(record) = self.kept.records.get(key) else {
                // These are shown, but not kept, until they are edited.
                let is_example = [FIRST_EXAMPLE, EXAMPLE_OF_LINKS].contains(&key);
                let example = link.example.clone().or(is_example.then(|| key.to_owned()));
                return self.open_link(&Link { example, ..link.clone() }, new_key);
            };
            (self.key, self.current) = (key.to_owned(), record.clone());
            self.keep();
        }
        self.edit(|work| (work.preset, work.parameters) = (link.preset, link.parameters.clone()));
    }

    /// Returns the key of the main record of the city on screen, if a copy is on screen in its place.
    pub fn main_key(&self) -> Option<&str> {
        self.current.copy?;
        let is_main = |record: &Record| record.copy.is_none() && record.city.id() == self.current.city.id();
        self.kept.records.iter().find(|(_, record)| is_main(record)).map(|(key, _)| key.as_str())
    }

    /// Returns the kept records with their keys. The main one of the city on screen also comes before them all.
    pub fn kept_records(&self) -> impl Iterator<Item = (&String, &Record)> {
        self.kept.records.get_key_value(self.main_key().unwrap_or(&self.key)).into_iter().chain(&self.kept.records)
    }

    /// Adds a city with work of its own, such as a project.
    pub fn add_city(&mut self, city: OwnCity, work: Work, copy: Option<CopyReason>, new_key: &str) {
        self.current = Record { city: CitySource::Own(city.into()), work, copy };
        new_key.clone_into(&mut self.key);
        self.keep();
    }

    /// Adds a city that was read from files, and returns what of the work on screen does not fit it.
    ///
    /// It gets the `linked` work if a link waited for it. Otherwise the same city gets all the work on screen, and
    /// another only the parameters and the drawn line. A new reading takes the place of the earlier one, as a step of
    /// undo, unless something would be lost.
    pub fn add_files(
        &mut self,
        city: OwnCity,
        network: &Network,
        likeness: Likeness,
        linked: Option<Work>,
        new_key: &str,
    ) -> Vec<Dropped> {
        let is_for_other_city = linked.is_none() && likeness == Likeness::OtherCity;
        let own = &self.current.work;
        let replaces_own = linked.as_ref().is_some_and(|linked| own.would_lose_to(linked));
        let mut work =
            linked.unwrap_or_else(|| if is_for_other_city { Work::from_link(&own.short_link()) } else { own.clone() });
        let mut dropped = work.fit_to(network);
        let is_main_of_own = self.current.city.own().is_some() && self.current.copy.is_none();
        if is_for_other_city && self.is_kept() {
            // They stay with the city that they were made for.
            dropped.clear();
        }
        if likeness == Likeness::NewReading && is_main_of_own && dropped.is_empty() && !replaces_own {
            self.edit_record(|record| (record.city, record.work) = (CitySource::Own(city.into()), work));
        } else {
            self.add_city(city, work, None, new_key);
        }
        dropped
    }

    /// Forgets the record on screen, and opens another.
    pub fn remove_current(&mut self) {
        let main = self.main_key().map(str::to_owned);
        self.kept.records.remove(&self.key);
        self.histories.remove(&self.key);
        self.kept.last = main.or_else(|| self.latest_own_key()).unwrap_or_else(|| FIRST_EXAMPLE.to_owned());
        self.show_last();
    }

    /// Takes another tab's version of a record, or its removal.
    pub fn replace(&mut self, key: &str, record: Option<Record>) {
        self.histories.remove(key);
        match record {
            Some(record) => _ = self.kept.records.insert(key.to_owned(), record),
            None => _ = self.kept.records.remove(key),
        }
        if key == self.key {
            match self.kept.records.get(key) {
                Some(record) => self.current = record.clone(),
                None => self.show_last(),
            }
        }
    }

    /// Keeps a copy of a record, before another tab's version replaces it.
    pub fn keep_copy(&mut self, key: &str, new_key: &str) {
        if let Some(record) = self.kept.records.get(key) {
            self.kept.records.insert(new_key.to_owned(), Record { copy: Some(CopyReason::OtherTab), ..record.clone() });
        }
    }

    fn show_last(&mut self) {
        let key = if self.kept.records.contains_key(&self.kept.last) { &self.kept.last } else { FIRST_EXAMPLE };
        self.current = self.kept.records.get(key).cloned().unwrap_or_else(|| Record::of_example(key, Work::new()));
        self.key = key.to_owned();
    }

    fn keep(&mut self) {
        self.kept.records.insert(self.key.clone(), self.current.clone());
        // A visit without a link goes back to the user's own work, unless they picked the copy from the list.
        if self.current.copy.is_none() {
            self.kept.last.clone_from(&self.key);
        }
    }

    /// Picks the link's example, else the user's city with the link's files, else their latest, else Berlin's U-Bahn.
    fn main_record_for(&self, link: &Link) -> (String, Record) {
        let key = link.example.clone().or_else(|| self.key_with_files_of(link)).or_else(|| self.latest_own_key());
        let key = key.unwrap_or_else(|| EXAMPLE_OF_LINKS.to_owned());
        let record = self.kept.records.get(&key).cloned().unwrap_or_else(|| Record::of_example(&key, Work::new()));
        (key, record)
    }

    /// Main records come before copies, and among either the one on screen comes first.
    fn key_with_files_of(&self, link: &Link) -> Option<String> {
        let has_files =
            |(_, record): &(&String, &Record)| record.city.own().is_some_and(|own| own.is_read_from(&link.files));
        let found = self.kept_records().filter(has_files);
        found.min_by_key(|(_, record)| record.copy.is_some()).map(|(key, _)| key.clone())
    }

    /// Picks one of the user's own cities: the one on screen, else the one last worked on, else the newest.
    fn latest_own_key(&self) -> Option<String> {
        let likeliest = [self.main_key().unwrap_or(&self.key), &self.kept.last];
        let mut keys = likeliest.into_iter().chain(self.kept.records.keys().rev().map(String::as_str));
        keys.find(|&key| self.kept.records.get(key).is_some_and(|record| record.city.own().is_some()))
            .map(str::to_owned)
    }
}
