use super::*;
use crate::city::{Colour, Line, Service, Station};
use crate::drawing::plane::point;

/// One service: its stops, and the bends of its first link.
type Route<'a> = (&'a [usize], &'a [(f64, f64)]);

/// Lays out one line for each route. Positions pass as degrees and come back as the same kilometres.
fn lay_out(places: &[(f64, f64)], routes: &[Route]) -> (Track, Lanes) {
    let position = |&(lon, lat): &(f64, f64)| Position { lon, lat };
    let station = |(id, at)| Station { id: format!("{id}"), name: String::new(), position: position(at), weight: None };
    let stations: Vec<Station> = places.iter().enumerate().map(station).collect();
    let line = |&(stops, bends): &Route| {
        let mut service = Service::straight(stops.to_vec(), &stations);
        service.bends = vec![Vec::new(); stops.len() - 1];
        service.bends[0] = bends.iter().map(position).collect();
        Line { name: String::new(), colour: Colour([0; 3]), services: vec![service] }
    };
    let network = Network::new(stations.clone(), routes.iter().map(line).collect()).unwrap();
    let points: Vec<Point> = places.iter().map(|&(x, y)| point(x, y)).collect();
    let track = Track::new(&network, &points, |at| point(at.lon, at.lat));
    let strands: Vec<Vec<Strand>> = network.lines().iter().map(|line| strands(&track, line)).collect();
    let lanes = Lanes::new(&track, &strands.iter().map(Vec::as_slice).collect::<Vec<_>>());
    (track, lanes)
}

#[test]
fn lines_keep_the_side_that_they_join_and_leave_on() {
    // A trunk 0-2-1 runs east. Stations 3 and 4 are north of its ends, which is left, and 5 and 6 south.
    let places = [(0.0, 0.0), (4.0, 0.0), (2.0, 0.0), (-1.0, -1.0), (5.0, -1.0), (-1.0, 1.0), (5.0, 1.0)];
    let (north, middle, south): (Route, Route, Route) =
        ((&[4, 1, 2, 0, 3], &[]), (&[0, 2, 1], &[]), (&[5, 0, 2, 1, 6], &[]));
    for (routes, [left, right]) in [([north, middle, south], [0, 2]), ([middle, south, north], [2, 1])] {
        let (track, lanes) = lay_out(&places, &routes);
        let offsets = |from, to| [0, 1, 2].map(|line| lanes.offset(track.steps(from, to)[0], line));
        assert!(offsets(0, 2)[left] < offsets(0, 2)[right]);
        assert_eq!(offsets(0, 2), offsets(2, 1));
        assert_eq!(offsets(0, 2).iter().map(|offset| offset.abs()).sum::<f64>(), 2.0);
    }
}

#[test]
fn an_express_runs_beside_the_stopping_line_unless_that_is_a_detour() {
    let lanes_of_express = |aside: f64| {
        let (track, lanes) = lay_out(&[(0.0, 0.0), (1.0, aside), (2.0, 0.0)], &[(&[0, 1, 2], &[]), (&[0, 2], &[])]);
        track.steps(0, 2).into_iter().map(|step| lanes.lines_on(step).len()).collect::<Vec<_>>()
    };
    assert_eq!(lanes_of_express(0.1), [2, 2]);
    assert_eq!(lanes_of_express(0.8), [1]);
}

#[test]
fn branches_share_their_track_as_far_as_the_fork() {
    let bend = [(2.0, 0.0)];
    let (track, lanes) = lay_out(&[(3.0, -1.0), (0.0, 0.0), (3.0, 1.0)], &[(&[1, 0], &bend), (&[2, 1], &bend)]);
    let (north, south) = (track.steps(1, 0), track.steps(1, 2));
    assert_eq!((north.len(), north[0]), (2, south[0]));
    assert!(track.shape(north[1])[0].distance(point(2.0, 0.0)) < 0.1);
    assert_eq!([0, 1].map(|line| lanes.offset(north[0], line)), [-0.5, 0.5]);
}
