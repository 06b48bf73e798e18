//! A parsed file, before it is given a role.

use encoding_rs::Encoding;

use super::context::ImportContext;
use super::files::geotiff::Grid;
use super::files::{GeometryColumns, Layer, Table};
use super::gtfs::Feed;
use crate::city::City;

pub struct Document {
    pub name: String,
    pub content: Content,
    /// None if the encoding is certain, or the file is not text.
    pub guessed_encoding: Option<GuessedEncoding>,
    /// Whether it only came along in a feed's zip, so that it is no fault if it is of no use.
    pub is_optional: bool,
}

pub struct GuessedEncoding {
    pub encoding: &'static Encoding,
    /// Kept so that the file can be decoded again if the guess is wrong.
    pub bytes: Vec<u8>,
}

pub enum Content {
    /// A network in the clean form, and its features, by whose other properties the demand may name stations.
    Clean(Box<City>, Layer),
    Layer(Layer),
    Feed(Feed),
    Tables(Vec<Table>),
    Grid(Grid),
    /// A valid file that is not an input, such as a licence. Holds the reason.
    Other(&'static str),
}

impl Document {
    pub fn new(name: &str, content: Content) -> Self {
        Self { name: name.to_owned(), content, guessed_encoding: None, is_optional: false }
    }

    /// Whether it holds features with positions: stations, track or zones.
    pub fn has_features(&self, context: &ImportContext) -> bool {
        match &self.content {
            Content::Clean(..) | Content::Layer(_) | Content::Feed(_) => true,
            Content::Tables(tables) => {
                tables.iter().any(|table| GeometryColumns::find_with_choices(&self.name, table, context).is_some())
            }
            Content::Grid(_) | Content::Other(_) => false,
        }
    }
}
