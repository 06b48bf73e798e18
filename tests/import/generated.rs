//! A generated city, written in each shape with meaningless headers in any order, reads back the same or raises a doubt.

use std::collections::{BTreeMap, BTreeSet};

use nextline::internal::city::City;
use nextline::internal::import::{Choices, SourceFile};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use serde_json::{Value, json};

use crate::published::*;

const SYLLABLES: [&str; 12] = ["bar", "cas", "dun", "fel", "gor", "hal", "kir", "lun", "mor", "pen", "ros", "tav"];

#[derive(Clone, Debug)]
struct Town {
    /// The name and the position of each stop of each line. Each later line crosses the first.
    lines: Vec<Vec<(String, [f64; 2])>>,
    column_order: Vec<usize>,
}

#[derive(Clone, Copy, Debug)]
enum Shape {
    NumberedTable,
    UnorderedTable,
    PointsWithLines,
    PointsAndTrack,
    TrackPerLinkAndDirection,
}

const SHAPES: [Shape; 5] = [
    Shape::NumberedTable,
    Shape::UnorderedTable,
    Shape::PointsWithLines,
    Shape::PointsAndTrack,
    Shape::TrackPerLinkAndDirection,
];

fn towns() -> impl Strategy<Value = Town> {
    let steps = prop::collection::vec((0.8..1.4, -0.25..0.25), 8..13);
    (prop::collection::vec(steps, 2..5), Just((0..8).collect::<Vec<usize>>()).prop_shuffle()).prop_map(
        |(lines, column_order)| {
            let mut count = 0;
            let mut town = Town { lines: Vec::new(), column_order };
            for (index, steps) in lines.iter().enumerate() {
                let (mut stops, mut along) = (Vec::new(), 0.0);
                for &(step, aside) in steps {
                    along += step;
                    count += 1;
                    let name = format!("{}{}ton", SYLLABLES[count % 12].to_uppercase(), SYLLABLES[count / 12]);
                    stops.push((name, if index == 0 { [along, aside] } else { [aside, along] }));
                }
                if index > 0 {
                    let (crossing, own) = (town.lines[0][2 * index - 1].clone(), stops[3].1);
                    for (_, km) in &mut stops {
                        *km = [km[0] - own[0] + crossing.1[0], km[1] - own[1] + crossing.1[1]];
                    }
                    stops[3] = crossing;
                }
                town.lines.push(stops);
            }
            town
        },
    )
}

impl Town {
    /// Under the headers `k0`, `k1` and so on, in this town's order.
    fn shuffled(&self, cells: Vec<String>) -> BTreeMap<String, String> {
        cells.into_iter().zip(&self.column_order).map(|(cell, column)| (format!("k{column}"), cell)).collect()
    }

    fn csv(&self, name: &str, rows: Vec<Vec<String>>) -> SourceFile {
        let rows: Vec<_> = rows.into_iter().map(|row| self.shuffled(row)).collect();
        let line = |cells: Vec<&String>| cells.into_iter().cloned().collect::<Vec<_>>().join(",") + "\n";
        file(
            name,
            line(rows[0].keys().collect()) + &rows.iter().map(|row| line(row.values().collect())).collect::<String>(),
        )
    }

