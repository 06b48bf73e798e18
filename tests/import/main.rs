//! The reader, on invented towns and on real cities.

#[path = "../common/data.rs"]
mod data;

mod bad_input;
mod choices;
mod demand;
mod geojson;
mod gtfs;
mod interchanges;
mod matching;
mod matrices;
mod properties;
mod real_cities;
mod resaved;
mod station_tables;
mod town;
mod track;
mod workbooks;
