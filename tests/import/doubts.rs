//! What looks wrong in a city is doubted, and each doubt's own fix settles it.

use nextline::internal::city::City;
use nextline::internal::import::{Choices, SourceFile, clean};
use nextline::internal::store::{Project, StoredWork};
use nextline::internal::work::Work;
use serde_json::json;

use crate::published::*;

/// A table of stations, each with its line and its position in km, in order.
fn table(rows: &[(&str, &str, [f64; 2])]) -> SourceFile {
    let row = |(order, &(name, line, km)): (usize, &(&str, &str, [f64; 2]))| {
        let [lon, lat] = at(km);
        format!("{name},{line},{order},{lon:.6},{lat:.6}\n")
    };
    file("stations.csv", "name,line,order,lon,lat\n".to_owned() + &rows.iter().enumerate().map(row).collect::<String>())
}

fn red_line() -> Vec<(&'static str, &'static str, [f64; 2])> {
    ["Ash", "Birch", "Cedar", "Dogwood", "Elm", "Fir"]
        .into_iter()
        .zip(0..)
        .map(|(name, km)| (name, "Red", [f64::from(km), 0.0]))
        .collect()
}

/// The gravest doubt is of this kind. Gives the city after its first fix.
#[track_caller]
fn fixed(files: &[SourceFile], kind: &str) -> City {
    let city = read(files.to_vec());
    assert_eq!(doubt_kinds(&city).first(), Some(&kind));
    let (doubt, mut choices) = (&city.provenance.doubts[0], Choices::default());
    assert!(doubt.message().contains(&doubt.fixes[0].command()));
    choices.apply(&doubt.fixes[0]);
    let city = reviewed(files.to_vec(), &choices).0;
    assert!(!doubt_kinds(&city).contains(&kind), "{:?}", city.provenance.doubts);
    city
}

#[test]
fn a_sound_line_raises_none() {
    assert_eq!(read([table(&red_line())]).provenance.doubts, []);
}

#[test]
fn a_long_link_is_cut() {
    let rows = [red_line(), vec![("Gorse", "Red", [14.0, 0.0]), ("Hazel", "Red", [15.0, 0.0])]].concat();
    assert_eq!(
        services(&fixed(&[table(&rows)], "long-link")),
        ["Red: Ash, Birch, Cedar, Dogwood, Elm, Fir", "Red: Gorse, Hazel"]
    );
}

#[test]
fn a_misplaced_station_is_left_out_and_its_line_runs_on() {
    for km in [8.0, 90.0] {
        let mut rows = red_line();
        rows[2].2[1] = km;
        let city = fixed(&[table(&rows)], "far-station");
        assert_eq!(services(&city), ["Red: Ash, Birch, Dogwood, Elm, Fir"]);
        assert_near(city.network.route_km(), 5.0, 0.01);
    }
}

#[test]
fn a_piece_is_joined_if_it_is_near_and_left_out_if_it_is_far() {
    let with_blue = |north: f64| {
        table(&[red_line(), vec![("Ivy", "Blue", [2.0, north]), ("Kale", "Blue", [2.0, north + 1.0])]].concat())
    };
    assert_eq!(fixed(&[with_blue(0.3)], "piece").network.station_count(), 7);
    assert_eq!(fixed(&[with_blue(3.0)], "piece").network.station_count(), 6);
}

#[test]
fn a_line_that_repeats_another_in_another_colour_is_left_out() {
    let blue: Vec<_> = red_line().into_iter().map(|(name, _, km)| (name, "Blue", km)).collect();
    assert_eq!(fixed(&[table(&[red_line(), blue].concat())], "repeated-line").network.lines().len(), 1);
}

#[test]
fn close_stations_raise_none_where_their_lines_meet_at_the_next_stop() {
    let blue = vec![("Cedar", "Blue", [2.0, 0.0]), ("Ivy", "Blue", [3.0, 0.25]), ("Kale", "Blue", [3.5, 1.2])];
    assert_eq!(read([table(&[red_line(), blue].concat())]).provenance.doubts, []);
}

#[test]
fn a_second_column_of_counts_can_be_taken_instead() {
    let trips = file("trips.csv", "from,to,adult trips,child trips\nAsh,Birch,100,40\nBirch,Cedar,200,50\n");
    assert_eq!(fixed(&[town(), trips], "unused-counts").demand.total(), 90.0);
}

