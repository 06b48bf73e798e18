//! What the map shows besides the network and the line: a layer, a trip, a station.

use leptos::prelude::*;
use nextline::internal::drawing::{Layer, Mark, OtherLine, Picture, series_colour};
use nextline::internal::params::StationIds;
use nextline::internal::plan::{find_stations, jobs};
use nextline::internal::score::{LinkLoad, Trip, WorstPair};

use super::App;

const WORST_PAIRS: usize = 25;

#[derive(Clone, Copy, PartialEq)]
pub enum Showing {
    Lines,
    WorstPairs,
    RidersBefore,
    RidersAfter,
    RidersChange,
    MinutesSaved,
    Trip,
    Consensus,
}

impl Showing {
    pub const ALL: [(Self, &str); 8] = [
        (Self::Lines, "Lines"),
        (Self::WorstPairs, "Worst-served pairs today"),
        (Self::RidersBefore, "Riders on each link today"),
        (Self::RidersAfter, "Riders with the new line"),
        (Self::RidersChange, "Change in riders"),
        (Self::MinutesSaved, "Minutes saved by station"),
        (Self::Trip, "The chosen trip"),
        (Self::Consensus, "Links that the sweep keeps choosing"),
    ];
}

#[derive(Clone, Copy)]
pub struct Explaining {
    app: App,
    pub showing: RwSignal<Showing>,
    /// The station whose card is open.
    pub station: RwSignal<Option<usize>>,
    pub trip_ends: [RwSignal<Option<usize>>; 2],
    /// Today, and with the selected line.
    pub trip: ReadSignal<Option<[Trip; 2]>>,
    worst_pairs: ReadSignal<Option<Vec<WorstPair>>>,
}

/// A, B, C and so on, for the pinned line at `index`.
pub fn series_tag(index: usize) -> String {
    let letter = char::from(b'A' + (index % 26) as u8);
    if index < 26 { letter.to_string() } else { format!("{letter}{}", index / 26 + 1) }
}

impl Explaining {
    pub fn new(app: App) -> Self {
        let (showing, station, trip_ends) =
            (RwSignal::new(Showing::Lines), RwSignal::new(None), [(); 2].map(|()| RwSignal::new(None)));
        let stations = move || app.cities.shown.read().as_ref().map_or(0, |city| city.summary.network.len());
        // Indices mean other stations in another city.
        Effect::new(move || {
            app.cities.shown.track();
            [station, trip_ends[0], trip_ends[1]].iter().for_each(|picked| picked.set(None));
        });
        let trip = app.asking(move || {
            let [from, to] = trip_ends.map(|end| end.get().filter(|&end| end < stations()));
            Some(jobs::CompareTrip(from?, to?, app.selecting.stops.get())).filter(|_| from != to)
        });
        let worst_pairs =
            app.asking(move || (showing.get() == Showing::WorstPairs).then_some(jobs::WorstPairs(WORST_PAIRS)));
        Self { app, showing, station, trip_ends, trip, worst_pairs }
    }

    pub fn can_show(self, showing: Showing) -> bool {
        match showing {
            Showing::Trip => self.trip_ends.iter().all(|end| end.read().is_some()),
            Showing::Consensus => self.app.sweep().is_some(),
            _ => true,
        }
    }

    pub fn set_trip_end(self, end: usize, station: Option<usize>) {
        self.trip_ends[end].set(station);
        if self.can_show(Showing::Trip) {
            self.showing.set(Showing::Trip);
        }
    }

    /// In the light theme, which exports keep.
    pub fn picture(self) -> Picture {
        let app = self.app;
        let pinned = app.comparing.pinned.get().into_iter().enumerate().filter_map(|(index, line)| {
            Some(OtherLine {
                stations: app.stops_of(&line)?,
                tag: series_tag(index),
                name: line.name,
                colour: series_colour(index),
            })
        });
        let layer = self.layer().unwrap_or_default();
        let others = if layer == Layer::None { pinned.collect() } else { Vec::new() };
        Picture {
            proposal: app.selecting.stops.get(),
            others,
            layer,
            marks: self.marks(),
            units: app.parameters.read().units,
            ..Picture::default()
        }
    }

    fn marks(self) -> Vec<(usize, Mark)> {
        let (Some(city), parameters) = (self.app.cities.shown.get(), self.app.parameters.get()) else {
            return Vec::new();
        };
        let found = |ids: &StationIds, mark| {
            find_stations(&city.summary.network, ids)
                .unwrap_or_default()
                .into_iter()
                .map(move |station| (station, mark))
        };
        let ends = self.trip_ends.iter().filter(|_| self.showing.get() == Showing::Trip).filter_map(|end| end.get());
        let picked = self.station.get().into_iter().chain(ends).map(|station| (station, Mark::Selected));
        found(&parameters.require, Mark::Required)
            .chain(found(&parameters.exclude, Mark::Excluded))
            .chain(picked)
            .collect()
    }

    fn layer(self) -> Option<Layer> {
        let line = || self.app.selecting.settled();
        let riders = |title: &str, value: fn(&LinkLoad) -> f64, with_line: bool| {
            let line = line()?;
            let loads =
                if with_line { line.insight.loads_with_line(&line.stations) } else { line.insight.link_loads.clone() };
            Some(Layer::Links {
                title: title.to_owned(),
                values: loads.iter().map(|load| (load.stations.0, load.stations.1, value(load))).collect(),
            })
        };
        match self.showing.get() {
            Showing::Lines => None,
            Showing::WorstPairs => Some(Layer::Pairs {
                title: "Worst-served pairs: % of today's total efficiency".to_owned(),
                values: self
                    .worst_pairs
                    .get()?
                    .iter()
                    .map(|pair| (pair.stations.0, pair.stations.1, 100.0 * pair.share))
                    .collect(),
            }),
            Showing::RidersBefore => riders("Riders today, both ways", |load| load.before, false),
            Showing::RidersAfter => riders("Riders with the new line, both ways", |load| load.after, true),
            Showing::RidersChange => riders("Change in riders, both ways", |load| load.after - load.before, true),
            Showing::MinutesSaved => Some(Layer::Stations {
                title: "Rider minutes saved".to_owned(),
                values: line()?.insight.minutes_saved.clone(),
            }),
            Showing::Trip => {
                let [before, after] = self.trip.get()?.map(|trip| trip.legs.into_iter().map(|leg| leg.1).collect());
                Some(Layer::Trip { before, after })
            }
            Showing::Consensus => Some(Layer::Links {
                title: "% of the sweep's lines that have this link".to_owned(),
                values: self.app.sweep()?.consensus().into_iter().map(|(a, b, share)| (a, b, 100.0 * share)).collect(),
            }),
        }
    }
}
