//! Small parts that the map and the panel share.

use leptos::prelude::*;
use nextline::internal::city::{Colour, Network, Order};

/// A section that is closed at first, and whose contents exist only while it is open.
#[component]
pub fn Fold(
    #[prop(into)] title: TextProp,
    #[prop(optional)] open: RwSignal<bool>,
    children: ChildrenFn,
) -> impl IntoView {
    let on_toggle =
        move |event: web_sys::Event| open.set(event_target::<web_sys::Element>(&event).has_attribute("open"));
    let is_open = Memo::new(move |_| open.get());
    view! {
        <details class="fold" open=is_open on:toggle=on_toggle>
            <summary>{move || title.get()}</summary>
            <div class="fold-body">{move || is_open.get().then(|| children())}</div>
        </details>
    }
}

#[component]
pub fn Swatch(colour: Colour) -> impl IntoView {
    view! { <span class="swatch" style:background=colour.to_string()></span> }
}

#[component]
pub fn ProgressBar(label: &'static str, #[prop(into)] share: Signal<f64>) -> impl IntoView {
    view! { <progress aria-label=label max="1" value=move || share.get()></progress> }
}

/// A list of a network's stations by name. With `keep`, it goes on showing the one that was picked.
#[component]
pub fn StationPicker(
    #[prop(into)] label: String,
    #[prop(into)] choices: Signal<Vec<(usize, String)>>,
    #[prop(into)] on_pick: Callback<Option<usize>>,
    #[prop(optional, into)] keep: Option<Signal<Option<usize>>>,
) -> impl IntoView {
    let on_change = move |event: web_sys::Event| {
        let picked = event_target_value(&event).parse().ok();
        if keep.is_none() {
            event_target::<web_sys::HtmlSelectElement>(&event).set_value("");
        }
        on_pick.run(picked);
    };
    let option = move |(station, name): (usize, String)| {
        view! { <option value=station prop:selected=move || keep.is_some_and(|kept| kept.get() == Some(station))>{name}</option> }
    };
    view! {
        <select aria-label=label.clone() on:change=on_change>
            <option value="">{format!("{label}…")}</option>
            {move || choices.get().into_iter().map(option).collect_view()}
        </select>
    }
}

/// Each station with its name, in the order of the names. Namesakes get their ids too.
pub fn station_choices(network: &Network) -> Vec<(usize, String)> {
    let mut stations: Vec<usize> = (0..network.len()).collect();
    let lowered: Vec<String> = stations.iter().map(|&station| network.name(station).to_lowercase()).collect();
    stations.order_by(|&a, &b| lowered[a].cmp(&lowered[b]));
    let namesakes = stations.chunk_by(|&a, &b| network.name(a) == network.name(b));
    let named = |group: &[usize], station: usize| match group.len() {
        1 => (station, network.name(station).to_owned()),
        _ => (station, format!("{} ({})", network.name(station), network.stations()[station].id)),
    };
    namesakes.flat_map(|group| group.iter().map(move |&station| named(group, station))).collect()
}

/// A share from 0 to 1, as CSS takes it.
pub fn percent(share: f64) -> String {
    format!("{:.1}%", if share.is_finite() { 100.0 * share.clamp(0.0, 1.0) } else { 0.0 })
}
