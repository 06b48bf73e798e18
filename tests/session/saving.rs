//! The browser's store: when it is full, when it is emptied, and when a later release has written to it.

use nextline::internal::session::{Command, SaveStatus, Topic};
use serde_json::json;

use crate::fixtures::{self, QUICK};
use crate::storage::{MemoryStorage, change_on_disk};
use crate::tab::{Tab, set_field};

#[test]
fn a_source_file_that_changes_on_disk_under_review_is_saved_as_it_was_read() {
    let (mut tab, trips) = (Tab::with_files(vec![fixtures::network()]), fixtures::demand_by_day());
    tab.act(Command::AddFiles(vec![trips.clone()]));
    change_on_disk(&trips.blob);
    tab.act(Command::AcceptReview);
    tab.draw("mill,kiln");
    let answer = tab.answer();
    tab.reload();
    assert_eq!((tab.answer(), tab.file_names().len(), tab.said()), (answer, 2, String::new()));
}

#[test]
fn past_the_quota_the_work_is_saved_without_its_sources() {
    let storage = MemoryStorage::default();
    storage.quota_bytes.set(Some(Tab::with_files(fixtures::town()).host.storage.used_bytes() - 1));
    let mut tab = Tab::open(&storage, QUICK);
    tab.add(fixtures::town());
    tab.draw("mill,kiln");
    assert!(
        tab.notice(Topic::StorageSources).is_some() && !tab.session.has_unsaved_work() && tab.has_asked_for_persistence
    );
    let answer = tab.answer();
    tab.reload();
    assert_eq!((tab.answer(), tab.file_names().len()), (answer, 0));
}

#[test]
fn a_city_that_finds_no_room_keeps_no_other_work_from_being_saved() {
    let storage = MemoryStorage::default();
    storage.quota_bytes.set(Some(0));
    let mut tab = Tab::open(&storage, QUICK);
    tab.add(fixtures::town());
    let address = tab.address();
    tab.act(Command::OpenCity("berlin".to_owned()));
    tab.draw("mill,kiln");
    assert!(tab.session.has_unsaved_work() && tab.said().contains("not saving your work"));
    let mut later = Tab::open(&storage, "");
    assert_eq!(later.session.work().drawn, "mill,kiln".into());

    // The page wrote that address itself, so there is no sender to ask for the files.
    later.act(Command::Navigate(address));
    assert!(later.session.awaited().unwrap().lost_record.is_some());
}

#[test]
fn work_is_unsaved_from_a_change_until_the_store_has_it() {
    let mut tab = Tab::with_files(fixtures::town());
    for command in [set_field("cost", "12"), Command::AddFiles(vec![fixtures::zones()])] {
        assert_eq!((tab.session.has_unsaved_work(), tab.session.save_status()), (false, SaveStatus::Saved));
        tab.send(command);
        assert_eq!((tab.session.has_unsaved_work(), tab.session.save_status()), (true, SaveStatus::NotSaved));
        tab.settle();
    }
}

#[test]
fn an_emptied_store_is_blamed_on_no_tab_and_gets_all_of_this_tabs_cities_again() {
    let mut tab = Tab::with_files(fixtures::town());
    tab.add(vec![fixtures::doubtful_city()]);
    let (storage, cities) = (tab.host.storage.clone(), tab.city_labels());
    storage.entries.take();
    tab.set("cost", "12");
    assert!(tab.notice(Topic::StorageEmptied).is_some() && !tab.said().contains("Another tab"), "{}", tab.said());

    let mut later = Tab::open(&storage, "");
    assert_eq!(later.city_labels(), cities);
    later.act(Command::OpenCity(later.session.city_options()[1].key.clone()));
    assert_eq!(later.trips(), 21_300.0);
}

#[test]
fn work_that_was_cleared_in_another_tab_stays_cleared_until_the_user_says_otherwise() {
    let mut tab = Tab::with_files(fixtures::town());
    let storage = tab.host.storage.clone();
    Tab::open(&storage, "").act(Command::ClearSavedWork);
    tab.settle();
    assert!(storage.entries.borrow().is_empty() && tab.session.has_unsaved_work());
    tab.press("Save it again");
    assert_eq!(Tab::open(&storage, "").trips(), 21_300.0);
}

#[test]
fn what_a_later_release_has_saved_survives_this_ones_saves() {
    let mut tab = Tab::with_files(fixtures::town());
    let own = tab.session.workspace().key().to_owned();
    tab.act(Command::OpenCity("berlin".to_owned()));
    let (storage, mut work) = (tab.host.storage.clone(), tab.host.storage.work());
    for key in [&own, "berlin"] {
        let record = &mut work["records"][key]["work"];
        record["link"] = format!("{}&max-turn=60&build=infill", record["link"].as_str().unwrap()).into();
        record["phases"] = json!([1, 2]);
    }
    work["records"]["later"] = json!({ "city": { "from_the_web": "Lyon" } });
    work["fleet"] = json!(7);
    storage.set_work(work.clone());

    let mut tab = Tab::open(&storage, "");
    assert!(tab.notice(Topic::LaterRelease).is_some());
    tab.set("cost", "12");
    let saved = storage.work();
    let link = saved["records"]["berlin"]["work"]["link"].as_str().unwrap();
    assert!(["cost=12", "max-turn=60", "build=infill"].iter().all(|pair| link.contains(pair)), "{link}");
    assert_eq!((&saved["records"]["berlin"]["work"]["phases"], &saved["fleet"]), (&json!([1, 2]), &json!(7)));
    assert_eq!(
        (&saved["records"][&own], &saved["records"]["later"]),
        (&work["records"][&own], &work["records"]["later"])
    );
}
