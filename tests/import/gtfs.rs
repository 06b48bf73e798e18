//! Feeds, read and written.

use nextline::internal::import::SourceFile;
use nextline::internal::params::{Model, Parameters};
use nextline::internal::report::write_gtfs;

use crate::published::*;

const STOPS: &str = "\u{feff}stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station
A,Ash,48,11,,\nB,Birch,48,11.02,1,\nB1,Platform 1,48,11.02,0,B\nB2,Platform 2,48.0002,11.02,0,B\nC,Cedar,48,11.04,,
D,Dogwood,48.01,11.04,,\nE,Elm,48.02,11.02,,\nP,Birch,48.001,11.02,1,\nP1,Birch,48.001,11.02,0,P\nX,Depot,47.9,11,,\n";
const ROUTES: &str = "route_id,route_short_name,route_long_name,route_type,route_color
m,M1,,401,ff0000\nt,,Tram,900,\nb,99,,3,\n";

/// A feed with a trip for each of `trips`: its route, then its stops.
pub fn feed(folder: &str, trips: &[(&str, &str)]) -> Vec<SourceFile> {
    let (mut list, mut calls) = ("route_id,trip_id,shape_id\n".to_owned(), Vec::new());
    for (trip, (route, stops)) in trips.iter().enumerate() {
        list += &format!("{route},{trip},{route}\n");
        calls.extend(stops.split(' ').enumerate().map(|(at, stop)| format!("{trip},{stop},{}\n", at * 5)));
    }
    calls.push("trip_id,stop_id,stop_sequence\n".to_owned());
    calls.reverse();
    let files = [("stops", STOPS), ("routes", ROUTES), ("trips", &list), ("stop_times", &calls.concat())];
    files.map(|(name, text)| file(&format!("{folder}{name}.txt"), text)).into()
}

pub const TRIPS: [(&str, &str); 7] =
    [("m", "A B1 C"), ("m", "C B2 A"), ("m", "A B1"), ("m", "A C"), ("m", "A B1 D"), ("t", "P1 E"), ("b", "X A")];

#[test]
fn patterns_become_a_few_services_of_the_rail_modes() {
    for files in
        [vec![zipped("f.zip", &feed("", &TRIPS))], vec![zipped("f.zip", &feed("gtfs/", &TRIPS))], feed("", &TRIPS)]
    {
        let city = read(files);
        assert_eq!(services(&city), ["M1: Ash, Birch, Cedar", "M1: Ash, Birch, Dogwood", "Tram: Birch, Elm"]);
        assert_eq!(city.network.stations().iter().map(|it| &*it.id).collect::<String>(), "ABCDE");
        assert_noted(&city, "--read modes=");
    }
}

#[test]
fn the_user_picks_modes_and_routes() {
    for choice in [("modes", "bus"), ("routes", "99"), ("routes", "b")] {
        assert_eq!(services(&reviewed(feed("", &TRIPS), &answers(&[choice])).0), ["99: Ash, Depot"]);
    }
}

#[test]
fn frequencies_tell_the_service_from_the_diversion() {
    let mut files = feed("", &[("m", "A B1 C D"), ("m", "A C B1 D C")]);
    files.push(file("frequencies.txt", "trip_id,start_time,end_time,headway_secs\n0,06:00:00,22:00:00,300\n"));
    assert_eq!(services(&read(files)), ["M1: Ash, Birch, Cedar, Dogwood"]);
}

#[test]
fn shapes_give_lengths_and_transfers_give_joins() {
    let mut files = feed("", &[("m", "A C"), ("t", "P1 E"), ("t", "E P1")]);
    let shape = "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\nm,48,11.04,3\nm,48,11,1\nm,47.98,11.02,2\n";
    files.push(file("shapes.txt", shape));
    assert_near(read(files).network.services().next().unwrap().length_km(), 5.35, 0.02);
    let mut files = feed("", &[("m", "A C"), ("t", "Q E")]);
    files[0].bytes.extend(b"Q,Quay,48.003,11,,\n");
    assert_eq!(read(files.clone()).network.components().len(), 2);
    files.push(file("transfers.txt", "from_stop_id,to_stop_id,transfer_type\nA,Q,2\n"));
    assert_eq!(read(files).network.components().len(), 1);
}

#[test]
fn a_broken_feed_names_the_file_and_row() {
    let files = feed("", &[("m", "A Z")]);
    assert_refused([zipped("f.zip", &files)], &answers(&[]), &["f.zip/stop_times.txt, row 2", "“Z”"]);
    assert_refused([zipped("f.zip", &files[1..])], &answers(&[]), &["f.zip", "no stops.txt"]);
}

#[test]
fn the_written_feed_has_what_the_reference_requires() {
    let bytes = write_gtfs(
        &read([town()]),
        &Parameters { model: Model::Realistic, ..Parameters::default() },
        &Default::default(),
    );
    assert_eq!(
        bytes,
        write_gtfs(
            &read([town()]),
            &Parameters { model: Model::Realistic, ..Parameters::default() },
            &Default::default()
        )
    );
    let mut zip = zip::ZipArchive::new(std::io::Cursor::new(bytes)).unwrap();
    let mut rows = |name: &str| -> Vec<String> {
        std::io::read_to_string(zip.by_name(name).unwrap()).unwrap().lines().skip(1).map(str::to_owned).collect()
    };
    assert_eq!(["agency.txt", "calendar.txt", "feed_info.txt", "routes.txt"].map(|name| rows(name).len()), [1; 4]);
    assert_eq!(rows("trips.txt"), ["L1,daily,L1-1-0,Dogwood,0,L1-1-0", "L1,daily,L1-1-1,Ash,1,L1-1-1"]);
    assert_eq!(rows("frequencies.txt")[0], "L1-1-0,05:00:00,24:00:00,300,0,");
    assert_eq!(rows("stop_times.txt")[1], "L1-1-0,05:02:05,05:02:05,A2,2,1,0,,,");
    assert_eq!(rows("shapes.txt").len(), 8);
}
