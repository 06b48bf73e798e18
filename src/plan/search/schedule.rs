//! How much work each round of the search does. It depends on the city's size and on `effort`, never on a clock.

use super::Run;
use super::bands::Bands;
use crate::params::Effort;

#[derive(Clone, Copy)]
pub enum Starts {
    /// From random stations, or from the line given.
    Anywhere,
    /// From the best so far that differ in their stops, in turn.
    Best { lines: usize },
    /// Each run keeps to one band of lengths.
    EachBand,
    /// From the best line of each corridor, keeping out of the better corridors.
    RunnersUp,
}

#[derive(Clone, Copy)]
pub struct Stage {
    pub starts: Starts,
    pub runs: usize,
    pub steps: u32,
    /// The temperature at the first and the last step, as a share of the line's benefit.
    heat: [f64; 2],
}

impl Stage {
    pub fn all_steps(&self) -> f64 {
        self.runs as f64 * f64::from(self.steps)
    }

    pub fn run(&self) -> Run {
        Run { start: None, steps: self.steps, heat: self.heat, band: None, avoid: Vec::new(), seed: 0 }
    }
}

/// More stations make more corridors to try, until each step costs so much that the wait matters more.
fn scale(stations: usize, effort: Effort) -> f64 {
    let stations = stations as f64;
    let size = libm::pow(stations / 100.0, 0.7).max(1.0).min(1000.0 / stations);
    size * match effort {
        Effort::Quick => 0.2,
        Effort::Normal => 1.0,
        Effort::Thorough => 6.0,
    }
}

pub fn whole_city(stations: usize, effort: Effort) -> Vec<Stage> {
    // The scale goes half to more runs and half to longer ones.
    let root = scale(stations, effort).sqrt();
    let (runs, steps) = (|runs: f64| (runs * root).ceil() as usize, |steps: f64| (steps * root).ceil() as u32);
    vec![
        Stage { starts: Starts::Anywhere, runs: runs(64.0), steps: steps(700.0), heat: [0.04, 0.005] },
        Stage {
            starts: Starts::Best { lines: runs(20.0) },
            runs: runs(20.0),
            steps: steps(3000.0),
            heat: [0.03, 0.002],
        },
        Stage { starts: Starts::EachBand, runs: Bands::COUNT, steps: steps(2000.0), heat: [0.02, 0.002] },
        Stage {
            starts: Starts::Best { lines: runs(6.0) },
            runs: runs(12.0),
            steps: steps(6000.0),
            heat: [0.015, 0.001],
        },
        Stage { starts: Starts::RunnersUp, runs: 8, steps: steps(2500.0), heat: [0.01, 0.0005] },
    ]
}

/// Cool enough that the line keeps to its corridor, unless a much better one is near.
pub fn one_line(stations: usize, effort: Effort) -> Vec<Stage> {
    let steps = (2500.0 * scale(stations, effort).sqrt()).ceil() as u32;
    vec![
        Stage { starts: Starts::Anywhere, runs: 8, steps, heat: [0.015, 0.002] },
        Stage { starts: Starts::Best { lines: 2 }, runs: 4, steps, heat: [0.008, 0.0005] },
    ]
}
