//! Estimates demand where none is published. `docs/estimates.md` says how far to trust it.
//!
//! Trips from `a` to `b` are proportional to `mass(a) × mass(b) × deterrence(a, b)`, and double if one line serves
//! both.

use super::{ByPlace, Demand, Network, PlaceId, Position, words};

/// The estimated trips a day for each station. This sets the total, which weights cannot, since they come in any unit.
const DAILY_TRIPS_PER_STATION: f64 = 9000.0;
/// Stations this far apart exchange half the trips of next-door neighbours.
const HALVING_KM: f64 = 10.0;
/// The factor on the trips between two stations of one line, since people settle and work along the line that they
/// ride.
const SAME_LINE_FACTOR: f64 = 2.0;
/// The least mass of a station. It keeps the product of two masses from rounding to zero.
const MIN_MASS: f64 = 1e-100;

/// Returns the trips a day between every two stations, and a sentence that says what they rest on.
///
/// Planned stations and separate components get trips like any others: those are what a new line could serve.
pub fn estimate(network: &Network) -> (Demand, String) {
    let origin = network.stations().raw[0].position;
    let points: Vec<[f64; 2]> = network.stations().iter().map(|station| station.position.flat_km(origin)).collect();
    let lines = Lines::of(network);
    let (masses, weighted) = masses(network, &network_masses(&points, &lines));
    let attractions = |from: usize| {
        let factors = lines.factors_from(from);
        let (points, masses) = (&points, &masses);
        let attraction =
            move |to: usize| masses[from] * masses[to] * factors[to] * deterrence(km(points[from], points[to]));
        (0..points.len()).filter(move |&to| to != from).map(move |to| (to, attraction(to)))
    };
    let total = DAILY_TRIPS_PER_STATION * network.station_count() as f64;
    let total_attraction: f64 =
        (0..network.station_count()).flat_map(attractions).map(|(_, attraction)| attraction).sum();
    let mut demand = Demand::empty(network.station_count());
    for from in 0..network.station_count() {
        for (to, attraction) in attractions(from) {
            demand.add(PlaceId::new(from), PlaceId::new(to), attraction / total_attraction * total);
        }
    }
    (demand, note(weighted, network.station_count(), total))
}

/// Shares `trips` to and from a new station at `position` among the stations, by their trips and their distance.
pub fn estimate_for_new_station(network: &Network, demand: &Demand, position: Position, trips: f64) -> ByPlace<f64> {
    let mut trip_ends = demand.trip_ends();
    if trip_ends.iter().all(|&trips| trips == 0.0) {
        trip_ends.fill(1.0);
    }
    let stations = network.stations().iter().zip(trip_ends);
    let attractions: Vec<f64> =
        stations.map(|(station, ends)| ends * deterrence(position.straight_km(station.position))).collect();
    let total_attraction: f64 = attractions.iter().sum();
    attractions.iter().map(|attraction| attraction / total_attraction * trips).collect()
}

/// Returns the gravity model's deterrence function, which is 1 at no distance and falls towards 0.
fn deterrence(km: f64) -> f64 {
    HALVING_KM / (HALVING_KM + km)
}

/// Returns the distance on a flat map, which is true enough for an estimate and much quicker than the haversine.
fn km(a: [f64; 2], b: [f64; 2]) -> f64 {
    let (east, north) = (a[0] - b[0], a[1] - b[1]);
    (east * east + north * north).sqrt()
}

/// Which lines serve which stations.
struct Lines {
    stations_on: Vec<Vec<usize>>,
    at_station: Vec<Vec<usize>>,
}

impl Lines {
    fn of(network: &Network) -> Self {
        let mut lines = Self { stations_on: Vec::new(), at_station: vec![Vec::new(); network.station_count()] };
        for (index, line) in network.lines().iter().enumerate() {
            let stops = line.services.iter().flat_map(|service| &service.stations);
            let mut stations: Vec<usize> = stops.map(|station| station.index()).collect();
            stations.sort();
            stations.dedup();
            stations.iter().for_each(|&station| lines.at_station[station].push(index));
            lines.stations_on.push(stations);
        }
        lines
    }

    fn factors_from(&self, origin: usize) -> Vec<f64> {
        let mut factors = vec![1.0; self.at_station.len()];
        for &station in self.at_station[origin].iter().flat_map(|&line| &self.stations_on[line]) {
            factors[station] = SAME_LINE_FACTOR;
        }
        factors
    }
}

/// Returns how busy the network alone suggests that each station is: its number of lines, times how central it is.
fn network_masses(points: &[[f64; 2]], lines: &Lines) -> Vec<f64> {
    let centrality = |&point| points.iter().map(|&other| deterrence(km(point, other))).sum::<f64>();
    points.iter().zip(&lines.at_station).map(|(point, lines)| centrality(point) * lines.len().max(1) as f64).collect()
}

/// Returns each station's mass, and how many come from weights. The rest are `network_masses`, brought to the weights'
/// scale.
fn masses(network: &Network, network_masses: &[f64]) -> (Vec<f64>, usize) {
    let usable = |weight: &f64| weight.is_finite() && *weight >= 0.0;
    let weights: Vec<Option<f64>> = network.stations().iter().map(|station| station.weight.filter(usable)).collect();
    let (mut positive_weights, mut their_network_mass) = (Vec::new(), 0.0);
    for (weight, network_mass) in weights.iter().zip(network_masses) {
        if let Some(weight) = *weight
            && weight > 0.0
        {
            positive_weights.push(weight);
            their_network_mass += network_mass;
        }
    }
    if positive_weights.len() < 2 {
        return (network_masses.to_vec(), 0);
    }
    let greatest = positive_weights.iter().copied().fold(0.0, f64::max);
    let mass = |weight: f64| if weight > 0.0 { (weight / greatest).max(MIN_MASS) } else { 0.0 };
    let scale = positive_weights.iter().copied().map(mass).sum::<f64>() / their_network_mass;
    let masses =
        weights.iter().zip(network_masses).map(|(weight, network_mass)| weight.map_or(network_mass * scale, mass));
    (masses.collect(), weights.iter().flatten().count())
}

fn note(weighted: usize, stations: usize, total: f64) -> String {
    let basis = match stations - weighted {
        0 => "the stations' weights and the distances between them".to_owned(),
        _ if weighted == 0 => "the network alone (each station's lines and how central it is)".to_owned(),
        rest => format!(
            "the weights of {} and, for the other {}, the network alone",
            words::count(weighted, "station"),
            words::fixed(rest as f64, 0)
        ),
    };
    format!("Demand is estimated by a gravity model from {basis}, assuming {} trips a day.", words::rounded(total))
}
