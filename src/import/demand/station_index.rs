//! An index of the stations' ids, names and other properties, which finds the station that a text stands for.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::{HashMap, HashSet};

use crate::city::StationId;
use crate::import::files::FEATURE_ID;
use crate::import::names::vocabulary::{NAME, ROW_NUMBER};
use crate::import::names::{self, Name};
use crate::import::network::Alias;

/// The most fuzzy comparisons of one name with another, which are slow.
const MAX_COMPARISONS: usize = 500_000;
/// The greatest length of an alias. No real id or name is longer.
const MAX_ALIAS_BYTES: usize = 200;

type StationSet = BTreeSet<StationId>;

#[derive(Clone, Copy, PartialEq)]
pub enum Match {
    /// The text has the same normal form as an alias of the station.
    Exact(StationId),
    /// The text resembles a name of the station, by [`Name::resembles`]. The user gets a note.
    Fuzzy(StationId),
}

impl Match {
    pub fn station(self) -> StationId {
        match self {
            Self::Exact(station) | Self::Fuzzy(station) => station,
        }
    }
}

/// The normal forms of a text.
struct Forms {
    trimmed: String,
    key: String,
    stem: String,
}

impl Forms {
    const COUNT: usize = 3;

    fn of(text: &str) -> Self {
        Self { trimmed: text.trim().to_owned(), key: names::key(text), stem: names::stem(text) }
    }

    fn strictest_first(&self) -> [&str; Self::COUNT] {
        [&self.trimmed, &self.key, &self.stem]
    }

    fn is_number(&self) -> bool {
        !self.key.is_empty() && self.key.bytes().all(|byte| byte.is_ascii_digit())
    }
}

/// The stations that have each value of one property.
#[derive(Default)]
struct PropertyIndex {
    name: String,
    /// A map for each of [`Forms::strictest_first`].
    by_form: [HashMap<String, StationSet>; Forms::COUNT],
    is_row_number: bool,
}

impl PropertyIndex {
    fn insert(&mut self, text: &str, station: StationId) {
        for (stations, form) in self.by_form.iter_mut().zip(Forms::of(text).strictest_first()) {
            if !form.is_empty() {
                stations.entry(form.to_owned()).or_default().insert(station);
            }
        }
    }

    /// Returns whether some form belongs to exactly one station.
    fn identifies(&self, forms: &Forms) -> bool {
        let mut maps_and_forms = self.by_form.iter().zip(forms.strictest_first());
        maps_and_forms.any(|(map, form)| map.get(form).is_some_and(|stations| stations.len() == 1))
    }
}

#[derive(Default)]
pub struct StationIndex {
    /// The index of each property: ids first, then names, and row numbers last.
    properties: Vec<PropertyIndex>,
    /// Every name, with its station.
    names: Vec<(Name, StationId)>,
    first_parts_of_names: HashSet<String>,
    stations_by_word: HashMap<String, StationSet>,
}

impl StationIndex {
    pub fn new(aliases: &[Alias]) -> Self {
        let mut by_property: BTreeMap<&str, BTreeSet<(&str, StationId)>> = BTreeMap::new();
        for alias in aliases.iter().filter(|alias| alias.value.len() <= MAX_ALIAS_BYTES) {
            by_property.entry(&alias.property).or_default().insert((&alias.value, alias.station));
        }
        let is_row_number = |property: &str| ROW_NUMBER.is_in(property) || property == FEATURE_ID;
        let mut by_property: Vec<_> = by_property.into_iter().collect();
        by_property
            .sort_by_cached_key(|&(property, _)| (property != "id", property != "name", is_row_number(property)));

        let mut index = Self::default();
        for (property, values) in by_property {
            // A zone or a line is not a name for the one station that happens to be alone in it.
            let distinct: BTreeSet<&str> = values.iter().map(|&(value, _)| value).collect();
            if property != "name" && 5 * distinct.len() < 4 * values.len() {
                continue;
            }
            let is_name = NAME.is_in(property);
            let mut property_index = PropertyIndex {
                name: property.to_owned(),
                is_row_number: is_row_number(property),
                ..PropertyIndex::default()
            };
            for (value, station) in values {
                property_index.insert(value, station);
                for code in names::code_parts(value) {
                    property_index.insert(code, station);
                }
                if is_name {
                    index.add_name(Name::new(value), station);
                }
            }
            index.properties.push(property_index);
        }
        index
    }

