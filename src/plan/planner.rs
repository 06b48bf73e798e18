//! From parameters to proposals: runs the greedy and the search side by side, then scores their lines exactly.

use std::cell::RefCell;

use futures::future::try_join;
use serde::{Deserialize, Serialize};

use super::greedy::GreedyStep;
use super::jobs::{AdvanceGreedy, Anneal, Describe, ExplainMiss, Weigh};
use super::search::{Found, Search};
use super::{Author, Crew, FrontierPoint, Limits, NoLine, Planner, Progress, Proposal};
use crate::city::Order;
use crate::params::Method;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    /// Best first, and never empty.
    pub proposals: Vec<Proposal>,
    /// By length. Only the search gives one.
    pub frontier: Vec<FrontierPoint>,
    pub stopped_early: bool,
    /// Why the greedy's line is not listed beside the search's.
    pub greedy_failure: Option<String>,
}

impl Plan {
    pub fn of(proposal: Proposal) -> Self {
        Self { proposals: vec![proposal], frontier: Vec::new(), stopped_early: false, greedy_failure: None }
    }
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    NoLine(#[from] NoLine),
    #[error("Stopped before a line was found.")]
    Stopped,
    #[error("The calculation broke off, perhaps for want of memory.")]
    CrewLost,
}

/// How far the two methods are, and the best line that either has shown.
#[derive(Default)]
struct Tally {
    shares: [f64; 2],
    best: Option<(f64, Vec<usize>)>,
}

impl<C: Crew> Planner<'_, C> {
    pub async fn plan(&self) -> Result<Plan, Failure> {
        let limits = self.limits()?;
        if self.parameters.method == Method::Greedy {
            let line = self.run_greedy(|share| (self.on_progress)(&Progress { share, line: Vec::new() })).await??;
            let stopped_early = (self.is_stopped)();
            return Ok(Plan { stopped_early, ..Plan::of(*self.ask(Describe(Author::Greedy, line)).await?) });
        }
        let tally = RefCell::default();
        let mut search = Search::new(self.network, self.parameters, &limits);
        let greedy = self.run_greedy(|share| self.report(&tally, 0, share, &[]));
        // The search is polled first, so that a line shows before the greedy takes its turn.
        let ((), greedy) = try_join(self.run_search(&mut search, &tally), greedy).await?;
        let stopped_early = (self.is_stopped)();
        let greedy_line = greedy.as_ref().ok().cloned();
        let weighed = self.weigh(&search, greedy_line.clone()).await?;
        let lines = search.corridors(&weighed).into_iter().map(|line| Describe(Author::Search, line));
        let described = self.ask_all(lines.chain(greedy_line.map(|line| Describe(Author::Greedy, line)))).await?;
        let mut proposals: Vec<Proposal> = described.into_iter().map(|proposal| *proposal).collect();
        proposals.order_by_number(|item| -item.gain);
        let greedy_failure = greedy.err().map(|failure| match failure {
            Failure::NoLine(no_line) => no_line.cause().to_owned(),
            other => other.to_string(),
        });
        Ok(Plan { proposals, frontier: search.frontier(&weighed), stopped_early, greedy_failure })
    }

    /// One line of the user's, as a plan. It has two stops or more, and may break limits.
    pub async fn score(&self, line: Vec<usize>) -> Result<Plan, Failure> {
        Ok(Plan::of(*self.ask(Describe(Author::Drawn, line)).await?))
    }

    /// The best line that the search reaches from `line`, which may break limits. It is no worse than one that breaks none.
    pub async fn improve(&self, line: &[usize]) -> Result<Vec<usize>, Failure> {
        let limits = self.limits()?;
        let mut search = Search::from_line(self.network, self.parameters, &limits, line);
        self.run_search(&mut search, &RefCell::new(Tally { shares: [1.0, 0.0], best: None })).await?;
        let meets_limits = self.ask(Describe(Author::Drawn, line.to_vec())).await?.broken_limits.is_empty();
        Ok(self.weigh(&search, meets_limits.then(|| line.to_vec())).await?.swap_remove(0).stations)
    }

    fn limits(&self) -> Result<Limits, NoLine> {
        let limits = Limits::new(self.network, self.parameters)?;
        NoLine::contradiction(self.network, self.parameters, &limits).map_or(Ok(limits), Err)
    }

    /// The inner failure is the greedy's alone, and leaves the search standing.
    async fn run_greedy(&self, on_share: impl Fn(f64)) -> Result<Result<Vec<usize>, Failure>, Failure> {
        let mut finalists = loop {
            let stop = (self.is_stopped)();
            match self.ask_hand(self.crew.hands() - 1, AdvanceGreedy(stop)).await? {
                GreedyStep::Working(share) => on_share(share),
                GreedyStep::Done(Ok(finalists)) => break finalists,
                GreedyStep::Done(Err(no_line)) => return Ok(Err(if stop { Failure::Stopped } else { no_line.into() })),
            }
        };
        on_share(1.0);
        if finalists.len() > 1 {
            let weighed = self.ask_while(finalists.into_iter().map(Weigh), |_| !(self.is_stopped)()).await?;
            finalists = best_first(weighed).into_iter().map(|line| line.stations).collect();
        }
        Ok(Ok(finalists.swap_remove(0)))
    }

    async fn run_search(&self, search: &mut Search, tally: &RefCell<Tally>) -> Result<(), Failure> {
        while let Some(round) = search.next_round().filter(|_| !(self.is_stopped)()) {
            let share_each = round.share / round.tasks.len() as f64;
            let seen = |found: &Vec<Found>| {
                let share = tally.borrow().shares[1] + share_each;
                self.report(tally, 1, share, found);
                !(self.is_stopped)()
            };
            search.take_in(self.ask_while(round.tasks.into_iter().map(Anneal), seen).await?.concat());
        }
        Ok(())
    }

    fn report(&self, tally: &RefCell<Tally>, method: usize, share: f64, found: &[Found]) {
        let mut tally = tally.borrow_mut();
        tally.shares[method] = share;
        for line in found.iter().filter_map(|found| found.best.as_ref()) {
            if tally.best.as_ref().is_none_or(|best| line.gain > best.0) {
                tally.best = Some((line.gain, line.stations.clone()));
            }
        }
        let line = tally.best.as_ref().map(|best| best.1.clone()).unwrap_or_default();
        (self.on_progress)(&Progress { share: (0.1 * tally.shares[0] + 0.85 * tally.shares[1]).min(1.0), line });
    }

    /// The search's shortlist and one more line, by their exact gain, best first. Never empty.
    async fn weigh(&self, search: &Search, other: Option<Vec<usize>>) -> Result<Vec<FrontierPoint>, Failure> {
        let lines: Vec<Vec<usize>> = search.shortlist((self.is_stopped)()).into_iter().chain(other).collect();
        if !lines.is_empty() {
            return Ok(best_first(self.ask_all(lines.into_iter().map(Weigh)).await?));
        }
        match search.nearest_miss().filter(|_| !(self.is_stopped)()) {
            Some(line) => Err(self.ask(ExplainMiss(line)).await?.into()),
            None => Err(Failure::Stopped),
        }
    }
}

fn best_first(mut lines: Vec<FrontierPoint>) -> Vec<FrontierPoint> {
    lines.order_by_number(|item| -item.gain);
    lines
}
