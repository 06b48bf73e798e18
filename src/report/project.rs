//! The project file: one versioned JSON file with a city and all the work on it.
//!
//! Every version that was released must keep opening. `tests/fixtures/project-v1.nextline.json` holds that to account.

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::Work;
use crate::city::{City, DemandKind, Origin, gravity};
use crate::import::{Problem, Problems, clean};

const VERSION: u64 = 1;

#[derive(Clone, Debug, PartialEq)]
pub struct Project {
    /// Without the scenario.
    pub city: City,
    pub work: Work,
}

#[derive(Serialize, Deserialize)]
struct Stored {
    nextline_project: u64,
    work: Work,
    origin: Origin,
    /// The clean `network.geojson`.
    network: Box<RawValue>,
    /// The clean `demand.csv`. None for the gravity model's own estimate, which has a row for every pair of stations.
    demand: Option<String>,
}

#[derive(Deserialize)]
struct Version {
    nextline_project: u64,
}

impl Project {
    pub fn write(city: &City, work: &Work) -> String {
        let network = RawValue::from_string(clean::write_network(city)).expect("a clean network is JSON");
        let is_estimate =
            city.origin.demand == DemandKind::Estimated && gravity::estimate(&city.network).0 == city.demand;
        let demand = (!is_estimate).then(|| clean::write_demand(city));
        let (work, origin) = (work.clone(), city.origin.clone());
        let stored = Stored { nextline_project: VERSION, work, origin, network, demand };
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
        let Stored { work, origin, network, demand, .. } = serde_json::from_str(&text).map_err(damaged)?;
        let within = |Problem { file: part, place, message }| {
            Problem::new(file, format!("its {part} {place}").trim_end(), message)
        };
        let city = clean::read_city(network.get(), demand.as_deref())
            .map_err(|problems| Problems(problems.0.into_iter().map(within).collect()))?;
        let city = if demand.is_none() { city.ready_to_plan() } else { city };
        Ok(Self { city: City { origin, ..city }, work })
    }
}
