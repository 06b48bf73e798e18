//! The commands and their flags. These are promised: add to them, and change none.

use std::path::PathBuf;

use clap::{Args, Parser};
use nextline::internal::import::{key_and_value, two_stations};

/// Finds the best line to add to a transit network.
///
/// Exit status: 0 done, 1 bad input or no line possible, 2 bad usage.
#[derive(Parser)]
#[command(name = "nextline", version)]
pub enum Command {
    /// Say what was read from the files
    Inspect {
        #[command(flatten)]
        input: Input,
        /// Write the city to this folder, as clean files
        #[arg(long, value_name = "DIR")]
        out: Option<PathBuf>,
    },
    /// Propose lines
    Plan {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        exports: Exports,
    },
    /// Score one line, even one that breaks a limit
    Score {
        #[command(flatten)]
        input: Input,
        /// The line's stations, in order; at:LATITUDE:LONGITUDE is a new one [default: the line that the link or the project shows]
        #[arg(long, value_name = "ID,ID,...", allow_hyphen_values = true)]
        line: Option<String>,
        #[command(flatten)]
        exports: Exports,
    },
    /// Plan over a range of one or two parameters, and write CSV
    Sweep {
        #[command(flatten)]
        input: Input,
        /// A list, as in max-circuity=1.2,1.5,2, or a range with its step, as in max-length=10..30:5
        #[arg(long, value_name = "KEY=VALUES", value_parser = key_and_value, required = true)]
        vary: Vec<(String, String)>,
        /// Write the CSV to this file, not to standard output
        #[arg(long, value_name = "FILE")]
        csv: Option<PathBuf>,
    },
    /// List the parameters, as a Markdown table
    Parameters,
}

#[derive(Args)]
pub struct Input {
    /// Stations, lines, demand and population, in any order; a folder of them; or a project
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Use a city that comes with Nextline: berlin (the U-Bahn), or berlin-rail (with the S-Bahn and the population)
    #[arg(long, value_name = "NAME")]
    pub example: Option<String>,
    /// Print the report as JSON
    #[arg(long)]
    pub json: bool,
    /// How many threads plan. The answer is the same with any number [default: one per core]
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u8).range(1..))]
    pub threads: Option<u8>,
    #[command(flatten)]
    pub settings: Settings,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
#[command(next_help_heading = "Parameters")]
pub struct Settings {
    /// Start from one of the paper's cases, paper-1 to paper-5
    #[arg(long, value_name = "NAME")]
    pub preset: Option<String>,
    /// Take all that a link from the page carries: parameters, lines, stations, and how to read the files
    #[arg(long, value_name = "URL")]
    pub link: Option<String>,
    /// Take the parameters of a configuration block copied from the paper
    #[arg(long, value_name = "FILE", conflicts_with = "preset")]
    pub paper_block: Option<PathBuf>,
    /// Set one parameter, after all else; `nextline parameters` lists them
    #[arg(long, value_name = "KEY=VALUE", value_parser = key_and_value)]
    pub set: Vec<(String, String)>,
}

#[derive(Args)]
#[command(next_help_heading = "Reading the files")]
pub struct Reading {
    /// Keep the demand rows that have this value
    #[arg(long = "where", value_name = "COLUMN=VALUE", value_parser = key_and_value)]
    pub filters: Vec<(String, String)>,
    /// Read this sheet of a workbook
    #[arg(long, value_name = "NAME")]
    pub sheet: Vec<String>,
    /// Take a name in the demand for this station, given by id or name
    #[arg(long = "match", value_name = "NAME=STATION", value_parser = key_and_value)]
    pub matches: Vec<(String, String)>,
    /// Change a guess; `nextline inspect` lists the keys that apply
    #[arg(long = "read", value_name = "KEY=VALUE", value_parser = key_and_value)]
    pub answers: Vec<(String, String)>,
    /// Make two stations one interchange
    #[arg(long = "join", value_name = "STATION+STATION", value_parser = two_stations)]
    pub joins: Vec<[String; 2]>,
    /// Keep this part of a joined station apart
    #[arg(long = "split", value_name = "STATION")]
    pub splits: Vec<String>,
    /// Remove the link between two adjacent stations
    #[arg(long = "cut", value_name = "STATION+STATION", value_parser = two_stations)]
    pub cuts: Vec<[String; 2]>,
    /// Leave out a station; its lines run on without it
    #[arg(long = "drop", value_name = "STATION")]
    pub dropped_stations: Vec<String>,
    /// Leave out a line
    #[arg(long = "drop-line", value_name = "LINE")]
    pub dropped_lines: Vec<String>,
    /// Close a doubt that you have checked, by its key, or all of one kind
    #[arg(long = "accept", value_name = "DOUBT")]
    pub accepted: Vec<String>,
}

#[derive(Args)]
#[command(next_help_heading = "Exports, of the first line")]
pub struct Exports {
    /// Write the network with the line, as clean GeoJSON
    #[arg(long, value_name = "FILE")]
    pub geojson: Option<PathBuf>,
    /// Write the network with the line, as a GTFS zip
    #[arg(long, value_name = "FILE")]
    pub gtfs: Option<PathBuf>,
    /// Write the map
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
    /// Write a row for each line proposed
    #[arg(long, value_name = "FILE")]
    pub csv: Option<PathBuf>,
    /// Write the minutes saved and the boardings at each station
    #[arg(long, value_name = "FILE")]
    pub stations_csv: Option<PathBuf>,
    /// Write the riders on each link, before and after
    #[arg(long, value_name = "FILE")]
    pub links_csv: Option<PathBuf>,
    /// Write a project that the page opens
    #[arg(long, value_name = "FILE")]
    pub project: Option<PathBuf>,
}
