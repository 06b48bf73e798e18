//! Tables with a row and a column per station: one, or several below or beside each other.

use std::ops::Range;

use foldhash::HashSet;

use super::entries::{Entries, Entry, is_nothing};
use super::lookup::Names;
use crate::import::files::number::{self, DecimalMark};
use crate::import::files::table::{HEAD_ROWS, Table};
use crate::import::interview::Interview;
use crate::import::names::key;
use crate::import::names::vocabulary::{DESTINATION, ORIGIN, header_words, is_total};
use crate::import::problem::quoted;
use crate::import::{Problem, Problems, Question};

pub struct Matrix {
    header: usize,
    /// The column of the rows' stations.
    labels: usize,
    columns: Range<usize>,
    rows: Range<usize>,
    /// Where the titles above it begin.
    top: usize,
    /// The first column that is its own, and not a matrix's to its left.
    left: usize,
}

fn is_count(cell: &str) -> bool {
    is_nothing(cell) || number::parse(cell).is_some()
}

/// The column whose cells below `header` are the same stations as that row's, over a field of numbers.
fn label_column(table: &Table, header: usize, names: &Names) -> Option<usize> {
    let keys: Vec<String> = table.cells(header).map(key).collect();
    let fit = |column: usize| {
        let across: HashSet<&str> = keys[column + 1..].iter().map(String::as_str).filter(|it| !it.is_empty()).collect();
        let rows =
            (header + 1..table.rows()).filter(|&row| !table.cell(row, column).is_empty() && table.filled(row) > 1);
        let rows: Vec<usize> = rows.take(across.len().min(300)).collect();
        let down: HashSet<String> = rows.iter().map(|&row| key(table.cell(row, column))).collect();
        let shared = down.iter().filter(|label| across.contains(label.as_str())).count();
        let is_name = |cell: &&str| number::parse(cell).is_none() && names.knows(cell);
        let known_across = table.cells(header).skip(column + 1).take(300).filter(|cell| names.knows(cell)).count();
        let named = table.cells(header).skip(column + 1).take(300).filter(is_name).count();
        let known_down = rows.iter().filter(|&&row| names.knows(table.cell(row, column))).count();
        let are_stations = shared >= 2 && 2 * shared >= down.len()
            || 2 * known_down > rows.len()
                && 2 * known_across > across.len().min(300)
                && (named >= 2 || known_across >= 4);
        let is_station_column = |it: &usize| down.contains(&keys[*it]) || names.knows(table.cell(header, *it));
        let body: Vec<usize> =
            (column + 1..keys.len()).filter(|_| are_stations).filter(is_station_column).take(20).collect();
        let cells: Vec<&str> =
            rows.iter().take(20).flat_map(|&row| body.iter().map(move |&it| table.cell(row, it))).collect();
        let is_numeric = 2 * cells.iter().filter(|cell| is_count(cell)).count() > cells.len()
            && cells.iter().any(|it| number::parse(it).is_some());
        // In a list of pairs, the cell above the stations is one too, and they repeat.
        let corner = table.cell(header, column);
        let is_list = names.knows(corner)
            || down.contains(&key(corner))
            || 3 * down.len() < 2 * rows.len() && shared < across.len().min(4);
        (are_stations && is_numeric && !is_list).then_some(known_down + shared)
    };
    (0..keys.len().min(8)).rev().filter_map(|column| Some((column, fit(column)?))).max_by_key(|it| it.1).map(|it| it.0)
}

pub fn find(table: &Table, names: &Names) -> Vec<Matrix> {
    let is_list_header =
        |row: usize| table.cells(row).take(30).filter(|it| number::parse(it).is_none() && !it.is_empty()).count() > 2;
    let mut head = (0..table.rows().min(HEAD_ROWS)).filter(|&row| table.filled(row) >= 2);
    let Some((first, labels)) = head.find_map(|row| Some((row, label_column(table, row, names)?))) else {
        return Vec::new();
    };
    // Rows of numeric codes can pass for a header, but not below a real one that is as wide.
    if (0..first).any(|row| {
        is_list_header(row) && table.filled(row) >= table.filled(first) && !table.cell(row, labels).is_empty()
    }) && table.width(first) < 8
    {
        return Vec::new();
    }
    let stations: HashSet<&str> = table.cells(first).skip(labels + 1).filter(|cell| !cell.is_empty()).collect();
    let is_header = |row: &usize| {
        let corner = table.cell(*row, labels);
        !stations.contains(corner)
            && !names.knows(corner)
            && !is_total(corner)
            && 2 * table.cells(*row).filter(|cell| stations.contains(cell)).collect::<HashSet<_>>().len()
                > stations.len()
            && label_column(table, *row, names) == Some(labels)
    };
    let headers: Vec<usize> =
        [first].into_iter().chain((first + 2..table.rows()).filter(is_header).take(500)).collect();
    let (mut matrices, mut top) = (Vec::new(), 0);
    for (index, &header) in headers.iter().enumerate() {
        let mut end = headers.get(index + 1).copied().unwrap_or(table.rows());
        while end > header + 1 && !table.cells(end - 1).skip(labels + 1).any(|cell| number::parse(cell).is_some()) {
            end -= 1;
        }
        matrices.extend(side_by_side(
            table,
            Matrix { header, labels, columns: labels + 1..table.width(header), rows: header + 1..end, top, left: 0 },
        ));
        top = end;
    }
    matrices
}

