//! A user who presses whatever the page offers, at random.

use nextline::internal::city::{Position, site_id};
use nextline::internal::params::{PRESETS, StationList};
use nextline::internal::plan::{Axis, Sweep};
use nextline::internal::reader::ChoiceEdit;
use nextline::internal::session::{Address, Command, Origin, PresetChoice, Selection, StationDemand, Tool};
use nextline::internal::work::{StationLimit, StopEdit};
use rand::Rng;
use rand::seq::IndexedRandom;
use rand_pcg::Pcg64Mcg;

use crate::fixtures::{self, QUICK};
use crate::tab::{Tab, set_field};

const SETTINGS: [(&str, &str); 14] = [
    ("build", "extension"),
    ("build", "line"),
    ("max-length", "9"),
    ("max-length", "14"),
    ("max-length", "long"),
    ("cost", "12"),
    ("currency", "€"),
    ("model", "simple"),
    ("model", "realistic"),
    ("sites", "4"),
    ("objective", "value"),
    ("new-headway", "3"),
    ("units", "mi"),
    ("effort", "quick"),
];

/// Returns a command that the page could send now, or None if the one that was drawn has no button at the moment.
pub fn random_command(tab: &Tab, random: &mut Pcg64Mcg) -> Option<Command> {
    match random.random_range(0..20) {
        0..=2 => about_files(tab, random),
        3..=4 => about_cities(tab, random),
        5 => tab.session.notices().choose(random)?.actions.choose(random).map(|action| action.command.clone()),
        // The review screen hides the rest of the panel.
        _ if tab.session.under_review().is_some() => under_review(tab, random),
        6..=8 => about_parameters(tab, random),
        9..=12 => about_results(tab, random),
        _ => about_lines(tab, random),
    }
}

fn about_files(tab: &Tab, random: &mut Pcg64Mcg) -> Option<Command> {
    let files = match random.random_range(0..11) {
        0 => fixtures::town(),
        1 => fixtures::town_with_zones(),
        2 => vec![fixtures::demand()],
        3 => vec![fixtures::zones()],
        4 => vec![fixtures::longer_network()],
        5 => vec![fixtures::demand_by_day()],
        6 => vec![fixtures::doubtful_city()],
        7 => vec![fixtures::file("error.json", r#"{"error": "Not found"}"#)],
        8 => return tab.session.base()?.files.choose(random).cloned().map(Command::RemoveFile),
        9 => return tab.session.read_progress().map(|_| Command::CancelImport),
        _ => return tab.session.workspace().current().city.own().map(|_| Command::Review(None)),
    };
    Some(Command::AddFiles(files))
}

fn under_review(tab: &Tab, random: &mut Pcg64Mcg) -> Option<Command> {
    let doubt = tab
        .session
        .under_review()?
        .city
        .as_ref()
        .ok()
        .and_then(|city| city.summary.provenance.doubts.choose(random).cloned());
    Some(match (random.random_range(0..6), doubt) {
        (0, _) => Command::CancelImport,
        (1..=2, Some(doubt)) => {
            Command::EditChoices(ChoiceEdit::Fix(vec![doubt.fixes.first().cloned().unwrap_or(doubt.acceptance())]))
        }
        _ if tab.session.under_review()?.city.is_err() => Command::CancelImport,
        _ => Command::AcceptReview,
    })
}

fn about_cities(tab: &Tab, random: &mut Pcg64Mcg) -> Option<Command> {
    let pasted = |fragment: String| Command::Navigate(Address { fragment, key: None });
    Some(match random.random_range(0..7) {
        0 => pasted(tab.history.choose(random)?.fragment.clone()),
        1 => pasted(format!("{QUICK}&cost=77&line=mill,kiln&built=Old,line,auto,auto,abbey,nowhere")),
        2 => Command::Navigate(tab.history.choose(random)?.clone()),
        3 => Command::AskToRemoveCity,
        _ if tab.session.under_review().is_some() => return None,
        _ => Command::OpenCity(tab.session.city_options().choose(random)?.key.clone()),
    })
}

fn about_parameters(tab: &Tab, random: &mut Pcg64Mcg) -> Option<Command> {
    Some(match random.random_range(0..10) {
        0 => Command::UsePreset(PresetChoice::Paper(PRESETS.choose(random)?)),
        1 => Command::SavePreset(format!("Preset {}", random.random::<u32>())),
        2 => Command::ToggleLimit { limit: *StationLimit::BOTH.choose(random)?, station: random_station(tab, random)? },
        _ => SETTINGS.choose(random).map(|(key, text)| set_field(key, text))?,
    })
}

fn about_results(tab: &Tab, random: &mut Pcg64Mcg) -> Option<Command> {
    let session = &tab.session;
    Some(match random.random_range(0..9) {
        0 => Command::FindLine,
        1 => Command::StopSearch,
        2..=3 => Command::Select(Selection::Proposal(random.random_range(0..session.plan()?.proposals.len()))),
        4..=5 => {
            let change = &session.plan()?.frontier.choose(random)?.change;
            let stops = StationList(session.inputs()?.network().text_ids(&change.stops));
            Command::Select(Selection::Line { origin: Origin::Frontier, kind: change.kind, stops })
        }
        6..=7 => {
            let line = session.work().pinned.choose(random)?;
            Command::Select(Selection::Line {
                origin: Origin::Pinned,
                kind: line.kind,
                stops: StationList(line.stops.clone()),
            })
        }
        _ => Command::RunSweep(Sweep::new(vec![Axis::new("model", "simple,realistic").ok()?]).ok()?),
    })
}

fn about_lines(tab: &Tab, random: &mut Pcg64Mcg) -> Option<Command> {
    let (work, is_editing) = (tab.session.work(), tab.session.is_editing_line());
    let near_station = |random: &mut Pcg64Mcg| {
        let position = tab.session.base()?.summary.network.stations().raw.choose(random)?.position;
        Some(position.moved_km([random.random_range(-2.0..2.0), random.random_range(-2.0..2.0)]))
    };
    Some(match random.random_range(0..20) {
        0..=1 => Command::Draw(StationList(vec![random_station(tab, random)?])),
        2 => Command::EditSelected,
        3..=6 if is_editing => Command::ToggleStop(random_station(tab, random)?),
        7 if is_editing => Command::EditStops(StopEdit::Add { station: site_id(near_station(random)?) }),
        8 => Command::FinishTool,
        9 if tab.session.tool() == Some(Tool::CloseArea) => Command::AddCorner(near_station(random)?),
        9 => Command::UseTool(Some(Tool::CloseArea)),
        10 => Command::TakeBack(work.scenario.modifications.choose(random)?.name.clone()),
        11 => plan_station(&format!("Marina {}", random.random::<u16>()), near_station(random)?),
        12 => Command::RemovePlanned(work.scenario.planned.choose(random)?.id.clone()),
        13 => Command::Undo,
        14 => Command::Redo,
        15 => Command::Improve,
        16..=17 => Command::BuildSelected,
        _ => Command::TogglePin,
    })
}

pub fn plan_station(name: &str, position: Position) -> Command {
    Command::PlanStation { name: name.to_owned(), position, demand: StationDemand::Trips(800.0) }
}

fn random_station(tab: &Tab, random: &mut Pcg64Mcg) -> Option<String> {
    Some(tab.session.inputs()?.network().stations().raw.choose(random)?.id.clone())
}
