//! Adding files, and their review.

use nextline::internal::blob::{Blobs, File};
use nextline::internal::city::Flag;
use nextline::internal::reader::ChoiceEdit;
use nextline::internal::session::{Command, Export, Topic};

use crate::fixtures::{self, file};
use crate::storage::MemoryBlobs;
use crate::tab::Tab;

fn keep_mondays() -> Command {
    Command::EditChoices(ChoiceEdit::Filter { column: "day".to_owned(), values: vec!["Monday".to_owned()] })
}

fn match_harbour() -> Command {
    Command::EditChoices(ChoiceEdit::Match { name: "Old Harbour".to_owned(), station: "lighthouse".to_owned() })
}

fn choices_under_review(tab: &Tab) -> Vec<Flag> {
    tab.session.under_review().unwrap().set.choices.flags()
}

/// Returns a tab that reviews Marrow Bay's trips by day, with two choices made.
fn reviewing() -> Tab {
    let mut tab = Tab::with_files(vec![fixtures::network()]);
    tab.act(Command::AddFiles(vec![fixtures::demand_by_day()]));
    tab.send(keep_mondays());
    tab.act(match_harbour());
    tab
}

#[test]
fn a_file_that_is_added_during_a_read_does_not_displace_the_one_being_read() {
    let mut tab = Tab::with_files(vec![fixtures::network()]);
    tab.send(Command::AddFiles(vec![fixtures::demand_by_day()]));
    tab.add(vec![fixtures::zones()]);
    assert_eq!(tab.file_names(), ["network.geojson", "trips.csv", "zones.csv"]);
}

#[test]
fn files_go_to_the_city_that_they_were_added_to_though_another_is_opened_during_the_read() {
    let mut tab = Tab::with_files(vec![fixtures::network()]);
    tab.send(Command::AddFiles(vec![fixtures::demand()]));
    tab.send(Command::AddFiles(vec![fixtures::zones()]));
    tab.act(Command::OpenCity("berlin".to_owned()));
    assert_eq!((tab.session.workspace().key(), tab.file_names().len()), ("berlin", 0));
    assert!(tab.answer().is_some());
    tab.press("Show it");
    assert_eq!((tab.trips(), tab.file_names().len()), (21_300.0, 3));
}

#[test]
fn a_review_and_its_choices_survive_reloads() {
    let mut tab = reviewing();
    let choices = choices_under_review(&tab);
    assert!(choices.len() == 2 && !tab.session.has_unsaved_work());
    tab.reload();
    tab.reload();
    assert_eq!(choices_under_review(&tab), choices);
    tab.act(Command::AcceptReview);
    assert_eq!((tab.trips(), tab.city_labels().len()), (1300.0, 3));
    assert_eq!(tab.host.storage.work()["unfinished"], serde_json::json!({}));
}

#[test]
fn a_link_only_offers_an_unfinished_review_and_files_that_wait_come_back_too() {
    let storage = reviewing().host.storage;
    let mut linked = Tab::open(&storage, "example=berlin&preset=paper-1&min-length=2");
    assert!(linked.answer().is_some());
    linked.press("Go on with them");
    assert_eq!(choices_under_review(&linked).len(), 2);

    let mut tab = Tab::with_files(vec![fixtures::zones()]);
    tab.reload();
    tab.add(fixtures::town());
    assert_eq!(tab.file_names().len(), 3);
}

#[test]
fn going_back_to_the_first_guesses_asks_first_and_a_bad_choice_is_taken_back_alone() {
    let mut tab = reviewing();
    tab.act(Command::EditChoices(ChoiceEdit::Join(["quay".to_owned(), "nowhere".to_owned()])));
    let problems = tab.session.under_review().unwrap().city.clone().unwrap_err();
    tab.act(Command::EditChoices(ChoiceEdit::Withdraw(problems.0[0].rejected_choices().to_vec())));
    assert!(tab.session.under_review().unwrap().city.is_ok());

    tab.act(Command::AskToResetChoices);
    assert_eq!((choices_under_review(&tab).len(), tab.notice(Topic::Confirm).unwrap().details.len()), (2, 2));
    tab.press("Take them back");
    assert_eq!(choices_under_review(&tab), []);
}

