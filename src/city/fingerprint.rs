//! Short codes that tell whether two people have the same city.
//!
//! Links and saved work hold these codes, so no step of their making may ever change. Each is a sum over facts, and so
//! depends neither on the order of rows nor on the machine.

use serde::{Deserialize, Serialize};

use super::{City, CitySummary, Demand, DemandKind, Network, RunningTime, Service, gravity};

/// The codes that identify a city. Each has eight hexadecimal digits.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Fingerprint {
    /// The code that links carry. It follows all that the files give and a result depends on, and no estimate.
    pub code: String,
    /// The code that release 2's links carry. It follows only totals, and does not know the demand's period.
    pub release_2_code: String,
}

impl Fingerprint {
    /// Returns the fingerprint of a city as it was read, before any estimate of its demand.
    pub fn of(city: &City) -> Self {
        Self { code: format!("{:08x}", code(city)), release_2_code: format!("{:08x}", release_2_code(city)) }
    }

    pub fn matches(&self, code: &str) -> bool {
        !code.is_empty() && (code == self.code || code == self.release_2_code)
    }
}

fn code(city: &City) -> u32 {
    let network = &city.network;
    let mut facts = vec![format!("period {}", city.provenance.period.as_ref().map_or("", |period| &period.label))];
    for station in network.stations() {
        let weight = station.weight.map(|weight| format!("{weight:.3}")).unwrap_or_default();
        facts.push(format!("station {} {:.5} {:.5} {weight}", station.id, station.position.lat, station.position.lon));
    }
    for line in network.lines() {
        facts.extend(line.services.iter().map(|service| format!("service {} {}", line.name, links(network, service))));
    }
    let zones = city.zones.iter().map(|zone| {
        let [lat, lon] = [zone.position.lat, zone.position.lon].map(|degrees| (degrees * 1e5).round() as i64);
        mix([lat, lon, thousandths(zone.population), thousandths(zone.jobs)])
    });
    let ids: Vec<i64> = network.stations().iter().map(|station| fnv_1a(&station.id).into()).collect();
    let flows = city
        .demand
        .flows()
        .map(|flow| mix([ids[flow.origin.index()], ids[flow.destination.index()], thousandths(flow.trips)]));
    facts.iter().map(|fact| fnv_1a(fact)).chain(zones).chain(flows).fold(0, u32::wrapping_add)
}

fn links(network: &Network, service: &Service) -> String {
    let link = |(link, km): (usize, &f64)| match service.running_time(link) {
        RunningTime::Unknown => format!(" {km:.3}"),
        RunningTime::Minutes(minutes) => format!(" {km:.3}/{minutes:.3}"),
        RunningTime::Built { stage, speed_kmh: speed } => format!(" {km:.3}/{stage}/{:.3}", speed.unwrap_or(0.0)),
    };
    let links: String = service.lengths_km.iter().enumerate().map(link).collect();
    format!("{}{links} {:.3}", network.text_ids(&service.stations).join(","), service.headway_minutes.unwrap_or(0.0))
}

/// Returns the code as release 2 made it, from the gravity model's trips where the files gave none.
fn release_2_code(city: &City) -> u32 {
    let (network, estimate): (_, Option<Demand>) =
        (&city.network, (city.provenance.demand == DemandKind::None).then(|| gravity::estimate(&city.network).0));
    let summary = CitySummary::with_demand(city, estimate.as_ref().unwrap_or(&city.demand));
    let mut facts = vec![format!("{:.0} {:.0}", summary.zones.population, summary.zones.jobs)];
    for (id, station) in network.stations().iter_enumerated() {
        let trips = [summary.trips_starting[id.place()], summary.trips_ending[id.place()]];
        facts.push(format!(
            "{} {:.5} {:.5} {:.3} {:.3}",
            station.id, station.position.lat, station.position.lon, trips[0], trips[1]
        ));
    }
    for service in network.services() {
        let minutes: f64 =
            service.running_times.iter().copied().filter_map(RunningTime::minutes).fold(0.0, |a, b| a + b);
        let stops = network.text_ids(&service.stations).join(",");
        facts.push(format!(
            "{stops} {:.3} {minutes:.3} {:.3}",
            service.length_km(),
            service.headway_minutes.unwrap_or(0.0)
        ));
    }
    facts.iter().map(|fact| fnv_1a(fact)).fold(0, u32::wrapping_add)
}

fn thousandths(count: f64) -> i64 {
    (count * 1e3).round() as i64
}

/// Returns the FNV-1a hash of `text`. A library would be free to change its hash, so this and [`mix`] are written out.
fn fnv_1a(text: &str) -> u32 {
    text.bytes().fold(0x811c_9dc5, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

/// Hashes numbers by multiplying and folding. A city has millions of flows, which are too many to write as text.
fn mix<const N: usize>(numbers: [i64; N]) -> u32 {
    let step = |hash: u64, number: i64| {
        let product = (hash ^ number.cast_unsigned()).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        product ^ (product >> 32)
    };
    step(numbers.into_iter().fold(N as u64, step), 0) as u32
}
