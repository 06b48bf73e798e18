//! When two lines are too alike to keep both.

use geo::{Line, LineLocatePoint, Point};

use crate::city::{ByStation, Network, StationId};
use crate::plan::Limits;

/// Two lines run beside each other where they are nearer than this share of the shorter one's length.
const BESIDE_SHARE: f64 = 0.07;
/// How many points of the shorter line are tested for running beside the longer.
const SAMPLES: usize = 16;

/// Returns whether one line is the other with a few stops changed: they share 70 % of the stops that either has.
pub fn share_most_stops(a: &[StationId], b: &[StationId]) -> bool {
    let shared = a.iter().filter(|stop| b.contains(stop)).count();
    10 * shared >= 7 * (a.len() + b.len() - shared)
}

/// Tells whether two lines are in the same corridor. Runners-up must not be.
pub struct Corridors {
    /// The position of each station on a flat map, in km.
    points: ByStation<Point>,
    required: Vec<StationId>,
}

impl Corridors {
    pub fn new(network: &Network, limits: &Limits) -> Self {
        let centre = network.position(network.text_order()[0]);
        Self {
            points: network.stations().iter().map(|station| station.position.flat_km(centre).into()).collect(),
            required: limits.required.clone(),
        }
    }

    /// Returns whether either line has half of its stops on the other, or the shorter runs beside the longer for over
    /// half of its length. Required stops, and hops between two of them, do not count, since no line can avoid them.
    pub fn are_same(&self, a: &[StationId], b: &[StationId]) -> bool {
        let is_optional = |stop: &&StationId| !self.required.contains(stop);
        let (optional_a, optional_b) = (a.iter().filter(is_optional).count(), b.iter().filter(is_optional).count());
        if optional_a == 0 || optional_b == 0 {
            return optional_a == optional_b;
        }
        let shared = a.iter().filter(is_optional).filter(|stop| b.contains(stop)).count();
        if 2 * shared >= optional_a.min(optional_b) {
            return true;
        }
        let (km_a, km_b) = (self.hops(a).map(length).sum(), self.hops(b).map(length).sum());
        if km_a <= km_b { self.runs_beside(a, km_a, b) } else { self.runs_beside(b, km_b, a) }
    }

    /// Returns the hops that have an optional stop.
    fn hops(&self, stops: &[StationId]) -> impl Iterator<Item = Line> {
        let hops = stops.windows(2).filter(|hop| !hop.iter().all(|stop| self.required.contains(stop)));
        hops.map(|hop| Line::new(self.points[hop[0]], self.points[hop[1]]))
    }

    /// Returns whether most of some points, spread evenly along the `km` of `stops`, are beside `other`.
    fn runs_beside(&self, stops: &[StationId], km: f64, other: &[StationId]) -> bool {
        let km_to_sample = |sample: usize| (sample as f64 + 0.5) / SAMPLES as f64 * km;
        let (mut beside, mut sample, mut km_to_hop) = (0, 0, 0.0);
        for hop in self.hops(stops) {
            let hop_km = length(hop);
            while sample < SAMPLES && km_to_sample(sample) < km_to_hop + hop_km {
                let point = Point(hop.start + hop.delta() * ((km_to_sample(sample) - km_to_hop) / hop_km));
                beside += usize::from(self.hops(other).any(|other| is_within(point, other, BESIDE_SHARE * km)));
                sample += 1;
                if 2 * beside > SAMPLES || 2 * (sample - beside) >= SAMPLES {
                    return 2 * beside > SAMPLES;
                }
            }
            km_to_hop += hop_km;
        }
        false
    }
}

/// Returns the length of a hop in km, by a square root, which rounds alike on every machine. The library's lengths use
/// `hypot`, which does not.
fn length(hop: Line) -> f64 {
    (hop.dx() * hop.dx() + hop.dy() * hop.dy()).sqrt()
}

fn is_within(point: Point, hop: Line, km: f64) -> bool {
    let along = hop.line_locate_point(&point).unwrap_or(0.0);
    length(Line::new(point.0, hop.start + hop.delta() * along)) < km
}
