//! Who is served by which line, and in what order.

use std::collections::{BTreeMap, BTreeSet};

use super::crs::position;
use super::line_names::{self, Listed, list_items};
use super::points::Points;
use super::sequence::{self, Members, Sequencer};
use super::track::Track;
use super::{colours, links, positions, services};
use crate::city::{Colour, Line, Position, Service, words};
use crate::import::Question;
use crate::import::files::{Feature, Shape};
use crate::import::interview::Interview;
use crate::import::problem::quoted;

pub const MAX_LINES: usize = 500;
/// A station that lists no line is served by all track this near, and by its nearest track.
const BESIDE_KM: f64 = 0.1;

#[derive(Default)]
struct Plan<'a> {
    name: String,
    pieces: Vec<&'a Feature>,
    track: Option<Track>,
    /// Indices into [`Points::features`].
    points: Vec<usize>,
}

/// The lines, over the parts of `points`.
pub fn read(points: &Points, track: &[&Feature], interview: &mut Interview) -> Result<Vec<Line>, String> {
    let (mut of_points, mut of_track) = line_names::read(&points.features, track, interview);
    let is_unlisted = |lists: &[Listed]| lists.iter().all(Listed::is_empty);
    if track.is_empty()
        && is_unlisted(&of_points)
        && interview.answer("station-line").is_none()
        && let Some((property, listed)) = sequence::lines_from_codes(&points.features)
    {
        interview.warn(format!("Took the letters of “{property}” for lines (--read station-line=… changes that)."));
        of_points = listed;
    }
    let lists: Vec<&Listed> = of_track.iter().chain(&of_points).collect();
    let colours = colours::read(&[track, &points.features].concat(), &lists, interview);
    if is_unlisted(&of_track) {
        // Nameless track is open to every line that the stations list.
        let mut all: Listed = of_points.iter().flatten().map(|(key, name)| (key.clone(), name.clone())).collect();
        if all.is_empty() {
            all.insert("1".to_owned(), "Line 1".to_owned());
        }
        check_count(all.len() * track.len() / 1000)?;
        of_track.fill(all);
    } else if let count @ 1.. = of_track.iter().filter(|lines| lines.is_empty()).count() {
        interview.note(format!("Left out {} of track with no line.", words::count(count, "piece")));
    }
    let mut plans = plans(&of_points, &of_track, track)?;
    let tracked: BTreeSet<usize> = plans
        .iter()
        .filter(|(_, plan)| plan.track.is_some())
        .flat_map(|(_, plan)| &plan.points)
        .map(|&point| points.stations.groups.of(points.part_of[point]))
        .collect();
    let placed = serve_by_nearness(&mut plans, points, &tracked, interview);
    keep_chosen(&mut plans, points, &(&tracked | &placed), interview);
    let services = ordered(&plans, points, interview);
    let lines = plans.into_iter().zip(services).enumerate().map(|(index, ((key, plan), services))| {
        let colour = colours.get(&key).copied().or_else(|| colours::in_name(&plan.name));
        Line { name: plan.name, colour: colour.unwrap_or(Colour::fallback(index)), services }
    });
    let (lines, empty): (Vec<Line>, Vec<Line>) = lines.partition(|line| !line.services.is_empty());
    if !empty.is_empty() {
        interview.warn(format!(
            "Left out {}, with fewer than two stations.",
            quoted(empty.iter().map(|it| &it.name), "and")
        ));
    }
    Ok(lines)
}

fn check_count(lines: usize) -> Result<(), String> {
    let message =
        "It has more than 500 lines, which is the limit. Keep fewer, or name their property with --read line=….";
    if lines > MAX_LINES { Err(message.into()) } else { Ok(()) }
}

fn pieces(feature: &Feature) -> Vec<Vec<Position>> {
    let Shape::Track(pieces) = &feature.shape else { return Vec::new() };
    pieces.iter().map(|piece| piece.iter().copied().map(position).collect()).collect()
}

fn track_of(features: &[&Feature]) -> Track {
    let pieces: Vec<Vec<Position>> = features.iter().flat_map(|feature| pieces(feature)).collect();
    Track::new(&pieces.iter().map(Vec::as_slice).collect::<Vec<_>>())
}

