//! Keeps the work in the browser's storage, and brings it back after a reload.

use std::collections::BTreeMap;

use leptos::prelude::*;
use nextline::internal::params::Link;
use nextline::internal::report::{PROJECT_FILE, Work};
use nextline::internal::web::ToReader;
use serde::{Deserialize, Serialize};
use wasm_bindgen::{JsCast, JsValue};

use super::cities::Base;
use super::{App, Notice, OWN, Shared, State};
use crate::browser::files::File;
use crate::browser::storage::{self, Unavailable};
use crate::browser::workers;

const FORMAT: u32 = 1;
/// After a city of more stations, the reader holds memory that the planners need.
const LARGE_CITY: usize = 800;

/// The stored record. Every format that was released must keep opening.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct Saved {
    format: u32,
    /// New at each save, so that a tab can tell that another has saved since it last looked.
    revision: f64,
    /// The key of the city that was last on screen.
    last: String,
    /// By the key of the city.
    works: BTreeMap<String, Work>,
    /// Where the user's own city was fetched from, if it was.
    addresses: Vec<String>,
    /// The user's own presets, each the fragment of a link, by name.
    presets: BTreeMap<String, String>,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Status {
    #[default]
    Idle,
    Writing,
    /// Saving would overwrite what this release cannot read, or what is being cleared.
    Held,
}

#[derive(Clone, Copy, Default)]
pub struct Saving {
    pub presets: RwSignal<BTreeMap<String, String>>,
    /// The user's own city, as storage had it.
    pub own_project: RwSignal<Option<File>>,
    /// Whether storage has all that is on screen.
    pub is_saved: RwSignal<bool>,
    pub(super) own_addresses: StoredValue<Vec<String>>,
    works: StoredValue<BTreeMap<String, Work>>,
    stored: StoredValue<Saved>,
    stored_city: StoredValue<Option<Shared<Base>>>,
    status: StoredValue<Status>,
}

impl State {
    /// The work on the city on screen.
    pub fn work(&self) -> Work {
        Work {
            link: self.link_to_share().to_string(),
            choices: self.cities.base.read_untracked().as_ref().map(|base| base.choices.clone()).unwrap_or_default(),
            scenario: self.cities.scenario.get_untracked(),
            pinned: self.comparing.pinned.get_untracked(),
            proposed: Vec::new(),
        }
    }

    pub(super) fn saved_work(&self, key: &str) -> Work {
        self.saving.works.read_value().get(key).cloned().unwrap_or_default()
    }

    pub(super) fn remember_work(&self) {
        // While another city opens, the link is already that city's.
        if let Some(base) = self.cities.base.get_untracked().filter(|_| !self.cities.is_opening.get_untracked()) {
            self.saving.works.write_value().insert(base.key.clone(), self.work());
        }
    }

    pub(super) fn mark_city_as_saved(&self, own: &Shared<Base>) {
        self.saving.stored_city.set_value(Some(own.clone()));
    }

    pub fn save_preset(&self, name: &str) {
        let Link { preset, parameters, .. } = self.address.link.get_untracked();
        self.saving.presets.write().insert(
            name.to_owned(),
            Link { preset, parameters: parameters.for_planning(), ..Link::default() }.to_string(),
        );
    }

    /// Reads storage, and gives the link that was last on screen.
    pub(super) async fn restore(self: App) -> String {
        let Ok([work, city]) = storage::load().await else {
            self.warn_unsaved();
            return String::new();
        };
        let saved = if work.is_undefined() {
            Some(Saved::default())
        } else {
            serde_wasm_bindgen::from_value::<Saved>(work).ok()
        };
        let Some(saved) = saved.filter(|saved| saved.format <= FORMAT) else {
            self.saving.status.set_value(Status::Held);
            let details = ["It is left as it is, and nothing new is saved. Reload to get the latest release, or clear the saved work.".to_owned()];
            self.notices.post(
                Notice::warning("storage", "The work saved in this browser is from a newer Nextline.").details(details),
            );
            return String::new();
        };
        self.saving.own_project.set(city.dyn_into().ok().map(|blob| File { name: PROJECT_FILE.to_owned(), blob }));
        self.saving.presets.set(saved.presets.clone());
        self.saving.own_addresses.set_value(saved.addresses.clone());
        self.saving.works.set_value(saved.works.clone());
        let link = self.saved_work(&saved.last).link;
        self.saving.stored.set_value(saved);
        link
    }

