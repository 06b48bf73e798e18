//! Labels the stations, most important first, each in the best place that is still free.

mod name;
mod obstacles;
mod placement;
mod tag;
pub mod text;

pub use name::Name;
pub use obstacles::Obstacles;
pub use tag::Tag;

use super::canvas::Canvas;
use super::layout::MapStation;
use super::plane::{Point, Rect, point};
use super::svg::{self, Escaped, Px, Stroke, TEXT_DEFAULTS};
use crate::city::Order;
use placement::{Placement, Request, place};

/// The space kept round a label, in px, so that two do not read as one.
const MARGIN: Point = point(5.0, 1.5);
const HALO_WIDTH: f64 = 3.0;
const LINES_AT_A_HUB: usize = 3;

/// How much a station's label matters, least first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    /// Under the proposal, which does not stop there.
    Hidden,
    Stop,
    Interchange,
    /// A terminus, a planned station, or an interchange of many lines.
    Landmark,
    /// On a compared line, or among a layer's greatest values.
    Featured,
    Marked,
    Proposal,
    ProposalEnd,
}

impl Rank {
    pub(super) fn in_network(station: &MapStation) -> Self {
        match station {
            _ if station.is_terminus || station.lines.is_empty() => Self::Landmark,
            _ if station.is_interchange && station.lines.len() >= LINES_AT_A_HUB => Self::Landmark,
            _ if station.is_interchange => Self::Interchange,
            _ => Self::Stop,
        }
    }

    fn is_bold(self) -> bool {
        self >= Self::Marked
    }

    /// As a multiple of a line's width, so that a small map is not strewn with leaders.
    fn longest_leader(self) -> f64 {
        match self {
            Self::Hidden | Self::Stop => 0.0,
            Self::Interchange | Self::Landmark => 7.0,
            Self::Featured => 12.0,
            Self::Proposal => 24.0,
            Self::Marked | Self::ProposalEnd => f64::INFINITY,
        }
    }

    /// How much line a label of this rank may cover, in px. Lesser labels get more leeway as the map grows.
    fn cost_limit(self, line_width: f64) -> f64 {
        match self {
            Self::Hidden => 0.0,
            Self::Stop => 11.0_f64.max(3.0 * line_width),
            Self::Interchange => 4.0 + 8.0 * line_width,
            Self::Landmark | Self::Featured => 60.0,
            Self::Marked | Self::Proposal | Self::ProposalEnd => f64::INFINITY,
        }
    }
}

/// Draws the labels that fit, and gives a `title` to every station whose name no label spells out on one line.
pub fn draw(canvas: &mut Canvas, tags: &[Tag]) {
    let stations = &canvas.layout.stations;
    canvas.markers.iter().for_each(|&marker| canvas.obstacles.add_marker(marker));
    tags.iter().for_each(|tag| draw_tag(canvas, tag));

    let mut order: Vec<usize> = (0..stations.len()).filter(|&at| canvas.view.frame().contains(canvas.at(at))).collect();
    let importance = |at: usize| (canvas.ranks[at], stations[at].is_terminus, stations[at].lines.len());
    order.order_by(|&a, &b| importance(b).cmp(&importance(a)).then(stations[b].weight.total_cmp(&stations[a].weight)));
    let (mut labels, mut is_spelt_out) = (String::new(), vec![false; stations.len()]);
    for station in order {
        if let Some((label, lines)) = label(canvas, station) {
            labels += &label;
            is_spelt_out[station] = lines == [stations[station].name.full.as_str()];
        }
    }
    let halo = Stroke::new(canvas.palette.background, HALO_WIDTH);
    canvas.markup += &format!(r#"<g {TEXT_DEFAULTS} {halo} paint-order="stroke">{labels}</g>"#);
    let rest = stations.iter().zip(is_spelt_out).filter(|(_, is_spelt_out)| !is_spelt_out);
    let titles: String = rest.map(|(station, _)| format!("<title>{}</title>", Escaped(&station.name.full))).collect();
    canvas.markup += &format!("<g>{titles}</g>");
}

fn draw_tag(canvas: &mut Canvas, tag: &Tag) {
    let marker = canvas.markers[tag.station];
    let request = Request { marker, sizes: &[tag.size()], cost_limit: f64::INFINITY, longest_leader: f64::INFINITY };
    if let Some(placement) = place(&canvas.obstacles, &request) {
        claim(canvas, &placement, point(1.0, 1.0));
        canvas.markup += &tag.markup(placement.rect.centre());
    }
}

/// Keeps later labels off a placement, and draws its leader.
fn claim(canvas: &mut Canvas, placement: &Placement, margin: Point) {
    let rect = placement.rect;
    canvas.obstacles.add_box(Rect::new(rect.min - margin, rect.size() + margin * 2.0));
    if let Some(leader) = placement.leader {
        let strokes = [Stroke::new(canvas.palette.background, 2.5), Stroke::new(canvas.palette.ink, 0.9)];
        canvas.draw(&[leader.to_vec()], &strokes, 20.0);
        canvas.obstacles.add_leader(leader);
    }
}

/// Places a station's label, and returns its markup and its lines of text.
fn label<'a>(canvas: &mut Canvas<'a>, station: usize) -> Option<(String, &'a [String])> {
    let (settings, rank) = (&canvas.layout.stations[station].name.settings, canvas.ranks[station]);
    // Type grows a little with the lines.
    let font_size = (8.5 + 0.6 * canvas.line_width).round().max(10.0) + if rank.is_bold() { 0.5 } else { 0.0 };
    let stretch = if rank.is_bold() { text::BOLD } else { 1.0 };
    let sizes = settings.iter().map(|s| point(s.width * stretch, s.lines.len() as f64 * text::LINE_HEIGHT) * font_size);
    let request = Request {
        marker: canvas.markers[station],
        sizes: &sizes.collect::<Vec<_>>(),
        cost_limit: rank.cost_limit(canvas.line_width),
        longest_leader: rank.longest_leader() * canvas.line_width,
    };
    let placement = place(&canvas.obstacles, &request)?;
    claim(canvas, &placement, MARGIN);

    // Anchored on the marker's side, so that a narrower font leaves no gap there.
    let rect = placement.rect;
    let (x, anchor) = match placement.side {
        0.0 => (rect.centre().x, r#" text-anchor="middle""#),
        ..0.0 => (rect.max.x, r#" text-anchor="end""#),
        _ => (rect.min.x, ""),
    };
    let ink = if rank == Rank::Stop { canvas.palette.soft_ink } else { canvas.palette.ink };
    let weight = if rank.is_bold() { r#" font-weight="700""# } else { "" };
    let paint = format!(r#"font-size="{}" fill="{ink}"{weight}{anchor}"#, Px(font_size));
    let lines = &settings[placement.size].lines;
    let baseline = point(x, rect.min.y + text::BASELINE * font_size);
    Some((svg::text_block(baseline, lines, text::LINE_HEIGHT * font_size, paint), lines))
}
