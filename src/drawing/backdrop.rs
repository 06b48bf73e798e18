//! Draws what lies under the network: who is within a walk, where people live, water, parks, boundaries and closed
//! areas. All lengths are in px.

use geo::{BoundingRect, Coord, Intersects, LineString};

use super::builder::SceneBuilder;
use super::geometry::{distance, rect_at, xy};
use super::legend::{LegendEntry, SWATCH_CENTRE_PX, SWATCH_SIZE_PX};
use super::picture::{Layer, Picture};
use super::svg::{self, Stroke};
use crate::city::{Backdrop, ClosedArea, Outline, OutlineKind, Position, StationId, Units, WALK_KM, words};

/// The opacity of each band of density. The bands lie on top of each other, so denser areas are darker.
const BAND_OPACITY: f64 = 0.075;

/// Draws the backdrop. Returns the legend entries of the layer, and those of the rest.
pub fn draw(builder: &mut SceneBuilder, picture: &Picture) -> [Vec<LegendEntry>; 2] {
    let walks = if picture.layer == Layer::Walk { draw_walks(builder, &picture.proposal) } else { Vec::new() };
    let mut legend = draw_density(builder, &picture.backdrop, picture.units);
    legend.extend(draw_outlines(builder, &picture.backdrop.outlines));
    legend.extend(draw_closed_areas(builder, &picture.closed_areas));
    [walks, legend]
}

/// Returns the SVG path data of the paths that are in view and larger than a pixel. `ending` is "z" for rings.
fn path_data<'a>(builder: &SceneBuilder, paths: impl IntoIterator<Item = &'a Vec<Position>>, ending: &str) -> String {
    let mut data = String::new();
    for path in paths {
        let mut points: LineString = path.iter().map(|&position| builder.point_at(position)).collect();
        points.0.dedup_by(|next, kept| distance(*next, *kept) < 1.0);
        let is_in_view = points.bounding_rect().is_some_and(|bounds| bounds.intersects(&builder.view.drawn_area()));
        if is_in_view && points.0.len() > 1 {
            data += &(svg::polyline(&points.0) + ending);
        }
    }
    data
}

fn swatch(paint: &str) -> String {
    svg::rect(rect_at(xy(2.0, 2.0), SWATCH_SIZE_PX - xy(4.0, 4.0)), 2.0, paint)
}

/// Draws the areas within a walk of a station. Today's discs lie over the new ones, so that only what is gained shows
/// in the new ones' colour.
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
        legend.insert(0, LegendEntry::new(&svg::circle(SWATCH_CENTRE_PX, 7.0, format!(r#"fill="{colour}""#)), label));
    }
    legend
}

fn draw_density(builder: &mut SceneBuilder, backdrop: &Backdrop, units: Units) -> Vec<LegendEntry> {
    let (Some(least), Some(most)) = (backdrop.density.first(), backdrop.density.last()) else { return Vec::new() };
    let paint = format!(r#"fill="{}" fill-opacity="{BAND_OPACITY}" fill-rule="evenodd""#, builder.palette.population);
    let (mut markup, mut ramp) = (String::new(), String::new());
    for (index, band) in backdrop.density.iter().enumerate() {
        markup += &format!(r#"<path d="{}"/>"#, path_data(builder, &band.rings, "z"));
        let left = SWATCH_SIZE_PX.x * index as f64 / backdrop.density.len() as f64;
        ramp += &svg::rect(rect_at(xy(left, 2.0), xy(SWATCH_SIZE_PX.x - left, SWATCH_SIZE_PX.y - 4.0)), 0.0, &paint);
    }
    builder.markup += &format!(r#"<g data-layer="population" {paint}>{markup}</g>"#);
    let [least, most] = [least, most].map(|band| words::to_figures(band.min_people_per_km2 * units.km().powi(2), 2));
    vec![LegendEntry::new(&ramp, format!("{least} to over {most} people per {}²", units.symbol()))]
}

fn draw_outlines(builder: &mut SceneBuilder, outlines: &[Outline]) -> Vec<LegendEntry> {
    let mut legend = Vec::new();
    for kind in OutlineKind::ALL.into_iter().filter(|&kind| outlines.iter().any(|outline| outline.kind == kind)) {
        let (colour, label) = match kind {
            OutlineKind::Park => (builder.palette.park, "Parks"),
            OutlineKind::Water => (builder.palette.water, "Water"),
            OutlineKind::Boundary => (builder.palette.muted, "Boundaries"),
        };
        let (of_areas, of_lines) = if kind == OutlineKind::Boundary {
            let thin = format!(r#"{} stroke-opacity=".35""#, Stroke::new(colour, 0.8));
            (thin.clone(), thin)
        } else {
            (format!(r#"fill="{colour}" fill-rule="evenodd""#), Stroke::new(colour, 2.5).to_string())
        };
        let mut markup = String::new();
        for (is_area, ending, paint) in [(true, "z", &of_areas), (false, "", &of_lines)] {
            // Areas that overlap would cancel out in one path.
            let own = outlines.iter().filter(|outline| (outline.kind, outline.is_area) == (kind, is_area));
            let paths = own.map(|outline| path_data(builder, &outline.paths, ending)).filter(|data| !data.is_empty());
            markup +=
                &format!("<g {paint}>{}</g>", paths.map(|data| format!(r#"<path d="{data}"/>"#)).collect::<String>());
        }
        builder.markup += &format!(r#"<g data-layer="{}">{markup}</g>"#, kind.key());
        legend.push(LegendEntry::new(&swatch(&of_areas), label));
    }
    legend
}

fn draw_closed_areas(builder: &mut SceneBuilder, areas: &[ClosedArea]) -> Option<LegendEntry> {
    let colour = builder.palette.warning;
    let paint = format!(r#"{} fill-opacity=".12""#, svg::filled(colour, Stroke::new(colour, 1.5).dashed(5.0, 3.0)));
    for area in areas {
        let corners: Vec<Coord> = area.corners.iter().map(|&corner| builder.point_at(corner)).collect();
        builder.markup +=
            &format!(r#"<path data-layer="closed" d="{}" {paint}/>"#, path_data(builder, [&area.corners], "z"));
        builder.markup += &svg::path(&svg::dots(&corners), &[Stroke::new(colour, 5.0)]);
    }
    (!areas.is_empty()).then(|| LegendEntry::new(&swatch(&paint), "No station may go here"))
}
