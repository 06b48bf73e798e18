//! How close estimated demand comes to the trips of real cities.

use std::fs::read_to_string;

use nextline::internal::city::gravity::estimate;
use nextline::internal::city::{Demand, Network, PlaceId};
use nextline::internal::import::clean::read_city;

use crate::data::data_folder;

/// The share of trips that two demands have in common, once both have the same total.
fn common_part(a: &Demand, b: &Demand) -> f64 {
    let (total_a, total_b) = (a.total(), b.total());
    a.flows().map(|flow| (flow.trips / total_a).min(b.trips(flow.origin, flow.destination) / total_b)).sum()
}

/// Prints the table of `docs/estimates.md`.
pub fn estimates_come_closer_to_real_trips_than_uniform_demand_does() {
    let data = data_folder();
    println!("| city | uniform | network alone | entries as weights |\n|---|---|---|---|");
    for (name, floors) in [("washington", [0.38, 0.44]), ("bengaluru", [0.62, 0.76]), ("london", [0.42, 0.59])] {
        let read = |file: &str| read_to_string(data.join("clean").join(name).join(file)).unwrap();
        let city = read_city(&read("network.geojson"), Some(&read("demand.csv"))).unwrap();
        let count = city.network.station_count();
        let mut uniform = Demand::empty(count);
        (0..count * count).for_each(|pair| uniform.add(PlaceId::new(pair / count), PlaceId::new(pair % count), 1.0));
        let mut stations = city.network.stations().raw.to_vec();
        for (station, place) in stations.iter_mut().zip(city.demand.places()) {
            station.weight = Some(city.demand.row(place).iter().sum());
        }
        let weighted = Network::new(stations, city.network.lines().raw.to_vec()).unwrap();

        let estimates = [uniform, estimate(&city.network).0, estimate(&weighted).0];
        let [uniform, alone, weighted] = estimates.map(|estimate| common_part(&city.demand, &estimate));
        println!("| {name} | {uniform:.2} | {alone:.2} | {weighted:.2} |");
        assert!(uniform < alone && alone >= floors[0] && weighted >= floors[1], "{name}");
    }
}
