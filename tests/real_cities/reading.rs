//! Cities as they were published, against the right reading of each.

use nextline::internal::city::{City, Flow, PlaceId};
use nextline::internal::import::{Choices, SourceFile, clean};
use nextline::internal::params::{Model, Parameters};
use nextline::internal::report::write_gtfs;

use crate::data::data_folder;
use crate::published::*;
use crate::towns::evaluator;

/// The files of a folder whose names contain any of `parts`.
pub fn files(folder: &str, parts: &[&str]) -> Vec<SourceFile> {
    let entries = std::fs::read_dir(data_folder().join(folder)).unwrap().map(Result::unwrap);
    let all = entries.map(|entry| file(&entry.file_name().to_string_lossy(), std::fs::read(entry.path()).unwrap()));
    let found: Vec<SourceFile> = all.filter(|file| parts.iter().any(|part| file.name.contains(part))).collect();
    for part in parts {
        assert!(found.iter().any(|file| file.name.contains(part)), "{folder} has no file named like {part:?}");
    }
    found
}

fn size(city: &City) -> (usize, usize, usize) {
    (city.network.station_count(), city.network.lines().len(), city.network.links().len())
}

#[track_caller]
fn assert_trips(city: &City, all: f64, same_station: f64) {
    assert_near(
        city.demand.total() + city.provenance.same_station_trips + city.provenance.unmatched_trips(),
        all,
        0.01,
    );
    assert_near(city.provenance.same_station_trips, same_station, 0.01);
}

fn renamed(choices: Choices) -> Choices {
    let renamed = [
        ("White Flint", "North Bethesda"),
        ("Prince George's Plaza", "Hyattsville Crossing"),
        ("New York Ave", "NoMa-Gallaudet U"),
        ("Largo Town Center", "Downtown Largo"),
    ];
    Choices { filters: choices.filters, ..matches(&renamed) }
}

fn weekday_mornings() -> Choices {
    filters(&[("Ent Date Service Type", "Weekday"), ("Ent Time Period", "AM Peak")])
}

fn sorted(mut texts: Vec<String>) -> Vec<String> {
    texts.sort();
    texts
}

pub fn washingtons_bare_track_gives_the_clean_order() {
    let (raw, clean) = (read(files("raw/washington", &["geojson"])), read(files("clean/washington", &[""])));
    let order = |city| sorted(services(city).iter().map(|it| it.split_once(':').unwrap().1.to_owned()).collect());
    assert_eq!((size(&raw), order(&raw)), ((98, 6, 100), order(&clean)));
    assert_near(raw.network.route_km() / clean.network.route_km(), 1.0, 0.002);
}

pub fn washingtons_workbook_leaves_only_the_four_renamed_stations() {
    let files = files("raw/washington", &["geojson", "2014"]);
    let (city, review) = reviewed(files, &weekday_mornings());
    assert_eq!(unmatched(&city), ["New York Ave", "Largo Town Center", "Prince George's Plaza", "White Flint"]);
    let likeliest = review.unmatched.iter().map(|name| city.network.find(&name.suggestions[0]).unwrap());
    let names = city.network.names(&likeliest.collect::<Vec<_>>());
    assert_eq!(names[1..], ["Downtown Largo", "Hyattsville Crossing", "North Bethesda"]);
}

pub fn washingtons_workbook_gives_the_clean_demand_and_rider_hours() {
    let raw = files("raw/washington", &["geojson", "2014"]);
    let (raw, clean) = (reviewed(raw, &renamed(weekday_mornings())).0, read(files("clean/washington", &[""])));
    assert_trips(&raw, 227_850.62, 1233.76);
    let in_raw = |place: PlaceId| {
        raw.network.stations().position(|it| it.name == clean.network.name(place.station())).unwrap().place()
    };
    // Equal totals rule out trips that only the workbook has, and an empty clean demand.
    assert_near(raw.demand.total() / clean.demand.total(), 1.0, 1e-4);
    for Flow { origin, destination, trips } in clean.demand.flows() {
        assert_near(raw.demand.trips(in_raw(origin), in_raw(destination)), trips, 0.01);
    }
    for routing in ["matched", "shortest", "fewest-transfers"] {
        let hours = |city| evaluator(city, &format!("routing={routing}")).scores_today().rider_hours;
        assert_near(hours(&raw) / hours(&clean), 1.0, 0.01);
    }
}

