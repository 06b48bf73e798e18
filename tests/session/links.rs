//! Links: what they do to the user's own work, and that they give the sender's answer.

use nextline::internal::reader::ChoiceEdit;
use nextline::internal::report;
use nextline::internal::session::{Command, Topic};

use crate::fixtures::{self, QUICK};
use crate::tab::{Tab, set_field};

fn payback(tab: &Tab) -> String {
    report::payback(
        &tab.session.shown_city().unwrap().summary,
        tab.session.parameters(),
        &tab.session.settled().unwrap(),
    )
}

#[test]
fn a_link_in_the_same_tab_leaves_the_users_costs_and_both_versions_stay_in_the_list() {
    let mut tab = Tab::with_files(fixtures::town());
    let link = format!("{}&max-length=9", tab.link());
    tab.set("cost", "12");
    let own = tab.session.work().clone();
    tab.follow(&link);
    assert!(tab.session.parameters().cost.mean.is_some());
    tab.press("Back to my own work");
    assert_eq!(*tab.session.work(), own);
    tab.reload();
    assert_eq!(tab.city_labels()[..2], ["Marrow Bay (from a link)", "Marrow Bay"]);
}

#[test]
fn a_link_and_a_project_from_after_stop_give_the_line_that_the_search_was_stopped_at() {
    let mut tab = Tab::with_files(fixtures::town_with_zones());
    tab.send(set_field("max-length", "17"));
    tab.act(Command::StopSearch);
    let stopped = tab.answer();
    assert!(tab.session.map_caption().unwrap().contains("Stopped early"));

    let mut recipient = Tab::fresh(&tab.link());
    recipient.add(fixtures::town_with_zones());
    for mut other in [recipient, Tab::with_files(vec![tab.project()])] {
        assert_eq!((other.answer(), other.session.cautions()), (stopped.clone(), tab.session.cautions()));
        other.act(Command::FindLine);
        assert!(other.session.cautions().is_empty() && !other.link().contains("stopped"));
    }
    tab.follow(&tab.session.workspace().current().link().to_string());
    assert!(tab.session.cautions().is_empty());
}

#[test]
fn a_recipient_who_has_the_files_gets_the_period_that_the_sender_stated_and_keeps_their_own() {
    let (mut sender, mut recipient) = (Tab::with_files(fixtures::town()), Tab::with_files(fixtures::town()));
    sender.act(Command::EditChoices(ChoiceEdit::Answer { key: "period".to_owned(), values: vec!["month".to_owned()] }));
    let own = payback(&recipient);
    assert_ne!(payback(&sender), own);
    recipient.follow(&sender.link());
    assert_eq!((payback(&recipient), recipient.session.awaited()), (payback(&sender), None));
    recipient.press("Back to my own work");
    assert_eq!(payback(&recipient), own);
}

#[test]
fn a_population_with_the_same_totals_in_other_places_is_not_taken_for_the_senders() {
    let sender = Tab::with_files(fixtures::town_with_zones());
    let moved = || vec![fixtures::network(), fixtures::demand(), fixtures::moved_zones()];
    let mut has_them = Tab::with_files(moved());
    has_them.follow(&sender.link());
    assert!(has_them.session.awaited().is_some());
    let mut adds_them = Tab::fresh(&sender.link());
    adds_them.add(moved());
    assert!(adds_them.notice(Topic::LinkFiles).is_some());
}

#[test]
fn a_link_that_names_no_city_applies_in_full_to_the_next_one_added() {
    let mut tab = Tab::fresh(&format!("{QUICK}&built=Shore,line,auto,auto,quay,lighthouse&line=quay,heath"));
    tab.add(fixtures::town());
    assert_eq!((tab.built_names(), tab.answer().unwrap().0), (vec!["Shore"], "quay,heath".into()));
    assert_eq!(tab.said(), "");
}

#[test]
fn files_on_this_site_are_fetched_at_once_and_others_only_after_asking() {
    let link = |site: &str| format!("{QUICK}&data={site}network.geojson&data={site}demand.csv");
    assert_eq!(Tab::fresh(&link("./")).trips(), 21_300.0);
    let mut tab = Tab::fresh(&link("https://example.org/"));
    assert_ne!(tab.trips(), 21_300.0);
    tab.press("Fetch the files");
    assert_eq!((tab.trips(), tab.session.awaited()), (21_300.0, None));
}

#[test]
fn a_link_without_a_fingerprint_opens_only_on_files_of_its_names() {
    let mut tab = Tab::with_files(fixtures::town());
    for (name, is_awaited) in [("demand.csv", false), ("other.csv", true)] {
        tab.follow(&format!("{QUICK}&file=network.geojson&file={name}"));
        assert_eq!(tab.session.awaited().is_some(), is_awaited);
    }
}

#[test]
fn going_back_past_the_users_costs_says_so_and_offers_them_again() {
    let mut tab = Tab::with_files(fixtures::town());
    let earlier = tab.address();
    tab.set("cost", "80");
    tab.act(Command::Navigate(earlier));
    assert!(tab.session.parameters().cost.mean.is_some());
    tab.press("Use those");
    assert_eq!(tab.session.parameters().cost.millions_per_km, 80.0);
}

#[test]
fn a_links_work_does_not_replace_a_pin_when_its_last_file_comes() {
    let link = Tab::with_files(fixtures::town()).link();
    let mut tab = Tab::with_files(vec![fixtures::network()]);
    let own = tab.session.workspace().key().to_owned();
    tab.act(Command::TogglePin);
    tab.follow(&link);
    tab.add(vec![fixtures::demand()]);
    assert_eq!((tab.trips(), tab.session.workspace().kept.records[&own].work.pinned.len()), (21_300.0, 1));
}

#[test]
fn a_recipient_who_reloads_halfway_through_the_files_still_gets_the_answer() {
    let [stations, track] = fixtures::layers();
    let sender = Tab::with_files(vec![stations.clone(), track.clone(), fixtures::demand(), fixtures::zones()]);
    let mut recipient = Tab::fresh(&sender.link());
    recipient.act(Command::AddFiles(vec![stations, fixtures::zones()]));
    recipient.reload();
    recipient.act(Command::AddFiles(vec![fixtures::demand(), track]));
    assert_eq!((recipient.answer(), recipient.said()), (sender.answer(), String::new()));
}
