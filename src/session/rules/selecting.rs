//! The one line that the map highlights and the panel describes, and the lines that are pinned beside it.

use crate::city::{Change, Modification};
use crate::params::{ShownLine, StationList};
use crate::plan::{Author, Proposal};
use crate::report::sentences;
use crate::session::state::Step;
use crate::session::{Job, Lane, LinesToDescribe, Origin, Selection, Session, Shared};

impl Session {
    pub fn selection(&self) -> &Selection {
        &self.results.selection
    }

    /// Returns the line that the map draws: the selected one, or the search's best so far.
    pub fn selected_change(&self) -> Option<Change> {
        match &self.results.selection {
            Selection::Proposal(rank) => match self.plan() {
                Some(plan) => plan.proposals.get(*rank).map(|line| line.change.clone()),
                None => self.best_so_far().cloned(),
            },
            Selection::Line { kind, stops, .. } => {
                let stops = self.inputs()?.network().find_all(&stops.0)?;
                Some(Change { kind: *kind, stops })
            }
            Selection::Drawn => self.drawn().ok(),
        }
    }

    /// Returns the selected line's scores. For a moment after an edit they are those of the line before it, so that the
    /// panel does not jump.
    pub fn selected_scores(&self) -> Option<Shared<Proposal>> {
        match self.results.selection {
            Selection::Proposal(rank) => self.results.proposals.get(rank).filter(|_| self.plan().is_some()).cloned(),
            _ => self
                .lines_to_describe(Lane::DescribeSelected)
                .and(self.described(Lane::DescribeSelected).first().cloned()),
        }
    }

    /// Returns the selected line, once its scores are its own.
    pub fn settled(&self) -> Option<Shared<Proposal>> {
        self.selected_scores().filter(|_| self.jobs.get(Lane::DescribeSelected).is_none())
    }

    /// Returns the scores of the search's best line so far, or of the one just before it.
    pub fn provisional(&self) -> Option<Shared<Proposal>> {
        self.lines_to_describe(Lane::DescribeBestSoFar).and(self.described(Lane::DescribeBestSoFar).first().cloned())
    }

    /// Returns whether the selected line comes from a search that was stopped early.
    pub fn is_from_stopped_search(&self) -> bool {
        let is_from_plan =
            matches!(self.results.selection, Selection::Proposal(_) | Selection::Line { origin: Origin::Frontier, .. });
        is_from_plan && self.plan().is_some_and(|plan| plan.stopped_early)
    }

    /// Returns a pinned line as a change of the city on screen. It may break any limit, as a drawn line may.
    pub fn resolve_pinned(&self, line: &Modification) -> Option<Change> {
        let city = self.current_city()?;
        Some(Change { kind: line.kind, stops: city.summary.network.find_all(&line.stops)? })
    }

    pub fn pinned_scores(&self, line: &Modification) -> Option<Shared<Proposal>> {
        let change = self.resolve_pinned(line)?;
        self.described(Lane::DescribePinned).iter().find(|scored| scored.change == change).cloned()
    }

    pub fn is_selection_pinned(&self) -> bool {
        self.selected_line().is_some_and(|line| self.work().pinned.iter().any(|pinned| pinned.is_same_track(&line)))
    }

    /// Returns what a link or a project must say for the selected line to show again.
    pub(super) fn shown_line(&self) -> ShownLine {
        if let Some(stops) = self.results.stopped_at.clone().filter(|_| self.results.selection == Selection::BEST) {
            return ShownLine { stops, is_stopped: true };
        }
        // The result counts even while something holds planning up, since that is no part of a link.
        let planned = self.results.plan.as_ref().filter(|(inputs, _)| self.are_for_work(inputs));
        let plan = planned.and_then(|(inputs, plan)| Some((inputs.network(), plan.as_ref().ok()?)));
        let is_stopped = plan.is_some_and(|(_, plan)| plan.stopped_early);
        match (&self.results.selection, plan) {
            (Selection::Line { origin, stops, .. }, _) => {
                ShownLine { stops: stops.clone(), is_stopped: is_stopped && *origin == Origin::Frontier }
            }
            (Selection::Proposal(rank), Some((network, plan)))
                if is_stopped || self.results.selection != self.usual_selection() =>
            {
                let stops = plan.proposals.get(*rank).map(|line| network.text_ids(&line.change.stops));
                ShownLine { stops: StationList(stops.unwrap_or_default()), is_stopped }
            }
            _ => ShownLine::default(),
        }
    }

