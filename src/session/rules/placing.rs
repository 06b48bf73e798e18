//! What becomes of the reader's replies: a city, a review, files that wait, or a refusal.

use crate::blob::File;
use crate::city::words;
use crate::import::Problems;
use crate::plan::WorkerLost;
use crate::reader::{Added, Draft, FileSet, FromReader, Placement, ToReader};
use crate::session::state::{ImportStep, ImportTask, Target};
use crate::session::{BaseCity, Command, FetchError, Notice, Session, Shared, Topic, UnderReview};

impl Session {
    pub(super) fn take_fetched(&mut self, fetched: Vec<Result<File, FetchError>>) {
        let Some(ImportTask { target, .. }) = self.imports.queue.pop_front() else { return };
        match fetched.iter().cloned().collect::<Result<Vec<File>, _>>() {
            Ok(files) if files.is_empty() => {}
            Ok(files) => self.imports.queue.push_front(ImportTask { step: ImportStep::Add(files), target }),
            Err(_) => self.notices.append(refusal().details(fetched.iter().filter_map(|file| file.as_ref().err()))),
        }
    }

    pub(super) fn take_imported(&mut self, request: &ToReader, reply: Result<FromReader, WorkerLost>) {
        let Some(ImportTask { step, target }) = self.imports.queue.pop_front() else { return };
        match (step, reply) {
            (ImportStep::TryLinkedReading, Ok(FromReader::Drafted(draft))) => {
                let draft = self.under_review_of(*draft, target, Vec::new());
                self.accept_linked_reading(&draft);
            }
            // The user did not ask for that reading, and the link still says what it needs.
            (ImportStep::TryLinkedReading, _) => {}
            (_, Err(lost)) => self.notices.append(Notice::reader_lost(Topic::FilesRefused, &lost)),
            (_, Ok(FromReader::Refused(problems))) => self.notices.append(refusal().details(problems.for_page())),
            (_, Ok(FromReader::Project { file, city, work })) => self.accept_project(&file, *city, &work, &target),
            (_, Ok(FromReader::Added(mut added))) => {
                if let ToReader::Add(request) = request {
                    self.keep_changes_to_waiting(&request.waiting, &mut added.waiting);
                }
                self.take_added(*added, target);
            }
            (step, Ok(FromReader::Drafted(draft))) => self.take_redrafted(step, *draft, target),
            (_, Ok(FromReader::Planned(_) | FromReader::Written(_))) => {}
        }
    }

    /// The user may have removed or taken up waiting files since the reader was `told` of them.
    fn keep_changes_to_waiting(&self, told: &[File], waiting: &mut Vec<File>) {
        let now = &self.imports.waiting;
        waiting.retain(|file| !told.contains(file) || now.contains(file));
        waiting.extend(now.iter().filter(|file| !told.contains(file)).cloned());
    }

    fn take_added(&mut self, Added { placement, waiting, abandoned, unusable, replaced }: Added, target: Target) {
        // The review screen stands in front of whatever record is open, so what replaces it comes on screen.
        let was_reviewing = self.imports.review.is_some();
        let mut left_out = unusable.for_page();
        let is_reviewed = |name: &String| {
            self.under_review().is_some_and(|review| review.set.files.iter().any(|file| file.name == *name))
        };
        let (reviewed, abandoned): (Vec<String>, Vec<String>) = abandoned.into_iter().partition(is_reviewed);
        if !reviewed.is_empty() {
            self.close_review(None);
        }
        if !abandoned.is_empty() {
            left_out.push(format!("{} waited for a city far from this one.", words::list(&abandoned, "and")));
        }
        self.notices.append(left_out_notice().details(left_out));
        self.imports.waiting = waiting;
        match placement {
            Placement::Drafted(draft) => {
                self.tell_of_withdrawn(&draft);
                let draft = self.under_review_of(*draft, target, replaced);
                self.close_review(Some(&draft.set));
                let is_left_out = |file: &File| !draft.set.files.contains(file);
                if self.imports.waiting.iter().any(is_left_out) {
                    self.notices.post(waiting_notice());
                } else {
                    self.notices.clear(Topic::FilesWaiting);
                }
                // The sender of a link has reviewed its city already.
                if draft.city.is_ok() && !draft.review.in_doubt || self.is_awaited_draft(&draft) {
                    self.accept(&draft, was_reviewing);
                } else {
                    self.imports.review = Some(draft);
                }
            }
            Placement::Waiting { problems, tried_with_example, reviewable } => {
                let reason = tried_with_example.then_some("They do not fit the example on screen:");
                self.notices.post(with_review(waiting_notice().details(reason), &problems, reviewable));
            }
            Placement::Refused { problems, reviewable } => {
                self.notices.append(with_review(refusal(), &problems, reviewable))
            }
        }
    }

    fn take_redrafted(&mut self, step: ImportStep, mut draft: Draft, target: Target) {
        if matches!(step, ImportStep::Review(Some(_))) {
            let loses_nothing =
                self.imports.review.as_ref().is_some_and(|review| review.set.choices == draft.set.choices);
            self.close_review(Some(&draft.set).filter(|_| loses_nothing));
        }
        let replaced = self.imports.review.as_ref().map(|review| review.replaced.clone());
        let stays_under_review = replaced.is_some() || matches!(step, ImportStep::Review(_));
        if let (ImportStep::Remove(file), Err(problems), false) = (&step, &draft.city, stays_under_review) {
            let title = format!("{} stays, since the other files make no city without it.", file.name);
            return self.notices.post(Notice::error(Topic::FilesRefused, title).details(problems.for_page()));
        }
        if let ImportStep::Remove(file) = &step {
            self.imports.waiting.retain(|other| other != file);
            draft.withdrawn.retain(|flag| !flag.argument().contains(&file.name));
        }
        self.tell_of_withdrawn(&draft);
        let draft = self.under_review_of(draft, target, replaced.unwrap_or_default());
        if stays_under_review || draft.city.is_err() {
            self.notices.clear(Topic::FilesWaiting);
            self.imports.review = Some(draft);
        } else {
            self.accept(&draft, false);
        }
    }

    fn under_review_of(
        &mut self,
        Draft { set, city, review, .. }: Draft,
        target: Target,
        replaced: Vec<File>,
    ) -> Shared<UnderReview> {
        let city = city.map(|city| BaseCity::new(self.new_key(), city, set.files.clone()));
        Shared::new(UnderReview { set, city, review, target, replaced })
    }

    fn tell_of_withdrawn(&mut self, draft: &Draft) {
        // A link's choices are for all of its files, of which some may be still to come.
        if self.linking.awaited.is_none() {
            let choices = draft
                .withdrawn
                .iter()
                .map(|flag| format!("Your choice to {} does not fit these files.", flag.describe()));
            self.notices.append(left_out_notice().details(choices));
        }
    }
}

fn refusal() -> Notice {
    Notice::error(Topic::FilesRefused, "These files cannot be used. The city on screen stays as it was.")
}

fn left_out_notice() -> Notice {
    Notice::warning(Topic::FilesLeftOut, "Some of what you gave was left out.")
}

pub(super) fn waiting_notice() -> Notice {
    Notice::warning(Topic::FilesWaiting, "Some files wait for the rest of their city. Add it, or remove them.")
}

fn with_review(notice: Notice, problems: &Problems, reviewable: Option<FileSet>) -> Notice {
    let notice = notice.details(problems.for_page());
    match reviewable {
        Some(set) => notice.action("Check the guesses", Command::Review(Some(set))),
        None => notice,
    }
}
