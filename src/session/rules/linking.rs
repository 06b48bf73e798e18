//! Opens links, and keeps the address bar a link to what is on screen.

use crate::city::words;
use crate::params::{Declaration, Group, Link, ParameterError, Parameters, Setting};
use crate::session::state::ImportStep;
use crate::session::{Address, Awaited, Command, Effect, Notice, Session, Topic};
use crate::work::{CopyReason, FIRST_EXAMPLE, Record, Work, Workspace};

/// Takes the key of the record that the page wrote the address for, the link, and a key for a copy.
type OpenLink = fn(&mut Workspace, Option<&str>, &Link, &str);

impl Session {
    /// Returns the link to what is on screen, or the awaited link with any parameter that the user has since changed.
    pub fn link(&self) -> Link {
        let Some(Awaited { link, .. }) = &self.linking.awaited else {
            return Link { shown: self.shown_line(), ..self.workspace.current().link() };
        };
        let as_opened = Work::from_link(link).settings_only().parameters;
        let mut link = Link { preset: self.work().preset, ..link.clone() };
        link.parameters.apply(&self.work().settings_only().parameters.changes_from(&as_opened));
        link
    }

    pub fn awaited(&self) -> Option<&Awaited> {
        self.linking.awaited.as_ref()
    }

    /// Shows the link's values in the form at once, though the saved work is not yet read.
    pub(super) fn preview_link(&mut self, address: Address) {
        let key = self.new_key();
        self.workspace.open_link(&read(&address).0, &key);
        self.linking.first_address = address;
    }

    /// Opens the link in the address bar, or else the work of the last visit.
    pub(super) fn open_first_address(&mut self) {
        let address = self.linking.first_address.clone();
        if !is_bare(&address) {
            return self.open_address(&address, Workspace::start_with_link);
        }
        self.after_opening();
        if !self.workspace.is_kept() {
            self.keep_address();
        }
    }

    pub(super) fn navigate(&mut self, address: &Address) {
        self.notices.clear(Topic::DroppedWork);
        let kept = address.key.as_ref().and_then(|key| self.workspace.kept.records.get(key));
        let before = kept.map(|record| record.work.parameters.clone());
        self.open_address(address, |workspace, key, link, new_key| match key {
            Some(key) => workspace.revisit(key, link, new_key),
            None => workspace.open_link(link, new_key),
        });
        if let Some(before) = before {
            self.tell_of_restored_costs(&before);
        }
    }

    /// Going back restores a step's parameters. The costs are folded away, so the user would not see them change.
    fn tell_of_restored_costs(&mut self, before: &Parameters) {
        let is_of_cost = |setting: &Setting| {
            Declaration::of(setting.key).is_ok_and(|it| matches!(it.group, Group::Cost | Group::Currency))
        };
        let replaced: Vec<Setting> = before.changes_from(self.parameters()).into_iter().filter(is_of_cost).collect();
        let notice = Notice::remark(Topic::RestoredCosts, "This step has other costs. Yours were:")
            .details(replaced.iter().map(Setting::for_page));
        self.notices.append(notice.action("Use those", Command::ApplySettings(replaced)));
    }

    fn open_address(&mut self, address: &Address, open: OpenLink) {
        let (mut link, skipped) = read(address);
        self.warn_of_skipped(&skipped);
        self.drop_unknown_example(&mut link);
        // An entry that the page wrote may name an earlier reading of its record's files.
        if let Some(record) = address.key.as_ref().and_then(|key| self.workspace.kept.records.get(key)) {
            link.files = record.link().files;
        }
        let copy_key = self.new_key();
        open(&mut self.workspace, address.key.as_deref(), &link, &copy_key);
        self.after_opening();
        if self.workspace.lacks_files_of(&link) {
            self.await_files(Awaited { link, lost_record: address.key.clone() });
            return self.keep_address();
        }
        let is_links_work = self.work().link() == Work::from_link(&link).link();
        // Going back restores only the parameters, so the line that was selected then may be for another city.
        if address.key.is_none() || is_links_work {
            self.select_linked(link.shown.clone());
        }
        if is_links_work {
            self.keep_address();
        } else {
            self.linking.written = Default::default();
        }
        if let Some(main) = self.workspace.main_key().map(str::to_owned)
            && self.workspace.current().copy == Some(CopyReason::Link)
        {
            self.tell_of_link_copy(main);
        }
        self.linking.loose = Some(link).filter(|link| link.example.is_none() && link.files.count() == 0);
    }

