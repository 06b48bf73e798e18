//! The steps from the tables without positions to a city's demand.

use std::collections::BTreeSet;

use super::entries::TableEntries;
use super::lookup::{LookupTable, lists_stations};
use super::source_table::SourceTable;
use super::station_index::StationIndex;
use super::station_names::StationNames;
use super::trip_table::{self, Layout, TripTable};
use super::{filters, matching, matrix_entries, pair_entries, period};
use crate::city::{ChoiceKey, City, DemandKind, Flag, Network, Prompt, words};
use crate::import::context::ImportContext;
use crate::import::files::cut_off;
use crate::import::network::Alias;
use crate::import::problem::quoted;
use crate::import::roles::{Role, Roles};
use crate::import::{Problem, Problems};

/// Adds the trips to `city`. Without a city it only checks them, so that all problems are reported at once.
pub fn read(
    tables: &[SourceTable],
    aliases: &[Alias],
    mut city: Option<&mut City>,
    roles: &mut Roles,
    context: &mut ImportContext,
) -> Result<(), Problems> {
    // A clean network may say that the clean demand beside it is estimated. It has no demand until that is read.
    let (mut declared_kind, mut declared_period) = (DemandKind::None, None);
    if let Some(city) = &mut city {
        declared_kind = std::mem::take(&mut city.provenance.demand);
        declared_period = city.provenance.period.take();
    }
    let index = StationIndex::new(aliases);
    let network = city.as_ref().map(|city| city.network.clone());
    let (lookups, others) = split_off_lookups(tables, &index, network.as_ref(), roles);
    for lookup in &lookups {
        roles.assign(lookup.source.file, Role::Lookup, "names for station codes".to_owned());
        cut_off::check(lookup.source.file, lookup.source.table)?;
    }
    let names = StationNames::new(&index, network.as_ref(), &lookups);
    let chosen = trip_table::choose(find_trip_tables(&others, &names, roles, context), roles, context);
    for source in others.iter().filter(|source| lists_stations(source.table, &index)) {
        roles.set_aside(source.file, "it lists stations, but neither positions nor trips", false);
    }
    if chosen.is_empty() {
        reject_demand_choices(context);
        let is_unused = |file: &&str| !roles.is_assigned(file) && !roles.is_set_aside(file);
        let unused: BTreeSet<&str> = others.iter().map(|source| source.file).filter(is_unused).collect();
        if let Some(lookup) = lookups.first()
            && unused.is_empty()
        {
            context.warn(format!("Found no trips: {} only lists stations.", lookup.source.file));
        }
        // Without a network, no table could have been recognised.
        let unused = unused.into_iter().filter(|_| city.is_some());
        return Problems::check(unused.map(not_demand));
    }
    let mut read = Vec::new();
    for trips in chosen {
        read.push(read_entries(trips, &names, roles, context)?);
    }
    let Some(city) = city else { return Ok(()) };
    if let Some(empty) = read.iter().find(|table| table.entries.list.iter().all(|entry| entry.trips == 0.0)) {
        let prompt =
            Prompt::new("Download it again, or choose the column of trips", ChoiceKey::read("count"), "COLUMN");
        return Err(Problem::new(empty.source.file, "", "It has a header but no trips.").with_prompt(prompt).into());
    }
    let (file, is_clean) = (read[0].source.file, read.iter().all(|table| table.source.is_clean()));
    filters::apply(&mut read, context);
    city.provenance.period = period::choose(&read, declared_period.filter(|_| is_clean), context);
    let mut entries = read.remove(0).entries;
    for table in read {
        entries.append(table.entries);
    }
    matching::add_trips(&entries, &names, is_clean, city, context);
    let is_estimated = is_clean && declared_kind == DemandKind::Estimated;
    city.provenance.demand = if is_estimated { DemandKind::Estimated } else { DemandKind::Observed };
    check_some_trips_match(file, city)?;
    if !is_clean {
        note_stations_without_trips(city, context);
    }
    Ok(())
}

/// Notes the stations that have no trips. They may have opened after the trips were counted.
fn note_stations_without_trips(city: &City, context: &mut ImportContext) {
    let (mut stations, trip_ends) = (city.network.served_stations(), city.demand.trip_ends());
    stations.retain(|station| trip_ends[station.place()] == 0.0);
    if !stations.is_empty() {
        let names = quoted(stations.iter().map(|&station| city.network.name(station)), "and");
        context.note(format!("No trip starts or ends at {}: {names}.", words::count(stations.len(), "station")));
    }
}

fn read_entries<'a>(
    TripTable { source, layout }: TripTable<'a>,
    names: &StationNames,
    roles: &mut Roles,
    context: &mut ImportContext,
) -> Result<TableEntries<'a>, Problems> {
    let entries = match &layout {
        Layout::Pairs(pairs) => {
            roles.assign(source.file, Role::Demand, "demand, a row per pair or trip".to_owned());
            pair_entries::read(source, pairs, names, context)?
        }
        Layout::Matrices(matrices) => {
            roles.assign(source.file, Role::Demand, "demand, as a matrix".to_owned());
            matrix_entries::read(source, matrices, names, context)?
        }
    };
    Ok(TableEntries { source, entries })
}

/// Returns the lookup tables, and the other tables. A table of trips is not a lookup table unless the user says so.
fn split_off_lookups<'a>(
    tables: &[SourceTable<'a>],
    index: &StationIndex,
    network: Option<&Network>,
    roles: &Roles,
) -> (Vec<LookupTable<'a>>, Vec<SourceTable<'a>>) {
    let names = StationNames::new(index, network, &[]);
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
    names: &StationNames<'a>,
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

fn reject_demand_choices(context: &mut ImportContext) {
    let choices = context.choices;
    let filters = choices.filters.keys().flat_map(|column| choices.filter_flags(column)).collect();
    let matches = choices.matches.iter().map(|(name, station)| Flag::matching(name, station)).collect();
    for flags in [filters, matches].into_iter().filter(|flags: &Vec<Flag>| !flags.is_empty()) {
        context.reject(flags, "There is no file of trips for it to apply to. Add one, or leave it out.".to_owned());
    }
}

fn not_demand(file: &str) -> Problem {
    let message = "It holds neither stations, for want of latitude and longitude columns, nor trips, for want of two \
        columns of this network's stations. Check that it belongs to this city, or add a file that turns its codes \
        into names.";
    let action = "Or take it for trips, by choosing its columns of origins and destinations";
    let prompt = Prompt::new(action, ChoiceKey::read("origin"), "COLUMN").and(ChoiceKey::read("destination"), "COLUMN");
    Problem::new(file, "", message).with_prompt(prompt)
}

fn check_some_trips_match(file: &str, city: &City) -> Result<(), Problems> {
    let matched_trips = city.demand.total() + city.provenance.same_station_trips;
    if matched_trips == 0.0 && city.provenance.unmatched_trips() > 0.0 {
        let names = quoted(city.provenance.unmatched.iter().take(5).map(|unmatched| &unmatched.name), "and");
        let message = format!(
            "None of its trips is between stations of the network: it has {names}. Check that it belongs to this city, \
             or add a file that turns its codes into names."
        );
        let prompt = Prompt::new("Or match its names to stations", ChoiceKey::Match, "NAME=STATION");
        return Err(Problem::new(file, "", message).with_prompt(prompt).into());
    }
    Ok(())
}
