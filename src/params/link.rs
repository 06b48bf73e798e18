//! The fragment of a link, such as `#preset=paper-1&max-circuity=2`.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Declaration, ParameterError, Parameters, Preset, StationList, link_values};
use crate::city::{Flag, Modification, Scenario};

/// A link without a `v` is of this version.
const VERSION: &str = "1";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Link {
    pub preset: Option<&'static Preset>,
    pub parameters: Parameters,
    pub example: Option<String>,
    /// A drawn line.
    pub line: StationList,
    pub shown: ShownLine,
    pub scenario: Scenario,
    pub pinned: Vec<Modification>,
    pub files: LinkedFiles,
}

/// The line that is on screen.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ShownLine {
    /// There are no stops for the line that shows unasked: the drawn one, or else the best.
    pub stops: StationList,
    /// Whether the search was stopped at this line. No search would find it again, so it stands as the answer.
    pub is_stopped: bool,
}

/// What the sender's own city was read from, and how.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct LinkedFiles {
    /// The addresses of the files that were fetched.
    pub addresses: Vec<String>,
    /// The names of the other files, which the recipient must add.
    pub names: Vec<String>,
    pub reading: Vec<Flag>,
    /// The code of the city that they gave.
    pub fingerprint: Option<String>,
}

impl LinkedFiles {
    pub fn count(&self) -> usize {
        self.addresses.len() + self.names.len()
    }

    /// Returns the addresses, and then the names.
    pub fn sources(&self) -> Vec<&str> {
        self.addresses.iter().chain(&self.names).map(String::as_str).collect()
    }
}

impl Link {
    /// Reads a whole address or its fragment. What cannot be used is skipped, with an error each.
    pub fn read(address: &str) -> (Self, Vec<ParameterError>) {
        let fragment = match address.split_once('#') {
            Some((_, fragment)) => fragment,
            None if address.split('=').next().is_some_and(|start| start.contains('/')) => "",
            None => address,
        };
        // The other keys change the preset, wherever it stands.
        let (presets, others): (Vec<_>, Vec<_>) =
            form_urlencoded::parse(fragment.as_bytes()).partition(|(key, _)| key == "preset");
        let mut link = Self::default();
        let skipped = presets.iter().chain(&others).filter_map(|(key, value)| link.apply(key, value).err()).collect();
        (link, skipped)
    }

    fn apply(&mut self, key: &str, value: &str) -> Result<(), ParameterError> {
        let damaged = || ParameterError::DamagedLink { key: key.to_owned() };
        match key {
            "v" if value == VERSION => {}
            "v" => return Err(ParameterError::NewerLink),
            "preset" => self.use_preset(Some(Preset::named(value)?)),
            "example" => self.example = Some(value.to_owned()),
            "line" => self.line = value.into(),
            "show" => self.shown.stops = value.into(),
            "stopped" => self.shown.is_stopped = value == "yes",
            "built" => self.scenario.modifications.push(link_values::read_line(value).ok_or_else(damaged)?),
            "planned" => self.scenario.planned.push(link_values::read_planned(value).ok_or_else(damaged)?),
            "closed" => self.scenario.closed_areas.push(link_values::read_area(value).ok_or_else(damaged)?),
            "site-name" => self.scenario.site_names.extend([link_values::read_site_name(value).ok_or_else(damaged)?]),
            "pin" => self.pinned.push(link_values::read_line(value).ok_or_else(damaged)?),
            "data" => self.files.addresses.push(value.to_owned()),
            "file" => self.files.names.push(value.to_owned()),
            "city" => self.files.fingerprint = Some(value.to_owned()),
            _ if Flag::NAMES.contains(&key) => self.files.reading.extend(Flag::parse(key, value)),
            _ => self.parameters.set(key, value)?,
        }
        Ok(())
    }

    /// Sets every parameter to the preset's, or to its default.
    pub fn use_preset(&mut self, preset: Option<&'static Preset>) {
        self.preset = preset;
        self.parameters = self.base();
    }

    /// Returns the parameters that the link need not write.
    pub fn base(&self) -> Parameters {
        self.preset.map(Preset::parameters).unwrap_or_default()
    }
}

/// Writes the fragment, without its `#`.
impl fmt::Display for Link {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fragment = form_urlencoded::Serializer::new(String::new());
        fragment.extend_pairs(self.example.iter().map(|name| ("example", name)));
        fragment.extend_pairs(self.preset.map(|preset| ("preset", preset.name)));
        // The model is always written, since what applies without it depends on the city.
        fragment.append_pair("model", &Declaration::of("model").map_err(|_| fmt::Error)?.text(&self.parameters));
        for setting in self.parameters.changes_from(&self.base()).iter().filter(|setting| setting.key != "model") {
            fragment.append_pair(setting.key, &setting.value);
        }
        for (key, stops) in [("line", &self.line), ("show", &self.shown.stops)] {
            fragment.extend_pairs((!stops.0.is_empty()).then(|| (key, stops.to_string())));
        }
        fragment.extend_pairs(self.shown.is_stopped.then_some(("stopped", "yes")));
        let Scenario { planned, modifications, closed_areas, site_names } = &self.scenario;
        fragment.extend_pairs(planned.iter().map(|station| ("planned", link_values::write_planned(station))));
        fragment.extend_pairs(modifications.iter().map(|line| ("built", link_values::write_line(line))));
        fragment.extend_pairs(closed_areas.iter().map(|area| ("closed", link_values::write_area(area))));
        for (id, name) in site_names.clone() {
            fragment.append_pair("site-name", &link_values::list([id, name]));
        }
        fragment.extend_pairs(self.pinned.iter().map(|line| ("pin", link_values::write_line(line))));
        let LinkedFiles { addresses, names, reading, fingerprint } = &self.files;
        fragment.extend_pairs(addresses.iter().map(|address| ("data", address)));
        fragment.extend_pairs(names.iter().map(|name| ("file", name)));
        fragment.extend_pairs(reading.iter().map(|flag| (flag.key.name(), flag.argument())));
        fragment.extend_pairs(fingerprint.iter().map(|fingerprint| ("city", fingerprint)));
        // A fragment may hold these as they are, and people read them better so.
        f.write_str(&fragment.finish().replace("%2C", ",").replace("%2F", "/").replace("%3A", ":"))
    }
}
