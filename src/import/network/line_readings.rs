//! The lines that each property of the stations or of the track would give, were it the one that names them.

use std::collections::{BTreeMap, BTreeSet};

use super::geometry::{distance, to_position};
use super::likeness::{Oddities, Sketcher};
use super::line_names::{LineListParser, line_key, whole_line};
use super::points::Points;
use super::properties::Property;
use crate::import::files::{AS_WRITTEN, FILE_NAME, Feature, Shape};
use crate::import::names::vocabulary::{COLOUR, ID, LINE, NAME, SEQUENCE};

/// Track this near to a station may serve it.
const NEAR_TRACK_KM: f64 = 0.15;
/// Track is looked at in steps of this length.
const STEP_KM: f64 = 0.1;
/// A straight piece of track gets no more steps than this, however long it is.
const MAX_STEPS: f64 = 200.0;
const MAX_READINGS: usize = 40;
/// The most distinct values of a property that names lines. No city has more lines, or lists of them.
const MAX_VALUES: usize = 2000;

/// What a property's header suggests about its naming lines, strongest first.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Hint {
    Line,
    LineNumber,
    Name,
    Colour,
    FileName,
    None,
    SomethingElse,
}

impl Hint {
    fn of(property: &Property) -> Self {
        // A nested property is one such as "lines.name".
        let is_nested_in_line = LINE.is_in(property.name) && (property.is_named(NAME) || property.is_named(ID));
        // OpenStreetMap's "route" holds the mode.
        let holds_modes =
            property.mostly(|value| ["subway", "light_rail", "tram", "train", "monorail", "bus"].contains(&value));
        if holds_modes || property.is_named(SEQUENCE) || property.is_row_number() {
            Self::SomethingElse
        } else if property.is_named(COLOUR) {
            Self::Colour
        } else if property.is_named(LINE) || is_nested_in_line || property.leaf_name() == "ref" {
            if property.is_named(ID) && property.is_numeric() { Self::LineNumber } else { Self::Line }
        } else if property.name == FILE_NAME {
            Self::FileName
        } else if property.is_named(NAME) {
            Self::Name
        } else {
            Self::None
        }
    }

    /// Returns the factor by which the hint multiplies a reading's cost.
    fn factor(self) -> f64 {
        match self {
            Self::Line => 0.55,
            Self::LineNumber => 0.6,
            Self::Name => 0.8,
            Self::Colour => 0.9,
            Self::FileName => 0.95,
            Self::None => 1.0,
            Self::SomethingElse => 3.0,
        }
    }

    pub fn says_line(self) -> bool {
        self <= Self::LineNumber
    }
}

pub struct Reading<'a> {
    pub property: &'a str,
    pub hint: Hint,
    /// The stations of each line, by its key.
    pub lines: BTreeMap<String, BTreeSet<usize>>,
    pub oddities: Oddities,
    /// The reading's cost. Lower is likelier.
    pub cost: f64,
}

impl Reading<'_> {
    /// Returns whether most of the reading's lines have nearly the same stations as one of `other`'s, whatever they are
    /// called.
    pub fn is_like(&self, other: &Self) -> bool {
        let has_twin = |line: &&BTreeSet<usize>| {
            other.lines.values().any(|twin| 5 * line.intersection(twin).count() >= 4 * line.len().max(twin.len()))
        };
        3 * self.lines.values().filter(has_twin).count() >= 2 * self.lines.len()
    }

    /// Returns, for a reading of the stations, the share of its stops that lie on the line of the same name in `track`.
    pub fn agreement_with(&self, track: &Self) -> f64 {
        let mut on_track: BTreeMap<String, BTreeSet<usize>> = BTreeMap::new();
        for (key, stations) in &track.lines {
            let whole = whole_line(key).map(line_key).filter(|_| !self.lines.contains_key(key));
            on_track.entry(whole.unwrap_or_else(|| key.clone())).or_default().extend(stations);
        }
        let (mut names, mut listed, mut agreeing) = (0, 0, 0);
        for (key, stations) in &self.lines {
            if let Some(near) = on_track.get(key) {
                names += 1;
                listed += stations.len();
                agreeing += stations.intersection(near).count();
            }
        }
        let fewest = self.lines.len().min(on_track.len());
        // One shared name may be chance, unless there is only one line and the header says "line".
        if (names < 2 && !(fewest == 1 && self.hint.says_line())) || 2 * names < fewest {
            return 0.0;
        }
        // With such a header, the names alone agree: the track may pass too far off to tell.
        let share = agreeing as f64 / listed.max(1) as f64;
        names as f64 / fewest as f64 * if self.hint.says_line() { share.max(0.7) } else { share }
    }
}

