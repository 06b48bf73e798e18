//! Results as CSV. Lengths are in km, and costs in millions.

use crate::city::{Network, StationId};
use crate::model;
use crate::params::{Parameters, StationList};
use crate::plan::{BrokenLimit, NoLine, Proposal, Sweep};

enum Cell {
    Text(String),
    Number(f64),
}

use Cell::{Number, Text};

const LINE_HEADER: [&str; 19] = [
    "method",
    "length_km",
    "cost",
    "gain",
    "hours_saved",
    "riders",
    "riders_saving_time",
    "network_efficiency",
    "transfers_per_trip",
    "broken_limits",
    "stations",
    "names",
    "hours_gained",
    "new_trips",
    "extends",
    "new_stations",
    "new_station_entries",
    "people_newly_within_walk",
    "limitations",
];

fn line_cells(network: &Network, parameters: &Parameters, line: &Proposal) -> Vec<Cell> {
    let Proposal { length_km, cost_millions: cost, gain, after, ref ridership, .. } = *line;
    let numbers = [
        length_km,
        cost,
        gain,
        line.hours_saved(),
        ridership.riders,
        ridership.riders_saving_time(),
        after.network_efficiency,
        after.transfers_per_trip,
    ];
    let broken: Vec<&str> = line.broken_limits.iter().map(BrokenLimit::key).collect();
    let names: Vec<String> = line.change.stops.iter().map(|&stop| network.full_name(stop).to_owned()).collect();
    let ids = StationList(network.text_ids(&line.change.stops)).to_string();
    let new_stations = line.new_stations(network);
    let entries = new_stations.iter().map(|&(site, entries)| format!("{}: {entries:.0}", network.full_name(site)));
    let method = Text(line.author.keys()[0].to_owned());
    [method]
        .into_iter()
        .chain(numbers.map(Number))
        .chain([broken.join(","), ids, names.join(" – ")].map(Text))
        .chain([
            Number(line.hours_gained),
            Number(line.new_trips),
            Text(line.change.extended_lines(network).join(", ")),
            Number(new_stations.len() as f64),
            Text(entries.collect::<Vec<_>>().join("; ")),
            Number(line.people_newly_within_walk),
            Text(model::limitations(parameters).to_owned()),
        ])
        .collect()
}

/// Writes a row per line.
pub fn lines<'a>(network: &Network, parameters: &Parameters, lines: impl IntoIterator<Item = &'a Proposal>) -> String {
    write(&LINE_HEADER, lines.into_iter().map(|line| line_cells(network, parameters, line)))
}

/// Writes a row per line, with its name first.
pub fn comparison(network: &Network, parameters: &Parameters, lines: &[(String, Proposal)]) -> String {
    let rows = lines
        .iter()
        .map(|(name, line)| [Text(name.clone())].into_iter().chain(line_cells(network, parameters, line)).collect());
    write(&[&["name"], &LINE_HEADER[..]].concat(), rows)
}

/// Writes a row per station or site: the minutes that the line saves there, and at its stops the boardings and the
/// entries.
pub fn stations(network: &Network, parameters: &Parameters, line: &Proposal) -> String {
    let served = network.served();
    let rows = network.text_order().iter().map(|&station| {
        let is_new = !served[station] && line.change.stops.contains(&station);
        let position = line.change.stops.iter().position(|&stop| stop == station);
        vec![
            Text(network.text_id(station).to_owned()),
            Text(network.full_name(station).to_owned()),
            Number(line.ridership.savings.minutes_by_place[station.place()]),
            Number(position.map_or(0.0, |position| line.ridership.boardings[position])),
            position.map_or(Text(String::new()), |position| Number(line.ridership.entries[position])),
            Number(network.position(station).lon),
            Number(network.position(station).lat),
            Text(
                if served[station] {
                    "today"
                } else if is_new {
                    "new"
                } else {
                    "site"
                }
                .to_owned(),
            ),
            Text(if is_new { model::limitations(parameters) } else { "" }.to_owned()),
        ]
    });
    write(
        &[
            "id",
            "name",
            "rider_minutes_saved",
            "boardings_on_new_line",
            "entries",
            "longitude",
            "latitude",
            "status",
            "limitations",
        ],
        rows,
    )
}

/// Writes a row per link of today's lines, then per hop of the new one.
pub fn links(network: &Network, line: &Proposal) -> String {
    let row = |kind: &str, ends: &[StationId], before: f64, after: f64| {
        let texts = [kind, network.full_name(ends[0]), network.full_name(ends[1])].map(|text| Text(text.to_owned()));
        texts.into_iter().chain([Number(before), Number(after)]).collect()
    };
    let today =
        line.ridership.link_loads.iter().map(|link| row("today", &link.stations.ends(), link.before, link.after));
    let hops = line.change.stops.windows(2).zip(&line.ridership.hop_loads);
    let new = hops.map(|(hop, &riders)| row("new", hop, 0.0, riders));
    write(&["line", "from", "to", "riders_before", "riders_after"], today.chain(new))
}

/// Writes a row per cell, with the swept values first.
pub fn sweep(sweep: &Sweep) -> String {
    let swept = sweep.axes.iter().map(|axis| axis.key);
    // The line's own `method` and `cost` must not share a heading with the parameters of those names.
    let own = LINE_HEADER
        .map(|name| if swept.clone().any(|key| key == name) { format!("line_{name}") } else { name.to_owned() });
    let header: Vec<&str> = swept.clone().chain(own.iter().map(String::as_str)).chain(["no_line"]).collect();
    let rows = sweep.cells.iter().map(|cell| {
        let values = cell.values.iter().map(|value| value.parse().map_or_else(|_| Text(value.clone()), Number));
        let blank = || LINE_HEADER.iter().map(|_| Text(String::new())).collect();
        let line: Vec<Cell> =
            cell.line.as_ref().map_or_else(|_| blank(), |line| line_cells(&cell.city.network, &cell.parameters, line));
        values.chain(line).chain([Text(cell.line.as_ref().err().map(NoLine::to_string).unwrap_or_default())]).collect()
    });
    write(&header, rows)
}

fn write(header: &[&str], rows: impl Iterator<Item = Vec<Cell>>) -> String {
    let text = |cell| match cell {
        Number(number) => number.to_string(),
        // A spreadsheet would run these as formulas.
        Text(text) if text.trim_start().starts_with(['=', '+', '-', '@']) => format!("'{text}"),
        Text(text) => text,
    };
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(header).expect("memory takes any write");
    rows.for_each(|row| writer.write_record(row.into_iter().map(text)).expect("rows are as long as their header"));
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}
