//! The configuration blocks printed in the paper, such as `p-max:1.5`.

use super::{Link, PRESETS};

impl Link {
    /// The paper's algorithm under a pasted block. Headings and other prose are passed over.
    /// The error lists each entry that cannot be used.
    pub fn with_paper_block(&self, block: &str) -> Result<Self, Vec<String>> {
        let mut link = self.clone();
        link.use_preset(Some(&PRESETS[0]));
        // A block copied from a PDF may lose its line ends, or gain spaces around its colons.
        let block = block.split(':').map(|part| part.trim_matches(' ')).collect::<Vec<_>>().join(":");
        let block = block.replace(['−', '–', '‐'], "-");
        let entries = block.split_whitespace().filter_map(|word| word.split_once(':'));
        let entries = entries.map(|(key, value)| value.split_once(':').unwrap_or((key, value)));
        let entries: Vec<_> =
            entries.filter(|(key, value)| !value.is_empty() && !key.starts_with(char::is_uppercase)).collect();
        if entries.is_empty() {
            return Err(vec!["No setting was found. Paste lines such as p-max:1.5.".to_owned()]);
        }
        let apply = |(key, value)| {
            let (key, value) = translate(key, value);
            link.parameters.set(key, &value).err().map(|bad| bad.to_string())
        };
        let faults: Vec<String> = entries.into_iter().filter_map(apply).collect();
        if faults.is_empty() { Ok(link) } else { Err(faults) }
    }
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