pub fn washingtons_csv_has_titles_above_its_header() {
    let files = files("raw/washington", &["geojson", "2012"]);
    assert_trips(&reviewed(files, &renamed(filters(&[("Ent Time Period", "AM Peak")]))).0, 236_177.6, 1027.3);
}

pub fn bengalurus_demand_uses_full_names() {
    let files = files("raw/bengaluru", &[""]);
    let city = read(files);
    assert_eq!((size(&city), unmatched(&city)), ((83, 3, 82), vec![]));
    assert_trips(&city, 798_392.0, 2910.0);
    assert_noted(&city, "Set aside station-order.json");
}

pub fn london_has_a_matrix_per_year() {
    let files = files("raw/london", &[""]);
    let (city, _) = reviewed(files, &filters(&[("Year", "2016")]));
    assert_eq!((city.demand.total(), unmatched(&city)), (4_884_866.0, vec![]));
    assert!(
        services(&city)
            .iter()
            .any(|it| it.starts_with("Victoria: Brixton, Stockwell") && it.matches(',').count() == 15)
    );
}

pub fn barts_rows_are_exits() {
    let files = files("raw/bart", &[""]);
    assert_eq!(unmatched(&read(files.clone())), ["AN", "PC", "ML", "BE"]);
    let (city, _) = reviewed(files, &matches(&[("AN", "Antioch"), ("PC", "PCTR")]));
    assert_eq!((city.network.station_count(), city.network.lines().len()), (48, 6));
    assert_trips(&city, 420_286.38, 1870.48);
    let [richmond, embarcadero, berkeley] = ["RICH", "EMBR", "DBRK"].map(|id| city.network.find(id).unwrap().place());
    assert_near(city.demand.trips(richmond, embarcadero), 530.52, 0.01);
    assert_near(city.demand.trips(embarcadero, richmond), 424.62, 0.01);
    assert_near(city.demand.trips(berkeley, richmond), 369.24, 0.01);
}

pub fn berlins_overpass_export_is_one_network() {
    let files = files("raw/networks-only", &["berlin"]);
    let network = read(files).network;
    assert_eq!(
        (network.station_count(), network.lines().len(), network.services().count(), network.components().len()),
        (175, 9, 9, 1)
    );
}

pub fn kyivs_interchanges_have_two_names() {
    let files = files("raw/networks-only", &["kyiv"]);
    let (city, review) = reviewed(files, &Choices::default());
    assert_eq!((size(&city), review.joins.len(), city.network.components().len()), ((49, 3, 49), 3, 1));
}

pub fn milan_has_track_but_no_stations() {
    let files = files("raw/networks-only", &["milan"]);
    assert_refused(files, &Choices::default(), &["milan_metro", "track but no stations"]);
}

pub fn clean_cities_are_read_as_they_stand_and_survive_gtfs() {
    for name in ["washington", "bengaluru", "london"] {
        let files = files(&format!("clean/{name}"), &[""]);
        let text = |name| String::from_utf8_lossy(&files.iter().find(|it| it.name == name).unwrap().bytes).into_owned();
        let strict = clean::read_city(&text(clean::NETWORK_FILE), Some(&text(clean::DEMAND_FILE))).unwrap();
        let (city, review) = reviewed(files, &Choices::default());
        assert!(city.network.route_km() > 0.0 && city.demand.total() > 0.0, "{name}");
        assert!(city == strict && !review.in_doubt, "{name}");
        let again = read([file(
            "feed.zip",
            write_gtfs(&city, &Parameters { model: Model::Realistic, ..Parameters::default() }, &Default::default()),
        )]);
        assert_eq!((again.network.stations(), services(&again)), (city.network.stations(), services(&city)));
        assert_near(again.network.route_km(), city.network.route_km(), 1e-6);
    }
}

