//! A city and its proposals, written out for other tools.

pub mod gtfs;
