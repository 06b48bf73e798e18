//! The shape of one link in km, from its stations and its published bends.

use geo::{Coord, LineString, Simplify};

use crate::drawing::geometry::{self, closest_on_segment, direction, distance, lerp, segments, xy};

/// A station's position may be an entrance or the middle of an interchange, and so this far from its track.
const MAX_STATION_OFFSET_KM: f64 = 0.2;
/// The tolerance of the Douglas–Peucker simplification.
const SIMPLIFY_TOLERANCE_KM: f64 = 0.002;

/// Returns a polyline from one station to the other. Track that passes beside a station is shifted towards it
/// gradually, along the whole link, because a short connector would show as a spike.
pub fn between(from: Coord, mut bends: Vec<Coord>, to: Coord) -> Vec<Coord> {
    if bends.is_empty() {
        return vec![from, to];
    }
    bends.dedup();
    let start_shift = trim_start(&mut bends, from);
    bends.reverse();
    let end_shift = trim_start(&mut bends, to);
    bends.reverse();

    let unshifted = [&[from - start_shift], bends.as_slice(), &[to - end_shift]].concat();
    let length = geometry::length(&unshifted).max(f64::MIN_POSITIVE);
    let mut shape = vec![from];
    let mut travelled = 0.0;
    for to_bend in segments(&unshifted).take(bends.len()) {
        travelled += distance(to_bend.start, to_bend.end);
        shape.push(to_bend.end + lerp(start_shift, end_shift, travelled / length));
    }
    shape.push(to);
    LineString::new(shape).simplify(SIMPLIFY_TOLERANCE_KM).into_inner()
}

/// Drops the bends that come before the track passes `station`. Returns the vector from the track to the station.
fn trim_start(bends: &mut Vec<Coord>, station: Coord) -> Coord {
    let is_at_station = |point: Coord| distance(point, station) < MAX_STATION_OFFSET_KM;
    if bends.len() == 1 && is_at_station(bends[0]) {
        bends.clear();
    }
    let mut shift = xy(0.0, 0.0);
    let mut least_distance = f64::INFINITY;
    let mut bends_before = 0;
    for (index, mut segment) in segments(bends).enumerate() {
        if !is_at_station(closest_on_segment(station, segment)) {
            break;
        }
        // The track may start short of the station, so its first segment is extended backwards.
        if index == 0 {
            segment.start = segment.start - direction(segment.start, segment.end) * MAX_STATION_OFFSET_KM;
        }
        let closest = closest_on_segment(station, segment);
        if distance(station, closest) < least_distance {
            shift = station - closest;
            least_distance = distance(station, closest);
            bends_before = index + 1;
        }
    }
    bends.drain(..bends_before);
    shift
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stations_beside_straight_track_make_no_spike() {
        let (from, to) = (xy(0.0, 0.05), xy(1.0, -0.04));
        let overshooting = (-1..=21).map(|step| xy(f64::from(step) / 20.0, 0.0)).collect();
        assert_eq!(between(from, overshooting, to), [from, to]);
        assert_eq!(between(from, vec![xy(-0.4, 0.0), xy(0.6, 0.0), xy(1.3, 0.0)], to), [from, to]);
    }

    #[test]
    fn a_real_corner_stays() {
        let (from, corner, to) = (xy(0.0, 0.0), xy(1.0, 0.0), xy(1.0, 1.0));
        assert_eq!(between(from, vec![xy(0.1, 0.0), corner, xy(1.0, 0.5)], to), [from, corner, to]);
    }
}