    fn network_files(&self, shape: Shape) -> Vec<SourceFile> {
        let (mut rows, mut points, mut track): (Vec<Vec<String>>, Vec<Value>, Vec<Value>) = Default::default();
        for (index, stops) in self.lines.iter().enumerate() {
            let (line, mode) = (format!("M{}", index + 1), if index < 2 { "Heavy" } else { "Light" }.to_owned());
            for (order, (name, km)) in stops.iter().enumerate() {
                let district = format!("District {}", if km[0] < 4.0 { "West" } else { "East" });
                let mut cells = vec![name.clone(), district, mode.clone()];
                if !matches!(shape, Shape::PointsAndTrack) {
                    cells.push(line.clone());
                }
                points.push(point(*km, json!(self.shuffled(cells.clone()))));
                // So far east that only one column can be the longitude.
                cells.extend([at(*km)[0] + 120.0, at(*km)[1]].map(|degrees| format!("{degrees:.6}")));
                if matches!(shape, Shape::NumberedTable) {
                    cells.push((order + 1).to_string());
                }
                rows.push(cells);
            }
            let positions: Vec<[f64; 2]> = stops.iter().map(|(_, km)| at(*km)).collect();
            let mut add = |piece: Vec<[f64; 2]>, direction: &str| {
                track.push(feature(
                    "LineString",
                    json!(piece),
                    json!(self.shuffled(vec![direction.to_owned(), line.clone(), mode.clone()])),
                ));
            };
            if matches!(shape, Shape::TrackPerLinkAndDirection) {
                for link in positions.windows(2) {
                    add(vec![link[0], link[1]], "1");
                    add(vec![link[1], link[0]], "2");
                }
            } else {
                add(positions, "1");
            }
        }
        rows.sort();
        match shape {
            Shape::NumberedTable | Shape::UnorderedTable => vec![self.csv("a.csv", rows)],
            Shape::PointsWithLines => vec![layer("a.geojson", points)],
            _ => vec![layer("a.geojson", points), layer("b.geojson", track)],
        }
    }

    /// The trips fall with distance, beside a fare that rises with it. Also gives their total.
    fn demand_file(&self, as_matrix: bool) -> (SourceFile, f64) {
        let stations: BTreeMap<&String, [f64; 2]> = self.lines.iter().flatten().map(|(name, km)| (name, *km)).collect();
        let (mut rows, mut total) = (Vec::new(), 0.0);
        let mut matrix = stations.keys().map(|name| format!(",{name}")).collect::<String>();
        for (&from, a) in &stations {
            matrix += &format!("\n{from}");
            for (&to, b) in &stations {
                let km = (a[0] - b[0]).hypot(a[1] - b[1]);
                let trips = if from == to { 0.0 } else { (900.0 / (1.0 + km)).round() };
                total += trips;
                matrix += &format!(",{trips}");
                rows.push(vec![from.clone(), to.clone(), trips.to_string(), (150.0 + 20.0 * km).round().to_string()]);
            }
        }
        rows.retain(|row| row[0] != row[1]);
        (if as_matrix { file("c.csv", matrix) } else { self.csv("c.csv", rows) }, total)
    }

    fn is_read_as(&self, city: &City, trips: f64) -> bool {
        let either_way = |names: Vec<String>| names.clone().min(names.into_iter().rev().collect());
        let own: BTreeSet<_> =
            self.lines.iter().map(|stops| either_way(stops.iter().map(|(name, _)| name.clone()).collect())).collect();
        let read: BTreeSet<_> =
            city.network.services().map(|service| either_way(city.network.names(&service.stations))).collect();
        own == read && city.network.lines().len() == self.lines.len() && city.demand.total() == trips
    }
}

#[test]
fn a_generated_city_reads_back_the_same_or_raises_a_doubt() {
    let config = Config {
        cases: 40,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 20,
        ..Config::default()
    };
    let (right, all) = (std::cell::Cell::new(0), std::cell::Cell::new(0));
    let result = TestRunner::new(config).run(&(towns(), any::<bool>()), |(town, as_matrix)| {
        let (demand, trips) = town.demand_file(as_matrix);
        for shape in SHAPES {
            let city = reviewed(town.network_files(shape).into_iter().chain([demand.clone()]), &Choices::default()).0;
            let is_right = town.is_read_as(&city, trips);
            prop_assert!(
                is_right || !city.provenance.doubts.is_empty(),
                "{shape:?}: {:?} {:?}",
                services(&city),
                city.provenance.notes
            );
            right.set(right.get() + usize::from(is_right));
            all.set(all.get() + 1);
        }
        Ok(())
    });
    result.unwrap();
    // A reader that doubted everything would pass the above.
    assert!(20 * right.get() >= 19 * all.get(), "only {} of {} were read right", right.get(), all.get());
}
