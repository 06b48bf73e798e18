//! Explaining, editing, building on and sweeping.

use std::sync::Arc;

use futures::executor::block_on;
use nextline::internal::city::{City, NamedLine, PlannedDemand, PlannedStation, Position, Scenario};
use nextline::internal::plan::{Axis, Edit, History, Planner, Sweep, Threads};
use proptest::prelude::*;

use crate::seeded;
use crate::towns::{assert_near, letters, parameters, plan, stops, study, tangle, town};

/// A horseshoe of 24 km whose ends are 6 km apart, with the planned station m between them.
fn horseshoe() -> City {
    town(
        &[('a', 0., 0.), ('b', 0., 9.), ('c', 6., 9.), ('d', 6., 0.), ('m', 3., 0.)],
        &["abcd"],
        &[("ad", 60.), ("bc", 7.)],
    )
}

#[test]
fn a_line_is_explained_by_its_riders_links_and_stops() {
    let city = horseshoe();
    let (study, line) = (study(&city, "speed=60&stop-minutes=1"), stops(&city, "amd"));
    let insight = study.assess(&line).1;
    assert_eq!((insight.riders, insight.riders_by_saving), (60., [0., 0., 0., 0., 60., 0.]));
    assert_eq!((&insight.boardings, &insight.hop_loads), (&vec![60., 0., 0.], &vec![60., 60.]));
    assert_eq!(insight.relieved_links().iter().map(|link| link.before - link.after).collect::<Vec<_>>(), [60.; 3]);
    // 26 minutes become 7. The idle stop at m costs each rider one.
    study
        .stop_contributions(&line)
        .into_iter()
        .zip([19., -1., 19.])
        .for_each(|(found, hours)| assert_near(found, hours, 1e-4));
    assert_eq!(study.worst_pairs(1)[0].stations, (0, 3));
}

#[test]
fn a_built_line_becomes_today_and_a_planned_station_gets_its_trips() {
    let city = horseshoe();
    let built = vec![NamedLine { name: "Line 1".to_owned(), stations: vec!["a".to_owned(), "d".to_owned()] }];
    let with_line = Scenario { built, planned: Vec::new() }.apply(city.clone()).unwrap();
    assert_eq!(with_line.network.lines()[1].name, "Line 1 2");
    assert_eq!(study(&with_line, "").scores_today(), study(&city, "").assess(&stops(&city, "ad")).0);

    let planned = |id: &str, demand| PlannedStation {
        id: id.to_owned(),
        name: id.to_owned(),
        position: Position { lon: 0.06, lat: 0.04 },
        demand,
    };
    let given = PlannedDemand::Given(vec![("1".to_owned(), "b".to_owned(), 9000.)]);
    let grown =
        Scenario { planned: vec![planned("0", PlannedDemand::Estimated(40.)), planned("1", given)], built: Vec::new() }
            .apply(city.clone())
            .unwrap();
    assert_near(grown.demand.total(), 67. + 40. + 9000., 1e-9);
    assert_eq!(grown.demand.trips(stops(&grown, "a")[0], stops(&grown, "d")[0]), 60.);
    assert!(letters(&grown, &plan(&grown, "effort=quick").unwrap().proposals[0].stations).contains('1'));
    assert!(
        Scenario { planned: vec![planned("a", PlannedDemand::Estimated(1.))], built: Vec::new() }
            .apply(city)
            .unwrap_err()
            .contains("“a”")
    );
}

#[test]
fn an_added_stop_goes_where_it_fits() {
    let city = horseshoe();
    let edited = |edit: Edit, line| letters(&city, &edit.apply(&city.network, &stops(&city, line)));
    assert_eq!(
        [edited(Edit::Add(4), "ad"), edited(Edit::Add(0), "md"), edited(Edit::Add(0), ""), edited(Edit::Add(0), "ad")],
        ["amd", "amd", "a", "ad"]
    );
}

fn edits() -> impl Strategy<Value = Edit> {
    (0..5, 0..6_usize, 0..9_usize).prop_map(|(kind, place, station)| {
        [
            Edit::Add(station),
            Edit::Insert { place, station },
            Edit::Remove { place },
            Edit::Move { place, station },
            Edit::Swap { place },
        ][kind as usize]
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn undo_restores_each_state_and_redo_brings_it_back(edits in prop::collection::vec(edits(), 1..20)) {
        let (network, mut history, mut states) = (tangle(9, 0).network, History::default(), vec![Vec::new()]);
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
    let crew = Threads::new(Arc::new(city.clone()), Some(2));
    let mut sweep =
        Sweep::new(vec![Axis::new("max-length", "5.5,7").unwrap(), Axis::new("speed", "30,60").unwrap()]).unwrap();
    while block_on(sweep.advance(&Planner::new(&crew, &city.network, &settings))).unwrap() {}
    assert_eq!(sweep.cells.iter().map(|cell| cell.line.is_ok()).collect::<Vec<_>>(), [false, false, true, true]);
    assert_eq!(sweep.cells[2].line, Ok(plan(&city, "effort=quick&max-length=7&speed=30").unwrap().proposals.remove(0)));
    assert_eq!(sweep.consensus(), [(0, 3, 1.0)]);
}
