//! The user's work as a signal, and the address bar as a view of it.

use std::collections::BTreeMap;

use gloo::events::EventListener;
use gloo::timers::future::TimeoutFuture;
use leptos::prelude::*;
use nextline::internal::city::{NamedChange, Scenario, words};
use nextline::internal::params::{Link, ParameterError, Parameters, StationList};
use nextline::internal::work::{CitySource, Collection, CopyReason, FIRST_EXAMPLE, Record, Work, Workspace};
use serde::Deserialize;

use super::Shared;
use super::notices::{Notice, Notices, Topic};
use crate::browser::address;

/// A city that the site comes with.
#[derive(Clone, PartialEq, Deserialize)]
pub struct Example {
    pub id: String,
    pub name: String,
}

/// How an edit enters the browser's history.
#[derive(Clone, Copy, PartialEq)]
pub enum Step {
    New,
    /// Keystrokes in the field with this key make one step together, in undo too.
    Typing(&'static str),
    /// It rewrites the present step.
    Same,
}

/// Holds the one [`Workspace`]. The memos are views of the record on screen, so that a change wakes only what shows it.
#[derive(Clone, Copy)]
pub struct WorkState {
    pub workspace: ReadSignal<Workspace>,
    pub city: Memo<CitySource>,
    pub parameters: Memo<Parameters>,
    pub drawn: Memo<StationList>,
    pub scenario: Memo<Scenario>,
    pub pinned: Memo<Vec<NamedChange>>,
    /// The user's own, by name.
    pub presets: Memo<BTreeMap<String, String>>,
    /// None until the examples and the saved work are known.
    pub examples: RwSignal<Option<Vec<Example>>>,
    /// A link that was made with files that are not loaded, until they are or the user goes on without them.
    pub awaited: RwSignal<Option<Shared<Link>>>,
    /// The stops of the line that a link has selected, until there is a plan to select it from.
    pub to_select: RwSignal<StationList>,
    /// What [`Link::shown`] should be for the selection on screen.
    shown: StoredValue<StationList>,
    /// Notified when another record or a link is opened.
    pub opened: Trigger,
    /// Notified when the parameters change other than through their own fields.
    pub replaced: Trigger,
    pub last_step: StoredValue<Option<Step>>,
    set_workspace: WriteSignal<Workspace>,
    notices: Notices,
}

/// A key for a new record or city, which no other tab will make. Keys sort by age.
pub fn new_key() -> String {
    format!("{:x}-{:x}", js_sys::Date::now() as u64, (js_sys::Math::random() * 1e9) as u32)
}

/// An address without a fragment stands for new work.
fn link_in_address() -> (Link, Vec<ParameterError>) {
    let fragment = address::fragment();
    if fragment.is_empty() {
        (Record::of_example(FIRST_EXAMPLE, Work::new()).link(), Vec::new())
    } else {
        Link::read(&fragment)
    }
}

impl WorkState {
    pub fn new(notices: Notices) -> Self {
        // The form shows the link's values at once, though the saved work is not yet read.
        let mut first = Workspace::default();
        first.open_link(&link_in_address().0, &new_key());
        let (workspace, set_workspace) = signal(first);
        Self {
            workspace,
            city: Memo::new(move |_| workspace.read().current().city.clone()),
            parameters: Memo::new(move |_| workspace.read().current().work.parameters.clone()),
            drawn: Memo::new(move |_| workspace.read().current().work.drawn.clone()),
            scenario: Memo::new(move |_| workspace.read().current().work.scenario.clone()),
            pinned: Memo::new(move |_| workspace.read().current().work.pinned.clone()),
            presets: Memo::new(move |_| workspace.read().kept.presets.clone()),
            examples: RwSignal::new(None),
            awaited: RwSignal::default(),
            to_select: RwSignal::default(),
            shown: StoredValue::default(),
            opened: Trigger::new(),
            replaced: Trigger::new(),
            last_step: StoredValue::new(None),
            set_workspace,
            notices,
        }
    }

    /// Opens the link in the address bar, else the work of the last visit.
    pub fn start(self, examples: Vec<Example>, kept: Collection) {
        self.examples.set(Some(examples));
        self.set_workspace.set(Workspace::new(kept));
        if address::fragment().is_empty() {
            self.after_opening();
            if self.workspace.read_untracked().is_kept() {
                self.write_address(false);
            } else {
                address::set_record_key(self.workspace.read_untracked().key());
            }
        } else {
            self.open_address(Workspace::start_with_link);
        }
        let navigate = |workspace: &mut Workspace, key: Option<&str>, link: &Link, new_key: &str| match key {
            Some(key) => workspace.revisit(key, link, new_key),
            None => workspace.open_link(link, new_key),
        };
        EventListener::new(&window(), "popstate", move |_| self.open_address(navigate)).forget();
    }

    /// Waits for [`Self::start`], which replaces the workspace.
    pub async fn started(self) {
        while self.examples.read_untracked().is_none() {
            TimeoutFuture::new(10).await;
        }
    }

