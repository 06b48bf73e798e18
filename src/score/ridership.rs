//! Who rides a change, who saves time by it, and which links it relieves.

use foldhash::HashMap;
use serde::{Deserialize, Serialize};

use crate::city::{ByPlace, Change, Flow, Network, StationPair};
use crate::model::Loads;

/// The least minutes saved in each band of [`Savings::riders_by_band`].
pub const SAVING_BANDS_MINUTES: [f64; 6] = [0.0, 1.0, 2.0, 5.0, 10.0, 20.0];
/// A smaller difference in minutes is only rounding.
const MIN_MINUTES: f64 = 1e-6;

/// Who rides a change, on the journeys chosen for minutes. Riders are trips, in both directions, and include new ones.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Ridership {
    /// The trips that use the new track.
    pub riders: f64,
    /// For each stop of the change, the riders who board there.
    pub boardings: Vec<f64>,
    /// For each stop of the change, the trips that enter the network there, on any line.
    pub entries: Vec<f64>,
    /// For each hop of the change, the riders on it.
    pub hop_loads: Vec<f64>,
    /// The riders on each of today's links, in order of their stations.
    pub link_loads: Vec<LinkLoad>,
    pub savings: Savings,
}

/// Riders between two adjacent stations.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct LinkLoad {
    pub stations: StationPair,
    pub before: f64,
    pub after: f64,
}

/// The time that today's trips save.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Savings {
    pub riders_by_band: [f64; SAVING_BANDS_MINUTES.len()],
    /// The trips that take longer, which only a routing other than `matched` allows.
    pub riders_slowed: f64,
    /// The rider minutes saved at each place. A trip gives half of its saving to each end.
    pub minutes_by_place: ByPlace<f64>,
}

impl Savings {
    pub(super) fn new(places: usize) -> Self {
        Self { riders_by_band: Default::default(), riders_slowed: 0.0, minutes_by_place: vec![0.0; places].into() }
    }

    pub(super) fn add(&mut self, flow: Flow, minutes_saved: f64) {
        self.minutes_by_place[flow.origin] += flow.trips * minutes_saved / 2.0;
        self.minutes_by_place[flow.destination] += flow.trips * minutes_saved / 2.0;
        if minutes_saved > MIN_MINUTES {
            let band = SAVING_BANDS_MINUTES.partition_point(|&least| least <= minutes_saved) - 1;
            self.riders_by_band[band] += flow.trips;
        } else if minutes_saved < -MIN_MINUTES {
            self.riders_slowed += flow.trips;
        }
    }
}

impl Ridership {
    pub(super) fn new(network: &Network, change: &Change, savings: Savings, before: &Loads, after: &Loads) -> Self {
        let on = |loads: &HashMap<StationPair, f64>, link| loads.get(&link).copied().unwrap_or(0.0);
        let link_load = |stations| LinkLoad {
            stations,
            before: on(&before.on_existing_links, stations),
            after: on(&after.on_existing_links, stations),
        };
        Self {
            riders: after.new_riders,
            boardings: change.stops.iter().map(|stop| after.new_boardings.get(stop).copied().unwrap_or(0.0)).collect(),
            entries: change.stops.iter().map(|stop| after.entries.get(stop).copied().unwrap_or(0.0)).collect(),
            hop_loads: StationPair::along(&change.stops).map(|hop| on(&after.on_new_links, hop)).collect(),
            link_loads: network.links().into_keys().map(link_load).collect(),
            savings,
        }
    }

    pub fn riders_saving_time(&self) -> f64 {
        self.savings.riders_by_band.iter().sum()
    }

    /// Returns each link's riders with those of the change, which has links of its own where there were none.
    pub fn loads_with_change(&self, change: &Change) -> Vec<LinkLoad> {
        let mut loads = self.link_loads.clone();
        for (stations, &riders) in StationPair::along(&change.stops).zip(&self.hop_loads) {
            match loads.iter_mut().find(|load| load.stations == stations) {
                Some(load) => load.after += riders,
                None => loads.push(LinkLoad { stations, before: 0.0, after: riders }),
            }
        }
        loads
    }

    /// Returns the index of the hop with the most riders, or None if nobody rides.
    pub fn busiest_hop(&self) -> Option<usize> {
        let ridden = (0..self.hop_loads.len()).filter(|&hop| self.hop_loads[hop] > 0.0);
        ridden.max_by(|&a, &b| self.hop_loads[a].total_cmp(&self.hop_loads[b]))
    }

    /// Returns today's links that lose riders to the change, those that lose most first.
    pub fn relieved_links(&self) -> Vec<LinkLoad> {
        let mut links: Vec<LinkLoad> =
            self.link_loads.iter().copied().filter(|link| link.after < link.before * (1.0 - 1e-9)).collect();
        links.sort_by(|a, b| (a.after - a.before).total_cmp(&(b.after - b.before)));
        links
    }
}
