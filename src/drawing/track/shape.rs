//! The shape of one link, from its stations and its published bends.

use crate::drawing::plane::{self, Point};

/// A station up to this far from its track is beside it, at an entrance or the middle of an interchange.
const BESIDE_KM: f64 = 0.2;
/// Detail below this is not kept.
const TOLERANCE_KM: f64 = 0.002;

/// Runs from station to station. Track that passes beside one is eased over to it along the whole link, where a
/// connector would show as a spike.
pub fn between(from: Point, mut bends: Vec<Point>, to: Point) -> Vec<Point> {
    bends.dedup();
    let start_shift = cut_at(from, &mut bends);
    bends.reverse();
    let end_shift = cut_at(to, &mut bends);
    bends.reverse();
    let unshifted = [vec![from - start_shift], bends, vec![to - end_shift]].concat();
    let length = plane::length(&unshifted).max(f64::MIN_POSITIVE);
    let (mut shape, mut travelled) = (vec![from], 0.0);
    for pair in unshifted[..unshifted.len() - 1].windows(2) {
        travelled += pair[0].distance(pair[1]);
        shape.push(pair[1] + start_shift.towards(end_shift, travelled / length));
    }
    shape.push(to);
    simplified(&shape)
}

/// Drops the bends before the track passes `station`, and returns the way from the track to the station.
fn cut_at(station: Point, bends: &mut Vec<Point>) -> Point {
    let is_beside = |at: Point| at.distance(station) < BESIDE_KM;
    if matches!(bends[..], [only] if is_beside(only)) {
        bends.clear();
    }
    let pieces = bends.windows(2).take_while(|pair| is_beside(station.nearest_on(pair[0], pair[1])));
    let feet = pieces.enumerate().map(|(index, pair)| {
        // The track may start short of the station, so its first piece is extended backwards.
        let start = if index == 0 { pair[0] - pair[0].heading(pair[1]) * BESIDE_KM } else { pair[0] };
        (index, station.nearest_on(start, pair[1]))
    });
    let Some((passed, foot)) = feet.min_by(|a, b| station.distance(a.1).total_cmp(&station.distance(b.1))) else {
        return Point::default();
    };
    bends.drain(..=passed);
    station - foot
}

/// By the Douglas–Peucker method.
fn simplified(shape: &[Point]) -> Vec<Point> {
    let (mut kept, mut spans) = (vec![shape[0]], vec![(0, shape.len() - 1)]);
    while let Some((first, last)) = spans.pop() {
        let strays = (first + 1..last).map(|at| (at, shape[at].distance_to_segment(shape[first], shape[last])));
        match strays.max_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((at, stray)) if stray > TOLERANCE_KM => spans.extend([(at, last), (first, at)]),
            _ => kept.push(shape[last]),
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::drawing::plane::point;

    #[test]
    fn stations_beside_straight_track_make_no_spike() {
        let (from, to) = (point(0.0, 0.05), point(1.0, -0.04));
        let overshooting = (-1..=21).map(|at| point(f64::from(at) / 20.0, 0.0)).collect();
        assert_eq!(between(from, overshooting, to), [from, to]);
        assert_eq!(between(from, vec![point(-0.4, 0.0), point(0.6, 0.0), point(1.3, 0.0)], to), [from, to]);
    }

    #[test]
    fn a_real_corner_stays() {
        let (from, corner, to) = (point(0.0, 0.0), point(1.0, 0.0), point(1.0, 1.0));
        assert_eq!(between(from, vec![point(0.1, 0.0), corner, point(1.0, 0.5)], to), [from, corner, to]);
    }
}
