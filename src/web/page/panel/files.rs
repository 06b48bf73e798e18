//! The files that are loaded or waiting, and those that a link still needs.

use leptos::prelude::*;
use nextline::internal::blob::File;
use nextline::internal::city::words;
use nextline::internal::session::{Awaited, Command, Session};

use crate::app::App;

#[component]
pub fn FileList(app: App) -> impl IntoView {
    let files = app.memo(|session| {
        let loaded = session.under_review().map(|review| &review.set.files).or(session.base().map(|base| &base.files));
        let loaded = loaded.cloned().unwrap_or_default();
        let waiting: Vec<File> =
            session.waiting_files().iter().filter(|file| !loaded.contains(file)).cloned().collect();
        loaded
            .into_iter()
            .map(|file| (file, false))
            .chain(waiting.into_iter().map(|file| (file, true)))
            .collect::<Vec<_>>()
    });
    let chip = move |(file, is_waiting): (File, bool)| {
        let (name, label) = (file.name.clone(), format!("Remove the file {}", file.name));
        view! {
            <li class="chip">
                <bdi>{name}</bdi>
                {is_waiting.then(|| view! { <span class="badge">"waiting"</span> })}
                <button class="icon" aria-label=label on:click=app.sends(Command::RemoveFile(file))>"×"</button>
            </li>
        }
    };
    view! { <ul class="chips files" aria-label="Files" hidden=move || files.read().is_empty()>{move || files.get().into_iter().map(chip).collect_view()}</ul> }
}

/// This notice cannot be dismissed, since the answer on screen is not the link's while it stands.
#[component]
pub fn AwaitedFiles(app: App) -> impl IntoView {
    let wording = app.memo(awaited_wording);
    move || {
        let (title, advice) = wording.get()?;
        Some(view! {
            <div class="notice" role="alert">
                <p><strong>{title}</strong></p>
                <p>{advice}</p>
                <button on:click=app.sends(Command::GoOnWithoutLinkedFiles)>"Go on without them"</button>
            </div>
        })
    }
}

/// Returns the notice's title and its advice, if files that only the user can add are awaited.
fn awaited_wording(session: &Session) -> Option<(&'static str, String)> {
    let Awaited { link, lost_record } = session.awaited().filter(|awaited| !awaited.link.files.names.is_empty())?;
    let at_hand = || session.waiting_files().iter().chain(session.base().into_iter().flat_map(|base| &base.files));
    let mut wanted: Vec<&String> =
        link.files.names.iter().filter(|&name| at_hand().all(|file| file.name != *name)).collect();
    // Files of those names are here, but they give another city.
    if wanted.is_empty() {
        wanted.extend(&link.files.names);
    }
    let wanted = words::list(wanted, "and");
    let on_screen = match session.workspace().current().city.own() {
        Some(_) => "The city on screen is from other files, so its answer is another.",
        None => "Until then, an example is on screen.",
    };
    Some(match lost_record {
        Some(_) => (
            "This city is no longer saved in this browser.",
            format!("Add {wanted} again, and your work on it comes back. {on_screen}"),
        ),
        None => ("This link needs its sender's files.", format!("Ask for {wanted}, and add them. {on_screen}")),
    })
}
