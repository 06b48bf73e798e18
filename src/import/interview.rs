//! Puts each guess to the user's choices, and keeps the record of one draft.

use std::collections::BTreeSet;

use super::problem::quoted;
use super::{Choices, Problem, Question, Review};

/// The option that stands for no property, or no column.
pub const NONE: &str = "none";

pub struct Interview<'a> {
    pub choices: &'a Choices,
    pub review: Review,
    pub notes: Vec<String>,
    /// Choices that name nothing in the files. Reading goes on with the guess, so that the review is whole.
    pub problems: Vec<Problem>,
    asked: BTreeSet<String>,
}

impl Question {
    /// A question whose options are their own labels.
    pub(super) fn new<S: AsRef<str>>(key: &str, label: &str, options: impl IntoIterator<Item = S>) -> Self {
        Self::labelled(key, label, options.into_iter().map(|it| (it.as_ref().to_owned(), it.as_ref().to_owned())))
    }

    pub(super) fn labelled<S: Into<String>>(key: &str, label: &str, options: impl IntoIterator<Item = (S, S)>) -> Self {
        let options = options.into_iter().map(|(value, label)| (value.into(), label.into())).collect();
        Self { key: key.into(), label: label.into(), options, chosen: Vec::new(), several: false, doubtful: false }
    }

    pub(super) fn guess<S: Into<String>>(self, guess: impl IntoIterator<Item = S>) -> Self {
        Self { chosen: guess.into_iter().map(Into::into).collect(), ..self }
    }

    pub(super) fn doubtful(self, doubtful: bool) -> Self {
        Self { doubtful, ..self }
    }

    /// Adds the option [`NONE`], which is also the guess if there is no other.
    pub(super) fn or_none(mut self) -> Self {
        self.options.push((NONE.into(), NONE.into()));
        if self.chosen.is_empty() {
            self.chosen.push(NONE.into());
        }
        self
    }

    fn flag(&self) -> String {
        if self.key == "sheet" { "--sheet NAME".to_owned() } else { format!("--read {}=…", self.key) }
    }

    fn option_named(&self, answer: &str) -> Option<String> {
        if self.options.is_empty() {
            return Some(answer.trim().to_owned());
        }
        let exact = self.options.iter().find(|(value, _)| value == answer);
        let by_value = || self.options.iter().find(|(value, _)| same_text(value, answer));
        let by_label = || self.options.iter().find(|(_, label)| same_text(label, answer));
        exact.or_else(by_value).or_else(by_label).map(|(value, _)| value.clone())
    }
}

/// Whether two texts differ only in case and in the spaces around them.
pub fn same_text(a: &str, b: &str) -> bool {
    a.trim().to_lowercase() == b.trim().to_lowercase()
}

/// A key such as `crs:stops.csv` also answers to `crs`.
fn answers_to(key: &str, given: &str) -> bool {
    same_text(key, given) || key.split_once(':').is_some_and(|(general, _)| same_text(general, given))
}

impl<'a> Interview<'a> {
    pub fn new(choices: &'a Choices) -> Self {
        Self { choices, review: Review::default(), notes: Vec::new(), problems: Vec::new(), asked: BTreeSet::new() }
    }

    /// What the user gave for `key`, unchecked.
    pub fn answer(&self, key: &str) -> Option<&'a [String]> {
        let given = self.choices.answers.iter().filter(|(given, _)| answers_to(key, given));
        given.max_by_key(|(given, _)| given.len()).map(|(_, values)| values.as_slice())
    }

    /// The user's answer, or else the guess.
    pub fn one(&mut self, question: Question) -> Option<String> {
        self.ask(question).into_iter().next()
    }

    pub fn several(&mut self, question: Question) -> Vec<String> {
        self.ask(Question { several: true, ..question })
    }

    fn ask(&mut self, mut question: Question) -> Vec<String> {
        match self.answer(&question.key).map(|answers| checked(&question, answers)) {
            Some(Ok(chosen)) => (question.chosen, question.doubtful) = (chosen, false),
            Some(Err(message)) => {
                self.refuse(format!("--read {}", question.key).replace("--read sheet", "--sheet"), message);
                question.doubtful = true;
            }
            None if question.doubtful && !question.chosen.is_empty() => {
                let others = question.options.iter().map(|(value, _)| value).filter(|it| !question.chosen.contains(it));
                let others = if (2..=6).contains(&question.options.len()) {
                    format!(", not {}", quoted(others, "or"))
                } else {
                    "".into()
                };
                let taken = quoted(&question.chosen, "and");
                self.note(format!("{}: took {taken}{others} ({} changes that).", question.label, question.flag()));
            }
            None => {}
        }
        let chosen = question.chosen.clone();
        if self.asked.insert(question.key.clone()) && (question.options.len() != 1 || question.doubtful) {
            self.review.in_doubt |= question.doubtful;
            self.review.questions.push(question);
        }
        chosen
    }

    pub fn note(&mut self, note: String) {
        self.notes.push(note);
    }

    /// A note that is worth a look at the review.
    pub fn warn(&mut self, note: String) {
        self.review.in_doubt = true;
        self.note(note);
    }

    /// Records that the choice made by `flag` cannot be followed.
    pub fn refuse(&mut self, flag: impl AsRef<str>, message: String) {
        self.problems.push(Problem::new(flag.as_ref(), "", message));
    }

    /// Refuses answers to questions that these files do not raise.
    pub fn refuse_unasked(&mut self) {
        for given in self.choices.answers.keys() {
            if !self.asked.iter().any(|key| answers_to(key, given)) {
                let (flag, what) = match given.as_str() {
                    "sheet" => ("--sheet".to_owned(), "The demand is in no workbook".to_owned()),
                    _ => (format!("--read {given}"), format!("These files raise no question “{given}”")),
                };
                let keys = self.asked.iter().map(String::as_str).collect::<Vec<_>>().join(", ");
                self.refuse(flag, format!("{what}. Leave it out, or use one of these keys: {keys}."));
            }
        }
    }
}

fn checked(question: &Question, answers: &[String]) -> Result<Vec<String>, String> {
    let options = || quoted(question.options.iter().map(|(value, _)| value), "or");
    if answers.is_empty() || answers.len() > 1 && !question.several {
        return Err(format!("It takes one value, and has {}. Choose {}.", answers.len(), options()));
    }
    let mut chosen = Vec::new();
    for answer in answers {
        let option = question.option_named(answer);
        let option = option.ok_or_else(|| format!("There is no “{answer}” to choose. Choose {}.", options()))?;
        if !chosen.contains(&option) {
            chosen.push(option);
        }
    }
    Ok(chosen)
}
