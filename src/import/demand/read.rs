//! The steps from the tables without positions to a city's demand.

use std::collections::BTreeSet;

use super::lookup::LookupTable;
use super::matrix::Matrix;
use super::pairs::PairList;
use super::source_table::SourceTable;
use super::station_index::StationIndex;
use super::station_names::StationNames;
use super::{filters, matching, matrix_entries, matrix_search, pair_entries};
use crate::city::{City, DemandKind};
use crate::import::context::{ImportContext, same_text};
use crate::import::names::vocabulary::is_total;
use crate::import::network::Alias;
use crate::import::problem::quoted;
use crate::import::roles::{Role, Roles};
use crate::import::{Problem, Problems, Question};

const NOT_DEMAND: &str = "It holds neither stations, for want of latitude and longitude columns, nor trips, for want \
    of two columns of this network's stations. Check that it belongs to this city, add a file that turns its codes \
    into names, or give --read origin=COLUMN and --read destination=COLUMN.";
const NO_TRIPS: &str = "It has a header but no trips. Download it again, or give --read count=COLUMN.";

enum Layout {
    Pairs(PairList),
    Matrices(Vec<Matrix>),
}

/// A table whose layout is that of trips.
struct TripTable<'a> {
    source: SourceTable<'a>,
    layout: Layout,
}

impl<'a> TripTable<'a> {
    /// With `is_forced`, the user has said that the table is demand.
    fn detect(source: SourceTable<'a>, names: &StationNames, is_forced: bool) -> Option<Self> {
        // The ids of the clean form may be numbers that look like a matrix.
        let matrices = if source.is_clean() { Vec::new() } else { matrix_search::find(source.table, names) };
        let layout = if matrices.is_empty() {
            Layout::Pairs(PairList::find(source.table, names, is_forced)?)
        } else {
            Layout::Matrices(matrices)
        };
        Some(Self { source, layout })
    }

    /// False if only its headers suggest that it holds trips.
    fn has_known_stations(&self) -> bool {
        match &self.layout {
            Layout::Pairs(pairs) => pairs.has_known_stations,
            Layout::Matrices(_) => true,
        }
    }

    /// False for a table of fares, and for one with a row per trip.
    fn has_counts(&self) -> bool {
        match &self.layout {
            Layout::Pairs(pairs) => pairs.has_count_column(),
            Layout::Matrices(_) => true,
        }
    }
}

/// Adds the trips to `city`. Without a city it only checks them, so that all problems are reported at once.
pub fn read(
    tables: &[SourceTable],
    aliases: &[Alias],
    mut city: Option<&mut City>,
    roles: &mut Roles,
    context: &mut ImportContext,
) -> Result<(), Problems> {
    // A clean network may say that the clean demand beside it is estimated. It has no demand until that is read.
    let mut is_declared_estimated = false;
    if let Some(city) = &mut city {
        is_declared_estimated = city.provenance.demand == DemandKind::Estimated;
        city.provenance.demand = DemandKind::None;
    }
    let index = StationIndex::new(aliases);
    let (lookups, others) = split_off_lookups(tables, &index, roles);
    for lookup in &lookups {
        roles.assign(lookup.file, Role::Lookup, "names for station codes".to_owned());
    }
    let names = StationNames::new(&index, &lookups);
    let trip_tables = find_trip_tables(&others, &names, roles, context);
    let Some(TripTable { source, layout }) = choose_table(trip_tables, roles, context) else {
        reject_demand_choices(context);
        let unused: BTreeSet<&str> =
            others.iter().map(|source| source.file).filter(|file| !roles.is_assigned(file)).collect();
        if let Some(lookup) = lookups.first()
            && unused.is_empty()
        {
            context.warn(format!("Found no trips: {} only lists stations.", lookup.file));
        }
        // Without a network, no table could have been recognised.
        if city.is_none() {
            return Ok(());
        }
        return Problems::check(unused.into_iter().map(|file| Problem::new(file, "", NOT_DEMAND)));
    };
    let mut entries = match &layout {
        Layout::Pairs(pairs) => {
            roles.assign(source.file, Role::Demand, "demand, a row per pair or trip".to_owned());
            pair_entries::read(source, pairs, &names, context)?
        }
        Layout::Matrices(matrices) => {
            roles.assign(source.file, Role::Demand, "demand, as a matrix".to_owned());
            matrix_entries::read(source, matrices, &names, context)?
        }
    };
    let Some(city) = city else { return Ok(()) };
    if entries.list.iter().all(|entry| entry.trips == 0.0) {
        return Err(Problem::new(source.file, "", NO_TRIPS).into());
    }
    filters::apply(source, &mut entries, context);
    matching::add_trips(&entries, &names, city, context);
    city.provenance.demand =
        if source.is_clean() && is_declared_estimated { DemandKind::Estimated } else { DemandKind::Observed };
    check_some_trips_match(source.file, city)
}

