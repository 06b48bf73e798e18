//! Decides which files go together, as the user adds and removes them one at a time and in any order.

use leptos::prelude::*;
use nextline::internal::city::{Position, words};
use nextline::internal::import::{Choices, Contents, clean};
use nextline::internal::store::is_project;

use super::Shared;
use super::cities::Cities;
use super::draft::{Draft, Input, stand_in_name, with_files};
use super::importing::{Importing, unusable};
use super::notices::{Notice, Notices, Topic};
use super::work::WorkState;
use crate::browser::files::File;

/// Networks this near to each other are parts of one city.
const SAME_CITY_KM: f64 = 50.0;

#[derive(Clone, Copy)]
pub struct Adding {
    pub(super) work: WorkState,
    pub(super) cities: Cities,
    pub(super) importing: Importing,
    pub(super) notices: Notices,
}

impl Adding {
    /// Reads files once they are at hand: chosen, dropped or fetched.
    pub fn add(self, files: impl Future<Output = Result<Vec<File>, Notice>> + 'static) {
        self.importing.run(async move { self.read_new(files.await?).await });
    }

    pub fn add_files(self, files: impl Future<Output = Vec<File>> + 'static) {
        self.add(async move { Ok(files.await) });
    }

    async fn read_new(self, new: Vec<File>) -> Result<(), Notice> {
        for file in &new {
            if is_project(&file.name, &file.start().await) {
                return match new.len() {
                    1 => self.importing.open_project(file).await,
                    _ => Err(unusable([format!("{}: A project holds its own city. Add it alone.", file.name)])),
                };
            }
        }
        if new.is_empty() {
            return Ok(());
        }
        let mut likeliest: Option<Shared<Draft>> = None;
        let candidates = self.candidates(&new).await?;
        let can_stand_alone = candidates.iter().any(|input| input.earlier.is_none());
        for input in candidates {
            let draft = self.importing.make_draft(input).await?;
            // Files go with an example, or give up being a city of their own, only if each is of use there.
            let must_use_all = self.is_on_example(&draft) || can_stand_alone && draft.input.earlier.is_some();
            if must_use_all && can_stand_alone && draft.city.is_ok() && draft.leaves_unused(&new) {
                continue;
            }
            if draft.fits_together() && !(must_use_all && draft.leaves_unused(&new)) {
                self.offer(draft.clone(), &new);
                let is_left_out = |file: &File| !draft.input.files.contains(file);
                let leaves_some = self.importing.waiting.read_untracked().iter().any(is_left_out);
                return if leaves_some { Err(self.waiting_notice(likeliest)) } else { Ok(()) };
            }
            likeliest.get_or_insert(draft);
        }
        if let Some(draft) = likeliest.clone().filter(|draft| !self.is_on_example(draft)) {
            match &draft.city {
                Ok(_) if draft.input.earlier.is_some() => {}
                Err(problems) if !draft.review.questions.iter().any(|question| question.doubtful) => {
                    // No other file can mend a bad row.
                    if problems.0.iter().any(|problem| !problem.place.is_empty()) {
                        return Err(self.with_review(unusable(&problems.0), &draft));
                    }
                }
                _ => {
                    self.offer(draft, &new);
                    return Ok(());
                }
            }
        }
        self.importing.waiting.update(|waiting| *waiting = with_files(waiting, &new));
        Err(self.waiting_notice(likeliest))
    }

    /// The sets of files that the new ones may belong to, likeliest first.
    async fn candidates(self, new: &[File]) -> Result<Vec<Input>, Notice> {
        let waiting = self.importing.waiting.get_untracked();
        let of_waiting = if waiting.is_empty() { None } else { self.importing.read(&waiting).await.ok() };
        let of_new = self.importing.read(new).await?;
        let mut additions = vec![(new.to_vec(), of_new)];
        if let Some(Contents { has_network, centre }) = of_waiting {
            if centre.zip(of_new.centre).is_some_and(|(a, b)| a.straight_km(b) > 2.0 * SAME_CITY_KM) {
                // The user has turned to another city before taking this one.
                self.importing.waiting.set(Vec::new());
            } else {
                let both =
                    Contents { has_network: has_network || of_new.has_network, centre: of_new.centre.or(centre) };
                additions.insert(0, (with_files(&waiting, new), both));
            }
        }
        let mut candidates = Vec::new();
        for (files, contents) in additions {
            if self.goes_with_city_on_screen(contents, files.len())
                && let Some(earlier) = self.importing.input_on_screen().await?
            {
                candidates.extend(self.on_top_of(earlier, &files));
            }
            if contents.has_network {
                candidates.push(Input { files, ..Input::default() });
            }
        }
        if let Some((first, reviewed)) = candidates.first_mut().zip(self.importing.draft.get_untracked())
            && reviewed.input.files.iter().all(|old| first.files.iter().any(|file| file.name == old.name))
        {
            first.choices = reviewed.input.choices.clone();
        }
        if let Some(link) = self.work.awaited.get_untracked() {
            for input in candidates.iter_mut().filter(|input| input.files.len() >= link.files.count()) {
                input.choices = Choices::from_flags(&link.files.reading);
            }
        }
        Ok(candidates)
    }

