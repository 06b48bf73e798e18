//! Zones from a grid of people per cell, which is decoded only near the network.

use std::ops::Range;

use super::finish::ReadZones;
use super::spread::{rounded, share_of};
use crate::city::zones::ZONE_REACH_KM;
use crate::city::{ChoiceKey, Network, Position, Prompt, WALK_KM, Zone, words};
use crate::import::context::ImportContext;
use crate::import::files::geotiff::Grid;
use crate::import::network::projection::Projection;
use crate::import::{Problem, Problems, Question};

/// The most cells that are decoded near the network.
const MAX_CELLS: f64 = 100e6;
/// Smaller cells are merged until a zone is this wide, or until there are few enough zones.
const MIN_ZONE_KM: f64 = 0.25;
const MAX_GRID_ZONES: f64 = 250_000.0;
/// No square kilometre on Earth has as many people, so a greater value is a code or another quantity.
const MAX_PEOPLE_PER_KM2: f64 = 1e6;

pub fn from_grid(
    file: &str,
    grid: &Grid,
    network: &Network,
    context: &mut ImportContext,
) -> Result<ReadZones, Problems> {
    let problem = |message: String| Problem::new(file, "", message);
    let question = Question::free_text(&format!("crs:{file}"), &format!("Coordinate system of {file}"));
    let crs = context.choose_one(question.guess(grid.crs.clone()).doubtful(grid.crs.is_none()));
    let projection = crs.as_deref().and_then(Projection::new).ok_or_else(|| {
        let prompt = Prompt::new("Give its EPSG code", ChoiceKey::read("crs"), "EPSG:CODE");
        problem("Its coordinate system is not given, or not known.".to_owned()).with_prompt(prompt)
    })?;
    let description = format!(
        "a population grid of {} by {} cells",
        words::fixed(grid.columns as f64, 0),
        words::fixed(grid.rows as f64, 0)
    );
    let [columns, rows] = window(grid, &projection, network);
    let position =
        |cells: [f64; 2]| projection.to_wgs84(grid.coordinate(cells)).filter(|position| position.is_on_earth());
    let middle = [&columns, &rows].map(|range| (range.start + range.end) as f64 / 2.0);
    let side_km = |[across, down]: [f64; 2]| {
        Some(position(middle)?.straight_km(position([middle[0] + across, middle[1] + down])?))
    };
    let cells = columns.len() as f64 * rows.len() as f64;
    let Some(cell_km) = side_km([1.0, 0.0]).zip(side_km([0.0, 1.0])).filter(|_| cells > 0.0).map(<[f64; 2]>::from)
    else {
        return Ok(ReadZones { zones: Vec::new(), description, population: None });
    };
    if cells > MAX_CELLS {
        return Err(problem("It has over 100 million cells near the network, which is the limit. Use a coarser grid, such as one of 100 m.".to_owned()).into());
    }

    let area_km2 = cells * cell_km[0] * cell_km[1];
    let zone_km = MIN_ZONE_KM.max((area_km2 / MAX_GRID_ZONES).sqrt());
    let merged = cell_km.map(|km| (zone_km / km).ceil().clamp(1.0, 1e4) as usize);
    let width = columns.len().div_ceil(merged[0]);
    let mut blocks = vec![Block::default(); width * rows.len().div_ceil(merged[1])];
    let (max_people, mut too_full) = (MAX_PEOPLE_PER_KM2 * (cell_km[0] * cell_km[1]).max(0.05), 0);
    let add = |column: usize, row: usize, people: f64| match people > max_people {
        true => too_full += 1,
        false => blocks[(row - rows.start) / merged[1] * width + (column - columns.start) / merged[0]]
            .add(column, row, people),
    };
    grid.for_each_cell(&columns, &rows, add).map_err(problem)?;
    if too_full > 0 {
        context.warn(format!(
            "Left out {} of {file} with more people than can live there. Check that it counts people.",
            words::count(too_full, "cell")
        ));
    }

    // A cell that is wider than a walk is spread over its area, as a polygon is.
    let parts = cell_km.map(|km| if km > WALK_KM { (km / WALK_KM.max(zone_km)).ceil().min(20.0) as usize } else { 1 });
    let offset = |part: usize, axis: usize| (part as f64 + 0.5) / parts[axis] as f64 - 0.5;
    let mut zones = Vec::new();
    for block in blocks.iter().filter(|block| block.people > 0.0) {
        let population = share_of((block.people * 1e4).round() / 1e4, parts[0] * parts[1]);
        for part in 0..parts[0] * parts[1] {
            let [column, row] = block.centre();
            let position = position([column + offset(part % parts[0], 0), row + offset(part / parts[0], 1)]);
            zones.extend(position.map(|position| Zone {
                position: rounded(position),
                population,
                jobs: 0.0,
                name: String::new(),
            }));
        }
    }
    context.note(format!(
        "Read {file} as people per cell, with cells of {} by {} m.",
        words::rounded(1e3 * cell_km[0]),
        words::rounded(1e3 * cell_km[1])
    ));
    Ok(ReadZones { zones, description, population: None })
}

/// Cells that become one zone.
#[derive(Clone, Copy, Default)]
struct Block {
    people: f64,
    /// The sums of the cells' columns and rows, each times its people.
    moments: [f64; 2],
}

impl Block {
    fn add(&mut self, column: usize, row: usize, people: f64) {
        self.people += people;
        self.moments[0] += people * (column as f64 + 0.5);
        self.moments[1] += people * (row as f64 + 0.5);
    }

    fn centre(&self) -> [f64; 2] {
        self.moments.map(|moment| moment / self.people)
    }
}

/// Returns the columns and the rows that may lie within reach of a station.
fn window(grid: &Grid, projection: &Projection, network: &Network) -> [Range<usize>; 2] {
    let (mut least, mut most) = ([f64::MAX; 2], [f64::MIN; 2]);
    let corners = |station: Position| {
        [[-1.0, -1.0], [-1.0, 1.0], [1.0, -1.0], [1.0, 1.0]]
            .map(|way| station.moved_km(way.map(|it: f64| 1.02 * it * ZONE_REACH_KM)))
    };
    for corner in network.served_stations().into_iter().flat_map(|station| corners(network.position(station))) {
        let Some(cells) = projection.of_wgs84(corner).map(|coordinate| grid.cells(coordinate)) else { continue };
        least = [0, 1].map(|axis| least[axis].min(cells[axis]));
        most = [0, 1].map(|axis| most[axis].max(cells[axis]));
    }
    [(0, grid.columns), (1, grid.rows)].map(|(axis, size)| {
        let [first, end] = [least[axis].floor(), most[axis].ceil()].map(|cell| (cell as usize).min(size));
        first..end.max(first)
    })
}
