//! The map as a file of its own: heading above, legend and scale bar below. All lengths are in px.

use geo::Coord;

use super::geometry::xy;
use super::labels::text;
use super::layout::Layout;
use super::legend::SWATCH_SIZE_PX;
use super::palette::Palette;
use super::picture::Picture;
use super::scene::Scene;
use super::svg::{self, Escaped, Px, PxPair, SHAPE_DEFAULTS, Stroke, TEXT_DEFAULTS};
use super::view::View;

const MARGIN_PX: f64 = 20.0;
const TITLE_FONT_SIZE_PX: f64 = 20.0;
const CAPTION_FONT_SIZE_PX: f64 = 13.0;
const LEGEND_FONT_SIZE_PX: f64 = 11.0;
/// The height of a line of text, as a multiple of the font size.
const LINE_HEIGHT_EM: f64 = 1.35;
const LEGEND_ROW_HEIGHT_PX: f64 = 20.0;
const SCALE_BAR_HEIGHT_PX: f64 = 24.0;

/// A part of the document that spans its width.
struct Block {
    markup: String,
    height: f64,
}

/// A close-up shows the proposal this large, as a share of the size that would fill the map.
const CLOSE_UP_SHARE: f64 = 0.75;
/// The longest that a close-up draws a typical link, so that a short line keeps its surroundings.
const CLOSE_UP_LINK_PX: f64 = 60.0;

impl Layout {
    /// Returns a standalone SVG of `size` px that shows the whole network. Its accessible name is "Map of" and the
    /// `title`.
    pub fn document(&self, picture: &Picture, size: [f64; 2], title: &str, caption: &str) -> String {
        self.document_of(picture, size, title, caption, |insets| self.fit_with(&picture.proposal, size, insets))
    }

    /// Returns an SVG like [`Self::document`], of the proposal and its surroundings.
    pub fn close_up(&self, picture: &Picture, size: [f64; 2], title: &str) -> String {
        self.document_of(picture, size, title, "", |insets| {
            let (whole, close) =
                (self.fit_with(&picture.proposal, size, insets), self.fit(&picture.proposal, size, insets));
            let factor = CLOSE_UP_SHARE.min(CLOSE_UP_LINK_PX / self.typical_link_px(&close));
            let close = close.zoomed(factor, size.map(|px| px / 2.0));
            if close.px_per_km() > whole.px_per_km() { close } else { whole }
        })
    }

