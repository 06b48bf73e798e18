//! Which part of which network is in view.

use gloo::events::EventListener;
use gloo::timers::future::TimeoutFuture;
use leptos::html::Section;
use leptos::prelude::*;
use nextline::internal::city::StationId;
use nextline::internal::drawing::{Layout, View};
use nextline::internal::session::{BaseCity, Shared};
use wasm_bindgen::JsCast;

use crate::app::{App, Latest};

/// During a gesture the drawing is only moved. It is drawn again after a pause this long.
const REDRAW_DELAY_MS: u32 = 120;
/// With stations closer than this, the whole network is too small to read, and the view closes in on the proposal.
const CROWDED_LINK_PX: f64 = 30.0;
/// It closes in no further than this, so that a short line keeps its surroundings.
const ROOMY_LINK_PX: f64 = 70.0;
/// A narrower map always closes in on the proposal.
const PHONE_PX: f64 = 600.0;
/// This much room is kept between a stop and the legend.
const CLEARANCE_PX: f64 = 20.0;

#[derive(Clone, Copy)]
pub struct Camera {
    /// The city under review, else the one on screen.
    pub base: Memo<Option<Shared<BaseCity>>>,
    pub layout: Memo<Option<Shared<Layout>>>,
    pub view: RwSignal<Option<View>>,
    /// The view that the scene was drawn for.
    pub drawn: RwSignal<Option<View>>,
    /// Where controls lie over the map, so that no label goes under one.
    pub covered: RwSignal<Vec<[f64; 4]>>,
    pub app: App,
    frame: NodeRef<Section>,
    is_moved_by_user: StoredValue<bool>,
    /// The stations that the view was last framed for, unless the user has moved it.
    framed: StoredValue<Vec<StationId>>,
    redraw_timer: Latest,
}

impl Camera {
    pub fn new(app: App, frame: NodeRef<Section>) -> Self {
        let drafted = Memo::new(move |_| app.under_review.get()?.city.clone().ok());
        let base = Memo::new(move |_| drafted.get().or_else(|| Some(app.city.get()?.base.clone())));
        let layout = Memo::new(move |_| match drafted.get() {
            Some(city) => Some(Shared::new(Layout::new(&city.summary.network))),
            None => app.layout.get(),
        });
        let best_so_far = app.memo(|session| session.best_so_far().cloned());
        let (view, drawn, covered, is_moved_by_user, framed, redraw_timer) = Default::default();
        let camera = Self { base, layout, view, drawn, covered, app, frame, is_moved_by_user, framed, redraw_timer };
        Effect::new(move || {
            base.track();
            frame.track();
            is_moved_by_user.set_value(false);
            framed.set_value(Vec::new());
            camera.fit(&[]);
        });
        // While the search runs, the view moves only to keep its best line in sight.
        Effect::new(move || {
            let Some(best) = best_so_far.get().filter(|_| !app.is_drawn_selected()) else { return };
            let is_in_sight = !framed.read_value().is_empty() && best.stops.iter().all(|&stop| camera.shows(stop));
            if !is_in_sight && !is_moved_by_user.get_value() {
                camera.frame_readably(&best.stops);
            }
        });
        Effect::new(move |pins_before: Option<usize>| {
            let (pinned, is_using_tool) = (app.pinned.get(), app.tool.read().is_some());
            let Some(line) = app.settled.get() else { return pinned.len() };
            let others =
                app.explaining.pinned_changes.get_untracked().into_iter().flatten().flat_map(|change| change.stops);
            let all: Vec<StationId> = others.chain(line.change.stops.iter().copied()).collect();
            let is_lost = !line.change.stops.iter().any(|&station| camera.shows(station))
                || Some(pinned.len()) > pins_before && !all.iter().all(|&station| camera.shows(station));
            if is_lost || !is_using_tool && !is_moved_by_user.get_value() {
                camera.frame_readably(&all);
            }
            pinned.len()
        });
        EventListener::new(&window(), "resize", move |_| camera.resize()).forget();
        camera
    }

    /// Returns the frame's left, top, width and height in the window.
    pub fn bounds(self) -> [f64; 4] {
        self.frame.get_untracked().map_or([0.0, 0.0, 1.0, 1.0], |frame| rectangle(&frame))
    }

    /// Returns the CSS transform that shows in the present view what was drawn for an earlier one.
    pub fn transform(self) -> Option<String> {
        let [x, y, scale] = self.view.get()?.transform_from(&self.drawn.get()?);
        Some(format!("translate({x}px, {y}px) scale({scale})"))
    }

    /// On a phone, the map is above the panel.
    pub fn scroll_into_view(self) {
        if let Some(frame) = self.frame.get_untracked() {
            frame.scroll_into_view();
        }
    }

    /// Shows the whole network if it is readable, and else these stations with their surroundings.
    fn frame_readably(self, stations: &[StationId]) {
        let Some(layout) = self.layout.get_untracked() else { return };
        let (size, insets) = self.frame_for(&[]);
        let whole = self.clear_of_controls(&layout, stations, insets, |insets| layout.fit_with(stations, size, insets));
        let close = self.fitting(&layout, stations);
        let factor = (ROOMY_LINK_PX / layout.typical_link_px(&close)).min(1.0);
        let close = close.zoomed(factor, [close.width / 2.0, close.height / 2.0]);
        self.is_moved_by_user.set_value(false);
        self.framed.set_value(stations.to_vec());
        let is_crowded = size[0] < PHONE_PX || layout.typical_link_px(&whole) < CROWDED_LINK_PX;
        self.jump(Some(if is_crowded { close } else { whole }));
    }

