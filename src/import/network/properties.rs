//! Summarises the properties of a set of features, and lets the user choose among them.

use std::collections::{BTreeMap, BTreeSet};

use crate::import::context::ImportContext;
use crate::import::files::{FEATURE_ID, Feature, number};
use crate::import::names::vocabulary::{LINE, ROW_NUMBER, Vocabulary};
use crate::import::question::NONE;
use crate::import::{Question, QuestionOption};

pub struct Property<'a> {
    pub name: &'a str,
    /// The index of each feature, with a value that it has.
    pub values: Vec<(usize, &'a str)>,
    /// How many features have the property.
    pub feature_count: usize,
    pub distinct: BTreeSet<&'a str>,
}

/// Returns the properties of `features`, in the order in which they first appear.
pub fn collect_properties<'a>(features: &[&'a Feature]) -> Vec<Property<'a>> {
    let mut properties = Vec::new();
    let mut index_by_name = BTreeMap::new();
    for (feature_index, feature) in features.iter().enumerate() {
        for (name, value) in &feature.properties {
            let index = *index_by_name.entry(name).or_insert_with(|| {
                properties.push(Property { name, values: Vec::new(), feature_count: 0, distinct: BTreeSet::new() });
                properties.len() - 1
            });
            let property = &mut properties[index];
            if property.values.last().is_none_or(|&(last_feature, _)| last_feature != feature_index) {
                property.feature_count += 1;
            }
            property.values.push((feature_index, value));
            property.distinct.insert(value);
        }
    }
    properties
}

/// Returns whether a station's property describes its lines, and not the station itself.
pub fn is_about_lines(property: &str) -> bool {
    LINE.is_in(property) || property.starts_with("@relations")
}

impl Property<'_> {
    /// Returns the innermost part of a nested name.
    pub fn leaf_name(&self) -> &str {
        self.name.rsplit('.').find(|part| !part.is_empty()).unwrap_or(self.name)
    }

    pub fn is_named(&self, keywords: Vocabulary) -> bool {
        keywords.is_in(self.leaf_name())
    }

    pub fn is_about_lines(&self) -> bool {
        is_about_lines(self.name)
    }

    /// Returns whether the property holds a number that software gave to the row, which changes with each export.
    pub fn is_row_number(&self) -> bool {
        self.is_named(ROW_NUMBER) || self.name == FEATURE_ID
    }

    /// Returns whether four in five of a sample of the property's distinct values pass `test`.
    pub fn mostly(&self, test: impl Fn(&str) -> bool) -> bool {
        let sample = self.distinct.iter().step_by(self.distinct.len() / 100 + 1);
        5 * sample.clone().filter(|value| test(value)).count() >= 4 * sample.count()
    }

    pub fn is_numeric(&self) -> bool {
        self.mostly(|value| number::parse(value).is_some())
    }

    /// Returns whether the property holds words, and not numbers, codes, dates or URLs.
    pub fn is_text(&self) -> bool {
        let digits = |value: &str| value.chars().filter(char::is_ascii_digit).count();
        self.mostly(|value| 3 * digits(value) < value.chars().count() && !value.contains("://") && value.len() < 200)
    }
}

/// Returns a question for [`choose_properties`], which fills in its options.
pub fn property_question<'a>(key: &str, label: &str, guess: impl IntoIterator<Item = &'a str>) -> Question {
    let mut seen = BTreeSet::new();
    Question::free_text(key, label).guess(guess.into_iter().filter(|name| seen.insert(*name)))
}

/// Returns the names of the chosen `properties`. There can be several, since each file may have its own.
pub fn choose_properties(question: Question, properties: &[Property], context: &mut ImportContext) -> Vec<String> {
    let options = properties.iter().map(|property| QuestionOption::plain(property.name)).collect();
    let question = Question { options, ..question }.or_none();
    let has_several_answers = context.user_answer(&question.key).is_some_and(|answers| answers.len() > 1);
    let mut chosen = if question.chosen.len() > 1 || has_several_answers {
        context.choose_many(question)
    } else {
        context.choose_one(question).into_iter().collect()
    };
    chosen.retain(|name| name != NONE);
    chosen
}

/// Does what [`choose_properties`] does, for a guess that shapes the network, which a note then names.
pub fn choose_noted_properties(
    question: Question,
    properties: &[Property],
    context: &mut ImportContext,
) -> Vec<String> {
    if !question.chosen.is_empty() {
        context.note_guess(&question);
    }
    choose_properties(question, properties, context)
}

/// Returns the values of the first of `properties` that the feature has.
pub fn values_of<'a>(feature: &'a Feature, properties: &[String]) -> Vec<&'a str> {
    match properties.iter().find(|property| feature.value(property).is_some()) {
        Some(property) => feature.values(property).collect(),
        None => Vec::new(),
    }
}
