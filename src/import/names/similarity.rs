//! Fuzzy matching: whether two names with different normal forms still mean the same station.

use super::normalize::stem_words;
use super::tokenize;
use super::vocabulary::{CENTRE, SIDE};

/// The most letters that are compared. No station's name is longer, and the time to compare two names is quadratic in
/// their length.
const MAX_LETTERS: usize = 120;
const PART_SEPARATORS: [char; 11] = ['-', '–', '—', '/', ',', '(', ')', '（', '）', '[', ']'];

/// A name prepared for comparison.
pub struct Name {
    /// The stemmed words of each part. "King St-Old Town" has two parts.
    parts: Vec<Vec<String>>,
    /// The words of all parts.
    words: Vec<String>,
    /// The words without spaces.
    letters: String,
}

impl Name {
    pub fn new(text: &str) -> Self {
        let mut text: String = text.chars().take(MAX_LETTERS).collect();
        // In "Bank (N,W,7)" the letters are lines, and must not be read as "north" and "west".
        if let Some((name, bracketed)) = text.strip_suffix(')').and_then(|rest| rest.rsplit_once('(')) {
            let lines = tokenize(bracketed);
            if lines.iter().all(|line| line.len() <= 2) {
                text = format!("{name}(line {})", lines.concat());
            }
        }
        let parts: Vec<Vec<String>> =
            text.split(PART_SEPARATORS).map(stem_words).filter(|part| !part.is_empty()).collect();
        let words = parts.concat();
        Self { letters: words.concat(), parts, words }
    }

    pub fn words(&self) -> &[String] {
        &self.words
    }

    /// Returns the name's first part, which its longer and shorter forms have in common.
    pub fn first_part(&self) -> String {
        self.parts.first().map(|part| part.concat()).unwrap_or_default()
    }

    /// Returns whether this is `station` with parts added, as in "Bank (Line 2)".
    pub fn extends(&self, station: &Self) -> bool {
        let mut added = self.parts.iter().filter(|part| !station.parts.contains(part));
        !self.parts.is_empty()
            && self.parts.first() == station.parts.first()
            && station.parts.iter().all(|part| self.parts.contains(part))
            && added.all(|part| !part.iter().all(|word| is_distinguishing(word)))
    }

    /// Returns whether it is safe to match this to `station`, given that no other station or name fits.
    pub fn resembles(&self, station: &Self) -> bool {
        self.extends(station) || station.extends(self) || self.is_within(station) || self.is_typo_of(station)
    }

    /// Returns whether the first part appears in the name of `station`, in a way that is unlikely to be chance.
    fn is_within(&self, station: &Self) -> bool {
        let Some(first) = self.parts.first() else { return false };
        let Some(start) = station.words.windows(first.len()).position(|words| words == first) else { return false };
        let before = &station.words[..start];
        let after = &station.words[start + first.len()..];
        if first.len() < 3 {
            // A town's bare name means its central station.
            return self.parts.len() == 1 && before.iter().chain(after).all(|word| CENTRE.has(word));
        }
        // Three words in a row are enough, unless another word sets the two names apart.
        let any_distinguishing = |words: &[String]| words.iter().any(|word| is_distinguishing(word));
        let has_distinguishing_suffix = after.len() == 1 && any_distinguishing(after);
        !has_distinguishing_suffix && !any_distinguishing(before) && !any_distinguishing(&self.words[first.len()..])
    }

    /// Returns whether the names differ by one letter that is dropped, added or transposed in a long word. A
    /// substituted letter often makes another place.
    fn is_typo_of(&self, station: &Self) -> bool {
        if self.words.len() != station.words.len() {
            return false;
        }
        let mut differing = self.words.iter().zip(&station.words).filter(|(a, b)| a != b);
        let (Some((a, b)), None) = (differing.next(), differing.next()) else { return false };
        let (a_letters, b_letters) = (a.chars().count(), b.chars().count());
        if a_letters.min(b_letters) < 8 || a.contains(char::is_numeric) || b.contains(char::is_numeric) {
            return false;
        }
        let is_substitution = a_letters == b_letters && strsim::levenshtein(a, b) == 1;
        strsim::osa_distance(a, b) == 1 && !is_substitution
    }

    /// Returns the similarity to `station`, from 0 to 1, to rank suggestions. `rarity` weighs a word: near 0 if many
    /// stations have it.
    pub fn similarity(&self, station: &Self, rarity: impl Fn(&str) -> f64) -> f64 {
        let mut shared_weight = 0.0;
        let mut total_weight = 0.0;
        for word in &self.words {
            let weight = rarity(word);
            total_weight += weight;
            if station.words.contains(word) {
                shared_weight += weight;
            }
        }
        let mut score = shared_weight / f64::max(total_weight, f64::MIN_POSITIVE);

        let by_letters = strsim::normalized_levenshtein(&self.letters, &station.letters);
        if by_letters > 0.6 {
            score = score.max(by_letters * 0.7);
        }
        let initials: String = station.words.iter().filter_map(|word| word.chars().next()).collect();
        let is_abbreviation = initials == self.letters || station.letters.starts_with(&self.letters);
        if self.letters.len() >= 2 && is_abbreviation {
            score = score.max(0.5);
        }
        score
    }
}

/// Returns whether `word` is one by which neighbouring stations differ, such as "north" or "2".
fn is_distinguishing(word: &str) -> bool {
    SIDE.has(word) || word.chars().all(char::is_numeric) || word.len() == 1
}
