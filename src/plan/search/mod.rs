//! The search: rounds of short, independent runs of simulated annealing, of which the best and most unlike go on.

mod anneal;
mod bands;
mod likeness;
mod moves;
mod schedule;
mod start;

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg32;

use super::{FrontierPoint, Limits};
use crate::city::{Network, Order};
use crate::params::{Parameters, Routing};
pub use anneal::{Annealer, Found, Run, Scored};
use bands::Bands;
use likeness::{Corridors, share_most_stops};
use schedule::{Stage, Starts};

const MOST_PROPOSALS: usize = 5;
/// Runs are sent together until they come to this many steps, so that messages cost little beside them.
const STEPS_PER_TASK: u32 = 2000;

pub struct Search {
    stages: std::vec::IntoIter<Stage>,
    all_steps: f64,
    steps_per_task: u32,
    random: Pcg32,
    corridors: Corridors,
    bands: Bands,
    /// Whether the fast scorer ranks lines as the exact one will.
    is_matched: bool,
    given: Option<Vec<usize>>,
    /// The best line of each run so far, best first.
    pool: Vec<Scored>,
    best_by_band: Vec<Option<Scored>>,
    nearest_miss: Option<(f64, Vec<usize>)>,
}

pub struct Round {
    pub tasks: Vec<Vec<Run>>,
    /// Of the whole search's work.
    pub share: f64,
}

impl Search {
    pub fn new(network: &Network, parameters: &Parameters, limits: &Limits) -> Self {
        Self::with_stages(network, parameters, limits, schedule::whole_city(network.len(), parameters.effort))
    }

    pub fn from_line(network: &Network, parameters: &Parameters, limits: &Limits, line: &[usize]) -> Self {
        let stages = schedule::one_line(network.len(), parameters.effort);
        Self { given: Some(line.to_vec()), ..Self::with_stages(network, parameters, limits, stages) }
    }

    fn with_stages(network: &Network, parameters: &Parameters, limits: &Limits, stages: Vec<Stage>) -> Self {
        Self {
            all_steps: stages.iter().map(Stage::all_steps).sum(),
            steps_per_task: STEPS_PER_TASK * 100 / network.len().max(100) as u32,
            stages: stages.into_iter(),
            random: Pcg32::seed_from_u64(parameters.seed),
            corridors: Corridors::new(network, limits),
            bands: Bands::new(network, limits),
            is_matched: parameters.routing == Routing::Matched,
            given: None,
            pool: Vec::new(),
            best_by_band: vec![None; Bands::COUNT],
            nearest_miss: None,
        }
    }

    pub fn next_round(&mut self) -> Option<Round> {
        let stage = self.stages.next()?;
        let run = |start: Option<&Scored>| Run { start: start.map(|line| line.stations.clone()), ..stage.run() };
        let mut runs: Vec<Run> = match stage.starts {
            Starts::Anywhere => vec![Run { start: self.given.clone(), ..stage.run() }; stage.runs],
            Starts::Best { lines } => {
                let unlike = unlike(self.pool.iter(), lines, |a, b| share_most_stops(&a.stations, &b.stations));
                // With no line yet, these runs go on with the one that is nearest to the limits.
                let fallback = Run { start: self.nearest_miss(), ..stage.run() };
                (0..stage.runs)
                    .map(|at| unlike.get(at % unlike.len().max(1)).map_or(fallback.clone(), |line| run(Some(line))))
                    .collect()
            }
            Starts::EachBand => (0..Bands::COUNT)
                .filter_map(|band| Some(Run { band: Some(band), ..run(Some(self.start_for_band(band)?)) }))
                .collect(),
            Starts::RunnersUp => {
                let leaders =
                    unlike(self.pool.iter(), stage.runs, |a, b| self.corridors.are_one(&a.stations, &b.stations));
                let better = |rank: usize| {
                    leaders.iter().take(rank.min(MOST_PROPOSALS - 1)).map(|line| line.stations.clone()).collect()
                };
                leaders.iter().enumerate().map(|(rank, line)| Run { avoid: better(rank), ..run(Some(line)) }).collect()
            }
        };
        runs.iter_mut().for_each(|run| run.seed = self.random.random());
        let tasks = runs.chunks(self.steps_per_task.div_ceil(stage.steps) as usize).map(<[Run]>::to_vec).collect();
        Some(Round { tasks, share: stage.all_steps() / self.all_steps })
    }

