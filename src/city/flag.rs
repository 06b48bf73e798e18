//! One of the user's choices about how to read the files, as a value.

use std::fmt;

use serde::{Deserialize, Serialize};

/// The key that says which of the user's choices is meant. It displays as the command line's flag, such as
/// `--read count`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ChoiceKey {
    /// The answer to the question with this key. A key such as `crs` stands for `crs:FILE` of every file.
    Read(String),
    Where,
    Match,
    Join,
    Split,
    Cut,
    Drop,
    DropLine,
    Accept,
}

/// One choice with its value. It displays as a shell takes it, such as `--join A+B`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Flag {
    pub key: ChoiceKey,
    pub value: String,
}

/// The key of the one question that has a flag of its own.
const SHEET: &str = "sheet";

impl ChoiceKey {
    pub fn read(question: &str) -> Self {
        Self::Read(question.to_owned())
    }

    pub fn is_sheet(&self) -> bool {
        matches!(self, Self::Read(question) if question == SHEET)
    }

    /// Returns the flag's name without its dashes, which is also its key in links and projects.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Read(_) => "read",
            Self::Where => "where",
            Self::Match => "match",
            Self::Join => "join",
            Self::Split => "split",
            Self::Cut => "cut",
            Self::Drop => "drop",
            Self::DropLine => "drop-line",
            Self::Accept => "accept",
        }
    }

    /// Returns the flag with a sample value, unquoted, such as `--read count=COLUMN`. The sample may be empty.
    pub fn usage(&self, sample: &str) -> String {
        match self {
            _ if sample.is_empty() => self.to_string(),
            Self::Read(_) if !self.is_sheet() => format!("{self}={sample}"),
            _ => format!("{self} {sample}"),
        }
    }
}

impl fmt::Display for ChoiceKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            _ if self.is_sheet() => write!(f, "--{SHEET}"),
            Self::Read(question) => write!(f, "--read {question}"),
            _ => write!(f, "--{}", self.name()),
        }
    }
}

impl Flag {
    /// The values of [`ChoiceKey::name`].
    pub const NAMES: [&str; 9] = ["read", "where", "match", "join", "split", "cut", "drop", "drop-line", "accept"];

    pub fn new(key: ChoiceKey, value: impl Into<String>) -> Self {
        Self { key, value: value.into() }
    }

    /// Returns the flag that gives `answer` to the question with this key.
    pub fn read(question: &str, answer: &str) -> Self {
        Self::new(ChoiceKey::read(question), answer)
    }

    /// Returns the flag that keeps the rows with `value` in `column`.
    pub fn filter(column: &str, value: &str) -> Self {
        Self::new(ChoiceKey::Where, format!("{column}={value}"))
    }

    /// Returns the flag that takes the demand's `name` for `station`.
    pub fn matching(name: &str, station: &str) -> Self {
        Self::new(ChoiceKey::Match, format!("{name}={station}"))
    }

    /// Returns a join or a cut of two stations.
    pub fn of_pair(key: ChoiceKey, [a, b]: [&str; 2]) -> Self {
        Self::new(key, if b.contains('+') || a.contains(" + ") { format!("{a} + {b}") } else { format!("{a}+{b}") })
    }

    /// Reads a flag from its [`ChoiceKey::name`] and its [`Self::argument`]. Returns `None` if they make no flag.
    pub fn parse(name: &str, argument: &str) -> Option<Self> {
        use ChoiceKey::{Accept, Cut, Drop, DropLine, Join, Match, Split, Where};
        match [Where, Match, Join, Split, Cut, Drop, DropLine, Accept].into_iter().find(|key| key.name() == name) {
            Some(key) => Some(Self::new(key, argument)),
            None if name == "read" => argument.split_once('=').map(|(question, answer)| Self::read(question, answer)),
            None => None,
        }
    }

    /// Returns what follows the flag's name in a link or a project, such as `count=riders`.
    pub fn argument(&self) -> String {
        match &self.key {
            ChoiceKey::Read(question) => format!("{question}={}", self.value),
            _ => self.value.clone(),
        }
    }

