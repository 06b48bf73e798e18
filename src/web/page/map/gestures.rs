//! Mouse, touch and keys on the map: pan, pinch, pick, and drag a stop.

use leptos::prelude::*;
use nextline::internal::city::{Position, StationId, site_id};
use nextline::internal::session::{Command, Tool};
use nextline::internal::work::StopEdit;
use web_sys::{KeyboardEvent, MouseEvent, PointerEvent, WheelEvent};

use super::camera::Camera;
use crate::app::App;

type Point = [f64; 2];

/// A press that moves less is a click.
const CLICK_PX: f64 = 5.0;
const KEY_PAN_PX: f64 = 80.0;

/// The part of the drawn line that is being dragged, by its position on the line.
#[derive(Clone, Copy)]
enum Handle {
    Stop(usize),
    Hop(usize),
}

#[derive(Default)]
struct Press {
    /// Each pointer that is down, with where it last was.
    pointers: Vec<(i32, Point)>,
    start: Point,
    has_moved: bool,
    handle: Option<Handle>,
}

#[derive(Clone, Copy)]
pub struct Gestures {
    pub hovered: RwSignal<Option<StationId>>,
    /// The points of the line from a dragged stop to its neighbours.
    pub rubber_band: RwSignal<String>,
    app: App,
    camera: Camera,
    press: StoredValue<Press>,
}

