//! Recognises a table with a row per pair of stations or per trip, and picks its origin, destination and count columns.

use foldhash::HashSet;

use super::columns::{ColumnProfile, MAX_PROFILED_COLUMNS, TripEnd};
use super::header_row;
use super::station_names::StationNames;
use crate::city::{DoubtKind, Fix, Flag, StationId};
use crate::import::best::highest_scoring;
use crate::import::context::ImportContext;
use crate::import::files::{Table, number};
use crate::import::names::vocabulary::{is_time_of_day, is_total};
use crate::import::problem::quoted;
use crate::import::{Question, QuestionOption};

/// The answer to the question `count` that makes each row one trip.
const COUNT_ROWS: &str = "rows";
/// How many pairs of columns are matched to stations, which is slow.
const MAX_TRIED: usize = 6;

pub struct PairList {
    pub header_row: Option<usize>,
    pub columns: Vec<ColumnProfile>,
    /// Whether the values at both ends are stations. If not, only the headers or the user say that these are trips.
    pub has_known_stations: bool,
    guessed_ends: EndColumns,
    /// Whether the headers say which end is which.
    are_ends_named: bool,
}

#[derive(Clone, Copy)]
pub struct EndColumns {
    pub origin: usize,
    pub destination: usize,
}

impl EndColumns {
    pub fn contains(self, column: usize) -> bool {
        column == self.origin || column == self.destination
    }

    pub fn last(self) -> usize {
        self.origin.max(self.destination)
    }
}

/// Two columns that could be the ends of the trips.
struct Candidate {
    ends: EndColumns,
    score: f64,
    are_ends_named: bool,
    has_known_stations: bool,
}

