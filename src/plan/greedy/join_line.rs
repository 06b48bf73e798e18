//! `joinLine`: two lines that overlap end to end become one.

use crate::city::StationId;

/// Returns each line of distinct stations in which the last stations of one are the first of the other, either way
/// round.
pub fn unions(x: &[StationId], y: &[StationId]) -> impl Iterator<Item = Vec<StationId>> {
    let touch = [x[0], x[x.len() - 1]].iter().any(|end| y.contains(end));
    let orientations = [(false, false), (false, true), (true, false), (true, true)].into_iter().filter(move |_| touch);
    orientations.filter_map(|(reverse_x, reverse_y)| union(&oriented(x, reverse_x), &oriented(y, reverse_y)))
}

fn oriented(line: &[StationId], reverse: bool) -> Vec<StationId> {
    if reverse { line.iter().rev().copied().collect() } else { line.to_vec() }
}

fn union(first: &[StationId], second: &[StationId]) -> Option<Vec<StationId>> {
    let overlap = &first[first.iter().position(|&station| station == second[0])?..];
    let rest = second.strip_prefix(overlap)?;
    rest.iter().all(|station| !first.contains(station)).then(|| [first, rest].concat())
}
