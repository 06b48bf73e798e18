//! What a saving is worth when it attracts new trips, in vectors. It uses only operations that round alike on every
//! machine.

use wide::f32x8;

use crate::model::MAX_GROWTH_EXPONENT;

/// The largest argument of the series. Up to it, four terms are right to 0.05 %, and to far less at the usual savings.
const MAX_SERIES_ARGUMENT: f64 = 0.5;

/// `exp(sensitivity × saved) − 1`, from the series for a fraction of the exponent, which is then doubled back.
#[derive(Clone, Copy)]
pub struct Growth {
    scale: f32x8,
    max_argument: f32x8,
    doublings: u32,
}

impl Growth {
    pub fn new(sensitivity: f64, max_saving: f64) -> Self {
        let (mut largest, mut fraction, mut doublings) = ((sensitivity * max_saving).min(MAX_GROWTH_EXPONENT), 1.0, 0);
        while largest > MAX_SERIES_ARGUMENT {
            (largest, fraction, doublings) = (largest / 2.0, fraction / 2.0, doublings + 1);
        }
        Self {
            scale: f32x8::splat((sensitivity * fraction) as f32),
            max_argument: f32x8::splat(largest as f32),
            doublings,
        }
    }

    /// Returns the growth of four vectors at once, so that their chains of multiplications overlap.
    #[inline(always)]
    pub fn of(self, saved: [f32x8; 4]) -> [f32x8; 4] {
        let [half, sixth, twenty_fourth] = [2.0, 6.0, 24.0].map(|divisor| f32x8::splat(1.0 / divisor));
        let series = |saved: f32x8| {
            let x = (saved * self.scale).fast_min(self.max_argument);
            x + x * x * (half + x * (sixth + x * twenty_fourth))
        };
        let [mut a, mut b, mut c, mut d] = [series(saved[0]), series(saved[1]), series(saved[2]), series(saved[3])];
        let doubled = |growth: f32x8| growth * (growth + f32x8::splat(2.0));
        for _ in 0..self.doublings {
            [a, b, c, d] = [doubled(a), doubled(b), doubled(c), doubled(d)];
        }
        [a, b, c, d]
    }
}