impl PairList {
    /// Recognises `table` as a list of pairs. With `is_forced`, the user has said that this is demand, so any two
    /// columns will do as a first guess.
    pub fn find<'a>(table: &'a Table, names: &StationNames<'a>, is_forced: bool) -> Option<Self> {
        let header_row = header_row::find(table, names);
        let sample = table.sample(header_row.map_or(0, |row| row + 1));
        let header_width = header_row.map_or(0, |row| table.width(row));
        let width = table.max_width(&sample).max(header_width).min(MAX_PROFILED_COLUMNS);
        let mut columns = Vec::new();
        for (column, header) in table.headers(header_row, width).into_iter().enumerate() {
            columns.push(ColumnProfile::new(table, column, header, &sample, names));
        }
        let is_plausible = |candidate: &Candidate| {
            is_forced
                || candidate.are_ends_named
                || !name_the_same_station(table, &sample, candidate.ends, has_count_column(&columns, candidate.ends))
        };
        let likeliest = candidates(&columns, is_forced).into_iter().take(50).filter(is_plausible);
        let (Candidate { ends, are_ends_named, has_known_stations, .. }, stations) =
            best_matched(likeliest, table, &sample, names)?;
        let has_known_stations = has_known_stations && stations.iter().any(Option::is_some);
        if !(has_known_stations || are_ends_named || is_forced) {
            return None;
        }
        if let Some(network) = names.network {
            let km: Vec<Option<f64>> =
                stations.iter().map(|ends| ends.map(|[from, to]| network.straight_km(from, to))).collect();
            for (index, column) in columns.iter_mut().enumerate().filter(|(_, column)| column.number_share >= 0.5) {
                let values = sample
                    .iter()
                    .zip(&km)
                    .filter_map(|(&row, km)| Some([(*km)?, number::parse(table.cell(row, index))?]));
                column.distance_correlation = correlation(values.filter(|[km, _]| *km > 0.0).collect());
            }
        }
        Some(Self { header_row, columns, has_known_stations, guessed_ends: ends, are_ends_named })
    }

    pub fn has_count_column(&self) -> bool {
        has_count_column(&self.columns, self.guessed_ends)
    }

    /// Asks for the columns of origins and destinations. The user may choose the same column for both.
    pub fn choose_ends(&self, context: &mut ImportContext) -> EndColumns {
        let mut choose = |key: &str, label: &str, guess: usize| {
            let question = Question::new(key, label, self.columns.iter().map(|column| &column.header));
            let question = question.guess([&self.columns[guess].header]).doubtful(!self.are_ends_named);
            context.choose_index(question).unwrap_or(guess)
        };
        let guessed = self.guessed_ends;
        let origin = choose("origin", "Column of origins", guessed.origin);
        let other = if origin == guessed.destination { guessed.origin } else { guessed.destination };
        EndColumns { origin, destination: choose("destination", "Column of destinations", other) }
    }

    /// Returns the columns to add up. There are none if each row is one trip.
    pub fn choose_counts(&self, ends: EndColumns, context: &mut ImportContext) -> Vec<usize> {
        let others: Vec<usize> = (0..self.columns.len()).filter(|&column| !ends.contains(column)).collect();
        let header = |column: usize| self.columns[column].header.as_str();
        let (best, is_doubtful) = self.guess_count(ends, &others);
        let guess: Vec<&str> = match best.map(header) {
            // Hours are parts of one day and are added up, unlike years or kinds of day.
            Some(best) if is_time_of_day(best) => {
                others.iter().map(|&column| header(column)).filter(|header| is_time_of_day(header)).collect()
            }
            Some(best) => vec![best],
            None => vec![COUNT_ROWS],
        };
        let mut options: Vec<QuestionOption> =
            others.iter().map(|&column| QuestionOption::plain(header(column))).collect();
        options.push(QuestionOption::new(COUNT_ROWS, "none: each row is one trip"));
        let question = Question::labelled("count", "Column of trips", options).doubtful(is_doubtful || guess.len() > 1);
        // Beside a total, the other columns are its parts.
        if context.user_answer("count").is_none() && !guess.iter().any(|header| is_total(header)) {
            let is_count = |column: &ColumnProfile| {
                column.number_share >= 0.5
                    && column.count_score().is_some()
                    && (column.is_named_count() || !column.could_be_period)
            };
            let unused: Vec<&str> = others
                .iter()
                .filter(|&&it| is_count(&self.columns[it]) && !guess.contains(&header(it)))
                .map(|&it| header(it))
                .collect();
            doubt_unused_counts(&guess, &unused, context);
        }
        let chosen = context.choose_many(question.guess(guess));
        others.into_iter().filter(|&column| chosen.contains(&self.columns[column].header)).collect()
    }

    /// Returns the likeliest count among the columns `others`, and whether that guess is doubtful.
    fn guess_count(&self, ends: EndColumns, others: &[usize]) -> (Option<usize>, bool) {
        let mut scored = Vec::new();
        for &index in others {
            let column = &self.columns[index];
            let Some(score) = column.count_score() else { continue };
            // Counts follow the stations, the main one first. With small numbers, the first is more often a period.
            let after_ends = if index > ends.last() { 0.3 } else { 0.0 };
            let tie_break = index as f64 * if column.could_be_period { 1e-4 } else { -1e-4 };
            scored.push((index, score + (after_ends + tie_break)));
        }
        scored.sort_by(|(_, a), (_, b)| a.total_cmp(b));
        if let Some((index, score)) = scored.pop() {
            let column = &self.columns[index];
            // "Passenger type" is not a count, but a lone "passengers" is one, even if none of its cells is a number.
            let is_lone_word = others.len() == 1 && !column.header.contains([' ', '_']);
            if column.number_share > 0.0 || is_lone_word {
                let has_close_second = scored.last().is_some_and(|(_, second)| score - second < 0.7);
                return (Some(index), has_close_second || (column.could_be_period && !column.is_named_count()));
            }
        }
        (None, others.iter().any(|&index| self.columns[index].number_share >= 0.5))
    }
}

/// Returns the one of the first few `candidates` whose rows most often are trips between two stations, and those
/// stations.
fn best_matched<'a>(
    candidates: impl Iterator<Item = Candidate>,
    table: &'a Table,
    sample: &[usize],
    names: &StationNames<'a>,
) -> Option<(Candidate, Vec<Option<[StationId; 2]>>)> {
    let mut tried: Vec<(Candidate, Vec<Option<[StationId; 2]>>)> = Vec::new();
    for candidate in candidates {
        let EndColumns { origin, destination } = candidate.ends;
        if tried.iter().any(|(other, _)| other.ends.contains(origin) && other.ends.contains(destination)) {
            continue;
        }
        let rows: Vec<[&str; 2]> =
            sample.iter().map(|&row| [origin, destination].map(|column| table.cell(row, column))).collect();
        let stations = names.match_rows(&rows);
        let share = stations.iter().flatten().filter(|[from, to]| from != to).count() as f64 / rows.len().max(1) as f64;
        tried.push((Candidate { score: candidate.score + 2.0 * share, ..candidate }, stations));
        if share > 0.8 || tried.len() == MAX_TRIED {
            break;
        }
    }
    highest_scoring(tried, |(candidate, _)| Some(candidate.score))
}

