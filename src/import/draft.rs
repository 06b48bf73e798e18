//! Builds a city and its review from parsed files and the user's choices: the network, then the zones, then the demand.

use std::cell::OnceCell;
use std::collections::BTreeSet;

use encoding_rs::Encoding;

use super::context::ImportContext;
use super::demand::{self, SourceTable};
use super::document::{Content, Document, GuessedEncoding};
use super::files::{GeometryColumns, Layer, Table, geotable, text};
use super::geography::Geography;
use super::network::Alias;
use super::read_file::read_text;
use super::roles::{Role, Roles};
use super::{Choices, Problem, Problems, Progress, Question, Review, backdrop, doubts, networks, zones};
use crate::city::{ChoiceKey, City, Note, words};

pub struct Draft {
    /// The city, or the problems that prevent one. Without a demand file, its demand is of the kind `None`.
    pub city: Result<City, Problems>,
    /// The review. It is filled in as far as reading got, so that answering a question can fix a problem.
    pub review: Review,
}

struct DraftBuilder<'a> {
    documents: &'a [Document],
    /// For each document, its content under another encoding than the one first guessed.
    redecoded: &'a [OnceCell<Content>],
    roles: Roles,
    geography: Geography,
    context: ImportContext<'a>,
    problems: Vec<Problem>,
}

pub fn build(documents: &[Document], choices: &Choices, progress: Progress) -> Draft {
    let context = ImportContext::new(choices);
    let redecoded: Vec<OnceCell<Content>> = documents.iter().map(|_| OnceCell::new()).collect();
    let roles = Roles::new(documents, &context);
    let geography = Geography::of(documents, |file| roles.chosen(file));
    let mut builder =
        DraftBuilder { documents, redecoded: &redecoded, roles, geography, context, problems: Vec::new() };
    let (mut city, aliases) = builder.read_network(progress).unzip();
    let aliases = aliases.unwrap_or_default();
    let mut tables = builder.tables_without_positions(&aliases, progress);
    if let Some(city) = &mut city {
        builder.read_zones(city, &mut tables, progress);
        builder.read_backdrop(city);
    }
    let demand = demand::read(&tables, &aliases, city.as_mut(), &mut builder.roles, &mut builder.context);
    builder.keep_problems(demand);
    builder.finish(city)
}

impl<'a> DraftBuilder<'a> {
    fn finish(self, mut city: Option<City>) -> Draft {
        let Self { documents, roles, mut context, mut problems, .. } = self;
        roles.add_to_review(documents, &mut context);
        if problems.is_empty() {
            context.reject_unused_answers();
        }
        let ImportContext { choices, mut review, notes, doubts, mut rejected_choices, .. } = context;
        match &mut city {
            Some(city) => {
                city.provenance.notes = notes;
                city.provenance.doubts = doubts::open_doubts(doubts, &choices.accepted);
                review.in_doubt |= !city.provenance.doubts.is_empty();
            }
            // Without a city, choices that name stations or demand could not be checked.
            None => rejected_choices.retain(|problem| {
                problem
                    .rejected_choices()
                    .iter()
                    .all(|flag| matches!(flag.key, ChoiceKey::Read(_)) && !flag.key.is_sheet())
            }),
        }
        problems.extend(rejected_choices);
        review.in_doubt |= !problems.is_empty();
        match city {
            Some(city) if problems.is_empty() => Draft { city: Ok(city), review },
            _ => Draft { city: Err(Problems(problems)), review },
        }
    }

    /// Stores the problems of a failed step, so that reading can go on and report all of them at once.
    fn keep_problems<T>(&mut self, result: Result<T, Problems>) -> Option<T> {
        match result {
            Ok(value) => Some(value),
            Err(Problems(found)) => {
                self.problems.extend(found);
                None
            }
        }
    }

    fn may_be_network(&self, file: &str) -> bool {
        matches!(self.roles.chosen(file), None | Some(Role::Network)) && !self.geography.has(file)
    }

