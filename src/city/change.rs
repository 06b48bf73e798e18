//! A change to one loaded network. Whether it is proposed, drawn or built, [`Change::apply`] alone makes it.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::network::{HEADWAY_MINUTES, MIN_SPEED_KMH};
use super::{Colour, Line, Network, RunningTime, Service, StationId, StationPair, words};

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
    /// The services that end at the first stop run on through the others, so that nobody changes there.
    Extension,
}

/// How trains run on new track. A value that is not given is the same as on the city's other lines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Operation {
    /// The minutes between trains. An extension keeps the headways of its services instead.
    pub headway_minutes: Option<f64>,
    pub speed_kmh: Option<f64>,
}

impl Operation {
    pub fn is_valid(self) -> bool {
        self.headway_minutes.is_none_or(|minutes| HEADWAY_MINUTES.contains(&minutes))
            && self.speed_kmh.is_none_or(|kmh| kmh >= MIN_SPEED_KMH)
    }
}

impl Change {
    pub fn new_line(stops: Vec<StationId>) -> Self {
        Self { kind: ChangeKind::NewLine, stops }
    }

    /// Returns the same kind of change, through other stops.
    pub fn with_stops(&self, stops: Vec<StationId>) -> Self {
        Self { kind: self.kind, stops }
    }

    pub fn ends(&self) -> [StationId; 2] {
        [self.stops[0], self.stops[self.stops.len() - 1]]
    }

    /// Starts a new line at the end with the lower text id, since it can be written from either end.
    #[inline]
    pub fn normalise(&mut self, network: &Network) {
        let [first, last] = self.ends();
        if self.kind == ChangeKind::NewLine && network.text_rank(first) > network.text_rank(last) {
            self.stops.reverse();
        }
    }

    pub fn normalised(mut self, network: &Network) -> Self {
        self.normalise(network);
        self
    }

    /// Returns whether `service` runs on over the new track.
    pub fn extends(&self, service: &Service) -> bool {
        self.kind == ChangeKind::Extension && service.ends_at(self.stops[0])
    }

    /// Returns how many of the change's stations no line serves today.
    pub fn new_station_count(&self, network: &Network) -> usize {
        let served = network.served();
        self.stops.iter().filter(|&&stop| !served[stop]).collect::<BTreeSet<_>>().len()
    }

    /// Returns the names of the lines that the change extends.
    pub fn extended_lines(&self, network: &Network) -> Vec<String> {
        let extended = network.lines().iter().filter(|line| line.services.iter().any(|service| self.extends(service)));
        extended.map(|line| line.name.clone()).collect()
    }

    /// Returns `network` with this change built, as its next stage. A new line comes last, with `name` and `colour`.
    ///
    /// The change has two stops or more, and none twice in a row.
    pub fn apply(&self, network: &Network, operation: Operation, name: &str, colour: Colour) -> Network {
        let track = self.track(network, operation);
        let mut lines = network.lines().raw.to_vec();
        match self.kind {
            ChangeKind::NewLine => {
                lines.push(Line { name: unused_line_name(network, name), colour, services: vec![track] })
            }
            ChangeKind::Extension => {
                for service in lines.iter_mut().flat_map(|line| &mut line.services) {
                    if self.extends(service) {
                        *service = service.extended_by(&track);
                    }
                }
            }
        }
        network.with_valid_lines(lines)
    }

    /// Returns the new track, as a service of its own.
    fn track(&self, network: &Network, operation: Operation) -> Service {
        let mut track = Service::straight(self.stops.clone(), &network.stations().raw);
        let links = network.links();
        for (hop, km) in StationPair::along(&self.stops).zip(&mut track.lengths_km) {
            if let Some(&link_km) = links.get(&hop) {
                *km = link_km;
            }
        }
        let built = RunningTime::Built { stage: network.next_stage(), speed_kmh: operation.speed_kmh };
        Service {
            running_times: vec![built; track.lengths_km.len()],
            headway_minutes: operation.headway_minutes,
            ..track
        }
    }
}

/// Returns `wanted`, with a number after it if a line of the network has that name.
pub fn unused_line_name(network: &Network, wanted: &str) -> String {
    words::first_unused(wanted, " ", |name| network.lines().iter().any(|line| line.name == name))
}
