//! Covers a line's links with a few services that run from terminus to terminus.

use super::geometry::{SHARPEST_TURN, project, turn_cosine};
use super::link::{Link, service_over};
use crate::city::{Position, Service};

#[derive(Clone, Copy)]
struct Neighbour {
    station: usize,
    link: usize,
}

struct ServiceBuilder<'a> {
    positions: &'a [Position],
    /// The neighbours of each station.
    neighbours: Vec<Vec<Neighbour>>,
    /// For each link, whether a service runs on it yet.
    is_covered: Vec<bool>,
}

pub fn cover_links(links: &[Link], positions: &[Position]) -> Vec<Service> {
    let mut neighbours = vec![Vec::new(); positions.len()];
    for (index, link) in links.iter().enumerate() {
        neighbours[link.from].push(Neighbour { station: link.to, link: index });
        neighbours[link.to].push(Neighbour { station: link.from, link: index });
    }
    // Services start from the links at termini first, in the order of the stations.
    let rank = |station: usize| (neighbours[station].len() > 1, station);
    let mut first_links: Vec<usize> = (0..links.len()).collect();
    first_links.sort_by_key(|&link| rank(links[link].from).min(rank(links[link].to)));

    let mut builder = ServiceBuilder { positions, neighbours, is_covered: vec![false; links.len()] };
    let mut services = Vec::new();
    for link in first_links {
        if builder.is_covered[link] {
            continue;
        }
        builder.is_covered[link] = true;
        let mut stops = vec![links[link].from, links[link].to];
        // One end is extended, and then the other.
        for _ in 0..2 {
            builder.extend(&mut stops);
            stops.reverse();
        }
        if stops.first() > stops.last() {
            stops.reverse();
        }
        services.push(service_over(stops, links, positions));
    }
    services
}

impl ServiceBuilder<'_> {
    /// Adds stops after the last until there is no way on, or the service is a ring. It prefers links that no service
    /// covers yet, and then the straightest.
    fn extend(&mut self, stops: &mut Vec<usize>) {
        let first = stops[0];
        let mut is_visited = vec![false; self.positions.len()];
        for &stop in &stops[1..] {
            is_visited[stop] = true;
        }
        while let [.., before, last] = **stops
            && last != first
        {
            let point = |station: usize| project(self.positions[station], self.positions[last]);
            let turn = |next: &Neighbour| turn_cosine(point(before), point(last), point(next.station));
            let is_junction = self.neighbours[last].len() != 2;
            let is_uncovered = |next: &Neighbour| !self.is_covered[next.link];
            let best = self.neighbours[last]
                .iter()
                .filter(|next| next.station != before && !is_visited[next.station])
                .filter(|next| !is_junction || next.station == first || turn(next) > SHARPEST_TURN)
                .max_by(|a, b| is_uncovered(a).cmp(&is_uncovered(b)).then(turn(a).total_cmp(&turn(b))));
            let Some(&next) = best else { return };
            self.is_covered[next.link] = true;
            is_visited[next.station] = true;
            stops.push(next.station);
        }
    }
}
