//! The user's work, as projects and the browser's storage keep it.

use serde::{Deserialize, Serialize};

use super::sentences;
use crate::city::{NamedLine, Network, Scenario};
use crate::import::Choices;
use crate::plan::Plan;

pub const PROJECT_FILE: &str = "project.nextline.json";

/// Whether a file is meant as a project, from its name and its first bytes.
pub fn is_project(name: &str, start: &[u8]) -> bool {
    // Without its zero bytes, UTF-16 shows the mark too.
    let start = String::from_utf8_lossy(&start[..start.len().min(1024)]).replace('\0', "");
    name.ends_with(".nextline.json") || start.contains("\"nextline_project\"")
}

/// All that the user has done with a city. Stations go by id.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Work {
    /// The preset, the parameters and the drawn line, as the fragment of a link.
    pub link: String,
    /// How the city's own files were read.
    pub choices: Choices,
    pub scenario: Scenario,
    pub pinned: Vec<NamedLine>,
    /// The lines that were proposed when it was saved, best first.
    pub proposed: Vec<NamedLine>,
}

impl Work {
    /// Drops the lines that stop where `network` has no station, and the planned stations that it now has. Names each.
    pub fn fit_to(&mut self, network: &Network) -> Vec<String> {
        let Scenario { planned, built } = &mut self.scenario;
        let existing = planned.extract_if(.., |station| network.index_of(&station.id).is_some());
        let mut dropped: Vec<String> =
            existing.map(|station| format!("the planned station {}", station.name)).collect();
        let is_known = |id: &String| network.index_of(id).is_some() || planned.iter().any(|station| station.id == *id);
        for lines in [built, &mut self.pinned] {
            let unfit = lines.extract_if(.., |line| !line.stations.iter().all(is_known));
            dropped.extend(unfit.map(|line| format!("the line {}", line.name)));
        }
        dropped
    }

    pub fn lines_of(network: &Network, plan: &Plan) -> Vec<NamedLine> {
        let named =
            |stops: &[usize]| NamedLine { name: sentences::title(network, stops), stations: network.ids(stops) };
        plan.proposals.iter().map(|line| named(&line.stations)).collect()
    }
}
