//! The kinds of doubt, and their order.

use crate::city::{Doubt, Fix, Network, StationId};

/// Past this many, the files need another reading rather than a fix for each.
const MAX_DOUBTS: usize = 100;

/// Gravest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum DoubtKind {
    NoLines,
    Labels,
    CloseReading,
    FarStation,
    LongLink,
    SummedPeriods,
    UnusedFile,
    Unmatched,
    Piece,
    RepeatedLine,
    Namesakes,
    NoInterchange,
    Unserved,
    UnusedCounts,
}

impl DoubtKind {
    /// `--accept` takes these, and projects store them, so they never change.
    fn key(self) -> &'static str {
        match self {
            Self::NoLines => "no-lines",
            Self::Labels => "labels",
            Self::CloseReading => "close-reading",
            Self::FarStation => "far-station",
            Self::LongLink => "long-link",
            Self::SummedPeriods => "summed-periods",
            Self::UnusedFile => "unused-file",
            Self::Unmatched => "unmatched",
            Self::Piece => "piece",
            Self::RepeatedLine => "repeated-line",
            Self::Namesakes => "namesakes",
            Self::NoInterchange => "no-interchange",
            Self::Unserved => "unserved",
            Self::UnusedCounts => "unused-counts",
        }
    }
}

pub struct RankedDoubt {
    kind: DoubtKind,
    doubt: Doubt,
}

impl RankedDoubt {
    pub fn new(kind: DoubtKind, subject: &str, finding: String, stations: Vec<String>, fixes: Vec<Fix>) -> Self {
        let key = if subject.is_empty() { kind.key().to_owned() } else { format!("{}:{subject}", kind.key()) };
        Self { kind, doubt: Doubt { key, finding, stations, fixes } }
    }

    /// The first two of `stations` are its subject.
    pub fn at(kind: DoubtKind, stations: &[StationId], network: &Network, finding: String, fixes: Vec<Fix>) -> Self {
        let ids = network.text_ids(stations);
        Self::new(kind, &ids[..ids.len().min(2)].join(","), finding, ids, fixes)
    }
}

/// Gravest first, without those whose key or kind is `accepted`.
pub fn open_doubts(mut doubts: Vec<RankedDoubt>, accepted: &[String]) -> Vec<Doubt> {
    doubts.sort_by_key(|ranked| ranked.kind);
    let mut open: Vec<Doubt> = Vec::new();
    for RankedDoubt { doubt, .. } in doubts {
        let is_accepted = accepted.iter().any(|key| *key == doubt.key || key == doubt.kind());
        let is_same = |other: &Doubt| other.key == doubt.key || (!doubt.fixes.is_empty() && other.fixes == doubt.fixes);
        if !is_accepted && open.len() < MAX_DOUBTS && !open.iter().any(is_same) {
            open.push(doubt);
        }
    }
    open
}
