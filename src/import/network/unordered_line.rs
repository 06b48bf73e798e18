//! A line whose stations are known, but not yet their order.

use super::track::Track;
use crate::import::files::Feature;

#[derive(Default)]
pub struct UnorderedLine<'a> {
    /// The normal form of its name.
    pub key: String,
    pub name: String,
    /// The features of track that name this line.
    pub track_features: Vec<&'a Feature>,
    pub track: Option<Track>,
    /// Indices into `Points::features`.
    pub points: Vec<usize>,
}
