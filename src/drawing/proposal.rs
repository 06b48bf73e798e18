//! Draws the proposal, and the lines that it is compared with.

use std::collections::BTreeMap;

use super::canvas::Canvas;
use super::labels::{Rank, Tag};
use super::legend::{self, LegendEntry, SWATCH_CENTRE};
use super::palette::{PROPOSAL, PROPOSAL_OUTLINE, Palette, WHITE};
use super::plane::{Point, Rect};
use super::ribbon::{Ribbon, Run};
use super::svg::{self, Escaped, Stroke};
use super::{OtherLine, Picture};

const OUTLINE_WIDTH: f64 = 1.5;

/// The width of the proposal's cyan, in px. It is slim where it would hide a layer's figures.
pub fn width(canvas: &Canvas, is_slim: bool) -> f64 {
    if is_slim { 2.0 } else { 1.3 * canvas.line_width + 2.0 }
}

fn strokes(width: f64, palette: Palette) -> Vec<Stroke> {
    let outlined = width + 2.0 * OUTLINE_WIDTH.min(width / 3.0);
    let rim = palette.proposal_rim.map(|rim| Stroke::new(rim, outlined + 0.3 * width));
    rim.into_iter().chain([Stroke::new(PROPOSAL_OUTLINE, outlined), Stroke::new(PROPOSAL, width)]).collect()
}

fn stop(at: Point, radius: f64) -> String {
    svg::circle(at, radius, svg::filled(WHITE, Stroke::new(PROPOSAL_OUTLINE, OUTLINE_WIDTH + 0.3)))
}

/// Draws nothing if there are no `stops`.
pub fn draw(canvas: &mut Canvas, stops: &[usize], width: f64) -> Option<LegendEntry> {
    let ends = [*stops.first()?, *stops.last()?];
    let ids: Vec<&str> = stops.iter().map(|&stop| &*canvas.layout.stations[stop].id).collect();
    canvas.markup += &format!(r#"<g data-proposal="{}">"#, Escaped(&ids.join(",")));
    let line: Vec<Point> = stops.iter().map(|&stop| canvas.at(stop)).collect();
    // The label of a station that the line hides would be read as that of a stop.
    for station in 0..canvas.ranks.len() {
        let at = canvas.at(station);
        let is_hidden = line.windows(2).any(|hop| at.distance_to_segment(hop[0], hop[1]) < width / 2.0 + OUTLINE_WIDTH);
        if is_hidden && canvas.ranks[station] < Rank::Featured {
            canvas.ranks[station] = Rank::Hidden;
        }
    }
    canvas.draw(&[line], &strokes(width, canvas.palette), 4.0);
    for &station in stops {
        let (at, is_end) = (canvas.at(station), ends.contains(&station));
        let radius = width / 2.0 + if is_end { 3.5 } else { 2.0 };
        canvas.mark(station, Rect::square(at, radius + 1.0), &stop(at, radius));
        canvas.promote(station, if is_end { Rank::ProposalEnd } else { Rank::Proposal });
    }
    canvas.markup += "</g>";
    Some(LegendEntry::new(
        &(legend::sample(&strokes(5.0, canvas.palette)) + &stop(SWATCH_CENTRE, 4.5)),
        "Proposed line",
    ))
}

/// Dashed, since a colour alone would not tell it from a line of today.
fn other_strokes(line: &OtherLine, width: f64, palette: Palette) -> [Stroke; 3] {
    let dashes = Stroke::new(palette.marker, 0.36 * width).dashed(width, width);
    [Stroke::new(palette.background, width + 2.0), Stroke::new(line.colour, width), dashes]
}

/// Where lines share a hop they run side by side, with the proposal in the middle. Returns the tags for their ends.
pub fn draw_others(canvas: &mut Canvas, picture: &Picture, proposal_width: f64) -> Vec<Tag> {
    let width = canvas.line_width + 1.5;
    let key = |hop: &[usize]| (hop[0].min(hop[1]), hop[0].max(hop[1]));
    // For each hop, how much room is taken on each side of its middle.
    let mut taken: BTreeMap<(usize, usize), [f64; 2]> =
        picture.proposal.windows(2).map(|hop| (key(hop), [proposal_width / 2.0 + OUTLINE_WIDTH; 2])).collect();
    let mut tags = Vec::new();
    for line in &picture.others {
        let stops = canvas.layout.known(&line.stations);
        let run = |hop: &[usize]| {
            let sides = taken.entry(key(hop)).or_insert([0.0; 2]);
            let offset = if *sides == [0.0; 2] {
                *sides = [width / 2.0; 2];
                0.0
            } else {
                let side = usize::from(sides[1] < sides[0]);
                sides[side] += width + 1.0;
                (sides[side] - width / 2.0) * if (side == 0) == (hop[0] < hop[1]) { 1.0 } else { -1.0 }
            };
            Run { middle: vec![canvas.at(hop[0]), canvas.at(hop[1])], offset }
        };
        let ribbon = Ribbon::along(&stops.windows(2).map(run).collect::<Vec<_>>());
        canvas.draw(&[ribbon.points], &other_strokes(line, width, canvas.palette), 2.0);
        let (radius, paint) = (width / 2.0 + 1.0, svg::filled(canvas.palette.marker, Stroke::new(line.colour, 1.8)));
        for (&station, at) in stops.iter().zip(ribbon.at_nodes) {
            canvas.mark(station, Rect::square(at, radius + 1.0), &svg::circle(at, radius, &paint));
            canvas.promote(station, Rank::Featured);
        }
        let last = stops.last().filter(|&last| Some(last) != stops.first());
        tags.extend(stops.first().into_iter().chain(last).map(|&end| Tag::new(end, &line.tag, line.colour)));
    }
    tags
}

pub fn others_legend(canvas: &Canvas, others: &[OtherLine]) -> Vec<LegendEntry> {
    let entry = |line: &OtherLine| {
        let tag = Tag::new(0, &line.tag, line.colour).markup(SWATCH_CENTRE);
        LegendEntry::new(&(legend::sample(&other_strokes(line, 4.0, canvas.palette)) + &tag), &line.name)
    };
    others.iter().map(entry).collect()
}
