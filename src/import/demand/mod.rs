//! Reads a table of trips into the demand between the stations of a network.
//!
//! `read` lists the steps. A table is a list of `pairs` or a `matrix`. Both become `entries`, which are filtered
//! (`filters`), dated (`period`) and then matched to stations (`matching`).

mod columns;
mod counts;
mod dates;
mod entries;
mod filters;
mod header_row;
mod labels;
mod lookup;
mod matching;
mod matrix;
mod matrix_entries;
mod matrix_search;
mod matrix_totals;
mod pair_entries;
mod pairs;
mod period;
mod read;
mod renamed;
mod source_table;
mod station_index;
mod station_names;
mod trip_table;

pub use read::read;
pub use source_table::SourceTable;
