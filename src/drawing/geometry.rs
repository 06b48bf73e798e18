//! Helpers on `geo`'s types, for a plane whose y axis points down. Lengths are in km or in px, as the caller's are.

use std::ops::RangeInclusive;

use geo::{Closest, ClosestPoint, Coord, Distance, Euclidean, Line, Rect, RectOps, Vector2DOps};

pub const fn xy(x: f64, y: f64) -> Coord {
    Coord { x, y }
}

/// Returns the distance between two points. `geo`'s own calls `hypot`, which is slower and whose last bit differs
/// between platforms.
pub fn distance(a: Coord, b: Coord) -> f64 {
    (b - a).magnitude_squared().sqrt()
}

/// Returns the unit vector from `from` to `to`, or east if they coincide.
pub fn direction(from: Coord, to: Coord) -> Coord {
    let length = distance(from, to);
    if length > 1e-12 { (to - from) * (1.0 / length) } else { xy(1.0, 0.0) }
}

/// Returns `vector`, turned 90° clockwise on screen. `geo` calls this left, because its y axis points up.
pub fn turned_right(vector: Coord) -> Coord {
    vector.left()
}

/// Returns the angle of `vector` in radians, clockwise from east.
pub fn angle(vector: Coord) -> f64 {
    libm::atan2(vector.y, vector.x)
}

/// Interpolates linearly, from `from` at a `fraction` of 0 to `to` at 1.
pub fn lerp(from: Coord, to: Coord, fraction: f64) -> Coord {
    from + (to - from) * fraction
}

/// Returns the point of a cubic Bézier curve at `t` from 0 to 1, by de Casteljau's algorithm.
pub fn bezier([a, b, c, d]: [Coord; 4], t: f64) -> Coord {
    let (ab, bc, cd) = (lerp(a, b, t), lerp(b, c, t), lerp(c, d, t));
    lerp(lerp(ab, bc, t), lerp(bc, cd, t), t)
}

pub fn distance_to_segment(point: Coord, segment: Line) -> f64 {
    Euclidean.distance(point, &segment)
}

pub fn closest_on_segment(point: Coord, segment: Line) -> Coord {
    match segment.closest_point(&point.into()) {
        Closest::Intersection(closest) | Closest::SinglePoint(closest) => closest.into(),
        // The segment has no length.
        Closest::Indeterminate => segment.start,
    }
}

pub fn segments(polyline: &[Coord]) -> impl Iterator<Item = Line> {
    polyline.windows(2).map(|pair| Line { start: pair[0], end: pair[1] })
}

pub fn length(polyline: &[Coord]) -> f64 {
    segments(polyline).map(|segment| distance(segment.start, segment.end)).sum()
}

/// A point on a polyline, with the index at which to split the polyline there.
pub struct PointAlong {
    pub point: Coord,
    pub next_vertex: usize,
}

/// Returns the point at `from_start` along a polyline of two points or more, or its end if it is shorter than that.
pub fn point_along(polyline: &[Coord], from_start: f64) -> PointAlong {
    let mut remaining = from_start;
    for next_vertex in 1..polyline.len() {
        let (start, end) = (polyline[next_vertex - 1], polyline[next_vertex]);
        let length = distance(start, end);
        if remaining < length {
            return PointAlong { point: lerp(start, end, remaining / length), next_vertex };
        }
        remaining -= length;
    }
    let last = polyline.len() - 1;
    PointAlong { point: polyline[last], next_vertex: last }
}

pub fn rect_at(top_left: Coord, size: Coord) -> Rect {
    Rect::new(top_left, top_left + size)
}

/// Returns the bounding box of a circle.
pub fn square(centre: Coord, radius: f64) -> Rect {
    Rect::new(centre - xy(radius, radius), centre + xy(radius, radius))
}

/// Returns `rect` with `margin` added on every side.
pub fn padded(rect: Rect, margin: f64) -> Rect {
    Rect::new(rect.min() - xy(margin, margin), rect.max() + xy(margin, margin))
}

pub fn size_of(rect: Rect) -> Coord {
    rect.max() - rect.min()
}

/// Returns the bounding box of `points`, or `None` if there are none.
pub fn bounding_box(points: impl IntoIterator<Item = Coord>) -> Option<Rect> {
    points.into_iter().map(|point| Rect::new(point, point)).reduce(|bounds, next| bounds.rect_union(next))
}

/// Returns the part of `segment` inside `rect`, as fractions of its length, by the Liang–Barsky algorithm. `geo` clips
/// only with its boolean operations, which are too large for the page.
pub fn fractions_inside(segment: Line, rect: Rect) -> Option<RangeInclusive<f64>> {
    let on_axis = |start: f64, delta: f64, min: f64, max: f64| {
        if delta == 0.0 {
            return if start < min || start > max { None } else { Some((0.0, 1.0)) };
        }
        let (at_min, at_max) = ((min - start) / delta, (max - start) / delta);
        Some((at_min.min(at_max), at_min.max(at_max)))
    };
    let (enter_x, leave_x) = on_axis(segment.start.x, segment.dx(), rect.min().x, rect.max().x)?;
    let (enter_y, leave_y) = on_axis(segment.start.y, segment.dy(), rect.min().y, rect.max().y)?;
    let (enter, leave) = (enter_x.max(enter_y).max(0.0), leave_x.min(leave_y).min(1.0));
    if enter <= leave { Some(enter..=leave) } else { None }
}

/// Returns the part of `segment` inside `rect`.
pub fn clip(segment: Line, rect: Rect) -> Option<Line> {
    let (enter, leave) = fractions_inside(segment, rect)?.into_inner();
    Some(Line::new(lerp(segment.start, segment.end, enter), lerp(segment.start, segment.end, leave)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clipping_keeps_what_is_inside() {
        let clipped = |start, end| clip(Line::new(start, end), square(xy(0.0, 0.0), 1.0));
        assert_eq!(clipped(xy(-2.0, 0.5), xy(2.0, 0.5)), Some(Line::new(xy(-1.0, 0.5), xy(1.0, 0.5))));
        assert_eq!(clipped(xy(-2.0, 1.5), xy(2.0, 1.5)), None);
        assert_eq!(clipped(xy(0.0, 3.0), xy(3.0, 0.0)), None);
    }

    #[test]
    fn right_of_east_is_down_the_screen() {
        assert_eq!(turned_right(xy(1.0, 0.0)), xy(0.0, 1.0));
    }
}