pub struct Reader {
    sketcher: Sketcher,
    /// For each of `Points::features`, the number of its station.
    station_of_point: Vec<Vec<usize>>,
}

impl Reader {
    pub fn new(points: &Points) -> Self {
        let (mut numbers, mut positions) = (BTreeMap::new(), Vec::new());
        let mut station_of_point = Vec::new();
        for point in 0..points.features.len() {
            let station = points.station_of(point);
            station_of_point.push(vec![*numbers.entry(station).or_insert_with(|| {
                positions.push(points.stations.parts[station].position);
                positions.len() - 1
            })]);
        }
        Self { sketcher: Sketcher::new(positions), station_of_point }
    }

    pub fn of_stations<'a>(&self, properties: &[Property<'a>]) -> Vec<Reading<'a>> {
        self.readings(properties, &self.station_of_point, |property| {
            property.is_about_lines() || 3 * property.distinct.len() <= 2 * property.values.len()
        })
    }

    pub fn of_track<'a>(&self, properties: &[Property<'a>], track: &[&Feature]) -> Vec<Reading<'a>> {
        let stations_near: Vec<Vec<usize>> = track.iter().map(|feature| self.stations_near(feature)).collect();
        self.readings(properties, &stations_near, |property| {
            let differs_per_piece = track.len() > 30 && 2 * property.distinct.len() > property.values.len();
            property.is_about_lines() || !differs_per_piece
        })
    }

    /// Returns the readings of `properties`, likeliest first. `stations_of` has the stations of each feature.
    fn readings<'a>(
        &self,
        properties: &[Property<'a>],
        stations_of: &[Vec<usize>],
        could_be: impl Fn(&Property) -> bool,
    ) -> Vec<Reading<'a>> {
        let mut candidates: Vec<(&Property, Hint)> = properties
            .iter()
            .filter(|property| property.distinct.len() <= MAX_VALUES && could_be(property))
            .map(|property| (property, Hint::of(property)))
            .collect();
        candidates.sort_by(|(_, a), (_, b)| a.factor().total_cmp(&b.factor()));
        let mut readings = Vec::new();
        for (property, hint) in candidates.into_iter().take(MAX_READINGS) {
            let parser = LineListParser::new(property.distinct.iter().copied());
            let mut stations_by_value: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
            for &(feature, value) in &property.values {
                stations_by_value.entry(value).or_default().extend(&stations_of[feature]);
            }
            let mut lines: BTreeMap<String, BTreeSet<usize>> = BTreeMap::new();
            for (value, stations) in stations_by_value {
                for key in parser.parse(value).into_keys() {
                    lines.entry(key).or_default().extend(&stations);
                }
            }
            let oddities = self.sketcher.oddities(lines.values());
            let mut cost = oddities.cost() * hint.factor();
            let is_filled_down =
                properties.iter().any(|other| other.name.strip_suffix(AS_WRITTEN) == Some(property.name));
            // One value everywhere says nothing, however well it fits.
            if lines.len() == 1
                && stations_of.len() > 1
                && property.feature_count == stations_of.len()
                && !is_filled_down
            {
                cost *= 2.0;
            }
            // Several lines, each named once, are more likely merged cells than stations on no line.
            if property.name.ends_with(AS_WRITTEN) && lines.len() > 1 {
                cost *= 1.3;
            }
            // Of equal readings, "Routes" lists what runs there while "Line" names the track, and words beat numbers.
            if property.name.ends_with(['s', 'S']) || (hint == Hint::None && property.is_text()) {
                cost *= 0.97;
            }
            readings.push(Reading { property: property.name, hint, lines, oddities, cost });
        }
        readings.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        readings
    }

    fn stations_near(&self, feature: &Feature) -> Vec<usize> {
        let Shape::Track(pieces) = &feature.shape else { return Vec::new() };
        let mut stations = BTreeSet::new();
        let mut look_at =
            |point| stations.extend(self.sketcher.index.within(point, NEAR_TRACK_KM).iter().map(|near| near.id));
        for piece in pieces {
            let mut last = self.sketcher.project(to_position(piece[0]));
            look_at(last);
            for (index, &vertex) in piece.iter().enumerate() {
                let point = self.sketcher.project(to_position(vertex));
                let km = distance(last, point);
                if km >= STEP_KM || index + 1 == piece.len() {
                    let steps = (km / STEP_KM).ceil().clamp(1.0, MAX_STEPS);
                    for step in 1..=steps as usize {
                        look_at(last + (point - last) * step as f64 / steps);
                    }
                    last = point;
                }
            }
        }
        stations.into_iter().collect()
    }
}
