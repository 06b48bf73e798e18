//! Finds the stations that a file's names stand for.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::{HashMap, HashSet};

use crate::city::Gather;
use crate::import::names::vocabulary::{NAME, ROW_NUMBER};
use crate::import::names::{self, Name};
use crate::import::network::assemble::Alias;
use crate::import::ranking::ranked;

/// Comparisons of one name with another that a draft may make.
const MAX_COMPARISONS: usize = 500_000;

/// The stations that have each value of one property: as it is, by [`names::key`], and by [`names::stem`].
#[derive(Default)]
struct Index {
    forms: [HashMap<String, BTreeSet<usize>>; 3],
    is_row_number: bool,
}

#[derive(Default)]
pub struct Directory {
    /// Ids first, then names.
    indices: Vec<Index>,
    names: Vec<(Name, usize)>,
    openings: HashSet<String>,
    stations_with_word: HashMap<String, BTreeSet<usize>>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Found {
    Spelled(usize),
    /// By [`Name::resembles`], which the user is told.
    Alike(usize),
}

impl Found {
    pub fn station(self) -> usize {
        let (Self::Spelled(station) | Self::Alike(station)) = self;
        station
    }
}

fn forms(text: &str) -> [String; 3] {
    [text.trim().to_owned(), names::key(text), names::stem(text)]
}

fn is_number([_, key, _]: &[String; 3]) -> bool {
    !key.is_empty() && key.bytes().all(|byte| byte.is_ascii_digit())
}

fn only(stations: &BTreeSet<usize>) -> Option<usize> {
    stations.first().copied().filter(|_| stations.len() == 1)
}

impl Index {
    fn has(&self, forms: &[String; 3]) -> bool {
        self.forms.iter().zip(forms).any(|(stations, form)| stations.get(form).and_then(only).is_some())
    }
}

impl Directory {
    pub fn new(aliases: &[Alias]) -> Self {
        let mut by_property: BTreeMap<(bool, bool, bool, &str), Vec<&Alias>> = BTreeMap::new();
        for alias in aliases.iter().filter(|alias| alias.value.len() <= 200) {
            let property = alias.property.as_str();
            let is_row_number = ROW_NUMBER.is_in(property) || property == "feature id";
            by_property.entry((property != "id", property != "name", is_row_number, property)).or_default().push(alias);
        }
        let mut directory = Self::default();
        for ((.., is_row_number, property), aliases) in by_property {
            let pairs: BTreeSet<(&str, usize)> = aliases.iter().map(|it| (it.value.as_str(), it.station)).gather();
            let values: BTreeSet<&str> = pairs.iter().map(|(value, _)| *value).gather();
            // A zone or a line is no name for the one station that happens to be alone in it.
            if property != "name" && 5 * values.len() < 4 * pairs.len() {
                continue;
            }
            let (mut index, is_name) = (Index { is_row_number, ..Index::default() }, NAME.is_in(property));
            for (value, station) in pairs {
                for text in names::code_parts(value).into_iter().chain([value]) {
                    for (stations, form) in index.forms.iter_mut().zip(forms(text)).filter(|it| !it.1.is_empty()) {
                        stations.entry(form).or_default().insert(station);
                    }
                }
                if is_name {
                    directory.add_name(Name::new(value), station);
                }
            }
            directory.indices.push(index);
        }
        directory
    }

    fn add_name(&mut self, name: Name, station: usize) {
        self.openings.insert(name.first_part());
        for word in name.words() {
            self.stations_with_word.entry(word.clone()).or_default().insert(station);
        }
        self.names.push((name, station));
    }

    /// Whether `text` looks like a station's. Quick, and too loose to match by.
    pub fn knows(&self, text: &str) -> bool {
        let is_listed = |text: &str| {
            let forms = forms(text);
            self.indices.iter().any(|index| index.has(&forms))
        };
        let opens_a_name =
            || text.contains(char::is_alphabetic) && self.openings.contains(&Name::new(text).first_part());
        (1..=200).contains(&text.len())
            && (is_listed(text) || opens_a_name() || names::code_parts(text).into_iter().any(is_listed))
    }

