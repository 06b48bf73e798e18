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
    /// The layer's key, the proposal, the lines compared with it, the city's lines if there is no layer, and the marks.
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
        // Stations go over the bands of links, which would hide them, and under the symbols of other layers.
        let has_bands = matches!(picture.layer, Layer::Links { .. });
        let bands = has_bands.then(|| layers::draw(&mut canvas, &picture.layer));
        network::draw_stations(&mut canvas, style, &stops);
        let (legend_title, mut legend) = bands.unwrap_or_else(|| layers::draw(&mut canvas, &picture.layer));

        let width = proposal::width(&canvas, has_bands || matches!(picture.layer, Layer::Trip { .. }));
        let tags = proposal::draw_others(&mut canvas, picture, width);
        legend.extend(proposal::draw(&mut canvas, &self.known(&picture.proposal), width));
        legend.extend(proposal::others_legend(&canvas, &picture.others));
        if !has_layer {
            legend.extend(network::legend(&canvas));
        }
        legend.extend(marks::draw(&mut canvas, &picture.marks));

        for &[x, y, width, height] in keep_clear {
            canvas.obstacles.add_box(Rect::new(point(x, y), point(width, height)));
        }
        labels::draw(&mut canvas, &tags);
        Scene { markup: format!("<g {SHAPE_DEFAULTS}>{}</g>", canvas.markup), legend, legend_title }
    }
}
