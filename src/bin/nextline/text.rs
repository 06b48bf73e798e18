//! What a terminal is shown: tables, warnings and the progress bar.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use nextline::internal::city::{CitySummary, words};
use nextline::internal::import::Review;
use nextline::internal::model;
use nextline::internal::params::Parameters;
use nextline::internal::plan::{Plan, Proposal};
use nextline::internal::report::{self, sentences};
use unicode_width::UnicodeWidthStr;

const BAR_STEPS: f64 = 1000.0;
/// The most rows that are shown of a list that may be as long as the city.
const MAX_ROWS: usize = 20;

/// Replaces control characters with spaces, since a name from a file must not control the terminal.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

pub fn warn(message: &str) {
    eprintln!("warning: {}", printable(message));
}

pub fn warn_of_city(city: &CitySummary) {
    city.provenance.notes.iter().for_each(|note| eprintln!("note: {}", printable(&note.with_flags())));
    for doubt in &city.provenance.doubts {
        warn(&doubt.message());
    }
    if let Some(most) = city.provenance.unmatched.first() {
        let (trips, names) =
            (words::rounded(city.provenance.unmatched_trips()), words::count(city.provenance.unmatched.len(), "name"));
        warn(&format!(
            "{trips} trips are left out, at {names} matching no station, such as “{}”. Give --match NAME=STATION.",
            most.name
        ));
    }
}

/// Returns a progress bar that shows on standard error, and only if that is a terminal. It clears itself when dropped.
pub fn progress_bar(doing: &'static str) -> ProgressBar {
    let style =
        ProgressStyle::with_template("{msg} {bar:40} {percent} %").unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(BAR_STEPS as u64).with_style(style).with_message(doing).with_finish(ProgressFinish::AndClear)
}

pub fn set_share(bar: &ProgressBar, share: f64) {
    bar.set_position((share * BAR_STEPS) as u64);
}

/// Formats a table. `align` has a `<` or a `>` for each column. A table with no rows is left out, heading and all.
fn table<const N: usize>(heading: &str, align: &str, rows: impl IntoIterator<Item = [String; N]>) -> String {
    let rows: Vec<[String; N]> = rows.into_iter().map(|row| row.map(|cell| printable(&cell))).collect();
    let widths: [usize; N] =
        std::array::from_fn(|column| rows.iter().map(|row| row[column].width()).max().unwrap_or(0));
    let line = |row: &[String; N]| {
        let cells = row.iter().zip(widths).zip(align.chars()).map(|((cell, width), align)| {
            let gap = " ".repeat(width - cell.width());
            if align == '<' { format!("  {cell}{gap}") } else { format!("  {gap}{cell}") }
        });
        format!("{}\n", cells.collect::<String>().trim_end())
    };
    if rows.is_empty() { String::new() } else { format!("\n{heading}\n{}", rows.iter().map(line).collect::<String>()) }
}

/// Returns the first items of a list, and how many more there are.
fn some_of(items: impl ExactSizeIterator<Item = String>, most: usize) -> String {
    let more = items.len().checked_sub(most).filter(|more| *more > 0).map(|more| format!("{more} more"));
    items.take(most).chain(more).collect::<Vec<_>>().join(", ")
}

