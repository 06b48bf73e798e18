//! Explaining, editing, building on and sweeping.

use std::sync::Arc;

use nextline::internal::city::{
    City, Modification, PlannedDemand, PlannedFlow, PlannedStation, Position, Scenario, Setup, StationPair,
};
use nextline::internal::plan::{Axis, LinkShare, Sweep};
use nextline::internal::score::hours_gained_by_stop;
use nextline::internal::study::Study;
use nextline::internal::work::{History, StopEdit, Work};
use proptest::prelude::*;

use crate::seeded;
use crate::towns::{assert_near, evaluator, letters, new_line, parameters, plan, random_town, stops, town};

/// A horseshoe of 24 km whose ends are 6 km apart, with the planned station m between them.
fn horseshoe() -> City {
    town(
        &[('a', 0., 0.), ('b', 0., 9.), ('c', 6., 9.), ('d', 6., 0.), ('m', 3., 0.)],
        &["abcd"],
        &[("ad", 60.), ("bc", 7.)],
    )
}

fn pair(city: &City, letters: &str) -> StationPair {
    let ends = stops(city, letters);
    StationPair::new(ends[0], ends[1])
}

fn planned(id: &str, demand: PlannedDemand) -> PlannedStation {
    PlannedStation { id: id.to_owned(), name: id.to_owned(), position: Position { lon: 0.06, lat: 0.04 }, demand }
}

#[test]
fn a_line_is_explained_by_its_riders_links_and_stops() {
    let city = horseshoe();
    let (evaluator, line) = (evaluator(&city, "speed=60&stop-minutes=1"), new_line(&city, "amd"));
    let ridership = evaluator.assess(&line).ridership;
    assert_eq!((ridership.riders, ridership.savings.riders_by_band), (60., [0., 0., 0., 0., 60., 0.]));
    assert_eq!((&ridership.boardings, &ridership.hop_loads), (&vec![60., 0., 0.], &vec![60., 60.]));
    assert_eq!(ridership.relieved_links().iter().map(|link| link.before - link.after).collect::<Vec<_>>(), [60.; 3]);
    // 26 minutes become 7. The idle stop at m costs each rider one.
    let contributions = hours_gained_by_stop(&evaluator, &line);
    assert_eq!(contributions.into_iter().map(|hours| (hours * 1e3).round() / 1e3).collect::<Vec<_>>(), [19., -1., 19.]);
    assert_eq!(evaluator.efficiency.worst_pairs(1)[0].stations, pair(&city, "ad"));
}

#[test]
fn a_built_line_becomes_part_of_today() {
    let city = horseshoe();
    let line = new_line(&city, "ad");
    let modifications = vec![Modification::new("Line 1".to_owned(), &line, &city.network)];
    let with_line = Setup::from(Scenario { modifications, ..Scenario::default() }).apply(city.clone());
    assert_eq!(with_line.network.lines().raw[1].name, "Line 1 2");
    assert_eq!(evaluator(&with_line, "").scores_today(), evaluator(&city, "").assess(&line).scores);
}

#[test]
fn a_planned_station_gets_its_trips_and_renumbers_no_other() {
    let city = horseshoe();
    let given = PlannedDemand::Given(vec![PlannedFlow { origin: "1".into(), destination: "b".into(), trips: 9000. }]);
    let sites = vec![planned("0", PlannedDemand::Estimated(40.)), planned("1", given)];
    let grown = Setup::from(Scenario { planned: sites, ..Scenario::default() }).apply(city.clone());
    assert_near(grown.demand.total(), 67. + 40. + 9000., 1e-9);
    // The sites' text ids sort before all others.
    assert_eq!(stops(&grown, "abcdm"), stops(&city, "abcdm"));
    assert_eq!(grown.network.lines(), city.network.lines());
    assert!(city.demand.flows().all(|flow| grown.demand.trips(flow.origin, flow.destination) == flow.trips));
    assert!(letters(&grown, &plan(&grown, "effort=quick").unwrap().proposals[0].change.stops).contains('1'));

    let namesake = Scenario { planned: vec![planned("a", PlannedDemand::Estimated(1.))], ..Scenario::default() };
    assert!(Setup::from(namesake).apply(city).provenance.notes[0].text.starts_with("“a” is set aside."));
}

