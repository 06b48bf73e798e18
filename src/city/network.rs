//! Stations, and the lines that serve them.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Order, Position};

/// Memory grows with the square of this.
pub const MAX_STATIONS: usize = 5000;
/// Longer than the equator: no link is, in kilometres or in a benchmark's minutes.
const MAX_LINK_KM: f64 = 50_000.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Station {
    pub id: String,
    pub name: String,
    pub position: Position,
    /// How busy the station is, in any unit, such as entries. Only estimates of demand use it.
    pub weight: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Colour(pub [u8; 3]);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Line {
    pub name: String,
    pub colour: Colour,
    pub services: Vec<Service>,
}

/// A sequence of stations, run both ways. One that ends where it starts is a ring.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Service {
    pub stations: Vec<usize>,
    /// One per link.
    pub lengths_km: Vec<f64>,
    /// The bends of each link, without its two stations. Empty if every link is drawn straight.
    pub bends: Vec<Vec<Position>>,
}

/// Stations in order of id, so that "the lower id" is the lower index, and lines over them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Network {
    stations: Vec<Station>,
    lines: Vec<Line>,
}

/// Why stations and lines make no network. Each message ends with the fix.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum NetworkFault {
    #[error("There are fewer than two stations. Add the city's stations.")]
    TooFewStations,
    #[error("There are {0} stations, and the limit is 5,000. Keep fewer modes or routes.")]
    TooManyStations(usize),
    #[error("More than one station has the id “{0}”. Give each its own.")]
    DuplicateId(String),
    #[error("The station “{0}” is not on the Earth. Give its longitude, then its latitude, in degrees.")]
    OffTheEarth(String),
    #[error("A service of the line “{0}” has no two stations, or one twice in a row. List its stations in order.")]
    BadService(String),
    #[error("The line “{0}” does not have one length for each link. Give each in km, from 0 to 50,000, or give none.")]
    BadLengths(String),
}

impl Colour {
    /// Reads `#rrggbb` or `#rgb`, with or without the `#`.
    pub fn from_hex(text: &str) -> Option<Self> {
        let digits = text.trim().trim_start_matches('#').chars().map(|digit| Some(digit.to_digit(16)? as u8));
        match *digits.collect::<Option<Vec<u8>>>()? {
            [r, g, b] => Some(Self([r * 17, g * 17, b * 17])),
            [r, rr, g, gg, b, bb] => Some(Self([r * 16 + rr, g * 16 + gg, b * 16 + bb])),
            _ => None,
        }
    }

    /// For the `index`th line, if it has no colour of its own. None is cyan, which marks proposals.
    pub fn fallback(index: usize) -> Self {
        const PALETTE: [u32; 10] =
            [0xd1342f, 0x2a5caa, 0x2e8b46, 0xe8891c, 0x7d4199, 0x8a5a2b, 0xd9579b, 0x9aa012, 0x66707a, 0x8c1d40];
        let [_, rgb @ ..] = PALETTE[index % PALETTE.len()].to_be_bytes();
        Self(rgb)
    }
}

impl std::fmt::Display for Colour {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let [r, g, b] = self.0;
        write!(f, "#{r:02x}{g:02x}{b:02x}")
    }
}

impl Service {
    /// A service whose links are as long as the crow flies. `stops` index into `stations`.
    pub fn straight(stops: Vec<usize>, stations: &[Station]) -> Self {
        let crow = |link: &[usize]| stations[link[0]].position.crow_km(stations[link[1]].position);
        Self { lengths_km: stops.windows(2).map(crow).collect(), stations: stops, bends: Vec::new() }
    }

    /// Each pair of adjacent stations, lower index first, with its shortest link in km.
    pub fn shortest_links<'a>(services: impl IntoIterator<Item = &'a Service>) -> BTreeMap<(usize, usize), f64> {
        let mut links = BTreeMap::new();
        for (a, b, km) in services.into_iter().flat_map(Service::links) {
            let shortest = links.entry((a.min(b), a.max(b))).or_insert(km);
            *shortest = km.min(*shortest);
        }
        links
    }

    pub fn is_ring(&self) -> bool {
        self.stations.first() == self.stations.last()
    }

    /// Each link's two stations, in running order, and its length in km.
    pub fn links(&self) -> impl Iterator<Item = (usize, usize, f64)> + '_ {
        self.stations.windows(2).zip(&self.lengths_km).map(|(link, &km)| (link[0], link[1], km))
    }

    pub fn length_km(&self) -> f64 {
        self.lengths_km.iter().sum()
    }
}

impl Line {
    /// The length of a line's distinct links: track that its branches share counts once.
    pub fn route_km_of(services: &[Service]) -> f64 {
        Service::shortest_links(services).values().sum()
    }
}

