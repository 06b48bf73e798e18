//! Checks the records of an XLS file for the damage on which its library would panic. See \[MS-XLS\], section 2.4.

use std::collections::BTreeSet;
use std::io::{Cursor, Read};

const CONTINUE: usize = 0x3c;
const BOUND_SHEET: usize = 0x85;
const MUL_RK: usize = 0xbd;
const MERGE_CELLS: usize = 0xe5;
const SST: usize = 0xfc;

/// A little-endian number of `width` bytes.
fn number(bytes: &[u8], at: usize, width: usize) -> Option<usize> {
    Some(bytes.get(at..at + width)?.iter().rev().fold(0, |number, &byte| number << 8 | usize::from(byte)))
}

/// A file that is no workbook at all passes, as the library refuses it in good order.
pub fn is_sound(file: &[u8]) -> bool {
    // By reference, as calamine opens it, so that the download holds one copy of this code.
    let mut cursor = Cursor::new(file);
    let Ok(mut compound) = cfb::CompoundFile::open(&mut cursor) else { return true };
    let Ok(source) = compound.open_stream("Workbook").or_else(|_| compound.open_stream("Book")) else { return true };
    let mut stream = Vec::new();
    if source.take(file.len() as u64).read_to_end(&mut stream).is_err() {
        return false;
    }
    let (mut records, mut starts, mut at) = (Vec::new(), BTreeSet::new(), 0);
    while let Some((kind, length)) = number(&stream, at, 2).zip(number(&stream, at + 2, 2))
        && let Some(data) = stream.get(at + 4..at + 4 + length)
    {
        starts.insert(at);
        records.push((kind, data));
        at += 4 + length;
    }
    records.iter().enumerate().all(|(index, &(kind, data))| match kind {
        BOUND_SHEET => number(data, 0, 4).is_some_and(|start| starts.contains(&start)),
        MERGE_CELLS => number(data, 0, 2).is_some_and(|ranges| data.len() >= 2 + 8 * ranges),
        MUL_RK => {
            let columns = number(data, 2, 2).zip(number(data, data.len().saturating_sub(2), 2));
            columns.is_some_and(|(first, last)| first <= last && last < 16_384)
        }
        SST => {
            let continued = records[index + 1..].iter().take_while(|(kind, _)| *kind == CONTINUE);
            walk_strings(data.get(8..).unwrap_or_default(), continued.map(|(_, data)| *data)).is_some()
        }
        _ => true,
    })
}

/// None if a shared string is cut off. Its text may run on into the next record, but its header may not.
fn walk_strings<'a>(mut data: &'a [u8], mut continued: impl Iterator<Item = &'a [u8]>) -> Option<()> {
    loop {
        while data.is_empty() {
            let Some(next) = continued.next() else { return Some(()) };
            data = next;
        }
        let (mut letters, mut flags) = (number(data, 0, 2)?, number(data, 2, 1)?);
        let (runs_width, extra_width) = ((flags & 8) / 4, flags & 4);
        let mut trailer = number(data, 3 + runs_width, extra_width)?.checked_add(4 * number(data, 3, runs_width)?)?;
        data = &data[3 + runs_width + extra_width..];
        loop {
            let width = 1 + (flags & 1);
            let here = letters.min(data.len() / width);
            (letters, data) = (letters - here, &data[here * width..]);
            if letters == 0 {
                break;
            }
            let (first, rest) = continued.next()?.split_first()?;
            (flags, data) = (usize::from(*first), rest);
        }
        while trailer > data.len() {
            (trailer, data) = (trailer - data.len(), continued.next()?);
        }
        data = &data[trailer..];
    }
}
