//! A change to the network: what is proposed, drawn, scored and built.

use serde::{Deserialize, Serialize};

use super::{Colour, Line, Network, NetworkError, Service, StationId, StationPair, words};

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Change {
    pub kind: ChangeKind,
    /// The stations of the new track, in order. Only a line that is being drawn has fewer than two.
    pub stops: Vec<StationId>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum ChangeKind {
    /// One service of its own, which riders change onto.
    #[default]
    NewLine,
}

impl Change {
    pub fn new_line(stops: Vec<StationId>) -> Self {
        Self { kind: ChangeKind::NewLine, stops }
    }

    /// The same kind of change, through other stops.
    pub fn with_stops(&self, stops: Vec<StationId>) -> Self {
        Self { kind: self.kind, stops }
    }

    pub fn ends(&self) -> [StationId; 2] {
        [self.stops[0], self.stops[self.stops.len() - 1]]
    }

    /// A line runs both ways, so it can be written from either end. This starts it at the lower text id.
    #[inline]
    pub fn normalise(&mut self, network: &Network) {
        let [first, last] = self.ends();
        if network.text_rank(first) > network.text_rank(last) {
            self.stops.reverse();
        }
    }

    pub fn normalised(mut self, network: &Network) -> Self {
        self.normalise(network);
        self
    }

    /// The network with this change built. A number is put after `name` if a line has it already.
    pub fn apply(&self, network: &Network, name: &str, colour: Colour) -> Result<Network, NetworkError> {
        let mut service = Service::straight(self.stops.clone(), &network.stations().raw);
        let links = network.links();
        for (hop, km) in StationPair::along(&self.stops).zip(&mut service.lengths_km) {
            if let Some(&link_km) = links.get(&hop) {
                *km = link_km;
            }
        }
        let mut lines = network.lines().raw.to_vec();
        lines.push(Line { name: unused_line_name(network, name), colour, services: vec![service] });
        network.with_lines(lines)
    }
}

/// `wanted`, with a number after it if a line of the network has that name.
pub fn unused_line_name(network: &Network, wanted: &str) -> String {
    words::first_unused(wanted, " ", |name| network.lines().iter().any(|line| line.name == name))
}
