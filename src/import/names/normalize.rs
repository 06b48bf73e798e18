//! Normal forms of a station's name, which are equal for the different ways to type it.

use super::tokenize;
use super::vocabulary::{MODE, PLATFORM, SIDE, STATION};

/// Each normal form, and the spellings that it replaces.
const SHORT_FORMS: [(&str, &str); 25] = [
    ("st", "street saint sankt"),
    ("ste", "sainte"),
    ("sta", "santa"),
    ("ave", "avenue av avenida avda"),
    ("sq", "square"),
    ("rd", "road"),
    ("blvd", "boulevard bd bvd"),
    ("pl", "place plaza platz plz"),
    ("u", "university univ"),
    ("mt", "mount"),
    ("ft", "fort"),
    ("center", "centre ctr"),
    ("intl", "international"),
    ("hts", "heights"),
    ("pk", "park"),
    ("pkwy", "parkway"),
    ("jct", "junction jn"),
    ("dr", "drive doctor"),
    ("ln", "lane"),
    ("hwy", "highway"),
    ("hbf", "hauptbahnhof"),
    ("north", "n nth"),
    ("south", "s sth"),
    ("east", "e"),
    ("west", "w"),
];

/// Returns a key that is equal for texts that differ only in case, accents, punctuation, leading zeros or a trailing
/// `.0`.
pub fn key(text: &str) -> String {
    let key = join_words(&tokenize(without_zero_fraction(text)));
    let is_negative_number = text.starts_with('-') && text.parse::<i64>().is_ok();
    if is_negative_number { format!("-{key}") } else { key }
}

/// Returns "12" for "12.0", which is how a spreadsheet may export an id.
fn without_zero_fraction(text: &str) -> &str {
    match text.trim().split_once(['.', ',']) {
        Some((whole, "0" | "00")) if whole.bytes().all(|digit| digit.is_ascii_digit()) => whole,
        _ => text,
    }
}

/// Does what [`key`] does, but also ignores abbreviations and a word that means "station".
pub fn stem(text: &str) -> String {
    join_words(&stem_words(text))
}

pub(super) fn stem_words(text: &str) -> Vec<String> {
    let mut words = tokenize(text);
    let is_filler = |word: &String| STATION.has(word) || MODE.has(word);
    while words.len() > 1 && words.last().is_some_and(is_filler) {
        words.pop();
    }
    // A leading "Sta" is "Santa".
    if words.len() > 1 && STATION.has(&words[0]) && words[0] != "sta" {
        words.remove(0);
    }
    // Chinese, Japanese and Korean attach "station" to the name.
    if let Some(last) = words.last_mut()
        && let Some(bare) = ["地铁站", "駅", "站", "역"].iter().find_map(|suffix| last.strip_suffix(suffix))
        && !bare.is_empty()
    {
        *last = bare.to_owned();
    }
    words.retain(|word| word != "and");
    words.iter().map(|word| abbreviate(word)).collect()
}

fn abbreviate(word: &str) -> String {
    for (short, spellings) in SHORT_FORMS {
        if spellings.split(' ').any(|spelling| spelling == word) {
            return short.to_owned();
        }
    }
    if let Some(number) = ["st", "nd", "rd", "th"].iter().find_map(|suffix| word.strip_suffix(suffix))
        && number.parse::<u32>().is_ok()
    {
        return number.to_owned();
    }
    // German is typed with "ue" where there is no "ü".
    word.replace("strasse", "str").replace("platz", "pl").replace("ae", "a").replace("oe", "o").replace("ue", "u")
}

/// Concatenates words and drops leading zeros. A hyphen between numbers keeps "1-2" apart from "12".
fn join_words(words: &[String]) -> String {
    let ends_with_digit = |text: &str| text.ends_with(|last: char| last.is_ascii_digit());
    let mut joined = String::new();
    for word in words {
        if word.starts_with(|first: char| first.is_ascii_digit()) && ends_with_digit(&joined) {
            joined.push('-');
        }
        let mut letters = word.chars().peekable();
        while let Some(letter) = letters.next() {
            let is_leading_zero =
                letter == '0' && !ends_with_digit(&joined) && letters.peek().is_some_and(char::is_ascii_digit);
            if !is_leading_zero {
                joined.push(letter);
            }
        }
    }
    joined
}

/// Returns the codes in a composite such as `A1/B7`. Any other text has none.
pub fn code_parts(text: &str) -> Vec<&str> {
    let parts: Vec<&str> = text.split(['/', ',', ';', '|', '+', '-', ' ']).filter(|part| !part.is_empty()).collect();
    let is_code = |part: &&str| {
        let has_digit = part.bytes().any(|byte| byte.is_ascii_digit());
        let has_letter = part.starts_with(|first: char| first.is_ascii_alphabetic());
        part.len() <= 8 && !part.contains(':') && has_digit && (has_letter || text.contains(['/', ';', '|']))
    };
    let is_date = matches!(*parts, [a, b, c, ..] if [a, b, c].iter().all(|part| part.parse::<u16>().is_ok()) && (a.len() == 4) != (c.len() == 4) && b.len() <= 2);
    // The first station of a branch may have its letters alone, as in `EW4-CG`.
    let is_bare_prefix =
        |part: &&str| text.contains('-') && part.len() <= 3 && part.bytes().all(|byte| byte.is_ascii_uppercase());
    if parts.len() > 1
        && is_code(&parts[0])
        && parts.iter().all(|part| is_code(part) || is_bare_prefix(part))
        && !is_date
    {
        parts
    } else {
        Vec::new()
    }
}

/// Returns a name without its platform: "Elm Park" for "Elm Park - Platform 2", "Elm Park (Exit B)" or "Elm Park
/// Northbound".
pub fn without_platform(name: &str) -> &str {
    let is_separator = |letter: char| letter.is_whitespace() || "-–,(:/".contains(letter);
    let mut bare = name;
    // The search is from the end, so that the longest suffix that names a platform is the one removed.
    for (start, _) in name.rmatch_indices(is_separator).take(8) {
        if is_platform_label(&name[start..]) {
            bare = name[..start].trim_end_matches(is_separator);
        }
    }
    if bare.is_empty() { name } else { bare }
}

/// Returns whether `text` labels a platform, as "Northbound", "Platform 2" and "North Exit" do.
fn is_platform_label(text: &str) -> bool {
    match tokenize(text).as_slice() {
        [word] => PLATFORM.has(word),
        [first, second] if PLATFORM.has(first) => second.chars().count() <= 3 || PLATFORM.has(second),
        [first, second] => SIDE.has(first) && PLATFORM.has(second),
        _ => false,
    }
}

/// Returns an id made from a name: "king-st-old-town".
pub fn slug(name: &str) -> String {
    let words = tokenize(name);
    if words.is_empty() { "station".to_owned() } else { words.join("-") }
}
