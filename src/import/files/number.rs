//! Numbers with either decimal mark, and any thousands mark.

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
    /// "1,234" or "1.234", with the mark that it shows.
    Either(DecimalMark),
}

impl DecimalMark {
    fn symbol(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }

    pub fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }

    /// A finite number, if its thousands marks stand where such marks do.
    pub fn parse(self, text: &str) -> Option<f64> {
        if (self == Self::Point || !text.contains('.'))
            && let Ok(number) = text.parse::<f64>()
        {
            return number.is_finite().then_some(number);
        }
        let text: String = text.chars().map(plain_digit).collect();
        let (whole, fraction) = text.split_once(self.symbol()).unwrap_or((&text, ""));
        let is_mark = |mark: char| mark == self.other().symbol() || mark.is_whitespace() || "'’".contains(mark);
        let groups: Vec<&str> = whole.split(is_mark).collect();
        // India groups by two above the thousands.
        let is_grouped = match groups.as_slice() {
            [first, middle @ .., last] => {
                (1..=3).contains(&first.trim_start_matches('-').len())
                    && middle.iter().all(|group| (2..=3).contains(&group.len()))
                    && last.len() == 3
            }
            _ => true,
        };
        format!("{}.{fraction}", groups.concat()).parse().ok().filter(|number: &f64| is_grouped && number.is_finite())
    }
}

fn plain_digit(letter: char) -> char {
    let digit =
        ['０', '٠', '۰', '०'].iter().find_map(|&zero| char::from_digit((letter as u32).checked_sub(zero as u32)?, 10));
    digit.unwrap_or(match letter {
        '−' | '－' => '-',
        '．' | '٫' => '.',
        '，' | '٬' => ',',
        _ => letter,
    })
}

pub fn evidence(text: &str) -> Evidence {
    let Some(at) = text.bytes().rposition(|byte| byte == b'.' || byte == b',') else { return Evidence::NoMark };
    let mark = if text.as_bytes()[at] == b'.' { DecimalMark::Point } else { DecimalMark::Comma };
    let (before, after) = (&text[..at], &text[at + 1..]);
    if before.contains(mark.symbol()) {
        Evidence::Proves(mark.other())
    } else if after.len() == 3 && (1..=3).contains(&before.len()) && !before.starts_with('0') {
        Evidence::Either(mark)
    } else {
        Evidence::Proves(mark)
    }
}

/// A blank, or the dash that stands for none.
pub fn is_nothing(cell: &str) -> bool {
    matches!(cell, "" | "-" | "–" | "—" | "−" | "－" | ".")
}

/// A number on its own, such as a coordinate: a lone mark is the decimal mark.
pub fn parse(text: &str) -> Option<f64> {
    match evidence(text) {
        Evidence::NoMark => DecimalMark::Point.parse(text),
        Evidence::Proves(mark) | Evidence::Either(mark) => mark.parse(text),
    }
}
