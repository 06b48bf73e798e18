//! Parses the files of a GTFS feed into a [`Feed`].

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::calendar::{Calendar, Weekly};
use super::clock::{parse_date, parse_time};
use super::feed::{ExportedCall, ExportedTrip, Feed, Frequency, PUBLISHER, Pattern, Route, Stop, TimedTrip};
use super::rows::{FeedSource, RowReader};
use super::stop_times::{StopTime, TripTimes, trip_times};
use crate::city::{Colour, Position, RunningTime};
use crate::import::files::number;
use crate::import::{Problems, Progress};

/// Two rows with one `stop_id` within this distance are one stop listed twice.
const SAME_STOP_KM: f64 = 0.5;

type IndexById = HashMap<String, usize>;

struct Trip {
    route: usize,
    shape: Option<usize>,
    calendar: Option<usize>,
    frequencies: Vec<Frequency>,
    exported_headway_minutes: Option<f64>,
    is_return: bool,
}

#[derive(Default)]
struct FeedParser {
    feed: Feed,
    trips: Vec<Trip>,
    stop_times: Vec<StopTime>,
    /// The calls that Nextline exported, by trip and sequence.
    exported_calls: BTreeMap<(u32, u32), ExportedCall>,
    calendar_ids: IndexById,
    stop_ids: IndexById,
    route_ids: IndexById,
    shape_ids: IndexById,
    trip_ids: IndexById,
}

pub fn parse_feed(name: &str, source: FeedSource, progress: Progress) -> Result<Feed, Problems> {
    let mut reader = RowReader { feed_name: name, source, progress, problems: Vec::new(), warnings: Vec::new() };
    let mut parser = FeedParser::default();
    parser.read_agency_and_publisher(&mut reader);
    parser.read_stops(&mut reader);
    parser.read_routes(&mut reader);
    parser.read_shapes(&mut reader);
    parser.read_calendars(&mut reader);
    parser.read_trips(&mut reader);
    parser.read_frequencies(&mut reader);
    parser.read_stop_times(&mut reader);
    parser.read_transfers(&mut reader);
    Problems::check(reader.problems)?;
    parser.group_into_patterns();
    parser.feed.warnings = reader.warnings;
    Ok(parser.feed)
}

impl FeedParser {
    fn read_agency_and_publisher(&mut self, reader: &mut RowReader) {
        let mut agencies = Vec::new();
        reader.optional_file("agency.txt", ["agency_name"], |[agency]| agencies.push(agency.to_owned()));
        if let [agency] = agencies.as_slice()
            && !agency.is_empty()
            && agency != PUBLISHER
        {
            self.feed.agency = Some(agency.clone());
        }
        reader.optional_file("feed_info.txt", ["feed_publisher_name"], |[publisher]| {
            self.feed.is_written_by_nextline = publisher == PUBLISHER;
        });
    }

    fn read_stops(&mut self, reader: &mut RowReader) {
        let stops = &mut self.feed.stops;
        let mut parent_ids = Vec::new();
        let columns = ["stop_id", "stop_lat", "stop_lon", "stop_name", "stop_code", "parent_station"];
        reader.required_file("stops.txt", columns, 3, |[id, lat, lon, name, code, parent]| {
            let position = parse_position(lon, lat);
            if let Some(&first) = self.stop_ids.get(id) {
                if let (Some(a), Some(b)) = (stops[first].position, position)
                    && a.straight_km(b) >= SAME_STOP_KM
                {
                    return Err(format!("The stop_id “{id}” is a duplicate. Give each stop its own."));
                }
                return Ok(());
            }
            let name = if name.is_empty() { id } else { name };
            self.stop_ids.insert(id.to_owned(), stops.len());
            parent_ids.push(parent.to_owned());
            stops.push(Stop { id: id.into(), code: code.into(), name: name.into(), position, parent: None });
            Ok(())
        });
        for (stop, parent_id) in stops.iter_mut().zip(parent_ids) {
            if !parent_id.is_empty() && parent_id != stop.id {
                stop.parent = self.stop_ids.get(&parent_id).copied();
            }
        }
        fill_in_positions(stops);
    }

    fn read_routes(&mut self, reader: &mut RowReader) {
        let columns = ["route_id", "route_type", "route_short_name", "route_long_name", "route_color", "agency_id"];
        reader.required_file("routes.txt", columns, 2, |[id, route_type, short_name, long_name, colour, agency]| {
            let Some(route_type) = parse_integer(route_type) else {
                return Err(format!("“{route_type}” is no route_type. Give a number, such as 1 for a metro."));
            };
            let name = [short_name, long_name].into_iter().find(|name| !name.is_empty()).unwrap_or(id);
            self.route_ids.insert(id.to_owned(), self.feed.routes.len());
            self.feed.routes.push(Route {
                id: id.into(),
                agency: agency.into(),
                name: name.into(),
                long_name: long_name.into(),
                route_type,
                colour: parse_colour(colour),
                patterns: Vec::new(),
            });
            Ok(())
        });
    }

