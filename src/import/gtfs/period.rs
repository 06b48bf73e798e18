//! The day and the hours of a feed's timetable that give minutes and headways.

use std::ops::Range;

use chrono::{Datelike, NaiveDate, TimeDelta};

use super::calendar::usual_day;
use super::clock::{DAY, HOUR, Seconds, parse_date, parse_time, write_time};
use super::feed::{Feed, TimedTrip};
use crate::city::{ChoiceKey, Note, words};
use crate::import::Question;
use crate::import::context::ImportContext;

const MORNING_PEAK: Range<Seconds> = 7 * HOUR..10 * HOUR;
const WEEKDAYS: [&str; 7] = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];
/// A trip that leaves in the period may belong to the service day of an earlier date, or past midnight to the next.
const DAY_OFFSETS: Range<i64> = -2..2;

#[derive(Clone)]
pub struct Period<'a> {
    feed: &'a Feed,
    /// The day, or `None` for a feed without calendars, whose trips run every day.
    day: Option<NaiveDate>,
    hours: Range<Seconds>,
}

impl<'a> Period<'a> {
    /// Returns the user's day and hours, else a usual weekday's morning peak. A note names it. `trips` is not empty.
    /// `file` is given if there are several feeds, since each has its own dates.
    pub fn choose(feed: &'a Feed, trips: &[&TimedTrip], file: Option<&str>, context: &mut ImportContext) -> Self {
        let mut period = Self { feed, day: choose_day(feed, trips, file, context), hours: MORNING_PEAK };
        if period.total_departures(trips) == 0.0 {
            let from = |hour: u32| Self { hours: hour * HOUR..(hour + 3) * HOUR, ..period.clone() };
            let by_departures = |a: &Self, b: &Self| a.total_departures(trips).total_cmp(&b.total_departures(trips));
            period = (0..24).rev().map(from).max_by(by_departures).unwrap_or(period);
        }
        let question = Question::free_text("hours", "Hours of the timetable, such as 07:00-10:00");
        let answer = context.choose_one(question.guess([period.hours_text("-")])).unwrap_or_default();
        match parse_hours(&answer).map(|hours| Self { hours, ..period.clone() }) {
            Some(chosen) if chosen.total_departures(trips) > 0.0 => period = chosen,
            Some(_) if context.user_answer("hours").is_none() => {}
            Some(chosen) => {
                let message =
                    format!("No train leaves {}. Give other hours, such as {}.", chosen.text(), period.hours_text("-"));
                context.reject_answer("hours", message);
            }
            None => context.reject_answer("hours", format!("“{answer}” are no hours. Give them as in 07:00-10:00.")),
        }
        let of_file = file.map(|file| format!(" of {file}")).unwrap_or_default();
        let clause = format!("Running times and headways{of_file} are those {}", period.text());
        let choices = [(ChoiceKey::read("day"), "YYYY-MM-DD"), (ChoiceKey::read("hours"), "HH:MM-HH:MM")];
        context.note(Note::with_hint(clause, &choices, "change that"));
        period
    }

    pub fn minutes(&self) -> f64 {
        f64::from(self.hours.end - self.hours.start) / 60.0
    }

    /// Returns how often the trip leaves one of its stops within the period. A frequency holds at every stop.
    pub fn departures(&self, trip: &TimedTrip, stop: usize) -> f64 {
        let mut count = 0.0;
        for offset in DAY_OFFSETS.filter(|&offset| self.runs(trip, offset)) {
            let [start, end] = [self.hours.start, self.hours.end].map(|time| i64::from(time) - offset * i64::from(DAY));
            if trip.frequencies.is_empty() && (start..end).contains(&i64::from(trip.times[stop])) {
                count += 1.0;
            }
            for frequency in &trip.frequencies {
                let overlap = end.min(frequency.end.into()) - start.max(frequency.start.into());
                count += overlap.max(0) as f64 / f64::from(frequency.headway);
            }
        }
        count
    }

    fn total_departures(&self, trips: &[&TimedTrip]) -> f64 {
        trips.iter().map(|trip| self.departures(trip, 0)).sum()
    }

    /// Returns whether the trip runs on the service day that is `offset` days after the period's.
    fn runs(&self, trip: &TimedTrip, offset: i64) -> bool {
        let Some(day) = self.day else { return true };
        let date = day.checked_add_signed(TimeDelta::days(offset));
        date.zip(trip.calendar).is_some_and(|(date, calendar)| self.feed.calendars[calendar].runs_on(date))
    }

    fn hours_text(&self, between: &str) -> String {
        format!("{}{between}{}", write_time(self.hours.start), write_time(self.hours.end))
    }

    /// Describes the period, such as "from 07:00 to 10:00 on Wednesday 2023-11-29".
    pub fn text(&self) -> String {
        let day = self.day.map_or("any day, as the feed has no calendar".to_owned(), day_text);
        format!("from {} on {day}", self.hours_text(" to "))
    }
}

fn day_text(day: NaiveDate) -> String {
    format!("{} {day}", WEEKDAYS[day.weekday().num_days_from_monday() as usize])
}

/// Returns the day of the timetable to use, or `None` if no trip has a date.
fn choose_day(feed: &Feed, trips: &[&TimedTrip], file: Option<&str>, context: &mut ImportContext) -> Option<NaiveDate> {
    let key = file.map_or("day".to_owned(), |file| format!("day:{file}"));
    let label = format!("Day of {}", file.unwrap_or("the timetable"));
    let mut calendars: Vec<_> = feed.calendars.iter().map(|calendar| (calendar, 0.0)).collect();
    let mut undated = 0;
    for trip in trips {
        match trip.calendar {
            Some(calendar) => calendars[calendar].1 += trip.runs_a_day(),
            None => undated += 1,
        }
    }
    if undated > 0 && !calendars.is_empty() {
        context.warn(format!(
            "No calendar has the service_id of {} of {}. Add it to calendar.txt.",
            words::count(undated, "trip"),
            file.unwrap_or("the feed")
        ));
    }
    calendars.retain(|(_, trips)| *trips > 0.0);
    let Some(usual) = usual_day(&calendars) else {
        if context.user_answer(&key).is_some() {
            context.choose_one(Question::free_text(&key, &label));
        }
        return None;
    };
    let bounds = || calendars.iter().flat_map(|(calendar, _)| calendar.bounds());
    let (first, last) = (bounds().min()?, bounds().max()?);
    let question = Question::free_text(&key, &format!("{label}, from {first} to {last}"));
    let answer = context.choose_one(question.guess([usual.to_string()])).unwrap_or_default();
    let cause = match parse_date(&answer) {
        Some(day) if calendars.iter().any(|(calendar, _)| calendar.runs_on(day)) => return Some(day),
        Some(day) => format!("No train runs on {}.", day_text(day)),
        None => format!("“{answer}” is no date."),
    };
    context.reject_answer(
        &key,
        format!("{cause} The feed runs from {first} to {last}. Give a day of it, such as {usual}."),
    );
    Some(usual)
}

/// Reads `07:00-10:00` or `7-10`. Hours that end before they start end on the next day.
fn parse_hours(text: &str) -> Option<Range<Seconds>> {
    let (start, end) = text.split_once(['-', '–'])?;
    let time = |text: &str| parse_time(text.trim()).or_else(|| parse_time(&format!("{}:00", text.trim())));
    let (start, end) = (time(start)?, time(end)?);
    let end = if end < start { end + DAY } else { end };
    (start < end && end - start <= DAY && end <= 2 * DAY).then_some(start..end)
}
