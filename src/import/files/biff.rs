//! Checks the records of an XLS file for damage that would make calamine panic. See \[MS-XLS\], section 2.4.

use std::collections::BTreeSet;
use std::io::{Cursor, Read};

use super::table::MAX_COLUMNS;

// These are the types of record.
const CONTINUE: usize = 0x3c;
const BOUND_SHEET: usize = 0x85;
const MUL_RK: usize = 0xbd;
const MERGE_CELLS: usize = 0xe5;
/// The shared string table.
const SST: usize = 0xfc;

// These are the flags of a shared string.
const TWO_BYTE_LETTERS: usize = 1;
const HAS_PHONETIC_DATA: usize = 4;
const HAS_FORMATTING: usize = 8;

struct Record<'a> {
    /// The offset of the record's header in the workbook stream.
    start: usize,
    kind: usize,
    data: &'a [u8],
}

/// Reads a little-endian number of `width` bytes. A width of 0 gives 0.
fn read_number(bytes: &[u8], offset: usize, width: usize) -> Option<usize> {
    let bytes = bytes.get(offset..offset + width)?;
    Some(bytes.iter().rev().fold(0, |number, &byte| number << 8 | usize::from(byte)))
}

/// Returns whether the records of `file` are well formed. A file that is not a workbook at all passes, since calamine
/// returns an error for it.
pub fn is_well_formed(file: &[u8]) -> bool {
    let Ok(mut compound) = cfb::CompoundFile::open(Cursor::new(file)) else { return true };
    let Ok(source) = compound.open_stream("Workbook").or_else(|_| compound.open_stream("Book")) else { return true };
    let mut stream = Vec::new();
    if source.take(file.len() as u64).read_to_end(&mut stream).is_err() {
        return false;
    }
    let records = split_records(&stream);
    let starts: BTreeSet<usize> = records.iter().map(|record| record.start).collect();
    records.iter().enumerate().all(|(index, &Record { kind, data, .. })| match kind {
        BOUND_SHEET => read_number(data, 0, 4).is_some_and(|sheet_start| starts.contains(&sheet_start)),
        MERGE_CELLS => read_number(data, 0, 2).is_some_and(|ranges| data.len() >= 2 + 8 * ranges),
        MUL_RK => {
            let first_column = read_number(data, 2, 2);
            let last_column = read_number(data, data.len().saturating_sub(2), 2);
            first_column.zip(last_column).is_some_and(|(first, last)| first <= last && last < MAX_COLUMNS)
        }
        SST => {
            let continued = records[index + 1..].iter().take_while(|record| record.kind == CONTINUE);
            skip_shared_strings(data.get(8..).unwrap_or_default(), continued.map(|record| record.data)).is_some()
        }
        _ => true,
    })
}

fn split_records(stream: &[u8]) -> Vec<Record<'_>> {
    let mut records = Vec::new();
    let mut start = 0;
    while let Some(kind) = read_number(stream, start, 2)
        && let Some(length) = read_number(stream, start + 2, 2)
        && let Some(data) = stream.get(start + 4..start + 4 + length)
    {
        records.push(Record { start, kind, data });
        start += 4 + length;
    }
    records
}

/// Skips the shared strings, and returns `None` if one is cut off. A string's text may continue in the next record, but
/// its header may not.
fn skip_shared_strings<'a>(mut data: &'a [u8], mut continued: impl Iterator<Item = &'a [u8]>) -> Option<()> {
    loop {
        while data.is_empty() {
            let Some(next) = continued.next() else { return Some(()) };
            data = next;
        }
        // The header holds the number of letters, the flags, and the sizes of two optional blocks after the text.
        let mut letters_left = read_number(data, 0, 2)?;
        let mut flags = read_number(data, 2, 1)?;
        let formatting_field = if flags & HAS_FORMATTING == 0 { 0 } else { 2 };
        let phonetic_field = if flags & HAS_PHONETIC_DATA == 0 { 0 } else { 4 };
        let formatting_bytes = 4 * read_number(data, 3, formatting_field)?;
        let phonetic_bytes = read_number(data, 3 + formatting_field, phonetic_field)?;
        data = &data[3 + formatting_field + phonetic_field..];

        // The text follows. Each continuation starts with flags of its own.
        loop {
            let letter_bytes = if flags & TWO_BYTE_LETTERS == 0 { 1 } else { 2 };
            let letters_here = letters_left.min(data.len() / letter_bytes);
            letters_left -= letters_here;
            data = &data[letters_here * letter_bytes..];
            if letters_left == 0 {
                break;
            }
            let (next_flags, rest) = continued.next()?.split_first()?;
            flags = usize::from(*next_flags);
            data = rest;
        }

        let mut bytes_left = phonetic_bytes.checked_add(formatting_bytes)?;
        while bytes_left > data.len() {
            bytes_left -= data.len();
            data = continued.next()?;
        }
        data = &data[bytes_left..];
    }
}
