//! Laws that hold for any bytes and any city.

use nextline::internal::city::{
    City, Colour, DemandKind, Line, Network, PlaceId, Position, RunningTime, Service, Station, StationId,
};
use nextline::internal::import::{Choices, SourceFile, clean, templates};
use nextline::internal::params::{Model, Parameters};
use nextline::internal::report::write_gtfs;
use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use crate::published::*;
use crate::{gtfs, workbooks};

/// Sets of files that make a city, and the name of the zip to pack each in, if any.
fn samples() -> Vec<(Vec<SourceFile>, Option<&'static str>)> {
    let matrix = file("m.csv", "May\nyear,to/from,Ash,Birch,Total\n1,Ash,0,1,1\n1,Birch,2,0,2\n,Total,2,1,3\n");
    vec![
        (vec![town(), matrix], None),
        (vec![file("n.json", clean::write_network(&read([town()])))], None),
        (templates().map(|(name, text)| file(name, text)).into(), None),
        (vec![fixture("trips.xls")], None),
        (vec![zipped("t.xlsx", &workbooks::xlsx_parts())], None),
        (workbooks::xlsx_parts(), Some("t.xlsx")),
        (workbooks::ods_parts(""), Some("t.ods")),
        (gtfs::feed("", &gtfs::TRIPS), Some("f.zip")),
    ]
}

/// Zips a sample if it should be, and gives a workbook of trips its network.
fn packed(files: Vec<SourceFile>, zip: Option<&str>) -> Vec<SourceFile> {
    let mut files = match zip {
        Some(name) => vec![zipped(name, &files)],
        None => files,
    };
    if [".xls", ".xlsx", ".ods"].iter().any(|ending| files[0].name.ends_with(ending)) {
        files.push(town());
    }
    files
}

/// Otherwise the test of damaged files could pass on samples that are always refused.
#[test]
fn undamaged_samples_give_a_city() {
    for (files, zip) in samples() {
        assert!(read(packed(files, zip)).network.route_km() > 0.0);
    }
}

fn damage() -> impl Strategy<Value = (Index, Index, usize, Vec<u8>)> {
    let token = proptest::sample::select(vec!["", ",", "\n", "\"", "-", "9", "e9", "0", "]", "<", ".", "é"]);
    (any::<Index>(), any::<Index>(), 0..3_usize, prop_oneof![vec(any::<u8>(), 0..3), token.prop_map(Vec::from)])
}

prop_compose! {
    fn cities()(
        ids in btree_set("[a-cA-C0-2é,;\"/.]{1,3}", 2..9),
        places in vec(("[A-Cé][a-c ,\"]{0,3}[a-c]", -2.0..2.0, -2.0..2.0), 9),
        lines in vec((any::<[u8; 3]>(), vec(vec((any::<Index>(), 0..9000_u32, any::<bool>()), 2..6), 1..3)), 0..4),
        trips in vec((any::<Index>(), any::<Index>(), 0.001..1e6), 1..12),
    ) -> City {
        let station = |(id, (name, east, north))| Station { id, name, position: CENTRE.moved_km([east, north]), weight: None };
        let stations: Vec<Station> = ids.into_iter().zip(places).map(station).collect();
        let service = |calls: Vec<(Index, u32, bool)>| {
            let mut stops: Vec<StationId> = calls.iter().map(|call| call.0.index(stations.len()).into()).collect();
            stops.dedup();
            let links = || calls.iter().take(stops.len() - 1);
            let lengths_km = links().map(|call| f64::from(call.1) / 1000.0).collect();
            let bends = links().map(|call| vec![Position { lon: 11.1, lat: 48.1 }; call.2.into()]).collect();
            let running_time = |call: &(Index, u32, bool)| match call.1 % 3 {
                0 => RunningTime::Unknown,
                1 => RunningTime::Minutes(f64::from(call.1 % 997) / 70.0),
                _ => RunningTime::Built { stage: 1 + call.1 % 2, speed_kmh: call.2.then_some(61.5) },
            };
            let running_times = links().map(running_time).collect();
            let headway = calls.first().filter(|call| call.2).map(|call| 1.0 + f64::from(call.1 % 97) / 7.0);
            (stops.len() > 1).then_some(Service { stations: stops, lengths_km, bends, running_times, headway_minutes: headway })
        };
        let lines = lines.into_iter().enumerate().map(|(index, (colour, services))| {
            Line { name: format!("Line {index}"), colour: Colour(colour), services: services.into_iter().filter_map(service).collect() }
        });
        let lines = lines.filter(|line| !line.services.is_empty()).collect();
        let mut city = City::without_demand(Network::new(stations.clone(), lines).unwrap());
        city.demand.add(PlaceId::new(0), PlaceId::new(1), 1.0);
        for (origin, destination, trips) in trips {
            city.demand.add(origin.index(stations.len()).into(), destination.index(stations.len()).into(), trips);
        }
        city.provenance.demand = DemandKind::Observed;
        city
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn damaged_files_give_a_city_or_a_problem(damages in vec(damage(), 1..6)) {
        for (mut files, zip) in samples() {
            for (which, at, cut, bytes) in &damages {
                let file = &mut which.get_mut(&mut files).bytes;
                let at = at.index(file.len());
                file.splice(at..(at + cut).min(file.len()), bytes.clone());
            }
            match draft(packed(files, zip), &Choices::default()).city {
                Ok(city) => prop_assert!(city.demand.total().is_finite() && city.network.route_km().is_finite()),
                Err(problems) => {
                    prop_assert!(!problems.0.is_empty());
                    prop_assert!(problems.0.iter().all(|problem| !problem.file.is_empty() && problem.message.ends_with('.')));
                }
            }
        }
    }

    #[test]
    fn bytes_alone_are_refused(start in 0..4_usize, bytes in vec(any::<u8>(), 0..600)) {
        let start: &[u8] = [&b""[..], b"PK\x03\x04", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", b"{\"features\":["][start];
        prop_assert!(draft([file("any", [start, &bytes].concat())], &Choices::default()).city.is_err());
    }

    #[test]
    fn a_city_written_clean_is_read_back_the_same(city in cities()) {
        let mut again = read([file("a", clean::write_network(&city)), file("b", clean::write_demand(&city))]);
        again.provenance.doubts.clear();
        prop_assert_eq!(again, city);
    }

    #[test]
    fn a_network_written_as_gtfs_is_read_back_the_same(city in cities()) {
        prop_assert_eq!(read([file("feed.zip", write_gtfs(&city, &Parameters { model: Model::Realistic, ..Parameters::default() }, &Default::default()))]).network, city.network);
    }
}
