//! What a map shows besides the network.

use std::sync::Arc;

use crate::city::{Backdrop, ByPlace, ClosedArea, Colour, StationId, StationPair, Units};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Picture {
    /// The selected line's stops. There are none if no line is selected, and a line being drawn may have one.
    pub proposal: Vec<StationId>,
    /// The lines that are compared with the proposal.
    pub others: Vec<OtherLine>,
    pub layer: Layer,
    pub marks: Vec<(StationId, Mark)>,
    pub backdrop: Arc<Backdrop>,
    pub closed_areas: Vec<ClosedArea>,
    /// Whether the sites that are only candidates for a station are drawn.
    pub shows_candidates: bool,
    pub theme: Theme,
    pub units: Units,
}

#[derive(Clone, Debug, PartialEq)]
pub struct OtherLine {
    pub stations: Vec<StationId>,
    /// A letter or two at both ends, so that colour is not the only way to tell lines apart.
    pub tag: String,
    pub name: String,
    pub colour: Colour,
}

/// Figures drawn over a faded network. Each `title` heads the legend and names the unit.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Layer {
    #[default]
    None,
    /// Arcs between stations, with a width proportional to the value.
    Pairs { title: String, values: Vec<PairValue> },
    /// Bands along track, or straight where there is none, with a width proportional to the absolute value.
    /// Values may be negative.
    Links { title: String, values: Vec<PairValue> },
    /// A circle at each place, with an area proportional to its value. Values may be negative.
    Places { title: String, values: ByPlace<f64> },
    /// The areas within a walk of a station, today and with the proposal.
    Walk,
    /// One trip's route today, and with the proposal.
    Trip { before: Vec<TripLeg>, after: Vec<TripLeg> },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PairValue {
    pub stations: StationPair,
    pub value: f64,
}

/// The stations passed on one service.
pub type TripLeg = Vec<StationId>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Required,
    Excluded,
    Selected,
    /// The station is the subject of a doubt.
    Doubted,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Theme {
    #[default]
    Light,
    Dark,
}
