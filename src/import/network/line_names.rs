//! Which property names the lines, and which lines each feature lists.

use std::collections::{BTreeMap, BTreeSet};

use super::colours;
use super::crs::position;
use super::properties::{Property, choose, properties, question, values_of};
use super::stations::NAMESAKE_KM;
use crate::city::Gather;
use crate::import::best::highest_scoring;
use crate::import::context::ImportContext;
use crate::import::files::{Feature, Layer, Shape};
use crate::import::names::{self, vocabulary as words};
use crate::import::ranking::ranked;

/// By key, the name of each line of one feature.
pub type Listed = BTreeMap<String, String>;

/// "U5" for "U5: Hönow => Hauptbahnhof", and "Red" for "Red (eastbound)".
pub fn without_direction(name: &str) -> &str {
    let is_journey = |rest: &str| ["=>", "->", "→", "⇒", " - ", " – "].iter().any(|arrow| rest.contains(arrow));
    let name = name.split_once(':').filter(|(_, rest)| is_journey(rest)).map_or(name, |(line, _)| line);
    let gaps = [' ', '-', '_', '(', ')'];
    match name.trim_end_matches(gaps).rsplit_once(gaps) {
        Some((line, last)) if words::DIRECTION.has(&last.to_lowercase()) => line.trim_end_matches(gaps),
        _ => name.trim(),
    }
}

/// The same for "Red Line" and "red", or for "Linie 01" and "1".
pub fn line_key(name: &str) -> String {
    let all = names::tokenize(without_direction(name));
    let telling: Vec<&str> = all.iter().map(String::as_str).filter(|word| !words::LINE.has(word)).collect();
    let key = names::key(&if telling.is_empty() || name.ends_with(".0") { name.to_owned() } else { telling.join(" ") });
    let bare = ["号线", "號線", "号線", "호선", "线", "線"].iter().find_map(|suffix| key.strip_suffix(suffix));
    bare.filter(|bare| !bare.is_empty()).map_or(key.clone(), str::to_owned)
}

pub fn list_items(value: &str) -> impl Iterator<Item = &str> {
    let items =
        value.split([',', ';', '|', '、', '，', '\n']).map(|item| item.trim_matches([' ', '[', ']', '"', '\'', '\r']));
    items.filter(|item| !item.is_empty())
}

/// Cuts lists of lines. "Red/Blue" is two lines only if they are known, as "Hammersmith & City" is one.
pub struct Splitter(BTreeSet<String>);

impl Splitter {
    pub fn new<'a>(values: impl IntoIterator<Item = &'a str>) -> Self {
        let distinct: BTreeSet<&str> = values.into_iter().gather();
        Self(distinct.into_iter().flat_map(list_items).map(line_key).gather())
    }

    pub fn split(&self, value: &str) -> Vec<(String, String)> {
        let mut lines = Vec::new();
        for item in list_items(without_direction(value)) {
            let is_known = |part: &&str| self.0.contains(&line_key(part));
            let is_letter = |part: &&str| matches!(part.as_bytes(), [b'A'..=b'Z']);
            let cuts = ["/", "&", "+", " and ", "-", " "].iter().map(|gap| {
                let parts: Vec<&str> = item.split(gap).map(str::trim).filter(|it| !it.is_empty()).collect();
                let is_short = parts.iter().all(|part| part.chars().count() <= 3);
                // "N W" is two lines, and "U 1" is one.
                let is_spaced = *gap == " "
                    && is_short
                    && (parts.len() > 2 || parts.iter().any(is_known) || parts.iter().all(is_letter));
                let is_list = is_spaced
                    || parts.iter().all(is_known)
                    || *gap == "/" && (is_short || !item.contains(' ') && parts.iter().any(is_known));
                (parts.len() > 1 && is_list).then_some(parts)
            });
            lines.extend(cuts.flatten().next().unwrap_or(vec![item]));
        }
        let named = lines.into_iter().map(|line| (line_key(line), without_direction(line).to_owned()));
        named.filter(|(key, _)| !key.is_empty()).collect()
    }

    fn listed(&self, features: &[&Feature], property: &[String]) -> Vec<Listed> {
        let mut known = BTreeMap::new();
        let mut lines = |value| known.entry(value).or_insert_with(|| self.split(value)).clone();
        features.iter().map(|feature| values_of(feature, property).into_iter().flat_map(&mut lines).gather()).collect()
    }
}

