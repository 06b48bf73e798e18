//! Draws the parts of a picture in order, from the bottom to the top.

use geo::Rect;

use super::builder::SceneBuilder;
use super::geometry::{rect_at, xy};
use super::layout::Layout;
use super::legend::LegendEntry;
use super::picture::{Layer, Picture};
use super::svg::SHAPE_DEFAULTS;
use super::view::View;
use super::{backdrop, labels, layers, marks, network, proposal};

/// A picture, drawn for one view.
#[derive(Clone, Debug, PartialEq)]
pub struct Scene {
    /// The children of an `svg`, in px of the view.
    pub markup: String,
    /// The legend's entries: the layer's key, the proposal, the lines compared with it, the city's lines if there is no
    /// layer, the marks, and the backdrop.
    pub legend: Vec<LegendEntry>,
    /// The layer's title, if there is a layer.
    pub legend_title: Option<String>,
}

impl Layout {
    /// Draws `picture` for `view`. No label goes into the boxes of `keep_clear`: x, y, width and height in px.
    pub fn scene(&self, view: &View, picture: &Picture, keep_clear: &[[f64; 4]]) -> Scene {
        let mut builder = SceneBuilder::new(self, view, picture.theme);
        let has_layer = picture.layer != Layer::None;
        let style = network::Style::new(&builder, has_layer);
        let [mut legend, backdrop_legend] = backdrop::draw(&mut builder, picture);
        let candidates = if picture.shows_candidates { network::draw_candidates(&mut builder) } else { None };
        let stops = network::draw_lines(&mut builder, style);

        // Stations go over the bands of links, which would hide them, and under the symbols of other layers.
        if matches!(picture.layer, Layer::Links { .. }) {
            legend.extend(layers::draw(&mut builder, &picture.layer));
            network::draw_stations(&mut builder, style, &stops);
        } else {
            network::draw_stations(&mut builder, style, &stops);
            legend.extend(layers::draw(&mut builder, &picture.layer));
        }

        let proposal_width = proposal::width(&builder, &picture.layer);
        let badges = proposal::draw_others(&mut builder, picture, proposal_width);
        legend.extend(proposal::draw(&mut builder, &self.existing(&picture.proposal), proposal_width));
        legend.extend(proposal::others_legend(&builder, &picture.others));
        if !has_layer {
            legend.extend(network::legend(&builder));
        }
        legend.extend(marks::draw(&mut builder, &picture.marks));
        legend.extend(candidates);
        legend.extend(backdrop_legend);

        let keep_clear: Vec<Rect> =
            keep_clear.iter().map(|&[x, y, width, height]| rect_at(xy(x, y), xy(width, height))).collect();
        labels::draw(&mut builder, &badges, &keep_clear);
        let markup = format!("<g {SHAPE_DEFAULTS}>{}</g>", builder.markup);
        Scene { markup, legend, legend_title: layers::title(&picture.layer) }
    }
}
