//! Reads and writes `network.geojson`: a Point per station and a LineString per service.

use std::collections::{BTreeMap, HashMap};

use geojson::{Feature, FeatureCollection, GeometryValue};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use typed_index_collections::TiSlice;

use crate::city::{
    City, Colour, DemandKind, DemandPeriod, Line, Network, Position, RunningTime, Service, Station, StationId,
};
use crate::import::{Problem, Problems};

const FORMAT: u64 = 1;

/// Reads a city without trips. Its kind of demand is `Estimated` if the file says that the demand beside it is.
pub fn read_network(file: &str, text: &str) -> Result<City, Problems> {
    let collection: FeatureCollection = serde_json::from_str(text.trim_start_matches('\u{feff}'))
        .map_err(|error| Problem::new(file, "", format!("It is not GeoJSON: {error}. Save it again.")))?;
    let about = collection.foreign_members.as_ref().and_then(|members| members.get("nextline")).unwrap_or(&Value::Null);
    if about["format"].as_u64().is_some_and(|format| format > FORMAT) {
        return Err(Problem::new(file, "", "A newer Nextline wrote it. Open it with the latest release.").into());
    }
    let mut problems = Vec::new();
    let mut report =
        |number: usize, message: String| problems.push(Problem::new(file, format!("feature {number}"), message));
    let stations = read_stations(&collection.features, &mut report);
    let lines = read_lines(&collection.features, &stations, &mut report);
    let network = match Network::new(stations, lines) {
        Ok(network) if problems.is_empty() => network,
        Ok(_) => return Err(Problems(problems)),
        Err(faults) => {
            let Problems(of_network) = Problems::of_network(file, &faults);
            problems.extend(of_network);
            return Err(Problems(problems));
        }
    };
    let mut city = City::without_demand(network);
    city.provenance.name = text_of(about.get("name"));
    city.provenance.credit = text_of(about.get("credit"));
    if about["demand"] == "estimated" {
        city.provenance.demand = DemandKind::Estimated;
    }
    let days = about["period_days"].as_f64().filter(|&days| days > 1.0);
    city.provenance.period = text_of(about.get("period")).map(|label| DemandPeriod { label, days });
    Ok(city)
}

/// Reads the stations. `report` takes the number of a bad feature, counted from 1, and what is wrong with it.
fn read_stations(features: &[Feature], report: &mut impl FnMut(usize, String)) -> Vec<Station> {
    let mut stations = Vec::new();
    let mut number_by_id = HashMap::new();
    for (feature, number) in features.iter().zip(1..) {
        let Some(GeometryValue::Point { coordinates }) = geometry(feature) else { continue };
        match station(feature, coordinates) {
            Ok(station) => match number_by_id.insert(station.id.clone(), number) {
                Some(other) => report(number, duplicate_id(&station.id, other)),
                None => stations.push(station),
            },
            Err(message) => report(number, message),
        }
    }
    stations
}

/// Reads the lines. Services with the same name are one line.
fn read_lines(features: &[Feature], stations: &[Station], report: &mut impl FnMut(usize, String)) -> Vec<Line> {
    let index_of: HashMap<&str, usize> =
        stations.iter().enumerate().map(|(index, station)| (station.id.as_str(), index)).collect();
    let mut lines: Vec<Line> = Vec::new();
    for (feature, number) in features.iter().zip(1..) {
        let track = match geometry(feature) {
            Some(GeometryValue::LineString { coordinates }) => coordinates.clone(),
            Some(GeometryValue::MultiLineString { coordinates }) => coordinates.concat(),
            _ => continue,
        };
        match service(feature, &track, stations, &index_of) {
            Ok((name, service)) => match lines.iter_mut().find(|line| line.name == name) {
                Some(line) => line.services.push(service),
                None => {
                    let colour = text_of(feature.property("colour")).and_then(|hex| Colour::from_hex(&hex));
                    let colour = colour.unwrap_or(Colour::fallback(lines.len()));
                    lines.push(Line { name, colour, services: vec![service] });
                }
            },
            Err(message) => report(number, message),
        }
    }
    lines
}

fn geometry(feature: &Feature) -> Option<&GeometryValue> {
    feature.geometry.as_ref().map(|geometry| &geometry.value)
}

