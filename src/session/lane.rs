//! What jobs are for. At most one job runs in each lane, and starting another cancels it.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Lane {
    Start,
    OpenCity,
    LoadCity,
    Plan,
    DescribeSelected,
    DescribeBestSoFar,
    DescribePinned,
    Improve,
    /// A sweep and the paper's cases share this lane, since each planner keeps the state of only two plans.
    Batch,
    Import,
    PlannedStation,
    Save,
    /// Each export has a lane of its own.
    Export(u64),
}

/// Tells the events of one job from those of an earlier one in its lane.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ticket {
    pub lane: Lane,
    pub number: u64,
}
