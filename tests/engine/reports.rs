//! Sentences and tables.

use nextline::internal::city::{City, CitySummary, Network};
use nextline::internal::plan::{Author, Limits, Proposal};
use nextline::internal::report::{self, sentences, tables};

use crate::towns::{evaluator, new_line, parameters, town};

fn scored(city: &City, settings: &str, line: &str) -> Proposal {
    let evaluator = evaluator(city, settings);
    Proposal::new(
        &evaluator,
        &Limits::new(&city.network, &evaluator.parameters).unwrap(),
        Author::Drawn,
        new_line(city, line),
    )
}

fn corner() -> City {
    town(&[('a', 0., 0.), ('b', 3., 0.), ('c', 3., 4.), ('m', 1., 2.)], &["abc"], &[("ac", 6000.)])
}

#[test]
fn the_sentence_gives_length_cost_hours_and_riders() {
    let (city, settings) = (corner(), "speed=60&stop-minutes=1&cost=200");
    let (summary, line) = (CitySummary::new(&city), scored(&city, settings, "ac"));
    let lead = sentences::lead(&summary, &parameters(settings), &line);
    assert_eq!(
        lead,
        "A line of 5.0 km from A to C would cost about 1 billion and save 300 hours for 6,000 riders in the demand's period."
    );
    assert!(
        report::payback(&summary, &parameters(settings), &line)
            .ends_with("1.6 million a year. Undiscounted, that matches the cost in 617 years.")
    );
    let in_rupees = |more: &str| report::payback(&summary, &parameters(&format!("{settings}&currency=₹{more}")), &line);
    assert!(in_rupees("").starts_with("It needs a value of time in ₹"));
    assert!(in_rupees("&value-of-time=180").ends_with("62 years."));
}

#[test]
fn a_line_that_makes_things_worse_says_so() {
    let (city, settings) = (
        town(&[('a', 0., 0.), ('b', 5., 0.3), ('c', 10., 0.), ('m', 5., 0.)], &["abc", "mc"], &[("ac", 600.)]),
        "preset=paper-1",
    );
    let (line, parameters) = (scored(&city, settings, "am"), parameters(settings));
    assert!(sentences::lead(&CitySummary::new(&city), &parameters, &line).contains("make travel worse"));
    assert!(sentences::verdict(&parameters, &line).unwrap().ends_with("worse."));
    assert!(sentences::gain(line.gain, &parameters).ends_with("efficiency loss"));
    assert!(report::payback(&CitySummary::new(&city), &parameters, &line).contains("never"));
}

#[test]
fn names_stay_text_in_csv() {
    let mut city = corner();
    let mut stations = city.network.stations().raw.to_vec();
    stations
        .iter_mut()
        .zip(["=1+1", "<b>, \"x\"", "שלום", "@A1"])
        .for_each(|(station, name)| station.name = name.to_owned());
    city.network = Network::new(stations, city.network.lines().raw.to_vec()).unwrap();
    let table = tables::stations(&city.network, &Default::default(), &scored(&city, "", "ac"));
    let names: Vec<String> =
        csv::Reader::from_reader(table.as_bytes()).records().map(|row| row.unwrap()[1].to_owned()).collect();
    assert_eq!(names, ["'=1+1", "<b>, \"x\"", "שלום", "'@A1"]);
}
