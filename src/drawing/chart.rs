//! The axes of small charts.

use super::round::round_down;

/// Maps values onto px, with round ticks that enclose them.
#[derive(Clone, Debug, PartialEq)]
pub struct Axis {
    pub ticks: Vec<f64>,
    px: [f64; 2],
}

impl Axis {
    /// Makes an axis of from two to about seven ticks. `px` are the positions of the first and the last tick.
    pub fn new(values: impl IntoIterator<Item = f64>, px: [f64; 2]) -> Self {
        let finite: Vec<f64> = values.into_iter().filter(|value| value.is_finite()).collect();
        let min = finite.iter().copied().reduce(f64::min).unwrap_or(0.0);
        let max = finite.iter().copied().reduce(f64::max).unwrap_or(1.0);
        // Values that are all equal, or all zero, still need a range.
        let range = (max - min).max(max.abs() * 0.01).max(1e-9);
        let step = round_down(range / 2.2);
        let first = (min / step).floor();
        let steps = ((max / step).ceil() - first).max(1.0) as usize;
        Self { ticks: (0..=steps).map(|tick| (first + tick as f64) * step).collect(), px }
    }

    pub fn px(&self, value: f64) -> f64 {
        let (first, last) = (self.ticks[0], self.ticks[self.ticks.len() - 1]);
        self.px[0] + (value - first) / (last - first) * (self.px[1] - self.px[0])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round_and_enclose_the_values() {
        let axis = Axis::new([0.0, 3197.0], [100.0, 0.0]);
        assert_eq!(axis.ticks, [0.0, 1000.0, 2000.0, 3000.0, 4000.0]);
        assert_eq!(axis.px(1000.0), 75.0);
    }

    #[test]
    fn one_value_or_none_still_makes_an_axis() {
        for values in [vec![], vec![0.0], vec![-7.0, f64::NAN]] {
            assert!(Axis::new(values.clone(), [0.0, 1.0]).px(-7.0).is_finite(), "{values:?}");
        }
    }
}
