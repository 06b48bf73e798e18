//! What a session does, and what it shows. Each file adds the methods of one subject to `Session`.
//!
//! A command changes what the user has asked for. The `reconcile_*` methods then bring all else into line with it, so no
//! command needs to know what depends on it.

mod accepting;
mod batches;
mod cities;
mod city_list;
mod drawing;
mod exporting;
mod form;
mod importing;
mod linking;
mod placing;
mod planning;
mod resuming;
mod saving;
mod scenario;
mod selecting;
mod undo;
mod update;

pub use city_list::CityOption;
pub use saving::SaveStatus;
