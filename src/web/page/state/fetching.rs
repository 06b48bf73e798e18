//! Data files that a link names by their addresses.

use leptos::prelude::*;

use super::importing::{Importing, Input, unusable};
use super::notices::{Notice, Notices, Topic};
use super::work::WorkState;
use crate::browser::files;

/// Fetches the files of each link that is opened: at once from this site, and from any other only if the user agrees.
pub fn offer_linked_data(work: WorkState, importing: Importing, notices: Notices) {
    Effect::new(move || {
        let addresses = work.linked_data.get();
        notices.clear(Topic::LinkData);
        if addresses.is_empty() {
            return;
        }
        if addresses.iter().all(|address| is_on_this_site(address)) {
            return fetch(importing, addresses);
        }
        let notice = Notice::warning(Topic::LinkData, "This link names data files on another site. Fetch them?")
            .details(&addresses)
            .action("Fetch the files", move || fetch(importing, addresses.clone()))
            .action("Do not fetch", move || work.decline_linked_data());
        notices.post(notice);
    });
}

pub fn fetch(importing: Importing, addresses: Vec<String>) {
    importing.add(async move {
        let (mut files, mut errors) = (Vec::new(), Vec::new());
        for fetched in futures::future::join_all(addresses.iter().map(|address| files::fetch(address))).await {
            match fetched {
                Ok(file) => files.push(file),
                Err(error) => errors.push(error),
            }
        }
        if errors.is_empty() { Ok(Input { files, addresses, ..Input::default() }) } else { Err(unusable(errors)) }
    });
}

fn is_on_this_site(address: &str) -> bool {
    let here = window().location();
    let url = web_sys::Url::new_with_base(address, &here.href().unwrap_or_default());
    url.is_ok_and(|url| Ok(url.origin()) == here.origin())
}
