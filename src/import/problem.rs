//! Errors in the files or the choices, each with its place, cause and fix.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::city::{NetworkError, words};

/// How many problems of one file, or names in one message, are listed.
const MAX_LISTED: usize = 30;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Problem {
    pub file: String,
    /// Such as "row 12" or "feature 3". Empty if the fault is the whole file's.
    pub place: String,
    /// The cause, then the fix.
    pub message: String,
}

/// Everything that is wrong with a set of files, so that the user can fix it all at once.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Problems(pub Vec<Problem>);

impl Problem {
    /// Whether it is with one of the user's choices, and not with a file.
    pub fn is_of_flag(&self) -> bool {
        self.file.starts_with("--")
    }

    pub fn new(file: &str, place: impl Into<String>, message: impl fmt::Display) -> Self {
        Self { file: file.to_owned(), place: place.into(), message: message.to_string() }
    }

    /// For a file past `MAX_FILE_BYTES`, which can be refused before it is loaded.
    pub fn too_large(file: &str) -> Self {
        Self::new(file, "", "It is larger than 500 MB, which is the limit. Keep fewer rows, or add them up by pair.")
    }
}

impl Problems {
    pub(super) fn of_network(file: &str, faults: &[NetworkError]) -> Self {
        Self(faults.iter().map(|fault| Problem::new(file, "", fault)).collect())
    }

    /// Fails if there are any `problems`, with the first few and a count of the rest.
    pub(super) fn check(problems: impl IntoIterator<Item = Problem>) -> Result<(), Self> {
        let mut problems = problems.into_iter();
        let mut shown: Vec<Problem> = problems.by_ref().take(MAX_LISTED).collect();
        if let Some(next) = problems.next() {
            let rest = words::count(problems.count() + 1, "more problem");
            shown.push(Problem::new(
                &next.file,
                "",
                format!("It has {rest}. Correct those above, and others like them."),
            ));
        }
        if shown.is_empty() { Ok(()) } else { Err(Self(shown)) }
    }
}

/// “a”, “b” and “c”, cut short if there are many.
pub(super) fn quoted<S: AsRef<str>>(items: impl IntoIterator<Item = S>, conjunction: &str) -> String {
    let mut items = items.into_iter();
    let quote = |item: S| format!("“{}”", item.as_ref().chars().take(80).collect::<String>());
    let mut shown: Vec<String> = items.by_ref().take(MAX_LISTED).map(quote).collect();
    let rest = items.count();
    if rest > 0 {
        shown.push(format!("{} more", words::fixed(rest as f64, 0)));
    }
    words::list(shown, conjunction)
}

impl From<Problem> for Problems {
    fn from(problem: Problem) -> Self {
        Self(vec![problem])
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let comma = if self.place.is_empty() { "" } else { ", " };
        write!(f, "{}{comma}{}: {}", self.file, self.place, self.message)
    }
}

impl fmt::Display for Problems {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.iter().map(Problem::to_string).collect::<Vec<_>>().join("\n"))
    }
}

impl std::error::Error for Problems {}
