//! Errors, warnings and questions, at the top of the panel.

use leptos::html::Div;
use leptos::prelude::*;
use nextline::internal::session::{Action, Command, Notice, Tone, Topic};
use wasm_bindgen::JsCast;

use crate::app::App;
use crate::widgets::Details;

#[component]
pub fn Notices(app: App) -> impl IntoView {
    let notices = app.memo(|session| session.notices().to_vec());
    let key = |notice: &Notice| format!("{notice:?}");
    view! { <div class="notices"><For each=move || notices.get() key children=move |notice| view! { <NoticeBox app notice /> } /></div> }
}

#[component]
fn NoticeBox(app: App, notice: Notice) -> impl IntoView {
    let Notice { topic, tone, title, details, actions } = notice;
    let frame = NodeRef::<Div>::new();
    frame.on_load(move |frame| {
        request_animation_frame(move || match (topic, tone) {
            (Topic::Confirm, _) => _ = frame.focus(),
            (_, Tone::Remark) => {}
            _ => frame.scroll_into_view_with_bool(false),
        });
    });
    // A question takes the focus, and gives it back to the button that asked.
    let asker = StoredValue::new(document().active_element().filter(|_| topic == Topic::Confirm));
    let dismiss = move || {
        asker.get_value().map(|asker| asker.unchecked_into::<web_sys::HtmlElement>().focus());
        app.send(Command::Dismiss(topic));
    };
    let button = move |Action { label, command }| {
        let act = move |_| {
            dismiss();
            app.send(command.clone());
        };
        view! { <button on:click=act>{label}</button> }
    };
    view! {
        <div class="notice" class:error=tone == Tone::Error class:remark=tone == Tone::Remark role=if tone == Tone::Remark { "note" } else { "alert" } tabindex="-1" node_ref=frame>
            <button class="icon close" aria-label="Dismiss" on:click=move |_| dismiss()>"×"</button>
            <p><strong>{title}</strong></p>
            <Details details />
            <div class="row">{actions.into_iter().map(button).collect_view()}</div>
        </div>
    }
}
