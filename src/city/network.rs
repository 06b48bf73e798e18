//! A valid set of stations and lines.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use petgraph::unionfind::UnionFind;
use serde::{Deserialize, Serialize};
use typed_index_collections::{TiSlice, TiVec};

use super::shared_ending::shared_ending;
use super::{
    ByStation, Line, LineId, Position, RunningTime, Service, ServiceId, Station, StationId, StationPair, words,
};

/// The most stations that a network may have, since memory grows with the square of their number.
pub const MAX_STATIONS: usize = 5000;
/// No link is longer than the equator, whether its length is in kilometres or is a benchmark's minutes.
const MAX_LINK_KM: f64 = 50_000.0;
/// No running time and no headway is longer than a week.
const MAX_MINUTES: f64 = 10_080.0;
pub(super) const HEADWAY_MINUTES: RangeInclusive<f64> = 0.01..=MAX_MINUTES;
pub(super) const MIN_SPEED_KMH: f64 = 1.0;

/// A valid set of stations and lines. The stations that were read are numbered in the order of their text ids, so that
/// the order of a file changes no result. Sites that are added later follow them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Network {
    stations: ByStation<Station>,
    lines: TiVec<LineId, Line>,
    /// All stations, sites included, in the order of their text ids.
    text_order: Vec<StationId>,
    /// Each station's position in `text_order`.
    text_rank: ByStation<u32>,
    pub site_marks: SiteMarks,
    /// The words that end nearly every name, which are left out of the names that are shown.
    shared_ending: String,
}

/// What is known of some sites, once a scenario is applied.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct SiteMarks {
    /// The sites that the user planned, with trips of their own.
    pub planned: BTreeSet<StationId>,
    /// The sites that Nextline suggested.
    pub suggested: BTreeSet<StationId>,
    /// The sites that were added because a line or a limit names their position.
    pub drawn: BTreeSet<StationId>,
    /// The sites that lie in a closed area.
    pub closed: BTreeSet<StationId>,
}

/// Why stations and lines make no network. Each message ends with the fix.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
pub enum NetworkError {
    #[error("There are fewer than two stations. Add the city's stations.")]
    TooFewStations,
    #[error("There are {count} stations, and the limit is 5,000. Keep fewer modes or routes.")]
    TooManyStations { count: usize },
    #[error("More than one station has the id “{id}”. Give each its own.")]
    DuplicateId { id: String },
    #[error("The station “{station}” is not on the Earth. Give its longitude, then its latitude, in degrees.")]
    OffTheEarth { station: String },
    #[error("A service of the line “{line}” has no two stations, or one twice in a row. List its stations in order.")]
    BadService { line: String },
    #[error(
        "The line “{line}” does not have one length for each link. Give each in km, from 0 to 50,000, or give none."
    )]
    BadLengths { line: String },
    #[error(
        "The line “{line}” does not have one running time for each link. Give each in minutes, from 0 to 10,080, or give none."
    )]
    BadMinutes { line: String },
    #[error(
        "The headway of the line “{line}” is no time between trains. Give it in minutes, from 0.01 to 10,080, or give none."
    )]
    BadHeadway { line: String },
}

impl Network {
    /// Checks the stations and lines, and makes a network of them. Services index into `stations` as given, and the
    /// network renumbers both by text id.
    pub fn new(stations: Vec<Station>, lines: Vec<Line>) -> Result<Self, Vec<NetworkError>> {
        let given = Self::numbered_as_given(stations, lines)?;
        let stations = given.text_order.iter().map(|&station| given.stations[station].clone()).collect();
        let mut lines: Vec<Line> = given.lines.into();
        for service in lines.iter_mut().flat_map(|line| &mut line.services) {
            for station in &mut service.stations {
                *station = StationId::new(given.text_rank[*station] as usize);
            }
            if service.bends.iter().all(Vec::is_empty) {
                service.bends.clear();
            }
            if service.running_times.iter().all(|time| *time == RunningTime::Unknown) {
                service.running_times.clear();
            }
        }
        let network = Self::numbered_as_given(stations, lines)?;
        let names: Vec<&str> = network.served_stations().into_iter().map(|it| network.full_name(it)).collect();
        Ok(Self { shared_ending: shared_ending(&names), ..network })
    }

