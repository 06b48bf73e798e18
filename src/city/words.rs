//! Formats numbers, lists and names for people to read.

/// Formats a number with thousands marks and a true minus sign: "−1,234.5".
pub fn fixed(value: f64, decimals: usize) -> String {
    let digits = format!("{:.decimals$}", value.abs());
    let (whole, fraction) = digits.split_at(digits.find('.').unwrap_or(digits.len()));
    let is_negative = value < 0.0 && digits.bytes().any(|digit| (b'1'..=b'9').contains(&digit));
    let mut text = String::from(if is_negative { "−" } else { "" });
    for (place, digit) in whole.chars().enumerate() {
        if place > 0 && (whole.len() - place) % 3 == 0 {
            text.push(',');
        }
        text.push(digit);
    }
    text + fraction
}

/// Formats a number to three significant figures, and in words from a million on: "3,200", "23.3 million".
pub fn rounded(value: f64) -> String {
    to_figures(value, 3)
}

/// Formats a number as [`rounded`] does, to any number of significant figures.
pub fn to_figures(value: f64, figures: u8) -> String {
    let (size, after_first) = (value.abs(), f64::from(figures) - 1.0);
    if size >= 1e15 {
        return format!("{value:.2e}");
    }
    for (unit, word) in [(1e12, "trillion"), (1e9, "billion"), (1e6, "million")] {
        if size >= unit * (1.0 - 0.05 / libm::pow(10.0, after_first)) {
            return format!("{} {word}", to_figures(value / unit, figures));
        }
    }
    let magnitude = libm::log10(size.max(0.01)).floor();
    let step = libm::pow(10.0, magnitude - after_first);
    let text = fixed((value / step).round() * step, (after_first - magnitude).clamp(0.0, 3.0) as usize);
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.').to_owned() } else { text }
}

/// Formats a number as [`rounded`] does, for where room is short: "23.3m", "3.8bn".
pub fn short(value: f64) -> String {
    rounded(value).replace(" million", "m").replace(" billion", "bn").replace(" trillion", "tn")
}

/// Puts a plus before a number that shows as neither negative nor zero.
pub fn signed(number: String) -> String {
    let is_zero = !number.bytes().any(|digit| (b'1'..=b'9').contains(&digit));
    if is_zero || number.starts_with('−') { number } else { format!("+{number}") }
}

/// Formats a count with its noun: "1 station", "1,200 stations".
pub fn count(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", fixed(count as f64, 0), if count == 1 { "" } else { "s" })
}

/// Joins the items as "a, b and c", or with another `conjunction`, such as "or".
pub fn list<S: AsRef<str>>(items: impl IntoIterator<Item = S>, conjunction: &str) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.as_ref().to_owned()).collect();
    match items.as_slice() {
        [first @ .., last] if !first.is_empty() => format!("{} {conjunction} {last}", first.join(", ")),
        _ => items.concat(),
    }
}

/// Returns `text` with a capital first letter.
pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// Returns `wanted`, with `separator` and a number after it if it is taken: "Line", "Line 2", "Line 3".
pub fn first_unused(wanted: &str, separator: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let mut name = wanted.to_owned();
    let mut number = 1;
    while is_taken(&name) {
        number += 1;
        name = format!("{wanted}{separator}{number}");
    }
    name
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_as_people_say_them() {
        assert_eq!(fixed(-1_234_567.891, 1), "−1,234,567.9");
        assert_eq!(fixed(-0.004, 2), "0.00");
        let said = [3197.4, 23_252_104.9, 999_999.0, 0.6895, 0.0, -12.04, 4.16e9].map(rounded);
        assert_eq!(said, ["3,200", "23.3 million", "1 million", "0.69", "0", "−12", "4.16 billion"]);
        assert_eq!([1.5, 0.0, -2.0].map(|value| signed(fixed(value, 1))), ["+1.5", "0.0", "−2.0"]);
    }

    #[test]
    fn lists_and_counts() {
        assert_eq!([list(["a"], "or"), list(["a", "b", "c"], "or")], ["a", "a, b or c"]);
        assert_eq!([count(1, "line"), count(1200, "line")], ["1 line", "1,200 lines"]);
    }
}
