//! A set of files, parsed once and then built into a city each time the user changes a choice.

use super::context::ImportContext;
use super::document::{Content, Document};
use super::read_file::{read_file, read_shapefiles};
use super::{Choices, Contents, Draft, Problems, Progress, SourceFile, draft, gtfs, zones};

pub struct Sources {
    documents: Vec<Document>,
}

impl Sources {
    /// Fails if a file cannot be parsed. The error then also lists the bad rows of the other files.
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
        // A problem with a whole file may only be due to the file that failed, so keep those that have a place.
        if let Err(Problems(others)) = sources.draft(&Choices::default(), progress).city {
            problems.extend(others.into_iter().filter(|problem| !problem.place.is_empty()));
        }
        Err(Problems(problems))
    }

    pub fn contents(&self) -> Contents {
        let zones = zones::zone_files(&self.documents, |_| None);
        let choices = Choices::default();
        let context = ImportContext::new(&choices);
        let has_network =
            self.documents.iter().any(|document| document.has_features(&context) && !zones.contains(&document.name));
        Contents { has_network, has_zones: !zones.is_empty() }
    }

    pub fn draft(&self, choices: &Choices, progress: Progress) -> Draft {
        draft::build(&self.documents, choices, progress)
    }
}

fn make_names_unique(documents: &mut [Document]) {
    for index in 1..documents.len() {
        if documents[..index].iter().any(|earlier| earlier.name == documents[index].name) {
            documents[index].name += &format!(" ({})", index + 1);
        }
    }
}
