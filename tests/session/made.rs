//! An inventory of all that a user has made or added, and what each command asks to remove from it.

use std::collections::BTreeMap;

use nextline::internal::city::Flag;
use nextline::internal::params::{Declaration, Group, Parameters};
use nextline::internal::session::{Command, Session};
use nextline::internal::work::Record;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Line,
    PlannedStation,
    ClosedArea,
    Cost,
    Preset,
    File,
    Choice,
}

/// Each thing by its kind and its identity, with the words by which a notice would name it.
pub type Inventory = BTreeMap<(Kind, String), String>;

/// Lists what the kept records hold, and the files that are in no city yet. A link that is only looked at is not kept.
pub fn inventory(session: &Session) -> Inventory {
    let (kept, mut things) = (&session.workspace().kept, Inventory::new());
    kept.records.values().for_each(|record| add_record(record, &mut things));
    things.extend(kept.presets.keys().map(|name| ((Kind::Preset, name.clone()), name.clone())));
    things.extend(session.waiting_files().iter().map(|file| ((Kind::File, file.name.clone()), file.name.clone())));
    if let Some(review) = session.under_review() {
        things.extend(review.set.choices.flags().iter().map(choice));
    }
    things
}

fn choice(flag: &Flag) -> ((Kind, String), String) {
    ((Kind::Choice, flag.to_string()), flag.describe())
}

fn add_record(Record { city, work, .. }: &Record, things: &mut Inventory) {
    // A line stays the same one whether it is drawn, pinned or built, and from whichever end it is listed.
    let mut add_line = |stops: &[String], name: &str| {
        let mut stops = stops.to_vec();
        stops.sort();
        things.entry((Kind::Line, stops.join(","))).and_modify(String::clear).or_insert_with(|| name.to_owned());
    };
    work.scenario.modifications.iter().chain(&work.pinned).for_each(|line| add_line(&line.stops, &line.name));
    if work.drawn.0.len() > 1 {
        add_line(&work.drawn.0, "line");
    }
    things.extend(work.scenario.planned.iter().map(|it| ((Kind::PlannedStation, it.id.clone()), it.name.clone())));
    things.extend(
        work.scenario.closed_areas.iter().map(|area| ((Kind::ClosedArea, format!("{area:?}")), "area".to_owned())),
    );
    for setting in work.parameters.changes_from(&Parameters::default()) {
        if matches!(Declaration::of(setting.key).unwrap().group, Group::Cost | Group::Currency) {
            things.insert((Kind::Cost, setting.to_string()), setting.value);
        }
    }
    if let Some(own) = city.own() {
        things.extend(own.file_names.iter().map(|name| ((Kind::File, name.clone()), name.clone())));
        things.extend(own.choices.flags().iter().map(choice));
    }
}

/// Returns whether a user who gives `command` means things of this kind to go.
pub fn asks_to_remove(command: &Command, kind: Kind) -> bool {
    match command {
        Command::Undo | Command::Redo | Command::RemoveCity(_) => true,
        Command::TogglePin | Command::TakeBack(_) | Command::ToggleStop(_) | Command::EditStops(_) => {
            kind == Kind::Line
        }
        Command::RemovePlanned(_) => matches!(kind, Kind::PlannedStation | Kind::Line),
        Command::SetField { .. } => kind == Kind::Cost,
        Command::CancelImport | Command::RemoveFile(_) => matches!(kind, Kind::File | Kind::Choice),
        Command::EditChoices(_) => kind == Kind::Choice,
        _ => false,
    }
}
