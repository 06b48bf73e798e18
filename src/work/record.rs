//! A record: one city, and the work on it.

use super::Work;
use crate::city::Fingerprint;
use crate::import::Choices;
use crate::params::{Link, LinkedFiles};

#[derive(Clone, Debug, PartialEq)]
pub struct Record {
    pub city: CitySource,
    pub work: Work,
    /// Why this record stands beside the user's main one for its city, if it does.
    pub copy: Option<CopyReason>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum CitySource {
    /// A city that the site comes with.
    Example {
        id: String,
    },
    Own(Box<OwnCity>),
}

/// A city that the user added.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct OwnCity {
    /// The id is new for each reading of files, so that it stands for one set of stations and trips.
    pub id: String,
    /// The name that the list of cities shows.
    pub name: Option<String>,
    /// The addresses of those of its files that were fetched.
    pub addresses: Vec<String>,
    /// The names of its other files.
    pub file_names: Vec<String>,
    /// A code that an earlier release did not store is empty until the city is opened.
    pub fingerprint: Fingerprint,
    /// How its files were read.
    pub choices: Choices,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CopyReason {
    /// A link was opened that would have replaced part of the main record.
    Link,
    /// Two tabs changed the record, and this is the version that the user did not choose.
    OtherTab,
}

impl CitySource {
    pub fn id(&self) -> &str {
        match self {
            Self::Example { id } => id,
            Self::Own(own) => &own.id,
        }
    }

    pub fn own(&self) -> Option<&OwnCity> {
        if let Self::Own(own) = self { Some(own) } else { None }
    }
}

impl OwnCity {
    fn linked_files(&self) -> LinkedFiles {
        let Self { addresses, file_names, fingerprint, choices, .. } = self.clone();
        let code = [fingerprint.code, fingerprint.release_2_code].into_iter().find(|code| !code.is_empty());
        LinkedFiles { addresses, names: file_names, reading: choices.flags(), fingerprint: code }
    }

    /// Returns whether it is the city that a link was made with. A link without a fingerprint has only its files' addresses
    /// and names to go by.
    pub fn is_read_from(&self, files: &LinkedFiles) -> bool {
        let period = |choices: &Choices| choices.answers.get("period").cloned();
        match &files.fingerprint {
            None => {
                files.count() > 0
                    && self.addresses == files.addresses
                    && files.names.iter().all(|name| self.file_names.contains(name))
            }
            Some(code) if *code == self.fingerprint.code => true,
            // Release 2's code does not know the period, which the user may have stated.
            Some(code) => {
                self.fingerprint.matches(code) && period(&self.choices) == period(&Choices::from_flags(&files.reading))
            }
        }
    }

    /// Returns whether its files have the names of a link's, so that reading them as the sender did may give that city.
    pub fn has_names_of(&self, files: &LinkedFiles) -> bool {
        let own = self.linked_files();
        own.count() == files.count() && own.sources().iter().all(|name| files.sources().contains(name))
    }
}

impl Record {
    pub fn of_example(id: &str, work: Work) -> Self {
        Self { city: CitySource::Example { id: id.to_owned() }, work, copy: None }
    }

    /// Returns the link to this work, which names the example or the files.
    pub fn link(&self) -> Link {
        match &self.city {
            CitySource::Example { id } => Link { example: Some(id.clone()), ..self.work.link() },
            CitySource::Own(own) => Link { files: own.linked_files(), ..self.work.link() },
        }
    }
}
