//! The role of each file: network, demand, zones, lookup table or ignored.

use std::collections::BTreeMap;

use super::context::{ImportContext, same_text};
use super::document::{Content, Document};
use super::{FileRole, Question, QuestionOption};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Network,
    Demand,
    Zones,
    Lookup,
    Ignore,
}

impl Role {
    fn option(self) -> QuestionOption {
        match self {
            Self::Network => QuestionOption::new("network", "stations or track"),
            Self::Demand => QuestionOption::new("demand", "trips"),
            Self::Zones => QuestionOption::new("zones", "population and jobs"),
            Self::Lookup => QuestionOption::new("lookup", "names for station codes"),
            Self::Ignore => QuestionOption::new("ignore", "set aside"),
        }
    }

    fn possible_for(content: &Content) -> &'static [Self] {
        match content {
            Content::Tables(_) => &[Self::Network, Self::Demand, Self::Zones, Self::Lookup, Self::Ignore],
            Content::Layer(_) => &[Self::Network, Self::Zones, Self::Ignore],
            Content::Grid(_) => &[Self::Zones, Self::Ignore],
            Content::Other(_) => &[Self::Ignore],
            _ => &[Self::Network, Self::Ignore],
        }
    }
}

/// Both maps are by file name.
pub struct Roles {
    /// What the user asked for.
    chosen: BTreeMap<String, Role>,
    /// What the files were read as.
    assigned: BTreeMap<String, Assignment>,
}

struct Assignment {
    /// The first role that the file was given.
    role: Role,
    /// A workbook can be read for several things.
    descriptions: Vec<String>,
}

fn question_key(file: &str) -> String {
    format!("role:{file}")
}

impl Roles {
    /// Reads the user's answers early. The questions themselves are recorded last, once the guesses are known.
    pub fn new(documents: &[Document], context: &ImportContext) -> Self {
        let mut chosen = BTreeMap::new();
        for Document { name, content, .. } in documents {
            if let Some([answer, ..]) = context.user_answer(&question_key(name))
                && let Some(role) =
                    Role::possible_for(content).iter().find(|role| same_text(&role.option().value, answer))
            {
                chosen.insert(name.clone(), *role);
            }
        }
        Self { chosen, assigned: BTreeMap::new() }
    }

    pub fn chosen(&self, file: &str) -> Option<Role> {
        self.chosen.get(file).copied()
    }

    pub fn is_assigned(&self, file: &str) -> bool {
        self.assigned.contains_key(file)
    }

    pub fn assign(&mut self, file: &str, role: Role, description: String) {
        let assignment = self.assigned.entry(file.to_owned()).or_insert(Assignment { role, descriptions: Vec::new() });
        assignment.descriptions.push(description);
    }

    pub fn add_to_review(&self, documents: &[Document], context: &mut ImportContext) {
        for Document { name, content, .. } in documents {
            let (role, taken_for) = match self.assigned.get(name) {
                Some(assignment) => (assignment.role, assignment.descriptions.join("; ")),
                None => (Role::Ignore, "set aside".to_owned()),
            };
            if role == Role::Ignore && self.chosen(name).is_none() {
                if matches!(content, Content::Other(_)) {
                    context.note(format!("Set aside {name}, which holds no stations, track or trips."));
                } else {
                    context.warn(format!("Set aside {name}, which adds nothing to the files that were read."));
                }
            }
            let options = Role::possible_for(content).iter().map(|role| role.option());
            let question = Question::labelled(&question_key(name), &format!("Role of {name}"), options);
            context.choose_one(question.guess([role.option().value]));
            context.review.files.push(FileRole {
                name: name.clone(),
                taken_for,
                is_network: role == Role::Network,
                is_zones: role == Role::Zones,
            });
        }
    }
}
