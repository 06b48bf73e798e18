//! A set of files, parsed once and then built into a city each time the user changes a choice.

use super::context::ImportContext;
use super::document::{Content, Document, NonInput};
use super::files::{GeometryColumns, geotable};
use super::geography::Geography;
use super::network::{crs, geometry::to_position};
use super::read_file::{read_file, read_shapefiles};
use super::{Choices, Contents, Draft, Problem, Problems, Progress, SourceFile, draft, gtfs};
use crate::city::Position;

pub struct Sources {
    documents: Vec<Document>,
}

impl Sources {
    /// Parses the files. Fails if one cannot be parsed, and the error then also lists the bad rows of the other files.
    pub fn read(mut files: Vec<SourceFile>, progress: Progress) -> Result<Self, Problems> {
        // The result must not depend on the order in which the files are given.
        files.sort_by(|a, b| a.name.cmp(&b.name).then_with(|| a.bytes.cmp(&b.bytes)));
        files.dedup_by(|a, b| a.name == b.name && a.bytes == b.bytes);
        let mut documents = Vec::new();
        let mut problems = Vec::new();
        match gtfs::read_unzipped(&mut files, progress) {
            Some(Ok(feed)) => documents.push(Document::new(gtfs::UNZIPPED_FEED_NAME, Content::Feed(feed))),
            Some(Err(Problems(found))) => problems.extend(found),
            None => {}
        }
        documents.extend(read_shapefiles(&mut files, &mut problems));
        for file in files {
            progress(&file.name, 0.0);
            match read_file(file, progress) {
                Ok(read) => documents.extend(read),
                Err(Problems(found)) => problems.extend(found),
            }
        }
        make_names_unique(&mut documents);
        let sources = Self { documents };
        if problems.is_empty() {
            return Ok(sources);
        }
        // A problem with a whole file may only be due to the file that failed, so only those that have a place are
        // kept.
        if let Err(Problems(others)) = sources.draft(&Choices::default(), progress).city {
            problems.extend(others.into_iter().filter(|problem| !problem.place.is_empty()));
        }
        Err(Problems(problems))
    }

    pub fn contents(&self) -> Contents {
        let (geography, choices) = (Geography::of(&self.documents, |_| None), Choices::default());
        let context = ImportContext::new(&choices);
        let of_network = || self.documents.iter().filter(|it| it.has_features(&context) && !geography.has(&it.name));
        Contents { has_network: of_network().next().is_some(), centre: of_network().find_map(centre_of) }
    }

    /// Returns why each of the files with these names cannot be used, if it holds no data at all.
    pub fn unusable_files(&self, names: &[&str]) -> Problems {
        let problem = |document: &Document| match document.content {
            // A text may be the licence that came with the data, which the review lists as set aside.
            Content::Other(kind @ (NonInput::NotGeoJson | NonInput::ErrorReply))
                if names.contains(&&*document.name) =>
            {
                Some(Problem::new(&document.name, "", kind.message()))
            }
            Content::Other(kind) if names == [&document.name] => Some(Problem::new(&document.name, "", kind.message())),
            _ => None,
        };
        Problems(self.documents.iter().filter_map(problem).collect())
    }

    pub fn draft(&self, choices: &Choices, progress: Progress) -> Draft {
        draft::build(&self.documents, choices, progress)
    }
}

/// Returns the position of one of a document's stations or features, or `None` if it does not say in which system its
/// coordinates are.
fn centre_of(Document { name, content, .. }: &Document) -> Option<Position> {
    let mut layer = match content {
        Content::Clean(city, _) => return city.network.stations().iter().map(|station| station.position).next(),
        Content::Feed(feed) => return feed.stops.iter().skip(feed.stops.len() / 2).find_map(|stop| stop.position),
        Content::Layer(layer) => layer.clone(),
        Content::Tables(tables) => {
            tables.iter().find_map(|table| geotable::to_layer(name, table, &GeometryColumns::find(table)?).ok())?
        }
        Content::Grid(_) | Content::Other(_) => return None,
    };
    crs::convert_layer(&mut layer, None, &mut ImportContext::new(&Choices::default())).ok()?;
    Some(to_position(layer.features.get(layer.features.len() / 2)?.shape.first_coordinate()))
}

fn make_names_unique(documents: &mut [Document]) {
    for index in 1..documents.len() {
        if documents[..index].iter().any(|earlier| earlier.name == documents[index].name) {
            documents[index].name += &format!(" ({})", index + 1);
        }
    }
}
