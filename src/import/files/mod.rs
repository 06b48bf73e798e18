//! Bytes to tables, features and feeds. A file's form is told by its content, whatever its name.

pub mod archive;
mod biff;
pub mod delimited;
mod feature;
pub mod geotable;
mod json;
pub mod number;
mod overpass;
pub mod table;
pub mod text;
mod workbook;

use encoding_rs::Encoding;

pub use feature::{Coordinate, Feature, Layer, Shape};
pub use table::Table;

use super::gtfs::{self, Feed};
use super::{MAX_FILE_BYTES, Problem, Problems, Progress, SourceFile};
use crate::city::City;
use archive::{Archive, base_name};

const SHAPEFILE: &str = "It is part of a shapefile, which cannot be read. Export the layer as GeoJSON, as QGIS can.";
const PROSE: &str = "It holds no table. Separate its columns by commas, semicolons or tabs.";
/// Forms that people try, by their first bytes.
const UNREADABLE: [(&[u8], &str); 7] = [
    (b"%PDF", "It is a PDF, which cannot be read. Ask its publisher for the table as CSV or XLSX."),
    (b"\0\0\x27\x0a", SHAPEFILE),
    (b"SQLite format", "It is a GeoPackage or a database, which cannot be read. Export the layer as GeoJSON."),
    (b"\x1f\x8b", "It is compressed with gzip. Unpack it, and add the file inside."),
    (b"PAR1", "It is a Parquet file, which cannot be read. Export the table as CSV."),
    (b"\x89PNG", "It is a picture. Add the data behind it as GeoJSON, GTFS or a table."),
    (b"\xff\xd8\xff", "It is a picture. Add the data behind it as GeoJSON, GTFS or a table."),
];

pub enum Content {
    /// With its features, whose other properties the demand may use.
    Clean(Box<City>, Layer),
    Layer(Layer),
    Feed(Feed),
    Tables(Vec<Table>),
    /// Sound, but no input. Holds the reason.
    Other(&'static str),
}

pub struct Document {
    pub name: String,
    pub content: Content,
    /// A guessed encoding, and the bytes to read again if it is wrong.
    pub legacy: Option<(&'static Encoding, Vec<u8>)>,
}

impl Document {
    pub fn new(name: &str, content: Content) -> Self {
        Self { name: name.to_owned(), content, legacy: None }
    }
}

/// One document, or those of a zip.
pub fn read(file: SourceFile, progress: Progress) -> Result<Vec<Document>, Problems> {
    if file.bytes.len() as u64 > MAX_FILE_BYTES {
        return Err(Problem::too_large(&file.name).into());
    }
    read_nested(file, false, progress)
}

fn read_nested(file: SourceFile, is_zipped: bool, progress: Progress) -> Result<Vec<Document>, Problems> {
    let SourceFile { name, bytes } = file;
    let problem = |message: String| Problems::from(Problem::new(&name, "", message));
    let only = |content| vec![Document::new(&name, content)];
    if let Some((_, message)) = UNREADABLE.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(problem((*message).into()));
    }
    if [".shp", ".shx", ".dbf", ".prj"].iter().any(|ending| base_name(&name).ends_with(ending)) {
        return Err(problem(SHAPEFILE.into()));
    }
    if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return workbook::read_xls(&bytes).map(Content::Tables).map(only).map_err(problem);
    }
    if !bytes.starts_with(b"PK\x03\x04") && !bytes.starts_with(b"PK\x05\x06") {
        let (encoding, is_guess) = text::detect(&bytes);
        let content = read_text(&name, &text::decode(&bytes, encoding), progress)?;
        return Ok(vec![Document { name, content, legacy: is_guess.then_some((encoding, bytes)) }]);
    }
    let mut archive = Archive::open(&bytes).map_err(problem)?;
    if archive.member("xl/workbook.xml").is_some() {
        let sheets = archive.verify().and_then(|()| workbook::read_xlsx(&bytes, &mut |share| progress(&name, share)));
        sheets.map(Content::Tables).map(only).map_err(problem)
    } else if archive.member("mimetype").is_some() {
        let sheets = archive.verify().and_then(|()| workbook::read_ods(&bytes, &mut archive));
        sheets.map(Content::Tables).map(only).map_err(problem)
    } else if archive.member("[Content_Types].xml").is_some() {
        Err(problem("It is an Office file other than an XLSX workbook. Save its table as XLSX or CSV.".into()))
    } else if let Some(feed) = gtfs::read_zip(&name, &mut archive, progress) {
        feed.map(Content::Feed).map(only)
    } else if is_zipped {
        Err(problem("It is a zip within a zip, past the limit on nesting. Unpack it, and add its files.".into()))
    } else {
        read_members(&name, archive, progress)
    }
}

