//! `network.geojson`: a Point per station and a LineString per service.

use std::collections::HashMap;

use geojson::{Feature, FeatureCollection, GeometryValue};
use serde_json::{Value, json};

use crate::city::{City, Colour, DemandKind, Line, Network, Position, Service, Station};
use crate::import::{Problem, Problems};

const FORMAT: u64 = 1;

/// A city without trips. Its kind of demand is `Estimated` if the file says so of the demand beside it.
pub fn read_network(file: &str, text: &str) -> Result<City, Problems> {
    let collection: FeatureCollection = serde_json::from_str(text.trim_start_matches('\u{feff}'))
        .map_err(|error| Problem::new(file, "", format!("It is not GeoJSON: {error}. Save it again.")))?;
    let about = collection.foreign_members.as_ref().and_then(|members| members.get("nextline")).unwrap_or(&Value::Null);
    if about["format"].as_u64().is_some_and(|format| format > FORMAT) {
        return Err(Problem::new(file, "", "A newer Nextline wrote it. Open it with the latest release.").into());
    }
    let (mut stations, mut lines, mut problems) = (Vec::new(), Vec::<Line>::new(), Vec::new());
    let mut first_with_id = HashMap::new();
    let features =
        || collection.features.iter().zip(1..).filter_map(|(f, at)| Some((f, &f.geometry.as_ref()?.value, at)));
    for (feature, geometry, at) in features() {
        if let GeometryValue::Point { coordinates } = geometry {
            match station(feature, coordinates) {
                Ok(station) => match first_with_id.insert(station.id.clone(), at) {
                    Some(first) => {
                        problems.push(Problem::new(file, format!("feature {at}"), duplicate(&station.id, first)))
                    }
                    None => stations.push(station),
                },
                Err(message) => problems.push(Problem::new(file, format!("feature {at}"), message)),
            }
        }
    }
    let index_of: HashMap<&str, usize> = stations.iter().zip(0..).map(|(station, at)| (&*station.id, at)).collect();
    for (feature, geometry, at) in features() {
        let GeometryValue::LineString { coordinates } = geometry else { continue };
        match service(feature, coordinates, &stations, &index_of) {
            Ok((name, service)) => match lines.iter_mut().find(|line| line.name == name) {
                Some(line) => line.services.push(service),
                None => {
                    let colour = text_of(feature.property("colour")).and_then(|hex| Colour::from_hex(&hex));
                    lines.push(Line {
                        name,
                        colour: colour.unwrap_or(Colour::fallback(lines.len())),
                        services: vec![service],
                    });
                }
            },
            Err(message) => problems.push(Problem::new(file, format!("feature {at}"), message)),
        }
    }
    let network = Network::new(stations, lines);
    problems.extend(network.as_ref().err().into_iter().flatten().map(|fault| Problem::new(file, "", fault)));
    let mut city = City::without_demand(network.ok().filter(|_| problems.is_empty()).ok_or(Problems(problems))?);
    city.origin.name = text_of(about.get("name"));
    city.origin.credit = text_of(about.get("credit"));
    if about["demand"] == "estimated" {
        city.origin.demand = DemandKind::Estimated;
    }
    Ok(city)
}

fn duplicate(id: &str, first: usize) -> String {
    format!("The id “{id}” is a duplicate: feature {first} has it too. Give each station its own.")
}

fn text_of(value: Option<&Value>) -> Option<String> {
    match value? {
        Value::String(text) => Some(text.clone()),
        Value::Number(number) => Some(number.to_string()),
        _ => None,
    }
}

fn position(coordinates: &geojson::Position) -> Option<Position> {
    match *coordinates.as_slice() {
        [lon, lat, ..] => Some(Position { lon, lat }),
        _ => None,
    }
}

fn station(feature: &Feature, coordinates: &geojson::Position) -> Result<Station, String> {
    let id = text_of(feature.property("id")).ok_or("The station has no “id”. Give it one.")?;
    Ok(Station {
        name: text_of(feature.property("name")).unwrap_or_else(|| id.clone()),
        position: position(coordinates)
            .filter(|at| at.is_on_earth())
            .ok_or("The station is not on the Earth. Give its longitude, then its latitude, in degrees.")?,
        weight: feature.property("weight").and_then(Value::as_f64).filter(|weight| *weight >= 0.0),
        id,
    })
}

