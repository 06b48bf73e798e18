//! The axes of small charts.

use super::view::round_down;

/// Maps values onto px, with round ticks that enclose them.
#[derive(Clone, Debug, PartialEq)]
pub struct Axis {
    pub ticks: Vec<f64>,
    px: [f64; 2],
}

impl Axis {
    /// `px` are where the first and the last tick stand. There are from two to about seven.
    pub fn new(values: impl IntoIterator<Item = f64>, px: [f64; 2]) -> Self {
        let finite = values.into_iter().filter(|value| value.is_finite());
        let (least, most) = finite
            .fold(None, |span: Option<(f64, f64)>, value| {
                Some(span.map_or((value, value), |span| (span.0.min(value), span.1.max(value))))
            })
            .unwrap_or((0.0, 1.0));
        let step = round_down((most - least).max(most.abs() * 0.01).max(1e-9) / 2.2);
        let first = (least / step).floor();
        let steps = ((most / step).ceil() - first).max(1.0) as usize;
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
