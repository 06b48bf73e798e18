//! A table with a row per pair of stations, or per trip.

use foldhash::HashSet;

use super::entries::{Entries, Entry, is_nothing};
use super::lookup::Names;
use crate::city::words;
use crate::import::files::table::HEAD_ROWS;
use crate::import::files::{Table, number};
use crate::import::interview::Interview;
use crate::import::names::vocabulary::{COUNT, DESTINATION, MEASURE, ORIGIN, PERIOD, TOTAL, Vocabulary, is_total};
use crate::import::{Problem, Problems, Question};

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

struct Column {
    header: String,
    /// Shares of the sampled cells.
    known: f64,
    numeric: f64,
    distinct: usize,
    is_hour_or_year: bool,
}

impl Column {
    fn new(table: &Table, column: usize, header: String, sample: &[usize], names: &Names) -> Self {
        let cells: Vec<&str> = sample.iter().map(|&row| table.cell(row, column)).filter(|it| !is_nothing(it)).collect();
        let share =
            |test: &dyn Fn(&str) -> bool| cells.iter().filter(|it| test(it)).count() as f64 / cells.len().max(1) as f64;
        let distinct = cells.iter().collect::<HashSet<_>>().len();
        let is_within =
            |low: u32, high: u32| share(&|cell| cell.parse().is_ok_and(|it| (low..=high).contains(&it))) == 1.0;
        Self {
            header,
            known: if 3 * cells.len() >= sample.len() { share(&|cell| names.knows(cell)) } else { 0.0 },
            numeric: share(&|cell| number::parse(cell).is_some()),
            is_hour_or_year: is_within(0, 24) || is_within(1990, 2100) || is_within(19_900_101, 21_001_231),
            distinct,
        }
    }

    /// By the first such word, so that "Entry station (to the system)" is an origin.
    fn says(&self, end: Vocabulary, other: Vocabulary) -> bool {
        end.position_in(&self.header).is_some_and(|at| other.position_in(&self.header).is_none_or(|it| at <= it))
    }

    fn is_named_count(&self) -> bool {
        (COUNT.is_in(&self.header) || TOTAL.is_in(&self.header)) && !MEASURE.is_in(&self.header)
    }

    fn as_end(&self, end: Vocabulary, other: Vocabulary) -> f64 {
        let is_named = self.says(end, other);
        let is_other = !is_named && (self.is_named_count() || PERIOD.is_in(&self.header) || self.says(other, end));
        let fit = self.known - 0.2 * self.numeric + 0.02 * self.distinct.min(10) as f64;
        fit + 0.5 * f64::from(is_named) - 0.5 * f64::from(is_other) - 0.2 * f64::from(PERIOD.is_in(&self.header))
    }

    fn as_count(&self) -> Option<f64> {
        let is_other = [MEASURE, PERIOD, ORIGIN, DESTINATION].iter().any(|words| words.is_in(&self.header));
        if self.is_named_count() {
            Some(2.0 + 2.0 * self.numeric + 0.5 * f64::from(TOTAL.is_in(&self.header)))
        } else {
            (self.numeric >= 0.5 && !is_other).then(|| 2.0 + self.numeric - 0.8 * f64::from(self.is_hour_or_year))
        }
    }
}

/// The fullest row above the first that has a station. Titles are shorter, and data has numbers.
fn header_row(table: &Table, names: &Names) -> Option<usize> {
    let head = 0..table.rows().min(HEAD_ROWS);
    let has = |row: usize, words: Vocabulary| {
        table.cells(row).take(200).position(|cell| words.is_in(cell) && !names.knows(cell))
    };
    let is_labelled = |row: usize| has(row, ORIGIN).zip(has(row, DESTINATION)).is_some_and(|(a, b)| a != b);
    let is_number = |cell: &&str| number::parse(cell).is_some();
    let has_station = |row: usize| table.cells(row).take(200).filter(|cell| names.knows(cell)).count() >= 2;
    let first = head.clone().find(|&row| has_station(row) && !is_labelled(row));
    let numbers = |row: usize| table.cells(row).filter(is_number).count();
    let is_data = |row: usize| {
        let names_one = table.cells(row).any(|cell| !is_number(&cell) && names.knows(cell));
        let is_alike =
            |first| numbers(row) > 0 && numbers(row) == numbers(first) && table.filled(row) == table.filled(first);
        !is_labelled(row) && (names_one || first.is_some_and(is_alike))
    };
    let above = (0..first.unwrap_or(head.end)).filter(|&row| table.filled(row) >= 2 && !is_data(row));
    above.rev().max_by_key(|&row| (is_labelled(row) && numbers(row) < 2, table.filled(row), numbers(row) == 0))
}

impl Pairs {
    /// With `is_certain`, the user has said that this is demand, so any two columns will do as a start.
    pub fn find(table: &Table, names: &Names, is_certain: bool) -> Option<Self> {
        let header = header_row(table, names);
        let sample = table.sample(header.map_or(0, |row| row + 1));
        let width = table.widest(&sample).max(header.map_or(0, |row| table.width(row))).min(200);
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
        candidates.sort_by(|a, b| b.0.total_cmp(&a.0));
        let is_pair = |[a, b]: [usize; 2]| {
            // A code and a name of one station go together in every row.
            let cells = sample.iter().map(|&row| (table.cell(row, a), table.cell(row, b)));
            let is_one_to_one = cells.collect::<HashSet<_>>().len() == columns[a].distinct.min(columns[b].distinct);
            let values = |column: usize| sample.iter().map(|&row| table.cell(row, column)).collect::<HashSet<_>>();
            let has_count = (0..width).any(|it| it != a && it != b && columns[it].is_named_count());
            let is_mirror = sample.iter().all(|&row| table.cell(row, a).eq_ignore_ascii_case(table.cell(row, b)));
            !is_mirror
                && (!is_one_to_one
                    || sample.len() < 4 && (has_count || width == 3)
                    || 2 * values(a).intersection(&values(b)).count() >= columns[a].distinct
                        && sample.iter().filter(|&&row| table.cell(row, a) == table.cell(row, b)).count() * 3
                            < sample.len())
        };
        let (_, ends, are_ends_named, is_matched) =
            candidates.into_iter().take(50).find(|it| it.2 || is_certain || is_pair(it.1))?;
        Some(Self { header, columns, ends, are_ends_named, is_matched })
    }

