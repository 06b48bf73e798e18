//! From parameters to proposals: runs the greedy and the search side by side, then scores their lines exactly.

use std::cell::RefCell;

use futures::future::try_join;

use super::greedy::GreedyStep;
use super::search::{self, RunResult, Search, TUNING};
use super::tasks::{AdvanceGreedy, Anneal, Describe, ExplainMiss, MeetLimits, Score};
use super::{Author, Limits, NoLine, Plan, PlanError, Scheduler, ScoredChange, WorkerPool};
use crate::city::{Change, ChangeKind, Network};
use crate::params::{Method, Parameters};

/// With limits that no line meets, the greedy would work through its whole queue. After this many slices it goes on
/// only if some line is shown to meet them.
const GREEDY_SLICES_BEFORE_CHECK: usize = 3;
/// These are the two methods' shares of the progress shown. The rest is for exact scoring.
const GREEDY_SHARE: f64 = 0.1;
const SEARCH_SHARE: f64 = 0.85;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Progress {
    /// The share of the work that is done, from 0 to 1.
    pub share: f64,
    pub best_so_far: Option<Change>,
}

/// Directs a pool that holds the city of `network`. It does little work itself, so it can run beside a page.
pub struct Planner<'a, P> {
    pub pool: &'a P,
    pub network: &'a Network,
    pub parameters: &'a Parameters,
    pub on_progress: &'a dyn Fn(&Progress),
    /// This is asked between tasks. Once it is true, planning ends with the best line so far.
    pub is_stopped: &'a dyn Fn() -> bool,
}

/// How far the two methods are, each from 0 to 1, and the best line that the search has shown.
#[derive(Default)]
struct Status {
    greedy_share: f64,
    search_share: f64,
    best: Option<ScoredChange>,
}

impl Status {
    fn add_search_task(&mut self, share: f64, results: &[RunResult]) {
        self.search_share += share;
        for line in results.iter().filter_map(RunResult::finalist) {
            if self.best.as_ref().is_none_or(|best| line.gain > best.gain) {
                self.best = Some(line.clone());
            }
        }
    }

    fn progress(&self) -> Progress {
        Progress {
            share: (GREEDY_SHARE * self.greedy_share + SEARCH_SHARE * self.search_share).min(1.0),
            best_so_far: self.best.as_ref().map(|best| best.change.clone()),
        }
    }
}

impl<'a, P: WorkerPool> Planner<'a, P> {
    /// Returns a planner that nobody watches or stops.
    pub fn new(pool: &'a P, network: &'a Network, parameters: &'a Parameters) -> Self {
        Self { pool, network, parameters, on_progress: &|_| {}, is_stopped: &|| false }
    }

