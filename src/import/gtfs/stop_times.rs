//! The rows of `stop_times.txt`, and the times of one trip.

use super::clock::{DAY, Seconds, parse_time};
use super::feed::Stop;

const BLANK: Seconds = Seconds::MAX;
const UNREADABLE: Seconds = Seconds::MAX - 1;

/// One row of `stop_times.txt`. It is kept small, as there may be tens of millions. It sorts by trip, then by sequence.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct StopTime {
    pub trip: u32,
    pub sequence: u32,
    pub stop: u32,
    arrival: Seconds,
    departure: Seconds,
}

pub enum TripTimes {
    /// The trip's times, as [`TimedTrip::times`](super::feed::TimedTrip::times) holds them.
    Usable(Box<[Seconds]>),
    None,
    /// The times cannot be read, or they fall, or an end of the trip has none.
    Unusable,
}

impl StopTime {
    /// Reads a row's times. If the arrival or the departure is blank, the other stands in for it.
    pub fn new(trip: u32, sequence: u32, stop: u32, arrival: &str, departure: &str) -> Self {
        let time = |text: &str| if text.is_empty() { BLANK } else { parse_time(text).unwrap_or(UNREADABLE) };
        let (arrival, departure) = match (arrival, departure) {
            (one, "") | ("", one) => (time(one), time(one)),
            _ if arrival == departure => [time(arrival); 2].into(),
            _ => (time(arrival), time(departure)),
        };
        Self { trip, sequence, stop, arrival, departure }
    }
}

/// Returns the times of a trip. Blank times between two timepoints are filled in proportion to the straight-line
/// distances between the stops.
pub fn trip_times(calls: &[StopTime], stops: &[Stop]) -> TripTimes {
    let mut times: Box<[Seconds]> = calls.iter().map(|call| call.departure).collect();
    let last = calls.len() - 1;
    // A departure from the last stop may come after a layover.
    times[last] = calls[last].arrival;
    if last == 0 || times.iter().all(|&time| time == BLANK) {
        return TripTimes::None;
    }
    if times[0] == BLANK || times[last] == BLANK || times.contains(&UNREADABLE) {
        return TripTimes::Unusable;
    }
    let km = |call: usize| {
        let [from, to] = [call, call + 1].map(|call| stops[calls[call].stop as usize].position);
        // A metre is added, so that stops at one position still share the time.
        from.zip(to).map_or(0.0, |(from, to)| from.straight_km(to)) + 0.001
    };
    let mut timepoint = 0;
    for next in 1..=last {
        if times[next] == BLANK {
            continue;
        }
        // Some feeds go from 23:59 to 00:01, where GTFS asks for 24:01.
        if times[next] + DAY / 2 < times[timepoint] {
            times[next] += DAY;
        }
        let Some(seconds) = times[next].checked_sub(times[timepoint]).filter(|&seconds| seconds <= DAY) else {
            return TripTimes::Unusable;
        };
        if next > timepoint + 1 {
            let (whole_km, mut along_km): (f64, f64) = ((timepoint..next).map(km).sum(), 0.0);
            for blank in timepoint + 1..next {
                along_km += km(blank - 1);
                times[blank] = times[timepoint] + (f64::from(seconds) * along_km / whole_km).round() as Seconds;
            }
        }
        timepoint = next;
    }
    // A trip that takes no time at all has placeholders for times.
    if times[0] == times[last] { TripTimes::Unusable } else { TripTimes::Usable(times) }
}
