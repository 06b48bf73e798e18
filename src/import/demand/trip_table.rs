//! Tables whose layout is that of trips, and which of them to read.

use std::collections::BTreeSet;

use super::matrix::Matrix;
use super::matrix_search;
use super::pairs::PairList;
use super::source_table::SourceTable;
use super::station_names::StationNames;
use crate::city::{DoubtKind, Fix, Flag};
use crate::import::context::{ImportContext, same_text};
use crate::import::names::vocabulary::is_total;
use crate::import::problem::quoted;
use crate::import::roles::{Role, Roles};
use crate::import::{Question, QuestionOption};

/// The answer to the question `demand` that adds up every file.
const ALL_FILES: &str = "all";

pub enum Layout {
    Pairs(PairList),
    Matrices(Vec<Matrix>),
}

/// A table whose layout is that of trips.
pub struct TripTable<'a> {
    pub source: SourceTable<'a>,
    pub layout: Layout,
}

impl<'a> TripTable<'a> {
    /// Recognises a table of trips by its layout. With `is_forced`, the user has said that the table is demand.
    pub fn detect(source: SourceTable<'a>, names: &StationNames<'a>, is_forced: bool) -> Option<Self> {
        // The ids of the clean form may be numbers that look like a matrix.
        let matrices = if source.is_clean() { Vec::new() } else { matrix_search::find(source.table, names) };
        let layout = if matrices.is_empty() {
            Layout::Pairs(PairList::find(source.table, names, is_forced)?)
        } else {
            Layout::Matrices(matrices)
        };
        Some(Self { source, layout })
    }

    /// Returns whether the table names known stations. If not, only its headers suggest that it holds trips.
    pub fn has_known_stations(&self) -> bool {
        match &self.layout {
            Layout::Pairs(pairs) => pairs.has_known_stations,
            Layout::Matrices(_) => true,
        }
    }

    /// Returns whether the table has counts of trips. A table of fares has none, nor has one with a row per trip.
    fn has_counts(&self) -> bool {
        match &self.layout {
            Layout::Pairs(pairs) => pairs.has_count_column(),
            Layout::Matrices(_) => true,
        }
    }
}

/// What speaks against reading a table. The fields are in order of importance, and the least is read.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Drawbacks {
    is_not_chosen_sheet: bool,
    is_not_chosen_file: bool,
    lacks_known_stations: bool,
    is_sheet_of_totals: bool,
    lacks_counts: bool,
}

/// Returns the tables to read. Two files or sheets are more often two surveys than the halves of one, so several are
/// read only if the user asks.
pub fn choose<'a>(
    mut tables: Vec<TripTable<'a>>,
    roles: &mut Roles,
    context: &mut ImportContext,
) -> Vec<TripTable<'a>> {
    tables.retain(|trips| roles.chosen(trips.source.file) != Some(Role::Lookup));
    let chosen_sheets = context.user_answer("sheet").unwrap_or_default();
    let drawbacks = |trips: &TripTable, roles: &Roles| {
        let sheet = trips.source.table.sheet.as_deref();
        Drawbacks {
            is_not_chosen_sheet: !sheet
                .is_some_and(|sheet| chosen_sheets.iter().any(|chosen| same_text(chosen, sheet))),
            is_not_chosen_file: roles.chosen(trips.source.file) != Some(Role::Demand),
            lacks_known_stations: !trips.has_known_stations(),
            is_sheet_of_totals: sheet.is_some_and(is_total),
            lacks_counts: !trips.has_counts(),
        }
    };
    let Some(guess) = tables.iter().min_by_key(|trips| drawbacks(trips, roles)).map(|trips| trips.source.file) else {
        return tables;
    };
    let files = choose_files(tables.iter().map(|trips| trips.source.file).collect(), guess, roles, context);
    tables.retain(|trips| files.contains(trips.source.file));

    let mut sheets: Vec<&String> = Vec::new();
    for sheet in tables.iter().filter_map(|trips| trips.source.table.sheet.as_ref()) {
        if !sheets.contains(&sheet) {
            sheets.push(sheet);
        }
    }
    let best_of = |file: &str| {
        let own = tables.iter().filter(|trips| trips.source.file == file);
        own.min_by_key(|trips| drawbacks(trips, roles))?.source.table.sheet.as_ref()
    };
    let guess: BTreeSet<&String> = files.iter().filter_map(|file| best_of(file)).collect();
    if !sheets.is_empty() {
        let question =
            Question::new("sheet", "Sheet to read", &sheets).doubtful(sheets.len() > guess.len()).guess(guess);
        let chosen = context.choose_many(question);
        tables.retain(|trips| trips.source.table.sheet.as_ref().is_none_or(|sheet| chosen.contains(sheet)));
    }
    tables
}

fn choose_files<'a>(
    files: BTreeSet<&'a str>,
    guess: &str,
    roles: &mut Roles,
    context: &mut ImportContext,
) -> BTreeSet<&'a str> {
    let mut question = Question::new("demand", "Files of trips", &files).guess([guess]).doubtful(files.len() > 1);
    let is_answered = context.user_answer("demand").is_some();
    if files.len() > 1 || is_answered {
        question.options.push(QuestionOption::new(ALL_FILES, "all of them, added up"));
    }
    let chosen = context.choose_many(question);
    let (read, unread): (BTreeSet<&str>, BTreeSet<&str>) =
        files.into_iter().partition(|file| chosen.iter().any(|it| it == file || it == ALL_FILES));
    for file in &unread {
        roles.set_aside(file, "another file gives the trips", true);
    }
    if !unread.is_empty() && !is_answered {
        let take = |file: &str| [Flag::read("demand", file)];
        let mut fixes = vec![Fix::new("Add them all up", take(ALL_FILES))];
        fixes.extend(unread.iter().rev().take(2).map(|file| Fix::new(format!("Read {file} instead"), take(file))));
        let finding = format!("The trips are those of {guess} alone. {} went unused.", quoted(&unread, "and"));
        context.doubt(DoubtKind::UnusedFile, "demand", finding, fixes);
    }
    read
}
