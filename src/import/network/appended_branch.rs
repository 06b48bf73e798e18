//! Repairs a list of stops that has a branch written before or after its trunk.

use petgraph::unionfind::UnionFind;

use super::geometry::{project, turn_cosine};
use super::link::Link;
use super::services::cover_links;
use crate::city::Position;

/// A link of this many times the median may be where the list jumps to the branch.
const JUMP_RATIO: f64 = 3.0;
/// The link that replaces a jump is at most this share of it, and at most twice the median.
const MAX_SHARE_OF_JUMP: f64 = 0.5;
/// A list with more jumps than this is in no order at all.
const MAX_BRANCHES: usize = 4;

/// A link of the list that no train runs, between two indices of `positions`.
pub type Jump = [usize; 2];

/// Returns the stops of each service, and the jumps that were removed. A list without one stays as it is.
pub fn split(stops: Vec<usize>, positions: &[Position]) -> (Vec<Vec<usize>>, Vec<Jump>) {
    let own: Vec<Position> = stops.iter().map(|&stop| positions[stop]).collect();
    let mut links: Vec<Link> = (1..own.len()).map(|stop| Link::straight(stop - 1, stop, &own)).collect();
    let mut lengths: Vec<f64> = links.iter().map(|link| link.km).collect();
    lengths.sort_by(f64::total_cmp);
    let median_km = lengths.get(lengths.len().saturating_sub(1) / 2).copied().unwrap_or_default();
    let long: Vec<usize> = (0..links.len()).filter(|&link| links[link].km > JUMP_RATIO * median_km).collect();
    let mut jumps = Vec::new();
    if long.len() <= MAX_BRANCHES && stops.first() != stops.last() {
        // A stop between two long links is misplaced, and no branch.
        for &link in long.iter().filter(|&&link| long.iter().all(|other| other.abs_diff(link) != 1)) {
            let limit_km = (MAX_SHARE_OF_JUMP * links[link].km).min(2.0 * median_km);
            if let Some(fork) = fork(link, &links, limit_km, &own) {
                jumps.push([stops[link], stops[link + 1]]);
                links[link] = fork;
            }
        }
    }
    if jumps.is_empty() {
        return (vec![stops], jumps);
    }
    let services = cover_links(&links, &own);
    (services.iter().map(|service| service.stations.iter().map(|stop| stops[stop.index()]).collect()).collect(), jumps)
}

/// Returns the best link, of at most `limit_km`, that joins the two sides of `jump` again, from an end of either.
fn fork(jump: usize, links: &[Link], limit_km: f64, positions: &[Position]) -> Option<Link> {
    let mut sides = UnionFind::new(positions.len());
    let mut neighbours = vec![Vec::new(); positions.len()];
    for (_, link) in links.iter().enumerate().filter(|&(index, _)| index != jump) {
        sides.union(link.from, link.to);
        neighbours[link.from].push(link.to);
        neighbours[link.to].push(link.from);
    }
    // A lone stop beyond a long link is more often a far terminus, or misplaced.
    if neighbours.iter().any(Vec::is_empty) {
        return None;
    }
    let point = |stop: usize| project(positions[stop], positions[0]);
    let mut best: Option<(f64, Link)> = None;
    for (end, own) in neighbours.iter().enumerate() {
        let [inner] = **own else { continue };
        for stop in (0..positions.len()).filter(|&stop| !sides.equiv(stop, end)) {
            let link = Link::straight(end, stop, positions);
            // Track that runs straight on is likelier than track that turns.
            let cost = link.km * (1.5 - 0.5 * turn_cosine(point(inner), point(end), point(stop)));
            if link.km > 0.0 && link.km <= limit_km && best.as_ref().is_none_or(|(least, _)| cost < *least) {
                best = Some((cost, link));
            }
        }
    }
    best.map(|(_, link)| link)
}
