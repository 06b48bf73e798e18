//! The files that are loaded or waiting, and those that a link still needs.

use leptos::prelude::*;
use nextline::internal::city::words;

use crate::browser::files::File;
use crate::state::App;

#[component]
pub fn FileList(app: App) -> impl IntoView {
    let loaded = Memo::new(move |_| match app.importing.draft.get() {
        Some(draft) => draft.input.files.clone(),
        None => app.cities.current_base().map(|base| base.files.clone()).unwrap_or_default(),
    });
    let chip = move |file: File, is_waiting: bool| {
        let (name, label) = (file.name.clone(), format!("Remove the file {}", file.name));
        view! {
            <li class="chip">
                <bdi>{name}</bdi>
                {is_waiting.then(|| view! { <span class="badge">"waiting"</span> })}
                <button class="icon" aria-label=label on:click=move |_| app.adding.remove(file.clone())>"×"</button>
            </li>
        }
    };
    let chips = move || {
        let waiting = app.importing.waiting.get().into_iter().filter(|file| !loaded.read().contains(file));
        let files = loaded.get().into_iter().map(|file| (file, false)).chain(waiting.map(|file| (file, true)));
        files.map(|(file, is_waiting)| chip(file, is_waiting)).collect_view()
    };
    view! { <ul class="chips files" aria-label="Files" hidden=move || loaded.read().is_empty() && app.importing.waiting.read().is_empty()>{chips}</ul> }
}

/// It cannot be dismissed, since the answer on screen is not the link's while it stands.
#[component]
pub fn AwaitedFiles(app: App) -> impl IntoView {
    move || {
        let link = app.work.awaited.get().filter(|link| !link.files.names.is_empty())?;
        let mut at_hand = app.importing.waiting.get();
        at_hand.extend(app.cities.current_base().iter().flat_map(|base| base.files.clone()));
        let mut wanted: Vec<&String> =
            link.files.names.iter().filter(|&name| at_hand.iter().all(|file| file.name != *name)).collect();
        // Files of those names are here, but they are not the sender's.
        if wanted.is_empty() {
            wanted.extend(&link.files.names);
        }
        let on_screen = if app.work.city.read().own().is_some() {
            "The city on screen is from other files, so its answer is not the sender's."
        } else {
            "Until then, an example is on screen."
        };
        Some(view! {
            <div class="notice" role="alert">
                <p><strong>"This link needs its sender's files."</strong></p>
                <p>{format!("Ask for {}, and add them. {on_screen}", words::list(wanted, "and"))}</p>
                <button on:click=move |_| app.work.set_awaited(None)>"Go on without them"</button>
            </div>
        })
    }
}