pub fn washingtons_feed_gives_a_usual_weekdays_times() {
    let files = files("raw/washington-gtfs", &[""]);
    for choices in [Choices::default(), answers(&[("day", "2023-11-29"), ("hours", "07:00-10:00")])] {
        let (city, _) = reviewed(files.clone(), &choices);
        assert_eq!((city.network.station_count(), city.network.lines().len()), (98, 6));
        let red = city.network.lines().iter().find(|line| line.name.to_lowercase().starts_with('r')).unwrap();
        assert_eq!(red.services.len(), 1);
        assert_near(red.services[0].running_times.iter().map(|time| time.minutes().unwrap()).sum(), 70.0, 0.5);
        assert_near(red.services[0].headway_minutes.unwrap(), 5.4, 0.1);
    }
}

pub fn singapores_entrances_and_outlines_are_no_stations() {
    let (city, _) = reviewed(files("raw/singapore", &[""]), &filters(&[("DAY_TYPE", "WEEKDAY")]));
    assert!((150..=172).contains(&city.network.station_count()) && (9..=11).contains(&city.network.lines().len()));
    assert_near(city.demand.total() + city.provenance.same_station_trips, 2_646_735.0, 0.5);
    let tampines = city.network.station_ids().find(|&station| city.network.name(station) == "Tampines").unwrap();
    assert_eq!(city.network.lines_at(tampines).count(), 2);
}

pub fn madrids_lines_are_not_its_directions() {
    let network = read(files("raw/madrid", &[""])).network;
    assert_eq!((network.lines().len(), network.components().len()), (13, 1));
    // The file has 242 names. Two pairs of them are each one interchange.
    assert_eq!(network.station_count(), 240);
    for name in ["EMBAJADORES / ACACIAS", "NOVICIADO / PLAZA DE ESPAÑA"] {
        assert!(network.stations().iter().any(|station| station.name == name), "{name}");
    }
}

pub fn istanbuls_unbuilt_stations_are_left_out_and_its_names_repaired() {
    let city = read(files("raw/istanbul", &[""]));
    assert_noted(&city, "75");
    assert!(city.network.stations().iter().any(|station| station.name == "Üsküdar"));
    assert!((230..=268).contains(&city.network.station_count()) && (20..=22).contains(&city.network.lines().len()));
}

pub fn moscows_interchanges_are_doubted_and_their_fixes_make_one_network() {
    let files = files("raw/moscow", &[""]);
    let (city, mut choices) = (read(files.clone()), Choices::default());
    assert_eq!((city.network.lines().len(), city.network.services().filter(|it| it.is_ring()).count()), (14, 2));
    let joins = city
        .provenance
        .doubts
        .iter()
        .filter_map(|doubt| doubt.fixes.first())
        .filter(|fix| fix.flags[0].key.name() == "join");
    joins.for_each(|fix| choices.apply(fix));
    assert!(choices.joins.len() >= 16);
    let joined = reviewed(files, &choices).0.network;
    assert_eq!(joined.components().len(), 1);
    assert_eq!(
        joined
            .stations()
            .iter()
            .filter(|station| station.name.contains("Смоленская") || station.name.contains("Smolenskaya"))
            .count(),
        2
    );
}

pub fn londons_circle_has_no_link_that_skips_paddington() {
    let network = read(files("raw/london", &["tfl"])).network;
    let ends = ["940GZZLUBWT", "940GZZLUERC"].map(|id| network.find(id).unwrap());
    assert!(network.links().keys().all(|link| !ends.iter().all(|end| link.ends().contains(end))));
}

pub fn sound_cities_raise_no_doubt() {
    let clean = ["washington", "washington-2014", "bengaluru", "london", "bart-2017"]
        .map(|city| files(&format!("clean/{city}"), &[""]));
    let raw = [
        ("washington", "geojson"),
        ("washington-gtfs", ""),
        ("bengaluru", ""),
        ("networks-only", "berlin"),
        ("networks-only", "kyiv"),
    ];
    for files in clean.into_iter().chain(raw.map(|(city, part)| files(&format!("raw/{city}"), &[part]))) {
        assert_eq!(read(files).provenance.doubts, []);
    }
}
