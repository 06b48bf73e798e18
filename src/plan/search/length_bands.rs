//! The bands of length over which gain is charted against cost.

use super::tuning::LENGTH_BANDS;
use crate::city::{Network, StationId};
use crate::plan::{Limits, ScoredChange};

/// [`LENGTH_BANDS`] bands of equal width, from the minimum length up.
#[derive(Clone, Copy)]
pub struct LengthBands {
    shortest_km: f64,
    width_km: f64,
}

/// The line of the greatest gain in each band, of those offered.
pub struct BestByBand {
    bands: LengthBands,
    best: [Option<ScoredChange>; LENGTH_BANDS],
}

impl LengthBands {
    pub fn new(network: &Network, limits: &Limits) -> Self {
        // A maximum far beyond the city's size would put every line in the first band.
        let farthest = |from: StationId| {
            let by_distance = |&a: &_, &b: &_| network.straight_km(from, a).total_cmp(&network.straight_km(from, b));
            network.text_order().iter().copied().max_by(by_distance).unwrap_or(from)
        };
        let edge = farthest(network.text_order()[0]);
        let across_km = network.straight_km(edge, farthest(edge)) * limits.max_circuity;
        let longest_km = if across_km > limits.min_km { limits.max_km.min(across_km) } else { limits.max_km };
        Self { shortest_km: limits.min_km, width_km: (longest_km - limits.min_km) / LENGTH_BANDS as f64 }
    }

    pub fn band_of(&self, km: f64) -> usize {
        (((km - self.shortest_km) / self.width_km) as usize).min(LENGTH_BANDS - 1)
    }

    /// Narrows `limits` to the lengths of one band.
    pub fn narrow(&self, limits: &mut Limits, band: usize) {
        limits.min_km = self.shortest_km + band as f64 * self.width_km;
        limits.max_km = limits.max_km.min(self.shortest_km + (band + 1) as f64 * self.width_km);
    }
}

impl BestByBand {
    pub fn new(bands: LengthBands) -> Self {
        Self { bands, best: Default::default() }
    }

    #[inline]
    pub fn offer(&mut self, line: &ScoredChange) {
        let best = &mut self.best[self.bands.band_of(line.length_km)];
        if best.as_ref().is_none_or(|best| line.gain > best.gain) {
            *best = Some(line.clone());
        }
    }

    /// Returns the best line of each band, shortest first.
    pub fn lines(&self) -> impl Iterator<Item = &ScoredChange> {
        self.best.iter().flatten()
    }

    /// Returns the band's own line, or else that of the nearest band that has one.
    pub fn nearest_to(&self, band: usize) -> Option<&ScoredChange> {
        self.lines().min_by_key(|line| self.bands.band_of(line.length_km).abs_diff(band))
    }
}
