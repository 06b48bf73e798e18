//! Parsers of single file formats, and the tables and features that they produce.

pub mod archive;
mod biff;
pub mod cut_off;
pub mod delimited;
mod feature;
mod geometry_cell;
mod geometry_columns;
pub mod geotable;
pub mod geotiff;
pub mod json;
pub mod number;
mod overpass;
pub mod shapefile;
pub mod table;
pub mod text;
pub mod workbook;

pub use feature::{
    AS_WRITTEN, Axes, Coordinate, FEATURE_ID, FILE_NAME, FILLED_DOWN, Feature, Layer, SHEET_NAME, Shape,
};
pub use geometry_columns::GeometryColumns;
pub use table::Table;
