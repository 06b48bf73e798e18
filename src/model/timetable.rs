//! Gives each link its running minutes, and each service its headway.

use foldhash::HashMap;

use crate::city::{Line, Network, RunningTime, Service, StationPair};
use crate::params::{LineHeadways, Parameters, RunningTimes};

/// Fewer timed links than this say too little of how a city's trains run.
const MIN_LINKS_TO_FIT: usize = 10;

pub struct Timetable {
    /// For links without minutes of their own.
    formula: Formula,
    uses_given_minutes: bool,
    uses_built_speeds: bool,
    default_headway: f64,
    line_headways: LineHeadways,
}

/// A link takes `per_link + per_km × km` minutes.
#[derive(Clone, Copy)]
struct Formula {
    per_link: f64,
    per_km: f64,
}

pub struct ServiceTimes {
    /// For each link.
    pub minutes: Vec<f64>,
    /// For each link, whether its minutes are the city's own, and not the formula's.
    pub is_given: Vec<bool>,
    pub headway: f64,
    /// If not, it shares its headway with the other such services of its line.
    pub has_own_headway: bool,
}

impl Timetable {
    /// By `speed` and `stop-minutes` alone.
    pub(super) fn at_one_speed(parameters: &Parameters) -> Self {
        Self {
            formula: Formula { per_link: parameters.stop_minutes, per_km: 60.0 / parameters.speed },
            uses_given_minutes: false,
            uses_built_speeds: false,
            default_headway: parameters.headway,
            line_headways: LineHeadways::default(),
        }
    }

    /// With the city's own minutes, and a formula that is fitted to them.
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

    /// The minutes of a link that has none of its own. A `speed` in km/h replaces the formula's.
    #[inline]
    pub fn formula_minutes(&self, km: f64, speed: Option<f64>) -> f64 {
        self.formula.per_link + speed.map_or(self.formula.per_km, |speed| 60.0 / speed) * km
    }

    /// For each service of the line.
    pub fn of_line(&self, line: &Line) -> Vec<ServiceTimes> {
        let factor = self.line_headways.0.get(&line.name).map_or(1.0, |wanted| wanted / self.given_headway(line));
        let times = |service: &Service| {
            let (minutes, is_given) = (0..service.lengths_km.len()).map(|link| self.of_link(service, link)).unzip();
            let headway = factor * service.headway.unwrap_or(self.default_headway);
            ServiceTimes { minutes, is_given, headway, has_own_headway: service.headway.is_some() }
        };
        line.services.iter().map(times).collect()
    }

    /// The minutes between the line's trains on its most frequent link, before `line-headways` applies.
    pub fn given_headway(&self, line: &Line) -> f64 {
        #[derive(Default)]
        struct Frequency {
            own: f64,
            shared: f64,
        }
        let mut links: HashMap<StationPair, Frequency> = HashMap::default();
        for service in &line.services {
            for pair in Service::shortest_links([service]).into_keys() {
                let frequency = links.entry(pair).or_default();
                match service.headway {
                    Some(headway) => frequency.own += 1.0 / headway,
                    None => frequency.shared = 1.0 / self.default_headway,
                }
            }
        }
        1.0 / links.values().map(|frequency| frequency.own + frequency.shared).fold(0.0, f64::max)
    }

    /// A link's minutes, and whether they are given.
    fn of_link(&self, service: &Service, link: usize) -> (f64, bool) {
        let km = service.lengths_km[link];
        match service.running_time(link) {
            RunningTime::Minutes(minutes) if self.uses_given_minutes => (minutes, true),
            RunningTime::Built { speed, .. } if self.uses_built_speeds => (self.formula_minutes(km, speed), false),
            _ => (self.formula_minutes(km, None), false),
        }
    }
}

/// None if there are too few timed links, or if either term of the fit is not positive.
fn least_squares(network: &Network) -> Option<Formula> {
    let mut points: Vec<[f64; 2]> = Vec::new();
    for service in network.services() {
        let links = service.lengths_km.iter().zip(&service.running_times);
        points.extend(links.filter_map(|(&km, time)| Some([km, time.minutes()?])));
    }
    if points.len() < MIN_LINKS_TO_FIT {
        return None;
    }
    // Sorted, so that the order of the services does not round the sums differently.
    points.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
    let mean = |axis: usize| points.iter().map(|point| point[axis]).sum::<f64>() / points.len() as f64;
    let (mean_km, mean_minutes) = (mean(0), mean(1));
    let covariance: f64 = points.iter().map(|[km, minutes]| (km - mean_km) * (minutes - mean_minutes)).sum();
    let variance: f64 = points.iter().map(|[km, _]| (km - mean_km) * (km - mean_km)).sum();
    let per_km = covariance / variance;
    let per_link = mean_minutes - per_km * mean_km;
    // Links that are all of one length, but for rounding, have no slope.
    let has_slope = variance > 1e-12 * points.len() as f64;
    (has_slope && per_km > 0.0 && per_link > 0.0).then_some(Formula { per_link, per_km })
}
