//! Detects a file's format from its content, and passes it to that format's parser.

use super::document::{Content, Document, GuessedEncoding, NonInput};
use super::files::archive::{self, Archive, base_name};
use super::files::json::{self, JsonContent};
use super::files::{cut_off, delimited, geotiff, shapefile, text, workbook};
use super::{MAX_FILE_BYTES, Problem, Problems, Progress, SourceFile, gtfs};

const SHAPEFILE: &str = "It is only part of a shapefile. Add its .shp, .dbf and .prj together, or their zip.";
/// Unsupported formats that users are likely to try: the first bytes of each, and what to do instead.
const UNSUPPORTED: [(&[u8], &str); 7] = [
    (b"%PDF", "It is a PDF, which cannot be read. Ask its publisher for the table as CSV or XLSX."),
    (b"\0\0\x27\x0a", SHAPEFILE),
    (b"SQLite format", "It is a GeoPackage or a database, which cannot be read. Export the layer as GeoJSON."),
    (b"\x1f\x8b", "It is compressed with gzip. Unpack it, and add the file inside."),
    (b"PAR1", "It is a Parquet file, which cannot be read. Export the table as CSV."),
    (b"\x89PNG", "It is a picture. Add the data behind it as GeoJSON, GTFS or a table."),
    (b"\xff\xd8\xff", "It is a picture. Add the data behind it as GeoJSON, GTFS or a table."),
];

const XLS_SIGNATURE: &[u8] = b"\xd0\xcf\x11\xe0";
const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";
const EMPTY_ZIP_SIGNATURE: &[u8] = b"PK\x05\x06";

/// Reads a file as one document, or as one for each member of a zip.
pub fn read_file(file: SourceFile, progress: Progress) -> Result<Vec<Document>, Problems> {
    if file.bytes.len() as u64 > MAX_FILE_BYTES {
        return Err(Problem::too_large(&file.name).into());
    }
    read_bytes(file, false, progress)
}

/// Removes the parts of each shapefile from `files`, and reads them.
pub fn read_shapefiles(files: &mut Vec<SourceFile>, problems: &mut Vec<Problem>) -> Vec<Document> {
    let mut documents = Vec::new();
    for layer in shapefile::read_all(files) {
        match layer {
            Ok(layer) => documents.push(Document::new(&layer.file.clone(), Content::Layer(layer))),
            Err(problem) => problems.push(problem),
        }
    }
    documents
}

fn read_bytes(file: SourceFile, is_in_zip: bool, progress: Progress) -> Result<Vec<Document>, Problems> {
    let SourceFile { name, bytes } = file;
    if let Some(advice) = advice_if_unsupported(&name, &bytes) {
        return Err(Problem::new(&name, "", advice).into());
    }
    if geotiff::SIGNATURES.iter().any(|signature| bytes.starts_with(signature)) {
        let grid = geotiff::Grid::read(bytes).map_err(|message| Problem::new(&name, "", message))?;
        return Ok(vec![Document::new(&name, Content::Grid(grid))]);
    }
    if bytes.starts_with(XLS_SIGNATURE) {
        let sheets = workbook::read_xls(&bytes).map_err(|message| Problem::new(&name, "", message))?;
        return Ok(vec![Document::new(&name, Content::Tables(sheets))]);
    }
    if bytes.starts_with(ZIP_SIGNATURE) || bytes.starts_with(EMPTY_ZIP_SIGNATURE) {
        return read_zip(&name, &bytes, is_in_zip, progress);
    }
    let text::Detected { encoding, is_guess } = text::detect(&bytes);
    let text = text::decode(&bytes, encoding);
    let content = read_text(&name, &text, progress)?;
    // The decoder puts this sign for a letter that lacks its last bytes, and in UTF-8 also for a stray byte.
    let starts_no_letter =
        |bytes: &[u8]| bytes.utf8_chunks().last().is_some_and(|end| matches!(end.invalid(), [..0xc2]));
    let ends_within_letter =
        text.ends_with(char::REPLACEMENT_CHARACTER) && !(encoding == encoding_rs::UTF_8 && starts_no_letter(&bytes));
    if let (Content::Tables(tables), true) = (&content, ends_within_letter)
        && let [table] = tables.as_slice()
        && let Some(row) = table.open_row()
    {
        return Err(cut_off::problem(&name, table.place(row)).into());
    }
    let guessed_encoding = is_guess.then_some(GuessedEncoding { encoding, bytes });
    Ok(vec![Document { name, content, guessed_encoding, is_optional: false }])
}

fn advice_if_unsupported(name: &str, bytes: &[u8]) -> Option<&'static str> {
    for (signature, advice) in UNSUPPORTED {
        if bytes.starts_with(signature) {
            return Some(advice);
        }
    }
    has_ending(name, &[".shp", ".shx", ".dbf", ".prj"]).then_some(SHAPEFILE)
}

fn has_ending(name: &str, endings: &[&str]) -> bool {
    endings.iter().any(|ending| base_name(name).ends_with(ending))
}

/// Reads a zip, which is an XLSX or ODS workbook, a GTFS feed, or a bundle of other files.
fn read_zip(name: &str, bytes: &[u8], is_in_zip: bool, progress: Progress) -> Result<Vec<Document>, Problems> {
    let problem = |message: String| Problems::from(Problem::new(name, "", message));
    let mut archive = Archive::open(bytes).map_err(problem)?;
    let content = if archive.member("xl/workbook.xml").is_some() {
        archive.verify().map_err(problem)?;
        Content::Tables(workbook::read_xlsx(bytes, &mut |share| progress(name, share)).map_err(problem)?)
    } else if archive.member("mimetype").is_some() {
        archive.verify().map_err(problem)?;
        Content::Tables(workbook::read_ods(bytes, &mut archive).map_err(problem)?)
    } else if archive.member("[Content_Types].xml").is_some() {
        return Err(problem("It is an Office file other than an XLSX workbook. Save its table as XLSX or CSV.".into()));
    } else {
        return read_bundle(name, archive, is_in_zip, progress);
    };
    Ok(vec![Document::new(name, content)])
}

