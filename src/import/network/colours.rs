//! The colours of lines.

use std::collections::BTreeMap;

use super::line_names::Listed;
use super::properties::{choose, properties, question, values_of};
use crate::city::Colour;
use crate::import::best::highest_scoring;
use crate::import::context::ImportContext;
use crate::import::files::Feature;
use crate::import::names::{self, vocabulary};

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

/// Hex, `rgb(…)`, or a colour's name among other words.
pub fn parse(text: &str) -> Option<Colour> {
    if let Some(channels) = text.strip_prefix("rgb").and_then(|rest| rest.split(['(', ')']).nth(1)) {
        let channels: Vec<u8> = channels.split(',').take(3).map(|it| it.trim().parse().ok()).collect::<Option<_>>()?;
        return channels.try_into().ok().map(Colour);
    }
    Colour::from_hex(text).filter(|_| text.starts_with('#') || text.len() == 6).or_else(|| in_name(text))
}

pub fn in_name(name: &str) -> Option<Colour> {
    let words = names::tokenize(name);
    let named = NAMED.iter().find(|(_, names)| names.split(' ').any(|name| words.iter().any(|word| word == name)));
    Colour::from_hex(named?.0)
}

/// By line key, from the features that belong to one line alone.
pub fn read(features: &[&Feature], lines: &[&Listed], context: &mut ImportContext) -> BTreeMap<String, Colour> {
    let all = properties(features);
    let guess = highest_scoring(&all, |it| {
        let is_colour = |value: &str| parse(value).is_some() && (it.says(vocabulary::COLOUR) || value.starts_with('#'));
        it.mostly(is_colour).then(|| it.distinct.len().min(3) as f64 - f64::from(it.name.contains("text")))
    });
    let property = choose(question("colour", "Line colours", guess.map(|it| it.name)), &all, context);
    let mut colours = BTreeMap::new();
    for (feature, lines) in features.iter().zip(lines).filter(|(_, lines)| lines.len() == 1) {
        for (key, colour) in lines.keys().zip(values_of(feature, &property).into_iter().filter_map(parse)) {
            colours.entry(key.clone()).or_insert(colour);
        }
    }
    colours
}
