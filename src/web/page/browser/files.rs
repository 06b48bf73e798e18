//! Files into and out of the tab.

use futures::future::{FutureExt, LocalBoxFuture, join_all};
use gloo::file::{Blob, ObjectUrl};
use gloo::net::http::Request;
use gloo::timers::callback::Timeout;
use gloo::utils::document;
use js_sys::{Array, Promise};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{DataTransfer, FileSystemDirectoryEntry, FileSystemFileEntry, HtmlCanvasElement, HtmlInputElement};

#[derive(Clone, PartialEq)]
pub struct File {
    pub name: String,
    pub blob: web_sys::Blob,
    /// Where it was fetched from, if it was.
    pub address: Option<String>,
}

impl From<web_sys::File> for File {
    fn from(file: web_sys::File) -> Self {
        Self::new(&file.name(), file.into())
    }
}

impl File {
    pub fn new(name: &str, blob: web_sys::Blob) -> Self {
        Self { name: name.to_owned(), blob, address: None }
    }

    pub fn text(name: &str, text: &str) -> Self {
        Self::new(name, Blob::new(text).into())
    }

    /// Its first kilobyte, or nothing if it cannot be read.
    pub async fn start(&self) -> Vec<u8> {
        gloo::file::futures::read_as_bytes(&Blob::from(self.blob.clone()).slice(0, 1024)).await.unwrap_or_default()
    }

    pub fn download(&self) {
        let address = ObjectUrl::from(self.blob.clone());
        if let Ok(anchor) = document().create_element("a").map(JsCast::unchecked_into::<web_sys::HtmlAnchorElement>) {
            anchor.set_href(&address);
            anchor.set_download(&self.name);
            anchor.click();
        }
        // The address must outlive the start of the download.
        Timeout::new(60_000, move || drop(address)).forget();
    }
}

/// The names of files, and their contents as a message's attachments.
pub fn attach(files: &[File]) -> (Vec<String>, Vec<JsValue>) {
    files.iter().map(|file| (file.name.clone(), JsValue::from(&file.blob))).unzip()
}

/// The files of an input, which is then emptied so that the same ones can be chosen again.
pub fn chosen(input: &HtmlInputElement) -> Vec<File> {
    let files = input
        .files()
        .iter()
        .flat_map(|list| (0..list.length()).filter_map(|at| list.get(at)))
        .map(File::from)
        .collect();
    input.set_value("");
    files
}

/// The files that were dropped, with those directly inside each dropped folder.
pub fn dropped(transfer: &DataTransfer) -> LocalBoxFuture<'static, Vec<File>> {
    // A drop can be read only while its event lasts.
    let items = transfer.items();
    let found = (0..items.length()).filter_map(|at| items.get(at)).map(|item| {
        match item.webkit_get_as_entry().ok().flatten().filter(|entry| entry.is_directory()) {
            Some(folder) => files_in(folder.unchecked_into()).boxed_local(),
            None => std::future::ready(item.get_as_file().ok().flatten().into_iter().map(File::from).collect())
                .boxed_local(),
        }
    });
    join_all(found.collect::<Vec<_>>()).map(|files| files.concat()).boxed_local()
}

async fn files_in(folder: FileSystemDirectoryEntry) -> Vec<File> {
    let (reader, mut files) = (folder.create_reader(), Vec::new());
    let batch =
        || Promise::new(&mut |resolve, reject| _ = reader.read_entries_with_callback_and_callback(&resolve, &reject));
    // A folder's entries come in batches, of which the last is empty.
    while let Ok(entries) = JsFuture::from(batch()).await.map(|found| Array::from(&found))
        && entries.length() > 0
    {
        let entries = entries.iter().map(JsCast::unchecked_into::<FileSystemFileEntry>);
        for entry in entries.filter(|entry| entry.is_file() && !entry.name().starts_with('.')) {
            let file = JsFuture::from(Promise::new(&mut |resolve, reject| {
                entry.file_with_callback_and_callback(&resolve, &reject)
            }));
            files.extend(file.await.ok().map(|file| File::from(file.unchecked_into::<web_sys::File>())));
        }
    }
    files
}

#[derive(Clone, Debug, thiserror::Error)]
pub enum FetchError {
    #[error(
        "{address} could not be fetched. You may be offline, or its server may not let other sites read it (CORS), or it is \
         not https. Download it and add it as a file."
    )]
    Unreachable { address: String },
    #[error("{address} could not be fetched: its server answered {status}. Check the address.")]
    Refused { address: String, status: u16 },
    #[error("{address} broke off while it was fetched. Try again.")]
    Interrupted { address: String },
}

/// Sends no cookie and no referrer to another origin.
pub async fn fetch(address: &str) -> Result<File, FetchError> {
    let request = Request::get(address).referrer_policy(web_sys::ReferrerPolicy::NoReferrer);
    let response = request.send().await.map_err(|_| FetchError::Unreachable { address: address.to_owned() })?;
    if !response.ok() {
        return Err(FetchError::Refused { address: address.to_owned(), status: response.status() });
    }
    let body = async { JsFuture::from(web_sys::Response::from(response).blob()?).await };
    let blob = body.await.map_err(|_| FetchError::Interrupted { address: address.to_owned() })?;
    let name = address.split(['?', '#']).next().and_then(|path| path.rsplit('/').next()).unwrap_or(address);
    Ok(File { address: Some(address.to_owned()), ..File::new(name, blob.unchecked_into()) })
}

/// An SVG document of `size` px, as a PNG at twice that.
pub async fn png(svg: &str, size: [f64; 2]) -> Result<web_sys::Blob, JsValue> {
    let address = ObjectUrl::from(Blob::new_with_options(svg, Some("image/svg+xml")));
    let image = web_sys::HtmlImageElement::new()?;
    image.set_src(&address);
    JsFuture::from(image.decode()).await?;
    let canvas: HtmlCanvasElement = document().create_element("canvas")?.unchecked_into();
    let [width, height] = size.map(|px| 2.0 * px);
    canvas.set_width(width as u32);
    canvas.set_height(height as u32);
    let context: web_sys::CanvasRenderingContext2d = canvas.get_context("2d")?.ok_or(JsValue::NULL)?.unchecked_into();
    context.draw_image_with_html_image_element_and_dw_and_dh(&image, 0.0, 0.0, width, height)?;
    JsFuture::from(Promise::new(&mut |resolve, reject| {
        _ = canvas.to_blob(&resolve).map_err(|error| reject.call1(&JsValue::NULL, &error))
    }))
    .await?
    .dyn_into()
}
