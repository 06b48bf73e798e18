//! Names as people vary them, and the words that headers use.

mod likeness;
mod spelling;
pub mod vocabulary;

pub use likeness::Name;
pub use spelling::{code_parts, key, slug, stem, without_platform, words};
