//! The one page that is printed in place of the screen. It exists only while the browser prints.

use gloo::events::EventListener;
use leptos::prelude::*;
use nextline::internal::params::Parameters;
use nextline::internal::report::{MAP_SIZE, sentences};

use super::answer::{basis, key_figures};
use crate::state::App;

/// Not within the click, so that the brief can be drawn before the browser takes its copy.
pub fn print() {
    window().dispatch_event(&web_sys::Event::new("beforeprint").expect("any name makes an event")).ok();
    request_animation_frame(|| _ = window().print());
}

#[component]
pub fn PrintedBrief(app: App) -> impl IntoView {
    let is_printing = RwSignal::new(false);
    for (event, now) in [("beforeprint", true), ("afterprint", false)] {
        EventListener::new(&window(), event, move |_| is_printing.set(now)).forget();
    }
    move || {
        let line = is_printing.get().then(|| app.selecting.settled())??;
        let (city, parameters) = (app.cities.loaded.get()?, app.work.parameters.get());
        let (summary, network) = (&city.summary, &city.summary.network);
        let changes = parameters
            .changes_from(&Parameters::default())
            .into_iter()
            .map(|setting| setting.to_string())
            .collect::<Vec<_>>();
        let settings = if changes.is_empty() { "the defaults".to_owned() } else { changes.join(", ") };
        let map = city.layout.document(
            &app.explaining.picture(),
            [MAP_SIZE[0] * 0.75, MAP_SIZE[1] * 0.62],
            summary.name(),
            "",
        );
        let remarks = sentences::verdict(&parameters, &line).into_iter().chain(sentences::open_doubts(summary));
        let remarks = remarks.chain(line.broken_limits.iter().map(ToString::to_string)).collect::<Vec<_>>().join(" ");
        Some(view! {
            <article class="printed">
                <h1>{sentences::headline(network, &parameters, &line)}</h1>
                {key_figures(summary, &parameters, &line)}
                <p><strong>{remarks}</strong></p>
                <div inner_html=map></div>
                <p><strong>"Stops: "</strong>{network.name_list(&line.change.stops)}". "{sentences::new_stations(network, &line)}</p>
                <div class="columns">{super::reasons::scores(&line)}{super::reasons::reasons(summary, &parameters, &line)}</div>
                <p class="muted">{basis(summary, &parameters)}" "{format!("Cost is at {}. Made with Nextline, from {}. Parameters: {settings}. ", sentences::cost_rates(&parameters), sentences::city(summary))}{summary.provenance.credit.clone()}</p>
            </article>
        })
    }
}
