//! What is kept of a GTFS feed: its stops, its routes, and the distinct stop patterns of their trips.

use crate::city::{Colour, Position};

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
    /// Pairs of indices into `stops`.
    pub transfers: Vec<[usize; 2]>,
}

pub struct Stop {
    pub id: String,
    pub code: String,
    pub name: String,
    pub position: Option<Position>,
    /// An index into `Feed::stops`.
    pub parent: Option<usize>,
}

pub struct Route {
    pub id: String,
    pub agency: String,
    pub name: String,
    pub route_type: u32,
    pub colour: Option<Colour>,
    pub patterns: Vec<Pattern>,
}

/// The trips of a route that call at the same stops in the same order.
pub struct Pattern {
    /// Indices into `Feed::stops`.
    pub stops: Vec<usize>,
    pub trips: f64,
    /// An index into `Feed::shapes`.
    pub shape: Option<usize>,
    /// The first trip's `shape_dist_traveled` at each stop. Kept only for Nextline's feeds, where it is in km.
    pub distances: Vec<f64>,
}

impl Route {
    /// By the basic route types and the extended ones.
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
