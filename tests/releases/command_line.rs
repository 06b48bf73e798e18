//! Each command with each flag, links and project files, against the recorded answers.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;

use crate::comparison::{TOLERANCE, csv_as_json, differences, missing_fields};
use crate::{RELEASE_1, RELEASE_2, Release};

fn run(release: &Release, command: &str, out: &Path) -> Output {
    let expand = |word: &str| {
        let word = word.replace('_', " ").replace("TOWN", "tests/fixtures/marrow-bay");
        word.replace("HERE", &release.folder()).replace("OUT", &out.to_string_lossy())
    };
    Command::new(env!("CARGO_BIN_EXE_nextline")).args(command.split(' ').map(expand)).output().unwrap()
}

fn empty_folder(release: &Release, name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(release.name).join(name);
    std::fs::remove_dir_all(&folder).ok();
    std::fs::create_dir_all(&folder).unwrap();
    folder
}

/// The search may return other lines, of which the first must be no worse. The greedy's line must still be listed.
fn search_differences(recorded: &Value, now: &Value) -> Vec<String> {
    let mut others = recorded.clone();
    let fields = others.as_object_mut().unwrap();
    let (proposals, frontier) = (fields.remove("proposals").unwrap(), fields.remove("frontier").unwrap());
    let mut found = differences(&others, now, "");
    found.extend(missing_fields(&proposals[0], &now["proposals"][0], ".proposals[0]"));
    found.extend(missing_fields(&frontier[0], &now["frontier"][0], ".frontier[0]"));
    let (gain, gain_now) = (proposals[0]["gain"].as_f64().unwrap(), now["proposals"][0]["gain"].as_f64().unwrap());
    if gain_now < gain - TOLERANCE * gain.abs() {
        found.push(format!("the best gain fell from {gain} to {gain_now}"));
    }
    for greedy in proposals.as_array().unwrap().iter().filter(|line| line["method"] == "greedy") {
        if !now["proposals"].as_array().unwrap().iter().any(|line| line["stations"] == greedy["stations"]) {
            found.push("the greedy's line is gone".to_owned());
        }
    }
    found
}

/// Of the lines that start with `marker`, the word after it.
fn words_after<'a>(marker: &str, text: &'a str) -> Vec<&'a str> {
    text.lines().filter_map(|line| line.strip_prefix(marker)?.split([' ', '`']).next()).collect()
}

fn output_differences(release: &Release, command: &str, recorded: &Value, now: &str) -> Vec<String> {
    let Some(text) = recorded.as_str() else {
        let now: Value = serde_json::from_str(now).unwrap();
        let is_search = recorded["proposals"][0]["method"] == "search";
        return if is_search { search_differences(recorded, &now) } else { differences(recorded, &now, "") };
    };
    if command.starts_with("sweep") && !text.is_empty() {
        differences(&csv_as_json(text), &csv_as_json(now), "")
    } else if command == "parameters" {
        let (keys, keys_now) = (words_after("| `", text), words_after("| `", now));
        assert_eq!(keys.len(), release.parameters);
        keys.iter().filter(|key| !keys_now.contains(key)).map(|key| format!("{key} is gone")).collect()
    } else if text.is_empty() != now.is_empty() {
        vec![format!("it printed “{text}”, and now prints “{now}”")]
    } else {
        // Text for people may be reworded.
        Vec::new()
    }
}

fn file_differences(release: &Release, recorded: &Value, file: &Path) -> Vec<String> {
    let name = file.file_name().unwrap().to_str().unwrap();
    let Ok(bytes) = std::fs::read(file) else { return vec![format!("{name} is not written")] };
    let text = String::from_utf8_lossy(&bytes);
    let parsed = |text: &str| serde_json::from_str::<Value>(text).unwrap();
    let report_of =
        |command: &str| parsed(&String::from_utf8_lossy(&run(release, command, file.parent().unwrap()).stdout));
    match file.extension().unwrap().to_str().unwrap() {
        "csv" => differences(&csv_as_json(recorded.as_str().unwrap()), &csv_as_json(&text), name),
        "geojson" => differences(&parsed(recorded.as_str().unwrap()), &parsed(&text), name),
        "svg" if text.contains("data-proposal=\"quay,college,lighthouse\"") => Vec::new(),
        "zip" => {
            let lines = report_of(&format!("inspect OUT/{name} --json"))["city"]["lines"].clone();
            differences(&3.into(), &lines, name)
        }
        // A project may be of a newer version, and must give the recorded project's answer.
        "json" => {
            std::fs::write(file.with_file_name("recorded.json"), recorded.as_str().unwrap()).unwrap();
            differences(
                &report_of("plan OUT/recorded.json --json"),
                &report_of(&format!("plan OUT/{name} --json")),
                name,
            )
        }
        _ => vec![format!("{name} is not as it was")],
    }
}

fn assert_commands_give_their_recorded_answers(release: &Release) {
    let answers = release.fixture("answers.json");
    let answers = answers.as_array().unwrap();
    assert_eq!(answers.len(), release.commands);
    let mut broken = Vec::new();
    for (number, answer) in answers.iter().enumerate() {
        let (command, out) = (answer["command"].as_str().unwrap(), empty_folder(release, &number.to_string()));
        let output = run(release, command, &out);
        let mut found = differences(&answer["status"], &output.status.code().into(), "the exit status");
        if found.is_empty() {
            found = output_differences(release, command, &answer["stdout"], &String::from_utf8(output.stdout).unwrap());
        }
        for (name, recorded) in answer["files"].as_object().unwrap() {
            found.extend(file_differences(release, recorded, &out.join(name)));
        }
        broken.extend(found.iter().map(|difference| format!("{command}: {difference}")));
    }
    assert!(broken.is_empty(), "{}", broken.join("\n"));
}

#[test]
fn each_command_of_release_1_gives_its_recorded_answer() {
    assert_commands_give_their_recorded_answers(&RELEASE_1);
}

#[test]
fn each_command_of_release_2_gives_its_recorded_answer() {
    assert_commands_give_their_recorded_answers(&RELEASE_2);
}