    /// Opens what the address bar holds. `open` gets the key of its record, if the page itself wrote the address.
    fn open_address(self, open: fn(&mut Workspace, Option<&str>, &Link, &str)) {
        let (mut link, skipped) = link_in_address();
        self.warn_of_skipped(&skipped);
        self.drop_unknown_example(&mut link);
        let (own_key, copy_key) = (address::record_key(), new_key());
        // An entry that the page wrote may name an earlier reading of its record's files.
        if let Some(record) =
            own_key.as_ref().and_then(|key| self.workspace.read_untracked().kept.records.get(key).cloned())
        {
            link.files = record.link().files;
        }
        self.set_workspace.update(|workspace| open(workspace, own_key.as_deref(), &link, &copy_key));
        self.after_opening();
        let workspace = self.workspace.get_untracked();
        if workspace.lacks_files_of(&link) {
            return self.awaited.set(Some(Shared::new(link)));
        }
        self.to_select.set(link.shown.clone());
        if workspace.current().work == Work::from_link(&link) {
            address::set_record_key(workspace.key());
        } else {
            self.write_address(false);
        }
        if let Some(main) = workspace.main_key().map(str::to_owned)
            && workspace.current().copy == Some(CopyReason::Link)
        {
            let notice = Notice::warning(Topic::LinkCopy, "This is the link's work. Your own is kept as it was.")
                .details([
                    "Your parameters, lines and planned stations do not apply here. The list of cities has both.",
                ]);
            self.notices.post(notice.action("Back to my own work", move || self.open(&main)));
        }
    }

    pub fn warn_of_skipped(self, skipped: &[ParameterError]) {
        self.notices.warn_of(Topic::LinkSkipped, "Part of the link was skipped. The rest is applied.", skipped);
    }

    fn drop_unknown_example(self, link: &mut Link) {
        let examples = self.examples.get_untracked().unwrap_or_default();
        self.notices.clear(Topic::LinkExample);
        if let Some(id) = link.example.take_if(|id| examples.iter().all(|example| example.id != *id)) {
            let known = words::list(examples.iter().map(|example| &example.id), "and");
            let notice = Notice::warning(Topic::LinkExample, "The link's example was skipped.");
            self.notices.post(notice.details([format!("“{id}” is no example of this site, which has {known}.")]));
        }
    }

    /// Opens a kept record or an example, from the list of cities.
    pub fn open(self, key: &str) {
        self.switch(|workspace| workspace.open(key));
    }

    /// Puts another record on screen, as a new step in the browser's history.
    pub fn switch<T>(self, change: impl FnOnce(&mut Workspace) -> T) -> T {
        let result = change(&mut self.set_workspace.write());
        self.after_opening();
        self.write_address(true);
        result
    }

    fn after_opening(self) {
        self.notices.clear(Topic::LinkCopy);
        self.notices.clear(Topic::Confirm);
        self.notices.clear(Topic::DroppedWork);
        self.notices.clear(Topic::LinkFiles);
        self.last_step.set_value(None);
        self.opened.notify();
        self.replaced.notify();
        self.awaited.set(None);
        self.to_select.set(StationList::default());
        self.shown.set_value(StationList::default());
    }

    /// Changes the work on screen, as one step of undo.
    pub fn edit(self, step: Step, change: impl FnOnce(&mut Work)) {
        let goes_on_typing = matches!(step, Step::Typing(_)) && self.last_step.get_value() == Some(step);
        let mut has_changed = false;
        self.set_workspace.maybe_update(|workspace| {
            has_changed = if goes_on_typing { workspace.amend(change) } else { workspace.edit(change) };
            has_changed
        });
        if has_changed {
            self.to_select.set(StationList::default());
            self.last_step.set_value(Some(step));
            self.write_address(step != Step::Same && !goes_on_typing);
        }
    }

    pub fn undo(self) {
        self.update(Workspace::undo);
    }

    pub fn redo(self) {
        self.update(Workspace::redo);
    }

    /// Changes the workspace other than by an edit, and brings the form and the address up to date if they need it.
    pub fn update(self, change: impl FnOnce(&mut Workspace)) {
        let before = self.workspace.read_untracked().current().clone();
        self.set_workspace.update(change);
        if *self.workspace.read_untracked().current() != before {
            self.last_step.set_value(None);
            self.replaced.notify();
            self.write_address(false);
        }
    }

    pub fn set_awaited(self, link: Option<Shared<Link>>) {
        self.awaited.set(link);
        self.write_address(false);
    }

    /// Puts the selected line in the address.
    pub fn set_shown(self, stops: StationList) {
        if *self.shown.read_value() != stops {
            self.shown.set_value(stops);
            self.write_address(false);
        }
    }

    /// The link to the work on screen, or the awaited link with any parameter that the user has since changed.
    pub fn link(self) -> Link {
        let on_screen = self.workspace.read_untracked().current().clone();
        if let Some(awaited) = self.awaited.get_untracked() {
            let opened = Work::from_link(&awaited).settings_only().parameters;
            let mut link = Link { preset: on_screen.work.preset, ..Link::clone(&awaited) };
            link.parameters.apply(&on_screen.work.settings_only().parameters.changes_from(&opened));
            return link;
        }
        let to_select = self.to_select.get_untracked();
        Link { shown: if to_select.0.is_empty() { self.shown.get_value() } else { to_select }, ..on_screen.link() }
    }

    fn write_address(self, is_new_step: bool) {
        let write = if is_new_step { address::push } else { address::replace };
        // An awaited link belongs to no record yet.
        let workspace = self.workspace.read_untracked();
        write(Some(workspace.key()).filter(|_| self.awaited.read_untracked().is_none()), &self.link());
    }

    /// Keeps the present parameters under a name.
    pub fn save_preset(self, name: &str) {
        let link = Link { line: StationList::default(), ..self.workspace.read_untracked().current().work.short_link() };
        let link = Link { parameters: link.parameters.for_planning(), ..link };
        self.update(|workspace| _ = workspace.kept.presets.insert(name.to_owned(), link.to_string()));
    }

    pub fn delete_preset(self, name: &str) {
        self.update(|workspace| _ = workspace.kept.presets.remove(name));
    }
}
