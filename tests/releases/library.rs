//! Programs written against each release, which use every public item of the library. They must go on compiling.

use std::fmt::{Debug, Display};

use nextline::{City, Error, Parameters, Proposal, Report, Scores};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::comparison::differences;
use crate::{RELEASE_1, RELEASE_2, Release};

fn recorded_report(release: &Release, command: &str) -> Value {
    let answers = release.fixture("answers.json");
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
fn assert_is_report_of(release: &Release, command: &str, report: &Report) {
    let recorded = recorded_report(release, command);
    let json: &str = report.json();
    let json: Value = serde_json::from_str(json).unwrap();
    assert_eq!(differences(&recorded, &json, ""), [""; 0]);
    assert_eq!(differences(&fields(report), &json, ""), [""; 0]);
}

#[test]
fn planning_and_scoring_give_the_recorded_reports() -> Result<(), Error> {
    let planned = City::berlin().plan(&Parameters::preset("paper-2")?)?;
    assert_is_report_of(&RELEASE_1, "plan --example berlin --preset paper-2 --json", &planned);
    let scored = town()?.score(&Parameters::default(), &["quay", "college", "lighthouse"])?;
    assert_is_report_of(&RELEASE_1, "score TOWN --line quay,college,lighthouse --json", &scored);
    Ok(())
}

#[test]
fn a_project_is_read_with_its_scenario() -> Result<(), Error> {
    let project = std::fs::read_to_string("tests/fixtures/release-1/project.nextline.json").unwrap();
    let city = City::read(vec![("project.nextline.json".to_owned(), project)])?;
    let parameters = Parameters::from_link("#effort=quick&max-length=12&require=planned-marina")?;
    let report = city.score(&parameters, &["quay", "planned-marina", "lighthouse"])?;
    assert_is_report_of(&RELEASE_1, "score HERE/project.nextline.json --json", &report);
    Ok(())
}

fn files_of_release_2(names: &[&str]) -> Result<City, Error> {
    let file = |name: &&str| (name.to_string(), std::fs::read(format!("{}/{name}", RELEASE_2.folder())).unwrap());
    City::read(names.iter().map(file))
}

#[test]
fn the_realistic_model_scores_an_extension_to_a_new_station() -> Result<(), Error> {
    let mut parameters = Parameters::from_link("#model=realistic")?;
    parameters.set("build", "extension")?;
    let report = town()?.score(&parameters, &["college", "at:52.01:4.346", "quay"])?;
    let command = "score TOWN --link #model=realistic&build=extension --line college,at:52.01:4.346,quay --json";
    assert_is_report_of(&RELEASE_2, command, &report);
    Ok(())
}

#[test]
fn a_city_with_zones_is_realistic_unless_a_model_is_named() -> Result<(), Error> {
    let city = files_of_release_2(&["input/town.geojson", "input/people.csv"])?;
    let command = "plan HERE/input/town.geojson HERE/input/people.csv --link #effort=quick --json";
    assert_is_report_of(&RELEASE_2, command, &city.plan(&Parameters::from_link("#effort=quick")?)?);
    let report = city.score(&Parameters::from_link("#model=simple")?, &["quay", "college"])?;
    let command = "score HERE/input/town.geojson HERE/input/people.csv --set model=simple --line quay,college --json";
    assert_is_report_of(&RELEASE_2, command, &report);
    Ok(())
}

#[test]
fn projects_of_format_2_are_read_with_their_scenarios() -> Result<(), Error> {
    for name in ["timetable", "estimate", "zones", "zones-estimate"] {
        let command = format!("score HERE/{name}.nextline.json --json");
        let project = RELEASE_2.fixture(&format!("{name}.nextline.json"));
        let parameters = Parameters::from_link(project["work"]["link"].as_str().unwrap())?;
        let recorded = recorded_report(&RELEASE_2, &command);
        let line = recorded["proposals"][0]["stations"].as_array().unwrap();
        let line: Vec<&str> = line.iter().map(|id| id.as_str().unwrap()).collect();
        let report = files_of_release_2(&[&format!("{name}.nextline.json")])?.score(&parameters, &line)?;
        assert_is_report_of(&RELEASE_2, &command, &report);
    }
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
