//! Reads damaged copies of the test fixtures, and keeps those that make a reader panic or stall.
//!
//! `cargo run --example fuzz -- SECONDS SEED FOLDER [SAMPLE...]` writes each such set of files under `FOLDER`.
//! Each `SAMPLE` is a folder of one city's files, to damage in place of the fixtures.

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

fn read_folder(folder: &Path) -> Vec<SourceFile> {
    files_in(folder).iter().filter_map(|path| read(path)).collect()
}

fn fixtures() -> Vec<Vec<SourceFile>> {
    let fixtures = Path::new("tests/fixtures");
    let cases = files_in(&fixtures.join("cases")).into_iter().map(|case| case.join("files"));
    let mut samples: Vec<Vec<SourceFile>> =
        cases.chain([fixtures.join("marrow-bay")]).map(|folder| read_folder(&folder)).collect();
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
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [seconds, seed, folder, samples @ ..] = &arguments[..] else {
        return Err("give SECONDS SEED FOLDER [SAMPLE...]".into());
    };
    let samples =
        if samples.is_empty() { fixtures() } else { samples.iter().map(|it| read_folder(it.as_ref())).collect() };
    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &[seed.parse()?; 32]);
    let mut below = |limit: usize| random.next_u32() as usize % limit.max(1);
    let end = Instant::now() + Duration::from_secs(seconds.parse()?);
    let (mut runs, mut cities, mut found) = (0, 0, 0);
    while Instant::now() < end {
        let mut files = samples[below(samples.len())].clone();
        for _ in 0..=below(6) {
            let index = below(files.len());
            damage(&mut files[index].bytes, &mut below);
        }
        // Written first, so that they are also there after a hang or a failed allocation.
        runs += 1;
        let kept = Path::new(folder).join(format!("{seed}-{runs}"));
        std::fs::create_dir_all(&kept)?;
        for file in &files {
            std::fs::write(kept.join(&file.name), &file.bytes)?;
        }
        let start = Instant::now();
        let draft = move || {
            Sources::read(files, &mut |_, _| {})
                .is_ok_and(|it| it.draft(&Choices::default(), &mut |_, _| {}).city.is_ok())
        };
        match std::panic::catch_unwind(draft) {
            Ok(is_city) if start.elapsed() < STALL => {
                cities += usize::from(is_city);
                std::fs::remove_dir_all(kept)?;
            }
            _ => found += 1,
        }
    }
    println!("{runs} runs, {cities} of which gave a city; {found} kept");
    Ok(())
}
