//! One run of simulated annealing, on the fast scorer's gains.

use std::sync::Arc;

use foldhash::HashMap;

use super::length_bands::{BestByBand, LengthBands};
use super::moves::Moves;
use super::ranking::{EXACT_TOLERANCE, is_at_least};
use super::repair::repair;
use super::run::{Run, RunResult};
use super::similarity::Corridors;
use super::start::{RandomStarts, with_required};
use super::trim::{Cut, loses_nothing, trim};
use super::tuning::TUNING;
use crate::city::Change;
use crate::model;
use crate::plan::{Limits, ScoredChange};
use crate::score::{Evaluator, FastScorer, Gain};

/// The fast scorer's gains that differ by less than this share may be equal.
const FAST_TOLERANCE: f64 = 1e-6;
const MAX_LINES_CACHED: usize = 400_000;

/// Makes runs for one city under one set of parameters.
pub struct Annealer {
    evaluator: Arc<Evaluator>,
    limits: Limits,
    random_starts: RandomStarts,
    bands: LengthBands,
    corridors: Corridors,
    scorer: CachingScorer,
}

/// The best lines that one run has seen.
struct Records {
    /// The first line with the greatest gain.
    best: ScoredChange,
    best_benefit: f64,
    /// The shortest line with as great a gain.
    shortest_best: ScoredChange,
    by_band: BestByBand,
}

impl Annealer {
    pub fn new(evaluator: Arc<Evaluator>, limits: Limits) -> Self {
        let network = &evaluator.city.network;
        Self {
            random_starts: RandomStarts::new(&evaluator, &limits),
            bands: LengthBands::new(network, &limits),
            corridors: Corridors::new(network, &limits),
            scorer: CachingScorer { scorer: FastScorer::new(evaluator.clone()), cache: HashMap::default() },
            limits,
            evaluator,
        }
    }

    pub fn anneal(&mut self, run: &Run) -> RunResult {
        let evaluator = self.evaluator.clone();
        let (network, distances) = (&evaluator.city.network, &*evaluator.distances);
        let mut limits = self.limits.clone();
        if let Some(band) = run.length_band {
            self.bands.narrow(&mut limits, band);
        }
        let mut moves = Moves::new(distances, &limits, run.seed);
        let start = self.start(run, &mut moves);
        let repaired = repair(network, &mut moves, start, (2 * run.steps).max(TUNING.min_repair_steps));
        if !repaired.is_complete() {
            return if run.length_band.is_none() { RunResult::Missed(repaired) } else { RunResult::Nothing };
        }

        let gain = self.scorer.gain(&repaired.change);
        let mut current = self.scored(repaired.change, gain);
        let mut records = Records::new(self.bands, &current, gain);
        let mut candidate = current.clone();
        let mut temperature = run.temperature.first;
        let cooling = libm::pow(run.temperature.last / run.temperature.first, 1.0 / f64::from(run.steps));
        let mut steps = 0;
        for _ in 0..run.steps * TUNING.max_tries_per_step {
            candidate.change.stops.clone_from(&current.change.stops);
            moves.perturb(&mut candidate.change.stops);
            if !limits.orient(network, &mut candidate.change) {
                continue;
            }
            candidate.length_km = distances.length_km(&candidate.change.stops);
            let is_step = candidate.change != current.change
                && candidate.length_km >= limits.min_km
                && limits.allows(distances, &candidate.change.stops, candidate.length_km)
                && !self.is_avoided(run, &candidate.change);
            if !is_step {
                continue;
            }
            let gain = self.scorer.gain(&candidate.change);
            candidate.gain = gain.net;
            temperature *= cooling;
            if !self.only_passes_for_distinct(run, &candidate, gain, &records) {
                records.offer(&candidate, gain);
                // This is the Metropolis rule. The logarithm is negative, so a somewhat worse line may be accepted.
                if candidate.gain >= current.gain + temperature * records.best_benefit * libm::log(moves.fraction()) {
                    std::mem::swap(&mut current, &mut candidate);
                }
            }
            steps += 1;
            if steps == run.steps {
                break;
            }
        }
        let best_by_band = records.by_band.lines().cloned().collect();
        RunResult::Found { best: records.best, finalist: self.trim_fast(records.shortest_best.change), best_by_band }
    }

