//! Why a line scores as it does: who rides it, who gains, and which links it relieves.

use std::collections::BTreeMap;

use foldhash::HashMap;
use serde::{Deserialize, Serialize};

use super::exact::Totals;
use super::{Measure, Scores, Study};
use crate::city::Order;
use crate::routing::Routes;

/// The least minutes saved in each band of [`Insight::riders_by_saving`].
pub const SAVING_BANDS: [f64; 6] = [0.0, 1.0, 2.0, 5.0, 10.0, 20.0];
/// A smaller difference is rounding.
const LEAST_MINUTES: f64 = 1e-6;

/// All on the routes chosen for minutes. Riders are trips, in both directions.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Insight {
    /// Trips that use the line.
    pub riders: f64,
    pub riders_by_saving: [f64; SAVING_BANDS.len()],
    /// Trips that take longer, which only a routing other than `matched` allows.
    pub riders_slowed: f64,
    /// For each stop of the line, the riders who board it there.
    pub boardings: Vec<f64>,
    /// For each hop of the line, the riders on it.
    pub hop_loads: Vec<f64>,
    /// Today's links, in order of their stations.
    pub link_loads: Vec<LinkLoad>,
    /// For each station, the rider minutes saved. A trip gives half of its saving to each end.
    pub minutes_saved: Vec<f64>,
}

/// Riders on today's lines between two adjacent stations.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct LinkLoad {
    pub stations: (usize, usize),
    pub before: f64,
    pub after: f64,
}

/// Two stations whose trips weigh heavily in today's total efficiency.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct WorstPair {
    pub stations: (usize, usize),
    /// Of total efficiency, from 0 to 1.
    pub share: f64,
}

impl Insight {
    pub fn riders_saving_time(&self) -> f64 {
        self.riders_by_saving.iter().sum()
    }

    /// Each link's riders with those of `line` added, which gives links of its own where there were none.
    pub fn loads_with_line(&self, line: &[usize]) -> Vec<LinkLoad> {
        let mut loads = self.link_loads.clone();
        for (hop, &riders) in line.windows(2).zip(&self.hop_loads) {
            let stations = (hop[0].min(hop[1]), hop[0].max(hop[1]));
            match loads.iter_mut().find(|load| load.stations == stations) {
                Some(load) => load.after += riders,
                None => loads.push(LinkLoad { stations, before: 0.0, after: riders }),
            }
        }
        loads
    }

    /// The place on the line of its busiest hop, with its riders.
    pub fn busiest_hop(&self) -> Option<(usize, f64)> {
        self.hop_loads.iter().copied().enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).filter(|hop| hop.1 > 0.0)
    }

    /// Today's links that lose riders to the line, those that lose most first.
    pub fn relieved_links(&self) -> Vec<LinkLoad> {
        let mut links: Vec<LinkLoad> =
            self.link_loads.iter().copied().filter(|link| link.after < link.before * (1.0 - 1e-9)).collect();
        links.order_by(|a, b| (a.after - a.before).total_cmp(&(b.after - b.before)));
        links
    }

    fn add_saving(&mut self, ends: [usize; 2], trips: f64, minutes: f64) {
        ends.into_iter().for_each(|station| self.minutes_saved[station] += trips * minutes / 2.0);
        if minutes > LEAST_MINUTES {
            self.riders_by_saving[SAVING_BANDS.partition_point(|&least| least <= minutes) - 1] += trips;
        } else if minutes < -LEAST_MINUTES {
            self.riders_slowed += trips;
        }
    }
}

/// Riders by the link that they ride, which is on the new line or not.
pub(super) type Loads = HashMap<(bool, usize, usize), f64>;