    fn add_name(&mut self, name: Name, station: StationId) {
        self.first_parts_of_names.insert(name.first_part());
        for word in name.words() {
            self.stations_by_word.entry(word.clone()).or_default().insert(station);
        }
        self.names.push((name, station));
    }

    /// Returns whether `text` looks like a station. The test is fast, and too loose to match by.
    pub fn knows(&self, text: &str) -> bool {
        if text.is_empty() || text.len() > MAX_ALIAS_BYTES {
            return false;
        }
        self.has_alias(text)
            || (text.contains(char::is_alphabetic) && self.first_parts_of_names.contains(&Name::new(text).first_part()))
            || names::code_parts(text).into_iter().any(|code| self.has_alias(code))
    }

    pub fn has_alias(&self, text: &str) -> bool {
        let forms = Forms::of(text);
        self.properties.iter().any(|property| property.identifies(&forms))
    }

    /// Returns whether `text` matches a station only as a number that software gave to its row, which may be chance.
    pub fn is_row_number(&self, text: &str) -> bool {
        let forms = Forms::of(text);
        if !forms.is_number() {
            return false;
        }
        let matching: Vec<&PropertyIndex> =
            self.properties.iter().filter(|property| property.identifies(&forms)).collect();
        !matching.is_empty() && matching.iter().all(|property| property.is_row_number)
    }

    pub fn property_names(&self) -> impl Iterator<Item = &str> {
        self.properties.iter().map(|property| property.name.as_str())
    }

    /// Returns the properties that identify the most of `texts`, if any does. Ids come first, then names.
    pub fn likeliest_properties(&self, texts: &[&str]) -> Vec<&str> {
        let all_forms: Vec<Forms> = texts.iter().map(|text| Forms::of(text)).collect();
        let counts: Vec<usize> =
            self.properties.iter().map(|it| all_forms.iter().filter(|forms| it.identifies(forms)).count()).collect();
        let most = counts.iter().copied().max().unwrap_or(0).max(1);
        self.property_names().zip(counts).filter(|&(_, count)| count == most).map(|(name, _)| name).collect()
    }

    /// Returns the station of each of a file's names. They are matched together, as each is evidence about the others.
    /// The `preferred` property is tried first.
    pub fn match_all(&self, texts: &[&str], preferred: Option<&str>) -> Vec<Option<Match>> {
        let all_forms: Vec<Forms> = texts.iter().map(|text| Forms::of(text)).collect();
        // The property that identifies most of the texts is the one that the file uses.
        let mut properties: Vec<&PropertyIndex> = self.properties.iter().collect();
        properties.sort_by_cached_key(|property| all_forms.iter().filter(|forms| !property.identifies(forms)).count());
        properties.sort_by_key(|property| Some(property.name.as_str()) != preferred);
        let for_numbers = property_for_numbers(&properties, &all_forms);
        let look_up = |forms: &Forms| {
            stations_with(forms, if forms.is_number() { for_numbers.as_slice() } else { properties.as_slice() })
        };

        let mut matches = Vec::new();
        let mut unknown = Vec::new();
        for (index, (text, forms)) in texts.iter().zip(&all_forms).enumerate() {
            let station = if let Some(stations) = look_up(forms) {
                only_station(stations)
            } else {
                // All known codes of a composite such as `A1/B7` must be the same station.
                let of_codes = names::code_parts(text).into_iter().filter_map(|code| look_up(&Forms::of(code)));
                let station = only_station(&of_codes.flatten().copied().collect());
                if station.is_none() && unknown.len() < self.max_fuzzy_names() {
                    unknown.push((index, Name::new(text)));
                }
                station
            };
            matches.push(station.map(Match::Exact));
        }
        self.add_fuzzy_matches(&unknown, &mut matches);
        matches
    }

