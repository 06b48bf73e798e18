//! Reads the colours of lines from a property, or from a colour word in a line's name.

use std::collections::BTreeMap;

use super::line_names::LineNames;
use super::properties::{Property, choose_properties, collect_properties, property_question, values_of};
use crate::city::Colour;
use crate::import::best::highest_scoring;
use crate::import::context::ImportContext;
use crate::import::files::Feature;
use crate::import::names::{tokenize, vocabulary};

/// Shades that read well on a map, and their names.
const NAMED: [(&str, &str); 16] = [
    ("d1342f", "red rot rouge roja rojo rossa vermelha rood"),
    ("2a5caa", "blue blau bleu bleue azul blu blauw"),
    ("2e8b46", "green grun vert verte verde groen"),
    ("f2c500", "yellow gelb jaune amarilla gialla amarela geel"),
    ("e8891c", "orange naranja arancione laranja oranje"),
    ("7d4199", "purple violet lila lilas morada viola"),
    ("8a5a2b", "brown braun marron"),
    ("e56fa8", "pink rosa rose"),
    ("c2188b", "magenta"),
    ("9aa3a8", "silver prata"),
    ("66707a", "grey gray grau gris"),
    ("222222", "black schwarz noir"),
    ("c9a227", "gold"),
    ("1b8a8f", "teal aqua turquoise"),
    ("8c1d40", "maroon"),
    ("1c2b66", "navy"),
];

/// Reads a colour's usual name among other words, or any colour of CSS.
fn parse(text: &str) -> Option<Colour> {
    // Without a `#`, only six digits are a colour: "101" is a line's number.
    let is_short_number = text.len() != 6 && text.chars().all(|digit| digit.is_ascii_hexdigit());
    in_name(text).or_else(|| {
        let [red, green, blue, _] = csscolorparser::parse(text).ok().filter(|_| !is_short_number)?.to_rgba8();
        Some(Colour([red, green, blue]))
    })
}

pub fn in_name(name: &str) -> Option<Colour> {
    let words = tokenize(name);
    let (hex, _) =
        NAMED.iter().find(|(_, names)| names.split(' ').any(|name| words.iter().any(|word| word == name)))?;
    Colour::from_hex(hex)
}

/// Reads the colours by line key. Only features that belong to exactly one line count. `lines` has an entry for each
/// feature.
pub fn read(features: &[&Feature], lines: &[&LineNames], context: &mut ImportContext) -> BTreeMap<String, Colour> {
    let properties = collect_properties(features);
    let guess = highest_scoring(&properties, score).map(|property| property.name);
    let chosen = choose_properties(property_question("colour", "Line colours", guess), &properties, context);
    let mut colours = BTreeMap::new();
    for (feature, lines) in features.iter().zip(lines) {
        if lines.len() == 1
            && let Some(key) = lines.keys().next()
            && let Some(colour) = values_of(feature, &chosen).into_iter().find_map(parse)
        {
            colours.entry(key.clone()).or_insert(colour);
        }
    }
    colours
}

/// Returns how likely a property is to hold the lines' colours, or `None` if it holds no colours.
fn score(property: &&Property) -> Option<f64> {
    let is_named_colour = property.is_named(vocabulary::COLOUR);
    if !property.mostly(|value| (is_named_colour || value.starts_with('#')) && parse(value).is_some()) {
        return None;
    }
    let variety = property.distinct.len().min(3) as f64;
    // A property such as "route_text_color" is the colour of a label.
    Some(if property.name.contains("text") { variety - 1.0 } else { variety })
}