impl Study {
    /// The scores with the line, and why. They come together, so that the city is routed by minutes once.
    pub fn assess(&self, line: &[usize]) -> (Scores, Insight) {
        let routers = [&[], line].map(|line| self.router(Measure::Minutes, line));
        let mut insight = Insight { minutes_saved: vec![0.0; self.stations()], ..Insight::default() };
        let mut boardings = vec![0.0; self.stations()];
        let (mut loads_after, mut minutes) = (Loads::default(), Totals::default());
        let new_service = self.city.network.services().count();
        for origin in 0..self.stations() {
            let [before, after] = routers.each_ref().map(|router| router.routes_from(origin));
            let mut alighting = vec![0.0; self.stations()];
            for (destination, &trips) in
                self.city.demand.leaving(origin).iter().enumerate().filter(|pair| *pair.1 > 0.0)
            {
                let was = self.journey(Measure::Minutes, &before, origin, destination);
                let is = self.add_trips(&mut minutes, Measure::Minutes, &after, [origin, destination], trips);
                insight.add_saving([origin, destination], trips, was.cost - is.cost);
                let mut uses_line = false;
                for leg in after.legs_back(destination).filter(|_| is.rides) {
                    alighting[leg.last()] += trips;
                    if leg.service == new_service {
                        boardings[leg.stations[0]] += trips;
                        uses_line = true;
                    }
                }
                insight.riders += if uses_line { trips } else { 0.0 };
            }
            load(&mut loads_after, &after, &alighting, new_service);
        }
        let riders = |loads: &Loads, is_new, a: usize, b: usize| {
            loads.get(&(is_new, a.min(b), a.max(b))).copied().unwrap_or(0.0)
        };
        let link = |(a, b)| LinkLoad {
            stations: (a, b),
            before: riders(self.loads_today(), false, a, b),
            after: riders(&loads_after, false, a, b),
        };
        insight.link_loads = self.city.network.links().into_keys().map(link).collect();
        insight.hop_loads = line.windows(2).map(|hop| riders(&loads_after, true, hop[0], hop[1])).collect();
        insight.boardings = line.iter().map(|&stop| boardings[stop]).collect();
        (self.scores_with(line, minutes), insight)
    }

    fn loads_today(&self) -> &Loads {
        self.loads_today.get_or_init(|| {
            let (router, mut loads) = (self.router(Measure::Minutes, &[]), Loads::default());
            for origin in 0..self.stations() {
                let (routes, mut alighting) = (router.routes_from(origin), vec![0.0; self.stations()]);
                for (destination, &trips) in
                    self.city.demand.leaving(origin).iter().enumerate().filter(|pair| *pair.1 > 0.0)
                {
                    routes.legs_back(destination).for_each(|leg| alighting[leg.last()] += trips);
                }
                load(&mut loads, &routes, &alighting, usize::MAX);
            }
            loads
        })
    }

    /// For each stop, the rider hours that the line would no longer save without it.
    pub fn stop_contributions(&self, line: &[usize]) -> Vec<f64> {
        let saved = self.hours_saved(line);
        (0..line.len()).map(|stop| saved - self.hours_saved(&[&line[..stop], &line[stop + 1..]].concat())).collect()
    }

    /// The `count` pairs with the most trips × path efficiency today, worst first.
    pub fn worst_pairs(&self, count: usize) -> Vec<WorstPair> {
        let router = self.router(Measure::Complexity, &[]);
        // The bits of a positive float sort as it does.
        let mut worst = BTreeMap::new();
        let total = self.totals_today(Measure::Complexity).sum;
        for a in 0..self.stations() {
            let routes = router.routes_from(a);
            for b in 0..a {
                let share = self.city.demand.both_ways(a, b) * self.path_efficiency(&routes, a, b) / total;
                if share > 0.0 {
                    worst.insert((share.to_bits(), a, b), WorstPair { stations: (b, a), share });
                }
                if worst.len() > count {
                    worst.pop_first();
                }
            }
        }
        worst.into_values().rev().collect()
    }
}

/// All who alight at a station came by the same leg, so each leg's links are walked once.
fn load(loads: &mut Loads, routes: &Routes, alighting: &[f64], new_service: usize) {
    for (station, &riders) in alighting.iter().enumerate().filter(|station| *station.1 > 0.0) {
        let Some(leg) = routes.legs_back(station).next() else { continue };
        for link in leg.stations.windows(2) {
            *loads.entry((leg.service == new_service, link[0].min(link[1]), link[0].max(link[1]))).or_default() +=
                riders;
        }
    }
}
