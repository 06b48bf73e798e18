//! The days on which a feed's trips run.

use std::collections::{BTreeMap, BTreeSet};

use chrono::{Datelike, NaiveDate, Weekday};

/// The most days of one calendar that are candidates for the usual day.
const MAX_DAYS_SEARCHED: usize = 400;

/// What `calendar.txt` and `calendar_dates.txt` say of one `service_id`.
#[derive(Default)]
pub struct Calendar {
    pub weekly: Vec<Weekly>,
    /// Whether the service runs on a date, whatever `weekly` says.
    pub exceptions: BTreeMap<NaiveDate, bool>,
}

pub struct Weekly {
    /// Whether the service runs on each day of the week, from Monday.
    pub weekdays: [bool; 7],
    pub first: NaiveDate,
    pub last: NaiveDate,
}

impl Calendar {
    pub fn runs_on(&self, date: NaiveDate) -> bool {
        let weekday = date.weekday().num_days_from_monday() as usize;
        let is_weekly = || self.weekly.iter().any(|it| it.weekdays[weekday] && (it.first..=it.last).contains(&date));
        self.exceptions.get(&date).copied().unwrap_or_else(is_weekly)
    }

    /// Returns the dates that bound the calendar.
    pub fn bounds(&self) -> impl Iterator<Item = NaiveDate> {
        self.weekly.iter().flat_map(|weekly| [weekly.first, weekly.last]).chain(self.added_dates())
    }

    fn added_dates(&self) -> impl Iterator<Item = NaiveDate> {
        self.exceptions.iter().filter(|(_, runs)| **runs).map(|(&date, _)| date)
    }
}

/// Returns a usual weekday, given each calendar with its number of trips. Returns `None` if no trip runs on any date.
///
/// It is the first day with the median number of trips, so neither a holiday nor a special timetable. It is a Tuesday,
/// Wednesday or Thursday where the feed has one.
pub fn usual_day(calendars: &[(&Calendar, f64)]) -> Option<NaiveDate> {
    let mut ranges = BTreeSet::new();
    let mut dates = BTreeSet::new();
    for (calendar, _) in calendars {
        dates.extend(calendar.added_dates());
        for weekly in calendar.weekly.iter().filter(|weekly| ranges.insert((weekly.first, weekly.last))) {
            dates.extend(weekly.first.iter_days().take(MAX_DAYS_SEARCHED).take_while(|&date| date <= weekly.last));
        }
    }
    let trips_on =
        |date| calendars.iter().filter(|(calendar, _)| calendar.runs_on(date)).map(|(_, trips)| trips).sum::<f64>();
    let mut days: Vec<(NaiveDate, f64)> =
        dates.into_iter().map(|date| (date, trips_on(date))).filter(|day| day.1 > 0.0).collect();

    let distance_from_midweek = |date: NaiveDate| match date.weekday() {
        Weekday::Tue | Weekday::Wed | Weekday::Thu => 0,
        Weekday::Mon | Weekday::Fri => 1,
        Weekday::Sat | Weekday::Sun => 2,
    };
    let nearest = days.iter().map(|&(date, _)| distance_from_midweek(date)).min()?;
    days.retain(|&(date, _)| distance_from_midweek(date) == nearest);
    // A few routes may have calendars that run on for years after the others end.
    let most = days.iter().map(|day| day.1).fold(0.0, f64::max);
    days.retain(|day| day.1 >= most / 3.0);
    let mut counts: Vec<f64> = days.iter().map(|day| day.1).collect();
    counts.sort_by(f64::total_cmp);
    let median = counts[counts.len() / 2];
    days.into_iter().find(|day| day.1 == median).map(|(date, _)| date)
}