    fn ask(&self, key: &str, label: &str, end: usize, interview: &mut Interview) -> usize {
        let question = Question::new(key, label, self.columns.iter().map(|column| &column.header));
        let chosen = interview.one(question.guess([&self.columns[end].header]).doubtful(!self.are_ends_named));
        self.columns.iter().position(|column| Some(&column.header) == chosen.as_ref()).unwrap_or(end)
    }

    /// Empty if each row is one trip.
    fn count_columns(&self, ends: [usize; 2], interview: &mut Interview) -> Vec<usize> {
        let others = || self.columns.iter().enumerate().filter(|(at, _)| !ends.contains(at));
        let mut ranked: Vec<(f64, &Column)> = others().filter_map(|(_, it)| Some((it.as_count()?, it))).collect();
        // On a tie the last, as counts follow what they count.
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        // "Passenger type" is no count, but a lone column of that name is one, however bad its cells.
        let best =
            ranked.pop().filter(|(_, it)| it.numeric > 0.0 || !it.header.contains([' ', '_']) && others().count() == 1);
        let is_doubtful = match best {
            Some((score, _)) => ranked.last().is_some_and(|next| score - next.0 < 0.7),
            None => others().any(|(_, it)| it.numeric >= 0.5),
        };
        let options = others().map(|(_, it)| (&*it.header, &*it.header)).chain([(ROWS, "none: each row is one trip")]);
        let guess = best.map_or(ROWS, |(_, it)| &it.header);
        let chosen = interview
            .several(Question::labelled("count", "Column of trips", options).guess([guess]).doubtful(is_doubtful));
        others().filter(|(_, it)| chosen.contains(&it.header)).map(|(at, _)| at).collect()
    }

    pub fn entries<'a>(
        &self,
        file: &str,
        table: &'a Table,
        names: &Names,
        interview: &mut Interview,
    ) -> Result<Entries<'a>, Problems> {
        let origin = self.ask("origin", "Column of origins", self.ends[0], interview);
        let other = if origin == self.ends[1] { self.ends[0] } else { self.ends[1] };
        let ends = [origin, self.ask("destination", "Column of destinations", other, interview)];
        if ends[0] == ends[1] {
            return Err(Problem::new(file, "", "One column is both origin and destination. Choose two.").into());
        }
        let counts = self.count_columns(ends, interview);
        let mut entries = Entries::default();
        for (at, column) in self.columns.iter().enumerate().filter(|(at, _)| !ends.contains(at) && !counts.contains(at))
        {
            entries.others.push((at, column.header.clone()));
            let is_like_count = column.as_count().is_some() && column.numeric >= 0.5 && !column.is_hour_or_year;
            if is_like_count
                || column.known >= 0.5 && column.numeric < 0.5
                || column.numeric >= 0.5 && MEASURE.is_in(&column.header) && !column.is_hour_or_year
            {
                entries.unlisted.push(at);
            }
        }
        let headers = counts.iter().map(|&column| format!("“{}”", self.columns[column].header));
        entries.counted = if counts.is_empty() { "one trip a row".to_owned() } else { words::list(headers, "and") };
        self.gather(file, table, names, (ends, &counts), &mut entries, interview)?;
        Ok(entries)
    }

    fn gather<'a>(
        &self,
        file: &str,
        table: &'a Table,
        names: &Names,
        (ends, counts): ([usize; 2], &[usize]),
        entries: &mut Entries<'a>,
        interview: &mut Interview,
    ) -> Result<(), Problems> {
        let header = self.header.map(|row| ends.map(|end| table.cell(row, end)));
        let width = self.header.map_or(usize::MAX, |row| table.width(row));
        let needed = ends.iter().chain(counts).max().map_or(0, |last| last + 1);
        let (mut totals, mut is_sum) = (0, Vec::new());
        entries.list.reserve_exact(table.rows());
        let faults = (self.header.map_or(0, |row| row + 1)..table.rows()).filter_map(|row| {
            let cells = ends.map(|end| table.cell(row, end));
            let is_note = || cells.contains(&"") && table.filled(row) == 1 && !cells.iter().any(|it| names.knows(it));
            let is_short = table.separator.is_some() && table.width(row) < needed;
            if Some(cells) == header || is_note() || is_short && !cells.iter().any(|it| names.knows(it)) {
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
            let fault = match (is_short, is_long) {
                (true, _) => "It has too few cells. Complete the row, or download the file again if it is cut off.",
                (_, true) => {
                    "It has more cells than the header. Put quotes around a name or number that holds the separator."
                }
                _ => return None,
            };
            Some(Problem::new(file, table.place(row), fault))
        });
        let checked = Problems::check(faults);
        if totals > 0 {
            interview.note(format!("Left out {} of totals.", words::count(totals, "row")));
        }
        match (checked, entries.count(file, table, interview)) {
            (Err(Problems(rows)), Err(Problems(cells))) => Err(Problems([rows, cells].concat())),
            (rows, cells) => rows.and(cells),
        }
    }
}
