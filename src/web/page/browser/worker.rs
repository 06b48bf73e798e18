//! Requests to one web worker, as futures.
//!
//! This is on `web_sys::Worker` and not on gloo's workers, which can neither be ended nor tell of their death.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::{Rc, Weak};

use futures::channel::oneshot;
use gloo::events::EventListener;
use nextline::internal::plan::WorkerLost;
use nextline::internal::web::{Envelope, ReadProgress};
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::JsValue;

pub type OnProgress = Rc<dyn Fn(ReadProgress)>;

pub struct Reply<T> {
    pub body: T,
    pub attachments: Vec<JsValue>,
}

/// A request that has not been answered.
struct Waiting {
    reply: oneshot::Sender<Envelope>,
    on_progress: Option<OnProgress>,
}

pub struct WebWorker {
    /// None once it has died.
    thread: RefCell<Option<(web_sys::Worker, [EventListener; 2])>>,
    /// Requests that wait for it to start. None once it has.
    queued: RefCell<Option<Vec<Envelope>>>,
    waiting: RefCell<HashMap<u32, Waiting>>,
    last_id: Cell<u32>,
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
    pub fn ask<R: Serialize, T: DeserializeOwned>(
        &self,
        request: &R,
        attachments: Vec<JsValue>,
        on_progress: Option<OnProgress>,
    ) -> impl Future<Output = Result<Reply<T>, WorkerLost>> + use<R, T> {
        let mut request = Envelope::new(request, attachments);
        let (sender, reply) = oneshot::channel();
        if self.is_alive() {
            request.id = self.last_id.get() + 1;
            self.last_id.set(request.id);
            self.waiting.borrow_mut().insert(request.id, Waiting { reply: sender, on_progress });
            match self.queued.borrow_mut().as_mut() {
                Some(queued) => queued.push(request),
                None => self.post(&request),
            }
        }
        async {
            let reply = reply.await.map_err(|_| WorkerLost)?;
            Ok(Reply { body: reply.body().ok_or(WorkerLost)?, attachments: reply.attachments.to_vec() })
        }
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
            for request in self.queued.take().unwrap_or_default() {
                self.post(&request);
            }
        } else if reply.is_progress {
            let on_progress = self.waiting.borrow().get(&reply.id).and_then(|waiting| waiting.on_progress.clone());
            if let (Some(on_progress), Some(progress)) = (on_progress, reply.body()) {
                on_progress(progress);
            }
        } else if let Some(waiting) = self.waiting.borrow_mut().remove(&reply.id) {
            // Whoever asked may have lost interest.
            waiting.reply.send(reply).ok();
        }
    }
}
