//! Estimated demand: its laws on small networks.

use nextline::internal::city::gravity::{estimate, estimate_for_new_station};
use nextline::internal::city::{Colour, Demand, Line, Network, PlaceId, Position, Service, Station, StationId};
use nextline::internal::import::clean::read_city;

/// Stations about a kilometre apart in a row, with a line for each of `lines`.
fn row(weights: &[Option<f64>], lines: &[&[usize]]) -> Network {
    let station = |(index, &weight): (usize, &Option<f64>)| {
        let position = Position { lon: index as f64 / 100.0, lat: 0.0 };
        Station { id: index.to_string(), name: index.to_string(), position, weight }
    };
    let stations: Vec<Station> = weights.iter().enumerate().map(station).collect();
    let line = |stops: &&[usize]| {
        let services = vec![Service::straight(stops.iter().copied().map(StationId::new).collect(), &stations)];
        Line { name: format!("{stops:?}"), colour: Colour([0; 3]), services }
    };
    let lines = lines.iter().map(line).collect();
    Network::new(stations, lines).unwrap()
}

fn entries(demand: &Demand, station: usize) -> f64 {
    demand.row(PlaceId::new(station)).iter().sum()
}

#[test]
fn trips_grow_with_weight_and_fall_with_distance_and_a_change() {
    let (demand, note) = estimate(&row(&[1.0, 1.0, 1.0, 1.0, 5.0].map(Some), &[&[0, 1], &[1, 2, 3, 4]]));
    let trips = |from, to| demand.trips(PlaceId::new(from), PlaceId::new(to));
    assert!(trips(1, 2) > trips(1, 3));
    assert!(trips(2, 4) > trips(2, 3));
    assert!((trips(2, 3) / trips(2, 0) - 2.2).abs() < 0.01);
    assert!((demand.total() - 45_000.0).abs() < 1e-6);
    assert!(note.contains("stations' weights") && note.contains("45,000 trips a day"), "{note}");
}

#[test]
fn the_unit_of_the_weights_changes_nothing() {
    let demand = |unit: f64| estimate(&row(&[Some(unit), None, Some(3.0 * unit), Some(0.0)], &[&[0, 1, 2, 3]])).0;
    for unit in [1e-300, 1e300] {
        let (plain, scaled) = (demand(1.0), demand(unit));
        assert_eq!(scaled.flows().count(), 6);
        assert!(scaled.flows().all(|flow| (flow.trips - plain.trips(flow.origin, flow.destination)).abs() < 1e-6));
    }
}

#[test]
fn a_missing_weight_is_filled_in_and_a_zero_is_kept() {
    let (demand, note) = estimate(&row(&[Some(900.0), None, Some(1100.0), Some(0.0)], &[&[0, 1, 2, 3]]));
    assert!((0.8..1.3).contains(&(entries(&demand, 1) / entries(&demand, 2))));
    assert_eq!(entries(&demand, 3), 0.0);
    assert!(note.contains("the weights of 3 stations"), "{note}");
}

#[test]
fn weights_that_allow_no_trip_give_way_to_the_network() {
    let lines: [&[usize]; 2] = [&[0, 1], &[1, 2]];
    let (demand, note) = estimate(&row(&[Some(0.0), Some(0.0), Some(7.0)], &lines));
    assert_eq!(demand, estimate(&row(&[None; 3], &lines)).0);
    assert!(entries(&demand, 1) > 1.3 * entries(&demand, 0));
    assert!(note.contains("from the network alone"), "{note}");
}

#[test]
fn planned_stations_and_separate_pieces_get_trips() {
    let (demand, _) = estimate(&row(&[None; 5], &[&[0, 1], &[2, 3]]));
    assert_eq!(demand.flows().count(), 5 * 4);
}

#[test]
fn a_new_station_sends_its_trips_to_busy_and_near_stations() {
    let (network, beside_first) = (row(&[None; 4], &[&[0, 1, 2, 3]]), Position { lon: 0.0, lat: 0.01 });
    let mut demand = Demand::empty(4);
    let without_demand = estimate_for_new_station(&network, &demand, beside_first, 600.0);
    assert!(without_demand.raw.is_sorted_by(|nearer, farther| nearer > farther));
    demand.add(PlaceId::new(0), PlaceId::new(2), 10.0);
    demand.add(PlaceId::new(1), PlaceId::new(2), 10.0);
    let trips = estimate_for_new_station(&network, &demand, beside_first, 600.0).raw;
    assert!(trips[2] > trips[0] && trips[0] > trips[1] && trips[3] == 0.0);
    assert!((trips.iter().sum::<f64>() - 600.0).abs() < 1e-9);
}

#[test]
fn berlin_is_one_network_with_about_its_real_number_of_trips() {
    let berlin = read_city(include_str!("../cities/berlin/network.geojson"), None).unwrap().with_estimated_demand();
    let network = &berlin.network;
    assert_eq!((network.station_count(), network.lines().len(), network.components().len()), (170, 9, 1));
    assert!((1.4e6..1.6e6).contains(&berlin.demand.total()));
    assert!(berlin.provenance.credit.unwrap().contains("VBB"));
}
