//! One run of simulated annealing. It is a function of its [`Run`] alone, whichever hand makes it.

use std::sync::Arc;

use foldhash::HashMap;
use rand::SeedableRng;
use rand_pcg::Pcg32;
use serde::{Deserialize, Serialize};

use super::bands::Bands;
use super::likeness::Corridors;
use super::moves::Moves;
use super::start;
use crate::plan::{Limits, canonical};
use crate::score::{Estimate, FastScorer, Study};

/// A run starts from the best of this many random hops.
const AUDITIONS: usize = 8;
/// Changes that break a limit cost little, but must not go on for ever.
const TRIES_PER_STEP: u32 = 12;
const MOST_LINES_REMEMBERED: usize = 400_000;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Run {
    /// It may break limits. Without one, the run starts at random.
    pub start: Option<Vec<usize>>,
    /// The lines to score.
    pub steps: u32,
    pub heat: [f64; 2],
    /// The band of lengths to keep to.
    pub band: Option<usize>,
    /// Lines whose corridors to keep out of.
    pub avoid: Vec<Vec<usize>>,
    pub seed: u64,
}

/// A line that meets every limit, with the fast scorer's gain.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Scored {
    pub stations: Vec<usize>,
    pub km: f64,
    pub gain: f64,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Found {
    pub best: Option<Scored>,
    pub best_by_band: Vec<Scored>,
    /// If the run never met the limits: how far from them it got, and with which line.
    pub nearest_miss: Option<(f64, Vec<usize>)>,
}

pub struct Annealer {
    study: Arc<Study>,
    limits: Limits,
    open: Vec<usize>,
    cumulative_trips: Vec<f64>,
    bands: Bands,
    corridors: Corridors,
    scorer: Memo,
}

impl Annealer {
    pub fn new(study: Arc<Study>, limits: Limits) -> Self {
        let (network, open) = (&study.city.network, limits.open_stations());
        Self {
            cumulative_trips: start::cumulative_trips(&study, &open),
            bands: Bands::new(network, &limits),
            corridors: Corridors::new(network, &limits),
            scorer: Memo { scorer: FastScorer::new(study.clone()), known: HashMap::default() },
            open,
            limits,
            study,
        }
    }

    pub fn anneal(&mut self, run: &Run) -> Found {
        let Self { study, open, bands, corridors, scorer, .. } = self;
        let mut limits = self.limits.clone();
        if let Some([shortest, longest]) = run.band.map(|band| bands.span(band)) {
            (limits.min_km, limits.max_km) = (shortest, longest.min(limits.max_km));
        }
        let mut moves =
            Moves { distances: &study.distances, limits: &limits, open, random: Pcg32::seed_from_u64(run.seed) };
        let given = run.start.clone().map(|line| moves.with_required(line)).filter(|line| line.len() > 1);
        let start = given.unwrap_or_else(|| {
            let hops = (0..AUDITIONS).map(|_| canonical(moves.random_start(&self.cumulative_trips)));
            let scored = hops.map(|line| (scorer.estimate(&line).benefit, line));
            scored.max_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1).unwrap_or_default()
        });
        let (shortfall, stations) = repair(&mut moves, start, run.steps.max(500));
        if shortfall > 0.0 {
            return Found {
                nearest_miss: Some((shortfall, stations)).filter(|_| run.band.is_none()),
                ..Found::default()
            };
        }
        let Estimate { gain, mut benefit } = scorer.estimate(&stations);
        let mut current = Scored { km: study.distances.length_km(&stations), stations, gain };
        let (mut best, mut best_by_band) = (current.clone(), vec![None; Bands::COUNT]);
        bands.keep_if_best(&mut best_by_band, &current);
        let (mut heat, cooling) = (run.heat[0], libm::pow(run.heat[1] / run.heat[0], 1.0 / f64::from(run.steps)));
        let (mut steps, mut tries) = (0, 0);
        while steps < run.steps && tries < run.steps * TRIES_PER_STEP {
            tries += 1;
            let mut stations = current.stations.clone();
            moves.change(&mut stations);
            let stations = canonical(stations);
            let km = study.distances.length_km(&stations);
            let is_new_and_fit = stations != current.stations
                && (limits.min_km..=limits.max_km).contains(&km)
                && limits.allowed_km(&study.distances, &stations).is_some()
                && !run.avoid.iter().any(|other| corridors.are_one(other, &stations));
            if !is_new_and_fit {
                continue;
            }
            (steps, heat) = (steps + 1, heat * cooling);
            let estimate = scorer.estimate(&stations);
            let line = Scored { stations, km, gain: estimate.gain };
            bands.keep_if_best(&mut best_by_band, &line);
            if line.gain > best.gain {
                (best, benefit) = (line.clone(), estimate.benefit);
            }
            if line.gain >= current.gain + heat * benefit * libm::log(moves.chance()) {
                current = line;
            }
        }
        Found { best: Some(best), best_by_band: best_by_band.into_iter().flatten().collect(), nearest_miss: None }
    }
}

/// Changes a line until it meets the limits. Gives the nearest that it came, with how far short that is.
fn repair(moves: &mut Moves, start: Vec<usize>, steps: u32) -> (f64, Vec<usize>) {
    let (limits, distances) = (moves.limits, moves.distances);
    let shortfall = |line: &[usize]| {
        let (km, circuity) = limits.measure(distances, line);
        let past = |is_past: bool, value: f64, limit: f64| {
            if is_past { 1e-6 + (value - limit).abs() / value.max(limit) } else { 0.0 }
        };
        // Being too short weighs least, so that where only that is in the way, only that is blamed.
        0.1 * past(km < limits.min_km, km, limits.min_km)
            + past(km > limits.max_km, km, limits.max_km)
            + past(circuity >= limits.max_circuity, circuity, limits.max_circuity)
    };
    let start = canonical(start);
    let mut current = (shortfall(&start), start);
    let mut nearest = current.clone();
    for _ in 0..steps * 2 {
        if nearest.0 == 0.0 {
            break;
        }
        let mut line = current.1.clone();
        moves.change(&mut line);
        let line = canonical(line);
        let missed = shortfall(&line);
        if missed <= current.0 * (1.0 - 0.05 * libm::log(moves.chance())) {
            current = (missed, line);
            if current.0 < nearest.0 {
                nearest = current.clone();
            }
        }
    }
    nearest
}

/// A cool run meets the same lines again and again.
struct Memo {
    scorer: FastScorer,
    known: HashMap<Box<[u16]>, Estimate>,
}

impl Memo {
    fn estimate(&mut self, line: &[usize]) -> Estimate {
        if self.known.len() > MOST_LINES_REMEMBERED {
            self.known.clear();
        }
        *self
            .known
            .entry(line.iter().map(|&station| station as u16).collect())
            .or_insert_with(|| self.scorer.estimate(line))
    }
}
