//! The fragment of a link, such as `#preset=paper-1&max-circuity=2`.

use std::fmt;

use super::{Declaration, ParameterError, Parameters, Preset, StationList};

/// A link without a `v` is of this version.
const VERSION: &str = "1";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Link {
    pub preset: Option<&'static Preset>,
    pub parameters: Parameters,
    pub example: Option<String>,
    /// A drawn line.
    pub line: StationList,
    /// The addresses of data files.
    pub data: Vec<String>,
}

impl Link {
    /// Reads a whole address or its fragment. What cannot be used is skipped, with an error each.
    pub fn read(address: &str) -> (Self, Vec<ParameterError>) {
        let fragment = match address.split_once('#') {
            Some((_, fragment)) => fragment,
            None if address.split('=').next().is_some_and(|start| start.contains('/')) => "",
            None => address,
        };
        let mut pairs: Vec<_> = form_urlencoded::parse(fragment.as_bytes()).collect();
        // The other keys change the preset, wherever it stands.
        pairs.sort_by_key(|(key, _)| key != "preset");
        let mut link = Self::default();
        let skipped = pairs.iter().filter_map(|(key, value)| link.apply(key, value).err()).collect();
        (link, skipped)
    }

    fn apply(&mut self, key: &str, value: &str) -> Result<(), ParameterError> {
        match key {
            "v" if value == VERSION => {}
            "v" => return Err(ParameterError::NewerLink),
            "preset" => self.use_preset(Some(Preset::named(value)?)),
            "example" => self.example = Some(value.to_owned()),
            "line" => self.line = value.into(),
            "data" => self.data.push(value.to_owned()),
            _ => self.parameters.set(key, value)?,
        }
        Ok(())
    }

    /// Sets every parameter to the preset's, or to its default.
    pub fn use_preset(&mut self, preset: Option<&'static Preset>) {
        self.preset = preset;
        self.parameters = self.base();
    }

    /// The parameters that the link need not write.
    pub fn base(&self) -> Parameters {
        self.preset.map(Preset::parameters).unwrap_or_default()
    }
}

/// The fragment, without its `#`.
impl fmt::Display for Link {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fragment = form_urlencoded::Serializer::new(String::new());
        fragment.extend_pairs(self.example.iter().map(|name| ("example", name)));
        fragment.extend_pairs(self.preset.map(|preset| ("preset", preset.name)));
        // Always written, since what applies without it depends on the city.
        fragment.append_pair("model", &Declaration::of("model").map_err(|_| fmt::Error)?.text(&self.parameters));
        for setting in self.parameters.changes_from(&self.base()).iter().filter(|setting| setting.key != "model") {
            fragment.append_pair(setting.key, &setting.value);
        }
        if !self.line.0.is_empty() {
            fragment.append_pair("line", &self.line.to_string());
        }
        fragment.extend_pairs(self.data.iter().map(|address| ("data", address)));
        // A fragment may hold these as they are, and people read them better so.
        f.write_str(&fragment.finish().replace("%2C", ",").replace("%2F", "/").replace("%3A", ":"))
    }
}
