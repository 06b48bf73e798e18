//! The state of one search: hands out the runs of each round, keeps their results, and picks the lines to propose.

use ordered_float::OrderedFloat;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg32;

use super::length_bands::{BestByBand, LengthBands};
use super::ranking::{distinct, non_dominated};
use super::run::{Repaired, Run, RunResult};
use super::similarity::{Corridors, share_most_stops};
use super::tuning::{LENGTH_BANDS, Round, Starts, TUNING, work_scale};
use crate::city::{Change, Network};
use crate::model;
use crate::params::Parameters;
use crate::plan::{Limits, ScoredChange};

pub struct Search<'a> {
    parameters: &'a Parameters,
    rounds: std::vec::IntoIter<Round>,
    total_steps: f64,
    steps_per_task: u32,
    /// The generator that gives each run its seed.
    random: Pcg32,
    corridors: Corridors,
    bands: LengthBands,
    /// The user's line, if that is what is improved.
    given: Option<Change>,
    /// The best line of each run so far, best first.
    pool: Vec<ScoredChange>,
    /// The lines of `pool`, trimmed.
    finalists: Vec<ScoredChange>,
    best_by_band: BestByBand,
    nearest_miss: Option<Repaired>,
}

/// The runs of one round, grouped into tasks.
pub struct RoundTasks {
    pub tasks: Vec<Vec<Run>>,
    /// The round's share of the whole search's work, from 0 to 1.
    pub share: f64,
}

impl<'a> Search<'a> {
    pub fn new(network: &Network, parameters: &'a Parameters, limits: &Limits) -> Self {
        Self::with_rounds(network, parameters, limits, &TUNING.rounds)
    }

    pub fn from_line(network: &Network, parameters: &'a Parameters, limits: &Limits, line: &Change) -> Self {
        Self { given: Some(line.clone()), ..Self::with_rounds(network, parameters, limits, &TUNING.improving_rounds) }
    }

    fn with_rounds(network: &Network, parameters: &'a Parameters, limits: &Limits, rounds: &[Round]) -> Self {
        let stations = network.station_count();
        let sites =
            if model::shares_trips_with_sites(parameters) { stations - network.served_stations().len() } else { 0 };
        let scale = work_scale(stations, sites, parameters.effort);
        let rounds: Vec<Round> = rounds.iter().map(|round| round.scaled(scale)).collect();
        let bands = LengthBands::new(network, limits);
        Self {
            parameters,
            total_steps: rounds.iter().map(Round::total_steps).sum(),
            // A step takes longer in a larger city.
            steps_per_task: TUNING.steps_per_task * 100 / stations.max(100) as u32,
            rounds: rounds.into_iter(),
            random: Pcg32::seed_from_u64(parameters.seed),
            corridors: Corridors::new(network, limits),
            bands,
            given: None,
            pool: Vec::new(),
            finalists: Vec::new(),
            best_by_band: BestByBand::new(bands),
            nearest_miss: None,
        }
    }

    pub fn next_round(&mut self) -> Option<RoundTasks> {
        let round = self.rounds.next()?;
        let mut runs = self.runs_of(&round);
        for run in &mut runs {
            run.seed = self.random.random();
        }
        let runs_per_task = self.steps_per_task.div_ceil(round.steps) as usize;
        let tasks = runs.chunks(runs_per_task).map(<[Run]>::to_vec).collect();
        Some(RoundTasks { tasks, share: round.total_steps() / self.total_steps })
    }

