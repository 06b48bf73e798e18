//! Files of invented towns, as a city might publish them, and ways to read them.
#![allow(dead_code, reason = "each test program uses its own part")]

use std::io::{Cursor, Write};

use nextline::internal::city::{City, Flag, Flow, Position};
use nextline::internal::import::{Choices, Draft, Review, SourceFile, Sources};
use serde_json::{Value, json};

pub const CENTRE: Position = Position { lon: 11.0, lat: 48.0 };

pub fn at([east, north]: [f64; 2]) -> [f64; 2] {
    let Position { lon, lat } = CENTRE.moved_km([east, north]);
    [lon, lat]
}

pub fn feature(kind: &str, coordinates: Value, properties: Value) -> Value {
    json!({ "type": "Feature", "properties": properties, "geometry": { "type": kind, "coordinates": coordinates } })
}

pub fn point(km: [f64; 2], properties: Value) -> Value {
    feature("Point", json!(at(km)), properties)
}

pub fn station(name: &str, lines: &str, km: [f64; 2]) -> Value {
    point(km, json!({ "name": name, "line": lines }))
}

pub fn track(line: &str, km: &[[f64; 2]]) -> Value {
    feature("LineString", km.iter().map(|&km| json!(at(km))).collect(), json!({ "line": line }))
}

pub fn file(name: &str, bytes: impl AsRef<[u8]>) -> SourceFile {
    SourceFile { name: name.to_owned(), bytes: bytes.as_ref().to_vec() }
}

pub fn layer(name: &str, features: impl IntoIterator<Item = Value>) -> SourceFile {
    let features: Vec<Value> = features.into_iter().collect();
    file(name, json!({ "type": "FeatureCollection", "features": features }).to_string())
}

pub fn fixture(name: &str) -> SourceFile {
    file(name, std::fs::read(format!("{}/tests/fixtures/import/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap())
}

pub fn zipped(name: &str, members: &[SourceFile]) -> SourceFile {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for member in members {
        zip.start_file(&member.name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(&member.bytes).unwrap();
    }
    file(name, zip.finish().unwrap().into_inner())
}

/// One line through `names`, a kilometre apart, with the codes `A1`, `A2` and so on, and the numbers `011`, `012`.
pub fn line_of(names: &[&str]) -> SourceFile {
    let stop = |(name, number): (&&str, u32)| {
        let properties =
            json!({ "name": name, "code": format!("A{number}"), "gate": format!("0{}", number + 10), "line": "A" });
        point([number.into(), 0.0], properties)
    };
    layer("town.geojson", names.iter().zip(1..).map(stop).chain([track("A", &[[1.0, 0.0], [names.len() as f64, 0.0]])]))
}

pub fn town() -> SourceFile {
    line_of(&["Ash", "Birch", "Cedar", "Dogwood"])
}

pub fn answers(answers: &[(&str, &str)]) -> Choices {
    let mut choices = Choices::default();
    for (key, value) in answers {
        choices.answers.entry((*key).into()).or_default().push((*value).into());
    }
    choices
}

pub fn filters(filters: &[(&str, &str)]) -> Choices {
    Choices { filters: answers(filters).answers, ..Choices::default() }
}

pub fn matches(matches: &[(&str, &str)]) -> Choices {
    let matches = matches.iter().map(|(name, station)| ((*name).into(), (*station).into())).collect();
    Choices { matches, ..Choices::default() }
}

pub fn draft(files: impl IntoIterator<Item = SourceFile>, choices: &Choices) -> Draft {
    match Sources::read(files.into_iter().collect(), &mut |_, _| {}) {
        Ok(sources) => sources.draft(choices, &mut |_, _| {}),
        Err(problems) => Draft { city: Err(problems), review: Review::default() },
    }
}

#[track_caller]
pub fn reviewed(files: impl IntoIterator<Item = SourceFile>, choices: &Choices) -> (City, Review) {
    let Draft { city, review } = draft(files, choices);
    (city.map_err(|problems| problems.to_string()).unwrap(), review)
}

#[track_caller]
pub fn read(files: impl IntoIterator<Item = SourceFile>) -> City {
    reviewed(files, &Choices::default()).0
}

/// The town, with `text` as its demand.
#[track_caller]
pub fn with_demand(text: impl AsRef<[u8]>) -> City {
    read([town(), file("trips.csv", text)])
}

#[track_caller]
pub fn assert_refused(files: impl IntoIterator<Item = SourceFile>, choices: &Choices, phrases: &[&str]) {
    let message = draft(files, choices).city.map(|city| city.provenance).expect_err("the files were read").to_string();
    assert!(!phrases.is_empty(), "give the phrases that the message must have");
    assert!(phrases.iter().all(|phrase| message.contains(phrase)), "{phrases:?} are not all in: {message}");
}

#[track_caller]
pub fn assert_noted(city: &City, phrase: &str) {
    assert!(
        city.provenance.notes.iter().any(|note| note.with_flags().contains(phrase)),
        "{phrase:?} is not in {:?}",
        city.provenance.notes
    );
}

#[track_caller]
pub fn assert_near(value: f64, expected: f64, tolerance: f64) {
    assert!((value - expected).abs() <= tolerance, "{value} is not {expected}");
}

/// Such as "Red: Ash, Birch", sorted, and each the way round that sorts first.
pub fn services(city: &City) -> Vec<String> {
    let mut services = Vec::new();
    for line in city.network.lines() {
        for service in &line.services {
            let names: Vec<&str> = service.stations.iter().map(|&it| &*city.network.stations()[it].name).collect();
            let names = names.clone().min(names.into_iter().rev().collect());
            services.push(format!("{}: {}", line.name, names.join(", ")));
        }
    }
    services.sort();
    services
}

/// Such as "Ash>Birch 10", in the order of the stations' ids.
pub fn trips(city: &City) -> Vec<String> {
    let text = |Flow { origin, destination, trips }| {
        format!("{}>{} {trips}", city.network.name(origin.station()), city.network.name(destination.station()))
    };
    city.demand.flows().map(text).collect()
}

pub fn unmatched(city: &City) -> Vec<&str> {
    city.provenance.unmatched.iter().map(|unmatched| &*unmatched.name).collect()
}

/// The kinds of the city's doubts, gravest first.
pub fn doubt_kinds(city: &City) -> Vec<&str> {
    city.provenance.doubts.iter().map(|doubt| doubt.kind.key()).collect()
}

/// The choices that the flags make, each given as its name and its value.
pub fn flags(flags: &[(&str, &str)]) -> Choices {
    let mut choices = Choices::default();
    for (name, value) in flags {
        choices.add(&Flag::parse(name, value).unwrap()).unwrap();
    }
    choices
}