/// Returns Pearson's correlation of the logarithms, since a few pairs have most of the trips. It is 0 if there are too
/// few to tell.
fn correlation(mut pairs: Vec<[f64; 2]>) -> f64 {
    if pairs.len() < 20 {
        return 0.0;
    }
    for value in pairs.iter_mut().flatten() {
        *value = libm::log1p(value.abs());
    }
    let means = [0, 1].map(|axis| pairs.iter().map(|pair| pair[axis]).sum::<f64>() / pairs.len() as f64);
    let product =
        |a: usize, b: usize| pairs.iter().map(|pair| (pair[a] - means[a]) * (pair[b] - means[b])).sum::<f64>();
    product(0, 1) / (product(0, 0) * product(1, 1)).sqrt().max(1e-9)
}

/// Returns the pairs of columns that could be the ends of the trips, likeliest first.
fn candidates(columns: &[ColumnProfile], is_forced: bool) -> Vec<Candidate> {
    let mut candidates = Vec::new();
    for (origin, from) in columns.iter().enumerate() {
        for (destination, to) in columns.iter().enumerate() {
            if origin == destination {
                continue;
            }
            let are_ends_named =
                TripEnd::Origin.is_named_by(&from.header) && TripEnd::Destination.is_named_by(&to.header);
            let min_share = if are_ends_named { 0.01 } else { 0.3 };
            let has_known_stations = from.station_share.min(to.station_share) >= min_share;
            if has_known_stations || are_ends_named || is_forced {
                let mut score = from.end_score(TripEnd::Origin) + to.end_score(TripEnd::Destination);
                if origin < destination {
                    score += 0.3;
                }
                // Of equal candidates, the leftmost wins.
                score -= 0.001 * (origin + destination) as f64;
                let ends = EndColumns { origin, destination };
                candidates.push(Candidate { ends, score, are_ends_named, has_known_stations });
            }
        }
    }
    candidates.sort_by(|a, b| b.score.total_cmp(&a.score));
    candidates
}

fn has_count_column(columns: &[ColumnProfile], ends: EndColumns) -> bool {
    columns.iter().enumerate().any(|(index, column)| !ends.contains(index) && column.count_score().is_some())
}

/// Returns whether two columns are two names for one station, such as a code and a name, and not the ends of a trip.
fn name_the_same_station(table: &Table, sample: &[usize], ends: EndColumns, has_count: bool) -> bool {
    let rows: Vec<(&str, &str)> =
        sample.iter().map(|&row| (table.cell(row, ends.origin), table.cell(row, ends.destination))).collect();
    let origins: HashSet<&str> = rows.iter().map(|&(origin, _)| origin).collect();
    let destinations: HashSet<&str> = rows.iter().map(|&(_, destination)| destination).collect();
    let is_one_to_one = rows.iter().collect::<HashSet<_>>().len() == origins.len().min(destinations.len());
    // Trips may be one-to-one by chance if there are few, or if the same stations are on both sides.
    let could_be_trips =
        (has_count && rows.len() < 6) || 2 * origins.intersection(&destinations).count() >= origins.len();
    let equal_rows = rows.iter().filter(|(origin, destination)| origin.eq_ignore_ascii_case(destination)).count();
    is_one_to_one && (!could_be_trips || 2 * equal_rows >= rows.len())
}

/// Raises a doubt if there are `unused` columns of counts beside the `taken` ones.
pub fn doubt_unused_counts(taken: &[&str], unused: &[&str], context: &mut ImportContext) {
    if unused.is_empty() {
        return;
    }
    let read = |header: &&str| Flag::read("count", header);
    let mut fixes: Vec<Fix> =
        unused.iter().take(3).map(|header| Fix::new(format!("Take “{header}”"), [read(header)])).collect();
    fixes.push(Fix::new("Add them all up", taken.iter().chain(unused).map(read)));
    let finding = format!(
        "The trips are those of {}. The numbers in {} went unused.",
        quoted(taken, "and"),
        quoted(unused, "and")
    );
    context.doubt(DoubtKind::UnusedCounts, "", finding, fixes);
}
