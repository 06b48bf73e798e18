//! SVG text. Only presentation attributes are used, since a strict content security policy forbids styles.
//!
//! A `paint` argument is a string of such attributes.

use std::fmt::{Display, Formatter, Result, Write};

use geo::{Coord, Rect};

use crate::city::Colour;

/// The attributes of the group around everything that is drawn.
pub const SHAPE_DEFAULTS: &str = r#"fill="none" stroke-linecap="round" stroke-linejoin="round""#;
/// The attributes of all text. A fixed direction keeps `text-anchor` on the same side for right-to-left names.
pub const TEXT_DEFAULTS: &str = r#"font-family="system-ui, sans-serif" direction="ltr""#;

/// A length to a tenth of a pixel, which is short and quick to write. A scene has thousands, so this avoids `write!`.
pub struct Px(pub f64);

impl Display for Px {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        // The cast below would hide NaN as 0.
        debug_assert!(self.0.is_finite(), "a length of {} px", self.0);
        let tenths = (self.0 * 10.0).round() as i64;
        if tenths < 0 {
            f.write_char('-')?;
        }
        let (whole, decimal) = (tenths.unsigned_abs() / 10, tenths.unsigned_abs() % 10);
        whole.fmt(f)?;
        if decimal > 0 {
            f.write_char('.')?;
            f.write_char(char::from(b'0' + decimal as u8))?;
        }
        Ok(())
    }
}

/// A point or a size, as `x y`.
pub struct PxPair(pub Coord);

impl Display for PxPair {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let Self(Coord { x, y }) = *self;
        Px(x).fmt(f)?;
        f.write_char(' ')?;
        Px(y).fmt(f)
    }
}

/// A user's text, safe in an element or a quoted attribute. What XML cannot hold becomes a space.
pub struct Escaped<'a>(pub &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        self.0.chars().try_for_each(|character| match character {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            '\u{fffe}' | '\u{ffff}' => f.write_char(' '),
            _ if character.is_control() => f.write_char(' '),
            _ => f.write_char(character),
        })
    }
}

#[derive(Clone, Copy)]
pub struct Stroke {
    colour: Colour,
    pub width: f64,
    dashes: Option<[f64; 2]>,
}

impl Stroke {
    pub fn new(colour: Colour, width: f64) -> Self {
        Self { colour, width, dashes: None }
    }

    pub fn dashed(self, dash: f64, gap: f64) -> Self {
        Self { dashes: Some([dash, gap]), ..self }
    }
}

impl Display for Stroke {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, r#"stroke="{}" stroke-width="{}""#, self.colour, Px(self.width))?;
        let Some([dash, gap]) = self.dashes else { return Ok(()) };
        write!(f, r#" stroke-dasharray="{} {}" stroke-linecap="butt""#, Px(dash), Px(gap))
    }
}

/// Returns path data through `points`.
pub fn polyline(points: &[Coord]) -> String {
    let mut data = String::new();
    for (index, &point) in points.iter().enumerate() {
        let command = if index == 0 { 'M' } else { 'L' };
        _ = write!(data, "{command}{}", PxPair(point));
    }
    data
}

/// Returns path data of very short segments, which round caps turn into dots. Thousands of dots then take one element.
pub fn dots(points: &[Coord]) -> String {
    let mut data = String::new();
    for &point in points {
        _ = write!(data, "M{}h.01", PxPair(point));
    }
    data
}

/// Returns one `path` element for each stroke, or none if `data` is empty.
pub fn path(data: &str, strokes: &[Stroke]) -> String {
    if data.is_empty() {
        return String::new();
    }
    strokes.iter().map(|stroke| format!(r#"<path d="{data}" {stroke}/>"#)).collect()
}

pub fn circle(centre: Coord, radius: f64, paint: impl Display) -> String {
    format!(r#"<circle cx="{}" cy="{}" r="{}" {paint}/>"#, Px(centre.x), Px(centre.y), Px(radius))
}

pub fn diamond(centre: Coord, radius: f64, paint: impl Display) -> String {
    let corners = [(0.0, -1.0), (1.0, 0.0), (0.0, 1.0), (-1.0, 0.0)].map(|unit| centre + Coord::from(unit) * radius);
    format!(r#"<path d="{}z" {paint}/>"#, polyline(&corners))
}

pub fn rect(rect: Rect, corner_radius: f64, paint: impl Display) -> String {
    let [x, y, width, height, rx] = [rect.min().x, rect.min().y, rect.width(), rect.height(), corner_radius].map(Px);
    format!(r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" rx="{rx}" {paint}/>"#)
}

/// Returns the attributes of a filled shape with an outline.
pub fn filled(fill: Colour, outline: Stroke) -> String {
    format!(r#"fill="{fill}" {outline}"#)
}

/// Returns one line of text, on the baseline through `at`.
pub fn text(at: Coord, text: &str, paint: impl Display) -> String {
    format!(r#"<text x="{}" y="{}" {paint}>{}</text>"#, Px(at.x), Px(at.y), Escaped(text))
}

/// Returns lines of text `line_height` px apart, the first on the baseline through `at`.
pub fn text_block(at: Coord, lines: &[String], line_height: f64, paint: impl Display) -> String {
    if let [line] = lines {
        return text(at, line, paint);
    }
    let mut spans = String::new();
    for (index, line) in lines.iter().enumerate() {
        let y = at.y + index as f64 * line_height;
        _ = write!(spans, r#"<tspan x="{}" y="{}">{}</tspan>"#, Px(at.x), Px(y), Escaped(line));
    }
    format!("<text {paint}>{spans}</text>")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_are_short() {
        assert_eq!([3.0, -0.26, 12.349, -0.01].map(|px| Px(px).to_string()), ["3", "-0.3", "12.3", "0"]);
    }

    #[test]
    fn text_stays_text() {
        assert_eq!(Escaped("<b>\"A\"\u{0}&\u{ffff}é").to_string(), "&lt;b&gt;&quot;A&quot; &amp; é");
    }
}
