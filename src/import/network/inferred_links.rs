//! Infers links from the positions of stations, where neither track nor numbers give their order.

use super::geometry::{FlatPoint, distance, project, turn_cosine};
use super::link::Link;
use crate::city::Position;

/// A line with fewer stations is never closed into a ring.
const MIN_RING_STATIONS: usize = 6;
/// The most termini that are tried. No real line has more, and each takes a search.
const MAX_TERMINI: usize = 12;

fn project_all(stations: &[Position]) -> Vec<FlatPoint> {
    stations.iter().map(|&station| project(station, stations[0])).collect()
}

/// Returns the minimum spanning tree, closed if it is a ring with one link missing.
pub fn from_positions(stations: &[Position]) -> Vec<Link> {
    let mut links = spanning_tree(stations);
    if let Some(link) = ring_closing_link(&links, stations) {
        links.push(link);
    }
    links
}

/// Returns the Euclidean minimum spanning tree, by Prim's algorithm for dense graphs, which needs only linear memory.
/// `petgraph`'s would store every pair: 12 million edges for 5,000 stations.
pub fn spanning_tree(stations: &[Position]) -> Vec<Link> {
    /// A station that is not yet in the tree, and the nearest one that is.
    struct Outside {
        station: usize,
        nearest: usize,
        km: f64,
    }
    let points = project_all(stations);
    let mut outside: Vec<Outside> = (1..points.len())
        .map(|station| Outside { station, nearest: 0, km: distance(points[0], points[station]) })
        .collect();
    let mut links = Vec::new();
    while let Some(next) = (0..outside.len()).min_by(|&a, &b| outside[a].km.total_cmp(&outside[b].km)) {
        let added = outside.swap_remove(next);
        links.push(Link::straight(added.nearest, added.station, stations));
        for other in &mut outside {
            let km = distance(points[added.station], points[other.station]);
            if km < other.km {
                other.nearest = added.station;
                other.km = km;
            }
        }
    }
    links
}

/// Returns a link from a terminus that closes a ring, which may have branches. The terminus points at a station that is
/// about one link away, and many stops away along the line.
pub fn ring_closing_link(links: &[Link], stations: &[Position]) -> Option<Link> {
    let neighbours = neighbours(links, stations.len());
    let points = project_all(stations);
    let is_terminus = |station: usize| neighbours[station].len() == 1;
    let aim = |end: usize, other: usize| turn_cosine(points[neighbours[end][0]], points[end], points[other]);
    let mut closing: Vec<Link> = Vec::new();
    for end in (0..stations.len()).filter(|&station| is_terminus(station)).take(MAX_TERMINI) {
        // The search is depth first, and carries the number of stops from the terminus and the longest link on the way.
        let mut stack = vec![(neighbours[end][0], end, 2, 0.0_f64)];
        while let Some((station, previous, stops, longest_km)) = stack.pop() {
            let longest_km = longest_km.max(distance(points[previous], points[station]));
            let km = distance(points[end], points[station]);
            let is_ring = if is_terminus(station) {
                aim(end, station) > 0.2 && aim(station, end) > 0.2 && km <= 1.5 * longest_km
            } else {
                // A line may end near its own middle without meeting it, so this asks for more.
                aim(end, station) > 0.6 && km <= 1.15 * longest_km
            };
            if stops >= MIN_RING_STATIONS && is_ring {
                closing.push(Link::straight(end, station, stations));
            }
            stack.extend(
                neighbours[station]
                    .iter()
                    .filter(|&&next| next != previous)
                    .map(|&next| (next, station, stops + 1, longest_km)),
            );
        }
    }
    closing.into_iter().min_by(|a, b| a.km.total_cmp(&b.km))
}

fn neighbours(links: &[Link], stations: usize) -> Vec<Vec<usize>> {
    let mut neighbours = vec![Vec::new(); stations];
    for link in links {
        neighbours[link.from].push(link.to);
        neighbours[link.to].push(link.from);
    }
    neighbours
}

/// Where a station could be added to a line.
struct Insertion {
    added_km: f64,
    after: usize,
    /// The link that the station would split in two, or `None` past a terminus.
    split_link: Option<usize>,
}

/// Inserts each station that has no link where it adds the least length, and returns those stations.
pub fn insert_unlinked(links: &mut Vec<Link>, stations: &[Position]) -> Vec<usize> {
    let mut degrees: Vec<usize> = neighbours(links, stations.len()).iter().map(Vec::len).collect();
    let points = project_all(stations);
    let km = |a: usize, b: usize| distance(points[a], points[b]);
    let (linked, unlinked): (Vec<usize>, Vec<usize>) = (0..stations.len()).partition(|&station| degrees[station] > 0);
    let km_to_line = |station: usize| linked.iter().map(|&other| km(station, other)).fold(f64::MAX, f64::min);
    let mut nearest_first: Vec<(usize, f64)> = unlinked.iter().map(|&station| (station, km_to_line(station))).collect();
    nearest_first.sort_by(|(_, a), (_, b)| a.total_cmp(b));

    for (station, _) in nearest_first {
        let between = links.iter().enumerate().map(|(index, link)| Insertion {
            added_km: km(link.from, station) + km(station, link.to) - km(link.from, link.to),
            after: link.from,
            split_link: Some(index),
        });
        let termini = (0..stations.len()).filter(|&end| degrees[end] == 1);
        let beyond = termini.map(|end| Insertion { added_km: km(end, station), after: end, split_link: None });
        let Some(cheapest) = between.chain(beyond).min_by(|a, b| a.added_km.total_cmp(&b.added_km)) else { continue };
        if let Some(index) = cheapest.split_link {
            links[index] = Link::straight(station, links[index].to, stations);
            degrees[station] = 2;
        } else {
            degrees[cheapest.after] += 1;
            degrees[station] = 1;
        }
        links.push(Link::straight(cheapest.after, station, stations));
    }
    unlinked
}