    pub(super) fn keep_saving(self: App) {
        Effect::new(move |had_city: Option<bool>| {
            self.address.link.track();
            self.cities.scenario.track();
            self.comparing.pinned.track();
            self.saving.presets.track();
            let key = self.cities.base.read().as_ref().map(|base| base.key.clone());
            // Opening the page is no change, so a second tab disturbs nothing until it is used.
            if had_city == Some(true) || key.as_deref() == Some(OWN) && self.unsaved_city().is_some() {
                self.save(false);
            } else {
                self.saving.is_saved.set(true);
            }
            key.is_some()
        });
    }

    fn unsaved_city(&self) -> Option<Shared<Base>> {
        self.cities.own.get_untracked().filter(|own| self.saving.stored_city.read_value().as_ref() != Some(own))
    }

    /// The record as it should be, but for its revision.
    fn to_store(&self) -> Saved {
        self.remember_work();
        let last = self.cities.base.read_untracked().as_ref().map(|base| base.key.clone()).unwrap_or_default();
        let (works, presets) = (self.saving.works.get_value(), self.saving.presets.get_untracked());
        Saved {
            format: FORMAT,
            revision: self.saving.stored.read_value().revision,
            last,
            works,
            addresses: self.saving.own_addresses.get_value(),
            presets,
        }
    }

    fn save(self: App, mut overwrite: bool) {
        let Saving { status, stored, is_saved, .. } = self.saving;
        is_saved.set(false);
        if status.get_value() != Status::Idle && !overwrite {
            return;
        }
        status.set_value(Status::Writing);
        leptos::task::spawn_local(async move {
            // Changes that come while one is written are caught by the next turn.
            while overwrite || self.to_store() != *stored.read_value() || self.unsaved_city().is_some() {
                match self.write(std::mem::take(&mut overwrite)).await {
                    Ok(true) => self.notices.clear("storage"),
                    Ok(false) => return self.warn_of_other_tab(),
                    Err(Unavailable) => {
                        status.set_value(Status::Idle);
                        return self.warn_unsaved();
                    }
                }
            }
            status.set_value(Status::Idle);
            is_saved.set(true);
        });
    }

    async fn write(&self, overwrite: bool) -> Result<bool, Unavailable> {
        let own = self.unsaved_city();
        if let Some(own) = &own {
            let request = ToReader::WriteProject(Work::default());
            let ((), mut written) =
                workers::ask_reader(&request, vec![own.packed.clone()], None).await.map_err(|_| Unavailable)?;
            self.saving
                .own_project
                .set(written.pop().map(|blob| File { name: PROJECT_FILE.to_owned(), blob: blob.unchecked_into() }));
            if own.summary.network.len() > LARGE_CITY && !self.importing.is_under_way_untracked() {
                workers::restart_reader();
            }
        }
        let project = self.saving.own_project.get_untracked().map_or(JsValue::UNDEFINED, |file| file.blob.into());
        let replacing = self.saving.stored.read_value().revision;
        let saved = Saved { revision: js_sys::Math::random(), ..self.to_store() };
        let record = saved.serialize(&serde_wasm_bindgen::Serializer::json_compatible()).map_err(|_| Unavailable)?;
        let is_written =
            storage::save(&record, (own.is_some() || overwrite).then_some(&project), (!overwrite).then_some(replacing))
                .await?;
        if is_written {
            self.saving.stored.set_value(saved);
            own.iter().for_each(|own| self.mark_city_as_saved(own));
        }
        Ok(is_written)
    }

    fn warn_unsaved(self: App) {
        let details = ["Its storage is full or blocked. Your work stays in this tab: keep it as a project file before you close it.".to_owned()];
        self.notices.post(Notice::warning("storage", "This browser is not saving your work.").details(details));
    }

    fn warn_of_other_tab(self: App) {
        self.saving.status.set_value(Status::Idle);
        let notice = Notice::warning("storage", "Another tab has saved other work, so this one is not saving.");
        self.notices.post(
            notice
                .action("Keep this tab's work", move || self.save(true))
                .action("Open the other tab's", reload_without_link),
        );
    }

    pub fn clear_saved_work(self: App) {
        self.saving.status.set_value(Status::Held);
        leptos::task::spawn_local(async move {
            storage::clear().await.map_or_else(|Unavailable| self.warn_unsaved(), |()| reload_without_link())
        });
    }
}

fn reload_without_link() {
    gloo::utils::history().replace_state_with_url(&JsValue::NULL, "", Some(&State::address_of(&Link::default()))).ok();
    gloo::utils::window().location().reload().ok();
}