    fn numbered_as_given(stations: Vec<Station>, lines: Vec<Line>) -> Result<Self, Vec<NetworkError>> {
        let stations: ByStation<Station> = stations.into();
        let mut text_order: Vec<StationId> = stations.keys().collect();
        text_order.sort_by_key(|&station| &stations[station].id);
        let mut text_rank: ByStation<u32> = vec![0; stations.len()].into();
        for (&station, rank) in text_order.iter().zip(0..) {
            text_rank[station] = rank;
        }
        let (site_marks, shared_ending) = Default::default();
        let network = Self { stations, lines: lines.into(), text_order, text_rank, site_marks, shared_ending };
        let errors = network.errors();
        if errors.is_empty() { Ok(network) } else { Err(errors) }
    }

    /// Returns this network with more stations, on no line. The others keep their ids.
    pub fn with_sites(&self, sites: impl IntoIterator<Item = Station>) -> Result<Self, NetworkError> {
        let stations = self.stations.iter().cloned().chain(sites).collect();
        self.changed(stations, self.lines.raw.clone())
    }

    /// Returns a network of other lines over the same stations.
    pub fn with_lines(&self, lines: Vec<Line>) -> Result<Self, NetworkError> {
        self.changed(self.stations.raw.clone(), lines)
    }

    /// Does what [`Self::with_lines`] does without its checks, for lines that are valid by construction.
    pub(super) fn with_valid_lines(&self, lines: Vec<Line>) -> Self {
        let changed = Self {
            stations: self.stations.clone(),
            lines: lines.into(),
            text_order: self.text_order.clone(),
            text_rank: self.text_rank.clone(),
            site_marks: self.site_marks.clone(),
            shared_ending: self.shared_ending.clone(),
        };
        debug_assert_eq!(changed.errors(), []);
        changed
    }

    fn changed(&self, stations: Vec<Station>, lines: Vec<Line>) -> Result<Self, NetworkError> {
        let network = Self::numbered_as_given(stations, lines).map_err(|mut errors| errors.swap_remove(0))?;
        Ok(Self { site_marks: self.site_marks.clone(), shared_ending: self.shared_ending.clone(), ..network })
    }

    pub fn rename(&mut self, station: StationId, name: &str) {
        name.clone_into(&mut self.stations[station].name);
    }

    /// Returns whether a station is one that was suggested or drawn, and not part of the city's files or planned by the
    /// user.
    pub fn is_added(&self, station: StationId) -> bool {
        self.site_marks.suggested.contains(&station) || self.site_marks.drawn.contains(&station)
    }

    /// Returns the added sites that no line serves. They are candidates only, so reports do not count them.
    pub fn unused_sites(&self) -> BTreeSet<StationId> {
        let served = self.served();
        self.station_ids().filter(|&station| self.is_added(station) && !served[station]).collect()
    }

    /// Returns this network without its [`Self::unused_sites`]. The stations are renumbered.
    pub fn without_unused_sites(&self) -> Result<Self, NetworkError> {
        let unused = self.unused_sites();
        let kept: Vec<StationId> = self.station_ids().filter(|station| !unused.contains(station)).collect();
        let mut lines = self.lines.raw.clone();
        for stop in lines.iter_mut().flat_map(|line| &mut line.services).flat_map(|service| &mut service.stations) {
            *stop = StationId::new(kept.partition_point(|station| station < stop));
        }
        Self::new(kept.iter().map(|&station| self.stations[station].clone()).collect(), lines)
            .map_err(|mut errors| errors.swap_remove(0))
    }

    /// Returns the number of stations and sites, which is at least two.
    pub fn station_count(&self) -> usize {
        self.stations.len()
    }

    pub fn station_ids(&self) -> impl DoubleEndedIterator<Item = StationId> + ExactSizeIterator + Clone + use<> {
        StationId::range(self.stations.len())
    }

    pub fn stations(&self) -> &TiSlice<StationId, Station> {
        &self.stations
    }

    /// Returns all stations in the order of their text ids. Ties and random draws go by this order, so that a result is
    /// the same whether a site was added or was read with the rest.
    pub fn text_order(&self) -> &[StationId] {
        &self.text_order
    }

    /// Returns the station's position in [`Self::text_order`].
    #[inline]
    pub fn text_rank(&self, station: StationId) -> u32 {
        self.text_rank[station]
    }

