//! A file that ends in mid-row is refused, and a sound one that only looks so is read.

use nextline::internal::import::{Choices, SourceFile};
use serde_json::json;

use crate::published::*;

const PAIRS: &str = "from,to,trips\nAsh,Birch,10\nBirch,Cedar,20\nAsh,Dogwood,30\n";
const MATRIX: &str = "from/to,Ash,Birch,Cedar,Dogwood\nAsh,0,1,2,3\nBirch,4,0,5,6\nCedar,7,8,0,9\n";
const STATIONS: &str = "name,lat,lon,line\nAsh,48,11.01,Red\nBirch,48,11.02,Red\nCedar,48,11.03,Red\n";

#[track_caller]
fn assert_cut_off(others: &[SourceFile], name: &str, text: impl AsRef<[u8]>) {
    let row = text.as_ref().iter().filter(|byte| **byte == b'\n').count() + 1;
    let files = others.iter().cloned().chain([file(name, &text)]);
    let outcome = draft(files, &Choices::default()).city.map(|city| city.provenance.notes);
    let message = outcome.expect_err(&String::from_utf8_lossy(text.as_ref())).to_string();
    let expected = format!("{name}, row {row}: The file seems cut off");
    assert!(message.contains(&expected) && message.contains("Download the file again"), "{message}");
}

/// Cuts `row` after each of its first `bytes` bytes.
#[track_caller]
fn assert_each_cut(others: &[SourceFile], name: &str, above: &str, row: &str, bytes: usize) {
    for end in 1..=bytes {
        assert_cut_off(others, name, [above.as_bytes(), &row.as_bytes()[..end]].concat());
    }
}

#[test]
fn a_list_of_pairs_cut_anywhere_before_its_last_count() {
    for row in ["Birch,Dogwood,", "Cedar,Ash,"] {
        assert_each_cut(&[town()], "t.csv", PAIRS, row, row.len());
    }
    assert_cut_off(&[town()], "t.csv", "from,to,trips\nAsh,Birch,1.5\nBirch,Ash,2.");
    let dated = "date,from,to,trips\r\n2024-05-01,Ash,Birch,1\r\n2024-05-02,Birch,Ash,2\r\n";
    assert_each_cut(&[town()], "t.csv", dated, "2024-05-03,Cedar,Ash,", 21);
}

#[test]
fn a_list_cut_within_its_last_name_or_category() {
    let log = "trips,from,to\n1,Ash,Dogwood\n2,Birch,Ash\n3,Cedar,Birch\n";
    assert_each_cut(&[town()], "t.csv", log, "4,Birch,Dogwood", 14);
    let by_day = "from,to,trips,day\n".to_owned() + &"Ash,Birch,10,Monday\nBirch,Ash,20,Monday\n".repeat(6);
    assert_each_cut(&[town()], "t.csv", &by_day, "Ash,Cedar,345,Monday", 19);
}

#[test]
fn a_list_cut_within_a_letter() {
    let text = "trips,from,to\n1,Köln,Zürich\n2,Zürich,Köln\n3,Köln,Zü";
    assert_cut_off(&[line_of(&["Köln", "Zürich"])], "t.csv", &text.as_bytes()[..text.len() - 1]);
}

#[test]
fn a_lone_word_that_may_be_a_name_or_a_footer_is_noted() {
    assert_noted(
        &with_demand("from,to,trips\nAsh,Birch,1\nBirch,Ash,2\nDog"),
        "Took row 4 of trips.csv, “Dog”, for a footer",
    );
    assert_noted(&read([file("s.csv", format!("{STATIONS}Dog"))]), "Left out row 5 of s.csv");
}

#[test]
fn a_matrix_cut_anywhere_before_its_last_count() {
    assert_each_cut(&[town()], "m.csv", MATRIX, "Dogwood,10,11,12,0", 17);
    let two_rows = &MATRIX[..MATRIX.find("Cedar,7").unwrap()];
    assert_each_cut(&[town()], "m.csv", two_rows, "Cedar,7,8,0,9", 12);
    assert_cut_off(&[town()], "m.csv", "from/to,Ash,Birch,Cedar,Dogwood\nAsh,,1,,3\nBirch,4,,5,6\nCedar,7");
}

