//! Splits text into lower-case words without accents.

use unicode_normalization::char::decompose_compatible;

/// Returns the words of `text`, in lower case and without accents, apostrophes or full-width forms.
pub fn tokenize(text: &str) -> Vec<String> {
    let mut folded = String::new();
    for letter in without_accents(text).chars().flat_map(char::to_lowercase) {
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

/// Does what [`tokenize`] does, but also splits "stopName" and "code1", and joins "tap in", whose halves mean nothing
/// alone.
pub fn tokenize_header(header: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut previous = ' ';
    for letter in header.chars().take(200) {
        let starts_word = previous.is_lowercase() && letter.is_uppercase();
        let starts_number = previous.is_alphabetic() && letter.is_ascii_digit();
        if starts_word || starts_number {
            spaced.push(' ');
        }
        spaced.push(letter);
        previous = letter;
    }
    let mut words = tokenize(&spaced);
    if let Some(verb) = words.windows(2).position(|pair| matches!(pair[0].as_str(), "tap" | "check" | "touch")) {
        let particle = words.remove(verb + 1);
        words[verb] += &particle;
    }
    words
}

/// Applies Unicode's compatibility decomposition (NFKD), and drops the combining accents that it yields.
fn without_accents(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for letter in text.chars() {
        if should_decompose(letter) {
            decompose_compatible(letter, |part| {
                if !('\u{300}'..='\u{36f}').contains(&part) {
                    plain.push(part);
                }
            });
        } else {
            plain.push(letter);
        }
    }
    plain
}

/// Returns whether `letter` is of a script that is decomposed. Others are left alone, since decomposing would take
/// Hangul syllables and voiced kana apart.
fn should_decompose(letter: char) -> bool {
    matches!(
        letter,
        '\u{a0}'..='\u{52f}' // Latin, Greek and Cyrillic
        | '\u{1e00}'..='\u{217f}' // their extensions, punctuation and Roman numerals
        | '\u{fb00}'..='\u{fb06}' // Latin ligatures
        | '\u{ff01}'..='\u{ff9d}' // full-width and half-width forms
    )
}
