//! One tab of a browser, whose jobs run only when the test says so.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::atomic::{AtomicU32, Ordering};

use futures::executor::block_on;
use nextline::internal::blob::File;
use nextline::internal::params::{Declaration, StationList};
use nextline::internal::session::{
    Address, Command, Effect, Event, Export, Job, Notice, Session, Ticket, Topic, perform,
};

use crate::fixtures::QUICK;
use crate::host::TestHost;
use crate::storage::MemoryStorage;

/// A search that is asked to stop first goes on for this many of its checks, so that it has a line.
const CHECKS_BEFORE_STOP: u32 = 6;

struct Pending {
    ticket: Ticket,
    job: Job,
    is_stopped: bool,
}

pub struct Tab {
    pub session: Session,
    pub host: TestHost,
    /// The entries of the browser's history, up to the present one.
    pub history: Vec<Address>,
    pub downloads: Vec<File>,
    pub has_asked_for_persistence: bool,
    pending: VecDeque<Pending>,
    /// The events of jobs that have run, which the session has yet to get.
    undelivered: VecDeque<(Ticket, Event)>,
    writes_seen: u32,
}

impl Tab {
    /// Opens a tab in which no job has run yet.
    pub fn start(storage: &MemoryStorage, address: Address) -> Self {
        static TABS: AtomicU32 = AtomicU32::new(0);
        let id = format!("{:08x}", TABS.fetch_add(1, Ordering::Relaxed));
        let (session, effects) = Session::start(address.clone(), id, |address| address.starts_with("./"));
        let (downloads, has_asked_for_persistence, pending, undelivered) = Default::default();
        let (host, history, writes_seen) = (TestHost::new(storage.clone()), vec![address], storage.write_count.get());
        let mut tab =
            Self { session, host, history, downloads, has_asked_for_persistence, pending, undelivered, writes_seen };
        tab.take(effects);
        tab
    }

    pub fn open(storage: &MemoryStorage, fragment: &str) -> Self {
        let mut tab = Self::start(storage, Address { fragment: fragment.to_owned(), key: None });
        tab.settle();
        tab
    }

    /// Opens a link in a browser that has nothing saved.
    pub fn fresh(fragment: &str) -> Self {
        Self::open(&MemoryStorage::default(), fragment)
    }

    /// Opens a new browser with these files, under quick settings.
    pub fn with_files(files: Vec<File>) -> Self {
        let mut tab = Self::fresh(QUICK);
        tab.add(files);
        tab
    }

    pub fn reload(&mut self) {
        let history = self.history.clone();
        *self = Self::start(&self.host.storage, self.address());
        self.history = history;
        self.settle();
    }

    pub fn address(&self) -> Address {
        self.history.last().unwrap().clone()
    }

    pub fn send(&mut self, command: Command) {
        if let Command::Navigate(address) = &command {
            self.history.push(address.clone());
        }
        let effects = self.session.update(command);
        self.take(effects);
    }

    fn take(&mut self, effects: Vec<Effect>) {
        for effect in effects {
            match effect {
                Effect::Start(ticket, job) => self.pending.push_back(Pending { ticket, job: *job, is_stopped: false }),
                Effect::Stop(ticket) => self.pending.iter_mut().for_each(|job| job.is_stopped |= job.ticket == ticket),
                Effect::Cancel(ticket) => self.pending.retain(|job| job.ticket != ticket),
                Effect::WriteAddress { key, link, is_new_step } => {
                    let fragment = link.map_or(self.address().fragment, |link| link.to_string());
                    self.history.pop_if(|_| !is_new_step);
                    self.history.push(Address { fragment, key });
                }
                Effect::Download(file) => self.downloads.push(file),
                Effect::AskForPersistence => self.has_asked_for_persistence = true,
                Effect::RestartReader | Effect::ReloadWithoutLink => {}
            }
        }
    }

