//! Parses the names of lines, and lists of them such as "Red/Blue".

use std::collections::{BTreeMap, BTreeSet};

use crate::import::names::vocabulary::{DIRECTION, LINE};
use crate::import::names::{self, tokenize};

/// The lines of one feature: the name of each, by its [`line_key`].
pub type LineNames = BTreeMap<String, String>;

/// Returns a name without its direction: "U5" for "U5: Hönow => Hauptbahnhof", and "Red" for "Red (eastbound)".
pub fn without_direction(mut name: &str) -> &str {
    const ARROWS: [&str; 6] = ["=>", "->", "→", "⇒", " - ", " – "];
    const SEPARATORS: [char; 5] = [' ', '-', '_', '(', ')'];
    if let Some((line, termini)) = name.split_once(':')
        && ARROWS.iter().any(|arrow| termini.contains(arrow))
    {
        name = line;
    }
    match name.trim_end_matches(SEPARATORS).rsplit_once(SEPARATORS) {
        Some((line, last_word)) if DIRECTION.has(&last_word.to_lowercase()) => line.trim_end_matches(SEPARATORS),
        _ => name.trim(),
    }
}

/// Returns a key that is the same for "Red Line" and "red", or for "Linie 01" and "1".
pub fn line_key(name: &str) -> String {
    let mut words = tokenize(without_direction(name));
    words.retain(|word| !LINE.has(word));
    let key = if words.is_empty() || name.ends_with(".0") { names::key(name) } else { names::key(&words.join(" ")) };
    // Chinese and Korean attach "line" to the name.
    match ["号线", "號線", "号線", "호선", "线", "線"].iter().find_map(|suffix| key.strip_suffix(suffix)) {
        Some(bare) if !bare.is_empty() => bare.to_owned(),
        _ => key,
    }
}

/// Returns the line of a section, such as "10" for "10a" or "10-2", or `None` for any other name.
pub fn whole_line(section: &str) -> Option<&str> {
    let whole = match section.as_bytes() {
        [.., b'0'..=b'9', b'-' | b'_' | b'.' | b' ', last] if last.is_ascii_alphanumeric() => section.len() - 2,
        [.., b'0'..=b'9', last] if last.is_ascii_alphabetic() => section.len() - 1,
        _ => return None,
    };
    Some(&section[..whole])
}

/// Splits a list at the separators that no name contains.
pub fn list_items(value: &str) -> impl Iterator<Item = &str> {
    value
        .split([',', ';', '|', '、', '，', '\n'])
        .map(|item| item.trim_matches([' ', '[', ']', '"', '\'', '\r']))
        .filter(|item| !item.is_empty())
}

/// A parser that also splits lists at separators that a name may contain. "Red/Blue" is two lines if those are known on
/// their own, whereas "Hammersmith & City" is one.
pub struct LineListParser {
    known_keys: BTreeSet<String>,
}

impl LineListParser {
    /// Learns the known lines from all `values` of a property.
    pub fn new<'a>(values: impl IntoIterator<Item = &'a str>) -> Self {
        let distinct: BTreeSet<&str> = values.into_iter().collect();
        Self { known_keys: distinct.into_iter().flat_map(list_items).map(line_key).collect() }
    }

    pub fn parse(&self, value: &str) -> LineNames {
        let mut lines = LineNames::new();
        for name in list_items(without_direction(value)).flat_map(|item| self.split_item(item)) {
            let key = line_key(name);
            if !key.is_empty() {
                lines.insert(key, without_direction(name).to_owned());
            }
        }
        lines
    }

    fn split_item<'a>(&self, item: &'a str) -> Vec<&'a str> {
        for separator in ["/", "&", "+", " and ", "-", " "] {
            let parts: Vec<&str> = item.split(separator).map(str::trim).filter(|part| !part.is_empty()).collect();
            if parts.len() > 1 && self.is_list(item, separator, &parts) {
                return parts;
            }
        }
        vec![item]
    }

    fn is_list(&self, item: &str, separator: &str, parts: &[&str]) -> bool {
        let is_known = |part: &&str| self.known_keys.contains(&line_key(part));
        if parts.iter().all(is_known) {
            return true;
        }
        let is_letter = |part: &&str| matches!(part.as_bytes(), [b'A'..=b'Z']);
        let are_short = parts.iter().all(|part| part.chars().count() <= 3);
        match separator {
            // "N W" is two lines, and "U 1" is one.
            " " => are_short && (parts.len() > 2 || parts.iter().any(is_known) || parts.iter().all(is_letter)),
            "/" => are_short || (!item.contains(' ') && parts.iter().any(is_known)),
            _ => false,
        }
    }
}