    pub fn scheduler(&self) -> Scheduler<'a, P> {
        Scheduler { pool: self.pool, parameters: self.parameters }
    }

    pub async fn plan(&self) -> Result<Plan, PlanError> {
        let limits = self.limits()?;
        match self.parameters.method {
            Method::Greedy => self.plan_by_greedy().await,
            Method::Search => self.plan_by_search(&limits).await,
        }
    }

    /// Scores one change of the user's, as a plan. It has two stops or more, and may break limits.
    pub async fn score(&self, change: Change) -> Result<Plan, PlanError> {
        Ok(Plan::of(*self.scheduler().run(Describe { author: Author::Drawn, change }).await?))
    }

    /// Returns the plan that a search gave when it was stopped at `change`.
    pub async fn stopped_at(&self, change: Change) -> Result<Plan, PlanError> {
        let author = if self.parameters.method == Method::Greedy { Author::Greedy } else { Author::Search };
        Ok(Plan { stopped_early: true, ..Plan::of(*self.scheduler().run(Describe { author, change }).await?) })
    }

    /// Returns the best line that the search reaches from `change`, which may break limits. If it breaks none, the
    /// result is no worse.
    pub async fn improve(&self, change: &Change) -> Result<Change, PlanError> {
        let limits = self.limits()?;
        let mut search = Search::from_line(self.network, self.parameters, &limits, change);
        self.run_search(&mut search, &RefCell::new(Status { greedy_share: 1.0, ..Status::default() })).await?;
        let breaks_none = self.score(change.clone()).await?.proposals[0].broken_limits.is_empty();
        let is_complete = breaks_none && change.kind == limits.kind && limits.fits_kind(&change.stops);
        let mut ranked = self.rank_exactly(&search, is_complete.then_some(change)).await?;
        Ok(ranked.swap_remove(0).change)
    }

    fn limits(&self) -> Result<Limits, PlanError> {
        let limits = Limits::new(self.network, self.parameters)?;
        limits.check_consistent(self.network)?;
        Ok(limits)
    }

    async fn plan_by_greedy(&self) -> Result<Plan, PlanError> {
        let change = self.run_greedy(|share| (self.on_progress)(&Progress { share, best_so_far: None })).await??;
        let stopped_early = (self.is_stopped)();
        let proposal = self.scheduler().run(Describe { author: Author::Greedy, change }).await?;
        Ok(Plan { stopped_early, ..Plan::of(*proposal) })
    }

    async fn plan_by_search(&self, limits: &Limits) -> Result<Plan, PlanError> {
        let status = RefCell::new(Status::default());
        let mut search = Search::new(self.network, self.parameters, limits);
        let greedy = self.run_greedy(|share| {
            status.borrow_mut().greedy_share = share;
            (self.on_progress)(&status.borrow().progress());
        });
        // The search is polled first, so that a line shows before the greedy takes its turn.
        let ((), greedy) = try_join(self.run_search(&mut search, &status), greedy).await?;
        let stopped_early = (self.is_stopped)();
        let ranked = self.rank_exactly(&search, greedy.as_ref().ok()).await?;

        let mut lines: Vec<Describe> =
            search.proposals(&ranked).into_iter().map(|change| Describe { author: Author::Search, change }).collect();
        if let Ok(change) = &greedy {
            match lines.iter_mut().find(|line| line.change == *change) {
                Some(same) => same.author = Author::SearchAndGreedy,
                None => lines.push(Describe { author: Author::Greedy, change: change.clone() }),
            }
        }
        let mut proposals: Vec<_> = self.scheduler().run_all(lines).await?.into_iter().map(|line| *line).collect();
        search::sort_best_first(&mut proposals, |line| (line.gain, line.length_km));
        let greedy_failure = greedy.err().filter(|failure| *failure != NoLine::GreedyCannotExtend.into());
        Ok(Plan {
            proposals,
            frontier: self.without_dearer_points(search.frontier(&ranked)),
            stopped_early,
            greedy_failure,
        })
    }

    /// With a cost for stations, a shorter line may cost more than a longer one that gains more.
    fn without_dearer_points(&self, mut frontier: Vec<ScoredChange>) -> Vec<ScoredChange> {
        let mut least_cost = f64::INFINITY;
        frontier.reverse();
        frontier.retain(|point| {
            let cost = point.cost(self.network, self.parameters);
            let is_cheaper = cost < least_cost;
            least_cost = least_cost.min(cost);
            is_cheaper
        });
        frontier.reverse();
        frontier
    }

    /// The outer error ends all planning. The inner one is the greedy's alone, and leaves the search standing.
    async fn run_greedy(&self, on_share: impl Fn(f64)) -> Result<Result<Change, PlanError>, PlanError> {
        if self.parameters.build == ChangeKind::Extension {
            on_share(1.0);
            return Ok(Err(NoLine::GreedyCannotExtend.into()));
        }
        let scheduler = self.scheduler();
        // One worker keeps the greedy's state. It is the last, since the page sends its own requests to the first.
        let advance = async |stop| scheduler.run_on(self.pool.size() - 1, AdvanceGreedy { stop }).await;
        let mut slices = 0;
        let mut finalists = loop {
            if slices == GREEDY_SLICES_BEFORE_CHECK
                && let Some(nearest) = self.nearest_miss().await?
            {
                advance(true).await?;
                return Ok(Err(scheduler.run(ExplainMiss { nearest }).await?.into()));
            }
            slices += 1;
            let stop = (self.is_stopped)();
            match advance(stop).await? {
                GreedyStep::Working { share } => on_share(share),
                GreedyStep::Done(Ok(finalists)) => break finalists,
                GreedyStep::Done(Err(_)) if stop => return Ok(Err(PlanError::Stopped)),
                GreedyStep::Done(Err(no_line)) => return Ok(Err(no_line.into())),
            }
        };
        on_share(1.0);
        if finalists.len() == 1 {
            return Ok(Ok(finalists.swap_remove(0)));
        }
        let tasks = finalists.into_iter().map(|change| Score { change, trim: false });
        let mut scored = scheduler.run_while(tasks, |_| !(self.is_stopped)()).await?;
        scored.sort_by(|a, b| b.gain.total_cmp(&a.gain));
        Ok(Ok(scored.swap_remove(0).change))
    }

    /// Looks for any line that meets the limits. Returns the nearest miss only if there is none, and it was not stopped.
    async fn nearest_miss(&self) -> Result<Option<Change>, PlanError> {
        let mut nearest: Option<search::Repaired> = None;
        for round in &TUNING.feasibility_rounds {
            let repairs = round.repairs(nearest.as_ref().map(|nearest| &nearest.change));
            let tasks = repairs.into_iter().map(|repair| MeetLimits { repair });
            let go_on = |repaired: &search::Repaired| !repaired.is_complete() && !(self.is_stopped)();
            let results = self.scheduler().run_while(tasks, go_on).await?;
            if !results.iter().all(go_on) {
                return Ok(None);
            }
            nearest = nearest.into_iter().chain(results).min_by(|a, b| a.violation.total_cmp(&b.violation));
        }
        Ok(nearest.map(|nearest| nearest.change))
    }

    async fn run_search(&self, search: &mut Search<'_>, status: &RefCell<Status>) -> Result<(), PlanError> {
        while !(self.is_stopped)()
            && let Some(round) = search.next_round()
        {
            let share_per_task = round.share / round.tasks.len() as f64;
            let on_results = |results: &Vec<RunResult>| {
                status.borrow_mut().add_search_task(share_per_task, results);
                (self.on_progress)(&status.borrow().progress());
                !(self.is_stopped)()
            };
            let tasks = round.tasks.into_iter().map(|runs| Anneal { runs });
            search.add_results(self.scheduler().run_while(tasks, on_results).await?.concat());
        }
        Ok(())
    }

    /// Trims the search's shortlist and one more line, and ranks them by their exact gain. The result is never empty.
    async fn rank_exactly(&self, search: &Search<'_>, other: Option<&Change>) -> Result<Vec<ScoredChange>, PlanError> {
        let is_stopped = (self.is_stopped)();
        let mut changes = search.shortlist(is_stopped);
        changes.extend(other.cloned());
        if changes.is_empty() {
            return match search.nearest_miss() {
                Some(nearest) if !is_stopped => Err(self.scheduler().run(ExplainMiss { nearest }).await?.into()),
                _ => Err(PlanError::Stopped),
            };
        }
        let mut scored =
            self.scheduler().run_all(changes.into_iter().map(|change| Score { change, trim: true })).await?;
        search::sort_best_first(&mut scored, |line| (line.gain, line.length_km));
        Ok(scored)
    }
}
