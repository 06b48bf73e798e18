//! The map as a file of its own: heading above, legend and scale bar below. All in px.

use super::labels::text;
use super::legend::SWATCH_SIZE;
use super::palette::Palette;
use super::plane::{Point, Rect, point};
use super::svg::{self, Escaped, Px, SHAPE_DEFAULTS, Stroke, TEXT_DEFAULTS};
use super::{Layout, Picture, Scene, View};

const MARGIN: f64 = 20.0;
const TITLE_SIZE: f64 = 20.0;
const CAPTION_SIZE: f64 = 13.0;
const LEGEND_SIZE: f64 = 11.0;
const LEADING: f64 = 1.35;
const LEGEND_ROW: f64 = 20.0;
const SCALE_BAR_HEIGHT: f64 = 24.0;

impl Layout {
    /// A standalone SVG of `size` px that shows the whole network. Its accessible name is "Map of" and the `title`.
    pub fn document(&self, picture: &Picture, size: [f64; 2], title: &str, caption: &str) -> String {
        let ([width, height], palette) = (size, picture.theme.palette());
        let (heading, top) = heading(title, caption, size, palette);
        // The legend's height limits the map, whose scale then sets the legend's figures: so it is made twice.
        let draft = self.scene(&self.fit(&[], size, [top, 0.0, 0.0, 0.0]), picture, &[]);
        let bottom = legend(&draft, width, palette).1 + MARGIN;
        let view = self.fit(&[], size, [top, MARGIN, bottom + SCALE_BAR_HEIGHT / 2.0, MARGIN]);
        let (scale_bar, scale_bar_box) = scale_bar(&view, picture, height - bottom);
        let keep_clear = [[0.0, 0.0, width, top], [0.0, height - bottom, width, bottom], scale_bar_box];
        let scene = self.scene(&view, picture, &keep_clear);
        let (legend, legend_height) = legend(&scene, width, palette);

        let background = svg::rect(view.frame(), 0.0, format_args!(r#"fill="{}""#, palette.background));
        let (corner, legend_corner) = (Point::from(size), point(MARGIN, height - MARGIN / 2.0 - legend_height));
        let (width, height, name) = (Px(width), Px(height), Escaped(title));
        format!(
            "<svg role=\"img\" aria-label=\"Map of {name}\" xmlns=\"http://www.w3.org/2000/svg\" \
             width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {corner}\">\n{background}\n{}\n\
             <g {TEXT_DEFAULTS} fill=\"{}\">{heading}{scale_bar}\n\
             <g font-size=\"{LEGEND_SIZE}\" transform=\"translate({legend_corner})\">{legend}</g></g>\n</svg>\n",
            scene.markup, palette.ink
        )
    }
}

/// The title and the caption, and where they end. The caption takes a quarter of the height at most.
fn heading(title: &str, caption: &str, [width, height]: [f64; 2], palette: Palette) -> (String, f64) {
    let room = width - 2.0 * MARGIN;
    let title = text::wrapped(title, room / TITLE_SIZE / text::BOLD, 2);
    let caption = text::wrapped(caption, room / CAPTION_SIZE, (height / 4.0 / CAPTION_SIZE / LEADING) as usize);
    let blocks = [
        (title, TITLE_SIZE, r#"font-weight="700""#.to_owned()),
        (caption, CAPTION_SIZE, format!(r#"fill="{}""#, palette.soft_ink)),
    ];
    let (mut markup, mut y) = (String::new(), MARGIN);
    for (lines, size, paint) in blocks.into_iter().filter(|block| !block.0.is_empty()) {
        let paint = format!(r#"font-size="{size}" {paint}"#);
        markup += &svg::text_block(point(MARGIN, y + text::BASELINE * size), &lines, LEADING * size, paint);
        y += lines.len() as f64 * LEADING * size + 3.0;
    }
    (markup, y)
}

/// The entries in rows under a rule, and their height.
fn legend(scene: &Scene, width: f64, palette: Palette) -> (String, f64) {
    let room = width - 2.0 * MARGIN;
    let rule = Stroke::new(palette.faded(palette.ink), 0.5);
    let mut markup = svg::path(&svg::polyline(&[Point::default(), point(room, 0.0)]), &[rule]);
    let (mut at, baseline) = (point(0.0, 8.0), SWATCH_SIZE.y / 2.0 + 0.35 * LEGEND_SIZE);
    if let Some(title) = &scene.legend_title {
        let title = text::shortened(title, room / LEGEND_SIZE / text::BOLD);
        markup += &svg::text(at + point(0.0, baseline), &title, r#"font-weight="700""#);
        at.y += LEGEND_ROW;
    }
    let indent = SWATCH_SIZE.x + 5.0;
    for entry in &scene.legend {
        let label = text::shortened(&entry.label, (room - indent) / LEGEND_SIZE);
        let entry_width = indent + text::width(&label) * LEGEND_SIZE;
        if at.x > 0.0 && at.x + entry_width > room {
            at = point(0.0, at.y + LEGEND_ROW);
        }
        let label = svg::text(point(indent, baseline), &label, r#"stroke="none""#);
        markup += &format!(r#"<g transform="translate({at})">{}{label}</g>"#, entry.swatch);
        at.x += entry_width + 14.0;
    }
    (markup, at.y + LEGEND_ROW)
}

/// A bar at the left that stands on `floor`, and the box that it takes.
fn scale_bar(view: &View, picture: &Picture, floor: f64) -> (String, [f64; 4]) {
    let (length, label) = view.scale_bar(picture.units);
    let Rect { min, max } = Rect::new(point(MARGIN, floor - 5.0), point(length, 5.0));
    let bracket = svg::polyline(&[min, point(min.x, max.y), max, point(max.x, min.y)]);
    let bar = svg::path(&bracket, &[Stroke::new(picture.theme.palette().ink, 1.2)]);
    let label = svg::text(min + point(5.0, -1.0), &label, format_args!(r#"font-size="{LEGEND_SIZE}""#));
    let taken = [0.0, floor - SCALE_BAR_HEIGHT, 2.0 * MARGIN + length, SCALE_BAR_HEIGHT];
    (format!("<g {SHAPE_DEFAULTS}>{bar}</g>{label}"), taken)
}
