//! Converts a yes-or-no property per line into one property that lists a feature's lines.

use super::colours;
use super::line_names::line_key;
use super::properties::collect_properties;
use crate::import::files::{Feature, Layer};
use crate::import::names::{self, vocabulary};

const LIST_PROPERTY: &str = "flagged lines";
const MAX_FLAGS: usize = 100;

pub fn merge_into_list(layer: &mut Layer) {
    let features: Vec<&Feature> = layer.features.iter().collect();
    let flags: Vec<String> = collect_properties(&features)
        .iter()
        .filter(|property| property.distinct.iter().all(|value| is_yes(value) || is_no(value)))
        .filter(|property| is_line_name(property.name))
        .map(|property| property.name.to_owned())
        .take(MAX_FLAGS)
        .collect();
    if flags.len() < 2 {
        return;
    }
    for feature in &mut layer.features {
        let lines: Vec<&String> = flags.iter().filter(|flag| feature.value(flag).is_some_and(is_yes)).collect();
        feature.properties.retain(|(name, _)| !flags.contains(name));
        for line in lines {
            feature.properties.push((LIST_PROPERTY.to_owned(), line.clone()));
        }
    }
}

fn is_yes(value: &str) -> bool {
    ["1", "true", "yes", "y", "x"].iter().any(|word| value.eq_ignore_ascii_case(word))
}

fn is_no(value: &str) -> bool {
    ["0", "false", "no", "n", "-"].iter().any(|word| value.eq_ignore_ascii_case(word))
}

/// Returns whether `header` names a line, as "Red" and "Line 2" do, and "Line" alone does not.
fn is_line_name(header: &str) -> bool {
    colours::in_name(header).is_some() || (vocabulary::LINE.is_in(header) && names::key(header) != line_key(header))
}