    /// The band's own best line, else that of the nearest band that has one.
    fn start_for_band(&self, band: usize) -> Option<&Scored> {
        let known = self
            .best_by_band
            .iter()
            .enumerate()
            .filter_map(|(other, line)| Some((other.abs_diff(band), line.as_ref()?)));
        known.min_by_key(|line| line.0).map(|line| line.1)
    }

    pub fn take_in(&mut self, found: Vec<Found>) {
        for Found { best, best_by_band, nearest_miss } in found {
            self.pool.extend(best.filter(|line| !self.pool.contains(line)));
            best_by_band.into_iter().for_each(|line| self.bands.keep_if_best(&mut self.best_by_band, &line));
            if let Some(miss) =
                nearest_miss.filter(|miss| self.nearest_miss.as_ref().is_none_or(|nearest| miss.0 < nearest.0))
            {
                self.nearest_miss = Some(miss);
            }
        }
        self.pool.order_by_number(|item| -item.gain);
    }

    pub fn nearest_miss(&self) -> Option<Vec<usize>> {
        self.nearest_miss.as_ref().map(|miss| miss.1.clone())
    }

    /// The lines worth scoring exactly. In a hurry, only the best.
    pub fn shortlist(&self, in_a_hurry: bool) -> Vec<Vec<usize>> {
        let (best, unlike_stops) = if self.is_matched { (2, 0) } else { (12, 24) };
        let corridors =
            unlike(self.pool.iter(), MOST_PROPOSALS + 1, |a, b| self.corridors.are_one(&a.stations, &b.stations));
        let variants = unlike(self.pool.iter(), unlike_stops, |a, b| share_most_stops(&a.stations, &b.stations));
        let all =
            self.pool.iter().take(best).chain(corridors).chain(variants).chain(self.best_by_band.iter().flatten());
        let lines = unlike(all, if in_a_hurry { 1 } else { usize::MAX }, |a, b| a.stations == b.stations);
        lines.into_iter().map(|line| line.stations.clone()).collect()
    }

    /// Of lines that come best first, up to five in different corridors. After the first, only those that gain.
    pub fn corridors(&self, weighed: &[FrontierPoint]) -> Vec<Vec<usize>> {
        let worthy = weighed.iter().enumerate().filter(|(rank, line)| *rank == 0 || line.gain > 0.0).map(|line| line.1);
        let lines = unlike(worthy, MOST_PROPOSALS, |a, b| self.corridors.are_one(&a.stations, &b.stations));
        lines.into_iter().map(|line| line.stations.clone()).collect()
    }

    /// Of lines that come best first, the best in each band of lengths, shortest first.
    pub fn frontier(&self, weighed: &[FrontierPoint]) -> Vec<FrontierPoint> {
        (0..Bands::COUNT)
            .filter_map(|band| weighed.iter().find(|line| self.bands.of(line.length_km) == band).cloned())
            .collect()
    }
}

/// The first `count` items that are like none taken before them.
fn unlike<'a, T>(items: impl Iterator<Item = &'a T>, count: usize, alike: impl Fn(&T, &T) -> bool) -> Vec<&'a T> {
    let mut taken: Vec<&T> = Vec::new();
    for item in items {
        if taken.len() < count && !taken.iter().any(|earlier| alike(earlier, item)) {
            taken.push(item);
        }
    }
    taken
}
