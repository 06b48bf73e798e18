//! The page: a map, and one panel that leads from the city, to the goal, to the proposals.

mod browser;
mod map;
mod panel;
mod state;
mod widgets;

use leptos::prelude::*;

use state::{App, Explaining, State};

fn main() {
    leptos::mount::mount_to_body(|| view! { <Page app=State::start() /> });
}

#[component]
fn Page(app: App) -> impl IntoView {
    let why = Explaining::new(app);
    let is_dragging = RwSignal::new(false);
    let on_drag_over = move |event: web_sys::DragEvent| {
        event.prevent_default();
        is_dragging.set(event.data_transfer().is_some_and(|held| held.types().includes(&"Files".into(), 0)));
    };
    let on_drop = move |event: web_sys::DragEvent| {
        event.prevent_default();
        is_dragging.set(false);
        if let Some(dropped) = event.data_transfer() {
            app.add_dropped(browser::files::dropped(&dropped));
        }
    };
    view! {
        <main class="page" on:dragover=on_drag_over on:dragleave=move |_| is_dragging.set(false) on:drop=on_drop>
            <panel::Panel app why />
            <map::Map app why />
            <div class="drop-target" hidden=move || !is_dragging.get()>"Drop the files. They stay on this device."</div>
        </main>
        <panel::Brief app why />
    }
}
