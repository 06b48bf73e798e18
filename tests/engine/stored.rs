//! Project files, and the work that the browser keeps.

use nextline::internal::city::{
    Change, ChangeKind, ChoiceKey, City, ClosedArea, Doubt, DoubtKind, Fingerprint, Fix, Flag, Modification, Note,
    Operation, PlannedDemand, PlannedFlow, PlannedStation, Prompt, Scenario, StationId,
};
use nextline::internal::import::Choices;
use nextline::internal::store::{Conflict, Project, SavedWork, StoredWork, is_project, keep_both, merge};
use nextline::internal::work::{CopyReason, OwnCity, Work, Workspace};
use proptest::prelude::*;

use crate::seeded;
use crate::towns::{parameters, timed_town, town};

/// Never change this fixture: it stands for the files that users have saved.
const VERSION_1: &str = include_str!("../fixtures/project-v1.nextline.json");

fn version_1() -> Project {
    Project::read("v1", VERSION_1.as_bytes()).unwrap()
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_project_survives_saving_and_opening(stations in 3..12_usize, seed: u64, name: String, trips in 0.0..1e9_f64) {
        let mut city = timed_town(stations, seed);
        city.provenance.name = Some(name.clone());
        city.provenance.notes = vec![name.clone().into(), format!("{name} (--split undoes that).").into(), Note::of_guess(&name, ChoiceKey::Join, "")];
        let finding = Note::with_prompt(&name, &Prompt::new("Match it", ChoiceKey::Match, "NAME=STATION"));
        let fix = Fix::new("Take it", [Flag::read("count", &name), Flag::filter(&name, "")]);
        city.provenance.doubts = vec![Doubt::new(DoubtKind::Unmatched, &name, finding, vec![name.clone()], vec![fix])];
        city.provenance.same_station_trips = trips;
        let line = Modification::new(name.clone(), &Change::new_line([0, 2].map(StationId::new).into()), &city.network);
        let flow = PlannedFlow { origin: name.clone(), destination: "s01".to_owned(), trips };
        let position = city.network.position(StationId::new(1));
        let planned = [PlannedDemand::Estimated(trips), PlannedDemand::Given(vec![flow])]
            .map(|demand| PlannedStation { id: name.clone(), name: name.clone(), position, demand });
        let scenario = Scenario { planned: planned.to_vec(), modifications: vec![Modification { kind: ChangeKind::Extension, operation: Operation { headway_minutes: Some(7.5), speed_kmh: Some(61.) }, ..line.clone() }], closed_areas: vec![ClosedArea { corners: vec![position; 3] }], site_names: [(name.clone(), name.clone())].into() };
        let work = Work { parameters: parameters("speed=31"), drawn: "s00,s01".into(), scenario, pinned: vec![line], ..Work::default() };
        let choices = Choices { matches: [(name.clone(), name)].into(), ..Choices::default() };

        let file = Project::write(&city, &StoredWork::new(&work, &choices));
        prop_assert!(is_project("renamed.json", file.as_bytes()));
        let opened = Project::read("p", file.as_bytes()).unwrap();
        prop_assert_eq!((opened.city, opened.work.choices(), opened.work.restore()), (city, choices, (work, Vec::new())));
    }
}

#[test]
fn a_version_1_project_opens_whole() {
    let Project { city, work } = version_1();
    let (choices, (work, skipped)) = (work.choices(), work.restore());
    assert_eq!(skipped, []);
    assert_eq!(city.provenance.name.as_deref(), Some("Marrow Bay"));
    assert_eq!((city.network.station_count(), city.demand.total()), (9, 21_300.));
    assert_eq!((city.provenance.same_station_trips, city.provenance.unmatched_trips()), (40., 25.));
    assert_eq!(city.network.lines().raw[0].services[0].bends[0].len(), 1);
    assert_eq!(work.parameters, parameters("preset=paper-1&min-length=4&max-length=12&exclude=kiln"));
    assert_eq!(work.drawn, "quay,college,lighthouse".into());
    assert_eq!((&choices.filters["day"], &*choices.matches["Old Quay"]), (&vec!["Weekday".to_owned()], "quay"));
    assert_eq!((choices.answers.len(), choices.joins.len(), choices.splits.len()), (1, 1, 1));
    assert_eq!(work.pinned[0].name, "Harbour link");
    let grown = work.setup().apply(city);
    assert_eq!(
        (grown.network.station_count(), grown.network.lines().len(), grown.demand.total().round()),
        (11, 3, 21_300. + 800. + 150.)
    );
}

/// The page and the command line hold a city as it was read, so a later estimate changes neither a project nor a link.
#[test]
fn a_project_and_a_fingerprint_hold_no_estimate() {
    let city = City::without_demand(version_1().city.network);
    let file = Project::write(&city, &StoredWork::default());
    assert!(file.contains("\"demand\": null"));
    assert_eq!(Project::read("p", file.as_bytes()).unwrap().city, city);
    assert_ne!(Fingerprint::of(&city).code, Fingerprint::of(&city.clone().with_estimated_demand()).code);
}

