//! Detects the character encoding of a text file, and decodes it.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

const SAMPLE_BYTES: usize = 64 * 1024;
const LEGACY_LABELS: &str = "windows-1252 windows-1250 windows-1251 windows-1253 windows-1254 windows-1255 \
    windows-1256 windows-1257 windows-1258 windows-874 iso-8859-2 koi8-u ibm866 macintosh shift_jis euc-jp euc-kr \
    big5 gbk utf-8";

/// Returns the encodings that have no byte-order mark, and so must be guessed.
pub fn legacy_encodings() -> impl Iterator<Item = &'static Encoding> {
    LEGACY_LABELS.split(' ').filter_map(|label| Encoding::for_label(label.as_bytes()))
}

pub struct Detected {
    pub encoding: &'static Encoding,
    pub is_guess: bool,
}

pub fn detect(bytes: &[u8]) -> Detected {
    match certain_encoding(bytes) {
        Some(encoding) => Detected { encoding, is_guess: false },
        None => Detected { encoding: guess_encoding(sample(bytes)), is_guess: true },
    }
}

fn certain_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return Some(encoding);
    }
    // In UTF-16, the high byte of every separator and digit is zero.
    let head = &bytes[..bytes.len().min(4096)];
    let zeros = |offset: usize| head.iter().skip(offset).step_by(2).filter(|byte| **byte == 0).count();
    let is_high_byte = |offset: usize| zeros(offset) > head.len() / 10 && zeros(offset) > 4 * zeros(1 - offset);
    if is_high_byte(1) {
        Some(UTF_16LE)
    } else if is_high_byte(0) {
        Some(UTF_16BE)
    } else if is_utf8(bytes) {
        Some(UTF_8)
    } else {
        None
    }
}

/// Returns whether `bytes` are UTF-8. Text with whole letters of several bytes is, even if it is cut off within one.
fn is_utf8(bytes: &[u8]) -> bool {
    match std::str::from_utf8(bytes) {
        Ok(_) => true,
        Err(error) => error.error_len().is_none() && !bytes[..error.valid_up_to()].is_ascii(),
    }
}

fn guess_encoding(sample: &[u8]) -> &'static Encoding {
    // A file with a few invalid bytes among many valid multi-byte letters is still UTF-8.
    let mut valid_letters = 0;
    let mut errors = 0;
    for chunk in sample.utf8_chunks() {
        valid_letters += chunk.valid().chars().filter(|letter| !letter.is_ascii()).count();
        if !chunk.invalid().is_empty() {
            errors += 1;
        }
    }
    if valid_letters > 3 * errors {
        return UTF_8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, false);
    let guess = detector.guess(None, Utf8Detection::Deny);
    // Of code pages that give the same text, the most common one is reported.
    if decode(sample, guess) == decode(sample, WINDOWS_1252) { WINDOWS_1252 } else { guess }
}

/// Returns a part of the file that begins just before the first byte outside ASCII.
fn sample(bytes: &[u8]) -> &[u8] {
    let rest = &bytes[Encoding::ascii_valid_up_to(bytes).saturating_sub(200)..];
    &rest[..rest.len().min(SAMPLE_BYTES)]
}

pub fn decode<'a>(bytes: &'a [u8], encoding: &'static Encoding) -> Cow<'a, str> {
    let text = encoding.decode(bytes).0;
    match repaired(&text) {
        Cow::Owned(repaired) => Cow::Owned(repaired),
        Cow::Borrowed(_) => text,
    }
}

/// Undoes a second encoding, in which UTF-8 was read as Windows-1252 and saved again: "ü" for "Ã¼". Other text is
/// almost never valid UTF-8 when taken back so.
pub fn repaired(text: &str) -> Cow<'_, str> {
    let start = Encoding::ascii_valid_up_to(text.as_bytes());
    let mut letters = text[start..].chars();
    if !matches!((letters.next(), letters.next()), (Some('Â'..='ï'), Some('\u{80}'..='¿' | 'Œ'..='™'))) {
        return Cow::Borrowed(text);
    }
    let (bytes, _, has_other_letters) = WINDOWS_1252.encode(text);
    match String::from_utf8(bytes.into_owned()) {
        Ok(repaired) if !has_other_letters => Cow::Owned(repaired),
        _ => Cow::Borrowed(text),
    }
}

/// Returns the encoding under which most of `names` appear, if any do. On a short file this is more reliable than
/// statistics. A tie goes to `guess`.
pub fn encoding_with_names(bytes: &[u8], names: &[&str], guess: &'static Encoding) -> Option<&'static Encoding> {
    let names: Vec<String> =
        names.iter().filter(|name| !name.is_ascii()).take(300).map(|name| name.to_lowercase()).collect();
    let names_found = |encoding: &'static Encoding| {
        let text = decode(sample(bytes), encoding).to_lowercase();
        names.iter().filter(|name| text.contains(*name)).count()
    };
    let best = legacy_encodings().max_by_key(|&encoding| (names_found(encoding), encoding == guess))?;
    (names_found(best) > 0).then_some(best)
}
