//! Plans again and again over a range of one or two parameters.

use std::collections::BTreeMap;

use super::{Crew, Failure, Planner, Proposal};
use crate::city::Order;
use crate::params::{Control, Declaration, Parameters};

const MOST_VALUES: usize = 50;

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
    /// The best line, or why there is none.
    pub line: Result<Proposal, String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Sweep {
    pub axes: Vec<Axis>,
    /// Those planned so far. The last axis runs fastest.
    pub cells: Vec<Cell>,
}

impl Axis {
    /// Whether a parameter changes the result, and takes values that can be listed.
    pub fn can_vary(declared: &Declaration) -> bool {
        !declared.group.is_presentation() && (declared.control)() != Control::Stations
    }

    /// Values to start from: every option, or the present number with half and twice as much where those are in range.
    pub fn suggestion(declared: &Declaration, parameters: &Parameters) -> String {
        let now = declared.text(parameters);
        let unit = if now.ends_with("mi") { "mi" } else { "" };
        let values: Vec<String> = match ((declared.control)(), now.trim_end_matches(unit).parse::<f64>()) {
            (Control::Select(options), _) => options.iter().map(|option| option.0.to_owned()).collect(),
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
    pub fn new(key: &str, values: &str) -> Result<Self, String> {
        let declared = Declaration::of(key.trim()).map_err(|bad| bad.to_string())?;
        if !Self::can_vary(declared) {
            return Err(format!(
                "{key} cannot be swept. Pick a parameter that is a number or a choice, and changes the line."
            ));
        }
        let values = match values.split_once("..") {
            Some((first, rest)) => range(first, rest).ok_or_else(|| {
                format!("“{values}” is no range. Give the first, the last and the step, as in 10..30:5.")
            })?,
            None => values.split(',').map(|value| value.trim().to_owned()).collect(),
        };
        if values.len() > MOST_VALUES {
            return Err(format!("{key} is given more than {MOST_VALUES} values. Take a larger step."));
        }
        values
            .iter()
            .try_for_each(|value| Parameters::default().set(declared.key, value))
            .map_err(|bad| bad.to_string())?;
        Ok(Self { key: declared.key, values })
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
    let values = (0..=MOST_VALUES).map(|at| ((first + at as f64 * step) * 1e9).round() / 1e9);
    Some(values.take_while(|value| *value <= last + 1e-9).map(|value| format!("{value}{unit}")).collect())
}

impl Sweep {
    pub fn new(axes: Vec<Axis>) -> Result<Self, String> {
        match axes.as_slice() {
            [first, second] if first.key == second.key => {
                Err(format!("{} is swept twice. Pick two different parameters.", first.key))
            }
            [_] | [_, _] => Ok(Self { axes, cells: Vec::new() }),
            _ => Err("A sweep varies one or two parameters.".to_owned()),
        }
    }

    pub fn size(&self) -> usize {
        self.axes.iter().map(|axis| axis.values.len()).product()
    }

    /// Plans the next cell, under the planner's parameters but for those swept. Whether one was added.
    pub async fn advance<C: Crew>(&mut self, planner: &Planner<'_, C>) -> Result<bool, Failure> {
        if self.cells.len() == self.size() {
            return Ok(false);
        }
        let (mut parameters, mut values, mut stride) = (planner.parameters.clone(), Vec::new(), self.size());
        for Axis { key, values: all } in &self.axes {
            stride /= all.len();
            let value = &all[self.cells.len() / stride % all.len()];
            parameters.set(key, value).expect("an axis checks its values");
            values.push(value.clone());
        }
        let line = match (Planner { parameters: &parameters, ..*planner }).plan().await {
            // A line that was cut short is not the answer for its cell.
            _ if (planner.is_stopped)() => return Ok(false),
            Ok(mut plan) => Ok(plan.proposals.swap_remove(0)),
            Err(Failure::NoLine(no_line)) => Err(no_line.message),
            Err(failure) => return Err(failure),
        };
        self.cells.push(Cell { values, parameters, line });
        Ok(true)
    }

    /// Each link that some best line has, with the share of the lines that have it, greatest first.
    pub fn consensus(&self) -> Vec<(usize, usize, f64)> {
        let lines: Vec<&Proposal> = self.cells.iter().filter_map(|cell| cell.line.as_ref().ok()).collect();
        let mut counts = BTreeMap::new();
        for hop in lines.iter().flat_map(|line| line.stations.windows(2)) {
            *counts.entry((hop[0].min(hop[1]), hop[0].max(hop[1]))).or_insert(0.0) += 1.0;
        }
        let mut links: Vec<_> = counts.into_iter().map(|((a, b), count)| (a, b, count / lines.len() as f64)).collect();
        links.order_by_number(|item| -item.2);
        links
    }
}
