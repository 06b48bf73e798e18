//! A table with a row per pair of stations, or per trip.

use foldhash::HashSet;

use super::columns::{Column, MAX_COLUMNS, header_row};
use super::entries::{Entries, Entry, TOO_FEW_CELLS};
use super::lookup::Names;
use crate::city::words;
use crate::import::context::ImportContext;
use crate::import::files::Table;
use crate::import::names::vocabulary::{DESTINATION, ORIGIN, is_time_of_day, is_total};
use crate::import::ranking::ranked;
use crate::import::{Problem, Problems, Question};

const TOO_MANY_CELLS: &str = "It has more cells than the header. Put quotes around a cell that holds the separator.";
/// The answer to `count` when no column is one.
const ROWS: &str = "rows";

pub struct Pairs {
    header: Option<usize>,
    columns: Vec<Column>,
    ends: [usize; 2],
    /// Whether the headers say which end is which.
    are_ends_named: bool,
    /// Whether the ends' values are stations, and not only their headers' say-so.
    pub is_matched: bool,
}

impl Pairs {
    /// With `is_certain`, the user has said that this is demand, so any two columns will do as a start.
    pub fn find(table: &Table, names: &Names, is_certain: bool) -> Option<Self> {
        let header = header_row(table, names);
        let sample = table.sample(header.map_or(0, |row| row + 1));
        let width = table.widest(&sample).max(header.map_or(0, |row| table.width(row))).min(MAX_COLUMNS);
        let headers = table.headers(header, width).into_iter().enumerate();
        let columns: Vec<Column> = headers.map(|(at, header)| Column::new(table, at, header, &sample, names)).collect();
        let mut candidates = Vec::new();
        for (a, b) in (0..width).flat_map(|a| (0..width).map(move |b| (a, b))).filter(|(a, b)| a != b) {
            let (from, to) = (&columns[a], &columns[b]);
            let is_named = from.says(ORIGIN, DESTINATION) && to.says(DESTINATION, ORIGIN);
            let is_matched = from.known.min(to.known) >= if is_named { 0.01 } else { 0.3 };
            if is_matched || is_named || is_certain {
                let score = from.as_end(ORIGIN, DESTINATION) + to.as_end(DESTINATION, ORIGIN) + 0.3 * f64::from(a < b)
                    - 0.001 * (a + b) as f64;
                candidates.push((score, [a, b], is_named, is_matched));
            }
        }
        let candidates = ranked(candidates, |(score, ..)| -score);
        let is_pair = |ends: [usize; 2]| {
            let has_count = (0..width).any(|column| !ends.contains(&column) && columns[column].as_count().is_some());
            !are_twins(&sample.iter().map(|&row| ends.map(|end| table.cell(row, end))).collect::<Vec<_>>(), has_count)
        };
        let (_, ends, are_ends_named, is_matched) =
            candidates.into_iter().take(50).find(|it| it.2 || is_certain || is_pair(it.1))?;
        Some(Self { header, columns, ends, are_ends_named, is_matched })
    }

    pub fn has_count(&self) -> bool {
        self.columns.iter().enumerate().any(|(at, column)| !self.ends.contains(&at) && column.as_count().is_some())
    }

    fn ask(&self, key: &str, label: &str, end: usize, context: &mut ImportContext) -> usize {
        let question = Question::new(key, label, self.columns.iter().map(|column| &column.header));
        let chosen = context.choose_one(question.guess([&self.columns[end].header]).doubtful(!self.are_ends_named));
        self.columns.iter().position(|column| Some(&column.header) == chosen.as_ref()).unwrap_or(end)
    }

    /// Empty if each row is one trip.
    fn count_columns(&self, ends: [usize; 2], context: &mut ImportContext) -> Vec<usize> {
        let others = || self.columns.iter().enumerate().filter(|(at, _)| !ends.contains(at));
        // Counts follow the stations, the main one first. Small numbers there are more often a period and then a count.
        let placing = |at: usize, column: &Column| {
            0.3 * f64::from(at > ends[0].max(ends[1])) + at as f64 * if column.is_like_period { 1e-4 } else { -1e-4 }
        };
        let scored = others().filter_map(|(at, it)| Some((it.as_count()? + placing(at, it), it)));
        let mut ranked = ranked(scored, |(score, _)| *score);
        // "Passenger type" is no count, but a lone column of that name is one, however bad its cells.
        let best =
            ranked.pop().filter(|(_, it)| it.numeric > 0.0 || !it.header.contains([' ', '_']) && others().count() == 1);
        let is_doubtful = match best {
            Some((score, column)) => {
                ranked.last().is_some_and(|next| score - next.0 < 0.7)
                    || !column.is_named_count() && column.is_like_period
            }
            None => others().any(|(_, it)| it.numeric >= 0.5),
        };
        let options = others().map(|(_, it)| (&*it.header, &*it.header)).chain([(ROWS, "none: each row is one trip")]);
        // Hours are parts of one day, where years or kinds of day are not.
        let hours: Vec<&str> = others().map(|(_, it)| &*it.header).filter(|header| is_time_of_day(header)).collect();
        let main = best.map_or(ROWS, |(_, it)| &it.header);
        let guess = if hours.contains(&main) { hours } else { vec![main] };
        let is_doubtful = is_doubtful || guess.len() > 1;
        let chosen = context.choose_many(
            Question::labelled(
                "count",
                "Column of trips",
                options.map(|(value, label)| crate::import::QuestionOption::new(value, label)),
            )
            .guess(guess)
            .doubtful(is_doubtful),
        );
        others().filter(|(_, it)| chosen.contains(&it.header)).map(|(at, _)| at).collect()
    }