/// Each line after its key, in the order in which the files name them.
fn plans<'a>(
    of_points: &[Listed],
    of_track: &[Listed],
    track: &[&'a Feature],
) -> Result<Vec<(String, Plan<'a>)>, String> {
    let (mut plans, mut index_of) = (Vec::new(), BTreeMap::new());
    for (index, lines) in of_track.iter().chain(of_points).enumerate() {
        for (key, name) in lines {
            let at = *index_of.entry(key).or_insert_with(|| {
                plans.push((key.clone(), Plan { name: name.clone(), ..Plan::default() }));
                plans.len() - 1
            });
            match track.get(index) {
                Some(piece) => plans[at].1.pieces.push(piece),
                None => plans[at].1.points.push(index - track.len()),
            }
        }
    }
    check_count(plans.len())?;
    for (_, plan) in plans.iter_mut().filter(|(_, plan)| !plan.pieces.is_empty()) {
        plan.track = Some(track_of(&plan.pieces));
    }
    Ok(plans)
}

/// Gives lines to the stations that list none with track, and returns those stations.
fn serve_by_nearness(
    plans: &mut [(String, Plan)],
    points: &Points,
    tracked: &BTreeSet<usize>,
    interview: &mut Interview,
) -> BTreeSet<usize> {
    let (stations, mut placed) = (&points.stations, BTreeSet::new());
    // Stations that belong to a line of their own, which has no track, are not on the track that they pass.
    let is_own_line = |plan: &Plan| {
        let is_far = |point: &&usize| {
            offsets(plans, stations.parts[points.part_of[**point]].position).iter().all(|it| it.1 > BESIDE_KM)
        };
        plan.track.is_none() && 2 * plan.points.iter().filter(is_far).count() > plan.points.len()
    };
    let elsewhere: BTreeSet<usize> =
        plans.iter().filter(|(_, plan)| is_own_line(plan)).flat_map(|(_, plan)| plan.points.clone()).collect();
    let is_open = |part: &usize| !tracked.contains(&stations.groups.of(*part)) && !elsewhere.contains(part);
    for part in (0..stations.parts.len()).filter(is_open) {
        let offsets = offsets(plans, stations.parts[part].position);
        let nearest = offsets.iter().map(|(_, km)| *km).fold(f64::MAX, f64::min);
        for (plan, _) in offsets.into_iter().filter(|(_, km)| *km <= BESIDE_KM.max(nearest + 0.02)) {
            plans[plan].1.points.push(part);
            placed.insert(stations.groups.of(part));
        }
    }
    if !placed.is_empty() {
        let names = quoted(placed.iter().map(|&part| &stations.parts[part].name), "and");
        let who = if placed.len() <= 10 { names } else { words::count(placed.len(), "station") };
        interview.note(format!("Gave {who} the lines whose track passes nearest, as the files list none with track."));
        interview.review.in_doubt |= placed.len() > tracked.len() && plans.len() > 1;
    }
    placed
}

/// The lines whose track comes near, and how near.
fn offsets(plans: &[(String, Plan)], at: Position) -> Vec<(usize, f64)> {
    plans
        .iter()
        .enumerate()
        .filter_map(|(index, (_, plan))| Some((index, plan.track.as_ref()?.foot(at)?.offset_km)))
        .collect()
}

/// A name without track is no line if its stations are on other lines: it marks interchanges, or another operator.
fn keep_chosen(plans: &mut Vec<(String, Plan)>, points: &Points, served: &BTreeSet<usize>, interview: &mut Interview) {
    if plans.is_empty() {
        return;
    }
    let is_line = |plan: &&Plan| {
        let unserved =
            plan.points.iter().filter(|&&point| !served.contains(&points.stations.groups.of(points.part_of[point])));
        plan.track.is_some() || 3 * unserved.count() > plan.points.len()
    };
    let (kept, dropped): (Vec<&Plan>, Vec<&Plan>) = plans.iter().map(|(_, plan)| plan).partition(is_line);
    if !dropped.is_empty() && interview.answer("lines").is_none() {
        let names = quoted(dropped.iter().map(|plan| &plan.name), "and");
        interview.note(format!(
            "Made no line of {names}, which stations list but no track does (--read lines=… changes that)."
        ));
    }
    let question = Question::new("lines", "Lines to keep", plans.iter().map(|(_, plan)| &plan.name));
    let chosen = interview.several(question.guess(kept.iter().map(|plan| &plan.name)));
    plans.retain(|(_, plan)| chosen.contains(&plan.name));
}

