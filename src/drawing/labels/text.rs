//! Measures and breaks text without a browser. Widths are in em, and err on the wide side.

use unicode_width::UnicodeWidthChar;

/// The distance from the top of one line to the top of the next, in em.
pub const LINE_HEIGHT_EM: f64 = 1.18;
/// The distance from the top of a line to its baseline, in em.
pub const BASELINE_EM: f64 = 0.93;
/// How much wider bold text is.
pub const BOLD_WIDTH_FACTOR: f64 = 1.15;

/// Returns a character's advance width. It approximates DejaVu Sans, the widest font that is commonly `system-ui`.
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
        // The first arm is Greek, Cyrillic and Hebrew, and the second is Arabic.
        '\u{370}'..='\u{52f}' | '\u{590}'..='\u{5ff}' => 0.7,
        '\u{600}'..='\u{6ff}' => 0.8,
        '\u{1f000}'..='\u{1faff}' => 1.4,
        _ => 1.05,
    }
}

pub fn width(text: &str) -> f64 {
    text.chars().map(advance).sum()
}

/// Replaces each run of spaces and control characters with one space.
pub fn collapse_whitespace(text: &str) -> String {
    let words = text.split(|character: char| character.is_whitespace() || character.is_control());
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

/// Returns the byte offsets at which a new line may start: after a space, a dash or a slash, or between ideographs.
pub fn line_breaks(text: &str) -> impl Iterator<Item = usize> + '_ {
    let is_separator = |character: char| matches!(character, ' ' | '-' | '–' | '/');
    let is_wide = |character: char| character.width() == Some(2);
    let neighbours = text.chars().zip(text.char_indices().skip(1));
    neighbours.filter_map(move |(before, (offset, after))| {
        let may_break = is_separator(before) || (is_wide(before) && is_wide(after));
        if may_break && !is_separator(after) { Some(offset) } else { None }
    })
}

/// Returns the length in bytes of the longest prefix of `text` that fits in `max_width`. It has at least one character.
fn fitting_length(text: &str, max_width: f64) -> usize {
    let mut width = 0.0;
    for (offset, character) in text.char_indices() {
        width += advance(character);
        if width > max_width && offset > 0 {
            return offset;
        }
    }
    text.len()
}

/// Returns `text`, cut short with an ellipsis if it is wider than `max_width`.
pub fn truncated(text: &str, max_width: f64) -> String {
    if fitting_length(text, max_width) == text.len() {
        return text.to_owned();
    }
    format!("{}…", text[..fitting_length(text, max_width - advance('…'))].trim_end())
}

/// Wraps `text` onto lines no wider than `max_width`. The last is truncated if `max_lines` are too few.
pub fn wrapped(text: &str, max_width: f64, max_lines: usize) -> Vec<String> {
    let text = collapse_whitespace(text);
    let mut lines = Vec::new();
    let mut rest = text.as_str();
    while lines.len() + 1 < max_lines {
        let fitting = fitting_length(rest, max_width);
        if fitting == rest.len() {
            break;
        }
        // A word that is wider than a line is split where the line is full.
        let line_end = line_breaks(rest).take_while(|&offset| offset <= fitting).last().unwrap_or(fitting);
        lines.push(rest[..line_end].trim_end().to_owned());
        rest = rest[line_end..].trim_start();
    }
    if !rest.is_empty() {
        lines.push(truncated(rest, max_width));
    }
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
