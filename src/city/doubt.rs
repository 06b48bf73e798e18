//! Something that looks wrong in a city as it was read, and the ways to settle it.

use serde::{Deserialize, Serialize};

use super::{ChoiceKey, Flag, Network, Note, StationId};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Doubt {
    pub kind: DoubtKind,
    /// The doubt's kind and subject, such as `long-link:alder,kale`. `--accept` takes this key.
    pub key: String,
    /// What looks wrong, as whole sentences with no flag.
    pub finding: String,
    /// The finding as the command line words it.
    pub finding_with_flags: String,
    /// The text ids of the stations that the doubt is about.
    pub stations: Vec<String>,
    /// The ways to settle the doubt, likeliest first.
    pub fixes: Vec<Fix>,
}

/// The kinds of doubt, gravest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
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
    /// A kind that only a later release raises, in a project that it saved.
    Other,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fix {
    /// The words on the fix's button, such as "Join them".
    pub label: String,
    pub flags: Vec<Flag>,
}

impl DoubtKind {
    /// The key of each kind. `--accept` takes these keys, and projects store them, so they never change.
    const KEYS: [(Self, &str); 14] = [
        (Self::NoLines, "no-lines"),
        (Self::Labels, "labels"),
        (Self::CloseReading, "close-reading"),
        (Self::FarStation, "far-station"),
        (Self::LongLink, "long-link"),
        (Self::SummedPeriods, "summed-periods"),
        (Self::UnusedFile, "unused-file"),
        (Self::Unmatched, "unmatched"),
        (Self::Piece, "piece"),
        (Self::RepeatedLine, "repeated-line"),
        (Self::Namesakes, "namesakes"),
        (Self::NoInterchange, "no-interchange"),
        (Self::Unserved, "unserved"),
        (Self::UnusedCounts, "unused-counts"),
    ];

    pub fn key(self) -> &'static str {
        Self::KEYS.iter().find(|(kind, _)| *kind == self).map_or("other", |(_, key)| key)
    }

    /// Returns the kind of the doubt that has this [`Doubt::key`].
    pub fn of_doubt(key: &str) -> Self {
        let start = key.split_once(':').map_or(key, |(start, _)| start);
        Self::KEYS.iter().find(|(_, own)| *own == start).map_or(Self::Other, |(kind, _)| *kind)
    }
}

impl Fix {
    pub fn new(label: impl Into<String>, flags: impl IntoIterator<Item = Flag>) -> Self {
        Self { label: label.into(), flags: flags.into_iter().collect() }
    }

    /// Returns whether the fix only joins stations.
    pub fn is_join(&self) -> bool {
        !self.flags.is_empty() && self.flags.iter().all(|flag| flag.key == ChoiceKey::Join)
    }

    /// Returns the fix's flags as a shell takes them.
    pub fn command(&self) -> String {
        self.flags.iter().map(Flag::to_string).collect::<Vec<_>>().join(" ")
    }
}

impl Doubt {
    /// Makes a doubt. `subject` tells it from others of its kind, and may be empty.
    pub fn new(
        kind: DoubtKind,
        subject: &str,
        finding: impl Into<Note>,
        stations: Vec<String>,
        fixes: Vec<Fix>,
    ) -> Self {
        let key = if subject.is_empty() { kind.key().to_owned() } else { format!("{}:{subject}", kind.key()) };
        let finding = finding.into();
        Self { kind, key, finding_with_flags: finding.with_flags(), finding: finding.text, stations, fixes }
    }

    /// Returns a doubt about `stations`, of which the first two are its subject.
    pub fn at(kind: DoubtKind, stations: &[StationId], network: &Network, finding: String, fixes: Vec<Fix>) -> Self {
        let ids = network.text_ids(stations);
        Self::new(kind, &ids[..ids.len().min(2)].join(","), finding, ids, fixes)
    }

    /// Returns the fix that leaves the city as it is.
    pub fn acceptance(&self) -> Fix {
        Fix::new("Keep as read", [Flag::new(ChoiceKey::Accept, &self.key)])
    }

    /// Returns the finding and then the flags that settle it, for the command line and the report.
    pub fn message(&self) -> String {
        let mut message = self.finding_with_flags.clone();
        for fix in self.fixes.iter().chain([&self.acceptance()]) {
            message += &format!(" {}: {}.", fix.label, fix.command());
        }
        message
    }
}
