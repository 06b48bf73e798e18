//! What cannot be used is refused with the file, the place, the cause and the fix.

use nextline::internal::import::{Choices, SourceFile};
use serde_json::json;

use crate::published::*;

#[track_caller]
fn assert_says(files: impl IntoIterator<Item = SourceFile>, phrases: &[&str]) {
    assert_refused(files, &Choices::default(), phrases);
}

#[test]
fn files_in_no_form_that_is_read() {
    let feed = zipped("feed.zip", &crate::gtfs::feed("", &crate::gtfs::TRIPS));
    let files = [
        (file("blank.csv", " \n"), "It is empty"),
        (file("cut.geojson", &town().bytes[..200]), "cut off"),
        (file("cut.zip", &feed.bytes[..300]), "cut off"),
        (file("deep.json", format!("{{\"features\":[{}{}]}}", "[".repeat(9999), "]".repeat(9999))), "nested"),
        (file("map.pdf", "%PDF-1.7"), "PDF"),
        (file("stops.shp", b"\0\0\x27\x0a\0\0"), "shapefile"),
        (zipped("stops.zip", &[file("stops.shp", b"\0\0\x27\x0a"), file("stops.dbf", "\x03")]), "shapefile"),
        (file("page.csv", "<!doctype html><title>404</title>"), "web page"),
        (zipped("outer.zip", &[zipped("inner.zip", &[town()])]), "nesting"),
        (file("rain.csv", "month,mm\nMay,80\nJune,95\n"), "neither stations"),
    ];
    for (file, cause) in files {
        assert_says([town(), file.clone()], &[&file.name, cause]);
    }
    assert_says([file("a.json", r#"{"a": 1}"#)], &["a.json", "not GeoJSON"]);
    assert_says([layer("t.json", [track("1", &[[0.0, 0.0], [1.0, 0.0]])])], &["t.json", "track but no stations"]);
}

#[test]
fn rows_that_are_no_trips() {
    let rows = [
        ("Ash,Birch,-3", "negative"),
        ("Ash,Birch,many", "not a number"),
        ("Ash,Birch,inf", "not a number"),
        ("Ash,Birch,1e99", "more than"),
        ("Ash,Birch,1,5", "more cells"),
        ("Ash,Bi", "too few cells"),
        ("Ash,\"Birch,4\nAsh,Cedar,1", "never closed"),
    ];
    for (row, cause) in rows {
        assert_says(
            [town(), file("t.csv", format!("from,to,trips\r\n\r\nAsh,Cedar,2\r\n{row}"))],
            &["t.csv, row 4", cause],
        );
    }
    assert_says([town(), file("t.csv", "from,to,trips\n")], &["t.csv", "no trips"]);
    assert_says([town(), file("t.csv", "from,to,trips\nOak,Yew,1\n")], &["t.csv", "“Oak”", "--match"]);
}

#[test]
fn all_problems_come_at_once() {
    let twins =
        [("A", 0.0), ("B", 1.0)].map(|(name, km)| point([km, 0.0], json!({ "id": "7", "name": name, "line": "1" })));
    let files = [layer("s.json", twins), file("t.csv", "from,to,trips\nA,B,-1\nB,A,x\n"), file("map.pdf", "%PDF")];
    assert_says(files, &["s.json, feature 2", "“7” is a duplicate", "t.csv, row 2", "t.csv, row 3", "map.pdf"]);
}

#[test]
fn positions_that_cannot_be_right() {
    let table = |row: &str| [file("s.csv", format!("name,line,lat,lon\nA,1,48,11\nB,1,48,11.1\n{row}\n"))];
    assert_says(table("C,1,north,11"), &["s.csv, row 4", "no position"]);
    assert_says(table("C,1,480,11"), &["s.csv, row 4", "cannot be right"]);
    assert_says(table("C,1,0,0"), &["s.csv, row 4", "cannot be right"]);
    assert_noted(&read(table("C,1,,")), "Left out row 4");
}

#[test]
fn limits_are_stated() {
    let rows = (0..5001)
        .map(|it| format!("S{it},{},{}\n", 48.0 + f64::from(it / 70) / 100.0, 11.0 + f64::from(it % 70) / 100.0));
    assert_says([file("s.csv", "name,lat,lon\n".to_owned() + &rows.collect::<String>())], &["5001 stations", "5,000"]);
    assert_says([SourceFile { name: "big.csv".into(), bytes: vec![0; 500_000_001] }], &["big.csv", "500 MB"]);
    let mut bomb = zipped("bomb.zip", &[file("a.csv", "a")]);
    let directory = bomb.bytes.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    bomb.bytes[directory + 24..][..4].copy_from_slice(&3_000_000_000_u32.to_le_bytes());
    assert_says([bomb], &["bomb.zip", "2 GB"]);
}
