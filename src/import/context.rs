//! The state that every step of an import shares: the user's choices, and the review, notes and problems so far.

use std::collections::BTreeSet;

use super::problem::quoted;
use super::{Choices, Problem, Question, Review};
use crate::city::{ChoiceKey, Doubt, DoubtKind, Fix, Flag, Note};

pub struct ImportContext<'a> {
    pub choices: &'a Choices,
    pub review: Review,
    pub notes: Vec<Note>,
    pub doubts: Vec<Doubt>,
    /// Choices that name nothing in the files. Reading goes on with the guess, so that the review is complete.
    pub rejected_choices: Vec<Problem>,
    asked_keys: BTreeSet<String>,
}

/// Returns whether two texts differ only in case and in the spaces around them.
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

    /// Returns what the user gave for `key`, unchecked. An answer for one file overrides one for all files.
    pub fn user_answer(&self, key: &str) -> Option<&'a [String]> {
        Some(&self.choices.answers[self.user_key(key)?])
    }

    /// Returns the key under which the user answered the question `key`.
    fn user_key(&self, key: &str) -> Option<&'a String> {
        self.choices.answers.keys().filter(|user_key| key_matches(key, user_key)).max_by_key(|user_key| user_key.len())
    }

    /// Records the question in the review, and returns the user's answer or else the guess.
    pub fn choose_one(&mut self, question: Question) -> Option<String> {
        self.resolve(question).into_iter().next()
    }

    /// Does what [`Self::choose_one`] does, but returns the index of the option.
    pub fn choose_index(&mut self, question: Question) -> Option<usize> {
        let values: Vec<String> = question.option_values().cloned().collect();
        let chosen = self.choose_one(question)?;
        values.iter().position(|value| *value == chosen)
    }

    /// Does what [`Self::choose_one`] does, for a question that takes several values.
    pub fn choose_many(&mut self, question: Question) -> Vec<String> {
        self.resolve(Question { several: true, ..question })
    }

    fn resolve(&mut self, mut question: Question) -> Vec<String> {
        if let Some(user_key) = self.user_key(&question.key) {
            match validate(&question, user_key, self.choices) {
                Ok(chosen) => {
                    question.chosen = chosen;
                    question.doubtful = false;
                }
                Err(problem) => {
                    self.rejected_choices.push(problem);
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
    pub fn doubt(&mut self, kind: DoubtKind, subject: &str, finding: impl Into<Note>, fixes: Vec<Fix>) {
        self.doubts.push(Doubt::new(kind, subject, finding, Vec::new(), fixes));
    }

    /// Raises a doubt for a guess that `rival` nearly won, unless the user has answered the question.
    pub fn doubt_guess(&mut self, question: &Question, rival: &str) {
        if self.user_answer(&question.key).is_none() {
            let taken = quoted(&question.chosen, "and");
            let finding = format!("{}: took {taken}, but “{rival}” fits about as well.", question.label);
            let fix = Fix::new(format!("Take “{rival}”"), [Flag::read(&question.key, rival)]);
            self.doubt(DoubtKind::CloseReading, &question.key, finding, vec![fix]);
        }
    }

    pub fn note(&mut self, note: impl Into<Note>) {
        let note = note.into();
        // Several files may give the same note.
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    /// Adds a note, and marks the review as one that the user should check.
    pub fn warn(&mut self, note: impl Into<Note>) {
        self.review.in_doubt = true;
        self.note(note);
    }

    /// Records that the choices of `flags` cannot be followed.
    pub fn reject(&mut self, flags: impl IntoIterator<Item = Flag>, message: String) {
        self.rejected_choices.push(Problem::of_choices(flags.into_iter().collect(), message));
    }

    /// Records that the user's answer to the question `key` cannot be followed.
    pub fn reject_answer(&mut self, key: &str, message: String) {
        if let Some(user_key) = self.user_key(key) {
            self.reject(self.choices.answer_flags(user_key), message);
        }
    }

    /// Rejects answers to questions that these files do not raise.
    pub fn reject_unused_answers(&mut self) {
        for user_key in self.choices.answers.keys() {
            if self.asked_keys.iter().any(|key| key_matches(key, user_key)) {
                continue;
            }
            let message = match ChoiceKey::read(user_key).is_sheet() {
                true => "The demand is in no workbook. Leave the choice out.",
                false => "These files raise no such question. Leave the choice out.",
            };
            let keys = self.asked_keys.iter().map(String::as_str).collect::<Vec<_>>().join(", ");
            self.rejected_choices.push(Problem {
                usage: Some(format!("Or use one of these keys: {keys}.")),
                ..Problem::of_choices(self.choices.answer_flags(user_key), message.to_owned())
            });
        }
    }
}

/// Returns whether `user_key` matches a question's `key`. A key such as `crs:stops.csv` is matched by itself and by
/// `crs`.
fn key_matches(key: &str, user_key: &str) -> bool {
    same_text(key, user_key) || key.split_once(':').is_some_and(|(general, _)| same_text(general, user_key))
}

fn describe_guess(question: &Question) -> Note {
    let mut taken = quoted(&question.chosen, "and");
    if (2..=6).contains(&question.options.len()) {
        let others = question.option_values().filter(|value| !question.chosen.contains(value));
        taken += &format!(", not {}", quoted(others, "or"));
    }
    let key = ChoiceKey::read(&question.key);
    let sample = if key.is_sheet() { "NAME" } else { "…" };
    Note::of_guess(format!("{}: took {taken}", question.label), key, sample)
}

/// Returns the option values that the answers under `user_key` name, without repeats. The problem lists the options.
fn validate(question: &Question, user_key: &str, choices: &Choices) -> Result<Vec<String>, Problem> {
    let (answers, options) = (&choices.answers[user_key], || quoted(question.option_values(), "or"));
    if answers.is_empty() || (answers.len() > 1 && !question.several) {
        let advice = if question.options.is_empty() { "Give one".to_owned() } else { format!("Choose {}", options()) };
        let message = format!("It takes one value, and has {}. {advice}.", answers.len());
        return Err(Problem::of_choices(choices.answer_flags(user_key), message));
    }
    let (mut chosen, mut unknown) = (Vec::new(), Vec::new());
    for answer in answers {
        match option_value(question, answer) {
            Some(value) if chosen.contains(&value) => {}
            Some(value) => chosen.push(value),
            None => unknown.push(answer),
        }
    }
    if unknown.is_empty() {
        return Ok(chosen);
    }
    let message = format!("There is no {} to choose. Choose {}.", quoted(&unknown, "or"), options());
    Err(Problem::of_choices(unknown.iter().map(|answer| Flag::read(user_key, answer)).collect(), message))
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
