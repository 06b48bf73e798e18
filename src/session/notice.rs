//! Messages that stand at the top of the panel until they are dealt with.

use super::{Command, Topic};
use crate::plan::WorkerLost;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tone {
    Error,
    Warning,
    /// The notice tells of something that the user expects, and does not interrupt them.
    Remark,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Notice {
    pub topic: Topic,
    pub tone: Tone,
    pub title: String,
    pub details: Vec<String>,
    pub actions: Vec<Action>,
}

/// A button of a notice. Pressing it dismisses the notice, and then gives the command.
#[derive(Clone, Debug, PartialEq)]
pub struct Action {
    pub label: &'static str,
    pub command: Command,
}

impl Notice {
    pub fn error(topic: Topic, title: impl Into<String>) -> Self {
        Self { topic, tone: Tone::Error, title: title.into(), details: Vec::new(), actions: Vec::new() }
    }

    pub fn warning(topic: Topic, title: impl Into<String>) -> Self {
        Self { tone: Tone::Warning, ..Self::error(topic, title) }
    }

    pub fn remark(topic: Topic, title: impl Into<String>) -> Self {
        Self { tone: Tone::Remark, ..Self::error(topic, title) }
    }

    pub(super) fn reader_lost(topic: Topic, lost: &WorkerLost) -> Self {
        let advice = match lost {
            WorkerLost::OutOfMemory => "Your work is intact. Close other tabs or use a smaller file, and try again.",
            _ => "Your work is intact.",
        };
        Self::error(topic, "The work on the files broke off.").details([lost.to_string(), advice.to_owned()])
    }

    pub fn details(mut self, details: impl IntoIterator<Item = impl ToString>) -> Self {
        self.details.extend(details.into_iter().map(|detail| detail.to_string()));
        self
    }

    pub(super) fn action(mut self, label: &'static str, command: Command) -> Self {
        self.actions.push(Action { label, command });
        self
    }

    /// Adds a button that only dismisses the notice.
    pub(super) fn refusal(self, label: &'static str) -> Self {
        let topic = self.topic;
        self.action(label, Command::Dismiss(topic))
    }
}

/// The notices on screen, oldest first.
#[derive(Default)]
pub(super) struct Notices {
    pub shown: Vec<Notice>,
}

impl Notices {
    /// Posts a notice in place of any earlier one on its topic.
    pub fn post(&mut self, notice: Notice) {
        if !self.shown.contains(&notice) {
            self.clear(notice.topic);
            self.shown.push(notice);
        }
    }

    /// Posts a notice that has details, with those of any earlier one on its topic, which the user may not have read.
    pub fn append(&mut self, mut notice: Notice) {
        if notice.details.is_empty() {
            return;
        }
        if let Some(earlier) = self.shown.iter().find(|earlier| earlier.topic == notice.topic) {
            notice.details.retain(|detail| !earlier.details.contains(detail));
            notice.details.splice(..0, earlier.details.iter().cloned());
        }
        self.post(notice);
    }

    pub fn clear(&mut self, topic: Topic) {
        self.shown.retain(|notice| notice.topic != topic);
    }
}
