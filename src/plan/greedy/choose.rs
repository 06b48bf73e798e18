//! Steps 7 and 8: when the greedy stops, what it returns, and why it may have nothing to return.

use super::remove_subset_lines::is_built;
use super::{Candidate, Greedy};
use crate::city::Order;
use crate::params::{Choose, Routing, Target};
use crate::plan::{NoLine, canonical};
use crate::score::{FastScorer, Study};

/// With more complete candidates than this, the fast scorer picks those worth scoring exactly.
const MOST_FINALISTS: usize = 8;

/// The line efficiency that a complete candidate must be below.
pub fn target(study: &Study) -> Option<f64> {
    let today = || study.city.network.lines().iter().filter_map(|line| study.line_efficiency(&line.services));
    match study.parameters.target {
        Target::Below(target) => Some(target),
        Target::Average => Some(today().collect::<Vec<f64>>())
            .filter(|all| !all.is_empty())
            .map(|all| all.iter().sum::<f64>() / all.len() as f64),
        Target::Best => today().reduce(f64::min),
        Target::Worst => today().reduce(f64::max),
        Target::None => None,
    }
}

impl Greedy {
    pub(super) fn finalists(&self) -> Result<Vec<Vec<usize>>, NoLine> {
        let complete = self.candidates.iter().filter(|candidate| candidate.is_complete);
        let ranked = |candidate: &Candidate| {
            (candidate.line_efficiency.unwrap_or(f64::INFINITY), canonical(candidate.service.stations.clone()))
        };
        let mut lines: Vec<(f64, Vec<usize>)> = complete.map(ranked).collect();
        let mut keep = if self.study.parameters.choose == Choose::LineEfficiency { 1 } else { lines.len() };
        if keep > MOST_FINALISTS && self.study.parameters.routing == Routing::Matched {
            let mut scorer = FastScorer::new(self.study.clone());
            lines.iter_mut().for_each(|(rank, line)| *rank = -scorer.estimate(line).gain);
            keep = MOST_FINALISTS;
        }
        lines.order_by(|a, b| a.0.total_cmp(&b.0).then_with(|| a.1.cmp(&b.1)));
        if lines.is_empty() {
            Err(self.obstacle())
        } else {
            Ok(lines.into_iter().take(keep).map(|line| line.1).collect())
        }
    }

    pub(super) fn remember_refused(&mut self, line: Vec<usize>) {
        let (km, circuity) = self.limits.measure(&self.study.distances, &line);
        let excess = |value: f64, most: f64| (value / most.max(1e-3)).max(1.0);
        let miss = excess(km, self.limits.max_km)
            * excess(circuity, self.limits.max_circuity)
            * excess(self.limits.min_km, km);
        if self.nearest_refused.as_ref().is_none_or(|nearest| miss < nearest.0)
            && !is_built(&line, &self.study.city.network)
        {
            self.nearest_refused = Some((miss, line));
        }
    }

    fn obstacle(&self) -> NoLine {
        let Study { city, distances, parameters, .. } = &*self.study;
        // Candidates grow alike whatever `min-length` is, so the longest that has the required stops shows what would do.
        let missing = |candidate: &Candidate| self.limits.missing(&candidate.service.stations).count();
        let nearest = self.candidates.iter().min_by(|a, b| missing(a).cmp(&missing(b)).then(b.km.total_cmp(&a.km)));
        let nearest = nearest.map(|candidate| candidate.service.stations.clone());
        match nearest.or(self.nearest_refused.clone().map(|refused| refused.1)).or_else(|| self.shortest_new_hop()) {
            Some(line) => NoLine::nearest_miss(
                &city.network,
                &line,
                &self.limits.broken(&city.network, distances, parameters, &line),
            ),
            None => NoLine::remedied(
                "Each line that the greedy builds for this demand lies within one of today's services.",
                vec![("method".into(), "search".into())],
            ),
        }
    }

    /// Where `max-length` kept pairs out of the queue: the shortest new line that one of them would have made.
    fn shortest_new_hop(&self) -> Option<Vec<usize>> {
        let Study { city, distances, .. } = &*self.study;
        let mut corridors = super::Corridors::new(self.study.clone(), &self.limits);
        let is_open = |&(a, b, _): &(usize, usize, f64)| !self.limits.excludes(a) && !self.limits.excludes(b);
        let mut pairs: Vec<_> =
            city.demand.pairs().filter(is_open).map(|(a, b, _)| (a, b, distances.crow_km(a, b))).collect();
        pairs.order_by_number(|item| item.2);
        let mut lines = pairs.into_iter().map(|(a, b, _)| corridors.construct_line(a, b, &[]));
        lines.find(|line| self.limits.allowed_km(distances, line).is_none() && !is_built(line, &city.network))
    }
}
