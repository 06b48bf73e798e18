//! Nextline finds the best line to add to a transit network.

pub mod city;
pub mod drawing;
pub mod import;
pub mod params;
pub mod plan;
pub mod report;
pub mod routing;
pub mod score;
