//! Gives a city the zones that were read, and says what they cover.

use crate::city::zones::{MAX_ZONES, ZONE_REACH_KM};
use crate::city::{City, Zone, ZoneTotals, words};
use crate::import::context::ImportContext;
use crate::import::{Problem, Problems};

pub struct ReadZones {
    pub zones: Vec<Zone>,
    /// The zones in words, such as "983 polygons with 8,173,941 people".
    pub description: String,
    /// The population of the whole file, or `None` for a grid, which is not read far from the network.
    pub population: Option<f64>,
}

pub fn too_many(file: &str) -> Problem {
    let limit = words::fixed(MAX_ZONES as f64, 0);
    Problem::new(
        file,
        "",
        format!(
            "It gives more than {limit} zones near the network, which is the limit. Clip it to the city, or use larger zones."
        ),
    )
}

/// Gives `city` the zones that were read, and returns what the file was taken for.
pub fn add_to_city(
    file: &str,
    read: ReadZones,
    city: &mut City,
    context: &mut ImportContext,
) -> Result<String, Problems> {
    let known_notes = city.provenance.notes.len();
    city.set_zones(read.zones);
    if city.zones.len() > MAX_ZONES {
        return Err(too_many(file).into());
    }
    let kept = ZoneTotals::of(&city.zones);
    if city.zones.is_empty() {
        context.warn(format!("The zones of {file} miss the network: none is within {ZONE_REACH_KM} km of a station, so they are not used. Check that it is of this city."));
    } else if let Some(far) = read.population.map(|all| all - kept.population).filter(|far| *far >= 1.0) {
        context.note(format!(
            "Left out {} people of {file} who live over {ZONE_REACH_KM} km from every station.",
            words::fixed(far, 0)
        ));
    }
    context.notes.extend(city.provenance.notes.drain(known_notes..));
    Ok(format!("{}; {} people live near the network", read.description, words::fixed(kept.population, 0)))
}