/// Cuts a matrix wherever its first two stations come again.
fn side_by_side(table: &Table, whole: Matrix) -> Vec<Matrix> {
    let heading = |column: usize| table.cell(whole.header, column);
    let holds_labels =
        |column: usize| whole.rows.clone().take(3).all(|row| table.cell(row, column) == table.cell(row, whole.labels));
    let holds_text = |column: usize| {
        whole.rows.clone().take(20).filter(|&row| !is_count(table.cell(row, column))).count() * 2
            > whole.rows.len().min(20)
    };
    let first =
        whole.columns.clone().find(|&it| !heading(it).is_empty() && !holds_text(it)).unwrap_or(whole.columns.end);
    let starts: Vec<usize> = (first..whole.columns.end)
        .filter(|&it| heading(it) == heading(first) && heading(it + 1) == heading(first + 1))
        .collect();
    let own_labels = |start: usize| Some(start - 1).filter(|&column| start != first && holds_labels(column));
    let matrix = |(index, &start): (usize, &usize)| {
        let end = starts.get(index + 1).map_or(whole.columns.end, |&next| own_labels(next).unwrap_or(next));
        let left = if index == 0 { 0 } else { own_labels(start).unwrap_or(start) };
        Matrix {
            labels: own_labels(start).unwrap_or(whole.labels),
            columns: start..end,
            rows: whole.rows.clone(),
            left,
            ..whole
        }
    };
    starts.iter().enumerate().map(matrix).collect()
}

/// Asks which of several matrices to read.
pub fn choose<'a>(table: &Table, matrices: &'a [Matrix], interview: &mut Interview) -> &'a Matrix {
    if let [only] = matrices {
        return only;
    }
    let titles: Vec<Vec<&str>> =
        matrices.iter().map(|matrix| matrix.titles(table).map(|(_, text)| text).collect()).collect();
    let title = |index: usize| {
        let is_own = |text: &&&str| titles.iter().filter(|other| other.contains(text)).count() == 1;
        titles[index].iter().rfind(is_own).map_or(format!("matrix {}", index + 1), |title| (*title).to_owned())
    };
    let options: Vec<String> = (0..matrices.len()).map(title).collect();
    let guess = options.iter().find(|title| !is_total(title)).or(options.first());
    let chosen = interview.one(Question::new("matrix", "Matrix to read", &options).guess(guess).doubtful(true));
    &matrices[options.iter().position(|title| Some(title) == chosen.as_ref()).unwrap_or(0)]
}

