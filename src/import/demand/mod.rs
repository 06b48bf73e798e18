//! Tables of trips, to demand between the stations of a network.

mod columns;
mod directory;
mod entries;
mod filters;
mod lookup;
mod matrices;
mod matrix;
mod pairs;
mod tally;

use std::collections::BTreeSet;

use super::context::{ImportContext, same_text};
use super::files::Table;
use super::names::vocabulary::is_total;
use super::network::assemble::Alias;
use super::problem::quoted;
use super::roles::{Role, Roles};
use super::{Problem, Problems, Question, clean};
use crate::city::{City, DemandKind, Gather};
use directory::Directory;
use lookup::{Lookup, Names};
use matrix::Matrix;
use pairs::Pairs;

const NOT_DEMAND: &str = "It holds neither stations, for want of latitude and longitude columns, nor trips, for want \
    of two columns of this network's stations. Check that it belongs to this city, add a file that turns its codes \
    into names, or give --read origin=COLUMN and --read destination=COLUMN.";

/// A table that holds no positions, with the name of its file.
pub type Candidate<'a> = (&'a str, &'a Table);

enum Layout {
    Pairs(Pairs),
    Matrices(Vec<Matrix>),
}

impl Layout {
    fn find(table: &Table, names: &Names, is_certain: bool) -> Option<Self> {
        // The ids of the clean form may be numbers that look like a matrix.

        let matrices = Some(matrices::find(table, names)).filter(|matrices| !matrices.is_empty() && !is_clean(table));
        matrices.map(Self::Matrices).or_else(|| Pairs::find(table, names, is_certain).map(Self::Pairs))
    }
}

fn is_clean(table: &Table) -> bool {
    table.rows() > 0 && table.cells(0).eq(clean::DEMAND_HEADER)
}

/// Adds the trips to `city`. Without a city, only checks them, so that all faults are reported at once.
pub fn read(
    tables: &[Candidate],
    aliases: &[Alias],
    mut city: Option<&mut City>,
    roles: &mut Roles,
    context: &mut ImportContext,
) -> Result<(), Problems> {
    let stated = city.as_mut().map(|city| std::mem::take(&mut city.origin.demand));
    let directory = Directory::new(aliases);
    let lookups = lookups(tables, &directory, roles);
    let names = Names::new(&directory, lookups.iter().map(|(_, lookup)| lookup).collect());
    let others =
        || tables.iter().enumerate().filter(|(at, _)| lookups.iter().all(|(it, _)| it != at)).map(|(_, it)| *it);
    let laid_out = |is_certain: &dyn Fn(&str) -> bool| -> Vec<(Candidate, Layout)> {
        others().filter_map(|it| Some((it, Layout::find(it.1, &names, is_certain(it.0))?))).collect()
    };
    let mut found = laid_out(&|_| false);
    if found.iter().all(|(_, layout)| matches!(layout, Layout::Pairs(pairs) if !pairs.is_matched)) {
        found = laid_out(&|file| roles.given(file) == Some(Role::Demand) || context.user_answer("origin").is_some());
    }
    for (at, _) in &lookups {
        roles.take(tables[*at].0, Role::Lookup, "names for station codes".to_owned());
    }
    let Some(((file, table), layout)) = choose(found, roles, context) else {
        refuse_choices(context);
        let unexplained: BTreeSet<&str> = others().map(|(file, _)| file).filter(|file| !roles.is_taken(file)).gather();
        if !lookups.is_empty() && unexplained.is_empty() {
            context.warn(format!("Found no trips: {} only lists stations.", tables[lookups[0].0].0));
        }
        let problems =
            unexplained.into_iter().filter(|_| city.is_some()).map(|file| Problem::new(file, "", NOT_DEMAND));
        return Problems::check(problems);
    };
    let mut entries = match &layout {
        Layout::Pairs(pairs) => {
            roles.take(file, Role::Demand, "demand, a row per pair or trip".to_owned());
            pairs.entries(file, table, &names, context)?
        }
        Layout::Matrices(matrices) => {
            roles.take(file, Role::Demand, "demand, as a matrix".to_owned());
            matrix::choose(table, matrices, context).entries(file, table, &names, context)?
        }
    };
    let Some(city) = city else { return Ok(()) };
    if entries.list.iter().all(|entry| entry.trips == 0.0) {
        return Err(Problem::new(
            file,
            "",
            "It has a header but no trips. Download it again, or give --read count=COLUMN.",
        )
        .into());
    }
    let source = table.sheet.as_ref().map_or(file.to_owned(), |sheet| format!("the sheet “{sheet}” of {file}"));
    filters::apply(&source, table, &mut entries, context);
    tally::add(&entries, &names, city, context);
    // A clean network may say that the clean demand beside it is estimated.
    let is_estimated = is_clean(table) && stated == Some(DemandKind::Estimated);
    city.origin.demand = if is_estimated { DemandKind::Estimated } else { DemandKind::Observed };
    if city.demand.total() + city.origin.same_station_trips == 0.0 && city.origin.unmatched_trips() > 0.0 {
        let names = quoted(city.origin.unmatched.iter().take(5).map(|it| &it.name), "and");
        let fix = "Check that it belongs to this city, add a file that turns its codes into names, or give --match NAME=STATION";
        return Err(Problem::new(
            file,
            "",
            format!("No trip of it is between stations of the network: it has {names}. {fix}."),
        )
        .into());
    }
    Ok(())
}