/// A download often packs its data with a licence or a guide, so what is no text or table is set aside.
fn read_members(zip: &str, mut archive: Archive, progress: Progress) -> Result<Vec<Document>, Problems> {
    let (mut documents, mut problems, mut extras) = (Vec::new(), Vec::new(), Vec::new());
    let mut unzipped = 0;
    for member in archive.members.clone() {
        let name = format!("{zip}/{}", member.path);
        if member.size > MAX_FILE_BYTES {
            return Err(Problem::too_large(&name).into());
        }
        let bytes = archive.bytes(&member).map_err(|message| Problem::new(&name, "", message))?;
        unzipped += Archive::open(&bytes).map_or(member.size, |inner| inner.members.iter().map(|it| it.size).sum());
        archive::check_unzipped(unzipped).map_err(|message| Problem::new(zip, "", message))?;
        let is_data =
            ["json", "csv", "tsv", "xlsx", "xls", "ods", "zip"].iter().any(|it| base_name(&name).ends_with(it));
        match read_nested(SourceFile { name, bytes }, true, progress) {
            Ok(read) => documents.extend(read),
            Err(Problems(found)) if is_data => problems.extend(found),
            Err(Problems(found)) => extras.extend(found),
        }
    }
    if problems.is_empty() && documents.iter().all(|document| matches!(document.content, Content::Other(_))) {
        problems = std::mem::take(&mut extras);
        if problems.is_empty() {
            problems.push(Problem::new(zip, "", "It holds no feed, GeoJSON or table. Add the city's own files."));
        }
    }
    Problems::check(problems)?;
    documents.extend(extras.iter().map(|extra| Document::new(&extra.file, Content::Other("It cannot be read."))));
    Ok(documents)
}

pub fn read_text(file: &str, text: &str, progress: Progress) -> Result<Content, Problems> {
    let problem = |message: &str| Err(Problem::new(file, "", message).into());
    // DOS ends a file with a control character.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
    let start = text.trim_start();
    let is_json = start.starts_with('{')
        || start.strip_prefix('[').is_some_and(|rest| {
            rest.trim_start().starts_with(|next: char| next.is_ascii_digit() || "{[\"]".contains(next))
        });
    if start.is_empty() {
        problem("It is empty. Download or save it again.")
    } else if start.bytes().take(4096).any(|byte| byte < 8) {
        problem("It is in no form that can be read. Save it as GeoJSON, GTFS, CSV, XLSX, XLS or ODS.")
    } else if is_json || base_name(file).ends_with("json") && text.contains("\"features\"") {
        json::read(file, text)
    } else if start.starts_with('<') {
        problem("It is a web page, KML or other XML. Download the data itself, as GeoJSON, GTFS or a table.")
    } else if base_name(file).ends_with(".md") || ["readme", "licen"].iter().any(|it| base_name(file).starts_with(it)) {
        Ok(Content::Other(PROSE))
    } else {
        Ok(Content::Tables(vec![delimited::read(file, text, progress)?]))
    }
}
