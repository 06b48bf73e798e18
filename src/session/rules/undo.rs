//! The two ways in which the work on screen changes: by an edit, which is a step of undo, and by being replaced.

use crate::params::Parameters;
use crate::session::state::Step;
use crate::session::{Session, Topic};
use crate::work::{Work, Workspace};

impl Session {
    pub fn work(&self) -> &Work {
        &self.workspace.current().work
    }

    pub fn parameters(&self) -> &Parameters {
        &self.work().parameters
    }

    pub(super) fn edit(&mut self, step: Step, change: impl FnOnce(&mut Work)) {
        let goes_on_typing = matches!(step, Step::Typing(_)) && self.editing.last_step == Some(step);
        let has_changed = if goes_on_typing { self.workspace.amend(change) } else { self.workspace.edit(change) };
        if has_changed {
            self.editing.last_step = Some(step);
            self.linking.is_new_step |= step != Step::Same && !goes_on_typing;
            self.after_change();
        }
    }

    /// Puts another version of the record on screen, such as by undo.
    pub(super) fn travel(&mut self, change: impl FnOnce(&mut Workspace)) {
        let before = self.workspace.current().clone();
        change(&mut self.workspace);
        if *self.workspace.current() != before {
            // These tell of an edit that may now be undone.
            for topic in [
                Topic::DroppedWork,
                Topic::FilesReplaced,
                Topic::OpenedStation,
                Topic::ReplacedLine,
                Topic::ShortenedLines,
            ] {
                self.notices.clear(topic);
            }
            self.editing.last_step = None;
            self.reset_form();
            self.after_change();
        }
    }

    fn after_change(&mut self) {
        self.notices.clear(Topic::PaperCases);
        self.notices.clear(Topic::RestoredCosts);
        self.forget_linked_selection();
        self.forgive_lost_planners();
    }
}