    pub fn lines(&self) -> &TiSlice<LineId, Line> {
        &self.lines
    }

    /// Returns the services of all lines, in the order of [`ServiceId`].
    pub fn services(&self) -> impl Iterator<Item = &Service> {
        self.lines.iter().flat_map(|line| &line.services)
    }

    /// Returns the line of each service.
    pub fn lines_of_services(&self) -> TiVec<ServiceId, LineId> {
        self.lines.iter_enumerated().flat_map(|(id, line)| std::iter::repeat_n(id, line.services.len())).collect()
    }

    /// Returns the lines that stop at `station`.
    pub fn lines_at(&self, station: StationId) -> impl Iterator<Item = &Line> {
        self.lines.iter().filter(move |line| line.serves(station))
    }

    pub fn find_line(&self, name: &str) -> Option<LineId> {
        self.lines.position(|line| line.name == name)
    }

    /// Returns whether a line stops at each station. The others are sites.
    pub fn served(&self) -> ByStation<bool> {
        let mut served: ByStation<bool> = vec![false; self.station_count()].into();
        for &station in self.services().flat_map(|service| &service.stations) {
            served[station] = true;
        }
        served
    }

    /// Returns the stations where a line stops, in text order.
    pub fn served_stations(&self) -> Vec<StationId> {
        let served = self.served();
        self.text_order.iter().copied().filter(|&station| served[station]).collect()
    }

    /// Returns whether a line stopped at each station before any change was built.
    pub fn served_at_first(&self) -> ByStation<bool> {
        self.opening_stages().iter().map(|&stage| stage == Some(0)).collect()
    }

    /// Returns the [stage](RunningTime::stage) at which a line first reached each station, or None for a site.
    pub fn opening_stages(&self) -> ByStation<Option<u32>> {
        let mut stages: ByStation<Option<u32>> = vec![None; self.station_count()].into();
        for (ends, stage) in self.services().flat_map(Service::staged_links) {
            for end in ends {
                stages[end] = Some(stages[end].map_or(stage, |known| known.min(stage)));
            }
        }
        stages
    }

    /// Returns the stations where services end, in text order.
    pub fn termini(&self) -> Vec<StationId> {
        self.text_order.iter().copied().filter(|&station| self.is_terminus(station)).collect()
    }

    pub fn is_terminus(&self, station: StationId) -> bool {
        self.services().any(|service| service.ends_at(station))
    }

    /// Returns the [stage](RunningTime::stage) of the next change to be built.
    pub fn next_stage(&self) -> u32 {
        let stages = self.services().flat_map(|service| &service.running_times).map(|time| time.stage());
        stages.max().unwrap_or(0).saturating_add(1)
    }

    /// Returns the station with this text id.
    pub fn find(&self, id: &str) -> Option<StationId> {
        let rank = self.text_order.binary_search_by(|&station| self.stations[station].id.as_str().cmp(id)).ok()?;
        Some(self.text_order[rank])
    }

    /// Returns the stations with these text ids, or None if any is unknown.
    pub fn find_all(&self, ids: &[String]) -> Option<Vec<StationId>> {
        ids.iter().map(|id| self.find(id)).collect()
    }

    pub fn text_id(&self, station: StationId) -> &str {
        &self.stations[station].id
    }

    pub fn text_ids(&self, stations: &[StationId]) -> Vec<String> {
        stations.iter().map(|&station| self.text_id(station).to_owned()).collect()
    }

    /// Returns the name as it is shown: without words that end nearly every name.
    pub fn name(&self, station: StationId) -> &str {
        let name = self.full_name(station);
        name.strip_suffix(&self.shared_ending).filter(|rest| !rest.is_empty()).unwrap_or(name)
    }

    /// Returns the name as the files give it, and as exports write it.
    pub fn full_name(&self, station: StationId) -> &str {
        &self.stations[station].name
    }

    pub fn names(&self, stations: &[StationId]) -> Vec<String> {
        stations.iter().map(|&station| self.name(station).to_owned()).collect()
    }

    /// Returns a list such as "Pentagon, Rosslyn and Vienna".
    pub fn name_list(&self, stations: &[StationId]) -> String {
        words::list(self.names(stations), "and")
    }

