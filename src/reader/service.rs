//! Answers the page's requests, one at a time.

use super::drafting::{Drafter, Parsed, read_all};
use super::planned_demand::planned_demand;
use super::{FromReader, NetworkFormat, PackedCity, ToReader, adding, unpack};
use crate::blob::{Blob, Blobs, File};
use crate::import::{Problem, Problems, Progress, clean};
use crate::report::{network_with_proposal, write_gtfs, zip};
use crate::store::{MAX_SOURCE_BYTES, Project, is_project};

pub struct Reader<B> {
    blobs: B,
    parsed: Parsed,
}

impl<B: Blobs> Reader<B> {
    pub fn new(blobs: B) -> Self {
        Self { blobs, parsed: None }
    }

    pub fn answer(&mut self, request: ToReader, progress: Progress) -> FromReader {
        self.try_to_answer(request, progress).unwrap_or_else(FromReader::Refused)
    }

    fn try_to_answer(&mut self, request: ToReader, progress: Progress) -> Result<FromReader, Problems> {
        let (blobs, parsed) = (&self.blobs, &mut self.parsed);
        let written = |bytes: &[u8]| Ok(FromReader::Written(blobs.create(bytes)));
        match request {
            ToReader::Add(request) => match take_in(&request.files, blobs)? {
                TakenIn::Project(file) => open_project(file, blobs),
                TakenIn::Files(files) => {
                    let mut drafter = Drafter { blobs, parsed, progress, on_screen: request.on_screen.as_ref() };
                    Ok(FromReader::Added(adding::add(&mut drafter, &request, files)?.into()))
                }
            },
            ToReader::Redraft(request) => {
                let mut drafter = Drafter { blobs, parsed, progress, on_screen: request.on_screen.as_ref() };
                Ok(FromReader::Drafted(drafter.redraft(&request)?.into()))
            }
            ToReader::OpenProject(file) => open_project(file, blobs),
            ToReader::ReadPlanned { file, network, station } => {
                Ok(FromReader::Planned(planned_demand(read_all(&[file], blobs)?.swap_remove(0), *network, &station)?))
            }
            ToReader::WriteProject { city, work, name } => {
                let mut city = unpack(&city, blobs);
                city.provenance.name = name.or(city.provenance.name);
                written(Project::write(&city, &work).as_bytes())
            }
            ToReader::WriteClean { city } => {
                written(&zip(clean::write_city(&unpack(&city, blobs).with_estimated_demand())))
            }
            ToReader::WriteNetwork { city, parameters, change, forecast, format } => {
                let city = network_with_proposal(&city, &parameters, Some(&change));
                let city = city.map_err(|error| Problem::new("The network", "", error))?;
                match format {
                    NetworkFormat::GeoJson => written(clean::write_network_with(&city, &forecast).as_bytes()),
                    NetworkFormat::Gtfs => written(&write_gtfs(&city, &parameters, &forecast)),
                }
            }
        }
    }
}

enum TakenIn {
    Project(File),
    Files(Vec<File>),
}

/// Copies each file that is small enough to be saved, since a browser cannot read a file again once it changes on disk.
fn take_in(files: &[File], blobs: &dyn Blobs) -> Result<TakenIn, Problems> {
    let mut taken = Vec::new();
    for file in files {
        let bytes = read_all(std::slice::from_ref(file), blobs)?.swap_remove(0).bytes;
        if is_project(&file.name, &bytes) {
            return match files.len() {
                1 => Ok(TakenIn::Project(file.clone())),
                _ => Err(Problem::new(&file.name, "", "A project holds its own city. Add it alone.").into()),
            };
        }
        let copy =
            (file.blob.size_bytes <= MAX_SOURCE_BYTES).then(|| Blob { id: file.blob.id, ..blobs.create(&bytes) });
        taken.push(File { blob: copy.unwrap_or_else(|| file.blob.clone()), ..file.clone() });
    }
    Ok(TakenIn::Files(taken))
}

fn open_project(file: File, blobs: &dyn Blobs) -> Result<FromReader, Problems> {
    let Project { city, work } = Project::read(&file.name, &read_all(std::slice::from_ref(&file), blobs)?[0].bytes)?;
    Ok(FromReader::Project { file, city: PackedCity::new(city, blobs).into(), work: work.into() })
}
