//! A network as a frequency-based GTFS feed.

use std::io::{Cursor, Write};

use typed_index_collections::TiSlice;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, ZipWriter};

use crate::city::{City, Colour, Position, Service, Station, StationId};
use crate::import::GTFS_PUBLISHER;

/// GTFS requires an address, a time zone and a timetable, none of which a city has. These are placeholders.
const URL: &str = "https://example.org/";
const TIME_ZONE: &str = "Etc/UTC";
const DATES: [&str; 2] = ["20200101", "20991231"];
const HOURS: [u64; 2] = [5, 24];
const HEADWAY_SECONDS: &str = "300";
const SPEED_KMH: f64 = 40.0;
const DWELL_SECONDS: u64 = 30;
const METRO: &str = "1";

/// One table of the feed.
struct File {
    name: &'static str,
    rows: csv::Writer<Vec<u8>>,
}

impl File {
    fn new(name: &'static str, header: &str) -> Self {
        Self { name, rows: csv::Writer::from_writer(Vec::new()) }.with(&header.split(',').collect::<Vec<_>>())
    }

    fn row(&mut self, cells: &[&str]) {
        // GTFS allows none of these within a field.
        let cells = cells.iter().map(|cell| cell.replace(['\n', '\r', '\t'], " "));
        self.rows.write_record(cells).expect("rows are as long as their header");
    }

    fn with(mut self, cells: &[&str]) -> Self {
        self.row(cells);
        self
    }
}

fn zipped(files: impl IntoIterator<Item = File>) -> zip::result::ZipResult<Vec<u8>> {
    // A fixed date, so that the bytes do not depend on the clock.
    let options = SimpleFileOptions::default()
        .compression_method(CompressionMethod::Deflated)
        .last_modified_time(DateTime::default());
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for mut file in files {
        file.rows.flush()?;
        archive.start_file(file.name, options)?;
        archive.write_all(file.rows.get_ref())?;
    }
    Ok(archive.finish()?.into_inner())
}

/// A zip with a route per line and a trip per service and direction. The same city always gives the same bytes.
pub fn write_gtfs(city: &City) -> Vec<u8> {
    let stations = city.network.stations();
    let mut stops = File::new("stops.txt", "stop_id,stop_name,stop_lat,stop_lon");
    for Station { id, name, position, .. } in stations {
        let name = if name.is_empty() { id } else { name };
        stops.row(&[id, name, &position.lat.to_string(), &position.lon.to_string()]);
    }
    let mut routes = File::new(
        "routes.txt",
        "route_id,agency_id,route_short_name,route_long_name,route_type,route_color,route_text_color",
    );
    let mut trips = File::new("trips.txt", "route_id,service_id,trip_id,trip_headsign,direction_id,shape_id");
    let mut frequencies = File::new("frequencies.txt", "trip_id,start_time,end_time,headway_secs,exact_times");
    let mut calls = File::new(
        "stop_times.txt",
        "trip_id,arrival_time,departure_time,stop_id,stop_sequence,shape_dist_traveled,timepoint",
    );
    let mut shapes =
        File::new("shapes.txt", "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence,shape_dist_traveled");
    for (line, number) in city.network.lines().iter().zip(1..) {
        let route = format!("L{number}");
        let (short, long) = if line.name.chars().count() <= 6 { (&*line.name, "") } else { ("", &*line.name) };
        let colour = line.colour.to_string().replace('#', "").to_uppercase();
        routes.row(&[&route, "1", short, long, METRO, &colour, text_colour(line.colour)]);
        for (service, number) in line.services.iter().zip(1..) {
            for (direction, service) in [("0", service), ("1", &reversed(service))] {
                let trip = format!("{route}-{number}-{direction}");
                let last = service.stations.last().map_or("", |&last| &stations[last].name);
                trips.row(&[&route, "daily", &trip, last, direction, &trip]);
                frequencies.row(&[&trip, &clock(HOURS[0] * 3600), &clock(HOURS[1] * 3600), HEADWAY_SECONDS, "0"]);
                write_trip(&trip, service, stations, &mut calls, &mut shapes);
            }
        }
    }
    let agency = File::new("agency.txt", "agency_id,agency_name,agency_url,agency_timezone").with(&[
        "1",
        city.provenance.name.as_deref().unwrap_or(GTFS_PUBLISHER),
        URL,
        TIME_ZONE,
    ]);
    let calendar = File::new(
        "calendar.txt",
        "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date",
    )
    .with(&[&["daily"][..], &["1"; 7], &DATES].concat());
    let about = File::new(
        "feed_info.txt",
        "feed_publisher_name,feed_publisher_url,feed_lang,feed_start_date,feed_end_date,feed_version",
    )
    .with(&[GTFS_PUBLISHER, URL, "mul", DATES[0], DATES[1], "1"]);
    zipped([agency, about, calendar, stops, routes, trips, frequencies, calls, shapes]).expect("memory takes any write")
}

fn reversed(service: &Service) -> Service {
    let mut back = service.clone();
    back.stations.reverse();
    back.lengths_km.reverse();
    back.bends.reverse();
    back.bends.iter_mut().for_each(|bends| bends.reverse());
    back
}

/// Distances are in km, and are the links' own lengths, shared out over their bends.
fn write_trip(
    trip: &str,
    service: &Service,
    stations: &TiSlice<StationId, Station>,
    calls: &mut File,
    shapes: &mut File,
) {
    let distance = |km: f64| ((km * 1e12).round() / 1e12).to_string();
    let (mut km, mut vertices) = (0.0, Vec::<(Position, f64)>::new());
    for (index, &stop) in service.stations.iter().enumerate() {
        let time = clock(HOURS[0] * 3600 + (km / SPEED_KMH * 3600.0) as u64 + index as u64 * DWELL_SECONDS);
        calls.row(&[trip, &time, &time, &stations[stop].id, &(index + 1).to_string(), &distance(km), "0"]);
        vertices.push((stations[stop].position, km));
        let Some(&next) = service.stations.get(index + 1) else { break };
        let bends = service.bends.get(index).map_or(&[][..], Vec::as_slice);
        let course = [&[stations[stop].position], bends, &[stations[next].position]].concat();
        let hops: Vec<f64> = course.windows(2).map(|hop| hop[0].straight_km(hop[1])).collect();
        let scale = service.lengths_km[index] / hops.iter().sum::<f64>().max(1e-9);
        let mut along = 0.0;
        for (&bend, hop) in bends.iter().zip(hops) {
            along += hop;
            vertices.push((bend, km + along * scale));
        }
        km += service.lengths_km[index];
    }
    for ((at, km), sequence) in vertices.into_iter().zip(1..) {
        shapes.row(&[trip, &at.lat.to_string(), &at.lon.to_string(), &format!("{sequence}"), &distance(km)]);
    }
}

fn clock(seconds: u64) -> String {
    format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}

/// Black or white, whichever stands out, by the luma of ITU-R BT.601.
fn text_colour(Colour([red, green, blue]): Colour) -> &'static str {
    let luma = 0.299 * f64::from(red) + 0.587 * f64::from(green) + 0.114 * f64::from(blue);
    if luma > 128.0 { "000000" } else { "FFFFFF" }
}
