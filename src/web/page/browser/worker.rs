//! Requests to one web worker, as futures.
//!
//! This is on `web_sys::Worker` and not on gloo's workers, which can neither be ended nor tell of their death.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::{Rc, Weak};

use futures::channel::oneshot;
use gloo::events::EventListener;
use nextline::internal::plan::WorkerLost;
use nextline::internal::reader::ReadProgress;
use nextline::internal::web::{Envelope, Purpose};
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::JsCast;

pub type OnProgress = Rc<dyn Fn(ReadProgress)>;

/// Browsers' words for an abort without a panic, which only a failed allocation causes, and for a refused buffer.
const SIGNS_OF_NO_MEMORY: [&str; 3] = ["unreachable", "out of memory", "allocation failed"];

/// A request that has not been answered.
struct Waiting {
    reply: oneshot::Sender<Result<Envelope, WorkerLost>>,
    on_progress: Option<OnProgress>,
}

pub struct WebWorker {
    /// There is no thread once the worker has died.
    thread: RefCell<Option<(web_sys::Worker, [EventListener; 2])>>,
    /// The requests that wait for the worker to start. There is no list once it has.
    queued: RefCell<Option<Vec<Envelope>>>,
    waiting: RefCell<HashMap<u32, Waiting>>,
    last_number: Cell<u32>,
}

impl WebWorker {
    /// `name` is that of its program, which `public/worker.js` loads.
    pub fn start(name: &str) -> Rc<Self> {
        Rc::new_cyclic(|own: &Weak<Self>| {
            let options = web_sys::WorkerOptions::new();
            options.set_name(name);
            let thread = web_sys::Worker::new_with_options("./worker.js", &options).ok().map(|thread| {
                let listen = |kind: &'static str, handle: fn(&Self, &web_sys::Event)| {
                    let own = own.clone();
                    EventListener::new(&thread, kind, move |event| {
                        if let Some(own) = own.upgrade() {
                            handle(&own, event);
                        }
                    })
                };
                let listeners = [listen("message", Self::receive), listen("error", Self::fail)];
                (thread, listeners)
            });
            Self {
                thread: thread.into(),
                queued: Some(Vec::new()).into(),
                waiting: RefCell::default(),
                last_number: Cell::new(0),
            }
        })
    }

    pub fn is_alive(&self) -> bool {
        self.thread.borrow().is_some()
    }

    /// Ends the worker at once, whatever it is doing. All who wait for it are told the reason.
    pub fn end(&self, reason: WorkerLost) {
        if let Some((thread, _listeners)) = self.thread.take() {
            thread.terminate();
        }
        for waiting in self.waiting.take().into_values() {
            waiting.reply.send(Err(reason.clone())).ok();
        }
    }

    /// The request is sent at once, so requests are answered in the order of the calls.
    pub fn ask<R: Serialize, T: DeserializeOwned>(
        self: Rc<Self>,
        request: &R,
        on_progress: Option<OnProgress>,
    ) -> impl Future<Output = Result<T, WorkerLost>> + use<R, T> {
        let (sender, reply) = oneshot::channel();
        if self.is_alive() {
            let number = self.last_number.get() + 1;
            self.last_number.set(number);
            self.waiting.borrow_mut().insert(number, Waiting { reply: sender, on_progress });
            let request = Envelope::new(Purpose::Request(number), request);
            match self.queued.borrow_mut().as_mut() {
                Some(queued) => queued.push(request),
                None => self.post(&request),
            }
        }
        async move {
            let reply = reply.await.map_err(|_| WorkerLost::NotLoaded)??;
            // The worker lives for as long as someone waits for it.
            drop(self);
            reply.body().ok_or_else(|| WorkerLost::fault("a worker's reply cannot be read"))
        }
    }

    fn post(&self, request: &Envelope) {
        let is_sent =
            self.thread.borrow().as_ref().is_some_and(|(thread, _)| thread.post_message(&request.to_js()).is_ok());
        if !is_sent {
            self.end(WorkerLost::OutOfMemory);
        }
    }

    fn receive(&self, event: &web_sys::Event) {
        let Some(message) = Envelope::of(event) else {
            return self.end(WorkerLost::fault("a worker's message cannot be read"));
        };
        match message.purpose {
            Purpose::Ready => self.queued.take().into_iter().flatten().for_each(|request| self.post(&request)),
            Purpose::Progress(number) => {
                let on_progress = self.waiting.borrow().get(&number).and_then(|waiting| waiting.on_progress.clone());
                if let (Some(on_progress), Some(progress)) = (on_progress, message.body()) {
                    on_progress(progress);
                }
            }
            Purpose::Reply(number) => {
                // Whoever asked may have lost interest.
                let waiting = self.waiting.borrow_mut().remove(&number);
                waiting.map(|waiting| waiting.reply.send(Ok(message)));
            }
            Purpose::Panic => self.end(WorkerLost::fault(message.body::<String>().unwrap_or_default())),
            Purpose::Request(_) => {}
        }
    }

    fn fail(&self, event: &web_sys::Event) {
        let message = event.dyn_ref::<web_sys::ErrorEvent>().map(web_sys::ErrorEvent::message).unwrap_or_default();
        let has_started = self.queued.borrow().is_none();
        self.end(if SIGNS_OF_NO_MEMORY.iter().any(|sign| message.to_lowercase().contains(sign)) {
            WorkerLost::OutOfMemory
        } else if has_started {
            WorkerLost::Fault { message }
        } else {
            WorkerLost::NotLoaded
        });
    }
}

impl Drop for WebWorker {
    fn drop(&mut self) {
        self.end(WorkerLost::NotLoaded);
    }
}
