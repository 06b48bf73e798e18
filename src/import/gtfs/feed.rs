//! What is kept of a GTFS feed: its stops, its routes, the distinct stop patterns of their trips, and their times.

use std::collections::BTreeSet;

use super::calendar::Calendar;
use super::clock::Seconds;
use crate::city::{Colour, Position, RunningTime};

/// `feed_publisher_name` in the feeds that Nextline writes, which are read back unchanged.
pub const PUBLISHER: &str = "Nextline";

#[derive(Default)]
pub struct Feed {
    /// The operator, if there is just one.
    pub agency: Option<String>,
    pub is_written_by_nextline: bool,
    pub stops: Vec<Stop>,
    pub routes: Vec<Route>,
    pub shapes: Vec<Vec<Position>>,
    /// The listed transfers, as pairs of indices into `stops`.
    pub transfers: Vec<[usize; 2]>,
    pub forbidden_transfers: Vec<[usize; 2]>,
    /// Stops that trips call at, but that have no position. Those calls are left out.
    pub unplaced_stops: BTreeSet<usize>,
    pub calendars: Vec<Calendar>,
    /// The warnings about rows that could not be read.
    pub warnings: Vec<String>,
}

pub struct Stop {
    pub id: String,
    pub code: String,
    pub name: String,
    pub position: Option<Position>,
    /// The parent station, as an index into `Feed::stops`.
    pub parent: Option<usize>,
}

pub struct Route {
    pub id: String,
    pub agency: String,
    pub name: String,
    pub long_name: String,
    pub route_type: u32,
    pub colour: Option<Colour>,
    pub patterns: Vec<Pattern>,
}

/// The trips of a route that call at the same stops in the same order.
#[derive(Default)]
pub struct Pattern {
    /// The stops, as indices into `Feed::stops`.
    pub stops: Vec<usize>,
    pub trips: f64,
    /// The shape, as an index into `Feed::shapes`.
    pub shape: Option<usize>,
    /// The pattern's trips whose times can be used.
    pub timed_trips: Vec<TimedTrip>,
    /// How many of the pattern's trips have times that cannot be used.
    pub badly_timed_trips: usize,
    /// The exact values that only Nextline's own feeds give. Those feeds have a pattern for each trip.
    pub exported: ExportedTrip,
}

pub struct TimedTrip {
    /// The trip's calendar, as an index into `Feed::calendars`, or `None` if no calendar has its `service_id`.
    pub calendar: Option<usize>,
    /// The departure from each stop, and the arrival at the last. They never fall.
    pub times: Box<[Seconds]>,
    /// The trip's frequencies. If it has any, `times` give only the minutes between stops.
    pub frequencies: Vec<Frequency>,
}

#[derive(Clone, Copy)]
pub struct Frequency {
    pub start: Seconds,
    pub end: Seconds,
    pub headway: Seconds,
}

/// What Nextline writes beside a trip's times, to read its service back exactly.
#[derive(Default)]
pub struct ExportedTrip {
    pub calls: Vec<ExportedCall>,
    /// The minutes between trains, or `None` if the trip's headway is only a default.
    pub headway_minutes: Option<f64>,
}

#[derive(Clone, Copy)]
pub struct ExportedCall {
    /// The distance from the first stop.
    pub km: f64,
    /// The running time of the link that leaves the stop.
    pub running_time: RunningTime,
}

impl Frequency {
    pub fn runs(self) -> f64 {
        ((f64::from(self.end) - f64::from(self.start)) / f64::from(self.headway)).clamp(0.0, 1e4)
    }
}

impl TimedTrip {
    pub fn runs_a_day(&self) -> f64 {
        self.frequencies.iter().map(|frequency| frequency.runs()).sum::<f64>().max(1.0)
    }
}

impl Route {
    /// Returns the stops of all the route's patterns, with repeats.
    pub fn stops(&self) -> impl Iterator<Item = usize> {
        self.patterns.iter().flat_map(|pattern| &pattern.stops).copied()
    }

    /// Returns the route's mode, by the basic route types and the extended ones.
    pub fn mode(&self) -> &'static str {
        match self.route_type {
            1 | 400..=404 | 500..=699 => "metro",
            0 | 5 | 900..=999 => "tram",
            2 | 100..=199 | 300..=399 => "rail",
            12 | 405 => "monorail",
            7 | 1400..=1499 => "funicular",
            3 | 11 | 200..=299 | 700..=899 => "bus",
            4 | 1000..=1099 | 1200..=1299 => "ferry",
            6 | 1300..=1399 => "cable-car",
            _ => "other",
        }
    }
}
