//! How a link writes lines, planned stations and areas. Each is a list with commas between its items.
//!
//! Numbers are written in full, since rounding them would change the answer. Each reader gives None for damaged text.

use super::StationList;
use super::domain::HEADWAY_RANGE;
use crate::city::{
    ChangeKind, ClosedArea, Modification, Operation, PlannedDemand, PlannedFlow, PlannedStation, Position,
};

const AUTO: &str = "auto";

pub fn list(items: impl IntoIterator<Item = String>) -> String {
    StationList(items.into_iter().collect()).to_string()
}

fn position(lat: &str, lon: &str) -> Option<Position> {
    Some(Position { lon: lon.parse().ok()?, lat: lat.parse().ok()? }).filter(|position| position.is_on_earth())
}

/// Writes its name, `line` or `extension`, its headway, its speed, and its stops.
pub fn write_line(line: &Modification) -> String {
    let kind = if line.kind == ChangeKind::Extension { "extension" } else { "line" };
    let [headway, speed] = [line.operation.headway_minutes, line.operation.speed_kmh]
        .map(|value| value.map_or(AUTO.to_owned(), |it| it.to_string()));
    list([line.name.clone(), kind.to_owned(), headway, speed].into_iter().chain(line.stops.iter().cloned()))
}

pub fn read_line(text: &str) -> Option<Modification> {
    let items = StationList::from(text).0;
    let [name, kind, headway, speed, stops @ ..] = items.as_slice() else { return None };
    let kind = match kind.as_str() {
        "line" => ChangeKind::NewLine,
        "extension" => ChangeKind::Extension,
        _ => return None,
    };
    let number = |text: &str, range: std::ops::RangeInclusive<f64>| match text {
        AUTO => Some(None),
        _ => text.parse().ok().filter(|number| range.contains(number)).map(Some),
    };
    let operation =
        Operation { headway_minutes: number(headway, HEADWAY_RANGE)?, speed_kmh: number(speed, 1.0..=1000.0)? };
    (stops.len() > 1).then(|| Modification { name: name.clone(), kind, stops: stops.to_vec(), operation })
}

/// Writes its id, name, latitude and longitude, and then its trips in all, or each origin, destination and trips.
pub fn write_planned(PlannedStation { id, name, position, demand }: &PlannedStation) -> String {
    let mut items = vec![id.clone(), name.clone(), position.lat.to_string(), position.lon.to_string()];
    match demand {
        PlannedDemand::Estimated(trips) => items.push(trips.to_string()),
        PlannedDemand::Given(flows) => {
            items.extend(flows.iter().flat_map(|it| [it.origin.clone(), it.destination.clone(), it.trips.to_string()]));
        }
    }
    list(items)
}

pub fn read_planned(text: &str) -> Option<PlannedStation> {
    let items = StationList::from(text).0;
    let [id, name, lat, lon, demand @ ..] = items.as_slice() else { return None };
    let count = |text: &String| text.parse().ok().filter(|trips: &f64| trips.is_finite());
    let flow = |row: &[String]| match row {
        [origin, destination, trips] => {
            Some(PlannedFlow { origin: origin.clone(), destination: destination.clone(), trips: count(trips)? })
        }
        _ => None,
    };
    let demand = match demand {
        [trips] => PlannedDemand::Estimated(count(trips)?),
        rows => PlannedDemand::Given(rows.chunks(3).map(flow).collect::<Option<_>>()?),
    };
    Some(PlannedStation { id: id.clone(), name: name.clone(), position: position(lat, lon)?, demand })
}

/// Writes the latitude and the longitude of each corner.
pub fn write_area(area: &ClosedArea) -> String {
    list(area.corners.iter().flat_map(|corner| [corner.lat.to_string(), corner.lon.to_string()]))
}

pub fn read_area(text: &str) -> Option<ClosedArea> {
    let items = StationList::from(text).0;
    let corners: Vec<Position> = items.chunks(2).map(|pair| position(&pair[0], pair.get(1)?)).collect::<Option<_>>()?;
    (corners.len() >= 3).then_some(ClosedArea { corners })
}

/// Reads the site's id, and its name.
pub fn read_site_name(text: &str) -> Option<(String, String)> {
    <[String; 2]>::try_from(StationList::from(text).0).ok().map(Into::into)
}