#[test]
fn an_added_stop_goes_where_it_fits() {
    let city = horseshoe();
    let add = |letter, line| {
        StopEdit::Add { station: String::from(letter) }
            .apply(&city.network, &city.network.text_ids(&stops(&city, line)))
            .concat()
    };
    assert_eq!([add("m", "ad"), add("a", "md"), add("a", ""), add("a", "ad")], ["amd", "amd", "a", "ad"]);
}

fn edits() -> impl Strategy<Value = StopEdit> {
    (0..5_usize, 0..6_usize, 0..9_usize).prop_map(|(kind, position, station)| {
        let station = format!("s{station:02}");
        match kind {
            0 => StopEdit::Add { station },
            1 => StopEdit::Insert { position, station },
            2 => StopEdit::Remove { position },
            3 => StopEdit::Replace { position, station },
            _ => StopEdit::SwapWithNext { position },
        }
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn undo_restores_each_state_and_redo_brings_it_back(edits in prop::collection::vec(edits(), 1..20)) {
        let (network, mut history, mut states) = (random_town(9, 0).network, History::default(), vec![Vec::new()]);
        for edit in edits {
            let line = edit.apply(&network, states.last().unwrap());
            prop_assert!((0..line.len()).all(|at| !line[..at].contains(&line[at])));
            history.record(states.last().unwrap().clone());
            states.push(line);
        }
        for pair in states.windows(2).rev() {
            prop_assert_eq!(history.undo(pair[1].clone()), Some(pair[0].clone()));
        }
        prop_assert_eq!(history.undo(Vec::new()), None);
        prop_assert_eq!(history.redo(states[0].clone()), Some(states[1].clone()));
        history.record(Vec::new());
        prop_assert!(!history.can_redo());
    }
}

#[test]
fn axes_take_lists_and_ranges() {
    let values = |key, values| Axis::new(key, values).map(|axis| axis.values.join(" "));
    assert_eq!(values("max-circuity", "1.1..1.4:0.1").unwrap(), "1.1 1.2 1.3 1.4");
    assert_eq!(values("max-length", "4..8mi").unwrap(), "4mi 5mi 6mi 7mi 8mi");
    assert_eq!(values("routing", "matched, shortest").unwrap(), "matched shortest");
    for (key, bad) in [
        ("speed", "9..1"),
        ("speed", "1..9:0"),
        ("speed", "1..900:0.001"),
        ("speed", "0,5"),
        ("units", "km"),
        ("sped", "1"),
    ] {
        assert!(values(key, bad).is_err(), "{key}={bad}");
    }
}

#[test]
fn each_cell_of_a_sweep_is_the_plan_for_its_values() {
    let (city, settings) = (horseshoe(), parameters("effort=quick"));
    let study = Study::new(Arc::new(city.clone()), Work { parameters: settings, ..Work::default() }, Some(2)).unwrap();
    let mut sweep =
        Sweep::new(vec![Axis::new("max-length", "5.5,7").unwrap(), Axis::new("speed", "30,60").unwrap()]).unwrap();
    while study.advance(&mut sweep).unwrap() {}
    assert_eq!(sweep.cells.iter().map(|cell| cell.line.is_ok()).collect::<Vec<_>>(), [false, false, true, true]);
    assert_eq!(sweep.cells[2].line, Ok(plan(&city, "effort=quick&max-length=7&speed=30").unwrap().proposals.remove(0)));
    assert_eq!(sweep.consensus(), [LinkShare { stations: ["a", "d"].map(String::from), share: 1.0 }]);
}
