//! A record: one city, and the work on it.

use super::Work;
use crate::import::Choices;
use crate::params::{Link, LinkedFiles};

#[derive(Clone, Debug, PartialEq)]
pub struct Record {
    pub city: CitySource,
    pub work: Work,
    /// Set if this record stands beside the user's main one for its city.
    pub copy: Option<CopyReason>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum CitySource {
    /// One that the site comes with.
    Example {
        id: String,
    },
    Own(Box<OwnCity>),
}

/// A city that the user added.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct OwnCity {
    /// New for each reading of files, so that it stands for one set of stations and trips.
    pub id: String,
    /// For the list of cities.
    pub name: Option<String>,
    /// Of those of its files that were fetched.
    pub addresses: Vec<String>,
    /// Of its other files.
    pub file_names: Vec<String>,
    /// None for a city that release 1 stored, until it is opened.
    pub fingerprint: Option<String>,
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
        LinkedFiles { addresses, names: file_names, reading: choices.flags(), fingerprint }
    }

    /// Whether it is the city that a link was made with. A released link has only addresses to go by.
    pub fn is_read_from(&self, files: &LinkedFiles) -> bool {
        match files.fingerprint {
            Some(_) => self.fingerprint == files.fingerprint,
            None => files.count() > 0 && self.addresses == files.addresses,
        }
    }
}

impl Record {
    pub fn of_example(id: &str, work: Work) -> Self {
        Self { city: CitySource::Example { id: id.to_owned() }, work, copy: None }
    }

    /// The link to this work, which names the example or the files.
    pub fn link(&self) -> Link {
        match &self.city {
            CitySource::Example { id } => Link { example: Some(id.clone()), ..self.work.link() },
            CitySource::Own(own) => Link { files: own.linked_files(), ..self.work.link() },
        }
    }
}