    /// Trims a complete line and scores it, both by the exact scorer.
    pub fn trim_exactly(&mut self, change: Change) -> ScoredChange {
        let Self { evaluator, limits, scorer, .. } = self;
        let gain = evaluator.gain(&change);
        // The fast scorer rules out most cuts. Where it is only a guide, the cuts at the ends are all tried.
        let score = |cut: &Cut, uncut: &Change| {
            let is_promising = loses_nothing(scorer.gain(&cut.change), scorer.gain(uncut), 10.0 * FAST_TOLERANCE);
            (is_promising || cut.is_at_end && !model::takes_least_cost(&evaluator.parameters))
                .then(|| evaluator.gain(&cut.change))
        };
        let (change, gain) =
            trim(&evaluator.city.network, &evaluator.distances, limits, (change, gain), EXACT_TOLERANCE, score);
        self.scored(change, gain)
    }

    fn trim_fast(&mut self, change: Change) -> ScoredChange {
        let Self { evaluator, limits, scorer, .. } = self;
        let gain = scorer.gain(&change);
        let score = |cut: &Cut, _: &Change| Some(scorer.gain(&cut.change));
        let (change, gain) =
            trim(&evaluator.city.network, &evaluator.distances, limits, (change, gain), FAST_TOLERANCE, score);
        self.scored(change, gain)
    }

    fn scored(&self, change: Change, gain: Gain) -> ScoredChange {
        ScoredChange { length_km: self.evaluator.distances.length_km(&change.stops), change, gain: gain.net }
    }

    /// Returns the run's own start with the required stops, or else the best of some random ones. It may break other
    /// limits.
    fn start(&mut self, run: &Run, moves: &mut Moves) -> Change {
        if let Some(given) = &run.start {
            let stops = with_required(moves, &given.stops);
            let mut change = Change { kind: self.limits.kind, stops };
            if change.stops.len() > 1 && self.limits.orient(&self.evaluator.city.network, &mut change) {
                return change;
            }
        }
        let evaluator = self.evaluator.clone();
        let network = &evaluator.city.network;
        let samples = (0..TUNING.start_samples).map(|_| {
            let change = self.random_starts.draw(moves).normalised(network);
            (if self.is_avoided(run, &change) { f64::MIN } else { self.scorer.gain(&change).benefit }, change)
        });
        let (_, best) = samples.max_by(|(a, _), (b, _)| a.total_cmp(b)).expect("there are samples");
        best
    }

    fn is_avoided(&self, run: &Run, change: &Change) -> bool {
        run.avoid.iter().any(|other| self.corridors.are_same(&other.stops, &change.stops))
    }

    /// Returns whether a line falls into an avoided corridor once it is trimmed. See [`Run::avoids_when_trimmed`].
    /// Trimming scores several lines, so only a new best line is tested.
    fn only_passes_for_distinct(&mut self, run: &Run, line: &ScoredChange, gain: Gain, records: &Records) -> bool {
        run.avoids_when_trimmed && is_at_least(gain.net, records.best.gain, FAST_TOLERANCE) && {
            let trimmed = self.trim_fast(line.change.clone());
            self.is_avoided(run, &trimmed.change)
        }
    }
}

impl Records {
    fn new(bands: LengthBands, start: &ScoredChange, gain: Gain) -> Self {
        let mut by_band = BestByBand::new(bands);
        by_band.offer(start);
        Self { best: start.clone(), best_benefit: gain.benefit, shortest_best: start.clone(), by_band }
    }

    #[inline]
    fn offer(&mut self, line: &ScoredChange, gain: Gain) {
        self.by_band.offer(line);
        if line.gain > self.best.gain {
            (self.best, self.best_benefit) = (line.clone(), gain.benefit);
        }
        let is_best = |line: &ScoredChange| is_at_least(line.gain, self.best.gain, FAST_TOLERANCE);
        if is_best(line) && (!is_best(&self.shortest_best) || line.length_km < self.shortest_best.length_km) {
            self.shortest_best = line.clone();
        }
    }
}

/// A fast scorer with a cache, since a run at a low temperature meets the same lines again and again.
struct CachingScorer {
    scorer: FastScorer,
    cache: HashMap<Change, Gain>,
}

impl CachingScorer {
    fn gain(&mut self, change: &Change) -> Gain {
        if let Some(&gain) = self.cache.get(change) {
            return gain;
        }
        if self.cache.len() >= MAX_LINES_CACHED {
            self.cache.clear();
        }
        let gain = self.scorer.gain(change);
        self.cache.insert(change.clone(), gain);
        gain
    }
}
