//! Times of day and dates, as feeds and users write them.

use chrono::NaiveDate;

/// The seconds since the start of a service day. They may be past 24 hours.
pub type Seconds = u32;

pub const HOUR: Seconds = 3600;
pub const DAY: Seconds = 24 * HOUR;
/// The limit on a trip's times, in hours since the start of its service day.
const MAX_HOURS: u32 = 24 * 7;

/// Reads `H:MM:SS` or `H:MM`, and with AM or PM after it, as a spreadsheet may have saved it.
pub fn parse_time(text: &str) -> Option<Seconds> {
    let (clock, half) = text.split_once(' ').unwrap_or((text, ""));
    let mut parts = clock.split(':');
    let (hours, minutes): (u32, u32) = (parts.next()?.parse().ok()?, parts.next()?.parse().ok()?);
    let seconds: u32 = parts.next().map_or(Some(0), |seconds| seconds.split('.').next()?.parse().ok())?;
    let hours = match half.trim() {
        "" => hours,
        "AM" | "am" => hours % 12,
        "PM" | "pm" => hours % 12 + 12,
        _ => return None,
    };
    let is_valid = hours < MAX_HOURS && minutes < 60 && seconds <= 60 && parts.next().is_none();
    is_valid.then(|| hours * HOUR + minutes * 60 + seconds)
}

/// Formats a time as `HH:MM`.
pub fn write_time(time: Seconds) -> String {
    format!("{:02}:{:02}", time / HOUR, time / 60 % 60)
}

/// Reads `YYYYMMDD` or `YYYY-MM-DD`.
pub fn parse_date(text: &str) -> Option<NaiveDate> {
    let digits = text.strip_suffix(".0").unwrap_or(text).replace('-', "");
    let number: u32 = digits.parse().ok().filter(|_| digits.len() == 8)?;
    NaiveDate::from_ymd_opt((number / 10_000) as i32, number / 100 % 100, number % 100)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_may_pass_midnight_or_come_from_a_spreadsheet() {
        let read = ["7:05:30", "25:10:00", "07:05", "12:15:00 AM", "1:00:00 PM"].map(|text| parse_time(text).unwrap());
        assert_eq!(read, [25_530, 90_600, 25_500, 900, 46_800]);
        assert_eq!(["", "7", "7:61:00", "-1:00:00", "99999999:00:00"].map(parse_time), [None; 5]);
    }
}
