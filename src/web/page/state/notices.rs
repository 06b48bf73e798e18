//! Messages that stand at the top of the panel until they are dealt with.

use std::sync::Arc;

use leptos::prelude::*;

use super::Shared;

#[derive(Clone, Copy, PartialEq)]
pub enum Tone {
    Error,
    Warning,
}

/// A notice replaces an earlier one on its topic.
#[derive(Clone, Copy, PartialEq)]
pub enum Topic {
    Clipboard,
    Confirm,
    DroppedWork,
    Files,
    Improve,
    LinkCopy,
    LinkData,
    LinkExample,
    LinkFiles,
    LinkSkipped,
    PaperCases,
    Scenario,
    Storage,
    Worker,
}

/// A button of a notice.
#[derive(Clone)]
pub struct Action {
    pub label: &'static str,
    /// Called once the notice is gone.
    pub run: Arc<dyn Fn() + Send + Sync>,
}

pub struct Notice {
    pub topic: Topic,
    pub tone: Tone,
    pub title: String,
    pub details: Vec<String>,
    pub actions: Vec<Action>,
}

impl Notice {
    pub fn error(topic: Topic, title: impl Into<String>) -> Self {
        Self { topic, tone: Tone::Error, title: title.into(), details: Vec::new(), actions: Vec::new() }
    }

    pub fn warning(topic: Topic, title: impl Into<String>) -> Self {
        Self { tone: Tone::Warning, ..Self::error(topic, title) }
    }

    /// For when the reader has died.
    pub fn reader_lost() -> Self {
        Self::error(Topic::Files, "The work on the files broke off, perhaps for want of memory.")
            .details(["Your work is intact. Close other tabs or use a smaller file, and try again."])
    }

    pub fn details(self, details: impl IntoIterator<Item = impl ToString>) -> Self {
        Self { details: details.into_iter().map(|detail| detail.to_string()).collect(), ..self }
    }

    pub fn action(mut self, label: &'static str, run: impl Fn() + Send + Sync + 'static) -> Self {
        self.actions.push(Action { label, run: Arc::new(run) });
        self
    }
}

#[derive(Clone, Copy, Default)]
pub struct Notices {
    pub shown: RwSignal<Vec<Shared<Notice>>>,
}

impl Notices {
    pub fn post(self, notice: Notice) {
        self.clear(notice.topic);
        self.shown.write().push(Shared::new(notice));
    }

    /// Posts a warning with these details, or clears its topic if there are none.
    pub fn warn_of(self, topic: Topic, title: &str, details: &[impl ToString]) {
        self.clear(topic);
        if !details.is_empty() {
            self.post(Notice::warning(topic, title).details(details.iter().map(ToString::to_string)));
        }
    }

    pub fn clear(self, topic: Topic) {
        self.shown.maybe_update(|shown| shown.extract_if(.., |notice| notice.topic == topic).count() > 0);
    }
}
