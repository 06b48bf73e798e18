//! Text matching: normal forms of station names, their similarity, and the keywords of column headers.

mod normalize;
mod similarity;
mod tokenize;
pub mod vocabulary;

pub use normalize::{code_parts, key, slug, stem, without_platform};
pub use similarity::Name;
pub use tokenize::{tokenize, tokenize_header};
