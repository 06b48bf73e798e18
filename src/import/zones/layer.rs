//! Zones from points or polygons, with their counts in the same file or in a table beside it.

use std::collections::BTreeMap;

use super::columns::{self, Chosen, Column, Counts, is_population_header};
use super::finish::{ReadZones, too_many};
use super::join::{self, Join};
use super::spread::{Footprint, share_of};
use crate::city::zones::{MAX_ZONES, ZONE_REACH_KM, served_index};
use crate::city::{ChoiceKey, Network, Note, Position, Zone, words};
use crate::import::context::ImportContext;
use crate::import::demand::SourceTable;
use crate::import::files::{Layer, SHEET_NAME, Shape, cut_off, number};
use crate::import::names::vocabulary::NAME;
use crate::import::network::crs;
use crate::import::roles::{Role, Roles};
use crate::import::{Problems, Question, clean};

/// Returns whether the layer has a column that could count people, or a table has its ids.
pub fn has_counts(layer: &Layer, tables: &[SourceTable]) -> bool {
    let properties = columns_of(layer);
    let could_count = |column: &Column| {
        is_population_header(&column.header) || Counts::of(column).is_some_and(|counts| counts.could_be_people())
    };
    properties.iter().any(could_count) || join::find(&properties, tables).is_some()
}

/// Reads the zones of a layer. A table of `tables` that gives the counts is taken out of them.
pub fn from_layer(
    mut layer: Layer,
    tables: &mut Vec<SourceTable>,
    network: &Network,
    roles: &mut Roles,
    context: &mut ImportContext,
) -> Result<ReadZones, Problems> {
    crs::convert_layer(&mut layer, Some(network.position(network.text_order()[0])), context)?;
    let file = layer.file.as_str();
    if !layer.without_geometry.is_empty() {
        let (count, first) = (words::count(layer.without_geometry.len(), "zone"), &layer.without_geometry[0]);
        context.warn(format!("Left out {count} of {file} without a position, such as {first}."));
    }
    let properties = columns_of(&layer);
    let footprints: Vec<Footprint> = layer.features.iter().map(|feature| Footprint::new(&feature.shape)).collect();
    let has_own_counts = properties.iter().any(|column| is_population_header(&column.header));
    let may_join = |table: &SourceTable| match roles.chosen(table.file) {
        Some(role) => role == Role::Zones,
        None => !has_own_counts,
    };
    let joinable: Vec<SourceTable> = tables.iter().copied().filter(may_join).collect();
    let (Chosen { population, jobs }, counts_file) = match join::find(&properties, &joinable) {
        Some(mut join) => {
            let centres: Vec<Position> = footprints.iter().map(Footprint::centre).collect();
            for id in join.repair_repeated_ids(&centres) {
                context.note(format!("No zone of {file} has the id {id}. Took it for a zone that repeats another's id, and lies among ids like it."));
            }
            let table = joinable[join.table];
            tables.retain(|other| !std::ptr::eq(other.table, table.table));
            roles.assign(table.file, Role::Zones, format!("the counts of the zones in {file}"));
            cut_off::check(table.file, table.table)?;
            (joined_counts(file, table.file, &join, &footprints, context)?, table.file)
        }
        None => (columns::choose(file, properties.iter().filter_map(Counts::of).collect(), context)?, file),
    };
    let headers: Vec<&str> =
        ["longitude", "latitude"].into_iter().chain(properties.iter().map(|column| &*column.header)).collect();
    if !clean::is_zones_header(&headers) {
        let of_jobs = jobs
            .as_ref()
            .map_or(String::new(), |jobs| format!(", and {} jobs from “{}”", words::fixed(jobs.total, 0), jobs.header));
        let people = words::fixed(population.total, 0);
        let clause = format!("Took {people} people from “{}” in {counts_file}{of_jobs}", population.header);
        let choices = [(ChoiceKey::read("population"), "…"), (ChoiceKey::read("jobs"), "…")];
        context.note(Note::with_hint(clause, &choices, "change that"));
    }

    let (names, served) = (choose_names(file, &properties, context), served_index(network));
    let mut zones = Vec::new();
    for (index, footprint) in footprints.iter().enumerate() {
        let (position, reach_km) = footprint.reach();
        if !served.has_within(ZONE_REACH_KM + reach_km, position) {
            continue;
        }
        let points = footprint.points();
        let share = |counts: &Counts| share_of(counts.values[index], points.len());
        let (population, jobs, name) =
            (share(&population), jobs.as_ref().map_or(0.0, share), names.map_or("", |names| names.cells[index]));
        zones.extend(points.iter().map(|&position| Zone { position, population, jobs, name: name.to_owned() }));
        // Some zones may yet prove too far away, so the exact limit is checked later.
        if zones.len() > 2 * MAX_ZONES {
            return Err(too_many(file).into());
        }
    }
    let is_area = layer.features.iter().any(|feature| matches!(feature.shape, Shape::Area(_)));
    let count = words::count(layer.features.len(), if is_area { "polygon" } else { "zone" });
    Ok(ReadZones {
        zones,
        description: format!("{count} with {} people", words::fixed(population.total, 0)),
        population: Some(population.total),
    })
}

