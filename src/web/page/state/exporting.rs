//! What the user takes away.

use leptos::prelude::*;
use nextline::internal::drawing::Picture;
use nextline::internal::import::clean;
use nextline::internal::plan::Plan;
use nextline::internal::report::{self, MAP_SIZE, PROJECT_FILE, Work};
use nextline::internal::web::ToReader;
use wasm_bindgen::{JsCast, JsValue};

use super::importing::broke_off;
use super::{App, Notice, Selection, Shared, State};
use crate::browser::files::{self, File};
use crate::browser::workers;

impl State {
    /// What the report is of: the drawn line if that is selected, else the plan. None until it is final.
    pub fn reported(&self) -> Option<Shared<Plan>> {
        match self.selecting.selection.get() {
            Selection::Drawn => self.selecting.settled().map(|line| Shared::new(Plan::of((*line).clone()))),
            _ => self.planning.plan(),
        }
    }

    pub fn download_report(&self) {
        if let Some((plan, question)) = self.reported().zip(self.question.get()) {
            File::text("report.json", &report::report_json(&question.city.summary, &self.parameters.get(), &plan))
                .download();
        }
    }

    pub fn save_project(self: App) {
        let Some(base) = self.cities.base.get() else { return };
        let proposed = self
            .planning
            .plan()
            .zip(self.question.get())
            .map(|(plan, asked)| Work::lines_of(&asked.city.summary.network, &plan));
        let work = Work { proposed: proposed.unwrap_or_default(), ..self.work() };
        self.download_written(ToReader::WriteProject(work), vec![base.packed.clone()], &[PROJECT_FILE]);
    }

    pub fn download_clean(self: App, packed: JsValue) {
        self.download_written(ToReader::WriteClean, vec![packed], &[clean::NETWORK_FILE, clean::DEMAND_FILE]);
    }

    pub fn export_network(self: App, as_gtfs: bool) {
        if let Some((line, question)) = self.selecting.settled().zip(self.question.get()) {
            let request =
                ToReader::WriteNetwork { city: question.city.summary.clone(), line: line.stations.clone(), as_gtfs };
            self.download_written(request, Vec::new(), if as_gtfs { &["gtfs.zip"] } else { &[clean::NETWORK_FILE] });
        }
    }

    fn download_written(self: App, request: ToReader, attachments: Vec<JsValue>, names: &'static [&'static str]) {
        leptos::task::spawn_local(async move {
            match workers::ask_reader(&request, attachments, None).await {
                Ok(((), blobs)) => names
                    .iter()
                    .zip(blobs)
                    .for_each(|(&name, blob)| File { name: name.to_owned(), blob: blob.unchecked_into() }.download()),
                Err(lost) => self.notices.post(broke_off(lost)),
            }
        });
    }

    /// The map as a standalone SVG, with the result and the data's credit beneath it.
    pub fn map_document(&self, picture: &Picture) -> Option<String> {
        let city = self.cities.shown.get()?;
        let caption = report::map_caption(&city.summary, &self.parameters.get(), self.selecting.settled().as_deref());
        Some(city.layout.document(picture, MAP_SIZE, city.summary.name(), &caption))
    }

    pub fn download_png(self: App, svg: String) {
        leptos::task::spawn_local(async move {
            match files::png(&svg, MAP_SIZE).await {
                Ok(blob) => File { name: "map.png".to_owned(), blob }.download(),
                Err(_) => self
                    .notices
                    .post(Notice::error("files", "This browser could not draw the PNG. Take the map as SVG.")),
            }
        });
    }
}
