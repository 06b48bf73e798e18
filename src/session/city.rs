//! A city at each step from its files to the screen, and the inputs that results are computed for.

use std::sync::Arc;

use super::Shared;
use crate::blob::{Blob, File};
use crate::city::{Backdrop, CitySummary, Fingerprint, Network, Setup};
use crate::params::Parameters;
use crate::reader::PackedCity;

/// A city as it was read, without a scenario.
pub struct BaseCity {
    /// The id that records know it by.
    pub id: String,
    /// The whole city, which only workers unpack.
    pub packed: Blob,
    pub summary: CitySummary,
    pub backdrop: Arc<Backdrop>,
    pub fingerprint: Fingerprint,
    /// The files that it was read from. An example and a project have none, and nor has a city that was saved without.
    pub files: Vec<File>,
}

/// All that a planner needs to load a city.
#[derive(Clone, Debug, PartialEq)]
pub struct CityToLoad {
    pub base: Shared<BaseCity>,
    /// The setup lacks the user's names for sites, so that renaming one plans nothing again.
    pub setup: Setup,
    /// Whether one planner does all the work, which takes the least memory.
    pub on_one_core: bool,
}

/// A city that the planners have loaded.
pub struct PlannersCity {
    pub loaded: CityToLoad,
    pub summary: Arc<CitySummary>,
}

/// The planners' city under the names that the user gave to it and to its sites.
pub struct ShownCity {
    pub base: Shared<BaseCity>,
    pub summary: CitySummary,
}

/// All that a result depends on. A result is kept with its inputs, and shown only while they are the present ones.
#[derive(Clone, Debug, PartialEq)]
pub struct Inputs {
    pub city: Shared<PlannersCity>,
    /// The parameters that affect only the presentation are at their defaults.
    pub parameters: Parameters,
}

impl BaseCity {
    pub fn new(id: String, city: PackedCity, files: Vec<File>) -> Shared<Self> {
        let PackedCity { blob, summary, backdrop, fingerprint } = city;
        Shared::new(Self { id, packed: blob, summary, backdrop: Arc::new(backdrop), fingerprint, files })
    }

    /// Returns a name by which the list of cities can tell it from others, since files seldom give one.
    pub fn default_name(&self) -> String {
        let CitySummary { network, provenance, trips_starting, .. } = &self.summary;
        let stations = network.text_order().iter().copied();
        let hub =
            stations.max_by_key(|&station| (network.lines_at(station).count(), trips_starting[station.place()] as u64));
        provenance.name.clone().unwrap_or_else(|| format!("Network around {}", hub.map_or("", |hub| network.name(hub))))
    }
}

impl CityToLoad {
    /// Returns about how many stations and sites the planners will hold.
    pub fn place_count(&self) -> usize {
        let summary = &self.base.summary;
        summary.network.station_count() + if summary.has_zones() { self.setup.site_count } else { 0 }
    }
}

impl Inputs {
    pub fn network(&self) -> &Network {
        &self.city.summary.network
    }
}
