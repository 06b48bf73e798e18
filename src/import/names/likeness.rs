//! Whether two names that are not spelled alike are still one station's.

use super::spelling::{stem_words, words};
use super::vocabulary::{CENTRE, SIDE};

/// A name in its parts: "King St-Old Town" has two.
pub struct Name {
    parts: Vec<Vec<String>>,
    words: Vec<String>,
    text: String,
}

impl Name {
    pub fn new(text: &str) -> Self {
        // No station's name is longer, and comparing takes the square of the length.
        let text: String = text.chars().take(120).collect();
        // Letters and numbers in brackets are the station's lines, and not a side of it.
        let text = match text.strip_suffix(')').and_then(|rest| rest.rsplit_once('(')) {
            Some((name, lines)) if words(lines).iter().all(|word| word.len() <= 2) => {
                format!("{name}(line {})", words(lines).concat())
            }
            _ => text,
        };
        let parts = text.split(['-', '–', '—', '/', ',', '(', ')', '（', '）', '[', ']']).map(stem_words);
        let parts: Vec<Vec<String>> = parts.filter(|part| !part.is_empty()).collect();
        let words = parts.concat();
        Self { text: words.concat(), parts, words }
    }

    /// The first part, which a longer or shorter form of the name shares.
    pub fn opening(&self) -> String {
        self.parts.first().map(|part| part.concat()).unwrap_or_default()
    }

    /// Whether this is `station` with parts added, as in "Bank (Line 2)".
    pub fn extends(&self, station: &Self) -> bool {
        let mut added = self.parts.iter().filter(|part| !station.parts.contains(part));
        !self.parts.is_empty()
            && self.parts.first() == station.parts.first()
            && station.parts.iter().all(|part| self.parts.contains(part))
            && added.all(|part| !part.iter().all(|word| tells_apart(word)))
    }

    /// Whether it is safe to take this for `station`, given that no other station or name fits.
    pub fn resembles(&self, station: &Self) -> bool {
        self.extends(station) || station.extends(self) || self.is_within(station) || self.is_a_slip_for(station)
    }

    /// Three words in a row are no coincidence, and a town's bare name means its central station.
    fn is_within(&self, station: &Self) -> bool {
        let Some(first) = self.parts.first() else { return false };
        let Some(at) = station.words.windows(first.len()).position(|run| run == first) else { return false };
        let (before, after) = (&station.words[..at], &station.words[at + first.len()..]);
        if first.len() >= 3 {
            let last = after.first().filter(|_| after.len() == 1);
            return !before.iter().chain(last).chain(&self.words[first.len()..]).any(|word| tells_apart(word));
        }
        self.parts.len() == 1 && before.iter().chain(after).all(|word| CENTRE.has(word))
    }

    /// One letter dropped, added or swapped in a long word. A changed letter often makes another place.
    fn is_a_slip_for(&self, station: &Self) -> bool {
        let mut differing = self.words.iter().zip(&station.words).filter(|(a, b)| a != b);
        let (Some((a, b)), None) = (differing.next(), differing.next()) else { return false };
        let (a_letters, b_letters) = (a.chars().count(), b.chars().count());
        self.words.len() == station.words.len()
            && a_letters.min(b_letters) >= 8
            && !a.chars().chain(b.chars()).any(char::is_numeric)
            && strsim::osa_distance(a, b) == 1
            && (a_letters != b_letters || strsim::levenshtein(a, b) == 2)
    }

    /// From 0 to 1, for suggestions. `rarity` weighs a word, from 0 for one that many stations have.
    pub fn likeness(&self, station: &Self, rarity: impl Fn(&str) -> f64) -> f64 {
        let weight = |words: &mut dyn Iterator<Item = &String>| words.map(|word| rarity(word)).sum::<f64>();
        let shared = weight(&mut self.words.iter().filter(|word| station.words.contains(word)));
        let by_words = shared / weight(&mut self.words.iter()).max(f64::MIN_POSITIVE);
        let by_letters = strsim::normalized_levenshtein(&self.text, &station.text);
        let initials: String = station.words.iter().filter_map(|word| word.chars().next()).collect();
        let is_code = self.text.len() >= 2 && (initials == self.text || station.text.starts_with(&self.text));
        by_words.max(if by_letters > 0.6 { by_letters * 0.7 } else { 0.0 }).max(if is_code { 0.5 } else { 0.0 })
    }

    pub fn words(&self) -> &[String] {
        &self.words
    }
}

/// A word such as "north" or "2", by which neighbouring stations differ.
fn tells_apart(word: &str) -> bool {
    SIDE.has(word) || word.chars().all(char::is_numeric) || word.len() == 1
}
