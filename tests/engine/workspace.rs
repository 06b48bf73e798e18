//! Opening cities, links and projects never loses or mixes the user's work.

use nextline::internal::city::{
    ChangeKind, Fingerprint, Modification, Operation, PlannedDemand, PlannedStation, Position,
};
use nextline::internal::params::Link;
use nextline::internal::work::{CopyReason, FIRST_EXAMPLE, Likeness, OwnCity, StationLimit, Work, Workspace};

use crate::towns::{parameters, town};

fn link(fragment: &str) -> Link {
    Link::read(fragment).0
}

fn own_city(id: &str) -> OwnCity {
    OwnCity {
        id: id.to_owned(),
        file_names: vec![format!("{id}.csv")],
        fingerprint: Fingerprint { code: id.to_owned(), ..Fingerprint::default() },
        ..OwnCity::default()
    }
}

fn line(stops: [&str; 2]) -> Modification {
    Modification {
        name: "Line".to_owned(),
        kind: ChangeKind::NewLine,
        stops: stops.map(String::from).into(),
        operation: Operation::default(),
    }
}

fn berlin_after(edit: impl FnOnce(&mut Work)) -> Workspace {
    let mut workspace = Workspace::default();
    assert!(workspace.edit(edit));
    workspace
}

#[test]
fn a_project_leaves_the_work_on_another_city_alone() {
    let mut workspace = berlin_after(|work| work.drawn = "pankow,rudow".into());
    let before = workspace.current().clone();
    workspace.add_city(own_city("town"), Work::from_link(&link("require=quay&line=quay,mill")), None, "1");
    assert_eq!(workspace.current().work.drawn, "quay,mill".into());
    workspace.open(FIRST_EXAMPLE);
    assert_eq!(workspace.current(), &before);
}

#[test]
fn a_link_that_would_replace_a_drawn_line_opens_as_a_copy() {
    let mut workspace = berlin_after(|work| work.drawn = "pankow,rudow".into());
    let before = workspace.current().clone();
    workspace.open_link(&link("example=berlin-rail&speed=30"), "1");
    workspace.edit(|work| work.parameters.seed = 2);
    assert_eq!((workspace.current().copy, workspace.main_key()), (Some(CopyReason::Link), Some(FIRST_EXAMPLE)));
    assert_eq!(workspace.kept.records[FIRST_EXAMPLE], before);
    assert_eq!(workspace.kept.records["1"].work.parameters, parameters("speed=30&seed=2"));
    assert_eq!(Workspace::new(workspace.kept).current(), &before, "the next visit");
}

#[test]
fn a_link_shows_none_of_the_lines_built_here() {
    let mut workspace = berlin_after(|work| work.build(line(["pankow", "rudow"])));
    workspace.open_link(&link("example=berlin-rail&speed=30"), "1");
    assert_eq!(workspace.current().work, Work::from_link(&link("speed=30")));
    assert_eq!(workspace.kept.records[FIRST_EXAMPLE].work.scenario.modifications.len(), 1);
}

#[test]
fn a_link_opens_as_a_copy_only_if_it_would_replace_a_value_that_the_user_set() {
    for (settings, record_count) in [("speed=30", 2), ("speed=20&seed=7", 1)] {
        let mut workspace = berlin_after(|work| work.parameters.speed_kmh = 20.);
        workspace.open_link(&link(&format!("example=berlin-rail&{settings}")), "1");
        assert_eq!(workspace.kept.records[FIRST_EXAMPLE].work.parameters.speed_kmh, 20.);
        assert_eq!(workspace.kept.records.len(), record_count);
    }
}

#[test]
fn undo_brings_back_a_planned_station_with_all_that_named_it() {
    let position = Position { lon: 13.4, lat: 52.5 };
    let site =
        PlannedStation { id: "site".into(), name: "Site".into(), position, demand: PlannedDemand::Estimated(9.) };
    let mut workspace = berlin_after(|work| {
        work.scenario.planned.push(site);
        work.toggle_limit(StationLimit::Require, "site");
        work.build(line(["site", "rudow"]));
        work.drawn = "site,pankow".into();
    });
    let before = workspace.current().clone();
    workspace.edit(|work| work.remove_planned("site"));
    let work = &workspace.current().work;
    assert_eq!((&work.drawn, work.parameters.require.0.len()), (&"pankow".into(), 0));
    assert_eq!(work.scenario.modifications[0].stops, ["rudow"]);
    workspace.undo();
    assert_eq!((workspace.current(), workspace.is_kept()), (&before, true));
}

