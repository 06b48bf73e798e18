//! The JSON report. Its fields are promised: add to them, and change none.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::sentences;
use crate::city::{City, Network, Origin};
use crate::params::Parameters;
use crate::plan::{FrontierPoint, Plan, Proposal, Sweep};

const FORMAT: u32 = 1;

/// A city without its table of trips, which is all that a report or a page needs of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CitySummary {
    pub network: Network,
    pub origin: Origin,
    pub trips: f64,
    pub unserved_trips: f64,
    /// For each station, the trips that start there and those that end there.
    pub trips_by_station: Vec<[f64; 2]>,
}

impl CitySummary {
    pub fn new(city: &City) -> Self {
        let piece_of = city.network.piece_of_each();
        let (mut unserved_trips, mut trips_by_station) = (0.0, vec![[0.0; 2]; city.network.len()]);
        for (origin, destination, trips) in city.demand.pairs() {
            unserved_trips += if piece_of[origin] == piece_of[destination] { 0.0 } else { trips };
            trips_by_station[origin][0] += trips;
            trips_by_station[destination][1] += trips;
        }
        let (network, origin) = (city.network.clone(), city.origin.clone());
        Self { network, origin, trips: city.demand.total(), unserved_trips, trips_by_station }
    }

    pub fn name(&self) -> &str {
        self.origin.name.as_deref().unwrap_or("Your city")
    }

    fn to_json(&self) -> Value {
        let Self { network, origin, .. } = self;
        json!({
            "stations": network.len(),
            "lines": network.lines().len(),
            "links": network.links().len(),
            "route_km": network.route_km(),
            "components": network.pieces().len(),
            "trips": self.trips,
            "same_station_trips": origin.same_station_trips,
            "unmatched_trips": origin.unmatched_trips(),
            "unserved_trips": self.unserved_trips,
            "unmatched": origin.unmatched,
            "demand": origin.demand,
            "notes": origin.notes,
        })
    }
}

fn pretty(report: &Value) -> String {
    format!("{report:#}\n")
}

pub fn inspection_json(city: &CitySummary) -> String {
    pretty(&json!({ "format": FORMAT, "city": city.to_json() }))
}

pub fn report_json(city: &CitySummary, parameters: &Parameters, plan: &Plan) -> String {
    let network = &city.network;
    let point = |FrontierPoint { stations, length_km, cost, gain }: &FrontierPoint| json!({ "stations": network.ids(stations), "length_km": length_km, "cost": cost, "gain": gain });
    pretty(&json!({
        "format": FORMAT,
        "parameters": parameters.to_json(),
        "city": city.to_json(),
        "before": plan.proposals[0].before,
        "proposals": plan.proposals.iter().map(|line| proposal(network, line)).collect::<Value>(),
        "frontier": plan.frontier.iter().map(point).collect::<Value>(),
        "stopped_early": plan.stopped_early,
        "warnings": sentences::warnings(plan),
    }))
}

pub fn sweep_json(city: &CitySummary, parameters: &Parameters, sweep: &Sweep) -> String {
    let cells = sweep.cells.iter().map(|cell| {
        let all = cell.parameters.to_json();
        let values: Value = sweep.axes.iter().map(|axis| (axis.key, all[axis.key].clone())).collect();
        let line = cell.line.as_ref();
        json!({ "values": values, "proposal": line.ok().map(|line| proposal(&city.network, line)), "no_line": line.err() })
    });
    let links = sweep
        .consensus()
        .into_iter()
        .map(|(a, b, share)| json!({ "stations": city.network.ids(&[a, b]), "share": share }));
    pretty(&json!({
        "format": FORMAT,
        "parameters": parameters.to_json(),
        "city": city.to_json(),
        "cells": cells.collect::<Value>(),
        "consensus": links.collect::<Value>(),
    }))
}

fn proposal(network: &Network, line: &Proposal) -> Value {
    json!({
        "method": line.author,
        "stations": network.ids(&line.stations),
        "length_km": line.length_km,
        "circuity": line.circuity,
        "cost": line.cost,
        "line_efficiency": line.line_efficiency,
        "broken_limits": line.broken_limits.iter().map(|limit| limit.key.as_str()).collect::<Value>(),
        "after": line.after,
        "gain": line.gain,
        "riders": line.insight.riders,
        "riders_saving_time": line.insight.riders_saving_time(),
    })
}
