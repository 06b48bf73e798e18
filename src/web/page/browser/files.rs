//! Files into and out of the tab.

use futures::future::{FutureExt, LocalBoxFuture, join_all};
use gloo::file::{Blob, ObjectUrl};
use gloo::net::http::Request;
use gloo::timers::callback::Timeout;
use gloo::utils::document;
use js_sys::{Array, Promise};
use nextline::internal::blob::File;
use nextline::internal::session::FetchError;
use nextline::internal::web::from_js_blob;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    DataTransfer, FileSystemDirectoryEntry, FileSystemEntry, FileSystemFileEntry, HtmlCanvasElement, HtmlInputElement,
};

pub fn of_js_file(file: web_sys::File) -> File {
    File::new(file.name(), from_js_blob(file.into()))
}

pub fn download(name: &str, blob: &web_sys::Blob) {
    let address = ObjectUrl::from(blob.clone());
    if let Ok(anchor) = document().create_element("a").map(JsCast::unchecked_into::<web_sys::HtmlAnchorElement>) {
        anchor.set_href(&address);
        anchor.set_download(name);
        anchor.click();
    }
    // The address must outlive the start of the download.
    Timeout::new(60_000, move || drop(address)).forget();
}

pub fn download_text(name: &str, text: &str) {
    download(name, Blob::new(text).as_ref());
}

/// Returns the files of an input, which is then emptied so that the same ones can be chosen again.
pub fn chosen(input: &HtmlInputElement) -> Vec<File> {
    let files = input
        .files()
        .iter()
        .flat_map(|list| (0..list.length()).filter_map(|at| list.get(at)))
        .map(of_js_file)
        .collect();
    input.set_value("");
    files
}

/// Returns the files that were dropped, with all those in each dropped folder and its subfolders.
///
/// Files that share a name get their paths as names, since one would otherwise take the other's place.
pub fn dropped(transfer: &DataTransfer) -> LocalBoxFuture<'static, Vec<File>> {
    // A drop can be read only while its event lasts.
    let items = transfer.items();
    let found = (0..items.length()).filter_map(|at| items.get(at)).map(|item| {
        match item.webkit_get_as_entry().ok().flatten().filter(FileSystemEntry::is_directory) {
            Some(folder) => files_in(folder.unchecked_into()),
            None => {
                let file = item.get_as_file().ok().flatten().map(|file| (file.name(), of_js_file(file)));
                std::future::ready(Vec::from_iter(file)).boxed_local()
            }
        }
    });
    let named = |found: Vec<(String, File)>| {
        let is_shared = |name: &String| found.iter().filter(|(_, other)| other.name == *name).count() > 1;
        let name = |(path, file): &(String, File)| File {
            name: if is_shared(&file.name) { path } else { &file.name }.clone(),
            ..file.clone()
        };
        found.iter().map(name).collect()
    };
    join_all(found.collect::<Vec<_>>()).map(move |found| named(found.concat())).boxed_local()
}

/// Returns each file with its path. Hidden files, and the copies that macOS adds to an archive, are passed over.
fn files_in(folder: FileSystemDirectoryEntry) -> LocalBoxFuture<'static, Vec<(String, File)>> {
    let list = async move {
        let (reader, mut files) = (folder.create_reader(), Vec::new());
        let batch = || {
            Promise::new(&mut |resolve, reject| _ = reader.read_entries_with_callback_and_callback(&resolve, &reject))
        };
        // A folder's entries come in batches, of which the last is empty.
        while let Ok(entries) = JsFuture::from(batch()).await.map(|found| Array::from(&found))
            && entries.length() > 0
        {
            let entries = entries.iter().map(JsCast::unchecked_into::<FileSystemFileEntry>);
            for entry in entries.filter(|entry| !entry.name().starts_with('.') && entry.name() != "__MACOSX") {
                if entry.is_directory() {
                    files.extend(files_in(entry.unchecked_into()).await);
                    continue;
                }
                let file =
                    Promise::new(&mut |resolve, reject| entry.file_with_callback_and_callback(&resolve, &reject));
                let path = entry.full_path().trim_start_matches('/').to_owned();
                files.extend(JsFuture::from(file).await.ok().map(|file| (path, of_js_file(file.unchecked_into()))));
            }
        }
        files
    };
    list.boxed_local()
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
    Ok(File { address: Some(address.to_owned()), ..File::new(name, from_js_blob(blob.unchecked_into())) })
}

/// Returns an SVG document of `size` px, as a PNG at twice that.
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
