//! Errors and warnings, at the top of the panel.

use leptos::prelude::*;

use crate::state::{Action, App, Notice, Shared, Tone};

#[component]
pub fn Notices(app: App) -> impl IntoView {
    let list = NodeRef::<leptos::html::Div>::new();
    Effect::new(move |count: Option<usize>| {
        let now = app.notices.shown.read().len();
        if let Some(list) = list.get_untracked().filter(|_| now > count.unwrap_or(0)) {
            request_animation_frame(move || list.scroll_into_view_with_bool(false));
        }
        now
    });
    let notice = move |notice: Shared<Notice>| {
        let topic = notice.topic;
        let buttons = notice.actions.iter().cloned().map(|Action { label, run }| {
            let act = move |_| {
                app.notices.clear(topic);
                run();
            };
            view! { <button on:click=act>{label}</button> }
        });
        view! {
            <div class="notice" class:error=notice.tone == Tone::Error role="alert">
                <button class="icon close" aria-label="Dismiss" on:click=move |_| app.notices.clear(topic)>"×"</button>
                <p><strong>{notice.title.clone()}</strong></p>
                {notice.details.iter().map(|detail| view! { <p>{detail.clone()}</p> }).collect_view()}
                <div class="row">{buttons.collect_view()}</div>
            </div>
        }
    };
    view! { <div class="notices" node_ref=list>{move || app.notices.shown.get().into_iter().map(notice).collect_view()}</div> }
}