fn duplicate_id(id: &str, other: usize) -> String {
    format!("The id “{id}” is a duplicate: feature {other} has it too. Give each station its own.")
}

fn text_of(value: Option<&Value>) -> Option<String> {
    match value? {
        Value::String(text) => Some(text.clone()),
        Value::Number(number) => Some(number.to_string()),
        _ => None,
    }
}

/// Returns the position at `coordinates`, or `None` if it is not on the Earth.
pub(super) fn position(coordinates: &geojson::Position) -> Option<Position> {
    match *coordinates.as_slice() {
        [lon, lat, ..] if (Position { lon, lat }).is_on_earth() => Some(Position { lon, lat }),
        _ => None,
    }
}

fn station(feature: &Feature, coordinates: &geojson::Position) -> Result<Station, String> {
    let own_id = || text_of(Some(&serde_json::to_value(&feature.id).ok()?));
    let id = text_of(feature.property("id")).or_else(own_id).ok_or("The station has no “id”. Give it one.")?;
    Ok(Station {
        name: text_of(feature.property("name")).unwrap_or_else(|| id.clone()),
        position: position(coordinates)
            .ok_or("The station is not on the Earth. Give its longitude, then its latitude, in degrees.")?,
        weight: feature.property("weight").and_then(Value::as_f64).filter(|weight| *weight >= 0.0),
        id,
    })
}

/// Reads a feature as a service, and returns the name of its line and the service.
fn service(
    feature: &Feature,
    track: &[geojson::Position],
    stations: &[Station],
    index_of: &HashMap<&str, usize>,
) -> Result<(String, Service), String> {
    let name = text_of(feature.property("name")).ok_or("The service has no “name”. Give it its line's name.")?;
    let ids = feature.property("stations").and_then(Value::as_array);
    let mut stops = Vec::new();
    for id in ids.ok_or("The service has no “stations”. List their ids in order.")? {
        let Some(&station) = text_of(Some(id)).and_then(|id| index_of.get(id.as_str())) else {
            return Err(format!(
                "The line “{name}” stops at {id}, which is no station's id. Add it, or correct the id."
            ));
        };
        stops.push(StationId::new(station));
    }
    let mut service = Service::straight(stops, stations);
    if let Some(lengths) = given(feature, "lengths_km") {
        let lengths = lengths.as_array().into_iter().flatten();
        service.lengths_km = lengths.map(number_or_nan).collect();
    }
    service.running_times = running_times(feature, service.lengths_km.len());
    service.headway_minutes = given(feature, "headway").map(number_or_nan);
    let stops: Vec<Position> = service.stations.iter().map(|stop| stations[stop.index()].position).collect();
    let track: Option<Vec<Position>> = track.iter().map(position).collect();
    service.bends = track.and_then(|track| bends(&track, &stops)).unwrap_or_default();
    Ok((name, service))
}

fn given<'a>(feature: &'a Feature, property: &str) -> Option<&'a Value> {
    feature.property(property).filter(|value| !value.is_null())
}

/// Returns the number in `value`, or else NaN, which `Network::new` reports with the name of the line.
fn number_or_nan(value: &Value) -> f64 {
    value.as_f64().unwrap_or(f64::NAN)
}

/// Reads the running times from `minutes` and `built`, each of which has a value or null for every link.
fn running_times(feature: &Feature, links: usize) -> Vec<RunningTime> {
    let invalid = RunningTime::Minutes(f64::NAN);
    let mut times = vec![RunningTime::Unknown; links];
    for property in ["minutes", "built"] {
        let Some(values) = given(feature, property) else { continue };
        let Some(values) = values.as_array().filter(|values| values.len() == links) else { return vec![invalid] };
        for (time, value) in times.iter_mut().zip(values).filter(|(_, value)| !value.is_null()) {
            *time = match (property, value["stage"].as_u64().and_then(|stage| u32::try_from(stage).ok())) {
                ("built", Some(stage)) => RunningTime::Built { stage, speed_kmh: value["speed"].as_f64() },
                ("built", None) => invalid,
                _ => RunningTime::Minutes(number_or_nan(value)),
            };
        }
    }
    times
}

