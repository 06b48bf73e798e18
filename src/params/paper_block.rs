//! The configuration blocks printed in the paper, such as `p-max:1.5`.

use super::{PRESETS, ParameterError, Parameters};

/// Returns `own` with the paper's first case as its preset, and then the settings of a pasted block.
pub fn with_paper_block(own: &Parameters, block: &str) -> Result<Parameters, Vec<ParameterError>> {
    let mut parameters = own.with_preset(&PRESETS[0].parameters());
    // A block copied from a PDF may lose its line ends, or gain spaces around its colons.
    let block = block.split(':').map(|part| part.trim_matches(' ')).collect::<Vec<_>>().join(":");
    let block = block.replace(['−', '–', '‐'], "-");
    let entries: Vec<(&str, &str)> = block.split_whitespace().filter_map(entry).collect();
    if entries.is_empty() {
        return Err(vec![ParameterError::EmptyPaperBlock]);
    }
    let mut errors = Vec::new();
    for (key, value) in entries {
        let (key, value) = translate(key, value);
        if let Err(error) = parameters.set(key, &value) {
            errors.push(error);
        }
    }
    if errors.is_empty() { Ok(parameters) } else { Err(errors) }
}

/// Returns the key and the value of a word such as `p-max:1.5`. A heading, which has a capital, and prose have none.
fn entry(word: &str) -> Option<(&str, &str)> {
    let (key, value) = word.split_once(':')?;
    // A heading may have run into the first entry after it: "Configuration:cost-mode:dc".
    let (key, value) = value.split_once(':').unwrap_or((key, value));
    if value.is_empty() || key.starts_with(char::is_uppercase) { None } else { Some((key, value)) }
}

/// The paper gives lengths in miles, and three weights as offsets from 1.
fn translate<'a>(key: &'a str, value: &str) -> (&'a str, String) {
    // Rounded, so that -0.9 gives 0.1 and not 0.09999999999999998.
    let from_offset =
        || value.parse().map_or(value.to_owned(), |offset: f64| (((1.0 + offset) * 1e12).round() / 1e12).to_string());
    match key {
        "p-max" => ("max-circuity", value.to_owned()),
        "min-length" | "max-length" => (key, format!("{value}mi")),
        "demand-adjustment-weight" => ("demand-weight", value.to_owned()),
        "target-efficiency" => ("target", value.to_owned()),
        "cost-mode" if value.eq_ignore_ascii_case("state-average-DC") => ("cost", "dc".to_owned()),
        "cost-mode" => ("cost", value.to_owned()),
        "transfer-weight" | "distance-weight" => (key, from_offset()),
        "station-weight" => ("stop-weight", from_offset()),
        _ => (key, value.to_owned()),
    }
}
