//! Applies the user's `--drop-line`, `--drop` and `--cut`.

use std::collections::BTreeSet;

use super::stations::Stations;
use crate::city::{ChoiceKey, Flag, Line, RunningTime, Service, StationId};
use crate::import::context::{ImportContext, same_text};
use crate::import::problem::quoted;

/// Applies the user's corrections. The stops of `lines` are indices of parts.
pub fn apply(stations: &mut Stations, lines: &mut Vec<Line>, context: &mut ImportContext) {
    let choices = context.choices;
    for name in &choices.dropped_lines {
        drop_line(name, stations, lines, context);
    }
    for [a, b] in &choices.cuts {
        cut([a, b], stations, lines, context);
    }
    for text in &choices.dropped_stations {
        let Some(station) = stations.find_station(text, &Flag::new(ChoiceKey::Drop, text), context) else { continue };
        for service in lines.iter_mut().flat_map(|line| &mut line.services) {
            while let Some(position) =
                service.stations.iter().position(|stop| stations.station_of(stop.index()) == station)
            {
                skip_stop(service, position, stations);
            }
        }
        stations.drop_where(|other| other == station);
    }
}

/// Drops the line `name`, and the stations that only it serves.
fn drop_line(name: &str, stations: &mut Stations, lines: &mut Vec<Line>, context: &mut ImportContext) {
    let Some(index) = lines.iter().position(|line| same_text(&line.name, name)) else {
        let names = quoted(lines.iter().map(|line| &line.name), "or");
        let flag = Flag::new(ChoiceKey::DropLine, name);
        return context.reject([flag], format!("No line is named “{name}”. Choose {names}."));
    };
    let served_by = |lines: &[Line]| -> BTreeSet<usize> {
        let stops = lines.iter().flat_map(|line| &line.services).flat_map(|service| &service.stations);
        stops.map(|stop| stations.station_of(stop.index())).collect()
    };
    let (own, others) = (served_by(&[lines.remove(index)]), served_by(lines));
    stations.drop_where(|station| own.contains(&station) && !others.contains(&station));
}

fn cut(ends: [&String; 2], stations: &Stations, lines: &mut [Line], context: &mut ImportContext) {
    let flag = Flag::of_pair(ChoiceKey::Cut, [ends[0], ends[1]]);
    let [Some(a), Some(b)] = ends.map(|text| stations.find_station(text, &flag, context)) else { return };
    let is_link = |stops: &[StationId]| {
        let found = [stops[0], stops[1]].map(|stop| stations.station_of(stop.index()));
        found == [a, b] || found == [b, a]
    };
    let mut has_cut = false;
    for line in lines {
        let mut index = 0;
        while let Some(service) = line.services.get(index) {
            let Some(link) = service.stations.windows(2).position(is_link) else {
                index += 1;
                continue;
            };
            let (before, after) = (service.section(0, link), service.section(link + 1, service.lengths_km.len()));
            let parts = if service.is_ring() { vec![followed_by(after, before)] } else { vec![before, after] };
            line.services.splice(index..=index, parts);
            has_cut = true;
        }
    }
    if !has_cut {
        context.reject(
            [flag],
            format!("No line runs straight from “{}” to “{}”. Name two adjacent stations.", ends[0], ends[1]),
        );
    }
}

/// Joins two services into one. `second` starts where `first` ends.
fn followed_by(mut first: Service, mut second: Service) -> Service {
    first.stations.extend(&second.stations[1..]);
    first.lengths_km.append(&mut second.lengths_km);
    first.bends.append(&mut second.bends);
    first.running_times.append(&mut second.running_times);
    first
}

/// Removes the stop at `position`. Its neighbours get a straight link, since its own position may be what is wrong.
fn skip_stop(service: &mut Service, position: usize, stations: &Stations) {
    let last = service.lengths_km.len();
    if last == 0 {
        return service.stations.clear();
    }
    if position == 0 || position == last {
        *service = if position == 0 { service.section(1, last) } else { service.section(0, last - 1) };
        return;
    }
    let minutes = [position - 1, position].map(|link| service.running_time(link).minutes());
    service.stations.remove(position);
    let km = stations.km(service.stations[position - 1].index(), service.stations[position].index());
    let links = position - 1..=position;
    service.lengths_km.splice(links.clone(), [km]);
    if !service.bends.is_empty() {
        service.bends.splice(links.clone(), [Vec::new()]);
    }
    if !service.running_times.is_empty() {
        let sum: Option<f64> = minutes.into_iter().sum();
        service.running_times.splice(links, [sum.map_or(RunningTime::Unknown, RunningTime::Minutes)]);
    }
}