pub fn inspection(city: &CitySummary, review: &Review) -> String {
    let CitySummary { network, provenance, .. } = city;
    let trips = |trips: f64| words::fixed(trips, if trips.fract() == 0.0 { 0 } else { 2 });
    let facts = [
        ("links", network.links().len().to_string()),
        ("route km", words::fixed(network.route_km(), 1)),
        ("connected components", city.component_count().to_string()),
        ("trips used", trips(city.trips)),
        ("  of them unserved", trips(city.unserved_trips)),
        ("same-station trips", trips(provenance.same_station_trips)),
        ("unmatched trips", trips(provenance.unmatched_trips())),
    ];
    let lines = network.lines().iter().map(|line| {
        let services = line.services.iter().map(|service| sentences::service(network, service));
        [line.name.clone(), some_of(services, 3)]
    });
    let guesses = review.questions.iter().map(|question| {
        let options = some_of(question.options.iter().map(|option| option.value.clone()), 6);
        // A coordinate system may run to hundreds of characters.
        let chosen: String = some_of(question.chosen.iter().cloned(), 6).chars().take(60).collect();
        [format!("{}={chosen}", question.key), question.label.clone(), options]
    });
    let filters = review.filters.iter().map(|filter| {
        let values =
            filter.values.iter().map(|value| format!("{}{}", value.value, if value.kept { " (kept)" } else { "" }));
        [filter.column.clone(), some_of(values, 8)]
    });
    let unmatched = review.unmatched.iter().take(MAX_ROWS).map(|name| {
        let hint = name.suggestions.first().map(|id| format!("perhaps {id}"));
        [name.name.clone(), trips(name.trips), hint.unwrap_or_default()]
    });
    [
        format!("{}: {}\n", printable(city.name()), sentences::city(city)),
        table("Files", "<<", review.files.iter().map(|file| [file.name.clone(), file.taken_for.clone()])),
        table("Figures", "<>", facts.map(|(name, value)| [name.to_owned(), value])),
        table("Doubts, gravest first", "<", provenance.doubts.iter().map(|doubt| [doubt.message()])),
        table("Lines", "<<", lines),
        table("Guesses (change one with --read KEY=VALUE)", "<<<", guesses),
        table("Filters (keep rows with --where COLUMN=VALUE)", "<<", filters),
        table("Unmatched names, most trips first (fix one with --match NAME=STATION)", "<><", unmatched),
        table("Notes", "<", provenance.notes.iter().map(|note| [note.with_flags()])),
    ]
    .concat()
}

pub fn plan(city: &CitySummary, parameters: &Parameters, plan: &Plan) -> String {
    let (network, best) = (&city.network, &plan.proposals[0]);
    let said = [sentences::lead(city, parameters, best)]
        .into_iter()
        .chain(sentences::newly_within_walk(best))
        .chain(sentences::verdict(parameters, best))
        .chain(report::cautions(city, plan.stopped_early));
    let served = network.served();
    let stops = best.change.stops.iter().enumerate().map(|(position, &stop)| {
        let [boardings, entries] =
            [&best.ridership.boardings, &best.ridership.entries].map(|riders| words::rounded(riders[position]));
        let new = if served[stop] { "" } else { "new" };
        [network.name(stop).to_owned(), network.text_id(stop).to_owned(), boardings, entries, new.to_owned()]
    });
    let summary = |line: &Proposal| {
        let (length, cost) =
            (parameters.units.length(line.length_km), sentences::money(line.cost_millions, parameters));
        [
            sentences::title(network, &line.change.stops),
            length,
            cost,
            sentences::gain(line.gain, parameters),
            sentences::author(line.author).to_owned(),
        ]
    };
    [
        format!("{}: {}\n\n", printable(city.name()), sentences::city(city)),
        said.map(|sentence| printable(&sentence) + "\n").collect(),
        table(
            "Broken limits",
            "<<",
            best.broken_limits.iter().map(|limit| [limit.key().to_owned(), limit.to_string()]),
        ),
        table(
            "Stops",
            "<<>><",
            [["name", "id", "boardings", "entries", ""].map(String::from)].into_iter().chain(stops),
        ),
        table(
            "Scores (lower is better)",
            "<>>>",
            [["", "before", "after", "change"].map(String::from)].into_iter().chain(sentences::score_rows(best)),
        ),
        table(
            "Proposals, best first",
            "<>>><",
            plan.proposals.iter().filter(|_| plan.proposals.len() > 1).map(summary),
        ),
        format!("\n{}\n", model::limitations(parameters)),
    ]
    .concat()
}
