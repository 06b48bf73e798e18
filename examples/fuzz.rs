//! Reads damaged copies of the test fixtures, and keeps those that make a reader panic or stall.
//!
//! `cargo run --example fuzz -- SECONDS SEED FOLDER` writes each such set of files under `FOLDER`.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use nextline::internal::import::{Choices, SourceFile, Sources};
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

const STALL: Duration = Duration::from_secs(3);
/// Values that sit on the edge of some parser.
const WORDS: [&str; 24] = [
    "",
    "0",
    "-1",
    "NaN",
    "1e308",
    "-1e308",
    "0.0",
    "90",
    "180",
    "4294967296",
    "null",
    "[]",
    "{}",
    "\"",
    "é",
    "Ã¼",
    "1-2",
    "A1/B2",
    "2024-02-30",
    "25:61:00",
    "Total",
    "planned",
    "10a",
    "1,5",
];

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> =
        std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

fn read(path: &Path) -> Option<SourceFile> {
    Some(SourceFile { name: path.file_name()?.to_string_lossy().into_owned(), bytes: std::fs::read(path).ok()? })
}

fn samples() -> Vec<Vec<SourceFile>> {
    let fixtures = Path::new("tests/fixtures");
    let cases = files_in(&fixtures.join("cases")).into_iter().map(|case| case.join("files"));
    let mut samples: Vec<Vec<SourceFile>> = cases
        .chain([fixtures.join("marrow-bay")])
        .map(|folder| files_in(&folder).iter().filter_map(|it| read(it)).collect())
        .collect();
    let network = read(&fixtures.join("marrow-bay/network.geojson"));
    for path in files_in(&fixtures.join("import")).iter().chain(&files_in(fixtures)) {
        samples.extend(read(path).map(|file| network.clone().into_iter().chain([file]).collect()));
    }
    samples
}

fn damage(bytes: &mut Vec<u8>, below: &mut impl FnMut(usize) -> usize) {
    let is_edge = |byte: &u8| b",;:[]{}\"\n".contains(byte);
    let span = |at: usize, is_edge: &dyn Fn(&u8) -> bool| {
        let start = bytes[..at].iter().rposition(is_edge).map_or(0, |edge| edge + 1);
        start..bytes[at..].iter().position(is_edge).map_or(bytes.len(), |edge| at + edge)
    };
    let [at, other] = [(); 2].map(|()| below(bytes.len()));
    let is_newline = |byte: &u8| *byte == b'\n';
    let (range, new) = match below(8) {
        0 | 1 => (span(at, &is_edge), WORDS[below(WORDS.len())].as_bytes().to_vec()),
        2..=4 => (span(at, &is_edge), bytes[span(other, &is_edge)].to_vec()),
        5 => (span(at, &is_newline), bytes[span(other, &is_newline)].to_vec()),
        6 => (span(at, &is_newline), Vec::new()),
        _ => (at..(at + 1).min(bytes.len()), vec![below(256) as u8]),
    };
    bytes.splice(range, new);
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, seconds, seed, folder] =
        <[String; 4]>::try_from(std::env::args().collect::<Vec<_>>()).map_err(|_| "give SECONDS SEED FOLDER")?;
    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &[seed.parse()?; 32]);
    let mut below = |limit: usize| random.next_u32() as usize % limit.max(1);
    let (samples, end) = (samples(), Instant::now() + Duration::from_secs(seconds.parse()?));
    let (mut runs, mut found) = (0, 0);
    while Instant::now() < end {
        let mut files = samples[below(samples.len())].clone();
        for _ in 0..=below(6) {
            let index = below(files.len());
            damage(&mut files[index].bytes, &mut below);
        }
        let start = Instant::now();
        let draft = |files| {
            Sources::read(files, &mut |_, _| {}).map(|it| it.draft(&Choices::default(), &mut |_, _| {})).is_ok()
        };
        runs += 1;
        if std::panic::catch_unwind(|| draft(files.clone())).is_err() || start.elapsed() > STALL {
            found += 1;
            let kept = Path::new(&folder).join(format!("{seed}-{runs}"));
            std::fs::create_dir_all(&kept)?;
            for file in files {
                std::fs::write(kept.join(file.name), file.bytes)?;
            }
        }
    }
    println!("{runs} runs, {found} kept");
    Ok(())
}
