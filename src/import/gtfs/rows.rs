//! Streams the rows of a feed's files, since `stop_times.txt` may not fit in memory.

use std::io::{Cursor, Read};

use csv::{ByteRecord, StringRecord};

use crate::city::words;
use crate::import::files::archive::{Archive, base_name, damaged};
use crate::import::files::{cut_off, delimited, text};
use crate::import::{Problem, Progress, SourceFile};

/// A smaller file is read whole, so that its encoding and separator can be detected.
const MIN_STREAMED_BYTES: u64 = 20_000_000;
/// No real row is longer, and one that never ends would fill the memory.
const MAX_ROW_BYTES: u64 = 1_000_000;
/// Reading a required file stops after this many bad rows.
const MAX_BAD_ROWS: usize = 10;

pub enum FeedSource<'a, 'zip> {
    /// A feed in a zip. `folder` is empty, or ends with a slash.
    Zip {
        archive: &'a mut Archive<'zip>,
        folder: String,
    },
    Files(&'a [SourceFile]),
}

struct OpenFile<'a> {
    stream: Box<dyn Read + 'a>,
    size: u64,
}

struct BadRow {
    number: u64,
    message: String,
}

impl FeedSource<'_, '_> {
    /// Opens the file `name`. Returns `None` if the feed has no such file.
    fn open(&mut self, name: &str) -> Result<Option<OpenFile<'_>>, String> {
        match self {
            Self::Zip { archive, folder } => {
                let Some(member) = archive.member(&format!("{folder}{name}")) else { return Ok(None) };
                Ok(Some(OpenFile { stream: Box::new(archive.stream(&member)?), size: member.size }))
            }
            Self::Files(files) => {
                let Some(file) = files.iter().find(|file| base_name(&file.name) == name) else { return Ok(None) };
                Ok(Some(OpenFile { stream: Box::new(file.bytes.as_slice()), size: file.bytes.len() as u64 }))
            }
        }
    }
}

pub struct RowReader<'a, 'source, 'zip> {
    pub feed_name: &'a str,
    pub source: FeedSource<'source, 'zip>,
    pub progress: Progress<'a>,
    pub problems: Vec<Problem>,
    /// A sentence for each optional file with rows that could not be read.
    pub warnings: Vec<String>,
}

