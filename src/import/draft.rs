//! Documents and choices, to a city and its review.

use std::cell::OnceCell;

use encoding_rs::Encoding;

use super::context::ImportContext;
use super::files::geotable::Geometry;
use super::files::{self, Content, Document, Layer, Table, text};
use super::network::assemble::Alias;
use super::problem::quoted;
use super::ranking::ranked;
use super::roles::{Role, Roles};
use super::{Choices, Draft, Problem, Problems, Progress, Question, demand, gtfs, network};
use crate::city::{City, Gather, Origin, words};

struct Drafter<'a> {
    documents: &'a [Document],
    /// For each document, its content in another encoding than the one first guessed.
    recoded: &'a [OnceCell<Content>],
    roles: Roles,
    context: ImportContext<'a>,
    problems: Vec<Problem>,
}

pub fn draft(documents: &[Document], choices: &Choices, progress: Progress) -> Draft {
    let context = ImportContext::new(choices);
    let recoded: Vec<OnceCell<Content>> = documents.iter().map(|_| OnceCell::new()).collect();
    let roles = Roles::new(documents, &context);
    let mut drafter = Drafter { documents, recoded: &recoded, roles, context, problems: Vec::new() };
    let (mut city, aliases) = drafter.network(progress).map_or((None, Vec::new()), |(city, it)| (Some(city), it));
    let tables = drafter.other_tables(&aliases, progress);
    let Drafter { mut roles, mut context, mut problems, .. } = drafter;
    if let Err(Problems(found)) = demand::read(&tables, &aliases, city.as_mut(), &mut roles, &mut context) {
        problems.extend(found);
    }
    roles.report(documents, &mut context);
    if problems.is_empty() {
        context.reject_unused_answers();
    }
    if let Some(city) = &mut city {
        city.origin.notes = std::mem::take(&mut context.notes);
    }
    // Without a city, choices about its demand could not be checked.
    problems.extend(context.rejected_choices.into_iter().filter(|it| city.is_some() || it.file.starts_with("--read")));
    context.review.in_doubt |= !problems.is_empty();
    Draft { city: city.filter(|_| problems.is_empty()).ok_or(Problems(problems)), review: context.review }
}

impl<'a> Drafter<'a> {
    fn record<T>(&mut self, result: Result<T, Problems>) -> Option<T> {
        result.map_err(|Problems(found)| self.problems.extend(found)).ok()
    }

    fn geometry(&self, file: &str, table: &Table) -> Option<Geometry> {
        self.roles.given(file).is_none_or(|role| role == Role::Network).then(|| Geometry::find(table)).flatten()
    }

    fn holds_network(&self, document: &Document) -> bool {
        match &document.content {
            Content::Tables(tables) => tables.iter().any(|table| self.geometry(&document.name, table).is_some()),
            Content::Other(_) => false,
            _ => self.roles.given(&document.name) != Some(Role::Ignore),
        }
    }

