//! The planning worker: an [`Engine`] behind messages.

use std::sync::Arc;

use super::envelope::serve;
use super::{Envelope, ToPlanner};
use crate::plan::Engine;
use crate::report::{CitySummary, Work};

pub fn serve_planner() {
    let mut loaded: Option<(u32, Engine)> = None;
    serve(move |request, envelope| match request {
        ToPlanner::OpenExample => Envelope::opened(Ok((envelope.city(), Work::default()))),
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
