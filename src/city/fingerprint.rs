//! A short code that tells whether two people have the same city.

use super::{CitySummary, RunningTime};

/// Eight hexadecimal digits. It follows the stations, the services, the trips at each station and the people, and
/// depends neither on the order of rows nor on the machine.
pub fn fingerprint(city: &CitySummary) -> String {
    let network = &city.network;
    let mut facts = vec![format!("{:.0} {:.0}", city.zones.population, city.zones.jobs)];
    for (id, station) in network.stations().iter_enumerated() {
        let trips = [city.trips_starting[id.place()], city.trips_ending[id.place()]];
        facts.push(format!(
            "{} {:.5} {:.5} {:.3} {:.3}",
            station.id, station.position.lat, station.position.lon, trips[0], trips[1]
        ));
    }
    for service in network.services() {
        let minutes: f64 =
            service.running_times.iter().copied().filter_map(RunningTime::minutes).fold(0.0, |a, b| a + b);
        let stops = network.text_ids(&service.stations).join(",");
        facts.push(format!("{stops} {:.3} {minutes:.3} {:.3}", service.length_km(), service.headway.unwrap_or(0.0)));
    }
    format!("{:08x}", facts.iter().map(|fact| fnv_1a(fact)).fold(0, u32::wrapping_add))
}

/// Links hold the result, so this cannot be a hash that a library is free to change.
fn fnv_1a(text: &str) -> u32 {
    text.bytes().fold(0x811c_9dc5, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}