    pub fn entries<'a>(
        &self,
        file: &str,
        table: &'a Table,
        names: &Names,
        context: &mut ImportContext,
    ) -> Result<Entries<'a>, Problems> {
        let origin = self.ask("origin", "Column of origins", self.ends[0], context);
        let other = if origin == self.ends[1] { self.ends[0] } else { self.ends[1] };
        let ends = [origin, self.ask("destination", "Column of destinations", other, context)];
        if ends[0] == ends[1] {
            return Err(Problem::new(file, "", "One column is both origin and destination. Choose two.").into());
        }
        let counts = self.count_columns(ends, context);
        let mut entries = Entries::default();
        for (at, column) in self.columns.iter().enumerate().filter(|(at, _)| !ends.contains(at) && !counts.contains(at))
        {
            entries.others.push((at, column.header.clone()));
            entries.unlisted.extend(Some(at).filter(|_| !column.is_category()));
        }
        let headers = counts.iter().map(|&column| format!("“{}”", self.columns[column].header));
        entries.counted = if counts.is_empty() { "one trip a row".to_owned() } else { words::list(headers, "and") };
        self.gather(file, table, names, (ends, &counts), &mut entries, context)?;
        Ok(entries)
    }

    fn gather<'a>(
        &self,
        file: &str,
        table: &'a Table,
        names: &Names,
        (ends, counts): ([usize; 2], &[usize]),
        entries: &mut Entries<'a>,
        context: &mut ImportContext,
    ) -> Result<(), Problems> {
        let header = self.header.map(|row| ends.map(|end| table.cell(row, end)));
        let width = self.header.map_or(usize::MAX, |row| table.width(row));
        let needed = ends.iter().chain(counts).max().map_or(0, |last| last + 1);
        let (mut totals, mut is_sum) = (0, Vec::new());
        entries.list.reserve_exact(table.rows());
        let first = self.header.map_or(0, |row| row + 1);
        let outer = usize::from(ends[1] < ends[0]);
        let (is_grouped, mut group) = (table.is_written_once(ends[outer], first), "");
        let faults = (first..table.rows()).filter_map(|row| {
            let mut cells = ends.map(|end| table.cell(row, end));
            if is_grouped && cells[outer].is_empty() && !cells[1 - outer].is_empty() {
                cells[outer] = group;
            }
            group = cells[outer];
            let is_note = || cells.contains(&"") && table.filled(row) == 1 && !cells.iter().any(|it| names.knows(it));
            let is_short = table.separator.is_some() && table.width(row) < needed;
            let is_aside = is_note() || is_short && !cells.iter().any(|it| names.knows(it));
            if Some(cells) == header || is_aside && !(is_short && row > first && breaks_off(table, row)) {
                return None;
            }
            let numbers = cells.map(|cell| entries.names.number(cell));
            is_sum.extend(entries.names.texts[is_sum.len()..].iter().map(|it| is_total(it) && !names.knows(it)));
            if cells == ["", ""] || numbers.iter().any(|&name| is_sum[name as usize]) {
                totals += 1;
                return None;
            }
            if counts.is_empty() {
                entries.list.push(Entry::new(row, None, numbers));
            }
            entries.list.extend(counts.iter().map(|&column| Entry::new(row, Some(column), numbers)));
            let is_long =
                table.separator.is_some() && (width..table.width(row)).any(|it| !table.cell(row, it).is_empty());
            (is_short || is_long)
                .then(|| Problem::new(file, table.place(row), if is_short { TOO_FEW_CELLS } else { TOO_MANY_CELLS }))
        });
        let checked = Problems::check(faults);
        if is_grouped {
            let header = &self.columns[ends[outer]].header;
            context.note(format!("Took each blank in “{header}” for the station above it."));
        }
        if totals > 0 {
            context.note(format!("Left out {} of totals.", words::count(totals, "row")));
        }
        match (checked, entries.count(file, table, context)) {
            (Err(Problems(rows)), Err(Problems(cells))) => Err(Problems([rows, cells].concat())),
            (rows, cells) => rows.and(cells),
        }
    }
}

/// Whether a short row is the last, and starts as the one before it does, which a note under the table does not.
fn breaks_off(table: &Table, row: usize) -> bool {
    let [before, last] = [row - 1, row].map(|row| table.cell(row, 0).replace(char::is_numeric, "0"));
    row + 1 == table.rows() && !last.is_empty() && before.starts_with(&last)
}

/// Whether two columns are two names for one station, such as a code and a name, and not the ends of a trip.
fn are_twins(rows: &[[&str; 2]], has_count: bool) -> bool {
    let [left, right] = [0, 1].map(|side| rows.iter().map(|row| row[side]).collect::<HashSet<_>>());
    let is_one_to_one = rows.iter().collect::<HashSet<_>>().len() == left.len().min(right.len());
    let mirrored = rows.iter().filter(|[a, b]| a.eq_ignore_ascii_case(b)).count();
    // A handful of trips may pair off by chance, but then the same stations are on both sides.
    let could_be_trips = has_count && rows.len() < 6 || 2 * left.intersection(&right).count() >= left.len();
    is_one_to_one && (!could_be_trips || 2 * mirrored >= rows.len())
}
