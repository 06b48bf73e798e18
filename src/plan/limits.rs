//! The limits on a new line.

use serde::{Deserialize, Serialize};

use super::NoLine;
use crate::city::{Network, Order, words};
use crate::params::{Circuity, Length, Parameters, StationIds};
use crate::score::Distances;

#[derive(Clone, Debug)]
pub struct Limits {
    pub min_km: f64,
    pub max_km: f64,
    pub max_circuity: f64,
    pub circuity: Circuity,
    pub required: Vec<usize>,
    excluded: Vec<bool>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BrokenLimit {
    /// The parameter's key, or `distinct-stations`.
    pub key: String,
    pub message: String,
    /// A value of the parameter that the line would meet, where one is simple to give.
    pub value_that_would_do: Option<String>,
}

/// The stations with these ids, or failing that these names. The error names those that are neither.
pub fn find_stations(network: &Network, ids: &StationIds) -> Result<Vec<usize>, String> {
    let stations = || network.stations().iter().enumerate();
    let find = |id: &String| {
        network.index_of(id).or_else(|| {
            let mut alike = stations().filter(|(_, station)| {
                [&station.id, &station.name].iter().any(|text| text.trim().to_lowercase() == id.to_lowercase())
            });
            alike.next().filter(|_| alike.next().is_none()).map(|found| found.0)
        })
    };
    let unknown = ids.0.iter().filter(|id| find(id).is_none()).map(|id| {
        let start: String = id.chars().take(60).collect();
        let nearest = stations().min_by_key(|(_, station)| strsim::levenshtein(&station.id, &start));
        format!("“{start}” (the nearest id is “{}”)", nearest.map_or("", |(_, station)| &station.id))
    });
    let unknown: Vec<String> = unknown.take(10).collect();
    if unknown.is_empty() {
        Ok(ids.0.iter().filter_map(find).collect())
    } else {
        Err(format!("This city has no station {}.", words::list(unknown, "or")))
    }
}

/// The stops of a line that the user gave. The error says why they make none.
pub fn find_line(network: &Network, ids: &StationIds) -> Result<Vec<usize>, String> {
    let stops = find_stations(network, ids)?;
    match stops.windows(2).find(|hop| hop[0] == hop[1]) {
        Some(hop) => Err(format!("The line stops at {} twice in a row. Take one out.", network.name(hop[0]))),
        None if stops.len() < 2 => Err("A line needs two stations or more. Give their ids in order.".to_owned()),
        None => Ok(stops),
    }
}

impl Limits {
    pub fn new(network: &Network, parameters: &Parameters) -> Result<Self, NoLine> {
        let find = |key, ids| find_stations(network, ids).map_err(|unknown| NoLine::unknown_stations(key, &unknown));
        let mut excluded = vec![false; network.len()];
        find("exclude", &parameters.exclude)?.into_iter().for_each(|station| excluded[station] = true);
        let mut required = find("require", &parameters.require)?;
        required.order();
        required.dedup();
        let Parameters { min_length, max_length, max_circuity, circuity, .. } = *parameters;
        Ok(Self { min_km: min_length.km(), max_km: max_length.km(), max_circuity, circuity, required, excluded })
    }

    #[inline]
    pub fn excludes(&self, station: usize) -> bool {
        self.excluded[station]
    }

    /// The stations that a line may visit.
    pub fn open_stations(&self) -> Vec<usize> {
        (0..self.excluded.len()).filter(|&station| !self.excluded[station]).collect()
    }

    /// The line's length in km, and its circuity: the length along it over the crow's way, at its worst.
    pub fn measure(&self, distances: &Distances, line: &[usize]) -> (f64, f64) {
        let mut along = Vec::with_capacity(line.len());
        along.push(0.0);
        for hop in line.windows(2) {
            along.push(along[along.len() - 1] + distances.hop_km(hop[0], hop[1]));
        }
        let last = line.len() - 1;
        let mut worst = along[last] / distances.divisor_km(line[0], line[last]);
        if self.circuity == Circuity::AllPairs {
            for a in 0..last {
                for b in a + 1..=last {
                    let (ridden, crow) = (along[b] - along[a], distances.divisor_km(line[a], line[b]));
                    if ridden > worst * crow {
                        worst = ridden / crow;
                    }
                }
            }
        }
        (along[last], worst)
    }

