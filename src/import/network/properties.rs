//! What the properties of a set of features hold, and which of them is the name, the id or the weight.

use std::collections::{BTreeMap, BTreeSet};

use crate::import::Question;
use crate::import::context::ImportContext;
use crate::import::files::{Feature, number};
use crate::import::names::tokenize_header;
use crate::import::names::vocabulary::{self as words, Vocabulary};
use crate::import::question::NONE;

pub struct Property<'a> {
    pub name: &'a str,
    /// Each value, after the index of its feature.
    pub values: Vec<(usize, &'a str)>,
    /// How many features have it.
    pub holders: usize,
    pub distinct: BTreeSet<&'a str>,
}

/// In the order in which they first appear.
pub fn properties<'a>(features: &[&'a Feature]) -> Vec<Property<'a>> {
    let (mut properties, mut index_of) = (Vec::new(), BTreeMap::new());
    for (index, feature) in features.iter().enumerate() {
        for (name, value) in &feature.properties {
            let at = *index_of.entry(name).or_insert_with(|| {
                properties.push(Property { name, values: Vec::new(), holders: 0, distinct: BTreeSet::new() });
                properties.len() - 1
            });
            let property = &mut properties[at];
            property.holders += usize::from(property.values.last().is_none_or(|(last, _)| *last != index));
            property.values.push((index, value));
            property.distinct.insert(value);
        }
    }
    properties
}

/// Whether a station's property tells of its lines, and not of the station itself.
pub fn is_of_lines(property: &str) -> bool {
    words::LINE.is_in(property) || property.starts_with("@relations")
}

impl Property<'_> {
    /// The innermost part of a nested name.
    pub fn leaf(&self) -> &str {
        self.name.rsplit('.').find(|part| !part.is_empty()).unwrap_or(self.name)
    }

    pub fn says(&self, words: Vocabulary) -> bool {
        words.is_in(self.leaf())
    }

    pub fn mostly(&self, test: impl Fn(&str) -> bool) -> bool {
        let sample = self.distinct.iter().step_by(self.distinct.len() / 100 + 1);
        5 * sample.clone().filter(|value| test(value)).count() >= 4 * sample.count()
    }

    pub fn is_numeric(&self) -> bool {
        self.mostly(|value| number::parse(value).is_some())
    }

    /// Words, as against numbers, codes, dates and addresses of web pages.
    pub fn is_wordy(&self) -> bool {
        let digits = |value: &str| value.chars().filter(char::is_ascii_digit).count();
        self.mostly(|value| 3 * digits(value) < value.chars().count() && !value.contains("://") && value.len() < 200)
    }

    pub fn is_of_lines(&self) -> bool {
        is_of_lines(self.name)
    }

    fn variety(&self) -> f64 {
        self.distinct.len() as f64 / self.values.len() as f64
    }

    /// A header of one word, or with "station" beside it, is surer than "name_en" or "zone_id".
    fn plainness(&self) -> f64 {
        1.0 / tokenize_header(self.leaf()).iter().filter(|word| !words::STOP.has(word)).count().max(1) as f64
    }

    /// A name has about one value for each of the `places` where features stand, however many platforms each has.
    pub fn as_name(&self, places: usize) -> Option<f64> {
        let is_named = self.says(words::NAME) || self.says(words::STOP) && !self.says(words::ID) && self.is_wordy();
        let share = self.distinct.len().min(places) as f64 / self.distinct.len().max(places) as f64;
        if self.is_of_lines()
            || ["file name", "sheet name", "feature id"].contains(&self.name)
            || self.says(words::PARENT)
        {
            None
        } else if is_named {
            Some(
                2.0 + 2.0 * share + 0.5 * self.plainness() + 0.3 * f64::from(self.says(words::NAME))
                    - f64::from(self.is_numeric()),
            )
        } else {
            let is_cased = self.mostly(|value| value.chars().any(|letter| letter.is_lowercase() || !letter.is_ascii()));
            (self.is_wordy() && share >= 0.3 && !self.says(words::ID)).then(|| share + f64::from(is_cased))
        }
    }

    pub fn as_id(&self, features: usize) -> Option<f64> {
        let is_other =
            self.is_of_lines() || [words::ROW_NUMBER, words::PARENT, words::TRANSFER].iter().any(|it| self.says(*it));
        let is_whole = 10 * self.holders >= 9 * features && self.values.len() == self.holders;
        if is_other || !is_whole || self.variety() < if self.is_plain_id() { 0.2 } else { 0.7 } {
            None
        } else if self.says(words::ID) {
            let is_own = self.name != "feature id" && self.mostly(|value| value.len() < 32);
            Some(
                1.0 + self.plainness() + 0.5 * f64::from(self.is_plain_id()) + self.variety()
                    - 0.9 * f64::from(!is_own),
            )
        } else {
            let is_code = |value: &str| {
                value.len() <= 8 && value.bytes().all(|it| it.is_ascii_uppercase() || it.is_ascii_digit())
            };
            (self.variety() == 1.0 && !self.is_numeric() && self.mostly(is_code)).then_some(0.0)
        }
    }

    /// Whether its name promises that no two stations share a value.
    pub fn is_plain_id(&self) -> bool {
        self.plainness() == 1.0 && tokenize_header(self.leaf()).contains(&"id".to_owned())
    }

    pub fn as_weight(&self, features: usize) -> Option<f64> {
        (self.says(words::WEIGHT) && self.is_numeric() && 2 * self.holders >= features).then_some(self.holders as f64)
    }
}

/// Asks which of `properties` serves a purpose. Files that differ may need one each, so there can be several.
pub fn choose(question: Question, properties: &[Property], context: &mut ImportContext) -> Vec<String> {
    let options = properties.iter().map(|property| crate::import::QuestionOption::plain(property.name)).collect();
    let question = Question { options, ..question }.or_none();
    let mut chosen = if question.chosen.len() > 1 || context.user_answer(&question.key).is_some_and(|it| it.len() > 1) {
        context.choose_many(question)
    } else {
        context.choose_one(question).into_iter().collect()
    };
    chosen.retain(|name| name != NONE);
    chosen
}

/// A question for [`choose`], which fills in its options.
pub fn question<'a>(key: &str, label: &str, guess: impl IntoIterator<Item = &'a str>) -> Question {
    let mut seen = BTreeSet::new();
    Question::new(key, label, [""; 0]).guess(guess.into_iter().filter(|name| seen.insert(*name)))
}

/// The values of the first of `names` that the feature has.
pub fn values_of<'a>(feature: &'a Feature, names: &[String]) -> Vec<&'a str> {
    names.iter().map(|name| feature.values(name).collect::<Vec<_>>()).find(|it| !it.is_empty()).unwrap_or_default()
}
