//! The bands of length over which the trade-off is charted.

use super::Scored;
use crate::city::Network;
use crate::plan::Limits;

#[derive(Clone, Copy)]
pub struct Bands {
    shortest_km: f64,
    width_km: f64,
}

impl Bands {
    pub const COUNT: usize = 15;

    pub fn new(network: &Network, limits: &Limits) -> Self {
        // A limit far beyond the city's size would put every line in the first band.
        let farthest = |from: usize| {
            (0..network.len())
                .max_by(|&a, &b| network.crow_km(from, a).total_cmp(&network.crow_km(from, b)))
                .unwrap_or(from)
        };
        let edge = farthest(0);
        let across_km = network.crow_km(edge, farthest(edge)) * limits.max_circuity;
        let longest_km = if across_km > limits.min_km { limits.max_km.min(across_km) } else { limits.max_km };
        Self { shortest_km: limits.min_km, width_km: (longest_km - limits.min_km) / Self::COUNT as f64 }
    }

    pub fn of(&self, km: f64) -> usize {
        (((km - self.shortest_km) / self.width_km) as usize).min(Self::COUNT - 1)
    }

    /// The band's least and greatest length, in km.
    pub fn span(&self, band: usize) -> [f64; 2] {
        [band, band + 1].map(|edge| self.shortest_km + edge as f64 * self.width_km)
    }

    pub fn keep_if_best(&self, best_by_band: &mut [Option<Scored>], line: &Scored) {
        let best = &mut best_by_band[self.of(line.km)];
        if best.as_ref().is_none_or(|best| line.gain > best.gain) {
            *best = Some(line.clone());
        }
    }
}
