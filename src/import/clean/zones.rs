//! Reads and writes `zones.csv`: `longitude,latitude,population`, and optionally `jobs` and `name`.

use crate::city::{City, Demand, Position, Zone};
use crate::import::{Problem, Problems};

const HEADER: [&str; 5] = ["longitude", "latitude", "population", "jobs", "name"];

/// Returns whether these are the columns of the clean form.
pub fn is_zones_header<S: AsRef<str>>(headers: &[S]) -> bool {
    let headers: Vec<&str> = headers.iter().map(AsRef::as_ref).collect();
    headers.starts_with(&HEADER[..3]) && headers.iter().all(|header| HEADER.contains(header))
}

pub fn read_zones(file: &str, text: &str) -> Result<Vec<Zone>, Problems> {
    let mut reader = csv::Reader::from_reader(text.as_bytes());
    let headers: Vec<String> = reader.headers().into_iter().flatten().map(str::to_owned).collect();
    if !is_zones_header(&headers) {
        return Err(Problem::new(
            file,
            "row 1",
            format!("Its columns are not those of zones. Give {}.", HEADER.join(", ")),
        )
        .into());
    }
    let columns = HEADER.map(|name| headers.iter().position(|header| header == name));
    let mut zones = Vec::new();
    for (index, row) in reader.records().enumerate() {
        let zone = row.ok().and_then(|row| {
            let [lon, lat, population, jobs, name] =
                columns.map(|column| column.and_then(|column| row.get(column)).unwrap_or(""));
            let count = |text: &str| {
                if text.is_empty() {
                    Some(0.0)
                } else {
                    text.parse().ok().filter(|count| (0.0..=Demand::MAX_TRIPS).contains(count))
                }
            };
            let position = Some(Position { lon: lon.parse().ok()?, lat: lat.parse().ok()? })
                .filter(|position| position.is_on_earth())?;
            Some(Zone { position, population: count(population)?, jobs: count(jobs)?, name: name.to_owned() })
        });
        let message = "It is no zone. Give a longitude and a latitude in degrees, and counts of 0 or more.";
        zones.push(zone.ok_or_else(|| Problem::new(file, format!("row {}", index + 2), message))?);
    }
    Ok(zones)
}

/// Returns the text of `zones.csv`, or `None` for a city without zones. Columns that would be empty are left out.
pub fn write_zones(city: &City) -> Option<String> {
    let zones = Some(&city.zones).filter(|zones| !zones.is_empty())?;
    let (has_jobs, has_names) =
        (zones.iter().any(|zone| zone.jobs > 0.0), zones.iter().any(|zone| !zone.name.is_empty()));
    let mut writer = csv::Writer::from_writer(Vec::new());
    let mut write = |cells: [&str; 5]| {
        let kept = cells.into_iter().zip([true, true, true, has_jobs, has_names]).filter(|(_, is_kept)| *is_kept);
        writer.write_record(kept.map(|(cell, _)| cell)).expect("memory takes any write");
    };
    write(HEADER);
    for Zone { position, population, jobs, name } in zones {
        let [lon, lat, population, jobs] =
            [position.lon, position.lat, *population, *jobs].map(|number| number.to_string());
        write([&lon, &lat, &population, &jobs, name]);
    }
    String::from_utf8(writer.into_inner().ok()?).ok()
}
