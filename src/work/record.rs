//! A record: one city, and the work on it.

use super::Work;
use crate::import::Choices;
use crate::params::Link;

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
#[derive(Clone, Debug, PartialEq)]
pub struct OwnCity {
    /// New for each reading of files, so that it stands for one set of stations and trips.
    pub id: String,
    /// For the list of cities.
    pub name: Option<String>,
    /// Where its files were fetched from, if they were.
    pub addresses: Vec<String>,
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

impl Record {
    pub fn of_example(id: &str, work: Work) -> Self {
        Self { city: CitySource::Example { id: id.to_owned() }, work, copy: None }
    }

    /// The link to this work, which names the example or the addresses of the files.
    pub fn link(&self) -> Link {
        match &self.city {
            CitySource::Example { id } => Link { example: Some(id.clone()), ..self.work.link() },
            CitySource::Own(own) => Link { data: own.addresses.clone(), ..self.work.link() },
        }
    }
}
