//! Which stations follow one another along a track.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use foldhash::{HashMap, HashSet};

use super::grid::{Point, distance, straightness};
use super::groups::Groups;
use super::track::{Foot, Track};
use crate::city::{Order, Position, Service};
use crate::import::ranking::ranked;

/// A station takes in all track this near to it, so that it stands on both tracks of a pair.
const PLATFORM_KM: f64 = 0.08;
/// A turn is measured over this much track each way, which evens out the kinks where pieces meet.
const TURN_KM: f64 = 0.07;
/// A link runs past stations if the way through them is no more than this much longer.
const BYPASS_RATIO: f64 = 1.25;
/// Nodes searched for one line, shared among its stations.
const MAX_SEARCHED: usize = 10_000_000;

#[derive(Clone)]
pub struct Link {
    pub ends: [usize; 2],
    pub km: f64,
    /// From the first end to the second.
    pub bends: Vec<Position>,
}

impl Link {
    pub fn straight(ends: [usize; 2], stations: &[Position]) -> Self {
        Self { ends, km: stations[ends[0]].crow_km(stations[ends[1]]), bends: Vec::new() }
    }
}

/// A way along the track from one station to another, with none between.
struct Run {
    link: Link,
    nodes: Vec<usize>,
    /// Of its sharpest turn at a junction.
    straightness: f64,
}

/// The links among `stations` that trains run. A station off the track gets none.
pub fn along(track: &Track, stations: &[Position]) -> Vec<Link> {
    let shortest_first = ranked(runs(track, stations), |run| run.link.km);
    let sharpness = |run: &Run| [0.7, 0.3, -0.2].iter().filter(|&&bound| run.straightness < bound).count();
    let runs = ranked(shortest_first, |run| sharpness(run) as f64);
    let (mut links, mut pieces, mut used) = (Vec::new(), Groups::new(stations.len()), HashSet::default());
    let mut neighbours = vec![Vec::new(); stations.len()];
    for Run { link, nodes, straightness } in runs {
        let [a, b] = link.ends;
        // At a fork, the track also leads from one branch into the other, which no train does.
        let is_own_track =
            || straightness > -0.2 && 3 * nodes.iter().filter(|it| !used.contains(*it)).count() > nodes.len();
        if pieces.unite(a, b) || is_own_track() && !reaches(&neighbours, a, b, link.km * BYPASS_RATIO) {
            neighbours[a].push((b, link.km));
            neighbours[b].push((a, link.km));
            used.extend(nodes);
            links.push(link);
        }
    }
    links
}

/// A service whose order is known, with lengths and bends from the track wherever it leads from stop to stop.
pub fn measured(stops: Vec<usize>, positions: &[Position], track: Option<&Track>) -> Service {
    let mut distinct = stops.clone();
    distinct.order();
    distinct.dedup();
    let stations: Vec<Position> = distinct.iter().map(|&stop| positions[stop]).collect();
    let is_plausible = |link: &Link| link.km <= 4.0 * Link::straight(link.ends, &stations).km + 1.0;
    let found = track.map(|track| runs(track, &stations)).unwrap_or_default().into_iter().map(|run| run.link);
    let links = found.filter(is_plausible).map(|link| Link { ends: link.ends.map(|end| distinct[end]), ..link });
    service(stops, &links.collect::<Vec<_>>(), positions)
}

/// Hops that are not among `links` are straight.
pub fn service(stops: Vec<usize>, links: &[Link], positions: &[Position]) -> Service {
    let by_ends: HashMap<[usize; 2], &Link> = links.iter().map(|link| (link.ends, link)).collect();
    let hop = |hop: &[usize]| match (by_ends.get(&[hop[0], hop[1]]), by_ends.get(&[hop[1], hop[0]])) {
        (Some(link), _) => (link.km, link.bends.clone()),
        (_, Some(link)) => (link.km, link.bends.iter().rev().copied().collect()),
        _ => (positions[hop[0]].crow_km(positions[hop[1]]), Vec::new()),
    };
    let (lengths_km, bends) = stops.windows(2).map(hop).unzip();
    Service { stations: stops, lengths_km, bends }
}

/// Orders lengths in a heap: the bits of numbers that are not negative sort as the numbers do.
fn queued(km: f64) -> Reverse<u64> {
    Reverse(km.to_bits())
}

