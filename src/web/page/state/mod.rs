//! All that the page knows, as signals, and all that changes it. Components show this and call its methods.

mod address;
mod cities;
mod comparing;
mod editing;
mod explaining;
mod exporting;
mod importing;
mod notices;
mod planning;
mod saving;
mod selection;
mod sweeping;

use std::sync::Arc;

use futures::future::{AbortHandle, Abortable, FutureExt};
use leptos::prelude::*;
use nextline::internal::params::Parameters;

pub use address::Step;
pub use cities::{Base, OWN, Shown};
pub use editing::Tool;
pub use explaining::{Explaining, Showing, series_tag};
pub use importing::Draft;
pub use notices::{Notice, Tone};
pub use planning::Question;
pub use selection::Selection;

/// The state lives as long as the page does.
pub type App = &'static State;

pub struct State {
    pub address: address::Address,
    pub cities: cities::Cities,
    pub comparing: comparing::Comparing,
    pub editing: editing::Editing,
    pub importing: importing::Importing,
    pub notices: notices::Notices,
    pub planning: planning::Planning,
    pub saving: saving::Saving,
    pub selecting: selection::Selecting,
    pub sweeping: sweeping::Sweeping,
    pub parameters: Memo<Parameters>,
    /// The city and the parameters on screen. None while either is unsettled. Every result is kept with its question,
    /// and shows only while that is this one.
    pub question: Memo<Option<Question>>,
}

impl State {
    pub fn start() -> App {
        let (address, cities, importing) =
            (address::Address::default(), cities::Cities::default(), importing::Importing::default());
        let parameters = Memo::new(move |_| address.link.read().parameters.clone());
        let question = Memo::new(move |_| {
            let city =
                cities.settled().filter(|_| !importing.is_under_way() && address.bad_fields.read().is_empty())?;
            Some(Question { city, parameters: parameters.read().for_planning() })
        });
        let planning = planning::Planning::new(question);
        let app: App = Box::leak(Box::new(Self {
            selecting: selection::Selecting::new(question, address.link, planning),
            comparing: Default::default(),
            editing: Default::default(),
            notices: Default::default(),
            saving: Default::default(),
            sweeping: Default::default(),
            address,
            cities,
            importing,
            planning,
            parameters,
            question,
        }));
        app.keep_city_loaded();
        app.keep_planning();
        app.keep_selection_scored();
        app.keep_pinned_scored();
        app.keep_saving();
        app.listen_for_undo();
        leptos::task::spawn_local(app.open_first_city());
        app
    }
}

/// A value that is cheap to pass between signals, and equal only to itself.
pub struct Shared<T>(Arc<T>);

impl<T> Shared<T> {
    pub fn new(value: T) -> Self {
        Self(Arc::new(value))
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> PartialEq for Shared<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl<T> std::ops::Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

/// A test that stays true once it has been. Work that was cut short must not pass for whole when the cause is gone.
fn latched(test: impl Fn() -> bool) -> impl Fn() -> bool {
    let was_true = std::cell::Cell::new(false);
    move || {
        was_true.set(was_true.get() || test());
        was_true.get()
    }
}

/// Runs one future at a time: starting one drops the one before.
#[derive(Clone, Copy, Default)]
pub struct Latest(StoredValue<Option<AbortHandle>>);

impl Latest {
    pub fn run(self, future: impl Future<Output = ()> + 'static) {
        self.abort();
        let (handle, registration) = AbortHandle::new_pair();
        self.0.set_value(Some(handle));
        leptos::task::spawn_local(Abortable::new(future.boxed_local(), registration).map(drop).boxed_local());
    }

    pub fn abort(self) {
        self.0.try_with_value(|running| running.as_ref().map(AbortHandle::abort));
    }

    /// Starts the future that `next` gives, and again whenever a signal that `next` read changes.
    pub fn follow<F: Future<Output = ()> + 'static>(next: impl Fn() -> Option<F> + 'static) {
        let latest = Self::default();
        on_cleanup(move || latest.abort());
        Effect::new(move || next().map_or_else(|| latest.abort(), |future| latest.run(future)));
    }
}
