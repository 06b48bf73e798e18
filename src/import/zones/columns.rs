//! Finds the columns of population and jobs.

use std::collections::BTreeSet;

use crate::city::{ChoiceKey, Demand, Prompt, words};
use crate::import::context::ImportContext;
use crate::import::files::number::{self, DecimalMark, Evidence};
use crate::import::names::vocabulary::{ID, JOBS, MEASURE, POPULATION, ROW_NUMBER, ZONE_MEASURE};
use crate::import::{Problem, Question, QuestionOption};

/// A column of text, with a cell for each row.
pub struct Column<'a> {
    pub header: String,
    pub cells: Vec<&'a str>,
}

/// A column that is mostly numbers.
pub struct Counts {
    pub header: String,
    /// The count in each row, or 0 where a cell is no count.
    pub values: Vec<f64>,
    pub total: f64,
    /// How many cells hold something other than a count, such as a code for missing data.
    skipped: usize,
    /// Whether the column looks like a code, a year or a measure.
    is_unlikely: bool,
}

pub struct Chosen {
    pub population: Counts,
    pub jobs: Option<Counts>,
}

fn is_measure(header: &str) -> bool {
    [ZONE_MEASURE, MEASURE, ID, ROW_NUMBER].iter().any(|words| words.is_in(header))
}

pub fn is_population_header(header: &str) -> bool {
    // "POP2020" and "pop10" carry their year.
    POPULATION.is_in(header.trim_end_matches(|letter: char| letter.is_ascii_digit()))
        && !is_measure(header)
        && !JOBS.is_in(header)
}

impl Counts {
    /// Returns whether the column could count people. The numbers of districts, 1 to n, are no counts.
    pub fn could_be_people(&self) -> bool {
        let count = self.values.len() as f64;
        !self.is_unlikely && self.total > 0.0 && self.total != count * (count + 1.0) / 2.0
    }

    /// Reads a column as counts. Returns `None` if most of its cells are not numbers.
    pub fn of(column: &Column) -> Option<Self> {
        let filled: Vec<&str> = column.cells.iter().copied().filter(|cell| !number::is_blank(cell)).collect();
        if filled.is_empty() || filled.iter().take(20).all(|cell| number::parse(cell).is_none()) {
            return None;
        }
        let mark = decimal_mark(&filled);
        let count = |cell: &str| mark.parse(cell).filter(|count| (0.0..=Demand::MAX_TRIPS).contains(count));
        let counts: Vec<Option<f64>> = column.cells.iter().map(|cell| count(cell)).collect();
        let skipped = filled.len() - counts.iter().flatten().count();
        let values: Vec<f64> = counts.into_iter().map(|count| count.unwrap_or(0.0)).collect();
        let is_code = filled.len() > 9 && filled.iter().all(|cell| cell.len() == filled[0].len() && cell.len() >= 5);
        let is_constant = filled.len() > 2 && filled.iter().all(|cell| *cell == filled[0]);
        let is_unlikely = is_code || is_constant || is_measure(&column.header);
        let total = values.iter().sum();
        (2 * skipped < filled.len()).then(|| Self {
            header: column.header.clone(),
            values,
            total,
            skipped,
            is_unlikely,
        })
    }
}

/// Returns the decimal mark of `cells`. Where no cell proves the mark, one before every three last digits separates
/// thousands: people are seldom counted to three decimals.
fn decimal_mark(cells: &[&str]) -> DecimalMark {
    let mut ambiguous = None;
    for cell in cells {
        match number::evidence(cell) {
            Evidence::Proves(mark) => return mark,
            Evidence::Ambiguous(mark) => ambiguous = Some(mark),
            Evidence::NoMark => {}
        }
    }
    ambiguous.map_or(DecimalMark::Point, DecimalMark::other)
}

/// Asks for the population and the jobs among `counts`, each shown with its total.
///
/// Of several likely columns the guess is the one with the greatest total, since the others are usually parts of it.
pub fn choose(file: &str, mut counts: Vec<Counts>, context: &mut ImportContext) -> Result<Chosen, Problem> {
    let options: Vec<QuestionOption> = counts
        .iter()
        .map(|it| QuestionOption::new(&it.header, &format!("{} ({} in all)", it.header, words::fixed(it.total, 0))))
        .collect();
    let greatest = |test: &dyn Fn(&Counts) -> bool| {
        counts
            .iter()
            .filter(|it| test(it) && it.total > 0.0)
            .max_by(|a, b| a.total.total_cmp(&b.total))
            .map(|it| it.header.clone())
    };
    let named = greatest(&|it| is_population_header(&it.header)).map(|header| whole_of(header, &counts));
    let jobs = greatest(&|it| JOBS.is_in(&it.header) && !is_measure(&it.header));
    let guess = named.clone().or_else(|| greatest(&|it| !it.is_unlikely && !JOBS.is_in(&it.header)));
    let question = Question::labelled("population", &format!("Population in {file}"), options.clone());
    let has_options = !options.is_empty();
    let population =
        if has_options { context.choose_one(question.guess(guess).doubtful(named.is_none())) } else { None };
    let jobs =
        context.choose_one(Question::labelled("jobs", &format!("Jobs in {file}"), options).guess(jobs).or_none());
    let mut take = |header: Option<String>| {
        Some(counts.swap_remove(counts.iter().position(|it| Some(&it.header) == header.as_ref())?))
    };
    let Some(population) = take(population) else {
        let message = "It holds zones, but no column is a count of people. \
            Add their counts in a table with the same ids, together with it.";
        let problem = Problem::new(file, "", message);
        let prompt = Prompt::new("Or choose the column of people", ChoiceKey::read("population"), "COLUMN");
        return Err(if has_options { problem.with_prompt(prompt) } else { problem });
    };
    let jobs = take(jobs);
    for Counts { header, skipped, .. } in [&population].into_iter().chain(&jobs).filter(|it| it.skipped > 0) {
        context.warn(format!(
            "Took {} of “{header}” in {file} as 0, for being negative or no number.",
            words::count(*skipped, "value")
        ));
    }
    Ok(Chosen { population, jobs })
}

/// Returns the header of the column that is the sum of this one and another, as all residents are of women and men. If
/// there is none, it returns `header`.
fn whole_of(header: String, counts: &[Counts]) -> String {
    let people = || counts.iter().filter(|it| it.total > 0.0 && !JOBS.is_in(&it.header));
    let Some(part) = people().find(|it| it.header == header) else { return header };
    let adds_up = |rest: &Counts, whole: &Counts| {
        let mut rows = part.values.iter().zip(&rest.values).zip(&whole.values);
        rows.all(|((part, rest), whole)| (part + rest - whole).abs() < 0.5)
    };
    let whole =
        people().filter(|whole| whole.total > part.total).find(|whole| people().any(|rest| adds_up(rest, whole)));
    whole.map_or(header, |whole| whole.header.clone())
}

impl Column<'_> {
    pub fn distinct_count(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).collect::<BTreeSet<_>>().len()
    }
}
