//! Errors in the files or the choices, each with its place, cause and fix.

use std::collections::BTreeSet;
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::city::{Flag, NetworkError, Prompt, words};

/// How many problems of one file, or names in one message, are listed.
const MAX_LISTED: usize = 30;
/// How many files, places or choices with the same fault the page names.
const MAX_NAMED: usize = 3;

/// A fault in a file or in a choice. It displays as the command line words it. Its `file`, `place` and `message` hold
/// no flag.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Problem {
    /// The file's name, which is empty if a choice is at fault.
    pub file: String,
    /// The place in the file, such as "row 12" or "feature 3". It is empty if the fault is the whole file's.
    pub place: String,
    /// The cause, and then any fix that is none of the user's choices.
    pub message: String,
    pub fix: Option<Box<ProblemFix>>,
    /// A last sentence for the command line alone, such as the keys that a flag takes.
    pub usage: Option<String>,
}

/// The change to the user's choices that settles a problem.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum ProblemFix {
    /// These choices cannot be followed. `Choices::withdraw` takes them back.
    Withdraw(Vec<Flag>),
    /// The user has a choice to make.
    Choose(Prompt),
}

/// Everything that is wrong with a set of files, so that the user can fix it all at once.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Problems(pub Vec<Problem>);

impl Problem {
    pub fn new(file: &str, place: impl Into<String>, message: impl fmt::Display) -> Self {
        Self { file: file.to_owned(), place: place.into(), message: message.to_string(), fix: None, usage: None }
    }

    /// Returns the problem that the choices of `flags` cannot be followed.
    pub(super) fn of_choices(flags: Vec<Flag>, message: String) -> Self {
        Self { fix: Some(ProblemFix::Withdraw(flags).into()), ..Self::new("", "", message) }
    }

    /// Adds the choice that would settle the problem.
    pub(super) fn with_prompt(self, prompt: Prompt) -> Self {
        Self { fix: Some(ProblemFix::Choose(prompt).into()), ..self }
    }

    /// Returns the choices that cannot be followed. There are none if a file is at fault.
    pub fn rejected_choices(&self) -> &[Flag] {
        match self.fix.as_deref() {
            Some(ProblemFix::Withdraw(flags)) => flags,
            _ => &[],
        }
    }

    /// Returns the problem in words with no flag.
    pub fn for_page(&self) -> String {
        paragraph(&[self])
    }

    fn message_for_page(&self) -> String {
        match self.fix.as_deref() {
            Some(ProblemFix::Choose(prompt)) => format!("{} {}", self.message, prompt.for_page()),
            _ => self.message.clone(),
        }
    }

    fn file_and_place(&self) -> String {
        if self.place.is_empty() { self.file.clone() } else { format!("{}, {}", self.file, self.place) }
    }

    /// Returns the problem of a file past `MAX_FILE_BYTES`, which can be refused before it is loaded.
    pub fn too_large(file: &str) -> Self {
        Self::new(file, "", "It is larger than 500 MB, which is the limit. Keep fewer rows, or add them up by pair.")
    }
}

impl Problems {
    /// Returns one paragraph with no flag for each distinct message, in the order in which they first occur.
    pub fn for_page(&self) -> Vec<String> {
        let mut groups: Vec<(String, Vec<&Problem>)> = Vec::new();
        for problem in &self.0 {
            let message = problem.message_for_page();
            match groups.iter_mut().find(|(shared, _)| *shared == message) {
                Some((_, group)) => group.push(problem),
                None => groups.push((message, vec![problem])),
            }
        }
        groups.iter().map(|(_, group)| paragraph(group)).collect()
    }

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

/// Words one or more problems that have the same message.
fn paragraph(problems: &[&Problem]) -> String {
    let (first, message) = (problems[0], problems[0].message_for_page());
    if !first.rejected_choices().is_empty() {
        let choices = problems.iter().flat_map(|problem| problem.rejected_choices()).map(Flag::describe);
        return format!("Your choice to {} cannot be followed. {message}", first_few(choices, "choice"));
    }
    let subject = if problems.iter().all(|problem| problem.place.is_empty()) {
        first_few(problems.iter().map(|problem| problem.file.clone()), "file")
    } else if problems.iter().all(|problem| problem.file == first.file && !problem.place.is_empty()) {
        format!("{}, {}", first.file, first_few(problems.iter().map(|problem| problem.place.clone()), "place"))
    } else {
        first_few(problems.iter().map(|problem| problem.file_and_place()), "place")
    };
    format!("{subject}: {message}")
}

/// Lists the first few distinct items and counts the rest, as in "a, b, c and 14 more files".
fn first_few(items: impl Iterator<Item = String>, noun: &str) -> String {
    let mut seen = BTreeSet::new();
    let mut items: Vec<String> = items.filter(|item| seen.insert(item.clone())).collect();
    if items.len() > MAX_NAMED + 1 {
        let rest = items.split_off(MAX_NAMED).len();
        items.push(words::count(rest, &format!("more {noun}")));
    }
    // Commas cannot part items such as "row 2, column 3".
    if items.iter().any(|item| item.contains(", ")) { items.join("; ") } else { words::list(items, "and") }
}

/// Lists the items as “a”, “b” and “c”, cut short if there are many.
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
        match self.rejected_choices().first() {
            Some(flag) => write!(f, "{}: {}", flag.key, self.message)?,
            None => write!(f, "{}: {}", self.file_and_place(), self.message)?,
        }
        if let Some(ProblemFix::Choose(prompt)) = self.fix.as_deref() {
            write!(f, " {}", prompt.with_flags())?;
        }
        self.usage.iter().try_for_each(|usage| write!(f, " {usage}"))
    }
}

impl fmt::Display for Problems {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.iter().map(Problem::to_string).collect::<Vec<_>>().join("\n"))
    }
}

impl std::error::Error for Problems {}
