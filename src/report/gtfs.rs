//! A network as a frequency-based GTFS feed, with the running times and headways that were scored.
//!
//! Columns that begin with `nextline_` say which of those are the city's own, so that the others are not read back as
//! such.

use typed_index_collections::TiSlice;

use super::zip;
use crate::city::{City, Colour, Line, Position, RunningTime, Service, Station, StationId};
use crate::import::GTFS_PUBLISHER;
use crate::import::clean::Forecast;
use crate::model::{self, ServiceTimes};
use crate::params::Parameters;

/// A placeholder, as are the next three constants. GTFS requires an address, a time zone, dates and hours, none of
/// which a city has.
const URL: &str = "https://example.org/";
const TIME_ZONE: &str = "Etc/UTC";
const DATES: [&str; 2] = ["20200101", "20991231"];
const HOURS: [u64; 2] = [5, 24];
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

/// Returns a zip with a route per line and a trip per service and direction. The same city always gives the same bytes.
pub fn write_gtfs(city: &City, parameters: &Parameters, forecast: &Forecast) -> Vec<u8> {
    let timetable = model::timetable(&city.network, parameters);
    let stations = city.network.stations();
    let mut stops = File::new("stops.txt", "stop_id,stop_name,stop_lat,stop_lon,stop_desc,nextline_entries");
    for Station { id, name, position, .. } in stations {
        let name = if name.is_empty() { id } else { name };
        let entries = forecast.entries.get(id).copied();
        let description = entries.map(|_| format!("A proposed station. {}", forecast.caution)).unwrap_or_default();
        stops.row(&[id, name, &position.lat.to_string(), &position.lon.to_string(), &description, &cell(entries)]);
    }
    let mut routes = File::new(
        "routes.txt",
        "route_id,agency_id,route_short_name,route_long_name,route_type,route_color,route_text_color",
    );
    let mut trips = File::new("trips.txt", "route_id,service_id,trip_id,trip_headsign,direction_id,shape_id");
    let mut frequencies =
        File::new("frequencies.txt", "trip_id,start_time,end_time,headway_secs,exact_times,nextline_headway");
    let mut calls = File::new(
        "stop_times.txt",
        "trip_id,arrival_time,departure_time,stop_id,stop_sequence,shape_dist_traveled,timepoint,nextline_minutes,nextline_stage,nextline_speed",
    );
    let mut shapes =
        File::new("shapes.txt", "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence,shape_dist_traveled");
    for (line, number) in city.network.lines().iter().zip(1..) {
        let route = format!("L{number}");
        let (short, long) = if line.name.chars().count() <= 6 { (&*line.name, "") } else { ("", &*line.name) };
        let colour = line.colour.to_string().replace('#', "").to_uppercase();
        routes.row(&[&route, "1", short, long, METRO, &colour, text_colour(line.colour)]);
        let back = Line { services: line.services.iter().map(Service::reversed).collect(), ..line.clone() };
        let both_ways = [("0", line), ("1", &back)].map(|(direction, line)| (direction, line, timetable.of_line(line)));
        for index in 0..line.services.len() {
            for (direction, line, times) in &both_ways {
                let (service, times, number) = (&line.services[index], &times[index], index + 1);
                let trip = format!("{route}-{number}-{direction}");
                let last = service.stations.last().map_or("", |&last| &stations[last].name);
                trips.row(&[&route, "daily", &trip, last, direction, &trip]);
                let [start, end] = HOURS.map(|hour| clock(hour * 3600));
                let seconds = (times.headway_minutes * 60.0).round().max(1.0).to_string();
                let own_headway = cell(times.has_own_headway.then_some(times.headway_minutes));
                frequencies.row(&[&trip, &start, &end, &seconds, "0", &own_headway]);
                write_trip(&trip, service, times, stations, &mut calls, &mut shapes);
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
    let files = [agency, about, calendar, stops, routes, trips, frequencies, calls, shapes];
    zip(files.map(|file| (file.name, file.rows.into_inner().expect("memory takes any write"))))
}

fn cell(number: Option<f64>) -> String {
    number.map(|number| number.to_string()).unwrap_or_default()
}

/// Writes a trip's calls and shape. Distances are in km, and are the links' own lengths, shared out over their bends.
fn write_trip(
    trip: &str,
    service: &Service,
    times: &ServiceTimes,
    stations: &TiSlice<StationId, Station>,
    calls: &mut File,
    shapes: &mut File,
) {
    let distance = |km: f64| ((km * 1e12).round() / 1e12).to_string();
    let (mut km, mut minutes, mut vertices) = (0.0, 0.0_f64, Vec::<(Position, f64)>::new());
    for (index, &stop) in service.stations.iter().enumerate() {
        let time = clock(HOURS[0] * 3600 + (minutes * 60.0).round() as u64);
        // These three values describe the link that leaves the stop.
        let given = cell((times.is_given.get(index) == Some(&true)).then(|| times.minutes[index]));
        let (stage, speed) = match service.running_time(index) {
            RunningTime::Built { stage, speed_kmh: speed } => (stage.to_string(), cell(speed)),
            RunningTime::Minutes(_) | RunningTime::Unknown => Default::default(),
        };
        let sequence = (index + 1).to_string();
        calls.row(&[trip, &time, &time, &stations[stop].id, &sequence, &distance(km), "0", &given, &stage, &speed]);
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
        minutes += times.minutes[index];
    }
    for ((at, km), sequence) in vertices.into_iter().zip(1..) {
        shapes.row(&[trip, &at.lat.to_string(), &at.lon.to_string(), &format!("{sequence}"), &distance(km)]);
    }
}

fn clock(seconds: u64) -> String {
    format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}

/// Returns black or white, whichever stands out, by the luma of ITU-R BT.601.
fn text_colour(Colour([red, green, blue]): Colour) -> &'static str {
    let luma = 0.299 * f64::from(red) + 0.587 * f64::from(green) + 0.114 * f64::from(blue);
    if luma > 128.0 { "000000" } else { "FFFFFF" }
}
