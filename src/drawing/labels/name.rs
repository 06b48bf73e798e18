//! The ways in which a station's name can be wrapped onto lines.

use super::text;
use crate::drawing::svg::Escaped;

/// A name wider than this may take two lines.
const MIN_WIDTH_TO_WRAP_EM: f64 = 5.0;
const MAX_LINE_WIDTH_EM: f64 = 14.0;
const MAX_LINES: usize = 3;

pub struct Name {
    pub full: String,
    /// The full name in an SVG `title`. Most scenes hold one for most stations, so it is made once.
    pub title_element: String,
    /// The ways to wrap the name, best first. A blank name has none.
    pub wrappings: Vec<Wrapping>,
}

pub struct Wrapping {
    pub lines: Vec<String>,
    /// The width of the widest line.
    pub width_em: f64,
}

impl Name {
    pub fn new(full: &str) -> Self {
        let name = text::collapse_whitespace(full);
        let width = text::width(&name);
        let mut wrappings = Vec::new();
        if !name.is_empty() && width <= MAX_LINE_WIDTH_EM {
            wrappings.push(Wrapping::new(vec![name.clone()]));
        }
        if width > MIN_WIDTH_TO_WRAP_EM
            && let Some(wrapping) = on_two_lines(&name)
        {
            wrappings.push(wrapping);
        }
        if wrappings.is_empty() && !name.is_empty() {
            wrappings.push(Wrapping::new(text::wrapped(&name, MAX_LINE_WIDTH_EM, MAX_LINES)));
        }
        Self { full: full.to_owned(), title_element: format!("<title>{}</title>", Escaped(full)), wrappings }
    }
}

impl Wrapping {
    fn new(lines: Vec<String>) -> Self {
        Self { width_em: lines.iter().map(|line| text::width(line)).fold(0.0, f64::max), lines }
    }
}

/// Returns the narrowest wrapping onto two lines, if the whole name fits.
fn on_two_lines(name: &str) -> Option<Wrapping> {
    if text::width(name) > 2.0 * MAX_LINE_WIDTH_EM {
        return None;
    }
    let break_at = |offset: usize| Wrapping::new(vec![name[..offset].trim_end().into(), name[offset..].into()]);
    let fitting = text::line_breaks(name).map(break_at).filter(|wrapping| wrapping.width_em <= MAX_LINE_WIDTH_EM);
    fitting.min_by(|a, b| a.width_em.total_cmp(&b.width_em))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn wrappings(name: &str) -> Vec<String> {
        Name::new(name).wrappings.iter().map(|wrapping| wrapping.lines.join("|")).collect()
    }

    #[test]
    fn longer_names_wrap_and_then_shorten() {
        assert_eq!(wrappings("Old Mill"), ["Old Mill"]);
        assert_eq!(wrappings("Platz der Luftbrücke"), ["Platz der Luftbrücke", "Platz der|Luftbrücke"]);
        assert_eq!(wrappings("Harbour Gate-University Hospital"), ["Harbour Gate-|University Hospital"]);
        assert!(wrappings(&"Long ".repeat(40))[0].ends_with('…'));
    }
}
