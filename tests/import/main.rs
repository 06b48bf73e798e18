//! The reader, on invented towns.

#[path = "../common/published.rs"]
mod published;

mod backdrop;
mod bad_input;
mod cases;
mod choices;
mod cut_off;
mod demand;
mod doubts;
mod generated;
mod geojson;
mod gtfs;
mod interchanges;
mod matching;
mod matrices;
mod page_wording;
mod periods;
mod properties;
mod resaved;
mod several_networks;
mod station_tables;
mod timetables;
mod track;
mod workbooks;
mod zones;