    /// Delivers an event or runs a job, as `choice` picks. Returns whether there was anything to do.
    pub fn step(&mut self, choice: usize) -> bool {
        let writes = self.host.storage.write_count.get();
        if !self.undelivered.is_empty() && (self.pending.is_empty() || choice.is_multiple_of(2)) {
            let (ticket, event) = self.undelivered.pop_front().unwrap();
            let effects = self.session.receive(ticket, event);
            self.take(effects);
        } else if std::mem::replace(&mut self.writes_seen, writes) != writes {
            self.send(Command::Synchronise);
        } else if !self.pending.is_empty() {
            let job = self.pending.remove(choice / 2 % self.pending.len()).unwrap();
            self.run(job);
            // A tab does not hear of its own writes.
            self.writes_seen = self.host.storage.write_count.get();
        } else {
            return false;
        }
        true
    }

    fn run(&mut self, Pending { ticket, job, is_stopped }: Pending) {
        let (events, checks) = (Rc::new(RefCell::new(Vec::new())), Cell::new(0));
        let outbox = events.clone();
        let is_stopped = || is_stopped && checks.replace(checks.get() + 1) >= CHECKS_BEFORE_STOP;
        block_on(perform(
            job,
            &self.host,
            Rc::new(move |event| outbox.borrow_mut().push((ticket, event))),
            &is_stopped,
        ));
        self.undelivered.extend(events.take());
    }

    pub fn settle(&mut self) {
        assert!((0..2000).any(|_| !self.step(0)), "the session never comes to rest");
    }

    /// Sends a command, and waits for all that follows from it.
    pub fn act(&mut self, command: Command) {
        self.send(command);
        self.settle();
    }

    /// Adds files, and accepts any review of them as it stands.
    pub fn add(&mut self, files: Vec<File>) {
        self.act(Command::AddFiles(files));
        self.act(Command::AcceptReview);
    }

    pub fn follow(&mut self, fragment: &str) {
        self.act(Command::Navigate(Address { fragment: fragment.to_owned(), key: None }));
    }

    pub fn set(&mut self, key: &str, text: &str) {
        self.act(set_field(key, text));
    }

    pub fn draw(&mut self, stops: &str) {
        self.send(Command::Draw(stops.into()));
        self.act(Command::UseTool(None));
    }

    pub fn project(&mut self) -> File {
        self.act(Command::Export(Export::Project));
        self.downloads.pop().unwrap()
    }

    pub fn link(&self) -> String {
        self.session.link().to_string()
    }

    pub fn notice(&self, topic: Topic) -> Option<&Notice> {
        self.session.notices().iter().find(|notice| notice.topic == topic)
    }

    /// Returns the words of all notices.
    pub fn said(&self) -> String {
        self.session.notices().iter().map(|notice| format!("{} {}\n", notice.title, notice.details.join(" "))).collect()
    }

    #[track_caller]
    pub fn press(&mut self, label: &str) {
        let mut buttons =
            self.session.notices().iter().flat_map(|notice| notice.actions.iter().map(|action| (notice.topic, action)));
        let (topic, action) = buttons
            .find(|(_, action)| action.label == label)
            .unwrap_or_else(|| panic!("no {label} in {}", self.said()));
        let command = action.command.clone();
        self.send(Command::Dismiss(topic));
        self.act(command);
    }

    /// Returns the text ids of the selected line, and the hours that it gains.
    pub fn answer(&self) -> Option<(StationList, f64)> {
        let line = self.session.settled()?;
        Some((StationList(self.session.shown_city()?.summary.network.text_ids(&line.change.stops)), line.hours_gained))
    }

    pub fn built_names(&self) -> Vec<&str> {
        self.session.work().scenario.modifications.iter().map(|line| line.name.as_str()).collect()
    }

    pub fn file_names(&self) -> Vec<&str> {
        let mut names: Vec<&str> = self.session.base().unwrap().files.iter().map(|file| file.name.as_str()).collect();
        names.sort_unstable();
        names
    }

    pub fn trips(&self) -> f64 {
        self.session.shown_city().unwrap().summary.trips
    }

    pub fn city_labels(&self) -> Vec<String> {
        self.session.city_options().into_iter().map(|option| option.label).collect()
    }
}

pub fn set_field(key: &str, text: &str) -> Command {
    Command::SetField { key: Declaration::of(key).unwrap().key, text: text.to_owned(), is_typed: false }
}
