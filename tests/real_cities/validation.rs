//! Both models against what was observed. These print the tables of `docs/validation.md`.

use std::collections::BTreeMap;

use nextline::internal::city::{City, StationId, StationPair, words};
use nextline::internal::import::{Choices, clean};
use nextline::internal::score::trip;
use serde_json::Value;

use crate::data::data_folder;
use crate::published::{answers, file, filters, reviewed};
use crate::realistic::scored;
use crate::towns::evaluator;

fn read(paths: &[&str], choices: &Choices) -> City {
    let files = paths
        .iter()
        .map(|path| file(path.rsplit('/').next().unwrap(), std::fs::read(data_folder().join(path)).unwrap()));
    reviewed(files, choices).0
}

/// Rows of two ids and a figure.
fn observed(name: &str) -> Vec<(String, String, f64)> {
    csv::Reader::from_path(data_folder().join("observed").join(name))
        .unwrap()
        .deserialize()
        .map(Result::unwrap)
        .collect()
}

/// A figure of the model, with the one that was observed.
struct Comparison {
    model: f64,
    observed: f64,
}

fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    values.sum::<f64>() / count
}

pub fn londons_link_loads() {
    let city = read(&["clean/london/network.geojson", "raw/london/rods_od.csv"], &filters(&[("Year", "2015")]));
    println!("\n| model | summed error over summed load | R² | links out by more than half |\n|---|---|---|---|");
    for model in ["simple", "realistic"] {
        let evaluator = evaluator(&city, &format!("model={model}"));
        let compare = |(from, to, observed): (String, String, f64)| {
            let link = StationPair::new(city.network.find(&from)?, city.network.find(&to)?);
            Some(Comparison {
                model: evaluator.loads_today().on_existing_links.get(&link).copied().unwrap_or(0.0),
                observed,
            })
        };
        let links: Vec<Comparison> = observed("london_link_loads_2015.csv").into_iter().filter_map(compare).collect();
        let mean_load = mean(links.iter().map(|link| link.observed));
        let error = mean(links.iter().map(|link| (link.model - link.observed).abs())) / mean_load;
        let variance = mean(links.iter().map(|link| (link.observed - mean_load).powi(2)));
        let r_squared = 1.0 - mean(links.iter().map(|link| (link.model - link.observed).powi(2))) / variance;
        let far_out = links.iter().filter(|link| (link.model - link.observed).abs() > link.observed / 2.0).count();
        println!("| `{model}` | {:.1} % | {r_squared:.2} | {far_out} of {} |", 100.0 * error, links.len());
        assert!(links.len() > 250 && error < 0.115 && r_squared > 0.935, "{model}");
    }
}

pub fn washingtons_ride_times() {
    let clean = read(&[&format!("clean/washington/{}", clean::NETWORK_FILE)], &Choices::default());
    let feed = read(&["raw/washington-gtfs/wmata-gtfs-rail-static.zip"], &answers(&[("day", "2023-11-29")]));
    println!("\n| model | network | mean error, in minutes | mean excess | worst |\n|---|---|---|---|---|");
    for (model, network, city, most) in
        [("simple", "clean", &clean, 5.0), ("realistic", "clean", &clean, 5.6), ("realistic", "GTFS", &feed, 2.1)]
    {
        // The feed has other ids, so its stations are found by their positions.
        let nearest = |id: &str| {
            let km = |station: &StationId| {
                city.network.position(*station).straight_km(clean.network.position(clean.network.find(id).unwrap()))
            };
            city.network.station_ids().min_by(|a, b| km(a).total_cmp(&km(b))).unwrap().place()
        };
        let places: BTreeMap<&str, _> =
            clean.network.stations().iter().map(|station| (&*station.id, nearest(&station.id))).collect();
        // The times are of direct trains, so changing and walking are priced out.
        let evaluator = evaluator(city, &format!("model={model}&transfer-minutes=1000&walk-weight=100&max-walk=0"));
        let error = |(from, to, observed): (String, String, f64)| {
            let legs = trip(&evaluator, places[&*from], places[&*to], None).legs;
            legs.iter().filter(|leg| leg.is_ride()).map(|leg| leg.minutes).sum::<f64>() - observed
        };
        let errors: Vec<f64> = observed("washington_ride_minutes.csv").into_iter().map(error).collect();
        let (size, bias) = (mean(errors.iter().map(|error| error.abs())), mean(errors.iter().copied()));
        let worst = errors.iter().fold(0.0, |worst: f64, error| worst.max(error.abs()));
        println!("| `{model}` | {network} | {size:.1} | {bias:.1} | {worst:.0} |");
        assert!(errors.len() > 1000 && size < most, "{model} on {network}");
    }
}

pub fn openings() {
    let text = std::fs::read_to_string(data_folder().join("observed/openings.json")).unwrap();
    println!("\n| city | station | forecast | counted | forecast over count |\n|---|---|---|---|---|");
    let openings: Vec<Value> = serde_json::from_str(&text).unwrap();
    assert!(!openings.is_empty());
    for opening in &openings {
        let (report, city) = (scored(opening), opening["city"].as_str().unwrap());
        let row = |name: &str, forecast: f64, counted: f64| {
            let [shown, count] = [forecast, counted].map(|entries| words::fixed(entries, 0));
            println!("| `{city}` | {name} | {shown} | {count} | {:.2} |", forecast / counted);
        };
        let (mut all_forecast, mut all_counted) = (0.0, 0.0);
        for stop in report["proposals"][0]["stops"].as_array().unwrap() {
            if let Some(counted) = opening["entries"][stop["id"].as_str().unwrap()].as_f64() {
                let forecast = stop["entries"].as_f64().unwrap();
                row(stop["name"].as_str().unwrap(), forecast, counted);
                (all_forecast, all_counted) = (all_forecast + forecast, all_counted + counted);
            }
        }
        row("**all**", all_forecast, all_counted);
        // What the product says of its forecasts.
        assert!((0.5..=2.0).contains(&(all_forecast / all_counted)), "{city}");
    }
}