    /// Returns a standalone SVG of the view that `fit` gives within some insets.
    fn document_of(
        &self,
        picture: &Picture,
        size: [f64; 2],
        title: &str,
        caption: &str,
        fit: impl Fn([f64; 4]) -> View,
    ) -> String {
        let ([width, height], palette) = (size, picture.theme.palette());
        let Block { markup: heading, height: top } = heading(title, caption, size, palette);
        // The legend's height limits the map, and the map's scale sets the legend's values. So a draft is drawn first.
        let draft = self.scene(&fit([top, 0.0, 0.0, 0.0]), picture, &[]);
        let bottom = legend(&draft, width, palette).height + MARGIN_PX;
        let view = fit([top, MARGIN_PX, bottom + SCALE_BAR_HEIGHT_PX / 2.0, MARGIN_PX]);
        let (scale_bar, scale_bar_box) = scale_bar(&view, picture, height - bottom);
        let keep_clear = [[0.0, 0.0, width, top], [0.0, height - bottom, width, bottom], scale_bar_box];
        let scene = self.scene(&view, picture, &keep_clear);
        let Block { markup: legend, height: legend_height } = legend(&scene, width, palette);

        let background = svg::rect(view.viewport(), 0.0, format_args!(r#"fill="{}""#, palette.background));
        let legend_corner = PxPair(xy(MARGIN_PX, height - MARGIN_PX / 2.0 - legend_height));
        // An inner SVG cuts the map off at the heading and the legend.
        let (map_top, map_height) = (Px(top), Px((height - top - bottom).max(0.0)));
        let (width, height, name) = (Px(width), Px(height), Escaped(title));
        format!(
            "<svg role=\"img\" aria-label=\"Map of {name}\" xmlns=\"http://www.w3.org/2000/svg\" \
             width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\">\n{background}\n\
             <svg y=\"{map_top}\" width=\"{width}\" height=\"{map_height}\" \
             viewBox=\"0 {map_top} {width} {map_height}\">{}</svg>\n\
             <g {TEXT_DEFAULTS} fill=\"{}\">{heading}{scale_bar}\n\
             <g font-size=\"{LEGEND_FONT_SIZE_PX}\" transform=\"translate({legend_corner})\">{legend}</g></g>\n</svg>\n",
            scene.markup, palette.foreground
        )
    }
}

/// Draws the title and the caption, with the top margin. The caption takes a quarter of the height at most.
fn heading(title: &str, caption: &str, [width, height]: [f64; 2], palette: Palette) -> Block {
    let text_width = width - 2.0 * MARGIN_PX;
    let title = text::wrapped(title, text_width / TITLE_FONT_SIZE_PX / text::BOLD_WIDTH_FACTOR, 2);
    let max_caption_lines = (height / 4.0 / CAPTION_FONT_SIZE_PX / LINE_HEIGHT_EM) as usize;
    let caption = text::wrapped(caption, text_width / CAPTION_FONT_SIZE_PX, max_caption_lines);
    let paragraphs = [
        (title, TITLE_FONT_SIZE_PX, r#"font-weight="700""#.to_owned()),
        (caption, CAPTION_FONT_SIZE_PX, format!(r#"fill="{}""#, palette.muted)),
    ];
    let (mut markup, mut y) = (String::new(), MARGIN_PX);
    for (lines, size, paint) in paragraphs {
        if lines.is_empty() {
            continue;
        }
        let paint = format!(r#"font-size="{size}" {paint}"#);
        markup += &svg::text_block(xy(MARGIN_PX, y + text::BASELINE_EM * size), &lines, LINE_HEIGHT_EM * size, paint);
        y += lines.len() as f64 * LINE_HEIGHT_EM * size + 3.0;
    }
    Block { markup, height: y }
}

/// Draws the legend's entries in rows, under a horizontal rule.
fn legend(scene: &Scene, width: f64, palette: Palette) -> Block {
    let text_width = width - 2.0 * MARGIN_PX;
    let rule = Stroke::new(palette.faded(palette.foreground), 0.5);
    let mut markup = svg::path(&svg::polyline(&[Coord::zero(), xy(text_width, 0.0)]), &[rule]);
    let baseline = SWATCH_SIZE_PX.y / 2.0 + 0.35 * LEGEND_FONT_SIZE_PX;
    // This is the top left corner of the next entry.
    let mut at = xy(0.0, 8.0);
    if let Some(title) = &scene.legend_title {
        let title = text::truncated(title, text_width / LEGEND_FONT_SIZE_PX / text::BOLD_WIDTH_FACTOR);
        markup += &svg::text(at + xy(0.0, baseline), &title, r#"font-weight="700""#);
        at.y += LEGEND_ROW_HEIGHT_PX;
    }
    let indent = SWATCH_SIZE_PX.x + 5.0;
    for entry in &scene.legend {
        let label = text::truncated(&entry.label, (text_width - indent) / LEGEND_FONT_SIZE_PX);
        let entry_width = indent + text::width(&label) * LEGEND_FONT_SIZE_PX;
        if at.x > 0.0 && at.x + entry_width > text_width {
            at = xy(0.0, at.y + LEGEND_ROW_HEIGHT_PX);
        }
        let label = svg::text(xy(indent, baseline), &label, r#"stroke="none""#);
        markup += &format!(r#"<g transform="translate({})">{}{label}</g>"#, PxPair(at), entry.swatch);
        at.x += entry_width + 14.0;
    }
    Block { markup, height: at.y + LEGEND_ROW_HEIGHT_PX }
}

/// Returns a scale bar at the left whose lower edge is at `bottom`, and its box: x, y, width and height.
fn scale_bar(view: &View, picture: &Picture, bottom: f64) -> (String, [f64; 4]) {
    let (length, label) = view.scale_bar(picture.units);
    let (left, right, top) = (MARGIN_PX, MARGIN_PX + length, bottom - 5.0);
    let bracket = svg::polyline(&[xy(left, top), xy(left, bottom), xy(right, bottom), xy(right, top)]);
    let bar = svg::path(&bracket, &[Stroke::new(picture.theme.palette().foreground, 1.2)]);
    let label = svg::text(xy(left + 5.0, top - 1.0), &label, format_args!(r#"font-size="{LEGEND_FONT_SIZE_PX}""#));
    let bounds = [0.0, bottom - SCALE_BAR_HEIGHT_PX, 2.0 * MARGIN_PX + length, SCALE_BAR_HEIGHT_PX];
    (format!("<g {SHAPE_DEFAULTS}>{bar}</g>{label}"), bounds)
}