    /// A document's content, in the encoding that the user gives or in which the stations' `names` appear.
    fn content(&mut self, index: usize, names: &[&str], progress: Progress) -> &'a Content {
        let Document { name, content, legacy } = &self.documents[index];
        let Some((first, bytes)) = legacy else { return content };
        let proven = text::spelling_out(bytes, names, first);
        let guess = proven.unwrap_or(first).name();
        let options =
            text::legacy_encodings().map(Encoding::name).chain([guess]).gather::<std::collections::BTreeSet<_>>();
        let question =
            Question::new(&format!("encoding:{name}"), &format!("Encoding of {name}"), options).guess([guess]);
        if self.context.user_answer(&question.key).is_none() {
            self.context.note(format!("Read {name} as {guess} (--read encoding=… changes that)."));
            self.context.review.in_doubt |= proven.is_none();
        }
        let chosen = self.context.choose_one(question).and_then(|label| Encoding::for_label(label.as_bytes()));
        let Some(chosen) = chosen.filter(|chosen| chosen != first) else { return content };
        let read = files::read_text(name, &text::decode(bytes, chosen), progress);
        self.record(read).map_or(content, |read| self.recoded[index].get_or_init(|| read))
    }

    /// Clean files come before a feed, and a feed before loose layers: each is a whole network on its own.
    fn network(&mut self, progress: Progress) -> Option<(City, Vec<Alias>)> {
        let (mut whole, mut layers) = (Vec::new(), Vec::new());
        for (index, document) in self.documents.iter().enumerate() {
            if self.holds_network(document) {
                match self.content(index, &[], progress) {
                    Content::Layer(layer) => layers.push(layer.clone()),
                    Content::Tables(tables) => layers.extend(self.table_layers(&document.name, tables)),
                    content => whole.push((&document.name, content)),
                }
            }
        }
        let is_clean = |content: &Content| matches!(content, Content::Clean(..));
        let whole =
            ranked(whole, |(file, it)| 2.0 * f64::from(self.roles.given(file).is_none()) - f64::from(is_clean(it)));
        let mut origin = Origin::default();
        let read = match whole.first() {
            _ if !self.problems.is_empty() => return None,
            Some((file, Content::Clean(city, layer))) => {
                self.roles.take(file, Role::Network, "a clean network".to_owned());
                origin = city.origin.clone();
                network::from_exact(file, &city.network, Some(layer), &mut self.context)
            }
            Some((file, Content::Feed(feed))) => {
                self.roles.take(
                    file,
                    Role::Network,
                    format!("a GTFS feed of {}", words::count(feed.routes.len(), "route")),
                );
                origin.name.clone_from(&feed.agency);
                gtfs::network(file, feed, &mut self.context)
            }
            _ if layers.is_empty() => Err(self.without_network()),
            _ => {
                layers.iter().for_each(|layer| self.roles.take(&layer.file, Role::Network, describe(layer)));
                network::from_layers(layers, &mut self.context)
            }
        };
        let (network, aliases) = self.record(read)?;
        let names =
            |piece: &Vec<usize>| piece.iter().map(|&station| network.stations()[station].name.clone()).collect();
        let pieces: Vec<Vec<String>> = network.pieces().iter().skip(1).map(names).collect();
        let is_exact =
            whole.first().is_some_and(|(_, it)| is_clean(it) || matches!(it, Content::Feed(feed) if feed.is_ours));
        if !pieces.is_empty() && !is_exact {
            let names = quoted(pieces.iter().flatten(), "and");
            self.context.warn(format!(
                "No line connects {names} to the rest of the network (--join A+B makes an interchange)."
            ));
        }
        self.context.review.pieces = pieces;
        Some((City { origin, ..City::without_demand(network) }, aliases))
    }

    fn table_layers(&mut self, file: &str, tables: &[Table]) -> Vec<Layer> {
        let mut layers = Vec::new();
        for table in tables {
            if let Some(mut geometry) = self.geometry(file, table) {
                geometry.confirm(file, table, &mut self.context);
                layers.extend(self.record(geometry.layer(file, table)));
            }
        }
        layers
    }

    fn without_network(&self) -> Problems {
        let fix = "Add the network: GeoJSON, a GTFS zip, or a table of stations with latitude and longitude columns.";
        let problem = |document: &Document| match document.content {
            Content::Other(reason) => Problem::new(&document.name, "", reason),
            _ => Problem::new(&document.name, "", format!("It gives no stations with positions. {fix}")),
        };
        let problems: Vec<Problem> = self.documents.iter().map(problem).collect();
        if problems.is_empty() { Problem::new("No files", "", fix).into() } else { Problems(problems) }
    }

    /// The tables that may be demand or lookups.
    fn other_tables(&mut self, aliases: &[Alias], progress: Progress) -> Vec<demand::Candidate<'a>> {
        let names: Vec<&str> = aliases.iter().map(|alias| alias.value.as_str()).collect();
        let mut candidates = Vec::new();
        for (index, document) in self.documents.iter().enumerate() {
            if self.roles.given(&document.name) == Some(Role::Ignore) || !matches!(document.content, Content::Tables(_))
            {
                continue;
            }
            let is_read = self.roles.is_taken(&document.name);
            let content = if is_read { &document.content } else { self.content(index, &names, progress) };
            if let Content::Tables(tables) = content {
                let others = tables.iter().filter(|table| !is_read || self.geometry(&document.name, table).is_none());
                candidates.extend(others.map(|table| (document.name.as_str(), table)));
            }
        }
        candidates
    }
}

fn describe(layer: &Layer) -> String {
    let points = layer.features.iter().filter(|feature| feature.is_point()).count();
    let track = layer.features.len() - points;
    let parts = [(points, words::count(points, "station point")), (track, words::count(track, "piece") + " of track")];
    words::list(parts.into_iter().filter(|(count, _)| *count > 0).map(|(_, text)| text), "and")
}
