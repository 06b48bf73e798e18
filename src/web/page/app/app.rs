//! The handle through which every component reads the session and sends it commands.

use leptos::prelude::*;
use nextline::internal::session::{Command, Notice, Session};

use super::driver::Driver;
use super::explaining::Explaining;
use super::keys;
use super::view::SessionView;
use crate::browser::focus;

/// The parts live as long as the page does, so every component can hold them.
#[derive(Clone, Copy)]
pub struct App {
    pub explaining: &'static Explaining,
    view: &'static SessionView,
    driver: Driver,
}

impl std::ops::Deref for App {
    type Target = SessionView;

    fn deref(&self) -> &SessionView {
        self.view
    }
}

impl App {
    pub fn start() -> Self {
        let driver = Driver::start();
        let view: &SessionView = Box::leak(Box::new(SessionView::new(driver)));
        keys::listen(driver);
        focus::start_tracking();
        Effect::new(move || {
            driver.track();
            request_animation_frame(focus::restore);
        });
        Self { explaining: Box::leak(Box::new(Explaining::new(driver, view))), view, driver }
    }

    pub fn send(self, command: Command) {
        self.driver.send(command);
    }

    /// Returns the handler of an event that always sends the same command.
    pub fn sends<E>(self, command: Command) -> impl Fn(E) + Clone + Send + Sync + 'static {
        move |_| self.send(command.clone())
    }

    /// Returns a part of the session. What shows it is drawn again only when that part changes.
    pub fn memo<T: PartialEq + Send + Sync + 'static>(
        self,
        part: impl Fn(&Session) -> T + Send + Sync + 'static,
    ) -> Memo<T> {
        self.driver.memo(part)
    }

    /// Looks at the session once, as the handler of an event does.
    pub fn peek<T>(self, look: impl FnOnce(&Session) -> T) -> T {
        self.driver.peek(look)
    }

    pub fn post(self, notice: Notice) {
        self.driver.post(notice);
    }
}
