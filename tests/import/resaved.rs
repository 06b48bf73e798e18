//! The same files, as people, Windows and spreadsheets save them.

use encoding_rs::{BIG5, EUC_KR, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};

use crate::published::*;

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn any_separator_line_end_and_number_format() {
    let forms = [
        "from,to,trips\r\nAsh,Birch,1234.5\r\nBirch,Ash,7\r\n",
        "from,to,trips\rAsh,Birch,\"1,234.5\"\rBirch,Ash,7",
        "\u{feff}from;to;trips\nAsh;Birch;1.234,5\nBirch;Ash;7\n\u{1a}",
        "sep=;\nfrom;to;trips\nAsh;Birch;1\u{a0}234,5\nBirch;Ash;7\n",
        "from\tto\ttrips\nAsh\tBirch\t1'234.5\nBirch\tAsh\t7.0\n",
        "from|to|trips|\n\n Ash | Birch | 1234,5 |\n|||\nBirch|Ash|7|\n",
        "\"from\", \"to\", \"trips\"\n\"Ash\", \"Birch\", 1.2345E3\n=\"012\", \"Ash\", 7\n",
    ];
    for text in forms {
        assert_eq!(trips(&with_demand(text)), ["Ash>Birch 1234.5", "Birch>Ash 7"], "{text}");
    }
}

#[test]
fn a_mark_that_could_be_either_is_a_question() {
    let files = [town(), file("t.csv", "from;to;trips\nAsh;Birch;1.234\nBirch;Ash;7\n")];
    let city = read(files.clone());
    assert_eq!(city.demand.total(), 1241.0);
    assert_noted(&city, "--read decimal=");
    assert_near(reviewed(files, &answers(&[("decimal", "point")])).0.demand.total(), 8.234, 1e-9);
    assert_near(with_demand("from,to,trips\nAsh,Birch,1.234\nBirch,Ash,7\n").demand.total(), 8.234, 1e-9);
    assert_noted(&with_demand("from,to,trips\nAsh,Birch,1.230\nBirch,Ash,7.000\n"), "--read decimal=");
}

#[test]
fn utf_16_with_or_without_its_mark() {
    let network = String::from_utf8(town().bytes).unwrap();
    for (mark, unit) in
        [("\u{feff}", u16::to_le_bytes as fn(_) -> _), ("\u{feff}", u16::to_be_bytes), ("", u16::to_le_bytes)]
    {
        let demand = utf16(&format!("{mark}from\tto\ttrips\r\nAsh\tBirch\t3\r\n"), unit);
        assert_eq!(
            read([file("n.json", utf16(&format!("{mark}{network}"), unit)), file("t.txt", demand)]).demand.total(),
            3.0
        );
    }
}

#[test]
fn a_code_page_is_told_by_the_stations_names() {
    let towns = [
        (WINDOWS_1252, ["Château", "Forêt"]),
        (WINDOWS_1250, ["Łąka", "Młyn"]),
        (WINDOWS_1251, ["Берёзка", "Мост"]),
        (SHIFT_JIS, ["桜町", "港"]),
        (EUC_KR, ["시청", "강변"]),
        (BIG5, ["東門", "龍山"]),
        (GBK, ["东门", "龙山"]),
    ];
    for (encoding, [a, b]) in towns {
        let text = format!("o,d,n\n{a},{b},30\n");
        let city = read([line_of(&[a, b]), file("t.csv", encoding.encode(&text).0)]);
        assert_eq!(trips(&city), [format!("{a}>{b} 30")]);
        assert_noted(&city, "--read encoding=");
    }
}

#[test]
fn the_user_can_name_the_encoding() {
    let stations = file("s.csv", WINDOWS_1250.encode("name,line,lat,lon\nŁ,1,48,11\nB,1,48,11.1\n").0);
    assert_eq!(services(&reviewed([stations], &answers(&[("encoding", "windows-1250")])).0), ["1: B, Ł"]);
}

#[test]
fn wide_digits_quoted_coordinates_and_a_stray_byte() {
    assert_eq!(with_demand("from,to,trips\nAsh,Birch,１２．５\n").demand.total(), 12.5);
    let quoted = feature("Point", serde_json::json!(["11.1", "48.0"]), serde_json::json!({ "name": "B", "line": "1" }));
    assert_eq!(services(&read([layer("s.json", [station("A", "1", [0.0, 0.0]), quoted])])), ["1: A, B"]);
    let stray = ["name,line,lat,lon,note\nÉté,1,48,11,\nÎle Forêt,1,48,11.1,".as_bytes(), b"\x96"].concat();
    assert_eq!(services(&read([file("s.csv", stray)])), ["1: Été, Île Forêt"]);
}
