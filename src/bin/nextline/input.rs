//! Turns flags and files into a city and its parameters.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use nextline::internal::city::Fingerprint;
use nextline::internal::import::{Choices, MAX_FILE_BYTES, Problem, Problems, SourceFile, example_files};
use nextline::internal::params::{Link, PRESETS, ParameterError, Parameters, Preset, with_paper_block};
use nextline::internal::store::is_project;
use nextline::internal::study::Opened;
use nextline::internal::work::Work;

use crate::arguments::{Input, Reading, Settings};
use crate::error::CommandError;
use crate::text::{progress_bar, set_share, warn};

pub fn load(input: &Input) -> Result<Opened, CommandError> {
    // Bad usage is reported before any file is read.
    let link = with_flags(Link::default(), &input.settings)?.0;
    let mut files = read_files(&input.files)?;
    let example = input.example.clone().or(link.example.filter(|_| files.is_empty()));
    match example.as_deref() {
        Some(name) => files.extend(example_files(name).ok_or_else(|| {
            CommandError::Usage(format!("“{name}” is no example. Give berlin, berlin-rail, or the city's files."))
        })?),
        None if files.is_empty() && link.files.count() > 0 => {
            let needed = link.files.sources().join(", ");
            return Err(CommandError::Usage(format!("The link needs its sender's files. Name them too: {needed}.")));
        }
        None if files.is_empty() => {
            return Err(CommandError::Usage("No city was given. Name its files, or give --example berlin.".into()));
        }
        None => {}
    }
    let mut choices = choices(&input.reading);
    // A project has been read already, whatever the link says of its first files.
    if !link.files.reading.is_empty() && !files.iter().any(|file| is_project(&file.name, &file.bytes)) {
        let own = std::mem::replace(&mut choices, Choices::from_flags(&link.files.reading));
        choices.extend(own);
    }
    let mut loaded = {
        let bar = progress_bar("Reading");
        Opened::read(files, choices, &mut |_, share| set_share(&bar, share))?
    };
    warn_of_skipped(&loaded.skipped);
    if link.files.fingerprint.as_ref().is_some_and(|code| !Fingerprint::of(&loaded.city).matches(code)) {
        let needed = link.files.sources().join(", ");
        warn(&format!("These files give another city than the link was made with, which was read from {needed}."));
    }
    let (link, skipped) = with_flags(Link { shown: loaded.shown.clone(), ..loaded.work.link() }, &input.settings)?;
    warn_of_skipped(&skipped);
    let saved = std::mem::replace(&mut loaded.work, Work::from_link(&link));
    // A link of release 1 carries no lines, and leaves a project its own.
    if link.scenario.is_empty() && link.pinned.is_empty() && link.files.fingerprint.is_none() {
        loaded.work =
            Work { scenario: saved.scenario, pinned: saved.pinned, displaced: saved.displaced, ..loaded.work };
    }
    loaded.shown = link.shown;
    Ok(loaded)
}

fn warn_of_skipped(skipped: &[ParameterError]) {
    for error in skipped {
        warn(&format!("Part of the link was skipped. {error}"));
    }
}

/// Returns the link that the flags give, and the parts of `--link` that were skipped. `--link` replaces the `saved`
/// one, and its changes go on top of a preset or a block. `--set` comes last.
fn with_flags(saved: Link, flags: &Settings) -> Result<(Link, Vec<ParameterError>), CommandError> {
    let (mut link, mut skipped, mut changes) = (saved, Vec::new(), Vec::new());
    if let Some(address) = &flags.link {
        (link, skipped) = Link::read(address);
        changes = link.parameters.changes_from(&link.base());
    }
    let linked_parameters = link.parameters.clone();
    if let Some(name) = &flags.preset {
        link.use_preset(Some(Preset::named(name).map_err(CommandError::usage)?));
    }
    if let Some(path) = &flags.paper_block {
        let SourceFile { name, bytes } = read_file(path).map_err(Problems::from)?;
        link.preset = Some(&PRESETS[0]);
        link.parameters = with_paper_block(&Parameters::default(), &String::from_utf8_lossy(&bytes))
            .map_err(|errors| Problems(errors.iter().map(|error| Problem::new(&name, "", error)).collect()))?;
    }
    link.parameters.apply(&changes);
    let mut errors = Vec::new();
    for (key, value) in &flags.set {
        if let Err(error) = link.parameters.set(key, value) {
            errors.push(error.to_string());
        }
    }
    // A search was stopped at that line only under the parameters that it came with.
    link.shown.is_stopped &= link.parameters.for_planning() == linked_parameters.for_planning();
    if errors.is_empty() { Ok((link, skipped)) } else { Err(CommandError::Usage(errors.join("\n"))) }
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
        cuts: reading.cuts.clone(),
        dropped_stations: reading.dropped_stations.clone(),
        dropped_lines: reading.dropped_lines.clone(),
        accepted: reading.accepted.clone(),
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

/// Returns the visible files of a folder that has some, else the path itself.
fn files_in(path: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(path).into_iter().flatten().flatten();
    let visible = entries.filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'));
    let mut paths: Vec<PathBuf> = visible.map(|entry| entry.path()).collect();
    paths.sort();
    for folder in paths.iter().filter(|path| path.is_dir()) {
        warn(&format!(
            "{} is a folder within a folder, and is not read. Name it too if it is wanted.",
            folder.display()
        ));
    }
    paths.retain(|path| path.is_file());
    if paths.is_empty() { vec![path.to_owned()] } else { paths }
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
