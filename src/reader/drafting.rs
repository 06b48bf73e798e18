//! Reads a set of files into a draft of a city. It keeps the last set parsed, so that another choice is quick.

use super::messages::STAND_IN_MARK;
use super::{CityOnScreen, Draft, FileSet, PackedCity, Redraft, unpack};
use crate::blob::{Blobs, File};
use crate::city::{City, Flag};
use crate::import::{
    self, Choices, MAX_FILE_BYTES, Problem, ProblemFix, Problems, Progress, Review, SourceFile, Sources, clean,
};

/// The files that were last parsed.
pub type Parsed = Option<(Vec<File>, Sources)>;

pub struct Drafter<'a> {
    pub blobs: &'a dyn Blobs,
    pub parsed: &'a mut Parsed,
    pub progress: Progress<'a>,
    pub on_screen: Option<&'a CityOnScreen>,
}

/// A draft whose city is not packed yet, since it may be one of several that are tried.
pub struct Trial {
    pub set: FileSet,
    pub city: Result<City, Problems>,
    pub review: Review,
    pub withdrawn: Vec<Flag>,
}

impl Drafter<'_> {
    pub fn redraft(&mut self, Redraft { set, removed, edits, .. }: &Redraft) -> Result<Draft, Problems> {
        let mut set = set.clone().or_else(|| self.set_on_screen()).unwrap_or_default();
        set.files.retain(|file| Some(file) != removed.as_ref());
        edits.iter().cloned().for_each(|edit| edit.apply(&mut set.choices));
        let trial = if removed.is_some() { self.try_with_other_files(set)? } else { self.try_set(set)? };
        Ok(self.pack(trial))
    }

    /// Returns the files and the choices of the city on screen. Clean files stand in where it has none.
    pub fn set_on_screen(&self) -> Option<FileSet> {
        let CityOnScreen { packed, files, choices, .. } = self.on_screen?;
        if !files.is_empty() {
            return Some(FileSet { files: files.clone(), choices: choices.clone(), is_new_reading: true });
        }
        let stand_in =
            |(name, text): (_, String)| File::new(self.stand_in_name(name), self.blobs.create(text.as_bytes()));
        let files = clean::write_city(&unpack(packed, self.blobs)).into_iter().map(stand_in).collect();
        Some(FileSet { files, choices: Choices::default(), is_new_reading: true })
    }

    pub fn stand_in_name(&self, clean_name: &str) -> String {
        format!("{}{STAND_IN_MARK}{clean_name})", self.on_screen.map_or("", |city| city.summary.name()))
    }

    pub fn parse(&mut self, files: &[File]) -> Result<&Sources, Problems> {
        // The earlier files go first, so that two large sets are never held at once.
        self.parsed.take_if(|(parsed, _)| parsed != files);
        let (_, sources) = match self.parsed.take() {
            Some(parsed) => self.parsed.insert(parsed),
            None => self.parsed.insert((files.to_vec(), Sources::read(read_all(files, self.blobs)?, self.progress)?)),
        };
        Ok(sources)
    }

    pub fn try_set(&mut self, set: FileSet) -> Result<Trial, Problems> {
        self.parse(&set.files)?;
        let (_, sources) = self.parsed.as_ref().expect("the files have just been parsed");
        let import::Draft { mut city, review } = sources.draft(&set.choices, self.progress);
        if let (Ok(city), Some(earlier)) = (&mut city, self.on_screen.filter(|_| set.has_stand_ins())) {
            set.choices.carry_over(earlier.summary.provenance.clone(), city);
        }
        Ok(Trial { set, city, review, withdrawn: Vec::new() })
    }

    /// Tries a set whose choices were made for other files, without the choices that cannot be followed in these.
    pub fn try_with_other_files(&mut self, set: FileSet) -> Result<Trial, Problems> {
        let mut trial = self.try_set(set)?;
        // Each round takes back at least one choice, and may bring another to light.
        while let Some(stale) = stale_choices(&trial) {
            let Trial { mut set, withdrawn, .. } = trial;
            set.choices.withdraw(&stale);
            trial = Trial { withdrawn: [withdrawn, stale].concat(), ..self.try_set(set)? };
        }
        Ok(trial)
    }

    pub fn pack(&self, Trial { set, city, review, withdrawn }: Trial) -> Draft {
        Draft { set, city: city.map(|city| PackedCity::new(city, self.blobs)), review, withdrawn }
    }
}

/// Returns the choices that the trial cannot follow, if those are all that keeps it from a city.
fn stale_choices(trial: &Trial) -> Option<Vec<Flag>> {
    let mut stale = Vec::new();
    for problem in &trial.city.as_ref().err()?.0 {
        let Some(ProblemFix::Withdraw(flags)) = problem.fix.as_deref() else { return None };
        stale.extend(flags.iter().cloned());
    }
    let mut left = trial.set.choices.clone();
    left.withdraw(&stale);
    (left != trial.set.choices).then_some(stale)
}

pub fn read_all(files: &[File], blobs: &dyn Blobs) -> Result<Vec<SourceFile>, Problems> {
    let (mut read, mut problems) = (Vec::new(), Vec::new());
    for File { name, blob, .. } in files {
        match (blob.size_bytes <= MAX_FILE_BYTES).then(|| blobs.read(blob)) {
            Some(Some(bytes)) => read.push(SourceFile { name: name.clone(), bytes }),
            Some(None) => {
                problems.push(Problem::new(name, "", "It cannot be read. If it has moved or changed, add it again."))
            }
            None => problems.push(Problem::too_large(name)),
        }
    }
    if problems.is_empty() { Ok(read) } else { Err(Problems(problems)) }
}
