//! Chooses which property of the stations the demand's labels are, by whether its trips then fall with distance.

use std::collections::BTreeSet;

use super::entries::Entry;
use super::station_index::{Match, StationIndex};
use crate::city::{ChoiceKey, DoubtKind, Network, Note, Prompt, StationId};
use crate::import::Question;
use crate::import::context::ImportContext;

const SAMPLE_SIZE: usize = 20_000;
/// The fewest pairs that are judged, since the distances of fewer say nothing.
const MIN_PAIRS: usize = 100;
/// Real trips are shorter than this share of the distance between ends picked at random.
const MAX_REAL_RATIO: f64 = 0.96;

/// Returns the station of each of `texts`, which `entries` index.
pub fn match_labels(
    texts: &[&str],
    entries: &[Entry],
    index: &StationIndex,
    network: &Network,
    is_clean: bool,
    context: &mut ImportContext,
) -> Vec<Option<Match>> {
    let mut readings: Vec<(&str, Vec<Option<Match>>)> = Vec::new();
    for property in index.likeliest_properties(texts).into_iter().take(if is_clean { 1 } else { 5 }) {
        let matches = index.match_all(texts, Some(property));
        if readings.iter().all(|(_, other)| *other != matches) {
            readings.push((property, matches));
        }
    }
    let ratio = |matches: &[Option<Match>]| distance_ratio(entries, matches, network);
    let is_real = |matches: &[Option<Match>]| ratio(matches).is_some_and(|ratio| ratio < MAX_REAL_RATIO);
    let is_settled = readings.len() < 2 || readings.iter().filter(|(_, matches)| is_real(matches)).count() == 1;
    if readings.len() > 1 {
        readings.sort_by_cached_key(|(_, matches)| !is_real(matches));
    }
    let guess = readings.first().map(|&(property, _)| property);
    let question =
        Question::new("label", "Property of the stations that the demand names them by", index.property_names());
    let question = question.guess(guess).doubtful(!is_settled);
    if !is_settled {
        context.doubt_guess(&question, readings[1].0);
    } else if guess.is_some_and(|property| !["id", "name"].contains(&property)) {
        context.note_guess(&question);
    }
    let chosen = context.choose_one(question);
    let matches = match readings.into_iter().find(|&(property, _)| Some(property) == chosen.as_deref()) {
        Some((_, matches)) => matches,
        None => index.match_all(texts, chosen.as_deref()),
    };

    let numbers: Option<BTreeSet<usize>> =
        texts.iter().filter(|text| !text.is_empty()).map(|text| text.parse().ok()).collect();
    if let (Some(numbers), Some(property), None) = (numbers.filter(|_| !is_clean), chosen, context.user_answer("label"))
    {
        let counts_from_zero = numbers.iter().copied().eq(0..numbers.len()) && matches.contains(&None);
        let cause = if counts_from_zero {
            "they count from 0, as the numbers of rows do"
        } else if ratio(&matches).is_some_and(|ratio| ratio >= MAX_REAL_RATIO) {
            "its trips then do not fall with distance"
        } else {
            return matches;
        };
        let finding = format!("The demand's numbers were matched to the stations' “{property}”, but {cause}.");
        let prompt =
            Prompt::new("Label it with names, or choose another property", ChoiceKey::read("label"), "PROPERTY");
        context.doubt(DoubtKind::Labels, "", Note::with_prompt(&finding, &prompt), Vec::new());
    }
    matches
}

/// Returns the mean length of the trips, over what it would be if where they end did not depend on where they start.
fn distance_ratio(entries: &[Entry], matches: &[Option<Match>], network: &Network) -> Option<f64> {
    let station = |name: u32| Some(matches[name as usize]?.station());
    let sample = entries.iter().step_by((entries.len() / SAMPLE_SIZE) | 1);
    let pairs: Vec<(StationId, StationId, f64)> = sample
        .filter_map(|entry| Some((station(entry.origin)?, station(entry.destination)?, entry.trips)))
        .filter(|(origin, destination, trips)| origin != destination && *trips > 0.0)
        .collect();
    if pairs.len() < MIN_PAIRS {
        return None;
    }
    let (mut real, mut shuffled) = ([0.0; 2], [0.0; 2]);
    for (index, &(origin, destination, trips)) in pairs.iter().enumerate() {
        real = [real[0] + trips * network.straight_km(origin, destination), real[1] + trips];
        // Multiples of a prime pick other pairs from all over the table.
        for step in 1..=4 {
            let (_, other, other_trips) = pairs[(index + 1).wrapping_mul(step * 7919) % pairs.len()];
            if other != origin {
                shuffled = [
                    shuffled[0] + trips * other_trips * network.straight_km(origin, other),
                    shuffled[1] + trips * other_trips,
                ];
            }
        }
    }
    Some((real[0] / real[1]) / (shuffled[0] / shuffled[1])).filter(|ratio| ratio.is_finite())
}