/// Turns a yes-or-no column per line into one list of lines.
pub fn list_flagged(layer: &mut Layer) {
    let is_among = |words: [&str; 5], value: &str| words.iter().any(|word| value.eq_ignore_ascii_case(word));
    let is_yes = |value: &str| is_among(["1", "true", "yes", "y", "x"], value);
    let is_flag = |value: &&str| is_yes(value) || is_among(["0", "false", "no", "n", "-"], value);
    let is_line =
        |name: &str| colours::in_name(name).is_some() || words::LINE.is_in(name) && names::key(name) != line_key(name);
    let all = properties(&layer.features.iter().collect::<Vec<_>>());
    let flags = all.iter().filter(|it| it.distinct.iter().all(is_flag) && is_line(it.name));
    let flags: Vec<String> = flags.map(|property| property.name.to_owned()).take(100).collect();
    for feature in layer.features.iter_mut().filter(|_| flags.len() > 1) {
        let lines = flags.iter().filter(|flag| feature.value(flag).is_some_and(is_yes));
        let lines: Vec<_> = lines.map(|line| ("flagged lines".to_owned(), line.clone())).collect();
        feature.properties.retain(|(name, _)| !flags.contains(name));
        feature.properties.extend(lines);
    }
}

/// How much a property's header suggests that it names lines.
fn rank(property: &Property) -> f64 {
    let is_nested = words::LINE.is_in(property.name) && (property.says(words::NAME) || property.says(words::ID));
    // OpenStreetMap's "route" is the mode.
    let is_mode =
        property.mostly(|value| ["subway", "light_rail", "tram", "train", "monorail", "bus"].contains(&value));
    if is_mode || property.says(words::SEQUENCE) || property.says(words::ROW_NUMBER) || property.name == "feature id" {
        0.5
    } else if property.says(words::COLOUR) {
        1.5
    } else if property.says(words::LINE) || is_nested || property.leaf() == "ref" {
        3.0 - 0.2 * f64::from(property.says(words::ID) && property.is_numeric())
    } else if property.says(words::NAME) {
        if property.name == "file name" { 1.4 } else { 2.0 }
    } else {
        1.0
    }
}

/// The properties of `features` that could name lines, the likeliest 30.
fn candidates<'a>(properties: &'a [Property<'a>], features: usize) -> Vec<&'a Property<'a>> {
    let common = properties.iter().filter(|it| 3 * it.holders >= features && it.distinct.len() <= 2000);
    ranked(common, |property| -rank(property)).into_iter().take(30).collect()
}

