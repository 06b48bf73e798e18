//! Bytes to text.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

const SAMPLE_BYTES: usize = 64 * 1024;
const LEGACY_LABELS: &str = "windows-1252 windows-1250 windows-1251 windows-1253 windows-1254 windows-1255 \
    windows-1256 windows-1257 windows-1258 windows-874 iso-8859-2 koi8-u ibm866 macintosh shift_jis euc-jp euc-kr \
    big5 gbk utf-8";

/// The encodings that a file does not announce.
pub fn legacy_encodings() -> impl Iterator<Item = &'static Encoding> {
    LEGACY_LABELS.split(' ').filter_map(|label| Encoding::for_label(label.as_bytes()))
}

/// The encoding of `bytes`, and whether it is a guess.
pub fn detect(bytes: &[u8]) -> (&'static Encoding, bool) {
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return (encoding, false);
    }
    // Separators and digits leave a zero in every other byte of UTF-16.
    let head = &bytes[..bytes.len().min(4096)];
    let zeros = |offset: usize| head.iter().skip(offset).step_by(2).filter(|byte| **byte == 0).count();
    for (encoding, high, low) in [(UTF_16LE, zeros(1), zeros(0)), (UTF_16BE, zeros(0), zeros(1))] {
        if high > head.len() / 10 && high > 4 * low {
            return (encoding, false);
        }
    }
    if std::str::from_utf8(bytes).is_ok() {
        return (UTF_8, false);
    }
    // One stray byte does not make the rest of a file any less UTF-8.
    let chunks = || sample(bytes).utf8_chunks();
    let sound: usize = chunks().map(|chunk| chunk.valid().chars().filter(|letter| !letter.is_ascii()).count()).sum();
    if sound > 3 * chunks().filter(|chunk| !chunk.invalid().is_empty()).count() {
        return (UTF_8, true);
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample(bytes), false);
    let guess = detector.guess(None, Utf8Detection::Deny);
    // Of code pages that read a file alike, name the commonest.
    let is_western = decode(sample(bytes), guess) == decode(sample(bytes), WINDOWS_1252);
    (if is_western { WINDOWS_1252 } else { guess }, true)
}

/// The stretch that begins just before the first byte outside ASCII.
fn sample(bytes: &[u8]) -> &[u8] {
    let rest = &bytes[Encoding::ascii_valid_up_to(bytes).saturating_sub(200)..];
    &rest[..rest.len().min(SAMPLE_BYTES)]
}

pub fn decode<'a>(bytes: &'a [u8], encoding: &'static Encoding) -> Cow<'a, str> {
    encoding.decode(bytes).0
}

/// The encoding under which most of `names` appear, if any do: on a short file, surer than statistics.
pub fn spelling_out(bytes: &[u8], names: &[&str], guess: &'static Encoding) -> Option<&'static Encoding> {
    let names: Vec<String> = names.iter().filter(|it| !it.is_ascii()).take(300).map(|it| it.to_lowercase()).collect();
    let found = |encoding: &'static Encoding| {
        let text = decode(sample(bytes), encoding).to_lowercase();
        (names.iter().filter(|name| text.contains(*name)).count(), encoding == guess)
    };
    let best = legacy_encodings().map(|encoding| (found(encoding), encoding)).max_by_key(|(found, _)| *found);
    best.filter(|((found, _), _)| *found > 0).map(|(_, encoding)| encoding)
}