    /// Selects the line that the user clicked. Only the drawn one can be edited.
    pub(super) fn pick(&mut self, selection: Selection) {
        let exists = match &selection {
            Selection::Proposal(rank) => *rank == 0 || self.plan().is_some_and(|plan| *rank < plan.proposals.len()),
            Selection::Line { stops, .. } => stops.0.len() > 1,
            Selection::Drawn => self.usual_selection() == Selection::Drawn,
        };
        if exists {
            if selection != Selection::Drawn {
                self.use_tool(None);
            }
            self.select(selection);
        }
    }

    pub(super) fn select(&mut self, selection: Selection) {
        if let Some((inputs, line)) = self.inputs().zip(self.selected_scores()) {
            let asked = LinesToDescribe { inputs, lines: vec![(line.author, line.change.clone())] };
            self.results.described.insert(Lane::DescribeSelected, (asked, vec![line]));
        }
        self.results.selection = selection;
        self.results.selected_under = self.inputs();
    }

    /// Selects the line that a link or a project shows.
    pub(super) fn select_linked(&mut self, ShownLine { stops, is_stopped }: ShownLine) {
        if stops.0.len() < 2 {
            return;
        }
        self.results.selected_under = None;
        if is_stopped {
            (self.results.selection, self.results.stopped_at, self.results.plan) = (Selection::BEST, Some(stops), None);
            self.jobs.cancel(Lane::Plan);
        } else {
            self.results.selection = Selection::Line { origin: Origin::Link, kind: self.work().kind_of(&stops), stops };
        }
    }

    /// Drops a selection that still waits for its inputs, since the work that it was meant for has changed.
    pub(super) fn forget_linked_selection(&mut self) {
        if self.results.selected_under.is_none() {
            self.reset_selection();
        }
    }

    pub(super) fn reset_selection(&mut self) {
        self.editing.drawn_before = self.work().drawn.clone();
        self.results.selection = self.usual_selection();
        self.results.selected_under = None;
        if self.results.stopped_at.take().is_some() {
            self.jobs.cancel(Lane::Plan);
        }
    }

    /// Selects the best line in place of another of the plan's, which is about to be replaced.
    pub(super) fn leave_proposals(&mut self) {
        if matches!(self.results.selection, Selection::Proposal(_) | Selection::Line { origin: Origin::Frontier, .. }) {
            self.results.selection = Selection::BEST;
        }
    }

    fn usual_selection(&self) -> Selection {
        if self.work().drawn.0.is_empty() && !self.is_editing_line() { Selection::BEST } else { Selection::Drawn }
    }

    pub(super) fn reconcile_selection(&mut self) {
        // The drawn line shows whenever it changes, by undo too.
        if self.editing.drawn_before != self.work().drawn {
            self.editing.drawn_before = self.work().drawn.clone();
            self.select(self.usual_selection());
        }
        let is_stale = self.results.selected_under.as_ref().is_some_and(|inputs| !self.are_for_work(inputs));
        let is_gone = match &self.results.selection {
            Selection::Drawn => self.usual_selection() != Selection::Drawn,
            Selection::Line { origin: Origin::Pinned, stops, .. }
                if self.work().pinned.iter().all(|line| line.stops != stops.0) =>
            {
                true
            }
            Selection::Line { .. } => self.inputs().is_some() && self.selected_change().is_none(),
            Selection::Proposal(_) => false,
        };
        if is_stale || is_gone {
            // New inputs have new proposals. A drawn line that was selected stays so, to be scored again.
            let was_drawn = self.results.selection == Selection::Drawn;
            self.reset_selection();
            if !was_drawn {
                self.results.selection = Selection::BEST;
            }
        }
        self.results.selected_under = self.inputs().or(self.results.selected_under.take());
        self.recognise_linked_line();
    }

