//! The planning worker: an [`Engine`] behind messages.

use std::sync::Arc;

use super::envelope::serve;
use super::{Envelope, ToPlanner};
use crate::city::City;
use crate::import::{Problems, SourceFile, clean};
use crate::plan::Engine;
use crate::report::{CitySummary, Work};

pub fn serve_planner() {
    let mut loaded: Option<(u32, Engine)> = None;
    serve(move |request, envelope| match request {
        ToPlanner::OpenClean { names } => {
            Envelope::opened(open_clean(envelope, &names).map(|city| (city, Work::default())))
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

fn open_clean(envelope: &Envelope, names: &[String]) -> Result<City, Problems> {
    let files = envelope.files(names)?;
    let text = |file: &SourceFile| String::from_utf8_lossy(&file.bytes).into_owned();
    clean::read_city(&text(&files[0]), files.get(1).map(text).as_deref())
}
