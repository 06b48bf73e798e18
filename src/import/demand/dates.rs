//! Recognises the dates in a column of a table of trips, in the forms that people and spreadsheets write.

use std::ops::Range;

use chrono::{Datelike, Month, NaiveDate, TimeDelta};

use crate::import::names::vocabulary::{DAYS_OR_LONGER, MONTH};

/// A spreadsheet's numbers for the days of 1990 to 2059.
const SERIAL_DAYS: Range<f64> = 32_874.0..58_441.0;

#[derive(Clone, Copy, PartialEq)]
pub enum DateForm {
    /// A date such as 2025-03-17, 17/03/25, 20250317 or 2025-03.
    Numbers,
    /// A date such as 17 Mar 2025, March 17, 2025 or Mar 2025.
    MonthName,
    /// A date such as 45733: the days since 1900 that a spreadsheet keeps.
    Serial,
}

/// How much time one date stands for.
#[derive(Clone, Copy, PartialEq)]
enum Span {
    Day,
    /// The first day of a month, which is also how many files write the whole month.
    FirstOfMonth,
    Month,
}

impl DateForm {
    /// Returns the form of the date that `cell` starts with, or `None` if it starts with none.
    pub fn of(header: &str, cell: &str) -> Option<Self> {
        let is_allowed = |form: Self| form != Self::Serial || DAYS_OR_LONGER.is_in(header);
        let forms = [Self::Numbers, Self::MonthName, Self::Serial];
        forms.into_iter().find(|&form| form.span(form.date_in(cell)).is_some() && is_allowed(form))
    }

    /// Returns the cell without its time of day.
    pub fn date_in(self, cell: &str) -> &str {
        let end = match self {
            Self::Numbers => cell.bytes().position(|byte| byte == b' ' || byte == b'T'),
            Self::MonthName => cell.find(':').and_then(|colon| cell[..colon].rfind(' ')),
            Self::Serial => cell.find('.'),
        };
        &cell[..end.unwrap_or(cell.len())]
    }

    /// Returns "day" or "month": the time that each of these distinct dates stands for.
    pub fn unit(self, header: &str, dates: &[&str]) -> &'static str {
        let spans: Vec<Span> = dates.iter().filter_map(|date| self.span(date)).collect();
        let are_firsts = spans.iter().all(|&span| span == Span::FirstOfMonth);
        let is_named_month = MONTH.is_in(header) && (are_firsts || dates.iter().all(|date| may_be_first(date)));
        if spans.contains(&Span::Month) || (are_firsts && spans.len() > 1) || is_named_month { "month" } else { "day" }
    }

    fn span(self, date: &str) -> Option<Span> {
        match self {
            Self::Numbers => span_of_numbers(date),
            Self::MonthName => span_with_month_name(date),
            Self::Serial => {
                let days = date.parse().ok().filter(|days| SERIAL_DAYS.contains(days))?;
                Some(span_of_day((NaiveDate::from_ymd_opt(1899, 12, 30)? + TimeDelta::days(days as i64)).day()))
            }
        }
    }
}

fn is_year(year: u32) -> bool {
    (1950..=2100).contains(&year)
}

fn span_of_day(day: u32) -> Span {
    if day == 1 { Span::FirstOfMonth } else { Span::Day }
}

/// Returns whether `date` may be the first of a month, as 01/03/2025 and 3/1/2025 may.
fn may_be_first(date: &str) -> bool {
    let numbers: Vec<u32> = date.split(['-', '/', '.']).filter_map(|part| part.parse().ok()).collect();
    matches!(*numbers, [1, _, _] | [0..=31, 1, _])
}

/// Returns the span of a date that is written in numbers. With the year last, the day and the month may be in either
/// order.
fn span_of_numbers(date: &str) -> Option<Span> {
    let numbers: Vec<u32> = date.split(['-', '/', '.']).map(|part| part.parse().ok()).collect::<Option<_>>()?;
    let is_month = |month: u32| (1..=12).contains(&month);
    let is_day = |a: u32, b: u32| is_month(a.min(b)) && a.max(b) <= 31;
    Some(match *numbers {
        [year, month, day] if is_year(year) && is_day(month, day) => span_of_day(day),
        [a, b, year] if (is_year(year) || year <= 99) && is_day(a, b) => Span::Day,
        [year, month] | [month, year] if is_year(year) && is_month(month) && !date.contains('.') => Span::Month,
        [whole] if is_year(whole / 10_000) && is_month(whole / 100 % 100) && (1..=31).contains(&(whole % 100)) => {
            span_of_day(whole % 100)
        }
        [whole] if is_year(whole / 100) && is_month(whole % 100) => Span::Month,
        _ => return None,
    })
}

fn span_with_month_name(date: &str) -> Option<Span> {
    let parts = date.split([' ', '-', '/', ',', '.']).filter(|part| !part.is_empty());
    let (months, others): (Vec<&str>, Vec<&str>) = parts.partition(|part| part.parse::<Month>().is_ok());
    let numbers: Vec<u32> = others.iter().map(|part| part.parse().ok()).collect::<Option<_>>()?;
    match (months.len(), &*numbers) {
        (1, &[year]) if is_year(year) => Some(Span::Month),
        (1, &[year, day @ 1..=31]) if is_year(year) => Some(span_of_day(day)),
        (1, &[day @ 1..=31, year]) if is_year(year) || year <= 99 => Some(span_of_day(day)),
        _ => None,
    }
}
