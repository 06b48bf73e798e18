//! Invented towns, small enough to check by eye or generated from a seed, and ways to plan them.
#![allow(dead_code, reason = "each test program uses its own part")]

use std::sync::Arc;

use futures::executor::block_on;
use nextline::internal::city::{
    Change, ChangeKind, City, Colour, DemandKind, Distances, Line, Network, PlaceId, Position, RunningTime, Service,
    Station, StationId,
};
use nextline::internal::params::{Link, Parameters};
use nextline::internal::plan::{Plan, PlanError, Planner, ThreadPool};
use nextline::internal::score::Evaluator;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

const ORIGIN: Position = Position { lon: 0.0, lat: 0.0 };

fn station(id: String, km: [f64; 2]) -> Station {
    Station { name: id.to_uppercase(), id, position: ORIGIN.moved_km(km), weight: None }
}

/// Stations are letters at km east and north. A line is a string of letters, with a space between its services.
/// Trips go by two letters.
pub fn town(stations: &[(char, f64, f64)], lines: &[&str], trips: &[(&str, f64)]) -> City {
    let placed: Vec<Station> =
        stations.iter().map(|&(id, east, north)| station(id.to_string(), [east, north])).collect();
    let index = |letter| StationId::new(stations.iter().position(|station| station.0 == letter).unwrap());
    let lines = lines.iter().enumerate().map(|(at, line)| {
        let services = line.split(' ').map(|stops| Service::straight(stops.chars().map(index).collect(), &placed));
        Line { name: format!("Line {}", at + 1), colour: Colour::fallback(at), services: services.collect() }
    });
    let mut city = City::without_demand(Network::new(placed.clone(), lines.collect()).unwrap());
    for &(pair, count) in trips {
        let ends = stops(&city, pair);
        city.demand.add(ends[0].place(), ends[1].place(), count);
    }
    city.provenance.demand = DemandKind::Observed;
    city
}

pub fn stops(city: &City, letters: &str) -> Vec<StationId> {
    letters.chars().map(|letter| city.network.find(&letter.to_string()).unwrap()).collect()
}

pub fn new_line(city: &City, letters: &str) -> Change {
    Change::new_line(stops(city, letters))
}

pub fn letters(city: &City, stops: &[StationId]) -> String {
    city.network.text_ids(stops).concat()
}

/// A small random town. It may have rings, branches, pieces, planned stations, and links shorter than a straight line.
pub fn random_town(stations: usize, seed: u64) -> City {
    let mut random = Pcg64Mcg::seed_from_u64(seed);
    let placed: Vec<Station> = (0..stations)
        .map(|at| station(format!("s{at:02}"), [(); 2].map(|()| random.random_range(0.0..12.0))))
        .collect();
    let service = |random: &mut Pcg64Mcg| {
        let mut stops = random_line(stations, random);
        if stops.len() > 2 && random.random_bool(0.2) {
            stops.push(stops[random.random_range(0..stops.len() - 2)]);
        }
        let mut service = Service::straight(stops, &placed);
        service.lengths_km.iter_mut().for_each(|km| *km *= random.random_range(0.85..1.3));
        service
    };
    let lines = (0..random.random_range(1..=stations / 3 + 1)).map(|at| {
        let services = (0..random.random_range(1..=2)).map(|_| service(&mut random)).collect();
        Line { name: format!("Line {at}"), colour: Colour::fallback(at), services }
    });
    let mut city = City::without_demand(Network::new(placed.clone(), lines.collect()).unwrap());
    for pair in 0..stations * stations {
        city.demand.add(
            PlaceId::new(pair / stations),
            PlaceId::new(pair % stations),
            f64::from(random.random_range(-100..300_i32).max(0)),
        );
    }
    city.provenance.demand = DemandKind::Observed;
    city
}

/// `city`, with each of its services edited in turn. `edit` also gets the service's number.
pub fn with_services(mut city: City, mut edit: impl FnMut(usize, &mut Service)) -> City {
    let mut lines = city.network.lines().raw.to_vec();
    for (number, service) in lines.iter_mut().flat_map(|line| &mut line.services).enumerate() {
        edit(number, service);
    }
    city.network = city.network.with_lines(lines).unwrap();
    city
}

/// A [`random_town`] in which most services have headways, and most links have minutes.
pub fn timed_town(stations: usize, seed: u64) -> City {
    let mut random = Pcg64Mcg::seed_from_u64(seed ^ 0x7157);
    with_services(random_town(stations, seed), |_, service| {
        service.headway_minutes = random.random_bool(0.7).then(|| random.random_range(2.0..45.0));
        let mut time = |km: &f64| RunningTime::Minutes(1.0 + km * random.random_range(0.8..2.5));
        service.running_times = service.lengths_km.iter().map(&mut time).collect();
        if service.running_times.len() > 2 {
            service.running_times[1] = RunningTime::Unknown;
        }
    })
}

pub fn extension(city: &City, letters: &str) -> Change {
    Change { kind: ChangeKind::Extension, stops: stops(city, letters) }
}

/// Two to seven distinct stations.
pub fn random_line(stations: usize, random: &mut Pcg64Mcg) -> Vec<StationId> {
    let mut left: Vec<StationId> = StationId::range(stations).collect();
    (0..random.random_range(2..=stations.min(7)))
        .map(|_| left.swap_remove(random.random_range(0..left.len())))
        .collect()
}

/// From the fragment of a link.
pub fn parameters(fragment: &str) -> Parameters {
    let (link, skipped) = Link::read(fragment);
    assert_eq!(skipped, []);
    link.parameters
}

pub fn evaluator(city: &City, fragment: &str) -> Evaluator {
    Evaluator::new(Arc::new(city.clone()), Arc::new(Distances::new(&city.network)), parameters(fragment))
}

pub fn plan_on(threads: usize, city: &City, parameters: &Parameters) -> Result<Plan, PlanError> {
    block_on(Planner::new(&ThreadPool::new(Arc::new(city.clone()), Some(threads)), &city.network, parameters).plan())
}

pub fn plan(city: &City, fragment: &str) -> Result<Plan, PlanError> {
    plan_on(1, city, &parameters(fragment))
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance * expected.abs().max(1.0), "{found} is not {expected}");
}