/// Each lookup, after the index of its table. A table of trips is none, unless the user says so.
fn lookups<'a>(tables: &[Candidate<'a>], directory: &Directory, roles: &Roles) -> Vec<(usize, Lookup<'a>)> {
    let names = Names::new(directory, Vec::new());
    let lookup = |(at, &(file, table)): (usize, &Candidate<'a>)| {
        let lookup = Lookup::find(table, directory).filter(|_| roles.given(file) != Some(Role::Demand))?;
        (roles.given(file) == Some(Role::Lookup) || Layout::find(table, &names, false).is_none())
            .then_some((at, lookup))
    };
    tables.iter().enumerate().filter_map(lookup).collect()
}

/// One table is read: two files or sheets are more often two surveys than the halves of one.
fn choose<'a>(
    mut found: Vec<(Candidate<'a>, Layout)>,
    roles: &Roles,
    context: &mut ImportContext,
) -> Option<(Candidate<'a>, Layout)> {
    found.retain(|((file, _), _)| roles.given(file) != Some(Role::Lookup));
    let wanted = context.user_answer("sheet").unwrap_or_default();
    let priority = |((file, table), layout): &&(Candidate, Layout)| {
        let is_wanted = table.sheet.as_ref().is_some_and(|sheet| wanted.iter().any(|it| same_text(it, sheet)));
        let is_unmatched = matches!(layout, Layout::Pairs(pairs) if !pairs.is_matched);
        (
            !is_wanted,
            roles.given(file) != Some(Role::Demand),
            is_unmatched,
            table.sheet.as_deref().is_some_and(is_total),
            // Such as a table of fares.
            matches!(layout, Layout::Pairs(pairs) if !pairs.has_count()),
        )
    };
    let files: BTreeSet<&str> = found.iter().map(|((file, _), _)| *file).gather();
    let guess = found.iter().min_by_key(priority)?.0.0;
    let file = context
        .choose_one(Question::new("demand", "File of trips", &files).guess([guess]).doubtful(files.len() > 1))?;
    found.retain(|((name, _), _)| *name == file);
    let sheets: Vec<&String> = found.iter().filter_map(|((_, table), _)| table.sheet.as_ref()).collect();
    if !sheets.is_empty() {
        let guess = found.iter().min_by_key(priority)?.0.1.sheet.clone();
        let sheet = context
            .choose_one(Question::new("sheet", "Sheet to read", &sheets).guess(guess).doubtful(sheets.len() > 1));
        found.retain(|((_, table), _)| table.sheet == sheet);
    }
    found.into_iter().next()
}

fn refuse_choices(context: &mut ImportContext) {
    let choices = context.choices;
    for (flag, is_given) in [("--where", !choices.filters.is_empty()), ("--match", !choices.matches.is_empty())] {
        if is_given {
            context.reject(flag, "There is no file of trips for it to apply to. Add one, or leave it out.".into());
        }
    }
}