/// The properties in which stations and track name the same lines.
fn agreeing<'a>(
    of_stations: &[&'a Property],
    stations: usize,
    of_track: &[&'a Property],
    pieces: usize,
) -> Option<(&'a str, &'a str)> {
    let mut pairs = Vec::new();
    let keys = |property: &Property, splitter: &Splitter| -> BTreeSet<String> {
        property.distinct.iter().flat_map(|value| splitter.split(value)).map(|(key, _)| key).gather()
    };
    let listing: Vec<_> =
        of_stations.iter().filter(|it| it.is_of_lines() || 2 * it.distinct.len() <= stations).collect();
    for track in of_track {
        let splitter = Splitter::new(track.distinct.iter().copied());
        let lines = keys(track, &splitter);
        for station in listing.iter().filter(|it| it.distinct.len() <= 400) {
            let listed = keys(station, &splitter);
            let shared = lines.intersection(&listed).count();
            let agreement = shared as f64 / lines.len().min(listed.len()).max(1) as f64;
            let is_telling = shared > 1 || rank(station) > 2.0 && lines.len().min(listed.len()) == 1;
            if agreement >= 0.5 && is_telling && rank(track) >= 1.0 {
                let coverage = station.holders as f64 / stations as f64 + track.holders as f64 / pieces as f64;
                let score =
                    agreement * coverage * (rank(track) + 0.1 * rank(station)) * if shared > 1 { 1.0 } else { 0.3 };
                pairs.push((station.name, track.name, score));
            }
        }
    }
    highest_scoring(pairs, |pair| Some(pair.2)).map(|(station, track, _)| (station, track))
}

/// Whether some station has two of a property's values, as an interchange has of lines, and as none has of districts.
fn meets_itself(property: &Property, stations: &[&Feature]) -> bool {
    let is_list = |value: &&str| list_items(value).filter(|item| property.distinct.contains(item)).count() > 1;
    let mut value_at = BTreeMap::new();
    let differs = |&(station, value): &(usize, &str)| match stations[station].shape {
        Shape::Point(at) => *value_at.entry(at.map(f64::to_bits)).or_insert(value.to_owned()) != value,
        Shape::Track(_) => false,
    };
    !property.says(words::PERIOD) && (property.distinct.iter().any(is_list) || property.values.iter().any(differs))
}

/// Whether some value is in two places, as a line is, and as the name of a station with two platforms is not.
fn spans_places(property: &Property, stations: &[&Feature]) -> bool {
    let mut first_with = BTreeMap::new();
    property.values.iter().any(|&(station, value)| {
        match (&stations[*first_with.entry(value).or_insert(station)].shape, &stations[station].shape) {
            (Shape::Point(a), Shape::Point(b)) => position(*a).crow_km(position(*b)) > NAMESAKE_KM,
            _ => false,
        }
    })
}

/// The lines of each station, and of each piece of track.
pub fn read(stations: &[&Feature], track: &[&Feature], context: &mut ImportContext) -> (Vec<Listed>, Vec<Listed>) {
    let (all_of_stations, all_of_track) = (properties(stations), properties(track));
    let of_stations = candidates(&all_of_stations, stations.len());
    let of_track = candidates(&all_of_track, track.len());
    let agreed = agreeing(&of_stations, stations.len(), &of_track, track.len());
    let alone = highest_scoring(&of_track, |it| {
        let is_per_piece = track.len() > 30 && 2 * it.distinct.len() > track.len();
        let is_constant = it.distinct.len() == 1 && track.len() > 1;
        let is_apt =
            rank(it) > 2.0 || !is_per_piece && (rank(it) > 1.0 || rank(it) == 1.0 && it.is_wordy() && !is_constant);
        is_apt.then(|| rank(it) - 1.7 * f64::from(is_constant))
    });
    let mut track_line = Vec::new();
    if !track.is_empty() {
        let guess = agreed.map(|(_, track)| track).or(alone.map(|it| it.name));
        let is_doubtful = agreed.is_none() && alone.is_none_or(|it| rank(it) < 2.0);
        track_line = choose(
            question("line", "Line of each piece of track", guess).doubtful(is_doubtful),
            &all_of_track,
            context,
        );
    }
    // With track that names its lines otherwise, the stations' lists would only make a second set of lines.
    let own = highest_scoring(of_stations.iter().filter(|_| track_line.is_empty()), |it| {
        let repeats = 2 * it.distinct.len() <= stations.len() && it.distinct.len() > 1 && spans_places(it, stations);
        let is_apt = it.says(words::LINE)
            || it.is_of_lines() && rank(it) > 2.0
            || repeats && (rank(it) > 1.0 || rank(it) == 1.0 && meets_itself(it, stations));
        // "Routes" beside "Line" is what runs there, and not the name of the track.
        is_apt.then(|| rank(it) + f64::from(repeats) + 0.1 * f64::from(it.name.ends_with(['s', 'S'])))
    });
    let guess = agreed.map(|(station, _)| station).filter(|_| !track_line.is_empty()).or(own.map(|it| it.name));
    let asked =
        question("station-line", "Lines of each station", guess).doubtful(own.is_some_and(|it| rank(it) <= 2.0));
    let station_line = choose(asked, &all_of_stations, context);
    let values = |features: &[&Feature], property| {
        features.iter().flat_map(|it| values_of(it, property)).map(str::to_owned).collect::<Vec<_>>()
    };
    let known = [values(stations, &station_line), values(track, &track_line)].concat();
    let splitter = Splitter::new(known.iter().map(String::as_str));
    (splitter.listed(stations, &station_line), splitter.listed(track, &track_line))
}
