//! The page: a map, and one panel that leads from the city, to the answer, to the choices behind it.

mod app;
mod browser;
mod map;
mod panel;
mod widgets;

use leptos::prelude::*;
use nextline::internal::session::Command;

use app::App;

fn main() {
    leptos::mount::mount_to_body(|| view! { <Page app=App::start() /> });
}

#[component]
fn Page(app: App) -> impl IntoView {
    let is_dragging = RwSignal::new(false);
    let on_drag_over = move |event: web_sys::DragEvent| {
        is_dragging.set(accept_file_drag(&event).is_some());
    };
    let on_drop = move |event: web_sys::DragEvent| {
        is_dragging.set(false);
        if let Some(dropped) = accept_file_drag(&event) {
            let files = browser::files::dropped(&dropped);
            leptos::task::spawn_local(async move { app.send(Command::AddFiles(files.await)) });
        }
    };
    view! {
        <main class="page" on:dragover=on_drag_over on:dragleave=move |_| is_dragging.set(false) on:drop=on_drop>
            <panel::Panel app />
            <map::Map app />
            <div class="drop-target" hidden=move || !is_dragging.get()>"Drop the files. They stay on this device."</div>
        </main>
        <panel::PrintedBrief app />
    }
}

/// Handles a drag of files. Other drags keep the browser's default.
fn accept_file_drag(event: &web_sys::DragEvent) -> Option<web_sys::DataTransfer> {
    let transfer = event.data_transfer().filter(|transfer| transfer.types().includes(&"Files".into(), 0))?;
    event.prevent_default();
    Some(transfer)
}
