//! Decides which files go together, as the user adds them one at a time and in any order.
//!
//! New files are tried with those of the city on screen, with those that wait, and alone.

use super::drafting::{Drafter, Trial};
use super::{Added, CityOnScreen, FileSet, Placement, ToAdd, with_files};
use crate::blob::File;
use crate::city::Position;
use crate::import::{Choices, Contents, Problem, Problems, clean};

/// Networks this near to each other are parts of one city.
const SAME_CITY_KM: f64 = 50.0;

/// Places `new`, which are the request's files.
pub fn add(drafter: &mut Drafter, request: &ToAdd, mut new: Vec<File>) -> Result<Added, Problems> {
    let of_waiting =
        (!request.waiting.is_empty()).then(|| drafter.parse(&request.waiting).map(|it| it.contents()).ok()).flatten();
    let sources = drafter.parse(&new)?;
    let names: Vec<&str> = new.iter().map(|file| file.name.as_str()).collect();
    let (of_new, unusable) = (sources.contents(), sources.unusable_files(&names));
    new.retain(|file| unusable.0.iter().all(|problem| problem.file != file.name));
    if new.is_empty() {
        return Err(unusable);
    }

    let (mut waiting, mut abandoned) = (request.waiting.clone(), Vec::new());
    let mut groups = vec![(new.clone(), of_new)];
    if let Some(Contents { has_network, centre }) = of_waiting {
        if centre.zip(of_new.centre).is_some_and(|(a, b)| a.straight_km(b) > 2.0 * SAME_CITY_KM) {
            abandoned = waiting.drain(..).map(|file| file.name).collect();
        } else {
            let both = Contents { has_network: has_network || of_new.has_network, centre: of_new.centre.or(centre) };
            groups.insert(0, (with_files(&waiting, &new), both));
        }
    }
    let candidates = candidates(drafter, request, groups);
    let placement = place(drafter, candidates, &new)?;
    let replaced = match &placement {
        Placement::Drafted(draft) if draft.set.is_new_reading => replaced_files(drafter, &draft.set),
        _ => Vec::new(),
    };
    if matches!(placement, Placement::Refused { .. }) {
        return Ok(Added { placement, waiting: request.waiting.clone(), abandoned: Vec::new(), unusable, replaced });
    }
    Ok(Added { placement, waiting: with_files(&waiting, &new), abandoned, unusable, replaced })
}

/// Returns the sets that the new files may belong to, likeliest first. Each group has them, with or without others.
fn candidates(drafter: &Drafter, request: &ToAdd, groups: Vec<(Vec<File>, Contents)>) -> Vec<FileSet> {
    let mut sets = Vec::new();
    for (files, contents) in groups {
        if let Some(city) = drafter.on_screen.filter(|city| goes_with(city, request, contents, files.len()))
            && let Some(earlier) = drafter.set_on_screen()
        {
            let on_top = FileSet { files: with_files(&earlier.files, &files), ..earlier };
            sets.push(on_top.clone());
            // The user's zones may also take the place of an example's.
            if city.is_example && city.summary.has_zones() {
                let (mut without_zones, zones) = (on_top, drafter.stand_in_name(clean::ZONES_FILE));
                without_zones.files.retain(|file| file.name != zones);
                sets.push(without_zones);
            }
        }
        if contents.has_network {
            sets.push(FileSet { files, ..FileSet::default() });
        }
    }
    for set in &mut sets {
        let has_name = |old: &File| set.files.iter().any(|file| file.name == old.name);
        if let Some(link) = &request.awaited {
            set.choices = Choices::from_flags(&link.reading);
        } else if let Some(reviewed) = request.reviewed.as_ref().filter(|reviewed| reviewed.files.iter().all(has_name))
        {
            set.choices = reviewed.choices.clone();
        }
    }
    sets
}

fn goes_with(city: &CityOnScreen, request: &ToAdd, contents: Contents, file_count: usize) -> bool {
    let stations = city.summary.network.stations();
    let is_near = |centre: Position| stations.iter().any(|station| station.position.straight_km(centre) < SAME_CITY_KM);
    match &request.awaited {
        Some(link) if city.is_example || file_count >= link.count() => false,
        _ => !contents.has_network || !city.is_example && contents.centre.is_none_or(is_near),
    }
}

/// Takes the first candidate whose files fit together. Without one, the likeliest says why.
fn place(drafter: &mut Drafter, candidates: Vec<FileSet>, new: &[File]) -> Result<Placement, Problems> {
    let is_example = drafter.on_screen.is_some_and(|city| city.is_example);
    let can_stand_alone = candidates.iter().any(|set| !set.is_new_reading);
    let mut likeliest = None;
    for set in candidates {
        let trial = drafter.try_with_other_files(set)?;
        // Files go with an example, or give up being a city of their own, only if each is of use there.
        let wastes_files = trial.set.is_new_reading && (is_example || can_stand_alone) && leaves_unused(&trial, new);
        if trial.city.is_ok() && trial.review.far_files.is_empty() && !wastes_files {
            return Ok(Placement::Drafted(drafter.pack(trial).into()));
        }
        if !(wastes_files && can_stand_alone && trial.city.is_ok()) {
            likeliest.get_or_insert(trial);
        }
    }
    let Some(trial) = likeliest else {
        return Ok(Placement::Waiting { problems: Problems::default(), tried_with_example: false, reviewable: None });
    };
    let tried_with_example = is_example && trial.set.is_new_reading;
    let needs_answer = match &trial.city {
        Ok(_) => !trial.set.is_new_reading,
        // A file with a bad row must not take the place of a sound one while the user chooses between them.
        Err(_) => trial.review.questions.iter().any(|question| question.doubtful && question.key != "demand"),
    };
    if needs_answer && !tried_with_example {
        return Ok(Placement::Drafted(drafter.pack(trial).into()));
    }
    let reviewable = (!tried_with_example && !trial.review.questions.is_empty()).then_some(trial.set);
    let mut problems = trial.city.err().unwrap_or_default();
    // No other file can mend a bad row.
    if !tried_with_example && problems.0.iter().any(|problem| !problem.place.is_empty()) {
        return Ok(Placement::Refused { problems, reviewable });
    }
    let far_files = trial.review.far_files.iter();
    problems.0.extend(far_files.map(|file| Problem::new(file, "", "It lies nowhere near this network.")));
    Ok(Placement::Waiting { problems, tried_with_example, reviewable })
}

/// Returns whether one of `files` is set aside, with all that it holds.
fn leaves_unused(trial: &Trial, files: &[File]) -> bool {
    files.iter().any(|file| {
        let roles = || trial.review.files.iter().filter(|role| role.name.starts_with(&file.name));
        roles().next().is_some() && !roles().any(|role| role.is_used)
    })
}

/// Returns the files of the city on screen that have a namesake with other contents in `set`.
fn replaced_files(drafter: &Drafter, set: &FileSet) -> Vec<File> {
    let differ = |old: &File, new: &File| {
        old.blob != new.blob
            && (old.blob.size_bytes != new.blob.size_bytes
                || drafter.blobs.read(&old.blob) != drafter.blobs.read(&new.blob))
    };
    let is_replaced = |old: &&File| set.files.iter().any(|new| new.name == old.name && differ(old, new));
    drafter.on_screen.iter().flat_map(|city| &city.files).filter(is_replaced).cloned().collect()
}
