//! Points, boxes and polylines on a plane whose y runs down, in kilometres or in pixels.

use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

pub const fn point(x: f64, y: f64) -> Point {
    Point { x, y }
}

impl From<[f64; 2]> for Point {
    fn from([x, y]: [f64; 2]) -> Self {
        point(x, y)
    }
}

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        point(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        point(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        point(self.x * factor, self.y * factor)
    }
}

impl Point {
    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub fn cross(self, other: Self) -> f64 {
        self.x * other.y - self.y * other.x
    }

    pub fn distance(self, other: Self) -> f64 {
        (other - self).dot(other - self).sqrt()
    }

    /// The unit vector towards `other`, or east if the two coincide.
    pub fn heading(self, other: Self) -> Self {
        let distance = self.distance(other);
        if distance > 1e-12 { (other - self) * (1.0 / distance) } else { point(1.0, 0.0) }
    }

    /// This vector, turned a quarter to the right.
    pub fn right(self) -> Self {
        point(-self.y, self.x)
    }

    /// Clockwise from east, in radians.
    pub fn angle(self) -> f64 {
        libm::atan2(self.y, self.x)
    }

    pub fn towards(self, other: Self, share: f64) -> Self {
        self + (other - self) * share
    }

    pub fn nearest_on(self, a: Self, b: Self) -> Self {
        let heading = a.heading(b);
        a + heading * (self - a).dot(heading).max(0.0).min(a.distance(b))
    }

    pub fn distance_to_segment(self, a: Self, b: Self) -> f64 {
        self.distance(self.nearest_on(a, b))
    }
}

pub fn length(polyline: &[Point]) -> f64 {
    polyline.windows(2).map(|pair| pair[0].distance(pair[1])).sum()
}

/// The point at `distance` along a polyline of two points or more, and the index of the next vertex.
pub fn along(polyline: &[Point], mut distance: f64) -> (Point, usize) {
    for (index, pair) in polyline.windows(2).enumerate() {
        let step = pair[0].distance(pair[1]);
        if distance < step {
            return (pair[0].towards(pair[1], distance / step), index + 1);
        }
        distance -= step;
    }
    (polyline[polyline.len() - 1], polyline.len() - 1)
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    pub min: Point,
    pub max: Point,
}

impl Rect {
    pub fn new(corner: Point, size: Point) -> Self {
        Self { min: corner, max: corner + size }
    }

    pub fn square(centre: Point, radius: f64) -> Self {
        Self { min: centre, max: centre }.grown(radius)
    }

    pub fn around(points: impl IntoIterator<Item = Point>) -> Option<Self> {
        points.into_iter().map(|at| Self { min: at, max: at }).reduce(Self::union)
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            min: point(self.min.x.min(other.min.x), self.min.y.min(other.min.y)),
            max: point(self.max.x.max(other.max.x), self.max.y.max(other.max.y)),
        }
    }

    pub fn grown(self, margin: f64) -> Self {
        Self { min: self.min - point(margin, margin), max: self.max + point(margin, margin) }
    }

    pub fn size(self) -> Point {
        self.max - self.min
    }

    pub fn centre(self) -> Point {
        self.min.towards(self.max, 0.5)
    }

    pub fn nearest_to(self, at: Point) -> Point {
        point(at.x.max(self.min.x).min(self.max.x), at.y.max(self.min.y).min(self.max.y))
    }

    pub fn contains(self, at: Point) -> bool {
        self.nearest_to(at) == at
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.min.x < other.max.x && other.min.x < self.max.x && self.min.y < other.max.y && other.min.y < self.max.y
    }

    /// The part of a segment inside this box, by the Liang–Barsky method.
    pub fn clip(self, a: Point, b: Point) -> Option<[Point; 2]> {
        let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
        for (start, run, min, max) in
            [(a.x, b.x - a.x, self.min.x, self.max.x), (a.y, b.y - a.y, self.min.y, self.max.y)]
        {
            if run != 0.0 {
                let (first, second) = ((min - start) / run, (max - start) / run);
                (enter, leave) = (enter.max(first.min(second)), leave.min(first.max(second)));
            } else if start < min || start > max {
                return None;
            }
        }
        (enter <= leave).then(|| [a.towards(b, enter), a.towards(b, leave)])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clipping_keeps_what_is_inside() {
        let rect = Rect::square(point(0.0, 0.0), 1.0);
        assert_eq!(rect.clip(point(-2.0, 0.5), point(2.0, 0.5)), Some([point(-1.0, 0.5), point(1.0, 0.5)]));
        assert_eq!(rect.clip(point(0.0, 3.0), point(3.0, 0.0)), None);
    }
}
