//! Stations, and the lines and services that call at them.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Colour, Position, StationId, StationPair};

/// A station. One that no line serves is a site.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Station {
    /// The text id, by which files, links and reports name the station.
    pub id: String,
    pub name: String,
    pub position: Position,
    /// How busy the station is, in any unit, such as entries. Only estimates of demand use it.
    pub weight: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Line {
    pub name: String,
    pub colour: Colour,
    pub services: Vec<Service>,
}

/// A sequence of stations, run both ways. One that ends where it starts is a ring.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Service {
    pub stations: Vec<StationId>,
    /// The length of each link.
    pub lengths_km: Vec<f64>,
    /// The bends of each link, without its two stations. The list is empty if every link is drawn straight.
    pub bends: Vec<Vec<Position>>,
    /// The running time of each link. The list is empty if all are unknown.
    pub running_times: Vec<RunningTime>,
    /// The minutes between trains, each way.
    pub headway_minutes: Option<f64>,
}

/// What is known of the time that a link takes. Times from a formula are never stored, so none can pass for a
/// timetable.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum RunningTime {
    #[default]
    Unknown,
    /// The minutes that a timetable gives, from departure to departure.
    Minutes(f64),
    /// Track that a change added.
    Built {
        /// The stage at which the track was built: 1 for the first change, 2 for the next, and so on.
        stage: u32,
        /// The speed, in km/h. Without one, trains run as on the city's other lines.
        speed_kmh: Option<f64>,
    },
}

impl RunningTime {
    /// Returns the stage at which the link was built, which is 0 for the track that the city came with.
    pub fn stage(self) -> u32 {
        if let Self::Built { stage, .. } = self { stage } else { 0 }
    }

    pub fn minutes(self) -> Option<f64> {
        if let Self::Minutes(minutes) = self { Some(minutes) } else { None }
    }
}

impl Service {
    /// Returns a service that is drawn straight from stop to stop.
    pub fn new(stations: Vec<StationId>, lengths_km: Vec<f64>) -> Self {
        Self { stations, lengths_km, ..Self::default() }
    }

    /// Returns a service whose links have their straight-line lengths. `stops` index into `stations`.
    pub fn straight(stops: Vec<StationId>, stations: &[Station]) -> Self {
        let position = |stop: StationId| stations[stop.index()].position;
        let lengths_km = stops.windows(2).map(|link| position(link[0]).straight_km(position(link[1]))).collect();
        Self::new(stops, lengths_km)
    }

    /// Returns each pair of adjacent stations, with its shortest link in km.
    pub fn shortest_links_km<'a>(services: impl IntoIterator<Item = &'a Service>) -> BTreeMap<StationPair, f64> {
        let mut links = BTreeMap::new();
        for service in services {
            for (pair, &km) in StationPair::along(&service.stations).zip(&service.lengths_km) {
                let shortest = links.entry(pair).or_insert(km);
                *shortest = km.min(*shortest);
            }
        }
        links
    }

    /// Returns the route length of one line's services, in which track that they share counts once.
    pub fn route_km(services: &[Service]) -> f64 {
        Self::shortest_links_km(services).values().sum()
    }

    pub fn is_ring(&self) -> bool {
        self.stations.first() == self.stations.last()
    }

    pub fn length_km(&self) -> f64 {
        self.lengths_km.iter().sum()
    }

    pub fn running_time(&self, link: usize) -> RunningTime {
        self.running_times.get(link).copied().unwrap_or_default()
    }

    /// Returns whether the service starts or ends at `station`. A ring ends nowhere.
    pub fn ends_at(&self, station: StationId) -> bool {
        !self.is_ring() && (self.stations.first() == Some(&station) || self.stations.last() == Some(&station))
    }

    /// Returns the two stations of each link, with the [stage](RunningTime::stage) at which it was built.
    pub fn staged_links(&self) -> impl Iterator<Item = ([StationId; 2], u32)> + '_ {
        let links = self.stations.windows(2).enumerate();
        links.map(|(link, ends)| ([ends[0], ends[1]], self.running_time(link).stage()))
    }

    /// Returns the stage at which the service first ran.
    pub fn opening_stage(&self) -> u32 {
        self.staged_links().map(|(_, stage)| stage).min().unwrap_or(0)
    }

    pub fn reversed(&self) -> Self {
        let mut back = self.clone();
        back.stations.reverse();
        back.lengths_km.reverse();
        back.running_times.reverse();
        back.bends.reverse();
        for bends in &mut back.bends {
            bends.reverse();
        }
        back
    }

    /// Returns the part of the service from one position among its stations to a later one.
    pub fn section(&self, first: usize, last: usize) -> Self {
        Self {
            stations: self.stations[first..=last].to_vec(),
            lengths_km: self.lengths_km[first..last].to_vec(),
            bends: self.bends.get(first..last).unwrap_or_default().to_vec(),
            running_times: self.running_times.get(first..last).unwrap_or_default().to_vec(),
            headway_minutes: self.headway_minutes,
        }
    }

    /// Returns this service extended over `track`, which starts at one of its ends and has no bends.
    pub fn extended_by(&self, track: &Self) -> Self {
        if self.stations.last() != track.stations.first() {
            return self.reversed().extended_by(track).reversed();
        }
        let mut longer = self.clone();
        longer.running_times.resize(self.lengths_km.len(), RunningTime::Unknown);
        longer.running_times.extend((0..track.lengths_km.len()).map(|link| track.running_time(link)));
        longer.stations.extend(&track.stations[1..]);
        longer.lengths_km.extend(&track.lengths_km);
        if !longer.bends.is_empty() {
            longer.bends.resize(longer.lengths_km.len(), Vec::new());
        }
        longer
    }
}

impl Line {
    pub fn serves(&self, station: StationId) -> bool {
        self.services.iter().any(|service| service.stations.contains(&station))
    }
}
