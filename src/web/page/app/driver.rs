//! Holds the session, gives it the browser's events, and carries out its effects.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;

use futures::future::{AbortHandle, Abortable};
use gloo::events::{EventListener, EventListenerOptions};
use leptos::prelude::*;
use nextline::internal::session::{self, Command, Job, Notice, Session, Ticket, perform};
use nextline::internal::web::js_blob;

use crate::browser::{Browser, address, files, pool, reader, storage};

struct RunningJob {
    abort: AbortHandle,
    is_stopped: Rc<Cell<bool>>,
}

thread_local! {
    static JOBS: RefCell<BTreeMap<Ticket, RunningJob>> = RefCell::default();
}

#[derive(Clone, Copy)]
pub struct Driver {
    session: RwSignal<Session>,
}

impl Driver {
    pub fn start() -> Self {
        let tab_id = format!("{:x}-{:x}", js_sys::Date::now() as u64, (js_sys::Math::random() * 1e9) as u32);
        let (session, effects) = Session::start(address::current(), tab_id, address::is_on_this_site);
        let driver = Self { session: RwSignal::new(session) };
        pool::start();
        driver.carry_out(effects);
        driver.listen();
        driver
    }

    /// Returns a part of the session. What shows it is drawn again only when that part changes.
    pub fn memo<T: PartialEq + Send + Sync + 'static>(
        self,
        part: impl Fn(&Session) -> T + Send + Sync + 'static,
    ) -> Memo<T> {
        Memo::new(move |_| self.session.with(&part))
    }

    /// Looks at the session once, as the handler of an event does.
    pub fn peek<T>(self, look: impl FnOnce(&Session) -> T) -> T {
        self.session.with_untracked(look)
    }

    /// Runs the present effect again at every change of the session.
    pub fn track(self) {
        self.session.track();
    }

    pub fn send(self, command: Command) {
        let effects = self.session.write().update(command);
        self.carry_out(effects);
    }

    pub fn post(self, notice: Notice) {
        self.session.write().post(notice);
    }

    fn listen(self) {
        EventListener::new(&window(), "popstate", move |_| self.send(Command::Navigate(address::current()))).forget();
        storage::on_write_by_other_tab(move || self.send(Command::Synchronise));
        let ask_before_leaving = move |event: &web_sys::Event| {
            if self.peek(Session::has_unsaved_work) {
                event.prevent_default();
            }
        };
        let options = EventListenerOptions::enable_prevent_default();
        EventListener::new_with_options(&window(), "beforeunload", options, ask_before_leaving).forget();
    }

    fn carry_out(self, effects: Vec<session::Effect>) {
        use session::Effect::{
            AskForPersistence, Cancel, Download, ReloadWithoutLink, RestartReader, Start, Stop, WriteAddress,
        };
        for effect in effects {
            match effect {
                Start(ticket, job) => self.start_job(ticket, *job),
                Stop(ticket) => {
                    JOBS.with_borrow(|jobs| jobs.get(&ticket).iter().for_each(|job| job.is_stopped.set(true)))
                }
                Cancel(ticket) => {
                    JOBS.with_borrow_mut(|jobs| jobs.remove(&ticket)).iter().for_each(|job| job.abort.abort())
                }
                WriteAddress { key, link, is_new_step } => address::write(key.as_deref(), link.as_deref(), is_new_step),
                Download(file) => files::download(&file.name, js_blob(&file.blob.contents)),
                RestartReader => reader::restart(),
                AskForPersistence => storage::ask_for_persistence(),
                ReloadWithoutLink => address::reload_without_link(),
            }
        }
    }

    fn start_job(self, ticket: Ticket, job: Job) {
        let ((abort, registration), is_stopped) = (AbortHandle::new_pair(), Rc::new(Cell::new(false)));
        JOBS.with_borrow_mut(|jobs| jobs.insert(ticket, RunningJob { abort, is_stopped: is_stopped.clone() }));
        let report = Rc::new(move |event| {
            let effects = self.session.write().receive(ticket, event);
            self.carry_out(effects);
        });
        wasm_bindgen_futures::spawn_local(async move {
            Abortable::new(perform(job, &Browser, report, &|| is_stopped.get()), registration).await.ok();
            JOBS.with_borrow_mut(|jobs| jobs.remove(&ticket));
        });
    }
}