    /// Fits these stations, with some of their surroundings, or with none all of them.
    pub fn fit(self, stations: &[StationId]) {
        self.jump(self.layout.get_untracked().map(|layout| self.fitting(&layout, stations)));
    }

    fn fitting(self, layout: &Layout, stations: &[StationId]) -> View {
        let (size, insets) = self.frame_for(stations);
        self.clear_of_controls(layout, stations, insets, |insets| layout.fit(stations, size, insets))
    }

    /// The view that `fit` gives within the insets, or else beside or above the legend if that would hide a station.
    fn clear_of_controls(
        self,
        layout: &Layout,
        stations: &[StationId],
        insets: [f64; 4],
        fit: impl Fn([f64; 4]) -> View,
    ) -> View {
        let (view, [top, right, bottom, left]) = (fit(insets), insets);
        let hides = |&[x, y, width, height]: &[f64; 4]| {
            let mut points = stations.iter().map(|&station| layout.point_of(&view, station));
            x < left
                && y > top
                && points.any(|point| {
                    point[0] < x + width + CLEARANCE_PX && point[1] > y - CLEARANCE_PX && point[1] < y + height
                })
        };
        let Some([x, y, width, _]) = self.covered.get_untracked().into_iter().find(hides) else { return view };
        let beside = fit([top, right, bottom, x + width + 2.0 * CLEARANCE_PX]);
        let above = fit([top, right, view.height - y + 2.0 * CLEARANCE_PX, left]);
        if layout.typical_link_px(&beside) >= layout.typical_link_px(&above) { beside } else { above }
    }

    /// Returns the frame's size, and the insets to leave round these stations.
    fn frame_for(self, stations: &[StationId]) -> ([f64; 2], [f64; 4]) {
        let [_, _, width, height] = self.bounds();
        if width < PHONE_PX {
            return ([width, height], [60.0, 8.0, 60.0, 8.0]);
        }
        let margin = if stations.is_empty() { 0.05 } else { 0.1 } * width.min(height);
        ([width, height], [margin + 36.0, margin + 20.0, margin + 40.0, margin + 20.0])
    }

    /// Fits the view as [`Self::fit`] does. The view then stays until the user moves it.
    pub fn fit_and_keep(self, stations: &[StationId]) {
        self.is_moved_by_user.set_value(true);
        self.fit(stations);
    }

    /// Fits these stations, unless all are in view already.
    pub fn fit_if_hidden(self, stations: &[StationId]) {
        if !stations.iter().all(|&station| self.shows(station)) {
            self.fit_and_keep(stations);
        }
    }

    fn shows(self, station: StationId) -> bool {
        self.offset_of(station).is_none_or(|(share, _)| share < 0.5)
    }

    /// How far a station is from the middle: as a share of the frame, and as the pan that would bring it there.
    fn offset_of(self, station: StationId) -> Option<(f64, [f64; 2])> {
        let (view, layout) = self.view.get_untracked().zip(self.layout.get_untracked())?;
        let [x, y] = layout.point_of(&view, station);
        let pan = [view.width / 2.0 - x, view.height / 2.0 - y];
        Some(((pan[0] / view.width).abs().max((pan[1] / view.height).abs()), pan))
    }

    /// Pans to a station that is out of view or near the edge.
    pub fn reveal(self, station: StationId) {
        if let Some((_, pan)) = self.offset_of(station).filter(|(share, _)| *share > 0.4) {
            self.change(|view| view.panned(pan));
        }
    }

    fn jump(self, view: Option<View>) {
        self.redraw_timer.abort();
        self.view.set(view);
        self.drawn.set(view);
    }

    fn resize(self) {
        let ([_, _, width, height], Some(view)) = (self.bounds(), self.view.get_untracked()) else { return };
        // A phone reports a resize whenever its address bar slides.
        if [width, height] != [view.width, view.height] && width * height > 0.0 {
            if self.is_moved_by_user.get_value() {
                self.jump(Some(view.resized([width, height])))
            } else {
                self.frame_readably(&self.framed.get_value())
            }
            self.measure_controls();
        }
    }

    pub fn change(self, change: impl FnOnce(View) -> View) {
        self.is_moved_by_user.set_value(true);
        self.view.set(self.view.get_untracked().map(change));
        self.redraw_timer.run(async move {
            TimeoutFuture::new(REDRAW_DELAY_MS).await;
            self.drawn.set(self.view.get_untracked());
        });
    }

    pub fn zoom(self, factor: f64) {
        self.change(|view| view.zoomed(factor, [view.width / 2.0, view.height / 2.0]));
    }

    /// Measures the controls in the next frame, once they are as they will be.
    pub fn measure_controls(self) {
        request_animation_frame(move || {
            let Some(controls) =
                self.frame.get_untracked().and_then(|frame| frame.query_selector_all(".floating").ok())
            else {
                return;
            };
            let [left, top, ..] = self.bounds();
            let boxes = (0..controls.length())
                .filter_map(|at| controls.get(at))
                .map(|control| rectangle(control.unchecked_ref()));
            let covered: Vec<[f64; 4]> =
                boxes.map(|[x, y, width, height]| [x - left, y - top, width, height].map(f64::round)).collect();
            if covered != *self.covered.read_untracked() {
                self.covered.set(covered);
            }
        });
    }
}

fn rectangle(element: &web_sys::Element) -> [f64; 4] {
    let bounds = element.get_bounding_client_rect();
    [bounds.x(), bounds.y(), bounds.width(), bounds.height()]
}