    fn goes_with_city_on_screen(self, contents: Contents, file_count: usize) -> bool {
        let is_own = self.work.city.read_untracked().own().is_some();
        let is_near = |centre: Position| {
            let Some(base) = untrack(|| self.cities.current_base()) else { return false };
            base.summary.network.stations().iter().any(|station| station.position.straight_km(centre) < SAME_CITY_KM)
        };
        match self.work.awaited.get_untracked() {
            Some(link) if !is_own || file_count >= link.files.count() => false,
            _ => !contents.has_network || is_own && contents.centre.is_none_or(is_near),
        }
    }

    /// The user's zones may also take the place of an example's.
    fn on_top_of(self, earlier: Input, added: &[File]) -> Vec<Input> {
        let mut inputs = vec![Input { files: with_files(&earlier.files, added), ..earlier }];
        if let Some(example) = inputs[0].earlier.clone().filter(|_| self.work.city.read_untracked().own().is_none())
            && example.summary.has_zones()
        {
            let mut without_zones = inputs[0].clone();
            without_zones.files.retain(|file| file.name != stand_in_name(&example.summary, clean::ZONES_FILE));
            inputs.push(without_zones);
        }
        inputs
    }

    fn is_on_example(self, draft: &Draft) -> bool {
        draft.input.earlier.is_some() && self.work.city.read_untracked().own().is_none()
    }

    /// The sender of a link has reviewed its city already.
    fn offer(self, draft: Shared<Draft>, new: &[File]) {
        match &draft.city {
            Ok(city) if !draft.review.in_doubt || self.importing.is_awaited(&city.base) => {
                self.importing.accept(&draft)
            }
            _ => {
                self.importing.waiting.update(|waiting| *waiting = with_files(waiting, new));
                self.importing.show_for_review(draft.clone());
            }
        }
        self.tell_of_replaced(&draft.input, new);
    }

    fn tell_of_replaced(self, input: &Input, new: &[File]) {
        let is_replaced = |old: &&File| new.iter().any(|it| it.name == old.name && it.blob.size() != old.blob.size());
        let replaced: Vec<File> =
            input.earlier.iter().flat_map(|city| &city.files).filter(is_replaced).cloned().collect();
        if replaced.is_empty() {
            return;
        }
        let names = words::list(replaced.iter().map(|file| &file.name), "and");
        let renamed: Vec<File> =
            replaced.into_iter().map(|old| File::new(&format!("earlier {}", old.name), old.blob)).collect();
        let notice = Notice::warning(Topic::Files, format!("The new {names} took the place of the earlier one."));
        self.notices.post(notice.action("Keep both", move || self.add_files(std::future::ready(renamed.clone()))));
    }

    /// `tried` is the likeliest set of files, which made no city.
    fn waiting_notice(self, tried: Option<Shared<Draft>>) -> Notice {
        let notice =
            Notice::warning(Topic::Files, "Some files wait for the rest of their city. Add it, or remove them.");
        let Some(draft) = tried else { return notice };
        let mut details: Vec<String> =
            draft.city.as_ref().err().iter().flat_map(|it| &it.0).map(ToString::to_string).collect();
        details.extend(draft.review.far_files.iter().map(|file| format!("{file} lies nowhere near this network.")));
        if self.is_on_example(&draft) {
            details.insert(0, "They do not fit the example on screen:".to_owned());
            return notice.details(details);
        }
        self.with_review(notice.details(details), &draft)
    }

    fn with_review(self, notice: Notice, draft: &Draft) -> Notice {
        if draft.review.questions.is_empty() {
            return notice;
        }
        let input = draft.input.clone();
        notice.action("Check the guesses", move || self.importing.review(input.clone()))
    }

    /// Takes a file out of those that wait, of those under review, or of the city on screen.
    pub fn remove(self, file: File) {
        let (importing, reviewed) = (self.importing, self.importing.draft.get_untracked());
        let was_waiting = importing.waiting.read_untracked().contains(&file);
        importing.waiting.write().retain(|other| *other != file);
        self.notices.clear(Topic::Files);
        match &reviewed {
            Some(draft) if draft.input.files == [file.clone()] => return importing.cancel(),
            Some(draft) if draft.input.files.contains(&file) => {}
            _ if was_waiting => return,
            _ => {}
        }
        importing.run(async move {
            let input = match &reviewed {
                Some(draft) => Some(draft.input.clone()),
                None => importing.input_on_screen().await?,
            };
            let Some(mut input) = input else { return Ok(()) };
            input.files.retain(|other| *other != file);
            let draft = self.draft_without_stale_choices(input).await?;
            match &draft.city {
                _ if reviewed.is_some() => importing.show_for_review(draft),
                Ok(_) => importing.accept(&draft),
                Err(problems) => {
                    let title = format!("{} stays, since the other files make no city without it.", file.name);
                    return Err(Notice::error(Topic::Files, title).details(&problems.0));
                }
            }
            Ok(())
        });
    }

    /// Choices about a file that is gone go with it.
    async fn draft_without_stale_choices(self, mut input: Input) -> Result<Shared<Draft>, Notice> {
        let draft = self.importing.make_draft(input.clone()).await?;
        let Some(problems) = draft.city.as_ref().err().filter(|_| draft.has_only_bad_choices()) else {
            return Ok(draft);
        };
        for problem in &problems.0 {
            input.choices.remove(&problem.file);
        }
        self.importing.make_draft(input).await
    }
}
