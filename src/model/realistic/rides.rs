//! Rides: from one station to another without a change, on the first train among those worth taking.
//!
//! Which those are is the common lines problem of Chriqui and Robillard (1975).

use crate::city::{ByStation, Line, LineId, StationId};
use crate::model::Timetable;
use crate::params::Parameters;

/// Where trains are rarer, riders look at the timetable.
const MAX_WAIT_MINUTES: f64 = 15.0;

/// The services of a network, with their times.
pub struct Rides {
    directions: Vec<Direction>,
    calls_at: ByStation<Vec<Call>>,
    pub boarding: Boarding,
}

/// What a ride costs besides its running minutes.
#[derive(Clone, Copy)]
pub struct Boarding {
    pub transfer_minutes: f64,
    pub wait_weight: f64,
}

/// A service in one direction. A ring goes round twice, so that a ride can pass through its first station.
struct Direction {
    line: LineId,
    /// Directions with the same group make one offer: those of a service, or of a line's services without a headway.
    group: usize,
    frequency: f64,
    stations: Vec<StationId>,
    /// For each link.
    minutes: Vec<f64>,
    stages: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Call {
    direction: usize,
    position: usize,
}

/// The quickest way from one station to another on one group of services.
#[derive(Clone, Copy)]
pub struct Offer {
    pub to: StationId,
    /// The latest stage of its track. Only offers of one stage are pooled, so what is built adds rides and changes none.
    pub stage: u32,
    pub minutes: f64,
    /// Trains a minute.
    pub frequency: f64,
    pub line: LineId,
    group: usize,
    board: Call,
    links: usize,
}

pub struct Ride<'a> {
    pub to: StationId,
    pub stage: u32,
    /// Those worth taking, quickest first.
    pub offers: &'a [Offer],
    /// Of those offers together.
    pub frequency: f64,
    /// The mean over their trains.
    pub running_minutes: f64,
    pub cost: f64,
}

pub fn wait_minutes(frequency: f64) -> f64 {
    (0.5 / frequency).min(MAX_WAIT_MINUTES)
}

impl Boarding {
    pub fn new(parameters: &Parameters) -> Self {
        Self { transfer_minutes: parameters.transfer_minutes, wait_weight: parameters.wait_weight }
    }

    pub fn cost(self, frequency: f64) -> f64 {
        self.transfer_minutes + self.wait_weight * wait_minutes(frequency)
    }

    /// The ride on the first so many of `offers` that costs least. They go to one station, and come quickest first.
    pub fn best_ride(self, offers: &[Offer]) -> Ride<'_> {
        let (mut frequency, mut weighted_minutes) = (0.0, 0.0);
        let rides = offers.iter().enumerate().map(|(index, offer)| {
            frequency += offer.frequency;
            weighted_minutes += offer.frequency * offer.minutes;
            let running_minutes = weighted_minutes / frequency;
            let cost = self.cost(frequency) + running_minutes;
            Ride { to: offer.to, stage: offer.stage, offers: &offers[..=index], frequency, running_minutes, cost }
        });
        rides.min_by(|a, b| a.cost.total_cmp(&b.cost)).expect("a ride has an offer")
    }
}

impl Rides {
    /// Of the services that have track of `first_stage` or later.
    pub fn new(lines: &[Line], stations: usize, timetable: &Timetable, boarding: Boarding, first_stage: u32) -> Self {
        let mut rides = Self { directions: Vec::new(), calls_at: vec![Vec::new(); stations].into(), boarding };
        for (id, line) in LineId::range(lines.len()).zip(lines) {
            let mut shared_group = None;
            for (service, times) in line.services.iter().zip(timetable.of_line(line)) {
                let stages: Vec<u32> =
                    (0..times.minutes.len()).map(|link| service.running_time(link).stage()).collect();
                if stages.iter().all(|&stage| stage < first_stage) {
                    continue;
                }
                let own_group = rides.directions.len();
                let group = if times.has_own_headway { own_group } else { *shared_group.get_or_insert(own_group) };
                let (frequency, stations) = (1.0 / times.headway, service.stations.clone());
                let forward = Direction { line: id, group, frequency, stations, minutes: times.minutes, stages };
                let back = forward.reversed();
                rides.add(forward, service.is_ring());
                rides.add(back, service.is_ring());
            }
        }
        rides
    }

    fn add(&mut self, mut direction: Direction, is_ring: bool) {
        for (position, &station) in direction.stations[..direction.minutes.len()].iter().enumerate() {
            self.calls_at[station].push(Call { direction: self.directions.len(), position });
        }
        if is_ring {
            direction.stations.extend_from_within(1..);
            direction.minutes.extend_from_within(..);
            direction.stages.extend_from_within(..);
        }
        self.directions.push(direction);
    }

    /// The offers from a station, by destination, then by stage, and then quickest first.
    pub fn offers_from(&self, from: StationId) -> Vec<Offer> {
        let mut offers = Vec::new();
        for &board in &self.calls_at[from] {
            let Direction { line, group, frequency, ref stations, ref minutes, ref stages } =
                self.directions[board.direction];
            let mut offer = Offer { to: from, stage: 0, minutes: 0.0, frequency, line, group, board, links: 0 };
            for link in board.position..minutes.len() {
                offer.to = stations[link + 1];
                // From here on, the later call at this station is the quicker one.
                if offer.to == from {
                    break;
                }
                offer.minutes += minutes[link];
                offer.stage = offer.stage.max(stages[link]);
                offer.links += 1;
                offers.push(offer);
            }
        }
        let key = |offer: &Offer| (offer.to, offer.stage, offer.group);
        offers.sort_by(|a, b| key(a).cmp(&key(b)).then(a.minutes.total_cmp(&b.minutes)));
        offers.dedup_by_key(|offer| key(offer));
        offers.sort_by(|a, b| {
            (a.to, a.stage)
                .cmp(&(b.to, b.stage))
                .then(a.minutes.total_cmp(&b.minutes))
                .then(a.frequency.total_cmp(&b.frequency))
        });
        offers
    }

    /// The rides that the result of [`Self::offers_from`] makes.
    pub fn pool<'a>(&self, offers: &'a [Offer]) -> impl Iterator<Item = Ride<'a>> {
        offers.chunk_by(|a, b| (a.to, a.stage) == (b.to, b.stage)).map(|offers| self.boarding.best_ride(offers))
    }

    /// From boarding to alighting.
    pub fn stations(&self, offer: &Offer) -> &[StationId] {
        &self.directions[offer.board.direction].stations[offer.board.position..][..=offer.links]
    }

    /// The stage of each link that is ridden.
    pub fn stages(&self, offer: &Offer) -> &[u32] {
        &self.directions[offer.board.direction].stages[offer.board.position..][..offer.links]
    }
}

impl Direction {
    fn reversed(&self) -> Self {
        Self {
            stations: self.stations.iter().rev().copied().collect(),
            minutes: self.minutes.iter().rev().copied().collect(),
            stages: self.stages.iter().rev().copied().collect(),
            ..*self
        }
    }
}
