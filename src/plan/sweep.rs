//! Plans again and again over a range of one or two parameters.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{CityLoader, LoadedCity, NoLine, PlanError, Planner, Progress, Proposal};
use crate::city::{CitySummary, Network, StationPair};
use crate::params::{Affects, Control, Declaration, ParameterError, Parameters, label};

const MAX_VALUES: usize = 50;

/// A parameter and the values that it takes in turn.
#[derive(Clone, Debug, PartialEq)]
pub struct Axis {
    pub key: &'static str,
    pub values: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Cell {
    /// The value on each axis.
    pub values: Vec<String>,
    pub parameters: Parameters,
    /// The city that these parameters plan for, in which the line has its station ids.
    pub city: Arc<CitySummary>,
    /// The best line, or why there is none.
    pub line: Result<Proposal, NoLine>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Sweep {
    pub axes: Vec<Axis>,
    /// The cells planned so far. The last axis runs fastest.
    pub cells: Vec<Cell>,
}

/// A link that the best lines of a sweep have.
#[derive(Clone, Debug, PartialEq)]
pub struct LinkShare {
    /// These are text ids, since the cells may have different sites.
    pub stations: [String; 2],
    /// The share of the lines that have it, from 0 to 1.
    pub share: f64,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum SweepError {
    #[error(transparent)]
    Parameter(#[from] ParameterError),
    #[error("{key} cannot be swept. Pick a number or a choice that changes the line.")]
    CannotVary { key: &'static str },
    #[error("“{given}” is no range. Give the first, the last and the step, as in 10..30:5.")]
    BadRange { given: String },
    #[error("{key} is given more than {MAX_VALUES} values. Take a larger step.")]
    TooManyValues { key: &'static str },
    #[error("{key} is swept twice. Pick two different parameters.")]
    SweptTwice { key: &'static str },
    #[error("A sweep varies one or two parameters.")]
    AxisCount,
}

impl SweepError {
    /// Returns the message with labels in place of keys.
    pub fn for_page(&self) -> String {
        match self {
            Self::Parameter(error) => error.for_page(),
            Self::CannotVary { key } => Self::CannotVary { key: label(key) }.to_string(),
            Self::TooManyValues { key } => Self::TooManyValues { key: label(key) }.to_string(),
            Self::SweptTwice { key } => Self::SweptTwice { key: label(key) }.to_string(),
            Self::BadRange { .. } | Self::AxisCount => self.to_string(),
        }
    }
}

impl Axis {
    /// Returns whether a parameter changes the result, and takes values that can be listed.
    pub fn can_vary(declared: &Declaration) -> bool {
        declared.affects != Affects::Presentation
            && !matches!((declared.control)(), Control::Stations | Control::LineHeadways)
    }

    /// Returns values to start from: every option, or the present number with half and twice as much.
    pub fn suggestion(declared: &Declaration, parameters: &Parameters) -> String {
        let now = declared.text(parameters);
        let unit = if now.ends_with("mi") { "mi" } else { "" };
        let values: Vec<String> = match ((declared.control)(), now.trim_end_matches(unit).parse::<f64>()) {
            (Control::Select(options), _) => options.iter().map(|option| option.key.to_owned()).collect(),
            _ if declared.key == "budget" && parameters.budget_millions.is_none() => {
                let most = parameters.cost.of_km(parameters.max_length.km());
                [0.5, 0.75, 1.0].map(|share| (share * most).ceil().to_string()).to_vec()
            }
            // `auto` alone would be no sweep.
            (Control::Number { words, .. }, Err(_)) if words.len() == 1 => {
                ["auto", "40", "60", "80"].map(String::from).to_vec()
            }
            (Control::Number { words, .. }, Err(_)) => words.iter().map(|&word| word.to_owned()).collect(),
            (_, Ok(0.0) | Err(_)) => ["0", "1", "2"].map(String::from).to_vec(),
            (_, Ok(number)) => [0.5, 1.0, 2.0].map(|factor| format!("{}{unit}", number * factor)).to_vec(),
        };
        values
            .into_iter()
            .filter(|value| parameters.clone().set(declared.key, value).is_ok())
            .collect::<Vec<_>>()
            .join(",")
    }

    /// `values` is a list such as `1.2,1.5,2`, or a range such as `10..30:5`, whose last number is the step.
    pub fn new(key: &str, values: &str) -> Result<Self, SweepError> {
        let declared = Declaration::of(key.trim())?;
        let key = declared.key;
        if !Self::can_vary(declared) {
            return Err(SweepError::CannotVary { key });
        }
        let values = match values.split_once("..") {
            Some((first, rest)) => {
                range(first, rest).ok_or_else(|| SweepError::BadRange { given: values.to_owned() })?
            }
            None => values.split(',').map(|value| value.trim().to_owned()).collect(),
        };
        if values.len() > MAX_VALUES {
            return Err(SweepError::TooManyValues { key });
        }
        for value in &values {
            Parameters::default().set(key, value)?;
        }
        Ok(Self { key, values })
    }
}

/// Without a step there are five values. A unit after any of the numbers goes for all.
fn range(first: &str, rest: &str) -> Option<Vec<String>> {
    let (last, step) = rest.split_once(':').map_or((rest, None), |(last, step)| (last, Some(step)));
    let mut units = ["mi", "km"].into_iter().filter(|unit| first.contains(unit) || rest.contains(unit));
    let unit = units.next().unwrap_or("");
    let number =
        |text: &str| text.trim().trim_end_matches(unit).trim().parse::<f64>().ok().filter(|number| number.is_finite());
    let (first, last) = (number(first)?, number(last)?);
    let step = step.map_or(Some((last - first) / 4.0), number).filter(|step| *step > 0.0 && last >= first)?;
    let values = (0..=MAX_VALUES).map(|at| ((first + at as f64 * step) * 1e9).round() / 1e9);
    Some(values.take_while(|value| *value <= last + 1e-9).map(|value| format!("{value}{unit}")).collect())
}

impl Sweep {
    pub fn new(axes: Vec<Axis>) -> Result<Self, SweepError> {
        match axes.as_slice() {
            [first, second] if first.key == second.key => Err(SweepError::SweptTwice { key: first.key }),
            [_] | [_, _] => Ok(Self { axes, cells: Vec::new() }),
            _ => Err(SweepError::AxisCount),
        }
    }

    pub fn size(&self) -> usize {
        self.axes.iter().map(|axis| axis.values.len()).product()
    }

    /// Plans the next cell, under `parameters` but for those swept. `city` is the one that those plan for.
    ///
    /// Returns whether a cell was added, which it is not once all are done.
    pub async fn advance<L: CityLoader>(
        &mut self,
        loader: &L,
        city: &LoadedCity<L::Pool>,
        parameters: &Parameters,
        on_progress: &dyn Fn(&Progress),
    ) -> Result<bool, PlanError> {
        if self.cells.len() == self.size() {
            return Ok(false);
        }
        let (mut parameters, mut values, mut stride) = (parameters.clone(), Vec::new(), self.size());
        for Axis { key, values: all } in &self.axes {
            stride /= all.len();
            let value = &all[self.cells.len() / stride % all.len()];
            parameters.set(key, value).expect("an axis checks its values");
            values.push(value.clone());
        }
        let city = city.under(&parameters, loader).await?;
        let line = match (Planner { on_progress, ..city.planner(&parameters) }).plan().await {
            Ok(mut plan) => Ok(plan.proposals.swap_remove(0)),
            Err(PlanError::NoLine(no_line)) => Err(no_line),
            Err(failure) => return Err(failure),
        };
        self.cells.push(Cell { values, parameters, city: city.summary, line });
        Ok(true)
    }

    /// Returns each link that some best line has, those that most lines have first.
    pub fn consensus(&self) -> Vec<LinkShare> {
        let lines = || self.cells.iter().filter_map(|cell| Some((&cell.city.network, cell.line.as_ref().ok()?)));
        let mut counts: BTreeMap<[&str; 2], f64> = BTreeMap::new();
        for (network, line) in lines() {
            for link in StationPair::along(&line.change.stops) {
                let mut ids = link.ends().map(|end| network.text_id(end));
                ids.sort_unstable();
                *counts.entry(ids).or_default() += 1.0;
            }
        }
        let total = lines().count() as f64;
        let share =
            |(ids, count): ([&str; 2], f64)| LinkShare { stations: ids.map(str::to_owned), share: count / total };
        let mut links: Vec<LinkShare> = counts.into_iter().map(share).collect();
        links.sort_by(|a, b| b.share.total_cmp(&a.share));
        links
    }
}

impl LinkShare {
    /// Returns None if `network` lacks one of the link's stations.
    pub fn resolve(&self, network: &Network) -> Option<StationPair> {
        Some(StationPair::new(network.find(&self.stations[0])?, network.find(&self.stations[1])?))
    }
}
