//! A feed, boiled down to its stops, its routes and the distinct ways that their trips run.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::rows::{Files, Folder};
use super::{PUBLISHER, missing};
use crate::city::{Colour, Position};
use crate::import::files::number;
use crate::import::ranking::ranked;
use crate::import::{Problems, Progress};

#[derive(Default)]
pub struct Feed {
    /// The operator, if there is just one.
    pub agency: Option<String>,
    pub is_ours: bool,
    pub stops: Vec<Stop>,
    pub routes: Vec<Route>,
    pub shapes: Vec<Vec<Position>>,
    pub transfers: Vec<[usize; 2]>,
}

pub struct Stop {
    pub id: String,
    pub code: String,
    pub name: String,
    pub position: Option<Position>,
    pub parent: Option<usize>,
}

pub struct Route {
    pub id: String,
    pub agency: String,
    pub name: String,
    pub kind: u32,
    pub colour: Option<Colour>,
    pub patterns: Vec<Pattern>,
}

/// The trips of a route that call at the same stops.
pub struct Pattern {
    pub stops: Vec<usize>,
    pub trips: f64,
    pub shape: Option<usize>,
    /// The first trip's `shape_dist_traveled` at each stop. Kept only for our own feeds, where its unit is known.
    pub distances: Vec<f64>,
}

struct Trip {
    route: usize,
    shape: Option<usize>,
    /// More than 1 for a trip that repeats by frequency.
    runs: f64,
    is_return: bool,
}

/// Trip, sequence and stop, kept small as there may be tens of millions.
type Call = (u32, u32, u32);
type Ids = HashMap<String, usize>;

impl Feed {
    pub(super) fn read(name: &str, folder: &mut Folder, progress: Progress) -> Result<Self, Problems> {
        let mut files = Files { feed: name, folder, progress, problems: Vec::new() };
        let (mut feed, mut agencies) = (Self::default(), Vec::new());
        files.rows("agency.txt", ["agency_name"], 0, |[agency]| {
            agencies.push(agency.to_owned());
            Ok(())
        });
        feed.agency = agencies.pop().filter(|agency| agencies.is_empty() && !agency.is_empty() && agency != PUBLISHER);
        files.rows("feed_info.txt", ["feed_publisher_name"], 0, |[publisher]| {
            feed.is_ours = publisher == PUBLISHER;
            Ok(())
        });
        let stops = feed.read_stops(&mut files);
        let routes = feed.read_routes(&mut files);
        let shapes = feed.read_shapes(&mut files);
        let (trips, trip_ids) = read_trips(&mut files, &routes, &shapes);
        feed.read_calls(&mut files, &stops, &trips, &trip_ids);
        files.rows("transfers.txt", ["from_stop_id", "to_stop_id", "transfer_type"], 0, |[from, to, kind]| {
            // Type 3 forbids the transfer, and 4 and 5 are about staying aboard.
            let ends = stops.get(from).zip(stops.get(to)).filter(|_| !["3", "4", "5"].contains(&kind));
            feed.transfers.extend(ends.map(|(&from, &to)| [from, to]));
            Ok(())
        });
        Problems::check(files.problems).map(|()| feed)
    }

    fn read_stops(&mut self, files: &mut Files) -> Ids {
        let (mut ids, mut parents) = (Ids::default(), Vec::new());
        let columns = ["stop_id", "stop_lat", "stop_lon", "stop_name", "stop_code", "parent_station"];
        required(files, "stops.txt", columns, 3, |[id, lat, lon, name, code, parent]| {
            let position = position(lon, lat);
            let name = if name.is_empty() { id } else { name };
            if let Some(&first) = ids.get(id) {
                let first: &Stop = &self.stops[first];
                let is_twin = first.position.zip(position).is_none_or(|(a, b)| a.crow_km(b) < 0.5);
                return if is_twin {
                    Ok(())
                } else {
                    Err(format!("The stop_id “{id}” is a duplicate. Give each stop its own."))
                };
            }
            ids.insert(id.to_owned(), self.stops.len());
            parents.push(parent.to_owned());
            self.stops.push(Stop { id: id.into(), code: code.into(), name: name.into(), position, parent: None });
            Ok(())
        });
        for (stop, parent) in self.stops.iter_mut().zip(parents) {
            stop.parent = ids.get(&parent).copied().filter(|_| !parent.is_empty() && parent != stop.id);
        }
        ids
    }

    fn read_routes(&mut self, files: &mut Files) -> Ids {
        let mut ids = Ids::default();
        let columns = ["route_id", "route_type", "route_short_name", "route_long_name", "route_color", "agency_id"];
        required(files, "routes.txt", columns, 2, |[id, kind, short, long, colour, agency]| {
            let kind =
                whole(kind).ok_or(format!("“{kind}” is no route_type. Give a number, such as 1 for a metro."))?;
            let name = [short, long].into_iter().find(|name| !name.is_empty()).unwrap_or(id).to_owned();
            // A spreadsheet drops the leading zeros of 009933.
            let colour =
                Colour::from_hex(&format!("{:0>6}", colour.trim_start_matches('#'))).filter(|_| !colour.is_empty());
            ids.insert(id.to_owned(), self.routes.len());
            self.routes.push(Route { id: id.into(), agency: agency.into(), name, kind, colour, patterns: Vec::new() });
            Ok(())
        });
        ids
    }

