//! Reads and writes `demand.csv`: `origin,destination,trips`, by station id.

use crate::city::{ByStation, City, Demand, DemandKind};
use crate::import::{Problem, Problems};

pub const HEADER: [&str; 3] = ["origin", "destination", "trips"];

/// Adds the rows of `text` to the demand of `city`.
pub fn read_demand(file: &str, text: &str, city: &mut City) -> Result<(), Problems> {
    for (index, row) in csv::Reader::from_reader(text.as_bytes()).records().enumerate() {
        let problem = |message: &str| Problem::new(file, format!("row {}", index + 2), message);
        let row = row.ok().filter(|row| row.len() == HEADER.len());
        let row = row.ok_or_else(|| problem("It does not have three cells. Give origin, destination and trips."))?;
        let station = |id: &str| {
            let unknown = || problem(&format!("No station has the id “{id}”. Use the ids of the network."));
            city.network.find(id).ok_or_else(unknown)
        };
        let (origin, destination) = (station(&row[0])?, station(&row[1])?);
        let trips = row[2].trim().parse().ok().filter(|trips| (0.0..=Demand::MAX_TRIPS).contains(trips));
        let trips = trips.ok_or_else(|| problem("Its trips are no count. Give a number, 0 or more."))?;
        if origin == destination {
            city.provenance.same_station_trips += trips;
        }
        city.demand.add(origin.place(), destination.place(), trips);
    }
    if city.provenance.demand == DemandKind::None {
        city.provenance.demand = DemandKind::Observed;
    }
    Ok(())
}

pub fn write_demand(city: &City) -> String {
    let quote = |id: &str| {
        let is_plain = !id.contains([',', '"', '\n', '\r']) && id.trim() == id;
        if is_plain { id.to_owned() } else { format!("\"{}\"", id.replace('"', "\"\"")) }
    };
    let ids: ByStation<String> = city.network.stations().iter().map(|station| quote(&station.id)).collect();
    let mut text = HEADER.join(",") + "\n";
    for &origin in city.network.text_order() {
        for &destination in city.network.text_order() {
            let trips = city.demand.trips(origin.place(), destination.place());
            if trips > 0.0 {
                text += &format!("{},{},{trips}\n", ids[origin], ids[destination]);
            }
        }
    }
    text
}
