//! The role of each file: network, demand, zones, backdrop, lookup table or ignored.

use std::collections::BTreeMap;

use super::context::{ImportContext, same_text};
use super::document::{Content, Document, NonInput};
use super::{FileRole, Question, QuestionOption};
use crate::city::{DoubtKind, Fix, Flag, words};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Network,
    Demand,
    Zones,
    Backdrop,
    Lookup,
    Ignore,
}

impl Role {
    fn option(self) -> QuestionOption {
        match self {
            Self::Network => QuestionOption::new("network", "stations or track"),
            Self::Demand => QuestionOption::new("demand", "trips"),
            Self::Zones => QuestionOption::new("zones", "population and jobs"),
            Self::Backdrop => QuestionOption::new("backdrop", "water, parks or boundaries"),
            Self::Lookup => QuestionOption::new("lookup", "names for station codes"),
            Self::Ignore => QuestionOption::new("ignore", "set aside"),
        }
    }

    fn possible_for(content: &Content) -> &'static [Self] {
        match content {
            Content::Tables(_) => &[Self::Network, Self::Demand, Self::Zones, Self::Lookup, Self::Ignore],
            Content::Layer(_) => &[Self::Network, Self::Zones, Self::Backdrop, Self::Ignore],
            Content::Grid(_) => &[Self::Zones, Self::Ignore],
            Content::Other(_) => &[Self::Ignore],
            _ => &[Self::Network, Self::Ignore],
        }
    }
}

/// The roles of the files. Each map is by file name.
pub struct Roles {
    /// The roles that the user asked for.
    chosen: BTreeMap<String, Role>,
    /// The roles that the files were read in.
    assigned: BTreeMap<String, Assignment>,
    set_aside: BTreeMap<String, SetAside>,
}

struct SetAside {
    reason: &'static str,
    /// Whether the user would not expect the file to be read, so that it raises no doubt.
    is_expected: bool,
}

struct Assignment {
    /// The first role that the file was given.
    role: Role,
    /// What the file was read for. A workbook can be read for several things.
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
        let mut roles = Self { chosen, assigned: BTreeMap::new(), set_aside: BTreeMap::new() };
        for document in documents {
            if matches!(document.content, Content::Other(NonInput::ErrorReply)) {
                roles.set_aside(&document.name, "it is a server's error reply, not the data. Download it again", true);
            } else if document.is_optional || matches!(document.content, Content::Other(_)) {
                roles.set_aside(&document.name, "it holds no stations, track or trips that can be used", true);
            }
        }
        roles
    }

    pub fn chosen(&self, file: &str) -> Option<Role> {
        self.chosen.get(file).copied()
    }

    pub fn is_assigned(&self, file: &str) -> bool {
        self.assigned.contains_key(file)
    }

    pub fn is_set_aside(&self, file: &str) -> bool {
        self.set_aside.contains_key(file)
    }

    /// Says why a file is not read, unless it is assigned a role later.
    pub fn set_aside(&mut self, file: &str, reason: &'static str, is_expected: bool) {
        self.set_aside.entry(file.to_owned()).or_insert(SetAside { reason, is_expected });
    }

    pub fn assign(&mut self, file: &str, role: Role, description: String) {
        let assignment = self.assigned.entry(file.to_owned()).or_insert(Assignment { role, descriptions: Vec::new() });
        assignment.descriptions.push(description);
    }

    /// Notes that a file went unused, and returns the reason for the review.
    fn report_unused(&self, file: &str, content: &Content, context: &mut ImportContext) -> String {
        let set_aside = self.set_aside.get(file);
        let reason = set_aside.map_or("it adds nothing to the files that were read", |it| it.reason);
        context.note(format!("Set aside {file}, as {reason}."));
        if set_aside.is_none_or(|it| !it.is_expected) {
            let read_it = Fix::new("Read it as part of the network", [Flag::read(&question_key(file), "network")]);
            let fixes =
                if matches!(content, Content::Clean(..) | Content::Feed(_)) { vec![read_it] } else { Vec::new() };
            context.doubt(DoubtKind::UnusedFile, file, format!("{file} went unused, as {reason}."), fixes);
        }
        match content {
            Content::Other(kind) => kind.message().to_owned(),
            _ => format!("{}.", words::capitalised(reason)),
        }
    }

    pub fn add_to_review(&self, documents: &[Document], context: &mut ImportContext) {
        for Document { name, content, .. } in documents {
            let (role, taken_for) = match self.assigned.get(name) {
                Some(assignment) => (assignment.role, assignment.descriptions.join("; ")),
                None => (Role::Ignore, "set aside".to_owned()),
            };
            let reason = (role == Role::Ignore).then(|| match self.chosen(name) {
                None => self.report_unused(name, content, context),
                Some(Role::Ignore) => "You chose to set it aside.".to_owned(),
                Some(chosen) => format!("It gave no {}, which you chose it for.", chosen.option().label),
            });
            let options = Role::possible_for(content).iter().map(|role| role.option());
            let question = Question::labelled(&question_key(name), &format!("Role of {name}"), options);
            context.choose_one(question.guess([role.option().value]));
            context.review.files.push(FileRole {
                name: name.clone(),
                taken_for,
                is_used: role != Role::Ignore,
                reason,
            });
        }
    }
}
