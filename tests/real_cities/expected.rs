//! The figures of an independent implementation, on real cities.

use nextline::internal::city::{Change, City, StationId};
use nextline::internal::import::clean;
use nextline::internal::plan::{Author, Limits, Proposal};
use nextline::internal::score::Scores;
use serde_json::Value;

use crate::data::data_folder;
use crate::towns::{assert_near, evaluator, plan};

/// Each case of a section, with its city and its parameters as a link's fragment.
fn cases(section: &str) -> Vec<(City, String, Value)> {
    let data = data_folder();
    let read = |path: String| std::fs::read_to_string(data.join(path)).unwrap();
    let expected: Value = serde_json::from_str(&read("expected.json".to_owned())).unwrap();
    let case = |case: &Value| {
        let file = |name: &str| read(format!("clean/{}/{name}", case["city"].as_str().unwrap()));
        let settings = case["parameters"]
            .as_object()
            .unwrap()
            .iter()
            .map(|(key, value)| format!("{key}={}", value.to_string().trim_matches('"')));
        (
            clean::read_city(&file("network.geojson"), Some(&file("demand.csv"))).unwrap(),
            settings.collect::<Vec<_>>().join("&"),
            case.clone(),
        )
    };
    let cases: Vec<_> = expected[section].as_array().unwrap().iter().map(case).collect();
    assert!(cases.len() >= 5);
    cases
}

fn assert_scores(found: Scores, expected: &Value) {
    assert_near(found.network_efficiency, expected["network_efficiency"].as_f64().unwrap(), 1e-6);
    assert_near(found.total_efficiency, expected["total_efficiency"].as_f64().unwrap(), 1e-6);
    assert_near(found.rider_hours, expected["rider_hours"].as_f64().unwrap(), 1e-6);
}

fn assert_line(found: &Proposal, expected: &Value) {
    for (key, value) in [
        ("length_km", found.length_km),
        ("circuity", found.circuity),
        ("line_efficiency", found.line_efficiency.unwrap()),
    ] {
        assert!((value - expected[key].as_f64().unwrap()).abs() <= 0.000_050_1, "{key} is {value} in {expected}");
    }
    assert_scores(found.before, &expected["before"]);
    assert_scores(found.after, &expected["after"]);
}

fn stops_of(city: &City, case: &Value) -> Vec<StationId> {
    city.network.find_all(&serde_json::from_value::<Vec<String>>(case["stations"].clone()).unwrap()).unwrap()
}

pub fn todays_networks_score_as_expected() {
    for (city, settings, case) in cases("today") {
        assert_scores(evaluator(&city, &settings).scores_today(), &case["before"]);
    }
}

pub fn the_lines_printed_in_the_paper_score_as_expected() {
    for (city, settings, case) in cases("printed_in_paper") {
        let evaluator = evaluator(&city, &settings);
        let limits = Limits::new(&city.network, &evaluator.parameters).unwrap();
        assert_line(
            &Proposal::new(&evaluator, &limits, Author::Drawn, Change::new_line(stops_of(&city, &case))),
            &case,
        );
    }
}

pub fn the_greedy_builds_the_expected_lines() {
    for (city, settings, case) in cases("greedy") {
        let (found, expected) = (plan(&city, &settings).unwrap().proposals.remove(0), stops_of(&city, &case));
        assert!(
            found.change.stops == expected || found.change.stops.iter().rev().eq(&expected),
            "{:?} in {case}",
            city.network.text_ids(&found.change.stops)
        );
        assert_line(&found, &case);
    }
}

pub fn the_search_reaches_the_best_known_gains_in_different_corridors() {
    // London's slowest objective is left to the benchmarks.
    for (city, settings, case) in cases("best_known")
        .into_iter()
        .filter(|(city, settings, _)| city.network.station_count() < 200 || !settings.contains("efficiency"))
    {
        let proposals = plan(&city, &settings).unwrap().proposals;
        let share = if city.network.station_count() < 200 { 0.999 } else { 0.995 };
        assert!(proposals[0].gain >= share * case["gain"].as_f64().unwrap(), "{} in {case}", proposals[0].gain);
        assert_eq!(proposals.iter().filter(|line| line.author.includes_greedy()).count(), 1);
        let own: Vec<&Proposal> = proposals.iter().filter(|line| line.author != Author::Greedy).collect();
        assert!(own.len() <= 5 && (own.len() > 2 || settings.contains("efficiency")), "{} in {case}", own.len());
        for (rank, line) in own.iter().enumerate() {
            for better in &own[..rank] {
                let shared = line.change.stops.iter().filter(|stop| better.change.stops.contains(stop)).count();
                assert!(
                    2 * shared < line.change.stops.len().min(better.change.stops.len()) && line.gain <= better.gain
                );
            }
        }
    }
}
