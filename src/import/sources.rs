//! A set of files, parsed once and then drafted into a city as often as the user changes a choice.

use super::{Choices, Problem, Problems, Review, clean};
use crate::city::City;

pub const MAX_FILE_BYTES: u64 = 500_000_000;

#[derive(Clone, Debug)]
pub struct SourceFile {
    pub name: String,
    pub bytes: Vec<u8>,
}

/// Takes the name of the file being read, and the share of it that is done.
pub type Progress<'a> = &'a mut dyn FnMut(&str, f64);

pub struct Sources(Vec<SourceFile>);

pub struct Draft {
    /// Without a demand file, its demand is of the kind `None`.
    pub city: Result<City, Problems>,
    /// Filled in as far as reading got, so that a question can settle a problem.
    pub review: Review,
}

impl Sources {
    pub fn read(files: Vec<SourceFile>, _progress: Progress) -> Result<Self, Problems> {
        Ok(Self(files))
    }

    /// Whether any file holds stations or track, or the files are demand for a network loaded earlier.
    pub fn has_network(&self) -> bool {
        self.0.iter().any(|file| file.name.ends_with("json"))
    }

    pub fn draft(&self, _choices: &Choices, _progress: Progress) -> Draft {
        let text = |suffix: &str| {
            let file = self.0.iter().find(|file| file.name.ends_with(suffix))?;
            Some(String::from_utf8_lossy(&file.bytes))
        };
        let city = match text("json") {
            Some(network) => clean::read_city(&network, text("csv").as_deref()),
            None => Err(Problem::new("", "", "Add a network.geojson.").into()),
        };
        Draft { city, review: Review::default() }
    }
}
