//! What holds after any sequence of commands, at any pace. Each seed gives one sequence, which a failure prints.
//!
//! `NEXTLINE_SEEDS=FIRST..END` tries other seeds.

use std::ops::Range;
use std::sync::Arc;

use futures::executor::block_on;
use nextline::internal::city::Change;
use nextline::internal::reader::unpack;
use nextline::internal::session::{Address, Command, Lane, Notice, SaveStatus, Selection, Session};
use nextline::internal::study::Study;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::fixtures::{self, QUICK};
use crate::made::{Inventory, Kind, asks_to_remove, inventory};
use crate::storage::{MemoryBlobs, MemoryStorage};
use crate::tab::Tab;
use crate::user::random_command;

const COMMANDS: usize = 40;

fn seeds(count: u64) -> Range<u64> {
    let given = std::env::var("NEXTLINE_SEEDS").ok();
    let range = given.as_ref().and_then(|range| range.split_once(".."));
    range.map_or(0..count, |(first, end)| first.parse().unwrap()..end.parse().unwrap())
}

/// A tab and its random user.
struct Visit {
    tab: Tab,
    random: Pcg64Mcg,
}

impl Visit {
    fn new(seed: u64) -> Self {
        println!("\nSeed {seed}");
        let files = if seed.is_multiple_of(2) { fixtures::town_with_zones() } else { fixtures::town() };
        Self { tab: Tab::with_files(files), random: Pcg64Mcg::seed_from_u64(seed) }
    }

    fn next_command(&mut self) -> Command {
        let command = std::iter::repeat_with(|| random_command(&self.tab, &mut self.random)).flatten().next().unwrap();
        println!("{:.160}", format!("{command:?}"));
        command
    }

    /// Runs no job, a few or all that are due, in any order, and shows the tab to `check` after each step.
    fn wait(&mut self, mut check: impl FnMut(&Tab)) {
        let steps = [0, 3, 2000, 2000][self.random.random_range(0..4)];
        let done = (0..steps)
            .take_while(|_| self.tab.step(self.random.random::<u16>().into()).then(|| check(&self.tab)).is_some())
            .count();
        println!("  After {done} steps: {}", self.tab.said());
    }

    fn play(&mut self, commands: usize) {
        for _ in 0..commands {
            let command = self.next_command();
            self.tab.send(command);
            self.wait(|_| {});
        }
    }

    /// Puts down the tool, ends any review, and mends any field or line, so that an answer is due.
    fn come_to_rest(&mut self) {
        self.tab.settle();
        for command in [
            Command::CancelImport,
            Command::GoOnWithoutLinkedFiles,
            Command::UseTool(None),
            Command::ClearField("max-length"),
        ] {
            self.tab.act(command);
        }
        if self.tab.session.drawn().is_err() {
            self.tab.act(Command::DiscardDrawn);
        }
    }
}

/// What the user had made, and had been told, at one moment.
struct Moment {
    things: Inventory,
    notices: Vec<Notice>,
    is_improving: bool,
}

impl Moment {
    fn of(session: &Session) -> Self {
        Self {
            things: inventory(session),
            notices: session.notices().to_vec(),
            is_improving: session.share_done(Lane::Improve).is_some(),
        }
    }

    fn assert_nothing_lost(&mut self, session: &Session, is_asked_for: impl Fn(Kind) -> bool) {
        let before = std::mem::replace(self, Self::of(session));
        let new_notices = self.notices.iter().filter(|notice| !before.notices.contains(notice));
        let said: String = new_notices.map(|notice| format!("{} {}", notice.title, notice.details.join(" "))).collect();
        for ((kind, identity), name) in before.things.iter().filter(|(thing, _)| !self.things.contains_key(thing)) {
            let is_improved = *kind == Kind::Line && before.is_improving && !self.is_improving;
            // A city that adds to an example's files is known by its project, and still has the user's own.
            let is_in_city = *kind == Kind::File
                && session.base().is_some_and(|base| base.files.iter().any(|file| file.name == *name));
            let is_announced = !said.is_empty() && said.contains(name);
            assert!(
                is_asked_for(*kind) || is_improved || is_in_city || is_announced,
                "the {kind:?} {identity} ({name}) is gone. Said: {said}"
            );
        }
    }
}

