//! Background work of the components' own, of which only the latest counts.

use futures::future::{AbortHandle, Abortable, FutureExt};
use leptos::prelude::*;

/// Runs one future at a time: starting one drops the one before.
#[derive(Clone, Copy, Default)]
pub struct Latest(StoredValue<Option<AbortHandle>>);

impl Latest {
    pub fn run(self, future: impl Future<Output = ()> + 'static) {
        self.abort();
        let (handle, registration) = AbortHandle::new_pair();
        self.0.set_value(Some(handle));
        leptos::task::spawn_local(Abortable::new(future, registration).map(drop));
    }

    pub fn abort(self) {
        self.0.try_with_value(|running| running.as_ref().map(AbortHandle::abort));
    }

    /// Starts the future that `next` gives, and again whenever a signal that `next` read changes.
    pub fn follow<F: Future<Output = ()> + 'static>(next: impl Fn() -> Option<F> + 'static) {
        let latest = Self::default();
        on_cleanup(move || latest.abort());
        Effect::new(move || match next() {
            Some(future) => latest.run(future),
            None => latest.abort(),
        });
    }
}
