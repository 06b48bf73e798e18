//! A set of files, parsed once and then drafted into a city as often as the user changes a choice.

use super::files::geotable::Geometry;
use super::files::{self, Content, Document};
use super::{Choices, Problems, Progress, Review, SourceFile, draft, gtfs};
use crate::city::{City, Order};

pub struct Sources(Vec<Document>);

pub struct Draft {
    /// Without a demand file, its demand is of the kind `None`.
    pub city: Result<City, Problems>,
    /// Filled in as far as reading got, so that a question can settle a problem.
    pub review: Review,
}

impl Sources {
    /// Fails if a file cannot be read at all, with the faults in the rows of the others too.
    pub fn read(mut files: Vec<SourceFile>, progress: Progress) -> Result<Self, Problems> {
        // The order in which files are given must not reach the result.
        files.order_by(|a, b| (&a.name, &a.bytes).cmp(&(&b.name, &b.bytes)));
        files.dedup_by(|a, b| a.name == b.name && a.bytes == b.bytes);
        let (mut documents, mut problems) = (Vec::<Document>::new(), Vec::new());
        let feed = gtfs::read_loose(&mut files, progress);
        let feed = feed.map(|feed| feed.map(|feed| vec![Document::new(gtfs::LOOSE_FEED, Content::Feed(feed))]));
        let others = files.into_iter().map(|file| {
            progress(&file.name, 0.0);
            files::read(file, progress)
        });
        for read in feed.into_iter().chain(others) {
            match read {
                Ok(read) => documents.extend(read),
                Err(Problems(found)) => problems.extend(found),
            }
        }
        for index in 1..documents.len() {
            if documents[..index].iter().any(|earlier| earlier.name == documents[index].name) {
                documents[index].name += &format!(" ({})", index + 1);
            }
        }
        let sources = Self(documents);
        if problems.is_empty() {
            return Ok(sources);
        }
        let Problems(others) = sources.draft(&Choices::default(), progress).city.err().unwrap_or_default();
        problems.extend(others.into_iter().filter(|problem| !problem.place.is_empty()));
        Err(Problems(problems))
    }

    /// Whether any file holds stations or track, or the files are demand for a network loaded earlier.
    pub fn has_network(&self) -> bool {
        self.0.iter().any(|document| match &document.content {
            Content::Tables(tables) => tables.iter().any(|table| Geometry::find(table).is_some()),
            Content::Other(_) => false,
            _ => true,
        })
    }

    pub fn draft(&self, choices: &Choices, progress: Progress) -> Draft {
        draft::draft(&self.0, choices, progress)
    }
}
