//! The ways in which a station's name can be set.

use super::text;

/// In em. A name wider than the first may take two lines, and no line is wider than the second.
const WRAPS_FROM: f64 = 5.0;
const WIDEST_LINE: f64 = 14.0;
const MOST_LINES: usize = 3;

pub struct Name {
    pub full: String,
    /// Best first. None for a blank name.
    pub settings: Vec<Setting>,
}

pub struct Setting {
    pub lines: Vec<String>,
    /// In em.
    pub width: f64,
}

impl Name {
    pub fn new(full: &str) -> Self {
        let name = text::tidied(full);
        let width = text::width(&name);
        let mut settings = Vec::new();
        if !name.is_empty() && width <= WIDEST_LINE {
            settings.push(Setting::new(vec![name.clone()]));
        }
        if width > WRAPS_FROM {
            settings.extend(balanced(&name));
        }
        if settings.is_empty() && !name.is_empty() {
            settings.push(Setting::new(text::wrapped(&name, WIDEST_LINE, MOST_LINES)));
        }
        Self { full: full.to_owned(), settings }
    }
}

impl Setting {
    fn new(lines: Vec<String>) -> Self {
        Self { width: lines.iter().map(|line| text::width(line)).fold(0.0, f64::max), lines }
    }
}

/// The narrowest setting on two lines, if the whole name fits.
fn balanced(name: &str) -> Option<Setting> {
    if text::width(name) > 2.0 * WIDEST_LINE {
        return None;
    }
    let settings = text::breaks(name).map(|at| Setting::new(vec![name[..at].trim_end().into(), name[at..].into()]));
    settings.filter(|setting| setting.width <= WIDEST_LINE).min_by(|a, b| a.width.total_cmp(&b.width))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn settings(name: &str) -> Vec<String> {
        Name::new(name).settings.iter().map(|setting| setting.lines.join("|")).collect()
    }

    #[test]
    fn longer_names_wrap_and_then_shorten() {
        assert_eq!(settings("Old Mill"), ["Old Mill"]);
        assert_eq!(settings("Platz der Luftbrücke"), ["Platz der Luftbrücke", "Platz der|Luftbrücke"]);
        assert_eq!(settings("Harbour Gate-University Hospital"), ["Harbour Gate-|University Hospital"]);
        assert!(settings(&"Long ".repeat(40))[0].ends_with('…'));
    }
}
