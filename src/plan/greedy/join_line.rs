//! `joinLine`: two lines that overlap end to end become one.

/// Each line of distinct stations in which the last stations of one are the first of the other, either way round.
pub fn unions(x: &[usize], y: &[usize]) -> impl Iterator<Item = Vec<usize>> {
    let touch = [x[0], x[x.len() - 1]].iter().any(|end| y.contains(end));
    let orientations = [(false, false), (false, true), (true, false), (true, true)].into_iter().filter(move |_| touch);
    orientations.filter_map(|(turn_x, turn_y)| union(&turned(x, turn_x), &turned(y, turn_y)))
}

fn turned(line: &[usize], turn: bool) -> Vec<usize> {
    if turn { line.iter().rev().copied().collect() } else { line.to_vec() }
}

fn union(first: &[usize], second: &[usize]) -> Option<Vec<usize>> {
    let overlap = &first[first.iter().position(|&station| station == second[0])?..];
    let rest = second.strip_prefix(overlap)?;
    rest.iter().all(|station| !first.contains(station)).then(|| [first, rest].concat())
}
