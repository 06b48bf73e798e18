//! What each file is taken for.

use std::collections::BTreeMap;

use super::context::{ImportContext, same_text};
use super::files::{Content, Document};
use super::{FileRole, Question};
use crate::city::Gather;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Network,
    Demand,
    Lookup,
    Ignore,
}

impl Role {
    /// As `--read role:FILE=…` takes it, and as the review shows it.
    fn option(self) -> (&'static str, &'static str) {
        match self {
            Self::Network => ("network", "stations or track"),
            Self::Demand => ("demand", "trips"),
            Self::Lookup => ("lookup", "names for station codes"),
            Self::Ignore => ("ignore", "set aside"),
        }
    }

    fn open_to(content: &Content) -> &'static [Self] {
        match content {
            Content::Tables(_) => &[Self::Network, Self::Demand, Self::Lookup, Self::Ignore],
            Content::Other(_) => &[Self::Ignore],
            _ => &[Self::Network, Self::Ignore],
        }
    }
}

#[derive(Default)]
pub struct Roles {
    given: BTreeMap<String, Role>,
    taken: BTreeMap<String, (Role, Vec<String>)>,
}

fn key(file: &str) -> String {
    format!("role:{file}")
}

impl Roles {
    /// The question is put last, when the guess is known, but its answer is needed first.
    pub fn new(documents: &[Document], context: &ImportContext) -> Self {
        let given = documents.iter().filter_map(|document| {
            let answer = context.user_answer(&key(&document.name))?.first()?;
            let role = Role::open_to(&document.content).iter().find(|role| same_text(role.option().0, answer))?;
            Some((document.name.clone(), *role))
        });
        Self { given: given.gather(), taken: BTreeMap::new() }
    }

    pub fn given(&self, file: &str) -> Option<Role> {
        self.given.get(file).copied()
    }

    pub fn is_taken(&self, file: &str) -> bool {
        self.taken.contains_key(file)
    }

    /// A workbook can be taken for several things.
    pub fn take(&mut self, file: &str, role: Role, description: String) {
        let taken = self.taken.entry(file.to_owned()).or_insert((role, Vec::new()));
        taken.1.push(description);
    }

    pub fn report(&self, documents: &[Document], context: &mut ImportContext) {
        for Document { name, content, .. } in documents {
            let (role, taken_for) = match self.taken.get(name) {
                Some((role, descriptions)) => (*role, descriptions.join("; ")),
                None => (Role::Ignore, "set aside".to_owned()),
            };
            if role == Role::Ignore && self.given(name).is_none() {
                match content {
                    Content::Other(_) => {
                        context.note(format!("Set aside {name}, which holds no stations, track or trips."))
                    }
                    _ => context.warn(format!("Set aside {name}, which adds nothing to the files that were read.")),
                }
            }
            let options = Role::open_to(content)
                .iter()
                .map(|role| role.option())
                .map(|(value, label)| crate::import::QuestionOption::new(value, label));
            context.choose_one(
                Question::labelled(&key(name), &format!("Role of {name}"), options).guess([role.option().0]),
            );
            context.review.files.push(FileRole { name: name.clone(), taken_for, is_network: role == Role::Network });
        }
    }
}
