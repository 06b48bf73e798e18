//! What the map shows besides the network and the line: a layer of figures, a trip, a station.

use leptos::prelude::*;
use nextline::internal::city::{ClosedArea, StationId, find_stations};
use nextline::internal::drawing::{Layer, Mark, OtherLine, PairValue, Picture, series_colour};
use nextline::internal::plan::{LinkShare, tasks};
use nextline::internal::score::{LinkLoad, Trip, TripComparison, WorstPair};
use nextline::internal::work::StationLimit;

use super::Shared;
use super::cities::{Cities, LoadedCity};
use super::comparing::Comparing;
use super::editing::Editing;
use super::planning::Planning;
use super::selection::Selecting;
use super::sweeping::Sweeping;
use super::work::WorkState;

const WORST_PAIRS: usize = 25;

#[derive(Clone, Copy, PartialEq)]
pub enum MapLayer {
    Lines,
    Walk,
    Sites,
    WorstPairs,
    RidersBefore,
    RidersAfter,
    RidersChange,
    MinutesSaved,
    Trip,
    Consensus,
}

impl MapLayer {
    /// Each with its label.
    pub const ALL: [(Self, &str); 10] = [
        (Self::Lines, "Lines"),
        (Self::Walk, "Within a walk, before and after"),
        (Self::Sites, "Sites for new stations"),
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
pub enum TripEnd {
    Origin,
    Destination,
}

#[derive(Clone, Copy)]
pub struct Explaining {
    pub layer: RwSignal<MapLayer>,
    /// The station whose card is open.
    pub station: RwSignal<Option<StationId>>,
    pub trip: ReadSignal<Option<TripComparison>>,
    origin: RwSignal<Option<StationId>>,
    destination: RwSignal<Option<StationId>>,
    worst_pairs: ReadSignal<Option<Vec<WorstPair>>>,
    work: WorkState,
    cities: Cities,
    selecting: Selecting,
    editing: Editing,
    comparing: Comparing,
    sweeping: Sweeping,
}

/// A, B, C and so on, for the pinned line at `index`.
pub fn series_tag(index: usize) -> String {
    let letter = char::from(b'A' + (index % 26) as u8);
    if index < 26 { letter.to_string() } else { format!("{letter}{}", index / 26 + 1) }
}

impl Explaining {
    pub fn new(
        work: WorkState,
        cities: Cities,
        planning: Planning,
        selecting: Selecting,
        editing: Editing,
        comparing: Comparing,
        sweeping: Sweeping,
    ) -> Self {
        let layer = RwSignal::new(MapLayer::Lines);
        let [station, origin, destination] = [(); 3].map(|()| RwSignal::new(None::<StationId>));
        // The same ids mean other stations in another city, and other sites once those have changed.
        Effect::new(move |before: Option<Option<Shared<LoadedCity>>>| {
            let now = cities.loaded.get();
            let same_city = before.flatten().zip(now.clone()).filter(|(before, now)| before.base == now.base);
            let renumbered = |station: StationId| {
                let (before, now) = same_city.as_ref()?;
                now.summary.network.find(&before.summary.network.stations().get(station)?.id)
            };
            for picked in [station, origin, destination] {
                picked.set(picked.get_untracked().and_then(renumbered));
            }
            now
        });
        let trip = planning.watch(move || {
            let (origin, destination) = (origin.get()?, destination.get()?);
            let is_in_city = origin.max(destination).index() < cities.loaded.get()?.summary.network.station_count();
            let change = selecting.change.get().filter(|change| change.stops.len() > 1);
            let task = tasks::CompareTrip { origin: origin.place(), destination: destination.place(), change };
            (is_in_city && origin != destination).then_some(task)
        });
        let worst_pairs = planning.watch(move || {
            (layer.get() == MapLayer::WorstPairs).then_some(tasks::FindWorstPairs { count: WORST_PAIRS })
        });
        Self {
            layer,
            station,
            trip,
            origin,
            destination,
            worst_pairs,
            work,
            cities,
            selecting,
            editing,
            comparing,
            sweeping,
        }
    }

    pub fn trip_end(self, end: TripEnd) -> RwSignal<Option<StationId>> {
        match end {
            TripEnd::Origin => self.origin,
            TripEnd::Destination => self.destination,
        }
    }

    /// The ends of the trip that have been picked.
    pub fn trip_ends(self) -> Vec<StationId> {
        self.origin.get().into_iter().chain(self.destination.get()).collect()
    }

    pub fn set_trip_end(self, end: TripEnd, station: Option<StationId>) {
        self.trip_end(end).set(station);
        if self.can_show(MapLayer::Trip) {
            self.layer.set(MapLayer::Trip);
        }
    }

    pub fn can_show(self, layer: MapLayer) -> bool {
        match layer {
            MapLayer::Trip => self.trip_ends().len() == 2,
            MapLayer::Consensus => self.sweeping.sweep().is_some(),
            MapLayer::Sites => self
                .cities
                .loaded
                .get()
                .is_some_and(|city| city.summary.network.station_ids().any(|it| city.layout.is_candidate(it))),
            _ => true,
        }
    }

    pub fn shows_candidates(self) -> bool {
        self.layer.get() == MapLayer::Sites || self.editing.tool.read().is_some()
    }

    /// In the light theme, which exports keep.
    pub fn picture(self) -> Picture {
        let layer = self.figures().unwrap_or_default();
        let mut closed_areas = self.work.scenario.read().closed_areas.clone();
        closed_areas.extend(
            Some(self.editing.new_area.get())
                .filter(|corners| !corners.is_empty())
                .map(|corners| ClosedArea { corners }),
        );
        Picture {
            backdrop: self.cities.loaded.get().map(|city| city.base.backdrop.clone()).unwrap_or_default(),
            closed_areas,
            shows_candidates: self.shows_candidates(),
            proposal: self.selecting.stops(),
            others: if layer == Layer::None { self.pinned_lines() } else { Vec::new() },
            layer,
            marks: self.marks(),
            units: self.work.parameters.read().units,
            ..Picture::default()
        }
    }

    fn pinned_lines(self) -> Vec<OtherLine> {
        let mut lines = Vec::new();
        for (index, line) in self.work.pinned.get().into_iter().enumerate() {
            if let Some(change) = self.comparing.resolve(&line) {
                let (tag, colour) = (series_tag(index), series_colour(index));
                lines.push(OtherLine { stations: change.stops, tag, name: line.name, colour });
            }
        }
        lines
    }

    fn marks(self) -> Vec<(StationId, Mark)> {
        let (Some(city), parameters) = (self.cities.loaded.get(), self.work.parameters.get()) else {
            return Vec::new();
        };
        let mut marks = Vec::new();
        for (limit, mark) in [(StationLimit::Require, Mark::Required), (StationLimit::Exclude, Mark::Excluded)] {
            let stations = find_stations(&city.summary.network, limit.stations(&parameters)).unwrap_or_default();
            marks.extend(stations.into_iter().map(|station| (station, mark)));
        }
        let trip_ends = if self.layer.get() == MapLayer::Trip { self.trip_ends() } else { Vec::new() };
        marks.extend(self.station.get().into_iter().chain(trip_ends).map(|station| (station, Mark::Selected)));
        marks
    }

    /// None while the chosen layer's figures are not at hand.
    fn figures(self) -> Option<Layer> {
        let loads = |title: &str, loads: &[LinkLoad], value: fn(&LinkLoad) -> f64| Layer::Links {
            title: title.to_owned(),
            values: loads.iter().map(|load| PairValue { stations: load.stations, value: value(load) }).collect(),
        };
        let loads_with_line = || self.selecting.settled().map(|line| line.ridership.loads_with_change(&line.change));
        Some(match self.layer.get() {
            MapLayer::Lines | MapLayer::Sites => Layer::None,
            MapLayer::Walk => Layer::Walk,
            MapLayer::WorstPairs => {
                let percent = |pair: WorstPair| PairValue { stations: pair.stations, value: 100.0 * pair.share };
                let values = self.worst_pairs.get()?.into_iter().map(percent).collect();
                Layer::Pairs { title: "Worst-served pairs: % of today's total efficiency".to_owned(), values }
            }
            MapLayer::RidersBefore => {
                loads("Riders today, both ways", &self.selecting.settled()?.ridership.link_loads, |load| load.before)
            }
            MapLayer::RidersAfter => {
                loads("Riders with the new line, both ways", &loads_with_line()?, |load| load.after)
            }
            MapLayer::RidersChange => {
                loads("Change in riders, both ways", &loads_with_line()?, |load| load.after - load.before)
            }
            MapLayer::MinutesSaved => {
                let values = self.selecting.settled()?.ridership.savings.minutes_by_place.clone();
                Layer::Places { title: "Rider minutes saved".to_owned(), values }
            }
            MapLayer::Trip => {
                let TripComparison { before, after } = self.trip.get()?;
                let legs = |trip: Trip| {
                    trip.legs.into_iter().map(|leg| leg.stations).filter(|stations| stations.len() > 1).collect()
                };
                Layer::Trip { before: legs(before), after: legs(after) }
            }
            MapLayer::Consensus => {
                let percent = |link: LinkShare| PairValue { stations: link.stations, value: 100.0 * link.share };
                let values = self.sweeping.sweep()?.consensus().into_iter().map(percent).collect();
                Layer::Links { title: "% of the sweep's lines that have this link".to_owned(), values }
            }
        })
    }
}