    /// The length of a line of distinct, open stations, if it meets every limit but `min-length` and `require`.
    pub fn allowed_km(&self, distances: &Distances, line: &[usize]) -> Option<f64> {
        // Most lines that fail do so at one sharp bend, which is far quicker to find.
        let is_sharp = |stops: &[usize]| {
            distances.length_km(stops) > self.max_circuity * distances.divisor_km(stops[0], stops[2]) + 1e-9
        };
        if self.circuity == Circuity::AllPairs && line.windows(3).any(is_sharp) {
            return None;
        }
        let (km, circuity) = self.measure(distances, line);
        (km <= self.max_km && circuity < self.max_circuity).then_some(km)
    }

    /// Whether an allowed line meets the other two limits too.
    pub fn completes(&self, line: &[usize], km: f64) -> bool {
        km >= self.min_km && self.missing(line).next().is_none()
    }

    pub fn missing(&self, line: &[usize]) -> impl Iterator<Item = usize> {
        self.required.iter().copied().filter(|station| !line.contains(station))
    }

    /// Each limit that any line of two or more stations breaks.
    pub fn broken(
        &self,
        network: &Network,
        distances: &Distances,
        parameters: &Parameters,
        line: &[usize],
    ) -> Vec<BrokenLimit> {
        let (km, circuity) = self.measure(distances, line);
        let mut broken = Vec::new();
        let mut add = |key: &str, message, value_that_would_do| {
            broken.push(BrokenLimit { key: key.to_owned(), message, value_that_would_do })
        };
        let Parameters { min_length, max_length, .. } = *parameters;
        if km < self.min_km {
            let length = Length::rounded(km, min_length.units, f64::floor);
            add(
                "min-length",
                format!("At {} it is under the minimum length of {min_length}.", length_beside(km, min_length)),
                Some(length.key()),
            );
        }
        if km > self.max_km {
            let length = Length::rounded(km, max_length.units, f64::ceil);
            add(
                "max-length",
                format!("At {} it is over the maximum length of {max_length}.", length_beside(km, max_length)),
                Some(length.key()),
            );
        }
        if circuity >= self.max_circuity {
            let message = format!(
                "Its circuity of {} is not below the maximum of {}.",
                words::fixed(circuity, 2),
                self.max_circuity
            );
            add("max-circuity", message, Some(circuity_above(circuity)));
        }
        let repeated = (1..line.len()).filter(|&at| line[..at].contains(&line[at])).map(|at| line[at]);
        let by_station: [(&str, &str, Vec<usize>); 3] = [
            (
                "exclude",
                "It stops where it must not",
                line.iter().copied().filter(|&stop| self.excludes(stop)).collect(),
            ),
            ("require", "It misses a required stop", self.missing(line).collect()),
            ("distinct-stations", "It calls twice at a station", repeated.collect()),
        ];
        for (key, fault, stations) in by_station.into_iter().filter(|limit| !limit.2.is_empty()) {
            add(key, format!("{fault}: {}.", network.names(&stations)), None);
        }
        broken
    }
}

/// `km` in the units of `limit`, with the decimals that it takes to tell the two apart.
fn length_beside(km: f64, limit: Length) -> String {
    let amount = km / limit.units.km();
    let decimals = (1..4).find(|&decimals| words::fixed(amount, decimals) != words::fixed(limit.amount, decimals));
    format!("{} {}", words::fixed(amount, decimals.unwrap_or(4)), limit.units.symbol())
}

/// The next hundredth, since circuity must be below its maximum.
fn circuity_above(circuity: f64) -> String {
    (((circuity * 100.0).floor() + 1.0) / 100.0).to_string()
}
