//! What the map shows besides the network and the line: a layer of figures, a trip, a station, a doubt.
//!
//! None of this changes the work or an answer, so it is no part of the session.

use leptos::prelude::*;
use nextline::internal::city::{Change, ClosedArea, Position, StationId, find_stations};
use nextline::internal::drawing::{Layer, Mark, OtherLine, PairValue, Picture, series_colour};
use nextline::internal::plan::{LinkShare, tasks};
use nextline::internal::score::{LinkLoad, Trip, TripComparison, WorstPair};
use nextline::internal::work::StationLimit;

use super::driver::Driver;
use super::view::SessionView;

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
    /// Every layer, with its label.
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

/// A station that the user has picked. It is held by its text id, since the numbers of sites change with the scenario.
#[derive(Clone, Copy)]
pub struct PickedStation {
    pub station: Memo<Option<StationId>>,
    id: RwSignal<Option<String>>,
    view: &'static SessionView,
}

impl PickedStation {
    fn new(view: &'static SessionView) -> Self {
        let id = RwSignal::new(None::<String>);
        Self { station: Memo::new(move |_| view.city.get()?.summary.network.find(&id.get()?)), id, view }
    }

    pub fn get(self) -> Option<StationId> {
        self.station.get()
    }

    pub fn set(self, station: Option<StationId>) {
        self.id.set(station.and_then(|station| self.view.text_id(station)));
    }
}

#[derive(Clone, Copy)]
pub struct Explaining {
    pub layer: RwSignal<MapLayer>,
    /// The station whose card is open.
    pub card: PickedStation,
    /// The text ids of the stations of the doubt that the map shows.
    pub shown_doubt: RwSignal<Vec<String>>,
    pub trip: ReadSignal<Option<TripComparison>>,
    /// Each pinned line as a change of the city on screen, if that has all its stops.
    pub pinned_changes: Memo<Vec<Option<Change>>>,
    origin: PickedStation,
    destination: PickedStation,
    worst_pairs: ReadSignal<Option<Vec<WorstPair>>>,
    new_area: Memo<Vec<Position>>,
    view: &'static SessionView,
}

/// Returns the letter of the pinned line at `index`: A, B, C and so on.
pub fn series_tag(index: usize) -> String {
    let letter = char::from(b'A' + (index % 26) as u8);
    if index < 26 { letter.to_string() } else { format!("{letter}{}", index / 26 + 1) }
}

impl Explaining {
    pub fn new(driver: Driver, view: &'static SessionView) -> Self {
        let (layer, shown_doubt) = (RwSignal::new(MapLayer::Lines), RwSignal::default());
        let [card, origin, destination] = [(); 3].map(|()| PickedStation::new(view));
        // The same ids mean other stations in another city.
        Effect::new(move || {
            view.base.track();
            [card, origin, destination].iter().for_each(|picked| picked.id.set(None));
        });
        Effect::new(move || {
            view.base.track();
            view.under_review.track();
            shown_doubt.set(Vec::new());
        });
        let trip = view.watch(move || {
            let (origin, destination) = (origin.get()?, destination.get()?);
            let change = view.selected_change.get().filter(|change| change.stops.len() > 1);
            (origin != destination).then(|| tasks::CompareTrip {
                origin: origin.place(),
                destination: destination.place(),
                change,
            })
        });
        let worst_pairs = view.watch(move || {
            (layer.get() == MapLayer::WorstPairs).then_some(tasks::FindWorstPairs { count: WORST_PAIRS })
        });
        let pinned_changes =
            driver.memo(|session| session.work().pinned.iter().map(|line| session.resolve_pinned(line)).collect());
        let new_area = driver.memo(|session| session.new_area().to_vec());
        Self { layer, card, shown_doubt, trip, pinned_changes, origin, destination, worst_pairs, new_area, view }
    }

    pub fn trip_end(self, end: TripEnd) -> PickedStation {
        match end {
            TripEnd::Origin => self.origin,
            TripEnd::Destination => self.destination,
        }
    }

