//! Rides: from one station to another without a change, on the first train among those worth taking.
//!
//! Which those are is the common lines problem of Chriqui and Robillard (1975).

use crate::city::{ByStation, Line, LineId, StationId};
use crate::model::Timetable;
use crate::params::Parameters;

/// The longest wait for a train. Nobody waits longer, since riders of rare trains look at the timetable.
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
    /// The direction's group. A group makes one offer, and holds the directions of a service, or of a line's services
    /// without a headway.
    group: usize,
    trains_per_minute: f64,
    stations: Vec<StationId>,
    /// The running minutes of each link.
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
    /// The latest stage of the offer's track. Only offers of one stage are pooled, so what is built adds rides and
    /// changes none.
    pub stage: u32,
    pub minutes: f64,
    pub trains_per_minute: f64,
    pub line: LineId,
    group: usize,
    board: Call,
    links: usize,
}

pub struct Ride<'a> {
    pub to: StationId,
    pub stage: u32,
    /// The offers worth taking, quickest first.
    pub offers: &'a [Offer],
    /// The frequency of those offers together.
    pub trains_per_minute: f64,
    /// The running minutes, as a mean over those trains.
    pub running_minutes: f64,
    pub felt_minutes: f64,
}

pub fn wait_minutes(trains_per_minute: f64) -> f64 {
    (0.5 / trains_per_minute).min(MAX_WAIT_MINUTES)
}

impl Boarding {
    pub fn new(parameters: &Parameters) -> Self {
        Self { transfer_minutes: parameters.transfer_minutes, wait_weight: parameters.wait_weight }
    }

    pub fn felt_minutes(self, trains_per_minute: f64) -> f64 {
        self.transfer_minutes + self.wait_weight * wait_minutes(trains_per_minute)
    }

    /// Returns the cheapest ride on the first so many of `offers`, which go to one station and come quickest first.
    pub fn best_ride(self, offers: &[Offer]) -> Ride<'_> {
        let (mut trains_per_minute, mut weighted_minutes) = (0.0, 0.0);
        let rides = offers.iter().enumerate().map(|(index, offer)| {
            trains_per_minute += offer.trains_per_minute;
            weighted_minutes += offer.trains_per_minute * offer.minutes;
            let running_minutes = weighted_minutes / trains_per_minute;
            let felt_minutes = self.felt_minutes(trains_per_minute) + running_minutes;
            Ride {
                to: offer.to,
                stage: offer.stage,
                offers: &offers[..=index],
                trains_per_minute,
                running_minutes,
                felt_minutes,
            }
        });
        rides.min_by(|a, b| a.felt_minutes.total_cmp(&b.felt_minutes)).expect("a ride has an offer")
    }
}

impl Rides {
    /// Gathers the services that have track of `first_stage` or later.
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
                let (trains_per_minute, stations) = (1.0 / times.headway_minutes, service.stations.clone());
                let forward =
                    Direction { line: id, group, trains_per_minute, stations, minutes: times.minutes, stages };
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

    /// Returns the offers from a station, by destination, then by stage, and then quickest first.
    pub fn offers_from(&self, from: StationId) -> Vec<Offer> {
        let mut offers = Vec::new();
        for &board in &self.calls_at[from] {
            let Direction { line, group, trains_per_minute, ref stations, ref minutes, ref stages } =
                self.directions[board.direction];
            let mut offer = Offer { to: from, stage: 0, minutes: 0.0, trains_per_minute, line, group, board, links: 0 };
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
                .then(a.trains_per_minute.total_cmp(&b.trains_per_minute))
        });
        offers
    }

    /// Returns the rides that the result of [`Self::offers_from`] makes.
    pub fn pool<'a>(&self, offers: &'a [Offer]) -> impl Iterator<Item = Ride<'a>> {
        offers.chunk_by(|a, b| (a.to, a.stage) == (b.to, b.stage)).map(|offers| self.boarding.best_ride(offers))
    }

    /// Returns the stations from boarding to alighting.
    pub fn stations(&self, offer: &Offer) -> &[StationId] {
        &self.directions[offer.board.direction].stations[offer.board.position..][..=offer.links]
    }

    /// Returns the stage of each link that is ridden.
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
