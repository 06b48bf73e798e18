//! The network of one file, or of one set of layers, before its parts are merged into stations.

use super::stations::{Part, Stations, Trust};
use crate::city::{Line, Network, StationId, words};
use crate::import::context::ImportContext;
use crate::import::files::{FEATURE_ID, Layer};

pub struct RawNetwork {
    /// The network's file or files, for messages.
    pub file: String,
    pub stations: Stations,
    /// The lines, whose stops are indices of parts.
    pub lines: Vec<Line>,
}

impl RawNetwork {
    /// Converts a network that needs no guesses, such as a clean file's.
    pub fn exact(file: &str, network: &Network, layer: Option<&Layer>, context: &ImportContext) -> Self {
        let mut parts: Vec<Part> = network.stations().iter().cloned().map(Part::from).collect();
        for feature in layer.iter().flat_map(|layer| &layer.features).filter(|feature| feature.is_point()) {
            if let Some(station) = feature.value("id").or(feature.value(FEATURE_ID)).and_then(|id| network.find(id)) {
                parts[station.index()].aliases =
                    feature.properties.iter().filter(|(name, _)| name != "weight").cloned().collect();
            }
        }
        Self {
            file: file.to_owned(),
            stations: Stations::new(parts, Trust::Exact, context),
            lines: network.lines().raw.to_vec(),
        }
    }

    /// Adds another network, joined to this one where their stations meet.
    pub fn with(mut self, mut other: Self) -> Self {
        let offset = self.stations.parts.len();
        for stop in other.lines.iter_mut().flat_map(|line| &mut line.services).flat_map(|service| &mut service.stations)
        {
            *stop = StationId::new(offset + stop.index());
        }
        self.lines.append(&mut other.lines);
        self.stations.append(other.stations, &other.file);
        self.stations.join_sources(&self.lines);
        self.file = words::list([self.file, other.file], "and");
        self
    }
}
