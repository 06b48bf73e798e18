//! Makes one network of all the clean files, feeds and layers, without those that repeat another.

use std::collections::BTreeSet;

use super::Problems;
use super::context::ImportContext;
use super::document::Content;
use super::files::Layer;
use super::gtfs::{self, Feed, Route};
use super::network::geometry::to_position;
use super::network::{self, ImportedNetwork, RawNetwork, crs};
use super::roles::{Role, Roles};
use crate::city::{City, NearestIndex, Position, Provenance, words};

/// A network repeats others if this share of its stations is within [`SAME_STATION_KM`] of theirs.
const REPEATED_SHARE: f64 = 0.8;
const SAME_STATION_KM: f64 = 0.25;

enum Source<'a> {
    Clean(&'a str, &'a City, &'a Layer),
    Feed(&'a str, &'a Feed, Vec<&'a Route>),
    /// All the layers. Stations and track are often in separate files, so they are read together.
    Layers(Vec<Layer>),
}

/// Reads all sources as one network. `whole` has the clean files and the feeds. There is at least one of them, or one
/// layer.
pub fn read(
    whole: &[(&str, &Content)],
    layers: Vec<Layer>,
    roles: &mut Roles,
    context: &mut ImportContext,
) -> Result<(ImportedNetwork, Provenance), Problems> {
    let sources = distinct(sources(whole, layers, context), roles, context);
    let feed_count = sources.iter().filter(|source| matches!(source, Source::Feed(..))).count();
    let (mut provenance, mut names) = (Provenance::default(), Vec::new());
    let mut combined: Option<RawNetwork> = None;
    for source in sources {
        let raw = match source {
            Source::Clean(file, city, layer) => {
                roles.assign(file, Role::Network, "a clean network".to_owned());
                if combined.is_none() {
                    provenance = city.provenance.clone();
                }
                names.extend(city.provenance.name.clone());
                RawNetwork::exact(file, &city.network, Some(layer), context)
            }
            Source::Feed(file, feed, routes) => {
                roles.assign(
                    file,
                    Role::Network,
                    format!("a GTFS feed of {}", words::count(feed.routes.len(), "route")),
                );
                names.extend(feed.agency.clone());
                gtfs::to_network(file, feed, &routes, feed_count == 1, context)?
            }
            Source::Layers(layers) => {
                for layer in &layers {
                    roles.assign(&layer.file, Role::Network, describe(layer));
                }
                network::from_layers(layers, context)?
            }
        };
        combined = Some(match combined {
            Some(earlier) => {
                context.note(format!(
                    "Read {} as part of one network with {}, joined where they meet.",
                    raw.file, earlier.file
                ));
                earlier.with(raw)
            }
            None => raw,
        });
    }
    names.dedup();
    provenance.name = (!names.is_empty()).then(|| words::list(names.iter().take(3), "and"));
    Ok((network::assemble(combined.ok_or_else(Problems::default)?, context)?, provenance))
}

/// Returns the sources: clean files first, then feeds, then layers.
fn sources<'a>(whole: &[(&'a str, &'a Content)], layers: Vec<Layer>, context: &mut ImportContext) -> Vec<Source<'a>> {
    let (mut sources, mut files, mut feeds) = (Vec::new(), Vec::new(), Vec::new());
    for &(file, content) in whole {
        match content {
            Content::Feed(feed) => {
                files.push(file);
                feeds.push(feed);
            }
            Content::Clean(city, layer) => sources.push(Source::Clean(file, city, layer)),
            _ => {}
        }
    }
    let routes = gtfs::choose_routes(&feeds, context);
    sources.extend(
        files.into_iter().zip(feeds).zip(routes).map(|((file, feed), routes)| Source::Feed(file, feed, routes)),
    );
    if !layers.is_empty() {
        sources.push(Source::Layers(layers));
    }
    sources
}

/// Returns the sources that add stations to those before them. One that the user chose comes first, and is always read.
fn distinct<'a>(mut sources: Vec<Source<'a>>, roles: &mut Roles, context: &mut ImportContext) -> Vec<Source<'a>> {
    if sources.len() == 1 {
        return sources;
    }
    let is_chosen = |source: &Source, roles: &Roles| source.files().iter().any(|file| roles.chosen(file).is_some());
    sources.sort_by_key(|source| !is_chosen(source, roles));
    let mut known: Vec<Position> = Vec::new();
    let (mut kept, mut unused) = (Vec::new(), Vec::new());
    for source in sources {
        let (positions, index) = (source.positions(context), NearestIndex::new(known.iter().copied()));
        let repeated = positions.iter().filter(|&&position| index.has_within(SAME_STATION_KM, position)).count();
        if is_chosen(&source, roles) || (repeated as f64) < REPEATED_SHARE * positions.len() as f64 {
            known.extend(positions);
            kept.push(source);
        } else {
            unused.push(source);
        }
    }
    // Reading an unused source gives the message that says what it lacks.
    if kept.is_empty() {
        kept.push(unused.remove(0));
    }
    for source in unused {
        let reason = match &source {
            Source::Feed(_, _, routes) if routes.is_empty() => "it has no route of the modes that are kept",
            _ => "it adds few stations or none to the network",
        };
        for file in source.files() {
            roles.set_aside(file, reason, matches!(&source, Source::Feed(_, _, routes) if routes.is_empty()));
        }
    }
    kept
}

impl Source<'_> {
    fn files(&self) -> Vec<&str> {
        match self {
            Self::Clean(file, ..) | Self::Feed(file, ..) => vec![file],
            Self::Layers(layers) => layers.iter().map(|layer| layer.file.as_str()).collect(),
        }
    }

    /// Returns the positions of the source's stations or stops.
    fn positions(&self, context: &ImportContext) -> Vec<Position> {
        match self {
            Self::Clean(_, city, _) => city.network.stations().iter().map(|station| station.position).collect(),
            Self::Feed(_, feed, routes) => {
                let stops: BTreeSet<usize> = routes.iter().flat_map(|route| route.stops()).collect();
                stops.into_iter().filter_map(|stop| feed.stops[stop].position).collect()
            }
            Self::Layers(layers) => {
                let mut layers = layers.clone();
                // Layers that cannot be converted look new, and reading them reports why.
                crs::to_degrees(&mut layers, &mut ImportContext::new(context.choices)).ok();
                let points = layers.iter().flat_map(|layer| &layer.features).filter(|feature| feature.is_point());
                points.map(|point| to_position(point.shape.first_coordinate())).collect()
            }
        }
    }
}

/// Describes a layer, such as "98 station points and 6 pieces of track".
fn describe(layer: &Layer) -> String {
    let points = layer.features.iter().filter(|feature| feature.is_point()).count();
    let track = layer.features.len() - points;
    let parts = [(points, words::count(points, "station point")), (track, words::count(track, "piece") + " of track")];
    words::list(parts.iter().filter(|(count, _)| *count > 0).map(|(_, text)| text), "and")
}
