//! Parameters, presets, links and the paper's configuration blocks.

use nextline::internal::city::{
    ChangeKind, ChoiceKey, ClosedArea, Flag, Modification, Operation, PlannedDemand, PlannedFlow, PlannedStation,
    Position, Scenario,
};
use nextline::internal::params::{
    Control, DECLARATIONS, Link, LinkedFiles, PRESETS, Parameters, ShownLine, StationList, markdown_table,
    with_paper_block,
};
use proptest::prelude::*;

use crate::seeded;
use crate::towns::parameters;

fn link_keys() -> Vec<&'static str> {
    let others = ["preset", "line", "show", "built", "planned", "closed", "site-name", "pin", "data", "file", "city"];
    DECLARATIONS.iter().map(|declared| declared.key).chain(Flag::NAMES).chain(others).collect()
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn what_a_damaged_link_gives_is_a_sound_link(
        keys in prop::collection::vec(prop::sample::select(link_keys()), 1..6),
        values in prop::collection::vec("(at:|NaN|inf|-?[0-9]{1,3}(\\.5|e308)?|extension|a|é|%5C|%|[,;:=]){0,9}", 6),
    ) {
        let pairs: Vec<String> = keys.iter().zip(&values).map(|(key, value)| format!("{key}={value}")).collect();
        let written = Link::read(&pairs.join("&")).0.to_string();
        let (again, skipped) = Link::read(&written);
        prop_assert!(skipped.is_empty(), "{written}: {skipped:?}");
        prop_assert_eq!(again.to_string(), written);
    }

    #[test]
    fn a_link_carries_every_value(
        preset in 0..6_usize,
        picks in prop::collection::vec((0..DECLARATIONS.len(), 0.0..40.0_f64, any::<usize>()), 0..12),
        ids in prop::collection::vec("[a-z<>=&#%+,\\\\\"'/:א-ת]([ -~]{0,5}[a-z])?", 0..4),
    ) {
        let mut link = Link { line: StationList(ids.clone()), files: LinkedFiles { addresses: ids.clone(), names: ids.clone(), reading: ids.iter().map(|id| Flag::new(ChoiceKey::Where, id)).collect(), fingerprint: ids.first().cloned() }, shown: ShownLine { stops: StationList(ids.clone()), is_stopped: ids.len() > 2 }, example: ids.first().cloned(), ..Link::default() };
        link.use_preset(PRESETS.get(preset));
        if let [name, _, ..] = ids.as_slice() {
            let position = Position { lon: 1.0 / 3.0, lat: -52.123_456_789 };
            let operation = Operation { headway_minutes: Some(7.5), speed_kmh: None };
            let line = Modification { name: name.clone(), kind: ChangeKind::Extension, stops: ids.clone(), operation };
            let flow = PlannedFlow { origin: ids[0].clone(), destination: ids[1].clone(), trips: 0.1 + 0.2 };
            let planned = |demand| PlannedStation { id: ids[1].clone(), name: name.clone(), position, demand };
            link.scenario = Scenario {
                planned: vec![planned(PlannedDemand::Estimated(12.5)), planned(PlannedDemand::Given(vec![flow; 2]))],
                modifications: vec![line.clone()],
                closed_areas: vec![ClosedArea { corners: vec![position; 3] }],
                site_names: [(ids[1].clone(), name.clone())].into(),
            };
            link.pinned.push(Modification { kind: ChangeKind::NewLine, ..line });
        }
        for (declared, number, pick) in picks.into_iter().map(|(at, number, pick)| (&DECLARATIONS[at], number, pick)) {
            let text = match (declared.control)() {
                Control::Select(options) => options[pick % options.len()].key.to_owned(),
                Control::Number { words, .. } => words.get(pick % 8).map_or(number.to_string(), |&word| word.to_owned()),
                Control::Length => format!("{number}{}", ["", "km", "mi"][pick % 3]),
                Control::LineHeadways => StationList(ids.iter().map(|id| format!("{id}:{number}")).collect()).to_string(),
                Control::Text => ["€", "INR", "<b>"][pick % 3].to_owned(),
                Control::Stations => StationList(ids.clone()).to_string(),
            };
            link.parameters.set(declared.key, &text).ok();
        }
        prop_assert_eq!(Link::read(&format!("https://example.org/a/?b=c#{link}")), (link, Vec::new()));
    }
}

