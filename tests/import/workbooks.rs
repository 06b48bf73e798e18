//! XLSX, XLS and ODS. Each workbook has a sheet of notes, then a weekday's trips, then a Sunday's.

use nextline::internal::import::SourceFile;

use crate::published::*;

const SHEETS: [(&str, &str); 3] = [
    ("Notes", "Counted at the gates"),
    ("Weekday", "Trips in May\nfrom,to,trips\nAsh,Birch,1.125\n12,Cedar,7"),
    ("Sunday", "from/to,Ash,Birch\nAsh,0,2\nBirch,3,0"),
];

fn rows(text: &str, row: impl Fn(String) -> String, cell: impl Fn(&str, bool) -> String) -> String {
    text.lines().map(|line| row(line.split(',').map(|it| cell(it, it.parse::<f64>().is_ok())).collect())).collect()
}

pub fn xlsx_parts() -> Vec<SourceFile> {
    xlsx_parts_of(&SHEETS)
}

/// A number after an apostrophe is text, as in a spreadsheet.
fn xlsx_parts_of(tables: &[(&str, &str)]) -> Vec<SourceFile> {
    let (mut sheets, mut relations, mut parts) = (String::new(), String::new(), Vec::new());
    let schemas = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    for ((name, text), id) in tables.iter().zip(1..) {
        sheets += &format!(r#"<sheet name="{name}" sheetId="{id}" r:id="r{id}"/>"#);
        relations += &format!(r#"<Relationship Id="r{id}" Type="{schemas}/worksheet" Target="worksheets/{id}.xml"/>"#);
        let cell = |text: &str, is_number| match is_number {
            true => format!("<c><v>{text}</v></c>"),
            false => format!(r#"<c t="inlineStr"><is><t>{}</t></is></c>"#, text.trim_start_matches('\'')),
        };
        let rows = rows(text, |cells| format!("<row>{cells}</row>"), cell);
        parts.push(file(
            &format!("xl/worksheets/{id}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        ));
    }
    let root = format!(r#"<Relationship Id="r" Type="{schemas}/officeDocument" Target="xl/workbook.xml"/>"#);
    parts.push(file("_rels/.rels", format!("<Relationships>{root}</Relationships>")));
    parts.push(file(
        "xl/workbook.xml",
        format!(r#"<workbook xmlns:r="{schemas}"><sheets>{sheets}</sheets></workbook>"#),
    ));
    parts.push(file("xl/_rels/workbook.xml.rels", format!("<Relationships>{relations}</Relationships>")));
    parts
}

/// With `last_row` at the end of each sheet.
pub fn ods_parts(last_row: &str) -> Vec<SourceFile> {
    let cell = |text: &str, is_number| match is_number {
        true => format!(r#"<table:table-cell office:value-type="float" office:value="{text}"/>"#),
        false => format!(r#"<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>"#),
    };
    let tables = SHEETS.map(|(name, text)| {
        let rows = rows(text, |cells| format!("<table:table-row>{cells}</table:table-row>"), cell);
        format!(r#"<table:table table:name="{name}">{rows}{last_row}</table:table>"#)
    });
    vec![
        file("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        file("META-INF/manifest.xml", "<manifest:manifest/>"),
        file("content.xml", format!("<office:document-content>{}</office:document-content>", tables.concat())),
    ]
}

fn repeated(cell: &str) -> String {
    let cell = format!(r#"<table:table-cell table:number-columns-repeated="1000" {cell}/>"#);
    format!(r#"<table:table-row table:number-rows-repeated="90000">{cell}</table:table-row>"#)
}

#[test]
fn the_first_sheet_with_trips_is_read_unless_another_is_chosen() {
    for workbook in [zipped("t.xlsx", &xlsx_parts()), zipped("t.ods", &ods_parts(&repeated(""))), fixture("trips.xls")]
    {
        let city = read([town(), workbook.clone()]);
        assert_eq!(trips(&city), ["Ash>Birch 1.125", "Birch>Cedar 7"], "{}", workbook.name);
        assert_noted(&city, "--sheet");
        assert_eq!(reviewed([town(), workbook.clone()], &answers(&[("sheet", "sunday")])).0.demand.total(), 5.0);
        assert_refused([town(), workbook], &answers(&[("sheet", "Monday")]), &["--sheet", "“Weekday” or “Sunday”"]);
    }
}

#[test]
fn a_few_bytes_cannot_ask_for_too_many_cells() {
    let workbook = zipped("t.ods", &ods_parts(&repeated(r#"office:value-type="float" office:value="1""#)));
    assert_refused([town(), workbook], &answers(&[]), &["t.ods", "30 million cells"]);
}

#[test]
fn a_shared_string_that_runs_past_its_record_is_refused() {
    let mut workbook = fixture("trips.xls");
    let last = workbook.bytes.windows(10).position(|bytes| bytes == b"\x07\0\0from/to").unwrap();
    // Shortens the last string, and leaves the header of another that promises formatting and has no room for it.
    workbook.bytes[last..][..10].copy_from_slice(b"\x04\0\0from\0\0\x0c");
    assert_refused([town(), workbook], &answers(&[]), &["trips.xls", "damaged"]);
}

#[test]
fn thousands_typed_as_text_and_labels_that_come_last_are_read() {
    for text in [
        "from,to,trips\nAsh,Birch,'5.200\nBirch,Ash,'4.100",
        "Ash,Birch,Cedar\n0,5200,0,Ash\n4100,0,0,Birch\n0,0,0,Cedar",
    ] {
        let city = read([town(), zipped("t.xlsx", &xlsx_parts_of(&[("Trips", text)]))]);
        assert_eq!(trips(&city), ["Ash>Birch 5200", "Birch>Ash 4100"], "{text}");
    }
}
