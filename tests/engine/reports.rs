//! Sentences, tables and project files.

use nextline::internal::city::{City, NamedLine, Network, PlannedDemand, PlannedStation, Scenario};
use nextline::internal::plan::{Author, Limits, Proposal};
use nextline::internal::report::{CitySummary, Project, Work, is_project, sentences, tables};
use proptest::prelude::*;

use crate::seeded;
use crate::towns::{parameters, stops, study, tangle, town};

fn scored(city: &City, settings: &str, line: &str) -> Proposal {
    let study = study(city, settings);
    Proposal::new(&study, &Limits::new(&city.network, &study.parameters).unwrap(), Author::Drawn, stops(city, line))
}

fn corner() -> City {
    town(&[('a', 0., 0.), ('b', 3., 0.), ('c', 3., 4.), ('m', 1., 2.)], &["abc"], &[("ac", 6000.)])
}

#[test]
fn the_sentence_gives_length_cost_hours_and_riders() {
    let (city, settings) = (corner(), "speed=60&stop-minutes=1&cost=200");
    let (summary, line) = (CitySummary::new(&city), scored(&city, settings, "ac"));
    let lead = sentences::lead(&summary, &parameters(settings), &line);
    assert_eq!(lead, "A line of 5.0 km from A to C would cost about 1 billion and save 300 hours for 6,000 riders.");
    assert!(
        sentences::payback(&parameters(settings), &line)
            .ends_with("1.62 million a year, which matches the cost in 617 years.")
    );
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
    assert!(sentences::payback(&parameters, &line).contains("never"));
}

#[test]
fn names_stay_text_in_csv() {
    let mut city = corner();
    let mut stations = city.network.stations().to_vec();
    stations
        .iter_mut()
        .zip(["=1+1", "<b>, \"x\"", "שלום", "@A1"])
        .for_each(|(station, name)| station.name = name.to_owned());
    city.network = Network::new(stations, city.network.lines().to_vec()).unwrap();
    let table = tables::stations(&city.network, &scored(&city, "", "ac"));
    let names: Vec<String> =
        csv::Reader::from_reader(table.as_bytes()).records().map(|row| row.unwrap()[1].to_owned()).collect();
    assert_eq!(names, ["'=1+1", "<b>, \"x\"", "שלום", "'@A1"]);
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_project_survives_saving_and_opening(stations in 3..12_usize, seed: u64, name: String, trips in 0.0..1e9_f64) {
        let mut city = tangle(stations, seed);
        (city.origin.name, city.origin.notes, city.origin.same_station_trips) = (Some(name.clone()), vec![name.clone()], trips);
        let line = NamedLine { name: name.clone(), stations: city.network.ids(&[0, 2]) };
        let planned = [PlannedDemand::Estimated(trips), PlannedDemand::Given(vec![(name.clone(), "s01".to_owned(), trips)])]
            .map(|demand| PlannedStation { id: name.clone(), name: name.clone(), position: city.network.stations()[1].position, demand });
        let mut work = Work { link: "preset=paper-2".to_owned(), pinned: vec![line.clone()], proposed: vec![line.clone()], ..Work::default() };
        work.scenario = Scenario { planned: planned.to_vec(), built: vec![line] };
        work.choices.matches.insert(name.clone(), name);
        let file = Project::write(&city, &work);
        prop_assert!(is_project("renamed.json", file.as_bytes()));
        prop_assert_eq!(Project::read("p", file.as_bytes()), Ok(Project { city, work }));
    }
}

const VERSION_1: &str = include_str!("../fixtures/project-v1.nextline.json");

/// Never change this fixture: it stands for the files that users have saved.
#[test]
fn a_version_1_project_opens_whole() {
    let Project { city, work } = Project::read("v1", VERSION_1.as_bytes()).unwrap();
    assert_eq!(
        (city.origin.name.as_deref(), city.network.len(), city.demand.total()),
        (Some("Marrow Bay"), 9, 21_300.)
    );
    assert_eq!(
        (
            city.origin.same_station_trips,
            city.origin.unmatched_trips(),
            city.network.lines()[0].services[0].bends[0].len()
        ),
        (40., 25., 1)
    );
    assert_eq!(parameters(&work.link), parameters("preset=paper-1&min-length=4&max-length=12&exclude=kiln"));
    assert_eq!(
        (&work.choices.filters["day"], &*work.choices.matches["Old Quay"]),
        (&vec!["Weekday".to_owned()], "quay")
    );
    assert_eq!((work.choices.answers.len(), work.choices.joins.len(), work.choices.splits.len()), (1, 1, 1));
    assert_eq!((&*work.pinned[0].name, work.proposed.len()), ("Harbour link", 1));
    let grown = work.scenario.apply(city).unwrap();
    assert_eq!(
        (grown.network.len(), grown.network.lines().len(), grown.demand.total().round()),
        (11, 3, 21_300. + 800. + 150.)
    );
}

/// Version 1 stores no estimate, so the gravity model must go on giving these trips for it.
#[test]
fn an_estimate_is_left_out_of_a_project_and_comes_back_the_same() {
    let city = City::without_demand(Project::read("v1", VERSION_1.as_bytes()).unwrap().city.network).ready_to_plan();
    let file = Project::write(&city, &Work::default());
    assert!(file.contains("\"demand\": null"));
    assert_eq!(Project::read("p", file.as_bytes()).unwrap().city, city);
    assert_eq!(
        city.demand.leaving(0).iter().map(|trips| trips.round()).collect::<Vec<_>>(),
        [0., 690., 2632., 464., 1024., 866., 1283., 1005., 1144.]
    );
}

#[test]
fn work_that_does_not_fit_a_city_is_dropped_and_named() {
    let mut work = Project::read("v1", VERSION_1.as_bytes()).unwrap().work;
    assert_eq!(work.fit_to(&corner().network), ["the line Built line", "the line Harbour link"]);
    assert_eq!(work.scenario.planned.len(), 2);
}

#[test]
fn a_project_opens_as_editors_save_it_and_a_newer_or_cut_one_is_refused() {
    let utf16: Vec<u8> = "\u{feff}"
        .encode_utf16()
        .chain(VERSION_1.replace('\n', "\r\n").encode_utf16())
        .flat_map(u16::to_le_bytes)
        .collect();
    assert_eq!(Project::read("v1", &utf16), Project::read("v1", VERSION_1.as_bytes()));
    let refusal = |text: &str| Project::read("p.json", text.as_bytes()).unwrap_err().to_string();
    assert!(refusal("{\"nextline_project\": 2, \"network\": 7}").starts_with("p.json: A newer Nextline"));
    assert!(refusal(&VERSION_1[..900]).contains("cut off"));
}
