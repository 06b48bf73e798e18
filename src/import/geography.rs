//! Tells the files that have positions, but no stations or track: zones, and the map's backdrop.

use std::collections::BTreeSet;

use super::document::{Content, Document};
use super::files::Feature;
use super::names::vocabulary::{LINE, STOP};
use super::roles::Role;
use super::{backdrop, zones};

/// The names of the documents that hold zones, and of those that hold the backdrop.
pub struct Geography {
    /// The files of zones. Areas among these may yet turn out to have no counts.
    pub zones: BTreeSet<String>,
    pub backdrop: BTreeSet<String>,
}

impl Geography {
    /// Finds the files of zones and of the backdrop. `chosen` gives the role that the user asked for, which always
    /// wins.
    pub fn of(documents: &[Document], chosen: impl Fn(&str) -> Option<Role>) -> Self {
        let mut backdrop = backdrop::declared_files(documents, &chosen);
        let role = |file: &str| if backdrop.contains(file) { Some(Role::Backdrop) } else { chosen(file) };
        let zones = zones::zone_files(documents, role);
        let undecided = || documents.iter().filter(|it| !zones.contains(&it.name) && role(&it.name).is_none());
        let has_stations = undecided().any(|document| match &document.content {
            Content::Clean(..) | Content::Feed(_) => true,
            Content::Layer(layer) => layer.features.iter().any(Feature::is_point),
            _ => false,
        });
        // Small areas are the outlines of stations only if they say so, or no other file has the stations.
        let is_of_other_areas = |document: &&Document| match &document.content {
            Content::Layer(layer) => {
                let mut names = layer.features.iter().take(50).flat_map(|it| &it.properties).map(|(name, _)| name);
                backdrop::is_of_areas(layer)
                    && !layer.features.iter().any(Feature::is_point)
                    && !STOP.is_in(&document.name)
                    && !names.any(|name| LINE.is_in(name) || STOP.is_in(name))
            }
            _ => false,
        };
        let small_areas: Vec<String> =
            undecided().filter(|_| has_stations).filter(is_of_other_areas).map(|it| it.name.clone()).collect();
        backdrop.extend(small_areas);
        Self { zones, backdrop }
    }

    pub fn has(&self, file: &str) -> bool {
        self.zones.contains(file) || self.backdrop.contains(file)
    }
}