    fn runs_of(&self, round: &Round) -> Vec<Run> {
        let from = |start: Option<&Change>| Run {
            start: start.cloned(),
            steps: round.steps,
            temperature: round.temperature,
            length_band: None,
            avoid: Vec::new(),
            avoids_when_trimmed: false,
            seed: 0,
        };
        let changes = |lines: &[&ScoredChange]| lines.iter().map(|line| line.change.clone()).collect::<Vec<Change>>();
        match round.starts {
            Starts::Anywhere => vec![from(None); round.runs],
            Starts::Given => vec![from(self.given.as_ref()); round.runs],
            // With no line yet, these runs go on with the one that is nearest to the limits.
            Starts::Best { .. } if self.pool.is_empty() => vec![from(self.nearest_miss().as_ref()); round.runs],
            Starts::Best { lines } => {
                let best = distinct(&self.pool, lines, have_similar_stops);
                best.iter().cycle().take(round.runs).map(|line| from(Some(&line.change))).collect()
            }
            Starts::EachBand => {
                let in_band = |band| {
                    let start = self.best_by_band.nearest_to(band)?;
                    Some(Run { length_band: Some(band), ..from(Some(&start.change)) })
                };
                (0..LENGTH_BANDS).filter_map(in_band).collect()
            }
            Starts::EachCorridor => {
                let leaders = self.best_of_corridors(&self.pool, round.runs);
                let run = |rank: usize| {
                    let better = &leaders[..rank.min(TUNING.max_proposals - 1)];
                    Run { avoid: changes(better), ..from(Some(&leaders[rank].change)) }
                };
                (0..leaders.len()).map(run).collect()
            }
            Starts::Elsewhere if self.finalists.is_empty() => Vec::new(),
            Starts::Elsewhere => {
                let avoid = changes(&self.best_of_corridors(&self.finalists, 1));
                vec![Run { avoid, avoids_when_trimmed: true, ..from(None) }; round.runs]
            }
            Starts::RunnerUp { rank } => {
                let better = self.best_of_corridors(&self.finalists, rank);
                let is_elsewhere = |line: &&ScoredChange| !better.iter().any(|it| self.are_same_corridor(it, line));
                let starts = distinct(self.finalists.iter().filter(is_elsewhere), round.runs, have_similar_stops);
                let run = |start: &&ScoredChange| Run {
                    avoid: changes(&better),
                    avoids_when_trimmed: true,
                    ..from(Some(&start.change))
                };
                starts.iter().cycle().take(round.runs).map(run).collect()
            }
        }
    }

    pub fn add_results(&mut self, results: Vec<RunResult>) {
        for result in results {
            match result {
                RunResult::Found { best, finalist, best_by_band } => {
                    for (lines, line) in [(&mut self.pool, best), (&mut self.finalists, finalist)] {
                        if !lines.contains(&line) {
                            lines.push(line);
                        }
                    }
                    for line in &best_by_band {
                        self.best_by_band.offer(line);
                    }
                }
                RunResult::Missed(miss) => {
                    if self.nearest_miss.as_ref().is_none_or(|nearest| miss.violation < nearest.violation) {
                        self.nearest_miss = Some(miss);
                    }
                }
                RunResult::Nothing => {}
            }
        }
        for lines in [&mut self.pool, &mut self.finalists] {
            lines.sort_by_key(|line| OrderedFloat(-line.gain));
        }
    }

    pub fn nearest_miss(&self) -> Option<Change> {
        self.nearest_miss.as_ref().map(|miss| miss.change.clone())
    }

    /// Returns the lines worth scoring exactly. With `only_best`, it returns one at most.
    pub fn shortlist(&self, only_best: bool) -> Vec<Change> {
        let mut lines: Vec<&ScoredChange> = self.finalists.iter().take(2).collect();
        lines.extend(self.best_of_corridors(&self.finalists, TUNING.max_proposals + 1));
        lines.extend(self.best_by_band.lines());
        // The fast scorer's order is only a guide under some routings, so more lines get their chance.
        let (best, variants) = if model::takes_least_cost(self.parameters) { (1, 0) } else { (12, 24) };
        lines.extend(self.pool.iter().take(best));
        lines.extend(distinct(&self.pool, variants, have_similar_stops));
        let count = if only_best { 1 } else { lines.len() };
        distinct(lines, count, |a, b| a.change == b.change).into_iter().map(|line| line.change.clone()).collect()
    }

    /// Returns the best line of each corridor, from lines that come best first. After the first, only lines that gain
    /// count.
    pub fn proposals(&self, ranked: &[ScoredChange]) -> Vec<Change> {
        let gaining = ranked.iter().take_while(|line| line.gain > 0.0).count();
        let best = self.best_of_corridors(&ranked[..gaining.max(1)], TUNING.max_proposals);
        best.into_iter().map(|line| line.change.clone()).collect()
    }

    /// Returns the best line in each band of lengths, unless a shorter one gains as much. `ranked` comes best first.
    pub fn frontier(&self, ranked: &[ScoredChange]) -> Vec<ScoredChange> {
        let best_in = |band| ranked.iter().find(|line| self.bands.band_of(line.length_km) == band);
        non_dominated((0..LENGTH_BANDS).filter_map(best_in))
    }

    fn best_of_corridors<'b>(&self, best_first: &'b [ScoredChange], count: usize) -> Vec<&'b ScoredChange> {
        distinct(best_first, count, |a, b| self.are_same_corridor(a, b))
    }

    fn are_same_corridor(&self, a: &ScoredChange, b: &ScoredChange) -> bool {
        self.corridors.are_same(&a.change.stops, &b.change.stops)
    }
}

fn have_similar_stops(a: &ScoredChange, b: &ScoredChange) -> bool {
    share_most_stops(&a.change.stops, &b.change.stops)
}