    /// Returns the choice in plain words for the page, such as `join “a” and “b”`.
    pub fn describe(&self) -> String {
        let value = &self.value;
        let (left, right) = key_and_value(value).unwrap_or_else(|_| (value.clone(), String::new()));
        let stations = two_stations(value).map_or_else(|_| format!("“{value}”"), |[a, b]| format!("“{a}” and “{b}”"));
        match &self.key {
            ChoiceKey::Read(question) => describe_answer(question, value),
            ChoiceKey::Where => format!("keep the rows whose “{left}” is “{right}”"),
            ChoiceKey::Match => format!("take the demand's “{left}” for the station “{right}”"),
            ChoiceKey::Join => format!("join {stations}"),
            ChoiceKey::Split => format!("keep “{value}” apart"),
            ChoiceKey::Cut => format!("cut the link between {stations}"),
            ChoiceKey::Drop => format!("leave out the station “{value}”"),
            ChoiceKey::DropLine => format!("leave out the line “{value}”"),
            ChoiceKey::Accept => "keep a doubtful part of the city as it was read".to_owned(),
        }
    }
}

impl fmt::Display for Flag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, argument) =
            if self.key.is_sheet() { (SHEET, self.value.clone()) } else { (self.key.name(), self.argument()) };
        if argument.chars().all(|letter| letter.is_alphanumeric() || "+-_=:,./@".contains(letter)) {
            write!(f, "--{name} {argument}")
        } else {
            write!(f, "--{name} '{}'", argument.replace('\'', r"'\''"))
        }
    }
}

fn describe_answer(question: &str, answer: &str) -> String {
    let (topic, subject) = question.split_once(':').unwrap_or((question, ""));
    let topic = match topic {
        "role" => "the role",
        "encoding" => "the encoding",
        "crs" => "the coordinate system",
        "axes" => "the order of the axes",
        "longitude" => "the column of longitudes",
        "latitude" => "the column of latitudes",
        "name" => "the stations' names",
        "id" => "the stations' ids",
        "weight" => "how busy each station is",
        "station-line" => "the lines of each station",
        "line" => "the line of each piece of track",
        "colour" => "the lines' colours",
        "sequence" => "the order of the stations",
        "ring" => "whether to close the ring",
        "branch" => "whether to start a branch at a jump in the list",
        "swap" => "whether to mend the order of the stops",
        "status" => "whether a station is in service",
        "in-service" => "a value that means in service",
        "lines" => "a line to keep",
        "modes" => "a mode to keep",
        "routes" => "a route to keep",
        "day" => "the day of the timetable",
        "hours" => "the hours of the timetable",
        "demand" => "a file of trips",
        SHEET => "a sheet to read",
        "matrix" => "the matrix to read",
        "rows" => "the rows of the matrix",
        "origin" => "the column of origins",
        "destination" => "the column of destinations",
        "count" => "a column of trips",
        "decimal" => "the decimal mark",
        "label" => "what the demand names the stations by",
        "period" => "the period of the trips",
        "population" => "the column of people",
        "jobs" => "the column of jobs",
        "zone-name" => "the zones' names",
        "backdrop" => "the kind of backdrop",
        _ => return format!("answer “{answer}” to the question “{question}”"),
    };
    if subject.is_empty() {
        format!("take “{answer}” for {topic}")
    } else {
        format!("take “{answer}” for {topic} of {subject}")
    }
}

/// Splits `KEY=VALUE`. The error says how to write it.
pub fn key_and_value(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=').map(|(key, value)| (key.to_owned(), value.to_owned())).ok_or("put = between the two")
}

/// Splits `A+B` at the last plus sign, since a name may begin "S+U". The error says how to write it.
pub fn two_stations(text: &str) -> Result<[String; 2], &'static str> {
    let parted = text.rsplit_once(" + ").or_else(|| text.rsplit_once('+'));
    parted.map(|(a, b)| [a.to_owned(), b.to_owned()]).ok_or("put + between the two stations")
}