#[test]
fn a_demand_file_that_is_cut_off_does_not_replace_the_good_one() {
    let mut tab = Tab::with_files(fixtures::town());
    tab.add(vec![file("demand.csv", "origin,destination,trips\nquay,lighthouse,5200\nlighthouse,qu")]);
    assert!(tab.said().contains("demand.csv, row 3") && tab.notice(Topic::FilesReplaced).is_none(), "{}", tab.said());
    assert_eq!(tab.trips(), 21_300.0);
}

#[test]
fn a_servers_error_reply_is_named_and_is_not_among_the_files() {
    let reply = || file("zones.json", r#"{"error": {"code": 400, "message": "Invalid URL"}}"#);
    let mut tab = Tab::with_files(vec![fixtures::network()]);
    for files in [vec![reply()], vec![reply(), fixtures::demand()]] {
        tab.add(files);
        assert!(tab.said().contains("zones.json: It is a server's error reply"), "{}", tab.said());
        assert!(!tab.file_names().contains(&"zones.json") && tab.session.waiting_files().is_empty());
    }
    assert_eq!(tab.trips(), 21_300.0);
}

#[test]
fn a_second_demand_file_does_not_block_the_review_with_the_filter_of_the_first() {
    let mut tab = reviewing();
    tab.act(Command::AcceptReview);
    tab.act(Command::AddFiles(vec![fixtures::demand()]));
    assert!(
        tab.session.under_review().is_none_or(|review| review.city.is_ok()) && !tab.said().contains("--"),
        "{}",
        tab.said()
    );
    tab.act(Command::AcceptReview);
    assert_eq!(tab.file_names().len(), 3);
}

#[test]
fn a_file_is_said_to_take_anothers_place_only_once_it_has() {
    let namesake = || vec![File::new("demand.csv", fixtures::demand_by_day().blob)];
    let mut tab = Tab::with_files(fixtures::town());
    tab.act(Command::AddFiles(namesake()));
    assert!(tab.session.under_review().is_some());
    tab.act(Command::CancelImport);
    assert_eq!((tab.said(), tab.trips()), (String::new(), 21_300.0));
    tab.add(namesake());
    assert!(tab.said().contains("took the place of the earlier one"));
}

#[test]
fn many_files_with_one_fault_make_one_paragraph() {
    let mut tab = Tab::with_files(fixtures::town());
    tab.add((0..17).map(|number| file(&format!("page {number}.csv"), "<!DOCTYPE html><html></html>")).collect());
    assert_eq!(tab.notice(Topic::FilesRefused).unwrap().details.len(), 1, "{}", tab.said());
}

#[test]
fn the_clean_files_come_as_one_zip_that_gives_the_same_city() {
    let mut tab = Tab::with_files(fixtures::town_with_zones());
    tab.act(Command::Export(Export::CleanFiles));
    let [zip] = &tab.downloads[..] else { panic!("{:?}", tab.downloads) };
    assert!(MemoryBlobs.read(&zip.blob).unwrap().starts_with(b"PK"));
    assert_eq!(Tab::with_files(vec![zip.clone()]).answer(), tab.answer());
}

#[test]
fn a_second_demand_file_with_a_bad_row_does_not_displace_the_first() {
    let mut tab = Tab::with_files(fixtures::town());
    tab.act(Command::AddFiles(vec![file("cut.csv", "origin,destination,trips\nquay,kiln,5\nmill,kiln,7\nheath,q")]));
    assert!(tab.session.under_review().is_none() && tab.said().contains("cut.csv, row 4"), "{}", tab.said());
    assert_eq!((tab.trips(), tab.file_names().len()), (21_300.0, 2));
}

#[test]
fn a_review_that_another_city_interrupts_is_offered_again_after_a_reload() {
    let mut tab = Tab::fresh(fixtures::QUICK);
    tab.act(Command::AddFiles(vec![fixtures::doubtful_city()]));
    let cut = tab.session.under_review().unwrap().city.as_ref().unwrap().summary.provenance.doubts[0].fixes[0].clone();
    tab.act(Command::EditChoices(ChoiceEdit::Fix(vec![cut.clone()])));
    tab.add(fixtures::town());
    assert!(tab.session.notices().len() == 1 && tab.said().starts_with("The review of stops.csv is not finished."));
    tab.reload();
    assert_eq!(tab.trips(), 21_300.0);
    tab.press("Go on with them");
    assert_eq!(choices_under_review(&tab), cut.flags);
    tab.act(Command::AcceptReview);
    assert_eq!(tab.host.storage.work()["unfinished"], serde_json::json!({}));
}
