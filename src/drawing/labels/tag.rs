//! The badge with a line's letter, at each of its ends.

use super::text;
use crate::city::Colour;
use crate::drawing::palette;
use crate::drawing::plane::{Point, Rect, point};
use crate::drawing::svg::{self, TEXT_DEFAULTS};

const FONT_SIZE: f64 = 10.0;
const HEIGHT: f64 = 15.0;
/// In em.
const WIDEST_TEXT: f64 = 3.0;

pub struct Tag {
    pub station: usize,
    text: String,
    colour: Colour,
}

impl Tag {
    pub fn new(station: usize, text: &str, colour: Colour) -> Self {
        Self { station, text: text::shortened(text, WIDEST_TEXT), colour }
    }

    pub fn size(&self) -> Point {
        point((text::width(&self.text) * text::BOLD * FONT_SIZE + 5.0).max(HEIGHT), HEIGHT)
    }

    pub fn markup(&self, centre: Point) -> String {
        let badge = Rect::new(centre - self.size() * 0.5, self.size());
        let ink = palette::text_on(self.colour);
        let paint =
            format!(r#"{TEXT_DEFAULTS} font-size="{FONT_SIZE}" font-weight="700" text-anchor="middle" fill="{ink}""#);
        svg::rect(badge, 4.0, format_args!(r#"fill="{}""#, self.colour))
            + &svg::text(centre + point(0.0, 0.36 * FONT_SIZE), &self.text, paint)
    }
}
