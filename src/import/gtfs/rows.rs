//! The rows of a feed's files, streamed: `stop_times.txt` can be larger than memory allows.

use std::io::Read;

use crate::import::files::archive::{Archive, base_name, damaged};
use crate::import::files::{delimited, text};
use crate::import::{Problem, Progress, SourceFile};

/// A smaller file is read whole, which lets it be in any encoding and have any separator.
const STREAMED_BYTES: u64 = 20_000_000;
/// No row is longer, and one that never ends would fill the memory.
const MAX_ROW_BYTES: u64 = 1_000_000;

pub enum Folder<'a, 'zip> {
    Zipped(&'a mut Archive<'zip>, String),
    Loose(&'a [SourceFile]),
}

pub struct Files<'a, 'b, 'zip> {
    pub feed: &'a str,
    pub folder: &'a mut Folder<'b, 'zip>,
    pub progress: Progress<'a>,
    pub problems: Vec<Problem>,
}

impl Files<'_, '_, '_> {
    /// Hands `take` the named `columns` of each row, of which the first `required` must exist. Returns whether the
    /// file does.
    pub fn rows<const N: usize>(
        &mut self,
        file: &str,
        columns: [&str; N],
        required: usize,
        mut take: impl FnMut([&str; N]) -> Result<(), String>,
    ) -> bool {
        let name = format!("{}/{file}", self.feed);
        let opened = match self.folder {
            Folder::Zipped(archive, folder) => archive
                .member(&format!("{folder}{file}"))
                .map(|member| (archive.stream(&member).map(|stream| Box::new(stream) as Box<dyn Read>), member.size)),
            Folder::Loose(files) => files
                .iter()
                .find(|it| base_name(&it.name) == file)
                .map(|file| (Ok(Box::new(file.bytes.as_slice()) as Box<dyn Read>), file.bytes.len() as u64)),
        };
        let Some((source, size)) = opened else { return false };
        let mut places = None;
        let mut report = |share: f64| (self.progress)(&name, share);
        let mut take_row = |row: &csv::StringRecord| match &places {
            Some(places) => {
                take(<[Option<usize>; N]>::map(*places, |place| place.and_then(|it| row.get(it)).unwrap_or("").trim()))
            }
            None => {
                let is = |header: &str, column: &str| {
                    header.trim_matches(['\u{feff}', ' ', '"']).eq_ignore_ascii_case(column)
                };
                let found = places.insert(columns.map(|column| row.iter().position(|header| is(header, column))));
                let absent = (0..required).find(|&column| found[column].is_none());
                absent
                    .map_or(Ok(()), |it| Err(format!("It has no column {}, which GTFS requires. Add it.", columns[it])))
            }
        };
        let faults = source.and_then(|source| read(source, size, &mut take_row, &mut report));
        match faults {
            Ok(faults) => self
                .problems
                .extend(faults.into_iter().map(|(row, fault)| Problem::new(&name, format!("row {row}"), fault))),
            Err(fault) => self.problems.push(Problem::new(&name, "", fault)),
        }
        true
    }
}

/// Returns the first few rows that `take` refused.
fn read(
    mut source: Box<dyn Read + '_>,
    size: u64,
    take: &mut dyn FnMut(&csv::StringRecord) -> Result<(), String>,
    progress: &mut dyn FnMut(f64),
) -> Result<Vec<(u64, String)>, String> {
    let mut separator = b',';
    if size < STREAMED_BYTES {
        let mut bytes = Vec::new();
        source.read_to_end(&mut bytes).map_err(damaged)?;
        let decoded = text::decode(&bytes, text::detect(&bytes).0).into_owned().into_bytes();
        separator = delimited::separator(&decoded);
        source = Box::new(std::io::Cursor::new(decoded));
    }
    let (mut rows, mut bytes, mut faults) =
        (delimited::reader(source.take(MAX_ROW_BYTES), separator), csv::ByteRecord::new(), Vec::new());
    let mut number = 0;
    while faults.len() < 10 && rows.read_byte_record(&mut bytes).map_err(damaged)? {
        if rows.get_ref().limit() == 0 {
            return Err(damaged("a row never ends"));
        }
        rows.get_mut().set_limit(MAX_ROW_BYTES);
        number += 1;
        let row = csv::StringRecord::from_byte_record_lossy(bytes);
        if row.iter().any(|cell| !cell.trim().is_empty())
            && let Err(fault) = take(&row)
        {
            faults.push((number, fault));
            if number == 1 {
                break;
            }
        }
        if number % 65_536 == 0 {
            progress((rows.position().byte() as f64 / size as f64).min(1.0));
        }
        bytes = row.into_byte_record();
    }
    Ok(faults)
}
