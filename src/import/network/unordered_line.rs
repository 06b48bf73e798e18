//! A line whose stations are known, but not yet their order.

use super::track::Track;
use crate::import::files::Feature;

#[derive(Default)]
pub struct UnorderedLine<'a> {
    /// The normal form of the line's name.
    pub key: String,
    pub name: String,
    /// The features of track that name this line.
    pub track_features: Vec<&'a Feature>,
    pub track: Option<Track>,
    /// The line's points, as indices into `Points::features`.
    pub points: Vec<usize>,
}
