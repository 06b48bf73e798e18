//! Measures and breaks text without a browser. Widths are in em, and err on the wide side.

use unicode_width::UnicodeWidthChar;

/// In em, from the top of one line to the top of the next, and to its own baseline.
pub const LINE_HEIGHT: f64 = 1.18;
pub const BASELINE: f64 = 0.93;
/// How much wider bold text is.
pub const BOLD: f64 = 1.15;

/// After DejaVu Sans, the widest font that `system-ui` commonly is.
fn advance(character: char) -> f64 {
    match character {
        'i' | 'j' | 'l' | 'I' | 'J' | '\'' => 0.3,
        ' ' | '.' | ',' | ':' | ';' | '/' | '’' => 0.34,
        'f' | 'r' | 't' | '-' | '(' | ')' | '!' => 0.42,
        'c' | 's' | 'z' | 'L' => 0.56,
        'w' | 'M' | '&' | '+' | '<' | '=' | '>' | '#' | '~' | '^' | '−' => 0.87,
        'm' | 'W' | '@' | '%' => 1.0,
        'æ' | 'œ' | 'Æ' | 'Œ' | 'ж' | 'ф' | 'ш' | 'щ' | 'ю' | 'љ' | 'њ' | 'Ж' | 'Ш' | 'Щ' | 'Ю' | 'Љ' | 'Њ' => {
            1.1
        }
        'м' | 'ы' | 'ω' | 'М' | 'Ы' | 'Ф' | 'Μ' => 0.89,
        'A'..='C' | 'E' | 'F' | 'K' | 'P' | 'R'..='T' | 'V' | 'X'..='Z' => 0.7,
        _ if character.is_uppercase() => 0.8,
        '\0'..='\u{2ff}' => 0.64,
        _ if character.width() == Some(0) => 0.0,
        // Greek, Cyrillic and Hebrew; then Arabic.
        '\u{370}'..='\u{52f}' | '\u{590}'..='\u{5ff}' => 0.7,
        '\u{600}'..='\u{6ff}' => 0.8,
        '\u{1f000}'..='\u{1faff}' => 1.4,
        _ => 1.05,
    }
}

pub fn width(text: &str) -> f64 {
    text.chars().map(advance).sum()
}

/// With each run of spaces and control characters as one space.
pub fn tidied(text: &str) -> String {
    let words = text.split(|character: char| character.is_whitespace() || character.is_control());
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

/// The byte offsets at which a new line may start: after a space, a dash or a slash, or between ideographs.
pub fn breaks(text: &str) -> impl Iterator<Item = usize> + '_ {
    let is_wide = |character: char| character.width() == Some(2);
    let pairs = text.chars().zip(text.char_indices().skip(1));
    pairs.filter_map(move |(before, (at, after))| {
        let is_break = matches!(before, ' ' | '-' | '–' | '/') || (is_wide(before) && is_wide(after));
        (is_break && !matches!(after, ' ' | '-' | '–' | '/')).then_some(at)
    })
}

/// The length in bytes of the start of `text` that fits in `limit`: at least one character.
fn fitting(text: &str, limit: f64) -> usize {
    let mut used = 0.0;
    let overflows = |&(at, character): &(usize, char)| {
        used += advance(character);
        used > limit && at > 0
    };
    text.char_indices().find(overflows).map_or(text.len(), |(at, _)| at)
}

/// Cut short with an ellipsis if it is wider than `limit`.
pub fn shortened(text: &str, limit: f64) -> String {
    if fitting(text, limit) == text.len() {
        return text.to_owned();
    }
    format!("{}…", text[..fitting(text, limit - advance('…'))].trim_end())
}

/// Lines no wider than `limit`. The last of `most_lines` is cut short if need be.
pub fn wrapped(text: &str, limit: f64, most_lines: usize) -> Vec<String> {
    let text = tidied(text);
    let (mut lines, mut rest) = (Vec::new(), text.as_str());
    while lines.len() + 1 < most_lines && fitting(rest, limit) < rest.len() {
        let fits = fitting(rest, limit);
        let (line, onward) = rest.split_at(breaks(rest).take_while(|&at| at <= fits).last().unwrap_or(fits));
        lines.push(line.trim_end().to_owned());
        rest = onward.trim_start();
    }
    lines.extend((!rest.is_empty()).then(|| shortened(rest, limit)));
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ideographs_are_wide_and_accents_take_no_room() {
        assert!(width("新宿三丁目") >= 5.0);
        assert_eq!(width("e\u{301}"), width("e"));
    }

    #[test]
    fn text_wraps_at_words_and_ends_in_an_ellipsis() {
        assert_eq!(wrapped("one  two\nthree", 5.0, 3), ["one two", "three"]);
        assert_eq!(wrapped("one two three and so on", 5.0, 2), ["one two", "three a…"]);
        assert_eq!(wrapped("新宿三丁目", 3.5, 2), ["新宿三", "丁目"]);
        assert!(wrapped(" ", 5.0, 2).is_empty());
    }
}
