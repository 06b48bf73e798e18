//! The badge with a compared line's letter, which stands at each of its ends. All lengths are in px.

use geo::Coord;

use super::text;
use crate::city::Colour;
use crate::city::StationId;
use crate::drawing::geometry::{rect_at, xy};
use crate::drawing::palette;
use crate::drawing::svg::{self, TEXT_DEFAULTS};

const FONT_SIZE_PX: f64 = 10.0;
const HEIGHT_PX: f64 = 15.0;
const CORNER_RADIUS_PX: f64 = 4.0;
const MAX_TEXT_WIDTH_EM: f64 = 3.0;

pub struct Badge {
    text: String,
    colour: Colour,
}

/// A badge to be placed next to a station.
pub struct StationBadge {
    pub station: StationId,
    pub badge: Badge,
}

impl Badge {
    pub fn new(text: &str, colour: Colour) -> Self {
        Self { text: text::truncated(text, MAX_TEXT_WIDTH_EM), colour }
    }

    pub fn size(&self) -> Coord {
        let text_width = text::width(&self.text) * text::BOLD_WIDTH_FACTOR * FONT_SIZE_PX;
        xy((text_width + 5.0).max(HEIGHT_PX), HEIGHT_PX)
    }

    pub fn markup(&self, centre: Coord) -> String {
        let rect = rect_at(centre - self.size() * 0.5, self.size());
        let background = svg::rect(rect, CORNER_RADIUS_PX, format_args!(r#"fill="{}""#, self.colour));
        let fill = palette::text_on(self.colour);
        let paint = format!(
            r#"{TEXT_DEFAULTS} font-size="{FONT_SIZE_PX}" font-weight="700" text-anchor="middle" fill="{fill}""#
        );
        background + &svg::text(centre + xy(0.0, 0.36 * FONT_SIZE_PX), &self.text, paint)
    }
}
