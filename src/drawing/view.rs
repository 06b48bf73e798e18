//! Which part of the map is on screen, and how large.

use geo::{Coord, Rect};

use super::geometry::{padded, xy};
use super::round::round_down;
use crate::city::{Units, words};

/// The closest zoom, at which one street fills the window.
const MAX_PX_PER_KM: f64 = 2000.0;
/// Zooming out stops when the network is this small.
const MIN_NETWORK_PX: f64 = 120.0;
/// A fit shows at least this much, so that one station comes with its surroundings.
const MIN_FIT_KM: f64 = 2.0;
const MAX_SCALE_BAR_PX: f64 = 110.0;

/// A window on the map. [`Layout::fit`](super::Layout::fit) makes the first one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct View {
    /// The window's width, in px.
    pub width: f64,
    /// The window's height, in px.
    pub height: f64,
    centre_km: Coord,
    px_per_km: f64,
    min_px_per_km: f64,
}

impl View {
    /// Shows `subject`, a part of `network`, inside the insets and with room for the outermost labels.
    pub(super) fn fitting(subject: Rect, network: Rect, [width, height]: [f64; 2], insets: [f64; 4]) -> Self {
        let [top, right, bottom, left] = insets;
        let free = xy((width - left - right).max(1.0), (height - top - bottom).max(1.0));
        let label_space = xy((free.x * 0.12).min(130.0), (free.y * 0.12).min(64.0));
        let room = free - label_space;
        let px_per_km = (room.x / subject.width().max(MIN_FIT_KM)).min(room.y / subject.height().max(MIN_FIT_KM));
        let px_per_km = px_per_km.min(MAX_PX_PER_KM);
        let network_km = network.width().max(network.height()).max(MIN_FIT_KM);
        let min_px_per_km = (MIN_NETWORK_PX / network_km).min(px_per_km);
        let view = Self { width, height, centre_km: subject.center(), px_per_km, min_px_per_km };
        view.panned([(left - right) / 2.0, (top - bottom) / 2.0])
    }

    /// Returns this view with the map dragged by so many px.
    #[must_use]
    pub fn panned(self, by: [f64; 2]) -> Self {
        Self { centre_km: self.centre_km - Coord::from(by) * (1.0 / self.px_per_km), ..self }
    }

    /// Returns this view with the map `factor` times as large, within limits, and the place at `about_px` still there.
    #[must_use]
    pub fn zoomed(self, factor: f64, about_px: [f64; 2]) -> Self {
        let px_per_km = (self.px_per_km * factor).max(self.min_px_per_km).min(MAX_PX_PER_KM);
        let about = Coord::from(about_px);
        let centre_km = self.km(about) - (about - self.centre_px()) * (1.0 / px_per_km);
        Self { centre_km, px_per_km, ..self }
    }

    /// Returns a view with the same centre and scale, in a window of another size in px.
    #[must_use]
    pub fn resized(self, [width, height]: [f64; 2]) -> Self {
        Self { width, height, ..self }
    }

    /// Returns `[tx, ty, k]` for `translate(tx ty) scale(k)`, which shows in this view a scene that was made for
    /// `drawn`.
    pub fn transform_from(&self, drawn: &Self) -> [f64; 3] {
        let origin = self.px(drawn.km(Coord::zero()));
        [origin.x, origin.y, self.px_per_km / drawn.px_per_km]
    }

    /// Returns a round distance for the scale bar: its length in px, and its label.
    pub fn scale_bar(&self, units: Units) -> (f64, String) {
        let (small_symbol, small_per_unit) = match units {
            Units::Kilometres => ("m", 1000.0),
            Units::Miles => ("ft", 5280.0),
        };
        let px_per_unit = self.px_per_km * units.km();
        let (symbol, px_per_unit) = if px_per_unit > MAX_SCALE_BAR_PX {
            (small_symbol, px_per_unit / small_per_unit)
        } else {
            (units.symbol(), px_per_unit)
        };
        let distance = round_down(MAX_SCALE_BAR_PX / px_per_unit);
        (distance * px_per_unit, format!("{} {symbol}", words::rounded(distance)))
    }

    /// Returns where a point of the map is on screen.
    pub(super) fn px(&self, km: Coord) -> Coord {
        (km - self.centre_km) * self.px_per_km + self.centre_px()
    }

    /// Returns the point of the map that is at `px` on screen. It is the inverse of [`Self::px`].
    pub(super) fn km(&self, px: Coord) -> Coord {
        (px - self.centre_px()) * (1.0 / self.px_per_km) + self.centre_km
    }

    pub(super) fn px_per_km(&self) -> f64 {
        self.px_per_km
    }

    fn centre_px(&self) -> Coord {
        xy(self.width / 2.0, self.height / 2.0)
    }

    /// Returns what is on screen, in px.
    pub(super) fn viewport(&self) -> Rect {
        Rect::new(Coord::zero(), xy(self.width, self.height))
    }

    /// Returns what is drawn, in px: far enough beyond the viewport that a gesture uncovers no gap.
    pub(super) fn drawn_area(&self) -> Rect {
        padded(self.viewport(), 1.5 * self.width.max(self.height))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::drawing::geometry::{distance, square};

    fn view() -> View {
        let city = square(xy(3.0, -2.0), 10.0);
        View::fitting(city, city, [800.0, 600.0], [0.0; 4])
    }

    #[test]
    fn zooming_holds_the_place_under_the_pointer_even_at_its_limits() {
        let place = view().km(xy(100.0, 50.0));
        let doubled = 2.0 * view().px_per_km;
        // The city is 20 km wide.
        let min = MIN_NETWORK_PX / 20.0;
        for (factor, px_per_km) in [(2.0, doubled), (1e9, MAX_PX_PER_KM), (1e-9, min), (0.0, min), (f64::NAN, min)] {
            let zoomed = view().zoomed(factor, [100.0, 50.0]);
            assert!(distance(zoomed.px(place), xy(100.0, 50.0)) < 1e-6);
            assert_eq!(zoomed.px_per_km, px_per_km);
        }
    }

    #[test]
    fn the_transform_moves_an_old_scene_to_where_a_new_one_would_be() {
        let moved = view().panned([30.0, -70.0]).zoomed(1.7, [10.0, 400.0]).resized([500.0, 900.0]);
        let ([x, y, k], place) = (moved.transform_from(&view()), xy(7.0, 1.0));
        assert!(distance(view().px(place) * k + xy(x, y), moved.px(place)) < 1e-9);
    }

    #[test]
    fn scale_bars_are_round() {
        let at = |px_per_km, units| View { px_per_km, ..view() }.scale_bar(units);
        assert_eq!(at(20.0, Units::Kilometres), (100.0, "5 km".to_owned()));
        assert_eq!(at(500.0, Units::Kilometres), (100.0, "200 m".to_owned()));
        assert_eq!([at(20.0, Units::Miles).1, at(500.0, Units::Miles).1], ["2 mi", "500 ft"]);
    }
}