    fn read_shapes(&mut self, reader: &mut RowReader) {
        let mut shapes: Vec<Vec<(u32, Position)>> = Vec::new();
        let columns = ["shape_id", "shape_pt_lat", "shape_pt_lon", "shape_pt_sequence"];
        reader.optional_rows("shapes.txt", columns, |[id, lat, lon, sequence]| {
            let shape = self.shape_ids.get(id).copied().unwrap_or(shapes.len());
            if shape == shapes.len() {
                self.shape_ids.insert(id.to_owned(), shape);
                shapes.push(Vec::new());
            }
            shapes[shape].push((parse_integer(sequence)?, parse_position(lon, lat)?));
            Some(())
        });
        for mut shape in shapes {
            shape.sort_by_key(|&(sequence, _)| sequence);
            self.feed.shapes.push(shape.into_iter().map(|(_, position)| position).collect());
        }
    }

    fn read_calendars(&mut self, reader: &mut RowReader) {
        let columns = [
            "service_id",
            "start_date",
            "end_date",
            "monday",
            "tuesday",
            "wednesday",
            "thursday",
            "friday",
            "saturday",
            "sunday",
        ];
        reader.optional_rows("calendar.txt", columns, |[id, first, last, weekdays @ ..]| {
            let flags = weekdays.map(parse_integer);
            let weekdays = flags.iter().any(Option::is_some).then(|| flags.map(|runs| runs == Some(1)))?;
            let weekly = Weekly { weekdays, first: parse_date(first)?, last: parse_date(last)? };
            self.calendar(id).weekly.push(weekly);
            Some(())
        });
        reader.optional_rows("calendar_dates.txt", ["service_id", "date", "exception_type"], |[id, date, kind]| {
            let (date, kind) = (parse_date(date)?, parse_integer(kind).filter(|kind| matches!(kind, 1 | 2))?);
            self.calendar(id).exceptions.insert(date, kind == 1);
            Some(())
        });
    }

    fn calendar(&mut self, id: &str) -> &mut Calendar {
        let calendars = &mut self.feed.calendars;
        let index = *self.calendar_ids.entry(id.to_owned()).or_insert(calendars.len());
        if index == calendars.len() {
            calendars.push(Calendar::default());
        }
        &mut calendars[index]
    }

    fn read_trips(&mut self, reader: &mut RowReader) {
        let columns = ["trip_id", "route_id", "shape_id", "direction_id", "service_id"];
        reader.required_file("trips.txt", columns, 2, |[id, route, shape, direction, calendar]| {
            if let Some(&route) = self.route_ids.get(route) {
                let shape = self.shape_ids.get(shape).copied();
                self.trip_ids.insert(id.to_owned(), self.trips.len());
                self.trips.push(Trip {
                    route,
                    shape,
                    calendar: self.calendar_ids.get(calendar).copied(),
                    frequencies: Vec::new(),
                    exported_headway_minutes: None,
                    is_return: direction == "1",
                });
            }
            Ok(())
        });
    }

    fn read_frequencies(&mut self, reader: &mut RowReader) {
        let columns = ["trip_id", "start_time", "end_time", "headway_secs", "nextline_headway"];
        reader.optional_rows("frequencies.txt", columns, |[id, start, end, headway, exported]| {
            let trip = &mut self.trips[*self.trip_ids.get(id)?];
            let headway = parse_integer(headway).filter(|&seconds| seconds > 0)?;
            trip.frequencies.push(Frequency { start: parse_time(start)?, end: parse_time(end)?, headway });
            trip.exported_headway_minutes = number::parse(exported);
            Some(())
        });
    }

    fn read_stop_times(&mut self, reader: &mut RowReader) {
        // After a problem in another file, every row here could fail for the same reason.
        let has_earlier_problems = !reader.problems.is_empty();
        let columns = [
            "trip_id",
            "stop_id",
            "stop_sequence",
            "pickup_type",
            "drop_off_type",
            "arrival_time",
            "departure_time",
            "shape_dist_traveled",
            "nextline_minutes",
            "nextline_stage",
            "nextline_speed",
        ];
        reader.required_file(
            "stop_times.txt",
            columns,
            3,
            |[trip, id, sequence, pickup, drop_off, arrival, departure, exported @ ..]| {
                let passes_without_stopping = pickup == "1" && drop_off == "1";
                if has_earlier_problems || id.is_empty() || passes_without_stopping {
                    return Ok(());
                }
                let Some(&trip) = self.trip_ids.get(trip) else { return Ok(()) };
                let Some(&stop) = self.stop_ids.get(id) else {
                    return Err(format!("No stop has the id “{id}”. Add it to stops.txt."));
                };
                let Some(sequence) = parse_integer(sequence) else {
                    return Err(format!("“{sequence}” is no stop_sequence. Give a whole number."));
                };
                if self.feed.stops[stop].position.is_none() {
                    self.feed.unplaced_stops.insert(stop);
                    return Ok(());
                }
                self.stop_times.push(StopTime::new(trip as u32, sequence, stop as u32, arrival, departure));
                if self.feed.is_written_by_nextline
                    && let Some(call) = parse_exported_call(exported)
                {
                    self.exported_calls.insert((trip as u32, sequence), call);
                }
                Ok(())
            },
        );
    }