#[test]
fn new_files_replace_a_reading_only_if_all_its_work_fits_them() {
    let network = town(&[('a', 0., 0.), ('b', 3., 0.)], &["ab"], &[]).network;
    for (drawn, readings) in [("a,b", 1), ("a,z", 2)] {
        let mut workspace = Workspace::default();
        workspace.add_city(own_city("first"), Work { drawn: drawn.into(), ..Work::default() }, None, "1");
        let dropped = workspace.add_files(own_city("second"), &network, Likeness::NewReading, None, "2");
        assert_eq!((workspace.kept.records.len(), dropped.len()), (readings, readings - 1));
        assert_eq!(workspace.kept.records["1"].work.drawn, drawn.into());
    }
}

#[test]
fn undo_brings_back_an_earlier_reading_and_name() {
    let (network, mut workspace) = (town(&[('a', 0., 0.), ('b', 3., 0.)], &["ab"], &[]).network, Workspace::default());
    workspace.add_city(own_city("first"), Work::default(), None, "1");
    let before = workspace.current().clone();
    workspace.add_files(own_city("second"), &network, Likeness::NewReading, None, "2");
    workspace.rename_city("Town");
    assert!(workspace.needs_city("first") && workspace.kept.records["1"].city.id() == "second");
    workspace.undo();
    workspace.undo();
    assert_eq!(workspace.kept.records["1"], before);
}

#[test]
fn a_link_finds_the_city_of_its_files_and_keeps_its_lines_from_any_other() {
    let mut workspace = Workspace::default();
    workspace.add_city(own_city("first"), Work::default(), None, "1");
    workspace.add_city(own_city("second"), Work::default(), None, "2");
    let [known, unknown] =
        ["first", "third"].map(|city| link(&format!("speed=9&built=L,line,auto,auto,a,b&file=x&city={city}")));
    assert_eq!([&known, &unknown].map(|link| workspace.lacks_files_of(link)), [false, true]);
    workspace.open_link(&unknown, "3");
    assert_eq!((workspace.key(), &workspace.current().work), ("2", &Work::from_link(&link("speed=9"))));
    workspace.open_link(&known, "3");
    assert_eq!((workspace.key(), &workspace.current().work), ("1", &Work::from_link(&known)));
}

#[test]
fn a_pinned_line_with_a_site_of_its_own_stays_out_of_a_links_city() {
    let mut workspace = berlin_after(|work| work.pinned.push(line(["pankow", "at:52.5:13.4"])));
    workspace.open_link(&link("example=berlin-rail&model=realistic"), "1");
    assert!(workspace.current().work.pinned.is_empty());
    assert_eq!((workspace.key(), workspace.kept.records[FIRST_EXAMPLE].work.pinned.len()), ("1", 1));
}

#[test]
fn a_link_that_starts_a_visit_replaces_no_parameters_and_a_reload_blends_nothing() {
    let kept = berlin_after(|work| {
        work.parameters.speed_kmh = 20.;
        work.pinned.push(line(["pankow", "rudow"]));
    })
    .kept;
    for key in [None, Some(FIRST_EXAMPLE)] {
        let mut workspace = Workspace::new(kept.clone());
        workspace.start_with_link(key, &link("example=berlin-rail&speed=30"), "1");
        workspace.edit(|work| work.parameters.seed = 2);
        assert_eq!((workspace.key(), &workspace.kept.records[FIRST_EXAMPLE]), ("1", &kept.records[FIRST_EXAMPLE]));
    }
    let mut reloaded = Workspace::new(kept.clone());
    reloaded.start_with_link(Some(FIRST_EXAMPLE), &kept.records[FIRST_EXAMPLE].link(), "1");
    assert!(reloaded.is_kept());
}

#[test]
fn going_back_to_the_first_visit_shows_the_example() {
    let mut workspace = Workspace::default();
    workspace.add_city(own_city("town"), Work::from_link(&link("line=a,b")), None, "1");
    workspace.revisit(FIRST_EXAMPLE, &Link::default(), "2");
    assert_eq!((workspace.key(), workspace.current().copy), (FIRST_EXAMPLE, None));
}
