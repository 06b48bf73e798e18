//! What is known of a city's data, as a project stores it. Add fields with defaults, and change none.

use serde::{Deserialize, Serialize};

use crate::city::{DemandKind, DemandPeriod, Doubt, Fix, Flag, Provenance, Unmatched};

#[derive(Serialize, Deserialize)]
pub struct StoredProvenance {
    name: Option<String>,
    credit: Option<String>,
    demand: StoredDemandKind,
    #[serde(default)]
    period: Option<StoredPeriod>,
    same_station_trips: f64,
    unmatched: Vec<StoredUnmatched>,
    notes: Vec<String>,
    #[serde(default)]
    doubts: Vec<StoredDoubt>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum StoredDemandKind {
    Observed,
    Estimated,
    None,
}

#[derive(Serialize, Deserialize)]
struct StoredPeriod {
    label: String,
    days: Option<f64>,
}

#[derive(Serialize, Deserialize)]
struct StoredUnmatched {
    name: String,
    trips: f64,
}

#[derive(Serialize, Deserialize)]
struct StoredDoubt {
    key: String,
    finding: String,
    stations: Vec<String>,
    fixes: Vec<StoredFix>,
}

#[derive(Serialize, Deserialize)]
struct StoredFix {
    label: String,
    /// The name and the value of each.
    flags: Vec<[String; 2]>,
}

impl StoredProvenance {
    pub fn new(provenance: &Provenance) -> Self {
        let Provenance { name, credit, demand, period, same_station_trips, unmatched, notes, doubts } =
            provenance.clone();
        let demand = match demand {
            DemandKind::Observed => StoredDemandKind::Observed,
            DemandKind::Estimated => StoredDemandKind::Estimated,
            DemandKind::None => StoredDemandKind::None,
        };
        Self {
            name,
            credit,
            demand,
            period: period.map(|DemandPeriod { label, days }| StoredPeriod { label, days }),
            same_station_trips,
            unmatched: unmatched.into_iter().map(|Unmatched { name, trips }| StoredUnmatched { name, trips }).collect(),
            notes,
            doubts: doubts.into_iter().map(StoredDoubt::new).collect(),
        }
    }

    pub fn restore(self) -> Provenance {
        let Self { name, credit, demand, period, same_station_trips, unmatched, notes, doubts } = self;
        let demand = match demand {
            StoredDemandKind::Observed => DemandKind::Observed,
            StoredDemandKind::Estimated => DemandKind::Estimated,
            StoredDemandKind::None => DemandKind::None,
        };
        Provenance {
            name,
            credit,
            demand,
            period: period.map(|StoredPeriod { label, days }| DemandPeriod { label, days }),
            same_station_trips,
            unmatched: unmatched.into_iter().map(|StoredUnmatched { name, trips }| Unmatched { name, trips }).collect(),
            notes,
            doubts: doubts.into_iter().map(StoredDoubt::restore).collect(),
        }
    }
}

impl StoredDoubt {
    fn new(Doubt { key, finding, stations, fixes }: Doubt) -> Self {
        let fix = |Fix { label, flags }| StoredFix {
            label,
            flags: flags.into_iter().map(|Flag { name, value }| [name, value]).collect(),
        };
        Self { key, finding, stations, fixes: fixes.into_iter().map(fix).collect() }
    }

    fn restore(self) -> Doubt {
        let Self { key, finding, stations, fixes } = self;
        let fix =
            |StoredFix { label, flags }| Fix::new(label, flags.into_iter().map(|[name, value]| Flag { name, value }));
        Doubt { key, finding, stations, fixes: fixes.into_iter().map(fix).collect() }
    }
}
