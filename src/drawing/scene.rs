//! Puts a picture together, from the bottom up.

use super::canvas::Canvas;
use super::plane::{Rect, point};
use super::svg::SHAPE_DEFAULTS;
use super::{Layer, Layout, LegendEntry, Picture, View, labels, layers, marks, network, proposal};

/// A picture, drawn for one view.
#[derive(Clone, Debug, PartialEq)]
pub struct Scene {
    /// The children of an `svg`, in px of the view.
    pub markup: String,
    /// The proposal and the lines compared with it, then the city's lines or the layer's key, then the marks.
    pub legend: Vec<LegendEntry>,
    /// The layer's title, if there is a layer.
    pub legend_title: Option<String>,
}

impl Layout {
    /// Draws `picture` for `view`. No label goes into the boxes of `keep_clear`: x, y, width and height in px.
    pub fn scene(&self, view: &View, picture: &Picture, keep_clear: &[[f64; 4]]) -> Scene {
        let mut canvas = Canvas::new(self, view, picture.theme);
        let has_layer = picture.layer != Layer::None;
        let style = network::Style::new(&canvas, has_layer);
        let stops = network::draw_lines(&mut canvas, style);
        network::draw_stations(&mut canvas, style, &stops);
        let (legend_title, layer_key) = layers::draw(&mut canvas, &picture.layer);

        let width = proposal::width(&canvas, has_layer);
        let tags = proposal::draw_others(&mut canvas, picture, width);
        let mut legend = Vec::from_iter(proposal::draw(&mut canvas, &self.known(&picture.proposal), width));
        legend.extend(proposal::others_legend(&canvas, &picture.others));
        legend.extend(if has_layer { layer_key } else { network::legend(&canvas) });
        legend.extend(marks::draw(&mut canvas, &picture.marks));

        for &[x, y, width, height] in keep_clear {
            canvas.obstacles.add_box(Rect::new(point(x, y), point(width, height)));
        }
        labels::draw(&mut canvas, &tags);
        Scene { markup: format!("<g {SHAPE_DEFAULTS}>{}</g>", canvas.markup), legend, legend_title }
    }
}
