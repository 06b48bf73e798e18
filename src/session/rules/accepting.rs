//! Makes a city that was read into a record, with the work that belongs to it.

use crate::blob::File;
use crate::city::{Network, Station, words};
use crate::params::Link;
use crate::reader::{FileSet, PackedCity};
use crate::session::state::Target;
use crate::session::{BaseCity, Command, Notice, Session, Topic, UnderReview};
use crate::store::{PROJECT_FILE, StoredWork};
use crate::work::{CopyReason, Likeness, OwnCity, Work, Workspace};

impl Session {
    pub(super) fn accept_review(&mut self) {
        if let Some(review) = self.imports.review.clone().filter(|_| self.imports.queue.is_empty()) {
            self.accept(&review, true);
        }
    }

    /// Makes a draft a city. It comes on screen if `must_show`, or if the user is still where they added its files.
    pub(super) fn accept(&mut self, draft: &UnderReview, must_show: bool) {
        let Ok(base) = &draft.city else { return };
        let (target, network) = (&draft.target, &base.summary.network);
        let earlier = self.record_of(target).city.clone();
        let earlier_base = self.cities.open.get(earlier.id()).cloned();
        let likeness = earlier_base.as_ref().map_or(Likeness::OtherCity, |old| likeness(&draft.set, base, old));
        let mut city = own_city(base, &draft.set);
        let given_name = earlier.own().and_then(|own| own.name.clone());
        if likeness == Likeness::NewReading && given_name != earlier_base.as_ref().map(|old| old.default_name()) {
            city.name = given_name.or(city.name);
        }
        let is_shown = must_show || target.key == self.workspace.key();
        let awaited = self.linking.awaited.clone().filter(|_| is_shown);
        let needs_more =
            awaited.clone().filter(|it| !is_read_for(&city, &it.link) && base.files.len() < it.link.files.count());
        let linked = match awaited {
            Some(_) if needs_more.is_some() => None,
            Some(_) => Some(self.link()),
            None => self.loose_link().filter(|_| is_shown && earlier.own().is_none()),
        };
        let warning = linked.as_ref().and_then(|link| warning_of_other_city(&city, link));

        if linked.is_some() {
            // What did not fit the city that stood in for the link's own is back.
            self.notices.clear(Topic::DroppedWork);
        }
        self.cities.open.insert(base.id.clone(), base.clone());
        self.imports.waiting.retain(|file| !draft.set.files.contains(file));
        self.close_review(Some(&draft.set));
        let (work, new_key) = (linked.as_ref().map(Work::from_link), self.new_key());
        let dropped =
            self.add_to(target, is_shown, |workspace| workspace.add_files(city, network, likeness, work, &new_key));
        if is_shown {
            self.linking.awaited = needs_more;
            self.select_linked(linked.unwrap_or_default().shown);
            self.tell_of_replaced(draft);
            if let Some(old) = earlier_base.filter(|_| likeness != Likeness::OtherCity) {
                self.warn_of_opened_station(&old.summary.network, network);
            }
        }
        self.warn_of_dropped(&dropped);
        if let Some(notice) = warning {
            self.notices.post(notice);
        }
    }

    pub(super) fn accept_project(&mut self, file: &File, city: PackedCity, stored: &StoredWork, target: &Target) {
        let base = BaseCity::new(self.new_key(), city, Vec::new());
        let mut city = own_city(&base, &FileSet { choices: stored.choices(), ..FileSet::default() });
        (city.addresses, city.file_names) = sources(std::slice::from_ref(file));
        let (mut work, skipped) = stored.restore();
        let mut shown = stored.shown();
        let is_shown = target.key == self.workspace.key();
        let linked = self.linking.awaited.as_ref().filter(|_| is_shown).map(|_| self.link());
        let warning = linked.as_ref().and_then(|link| warning_of_other_city(&city, link));
        if let Some(link) = linked.filter(|link| is_read_for(&city, link)) {
            (work, shown) = (Work::from_link(&link), link.shown);
        }
        let dropped = work.fit_to(&base.summary.network);

        self.cities.open.insert(base.id.clone(), base);
        self.close_review(None);
        let new_key = self.new_key();
        self.add_to(target, is_shown, |workspace| workspace.add_city(city, work, None, &new_key));
        if is_shown {
            self.select_linked(shown);
        }
        self.warn_of_skipped(&skipped);
        self.warn_of_dropped(&dropped);
        if let Some(notice) = warning {
            self.notices.post(notice);
        }
    }

    /// Opens the awaited link beside the user's own record, if their files read as the sender's give the sender's city.
    pub(super) fn accept_linked_reading(&mut self, draft: &UnderReview) {
        let Some(base) = draft.city.as_ref().ok().filter(|_| self.is_awaited_draft(draft)) else { return };
        let name = self.record_of(&draft.target).city.own().and_then(|own| own.name.clone());
        let (city, link, new_key) = (OwnCity { name, ..own_city(base, &draft.set) }, self.link(), self.new_key());
        self.cities.open.insert(base.id.clone(), base.clone());
        self.workspace.add_city(city, Work::from_link(&link), Some(CopyReason::Link), &new_key);
        self.after_opening();
        self.select_linked(link.shown);
        self.tell_of_link_copy(draft.target.key.clone());
    }

