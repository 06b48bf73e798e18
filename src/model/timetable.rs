//! Gives each link its running minutes, and each service its headway.

use foldhash::{HashMap, HashSet};

use crate::city::{Line, Network, RunningTime, Service, StationPair};
use crate::params::{LineHeadways, Parameters, RunningTimes};

/// The fewest timed links that the formula is fitted to, since fewer say too little of how a city's trains run.
const MIN_LINKS_TO_FIT: usize = 10;

pub struct Timetable {
    /// The formula for the links that have no minutes of their own.
    formula: Formula,
    uses_given_minutes: bool,
    uses_built_speeds: bool,
    default_headway_minutes: f64,
    line_headways: LineHeadways,
}

/// A link takes `minutes_per_link + minutes_per_km × km` minutes.
#[derive(Clone, Copy)]
struct Formula {
    minutes_per_link: f64,
    minutes_per_km: f64,
}

pub struct ServiceTimes {
    /// The running minutes of each link.
    pub minutes: Vec<f64>,
    /// For each link, whether its minutes are the city's own, and not the formula's.
    pub is_given: Vec<bool>,
    pub headway_minutes: f64,
    /// Whether the service has a headway of its own. One without shares a headway with the other such services of its
    /// line.
    pub has_own_headway: bool,
}

impl Timetable {
    /// Returns a timetable by `speed` and `stop-minutes` alone.
    pub(super) fn at_one_speed(parameters: &Parameters) -> Self {
        Self {
            formula: Formula { minutes_per_link: parameters.stop_minutes, minutes_per_km: 60.0 / parameters.speed_kmh },
            uses_given_minutes: false,
            uses_built_speeds: false,
            default_headway_minutes: parameters.headway_minutes,
            line_headways: LineHeadways::default(),
        }
    }

    /// Returns a timetable with the city's own minutes, and a formula that is fitted to them.
    pub(super) fn fitted(network: &Network, parameters: &Parameters) -> Self {
        let plain = Self::at_one_speed(parameters);
        let uses_given_minutes = parameters.running_times == RunningTimes::Timetable;
        let fit = if uses_given_minutes { least_squares(network) } else { None };
        Self {
            formula: fit.unwrap_or(plain.formula),
            uses_given_minutes,
            uses_built_speeds: true,
            line_headways: parameters.line_headways.clone(),
            ..plain
        }
    }

    /// Returns the minutes of a link that has none of its own. A given speed replaces the formula's.
    #[inline]
    pub fn formula_minutes(&self, km: f64, speed_kmh: Option<f64>) -> f64 {
        self.formula.minutes_per_link + speed_kmh.map_or(self.formula.minutes_per_km, |kmh| 60.0 / kmh) * km
    }

    /// Returns the times of each service of the line.
    pub fn of_line(&self, line: &Line) -> Vec<ServiceTimes> {
        let factor =
            self.line_headways.0.get(&line.name).map_or(1.0, |wanted| wanted / self.given_headway_minutes(line));
        let times = |service: &Service| {
            let (minutes, is_given) = (0..service.lengths_km.len()).map(|link| self.of_link(service, link)).unzip();
            let headway = factor * service.headway_minutes.unwrap_or(self.default_headway_minutes);
            ServiceTimes {
                minutes,
                is_given,
                headway_minutes: headway,
                has_own_headway: service.headway_minutes.is_some(),
            }
        };
        line.services.iter().map(times).collect()
    }

    /// Returns the minutes between the line's trains on its most frequent link, before `line-headways` applies.
    ///
    /// Extensions do not count, since services that meet on one would otherwise change each other's headways.
    pub fn given_headway_minutes(&self, line: &Line) -> f64 {
        #[derive(Default)]
        struct Frequency {
            own_trains_per_minute: f64,
            shared_trains_per_minute: f64,
        }
        let mut links: HashMap<StationPair, Frequency> = HashMap::default();
        for service in &line.services {
            let opening_stage = service.opening_stage();
            let first_links = service.staged_links().filter(|(_, stage)| *stage == opening_stage);
            for pair in first_links.map(|([a, b], _)| StationPair::new(a, b)).collect::<HashSet<_>>() {
                let frequency = links.entry(pair).or_default();
                match service.headway_minutes {
                    Some(headway) => frequency.own_trains_per_minute += 1.0 / headway,
                    None => frequency.shared_trains_per_minute = 1.0 / self.default_headway_minutes,
                }
            }
        }
        1.0 / links
            .values()
            .map(|frequency| frequency.own_trains_per_minute + frequency.shared_trains_per_minute)
            .fold(0.0, f64::max)
    }

    /// Returns a link's minutes, and whether they are given.
    fn of_link(&self, service: &Service, link: usize) -> (f64, bool) {
        let km = service.lengths_km[link];
        match service.running_time(link) {
            RunningTime::Minutes(minutes) if self.uses_given_minutes => (minutes, true),
            RunningTime::Built { speed_kmh: speed, .. } if self.uses_built_speeds => {
                (self.formula_minutes(km, speed), false)
            }
            _ => (self.formula_minutes(km, None), false),
        }
    }
}

/// Fits the formula. Returns None if there are too few timed links, or if either term is not positive.
fn least_squares(network: &Network) -> Option<Formula> {
    let mut points: Vec<[f64; 2]> = Vec::new();
    for service in network.services() {
        let links = service.lengths_km.iter().zip(&service.running_times);
        points.extend(links.filter_map(|(&km, time)| Some([km, time.minutes()?])));
    }
    if points.len() < MIN_LINKS_TO_FIT {
        return None;
    }
    // The points are sorted, so that the order of the services does not round the sums differently.
    points.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
    let mean = |axis: usize| points.iter().map(|point| point[axis]).sum::<f64>() / points.len() as f64;
    let (mean_km, mean_minutes) = (mean(0), mean(1));
    let covariance: f64 = points.iter().map(|[km, minutes]| (km - mean_km) * (minutes - mean_minutes)).sum();
    let variance: f64 = points.iter().map(|[km, _]| (km - mean_km) * (km - mean_km)).sum();
    let minutes_per_km = covariance / variance;
    let minutes_per_link = mean_minutes - minutes_per_km * mean_km;
    // Links that are all of one length, but for rounding, have no slope.
    let has_slope = variance > 1e-12 * points.len() as f64;
    (has_slope && minutes_per_km > 0.0 && minutes_per_link > 0.0)
        .then_some(Formula { minutes_per_link, minutes_per_km })
}