    /// Returns the ends of the trip that have been picked.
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
            MapLayer::Consensus => self.view.sweep.read().is_some(),
            MapLayer::Sites => self.view.city.get().zip(self.view.layout.get()).is_some_and(|(city, layout)| {
                city.summary.network.station_ids().any(|station| layout.is_candidate(station))
            }),
            _ => true,
        }
    }

    pub fn shows_candidates(self) -> bool {
        self.layer.get() == MapLayer::Sites || self.view.tool.read().is_some()
    }

    /// Returns all that the map draws, in the light theme, which exports keep.
    pub fn picture(self) -> Picture {
        let layer = self.figures().unwrap_or_default();
        let mut closed_areas = self.view.scenario.read().closed_areas.clone();
        closed_areas.extend(
            Some(self.new_area.get()).filter(|corners| !corners.is_empty()).map(|corners| ClosedArea { corners }),
        );
        Picture {
            backdrop: self.view.city.get().map(|city| city.base.backdrop.clone()).unwrap_or_default(),
            closed_areas,
            shows_candidates: self.shows_candidates(),
            proposal: self.view.selected_stops(),
            others: if layer == Layer::None { self.pinned_lines() } else { Vec::new() },
            layer,
            marks: self.marks(),
            units: self.view.parameters.read().units,
            ..Picture::default()
        }
    }

    fn pinned_lines(self) -> Vec<OtherLine> {
        let mut lines = Vec::new();
        for (index, (line, change)) in self.view.pinned.get().into_iter().zip(self.pinned_changes.get()).enumerate() {
            if let Some(change) = change {
                let (tag, colour) = (series_tag(index), series_colour(index));
                lines.push(OtherLine { stations: change.stops, tag, name: line.name, colour });
            }
        }
        lines
    }

    fn marks(self) -> Vec<(StationId, Mark)> {
        let (Some(city), parameters) = (self.view.city.get(), self.view.parameters.get()) else {
            return Vec::new();
        };
        let mut marks = Vec::new();
        for (limit, mark) in [(StationLimit::Require, Mark::Required), (StationLimit::Exclude, Mark::Excluded)] {
            let stations = find_stations(&city.summary.network, limit.stations(&parameters)).unwrap_or_default();
            marks.extend(stations.into_iter().map(|station| (station, mark)));
        }
        let trip_ends = if self.layer.get() == MapLayer::Trip { self.trip_ends() } else { Vec::new() };
        marks.extend(self.card.get().into_iter().chain(trip_ends).map(|station| (station, Mark::Selected)));
        marks
    }

    /// Returns None while the chosen layer's figures are not at hand.
    fn figures(self) -> Option<Layer> {
        let loads = |title: &str, loads: &[LinkLoad], value: fn(&LinkLoad) -> f64| Layer::Links {
            title: title.to_owned(),
            values: loads.iter().map(|load| PairValue { stations: load.stations, value: value(load) }).collect(),
        };
        let loads_with_line = || self.view.settled.get().map(|line| line.ridership.loads_with_change(&line.change));
        Some(match self.layer.get() {
            MapLayer::Lines | MapLayer::Sites => Layer::None,
            MapLayer::Walk => Layer::Walk,
            MapLayer::WorstPairs => {
                let percent = |pair: WorstPair| PairValue { stations: pair.stations, value: 100.0 * pair.share };
                let values = self.worst_pairs.get()?.into_iter().map(percent).collect();
                Layer::Pairs { title: "Worst-served pairs: % of today's total efficiency".to_owned(), values }
            }
            MapLayer::RidersBefore => {
                loads("Riders today, both ways", &self.view.settled.get()?.ridership.link_loads, |load| load.before)
            }
            MapLayer::RidersAfter => {
                loads("Riders with the new line, both ways", &loads_with_line()?, |load| load.after)
            }
            MapLayer::RidersChange => {
                loads("Change in riders, both ways", &loads_with_line()?, |load| load.after - load.before)
            }
            MapLayer::MinutesSaved => {
                let values = self.view.settled.get()?.ridership.savings.minutes_by_place.clone();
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
                let network = &self.view.city.get()?.summary.network;
                let percent =
                    |link: LinkShare| Some(PairValue { stations: link.resolve(network)?, value: 100.0 * link.share });
                let values = self.view.sweep.get()?.consensus().into_iter().filter_map(percent).collect();
                Layer::Links { title: "% of the sweep's lines that have this link".to_owned(), values }
            }
        })
    }
}