    pub(super) fn tell_of_link_copy(&mut self, own_key: String) {
        let notice = Notice::warning(Topic::LinkCopy, "This is the link's work. Your own is kept as it was.")
            .details(["Your parameters, lines and planned stations do not apply here. The list of cities has both."]);
        self.notices.post(notice.action("Back to my own work", Command::OpenCity(own_key)));
    }

    pub(super) fn warn_of_skipped(&mut self, skipped: &[ParameterError]) {
        self.notices.clear(Topic::LinkSkipped);
        let notice = Notice::warning(Topic::LinkSkipped, "Part of the link was skipped. The rest is applied.");
        self.notices.append(notice.details(skipped.iter().map(ParameterError::for_page)));
    }

    fn drop_unknown_example(&mut self, link: &mut Link) {
        self.notices.clear(Topic::LinkExample);
        if let Some(id) = link.example.take_if(|id| self.examples.iter().all(|example| example.id != *id)) {
            let known = words::list(self.examples.iter().map(|example| &example.id), "and");
            let notice = Notice::warning(Topic::LinkExample, "The link's example was skipped.");
            self.notices.post(notice.details([format!("“{id}” is no example of this site, which has {known}.")]));
        }
    }

    /// Looks for a link's files: among the user's own, at once on this site, and on any other only if the user agrees.
    fn await_files(&mut self, awaited: Awaited) {
        let files = awaited.link.files.clone();
        self.linking.awaited = Some(awaited);
        self.try_linked_reading(&files);
        if files.addresses.is_empty() {
            return;
        }
        if files.addresses.iter().all(|address| (self.linking.is_on_this_site)(address)) {
            return self.enqueue(ImportStep::Fetch(files.addresses));
        }
        let notice = Notice::warning(Topic::LinkData, "This link names data files on another site. Fetch them?")
            .details(&files.addresses)
            .action("Fetch the files", Command::FetchFiles(files.addresses))
            .action("Do not fetch", Command::GoOnWithoutLinkedFiles);
        self.notices.post(notice);
    }

    pub(super) fn stop_awaiting(&mut self) {
        self.linking.awaited = None;
        self.notices.clear(Topic::LinkData);
    }

    /// Leaves the address as the user gave it, until something changes.
    fn keep_address(&mut self) {
        self.linking.written = (self.key_of_address(), self.link());
        self.jobs.effects.push(Effect::WriteAddress { key: self.key_of_address(), link: None, is_new_step: false });
    }

    /// An awaited link belongs to no record yet.
    fn key_of_address(&self) -> Option<String> {
        match &self.linking.awaited {
            Some(awaited) => awaited.lost_record.clone(),
            None => Some(self.workspace.key().to_owned()),
        }
    }

    pub(super) fn reconcile_address(&mut self) {
        let (key, link) = (self.key_of_address(), self.link());
        let is_new_step = std::mem::take(&mut self.linking.is_new_step);
        if (&key, &link) != (&self.linking.written.0, &self.linking.written.1) {
            self.linking.written = (key.clone(), link.clone());
            self.jobs.effects.push(Effect::WriteAddress { key, link: Some(link.into()), is_new_step });
        }
    }
}

pub(super) fn is_bare(address: &Address) -> bool {
    address.fragment.trim_start_matches('#').is_empty()
}

/// An address without a fragment stands for new work.
fn read(address: &Address) -> (Link, Vec<ParameterError>) {
    if is_bare(address) {
        (Record::of_example(FIRST_EXAMPLE, Work::new()).link(), Vec::new())
    } else {
        Link::read(&address.fragment)
    }
}
