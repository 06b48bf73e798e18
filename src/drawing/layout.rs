//! The part of the map that does not depend on the view, and hit testing.

use std::collections::BTreeSet;

use geo::{Coord, Line, Rect};

use super::geometry::{bounding_box, distance, distance_to_segment, xy};
use super::labels::Name;
use super::track::{DirectedEdge, LineOrder, Track, build_track, covering_paths};
use super::view::View;
use crate::city::{ByStation, Colour, MAX_PLANNED_IN_FILES, Network, Position, StationId, StationPair};

/// The typical length of a link in a network that has none.
const DEFAULT_LINK_KM: f64 = 1.0;

/// A network, projected and with its lines ordered side by side. Make it once, and draw it at any zoom.
pub struct Layout {
    centre: Position,
    bounds_km: Rect,
    pub(super) stations: ByStation<MapStation>,
    pub(super) lines: Vec<MapLine>,
    pub(super) track: Track,
    pub(super) line_order: LineOrder,
    typical_link_km: f64,
}

pub(super) struct MapStation {
    pub id: String,
    pub name: Name,
    /// The station's position, in km east and south of the network's centre.
    pub km: Coord,
    /// The indices of the lines that stop here, ascending. A site has none.
    pub lines: Vec<usize>,
    /// Whether this is a site that nobody has planned. Such a site is drawn only on request.
    pub is_candidate: bool,
    /// Whether lines meet or part here. A stop on track that they only share is no interchange.
    pub is_interchange: bool,
    /// Whether the track ends here.
    pub is_terminus: bool,
    /// How busy the station is, or 0 if that is unknown.
    pub weight: f64,
}

pub(super) struct MapLine {
    pub name: String,
    pub colour: Colour,
    /// The paths that cover the line's track. Each is drawn as one polyline.
    pub paths: Vec<Vec<DirectedEdge>>,
}

impl Layout {
    /// Does all the work that does not depend on the view.
    pub fn new(network: &Network) -> Self {
        let centre = centre_of(network);
        let points: ByStation<Coord> =
            network.stations().iter().map(|station| project(station.position, centre)).collect();
        let track = build_track(network, &points, |position| project(position, centre));
        let mut lines = Vec::new();
        for line in network.lines() {
            lines.push(MapLine { name: line.name.clone(), colour: line.colour, paths: covering_paths(&track, line) });
        }
        let paths_by_line: Vec<_> = lines.iter().map(|line| line.paths.as_slice()).collect();
        let line_order = LineOrder::new(&track, &paths_by_line);
        let stations = map_stations(network, &points);
        let shown = stations.iter().filter(|station| !station.is_candidate).map(|station| station.km);
        Self {
            centre,
            bounds_km: bounding_box(shown.chain(track.points())).expect("a network has stations"),
            stations,
            typical_link_km: track.median_link_km().unwrap_or(DEFAULT_LINK_KM),
            lines,
            track,
            line_order,
        }
    }

    /// Returns a view of `size` px that shows these stations, or the whole network if there are none. `insets` are the
    /// px to keep clear at the top, right, bottom and left.
    pub fn fit(&self, stations: &[StationId], size: [f64; 2], insets: [f64; 4]) -> View {
        let points = self.existing(stations).into_iter().map(|station| self.stations[station].km);
        View::fitting(bounding_box(points).unwrap_or(self.bounds_km), self.bounds_km, size, insets)
    }

    /// Returns a view like [`Self::fit`], of the whole network together with these stations, which may lie outside it.
    pub fn fit_with(&self, stations: &[StationId], size: [f64; 2], insets: [f64; 4]) -> View {
        let points = self.existing(stations).into_iter().map(|station| self.stations[station].km);
        let bounds = bounding_box(points.chain([self.bounds_km.min(), self.bounds_km.max()]));
        View::fitting(bounds.unwrap_or(self.bounds_km), self.bounds_km, size, insets)
    }

    /// Returns whether a station is a site that nobody has planned.
    pub fn is_candidate(&self, station: StationId) -> bool {
        self.stations.get(station).is_some_and(|station| station.is_candidate)
    }

    pub(super) fn km_of(&self, position: Position) -> Coord {
        project(position, self.centre)
    }

    /// Returns how far apart stations typically are in `view`.
    pub fn typical_link_px(&self, view: &View) -> f64 {
        self.typical_link_km * view.px_per_km()
    }

    /// Returns where a station is, in px. One that the network does not have is off screen.
    pub fn point_of(&self, view: &View, station: StationId) -> [f64; 2] {
        self.station_px(view, station).unwrap_or(view.drawn_area().min()).into()
    }

    /// Returns the place on the Earth that is shown at `px`.
    pub fn position_at(&self, view: &View, px: [f64; 2]) -> Position {
        let km = view.km(px.into());
        let Position { lon, lat } = self.centre.moved_km([km.x, -km.y]);
        Position { lon: lon.clamp(-180.0, 180.0), lat: lat.clamp(-90.0, 90.0) }
    }

