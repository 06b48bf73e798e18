//! The viewport as square tiles. One placement cost is measured in them, so changing their size moves labels.

use geo::{Coord, Rect};

use crate::drawing::geometry::xy;

const TILE_PX: f64 = 24.0;

/// Returns `rect`, extended to the edges of the tiles that it touches.
fn whole_tiles(rect: Rect) -> Rect {
    let tile_corner = |point: Coord| xy((point.x / TILE_PX).floor(), (point.y / TILE_PX).floor()) * TILE_PX;
    Rect::new(tile_corner(rect.min()), tile_corner(rect.max()) + xy(TILE_PX, TILE_PX))
}

/// Returns how many tiles `rect` touches.
pub fn tile_count(rect: Rect) -> f64 {
    let tiles = whole_tiles(rect);
    (tiles.width() / TILE_PX) * (tiles.height() / TILE_PX)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rectangle_touches_the_tiles_on_both_sides_of_an_edge() {
        let rect = Rect::new(xy(20.0, 30.0), xy(26.0, 40.0));
        assert_eq!(whole_tiles(rect), Rect::new(xy(0.0, 24.0), xy(48.0, 48.0)));
        assert_eq!(tile_count(rect), 2.0);
    }
}
