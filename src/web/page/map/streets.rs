//! The street map under the drawing, which is off until the user turns it on.

use leptos::prelude::*;
use nextline::internal::drawing::{StreetTile, TileId};

use super::camera::Camera;

/// Where tiles come from. `index.html` says, so that a host can set another source.
#[derive(Clone)]
pub struct TileSource {
    /// The address of a tile, with `{z}`, `{x}` and `{y}` in it.
    template: String,
    host: String,
    credit: String,
    credit_address: String,
}

impl TileSource {
    /// Returns None if the host has turned street maps off.
    pub fn of_this_site() -> Option<Self> {
        let meta = document().query_selector("meta[name=nextline-tiles]").ok()??;
        let template = meta.get_attribute("content").filter(|template| !template.is_empty())?;
        let host = web_sys::Url::new_with_base(&template, &window().location().href().ok()?).ok()?.host();
        let [credit, credit_address] =
            ["data-credit", "data-credit-url"].map(|name| meta.get_attribute(name).unwrap_or_default());
        Some(Self { template, host, credit, credit_address })
    }

    fn address(&self, TileId { zoom, x, y }: TileId) -> String {
        self.template.replace("{z}", &zoom.to_string()).replace("{x}", &x.to_string()).replace("{y}", &y.to_string())
    }
}

/// Tiles are asked for only once the map has come to rest. One that fails stays unseen.
#[component]
pub fn StreetTiles(source: TileSource, camera: Camera, is_on: RwSignal<bool>) -> impl IntoView {
    let tiles = Memo::new(move |_| {
        let shown = is_on.get().then(|| camera.layout.get().zip(camera.drawn.get())).flatten();
        shown.map(|(layout, view)| layout.street_tiles(&view)).unwrap_or_default()
    });
    let image = move |StreetTile { id, .. }| {
        let is_loaded = RwSignal::new(false);
        let side = move |index: usize| {
            move || tiles.read().iter().find(|tile| tile.id == id).map(|tile| format!("{}px", tile.rect[index]))
        };
        // The policy comes before the address, since OpenStreetMap refuses a request without a Referer.
        view! {
            <img
                alt=""
                referrerpolicy="origin"
                src=source.address(id)
                class:loaded=is_loaded
                style:left=side(0)
                style:top=side(1)
                style:width=side(2)
                style:height=side(3)
                on:load=move |_| _ = is_loaded.try_set(true)
            />
        }
    };
    view! {
        <div class="street-tiles" style:transform=move || camera.transform()>
            <For each=move || tiles.get() key=|tile| tile.id children=image />
        </div>
    }
}

#[component]
pub fn StreetSwitch(source: TileSource, is_on: RwSignal<bool>) -> impl IntoView {
    let TileSource { host, credit, credit_address, .. } = source;
    view! {
        <div class="floating streets">
            <label><input type="checkbox" aria-describedby="streets-note" bind:checked=is_on />"Street map"</label>
            <span id="streets-note">{format!("Sends your IP address, this site's name and the area in view to {host}.")}</span>
            <a href=(!credit_address.is_empty()).then_some(credit_address) target="_blank" rel="noopener" hidden=move || !is_on.get()>{credit}</a>
        </div>
    }
}