#[test]
fn a_link_holds_its_model_and_what_differs_from_its_preset() {
    let (link, _) = Link::read("#max-circuity=2&routing=shortest&exclude=a,b&min-length=10mi&preset=paper-1");
    assert_eq!(link.to_string(), "preset=paper-1&model=simple&min-length=10mi&max-circuity=2&exclude=a,b");
    assert_eq!(Link::read("https://example.org/?speed=9"), (Link::default(), Vec::new()));
}

#[test]
fn a_link_applies_what_it_can_and_names_the_rest() {
    let (link, skipped) = Link::read("#max-lenght=9&power=NaN&preset=paper-9&speed=30&v=2");
    assert_eq!(link.parameters, parameters("speed=30&v=1"));
    let named = ["“paper-9” is no preset", "The nearest is max-length", "power cannot be “NaN”", "newer Nextline"];
    assert!(
        skipped.len() == 4 && skipped.iter().zip(named).all(|(said, part)| said.to_string().contains(part)),
        "{skipped:?}"
    );
}

/// Released links leave defaults and presets unwritten, so neither may ever change.
#[test]
fn defaults_and_presets_never_change() {
    let defaults = "build=line&objective=time-saved&max-length=20&budget=none&cost=dc&station-cost=0&currency=\
        &value-of-time=18&min-length=5\
        &max-circuity=1.5&circuity=all-pairs&require=&exclude=&model=simple&method=search\
        &routing=matched&effort=normal&seed=1&speed=45&stop-minutes=0.75&transfer-minutes=5&unserved-detour=4\
        &new-headway=5&new-speed=auto&running-times=timetable&headway=5&line-headways=&wait-weight=2&walk-weight=2&max-walk=0.8\
        &feeder-minutes=25&feeder-speed=18&sensitivity=0.015&sites=300&job-weight=1&catchment-decay=0.035&transfer-weight=0\
        &stop-weight=0.25&distance-weight=2&adjustment-weight=1&power=4&regression=log-log&line-regression=log-log&target=average\
        &choose=objective&corridor-height=0.5&demand-weight=10&insertion=one-end&units=km&periods-per-year=300";
    // Compared as text, so that a new parameter fails here until its default is written down.
    let declared: Vec<String> =
        DECLARATIONS.iter().map(|declared| format!("{}={}", declared.key, declared.default)).collect();
    assert_eq!(declared.join("&"), defaults);
    assert_eq!(parameters(defaults), Parameters::default());
    let first = "method=greedy&objective=efficiency&routing=shortest&min-length=8.2mi&max-length=35mi&target=150&choose=line-efficiency";
    let changes =
        ["", "min-length=10mi&target=175", "corridor-height=1", "transfer-weight=0.5&target=175", "max-circuity=2"];
    for (preset, changes) in PRESETS.iter().zip(changes) {
        assert_eq!(preset.parameters(), parameters(&format!("{first}&{changes}")));
    }
}

#[test]
fn a_block_from_the_paper_sets_its_preset() {
    let block = "Line Construction Configuration:\r\n\r\np-max:1.5\nmax-length:35\nmin-length:8.2\ncorridor-height:0.5\ndemand-adjustment-weight:10\n\
        target-efficiency:175\nEfficiency Evaluation Configuration: cost-mode:state-average-DC line-regression:log-log regression : log-log\n\
        transfer-weight:−0.5\nstation-weight:-0.75\ndistance-weight:1\nadjustment-weight:1\nResult:\nLine: Pentagon";
    assert_eq!(with_paper_block(&Parameters::default(), block).unwrap(), PRESETS[3].parameters());
    assert_eq!(with_paper_block(&Parameters::default(), "p-max:low\nq-max:1").unwrap_err().len(), 2);
    assert!(with_paper_block(&Parameters::default(), "Result:").is_err());
}

#[test]
fn the_docs_have_the_declared_table() {
    assert!(
        include_str!("../../docs/parameters.md").contains(&markdown_table()),
        "put the output of `nextline parameters` there"
    );
}

#[test]
fn a_link_that_is_cut_off_says_so() {
    for part in ["built=Red,line,auto,auto,a", "planned=p,Pier,52.1", "closed=52,4,52.1,4,52.1", "pin=A,tram,5,9,a,b"] {
        let (link, skipped) = Link::read(part);
        assert!(link == Link::default() && skipped[0].to_string().contains("cut off"), "{part}");
    }
}