    fn read_shapes(&mut self, files: &mut Files) -> Ids {
        let (mut ids, mut shapes) = (Ids::default(), Vec::<Vec<(u32, Position)>>::new());
        let columns = ["shape_id", "shape_pt_lat", "shape_pt_lon", "shape_pt_sequence"];
        files.rows("shapes.txt", columns, 0, |[id, lat, lon, sequence]| {
            let shape = ids.get(id).copied().unwrap_or_else(|| {
                ids.insert(id.to_owned(), shapes.len());
                shapes.push(Vec::new());
                shapes.len() - 1
            });
            shapes[shape].extend(whole(sequence).zip(position(lon, lat)));
            Ok(())
        });
        for shape in shapes {
            let shape = ranked(shape, |(sequence, _)| f64::from(*sequence));
            self.shapes.push(shape.into_iter().map(|(_, position)| position).collect());
        }
        ids
    }

    fn read_calls(&mut self, files: &mut Files, stops: &Ids, trips: &[Trip], trip_ids: &Ids) {
        let (mut calls, mut distances) = (Vec::<Call>::new(), BTreeMap::new());
        let is_sound = files.problems.is_empty();
        let columns = ["trip_id", "stop_id", "stop_sequence", "pickup_type", "drop_off_type", "shape_dist_traveled"];
        required(files, "stop_times.txt", columns, 3, |[trip, id, sequence, pickup, drop_off, distance]| {
            let is_passed = id.is_empty() || pickup == "1" && drop_off == "1";
            let Some(&trip) = trip_ids.get(trip).filter(|_| is_sound && !is_passed) else { return Ok(()) };
            let stop = *stops.get(id).ok_or_else(|| format!("No stop has the id “{id}”. Add it to stops.txt."))?;
            let sequence =
                whole(sequence).ok_or_else(|| format!("“{sequence}” is no stop_sequence. Give a whole number."))?;
            if self.stops[stop].position.is_none() {
                return Err(format!("The stop “{id}” has no position. Give its stop_lat and stop_lon in stops.txt."));
            }
            calls.push((trip as u32, sequence, stop as u32));
            if self.is_ours {
                distances.extend(number::parse(distance).map(|km| ((trip as u32, sequence), km)));
            }
            Ok(())
        });
        calls.sort_unstable();
        let mut known = HashMap::default();
        for calls in calls.chunk_by(|a, b| a.0 == b.0) {
            let trip = &trips[calls[0].0 as usize];
            if self.is_ours && trip.is_return {
                continue;
            }
            let stops: Vec<usize> = calls.iter().map(|call| call.2 as usize).collect();
            let patterns = &mut self.routes[trip.route].patterns;
            // Each trip of ours is a service, even if another has the same stops.
            let key = (trip.route, stops.clone(), self.is_ours.then_some(calls[0].0));
            let pattern = *known.entry(key).or_insert_with(|| {
                let distances = calls.iter().filter_map(|call| distances.get(&(call.0, call.1)).copied()).collect();
                patterns.push(Pattern { stops, trips: 0.0, shape: None, distances });
                patterns.len() - 1
            });
            patterns[pattern].trips += trip.runs;
            patterns[pattern].shape = patterns[pattern].shape.or(trip.shape);
        }
    }
}

fn read_trips(files: &mut Files, routes: &Ids, shapes: &Ids) -> (Vec<Trip>, Ids) {
    let (mut trips, mut ids) = (Vec::new(), Ids::default());
    required(
        files,
        "trips.txt",
        ["trip_id", "route_id", "shape_id", "direction_id"],
        2,
        |[id, route, shape, direction]| {
            if let Some(&route) = routes.get(route) {
                ids.insert(id.to_owned(), trips.len());
                trips.push(Trip { route, shape: shapes.get(shape).copied(), runs: 1.0, is_return: direction == "1" });
            }
            Ok(())
        },
    );
    files.rows(
        "frequencies.txt",
        ["trip_id", "start_time", "end_time", "headway_secs"],
        0,
        |[id, start, end, headway]| {
            let seconds =
                |time: &str| time.split(':').fold(0.0, |sum, part| sum * 60.0 + number::parse(part).unwrap_or(0.0));
            if let Some((&trip, headway)) = ids.get(id).zip(whole(headway).filter(|headway| *headway > 0)) {
                trips[trip].runs += ((seconds(end) - seconds(start)) / f64::from(headway)).clamp(0.0, 1e4);
            }
            Ok(())
        },
    );
    (trips, ids)
}

fn required<const N: usize>(
    files: &mut Files,
    file: &str,
    columns: [&str; N],
    required: usize,
    take: impl FnMut([&str; N]) -> Result<(), String>,
) {
    if !files.rows(file, columns, required, take) {
        files.problems.push(missing(files.feed, file));
    }
}

fn whole(text: &str) -> Option<u32> {
    text.strip_suffix(".0").unwrap_or(text).parse().ok()
}

fn position(lon: &str, lat: &str) -> Option<Position> {
    Some(Position { lon: number::parse(lon)?, lat: number::parse(lat)? }).filter(|position| position.is_on_earth())
}
