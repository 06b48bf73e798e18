//! Parses numbers with a decimal point or comma, and with any thousands separator.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    Point,
    Comma,
}

/// What the spelling of one number says about the decimal mark of its file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Evidence {
    NoMark,
    Proves(DecimalMark),
    /// The mark shown may be the decimal mark or a thousands separator, as in "1,234" or "1.234".
    Ambiguous(DecimalMark),
}

impl DecimalMark {
    fn symbol(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }

    pub fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }

    /// Reads a finite number, if any thousands separators are in valid places.
    pub fn parse(self, text: &str) -> Option<f64> {
        if (self == Self::Point || !text.contains('.'))
            && let Ok(number) = text.parse::<f64>()
        {
            return number.is_finite().then_some(number);
        }
        let text: String = text.chars().map(to_ascii).collect();
        let (whole, fraction) = text.split_once(self.symbol()).unwrap_or((&text, ""));
        let is_separator = |mark: char| mark == self.other().symbol() || mark.is_whitespace() || "'’".contains(mark);
        let groups: Vec<&str> = whole.split(is_separator).collect();
        // India groups by two above the thousands.
        let is_grouped = match groups.as_slice() {
            [first, middle @ .., last] => {
                (1..=3).contains(&first.trim_start_matches('-').len())
                    && middle.iter().all(|group| (2..=3).contains(&group.len()))
                    && last.len() == 3
            }
            _ => true,
        };
        let number: f64 = format!("{}.{fraction}", groups.concat()).parse().ok()?;
        (is_grouped && number.is_finite()).then_some(number)
    }
}

/// Maps full-width, Arabic, Persian and Devanagari digits and signs to ASCII.
fn to_ascii(letter: char) -> char {
    for zero in ['０', '٠', '۰', '०'] {
        if let Some(value) = u32::from(letter).checked_sub(u32::from(zero))
            && let Some(digit) = char::from_digit(value, 10)
        {
            return digit;
        }
    }
    match letter {
        '−' | '－' => '-',
        '．' | '٫' => '.',
        '，' | '٬' => ',',
        _ => letter,
    }
}

pub fn evidence(text: &str) -> Evidence {
    let Some(at) = text.bytes().rposition(|byte| byte == b'.' || byte == b',') else { return Evidence::NoMark };
    let mark = if text.as_bytes()[at] == b'.' { DecimalMark::Point } else { DecimalMark::Comma };
    let (before, after) = (&text[..at], &text[at + 1..]);
    if before.contains(mark.symbol()) {
        Evidence::Proves(mark.other())
    } else if after.len() == 3 && (1..=3).contains(&before.len()) && !before.starts_with('0') {
        Evidence::Ambiguous(mark)
    } else {
        Evidence::Proves(mark)
    }
}

/// Returns whether `cell` is empty, or is a dash, a dot or a word that stands for no value.
pub fn is_blank(cell: &str) -> bool {
    matches!(cell, "" | "-" | "–" | "—" | "−" | "－" | ".") || is_missing(cell)
}

/// Returns whether `cell` is how R, pandas, Excel or a database writes a value that it lacks.
pub fn is_missing(cell: &str) -> bool {
    matches!(cell, "NA" | "N/A" | "n/a" | "n.a." | "#N/A" | "<NA>" | "NaN" | "nan" | "NULL" | "null" | "None")
}

/// Reads a number on its own, such as a coordinate: a lone mark is the decimal mark.
pub fn parse(text: &str) -> Option<f64> {
    match evidence(text) {
        Evidence::NoMark => DecimalMark::Point.parse(text),
        Evidence::Proves(mark) | Evidence::Ambiguous(mark) => mark.parse(text),
    }
}
