//! The reader, on invented towns.

#[path = "../common/published.rs"]
mod published;

mod bad_input;
mod choices;
mod demand;
mod geojson;
mod gtfs;
mod interchanges;
mod matching;
mod matrices;
mod properties;
mod resaved;
mod station_tables;
mod timetables;
mod track;
mod workbooks;
mod zones;
