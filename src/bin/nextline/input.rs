//! From flags and files to a city and its parameters.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use nextline::internal::import::{Choices, MAX_FILE_BYTES, Problem, Problems, Review, SourceFile, Sources, clean};
use nextline::internal::params::{Link, Preset};
use nextline::internal::report::{Project, Work, is_project};
use nextline::internal::{BERLIN, city::City};

use crate::Refusal;
use crate::arguments::{Input, Reading, Settings};
use crate::text::{progress_bar, set_share, warn};

pub struct Loaded {
    /// Without the scenario, and with no demand if none was given.
    pub city: City,
    pub work: Work,
    pub link: Link,
    pub review: Review,
}

pub fn load(input: &Input) -> Result<Loaded, Refusal> {
    // Bad usage is told before any file is read.
    let link = settings(&input.settings, "")?.0;
    let mut files = read_files(&input.files)?;
    let example = input.example.clone().or(link.example.filter(|_| files.is_empty()));
    match example.as_deref() {
        Some("berlin") => files.push(SourceFile { name: clean::NETWORK_FILE.to_owned(), bytes: BERLIN.into() }),
        Some(other) => {
            return Err(Refusal::Usage(format!("“{other}” is no example. Give berlin, or the city's files.")));
        }
        None if files.is_empty() => {
            return Err(Refusal::Usage("No city was given. Name its files, or give --example berlin.".into()));
        }
        None => {}
    }
    let choices = choices(&input.reading);
    let (Project { city, work }, review) = match files.iter().find(|file| is_project(&file.name, &file.bytes)) {
        Some(file) if files.len() > 1 || choices != Choices::default() => {
            return Err(Problems::from(Problem::new(
                &file.name,
                "",
                "A project holds its city as it was read. Give it alone, without flags for reading.",
            ))
            .into());
        }
        Some(file) => (Project::read(&file.name, &file.bytes)?, Review::default()),
        None => import(files, choices)?,
    };
    let (link, skipped) = settings(&input.settings, &work.link)?;
    skipped.iter().for_each(|skipped| warn(&format!("Part of the link was skipped. {skipped}")));
    Ok(Loaded { city, work, link, review })
}

fn import(files: Vec<SourceFile>, choices: Choices) -> Result<(Project, Review), Problems> {
    let bar = progress_bar("Reading");
    let mut progress = |_: &str, share: f64| set_share(&bar, share);
    let draft = Sources::read(files, &mut progress)?.draft(&choices, &mut progress);
    Ok((Project { city: draft.city?, work: Work { choices, ..Work::default() } }, draft.review))
}

/// A link replaces the project's parameters, and its changes go on top of a preset or a block. `--set` comes last.
fn settings(settings: &Settings, saved: &str) -> Result<(Link, Vec<String>), Refusal> {
    let (mut link, skipped) = Link::read(settings.link.as_deref().unwrap_or(saved));
    let changes = settings.link.as_ref().map(|_| link.parameters.changes_from(&link.base())).unwrap_or_default();
    if let Some(name) = &settings.preset {
        link.use_preset(Some(Preset::named(name).map_err(Refusal::Usage)?));
    }
    if let Some(path) = &settings.paper_block {
        let SourceFile { name, bytes } = read_file(path).map_err(Problems::from)?;
        let faults =
            |faults: Vec<String>| Problems(faults.iter().map(|fault| Problem::new(&name, "", fault)).collect());
        link = link.with_paper_block(&String::from_utf8_lossy(&bytes)).map_err(faults)?;
    }
    let changes = changes.iter().map(|(key, value)| (*key, value));
    let all = changes.chain(settings.set.iter().map(|(key, value)| (key.as_str(), value)));
    let faults: Vec<String> =
        all.filter_map(|(key, value)| link.parameters.set(key, value).err()).map(|bad| bad.to_string()).collect();
    if faults.is_empty() { Ok((link, skipped)) } else { Err(Refusal::Usage(faults.join("\n"))) }
}

fn choices(reading: &Reading) -> Choices {
    fn grouped(pairs: impl Iterator<Item = (String, String)>) -> BTreeMap<String, Vec<String>> {
        let mut groups: BTreeMap<String, Vec<String>> = BTreeMap::new();
        pairs.for_each(|(key, value)| groups.entry(key).or_default().push(value));
        groups
    }
    let sheets = reading.sheet.iter().map(|sheet| ("sheet".to_owned(), sheet.clone()));
    Choices {
        answers: grouped(reading.answers.iter().cloned().chain(sheets)),
        filters: grouped(reading.filters.iter().cloned()),
        matches: reading.matches.iter().cloned().collect(),
        joins: reading.joins.clone(),
        splits: reading.splits.clone(),
    }
}

fn read_files(paths: &[PathBuf]) -> Result<Vec<SourceFile>, Problems> {
    let (mut files, mut problems) = (Vec::new(), Vec::new());
    for path in paths.iter().flat_map(|path| files_in(path)) {
        match read_file(&path) {
            Ok(file) => files.push(file),
            Err(problem) => problems.push(problem),
        }
    }
    if problems.is_empty() { Ok(files) } else { Err(Problems(problems)) }
}

/// The visible files of a folder that has some, else the path itself.
fn files_in(path: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(path).into_iter().flatten().flatten();
    let visible = entries.filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'));
    let mut files: Vec<PathBuf> = visible.map(|entry| entry.path()).filter(|path| path.is_file()).collect();
    files.sort();
    if files.is_empty() { vec![path.to_owned()] } else { files }
}

fn read_file(path: &Path) -> Result<SourceFile, Problem> {
    let unreadable =
        |error| Problem::new(&path.to_string_lossy(), "", format!("It cannot be read: {error}. Check the path."));
    let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    if fs::metadata(path).map_err(unreadable)?.len() > MAX_FILE_BYTES {
        return Err(Problem::too_large(&name));
    }
    Ok(SourceFile { name, bytes: fs::read(path).map_err(unreadable)? })
}
