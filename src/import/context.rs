//! The state that every step of an import shares: the user's choices, and the review, notes and problems so far.

use std::collections::BTreeSet;

use super::doubts::{DoubtKind, RankedDoubt};
use super::problem::quoted;
use super::{Choices, Problem, Question, Review};
use crate::city::{Fix, Flag};

pub struct ImportContext<'a> {
    pub choices: &'a Choices,
    pub review: Review,
    pub notes: Vec<String>,
    pub doubts: Vec<RankedDoubt>,
    /// Choices that name nothing in the files. Reading goes on with the guess, so that the review is complete.
    pub rejected_choices: Vec<Problem>,
    asked_keys: BTreeSet<String>,
}

/// Whether two texts differ only in case and in the spaces around them.
pub fn same_text(a: &str, b: &str) -> bool {
    a.trim().to_lowercase() == b.trim().to_lowercase()
}

impl<'a> ImportContext<'a> {
    pub fn new(choices: &'a Choices) -> Self {
        Self {
            choices,
            review: Review::default(),
            notes: Vec::new(),
            doubts: Vec::new(),
            rejected_choices: Vec::new(),
            asked_keys: BTreeSet::new(),
        }
    }

    /// What the user gave for `key`, unchecked. An answer for one file overrides one for all files.
    pub fn user_answer(&self, key: &str) -> Option<&'a [String]> {
        let matching = self.choices.answers.iter().filter(|(user_key, _)| key_matches(key, user_key));
        let (_, values) = matching.max_by_key(|(user_key, _)| user_key.len())?;
        Some(values)
    }

    /// Records the question in the review, and returns the user's answer or else the guess.
    pub fn choose_one(&mut self, question: Question) -> Option<String> {
        self.resolve(question).into_iter().next()
    }

    /// Like [`Self::choose_one`], but returns the index of the option.
    pub fn choose_index(&mut self, question: Question) -> Option<usize> {
        let values: Vec<String> = question.option_values().cloned().collect();
        let chosen = self.choose_one(question)?;
        values.iter().position(|value| *value == chosen)
    }

    /// Like [`Self::choose_one`], for a question that takes several values.
    pub fn choose_many(&mut self, question: Question) -> Vec<String> {
        self.resolve(Question { several: true, ..question })
    }

    fn resolve(&mut self, mut question: Question) -> Vec<String> {
        if let Some(answers) = self.user_answer(&question.key) {
            match validate(&question, answers) {
                Ok(chosen) => {
                    question.chosen = chosen;
                    question.doubtful = false;
                }
                Err(message) => {
                    self.reject(&flag_for(&question.key), message);
                    question.doubtful = true;
                }
            }
        } else if question.doubtful && !question.chosen.is_empty() {
            self.note(describe_guess(&question));
        }
        let chosen = question.chosen.clone();
        let is_new = self.asked_keys.insert(question.key.clone());
        if is_new && (question.options.len() != 1 || question.doubtful) {
            self.review.in_doubt |= question.doubtful;
            self.review.questions.push(question);
        }
        chosen
    }

    /// Says in a note what was guessed, for a guess that matters though it is not in doubt.
    pub fn note_guess(&mut self, question: &Question) {
        if !question.doubtful && self.user_answer(&question.key).is_none() {
            self.note(describe_guess(question));
        }
    }

    /// Raises a doubt that is about no station. `subject` tells it from others of its kind.
    pub fn doubt(&mut self, kind: DoubtKind, subject: &str, finding: String, fixes: Vec<Fix>) {
        self.doubts.push(RankedDoubt::new(kind, subject, finding, Vec::new(), fixes));
    }

    /// Raises a doubt for a guess that `rival` nearly won, unless the user has answered the question.
    pub fn doubt_guess(&mut self, question: &Question, rival: &str) {
        if self.user_answer(&question.key).is_none() {
            let taken = quoted(&question.chosen, "and");
            let finding = format!("{}: took {taken}, but “{rival}” fits about as well.", question.label);
            let fix = Fix::new(format!("Take “{rival}”"), [Flag::new("read", format!("{}={rival}", question.key))]);
            self.doubt(DoubtKind::CloseReading, &question.key, finding, vec![fix]);
        }
    }

    pub fn note(&mut self, note: String) {
        // Several files may give the same note.
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    /// Adds a note, and marks the review as one that the user should check.
    pub fn warn(&mut self, note: String) {
        self.review.in_doubt = true;
        self.note(note);
    }

    /// Records that the choice made by the command-line `flag` cannot be followed.
    pub fn reject(&mut self, flag: &str, message: String) {
        self.rejected_choices.push(Problem::new(flag, "", message));
    }

    /// Rejects answers to questions that these files do not raise.
    pub fn reject_unused_answers(&mut self) {
        for user_key in self.choices.answers.keys() {
            if self.asked_keys.iter().any(|key| key_matches(key, user_key)) {
                continue;
            }
            let cause = if user_key == "sheet" {
                "The demand is in no workbook".to_owned()
            } else {
                format!("These files raise no question “{user_key}”")
            };
            let keys = self.asked_keys.iter().map(String::as_str).collect::<Vec<_>>().join(", ");
            self.reject(&flag_for(user_key), format!("{cause}. Leave it out, or use one of these keys: {keys}."));
        }
    }
}

/// A question's key such as `crs:stops.csv` is matched by itself and by `crs`.
fn key_matches(key: &str, user_key: &str) -> bool {
    same_text(key, user_key) || key.split_once(':').is_some_and(|(general, _)| same_text(general, user_key))
}

/// The command-line flag that answers the question with this key.
fn flag_for(key: &str) -> String {
    if key == "sheet" { "--sheet".to_owned() } else { format!("--read {key}") }
}

fn describe_guess(question: &Question) -> String {
    let mut taken = quoted(&question.chosen, "and");
    if (2..=6).contains(&question.options.len()) {
        let others = question.option_values().filter(|value| !question.chosen.contains(value));
        taken += &format!(", not {}", quoted(others, "or"));
    }
    let placeholder = if question.key == "sheet" { " NAME" } else { "=…" };
    format!("{}: took {taken} ({}{placeholder} changes that).", question.label, flag_for(&question.key))
}

/// The option values that `answers` name, without repeats, or a message that lists the options.
fn validate(question: &Question, answers: &[String]) -> Result<Vec<String>, String> {
    let options = || quoted(question.option_values(), "or");
    if answers.is_empty() || (answers.len() > 1 && !question.several) {
        return Err(format!("It takes one value, and has {}. Choose {}.", answers.len(), options()));
    }
    let mut chosen = Vec::new();
    for answer in answers {
        let Some(value) = option_value(question, answer) else {
            return Err(format!("There is no “{answer}” to choose. Choose {}.", options()));
        };
        if !chosen.contains(&value) {
            chosen.push(value);
        }
    }
    Ok(chosen)
}

fn option_value(question: &Question, answer: &str) -> Option<String> {
    let options = &question.options;
    if options.is_empty() {
        return Some(answer.trim().to_owned());
    }
    let exact = options.iter().find(|option| option.value == answer);
    let option = exact
        .or_else(|| options.iter().find(|option| same_text(&option.value, answer)))
        .or_else(|| options.iter().find(|option| same_text(&option.label, answer)))?;
    Some(option.value.clone())
}
