//! Where an extension may start, and where it may then not call.

use crate::city::{Network, StationId};

#[derive(Clone, Debug)]
pub struct Terminus {
    pub station: StationId,
    /// The stations of the services that end there, sorted.
    served: Vec<StationId>,
}

impl Terminus {
    /// Returns the terminus at `station`, or `None` if no service ends there.
    pub fn at(network: &Network, station: StationId) -> Option<Self> {
        let services = network.services().filter(|service| service.ends_at(station));
        let mut served: Vec<StationId> = services.flat_map(|service| service.stations.iter().copied()).collect();
        served.sort();
        served.dedup();
        (!served.is_empty()).then_some(Self { station, served })
    }

    /// Returns the termini that the search may start from, in text order. If any required station is a terminus, only
    /// the required ones count.
    pub fn allowed(network: &Network, eligible: &[StationId], required: &[StationId]) -> Vec<Self> {
        let mut termini: Vec<Self> = eligible.iter().filter_map(|&station| Self::at(network, station)).collect();
        if termini.iter().any(|terminus| required.contains(&terminus.station)) {
            termini.retain(|terminus| required.contains(&terminus.station));
        }
        termini.retain(|terminus| {
            let may_call_at = |station: &StationId| !terminus.serves(*station);
            eligible.iter().any(may_call_at) && required.iter().all(|it| *it == terminus.station || may_call_at(it))
        });
        termini
    }

    /// Returns whether the services that end there call at `station` already.
    #[inline]
    pub fn serves(&self, station: StationId) -> bool {
        self.served.binary_search(&station).is_ok()
    }
}
