//! Zones, suggested sites and new stations, worked out on paper.

use nextline::internal::city::{
    City, CitySummary, ClosedArea, DemandPeriod, Fingerprint, Position, Scenario, Setup, StationId, Zone, find_change,
    site_id,
};
use nextline::internal::import::clean;
use nextline::internal::plan::{Author, Limits, Proposal};
use nextline::internal::report::{forecast, map_caption, network_with_proposal, sentences::money, tables};
use nextline::internal::score::Measure;
use nextline::internal::work::Work;

use crate::towns::{assert_near, evaluator, parameters, plan, stops, town};

fn at(km: [f64; 2]) -> Position {
    Position { lon: 0.0, lat: 0.0 }.moved_km(km)
}

fn with_zones(mut city: City, zones: &[([f64; 2], f64, f64, &str)]) -> City {
    let zone = |&(km, population, jobs, name): &(_, _, _, &str)| Zone {
        position: at(km),
        population,
        jobs,
        name: name.to_owned(),
    };
    city.set_zones(zones.iter().map(zone).collect());
    city
}

/// A line from a to b, and two villages north of a.
fn villages() -> City {
    let city = town(&[('a', 0., 0.), ('b', 10., 0.)], &["ab"], &[("ab", 1000.), ("ba", 1000.)]);
    with_zones(
        city,
        &[
            ([0., 0.], 1000., 0., ""),
            ([10., 0.], 1000., 0., ""),
            ([0., 3.], 9000., 0., "Hill"),
            ([3., 3.], 500., 0., ""),
            ([0., 30.], 7., 0., ""),
        ],
    )
}

fn set_up(city: City, link: &str, scenario: Scenario) -> City {
    Work { parameters: parameters(link), scenario, ..Work::default() }.setup().apply(city)
}

fn site_names(city: &City) -> Vec<String> {
    city.network.names(&Vec::from_iter(city.network.site_marks.suggested.iter().copied()))
}

#[test]
fn a_stations_trips_are_shared_by_pull() {
    let city = town(&[('a', 0., 0.), ('b', 10., 0.), ('s', 0., 3.)], &["ab"], &[("ab", 1000.)]);
    let city = with_zones(city, &[([0., 0.4], 100., 50., ""), ([0., 3.], 900., 0., "")]);
    let evaluator = evaluator(&city, "model=realistic&job-weight=2&catchment-decay=0.05");
    let [a, b, s] = [0, 1, 2].map(|at| stops(&city, "abs")[at].place());
    // 400 m on foot feel like 13 minutes, and 3 km by feeder take 25 + 13.
    let (at_a, at_s) = (200. * (-0.05 * 13_f64).exp(), 900. * (-0.05 * 38_f64).exp());
    let demand = evaluator.model(Measure::Minutes).demand();
    assert_near(demand.trips(a, b), 1000. * at_a / (at_a + at_s), 1e-6);
    assert_near(demand.trips(s, b), 1000. * at_s / (at_a + at_s), 1e-6);
}

#[test]
fn sites_go_where_most_people_are_beyond_a_walk_and_get_usable_names() {
    assert_eq!(villages().zones.len(), 4);
    assert_eq!(
        site_names(&set_up(villages(), "model=realistic", Scenario::default())),
        ["Hill", "4.2 km north-east of A"]
    );
    assert_eq!(site_names(&set_up(villages(), "model=realistic&sites=1", Scenario::default())), ["Hill"]);
    assert_eq!(site_names(&set_up(villages(), "model=simple", Scenario::default())), [""; 0]);
    let site_names_given = [(site_id(at([0., 3.])), "Summit".to_owned())].into();
    let renamed =
        set_up(villages(), "model=realistic&sites=1", Scenario { site_names: site_names_given, ..Scenario::default() });
    assert_eq!((site_names(&renamed), CitySummary::new(&renamed).station_count()), (vec!["Summit".to_owned()], 2));
}

#[test]
fn suggested_sites_keep_a_kilometre_from_all_else() {
    let zones: Vec<_> = (0..900)
        .map(|cell| ([f64::from(cell % 30) * 0.3, f64::from(cell / 30) * 0.3], f64::from(cell * 7 % 50 + 1), 0., ""))
        .collect();
    let city = set_up(with_zones(villages(), &zones), "model=realistic", Scenario::default());
    let network = &city.network;
    assert!(network.station_count() > 30);
    assert!(network.station_ids().all(|a| StationId::range(a.index()).all(|b| network.straight_km(a, b) >= 1.0)));
}

#[test]
fn no_station_goes_into_a_closed_area() {
    let closed_areas = vec![ClosedArea { corners: [[-1., 2.], [1., 2.], [0., 5.]].map(at).to_vec() }];
    let scenario = Scenario { closed_areas, ..Scenario::default() };
    assert_eq!(site_names(&set_up(villages(), "model=realistic", scenario.clone())), ["4.2 km north-east of A"]);
    let inside = site_id(at([0., 3.1]));
    let city = Setup { scenario, site_count: 0, named_stations: [inside.clone()].into() }.apply(villages());
    assert!(Limits::new(&city.network, &parameters("")).unwrap().excludes(city.network.find(&inside).unwrap()));
}

#[test]
fn the_search_builds_a_station_where_people_live() {
    let link = "model=realistic&effort=quick&min-length=1&max-length=3.5&build=extension";
    let city = set_up(villages(), link, Scenario::default());
    let best = plan(&city, link).unwrap().proposals.swap_remove(0);
    assert_eq!(
        (city.network.names(&best.change.stops), best.people_newly_within_walk),
        (vec!["A".to_owned(), "Hill".to_owned()], 9000.)
    );
}

