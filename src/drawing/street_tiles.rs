//! Which tiles of a Web Mercator street map a view needs, and where each goes.

use std::f64::consts::{PI, TAU};

use super::layout::Layout;
use super::view::View;
use crate::city::Position;

const TILE_PX: f64 = 256.0;
/// The closest zoom that OpenStreetMap draws.
const MAX_ZOOM: f64 = 19.0;
/// The latitude at which Web Mercator ends, in degrees.
const MAX_LATITUDE_DEGREES: f64 = 85.05;
/// The most tiles in a view. No screen needs more, and a view of half the Earth gets no street map.
const MAX_TILES: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TileId {
    pub zoom: u8,
    pub x: u32,
    pub y: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StreetTile {
    pub id: TileId,
    /// The tile's left, top, width and height, in whole px so that no seam shows.
    pub rect: [f64; 4],
}

impl Layout {
    /// Returns only the tiles on screen, since tile servers forbid fetching ahead.
    ///
    /// The map's own projection is another, so each tile is placed by its corners.
    pub fn street_tiles(&self, view: &View) -> Vec<StreetTile> {
        let centre = self.position_at(view, [view.width / 2.0, view.height / 2.0]);
        let one_degree_east = view.px(self.km_of(Position { lon: centre.lon + 1.0, ..centre }));
        let world_px = 360.0 * (one_degree_east.x - view.width / 2.0);
        let zoom = libm::log2(world_px / TILE_PX).round().clamp(0.0, MAX_ZOOM);
        let count = libm::exp2(zoom);
        let column_px = world_px / count;
        // Columns are counted on past the 180th meridian.
        let left_edge = (centre.lon + 180.0) / 360.0 * count - view.width / 2.0 / column_px;
        let columns = left_edge.floor() as i64..(left_edge + view.width / column_px).ceil() as i64;
        let row_at = |y: f64| {
            let lat =
                self.position_at(view, [0.0, y]).lat.clamp(-MAX_LATITUDE_DEGREES, MAX_LATITUDE_DEGREES).to_radians();
            (0.5 - libm::asinh(libm::tan(lat)) / TAU) * count
        };
        let rows = row_at(0.0).floor() as u32..row_at(view.height).ceil() as u32;
        let left_of = |column: i64| ((column as f64 - left_edge) * column_px).round();
        let top_of = |row: u32| {
            let lat = libm::atan(libm::sinh(PI - TAU * f64::from(row) / count)).to_degrees();
            view.px(self.km_of(Position { lat, ..centre })).y.round()
        };
        let tile = |(row, column): (u32, i64)| StreetTile {
            id: TileId { zoom: zoom as u8, x: column.rem_euclid(count as i64) as u32, y: row },
            rect: [left_of(column), top_of(row), left_of(column + 1) - left_of(column), top_of(row + 1) - top_of(row)],
        };
        let cells = rows.flat_map(|row| columns.clone().map(move |column| (row, column)));
        let tiles: Vec<StreetTile> = cells.take(MAX_TILES + 1).map(tile).collect();
        if tiles.len() > MAX_TILES { Vec::new() } else { tiles }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::city::{Network, Station, StationId};

    #[test]
    fn a_station_lies_at_its_place_in_its_tile_and_the_tiles_just_cover_the_view() {
        // At zoom 12, Web Mercator puts this position at column 2200.57 and row 1343.30.
        let station = |(id, lon, lat): (&str, f64, f64)| Station {
            id: id.into(),
            name: id.into(),
            position: Position { lon, lat },
            weight: None,
        };
        let stations = [("a", 13.41, 52.52), ("b", 13.25, 52.45)].map(station);
        let layout = Layout::new(&Network::new(stations.into(), Vec::new()).unwrap());
        let view = layout.fit(&[], [600.0, 450.0], [0.0; 4]);
        let (tiles, [x, y]) = (layout.street_tiles(&view), layout.point_of(&view, StationId::new(0)));
        let [left, top, width, height] =
            tiles.iter().find(|it| it.id == TileId { zoom: 12, x: 2200, y: 1343 }).unwrap().rect;
        assert!(((x - left) / width - 0.576).abs() < 0.01 && ((y - top) / height - 0.304).abs() < 0.01);
        let shown = |start: f64, size: f64, most: f64| (start + size).min(most) - start.max(0.0);
        let areas =
            tiles.iter().map(|StreetTile { rect: [x, y, w, h], .. }| shown(*x, *w, 600.0) * shown(*y, *h, 450.0));
        assert!(areas.clone().all(|area| area >= 0.0) && areas.sum::<f64>() == 600.0 * 450.0);
    }
}