    pub fn position(&self, station: StationId) -> Position {
        self.stations[station].position
    }

    pub fn straight_km(&self, a: StationId, b: StationId) -> f64 {
        self.position(a).straight_km(self.position(b))
    }

    /// Returns each pair of adjacent stations, with its shortest link in km.
    pub fn links(&self) -> BTreeMap<StationPair, f64> {
        Service::shortest_links_km(self.services())
    }

    /// Returns the route length, in which two lines on one track count twice.
    pub fn route_km(&self) -> f64 {
        self.lines.iter().fold(0.0, |km, line| km + Service::route_km(&line.services))
    }

    /// Returns the groups of stations that lines connect, largest first. A site is a component of its own.
    pub fn components(&self) -> Vec<Vec<StationId>> {
        let labels = self.component_labels();
        let mut by_label: BTreeMap<usize, Vec<StationId>> = BTreeMap::new();
        for (station, &label) in labels.iter_enumerated() {
            by_label.entry(label).or_default().push(station);
        }
        let mut components: Vec<Vec<StationId>> = by_label.into_values().collect();
        components.sort_by_key(|stations| (std::cmp::Reverse(stations.len()), stations[0]));
        components
    }

    /// Returns a number for each station, which is equal for two stations if lines connect them.
    pub fn component_labels(&self) -> ByStation<usize> {
        self.component_labels_at(u32::MAX)
    }

    /// Does what [`Self::component_labels`] does, over the track that was built up to `last_stage`.
    pub fn component_labels_at(&self, last_stage: u32) -> ByStation<usize> {
        let mut connected = UnionFind::new(self.station_count());
        for ([a, b], _) in self.services().flat_map(Service::staged_links).filter(|(_, stage)| *stage <= last_stage) {
            connected.union(a.index(), b.index());
        }
        connected.into_labeling().into()
    }

    fn errors(&self) -> Vec<NetworkError> {
        let mut errors = match self.station_count() {
            0 | 1 => vec![NetworkError::TooFewStations],
            2..=MAX_STATIONS => Vec::new(),
            count => return vec![NetworkError::TooManyStations { count }],
        };
        for pair in self.text_order.windows(2) {
            if self.text_id(pair[0]) == self.text_id(pair[1]) {
                errors.push(NetworkError::DuplicateId { id: self.text_id(pair[0]).to_owned() });
            }
        }
        for &station in &self.text_order {
            if !self.position(station).is_on_earth() {
                errors.push(NetworkError::OffTheEarth { station: self.name(station).to_owned() });
            }
        }
        for line in &self.lines {
            errors.extend(line.services.iter().filter_map(|service| self.service_error(line, service)));
        }
        errors.dedup();
        errors
    }

    fn service_error(&self, line: &Line, service: &Service) -> Option<NetworkError> {
        let Service { stations, lengths_km, bends, running_times, headway_minutes: headway } = service;
        let has_links = stations.len() >= 2
            && stations.iter().all(|station| station.index() < self.station_count())
            && stations.windows(2).all(|link| link[0] != link[1]);
        let has_lengths = lengths_km.len() + 1 == stations.len()
            && lengths_km.iter().all(|km| (0.0..=MAX_LINK_KM).contains(km))
            && (bends.is_empty() || bends.len() == lengths_km.len());
        let is_valid = |time: &RunningTime| match *time {
            RunningTime::Minutes(minutes) => (0.0..=MAX_MINUTES).contains(&minutes),
            RunningTime::Built { speed_kmh: Some(speed), .. } => speed >= MIN_SPEED_KMH,
            RunningTime::Built { speed_kmh: None, .. } | RunningTime::Unknown => true,
        };
        let has_times =
            running_times.is_empty() || running_times.len() == lengths_km.len() && running_times.iter().all(is_valid);
        if !has_links {
            Some(NetworkError::BadService { line: line.name.clone() })
        } else if !has_lengths {
            Some(NetworkError::BadLengths { line: line.name.clone() })
        } else if !has_times {
            Some(NetworkError::BadMinutes { line: line.name.clone() })
        } else if headway.is_some_and(|minutes| !HEADWAY_MINUTES.contains(&minutes)) {
            Some(NetworkError::BadHeadway { line: line.name.clone() })
        } else {
            None
        }
    }
}
