//! Suggests sites where most people and jobs are beyond a walk of any station: a greedy maximum cover.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::site::{site_id, site_position};
use super::{ClosedArea, NearestIndex, Network, Position, WALK_KM, Zone};

/// The least distance of a suggested site from every station and every other site.
const MIN_SPACING_KM: f64 = 1.0;
/// Zones are merged into squares of this side, each of which is a candidate.
const SQUARE_KM: f64 = 0.25;

struct Square {
    /// The weighted mean position of the square's zones, in km on the flat map.
    km: [f64; 2],
    /// The people and jobs that are not yet within a walk of a station or a site.
    weight: f64,
}

/// Returns the ids of up to `count` sites, best first. They are the same on every machine.
pub fn suggest_sites(network: &Network, zones: &[Zone], closed_areas: &[ClosedArea], count: usize) -> Vec<String> {
    if count == 0 || zones.is_empty() {
        return Vec::new();
    }
    let centre = network.position(network.text_order()[0]);
    let stations = NearestIndex::new(network.stations().iter().map(|station| station.position));
    let mut squares = squares_beyond_a_walk(zones, &stations, centre);
    let tree = RTree::bulk_load(
        squares.iter().enumerate().map(|(index, square)| GeomWithData::new(square.km, index)).collect(),
    );
    let within_walk = |km: [f64; 2]| tree.locate_within_distance(km, WALK_KM * WALK_KM).map(|square| square.data);
    // Nearer people count for more, which puts a site in their midst. Whole numbers add up alike in any order.
    let score = |squares: &[Square], index: usize| -> u64 {
        let [x, y] = squares[index].km;
        let weighted = |other: &Square| {
            let (east, north) = (other.km[0] - x, other.km[1] - y);
            (other.weight * (1000.0 - 500.0 * (east * east + north * north).sqrt() / WALK_KM)) as u64
        };
        within_walk([x, y]).fold(0, |sum, other| sum.saturating_add(weighted(&squares[other])))
    };
    let mut queue: BinaryHeap<_> = (0..squares.len()).map(|index| (score(&squares, index), Reverse(index))).collect();
    let (mut ids, mut positions) = (Vec::new(), Vec::<Position>::new());
    while ids.len() < count
        && let Some((earlier_score, Reverse(index))) = queue.pop()
    {
        // Scores only fall, so one that is still as it was is the greatest.
        let score_now = score(&squares, index);
        if score_now < earlier_score {
            queue.push((score_now, Reverse(index)));
            continue;
        }
        let id = site_id(centre.moved_km(squares[index].km));
        let Some(position) = site_position(&id).filter(|_| score_now > 0) else { continue };
        let is_too_near = |other: &Position| {
            (other.lat - position.lat).abs() * Position::KM_PER_DEGREE < MIN_SPACING_KM
                && other.straight_km(position) < MIN_SPACING_KM
        };
        if positions.iter().any(is_too_near)
            || stations.has_within(MIN_SPACING_KM, position)
            || closed_areas.iter().any(|area| area.contains(position))
        {
            continue;
        }
        for covered in within_walk(squares[index].km) {
            squares[covered].weight = 0.0;
        }
        ids.push(id);
        positions.push(position);
    }
    ids
}

fn squares_beyond_a_walk(zones: &[Zone], stations: &NearestIndex, centre: Position) -> Vec<Square> {
    let mut sums: BTreeMap<[i32; 2], Square> = BTreeMap::new();
    for zone in zones {
        let (km, weight) = (zone.position.flat_km(centre), zone.population + zone.jobs);
        if weight > 0.0 && !stations.has_within(WALK_KM, zone.position) {
            let sum = sums
                .entry(km.map(|km| (km / SQUARE_KM).floor() as i32))
                .or_insert(Square { km: [0.0; 2], weight: 0.0 });
            sum.km = [0, 1].map(|axis| sum.km[axis] + weight * km[axis]);
            sum.weight += weight;
        }
    }
    sums.into_values().map(|sum| Square { km: sum.km.map(|km| km / sum.weight), ..sum }).collect()
}
