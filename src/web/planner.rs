//! The planning worker: an [`Engine`] behind messages.

use std::sync::Arc;

use super::envelope::{pack, serve};
use super::{Envelope, Opened, ToPlanner};
use crate::import::{Problems, SourceFile, clean};
use crate::plan::Engine;
use crate::report::{CitySummary, Project, Work};

pub fn serve_planner() {
    let mut loaded: Option<(u32, Engine)> = None;
    serve(move |request, envelope| match request {
        ToPlanner::OpenClean { names } => open(envelope, &names, |files| {
            let text = |file: &SourceFile| String::from_utf8_lossy(&file.bytes).into_owned();
            let city = clean::read_city(&text(&files[0]), files.get(1).map(text).as_deref())?;
            Ok(Project { city, work: Work::default() })
        }),
        ToPlanner::OpenProject { name } => {
            open(envelope, &[name], |files| Project::read(&files[0].name, &files[0].bytes))
        }
        ToPlanner::Load { edition, scenario } => {
            // Freed first, so that two large cities are never held at once.
            loaded = None;
            let summary = scenario.apply(envelope.city()).map(|city| {
                let summary = CitySummary::new(&city);
                loaded = Some((edition, Engine::new(Arc::new(city))));
                summary
            });
            Envelope::new(&summary, [])
        }
        ToPlanner::Run { edition, parameters, task } => {
            let engine = loaded.as_mut().filter(|loaded| loaded.0 == edition);
            Envelope::new(&engine.map(|(_, engine)| engine.run(&parameters, task)), [])
        }
    });
}

fn open(envelope: &Envelope, names: &[String], read: impl Fn(&[SourceFile]) -> Result<Project, Problems>) -> Envelope {
    let files = envelope.files(names).collect::<Result<Vec<_>, _>>();
    match files.map_err(Problems::from).and_then(|files| read(&files)) {
        Ok(Project { city, work }) => {
            let city = city.ready_to_plan();
            Envelope::new(&Opened::Ok((CitySummary::new(&city), work)), [pack(&city).into()])
        }
        Err(problems) => Envelope::new(&Opened::Err(problems), []),
    }
}
