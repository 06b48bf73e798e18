//! From flags and files to a city and its parameters.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use nextline::internal::city::{City, CitySummary, fingerprint};
use nextline::internal::import::{
    Choices, MAX_FILE_BYTES, Problem, Problems, Review, SourceFile, Sources, example_files,
};
use nextline::internal::params::{Link, ParameterError, Preset, StationList, with_paper_block};
use nextline::internal::store::{Project, is_project};
use nextline::internal::work::Work;

use crate::arguments::{Input, Reading, Settings};
use crate::error::CommandError;
use crate::text::{progress_bar, set_share, warn};

pub struct Loaded {
    /// Without the scenario, and with no demand if none was given.
    pub city: City,
    pub work: Work,
    /// The line that the link has selected, if that is not the drawn one.
    pub shown: StationList,
    pub choices: Choices,
    pub review: Review,
}

pub fn load(input: &Input) -> Result<Loaded, CommandError> {
    // Bad usage is told before any file is read.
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
    let choices = choices(&input.reading);
    let mut loaded = match files.iter().find(|file| is_project(&file.name, &file.bytes)) {
        Some(file) if files.len() > 1 || choices != Choices::default() => {
            let message = "A project holds its city as it was read. Give it alone, without flags for reading.";
            return Err(Problems::from(Problem::new(&file.name, "", message)).into());
        }
        Some(file) => open_project(file)?,
        None => {
            let mut linked = Choices::from_flags(&link.files.reading);
            linked.extend(choices.clone());
            import(files, if link.files.reading.is_empty() { choices } else { linked })?
        }
    };
    let is_other_city =
        |wanted: &String| *wanted != fingerprint(&CitySummary::new(&loaded.city.clone().ready_to_plan()));
    if link.files.fingerprint.as_ref().is_some_and(is_other_city) {
        let needed = link.files.sources().join(", ");
        warn(&format!("These files give another city than the link was made with, which was read from {needed}."));
    }
    let (link, skipped) = with_flags(loaded.work.link(), &input.settings)?;
    warn_of_skipped(&skipped);
    let saved = std::mem::replace(&mut loaded.work, Work::from_link(&link));
    // A released link carries neither, and leaves a project's own.
    if link.scenario.is_empty() && link.pinned.is_empty() && link.files.fingerprint.is_none() {
        (loaded.work.scenario, loaded.work.pinned) = (saved.scenario, saved.pinned);
    }
    loaded.shown = link.shown;
    loaded.work.parameters.default_model_for(!loaded.city.zones.is_empty());
    Ok(loaded)
}

fn warn_of_skipped(skipped: &[ParameterError]) {
    for error in skipped {
        warn(&format!("Part of the link was skipped. {error}"));
    }
}

fn open_project(file: &SourceFile) -> Result<Loaded, Problems> {
    let Project { city, work: stored } = Project::read(&file.name, &file.bytes)?;
    let (work, skipped) = stored.restore();
    warn_of_skipped(&skipped);
    Ok(Loaded { city, work, shown: StationList::default(), choices: stored.choices(), review: Review::default() })
}

fn import(files: Vec<SourceFile>, choices: Choices) -> Result<Loaded, Problems> {
    let bar = progress_bar("Reading");
    let mut progress = |_: &str, share: f64| set_share(&bar, share);
    let draft = Sources::read(files, &mut progress)?.draft(&choices, &mut progress);
    Ok(Loaded {
        city: draft.city?,
        work: Work::default(),
        shown: StationList::default(),
        choices,
        review: draft.review,
    })
}

/// `--link` replaces the `saved` one, and its changes go on top of a preset or a block. `--set` comes last.
/// Also gives the parts of `--link` that were skipped.
fn with_flags(saved: Link, flags: &Settings) -> Result<(Link, Vec<ParameterError>), CommandError> {
    let (mut link, mut skipped, mut changes) = (saved, Vec::new(), Vec::new());
    if let Some(address) = &flags.link {
        (link, skipped) = Link::read(address);
        changes = link.parameters.changes_from(&link.base());
    }
    if let Some(name) = &flags.preset {
        link.use_preset(Some(Preset::named(name).map_err(CommandError::usage)?));
    }
    if let Some(path) = &flags.paper_block {
        let SourceFile { name, bytes } = read_file(path).map_err(Problems::from)?;
        link = with_paper_block(&link, &String::from_utf8_lossy(&bytes))
            .map_err(|errors| Problems(errors.iter().map(|error| Problem::new(&name, "", error)).collect()))?;
    }
    link.parameters.apply(&changes);
    let mut errors = Vec::new();
    for (key, value) in &flags.set {
        if let Err(error) = link.parameters.set(key, value) {
            errors.push(error.to_string());
        }
    }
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
