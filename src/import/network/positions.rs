//! Links guessed from where stations stand.

use super::grid::{Point, distance, straightness};
use super::links::Link;
use crate::city::Position;
use crate::import::ranking::ranked;

fn flat(stations: &[Position]) -> Vec<Point> {
    stations.iter().map(|station| station.flat_km(stations[0])).collect()
}

/// The shortest tree through all stations, by Prim's algorithm.
pub fn shortest_tree(stations: &[Position]) -> Vec<Link> {
    let points = flat(stations);
    let mut outside: Vec<(usize, usize, f64)> =
        (1..points.len()).map(|it| (it, 0, distance(points[0], points[it]))).collect();
    let mut links = Vec::new();
    while let Some(nearest) = (0..outside.len()).min_by(|&a, &b| outside[a].2.total_cmp(&outside[b].2)) {
        let (added, inside, _) = outside.swap_remove(nearest);
        links.push(Link::straight([inside, added], stations));
        for (station, inside, km) in &mut outside {
            if distance(points[added], points[*station]) < *km {
                (*inside, *km) = (added, distance(points[added], points[*station]));
            }
        }
    }
    links
}

/// The shortest tree, closed if it is all but a ring.
pub fn inferred(stations: &[Position]) -> Vec<Link> {
    let mut links = shortest_tree(stations);
    links.extend(closing_link(&links, stations));
    links
}

/// The link that makes a ring of a line whose two ends face each other across little more than a link.
pub fn closing_link(links: &[Link], stations: &[Position]) -> Option<Link> {
    let points = flat(stations);
    let neighbours = |station: usize| {
        let touching = links.iter().filter(move |link| link.ends.contains(&station));
        touching.map(move |link| link.ends[0] + link.ends[1] - station)
    };
    let ends: Vec<usize> = (0..stations.len()).filter(|&station| neighbours(station).count() == 1).collect();
    let [a, b] = *ends else { return None };
    let faces =
        |end: usize, other: usize| neighbours(end).all(|it| straightness(points[it], points[end], points[other]) > 0.2);
    let closing = Link::straight([a, b], stations);
    let is_short = links.iter().any(|link| closing.km <= 1.5 * link.km);
    (stations.len() >= 6 && faces(a, b) && faces(b, a) && is_short).then_some(closing)
}

/// Puts each station without a link where it adds least: between two others, or past an end. Returns those stations.
pub fn insert_strays(links: &mut Vec<Link>, stations: &[Position]) -> Vec<usize> {
    let mut degrees = vec![0; stations.len()];
    links.iter().flat_map(|link| link.ends).for_each(|end| degrees[end] += 1);
    let points = flat(stations);
    let km = |a: usize, b: usize| distance(points[a], points[b]);
    let (linked, strays): (Vec<usize>, Vec<usize>) = (0..stations.len()).partition(|&station| degrees[station] > 0);
    let remoteness = |stray: usize| linked.iter().map(|&station| km(stray, station)).fold(f64::MAX, f64::min);
    for stray in ranked(strays.clone(), |&stray| remoteness(stray)) {
        let within = links
            .iter()
            .enumerate()
            .map(|(index, &Link { ends: [a, b], .. })| (km(a, stray) + km(stray, b) - km(a, b), a, Some(index)));
        let beyond = (0..stations.len()).filter(|&end| degrees[end] == 1).map(|end| (km(end, stray), end, None));
        let Some((_, from, split)) = within.chain(beyond).min_by(|a, b| a.0.total_cmp(&b.0)) else { continue };
        match split {
            Some(index) => links[index] = Link::straight([stray, links[index].ends[1]], stations),
            None => degrees[from] += 1,
        }
        degrees[stray] = 1 + usize::from(split.is_some());
        links.push(Link::straight([from, stray], stations));
    }
    strays
}