    /// Finds a link's line among the proposals, the points of the chart and the pinned lines, once the plan is known.
    fn recognise_linked_line(&mut self) {
        let Selection::Line { origin: Origin::Link, kind, stops } = self.results.selection.clone() else { return };
        let Some((result, change)) = self.result().zip(self.selected_change()) else { return };
        let plan = result.as_ref().ok();
        let rank = plan.and_then(|plan| plan.proposals.iter().position(|line| line.change == change));
        let line = |origin| Selection::Line { origin, kind, stops: stops.clone() };
        self.select(match rank {
            Some(rank) => Selection::Proposal(rank),
            None if self.is_selection_pinned() => line(Origin::Pinned),
            None if plan.is_some_and(|plan| plan.frontier.iter().any(|point| point.change == change)) => {
                line(Origin::Frontier)
            }
            None => return,
        });
    }

    /// Returns the selected line under its title, as it would be pinned.
    fn selected_line(&self) -> Option<Modification> {
        let (change, city) = (self.selected_change().filter(|change| change.stops.len() > 1)?, self.shown_city()?);
        let network = &city.summary.network;
        Some(Modification::new(sentences::title(network, &change.stops), &change, network))
    }

    pub(super) fn toggle_pin(&mut self) {
        if let Some(line) = self.selected_line().filter(|_| self.inputs().is_some()) {
            self.edit(Step::Same, |work| work.toggle_pin(line));
        }
    }

    pub(super) fn pin(&mut self, line: Modification) {
        if !self.work().pinned.iter().any(|pinned| pinned.is_same_track(&line)) {
            self.edit(Step::Same, |work| work.pinned.push(line));
        }
    }

    fn lines_to_describe(&self, lane: Lane) -> Option<LinesToDescribe> {
        let selected = |author| self.selected_change().map(|change| (author, change)).into_iter().collect();
        let mut lines: Vec<(Author, Change)> = match (lane, &self.results.selection) {
            (Lane::DescribePinned, _) => {
                self.work().pinned.iter().filter_map(|line| Some((Author::Drawn, self.resolve_pinned(line)?))).collect()
            }
            (Lane::DescribeBestSoFar, Selection::Proposal(_)) if self.best_so_far().is_some() => {
                selected(Author::Search)
            }
            (Lane::DescribeBestSoFar, _) | (_, Selection::Proposal(_)) => Vec::new(),
            (_, Selection::Line { origin: Origin::Frontier, .. }) => selected(Author::Search),
            _ => selected(Author::Drawn),
        };
        lines.retain(|(_, change)| change.stops.len() > 1);
        Some(LinesToDescribe { inputs: self.inputs()?, lines }).filter(|asked| !asked.lines.is_empty())
    }

    /// Returns the lines that a lane last described, if that was under the present inputs.
    fn described(&self, lane: Lane) -> &[Shared<Proposal>] {
        match self.results.described.get(&lane) {
            Some((asked, lines)) if Some(&asked.inputs) == self.inputs().as_ref() => lines,
            _ => &[],
        }
    }

    pub(super) fn reconcile_descriptions(&mut self) {
        for lane in [Lane::DescribeSelected, Lane::DescribeBestSoFar, Lane::DescribePinned] {
            let answered = self.results.described.get(&lane).map(|(asked, _)| asked);
            let wanted = self.lines_to_describe(lane).filter(|wanted| Some(wanted) != answered);
            self.jobs.want(lane, wanted.map(Job::Describe));
        }
    }

    pub(super) fn take_described(&mut self, lane: Lane, asked: LinesToDescribe, lines: Vec<Proposal>) {
        self.results.described.insert(lane, (asked, lines.into_iter().map(Shared::new).collect()));
    }
}
