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
    /// The encoding that was guessed, or `None` if the encoding is certain or the file is not text.
    pub guessed_encoding: Option<GuessedEncoding>,
    /// Whether the file only came along in a feed's zip, so that it is no fault if it is of no use.
    pub is_optional: bool,
}

pub struct GuessedEncoding {
    pub encoding: &'static Encoding,
    /// The file's bytes, which are kept so that it can be decoded again if the guess is wrong.
    pub bytes: Vec<u8>,
}

pub enum Content {
    /// A network in the clean form, and its features, by whose other properties the demand may name stations.
    Clean(Box<City>, Layer),
    Layer(Layer),
    Feed(Feed),
    Tables(Vec<Table>),
    Grid(Grid),
    Other(NonInput),
}

/// The kinds of file that are no input, and are set aside rather than refused.
#[derive(Clone, Copy)]
pub enum NonInput {
    /// A text such as a licence.
    Prose,
    NotGeoJson,
    /// What a server sent in place of the data.
    ErrorReply,
    /// A member of a zip that came along with the data.
    Unreadable,
}

impl NonInput {
    /// Returns the cause and then the fix.
    pub fn message(self) -> &'static str {
        match self {
            Self::Prose => "It holds no table. Separate its columns by commas, semicolons or tabs.",
            Self::NotGeoJson => "It is JSON, but not GeoJSON: it has no features. Export the layer as GeoJSON.",
            Self::ErrorReply => "It is a server's error reply, not the data. Download it again.",
            Self::Unreadable => "It cannot be read.",
        }
    }
}

impl Document {
    pub fn new(name: &str, content: Content) -> Self {
        Self { name: name.to_owned(), content, guessed_encoding: None, is_optional: false }
    }

    /// Returns whether the document holds features with positions: stations, track or zones.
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
