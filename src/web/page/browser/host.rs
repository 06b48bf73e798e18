//! The browser as the host of a session's jobs.

use std::rc::Rc;

use gloo::timers::future::TimeoutFuture;
use nextline::internal::blob::File;
use nextline::internal::city::CitySummary;
use nextline::internal::plan::WorkerLost;
use nextline::internal::reader::{FromReader, PackedCity, ReadProgress, ToReader};
use nextline::internal::session::{CityToLoad, Example, FetchError, Host, OpenError, Slot};
use nextline::internal::store::Storage;

use super::pool::{self, WebWorkerPool};
use super::storage::IndexedDb;
use super::{files, reader};

pub struct Browser;

impl Host for Browser {
    type Pool = WebWorkerPool;

    fn storage(&self) -> &impl Storage {
        &IndexedDb
    }

    async fn examples(&self) -> Vec<Example> {
        let index = async { gloo::net::http::Request::get("./examples/index.json").send().await?.text().await };
        index.await.ok().and_then(|index| serde_json::from_str(&index).ok()).unwrap_or_default()
    }

    async fn open_example(&self, id: &str) -> Result<PackedCity, OpenError> {
        let file = files::fetch(&format!("./examples/{}.city", js_sys::encode_uri_component(id))).await?;
        Ok(pool::open_example(file.blob).await?)
    }

    async fn fetch(&self, address: &str) -> Result<File, FetchError> {
        files::fetch(address).await
    }

    async fn ask_reader(
        &self,
        request: &ToReader,
        on_progress: Rc<dyn Fn(ReadProgress)>,
    ) -> Result<FromReader, WorkerLost> {
        reader::ask(request, on_progress).await
    }

    async fn load(&self, city: &CityToLoad, slot: Slot) -> Result<CitySummary, WorkerLost> {
        let summary = WebWorkerPool::new(city, slot).load().await?;
        // The reader starts only now, so that the first map does not wait for it.
        reader::start();
        Ok(summary)
    }

    fn pool(&self, city: &CityToLoad, slot: Slot) -> WebWorkerPool {
        WebWorkerPool::new(city, slot)
    }

    async fn sleep(&self, ms: u32) {
        TimeoutFuture::new(ms).await;
    }

    fn now_ms(&self) -> f64 {
        js_sys::Date::now()
    }
}
