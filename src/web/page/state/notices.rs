//! Messages that stand at the top of the panel until they are dealt with.

use std::sync::Arc;

use leptos::prelude::*;
use nextline::internal::import::Problems;

use super::Shared;

#[derive(Clone, Copy, PartialEq)]
pub enum Tone {
    Error,
    Warning,
}

type Action = Arc<dyn Fn() + Send + Sync>;

pub struct Notice {
    /// A notice replaces an earlier one on its topic.
    pub topic: &'static str,
    pub tone: Tone,
    pub title: String,
    pub details: Vec<String>,
    /// Each button's label, and what it does once the notice is gone.
    pub actions: Vec<(&'static str, Action)>,
}

impl Notice {
    pub fn error(topic: &'static str, title: impl Into<String>) -> Self {
        Self { topic, tone: Tone::Error, title: title.into(), details: Vec::new(), actions: Vec::new() }
    }

    pub fn warning(topic: &'static str, title: impl Into<String>) -> Self {
        Self { tone: Tone::Warning, ..Self::error(topic, title) }
    }

    pub fn details(self, details: impl IntoIterator<Item = String>) -> Self {
        Self { details: details.into_iter().collect(), ..self }
    }

    pub fn problems(self, problems: &Problems) -> Self {
        self.details(problems.0.iter().map(ToString::to_string))
    }

    pub fn action(mut self, label: &'static str, action: impl Fn() + Send + Sync + 'static) -> Self {
        self.actions.push((label, Arc::new(action)));
        self
    }
}

#[derive(Clone, Copy, Default)]
pub struct Notices {
    pub standing: RwSignal<Vec<Shared<Notice>>>,
}

impl Notices {
    pub fn post(self, notice: Notice) {
        self.clear(notice.topic);
        self.standing.write().push(Shared::new(notice));
    }

    pub fn clear(self, topic: &str) {
        self.standing.write().retain(|notice| notice.topic != topic);
    }
}
