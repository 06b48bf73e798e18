//! Files to read, and what the reader makes of them.

use nextline::internal::city::{CitySummary, Network, Station};
use nextline::internal::drawing::Layout;
use nextline::internal::import::{Choices, Problem, Problems, Review};
use nextline::internal::store::PROJECT_FILE;
use nextline::internal::work::{Likeness, OwnCity};

use super::Shared;
use super::cities::BaseCity;
use crate::browser::files::File;

#[derive(Clone, Default)]
pub struct Input {
    pub files: Vec<File>,
    pub choices: Choices,
    /// The city whose files these started from, if any.
    pub earlier: Option<Shared<BaseCity>>,
}

pub struct Draft {
    pub input: Input,
    pub city: Result<DraftCity, Problems>,
    pub review: Review,
}

#[derive(Clone)]
pub struct DraftCity {
    pub base: Shared<BaseCity>,
    pub layout: Shared<Layout>,
}

/// The name of a clean file that stands in for the files of a city that lacks them, such as an example or a project.
pub fn stand_in_name(city: &CitySummary, clean_name: &str) -> String {
    format!("{} (as read, {clean_name})", city.name())
}

pub fn is_stand_in(file: &File) -> bool {
    file.name.contains(" (as read, ")
}

/// A new file takes the place of one of the same name.
pub fn with_files(files: &[File], new: &[File]) -> Vec<File> {
    files.iter().filter(|old| new.iter().all(|file| file.name != old.name)).chain(new).cloned().collect()
}

impl Draft {
    /// Whether it fails only because of choices that name nothing in these files.
    pub fn has_only_bad_choices(&self) -> bool {
        self.city.as_ref().is_err_and(|problems| problems.0.iter().all(Problem::is_of_flag))
    }

    /// Whether its files are of one city, though some choice may need mending.
    pub fn fits_together(&self) -> bool {
        (self.city.is_ok() || self.has_only_bad_choices()) && self.review.far_files.is_empty()
    }

    /// Whether one of `files` is set aside, with all that it holds.
    pub fn leaves_unused(&self, files: &[File]) -> bool {
        files.iter().any(|file| {
            let roles = || self.review.files.iter().filter(|role| role.name.starts_with(&file.name));
            roles().next().is_some() && !roles().any(|role| role.is_used)
        })
    }

    /// How its `city` compares with the one on screen.
    pub fn likeness(&self, city: &BaseCity, on_screen: Option<&Shared<BaseCity>>) -> Likeness {
        let Some(old) = on_screen else { return Likeness::OtherCity };
        let is_same_city = has_most_stations_of(&city.summary.network, &old.summary.network);
        if self.input.earlier.as_ref() == Some(old) && (is_same_city || self.input.files == old.files) {
            Likeness::NewReading
        } else if is_same_city {
            Likeness::SameCity
        } else {
            Likeness::OtherCity
        }
    }
}

/// Under the same ids, and within a kilometre.
fn has_most_stations_of(new: &Network, old: &Network) -> bool {
    let stays = |station: &&Station| {
        new.find(&station.id).is_some_and(|it| new.position(it).straight_km(station.position) < 1.0)
    };
    2 * old.stations().iter().filter(stays).count() > old.station_count()
}

/// Files seldom give their city a name, and the list of cities must tell them apart.
pub fn default_name(city: &CitySummary) -> String {
    let network = &city.network;
    let hub = network
        .text_order()
        .iter()
        .copied()
        .max_by_key(|&station| (network.lines_at(station).count(), city.trips_starting[station.place()] as u64));
    let around = || format!("Network around {}", hub.map_or("", |hub| network.name(hub)));
    city.provenance.name.clone().unwrap_or_else(around)
}

pub fn own_city(base: &BaseCity, choices: Choices) -> OwnCity {
    let mut city = OwnCity {
        id: base.id.clone(),
        name: Some(default_name(&base.summary)),
        fingerprint: Some(base.fingerprint.clone()),
        choices,
        ..OwnCity::default()
    };
    for file in &base.files {
        match &file.address {
            Some(address) => city.addresses.push(address.clone()),
            None => city.file_names.push(file.name.clone()),
        }
    }
    // Nobody else can have the stand-ins, so only a project gives them this city.
    if base.files.is_empty() || base.files.iter().any(is_stand_in) {
        (city.addresses, city.file_names) = (Vec::new(), vec![PROJECT_FILE.to_owned()]);
    }
    city
}