#[test]
fn a_stop_anywhere_costs_a_station_and_is_in_every_export() {
    let (link, site) = ("model=realistic&cost=100&station-cost=70", site_id(at([0., 2.5])));
    let work = Work { parameters: parameters(link), drawn: format!("b,{site}").as_str().into(), ..Work::default() };
    let city = work.setup().apply(villages());
    let (network, summary) = (&city.network, CitySummary::new(&city));
    let change = find_change(network, work.parameters.build, &work.drawn.0).unwrap();
    let limits = Limits::new(network, &work.parameters).unwrap();
    let line = Proposal::new(&evaluator(&city, link), &limits, Author::Drawn, change);
    assert_near(line.cost_millions, 100. * line.length_km + 70., 1e-9);
    assert_eq!(line.people_newly_within_walk, 9000.);
    let entries = line.ridership.entries[1];
    assert!(entries > 100.);

    let exported = network_with_proposal(&summary, &work.parameters, Some(&line.change)).unwrap();
    assert_eq!(exported.network.station_count(), 3);
    let geojson = clean::write_network_with(&exported, &forecast(network, &work.parameters, &line));
    for text in [geojson, tables::stations(network, &work.parameters, &line)] {
        assert!(text.contains(&entries.to_string()) && text.contains("factor of two"), "{text}");
    }
    let caption = map_caption(&summary, &work.parameters, Some(&line), false);
    assert!(
        ["9,000 more people within 800 m", "2.5 km north of A (", "factor of two"]
            .iter()
            .all(|part| caption.contains(part)),
        "{caption}"
    );
}

#[test]
fn a_city_with_zones_is_realistic_unless_a_model_is_named() {
    let city = nextline::City::read(clean::write_city(&villages())).unwrap();
    let model = |parameters: nextline::Parameters| {
        let report = city.score(&parameters, &["b", "at:0.027:0"]).unwrap();
        serde_json::from_str::<serde_json::Value>(report.json()).unwrap()["parameters"]["model"].clone()
    };
    let given = [
        nextline::Parameters::default(),
        nextline::Parameters::from_link("#model=simple").unwrap(),
        nextline::Parameters::preset("paper-1").unwrap(),
    ];
    assert_eq!(given.map(model), ["realistic", "simple", "simple"]);
}

#[test]
fn a_budget_pays_for_track_and_stations() {
    let link = "model=realistic&effort=quick&min-length=1&cost=100&station-cost=200";
    let city = set_up(villages(), link, Scenario::default());
    let free = plan(&city, link).unwrap().proposals.swap_remove(0);
    assert!(free.cost_millions > 520.);
    let bounded = plan(&city, &format!("{link}&budget=520")).unwrap();
    assert_eq!(bounded.proposals[0].change.new_station_count(&city.network), 1);
    assert!(bounded.proposals.iter().all(|line| line.cost_millions <= 520. && line.broken_limits.is_empty()));

    let limits = Limits::new(&city.network, &parameters(&format!("{link}&budget=520"))).unwrap();
    let scored = Proposal::new(&evaluator(&city, link), &limits, Author::Drawn, free.change);
    assert_eq!(scored.broken_limits.iter().map(|limit| limit.key()).collect::<Vec<_>>(), ["budget"]);
    let message = plan(&city, &format!("{link}&budget=80")).unwrap_err().to_string();
    assert_eq!(message, "The budget buys 0.8 km, less than min-length (1 km). Set min-length=0.4.");
}

#[test]
fn costs_are_in_the_users_currency_unless_they_are_a_published_mean() {
    let said =
        ["currency=€", "cost=90&currency=€", "cost=90&currency=INR", "cost=90"].map(|it| money(3840., &parameters(it)));
    assert_eq!(said, ["US$3.8 billion", "€3.8 billion", "INR\u{a0}3.8 billion", "3.8 billion"]);
}

#[test]
fn a_fingerprint_follows_the_city_and_survives_clean_files() {
    let of = |city: &City| Fingerprint::of(city).code;
    let (city, mut other) = (villages(), villages());
    let files = clean::write_city(&city);
    let again = clean::read_whole_city(&files[0].1, Some(&files[1].1), Some(&files[2].1), None).unwrap();
    other.demand.add(StationId::new(0).place(), StationId::new(1).place(), 1.);
    assert!(of(&again) == of(&city) && of(&other) != of(&city));
}

#[test]
fn a_fingerprint_knows_where_people_live_and_what_period_the_trips_cover() {
    let code = |city: &City| Fingerprint::of(city).code;
    let (mut moved, mut hourly) = (villages(), villages());
    let mut zones = moved.zones.clone();
    (zones[0].population, zones[2].population) = (zones[2].population, zones[0].population);
    moved.set_zones(zones);
    hourly.provenance.period = Some(DemandPeriod::labelled("an hour"));
    assert!(code(&moved) != code(&villages()) && code(&hourly) != code(&villages()));
}

#[test]
fn sites_at_the_same_distance_and_bearing_have_different_names() {
    let named_stations = [[4., -4.], [4.01, -4.01]].map(|km| site_id(at(km))).into();
    let network = Setup { named_stations, ..Setup::default() }.apply(villages()).network;
    let names = network.names(&Vec::from_iter(network.site_marks.drawn.iter().copied()));
    assert_eq!(names, ["5.7 km south-east of A", "5.7 km south-east of A, no. 2"]);
}