/// Returns the vertices of `track` between each pair of consecutive `stops`, or `None` unless every stop is a vertex.
pub fn bends(track: &[Position], stops: &[Position]) -> Option<Vec<Vec<Position>>> {
    let (first, others) = stops.split_first()?;
    let mut rest = track.strip_prefix(&[*first])?;
    let mut bends = Vec::new();
    for stop in others {
        let end = rest.iter().position(|vertex| vertex == stop)?;
        bends.push(rest[..end].to_vec());
        rest = &rest[end + 1..];
    }
    Some(bends)
}

/// What an export says of a proposal's new stations. It is for other programs, and is not read back.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Forecast {
    /// The entries at each new station, by its text id.
    pub entries: BTreeMap<String, f64>,
    /// The words that say how far to trust the entries.
    pub caution: String,
}

pub fn write_network(city: &City) -> String {
    write_network_with(city, &Forecast::default())
}

/// Writes the network with `forecast`. Each feature is on one line of text, so that the file reads and diffs well.
pub fn write_network_with(city: &City, forecast: &Forecast) -> String {
    let stations = city.network.stations();
    let mut features: Vec<String> =
        city.network.text_order().iter().map(|&it| write_station(&stations[it], forecast)).collect();
    for line in city.network.lines() {
        features.extend(line.services.iter().map(|service| write_service(line, service, stations)));
    }
    let mut about = json!({ "format": FORMAT });
    if let Some(name) = &city.provenance.name {
        about["name"] = json!(name);
    }
    if let Some(credit) = &city.provenance.credit {
        about["credit"] = json!(credit);
    }
    if city.provenance.demand == DemandKind::Estimated {
        about["demand"] = json!("estimated");
    }
    if let Some(DemandPeriod { label, days }) = &city.provenance.period {
        about["period"] = json!(label);
        if let Some(days) = days {
            about["period_days"] = json!(days);
        }
    }
    if !forecast.entries.is_empty() {
        about["caution"] = json!(forecast.caution);
    }
    let features = features.join(",\n");
    format!("{{\"type\":\"FeatureCollection\",\"nextline\":{about},\"features\":[\n{features}\n]}}\n")
}

fn write_station(station: &Station, forecast: &Forecast) -> String {
    let mut properties = json!({ "id": station.id, "name": station.name });
    if let Some(weight) = station.weight {
        properties["weight"] = json!(weight);
    }
    if let Some(entries) = forecast.entries.get(&station.id) {
        (properties["new"], properties["entries"]) = (json!(true), json!(entries));
    }
    write_feature(GeometryValue::new_point([station.position.lon, station.position.lat]), &properties)
}

fn write_service(line: &Line, service: &Service, stations: &TiSlice<StationId, Station>) -> String {
    let mut ids = Vec::new();
    let mut track = Vec::new();
    for (link, &stop) in service.stations.iter().enumerate() {
        ids.push(&stations[stop].id);
        track.push(stations[stop].position);
        if let Some(bends) = service.bends.get(link) {
            track.extend(bends);
        }
    }
    let colour = line.colour.to_string();
    let mut properties =
        json!({ "name": line.name, "colour": colour, "stations": ids, "lengths_km": service.lengths_km });
    let times = &service.running_times;
    if times.iter().any(|time| time.minutes().is_some()) {
        properties["minutes"] = times.iter().map(|time| json!(time.minutes())).collect();
    }
    if let Some(headway) = service.headway_minutes {
        properties["headway"] = json!(headway);
    }
    if times.iter().any(|time| time.stage() > 0) {
        let built = |time: &RunningTime| match time {
            RunningTime::Built { stage, speed_kmh: speed } => json!({ "stage": stage, "speed": speed }),
            RunningTime::Minutes(_) | RunningTime::Unknown => Value::Null,
        };
        properties["built"] = times.iter().map(built).collect();
    }
    write_feature(GeometryValue::new_line_string(track.iter().map(|vertex| [vertex.lon, vertex.lat])), &properties)
}

fn write_feature(geometry: GeometryValue, properties: &Value) -> String {
    Feature { properties: properties.as_object().cloned(), ..Feature::from(geometry) }.to_string()
}
