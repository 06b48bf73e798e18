//! `constructLine`: a line between two stations, through the busiest stations of the corridor between them.

use std::rc::Rc;
use std::sync::Arc;

use foldhash::HashMap;

use crate::city::{Order, Position};
use crate::plan::Limits;
use crate::score::Study;

/// Bounds the memory of a long run on a large city.
const MOST_CORRIDORS_KEPT: usize = 200_000;

pub struct Corridors {
    study: Arc<Study>,
    open: Vec<usize>,
    known: HashMap<(usize, usize), Rc<[usize]>>,
}

impl Corridors {
    pub fn new(study: Arc<Study>, limits: &Limits) -> Self {
        Self { study, open: limits.open_stations(), known: HashMap::default() }
    }

    /// From `a` to `b`, over no station that is `taken`.
    pub fn construct_line(&mut self, a: usize, b: usize, taken: &[usize]) -> Vec<usize> {
        let mut line = vec![a];
        self.extend(&mut line, b, &|station| !taken.contains(&station));
        line
    }

    fn extend(&mut self, line: &mut Vec<usize>, b: usize, is_free: &dyn Fn(usize) -> bool) {
        let corridor = self.corridor(line[line.len() - 1], b);
        let inside: Vec<usize> =
            corridor.iter().copied().filter(|&station| is_free(station) && !line.contains(&station)).collect();
        match inside.split_first() {
            Some((&busiest, others)) => {
                self.extend(line, busiest, &|station| others.contains(&station));
                self.extend(line, b, &|station| others.contains(&station));
            }
            None => line.push(b),
        }
    }

    /// The open stations strictly inside the rhombus, by their trips to and from `a` and `b`, most first.
    fn corridor(&mut self, a: usize, b: usize) -> Rc<[usize]> {
        if self.known.len() > MOST_CORRIDORS_KEPT {
            self.known.clear();
        }
        let (a, b) = (a.min(b), a.max(b));
        let corridor = self.known.entry((a, b)).or_insert_with(|| {
            let (stations, demand) = (self.study.city.network.stations(), &self.study.city.demand);
            let rhombus =
                Rhombus::new(stations[a].position, stations[b].position, self.study.parameters.corridor_height);
            let is_inside = |station: &usize| ![a, b].contains(station) && rhombus.holds(stations[*station].position);
            let mut inside: Vec<usize> = self.open.iter().copied().filter(is_inside).collect();
            let trips = |station: usize| demand.both_ways(station, a) + demand.both_ways(station, b);
            inside.order_by_number(|&station| -trips(station));
            inside.into()
        });
        corridor.clone()
    }
}

/// On a flat map, with longitude scaled by the cosine of the middle latitude.
struct Rhombus {
    start: Position,
    lon_scale: f64,
    diagonal: [f64; 2],
    height: f64,
}

impl Rhombus {
    fn new(start: Position, end: Position, height: f64) -> Self {
        let lon_scale = libm::cos(start.lat.midpoint(end.lat).to_radians());
        let mut rhombus = Self { start, lon_scale, diagonal: [0.0; 2], height };
        rhombus.diagonal = rhombus.flat(end);
        rhombus
    }

    fn flat(&self, position: Position) -> [f64; 2] {
        [position.degrees_east_of(self.start) * self.lon_scale, position.lat - self.start.lat]
    }

    fn holds(&self, position: Position) -> bool {
        let ([x, y], [dx, dy]) = (self.flat(position), self.diagonal);
        let (along, across) = (x * dx + y * dy, (x * dy - y * dx).abs());
        across < self.height * along.min(dx * dx + dy * dy - along)
    }
}
