//! The JSON report. Its fields are promised: add to them, and change none.

use serde_json::{Value, json};

use super::{cautions, sentences};
use crate::city::{CitySummary, DemandKind, Doubt, Fix, Network, Note, Station, StationId, Unmatched};
use crate::model;
use crate::params::Parameters;
use crate::plan::{BrokenLimit, NoLine, Plan, Proposal, ScoredChange, Sweep};

const FORMAT: u32 = 1;

fn summary(city: &CitySummary) -> Value {
    let CitySummary { network, provenance, .. } = city;
    let unmatched = |Unmatched { name, trips }: &Unmatched| json!({ "name": name, "trips": trips });
    json!({
        "stations": city.station_count(),
        "lines": network.lines().len(),
        "links": network.links().len(),
        "route_km": network.route_km(),
        "components": city.component_count(),
        "trips": city.trips,
        "same_station_trips": provenance.same_station_trips,
        "unmatched_trips": provenance.unmatched_trips(),
        "unserved_trips": city.unserved_trips,
        "unmatched": provenance.unmatched.iter().map(unmatched).collect::<Value>(),
        "demand": match provenance.demand {
            DemandKind::Observed => "observed",
            DemandKind::Estimated => "estimated",
            DemandKind::None => "none",
        },
        "period": provenance.period.as_ref().map(|period| &period.label),
        "zones": city.zones.count,
        "population": city.zones.population,
        "jobs": city.zones.jobs,
        "notes": provenance.notes.iter().map(Note::with_flags).collect::<Value>(),
        "doubts": provenance.doubts.iter().map(doubt).collect::<Value>(),
    })
}

fn doubt(doubt: &Doubt) -> Value {
    let flag = doubt.fixes.first().map_or_else(|| doubt.acceptance().command(), Fix::command);
    json!({ "key": doubt.key, "kind": doubt.kind.key(), "message": doubt.message(), "stations": doubt.stations, "flag": flag })
}

fn pretty(report: &Value) -> String {
    format!("{report:#}\n")
}

pub fn inspection_json(city: &CitySummary) -> String {
    pretty(&json!({ "format": FORMAT, "city": summary(city) }))
}

pub fn report_json(city: &CitySummary, parameters: &Parameters, plan: &Plan) -> String {
    let network = &city.network;
    let point = |line: &ScoredChange| {
        json!({
            "stations": network.text_ids(&line.change.stops),
            "length_km": line.length_km,
            "cost": line.cost(network, parameters),
            "gain": line.gain,
        })
    };
    pretty(&json!({
        "format": FORMAT,
        "parameters": parameters.to_json(),
        "city": summary(city),
        "before": plan.proposals[0].before,
        "proposals": plan.proposals.iter().map(|line| proposal(network, line)).collect::<Value>(),
        "frontier": plan.frontier.iter().map(point).collect::<Value>(),
        "stopped_early": plan.stopped_early,
        "limitations": model::limitations(parameters),
        "warnings": cautions(city, plan.stopped_early).into_iter().chain(sentences::warnings(plan)).collect::<Value>(),
    }))
}

pub fn sweep_json(city: &CitySummary, parameters: &Parameters, sweep: &Sweep) -> String {
    let cells = sweep.cells.iter().map(|cell| {
        let all = cell.parameters.to_json();
        let values: Value = sweep.axes.iter().map(|axis| (axis.key, all[axis.key].clone())).collect();
        let line = cell.line.as_ref();
        json!({
            "values": values,
            "proposal": line.ok().map(|line| proposal(&cell.city.network, line)),
            "no_line": line.err().map(NoLine::to_string),
        })
    });
    let links = sweep.consensus().into_iter().map(|link| json!({ "stations": link.stations, "share": link.share }));
    pretty(&json!({
        "format": FORMAT,
        "parameters": parameters.to_json(),
        "city": summary(city),
        "cells": cells.collect::<Value>(),
        "consensus": links.collect::<Value>(),
    }))
}

fn proposal(network: &Network, line: &Proposal) -> Value {
    let served = network.served();
    let stop = |(&stop, entries): (&StationId, &f64)| {
        let Station { id, name, position, .. } = &network.stations()[stop];
        json!({ "id": id, "name": name, "longitude": position.lon, "latitude": position.lat, "new": !served[stop], "entries": entries })
    };
    json!({
        "method": line.author.keys()[0],
        "found_by": line.author.keys(),
        "stations": network.text_ids(&line.change.stops),
        "length_km": line.length_km,
        "circuity": line.circuity,
        "cost": line.cost_millions,
        "line_efficiency": line.line_efficiency,
        "broken_limits": line.broken_limits.iter().map(BrokenLimit::key).collect::<Value>(),
        "after": line.after,
        "gain": line.gain,
        "riders": line.ridership.riders,
        "riders_saving_time": line.ridership.riders_saving_time(),
        "hours_gained": line.hours_gained,
        "new_trips": line.new_trips,
        "people_newly_within_walk": line.people_newly_within_walk,
        "extends": line.change.extended_lines(network),
        "stops": line.change.stops.iter().zip(&line.ridership.entries).map(stop).collect::<Value>(),
    })
}