fn reaches(neighbours: &[Vec<(usize, f64)>], from: usize, to: usize, limit_km: f64) -> bool {
    let (mut open, mut seen) = (BinaryHeap::from([(queued(0.0), from)]), HashSet::default());
    while let Some((Reverse(bits), station)) = open.pop() {
        if station == to {
            return true;
        }
        if seen.insert(station) {
            let onward = neighbours[station].iter().map(|&(next, km)| (f64::from_bits(bits) + km, next));
            open.extend(onward.filter(|(km, _)| *km <= limit_km).map(|(km, next)| (queued(km), next)));
        }
    }
    false
}

fn runs(track: &Track, stations: &[Position]) -> Vec<Run> {
    let feet: Vec<(usize, Foot)> = (0..).zip(stations).filter_map(|(it, at)| Some((it, track.foot(*at)?))).collect();
    let platform = |foot: &Foot| track.grid.near(foot.point, PLATFORM_KM.max(track.step_km));
    let mut owners: Vec<Option<(usize, f64)>> = vec![None; track.nodes.len()];
    for (index, (_, foot)) in feet.iter().enumerate() {
        for (node, km) in platform(foot) {
            if owners[node].is_none_or(|(_, nearest)| km < nearest) {
                owners[node] = Some((index, km));
            }
        }
    }
    let mut runs = Vec::new();
    for (index, (station, foot)) in feet.iter().enumerate() {
        let own = platform(foot).into_iter().filter(|&(node, _)| owners[node].is_some_and(|(it, _)| it == index));
        let mut open: BinaryHeap<_> = own.map(|(node, km)| (queued(km), node, node)).collect();
        let (mut came_from, mut reached) = (HashMap::default(), HashSet::default());
        while let Some((Reverse(bits), node, before)) =
            open.pop().filter(|_| came_from.len() < MAX_SEARCHED / feet.len())
        {
            if came_from.contains_key(&node) {
                continue;
            }
            came_from.insert(node, before);
            match owners[node] {
                Some((other, _)) if other != index => {
                    if other > index && reached.insert(other) {
                        let back = |node: &usize| came_from.get(node).copied().filter(|before| before != node);
                        let mut nodes: Vec<usize> = std::iter::successors(Some(node), back).collect();
                        nodes.reverse();
                        runs.push(run(track, nodes, [(*station, *foot), feet[other]]));
                    }
                }
                _ => {
                    let hop = |next: usize| distance(track.nodes[node].point, track.nodes[next].point);
                    let onward = track.nodes[node].neighbours.iter();
                    open.extend(onward.map(|&next| (queued(f64::from_bits(bits) + hop(next)), next, node)));
                }
            }
        }
    }
    runs
}

fn run(track: &Track, nodes: Vec<usize>, [(a, start), (b, end)]: [(usize, Foot); 2]) -> Run {
    let passed = || nodes.iter().map(|&node| &track.nodes[node]);
    let positions: Vec<Position> =
        [start.position].into_iter().chain(passed().map(|it| it.position)).chain([end.position]).collect();
    let km: f64 = positions.windows(2).map(|hop| hop[0].crow_km(hop[1])).sum();
    let points: Vec<Point> = [start.point].into_iter().chain(passed().map(|it| it.point)).chain([end.point]).collect();
    let turn = |at: usize| {
        let is_far = |point: &&Point| distance(**point, points[at]) >= TURN_KM;
        let before = points[..at].iter().rev().find(is_far).unwrap_or(&start.point);
        straightness(*before, points[at], *points[at..].iter().find(is_far).unwrap_or(&end.point))
    };
    let junctions = (1..).zip(passed()).filter(|(_, node)| node.neighbours.len() > 2);
    let straightness = junctions.map(|(at, _)| turn(at)).fold(1.0, f64::min);
    let bends = simplified(passed().filter(|node| node.is_vertex).map(|node| (node.point, node.position)), start.point);
    // To the metre: no track is known better, and the files stay short.
    Run { link: Link { ends: [a, b], km: (km * 1000.0).round() / 1000.0, bends }, nodes, straightness }
}

/// Drops vertices that stand closer together than a map can show.
fn simplified(vertices: impl Iterator<Item = (Point, Position)>, mut last: Point) -> Vec<Position> {
    let mut kept = Vec::new();
    for (point, position) in vertices {
        if distance(last, point) >= 0.025 {
            kept.push(position);
            last = point;
        }
    }
    kept
}