impl Matrix {
    /// The texts above it and in its corner, each after its column.
    fn titles<'a>(&self, table: &'a Table) -> impl Iterator<Item = (usize, &'a str)> {
        let above =
            (self.top..self.header).flat_map(|row| (self.left..self.columns.end).map(move |column| (row, column)));
        let corner = (self.left..self.columns.start).map(|column| (self.header, column));
        above
            .chain(corner)
            .map(|(row, column)| (column, table.cell(row, column)))
            .filter(|(_, text)| !text.is_empty())
            .take(50)
    }

    /// None if nothing says.
    fn rows_are_exits(&self, table: &Table) -> Option<bool> {
        let is_exit = |text: &str| match (ORIGIN.position_in(text), DESTINATION.position_in(text)) {
            (None, None) => None,
            (origin, destination) => Some(destination.unwrap_or(usize::MAX) < origin.unwrap_or(usize::MAX)),
        };
        let mut titles: Vec<(usize, &str)> = self.titles(table).collect();
        titles.retain(|(_, text)| header_words(text).len() <= 4);
        // The last column adds up each row, so it is named after the rows.
        let last = table.cell(self.header, self.columns.end.saturating_sub(1));
        if is_total(last) {
            titles.insert(0, (self.labels, last));
        }
        let sentence = self.titles(table).find_map(|(_, text)| is_exit(text.to_lowercase().split_once("rows")?.1));
        sentence.or_else(|| {
            titles.iter().rev().find_map(|&(column, text)| Some(is_exit(text)? == (column < self.columns.start)))
        })
    }

    pub fn entries<'a>(
        &self,
        file: &str,
        table: &'a Table,
        names: &Names,
        interview: &mut Interview,
    ) -> Result<Entries<'a>, Problems> {
        let said = self.rows_are_exits(table);
        let options = [("origins", "where trips start"), ("destinations", "where trips end")];
        let question = Question::labelled("rows", "The rows of the matrix", options)
            .guess([options[usize::from(said == Some(true))].0]);
        if said == Some(true) && interview.answer("rows").is_none() {
            interview.note(
                "Read the rows of the matrix as exits, as its labels say (--read rows=origins changes that).".into(),
            );
        }
        let are_exits = interview.one(question.doubtful(said.is_none())).is_some_and(|rows| rows == "destinations");
        let (rows, columns) = self.without_totals(table, names, interview);
        let mut entries = Entries { counted: "the cells of the matrix".to_owned(), ..Entries::default() };
        let headers = table.headers(Some(self.header), self.labels);
        entries.others = headers.into_iter().enumerate().skip(self.left).collect();

        entries.unlisted = (0..self.labels)
            .filter(|&it| {
                let distinct = rows.iter().map(|&row| table.cell(row, it)).collect::<HashSet<_>>().len();
                2 * distinct > rows.len()
            })
            .collect();
        let across: Vec<u32> =
            columns.iter().map(|&column| entries.names.number(table.cell(self.header, column))).collect();
        for &row in &rows {
            let down = entries.names.number(table.cell(row, self.labels));
            for (&column, &across) in columns.iter().zip(&across) {
                // A diagonal is often crossed out.
                let cell = table.cell(row, column);
                if !cell.is_empty() && (down != across || is_count(cell)) {
                    entries.list.push(Entry::new(
                        row,
                        Some(column),
                        if are_exits { [across, down] } else { [down, across] },
                    ));
                }
            }
        }
        entries.count(file, table, interview)?;
        match *rows {
            [.., before, last]
                if table.separator.is_some()
                    && last + 1 == table.rows()
                    && table.width(last) < table.width(before)
                    && table.width(before) == table.width(rows[0])
                    && table.width(before) == table.width(self.header) =>
            {
                let message = "It has too few cells. Complete the row, or download the file again if it is cut off.";
                Err(Problem::new(file, table.place(last), message).into())
            }
            _ => Ok(entries),
        }
    }

    /// The rows and columns of stations. A total is known by its label, or by being the sum of the others.
    fn without_totals(&self, table: &Table, names: &Names, interview: &mut Interview) -> (Vec<usize>, Vec<usize>) {
        let has_counts =
            |row: &usize| self.columns.clone().any(|column| number::parse(table.cell(*row, column)).is_some());
        let rows = self.rows.clone().filter(|row| has_counts(row) || names.knows(table.cell(*row, self.labels)));
        let mut axes: [Vec<usize>; 2] = [rows.collect(), self.columns.clone().collect()];
        let mut totals = Vec::new();
        for axis in 0..2 {
            let label = |at: usize| if axis == 0 { table.cell(at, self.labels) } else { table.cell(self.header, at) };
            let cell = |at: usize, other: usize| if axis == 0 { table.cell(at, other) } else { table.cell(other, at) };
            let (lines, across) = (&axes[axis], &axes[1 - axis]);
            let is_sum = |at: usize| {
                [DecimalMark::Point, DecimalMark::Comma].iter().any(|mark| {
                    let value = |at: usize, other: usize| mark.parse(cell(at, other)).unwrap_or(0.0);
                    let adds_up = |&other: &usize| {
                        let all: f64 = lines.iter().map(|&line| value(line, other)).sum();
                        (all - 2.0 * value(at, other)).abs() <= 0.005 * all
                    };
                    lines.len() > 2 && across.iter().any(|&other| value(at, other) > 0.0) && across.iter().all(adds_up)
                })
            };
            let is_outer = |at: usize| lines.first() == Some(&at) || lines.last() == Some(&at);
            let is_station = |&at: &usize| {
                names.knows(label(at)) || !(label(at).is_empty() || is_total(label(at)) || is_outer(at) && is_sum(at))
            };
            let (stations, sums): (Vec<usize>, Vec<usize>) = lines.iter().partition(|at| is_station(at));
            let has_trips = |at: &usize| across.iter().any(|&other| !cell(*at, other).is_empty());
            totals.extend(
                sums.into_iter()
                    .filter(has_trips)
                    .map(|at| if label(at).is_empty() { "(no label)" } else { label(at) }),
            );
            axes[axis] = stations;
        }
        totals.sort_unstable();
        totals.dedup();
        if !totals.is_empty() {
            interview.note(format!("Left out the totals of the matrix: {}.", quoted(totals, "and")));
        }
        axes.into()
    }
}
