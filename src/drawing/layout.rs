//! What the map knows of a network at any zoom, and what lies under a pointer.

use std::collections::BTreeSet;

use super::View;
use super::labels::Name;
use super::plane::{Point, Rect, point};
use super::track::{Lanes, Strand, Track, strands};
use crate::city::{Colour, Network, Position};

/// Stands in for the length of a link in a network that has none.
const USUAL_LINK_KM: f64 = 1.0;

/// A network, projected and with its lines ordered side by side. Make it once, and draw it at any zoom.
pub struct Layout {
    centre: Position,
    bounds_km: Rect,
    pub(super) stations: Vec<MapStation>,
    pub(super) lines: Vec<MapLine>,
    pub(super) track: Track,
    pub(super) lanes: Lanes,
    typical_link_km: f64,
}

pub(super) struct MapStation {
    pub id: String,
    pub name: Name,
    pub km: Point,
    /// The lines that stop here, in order. None at a planned station.
    pub lines: Vec<usize>,
    /// Lines meet or part here. A stop on track that they merely share is no interchange.
    pub is_interchange: bool,
    /// The track ends here.
    pub is_terminus: bool,
    pub weight: f64,
}

pub(super) struct MapLine {
    pub name: String,
    pub colour: Colour,
    pub strands: Vec<Strand>,
}

impl Layout {
    /// Does all the work that does not depend on the view.
    pub fn new(network: &Network) -> Self {
        let centre = centre_of(network);
        let points: Vec<Point> = network.stations().iter().map(|station| project(station.position, centre)).collect();
        let track = Track::new(network, &points, |position| project(position, centre));
        let lines = network.lines().iter();
        let lines: Vec<MapLine> = lines
            .map(|line| MapLine { name: line.name.clone(), colour: line.colour, strands: strands(&track, line) })
            .collect();
        let lanes = Lanes::new(&track, &lines.iter().map(|line| &line.strands[..]).collect::<Vec<_>>());
        Self {
            centre,
            bounds_km: Rect::around(points.iter().copied().chain(track.points())).unwrap_or_default(),
            stations: stations(network, &points),
            typical_link_km: track.typical_link_km().unwrap_or(USUAL_LINK_KM),
            lines,
            track,
            lanes,
        }
    }

    /// A view of `size` px that shows these stations, or the whole network if there are none.
    /// `insets` are the px to keep clear at the top, right, bottom and left.
    pub fn fit(&self, stations: &[usize], size: [f64; 2], insets: [f64; 4]) -> View {
        let subject = Rect::around(stations.iter().filter_map(|&station| Some(self.stations.get(station)?.km)));
        View::fitting(subject.unwrap_or(self.bounds_km), self.bounds_km, size, insets)
    }

    /// How far apart stations typically are in `view`.
    pub fn typical_link_px(&self, view: &View) -> f64 {
        self.typical_link_km * view.px_per_km()
    }

    /// Where a station is, in px. One that the network does not have is off screen.
    pub fn point_of(&self, view: &View, station: usize) -> [f64; 2] {
        let at = self.px(view, station).unwrap_or(view.surroundings().min);
        [at.x, at.y]
    }

    /// The place on the Earth that is shown at `px`.
    pub fn position_at(&self, view: &View, px: [f64; 2]) -> Position {
        let km = view.km(px.into());
        let Position { lon, lat } = self.centre.moved_km([km.x, -km.y]);
        Position { lon: lon.clamp(-180.0, 180.0), lat: lat.clamp(-90.0, 90.0) }
    }

    /// The station nearest to `px`, if one is within `radius_px`.
    pub fn station_at(&self, view: &View, px: [f64; 2], radius_px: f64) -> Option<usize> {
        nearest(self.stations.iter().map(|station| Some(view.px(station.km).distance(px.into()))), radius_px)
    }

    /// The hop of a proposal nearest to `px`, if one is within `radius_px`. Hop 0 joins the first two `stops`.
    pub fn hop_at(&self, view: &View, stops: &[usize], px: [f64; 2], radius_px: f64) -> Option<usize> {
        let distance =
            |hop: &[usize]| Some(Point::from(px).distance_to_segment(self.px(view, hop[0])?, self.px(view, hop[1])?));
        nearest(stops.windows(2).map(distance), radius_px)
    }

    pub(super) fn px(&self, view: &View, station: usize) -> Option<Point> {
        Some(view.px(self.stations.get(station)?.km))
    }

    /// Those of `stations` that the network has. A picture may be older than its layout.
    pub(super) fn known(&self, stations: &[usize]) -> Vec<usize> {
        stations.iter().copied().filter(|&station| station < self.stations.len()).collect()
    }
}

fn nearest(distances: impl Iterator<Item = Option<f64>>, radius: f64) -> Option<usize> {
    let within =
        distances.enumerate().filter_map(|(index, distance)| Some((index, distance.filter(|&d| d <= radius)?)));
    within.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(index, _)| index)
}

fn project(position: Position, centre: Position) -> Point {
    let [east, north] = position.flat_km(centre);
    point(east, -north)
}

/// Measured from a station, so that a city on the 180th meridian has its centre inside it.
fn centre_of(network: &Network) -> Position {
    let first = network.stations()[0].position;
    let bounds = Rect::around(network.stations().iter().map(|station| station.position.flat_km(first).into()));
    let centre = bounds.unwrap_or_default().centre();
    first.moved_km([centre.x, centre.y])
}

fn stations(network: &Network, points: &[Point]) -> Vec<MapStation> {
    // For each station, each line that leaves it and the next station on that line.
    let mut departures = vec![BTreeSet::new(); network.len()];
    for (index, line) in network.lines().iter().enumerate() {
        for (a, b, _) in line.services.iter().flat_map(|service| service.links()) {
            departures[a].insert((index, b));
            departures[b].insert((index, a));
        }
    }
    let stations = network.stations().iter().zip(points).zip(departures).map(|((station, &km), departures)| {
        let (lines, neighbours): (BTreeSet<usize>, BTreeSet<usize>) = departures.iter().copied().unzip();
        let all_run_together = neighbours.len() <= 2 && departures.len() == lines.len() * neighbours.len();
        MapStation {
            id: station.id.clone(),
            name: Name::new(&station.name),
            km,
            is_interchange: lines.len() > 1 && !all_run_together,
            is_terminus: neighbours.len() == 1,
            lines: lines.into_iter().collect(),
            weight: station.weight.unwrap_or(0.0),
        }
    });
    stations.collect()
}