#[test]
fn work_that_does_not_fit_a_city_is_dropped_and_named() {
    let (mut work, _) = version_1().work.restore();
    let dropped = work.fit_to(&town(&[('a', 0., 0.), ('b', 3., 0.)], &["ab"], &[]).network);
    assert_eq!(
        dropped.iter().map(ToString::to_string).collect::<Vec<_>>(),
        [
            "“Built line” is set aside. The city has no station “mill” or “college”.",
            "“Harbour link” is set aside. The city has no station “quay” or “lighthouse”.",
            "The city lacks the excluded station “kiln”.",
            "The drawn line (quay,college,lighthouse) has a stop that the city lacks."
        ]
    );
    assert_eq!(work.scenario.planned.len(), 2);
}

#[test]
fn a_project_opens_as_editors_save_it_and_a_newer_or_cut_one_is_refused() {
    let with_mark = format!("\u{feff}{}", VERSION_1.replace('\n', "\r\n"));
    let utf16: Vec<u8> = with_mark.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(Project::read("v1", &utf16), Ok(version_1()));
    let refusal = |text: &str| Project::read("p.json", text.as_bytes()).unwrap_err().to_string();
    assert!(refusal("{\"nextline_project\": 99, \"network\": 7}").starts_with("p.json: A newer Nextline"));
    assert!(refusal(&VERSION_1[..900]).contains("cut off"));
}

/// What a tab would save after `act`, having started from `base`.
fn saved_after(base: &SavedWork, act: impl FnOnce(&mut Workspace)) -> SavedWork {
    let mut tab = Workspace::new(base.restore());
    act(&mut tab);
    SavedWork::new(&tab.kept)
}

fn with_drawn(base: &SavedWork, stops: &str) -> SavedWork {
    saved_after(base, |tab| assert!(tab.edit(|work| work.drawn = stops.into())))
}

#[test]
fn an_edit_in_one_tab_keeps_the_city_that_another_added() {
    let base = with_drawn(&SavedWork::default(), "a,b");
    let city = OwnCity { id: "town".into(), ..OwnCity::default() };
    let theirs = saved_after(&base, |tab| tab.add_city(city, Work::default(), None, "1"));
    let merged = merge(&base, &with_drawn(&base, "a,c"), &theirs).unwrap();
    assert_eq!(merged.own_cities(), ["town"].into());
    assert_eq!(merged.restore().records["berlin-rail"].work.drawn, "a,c".into());
}

#[test]
fn two_edits_of_one_record_conflict_and_both_can_be_kept() {
    let base = with_drawn(&SavedWork::default(), "a,b");
    let (ours, theirs) = (with_drawn(&base, "a,c"), with_drawn(&base, "a,d"));
    assert_eq!(merge(&base, &ours, &theirs), Err(Conflict { keys: vec!["berlin-rail".to_owned()] }));
    assert_eq!(merge(&base, &ours, &ours), Ok(ours.clone()));
    let records = keep_both(&base, &ours, &theirs, "1").restore().records;
    let kept: Vec<_> = records.into_values().map(|record| (record.work.drawn.to_string(), record.copy)).collect();
    assert_eq!(kept, [("a,d".to_owned(), Some(CopyReason::OtherTab)), ("a,c".to_owned(), None)]);
}

#[test]
fn notes_and_findings_of_earlier_releases_lose_their_flags_only_on_the_page() {
    let worded = [
        ("Took “A (old)” (--read name=… changes that).", "Took “A (old)”."),
        ("Kept 2 (of 3).", "Kept 2 (of 3)."),
        ("Found no lines: name them with --read station-line=….", "Found no lines: name them under review."),
        ("Name them with --read station-line=COLUMN.", "Name them under review."),
        ("Label it, or give --read label=PROPERTY.", "Label it, or choose another property under review."),
        ("Left out. Give --match NAME=STATION for each.", "Left out. Match each to its station under review."),
    ];
    for (stored, on_page) in worded {
        let mut project: serde_json::Value = serde_json::from_str(VERSION_1).unwrap();
        project["origin"]["notes"] = serde_json::json!([stored]);
        project["origin"]["doubts"] =
            serde_json::json!([{ "key": "labels", "finding": stored, "stations": [], "fixes": [] }]);
        let provenance = Project::read("p", project.to_string().as_bytes()).unwrap().city.provenance;
        let (note, doubt) = (&provenance.notes[0], &provenance.doubts[0]);
        assert_eq!((&*note.text, &*note.with_flags()), (on_page, stored));
        assert_eq!((doubt.kind, &*doubt.finding), (DoubtKind::Labels, on_page));
        assert!(doubt.message().starts_with(stored));
    }
}
