//! The command line, as a script would use it.

use std::path::PathBuf;
use std::process::Command;

use serde_json::{Value, json};

const TOWN: &str = "tests/fixtures/marrow-bay";

/// Its exit status, standard output and standard error.
fn run(arguments: &str) -> (i32, String, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_nextline"))
        .args(arguments.split(' ').map(|word| word.replace("TMP", env!("CARGO_TARGET_TMPDIR"))))
        .output()
        .unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

fn report(arguments: &str) -> Value {
    let (status, out, errors) = run(&format!("{arguments} --json"));
    assert_eq!(status, 0, "{errors}");
    serde_json::from_str(&out).unwrap()
}

fn written(name: &str) -> String {
    std::fs::read_to_string(PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name)).unwrap()
}

#[test]
fn the_report_has_its_promised_fields() {
    let report = report(&format!("plan {TOWN}/demand.csv {TOWN}/network.geojson --preset paper-1 --set min-length=3"));
    let has = |object: &Value, keys: &str| {
        keys.split(' ').for_each(|key| assert!(object.get(key).is_some(), "{key} in {object}"))
    };
    has(&report, "format parameters city before proposals frontier stopped_early warnings");
    has(
        &report["city"],
        "stations lines links route_km components trips same_station_trips unmatched_trips unserved_trips unmatched demand notes",
    );
    has(
        &report["proposals"][0],
        "method stations length_km circuity cost line_efficiency broken_limits after gain riders riders_saving_time hours_gained new_trips extends stops",
    );
    has(&report["proposals"][0]["stops"][0], "id name longitude latitude new entries");
    has(&report["before"], "network_efficiency total_efficiency rider_hours transfers_per_trip");
    assert_eq!(
        [&report["format"], &report["parameters"]["min-length"], &report["proposals"][0]["method"]],
        [&json!(1), &json!(3.0), &json!("greedy")]
    );
}

#[test]
fn inspect_needs_no_demand_and_plan_estimates_it() {
    assert_eq!(report(&format!("inspect {TOWN}/network.geojson"))["city"]["demand"], "none");
    assert_eq!(report(&format!("plan {TOWN}/network.geojson --set effort=quick"))["city"]["demand"], "estimated");
    assert_eq!(report(&format!("inspect {TOWN} --out TMP/copy")), report("inspect TMP/copy"));
    assert!(run("plan --example berlin --preset paper-1").1.contains("estimated demand"));
}

#[test]
fn a_line_that_breaks_limits_is_scored_and_they_are_named() {
    let report = report(&format!(
        "score {TOWN} --line quay,heath,lighthouse --link https://example.org/#exclude=heath&require=kiln&nonsense=1"
    ));
    assert_eq!(report["proposals"][0]["broken_limits"], json!(["max-length", "max-circuity", "exclude", "require"]));
}

#[test]
fn exit_status_tells_bad_input_from_bad_usage() {
    let cases = [
        ("plan missing.geojson", 1, "missing.geojson"),
        ("plan TOWN --set min-length=90 --set max-length=99", 1, "min-length="),
        ("score TOWN --line quay,nowhere", 1, "nowhere"),
        ("score TOWN --line quay", 1, "two stations"),
        ("plan TOWN --svg TMP/no/such/folder.svg", 1, "cannot be written"),
        ("plan TOWN --set power=0", 2, "power cannot be"),
        ("plan TOWN --preset paper-6", 2, "paper-1 to paper-5"),
        ("sweep TOWN --vary speed=9..1", 2, "no range"),
        ("score TOWN", 2, "--line"),
        ("plan", 2, "--example berlin"),
    ];
    for (arguments, expected, part) in cases {
        let (status, out, errors) = run(&arguments.replace("TOWN", TOWN));
        assert!(status == expected && out.is_empty() && errors.contains(part), "{arguments}: {status} {errors}");
    }
}

#[test]
fn exports_read_back_as_the_city_with_one_more_line() {
    let exports = "--geojson TMP/with.geojson --gtfs TMP/with.zip --svg TMP/map.svg --csv TMP/lines.csv --project TMP/saved.nextline.json";
    let planned = report(&format!("plan {TOWN} --set effort=quick {exports}"));
    for network in ["with.geojson", "with.zip"] {
        let again = report(&format!("score TMP/{network} {TOWN}/demand.csv --line quay,mill"));
        assert_eq!((&again["city"]["stations"], &again["city"]["lines"]), (&json!(9), &json!(3)));
        let hours =
            [&again["before"], &planned["proposals"][0]["after"]].map(|scores| scores["rider_hours"].as_f64().unwrap());
        assert!((hours[0] - hours[1]).abs() < 1e-3, "{network}: {hours:?}");
    }
    assert!(written("map.svg").contains("data-proposal"));
    assert_eq!(written("lines.csv").lines().count(), 1 + planned["proposals"].as_array().unwrap().len());
    assert_eq!(report("plan TMP/saved.nextline.json"), planned);
}

#[test]
fn exports_keep_the_times_that_were_scored_and_pass_none_off_as_a_timetable() {
    for (build, stops) in [("line", "quay,mill,college"), ("extension", "lighthouse,college")] {
        let new = format!("--set build={build} --set new-headway=3 --set new-speed=70 --line {stops}");
        let scored = report(&format!(
            "score {TOWN} --set model=realistic {new} --gtfs TMP/{build}.zip --geojson TMP/{build}.geojson"
        ));
        for network in [format!("{build}.zip"), format!("{build}.geojson")] {
            let again =
                report(&format!("score TMP/{network} {TOWN}/demand.csv --set model=realistic --line quay,mill"));
            let hours = [&again["before"], &scored["proposals"][0]["after"]]
                .map(|scores| scores["rider_hours"].as_f64().unwrap());
            assert!((hours[0] - hours[1]).abs() < 1e-6, "{network}: {hours:?}");
            report(&format!("inspect TMP/{network} --out TMP/read-back"));
            assert!(!written("read-back/network.geojson").contains("\"minutes\""), "{network}");
        }
    }
}

#[test]
fn a_project_brings_its_parameters_scenario_and_drawn_line() {
    let report = report("score tests/fixtures/project-v1.nextline.json");
    assert_eq!((&report["city"]["stations"], &report["parameters"]["max-length"]), (&json!(11), &json!(12.0)));
    assert_eq!(report["proposals"][0]["stations"], json!(["quay", "college", "lighthouse"]));
}

#[test]
fn a_sweep_writes_a_row_per_cell() {
    let (status, out, _) =
        run(&format!("sweep {TOWN} --set effort=quick --vary max-length=7..9:2 --vary method=greedy,search"));
    let starts: Vec<String> = out.lines().map(|row| row.split(',').take(3).collect::<Vec<_>>().join(",")).collect();
    assert_eq!(status, 0);
    assert_eq!(
        starts,
        ["max-length,method,line_method", "7,greedy,greedy", "7,search,search", "9,greedy,greedy", "9,search,search"]
    );
}