    /// Returns the station nearest to `px`, if one is within `radius_px`.
    pub fn station_at(&self, view: &View, px: [f64; 2], radius_px: f64) -> Option<StationId> {
        let stations = self.stations.iter_enumerated();
        nearest(stations.map(|(index, station)| (index, distance(view.px(station.km), px.into()))), radius_px)
    }

    /// Returns the hop of a proposal nearest to `px`, if one is within `radius_px`. Hop 0 joins the first two `stops`.
    pub fn hop_at(&self, view: &View, stops: &[StationId], px: [f64; 2], radius_px: f64) -> Option<usize> {
        let mut distances = Vec::new();
        for (hop, ends) in stops.windows(2).enumerate() {
            if let (Some(start), Some(end)) = (self.station_px(view, ends[0]), self.station_px(view, ends[1])) {
                distances.push((hop, distance_to_segment(px.into(), Line::new(start, end))));
            }
        }
        nearest(distances.into_iter(), radius_px)
    }

    fn station_px(&self, view: &View, station: StationId) -> Option<Coord> {
        Some(view.px(self.stations.get(station)?.km))
    }

    /// Returns whether the network has `station`. A picture may have been made for an earlier network, with more
    /// stations.
    pub(super) fn has_station(&self, station: StationId) -> bool {
        station.index() < self.stations.len()
    }

    /// Returns those of `stations` that the network has.
    pub(super) fn existing(&self, stations: &[StationId]) -> Vec<StationId> {
        stations.iter().copied().filter(|&station| self.has_station(station)).collect()
    }
}

/// Returns the nearest candidate within `radius`, of candidates paired with their distances. The first wins a tie.
fn nearest<T>(candidates: impl Iterator<Item = (T, f64)>, radius: f64) -> Option<T> {
    let within_radius = candidates.filter(|&(_, distance)| distance <= radius);
    let (candidate, _) = within_radius.min_by(|(_, a), (_, b)| a.total_cmp(b))?;
    Some(candidate)
}

/// Projects a position to km east and south of `centre`, by an equirectangular projection.
fn project(position: Position, centre: Position) -> Coord {
    let [east, north] = position.flat_km(centre);
    xy(east, -north)
}

/// Returns the centre of the stations' bounding box. It is measured from a station, so that it works on the 180th
/// meridian. Added sites do not count, so that placing one does not shift the map.
fn centre_of(network: &Network) -> Position {
    let first = network.stations().raw[0].position;
    let own = network
        .station_ids()
        .filter(|&station| !network.is_added(station) && !network.site_marks.planned.contains(&station));
    let bounds = bounding_box(own.map(|station| network.position(station).flat_km(first).into()));
    first.moved_km(bounds.expect("a network has stations").center().into())
}

/// One way to leave a station.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Departure {
    line: usize,
    next_station: StationId,
}

fn map_stations(network: &Network, points: &ByStation<Coord>) -> ByStation<MapStation> {
    let mut departures_from: ByStation<BTreeSet<Departure>> = vec![BTreeSet::new(); network.station_count()].into();
    for (line_index, line) in network.lines().iter().enumerate() {
        for link in line.services.iter().flat_map(|service| StationPair::along(&service.stations)) {
            let [a, b] = link.ends();
            departures_from[a].insert(Departure { line: line_index, next_station: b });
            departures_from[b].insert(Departure { line: line_index, next_station: a });
        }
    }
    let is_site_of_files = |station: StationId| {
        departures_from[station].is_empty()
            && !network.is_added(station)
            && !network.site_marks.planned.contains(&station)
    };
    let has_many_sites = !network.lines().is_empty()
        && network.station_ids().filter(|&station| is_site_of_files(station)).count() > MAX_PLANNED_IN_FILES;
    let mut stations = ByStation::new();
    for (index, station) in network.stations().iter_enumerated() {
        let departures = &departures_from[index];
        let mut lines: Vec<usize> = departures.iter().map(|departure| departure.line).collect();
        lines.dedup();
        let neighbours: BTreeSet<StationId> = departures.iter().map(|departure| departure.next_station).collect();
        // The track does not branch here, and every line goes to every neighbour.
        let all_run_together = neighbours.len() <= 2 && departures.len() == lines.len() * neighbours.len();
        stations.push(MapStation {
            id: station.id.clone(),
            name: Name::new(network.name(index)),
            km: points[index],
            is_candidate: lines.is_empty() && network.is_added(index) || has_many_sites && is_site_of_files(index),
            is_interchange: lines.len() > 1 && !all_run_together,
            is_terminus: neighbours.len() == 1,
            lines,
            weight: station.weight.unwrap_or(0.0),
        });
    }
    stations
}