    /// Matches a name that resembles just one unmatched station, unless another name resembles that station too.
    /// `unknown` has each name after its index in `matches`.
    fn add_fuzzy_matches(&self, unknown: &[(usize, Name)], matches: &mut [Option<Match>]) {
        struct Candidate {
            index: usize,
            extends_name: bool,
        }
        let taken: StationSet = matches.iter().flatten().map(|found| found.station()).collect();
        let mut candidates_by_station: BTreeMap<StationId, Vec<Candidate>> = BTreeMap::new();
        for (index, name) in unknown {
            let mut similar_stations = StationSet::new();
            let mut extends_name = false;
            for (other, station) in &self.names {
                if !taken.contains(station) && name.resembles(other) {
                    similar_stations.insert(*station);
                    extends_name |= name.extends(other);
                }
            }
            if let Some(station) = only_station(&similar_stations) {
                candidates_by_station.entry(station).or_default().push(Candidate { index: *index, extends_name });
            }
        }
        for (station, candidates) in candidates_by_station {
            // "Bank (Line 1)" and "Bank (Line 2)" are both "Bank".
            if candidates.len() == 1 || candidates.iter().all(|candidate| candidate.extends_name) {
                for candidate in candidates {
                    matches[candidate.index] = Some(Match::Fuzzy(station));
                }
            }
        }
    }

    /// Returns how many names can be compared with every station's, within [`MAX_COMPARISONS`].
    pub fn max_fuzzy_names(&self) -> usize {
        (MAX_COMPARISONS / self.names.len().max(1)).max(50)
    }

    /// Returns up to three stations, likeliest first. Those that another name has `taken` come last.
    pub fn suggestions(&self, text: &str, taken: &StationSet) -> Vec<StationId> {
        let name = Name::new(text);
        let rarity = |word: &str| 1.0 / self.stations_by_word.get(word).map_or(2, BTreeSet::len) as f64;
        let mut scored = Vec::new();
        for (other, station) in &self.names {
            let similarity = name.similarity(other, rarity);
            if similarity >= 0.2 {
                let penalty = if taken.contains(station) { 1.0 } else { 0.0 };
                scored.push((*station, similarity - penalty));
            }
        }
        scored.sort_by(|(_, a), (_, b)| b.total_cmp(a));
        let mut seen = BTreeSet::new();
        scored.into_iter().map(|(station, _)| station).filter(|station| seen.insert(*station)).take(3).collect()
    }
}

/// Returns the one property by which all of a file's numbers are read, since the numbers of two properties overlap by
/// chance. It is the first of `properties` if that has any of them, or else one that has them all.
fn property_for_numbers<'a>(properties: &[&'a PropertyIndex], all_forms: &[Forms]) -> Option<&'a PropertyIndex> {
    let numbers: Vec<&Forms> = all_forms.iter().filter(|forms| forms.is_number()).collect();
    let first = *properties.first()?;
    if numbers.is_empty() || numbers.iter().any(|number| first.identifies(number)) {
        return Some(first);
    }
    let has_all = |property: &PropertyIndex| numbers.iter().all(|number| property.identifies(number));
    properties.iter().copied().find(|property| !property.is_row_number && has_all(property))
}

/// Returns the stations under the strictest form that any of `properties` has.
fn stations_with<'a>(forms: &Forms, properties: &[&'a PropertyIndex]) -> Option<&'a StationSet> {
    for (level, form) in forms.strictest_first().into_iter().enumerate() {
        for property in properties {
            if let Some(stations) = property.by_form[level].get(form) {
                return Some(stations);
            }
        }
    }
    None
}

fn only_station(stations: &StationSet) -> Option<StationId> {
    if stations.len() == 1 { stations.first().copied() } else { None }
}
