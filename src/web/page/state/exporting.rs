//! Downloads: the report, the project, the network and the map.

use leptos::prelude::*;
use nextline::internal::drawing::Picture;
use nextline::internal::import::clean;
use nextline::internal::plan::{Plan, WorkerLost};
use nextline::internal::report::{self, MAP_SIZE};
use nextline::internal::store::{PROJECT_FILE, StoredWork};
use nextline::internal::web::{NetworkFormat, ToReader};
use wasm_bindgen::{JsCast, JsValue};

use super::Shared;
use super::cities::{BaseCity, Cities};
use super::notices::{Notice, Notices, Topic};
use super::planning::Planning;
use super::selection::Selecting;
use super::work::WorkState;
use crate::browser::files::{self, File};
use crate::browser::reader;

#[derive(Clone, Copy)]
pub struct Exporting {
    pub(super) work: WorkState,
    pub(super) cities: Cities,
    pub(super) planning: Planning,
    pub(super) selecting: Selecting,
    pub(super) notices: Notices,
}

impl Exporting {
    /// What the report is of: the drawn line if that is selected, else the plan. None until it is final.
    pub fn reported(self) -> Option<Shared<Plan>> {
        if self.selecting.is_drawn() {
            self.selecting.settled().map(|line| Shared::new(Plan::of((*line).clone())))
        } else {
            self.planning.plan()
        }
    }

    pub fn download_report(self) {
        if let (Some(plan), Some(inputs)) = (self.reported(), self.planning.inputs.get()) {
            let json = report::report_json(&inputs.city.summary, &self.work.parameters.read(), &plan);
            File::text("report.json", &json).download();
        }
    }

    pub fn save_project(self) {
        let Some(base) = self.cities.current_base() else { return };
        let record = self.work.workspace.read().current().clone();
        let choices = record.city.own().map(|own| own.choices.clone()).unwrap_or_default();
        let mut work = StoredWork::new(&record.work, &choices);
        if let (Some(plan), Some(inputs)) = (self.planning.plan(), self.planning.inputs.get()) {
            work = work.with_proposed(&report::named_proposals(inputs.network(), &plan));
        }
        let request =
            ToReader::WriteProject { work: work.into(), name: record.city.own().and_then(|own| own.name.clone()) };
        self.download_from_reader(request, vec![base.packed.clone()], PROJECT_FILE);
    }

    pub fn download_clean(self, city: &BaseCity) {
        let packed = city.packed.clone();
        leptos::task::spawn_local(async move {
            match reader::clean_files(packed, true).await {
                Ok(files) => files.iter().for_each(File::download),
                Err(WorkerLost) => self.notices.post(Notice::reader_lost()),
            }
        });
    }

    /// The network with the selected line.
    pub fn export_network(self, format: NetworkFormat) {
        let (Some(line), Some(inputs)) = (self.selecting.settled(), self.planning.inputs.get()) else { return };
        let (city, change) = (Box::new(inputs.city.summary.clone()), line.change.clone());
        let forecast = report::forecast(inputs.network(), &inputs.parameters, &line);
        let name = match format {
            NetworkFormat::GeoJson => clean::NETWORK_FILE,
            NetworkFormat::Gtfs => "gtfs.zip",
        };
        self.download_from_reader(
            ToReader::WriteNetwork { city, parameters: inputs.parameters.into(), change, forecast, format },
            Vec::new(),
            name,
        );
    }

    /// `name` is for the file that the reader attaches to its reply.
    fn download_from_reader(self, request: ToReader, attachments: Vec<JsValue>, name: &'static str) {
        leptos::task::spawn_local(async move {
            match reader::ask::<()>(&request, attachments, None).await {
                Ok(reply) => {
                    for blob in reply.attachments {
                        File::new(name, blob.unchecked_into()).download();
                    }
                }
                Err(WorkerLost) => self.notices.post(Notice::reader_lost()),
            }
        });
    }

    /// The map as a standalone SVG, with the result and the data's credit beneath it.
    fn map_document(self, picture: &Picture) -> Option<String> {
        let city = self.cities.loaded.get()?;
        let caption =
            report::map_caption(&city.summary, &self.work.parameters.read(), self.selecting.settled().as_deref());
        Some(city.layout.document(picture, MAP_SIZE, city.summary.name(), &caption))
    }

    pub fn download_svg(self, picture: &Picture) {
        if let Some(svg) = self.map_document(picture) {
            File::text("map.svg", &svg).download();
        }
    }

    pub fn download_png(self, picture: &Picture) {
        let Some(svg) = self.map_document(picture) else { return };
        leptos::task::spawn_local(async move {
            match files::png(&svg, MAP_SIZE).await {
                Ok(blob) => File::new("map.png", blob).download(),
                Err(_) => {
                    let title = "This browser could not draw the PNG. Take the map as SVG.";
                    self.notices.post(Notice::error(Topic::Files, title));
                }
            }
        });
    }
}