fn ordered(plans: &[(String, Plan)], points: &Points, interview: &mut Interview) -> Vec<Vec<Service>> {
    let trackless = plans.iter().filter(|(_, plan)| plan.track.is_none() && plan.points.len() > 1);
    let trackless: Vec<Members> = trackless.map(|(key, plan)| Members { key, points: &plan.points }).collect();
    let sequencer = Sequencer::new(points);
    let property = if trackless.is_empty() { None } else { sequencer.property(&trackless, interview) };
    let (mut guessed, mut all) = (Vec::new(), Vec::new());
    for (key, plan) in plans {
        let line = trackless.iter().find(|line| line.key == key);
        let given = line.zip(property.as_ref()).and_then(|(line, it)| sequencer.services(line, it));
        all.push(given.or_else(|| listed_services(plan, points)).unwrap_or_else(|| {
            let parts = one_part_each(plan, points);
            let at: Vec<Position> = parts.iter().map(|&part| points.stations.parts[part].position).collect();
            let mut links = plan.track.as_ref().map(|track| links::along(track, &at)).unwrap_or_default();
            if links.is_empty() && at.len() > 1 {
                guessed.push(&plan.name);
                links = positions::inferred(&at);
            } else if let strays @ [_, ..] = positions::insert_strays(&mut links, &at).as_slice()
                && at.len() > 1
            {
                let names = quoted(strays.iter().map(|&stray| &points.stations.parts[parts[stray]].name), "and");
                interview
                    .warn(format!("Placed {names} on “{}” by position, as its track does not lead there.", plan.name));
            }
            let mut services = services::cover(&links, &at);
            services.iter_mut().flat_map(|service| &mut service.stations).for_each(|stop| *stop = parts[*stop]);
            services
        }));
    }
    if !guessed.is_empty() {
        let names = quoted(guessed, "and");
        interview
            .warn(format!("Inferred the order of the stations of {names} from their positions: check it on the map."));
    }
    all
}

/// Of each station of the line, the part nearest to its track.
fn one_part_each(plan: &Plan, points: &Points) -> Vec<usize> {
    let mut parts: BTreeMap<usize, BTreeSet<usize>> = BTreeMap::new();
    for part in plan.points.iter().map(|&point| points.part_of[point]) {
        parts.entry(points.stations.groups.of(part)).or_default().insert(part);
    }
    let offset = |part: &usize| {
        let foot = plan.track.as_ref().and_then(|track| track.foot(points.stations.parts[*part].position));
        foot.map_or(u64::MAX, |foot| foot.offset_km.to_bits())
    };
    parts.into_values().filter_map(|parts| parts.into_iter().min_by_key(offset)).collect()
}

/// The services of track that lists its own stations, by id or by name.
fn listed_services(plan: &Plan, points: &Points) -> Option<Vec<Service>> {
    let parts = &points.stations.parts;
    let part =
        |text: &str| parts.iter().position(|it| it.id == text).or_else(|| parts.iter().position(|it| it.name == text));
    let service = |piece: &&Feature| {
        let mut listed: Vec<&str> = piece.values("stations").chain(piece.values("stops")).collect();
        if let [only] = *listed {
            listed = list_items(only).collect();
        }
        let stops: Vec<usize> =
            listed.into_iter().map(part).collect::<Option<_>>().filter(|it: &Vec<_>| it.len() > 1)?;
        Some(links::measured(stops, &points.stations.positions(), Some(&track_of(&[piece]))))
    };
    plan.pieces.iter().map(service).collect::<Option<Vec<_>>>().filter(|services| !services.is_empty())
}
