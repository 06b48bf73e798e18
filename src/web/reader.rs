//! The worker that reads users' files and writes exports.

use wasm_bindgen::JsCast;
use web_sys::Blob;

use super::envelope::{blob, bytes_of, pack_city, serve};
use super::{Drafted, Envelope, NetworkFormat, OpenedCity, OpenedProject, ReadProgress, ToReader};
use crate::city::{City, DemandKind, Network, PlannedDemand, PlannedFlow, words};
use crate::import::{Choices, Draft, MAX_FILE_BYTES, Problem, Problems, SourceFile, Sources, clean};
use crate::report::{network_with_proposal, write_gtfs};
use crate::store::Project;

pub fn serve_reader() {
    let mut sources: Option<Sources> = None;
    serve(move |request, envelope| {
        let mut last_percent = -1;
        let mut progress = |file: &str, share: f64| {
            let percent = (share * 100.0) as i32;
            if std::mem::replace(&mut last_percent, percent) != percent {
                envelope.report_progress(&ReadProgress { file: file.to_owned(), share });
            }
        };
        match request {
            ToReader::Read { names } => {
                sources = None;
                let read = files_of(envelope, &names).and_then(|files| Sources::read(files, &mut progress));
                Envelope::new(&read.map(|read| sources.insert(read).contents()), [])
            }
            ToReader::OpenProject { name } => {
                let project =
                    files_of(envelope, &[name]).and_then(|files| Project::read(&files[0].name, &files[0].bytes));
                let project = project.map(|Project { city, work }| (city.ready_to_plan(), work));
                let packed = project.as_ref().ok().map(|(city, _)| pack_city(city));
                Envelope::new(&project.map(|(city, work)| OpenedProject { city: OpenedCity::new(&city), work }), packed)
            }
            ToReader::Draft { choices, inherited } => {
                let Draft { mut city, review } =
                    sources.as_ref().expect("files are read first").draft(&choices, &mut progress);
                if let (Ok(city), Some(earlier)) = (&mut city, inherited) {
                    choices.carry_over(*earlier, city);
                }
                let city = city.map(City::ready_to_plan);
                let packed = city.as_ref().ok().map(pack_city);
                Envelope::new(&Drafted { city: city.map(|city| OpenedCity::new(&city)), review }, packed)
            }
            ToReader::ReadPlanned { name, network, station } => {
                Envelope::new(&planned_demand(envelope, name, network, &station), [])
            }
            ToReader::WriteProject { work, name } => {
                let mut city = envelope.city();
                city.provenance.name = name.or(city.provenance.name);
                Envelope::new(&(), [blob(Project::write(&city, &work))])
            }
            ToReader::WriteClean { with_estimates } => {
                let mut city = envelope.city();
                if !with_estimates && city.provenance.demand == DemandKind::Estimated {
                    city.provenance.demand = DemandKind::None;
                }
                let (names, texts): (Vec<&str>, Vec<String>) = clean::write_city(&city).into_iter().unzip();
                Envelope::new(&names, texts.into_iter().map(blob))
            }
            ToReader::WriteNetwork { city, parameters, change, forecast, format } => {
                let file = |city: City| match format {
                    NetworkFormat::GeoJson => blob(clean::write_network_with(&city, &forecast)),
                    NetworkFormat::Gtfs => blob(write_gtfs(&city, &parameters, &forecast)),
                };
                Envelope::new(&(), network_with_proposal(&city, &parameters, Some(&change)).ok().map(file))
            }
        }
    });
}

/// The attachments, which are the files of these names.
fn files_of(envelope: &Envelope, names: &[String]) -> Result<Vec<SourceFile>, Problems> {
    let (mut files, mut problems) = (Vec::new(), Vec::new());
    for (name, blob) in names.iter().zip(envelope.attachments.iter()) {
        match read_blob(name, &blob.unchecked_into()) {
            Ok(file) => files.push(file),
            Err(problem) => problems.push(problem),
        }
    }
    if problems.is_empty() { Ok(files) } else { Err(Problems(problems)) }
}

fn read_blob(name: &str, blob: &Blob) -> Result<SourceFile, Problem> {
    if blob.size() > MAX_FILE_BYTES as f64 {
        return Err(Problem::too_large(name));
    }
    let unreadable = |_| Problem::new(name, "", "It cannot be read. If it has moved or changed, add it again.");

    Ok(SourceFile { name: name.to_owned(), bytes: bytes_of(blob).map_err(unreadable)? })
}

fn planned_demand(envelope: &Envelope, name: String, network: Network, id: &str) -> Result<PlannedDemand, Problems> {
    let mut files = files_of(envelope, std::slice::from_ref(&name))?;
    files.push(SourceFile {
        name: clean::NETWORK_FILE.to_owned(),
        bytes: clean::write_network(&City::without_demand(network)).into(),
    });
    let City { network, demand, provenance, .. } =
        Sources::read(files, &mut |_, _| {})?.draft(&Choices::default(), &mut |_, _| {}).city?;
    let refuse = |message: String| Err(Problem::new(&name, "", message).into());
    if !provenance.unmatched.is_empty() {
        let names = words::list(provenance.unmatched.iter().take(5).map(|name| format!("“{}”", name.name)), "or");
        return refuse(format!(
            "No station is called {names}. Use the names on the map, and the name that you gave the new one."
        ));
    }
    let mut rows = Vec::new();
    for flow in demand.flows() {
        let (origin, destination) =
            (network.text_id(flow.origin.station()), network.text_id(flow.destination.station()));
        if origin == id || destination == id {
            rows.push(PlannedFlow {
                origin: origin.to_owned(),
                destination: destination.to_owned(),
                trips: flow.trips,
            });
        }
    }
    if rows.is_empty() {
        return refuse(
            "It has no trips to or from the new station. Give origin, destination and trips, with the station's name."
                .to_owned(),
        );
    }
    Ok(PlannedDemand::Given(rows))
}