#[test]
fn nothing_that_the_user_made_disappears_unannounced() {
    for seed in seeds(40) {
        let mut visit = Visit::new(seed);
        let (mut moment, mut file_commands) = (Moment::of(&visit.tab.session), Vec::new());
        for _ in 0..COMMANDS {
            let command = visit.next_command();
            visit.tab.send(command.clone());
            // What these ask for happens only once the reader has answered, and any review is accepted.
            file_commands.extend(
                Some(command.clone()).filter(|it| matches!(it, Command::RemoveFile(_) | Command::EditChoices(_))),
            );
            let was_asked_for = |kind| file_commands.iter().any(|it| asks_to_remove(it, kind));
            moment
                .assert_nothing_lost(&visit.tab.session, |kind| asks_to_remove(&command, kind) || was_asked_for(kind));
            visit.wait(|tab| moment.assert_nothing_lost(&tab.session, was_asked_for));
            file_commands
                .retain(|_| visit.tab.session.read_progress().is_some() || visit.tab.session.under_review().is_some());
        }
    }
}

#[test]
fn undo_restores_the_record_and_redo_brings_the_edit_back() {
    let mut edits = 0;
    for seed in seeds(20) {
        let mut visit = Visit::new(seed);
        for _ in 0..COMMANDS {
            let on_screen =
                |tab: &Tab| (tab.session.workspace().key().to_owned(), tab.session.workspace().current().clone());
            let (before, command) = (on_screen(&visit.tab), visit.next_command());
            let is_edit = !matches!(
                command,
                Command::Undo | Command::Redo | Command::Navigate(_) | Command::OpenCity(_) | Command::RemoveCity(_)
            );
            visit.tab.act(command);
            let after = on_screen(&visit.tab);
            if is_edit && after.0 == before.0 && after != before {
                edits += 1;
                visit.tab.send(Command::Undo);
                assert_eq!(on_screen(&visit.tab), before);
                visit.tab.act(Command::Redo);
                assert_eq!(on_screen(&visit.tab), after);
            }
        }
    }
    assert!(edits > 20);
}

/// Scores the line on screen as the command line would, from the city as it was read and the work alone.
fn assert_scores_belong_to_the_work(tab: &Tab) {
    let Some((stops, hours)) = tab.answer() else { return };
    let (session, line) = (&tab.session, tab.session.settled().unwrap());
    assert_eq!(session.selected_change().as_ref(), Some(&line.change));
    let as_read = unpack(&session.base().unwrap().packed, &MemoryBlobs);
    let study = Study::new(Arc::new(as_read), session.work().clone(), Some(1)).unwrap();
    let change = Change { kind: line.change.kind, stops: study.summary().network.find_all(&stops.0).unwrap() };
    let scored = block_on(study.planner().score(change)).unwrap().proposals.remove(0);
    assert!((scored.hours_gained - hours).abs() <= 1e-9 * hours.abs(), "{} is not {hours}", scored.hours_gained);
    assert_eq!(scored.cost_millions, line.cost_millions);
}

#[test]
fn what_is_shown_belongs_to_the_inputs_on_screen_and_an_answer_always_comes() {
    for seed in seeds(20) {
        let mut visit = Visit::new(seed);
        for _ in 0..COMMANDS {
            let command = visit.next_command();
            visit.tab.send(command);
            assert_scores_belong_to_the_work(&visit.tab);
            visit.wait(assert_scores_belong_to_the_work);
        }
        visit.come_to_rest();
        let session = &visit.tab.session;
        let result = session.result().expect("the search has ended");
        assert!(session.settled().is_some() || result.is_err() || *session.selection() == Selection::Drawn);
    }
}

