//! What the page shows of a reading holds no flag, and each problem carries its fix as a value.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use nextline::internal::city::{ChoiceKey, Flag};
use nextline::internal::import::{Choices, Draft, ProblemFix, SourceFile, example_files};
use serde_json::json;

use crate::published::*;

fn trips_by_day() -> Vec<SourceFile> {
    vec![town(), file("t.csv", "Day,from,to,trips\nMonday,Ash,Birch,1\nSunday,Ash,Oak,2\nTotal,Ash,Birch,3\n")]
}

fn folder(path: &Path) -> Vec<SourceFile> {
    let paths = fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path());
    paths.map(|path| file(path.file_name().unwrap().to_str().unwrap(), fs::read(&path).unwrap())).collect()
}

/// Returns the fixtures, and sets of files that reach each problem with a choice to make.
fn file_sets() -> Vec<Vec<SourceFile>> {
    let cases = fs::read_dir("tests/fixtures/cases").unwrap();
    let mut sets: Vec<_> = cases.map(|case| folder(&case.unwrap().path().join("files"))).collect();
    sets.extend(["marrow-bay", "release-1/input"].map(|name| folder(&Path::new("tests/fixtures").join(name))));
    let twin = |km: f64| point([km, 0.0], json!({ "id": "7", "name": format!("S{km}"), "line": "1" }));
    let on_own_line = |number: u32| station(&format!("S{number}"), &format!("L{number}"), [number.into(), 0.0]);
    let ring = [[0.0, 0.0], [2.0, 0.0], [2.0, 2.0], [0.0, 0.0]].map(at);
    let area = json!([ring]);
    sets.extend([
        trips_by_day(),
        example_files("berlin").unwrap(),
        vec![town(), fixture("trips.xls")],
        vec![town(), file("t.csv", "from,to,trips\n")],
        vec![town(), file("t.csv", "from,to,trips\nOak,Yew,1\n")],
        vec![town(), file("t.csv", b"from,to,trips\nAsh,Birch,1\nAsh,Dogwod,1\nAsh,K\xf6ln,1\n")],
        vec![town(), file("t.csv", "exit/entry,Ash,Birch\nAsh,0,1\nBirch,2,0\n")],
        vec![town(), file("rain.csv", "month,mm\nMay,80\nJune,95\n")],
        vec![town(), file("z.csv", "lon,lat,residents\n11.01,48,500\n11.02,48,700\n")],
        vec![town(), layer("z.json", [feature("Polygon", area, json!({ "name": "North" }))])],
        vec![town(), file("reply.json", r#"{"error": "quota"}"#), file("README.md", "About")],
        vec![layer("s.json", [twin(0.0), twin(1.0)])],
        vec![layer(
            "s.json",
            (0..501)
                .map(on_own_line)
                .chain((0..501).map(|it| track(&format!("L{it}"), &[[0.0, 0.0], [1.0, it.into()]]))),
        )],
        vec![file("s.csv", "name,lat,lon\nA,48,11\nB,48,11.1\n")],
        vec![file("s.csv", "name,line,x,y\nA,1,650000,5318000\nB,1,651000,5318000\n")],
        vec![file("s.csv", "name,line,status,lat,lon\nA,1,open,48,11\nB,1,open,48,11.01\nC,1,planned,48,11.02\n")],
    ]);
    sets
}

/// Returns a choice of each kind that names nothing in any files.
fn mistakes() -> Vec<Flag> {
    let pair = |key| Flag::of_pair(key, ["Nowhere", "Ash"]);
    let mut flags = vec![Flag::filter("Nothing", "x"), Flag::matching("Nowhere", "Ash")];
    flags.extend([pair(ChoiceKey::Join), pair(ChoiceKey::Cut)]);
    flags.extend([ChoiceKey::Split, ChoiceKey::Drop, ChoiceKey::DropLine].map(|key| Flag::new(key, "Nowhere")));
    flags.extend(["sheet", "count", "period", "hours", "day", "cuont"].map(|question| Flag::read(question, "nothing")));
    flags
}

fn page_texts(Draft { city, review }: &Draft) -> Vec<String> {
    let mut texts = vec![review.summed.clone()];
    texts.extend(review.files.iter().flat_map(|it| it.reason.iter().chain([&it.taken_for]).cloned()));
    for question in &review.questions {
        texts.push(question.label.clone());
        texts.extend(question.options.iter().map(|option| option.label.clone()));
    }
    match city {
        Ok(city) => {
            texts.extend(city.provenance.notes.iter().map(|note| note.text.clone()));
            for doubt in &city.provenance.doubts {
                texts.push(doubt.finding.clone());
                for fix in doubt.fixes.iter().chain([&doubt.acceptance()]) {
                    texts.extend(fix.flags.iter().map(Flag::describe).chain([fix.label.clone()]));
                }
            }
        }
        Err(problems) => {
            texts.extend(problems.for_page());
            for problem in &problems.0 {
                texts.extend([
                    problem.for_page(),
                    problem.file.clone(),
                    problem.place.clone(),
                    problem.message.clone(),
                ]);
            }
        }
    }
    texts
}

#[test]
fn no_text_for_the_page_holds_a_flag() {
    let mut all_choices = vec![Choices::default(), Choices::from_flags(&mistakes())];
    all_choices.extend([answers(&[("in-service", "planned")]), answers(&[("role:z.json", "zones")])]);
    let mut prompted = BTreeSet::new();
    for files in file_sets() {
        for choices in &all_choices {
            let draft = draft(files.clone(), choices);
            for text in page_texts(&draft) {
                assert!(!text.contains("--") && !text.contains("=…"), "{text}");
            }
            for question in &draft.review.questions {
                let described = Flag::read(&question.key, "x").describe();
                assert!(described.starts_with("take “x” for "), "{described}");
            }
            for problem in draft.city.err().into_iter().flat_map(|problems| problems.0) {
                if let Some(ProblemFix::Choose(prompt)) = problem.fix.as_deref() {
                    let flag = prompt.choices[0].0.to_string();
                    assert!(problem.to_string().contains(&flag) && problem.for_page().ends_with("under review."));
                    prompted.insert(flag);
                }
            }
        }
    }
    for flag in ["--match", "--read count", "--read crs", "--read id", "--read line", "--read origin"] {
        assert!(prompted.contains(flag), "no problem asked for {flag}: {prompted:?}");
    }
}

#[test]
fn no_reader_writes_a_flag_into_its_english() {
    let mut folders = vec![Path::new("src/import").to_owned()];
    while let Some(folder) = folders.pop() {
        for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() {
                folders.push(path);
                continue;
            }
            let source = fs::read_to_string(&path).unwrap();
            for line in source.lines().filter(|line| !line.trim_start().starts_with("//")) {
                let has_flag = Flag::NAMES.iter().chain(&["sheet"]).any(|name| line.contains(&format!("--{name}")));
                assert!(!has_flag, "{}: {line}", path.display());
            }
        }
    }
}

#[test]
fn only_the_offending_choices_are_withdrawn() {
    let sound = [
        Flag::read("count", "trips"),
        Flag::filter("Day", "Monday"),
        Flag::matching("Oak", "Cedar"),
        Flag::of_pair(ChoiceKey::Join, ["Cedar", "Dogwood"]),
    ];
    let beside_sound =
        [Flag::filter("Day", "Friday"), Flag::matching("Birch", "Nowhere"), Flag::read("ROLE:t.csv", "x")];
    for mistake in mistakes().into_iter().chain(beside_sound) {
        let mut choices = Choices::from_flags(&sound);
        choices.add(&mistake).unwrap();
        let problems = draft(trips_by_day(), &choices).city.err().unwrap();
        for problem in &problems.0 {
            assert_eq!(problem.fix.as_deref(), Some(&ProblemFix::Withdraw(vec![mistake.clone()])), "{problem}");
            assert!(problem.to_string().starts_with(&format!("{}: ", mistake.key)), "{problem}");
            assert!(problem.for_page().contains(&mistake.describe()), "{problem}");
            choices.withdraw(problem.rejected_choices());
        }
        assert_eq!(choices, Choices::from_flags(&sound));
    }
}

#[test]
fn a_filter_that_keeps_no_value_can_be_withdrawn() {
    let mut choices = Choices { filters: [("Day".to_owned(), Vec::new())].into(), ..Choices::default() };
    let problems = draft(trips_by_day(), &choices).city.err().unwrap();
    choices.withdraw(problems.0[0].rejected_choices());
    assert_eq!(choices, Choices::default());
}

#[test]
fn choices_read_as_plain_words() {
    assert_eq!(Flag::filter("Day", "Monday").describe(), "keep the rows whose “Day” is “Monday”");
    assert_eq!(Flag::of_pair(ChoiceKey::Join, ["a", "S+U b"]).describe(), "join “a” and “S+U b”");
    assert_eq!(Flag::read("crs:s.csv", "EPSG:3857").describe(), "take “EPSG:3857” for the coordinate system of s.csv");
    assert_eq!(Flag::read("sheet", "May 1").to_string(), "--sheet 'May 1'");
}

#[test]
fn one_fault_in_many_places_makes_one_paragraph() {
    let paragraphs = |files: Vec<SourceFile>| draft(files, &Choices::default()).city.err().unwrap().for_page();
    let blanks = (10..27).map(|number| file(&format!("{number}.csv"), ""));
    let [blank, pdf] = paragraphs(blanks.chain([file("map.pdf", "%PDF")]).collect()).try_into().unwrap();
    assert_eq!(blank, "10.csv, 11.csv, 12.csv and 14 more files: It is empty. Download or save it again.");
    assert!(pdf.starts_with("map.pdf: It is a PDF"), "{pdf}");
    let rows = file("t.csv", "from,to,trips\n".to_owned() + &"Ash,Birch,1\nAsh,Cedar,1\nAsh,Birch\n".repeat(6));
    let [short] = paragraphs(vec![town(), rows]).try_into().unwrap();
    assert!(short.starts_with("t.csv, row 4, row 7, row 10 and 3 more places: It has too few cells."), "{short}");
}

#[test]
fn a_file_that_is_set_aside_says_why() {
    let reason = |text: &str| {
        let (_, review) = reviewed([file("a.json", text), town()], &Choices::default());
        assert_eq!(review.files[1].reason, None);
        review.files[0].reason.clone().unwrap()
    };
    for reply in [r#"{"error": {"code": 400}}"#, r#"{"message":"Not Found"}"#, r#"{"status": 404, "detail": "Gone"}"#] {
        assert_eq!(reason(reply), "It is a server's error reply, not the data. Download it again.");
    }
    for data in [r#"{"red": ["A1"]}"#, r#"{"error": null, "rows": [1]}"#, r#"{"message": "ok", "rows": [1]}"#] {
        assert!(reason(data).starts_with("It is JSON, but not GeoJSON"), "{data}");
    }
    assert_noted(&read([town(), file("a.json", r#"{"error": "quota"}"#)]), "Download it again");
}