#[test]
fn a_doubt_is_closed_by_its_key_or_its_kind_and_a_project_keeps_the_open_ones() {
    let files = [table(&[red_line(), vec![("Gorse", "Red", [14.0, 0.0]), ("Hazel", "Red", [15.0, 0.0])]].concat())];
    for key in ["long-link:fir,gorse", "long-link"] {
        assert_eq!(reviewed(files.clone(), &flags(&[("accept", key)])).0.provenance.doubts, []);
    }
    let (city, choices) =
        (read(files), flags(&[("cut", "a+b"), ("drop", "c"), ("drop-line", "Red"), ("accept", "piece")]));
    let project =
        Project::read("project", Project::write(&city, &StoredWork::new(&Work::new(), &choices)).as_bytes()).unwrap();
    assert_eq!((project.city.provenance.doubts.len(), project.work.choices()), (1, choices));
    assert_eq!(project.city.provenance, city.provenance);
}

#[test]
fn a_fix_that_names_nothing_is_refused() {
    for (flag, value, phrase) in
        [("cut", "Ash+Cedar", "adjacent"), ("drop", "Oak", "No station"), ("drop-line", "Pink", "“Red”")]
    {
        assert_refused([table(&red_line())], &flags(&[(flag, value)]), &[flag, phrase]);
    }
}

#[test]
fn unbuilt_stations_are_left_out_unless_the_user_keeps_them() {
    let stop = |(name, km): (&str, f64)| {
        point([km, 0.0], json!({ "name": name, "line": "A", "Phase": if km > 2.0 { "im Bau" } else { "in Betrieb" } }))
    };
    let stations = layer("stations.geojson", [("Ash", 0.0), ("Birch", 1.0), ("Cedar", 2.0), ("Elm", 3.0)].map(stop));
    let count = |choices: &Choices| reviewed([stations.clone()], choices).0.network.station_count();
    assert_eq!([count(&Choices::default()), count(&answers(&[("status", "none")]))], [3, 4]);
    assert_noted(&read([stations]), "“Phase” is “im Bau”");
}

#[test]
fn a_ring_with_a_branch_is_closed() {
    let ring = (0..10)
        .map(|step| f64::from(step) * std::f64::consts::TAU / 10.0)
        .map(|angle| [2.0 * angle.cos(), 2.0 * angle.sin()]);
    let stations = ring
        .chain([[3.0, 0.0], [4.0, 0.0]])
        .zip('A'..)
        .map(|(km, letter)| station(&format!("Stop {letter}{letter}"), "Circle", km));
    assert_eq!(read([layer("ring.geojson", stations)]).network.links().len(), 12);
}

#[test]
fn a_mostly_blank_line_column_is_filled_down_only_if_that_makes_lines() {
    let rows = |others: [[f64; 2]; 6]| {
        let named = [("Ash", "Red", [0.0, 0.0])]
            .into_iter()
            .chain(["B", "C", "D", "E", "F", "G"].into_iter().zip(others).map(|(name, km)| (name, "", km)));
        let row =
            |(name, line, km): (&str, &str, [f64; 2])| format!("{name},{line},{:.6},{:.6}\n", at(km)[0], at(km)[1]);
        file("stations.csv", "name,line,lon,lat\n".to_owned() + &named.map(row).collect::<String>())
    };
    let along = read([rows([1.0, 2.0, 3.0, 4.0, 5.0, 6.0].map(|km| [km, 0.0]))]);
    assert_eq!(services(&along), ["Red: Ash, B, C, D, E, F, G"]);
    assert_noted(&along, "Filled");
    let scattered = read([rows([[0.0, 1.0], [0.0, -1.0], [1.0, 0.1], [-1.0, 0.0], [9.0, 0.0], [0.1, -9.0]])]);
    assert!(scattered.network.lines().is_empty() && doubt_kinds(&scattered) == ["no-lines"]);
}

#[test]
fn pythons_nan_is_an_empty_value_and_text_encoded_twice_is_repaired() {
    let text =
        String::from_utf8(layer("", [station("MÃ¼hle", "A", [0.0, 0.0]), station("NaN Road", "A", [1.0, 0.0])]).bytes)
            .unwrap();
    let city = read([file("stations.geojson", text.replace("\"line\"", "\"riders\":NaN,\"line\""))]);
    assert_eq!(services(&city), ["A: Mühle, NaN Road"]);
}

#[test]
fn doubts_outlive_clean_files_until_they_are_settled() {
    let first =
        read([town(), file("trips.csv", "from,to,adult trips,child trips\nAsh,Birch,100,40\nBirch,Cedar,200,50\n")]);
    let doubts_after = |choices: Choices| {
        let mut again =
            reviewed(clean::write_city(&first).into_iter().map(|(name, text)| file(name, text)), &choices).0;
        choices.carry_over(first.provenance.clone(), &mut again);
        again.provenance.doubts
    };
    let [open] = doubts_after(Choices::default()).try_into().unwrap();
    assert_eq!((open.kind.key(), open.fixes.len()), ("unused-counts", 0));
    assert_eq!(doubts_after(flags(&[("accept", &open.key)])), []);
}
