//! The few figures that a planner asks for first.

use super::sentences::{forecast, money};
use crate::city::{CitySummary, WALK_KM, words};
use crate::params::Parameters;
use crate::plan::Proposal;

pub struct KeyFigure {
    pub name: &'static str,
    pub value: String,
    /// The words that follow the value, such as its period.
    pub qualifier: String,
}

/// Returns the key figures that the model and the city's data give.
pub fn key_figures(city: &CitySummary, parameters: &Parameters, line: &Proposal) -> Vec<KeyFigure> {
    let figure = |name, value, qualifier: &str| KeyFigure { name, value, qualifier: qualifier.to_owned() };
    let new_stations = match line.change.new_station_count(&city.network) {
        0 => "none new".to_owned(),
        count => format!("{count} new"),
    };
    let hours = if line.hours_gained < 0.0 { "Hours lost" } else { "Hours gained" };
    let mut figures = vec![
        figure("Stations", line.change.stops.len().to_string(), &new_stations),
        figure("Cost", money(line.cost_millions, parameters), "to build"),
        figure("Riders", forecast(line.ridership.riders.round()), city.period()),
    ];
    if line.new_trips >= 0.5 {
        figures.push(figure("New riders", forecast(line.new_trips.round()), city.period()));
    }
    figures.push(figure(hours, forecast(line.hours_gained.abs()), city.period()));
    if city.has_zones() {
        let within = format!("people, within {} m", words::fixed(1000.0 * WALK_KM, 0));
        figures.push(figure("Newly near a station", forecast(line.people_newly_within_walk.round()), &within));
    }
    figures
}

/// Returns a line's length, its cost, its riders and its gain in one row.
pub fn figures_in_brief(city: &CitySummary, parameters: &Parameters, line: &Proposal) -> String {
    let hours = if line.hours_gained < 0.0 { "hours lost" } else { "hours gained" };
    let gain = format!("{} {hours} {}", forecast(line.hours_gained.abs()), city.period());
    let riders = format!("{} riders", forecast(line.ridership.riders.round()));
    [parameters.units.length(line.length_km), money(line.cost_millions, parameters), riders, gain.trim_end().to_owned()]
        .join(" · ")
}
