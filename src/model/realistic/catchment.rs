//! Shares each station's trips among the places around it, by where people live and work.

use super::access::Homes;
use super::street::Street;
use crate::city::{ByPlace, ByStation, City, Demand, Distances, NearestIndex, PlaceId};
use crate::params::Parameters;

/// A place, and its share of the trips of a station.
#[derive(Clone, Copy)]
struct Share {
    place: PlaceId,
    share: f64,
}

/// Returns the demand between places, or None for a city without zones, whose trips stay where the demand has them.
///
/// The demand was counted or estimated before any change was built, so it is shared by the stations of that time.
pub fn shared_demand(city: &City, distances: &Distances, parameters: &Parameters) -> Option<Demand> {
    if city.zones.is_empty() {
        return None;
    }
    let shares = shares(city, distances, parameters);
    let mut shared = Demand::empty(city.network.station_count());
    for flow in city.demand.flows() {
        for origin in &shares[flow.origin.station()] {
            for destination in &shares[flow.destination.station()] {
                let trips = flow.trips * origin.share * destination.share;
                // A site's trips to its own home would otherwise in part end where they start, and be lost.
                match origin.place == destination.place {
                    true => shared.add(flow.origin, flow.destination, trips),
                    false => shared.add(origin.place, destination.place, trips),
                }
            }
        }
    }
    Some(shared)
}

/// Shares each station among the places whose home it is, in proportion to their pull. A site, or a station around
/// which nothing pulls, keeps its own trips.
fn shares(city: &City, distances: &Distances, parameters: &Parameters) -> ByStation<Vec<Share>> {
    let (network, street) = (&city.network, Street::new(parameters));
    let fade = |km: f64| libm::exp(-parameters.catchment_decay * street.surface(km));
    let places = NearestIndex::new(network.text_order().iter().map(|&station| network.position(station)));
    let mut pulls: ByPlace<f64> = vec![0.0; network.station_count()].into();
    for zone in &city.zones {
        if let Some(nearest) = places.to(zone.position) {
            let place = network.text_order()[nearest.index].place();
            pulls[place] += (zone.population + parameters.job_weight * zone.jobs) * fade(nearest.km);
        }
    }
    let homes = Homes::new(network, distances, street);
    let mut shares: ByStation<Vec<Share>> = vec![Vec::new(); network.station_count()].into();
    for place in network.text_order().iter().map(|station| station.place()) {
        if let Some(home) = homes.of(place) {
            shares[home.station].push(Share { place, share: pulls[place] * fade(home.km) });
        }
    }
    for (station, shares) in shares.iter_mut_enumerated() {
        shares.retain(|place| place.share > 0.0);
        let total: f64 = shares.iter().map(|place| place.share).sum();
        for place in shares.iter_mut() {
            place.share /= total;
        }
        if shares.is_empty() {
            shares.push(Share { place: station.place(), share: 1.0 });
        }
    }
    shares
}