fn service(
    feature: &Feature,
    track: &[geojson::Position],
    stations: &[Station],
    index_of: &HashMap<&str, usize>,
) -> Result<(String, Service), String> {
    let name = text_of(feature.property("name")).ok_or("The service has no “name”. Give it its line's name.")?;
    let ids = feature.property("stations").and_then(Value::as_array);
    let stops = ids.ok_or("The service has no “stations”. List their ids in order.")?.iter().map(|id| {
        let known = text_of(Some(id)).and_then(|id| index_of.get(id.as_str()).copied());
        known.ok_or_else(|| {
            format!("The line “{name}” stops at {id}, which is no station's id. Add it, or mend the id.")
        })
    });
    let mut service = Service::straight(stops.collect::<Result<_, _>>()?, stations);
    if let Some(lengths) = feature.property("lengths_km").filter(|lengths| !lengths.is_null()) {
        let lengths = lengths.as_array().into_iter().flatten();
        service.lengths_km = lengths.map(|km| km.as_f64().unwrap_or(f64::NAN)).collect();
    }
    let stops: Vec<Position> = service.stations.iter().map(|&stop| stations[stop].position).collect();
    let track: Option<Vec<Position>> = track.iter().map(|at| position(at).filter(|at| at.is_on_earth())).collect();
    service.bends = track.and_then(|track| bends(&track, &stops)).unwrap_or_default();
    Ok((name, service))
}

/// Cuts the track at its stations. Track that misses one is drawn straight.
pub fn bends(track: &[Position], stops: &[Position]) -> Option<Vec<Vec<Position>>> {
    let mut rest = track.strip_prefix(stops.get(..1)?)?;
    let link = |stop: &Position| {
        let (bends, onward) = rest.split_at(rest.iter().position(|vertex| vertex == stop)?);
        rest = &onward[1..];
        Some(bends.to_vec())
    };
    stops[1..].iter().map(link).collect()
}

/// One feature a line of text, so that the file reads and diffs well.
pub fn write_network(city: &City) -> String {
    let stations = city.network.stations();
    let pair = |at: &Position| [at.lon, at.lat];
    let feature = |geometry: GeometryValue, properties: Value| {
        let feature = Feature { properties: properties.as_object().cloned(), ..Feature::from(geometry) };
        feature.to_string()
    };
    let points = stations.iter().map(|station| {
        let mut properties = json!({ "id": station.id, "name": station.name });
        if let Some(weight) = station.weight {
            properties["weight"] = json!(weight);
        }
        feature(GeometryValue::new_point(pair(&station.position)), properties)
    });
    let services =
        city.network.lines().iter().flat_map(|line| line.services.iter().map(move |service| (line, service)));
    let strings = services.map(|(line, service)| {
        let ids: Vec<&str> = service.stations.iter().map(|&stop| &*stations[stop].id).collect();
        let (colour, lengths) = (line.colour.to_string(), &service.lengths_km);
        let properties = json!({ "name": line.name, "colour": colour, "stations": ids, "lengths_km": lengths });
        let track = service.stations.iter().enumerate().flat_map(|(link, &stop)| {
            std::iter::once(&stations[stop].position).chain(service.bends.get(link).into_iter().flatten())
        });
        feature(GeometryValue::new_line_string(track.map(pair)), properties)
    });
    let mut about = json!({ "format": FORMAT });
    let estimated = (city.origin.demand == DemandKind::Estimated).then(|| "estimated".to_owned());
    for (key, text) in [("name", &city.origin.name), ("credit", &city.origin.credit), ("demand", &estimated)] {
        if let Some(text) = text {
            about[key] = json!(text);
        }
    }
    let features = points.chain(strings).collect::<Vec<_>>().join(",\n");
    format!("{{\"type\":\"FeatureCollection\",\"nextline\":{about},\"features\":[\n{features}\n]}}\n")
}
