//! Forms of a name that stay the same however it is typed.

use super::vocabulary::{MODE, PLATFORM, STATION};

/// Unicode's compatibility decompositions without their accents, sorted by letter.
const PLAIN_LETTERS: &[(char, &str)] = &include!(concat!(env!("OUT_DIR"), "/plain_letters.rs"));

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

/// The words of `text`, in lower case and without accents, apostrophes or wide forms.
pub fn words(text: &str) -> Vec<String> {
    let mut folded = String::new();
    let mut bare = String::new();
    for letter in text.chars() {
        match PLAIN_LETTERS.binary_search_by_key(&letter, |(letter, _)| *letter) {
            Ok(found) => bare.push_str(PLAIN_LETTERS[found].1),
            Err(_) => bare.push(letter),
        }
    }
    for letter in bare.chars().flat_map(char::to_lowercase) {
        match letter {
            '\'' | '’' | '‘' | '`' | 'ʼ' => {}
            '&' => folded.push_str(" and "),
            'ß' => folded.push_str("ss"),
            'æ' => folded.push_str("ae"),
            'œ' => folded.push_str("oe"),
            'ø' => folded.push('o'),
            'ł' => folded.push('l'),
            'đ' => folded.push('d'),
            'ı' => folded.push('i'),
            'ς' => folded.push('σ'),
            '臺' => folded.push('台'),
            'ヶ' => folded.push('ケ'),
            _ => folded.push(letter),
        }
    }
    folded.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).map(Into::into).collect()
}

/// The same for texts that differ only in case, accents, punctuation, leading zeros or a trailing `.0`.
pub fn key(text: &str) -> String {
    let whole = text.trim().split_once(['.', ',']).filter(|(whole, fraction)| {
        whole.bytes().all(|digit| digit.is_ascii_digit()) && matches!(*fraction, "0" | "00")
    });
    let minus = if text.starts_with('-') && text.parse::<i64>().is_ok() { "-" } else { "" };
    minus.to_owned() + &glue(&words(whole.map_or(text, |(whole, _)| whole)))
}

/// Like [`key`], and also blind to abbreviations and to a word that means "station".
pub fn stem(text: &str) -> String {
    glue(&stem_words(text))
}

pub(super) fn stem_words(text: &str) -> Vec<String> {
    let mut words = words(text);
    let is_filler = |word: &String| STATION.has(word) || MODE.has(word);
    while words.len() > 1 && words.last().is_some_and(is_filler) {
        words.pop();
    }
    if words.len() > 1 && STATION.has(&words[0]) && words[0] != "sta" {
        words.remove(0);
    }
    if let Some(last) = words.last_mut()
        && let Some(bare) = ["地铁站", "駅", "站", "역"].iter().find_map(|suffix| last.strip_suffix(suffix))
        && !bare.is_empty()
    {
        *last = bare.to_owned();
    }
    words.retain(|word| word != "and");
    words.iter().map(|word| shortened(word)).collect()
}

fn shortened(word: &str) -> String {
    if let Some((short, _)) = SHORT_FORMS.iter().find(|(_, long)| long.split(' ').any(|long| long == word)) {
        return (*short).to_owned();
    }
    let ordinal = ["st", "nd", "rd", "th"].iter().find_map(|suffix| word.strip_suffix(suffix));
    if let Some(number) = ordinal.filter(|number| number.parse::<u32>().is_ok()) {
        return number.to_owned();
    }
    // German is typed with "ue" where there is no "ü".
    word.replace("strasse", "str").replace("platz", "pl").replace("ae", "a").replace("oe", "o").replace("ue", "u")
}

/// Joins words without leading zeros, keeping "1-2" apart from "12".
fn glue(words: &[String]) -> String {
    let mut glued = String::new();
    for word in words {
        let starts_number = word.starts_with(|first: char| first.is_ascii_digit());
        if starts_number && glued.ends_with(|last: char| last.is_ascii_digit()) {
            glued.push('-');
        }
        let mut letters = word.chars().peekable();
        while let Some(letter) = letters.next() {
            let leads = !glued.ends_with(|last: char| last.is_ascii_digit());
            if !(letter == '0' && leads && letters.peek().is_some_and(char::is_ascii_digit)) {
                glued.push(letter);
            }
        }
    }
    glued
}

/// The codes in a composite such as `A1/B7`. Empty for anything else.
pub fn code_parts(text: &str) -> Vec<&str> {
    let parts: Vec<&str> = text.split(['/', ',', ';', '|', '+', '-', ' ']).filter(|part| !part.is_empty()).collect();
    let is_code = |part: &&str| {
        let has_digit = part.bytes().any(|byte| byte.is_ascii_digit());
        let has_letter = part.starts_with(|first: char| first.is_ascii_alphabetic());
        part.len() <= 8 && has_digit && (has_letter || text.contains(['/', ';', '|']))
    };
    if parts.len() > 1 && parts.iter().all(is_code) { parts } else { Vec::new() }
}

/// "Elm Park" for "Elm Park - Platform 2", "Elm Park (Exit B)" or "Elm Park Northbound".
pub fn without_platform(name: &str) -> &str {
    let is_gap = |letter: char| letter.is_whitespace() || "-–,(:/".contains(letter);
    let starts = name.char_indices().filter(|(_, letter)| is_gap(*letter)).map(|(at, _)| at).rev().take(8);
    let is_platform = |at: &usize| match words(&name[*at..]).as_slice() {
        [word] => PLATFORM.has(word),
        [first, second] => {
            PLATFORM.has(first) && (second.chars().count() <= 3 || PLATFORM.has(second))
                || super::vocabulary::SIDE.has(first) && PLATFORM.has(second)
        }
        _ => false,
    };
    let bare = starts.filter(is_platform).last().map_or(name, |at| name[..at].trim_end_matches(is_gap));
    if bare.is_empty() { name } else { bare }
}

/// An id made from a name: "king-st-old-town".
pub fn slug(name: &str) -> String {
    Some(words(name).join("-")).filter(|slug| !slug.is_empty()).unwrap_or_else(|| "station".to_owned())
}