impl RowReader<'_, '_, '_> {
    /// Calls `on_row` with the cells of each row under `columns`, of which the first `required_columns` must exist. The
    /// others are empty if they do not. An error from `on_row` becomes a problem of that row.
    pub fn required_file<const N: usize>(
        &mut self,
        file: &str,
        columns: [&str; N],
        required_columns: usize,
        on_row: impl FnMut([&str; N]) -> Result<(), String>,
    ) {
        let Some(bad_rows) = self.read_file(file, columns, required_columns, MAX_BAD_ROWS, on_row) else {
            let message = format!("The feed has no {file}, which GTFS requires. Download the whole feed again.");
            return self.problems.push(Problem::new(self.feed_name, "", message));
        };
        for BadRow { number, message } in bad_rows {
            self.problems.push(Problem::new(&self.path(file), format!("row {number}"), message));
        }
    }

    /// Does what [`Self::required_file`] does, but the file and all of its columns may be missing.
    pub fn optional_file<const N: usize>(&mut self, file: &str, columns: [&str; N], mut on_row: impl FnMut([&str; N])) {
        self.optional_rows(file, columns, |cells| {
            on_row(cells);
            Some(())
        });
    }

    /// Does what [`Self::optional_file`] does, with a warning if `on_row` gives `None` for rows that it cannot use.
    pub fn optional_rows<const N: usize>(
        &mut self,
        file: &str,
        columns: [&str; N],
        mut on_row: impl FnMut([&str; N]) -> Option<()>,
    ) {
        let on_row = |cells: [&str; N]| on_row(cells).ok_or_else(String::new);
        let bad_rows = self.read_file(file, columns, 0, usize::MAX, on_row).unwrap_or_default();
        if let Some(first) = bad_rows.first() {
            self.warnings.push(format!(
                "Left out {} of {}, from row {}, with a value that is missing or not as GTFS has it. Check its header and values.",
                words::count(bad_rows.len(), "row"),
                self.path(file),
                first.number
            ));
        }
    }

    fn path(&self, file: &str) -> String {
        format!("{}/{file}", self.feed_name)
    }

    /// Reads a file, and returns the rows for which `on_row` failed. Returns `None` if the file does not exist.
    fn read_file<const N: usize>(
        &mut self,
        file: &str,
        columns: [&str; N],
        required_columns: usize,
        max_bad_rows: usize,
        mut on_row: impl FnMut([&str; N]) -> Result<(), String>,
    ) -> Option<Vec<BadRow>> {
        let path = self.path(file);
        // A zip has checksums, which tell of a broken download.
        if let FeedSource::Files(files) = self.source
            && let Some(loose) = files.iter().find(|loose| base_name(&loose.name) == file)
        {
            self.problems.extend(cut_off::check_bytes(&path, &loose.bytes).err());
        }
        let mut column_indices: Option<[Option<usize>; N]> = None;
        let mut on_record = |record: &StringRecord| {
            if let Some(indices) = column_indices {
                return on_row(indices.map(|index| index.and_then(|index| record.get(index)).unwrap_or("").trim()));
            }
            let indices = column_indices.insert(columns.map(|column| find_column(record, column)));
            match (0..required_columns).find(|&column| indices[column].is_none()) {
                Some(missing) => Err(format!("It has no column {}, which GTFS requires. Add it.", columns[missing])),
                None => Ok(()),
            }
        };
        let result = match self.source.open(file) {
            Ok(Some(opened)) => {
                read_records(opened, max_bad_rows, &mut on_record, &mut |share| (self.progress)(&path, share))
            }
            Ok(None) => return None,
            Err(message) => Err(message),
        };
        Some(result.unwrap_or_else(|message| {
            self.problems.push(Problem::new(&path, "", message));
            Vec::new()
        }))
    }
}

fn find_column(header: &StringRecord, column: &str) -> Option<usize> {
    header.iter().position(|cell| cell.trim_matches(['\u{feff}', ' ', '"']).eq_ignore_ascii_case(column))
}

/// Calls `on_record` for each row that is not blank, the header included. Returns the rows for which it failed.
fn read_records(
    OpenFile { mut stream, size }: OpenFile,
    max_bad_rows: usize,
    on_record: &mut dyn FnMut(&StringRecord) -> Result<(), String>,
    progress: &mut dyn FnMut(f64),
) -> Result<Vec<BadRow>, String> {
    let mut separator = b',';
    if size < MIN_STREAMED_BYTES {
        let mut bytes = Vec::new();
        stream.read_to_end(&mut bytes).map_err(damaged)?;
        let decoded = text::decode(&bytes, text::detect(&bytes).encoding).into_owned().into_bytes();
        separator = delimited::separator(&decoded);
        stream = Box::new(Cursor::new(decoded));
    }
    let mut reader = delimited::reader(stream.take(MAX_ROW_BYTES), separator);
    let mut buffer = ByteRecord::new();
    let mut bad_rows = Vec::new();
    let mut number = 0;
    while bad_rows.len() < max_bad_rows && reader.read_byte_record(&mut buffer).map_err(damaged)? {
        if reader.get_ref().limit() == 0 {
            return Err(damaged("a row never ends"));
        }
        reader.get_mut().set_limit(MAX_ROW_BYTES);
        number += 1;
        let record = StringRecord::from_byte_record_lossy(buffer);
        if record.iter().any(|cell| !cell.trim().is_empty())
            && let Err(message) = on_record(&record)
        {
            bad_rows.push(BadRow { number, message });
            // With a bad header, every row would be bad.
            if number == 1 {
                break;
            }
        }
        if number % 65_536 == 0 {
            progress((reader.position().byte() as f64 / size as f64).min(1.0));
        }
        buffer = record.into_byte_record();
    }
    Ok(bad_rows)
}
