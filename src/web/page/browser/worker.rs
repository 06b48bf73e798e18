//! Requests to one web worker, as futures.
//!
//! This is on `web_sys::Worker` and not on gloo's workers, which can neither be ended nor tell of their death.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::{Rc, Weak};

use futures::channel::oneshot;
use gloo::events::EventListener;
use nextline::internal::plan::CrewLost;
use nextline::internal::web::Envelope;

/// Takes a file's name, and the share of it that is read.
pub type OnProgress = Rc<dyn Fn(String, f64)>;

type Waiting = (oneshot::Sender<Envelope>, Option<OnProgress>);

pub struct Worker {
    /// None once it has died.
    thread: RefCell<Option<(web_sys::Worker, [EventListener; 2])>>,
    /// Requests that wait for it to start. None once it has.
    queued: RefCell<Option<Vec<Envelope>>>,
    waiting: RefCell<HashMap<u32, Waiting>>,
    last_id: Cell<u32>,
}

impl Worker {
    /// `name` is that of its program, which `public/worker.js` loads.
    pub fn start(name: &str) -> Rc<Self> {
        Rc::new_cyclic(|own: &Weak<Self>| {
            let options = web_sys::WorkerOptions::new();
            options.set_name(name);
            let thread = web_sys::Worker::new_with_options("./worker.js", &options).ok().map(|thread| {
                let listen = |kind: &'static str, handle: fn(&Self, &web_sys::Event)| {
                    let own = own.clone();
                    EventListener::new(&thread, kind, move |event| {
                        own.upgrade().into_iter().for_each(|own| handle(&own, event))
                    })
                };
                let listeners = [listen("message", Self::receive), listen("error", |own, _| own.end())];
                (thread, listeners)
            });
            Self {
                thread: thread.into(),
                queued: Some(Vec::new()).into(),
                waiting: RefCell::default(),
                last_id: Cell::new(0),
            }
        })
    }

    pub fn is_alive(&self) -> bool {
        self.thread.borrow().is_some()
    }

    /// Ends it at once, whatever it is doing. All who wait for it are told.
    pub fn end(&self) {
        if let Some((thread, _listeners)) = self.thread.take() {
            thread.terminate();
        }
        self.waiting.take();
    }

    /// The request is sent at once, so requests are answered in the order of the calls.
    pub fn ask(
        &self,
        mut request: Envelope,
        on_progress: Option<OnProgress>,
    ) -> impl Future<Output = Result<Envelope, CrewLost>> + use<> {
        let (sender, reply) = oneshot::channel();
        if self.is_alive() {
            request.id = self.last_id.get() + 1;
            self.last_id.set(request.id);
            self.waiting.borrow_mut().insert(request.id, (sender, on_progress));
            match self.queued.borrow_mut().as_mut() {
                Some(queued) => queued.push(request),
                None => self.post(&request),
            }
        }
        async { reply.await.map_err(|_| CrewLost) }
    }

    fn post(&self, request: &Envelope) {
        let is_sent =
            self.thread.borrow().as_ref().is_some_and(|(thread, _)| thread.post_message(&request.to_js()).is_ok());
        if !is_sent {
            self.end();
        }
    }

    fn receive(&self, event: &web_sys::Event) {
        let Some(reply) = Envelope::of(event) else { return self.end() };
        if reply.id == 0 {
            self.queued.take().iter().flatten().for_each(|request| self.post(request));
        } else if reply.is_progress {
            let on_progress = self.waiting.borrow().get(&reply.id).and_then(|waiting| waiting.1.clone());
            on_progress.zip(reply.body()).into_iter().for_each(|(on_progress, (file, share))| on_progress(file, share));
        } else if let Some((sender, _)) = self.waiting.borrow_mut().remove(&reply.id) {
            // Whoever asked may have lost interest.
            sender.send(reply).ok();
        }
    }
}
