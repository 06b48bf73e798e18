//! Something that looks wrong in a city as it was read, and the ways to settle it.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Doubt {
    /// Its kind and its subject, such as `long-link:alder,kale`. `--accept` takes it.
    pub key: String,
    /// What looks wrong, as a sentence.
    pub finding: String,
    /// The text ids of the stations that it is about.
    pub stations: Vec<String>,
    /// Likeliest first.
    pub fixes: Vec<Fix>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fix {
    /// Such as "Join them".
    pub label: String,
    pub flags: Vec<Flag>,
}

/// A flag of the command line that says how to read the files, such as `--join A+B`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Flag {
    /// Without its dashes.
    pub name: String,
    pub value: String,
}

impl Flag {
    /// Links have the same keys.
    pub const NAMES: [&str; 9] = ["read", "where", "match", "join", "split", "cut", "drop", "drop-line", "accept"];

    pub fn new(name: &str, value: impl Into<String>) -> Self {
        Self { name: name.to_owned(), value: value.into() }
    }

    /// For `join` and `cut`.
    pub fn of_pair(name: &str, [a, b]: [&str; 2]) -> Self {
        Self::new(name, if b.contains('+') || a.contains(" + ") { format!("{a} + {b}") } else { format!("{a}+{b}") })
    }
}

/// As a shell takes it.
impl std::fmt::Display for Flag {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if self.value.chars().all(|letter| letter.is_alphanumeric() || "+-_=:,./@".contains(letter)) {
            write!(f, "--{} {}", self.name, self.value)
        } else {
            write!(f, "--{} '{}'", self.name, self.value.replace('\'', r"'\''"))
        }
    }
}

impl Fix {
    pub fn new(label: impl Into<String>, flags: impl IntoIterator<Item = Flag>) -> Self {
        Self { label: label.into(), flags: flags.into_iter().collect() }
    }

    pub fn command(&self) -> String {
        self.flags.iter().map(Flag::to_string).collect::<Vec<_>>().join(" ")
    }
}

impl Doubt {
    pub fn kind(&self) -> &str {
        self.key.split(':').next().unwrap_or_default()
    }

    /// The fix that leaves the city as it is.
    pub fn acceptance(&self) -> Fix {
        Fix::new("Keep as read", [Flag::new("accept", &self.key)])
    }

    /// The finding, and then the flags that settle it.
    pub fn message(&self) -> String {
        let mut message = self.finding.clone();
        for fix in self.fixes.iter().chain([&self.acceptance()]) {
            message += &format!(" {}: {}.", fix.label, fix.command());
        }
        message
    }
}
