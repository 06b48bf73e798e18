//! Parameters, presets, and the links that carry them.

mod declarations;
mod domain;
mod error;
mod link;
mod link_values;
mod options;
mod paper_block;
mod preset;
mod values;
mod wording;

pub use declarations::{Affects, DECLARATIONS, Declaration, Group, Parameters, Setting, markdown_table};
pub use domain::{Control, HEADWAY_RANGE};
pub use error::{ParameterError, what_to_give};
pub use link::{Link, LinkedFiles, ShownLine};
pub use options::{
    Choice, Choose, Circuity, Effort, Insertion, Method, Model, Objective, Regression, Routing, RunningTimes,
};
pub use paper_block::with_paper_block;
pub use preset::{PRESETS, Preset};
pub use values::{Cost, Length, LineHeadways, ModelChoice, StationList, Target};
pub use wording::{Wording, label};
