//! Parses station codes such as `NS12`, whose letters name a line and whose number gives the order along it.

use std::collections::BTreeSet;

use super::line_names::{LineNames, line_key, list_items};
use super::properties::collect_properties;
use crate::import::files::{FEATURE_ID, Feature, number};
use crate::import::names;

pub struct Code<'a> {
    /// The letters before the number. A plain number has none.
    pub prefix: &'a str,
    pub number: f64,
}

fn parse(text: &str) -> Option<Code<'_>> {
    // `NS12A` is on a spur at `NS12`.
    let text = match text.as_bytes() {
        [b'A'..=b'Z', .., b'0'..=b'9', b'A'..=b'Z'] => &text[..text.len() - 1],
        _ => text,
    };
    if let Some(number) = number::parse(text) {
        return Some(Code { prefix: "", number });
    }
    let prefix = text.trim_end_matches(|last: char| last.is_ascii_digit());
    Some(Code { prefix, number: text[prefix.len()..].parse().ok()? })
}

/// Returns a feature's codes. An interchange has one for each of its lines.
pub fn codes_of<'a>(feature: &'a Feature, property: &str) -> Vec<Code<'a>> {
    let mut codes = Vec::new();
    for item in feature.values(property).flat_map(list_items) {
        let mut parts = names::code_parts(item);
        if parts.is_empty() {
            parts.push(item);
        }
        codes.extend(parts.into_iter().filter_map(parse));
    }
    codes
}

/// Returns the first property whose codes put every feature on a line, and the lines of each feature.
pub fn lines_from_codes<'a>(features: &[&'a Feature]) -> Option<(&'a str, Vec<LineNames>)> {
    for property in collect_properties(features) {
        if property.feature_count != features.len() || property.name == FEATURE_ID {
            continue;
        }
        let lines: Vec<LineNames> = features.iter().map(|feature| lines_of(feature, property.name)).collect();
        let line_count = lines.iter().flat_map(LineNames::keys).collect::<BTreeSet<_>>().len();
        if lines.iter().all(|own| !own.is_empty()) && (2..=features.len() / 2).contains(&line_count) {
            return Some((property.name, lines));
        }
    }
    None
}

fn lines_of(feature: &Feature, property: &str) -> LineNames {
    let mut lines = LineNames::new();
    for code in codes_of(feature, property) {
        let name = code.prefix.trim_end_matches(['-', '_', ' ']);
        if (1..=3).contains(&name.chars().count()) {
            lines.insert(line_key(name), name.to_owned());
        }
    }
    lines
}