/// Returns a layer's properties as columns, in the order in which they first appear. A property that is a list gives
/// its first value.
fn columns_of(layer: &Layer) -> Vec<Column<'_>> {
    let (mut columns, mut index_of) = (Vec::new(), BTreeMap::new());
    for (row, feature) in layer.features.iter().enumerate() {
        for (header, value) in feature.properties.iter().filter(|(header, _)| header != SHEET_NAME) {
            let index = *index_of.entry(header).or_insert(columns.len());
            if index == columns.len() {
                columns.push(Column { header: header.clone(), cells: vec![""; layer.features.len()] });
            }
            if columns[index].cells[row].is_empty() {
                columns[index].cells[row] = value;
            }
        }
    }
    columns
}

/// Returns the counts of the table's rows, as those of the zones. Zones with one id share its rows by area.
fn joined_counts(
    file: &str,
    table: &str,
    join: &Join,
    footprints: &[Footprint],
    context: &mut ImportContext,
) -> Result<Chosen, Problems> {
    let Chosen { population, jobs } =
        columns::choose(table, join.columns.iter().filter_map(Counts::of).collect(), context)?;
    let mut rows_of_zone = vec![0; footprints.len()];
    for &zone in join.zones_of_row.iter().flatten() {
        rows_of_zone[zone] += 1;
    }
    let [zone_key, table_key] = &join.keys;
    context.note(format!("Joined {table} to {file}, by “{table_key}” and “{zone_key}”."));
    let without_row = rows_of_zone.iter().filter(|&&rows| rows == 0).count();
    if without_row > 0 {
        context.warn(format!(
            "{table} has no row for {} of {file}, where nobody is then taken to live.",
            words::count(without_row, "zone")
        ));
    }
    let unmatched: f64 = join
        .zones_of_row
        .iter()
        .zip(&population.values)
        .filter(|(zones, _)| zones.is_empty())
        .map(|(_, people)| people)
        .sum();
    if unmatched > 0.0 {
        context.note(format!("Left out {} people of {table} whose ids are not in {file}.", words::fixed(unmatched, 0)));
    }
    let repeated = rows_of_zone.iter().filter(|&&rows| rows > 1).count();
    if repeated > 0 {
        context.note(format!("Added up the rows of {table} that have one id, for {}.", words::count(repeated, "zone")));
    }
    let by_zone = |mut counts: Counts| {
        let mut values = vec![0.0; footprints.len()];
        for (zones, value) in join.zones_of_row.iter().zip(&counts.values) {
            // Points, which have no area, share equally.
            let area = |zone: usize| footprints[zone].area_km2().max(f64::MIN_POSITIVE);
            let all: f64 = zones.iter().map(|&zone| area(zone)).sum();
            for &zone in zones {
                values[zone] += value * (area(zone) / all);
            }
        }
        (counts.total, counts.values) = (values.iter().sum(), values);
        counts
    };
    Ok(Chosen { population: by_zone(population), jobs: jobs.map(by_zone) })
}

/// Returns the column whose names a site can take: one that is headed as a name, and whose values mostly differ.
fn choose_names<'a, 'b>(
    file: &str,
    properties: &'a [Column<'b>],
    context: &mut ImportContext,
) -> Option<&'a Column<'b>> {
    let is_text =
        |column: &&Column| column.cells.iter().take(20).any(|cell| !cell.is_empty() && number::parse(cell).is_none());
    let texts: Vec<&Column> = properties.iter().filter(is_text).collect();
    let named =
        texts.iter().rev().filter(|column| NAME.is_in(&column.header)).max_by_key(|column| column.distinct_count());
    let question =
        Question::new("zone-name", &format!("Names of the zones in {file}"), texts.iter().map(|column| &column.header));
    let chosen = context.choose_one(question.guess(named.map(|column| &column.header)).or_none())?;
    texts.into_iter().find(|column| column.header == chosen)
}
