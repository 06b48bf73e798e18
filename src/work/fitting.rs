//! Takes out of the work what does not fit a city, and names each part that goes.

use std::fmt;

use super::{StationLimit, Work};
use crate::city::zones::ZONE_REACH_KM;
use crate::city::{Misfit, Modification, Network, SetAside, find_station, site_position};
use crate::params::StationList;

/// A part of the work that does not fit a city.
#[derive(Clone, Debug, PartialEq)]
pub enum Dropped {
    /// A planned station, a built line or a pinned one.
    SetAside(SetAside),
    DrawnLine {
        stops: StationList,
    },
    Limit {
        limit: StationLimit,
        station: String,
    },
    Headway {
        line: String,
    },
}

impl fmt::Display for Dropped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::SetAside(part) => part.fmt(f),
            Self::DrawnLine { stops } => write!(f, "The drawn line ({stops}) has a stop that the city lacks."),
            Self::Limit { limit: StationLimit::Require, station } => {
                write!(f, "The city lacks the required station “{station}”.")
            }
            Self::Limit { limit: StationLimit::Exclude, station } => {
                write!(f, "The city lacks the excluded station “{station}”.")
            }
            Self::Headway { line } => write!(f, "The city lacks the line “{line}”, whose headway was set."),
        }
    }
}

impl Work {
    /// Takes out the planned stations and the built and pinned lines that do not fit `network`, which is as it was read.
    pub fn fit_lines_to(&mut self, network: &Network) -> Vec<Dropped> {
        let mut set_aside = self.scenario.fit_to(network);
        let planned = &self.scenario.planned;
        let is_known = |id: &String| {
            network.find(id).is_some() || site_position(id).is_some() || planned.iter().any(|station| station.id == *id)
        };
        set_aside.extend(take_out(&mut self.pinned, is_known));
        let built = &self.scenario.modifications;
        self.displaced.retain(|name, _| built.iter().any(|line| line.name == *name));
        set_aside.into_iter().map(Dropped::SetAside).collect()
    }

    /// Takes out the headways of lines that neither `network` nor the scenario has.
    pub fn fit_headways_to(&mut self, network: &Network) -> Vec<Dropped> {
        let built = &self.scenario.modifications;
        let is_line = |name: &String| network.find_line(name).is_some() || built.iter().any(|line| line.name == *name);
        let unknown = self.parameters.line_headways.0.extract_if(.., |name, _| !is_line(name));
        unknown.map(|(line, _)| Dropped::Headway { line }).collect()
    }

    /// Takes out all that does not fit a network which was read from other files than the work was made on.
    pub fn fit_to(&mut self, network: &Network) -> Vec<Dropped> {
        let mut dropped = Vec::new();
        for lines in [&mut self.scenario.modifications, &mut self.pinned] {
            dropped.extend(take_out(lines, |id| !is_far_position(id, network)).into_iter().map(Dropped::SetAside));
        }
        dropped.extend(self.fit_lines_to(network));
        // A link may also give a station by its name.
        let planned = &self.scenario.planned;
        let is_known = |given: &String| {
            find_station(network, given).is_some()
                || planned.iter().any(|station| station.id == *given)
                || site_position(given).is_some() && !is_far_position(given, network)
        };
        for limit in StationLimit::BOTH {
            let unknown = limit.stations_mut(&mut self.parameters).extract_if(.., |given| !is_known(given));
            dropped.extend(unknown.map(|station| Dropped::Limit { limit, station }));
        }
        if !self.drawn.0.iter().all(is_known) {
            dropped.push(Dropped::DrawnLine { stops: std::mem::take(&mut self.drawn) });
        }
        dropped.extend(self.fit_headways_to(network));
        dropped
    }
}

/// Takes out the lines that have fewer than two stops, or one that is not known.
fn take_out(lines: &mut Vec<Modification>, is_known: impl Fn(&String) -> bool) -> Vec<SetAside> {
    let unfit = lines.extract_if(.., |line| line.stops.len() < 2 || !line.stops.iter().all(&is_known));
    let set_aside = |Modification { name, mut stops, .. }| {
        stops.retain(|id| !is_known(id));
        SetAside { name, misfit: if stops.is_empty() { Misfit::BadStops } else { Misfit::UnknownStops { ids: stops } } }
    };
    unfit.map(set_aside).collect()
}

/// Returns whether the id is a position so far from the network that it must be of another city.
fn is_far_position(id: &str, network: &Network) -> bool {
    site_position(id).is_some_and(|position| {
        network.stations().iter().all(|station| station.position.straight_km(position) > 2.0 * ZONE_REACH_KM)
    })
}
