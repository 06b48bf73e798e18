//! Draws what lies under the network: who is within a walk, where people live, and closed areas. All in px.

use geo::{BoundingRect, Coord, Intersects, LineString};

use super::builder::SceneBuilder;
use super::geometry::{rect_at, xy};
use super::legend::{LegendEntry, SWATCH_CENTRE, SWATCH_SIZE};
use super::picture::{Layer, Picture};
use super::svg::{self, Stroke};
use crate::city::{Backdrop, ClosedArea, Position, StationId, Units, WALK_KM, words};

/// Of each band of density. They lie on top of each other, so denser areas are darker.
const BAND_OPACITY: f64 = 0.075;

/// Returns the legend entries of the layer, and those of the rest.
pub fn draw(builder: &mut SceneBuilder, picture: &Picture) -> [Vec<LegendEntry>; 2] {
    let walks = if picture.layer == Layer::Walk { draw_walks(builder, &picture.proposal) } else { Vec::new() };
    let mut legend = draw_density(builder, &picture.backdrop, picture.units);
    legend.extend(draw_closed_areas(builder, &picture.closed_areas));
    [walks, legend]
}

/// Path data of the rings that are in view.
fn outlines<'a>(builder: &SceneBuilder, rings: impl IntoIterator<Item = &'a Vec<Position>>) -> String {
    let mut data = String::new();
    for ring in rings {
        let points: LineString = ring.iter().map(|&position| builder.point_at(position)).collect();
        if points.bounding_rect().is_some_and(|bounds| bounds.intersects(&builder.view.drawn_area())) {
            data += &(svg::polyline(&points.0) + "z");
        }
    }
    data
}

fn swatch(paint: &str) -> String {
    svg::rect(rect_at(xy(2.0, 2.0), SWATCH_SIZE - xy(4.0, 4.0)), 2.0, paint)
}

/// Today's discs lie over the new ones, so that only what is gained shows in the new ones' colour.
fn draw_walks(builder: &mut SceneBuilder, proposal: &[StationId]) -> Vec<LegendEntry> {
    let stations = &builder.layout.stations;
    let is_served = |station: &StationId| !stations[*station].lines.is_empty();
    let new: Vec<StationId> = builder.layout.existing(proposal).into_iter().filter(|it| !is_served(it)).collect();
    let today: Vec<StationId> = stations.keys().filter(is_served).collect();
    let [today_colour, new_colour] = builder.palette.walk_colours();
    let mut legend = Vec::new();
    for (stations, colour, label) in [(new, new_colour, "Newly, with the line"), (today, today_colour, "Today")] {
        let centres: Vec<Coord> = stations.iter().map(|&station| builder.station_point(station)).collect();
        builder.markup +=
            &svg::path(&svg::dots(&centres), &[Stroke::new(colour, 2.0 * WALK_KM * builder.view.px_per_km())]);
        legend.insert(0, LegendEntry::new(&svg::circle(SWATCH_CENTRE, 7.0, format!(r#"fill="{colour}""#)), label));
    }
    legend
}

fn draw_density(builder: &mut SceneBuilder, backdrop: &Backdrop, units: Units) -> Vec<LegendEntry> {
    let (Some(least), Some(most)) = (backdrop.density.first(), backdrop.density.last()) else { return Vec::new() };
    let paint = format!(r#"fill="{}" fill-opacity="{BAND_OPACITY}" fill-rule="evenodd""#, builder.palette.population);
    let (mut markup, mut ramp) = (String::new(), String::new());
    for (index, band) in backdrop.density.iter().enumerate() {
        markup += &format!(r#"<path d="{}"/>"#, outlines(builder, &band.rings));
        let left = SWATCH_SIZE.x * index as f64 / backdrop.density.len() as f64;
        ramp += &svg::rect(rect_at(xy(left, 2.0), xy(SWATCH_SIZE.x - left, SWATCH_SIZE.y - 4.0)), 0.0, &paint);
    }
    builder.markup += &format!(r#"<g data-layer="population" {paint}>{markup}</g>"#);
    let [least, most] = [least, most].map(|band| words::to_figures(band.min_people_per_km2 * units.km().powi(2), 2));
    vec![LegendEntry::new(&ramp, format!("{least} to over {most} people per {}²", units.symbol()))]
}

fn draw_closed_areas(builder: &mut SceneBuilder, areas: &[ClosedArea]) -> Option<LegendEntry> {
    let colour = builder.palette.warning;
    let paint = format!(r#"{} fill-opacity=".12""#, svg::filled(colour, Stroke::new(colour, 1.5).dashed(5.0, 3.0)));
    for area in areas {
        let corners: Vec<Coord> = area.corners.iter().map(|&corner| builder.point_at(corner)).collect();
        builder.markup += &format!(r#"<path data-layer="closed" d="{}" {paint}/>"#, outlines(builder, [&area.corners]));
        builder.markup += &svg::path(&svg::dots(&corners), &[Stroke::new(colour, 5.0)]);
    }
    (!areas.is_empty()).then(|| LegendEntry::new(&swatch(&paint), "No station may go here"))
}
