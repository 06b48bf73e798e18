//! Small inputs in the forms that real cities publish, each with its right reading in `case.json`.

use std::process::Command;

use serde_json::Value;

/// None if the reading is right, or a doubt says what `or_says` asks for.
fn fault(folder: &std::path::Path) -> Option<String> {
    let case: Value = serde_json::from_slice(&std::fs::read(folder.join("case.json")).unwrap()).unwrap();
    let texts = |list: &Value| -> Vec<String> {
        list.as_array().into_iter().flatten().map(|it| it.as_str().unwrap().to_owned()).collect()
    };
    let mut command = Command::new(env!("CARGO_BIN_EXE_nextline"));
    let output =
        command.arg("inspect").arg(folder.join("files")).args(texts(&case["args"])).arg("--json").output().unwrap();
    let Ok(report) = serde_json::from_slice::<Value>(&output.stdout) else {
        return Some(String::from_utf8_lossy(&output.stderr).into_owned());
    };
    let city = &report["city"];
    let is_right = |(key, expected): (&String, &Value)| match (city[key].as_f64(), expected.as_f64()) {
        (Some(read), Some(right)) => (read - right).abs() <= if expected.is_f64() { 0.02 * right } else { 0.0 },
        _ => city[key] == *expected,
    };
    let words = texts(&case["or_says"]);
    let says_so =
        |doubt: &Value| !words.is_empty() && words.iter().all(|word| doubt["message"].as_str().unwrap().contains(word));
    let is_settled = case["expect"].as_object().unwrap().iter().all(is_right)
        || city["doubts"].as_array().unwrap().iter().any(says_so);
    (!is_settled).then(|| city.to_string())
}

#[test]
fn each_case_reads_right_or_raises_its_doubt() {
    let folders: Vec<_> =
        std::fs::read_dir("tests/fixtures/cases").unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(folders.len() >= 37);
    let faults: Vec<String> =
        folders.iter().filter_map(|folder| Some(format!("{}: {}", folder.display(), fault(folder)?))).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
