//! Why planning gave no line, and which settings would give one. `BrokenLimit` words the details of each limit.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{BrokenLimit, WorkerLost};
use crate::city::{LookupError, words};
use crate::params::{Length, Setting, Wording};

/// Stations are seldom nearer to each other than this.
const SHORTEST_USEFUL_KM: f64 = 0.5;
/// A budget that is offered leaves this much room, since no line is exactly as long as the minimum.
const BUDGET_MARGIN: f64 = 1.5;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum PlanError {
    #[error(transparent)]
    NoLine(#[from] NoLine),
    #[error("Stopped before a line was found.")]
    Stopped,
    #[error("The calculation broke off. {0}")]
    WorkerLost(#[from] WorkerLost),
}

impl PlanError {
    /// Returns the message with labels in place of keys.
    pub fn for_page(&self) -> String {
        match self {
            Self::NoLine(no_line) => no_line.for_page(),
            _ => self.to_string(),
        }
    }
}

/// The reason why no line is possible. It holds stations by their names.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum NoLine {
    NoTrips,
    UnknownRequired(LookupError),
    UnknownExcluded(LookupError),
    MinAboveMax {
        min: Length,
        max: Length,
    },
    /// The budget buys less track than `min-length`.
    BudgetTooSmall {
        min: Length,
        bought: Length,
        /// The cost of the shortest line that is allowed, in millions.
        needed_millions: f64,
    },
    RequiredAndExcluded {
        stations: Vec<String>,
    },
    TooFewStations,
    /// `line-headways` names a line that is not among `lines`.
    UnknownLine {
        line: String,
        lines: Vec<String>,
    },
    NoTerminus {
        required: Vec<String>,
    },
    GreedyCannotExtend,
    /// The line that came nearest to the limits still breaks these.
    NearestMiss {
        from: String,
        to: String,
        broken: Vec<BrokenLimit>,
        /// Whether the greedy was asked for, and only the search is known to find that line.
        needs_search: bool,
    },
    /// Every line that the greedy builds lies within one of today's services.
    GreedyAddsNothing,
}

impl NoLine {
    /// Returns the cause and the fix, with labels in place of keys.
    pub fn for_page(&self) -> String {
        self.message(Wording::Labels)
    }

    /// Returns what stood in the way, without the fix, and with labels in place of keys.
    pub fn cause_for_page(&self) -> String {
        self.cause(Wording::Labels)
    }

    fn message(&self, wording: Wording) -> String {
        format!("{} {}", self.cause(wording), self.fix(wording))
    }

    /// Returns what stood in the way, without the fix.
    pub fn cause(&self, wording: Wording) -> String {
        let [require, exclude] = ["require", "exclude"].map(|key| wording.field(key));
        match self {
            Self::NoTrips => "The demand has no trips between two stations.".to_owned(),
            Self::UnknownRequired(unknown) => format!("{require} cannot be met. {unknown}"),
            Self::UnknownExcluded(unknown) => format!("{exclude} cannot be met. {unknown}"),
            Self::MinAboveMax { min, max } => {
                format!("{} ({min}) is above {} ({max}).", wording.subject("min-length"), wording.name("max-length"))
            }
            Self::BudgetTooSmall { min, bought, .. } => {
                format!("The budget buys {bought}, less than {} ({min}).", wording.name("min-length"))
            }
            Self::RequiredAndExcluded { stations } => {
                format!("{require} and {exclude} both name {}.", words::list(stations, "and"))
            }
            Self::TooFewStations => format!("{exclude} leaves fewer than two stations."),
            Self::UnknownLine { line, .. } => {
                format!("{} names “{line}”, which is no line of this city.", wording.field("line-headways"))
            }
            Self::NoTerminus { required } if required.is_empty() => {
                "No service ends where it could be extended from.".to_owned()
            }
            Self::NoTerminus { required } => format!(
                "No extension can include {}: it starts at a terminus, and calls nowhere that its services already do.",
                words::list(required, "and")
            ),
            Self::GreedyCannotExtend => "The paper's greedy builds only new lines.".to_owned(),
            Self::NearestMiss { from, to, broken, .. } => {
                let limits = words::list(broken.iter().map(|limit| limit.name(wording)), "and");
                let detail = if wording == Wording::Keys { BrokenLimit::to_string } else { BrokenLimit::for_page };
                let details: Vec<String> = broken.iter().map(detail).collect();
                format!(
                    "No line was found within {limits}. The nearest runs from {from} to {to}. {}",
                    details.join(" ")
                )
            }
            Self::GreedyAddsNothing => {
                "Each line that the greedy builds for this demand lies within one of today's services.".to_owned()
            }
        }
    }

    /// Returns settings that together would give a line. There are none where the fix is the user's to choose.
    pub fn remedy(&self) -> Vec<Setting> {
        let use_search = Setting { key: "method", value: "search".to_owned() };
        match self {
            // No shorter line would be of use.
            Self::BudgetTooSmall { bought, needed_millions, .. } if bought.km() < SHORTEST_USEFUL_KM => {
                vec![Setting { key: "budget", value: (BUDGET_MARGIN * needed_millions).ceil().to_string() }]
            }
            Self::MinAboveMax { max, .. } | Self::BudgetTooSmall { bought: max, .. } => {
                let half = Length::rounded(max.km() / 2.0, max.units, f64::floor);
                vec![Setting { key: "min-length", value: half.to_setting() }]
            }
            Self::NearestMiss { broken, needs_search, .. } => {
                match broken.iter().map(BrokenLimit::remedy).collect::<Option<Vec<Setting>>>() {
                    Some(settings) if *needs_search => [settings, vec![use_search]].concat(),
                    Some(settings) => settings,
                    // Only the greedy's lines miss required stops.
                    None => vec![use_search],
                }
            }
            Self::GreedyAddsNothing | Self::GreedyCannotExtend => vec![use_search],
            Self::NoTerminus { .. } => vec![Setting { key: "build", value: "line".to_owned() }],
            Self::NoTrips
            | Self::UnknownLine { .. }
            | Self::UnknownRequired(_)
            | Self::UnknownExcluded(_)
            | Self::RequiredAndExcluded { .. }
            | Self::TooFewStations => Vec::new(),
        }
    }

    fn fix(&self, wording: Wording) -> String {
        let [require, exclude] = ["require", "exclude"].map(|key| wording.field(key));
        let settings = words::list(self.remedy().iter().map(|setting| wording.setting(setting)), "and");
        match self {
            Self::NoTrips => "Check its filters and its names.".to_owned(),
            Self::UnknownRequired(_) => format!("Correct it, or take it out of {require}."),
            Self::UnknownExcluded(_) => format!("Correct it, or take it out of {exclude}."),
            Self::RequiredAndExcluded { .. } => "Take each out of one.".to_owned(),
            Self::TooFewStations => "Take some out of it.".to_owned(),
            Self::UnknownLine { lines, .. } => {
                format!("Take it out, or give {}.", words::list(lines.iter().take(20), "or"))
            }
            Self::NoTerminus { .. } => format!("Change {require} or {exclude}, or set {settings}."),
            Self::MinAboveMax { .. }
            | Self::BudgetTooSmall { .. }
            | Self::NearestMiss { .. }
            | Self::GreedyAddsNothing
            | Self::GreedyCannotExtend => {
                format!("Set {settings}.")
            }
        }
    }
}

impl fmt::Display for NoLine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message(Wording::Keys))
    }
}

impl std::error::Error for NoLine {}
