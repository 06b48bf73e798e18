//! A program written against release 1, which uses every public item of the library. It must go on compiling.

use std::fmt::{Debug, Display};

use nextline::{City, Error, Parameters, Proposal, Report, Scores};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::comparison::differences;
use crate::fixture;

fn recorded_report(command: &str) -> Value {
    let answers = fixture("answers.json");
    answers.as_array().unwrap().iter().find(|answer| answer["command"] == command).unwrap()["stdout"].clone()
}

fn town() -> Result<City, Error> {
    let file = |name: &'static str| (name, std::fs::read(format!("tests/fixtures/marrow-bay/{name}")).unwrap());
    City::read([file("network.geojson"), file("demand.csv")])
}

/// The typed fields, in the shape of the JSON report.
fn fields(report: &Report) -> Value {
    let scores = |scores: Scores| {
        let Scores { network_efficiency, total_efficiency, rider_hours, transfers_per_trip, .. } = scores;
        let figures: [f64; 4] = [network_efficiency, total_efficiency, rider_hours, transfers_per_trip];
        json!({
            "network_efficiency": figures[0],
            "total_efficiency": figures[1],
            "rider_hours": figures[2],
            "transfers_per_trip": figures[3],
        })
    };
    let proposal = |proposal: &Proposal| {
        let Proposal { stations, length_km, cost, broken_limits, after, .. } = proposal.clone();
        let (stations, broken_limits): (Vec<String>, Vec<String>) = (stations, broken_limits);
        let (length_km, cost): (f64, f64) = (length_km, cost);
        json!({
            "stations": stations,
            "length_km": length_km,
            "cost": cost,
            "broken_limits": broken_limits,
            "after": scores(after),
        })
    };
    let proposals: &Vec<Proposal> = &report.proposals;
    json!({ "before": scores(report.before), "proposals": proposals.iter().map(proposal).collect::<Value>() })
}

#[track_caller]
fn assert_is_report_of(command: &str, report: &Report) {
    let recorded = recorded_report(command);
    let json: &str = report.json();
    assert_eq!(differences(&recorded, &serde_json::from_str(json).unwrap(), ""), [""; 0]);
    assert_eq!(differences(&fields(report), &recorded, ""), [""; 0]);
}

#[test]
fn planning_and_scoring_give_the_recorded_reports() -> Result<(), Error> {
    let planned = City::berlin().plan(&Parameters::preset("paper-2")?)?;
    assert_is_report_of("plan --example berlin --preset paper-2 --json", &planned);
    let scored = town()?.score(&Parameters::default(), &["quay", "college", "lighthouse"])?;
    assert_is_report_of("score TOWN --line quay,college,lighthouse --json", &scored);
    Ok(())
}

#[test]
fn a_project_is_read_with_its_scenario() -> Result<(), Error> {
    let project = std::fs::read_to_string("tests/fixtures/release-1/project.nextline.json").unwrap();
    let city = City::read(vec![("project.nextline.json".to_owned(), project)])?;
    let parameters = Parameters::from_link("#effort=quick&max-length=12&require=planned-marina")?;
    let report = city.score(&parameters, &["quay", "planned-marina", "lighthouse"])?;
    assert_is_report_of("score HERE/project.nextline.json --json", &report);
    Ok(())
}

#[test]
fn a_link_equals_its_settings() -> Result<(), Error> {
    let mut parameters = Parameters::preset("paper-1")?;
    parameters.set("max-length", "25km")?;
    assert_eq!(parameters, Parameters::from_link("https://example.org/#preset=paper-1&max-length=25")?);
    assert_ne!(parameters, Parameters::preset("paper-1")?);
    Ok(())
}

#[test]
fn bad_input_is_an_error_that_names_its_cause() {
    let impossible = Parameters::from_link("#min-length=90&max-length=99").unwrap();
    let errors: [(Error, &str); 6] = [
        (Parameters::preset("paper-6").unwrap_err(), "paper-6"),
        (Parameters::from_link("#speed=fast").unwrap_err(), "speed"),
        (Parameters::default().set("sped", "1").unwrap_err(), "sped"),
        (City::read([("empty.csv", "")]).unwrap_err(), "empty.csv"),
        (town().unwrap().score(&Parameters::default(), &["quay", "nowhere"]).unwrap_err(), "nowhere"),
        (town().unwrap().plan(&impossible).unwrap_err(), "min-length"),
    ];
    for (error, cause) in errors {
        assert!(error.to_string().contains(cause), "{error}");
    }
}

/// Checked by the compiler.
const _TRAITS: fn() = || {
    fn shareable<T: Clone + Debug + Send + Sync + Unpin + 'static>() {}
    fn comparable<T: PartialEq>() {}
    fn error<T: std::error::Error + Display>() {}
    fn plain_data<T: Copy + PartialEq + Serialize + DeserializeOwned>() {}
    shareable::<(City, Error, Parameters, Proposal, Report, Scores)>();
    comparable::<(Parameters, Proposal)>();
    error::<Error>();
    plain_data::<Scores>();
};