/// Returns the lookup tables, and the other tables. A table of trips is not a lookup table unless the user says so.
fn split_off_lookups<'a>(
    tables: &[SourceTable<'a>],
    index: &StationIndex,
    roles: &Roles,
) -> (Vec<LookupTable<'a>>, Vec<SourceTable<'a>>) {
    let names = StationNames::new(index, &[]);
    let mut lookups = Vec::new();
    let mut others = Vec::new();
    for &source in tables {
        let role = roles.chosen(source.file);
        if role != Some(Role::Demand)
            && let Some(lookup) = LookupTable::find(source, index)
            && (role == Some(Role::Lookup) || TripTable::detect(source, &names, false).is_none())
        {
            lookups.push(lookup);
        } else {
            others.push(source);
        }
    }
    (lookups, others)
}

fn find_trip_tables<'a>(
    tables: &[SourceTable<'a>],
    names: &StationNames,
    roles: &Roles,
    context: &ImportContext,
) -> Vec<TripTable<'a>> {
    let found: Vec<TripTable> = tables.iter().filter_map(|&source| TripTable::detect(source, names, false)).collect();
    if found.iter().any(TripTable::has_known_stations) {
        return found;
    }
    let is_forced = |file: &str| roles.chosen(file) == Some(Role::Demand) || context.user_answer("origin").is_some();
    tables.iter().filter_map(|&source| TripTable::detect(source, names, is_forced(source.file))).collect()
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

/// Only one table is read: two files or sheets are more often two surveys than the halves of one.
fn choose_table<'a>(
    mut tables: Vec<TripTable<'a>>,
    roles: &Roles,
    context: &mut ImportContext,
) -> Option<TripTable<'a>> {
    tables.retain(|trips| roles.chosen(trips.source.file) != Some(Role::Lookup));
    let chosen_sheets = context.user_answer("sheet").unwrap_or_default();
    let drawbacks = |trips: &&TripTable| {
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
    let files: BTreeSet<&str> = tables.iter().map(|trips| trips.source.file).collect();
    let guess = tables.iter().min_by_key(drawbacks)?.source.file;
    let question = Question::new("demand", "File of trips", &files).guess([guess]).doubtful(files.len() > 1);
    let file = context.choose_one(question)?;
    tables.retain(|trips| trips.source.file == file);

    let sheets: Vec<&String> = tables.iter().filter_map(|trips| trips.source.table.sheet.as_ref()).collect();
    if !sheets.is_empty() {
        let guess = &tables.iter().min_by_key(drawbacks)?.source.table.sheet;
        let question = Question::new("sheet", "Sheet to read", &sheets).guess(guess).doubtful(sheets.len() > 1);
        let sheet = context.choose_one(question);
        tables.retain(|trips| trips.source.table.sheet == sheet);
    }
    tables.into_iter().next()
}

fn reject_demand_choices(context: &mut ImportContext) {
    const MESSAGE: &str = "There is no file of trips for it to apply to. Add one, or leave it out.";
    if !context.choices.filters.is_empty() {
        context.reject("--where", MESSAGE.to_owned());
    }
    if !context.choices.matches.is_empty() {
        context.reject("--match", MESSAGE.to_owned());
    }
}

fn check_some_trips_match(file: &str, city: &City) -> Result<(), Problems> {
    let matched_trips = city.demand.total() + city.provenance.same_station_trips;
    if matched_trips == 0.0 && city.provenance.unmatched_trips() > 0.0 {
        let names = quoted(city.provenance.unmatched.iter().take(5).map(|unmatched| &unmatched.name), "and");
        let message = format!(
            "None of its trips is between stations of the network: it has {names}. Check that it belongs to this city, \
             add a file that turns its codes into names, or give --match NAME=STATION."
        );
        return Err(Problem::new(file, "", message).into());
    }
    Ok(())
}