#[test]
fn tables_of_stations_zones_and_codes() {
    for row in ["Dogwood,48", "Dogwood,48,", "Dogwood,48,11.0", "Bir"] {
        assert_cut_off(&[], "s.csv", format!("{STATIONS}{row}"));
    }
    let zones = "lon,lat,population\n11.01,48.001,500\n11.02,48.001,700\n";
    assert_each_cut(&[town()], "z.csv", zones, "11.03,48.001,900", 13);
    let area = |(id, east): (&str, f64)| {
        let ring = [[east, 0.0], [east + 1.0, 0.0], [east + 1.0, 1.0], [east, 0.0]].map(at);
        feature("Polygon", json!([ring]), json!({ "tract": id }))
    };
    let areas = layer("z.json", [("T1", 1.0), ("T2", 2.0), ("T3", 3.0), ("T4", 4.0)].map(area));
    assert_each_cut(&[town(), areas], "c.csv", "tract,population\nT1,500\nT2,600\nT3,700\n", "T4,800", 3);
    let by_code = file("t.csv", "from,to,trips\nX1,X2,5\nX2,X3,6\n");
    assert_cut_off(&[town(), by_code], "codes.csv", "code,name\nX1,Ash\nX2,Birch\nX3,Cedar\nX4");
}

#[test]
fn loose_tables_of_a_feed() {
    let feed = crate::gtfs::feed("", &crate::gtfs::TRIPS);
    let whole = read(feed.clone());
    for name in ["stops.txt", "routes.txt", "trips.txt", "stop_times.txt"] {
        let (table, others): (Vec<_>, Vec<_>) = feed.iter().cloned().partition(|it| it.name == name);
        let text = String::from_utf8_lossy(&table[0].bytes).trim_end().to_owned();
        assert_cut_off(&others, name, &text[..text.rfind(',').unwrap()]);
        assert_cut_off(&others, name, &text[..text.rfind('\n').unwrap() + 2]);
        assert_eq!(read(others.into_iter().chain([file(name, text)])).network, whole.network);
    }
}

#[test]
fn sound_lists_of_pairs_are_read() {
    let endings =
        ["", "\n", "\nSource: the operator", "\nTotal,60", "\nTotal,,60", "\n,,", "\n(3 rows)", "\nPrinted,May 2024"];
    for ending in endings {
        assert_eq!(with_demand(PAIRS.trim_end().to_owned() + ending).demand.total(), 60.0, "{ending}");
    }
    let sound = [
        "from,to,trips,remark\nAsh,Birch,1,new\nBirch,Ash,2\nAsh,Cedar,3",
        "from,to,trips,remark\nAsh,Birch,1\nBirch,Ash,2\nAsh,Cedar,3",
        "from,to,trips,remark\nAsh,Birch,1,new\nBirch,Ash,2,old\nAsh,Cedar,3,",
        "from,to,trips,remark\nAsh,Birch,1,new\nBirch,Ash,2,old\nAsh,Cedar,3\n",
        "from,to,trips\nAsh,Birch,6\nBirch,Ash,\nAsh,Cedar,",
        "from,to,trips,\nAsh,Birch,1,\nBirch,Ash,2,\nAsh,Cedar,3,",
    ];
    for text in sound {
        assert_eq!(with_demand(text).demand.total(), 6.0, "{text}");
    }
    let short_name = file("t.csv", "trips,from,to\n1,Ash,Park Lane\n2,Park Lane,Ash\n3,Ash,Park");
    assert_eq!(read([line_of(&["Ash", "Park", "Park Lane"]), short_name]).demand.total(), 6.0);
}

#[test]
fn sound_matrices_and_tables_of_stations_are_read() {
    let matrices = [
        "Ash,0,1,2\nBirch,3,0,4\nCedar,5,6,0",
        "Ash,0,1,2\nBirch,3,0,4\nCedar,5,6,0\nSource: the operator",
        "Ash,0,1,2\nBirch,3,0,4\nCedar,5,6,0\nTotal,8,7,6",
        "Ash,,1,2\nBirch,3,,4\nCedar,5,6,",
        "Ash,,1,2\nBirch,3,,4\nCedar,5,6",
        "Ash,,1,2\nBirch,3,,4\nCedar,5,6\n",
        "Ash\nBirch,10\nCedar,5,6",
        "Ash,,10,5\nBirch,,,6\nCedar,,,",
        "Ash,,10\nBirch,3,,3\nCedar,5",
    ];
    for rows in matrices {
        assert_eq!(with_demand(format!("from/to,Ash,Birch,Cedar\n{rows}")).demand.total(), 21.0, "{rows}");
    }
    for ending in ["Dogwood,48,11.04,Red", "Dogwood,48,11.04,", "Dogwood,48,11.04,Red\nSource: the operator"] {
        assert_eq!(read([file("s.csv", format!("{STATIONS}{ending}"))]).network.station_count(), 4, "{ending}");
    }
}
