//! The project file: one versioned JSON file with a city and all the work on it.

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::StoredWork;
use super::provenance::StoredProvenance;
use crate::city::{City, DemandKind};
use crate::import::{Problem, Problems, clean};

/// Version 2 only adds fields: extensions, timetables and zones, which release 1 would misread.
const VERSION: u64 = 2;
const NOTE_OF_RELEASED_ESTIMATE: &str = "Demand is estimated by a gravity model";

#[derive(Clone, Debug, PartialEq)]
pub struct Project {
    /// The city as it was read, without the scenario and without any estimate of its demand.
    pub city: City,
    pub work: StoredWork,
}

#[derive(Serialize, Deserialize)]
struct StoredProject {
    nextline_project: u64,
    work: StoredWork,
    origin: StoredProvenance,
    /// The clean `network.geojson`.
    network: Box<RawValue>,
    /// The clean `demand.csv`. A city without demand has none, and gets the estimate of the release that opens it.
    demand: Option<String>,
    /// The clean `zones.csv`, if the city has zones.
    #[serde(default)]
    zones: Option<String>,
    /// The clean `backdrop.geojson`, if the city has outlines.
    #[serde(default)]
    backdrop: Option<String>,
}

#[derive(Deserialize)]
struct Version {
    nextline_project: u64,
}

impl Project {
    pub fn write(city: &City, work: &StoredWork) -> String {
        let network = RawValue::from_string(clean::write_network(city)).expect("a clean network is JSON");
        let demand = (city.provenance.demand != DemandKind::None).then(|| clean::write_demand(city));
        let (work, origin) = (work.clone(), StoredProvenance::new(&city.provenance));
        let stored = StoredProject {
            nextline_project: VERSION,
            work,
            origin,
            network,
            demand,
            zones: clean::write_zones(city),
            backdrop: clean::write_backdrop(city),
        };
        serde_json::to_string_pretty(&stored).expect("every key is text") + "\n"
    }

    pub fn read(file: &str, bytes: &[u8]) -> Result<Self, Problems> {
        let damaged = |error: serde_json::Error| {
            let cause = if error.is_eof() { "is cut off".to_owned() } else { format!("is damaged: {error}") };
            Problem::new(
                file,
                format!("line {}", error.line()),
                format!("The project {cause}. Copy it again, or save it again from Nextline."),
            )
        };
        let (text, ..) = encoding_rs::UTF_8.decode(bytes);
        let Version { nextline_project: version } = serde_json::from_str(&text).map_err(damaged)?;
        if version > VERSION {
            let message = format!(
                "A newer Nextline saved this project (version {version}; this one reads up to {VERSION}). Open it with the latest release."
            );
            return Err(Problem::new(file, "", message).into());
        }
        let StoredProject { work, origin, network, demand, zones, backdrop, .. } =
            serde_json::from_str(&text).map_err(damaged)?;
        let within = |Problem { file: part, place, message, .. }| {
            Problem::new(file, format!("its {part} {place}").trim_end(), message)
        };
        let city = clean::read_whole_city(network.get(), demand.as_deref(), zones.as_deref(), backdrop.as_deref())
            .map_err(|problems| Problems(problems.0.into_iter().map(within).collect()))?;
        let mut provenance = origin.restore();
        if demand.is_none() {
            // Releases 1 and 2 also stored what their estimate said of itself.
            (provenance.demand, provenance.period) = (DemandKind::None, None);
            provenance.notes.retain(|note| !note.text.starts_with(NOTE_OF_RELEASED_ESTIMATE));
        }
        Ok(Self { city: City { provenance, ..city }, work })
    }
}