impl Network {
    /// Services index into `stations` as given; the network renumbers them by id.
    pub fn new(stations: Vec<Station>, mut lines: Vec<Line>) -> Result<Self, Vec<NetworkFault>> {
        let mut numbered: Vec<(usize, Station)> = stations.into_iter().enumerate().collect();
        numbered.order_by(|a, b| a.1.id.cmp(&b.1.id));
        let (given, stations): (Vec<usize>, Vec<Station>) = numbered.into_iter().unzip();
        let faults = faults(&stations, &lines);
        if !faults.is_empty() {
            return Err(faults);
        }
        let mut renumbered = vec![0; given.len()];
        for (new, &old) in given.iter().enumerate() {
            renumbered[old] = new;
        }
        for service in lines.iter_mut().flat_map(|line| &mut line.services) {
            service.stations.iter_mut().for_each(|station| *station = renumbered[*station]);
            if service.bends.iter().all(Vec::is_empty) {
                service.bends.clear();
            }
        }
        Ok(Self { stations, lines })
    }

    /// The number of stations, which is at least two.
    #[expect(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.stations.len()
    }

    pub fn stations(&self) -> &[Station] {
        &self.stations
    }

    pub fn lines(&self) -> &[Line] {
        &self.lines
    }

    pub fn services(&self) -> impl Iterator<Item = &Service> {
        self.lines.iter().flat_map(|line| &line.services)
    }

    /// The lines that stop at `station`.
    pub fn lines_at(&self, station: usize) -> impl Iterator<Item = &Line> {
        self.lines.iter().filter(move |line| line.services.iter().any(|service| service.stations.contains(&station)))
    }

    pub fn index_of(&self, id: &str) -> Option<usize> {
        self.stations.binary_search_by(|station| station.id.as_str().cmp(id)).ok()
    }

    /// None if any id is unknown.
    pub fn indices_of(&self, ids: &[String]) -> Option<Vec<usize>> {
        ids.iter().map(|id| self.index_of(id)).collect()
    }

    pub fn name(&self, station: usize) -> &str {
        &self.stations[station].name
    }

    /// Such as "Pentagon, Rosslyn and Vienna".
    pub fn names(&self, stations: &[usize]) -> String {
        super::words::list(stations.iter().map(|&station| self.name(station)), "and")
    }

    pub fn ids(&self, stations: &[usize]) -> Vec<String> {
        stations.iter().map(|&station| self.stations[station].id.clone()).collect()
    }

    pub fn crow_km(&self, a: usize, b: usize) -> f64 {
        self.stations[a].position.crow_km(self.stations[b].position)
    }

    /// As [`Service::shortest_links`], of all services.
    pub fn links(&self) -> BTreeMap<(usize, usize), f64> {
        Service::shortest_links(self.services())
    }

    /// Two lines on one track count twice.
    pub fn route_km(&self) -> f64 {
        self.lines.iter().fold(0.0, |km, line| km + Line::route_km_of(&line.services))
    }

    /// The groups of stations that lines connect, largest first. A station on no line is a piece of its own.
    pub fn pieces(&self) -> Vec<Vec<usize>> {
        let mut neighbours = vec![Vec::new(); self.len()];
        for (a, b) in self.links().into_keys() {
            neighbours[a].push(b);
            neighbours[b].push(a);
        }
        let mut seen = vec![false; self.len()];
        let mut pieces = Vec::new();
        for start in 0..self.len() {
            let (mut piece, mut open) = (Vec::new(), vec![start]);
            while let Some(station) = open.pop() {
                if !std::mem::replace(&mut seen[station], true) {
                    piece.push(station);
                    open.extend(&neighbours[station]);
                }
            }
            if !piece.is_empty() {
                piece.order();
                pieces.push(piece);
            }
        }
        pieces.order_by_number(|piece| -(piece.len() as f64));
        pieces
    }

    /// For each station, its index in [`Self::pieces`].
    pub fn piece_of_each(&self) -> Vec<usize> {
        let mut piece_of = vec![0; self.len()];
        for (index, piece) in self.pieces().iter().enumerate() {
            piece.iter().for_each(|&station| piece_of[station] = index);
        }
        piece_of
    }
}

fn faults(sorted: &[Station], lines: &[Line]) -> Vec<NetworkFault> {
    let mut faults = match sorted.len() {
        0 | 1 => vec![NetworkFault::TooFewStations],
        2..=MAX_STATIONS => Vec::new(),
        count => return vec![NetworkFault::TooManyStations(count)],
    };
    let twins = sorted.windows(2).filter(|pair| pair[0].id == pair[1].id);
    faults.extend(twins.map(|pair| NetworkFault::DuplicateId(pair[0].id.clone())));
    let astray = sorted.iter().filter(|station| !station.position.is_on_earth());
    faults.extend(astray.map(|station| NetworkFault::OffTheEarth(station.name.clone())));
    for line in lines {
        for Service { stations, lengths_km, bends } in &line.services {
            let is_link = |link: &[usize]| link[0] != link[1] && link[0].max(link[1]) < sorted.len();
            if stations.len() < 2 || !stations.windows(2).all(is_link) {
                faults.push(NetworkFault::BadService(line.name.clone()));
            } else if lengths_km.len() + 1 != stations.len()
                || !lengths_km.iter().all(|km| (0.0..=MAX_LINK_KM).contains(km))
                || ![0, lengths_km.len()].contains(&bends.len())
            {
                faults.push(NetworkFault::BadLengths(line.name.clone()));
            }
        }
    }
    faults.dedup();
    faults
}
