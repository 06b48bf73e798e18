//! Data files that a link names by their addresses.

use leptos::prelude::*;

use super::adding::Adding;
use super::importing::unusable;
use super::notices::{Notice, Notices, Topic};
use super::work::WorkState;
use crate::browser::files;

/// Fetches the files of each link that is opened: at once from this site, and from any other only if the user agrees.
pub fn offer_linked_data(work: WorkState, adding: Adding, notices: Notices) {
    // A link stays awaited while its other files are added, and must not be fetched again.
    let awaited = Memo::new(move |_| work.awaited.get());
    Effect::new(move || {
        notices.clear(Topic::LinkData);
        let Some(addresses) = awaited.get().map(|link| link.files.addresses.clone()).filter(|it| !it.is_empty()) else {
            return;
        };
        if addresses.iter().all(|address| is_on_this_site(address)) {
            return fetch(adding, addresses);
        }
        let notice = Notice::warning(Topic::LinkData, "This link names data files on another site. Fetch them?")
            .details(&addresses)
            .action("Fetch the files", move || fetch(adding, addresses.clone()))
            .action("Do not fetch", move || work.set_awaited(None));
        notices.post(notice);
    });
}

pub fn fetch(adding: Adding, addresses: Vec<String>) {
    adding.add(async move {
        let (mut files, mut errors) = (Vec::new(), Vec::new());
        for fetched in futures::future::join_all(addresses.iter().map(|address| files::fetch(address))).await {
            match fetched {
                Ok(file) => files.push(file),
                Err(error) => errors.push(error),
            }
        }
        if errors.is_empty() { Ok(files) } else { Err(unusable(errors)) }
    });
}

fn is_on_this_site(address: &str) -> bool {
    let here = window().location();
    let url = web_sys::Url::new_with_base(address, &here.href().unwrap_or_default());
    url.is_ok_and(|url| Ok(url.origin()) == here.origin())
}
