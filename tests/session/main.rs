//! The page's rules, run without a browser: the real session, reader and engine on a host in memory.

#[path = "../common/towns.rs"]
mod towns;

mod files;
mod fixtures;
mod host;
mod laws;
mod links;
mod made;
mod saving;
mod scenario;
mod selection;
mod storage;
mod tab;
mod user;
