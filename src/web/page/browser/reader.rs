//! The web worker that reads and writes files. If it has died, it is replaced when next needed.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use nextline::internal::plan::WorkerLost;
use nextline::internal::reader::{FromReader, ToReader};

use super::worker::{OnProgress, WebWorker};

thread_local! {
    static READER: RefCell<Option<Rc<WebWorker>>> = RefCell::default();
    static RESTARTS: Cell<u32> = Cell::default();
}

fn reader() -> Rc<WebWorker> {
    READER.with_borrow_mut(|reader| {
        reader.take_if(|reader| !reader.is_alive());
        reader.get_or_insert_with(|| WebWorker::start("reader")).clone()
    })
}

/// Starts the reader ahead of need, so that adding files sends no request.
pub fn start() {
    reader();
}

/// Breaks off whatever the reader is doing, and gives its memory back.
pub fn restart() {
    RESTARTS.set(RESTARTS.get() + 1);
    reader().end(WorkerLost::fault("the reader was restarted"));
    start();
}

/// A request that a restart breaks off is sent again, since the restart was for another's sake.
pub async fn ask(request: &ToReader, on_progress: OnProgress) -> Result<FromReader, WorkerLost> {
    loop {
        let restarts = RESTARTS.get();
        let reply = reader().ask(request, Some(on_progress.clone())).await;
        if reply.is_ok() || restarts == RESTARTS.get() {
            return reply;
        }
    }
}
