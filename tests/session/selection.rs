//! The selected line: when it gives way, what batches plan, and what exports say of it.

use nextline::internal::city::{ClosedArea, Position};
use nextline::internal::params::{PRESETS, StationList};
use nextline::internal::plan::{Axis, Sweep, WorkerLost};
use nextline::internal::session::{Command, Origin, PresetChoice, Selection, Tool, Topic};

use crate::fixtures;
use crate::tab::{Tab, set_field};

fn select_chart_point(tab: &mut Tab) {
    let plan = tab.session.plan().unwrap();
    let point =
        plan.frontier.iter().find(|point| plan.proposals.iter().all(|line| line.change != point.change)).unwrap();
    let stops = StationList(tab.session.inputs().unwrap().network().text_ids(&point.change.stops));
    tab.act(Command::Select(Selection::Line { origin: Origin::Frontier, kind: point.change.kind, stops }));
}

fn select_runner_up(tab: &mut Tab) {
    tab.act(Command::Select(Selection::Proposal(1)));
}

fn select_pinned(tab: &mut Tab) {
    select_chart_point(tab);
    tab.act(Command::TogglePin);
    let line = tab.session.work().pinned[0].clone();
    tab.act(Command::Select(Selection::Line {
        origin: Origin::Pinned,
        kind: line.kind,
        stops: StationList(line.stops),
    }));
}

#[test]
fn any_selection_gives_way_to_the_best_line_when_an_input_changes() {
    for select in [select_runner_up, select_chart_point, select_pinned] {
        for change in [set_field("max-length", "6"), set_field("model", "simple"), Command::BuildSelected] {
            let mut tab = Tab::with_files(fixtures::town_with_zones());
            select(&mut tab);
            let selection = tab.session.selection().clone();
            tab.set("units", "mi");
            assert!(*tab.session.selection() == selection && selection != Selection::BEST);
            tab.act(change);
            assert_eq!(*tab.session.selection(), Selection::BEST);
            assert!(tab.answer().is_some() && !tab.link().contains("show="));
        }
    }
}

#[test]
fn a_closed_area_moves_no_stop_of_a_pinned_line() {
    let mut tab = Tab::with_files(fixtures::town_with_zones());
    tab.act(Command::TogglePin);
    let line = tab.session.work().pinned[0].clone();
    let positions = |tab: &Tab| -> Vec<Position> {
        let (network, scores) =
            (&tab.session.shown_city().unwrap().summary.network, tab.session.pinned_scores(&line).unwrap());
        scores.change.stops.iter().map(|&stop| network.position(stop)).collect()
    };
    let before = positions(&tab);
    let site = before[line.stops.iter().position(|stop| stop.starts_with("at:")).unwrap()];
    let area = ClosedArea { corners: [[-1., -1.], [1., -1.], [0., 1.]].map(|km| site.moved_km(km)).into() };
    tab.send(Command::UseTool(Some(Tool::CloseArea)));
    area.corners.iter().for_each(|&corner| tab.send(Command::AddCorner(corner)));
    tab.act(Command::FinishTool);
    assert_eq!((positions(&tab), &tab.session.work().scenario.closed_areas), (before, &vec![area]));
}

#[test]
fn each_cell_of_a_sweep_over_the_model_is_the_answer_under_its_values() {
    let mut tab = Tab::with_files(fixtures::town_with_zones());
    tab.set("model", "simple");
    tab.act(Command::RunSweep(
        Sweep::new(vec![Axis::new("model", "simple,realistic").unwrap(), Axis::new("sites", "2,6").unwrap()]).unwrap(),
    ));
    let sweep = tab.session.sweep().unwrap().clone();
    assert_eq!(sweep.cells.len(), 4);
    for cell in &sweep.cells {
        tab.set("model", &cell.values[0]);
        tab.set("sites", &cell.values[1]);
        assert_eq!(cell.line.as_ref(), Ok(&*tab.session.settled().unwrap()));
        assert_eq!(tab.session.sweep(), Some(&sweep));
    }
    tab.set("speed", "30");
    assert_eq!(tab.session.sweep(), None);
}

#[test]
fn the_papers_cases_in_a_city_with_zones_are_the_lines_of_the_presets() {
    let mut tab = Tab::with_files(fixtures::town_with_zones());
    tab.act(Command::ComparePaperCases);
    let pinned = tab.session.work().pinned.clone();
    assert!(!pinned.is_empty());
    for preset in &PRESETS {
        tab.act(Command::UsePreset(PresetChoice::Paper(preset)));
        let compared = pinned.iter().find(|line| line.name == preset.name);
        assert_eq!(compared.map(|line| line.stops.clone()), tab.answer().map(|(stops, _)| stops.0));
    }
}

#[test]
fn a_project_and_the_table_have_the_selected_point_and_the_picture_says_what_is_built() {
    let mut tab = Tab::with_files(fixtures::town_with_zones());
    tab.act(Command::BuildSelected);
    select_chart_point(&mut tab);
    let reopened = Tab::with_files(vec![tab.project()]);
    assert_eq!((reopened.session.selection(), reopened.answer()), (tab.session.selection(), tab.answer()));
    let table = tab.session.proposals_csv().unwrap();
    assert!(table.lines().last().unwrap().contains(&tab.answer().unwrap().0.to_string()), "{table}");
    assert!(tab.session.map_caption().unwrap().contains("This takes “Built line” as already built."));
}

#[test]
fn only_a_lack_of_memory_is_reported_as_one() {
    let mut tab = Tab::with_files(fixtures::town());
    for (lost, is_of_memory) in [(WorkerLost::fault("index out of bounds"), false), (WorkerLost::OutOfMemory, true)] {
        tab.host.next_loss.replace(Some(lost));
        tab.act(Command::FindLine);
        assert_eq!(
            (tab.said().contains("memory"), tab.said().contains("index out of bounds")),
            (is_of_memory, !is_of_memory)
        );
        tab.press("Try again");
        assert!(tab.answer().is_some() && tab.notice(Topic::Worker).is_none());
        assert_eq!(tab.session.inputs().unwrap().city.loaded.on_one_core, is_of_memory);
    }
}
