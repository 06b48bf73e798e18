//! Finds best routes by sweeping along services until no station improves, as RAPTOR does.

use super::Weights;
use super::routes::{Label, Ride, Routes};
use crate::city::{Order, Service};
use crate::params::Routing;

/// A service in one direction.
pub(super) struct Run {
    /// Its index among the services that the router was given.
    pub service: usize,
    pub stations: Vec<usize>,
    pub lengths_km: Vec<f64>,
    /// What each link adds to a label.
    steps: Vec<[f64; 2]>,
    /// Whether it calls at some station twice.
    loops: bool,
}

pub struct Router {
    pub(super) runs: Vec<Run>,
    pub(super) weights: Weights,
    pub(super) routing: Routing,
    runs_at: Vec<Vec<usize>>,
}

impl Router {
    pub fn new<'a>(
        stations: usize,
        services: impl IntoIterator<Item = &'a Service>,
        weights: Weights,
        routing: Routing,
    ) -> Self {
        let mut router = Self { runs: Vec::new(), weights, routing, runs_at: vec![Vec::new(); stations] };
        let mut runs: Vec<Run> =
            services.into_iter().zip(0..).flat_map(|(service, at)| router.runs_of(service, at)).collect();
        // Of two equal routes the first found is kept, and that must not depend on the order in a file.
        runs.order_by(|a, b| a.stations.cmp(&b.stations));
        runs.into_iter().for_each(|run| router.add_run(run));
        router
    }

    /// This router with one more service, which riders take only where it is strictly better.
    pub fn with(mut self, service: &Service) -> Self {
        self.runs_of(service, self.runs.len() / 2).into_iter().for_each(|run| self.add_run(run));
        self
    }

    fn runs_of(&self, service: &Service, index: usize) -> [Run; 2] {
        let (mut stations, mut lengths_km) = (service.stations.clone(), service.lengths_km.clone());
        if service.is_ring() {
            // Twice round, so that a ride can pass through the first station.
            stations.extend_from_within(1..);
            lengths_km.extend_from_within(..);
        }
        let run = |stations, lengths_km: Vec<f64>| {
            let step = |&km| self.rank(self.weights.link(km), km, 0.0);
            Run { service: index, stations, steps: lengths_km.iter().map(step).collect(), lengths_km, loops: false }
        };
        let back = run(stations.iter().rev().copied().collect(), lengths_km.iter().rev().copied().collect());
        [run(stations, lengths_km), back]
    }

    fn add_run(&mut self, mut run: Run) {
        for &station in &run.stations {
            run.loops |= self.runs_at[station].last() == Some(&self.runs.len());
            self.runs_at[station].push(self.runs.len());
        }
        self.runs.push(run);
    }

    /// What the routing minimises, and what breaks its ties.
    fn rank(&self, cost: f64, km: f64, boardings: f64) -> [f64; 2] {
        match self.routing {
            Routing::Matched => [cost, boardings],
            Routing::Shortest => [km, cost],
            Routing::FewestTransfers => [boardings, cost],
        }
    }

    pub fn routes_from(&self, origin: usize) -> Routes<'_> {
        let mut labels = vec![Label::UNREACHED; self.runs_at.len()];
        labels[origin].rank = [0.0; 2];
        let mut pending = vec![false; self.runs.len()];
        self.runs_at[origin].iter().for_each(|&run| pending[run] = true);
        while pending.contains(&true) {
            for run in 0..self.runs.len() {
                if std::mem::take(&mut pending[run]) {
                    self.sweep(run, &mut labels, &mut pending);
                    // Boarding again what one just left gains nothing, unless it calls there twice.
                    pending[run] &= self.runs[run].loops;
                }
            }
        }
        Routes { router: self, origin, labels }
    }

    fn sweep(&self, index: usize, labels: &mut [Label], pending: &mut [bool]) {
        let run = &self.runs[index];
        let boarding = self.rank(self.weights.transfer, 0.0, 1.0);
        let mut aboard = Label::UNREACHED;
        for (at, &station) in run.stations.iter().enumerate() {
            let here = &mut labels[station];
            if aboard.beats(here) {
                *here = Label { ride: Ride { alight: at as u32, ..aboard.ride }, ..aboard };
                self.runs_at[station].iter().for_each(|&other| pending[other] = true);
            } else {
                let ride = Ride { run: index as u32, board: at as u32, alight: 0 };
                let boarded = Label { rank: add(here.rank, boarding), boardings: here.boardings + 1, ride };
                if boarded.beats(&aboard) {
                    aboard = boarded;
                }
            }
            if let Some(&step) = run.steps.get(at) {
                aboard.rank = add(aboard.rank, step);
            }
        }
    }
}

fn add(a: [f64; 2], b: [f64; 2]) -> [f64; 2] {
    [a[0] + b[0], a[1] + b[1]]
}