fn distance(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

/// A finger is less precise than a mouse.
fn hit_radius_px(event: &PointerEvent) -> f64 {
    if event.pointer_type() == "mouse" { 12.0 } else { 22.0 }
}

impl Gestures {
    pub fn new(app: App, camera: Camera) -> Self {
        let (hovered, rubber_band, press) = Default::default();
        Self { hovered, rubber_band, app, camera, press }
    }

    fn point(self, event: &MouseEvent) -> Point {
        let [left, top, ..] = self.camera.bounds();
        [f64::from(event.client_x()) - left, f64::from(event.client_y()) - top]
    }

    fn station_under(self, event: &PointerEvent) -> Option<StationId> {
        let layout = self.camera.layout.get()?;
        let station = layout.station_at(&self.camera.view.get()?, self.point(event), hit_radius_px(event))?;
        let is_drawn = !layout.is_candidate(station)
            || self.app.explaining.shows_candidates()
            || self.app.selected_stops().contains(&station);
        is_drawn.then_some(station)
    }

    fn position_under(self, event: &PointerEvent) -> Option<Position> {
        Some(self.camera.layout.get()?.position_at(&self.camera.view.get()?, self.point(event)))
    }

    /// Returns the text id of the station under the pointer, else that of a new site there. `moved` does not count.
    fn stop_under(self, event: &PointerEvent, moved: Option<StationId>) -> Option<String> {
        match self.station_under(event).filter(|&station| Some(station) != moved || self.is_served(station)) {
            Some(station) => self.app.text_id(station),
            None => self.position_under(event).map(site_id),
        }
    }

    fn is_served(self, station: StationId) -> bool {
        self.app.city.get().is_some_and(|city| city.summary.network.lines_at(station).next().is_some())
    }

    fn handle_under(self, event: &PointerEvent) -> Option<Handle> {
        if !self.app.is_editing_line.get() {
            return None;
        }
        let stops = self.app.selected_stops();
        match self.station_under(event).and_then(|station| stops.iter().position(|&stop| stop == station)) {
            Some(position) => Some(Handle::Stop(position)),
            None => self
                .camera
                .layout
                .get()?
                .hop_at(&self.camera.view.get()?, &stops, self.point(event), hit_radius_px(event) * 0.7)
                .map(Handle::Hop),
        }
    }

    pub fn press(self, event: &PointerEvent) {
        if event.button() != 0 {
            return;
        }
        // So that a drag goes on outside the map.
        event.current_target().map(|map| {
            wasm_bindgen::JsCast::unchecked_into::<web_sys::Element>(map).set_pointer_capture(event.pointer_id())
        });
        let (at, mut press) = (self.point(event), self.press.write_value());
        if event.is_primary() {
            *press = Press { start: at, handle: self.handle_under(event), ..Press::default() };
        } else {
            (press.has_moved, press.handle) = (true, None);
        }
        press.pointers.push((event.pointer_id(), at));
    }

    pub fn drag(self, event: &PointerEvent) {
        let (at, mut press) = (self.point(event), self.press.write_value());
        let Some(moving) = press.pointers.iter().position(|pointer| pointer.0 == event.pointer_id()) else {
            return self.hover(self.station_under(event));
        };
        press.has_moved |= distance(at, press.start) > CLICK_PX;
        if !press.has_moved {
            return;
        }
        let from = std::mem::replace(&mut press.pointers[moving].1, at);
        let by = [at[0] - from[0], at[1] - from[1]];
        self.hover(press.handle.and_then(|_| self.station_under(event)));
        match (press.handle, press.pointers.iter().find(|pointer| pointer.0 != event.pointer_id())) {
            (Some(handle), _) => self.rubber_band.set(self.band(handle, at).unwrap_or_default()),
            // Scaling about the finger that is still, and then panning half-way, keeps the map under both.
            (None, Some(&(_, other))) => self.camera.change(|view| {
                let middle = [from[0].midpoint(other[0]), from[1].midpoint(other[1])];
                view.zoomed(distance(at, other).max(1.0) / distance(from, other).max(1.0), middle)
                    .panned(by.map(|px| px / 2.0))
            }),
            (None, None) => self.camera.change(|view| view.panned(by)),
        }
    }

    fn hover(self, station: Option<StationId>) {
        if self.hovered.get() != station {
            self.hovered.set(station);
        }
    }

    fn band(self, handle: Handle, at: Point) -> Option<String> {
        let (layout, view, stops) = (self.camera.layout.get()?, self.camera.view.get()?, self.app.selected_stops());
        let sides = match handle {
            Handle::Stop(position) => [position.checked_sub(1), Some(position + 1)],
            Handle::Hop(position) => [Some(position), Some(position + 1)],
        };
        let [before, after] = sides.map(|position| Some(layout.point_of(&view, *stops.get(position?)?)));
        Some([before, Some(at), after].into_iter().flatten().map(|[x, y]| format!("{x},{y} ")).collect())
    }

    pub fn release(self, event: &PointerEvent) {
        let mut press = self.press.write_value();
        if press.pointers.extract_if(.., |pointer| pointer.0 == event.pointer_id()).count() == 0 {
            return;
        }
        self.rubber_band.set(String::new());
        let edit = match (press.has_moved, press.handle.take()) {
            (false, _) => return self.click(event),
            (true, Some(Handle::Stop(position))) => {
                let moved = self.app.selected_stops().get(position).copied();
                self.stop_under(event, moved).map(|station| StopEdit::Replace { position, station })
            }
            (true, Some(Handle::Hop(hop))) => {
                self.stop_under(event, None).map(|station| StopEdit::Insert { position: hop + 1, station })
            }
            (true, None) => None,
        };
        if let Some(edit) = edit {
            self.app.send(Command::EditStops(edit));
        }
    }

    pub fn cancel(self) {
        self.press.set_value(Press::default());
        self.rubber_band.set(String::new());
    }

    fn click(self, event: &PointerEvent) {
        let command = match self.app.tool.get() {
            _ if self.app.is_reviewing.get() => None,
            Some(Tool::PlaceStation) => Some(Command::PlaceStation(self.position_under(event))),
            Some(Tool::CloseArea) => self.position_under(event).map(Command::AddCorner),
            Some(Tool::Draw | Tool::Edit) => self.stop_under(event, None).map(Command::ToggleStop),
            None => return self.app.explaining.card.set(self.station_under(event)),
        };
        if let Some(command) = command {
            self.app.send(command);
        }
    }

    pub fn wheel(self, event: &WheelEvent) {
        event.prevent_default();
        let px = event.delta_y() * if event.delta_mode() == WheelEvent::DOM_DELTA_PIXEL { 1.0 } else { 30.0 };
        // A pinch on a trackpad comes as a wheel with Control held, in small steps.
        let rate = if event.ctrl_key() { 0.01 } else { 0.002 };
        self.hover(None);
        self.camera.change(|view| view.zoomed((-px * rate).clamp(-0.5, 0.5).exp(), self.point(event)));
    }

    pub fn key(self, event: &KeyboardEvent) {
        let pan = |by: Point| self.camera.change(|view| view.panned(by.map(|step| step * KEY_PAN_PX)));
        match event.key().as_str() {
            _ if event.ctrl_key() || event.meta_key() || event.alt_key() => return,
            "ArrowLeft" => pan([1.0, 0.0]),
            "ArrowRight" => pan([-1.0, 0.0]),
            "ArrowUp" => pan([0.0, 1.0]),
            "ArrowDown" => pan([0.0, -1.0]),
            "+" | "=" => self.camera.zoom(1.5),
            "-" => self.camera.zoom(1.0 / 1.5),
            "0" => self.camera.fit_and_keep(&[]),
            _ => return,
        }
        event.prevent_default();
    }
}
