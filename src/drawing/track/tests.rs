use geo::Coord;

use super::*;
use crate::city::{ByStation, Colour, Line, Network, Position, Service, Station, StationId};
use crate::drawing::geometry::{distance, xy};

/// One service: its stops, and the bends of its first link.
type Route<'a> = (&'a [usize], &'a [(f64, f64)]);

/// Lays out one line for each route. The projection maps each degree to one km.
fn lay_out(places: &[(f64, f64)], routes: &[Route]) -> (Track, LineOrder) {
    let position = |&(lon, lat): &(f64, f64)| Position { lon, lat };
    let station = |(id, at)| Station { id: format!("{id}"), name: String::new(), position: position(at), weight: None };
    let stations: Vec<Station> = places.iter().enumerate().map(station).collect();
    let line = |&(stops, bends): &Route| {
        let mut service = Service::straight(stops.iter().copied().map(StationId::new).collect(), &stations);
        service.bends = vec![Vec::new(); stops.len() - 1];
        service.bends[0] = bends.iter().map(position).collect();
        Line { name: String::new(), colour: Colour([0; 3]), services: vec![service] }
    };
    let network = Network::new(stations.clone(), routes.iter().map(line).collect()).unwrap();
    let points: ByStation<Coord> = places.iter().map(|&(x, y)| xy(x, y)).collect();
    let track = build_track(&network, &points, |at| xy(at.lon, at.lat));
    let paths: Vec<_> = network.lines().iter().map(|line| covering_paths(&track, line)).collect();
    let order = LineOrder::new(&track, &paths.iter().map(Vec::as_slice).collect::<Vec<_>>());
    (track, order)
}

fn edges(track: &Track, from: usize, to: usize) -> Vec<DirectedEdge> {
    track.link_edges(StationId::new(from), StationId::new(to))
}

#[test]
fn lines_keep_the_side_that_they_join_and_leave_on() {
    // A trunk 0-2-1 runs east. Stations 3 and 4 are north of its ends, which is left, and 5 and 6 south.
    let places = [(0.0, 0.0), (4.0, 0.0), (2.0, 0.0), (-1.0, -1.0), (5.0, -1.0), (-1.0, 1.0), (5.0, 1.0)];
    let (north, middle, south): (Route, Route, Route) =
        ((&[4, 1, 2, 0, 3], &[]), (&[0, 2, 1], &[]), (&[5, 0, 2, 1, 6], &[]));
    for (routes, [left, right]) in [([north, middle, south], [0, 2]), ([middle, south, north], [2, 1])] {
        let (track, order) = lay_out(&places, &routes);
        let offsets = |from, to| [0, 1, 2].map(|line| order.offset(edges(&track, from, to)[0], line));
        assert!(offsets(0, 2)[left] < offsets(0, 2)[right]);
        assert_eq!(offsets(0, 2), offsets(2, 1));
        assert_eq!(offsets(0, 2).iter().map(|offset| offset.abs()).sum::<f64>(), 2.0);
    }
}

#[test]
fn an_express_runs_beside_the_local_line_unless_that_is_a_detour() {
    let lines_per_express_edge = |aside: f64| {
        let (track, order) = lay_out(&[(0.0, 0.0), (1.0, aside), (2.0, 0.0)], &[(&[0, 1, 2], &[]), (&[0, 2], &[])]);
        edges(&track, 0, 2).into_iter().map(|edge| order.line_count(edge)).collect::<Vec<_>>()
    };
    assert_eq!(lines_per_express_edge(0.1), [2, 2]);
    assert_eq!(lines_per_express_edge(0.8), [1]);
}

#[test]
fn branches_share_their_track_as_far_as_the_junction() {
    let bend = [(2.0, 0.0)];
    let (track, order) = lay_out(&[(3.0, -1.0), (0.0, 0.0), (3.0, 1.0)], &[(&[1, 0], &bend), (&[2, 1], &bend)]);
    let (north, south) = (edges(&track, 1, 0), edges(&track, 1, 2));
    assert_eq!((north.len(), north[0]), (2, south[0]));
    assert!(distance(track.shape(north[1])[0], xy(2.0, 0.0)) < 0.1);
    assert_eq!([0, 1].map(|line| order.offset(north[0], line)), [-0.5, 0.5]);
}
