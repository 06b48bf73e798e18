//! The links that release 2's page made, on the command line.

use std::process::Command;

use nextline::Parameters;
use serde_json::Value;

use crate::RELEASE_2;
use crate::comparison::differences;

/// A link, with the files that it needs and the report that the page gave for it.
struct Made {
    link: String,
    files: Vec<String>,
    report: Value,
}

fn made_links() -> Vec<Made> {
    let recorded = RELEASE_2.fixture("browser.json");
    let made = |(name, made): (&String, &Value)| Made {
        link: made["link"].as_str().unwrap().to_owned(),
        files: serde_json::from_value(made["files"].clone()).unwrap(),
        report: recorded["reports"][name].clone(),
    };
    recorded["links"].as_object().unwrap().iter().map(made).collect()
}

/// The report, and what is said on standard error.
fn score(files: &[String], link: &str) -> (Value, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_nextline"));
    let output = command.arg("score").args(files).args(["--link", link, "--json"]).output().unwrap();
    let said = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{link}: {said}");
    (serde_json::from_slice(&output.stdout).unwrap(), said)
}

#[test]
fn each_link_is_read_whole_and_gives_the_pages_answer() {
    let links = made_links();
    assert_eq!(links.len(), 8);
    for Made { link, files, report } in links {
        Parameters::from_link(&link).unwrap();
        assert_eq!(differences(&report, &score(&files, &link).0, ""), [""; 0], "{link}");
    }
}

#[test]
fn each_fingerprint_is_still_that_of_its_files() {
    let links: Vec<Made> = made_links().into_iter().filter(|made| !made.files.is_empty()).collect();
    assert_eq!(links.len(), 5);
    for Made { link, files, .. } in links {
        // The warning may be reworded, so it is known as what only a wrong fingerprint adds.
        let (unchecked, _) = link.rsplit_once("&city=").unwrap();
        let said = score(&files, &link).1;
        assert_eq!(said, score(&files, unchecked).1, "{link}");
        assert_ne!(said, score(&files, &format!("{unchecked}&city=00000000")).1, "{link}");
    }
}