    fn read_transfers(&mut self, reader: &mut RowReader) {
        let columns = ["from_stop_id", "to_stop_id", "transfer_type", "from_route_id", "from_trip_id"];
        reader.optional_file("transfers.txt", columns, |[from, to, transfer_type, only_for @ ..]| {
            let (Some(&from), Some(&to)) = (self.stop_ids.get(from), self.stop_ids.get(to)) else { return };
            match parse_integer(transfer_type) {
                // A ban that names a route or a trip forbids only that change.
                Some(3) if only_for.iter().all(|id| id.is_empty()) => self.feed.forbidden_transfers.push([from, to]),
                // Types 4 and 5 are about staying aboard.
                Some(3..=5) => {}
                _ => self.feed.transfers.push([from, to]),
            }
        });
    }

    fn group_into_patterns(&mut self) {
        // The sort is in place, to save memory. Equal rows cannot be told apart, so stability does not matter.
        self.stop_times.sort_unstable();
        let mut pattern_by_key = HashMap::default();
        for stop_times in self.stop_times.chunk_by(|a, b| a.trip == b.trip) {
            let trip_index = stop_times[0].trip;
            let trip = &self.trips[trip_index as usize];
            // Nextline writes a trip each way for every service, even if another service has the same stops.
            if self.feed.is_written_by_nextline && trip.is_return {
                continue;
            }
            let separate_trip = self.feed.is_written_by_nextline.then_some(trip_index);
            let stops: Vec<usize> = stop_times.iter().map(|time| time.stop as usize).collect();
            let patterns = &mut self.feed.routes[trip.route].patterns;
            let index = *pattern_by_key.entry((trip.route, stops.clone(), separate_trip)).or_insert_with(|| {
                let call = |time: &StopTime| self.exported_calls.get(&(time.trip, time.sequence)).copied();
                let exported = ExportedTrip {
                    calls: stop_times.iter().filter_map(call).collect(),
                    headway_minutes: trip.exported_headway_minutes,
                };
                patterns.push(Pattern { stops, exported, ..Pattern::default() });
                patterns.len() - 1
            });
            let pattern = &mut patterns[index];
            pattern.trips += trip.frequencies.iter().fold(1.0, |runs, frequency| runs + frequency.runs());
            pattern.shape = pattern.shape.or(trip.shape);
            match trip_times(stop_times, &self.feed.stops) {
                TripTimes::Usable(times) => pattern.timed_trips.push(TimedTrip {
                    calendar: trip.calendar,
                    times,
                    frequencies: trip.frequencies.clone(),
                }),
                TripTimes::Unusable => pattern.badly_timed_trips += 1,
                TripTimes::None => {}
            }
        }
    }
}

/// Puts each stop that lacks a position where its parent is. Exports write zeros for a position that they lack.
fn fill_in_positions(stops: &mut [Stop]) {
    let is_near_origin = |stop: &&Stop| stop.position.is_some_and(|it| it.lon.abs().max(it.lat.abs()) < 3.0);
    if 2 * stops.iter().filter(is_near_origin).count() < stops.len() {
        for stop in stops.iter_mut() {
            stop.position.take_if(|position| position.lon == 0.0 && position.lat == 0.0);
        }
    }
    for stop in 0..stops.len() {
        stops[stop].position = stops[stop].position.or_else(|| stops[stops[stop].parent?].position);
    }
}

/// Reads a whole number. A spreadsheet may have saved 3 as "3.0".
fn parse_integer(text: &str) -> Option<u32> {
    text.strip_suffix(".0").unwrap_or(text).parse().ok()
}

fn parse_exported_call([km, minutes, stage, speed]: [&str; 4]) -> Option<ExportedCall> {
    let running_time = match (number::parse(minutes), parse_integer(stage)) {
        (Some(minutes), _) => RunningTime::Minutes(minutes),
        (None, Some(stage)) => RunningTime::Built { stage, speed_kmh: number::parse(speed) },
        (None, None) => RunningTime::Unknown,
    };
    Some(ExportedCall { km: number::parse(km)?, running_time })
}

fn parse_colour(text: &str) -> Option<Colour> {
    if text.is_empty() {
        return None;
    }
    // A spreadsheet drops the leading zeros of 009933.
    Colour::from_hex(&format!("{:0>6}", text.trim_start_matches('#')))
}

fn parse_position(lon: &str, lat: &str) -> Option<Position> {
    let position = Position { lon: number::parse(lon)?, lat: number::parse(lat)? };
    position.is_on_earth().then_some(position)
}
