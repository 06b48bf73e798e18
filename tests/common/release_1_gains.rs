//! The search may return a better line than release 1 did, and never a worse one.

use nextline::{City, Parameters};
use serde_json::Value;

/// Plans each recorded case of the city with this name.
pub fn assert_search_is_no_worse(name: &str, city: &City) {
    let gains: Vec<Value> = serde_json::from_str(include_str!("../fixtures/release-1/search-gains.json")).unwrap();
    let cases: Vec<&Value> = gains.iter().filter(|case| case["city"] == name).collect();
    assert_eq!(cases.len(), 9);
    for case in cases {
        let report = city.plan(&Parameters::from_link(case["link"].as_str().unwrap()).unwrap()).unwrap();
        let report: Value = serde_json::from_str(report.json()).unwrap();
        let (gain, recorded) = (report["proposals"][0]["gain"].as_f64().unwrap(), case["gain"].as_f64().unwrap());
        assert!(gain >= recorded - 1e-9 * recorded.abs(), "{gain} in {case}");
    }
}
