//! The browser's own interfaces, in the shapes that the page needs.

pub mod address;
pub mod files;
pub mod focus;
mod host;
pub mod pool;
pub mod reader;
pub mod storage;
mod worker;

pub use host::Browser;
