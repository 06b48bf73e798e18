//! The search may return a better line than a release did, and never a worse one.

use std::collections::BTreeMap;

use nextline::{City, Parameters};
use serde_json::Value;

/// Each release's gains, with the number of cases that it has for a city with estimated demand, and for any other.
const RECORDED: [(&str, [usize; 2]); 2] = [
    (include_str!("../fixtures/release-1/search-gains.json"), [9, 9]),
    (include_str!("../fixtures/release-2/search-gains.json"), [10, 13]),
];

/// Plans each recorded case of the city with this name, once for all the releases that have it.
pub fn assert_search_is_no_worse(name: &str, city: &City) {
    let mut gains_now = BTreeMap::new();
    for (gains, [estimated, observed]) in RECORDED {
        let gains: Vec<Value> = serde_json::from_str(gains).unwrap();
        let cases: Vec<&Value> = gains.iter().filter(|case| case["city"] == name).collect();
        assert_eq!(cases.len(), if name == "berlin" { estimated } else { observed });
        for case in cases {
            let link = case["link"].as_str().unwrap();
            let gain = *gains_now.entry(link.to_owned()).or_insert_with(|| best_gain(city, link));
            let recorded = case["gain"].as_f64().unwrap();
            assert!(gain >= recorded - 1e-9 * recorded.abs(), "{gain} in {case}");
        }
    }
}

fn best_gain(city: &City, link: &str) -> f64 {
    let report = city.plan(&Parameters::from_link(link).unwrap()).unwrap();
    serde_json::from_str::<Value>(report.json()).unwrap()["proposals"][0]["gain"].as_f64().unwrap()
}
