//! What the time that a line saves is worth, against its cost.

use super::sentences::money;
use crate::city::{CitySummary, DemandPeriod, words};
use crate::params::Parameters;
use crate::plan::Proposal;

/// Returns how many of the demand's periods make a year: the parameter, if the user has set it. Otherwise a period of
/// several days says how often it comes.
pub fn periods_per_year(city: &CitySummary, parameters: &Parameters) -> f64 {
    let is_default = parameters.periods_per_year == Parameters::default().periods_per_year;
    let of_period = city.provenance.period.as_ref().and_then(DemandPeriod::times_a_year);
    of_period.filter(|_| is_default).unwrap_or(parameters.periods_per_year)
}

/// Words the years that the value of the time saved takes to reach the cost, undiscounted.
pub fn payback(city: &CitySummary, parameters: &Parameters, line: &Proposal) -> String {
    let is_other_currency = !["", "$", "US$", "USD"].contains(&parameters.currency.trim());
    let has_own_value = parameters.value_per_hour != Parameters::default().value_per_hour;
    match (is_other_currency, parameters.cost.mean.is_none(), has_own_value) {
        (true, true, false) => {
            return format!("It needs a value of time in {}: the default is in US$.", parameters.currency);
        }
        (true, false, true) => {
            return format!("It needs a construction cost in {}: the published means are in US$.", parameters.currency);
        }
        _ => {}
    }
    let a_year = line.hours_gained * periods_per_year(city, parameters) * parameters.value_per_hour;
    if a_year < 1.0 {
        return "It would never pay back in time saved.".to_owned();
    }
    let (worth, years) = (money(a_year / 1e6, parameters), line.cost_millions * 1e6 / a_year);
    let years =
        if years < 1.5 { "a year or so".to_owned() } else { format!("{} years", words::rounded(years.round())) };
    let (rate, periods) =
        (money(parameters.value_per_hour / 1e6, parameters), words::rounded(periods_per_year(city, parameters)));
    format!(
        "At {rate} an hour, with a year as {periods} times the demand, the time saved is worth {worth} a year. \
         Undiscounted, that matches the cost in {years}."
    )
}