    /// Whether `text` is a station's only as a number that software gave to its row, which it may be by chance.
    pub fn is_row_number(&self, text: &str) -> bool {
        let forms = forms(text);
        let mut holders = self.indices.iter().filter(|index| is_number(&forms) && index.has(&forms)).peekable();
        holders.peek().is_some() && holders.all(|index| index.is_row_number)
    }

    /// The station of each of a file's names. They are taken together, as each is evidence about the others.
    pub fn find(&self, texts: &[&str]) -> Vec<Option<Found>> {
        let all_forms: Vec<[String; 3]> = texts.iter().map(|text| forms(text)).collect();
        let ranked = ranked(&self.indices, |index| all_forms.iter().filter(|it| !index.has(it)).count() as f64);
        // Numbers of two properties overlap by chance, so all are read by one: the file's own, or one that has them all.
        let numbers: Vec<&[String; 3]> = all_forms.iter().filter(|forms| is_number(forms)).collect();
        let own = ranked.first().filter(|index| numbers.iter().any(|number| index.has(number)));
        let whole = || ranked.iter().find(|index| !index.is_row_number && numbers.iter().all(|it| index.has(it)));
        let of_numbers: Vec<&Index> =
            if numbers.is_empty() { ranked.first() } else { own.or_else(whole) }.into_iter().copied().collect();
        let spelled = |forms: &[String; 3]| {
            let indices = if is_number(forms) { &of_numbers } else { &ranked };
            let mut hits =
                (0..3).flat_map(|form| indices.iter().filter_map(move |it| it.forms[form].get(&forms[form])));
            hits.next()
        };
        let composite = |text: &str| {
            let parts = names::code_parts(text).into_iter().filter_map(|part| spelled(&forms(part)));
            only(&parts.flatten().copied().collect())
        };
        let hits: Vec<Option<&BTreeSet<usize>>> = all_forms.iter().map(spelled).collect();
        let station = |(hit, text): (&Option<&BTreeSet<usize>>, &&str)| hit.map_or_else(|| composite(text), only);
        let mut found: Vec<Option<Found>> = hits.iter().zip(texts).map(|it| station(it).map(Found::Spelled)).collect();
        let open = (0..texts.len()).filter(|&text| found[text].is_none() && hits[text].is_none());
        let open: Vec<(usize, Name)> = open.take(self.affordable()).map(|it| (it, Name::new(texts[it]))).collect();
        self.find_alike(&open, &mut found);
        found
    }

    /// A station goes to a name that only resembles it if no other name has it, or could.
    fn find_alike(&self, open: &[(usize, Name)], found: &mut [Option<Found>]) {
        let taken: BTreeSet<usize> = found.iter().flatten().map(|found| found.station()).gather();
        let mut suitors: BTreeMap<usize, Vec<(usize, bool)>> = BTreeMap::new();
        for (text, name) in open {
            let alike =
                || self.names.iter().filter(|(other, station)| !taken.contains(station) && name.resembles(other));
            if let Some(station) = only(&alike().map(|(_, station)| *station).collect()) {
                suitors.entry(station).or_default().push((*text, alike().any(|(other, _)| name.extends(other))));
            }
        }
        for (station, texts) in suitors {
            // "Bank (Line 1)" and "Bank (Line 2)" do not compete.
            if texts.len() == 1 || texts.iter().all(|(_, extends)| *extends) {
                texts.iter().for_each(|&(text, _)| found[text] = Some(Found::Alike(station)));
            }
        }
    }

    /// How many names can be compared with every station's.
    pub fn affordable(&self) -> usize {
        (MAX_COMPARISONS / self.names.len().max(1)).max(50)
    }

    /// Up to three stations, likeliest first. Those that no other name has `taken` are likelier.
    pub fn suggestions(&self, text: &str, taken: &BTreeSet<usize>) -> Vec<usize> {
        let name = Name::new(text);
        let rarity = |word: &str| 1.0 / self.stations_with_word.get(word).map_or(2, BTreeSet::len) as f64;
        let scored = self.names.iter().map(|(other, station)| (name.similarity(other, rarity), *station));
        let scored =
            ranked(scored.filter(|(score, _)| *score >= 0.2), |(score, it)| f64::from(taken.contains(it)) - score);
        let mut seen = BTreeSet::new();
        scored.into_iter().map(|(_, station)| station).filter(|station| seen.insert(*station)).take(3).collect()
    }
}