#[test]
fn a_link_a_project_and_a_reload_all_give_the_same_answer() {
    for seed in seeds(30) {
        let mut visit = Visit::new(seed);
        visit.play(COMMANDS / 2);
        visit.come_to_rest();
        let tab = &mut visit.tab;
        // A search that was stopped before it had a line leaves nothing to pass on.
        if tab.answer().is_none() {
            tab.act(Command::FindLine);
        }
        let (answer, files, project) = (tab.answer(), tab.session.base().unwrap().files.clone(), tab.project());
        let has_stand_ins = tab.session.link().files.names == [project.name.clone()];

        let mut recipient = Tab::fresh(&tab.link());
        recipient.act(Command::AddFiles(if has_stand_ins { vec![project.clone()] } else { files }));
        assert_eq!((recipient.answer(), recipient.said()), (answer.clone(), String::new()), "{}", tab.link());
        assert_eq!(Tab::with_files(vec![project]).answer(), answer, "the project of {}", tab.link());
        assert_eq!((tab.session.save_status(), tab.address().fragment.is_empty()), (SaveStatus::Saved, false));
        let kept = tab.session.workspace().kept.records.clone();
        tab.reload();
        assert_eq!(tab.answer(), answer, "after a reload of {}", tab.link());
        assert_eq!(tab.session.workspace().kept.records, kept);
    }
}

#[test]
fn files_give_one_city_in_any_order_and_at_any_pace() {
    let files = || [fixtures::layers().to_vec(), vec![fixtures::demand(), fixtures::zones()]].concat();
    let at_once = Tab::with_files(files()).session.report_json();
    assert!(at_once.is_some());
    for seed in seeds(40) {
        println!("\nSeed {seed}");
        let address = Address { fragment: format!("example=berlin-rail&{QUICK}"), key: None };
        let mut visit =
            Visit { tab: Tab::start(&MemoryStorage::default(), address), random: Pcg64Mcg::seed_from_u64(seed) };
        let mut left = files();
        left.shuffle(&mut visit.random);
        while !left.is_empty() {
            let some = left.split_off(left.len().saturating_sub(visit.random.random_range(1..=2)));
            println!("{some:?}");
            visit.tab.send(Command::AddFiles(some));
            visit.wait(|_| {});
            if visit.random.random_bool(0.5) {
                visit.tab.send(Command::AcceptReview);
            }
        }
        visit.tab.settle();
        visit.tab.act(Command::AcceptReview);
        assert_eq!(visit.tab.file_names(), ["demand.csv", "stations.geojson", "track.geojson", "zones.csv"]);
        assert_eq!((visit.tab.session.waiting_files(), visit.tab.said()), (&[][..], String::new()));
        assert_eq!(visit.tab.session.report_json(), at_once);
    }
}

#[test]
fn two_tabs_at_once_save_all_that_either_has() {
    for seed in seeds(20) {
        let first = Visit::new(seed);
        let storage = first.tab.host.storage.clone();
        let mut visits = [first, Visit { tab: Tab::open(&storage, ""), random: Pcg64Mcg::seed_from_u64(!seed) }];
        for turn in 0..COMMANDS {
            visits[turn / 3 % 2].play(1);
        }
        for visit in &mut visits {
            visit.come_to_rest();
            if visit.tab.session.has_unsaved_work() {
                visit.tab.press(if seed.is_multiple_of(3) { "Open the other tab's" } else { "Keep this tab's work" });
            }
            assert!(!visit.tab.session.has_unsaved_work(), "{}", visit.tab.said());
            let saved = Tab::open(&storage, "example=berlin&preset=paper-1");
            let saved_records = &saved.session.workspace().kept.records;
            for (key, record) in &visit.tab.session.workspace().kept.records {
                let is_superseded = key == visit.tab.session.workspace().key()
                    && visit.tab.session.save_status() == SaveStatus::Superseded;
                assert!(
                    is_superseded
                        || saved_records.get(key).is_some_and(|saved| saved.work.link() == record.work.link()),
                    "{key}"
                );
                let has_files = |id: &str| storage.entries.borrow().contains_key(&format!("city/{id}"));
                assert!(is_superseded || record.city.own().is_none_or(|own| has_files(&own.id)), "{key}");
            }
        }
    }
}
