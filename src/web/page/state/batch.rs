//! The one batch of plans that may run beside the plan on screen, since each worker keeps the state of only two.

use leptos::prelude::*;

use super::Latest;

#[derive(Clone, Copy, PartialEq)]
pub enum BatchKind {
    PaperCases,
    Sweep,
}

#[derive(Clone, Copy, Default)]
pub struct Batch {
    kind: RwSignal<Option<BatchKind>>,
    /// From 0 to 1.
    pub share_done: RwSignal<f64>,
    task: Latest,
}

impl Batch {
    pub fn is_running(self, kind: BatchKind) -> bool {
        self.kind.get() == Some(kind)
    }

    /// Stops any batch that is running, and starts this one.
    pub fn run(self, kind: BatchKind, batch: impl Future<Output = ()> + 'static) {
        self.kind.set(Some(kind));
        self.share_done.set(0.0);
        self.task.run(async move {
            batch.await;
            self.kind.set(None);
        });
    }

    pub fn stop(self) {
        self.task.abort();
        self.kind.set(None);
    }
}
