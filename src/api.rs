//! The library's promised surface. It wraps the engine, so that the engine is free to change.
#![deny(missing_docs)]

use std::sync::Arc;

use futures::executor::block_on;

use crate::city::{self, Scenario, find_change};
use crate::import::{BERLIN, Choices, SourceFile, clean};
use crate::params::{self, Link, Preset, ShownLine, StationList};
use crate::plan::Plan;
use crate::report::report_json;
use crate::score::Scores;
use crate::study::{Opened, Study};
use crate::work::Work;

/// Bad input, or no line possible. Its message names the cause and the fix.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

fn error(cause: impl std::fmt::Display) -> Error {
    Error(cause.to_string())
}

/// Stations, lines, travel demand, and where people live.
#[derive(Clone, Debug)]
pub struct City {
    as_read: Arc<city::City>,
    /// Only a project has a scenario.
    scenario: Scenario,
}

/// A value for each parameter. `nextline parameters` lists their keys, units, ranges and defaults.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Parameters(params::Parameters);

/// Lines, with the scores of the network before and after each.
#[derive(Clone, Debug)]
pub struct Report {
    /// The scores of today's network.
    pub before: Scores,
    /// The lines, best first. There is at least one.
    pub proposals: Vec<Proposal>,
    json: String,
}

/// One new line, or one extension.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Proposal {
    /// Station ids, in order. An extension starts at its terminus.
    pub stations: Vec<String>,
    /// Its length in kilometres.
    pub length_km: f64,
    /// Its construction cost in millions, in the currency of the parameter `cost`.
    pub cost: f64,
    /// The keys of the limits that it breaks, such as `max-length`. Only a line given to [`City::score`] can break any.
    pub broken_limits: Vec<String>,
    /// The scores of the network with this line.
    pub after: Scores,
}

impl Parameters {
    /// Returns one of the paper's cases, `paper-1` to `paper-5`.
    pub fn preset(name: &str) -> Result<Self, Error> {
        Ok(Self(Preset::named(name).map_err(error)?.parameters()))
    }

    /// Returns the parameters of a link that the page made. It fails if any part of the link cannot be used.
    pub fn from_link(address: &str) -> Result<Self, Error> {
        let (link, skipped) = Link::read(address);
        let skipped: Vec<String> = skipped.iter().map(ToString::to_string).collect();
        if skipped.is_empty() { Ok(Self(link.parameters)) } else { Err(Error(skipped.join("\n"))) }
    }

    /// Sets one parameter, from text as a link has it. A length takes `km` or `mi`, and a bare number is km.
    ///
    /// ```
    /// let mut parameters = nextline::Parameters::default();
    /// assert!(parameters.set("min-length", "8.2mi").is_ok());
    /// assert!(parameters.set("max-circuity", "0.5").is_err());
    /// ```
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), Error> {
        self.0.set(key, value).map_err(error)
    }
}

impl City {
    /// Returns Berlin's U-Bahn, from VBB's data (CC BY 3.0), with estimated demand.
    pub fn berlin() -> Self {
        let city = clean::read_city(BERLIN, None).expect("the example is clean");
        Self { as_read: Arc::new(city), scenario: Scenario::default() }
    }

    /// Reads files, each a name and its bytes, as the command line does without flags. With no demand among them, it is
    /// estimated.
    ///
    /// ```
    /// let stations = "name,line,order,latitude,longitude\nQuay,Red,1,50.0,8.0\nMill,Red,2,50.1,8.1\nFort,Red,3,50.0,8.2";
    /// let demand = "origin,destination,trips\nQuay,Fort,900";
    /// let city = nextline::City::read([("stations.csv", stations), ("demand.csv", demand)])?;
    /// let report = city.plan(&nextline::Parameters::default())?;
    /// assert_eq!(report.proposals[0].stations, ["fort", "quay"]);
    /// # Ok::<(), nextline::Error>(())
    /// ```
    pub fn read(files: impl IntoIterator<Item = (impl Into<String>, impl Into<Vec<u8>>)>) -> Result<Self, Error> {
        let files: Vec<SourceFile> =
            files.into_iter().map(|(name, bytes)| SourceFile { name: name.into(), bytes: bytes.into() }).collect();
        let Opened { city, work, .. } = Opened::read(files, Choices::default(), &mut |_, _| {}).map_err(error)?;
        Ok(Self { as_read: Arc::new(city), scenario: work.scenario })
    }

    /// Proposes lines, on a thread per core. The same city and parameters give the same lines on any machine.
    pub fn plan(&self, parameters: &Parameters) -> Result<Report, Error> {
        self.report(parameters, &[], |study| study.plan(&ShownLine::default(), &|_| {}).map_err(error))
    }

    /// Scores the line through the stations with these ids, even if it breaks a limit. The id `at:LATITUDE:LONGITUDE`
    /// is a new station at that position.
    ///
    /// ```
    /// let report = nextline::City::berlin().score(&nextline::Parameters::default(), &["pankow", "osloer-strasse"])?;
    /// assert!(report.proposals[0].after.rider_hours < report.before.rider_hours);
    /// assert_eq!(report.proposals[0].broken_limits, ["min-length"]);
    /// # Ok::<(), nextline::Error>(())
    /// ```
    pub fn score(&self, parameters: &Parameters, stations: &[&str]) -> Result<Report, Error> {
        let ids: Vec<String> = stations.iter().map(|&id| id.to_owned()).collect();
        self.report(parameters, &ids, |study| {
            let planner = study.planner();
            let change = find_change(planner.network, planner.parameters.build, &ids).map_err(error)?;
            block_on(planner.score(change)).map_err(error)
        })
    }

    fn report(
        &self,
        parameters: &Parameters,
        line: &[String],
        make: impl FnOnce(&Study) -> Result<Plan, Error>,
    ) -> Result<Report, Error> {
        let work = Work {
            parameters: parameters.0.clone(),
            drawn: StationList(line.to_vec()),
            scenario: self.scenario.clone(),
            ..Work::default()
        };
        let study = Study::new(self.as_read.clone(), work, None).map_err(error)?;
        let (plan, network) = (make(&study)?, &study.summary().network);
        let proposals = plan.proposals.iter().map(|line| Proposal {
            stations: network.text_ids(&line.change.stops),
            length_km: line.length_km,
            cost: line.cost_millions,
            broken_limits: line.broken_limits.iter().map(|limit| limit.key().to_owned()).collect(),
            after: line.after,
        });
        let json = report_json(study.summary(), &study.work.parameters, &plan);
        Ok(Report { before: plan.proposals[0].before, proposals: proposals.collect(), json })
    }
}

impl Report {
    /// Returns the whole report, as `nextline plan --json` prints it.
    pub fn json(&self) -> &str {
        &self.json
    }
}
