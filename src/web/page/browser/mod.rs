//! The browser's own interfaces, in the shapes that the page needs.

pub mod files;
pub mod storage;
mod worker;
pub mod workers;
