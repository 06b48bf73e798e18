//! Tables that turn the codes of a demand file into names of stations.

use std::cell::RefCell;

use foldhash::{HashMap, HashSet};

use super::directory::Directory;
use crate::import::files::{Table, number};
use crate::import::names::{self, vocabulary};
use crate::import::network::stations::MAX_PARTS;

pub struct Lookup<'a> {
    /// For each column of codes: by the key of a code, its station's name. None if the code has several.
    columns: Vec<HashMap<String, Option<&'a str>>>,
}

impl<'a> Lookup<'a> {
    /// Some if one column holds stations, about once each, and another tells its rows apart.
    pub fn find(table: &'a Table, directory: &Directory) -> Option<Self> {
        let sample = table.sample(0);
        let width = Some(table.widest(&sample)).filter(|width| *width <= 100 && table.rows() <= MAX_PARTS)?;
        let cells = |column: usize| sample.iter().map(move |&row| table.cell(row, column)).filter(|it| !it.is_empty());
        let distinct = |column: usize| cells(column).collect::<HashSet<_>>();
        let known =
            |column: usize| distinct(column).into_iter().filter(|cell| directory.knows(cell)).collect::<Vec<_>>();
        // Numbers may be known by chance, so names count for more.
        let weight = |column: &usize| {
            known(*column).iter().map(|it| 1 + 2 * usize::from(number::parse(it).is_none())).sum::<usize>()
        };
        let stations = (0..width).rev().max_by_key(weight).filter(|&it| 3 * known(it).len() >= sample.len())?;
        // A field of numbers beside stations is trips in a layout that was not understood, and must not pass unseen.
        let is_numeric =
            |column: &usize| 2 * cells(*column).filter(|cell| number::parse(cell).is_some()).count() > sample.len();
        if (0..width).filter(is_numeric).count() >= 3.max(sample.len() / 2) {
            return None;
        }
        let is_codes = |&column: &usize| {
            let is_count =
                vocabulary::COUNT.is_in(table.cell(0, column)) || vocabulary::WEIGHT.is_in(table.cell(0, column));
            column != stations && !is_count && 10 * distinct(column).len() >= 9 * cells(column).count().max(2)
        };
        let codes = |column: usize| {
            let mut codes = HashMap::default();
            for row in (0..table.rows()).filter(|&row| !table.cell(row, column).is_empty()) {
                let name = Some(table.cell(row, stations)).filter(|name| !name.is_empty());
                let known = codes.entry(names::key(table.cell(row, column))).or_insert(name);
                *known = name.filter(|_| *known == name);
            }
            codes
        };
        let columns: Vec<_> = (0..width).filter(is_codes).map(codes).collect();
        (!columns.is_empty()).then_some(Self { columns })
    }
}

/// The network's names for its stations, and those of the lookup files.
pub struct Names<'a> {
    pub directory: &'a Directory,
    lookups: Vec<&'a Lookup<'a>>,
    known: RefCell<HashMap<String, bool>>,
}

impl<'a> Names<'a> {
    pub fn new(directory: &'a Directory, lookups: Vec<&'a Lookup<'a>>) -> Self {
        Self { directory, lookups, known: RefCell::default() }
    }

    fn columns(&self) -> impl Iterator<Item = &HashMap<String, Option<&'a str>>> {
        self.lookups.iter().flat_map(|lookup| &lookup.columns)
    }

    pub fn knows(&self, text: &str) -> bool {
        if let Some(&known) = self.known.borrow().get(text) {
            return known;
        }
        let known = self.directory.knows(text) || self.columns().any(|codes| codes.contains_key(&names::key(text)));
        self.known.borrow_mut().insert(text.to_owned(), known);
        known
    }

    /// Whether `text` is a station's, and no number, which could be one by chance.
    pub fn knows_by_name(&self, text: &str) -> bool {
        number::parse(text).is_none() && self.knows(text)
    }

    /// Each of `texts`, or the name that a lookup gives it. A lookup that explains less than the network does only
    /// fills the gaps.
    pub fn translate(&self, texts: &[&'a str]) -> Vec<&'a str> {
        if self.lookups.is_empty() {
            return texts.to_vec();
        }
        let keys: Vec<String> = texts.iter().map(|text| names::key(text)).collect();
        let coverage = |codes: &HashMap<String, _>| keys.iter().filter(|key| codes.contains_key(*key)).count();
        let best = |lookup: &&'a Lookup<'a>| lookup.columns.iter().rev().max_by_key(|codes| coverage(codes));
        let columns: Vec<_> = self.lookups.iter().filter_map(best).collect();
        let direct: Vec<bool> = texts.iter().map(|text| self.directory.knows(text)).collect();
        let leads = columns.iter().any(|codes| coverage(codes) >= direct.iter().filter(|known| **known).count());
        let name =
            |text: usize| columns.iter().find_map(|codes| *codes.get(&keys[text])?).filter(|_| leads || !direct[text]);
        (0..texts.len()).map(|text| name(text).unwrap_or(texts[text])).collect()
    }
}