    /// Returns a document's content, in the encoding that the user chose, or else the one in which `station_names`
    /// appear.
    fn decoded_content(&mut self, index: usize, station_names: &[&str], progress: Progress) -> &'a Content {
        let Document { name, content, guessed_encoding, .. } = &self.documents[index];
        let Some(guessed) = guessed_encoding else { return content };
        let encoding = self.choose_encoding(name, guessed, station_names);
        if encoding == guessed.encoding {
            return content;
        }
        match self.keep_problems(read_text(name, &text::decode(&guessed.bytes, encoding), progress)) {
            Some(redecoded) => self.redecoded[index].get_or_init(|| redecoded),
            None => content,
        }
    }

    fn choose_encoding(&mut self, file: &str, guessed: &GuessedEncoding, station_names: &[&str]) -> &'static Encoding {
        let confirmed = text::encoding_with_names(&guessed.bytes, station_names, guessed.encoding);
        let guess = confirmed.unwrap_or(guessed.encoding).name();
        let mut options: BTreeSet<&str> = text::legacy_encodings().map(Encoding::name).collect();
        options.insert(guess);
        let question = Question::new(&format!("encoding:{file}"), &format!("Encoding of {file}"), options);
        if self.context.user_answer(&question.key).is_none() {
            self.context.note(Note::of_guess(format!("Read {file} as {guess}"), ChoiceKey::read("encoding"), "…"));
            self.context.review.in_doubt |= confirmed.is_none();
        }
        let label = self.context.choose_one(question.guess([guess]));
        label.and_then(|label| Encoding::for_label(label.as_bytes())).unwrap_or(guessed.encoding)
    }

    /// Reads all clean files, feeds and layers as one network, and checks it.
    fn read_network(&mut self, progress: Progress) -> Option<(City, Vec<Alias>)> {
        let mut whole_networks = Vec::new();
        let mut layers = Vec::new();
        for (index, document) in self.documents.iter().enumerate() {
            if self.may_be_network(&document.name) && document.has_features(&self.context) {
                match self.decoded_content(index, &[], progress) {
                    Content::Layer(layer) => layers.push(layer.clone().with_outlines_as_points()),
                    Content::Tables(tables) => layers.extend(
                        self.table_layers(&document.name, tables).into_iter().map(Layer::with_outlines_as_points),
                    ),
                    content => whole_networks.push((document.name.as_str(), content)),
                }
            }
        }
        if !self.problems.is_empty() {
            return None;
        }
        let read = if whole_networks.is_empty() && layers.is_empty() {
            Err(self.no_network_problems())
        } else {
            networks::read(&whole_networks, layers, &mut self.roles, &mut self.context)
        };
        let (imported, provenance) = self.keep_problems(read)?;
        self.context.doubts.extend(doubts::check(&imported));
        Some((City { provenance, ..City::without_demand(imported.network) }, imported.aliases))
    }

    /// Reads the first file of zones that has counts. A table that gives them is taken out of `tables`.
    /// Other files of areas go to the backdrop.
    fn read_zones(&mut self, city: &mut City, tables: &mut Vec<SourceTable<'a>>, progress: Progress) {
        let mut files: Vec<(usize, &Document)> =
            self.documents.iter().enumerate().filter(|(_, it)| self.geography.zones.contains(&it.name)).collect();
        let is_of_areas = |content: &Content| matches!(content, Content::Layer(layer) if backdrop::is_of_areas(layer));
        files.sort_by_key(|(_, it)| {
            (self.roles.chosen(&it.name).is_none(), is_of_areas(&it.content), !zones::names_people(it))
        });
        let mut has_zones = false;
        for (index, Document { name, content, .. }) in files {
            let may_be_boundaries = is_of_areas(content) && self.roles.chosen(name).is_none();
            let lacks_counts =
                matches!(content, Content::Layer(layer) if may_be_boundaries && !zones::has_counts(layer, tables));
            if lacks_counts || (has_zones && may_be_boundaries && !zones::names_people(&self.documents[index])) {
                self.geography.backdrop.insert(name.clone());
            } else if !has_zones {
                self.read_zone_file(index, city, tables, progress);
                has_zones = !city.zones.is_empty() || !self.problems.is_empty();
            } else {
                self.roles.set_aside(
                    name,
                    "the population is taken from another file. Remove that one to use this",
                    false,
                );
            }
        }
    }

    fn read_zone_file(&mut self, index: usize, city: &mut City, tables: &mut Vec<SourceTable<'a>>, progress: Progress) {
        let name = &self.documents[index].name;
        let read = match self.decoded_content(index, &[], progress) {
            Content::Grid(grid) => zones::from_grid(name, grid, &city.network, &mut self.context),
            Content::Layer(layer) => {
                zones::from_layer(layer.clone(), tables, &city.network, &mut self.roles, &mut self.context)
            }
            Content::Tables(sheets) => {
                let largest = self.table_layers(name, sheets).into_iter().max_by_key(|layer| layer.features.len());
                let Some(layer) = largest else { return };
                zones::from_layer(layer, tables, &city.network, &mut self.roles, &mut self.context)
            }
            _ => return,
        };
        if let Some(read) = self.keep_problems(read) {
            let description = zones::add_to_city(name, read, city, &mut self.context);
            let description = self.keep_problems(description).unwrap_or_default();
            self.roles.assign(name, Role::Zones, description);
            self.context.review.far_files.extend(city.zones.is_empty().then(|| name.clone()));
        }
    }

    fn read_backdrop(&mut self, city: &mut City) {
        for Document { name, content, .. } in self.documents {
            let (Content::Layer(layer), true) = (content, self.geography.backdrop.contains(name)) else { continue };
            let outlines = backdrop::read(layer.clone(), &city.network, &mut self.context);
            let Some(outlines) = self.keep_problems(outlines) else { continue };
            if outlines.is_empty() {
                self.context.warn(format!("Nothing of {name} lies near the network. Check that it is of this city."));
                self.context.review.far_files.push(name.clone());
            }
            let description = format!("the map's backdrop, with {}", words::count(outlines.len(), "outline"));
            self.roles.assign(name, Role::Backdrop, description);
            city.outlines.extend(outlines);
        }
    }

    fn table_layers(&mut self, file: &str, tables: &[Table]) -> Vec<Layer> {
        let mut layers = Vec::new();
        for table in tables {
            let Some(mut geometry) = GeometryColumns::find_with_choices(file, table, &self.context) else { continue };
            geometry.apply_choices(file, table, &mut self.context);
            if let Some(layer) = self.keep_problems(geotable::to_layer(file, table, &geometry)) {
                layers.push(layer);
            }
        }
        layers
    }

    fn no_network_problems(&self) -> Problems {
        let fix = "Add the network: GeoJSON, a GTFS zip, or a table of stations with latitude and longitude columns.";
        if self.documents.is_empty() {
            return Problem::new("No files", "", fix).into();
        }
        let problem = |document: &Document| match document.content {
            Content::Other(kind) => Problem::new(&document.name, "", kind.message()),
            _ if self.geography.has(&document.name) => {
                Problem::new(&document.name, "", format!("It holds zones or outlines, and no stations. {fix}"))
            }
            _ => Problem::new(&document.name, "", format!("It gives no stations with positions. {fix}")),
        };
        Problems(self.documents.iter().map(problem).collect())
    }

    /// Returns the tables that may be demand or lookup tables.
    fn tables_without_positions(&mut self, aliases: &[Alias], progress: Progress) -> Vec<SourceTable<'a>> {
        let station_names: Vec<&str> = aliases.iter().map(|alias| alias.value.as_str()).collect();
        let mut found = Vec::new();
        for (index, document) in self.documents.iter().enumerate() {
            let file = document.name.as_str();
            if self.roles.chosen(file) == Some(Role::Ignore) || !matches!(document.content, Content::Tables(_)) {
                continue;
            }
            // A workbook may have the stations on one sheet and the trips on another.
            let has_positions =
                self.roles.is_assigned(file) || self.roles.is_set_aside(file) || self.geography.has(file);
            let content =
                if has_positions { &document.content } else { self.decoded_content(index, &station_names, progress) };
            let Content::Tables(tables) = content else { continue };
            for table in tables {
                if !has_positions || GeometryColumns::find_with_choices(file, table, &self.context).is_none() {
                    found.push(SourceTable { file, table });
                }
            }
        }
        found
    }
}
