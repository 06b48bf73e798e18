//! `constructLine`: a line between two stations, through the busiest stations of the corridor between them.

use std::rc::Rc;
use std::sync::Arc;

use foldhash::HashMap;
use ordered_float::OrderedFloat;

use crate::city::{Position, StationId, StationPair};
use crate::plan::Limits;
use crate::score::Evaluator;

/// The most corridors that are cached, which bounds the memory of a long run on a large city.
const MAX_CORRIDORS_CACHED: usize = 200_000;

pub struct LineConstructor {
    evaluator: Arc<Evaluator>,
    eligible: Vec<StationId>,
    corridors: HashMap<StationPair, Rc<[StationId]>>,
}

impl LineConstructor {
    pub fn new(evaluator: Arc<Evaluator>, limits: &Limits) -> Self {
        Self { evaluator, eligible: limits.eligible.clone(), corridors: HashMap::default() }
    }

    /// Returns a line from `a` to `b`, over no station that is `taken`.
    pub fn construct_line(&mut self, a: StationId, b: StationId, taken: &[StationId]) -> Vec<StationId> {
        let mut line = vec![a];
        self.extend(&mut line, b, &|station| !taken.contains(&station));
        line
    }

    /// Extends the line to `b`, by way of the busiest free station between, and so on in both halves.
    fn extend(&mut self, line: &mut Vec<StationId>, b: StationId, is_free: &dyn Fn(StationId) -> bool) {
        let corridor = self.corridor(line[line.len() - 1], b);
        let inside: Vec<StationId> =
            corridor.iter().copied().filter(|&station| is_free(station) && !line.contains(&station)).collect();
        match inside.split_first() {
            Some((&busiest, others)) => {
                self.extend(line, busiest, &|station| others.contains(&station));
                self.extend(line, b, &|station| others.contains(&station));
            }
            None => line.push(b),
        }
    }

    /// Returns the eligible stations strictly inside the rhombus, by their trips to and from `a` and `b`, most first.
    fn corridor(&mut self, a: StationId, b: StationId) -> Rc<[StationId]> {
        if self.corridors.len() > MAX_CORRIDORS_CACHED {
            self.corridors.clear();
        }
        let corridor = self.corridors.entry(StationPair::new(a, b)).or_insert_with(|| {
            let (network, demand) = (&self.evaluator.city.network, &self.evaluator.city.demand);
            // The rhombus always starts from the same end, so that rounding cannot give the two directions different
            // stations.
            let (a, b) = if network.text_rank(a) < network.text_rank(b) { (a, b) } else { (b, a) };
            let rhombus =
                Rhombus::new(network.position(a), network.position(b), self.evaluator.parameters.corridor_height);
            let is_inside =
                |&station: &StationId| station != a && station != b && rhombus.contains(network.position(station));
            let mut inside: Vec<StationId> = self.eligible.iter().copied().filter(is_inside).collect();
            let trips = |station: StationId| {
                demand.both_ways(station.place(), a.place()) + demand.both_ways(station.place(), b.place())
            };
            inside.sort_by_cached_key(|&station| OrderedFloat(-trips(station)));
            inside.into()
        });
        corridor.clone()
    }
}

/// The corridor between two stations, on a flat map with longitude scaled by the cosine of the middle latitude.
struct Rhombus {
    start: Position,
    lon_scale: f64,
    diagonal_degrees: [f64; 2],
    height: f64,
}

impl Rhombus {
    fn new(start: Position, end: Position, height: f64) -> Self {
        let lon_scale = libm::cos(start.lat.midpoint(end.lat).to_radians());
        let mut rhombus = Self { start, lon_scale, diagonal_degrees: [0.0; 2], height };
        rhombus.diagonal_degrees = rhombus.flat(end);
        rhombus
    }

    fn flat(&self, position: Position) -> [f64; 2] {
        [position.degrees_east_of(self.start) * self.lon_scale, position.lat - self.start.lat]
    }

    fn contains(&self, position: Position) -> bool {
        let ([x, y], [dx, dy]) = (self.flat(position), self.diagonal_degrees);
        let (along, across) = (x * dx + y * dy, (x * dy - y * dx).abs());
        across < self.height * along.min(dx * dx + dy * dy - along)
    }
}
