//! Small parts that the map and the panel share.

use leptos::prelude::*;
use nextline::internal::city::{Colour, Network, StationId};
use web_sys::HtmlSelectElement;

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

/// Paragraphs of which only the first few are in view, so that a long list of problems does not bury the panel.
#[component]
pub fn Details(mut details: Vec<String>) -> impl IntoView {
    const IN_VIEW: usize = 3;
    let paragraphs = |details: Vec<String>| details.into_iter().map(|detail| view! { <p>{detail}</p> }).collect_view();
    let rest = (details.len() > IN_VIEW + 1).then(|| details.split_off(IN_VIEW));
    let rest = rest.map(|rest| view! { <details class="fold"><summary>{format!("{} more", rest.len())}</summary>{paragraphs(rest.clone())}</details> });
    view! { {paragraphs(details)}{rest} }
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
///
/// A browser changes a closed list at each key, so a station that is reached by typing or by the arrows counts only
/// once Enter is pressed.
#[component]
pub fn StationPicker(
    #[prop(into)] label: String,
    #[prop(into)] choices: Signal<Vec<StationChoice>>,
    #[prop(into)] on_pick: Callback<Option<StationId>>,
    #[prop(optional, into)] keep: Option<Signal<Option<StationId>>>,
) -> impl IntoView {
    let (is_key_down, awaits_enter) = (StoredValue::new(false), RwSignal::new(false));
    let clear = move |list: &HtmlSelectElement| {
        if keep.is_none() {
            list.set_value("");
            awaits_enter.try_set(false);
        }
    };
    let pick = move |list: HtmlSelectElement| {
        let picked = list.value().parse().ok().map(StationId::new);
        clear(&list);
        on_pick.run(picked);
    };
    let on_change = move |event: web_sys::Event| {
        if keep.is_none() && is_key_down.get_value() { awaits_enter.set(true) } else { pick(event_target(&event)) }
    };
    let on_key_down = move |event: web_sys::KeyboardEvent| {
        // These open the list, or pick from an open one, and their release may never reach the page.
        let opens_list = event.key() == "Enter" || event.alt_key() || event.key() == " " && !awaits_enter.get();
        is_key_down.set_value(!opens_list);
        if event.key() == "Enter" && awaits_enter.get() {
            event.prevent_default();
            pick(event_target(&event));
        }
    };
    let option = move |StationChoice { station, label }| {
        view! { <option value=station.index() prop:selected=move || keep.is_some_and(|kept| kept.get() == Some(station))>{label}</option> }
    };
    view! {
        <select
            aria-label=label.clone()
            on:change=on_change
            on:keydown=on_key_down
            on:keyup=move |_| is_key_down.set_value(false)
            on:pointerdown=move |_| is_key_down.set_value(false)
            on:blur=move |event| {
                is_key_down.try_set_value(false);
                clear(&event_target(&event));
            }
        >
            <option value="">{format!("{label}…")}</option>
            {move || choices.get().into_iter().map(option).collect_view()}
        </select>
        <Show when=move || awaits_enter.get()><span class="muted key-hint" aria-live="polite">"Press Enter"</span></Show>
    }
}

#[derive(Clone, PartialEq)]
pub struct StationChoice {
    pub station: StationId,
    pub label: String,
}

/// Returns the stations in the order of their names, with added sites last. Stations that share a name get their text ids too.
pub fn station_choices(network: &Network) -> Vec<StationChoice> {
    let mut stations = network.text_order().to_vec();
    stations.sort_by_cached_key(|&station| (network.is_added(station), network.name(station).to_lowercase()));
    let mut choices = Vec::new();
    for namesakes in stations.chunk_by(|&a, &b| network.name(a) == network.name(b)) {
        for &station in namesakes {
            let name = network.name(station);
            let label = if network.is_added(station) {
                format!("{name} (site)")
            } else if namesakes.len() == 1 {
                name.to_owned()
            } else {
                format!("{name} ({})", network.text_id(station))
            };
            choices.push(StationChoice { station, label });
        }
    }
    choices
}

/// Opens a fold when `should_open` becomes true. The user may close it again.
pub fn open_when(should_open: impl Fn() -> bool + 'static) -> RwSignal<bool> {
    let is_open = RwSignal::new(false);
    Effect::new(move || {
        if should_open() && !is_open.get_untracked() {
            is_open.set(true);
        }
    });
    is_open
}

/// Writes a share from 0 to 1 as CSS takes it.
pub fn percent(share: f64) -> String {
    format!("{:.1}%", if share.is_finite() { 100.0 * share.clamp(0.0, 1.0) } else { 0.0 })
}