    /// Returns whether a draft is the very city that the awaited link was made with.
    pub(super) fn is_awaited_draft(&self, draft: &UnderReview) -> bool {
        let awaited = self.linking.awaited.as_ref().zip(draft.city.as_ref().ok());
        awaited.is_some_and(|(awaited, base)| is_read_for(&own_city(base, &draft.set), &awaited.link))
    }

    /// Returns the work on screen, with the lines and stations of a link that named no city.
    fn loose_link(&self) -> Option<Link> {
        let Link { scenario, pinned, shown, .. } = self.linking.loose.clone()?;
        let has_more = !scenario.is_empty() || !pinned.is_empty() || !shown.stops.0.is_empty();
        has_more.then(|| Link { scenario, pinned, shown, ..self.work().short_link() })
    }

    /// Makes `change` with the target's record in place, and sends the files still in the queue after it.
    fn add_to<T>(&mut self, target: &Target, is_shown: bool, change: impl FnOnce(&mut Workspace) -> T) -> T {
        let (key_before, record_before) = (self.workspace.key().to_owned(), self.workspace.current().clone());
        let last_before = self.workspace.kept.last.clone();
        self.workspace.show(&target.key, self.record_of(target).clone());
        let result = change(&mut self.workspace);
        let added = Target { key: self.workspace.key().to_owned(), record: self.workspace.current().clone() };
        for task in self.imports.queue.iter_mut().filter(|task| task.target.key == target.key) {
            task.target = added.clone();
        }
        if is_shown {
            self.switch(|_| {});
        } else {
            self.workspace.show(&key_before, record_before);
            self.workspace.kept.last = last_before;
            let title = format!("The files that you added went to {}.", self.name_of(&added.record.city));
            self.notices
                .post(Notice::warning(Topic::FilesElsewhere, title).action("Show it", Command::OpenCity(added.key)));
        }
        result
    }

    fn tell_of_replaced(&mut self, draft: &UnderReview) {
        let is_still_replaced = |old: &&File| draft.set.files.iter().any(|new| new.name == old.name);
        let replaced: Vec<&File> = draft.replaced.iter().filter(is_still_replaced).collect();
        if !replaced.is_empty() {
            let names = words::list(replaced.iter().map(|file| &file.name), "and");
            let renamed =
                replaced.iter().map(|old| File::new(format!("earlier {}", old.name), old.blob.clone())).collect();
            let notice =
                Notice::warning(Topic::FilesReplaced, format!("The new {names} took the place of the earlier one."));
            self.notices.post(notice.action("Keep both", Command::AddFiles(renamed)));
        }
    }
}

fn own_city(base: &BaseCity, set: &FileSet) -> OwnCity {
    // Nobody else can have the stand-ins, so only a project gives them this city.
    let (addresses, file_names) =
        if set.has_stand_ins() { (Vec::new(), vec![PROJECT_FILE.to_owned()]) } else { sources(&set.files) };
    let (id, name, fingerprint) = (base.id.clone(), Some(base.default_name()), base.fingerprint.clone());
    OwnCity { id, name, addresses, file_names, fingerprint, choices: set.choices.clone() }
}

/// Returns the addresses of the files that were fetched, and the names of the others.
fn sources(files: &[File]) -> (Vec<String>, Vec<String>) {
    let names = files.iter().filter(|file| file.address.is_none()).map(|file| file.name.clone());
    (files.iter().filter_map(|file| file.address.clone()).collect(), names.collect())
}

fn is_read_for(city: &OwnCity, link: &Link) -> bool {
    link.files.fingerprint.is_some() && city.is_read_from(&link.files)
}

/// Returns a warning if the link says which city it was made with, and that is another.
fn warning_of_other_city(city: &OwnCity, link: &Link) -> Option<Notice> {
    let title = "These files give another city than the link was made with, so the answer may differ.";
    let detail = format!("The sender's was read from {}.", words::list(link.files.sources(), "and"));
    (link.files.fingerprint.is_some() && !is_read_for(city, link))
        .then(|| Notice::warning(Topic::LinkFiles, title).details([detail]))
}

fn likeness(set: &FileSet, new: &BaseCity, old: &BaseCity) -> Likeness {
    let is_same_city = has_most_stations_of(&new.summary.network, &old.summary.network);
    if set.is_new_reading && (is_same_city || set.files == old.files) {
        Likeness::NewReading
    } else if is_same_city {
        Likeness::SameCity
    } else {
        Likeness::OtherCity
    }
}

/// Returns whether `new` has most of the stations of `old`, under the same ids and within a kilometre.
fn has_most_stations_of(new: &Network, old: &Network) -> bool {
    let stays = |station: &&Station| {
        new.find(&station.id).is_some_and(|it| new.position(it).straight_km(station.position) < 1.0)
    };
    2 * old.stations().iter().filter(stays).count() > old.station_count()
}
