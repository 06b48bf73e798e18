//! Building, taking back, and work that no longer fits its city.

use nextline::internal::city::Position;
use nextline::internal::params::PRESETS;
use nextline::internal::plan::PlanError;
use nextline::internal::report::sentences;
use nextline::internal::session::{Command, PresetChoice, Topic};
use nextline::internal::work::StationLimit;

use crate::fixtures::{self, QUICK};
use crate::tab::Tab;
use crate::user::plan_station;

const MARINA: Position = Position { lon: 4.34, lat: 52.0 };

fn build(tab: &mut Tab, kind: &str, stops: &str) {
    tab.set("build", kind);
    tab.draw(stops);
    tab.act(Command::BuildSelected);
}

#[test]
fn a_network_in_which_the_extended_line_runs_further_sets_aside_only_the_extension() {
    let mut tab = Tab::with_files(fixtures::town_with_zones());
    build(&mut tab, "extension", "college,quay");
    build(&mut tab, "line", "mill,kiln");
    tab.act(plan_station("Marina", MARINA));
    let earlier = tab.session.workspace().key().to_owned();

    tab.add(vec![fixtures::longer_network()]);
    assert_eq!((tab.built_names(), tab.session.work().scenario.planned.len()), (vec!["Built line"], 1));
    assert_eq!(
        tab.notice(Topic::DroppedWork).unwrap().details,
        ["“Extension College – Quay” is set aside. No service ends at College, where it starts."]
    );
    assert!(tab.answer().is_some());
    tab.act(Command::OpenCity(earlier));
    assert_eq!(tab.built_names().len(), 2);
}

#[test]
fn one_bad_line_in_a_link_is_set_aside_alone() {
    let built = "built=Bad,extension,auto,auto,mill,kiln&built=Good,line,auto,auto,mill,kiln&built=Lost,line,auto,auto,mill,nowhere";
    let tab = Tab::fresh(&format!("example=berlin&{QUICK}&{built}&planned=p,Marina,52,13.34,500"));
    assert_eq!((tab.built_names(), tab.session.work().scenario.planned.len()), (vec!["Good"], 1));
    assert!(tab.said().contains("“Bad” is set aside") && tab.said().contains("“Lost” is set aside"), "{}", tab.said());
    assert!(tab.answer().is_some());
}

#[test]
fn taking_back_returns_the_required_terminus_and_the_drawn_line_even_after_a_reload() {
    let mut tab = Tab::with_files(fixtures::town());
    tab.set("build", "extension");
    tab.act(Command::ToggleLimit { limit: StationLimit::Require, station: "college".to_owned() });
    tab.draw("college,quay");
    let before = tab.session.work().clone();
    tab.act(Command::BuildSelected);
    assert!(tab.session.work().drawn.0.is_empty() && tab.session.parameters().require.0.is_empty());
    tab.reload();
    tab.act(Command::TakeBack(tab.built_names()[0].to_owned()));
    assert_eq!(*tab.session.work(), before);
}

#[test]
fn taking_back_a_line_names_its_extension_and_its_headway_which_undo_restores() {
    let mut tab = Tab::with_files(fixtures::town());
    build(&mut tab, "line", "mill,tannery");
    build(&mut tab, "extension", "tannery,heath");
    tab.act(Command::SetHeadway { line: "Built line".to_owned(), minutes: Some(3.0) });
    let before = tab.session.work().clone();
    tab.act(Command::TakeBack("Built line".to_owned()));
    assert_eq!((tab.built_names().len(), tab.notice(Topic::DroppedWork).unwrap().details.len()), (0, 2));
    assert!(tab.session.plan().is_some());
    tab.act(Command::Undo);
    assert_eq!(*tab.session.work(), before);
}

#[test]
fn an_extension_from_no_terminus_is_not_built_and_stays_drawn() {
    let mut tab = Tab::with_files(fixtures::town());
    build(&mut tab, "extension", "mill,kiln");
    assert_eq!((tab.built_names().len(), &tab.session.work().drawn), (0, &"mill,kiln".into()));
    assert!(tab.said().contains("No service ends at Mill Street"), "{}", tab.said());
}

#[test]
fn a_drawn_line_that_another_replaces_can_be_kept() {
    let mut tab = Tab::with_files(fixtures::town());
    tab.draw("mill,kiln");
    tab.draw("quay,heath");
    tab.press("Keep that one as a pinned line");
    assert_eq!(tab.session.work().pinned[0].stops, ["mill", "kiln"]);
}

#[test]
fn presets_keep_the_users_costs_in_their_currency() {
    let mut tab = Tab::with_files(fixtures::town());
    tab.set("cost", "12");
    tab.set("currency", "€");
    tab.act(Command::SavePreset("Mine".to_owned()));
    let rates = |tab: &Tab| sentences::cost_rates(tab.session.parameters());
    for choice in [PresetChoice::Paper(&PRESETS[1]), PresetChoice::Own("Mine".to_owned())] {
        tab.act(Command::UsePreset(choice.clone()));
        assert_eq!((rates(&tab), tab.session.preset_in_use()), ("€12 million per km".to_owned(), Some(choice)));
    }
    tab.set("currency", "");
    tab.set("cost", "dc");
    tab.act(Command::UsePreset(PresetChoice::Own("Mine".to_owned())));
    assert_eq!(rates(&tab), "€12 million per km");
}

#[test]
fn removing_a_planned_station_names_the_lines_that_stopped_there() {
    let mut tab = Tab::with_files(fixtures::town());
    tab.act(plan_station("Marina", MARINA));
    tab.draw("abbey,quay,planned-marina");
    tab.act(Command::TogglePin);
    tab.act(Command::BuildSelected);
    tab.act(Command::RemovePlanned("planned-marina".to_owned()));
    assert_eq!(tab.notice(Topic::ShortenedLines).unwrap().details, ["“Built line”", "“Abbey – Marina”"]);
    assert_eq!(tab.session.work().pinned[0].name, "Abbey – Quay");
    tab.act(Command::Undo);
    assert_eq!(tab.said(), "");
}

#[test]
fn a_planned_station_that_a_new_network_has_opened_can_be_removed() {
    let mut tab = Tab::with_files(vec![fixtures::network_without_heath()]);
    tab.act(plan_station("Moor", Position { lon: 4.348, lat: 52.09 }));
    tab.add(vec![fixtures::network()]);
    assert!(tab.said().contains("now has Heath where you planned Moor"), "{}", tab.said());
    tab.press("Remove the planned station");
    assert_eq!(tab.session.work().scenario.planned, []);
}

#[test]
fn a_budget_that_buys_nothing_is_offered_one_that_buys_a_line() {
    let mut tab = Tab::with_files(fixtures::town());
    tab.set("budget", "10");
    let Some(Err(PlanError::NoLine(no_line))) = tab.session.result() else { panic!("the budget buys a line") };
    tab.act(Command::ApplySettings(no_line.remedy()));
    assert!(tab.session.settled().unwrap().length_km >= 2.0);
}