/// Reads a zip of feeds, of other files, or of both.
fn read_bundle(
    name: &str,
    mut archive: Archive,
    is_in_zip: bool,
    progress: Progress,
) -> Result<Vec<Document>, Problems> {
    let feeds = gtfs::read_zip(name, &mut archive, progress)?;
    if feeds.is_empty() {
        let too_deep = "It is a zip within a zip, past the limit on nesting. Unpack it, and add its files.";
        return if is_in_zip {
            Err(Problem::new(name, "", too_deep).into())
        } else {
            read_members(name, archive, progress)
        };
    }
    let mut documents: Vec<Document> =
        feeds.into_iter().map(|(name, feed)| Document::new(&name, Content::Feed(feed))).collect();
    if !is_in_zip && !archive.members.is_empty() {
        let paths: Vec<String> = archive.members.iter().map(|member| format!("{name}/{}", member.path)).collect();
        // Publishers put all kinds of files beside a feed, and none of them may keep it from being read.
        let unread = |_| paths.iter().map(|path| Document::new(path, Content::Other(NonInput::Unreadable))).collect();
        let others: Vec<Document> = read_members(name, archive, progress).unwrap_or_else(unread);
        documents.extend(others.into_iter().map(|document| Document { is_optional: true, ..document }));
    }
    Ok(documents)
}

/// Reads the members of a zip. A download often includes a licence or a guide, so an unreadable member is an error only
/// if it is named like data.
fn read_members(zip: &str, mut archive: Archive, progress: Progress) -> Result<Vec<Document>, Problems> {
    let mut documents = Vec::new();
    let mut data_problems = Vec::new();
    let mut other_problems = Vec::new();
    let (mut files, mut unzipped_bytes) = (Vec::new(), 0);
    for member in archive.members.clone() {
        let name = format!("{zip}/{}", member.path);
        if member.size > MAX_FILE_BYTES {
            return Err(Problem::too_large(&name).into());
        }
        let bytes = archive.bytes(&member).map_err(|message| Problem::new(&name, "", message))?;
        unzipped_bytes += match Archive::open(&bytes) {
            Ok(inner) => inner.members.iter().map(|member| member.size).sum(),
            Err(_) => member.size,
        };
        archive::check_unzipped(unzipped_bytes).map_err(|message| Problem::new(zip, "", message))?;
        files.push(SourceFile { name, bytes });
    }
    documents.extend(read_shapefiles(&mut files, &mut data_problems));
    for file in files {
        let is_data = has_ending(&file.name, &["json", "csv", "tsv", "xlsx", "xls", "ods", "zip", "tif", "tiff"]);
        match read_bytes(file, true, progress) {
            Ok(read) => documents.extend(read),
            Err(Problems(found)) if is_data => data_problems.extend(found),
            Err(Problems(found)) => other_problems.extend(found),
        }
    }
    Problems::check(data_problems)?;
    if documents.iter().all(|document| matches!(document.content, Content::Other(_))) {
        Problems::check(other_problems)?;
        return Err(Problem::new(zip, "", "It holds no feed, GeoJSON or table. Add the city's own files.").into());
    }
    for problem in other_problems {
        documents.push(Document::new(&problem.file, Content::Other(NonInput::Unreadable)));
    }
    Ok(documents)
}

pub fn read_text(file: &str, text: &str, progress: Progress) -> Result<Content, Problems> {
    let refuse = |message: &str| Err(Problem::new(file, "", message).into());
    // DOS ends a file with a control character.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
    let start = text.trim_start_matches(|letter: char| letter.is_whitespace() || letter == '\u{1e}');
    let name = base_name(file);
    if start.is_empty() {
        refuse("It is empty. Download or save it again.")
    } else if start.bytes().take(4096).any(|byte| byte < 8) {
        refuse("It is in no form that can be read. Save it as GeoJSON, GTFS, CSV, XLSX, XLS or ODS.")
    } else if starts_like_json(start) || (name.ends_with("json") && text.contains("\"features\"")) {
        Ok(match json::read(file, text)? {
            JsonContent::Clean(city, layer) => Content::Clean(city, layer),
            JsonContent::Layer(layer) => Content::Layer(layer),
            JsonContent::NotGeoJson => Content::Other(NonInput::NotGeoJson),
            JsonContent::ErrorReply => Content::Other(NonInput::ErrorReply),
        })
    } else if start.starts_with('<') {
        refuse("It is a web page, KML or other XML. Download the data itself, as GeoJSON, GTFS or a table.")
    } else if name.ends_with(".md") || name.starts_with("readme") || name.starts_with("licen") {
        Ok(Content::Other(NonInput::Prose))
    } else {
        Ok(Content::Tables(vec![delimited::read(file, text, progress)?]))
    }
}

/// Returns whether `text` starts as JSON does. A bracket alone is not enough, since a CSV's first header may be in
/// brackets.
fn starts_like_json(text: &str) -> bool {
    match text.strip_prefix('[') {
        Some(rest) => rest.trim_start().starts_with(|next: char| next.is_ascii_digit() || "{[\"]".contains(next)),
        None => text.starts_with('{'),
    }
}
