//! A line's links, covered by a few services that run from end to end.

use super::grid::straightness;
use super::links::{self, Link};
use crate::city::{Position, Service};
use crate::import::ranking::ranked;

/// At a fork, a train takes no turn sharper than about 100°.
const SHARPEST_TURN: f64 = -0.2;

struct Walk<'a> {
    stations: &'a [Position],
    /// Each station's neighbours, and the link to each.
    neighbours: Vec<Vec<(usize, usize)>>,
    covered: Vec<bool>,
}

pub fn cover(links: &[Link], stations: &[Position]) -> Vec<Service> {
    let mut walk = Walk { stations, neighbours: vec![Vec::new(); stations.len()], covered: vec![false; links.len()] };
    for (index, &Link { ends: [a, b], .. }) in links.iter().enumerate() {
        walk.neighbours[a].push((b, index));
        walk.neighbours[b].push((a, index));
    }
    // From the termini first.
    let rank = |end: usize| end + stations.len() * usize::from(walk.neighbours[end].len() > 1);
    let seeds = ranked(0..links.len(), |&link| rank(links[link].ends[0]).min(rank(links[link].ends[1])) as f64);
    let mut services = Vec::new();
    for seed in seeds {
        if !std::mem::replace(&mut walk.covered[seed], true) {
            let mut stops = links[seed].ends.to_vec();
            for _ in 0..2 {
                walk.extend(&mut stops);
                stops.reverse();
            }
            if stops.first() > stops.last() {
                stops.reverse();
            }
            services.push(links::service(stops, links, stations));
        }
    }
    services
}

impl Walk<'_> {
    /// Runs on from the last stop: over links without a service if it can, and as straight as it can.
    fn extend(&mut self, stops: &mut Vec<usize>) {
        let mut visited = vec![false; self.stations.len()];
        stops[1..].iter().for_each(|&stop| visited[stop] = true);
        while let [.., before, last] = **stops
            && last != stops[0]
        {
            let flat = |station: usize| self.stations[station].flat_km(self.stations[last]);
            let onward = self.neighbours[last].iter().filter(|&&(next, _)| next != before && !visited[next]);
            let turns = onward.map(|&(next, link)| (next, link, straightness(flat(before), flat(last), flat(next))));
            let best = turns
                .filter(|&(next, _, turn)| turn > SHARPEST_TURN || self.neighbours[last].len() == 2 || next == stops[0])
                .max_by(|a, b| self.covered[b.1].cmp(&self.covered[a.1]).then(a.2.total_cmp(&b.2)));
            let Some((next, link, _)) = best else { return };
            (self.covered[link], visited[next]) = (true, true);
            stops.push(next);
        }
    }
}
