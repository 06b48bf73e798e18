//! The realistic model against the figures of an independent implementation.

use nextline::internal::city::{ChangeKind, Modification, Scenario, Setup, find_change};
use nextline::internal::import::clean;
use nextline::{City, Parameters};
use serde_json::Value;

use crate::data::data_folder;
use crate::towns::evaluator;

fn cases(section: &str) -> Vec<Value> {
    let text = std::fs::read_to_string(data_folder().join("expected-realistic.json")).unwrap();
    serde_json::from_str::<Value>(&text).unwrap()[section].as_array().unwrap().clone()
}

pub fn clean_city(name: &str) -> City {
    let entries = std::fs::read_dir(data_folder().join("clean").join(name)).unwrap().map(Result::unwrap);
    City::read(entries.map(|entry| (entry.file_name().into_string().unwrap(), std::fs::read(entry.path()).unwrap())))
        .unwrap()
}

pub fn parameters_of(case: &Value) -> Parameters {
    let mut parameters = Parameters::default();
    for (key, value) in case["parameters"].as_object().unwrap() {
        parameters.set(key, value.to_string().trim_matches('"')).unwrap();
    }
    parameters
}

/// The report on the case's line.
pub fn scored(case: &Value) -> Value {
    let stations: Vec<&str> = case["stations"].as_array().unwrap().iter().map(|id| id.as_str().unwrap()).collect();
    let report = clean_city(case["city"].as_str().unwrap()).score(&parameters_of(case), &stations).unwrap();
    serde_json::from_str(report.json()).unwrap()
}

/// To 1e-6 of the figure, or to the `decimals` that it is given with.
#[track_caller]
fn assert_figure(found: &Value, expected: &Value, decimals: i32, case: &Value) {
    let (found, expected) = (found.as_f64().unwrap(), expected.as_f64().unwrap());
    let tolerance = (1e-6 * expected).max(0.501 * 0.1_f64.powi(decimals));
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected} in {case}");
}

fn assert_section(section: &str, count: usize) {
    let cases = cases(section);
    assert!(cases.len() >= count);
    for case in &cases {
        let report = scored(case);
        let line = &report["proposals"][0];
        assert_figure(&report["before"]["rider_hours"], &case["rider_hours_before"], 3, case);
        assert_figure(&line["after"]["rider_hours"], &case["rider_hours_after"], 3, case);
        for key in ["hours_gained", "new_trips", "length_km"] {
            assert_figure(&line[key], &case[key], 3, case);
        }
        let stops = line["stops"].as_array().unwrap();
        assert_eq!(stops.len(), case["entries"].as_object().unwrap().len());
        for stop in stops {
            assert_figure(&stop["entries"], &case["entries"][stop["id"].as_str().unwrap()], 1, case);
        }
    }
}

pub fn lines_score_as_expected_without_zones() {
    assert_section("without_zones", 6);
}

pub fn lines_score_as_expected_with_zones() {
    assert_section("with_zones", 5);
}

/// One seed of each case. `scripts/bench seeds` tries ten.
pub fn the_search_reaches_the_best_known_gains() {
    let cases = cases("best_known");
    assert!(!cases.is_empty());
    for case in &cases {
        let report = clean_city(case["city"].as_str().unwrap()).plan(&parameters_of(case)).unwrap();
        let gain = serde_json::from_str::<Value>(report.json()).unwrap()["proposals"][0]["gain"].as_f64().unwrap();
        assert!(gain >= 0.995 * case["gain"].as_f64().unwrap(), "{gain} in {case}");
    }
}

/// Two lines end at Richmond, and each of them counts the extension in its route length.
pub fn an_extension_of_two_lines_scores_alike_proposed_and_built() {
    let read = |name: &str| std::fs::read_to_string(data_folder().join("clean/bart-2017").join(name)).unwrap();
    let city = clean::read_city(&read("network.geojson"), Some(&read("demand.csv"))).unwrap();
    let change = find_change(&city.network, ChangeKind::Extension, &["RICH".to_owned(), "EMBR".to_owned()]).unwrap();
    let proposed = evaluator(&city, "model=simple").assess(&change).scores;
    let modifications = vec![Modification::new("On".to_owned(), &change, &city.network)];
    let built = Setup::from(Scenario { modifications, ..Scenario::default() }).apply(city);
    assert_eq!(evaluator(&built, "model=simple").scores_today(), proposed);
    assert_eq!(format!("{:.2}", proposed.network_efficiency), "197.69");
}
