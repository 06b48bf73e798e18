//! The map, judged by its markup.

use nextline::internal::city::{Colour, Line, Network, Position, Service, Station, StationId, StationPair};
use nextline::internal::drawing::{Layer, Layout, Mark, OtherLine, PairValue, Picture, Theme, View, series_colour};
use nextline::internal::import::clean::read_city;
use proptest::prelude::*;

const SIZE: [f64; 2] = [800.0, 600.0];
const CENTRE: Position = Position { lon: 179.99, lat: -40.0 };

fn ids(indices: &[usize]) -> Vec<StationId> {
    indices.iter().copied().map(StationId::new).collect()
}

fn between(a: usize, b: usize, value: f64) -> PairValue {
    PairValue { stations: StationPair::new(StationId::new(a), StationId::new(b)), value }
}

/// Stations at these km east and north of a place by the date line. Their ids sort in the order given.
fn network(places: &[(&str, [f64; 2])], lines: &[Vec<usize>]) -> Network {
    let station = |(index, &(name, km)): (usize, &(&str, [f64; 2]))| Station {
        id: format!("s{index:03}"),
        name: name.to_owned(),
        position: CENTRE.moved_km(km),
        weight: None,
    };
    let stations: Vec<Station> = places.iter().enumerate().map(station).collect();
    let line = |(index, stops): (usize, &Vec<usize>)| Line {
        name: format!("Line {index}"),
        colour: Colour::fallback(index),
        services: vec![Service::straight(ids(stops), &stations)],
    };
    let lines = lines.iter().enumerate().map(line).collect();
    Network::new(stations, lines).unwrap()
}

fn berlin() -> Network {
    read_city(include_str!("../cities/berlin/network.geojson"), None).unwrap().network
}

fn fitted(network: &Network) -> (Layout, View) {
    let layout = Layout::new(network);
    let view = layout.fit(&[], SIZE, [0.0; 4]);
    (layout, view)
}

/// What follows each opening `<name`, up to the next.
fn elements<'a>(markup: &'a str, name: &str) -> Vec<&'a str> {
    markup.split(&format!("<{name}")).skip(1).collect()
}

fn attribute<'a>(element: &'a str, name: &str) -> Option<&'a str> {
    element.split('>').next()?.split(&format!(" {name}=\"")).nth(1)?.split('"').next()
}

/// The text of each `<name>` element, with the lines of a wrapped label joined by nothing.
fn texts_of(markup: &str, name: &str) -> Vec<String> {
    let mut texts = Vec::new();
    for element in elements(markup, name) {
        let (inside, _) = element.split_once(&format!("</{name}>")).unwrap();
        let after_each_tag = inside.split('<').map(|part| part.split_once('>').unwrap().1);
        texts.push(after_each_tag.collect());
    }
    texts
}

/// What a reader sees, in the order of drawing. It leaves out the hidden `title` elements.
fn visible_texts(markup: &str) -> Vec<String> {
    texts_of(markup, "text")
}

/// Left, top, right and bottom of each label, for names of digits: those of DejaVu Sans have one known width.
fn label_boxes(markup: &str) -> Vec<[f64; 4]> {
    let mut boxes = Vec::new();
    for (label, text) in elements(markup, "text").into_iter().zip(visible_texts(markup)) {
        let [x, y, size] = ["x", "y", "font-size"].map(|name| attribute(label, name).unwrap().parse::<f64>().unwrap());
        let digit_em = if attribute(label, "font-weight").is_some() { 0.696 } else { 0.637 };
        let width = text.len() as f64 * digit_em * size;
        let left = match attribute(label, "text-anchor") {
            Some("end") => x - width,
            Some(_) => x - width / 2.0,
            None => x,
        };
        boxes.push([left, y - 0.92 * size, left + width, y + 0.23 * size]);
    }
    boxes
}

fn overlap(a: [f64; 4], b: [f64; 4]) -> bool {
    a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3]
}

/// One picture of each layer, each with all else that a picture can hold.
fn every_picture(stations: &[usize], value: f64) -> Vec<Picture> {
    let values = [value, -0.5 * value, 0.0];
    let links: Vec<_> = stations.windows(2).zip(values).map(|(hop, value)| between(hop[0], hop[1], value)).collect();
    let stations = ids(stations);
    let title = || "Riders <i>".to_owned();
    let layers = [
        Layer::None,
        Layer::Pairs { title: title(), values: links.clone() },
        Layer::Links { title: title(), values: links },
        Layer::Places { title: title(), values: vec![value; 40].into() },
        Layer::Trip { before: vec![stations.clone(), Vec::new()], after: vec![stations.clone()] },
    ];
    let other = OtherLine { stations: stations.clone(), tag: "<".into(), name: title(), colour: series_colour(0) };
    let picture = |layer| Picture {
        proposal: stations.clone(),
        others: vec![other.clone(); 2],
        marks: stations.iter().copied().zip([Mark::Required, Mark::Excluded, Mark::Selected]).collect(),
        layer,
        theme: Theme::Dark,
        ..Picture::default()
    };
    layers.map(picture).into()
}

/// Up to `most` stations, on a grid so that some coincide, and lines that wander among them.
fn any_network(most: usize) -> impl Strategy<Value = Network> {
    let places = prop::collection::vec((0..12_u8, 0..12_u8, 1..u32::MAX), 2..most);
    let lines = prop::collection::vec(prop::collection::vec(0..most, 2..12), 0..8);
    (places, lines, prop::sample::select(vec![0.0, 1e-7, 0.4, 30.0])).prop_map(|(places, mut lines, km)| {
        for stops in &mut lines {
            stops.iter_mut().for_each(|stop| *stop %= places.len());
            stops.dedup();
        }
        lines.retain(|stops| stops.len() > 1);
        let names: Vec<String> = places.iter().map(|(_, _, number)| number.to_string()).collect();
        let mut named_places = Vec::new();
        for (name, &(east, north, _)) in names.iter().zip(&places) {
            named_places.push((name.as_str(), [f64::from(east) * km, f64::from(north) * km]));
        }
        network(&named_places, &lines)
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 96,
        rng_seed: prop::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn labels_keep_off_each_other_the_stations_the_controls_and_the_edge(network in any_network(90), zoom in 0.3..4.0) {
        let (layout, view) = fitted(&network);
        let view = view.zoomed(zoom, [300.0, 300.0]);
        let picture = Picture { proposal: ids(&[0, 1, 5, 9]), ..Picture::default() };
        let labels = label_boxes(&layout.scene(&view, &picture, &[[100.0, 200.0, 150.0, 100.0]]).markup);
        let stations = network.station_ids().map(|at| layout.point_of(&view, at)).map(|[x, y]| [x, y, x, y]);
        let obstacles: Vec<[f64; 4]> = stations.chain([[100.0, 200.0, 250.0, 300.0]]).collect();
        // An end of the proposal is labelled at any cost.
        let [x, y] = layout.point_of(&view, StationId::new(0));
        if (0.0..SIZE[0]).contains(&x) && (0.0..SIZE[1]).contains(&y) {
            prop_assert!(!labels.is_empty());
        }
        for (index, &label) in labels.iter().enumerate() {
            prop_assert!(label[0] >= 0.0 && label[1] >= 0.0 && label[2] <= SIZE[0] && label[3] <= SIZE[1]);
            prop_assert!(!labels[..index].iter().chain(&obstacles).any(|&other| overlap(label, other)));
        }
    }

    #[test]
    fn any_picture_of_any_network_is_drawn_with_real_numbers(
        network in any_network(20),
        stations in prop::collection::vec(0..30_usize, 0..6),
        value in prop::sample::select(vec![1.0, -4e300, 1e-300, 0.0, f64::NAN, f64::INFINITY]),
        size in prop::sample::select(vec![SIZE, [0.0, 0.0], [30.0, 4000.0]]),
    ) {
        let layout = Layout::new(&network);
        for picture in every_picture(&stations, value) {
            let document = layout.document(&picture, size, "Title", "Caption");
            // A length that is not finite fails a debug assertion. A huge one is written as the largest `i64`.
            prop_assert!(!document.contains("NaN") && !document.contains("922337203685477580"));
            prop_assert!(!document.contains("style") && !document.contains("<i>"));
            let has_proposal = stations.iter().any(|&station| station < network.station_count());
            prop_assert_eq!(document.matches("data-proposal").count(), usize::from(has_proposal));
        }
    }
}

#[test]
fn a_station_without_a_label_has_a_hidden_title() {
    let (network, (layout, view)) = (berlin(), fitted(&berlin()));
    let names: Vec<&str> = network.stations().iter().map(|station| station.name.as_str()).collect();

    let on_screen = layout.scene(&view, &Picture::default(), &[]).markup;
    let (labels, titles) = (visible_texts(&on_screen), texts_of(&on_screen, "title"));
    assert!(!labels.is_empty() && titles.len() < names.len());
    for name in &names {
        assert!(labels.iter().chain(&titles).any(|text| text == name), "{name}");
    }

    let off_screen = layout.scene(&view.panned([1e5, 0.0]), &Picture::default(), &[]).markup;
    assert!(visible_texts(&off_screen).is_empty());
    assert_eq!(texts_of(&off_screen, "title"), names);
}

#[test]
fn more_labels_appear_as_the_map_grows() {
    let (layout, view) = fitted(&berlin());
    let labels = |zoom: f64| {
        let view = view.zoomed(zoom, SIZE.map(|side| side / 2.0)).resized(SIZE.map(|side| side * zoom));
        visible_texts(&layout.scene(&view, &Picture::default(), &[]).markup).len()
    };
    let counts = [0.5, 1.0, 2.0, 8.0].map(labels);
    assert!(counts.is_sorted_by(|fewer, more| fewer < more), "{counts:?}");
}

#[test]
fn every_station_is_labelled_once_it_is_close_enough() {
    let (network, layout) = (berlin(), Layout::new(&berlin()));
    for (index, station) in network.stations().iter_enumerated() {
        let view = layout.fit(&[index], [390.0, 420.0], [0.0; 4]).zoomed(4.0, [195.0, 210.0]);
        let markup = layout.scene(&view, &Picture::default(), &[]).markup;
        // A wrapped label loses the space at its line break.
        let is_its_label = |text: &String| text.replace(' ', "") == station.name.replace(' ', "");
        assert!(visible_texts(&markup).iter().any(is_its_label), "{}", station.name);
    }
}

#[test]
fn the_proposal_is_named_and_labelled_first() {
    let (network, (layout, view)) = (berlin(), fitted(&berlin()));
    let ids = ["bundestag", "stadtmitte", "moritzplatz"];
    let proposal = ids.map(|id| network.find(id).unwrap()).to_vec();
    let scene = layout.scene(&view, &Picture { proposal, ..Picture::default() }, &[]);
    assert!(scene.markup.contains(r#"data-proposal="bundestag,stadtmitte,moritzplatz""#));
    assert_eq!(visible_texts(&scene.markup)[..3], ["Bundestag", "Moritzplatz", "Stadtmitte"]);
    assert_eq!(scene.legend[0].label, "Proposed line");
}

#[test]
fn lines_on_one_track_run_side_by_side() {
    let (layout, view) = fitted(&network(&[("a", [0.0, 0.0]), ("b", [5.0, 0.0])], &[vec![0, 1], vec![1, 0]]));
    let markup = layout.scene(&view, &Picture::default(), &[]).markup;
    let paths = elements(&markup, "path");
    let height = |path| attribute(path, "d").unwrap().split([' ', 'L']).nth(1).unwrap().parse::<f64>().unwrap();
    let width: f64 = attribute(paths[0], "stroke-width").unwrap().parse().unwrap();
    assert!((width..1.3 * width).contains(&(height(paths[0]) - height(paths[1])).abs()));
}

#[test]
fn the_pointer_finds_stations_hops_and_places() {
    let network = network(&[("a", [0.0, 0.0]), ("b", [4.0, 0.0]), ("c", [4.0, 3.0])], &[vec![0, 1]]);
    let (layout, view) = fitted(&network);
    let view = view.zoomed(1.5, [20.0, 30.0]).panned([-40.0, 9.0]);
    let [x, y] = layout.point_of(&view, StationId::new(1));
    assert!(layout.position_at(&view, [x, y]).straight_km(network.stations().raw[1].position) < 1e-6);
    assert_eq!(
        [4.0, 6.0].map(|radius| layout.station_at(&view, [x + 3.0, y + 4.0], radius)),
        [None, Some(StationId::new(1))]
    );
    let hop_at = |px| layout.hop_at(&view, &ids(&[99, 0, 1, 2]), px, 5.0);
    assert_eq!([[x - 50.0, y + 2.0], [x, y - 50.0], [x - 50.0, y - 50.0]].map(hop_at), [Some(1), Some(2), None]);
}

#[test]
fn a_fit_keeps_clear_of_the_insets() {
    let (network, layout) = (berlin(), Layout::new(&berlin()));
    let view = layout.fit(&[], SIZE, [10.0, 300.0, 200.0, 50.0]);
    let points: Vec<[f64; 2]> = network.station_ids().map(|station| layout.point_of(&view, station)).collect();
    assert!(points.iter().all(|[x, y]| (50.0..500.0).contains(x) && (10.0..400.0).contains(y)));
    // A map that shrank to a dot would keep clear too.
    assert!(points.iter().any(|&[x, _]| x < 120.0) && points.iter().any(|&[x, _]| x > 430.0));
}

#[test]
fn the_legend_explains_what_is_drawn() {
    let network = network(&[("a", [0.0, 0.0]), ("b", [4.0, 0.0]), ("c", [4.0, 3.0])], &vec![vec![0, 1]; 40]);
    let (layout, view) = fitted(&network);
    let legend = |layer| {
        let scene = layout.scene(&view, &Picture { layer, ..Picture::default() }, &[]);
        (scene.legend_title, scene.legend.into_iter().map(|entry| entry.label).collect::<Vec<_>>())
    };
    assert_eq!(legend(Layer::None).1[14..], ["Line 14", "and 25 more lines", "Planned station"]);
    let (title, key) =
        legend(Layer::Links { title: "Riders".into(), values: vec![between(0, 1, 4200.0), between(1, 2, -900.0)] });
    assert_eq!(title.as_deref(), Some("Riders"));
    assert_eq!(key, ["+2,000", "+500", "−2,000", "−500"]);
}

#[test]
fn a_document_keeps_text_as_text_and_closes_every_element() {
    let network = network(&[("<b>\"A\"&\u{1}", [0.0, 0.0]), ("محطة", [4.0, 0.0])], &[vec![0, 1]]);
    for picture in every_picture(&[0, 1], 1.0) {
        let document = Layout::new(&network).document(&picture, SIZE, "\"<b>\"", "</svg> & more");
        assert!(document.starts_with(r#"<svg role="img" aria-label="Map of &quot;&lt;b&gt;&quot;""#));
        let texts = visible_texts(&document);
        for expected in ["&lt;b&gt;&quot;A&quot;&amp;", "محطة", "&lt;/svg&gt; &amp; more"] {
            assert!(texts.iter().any(|text| text == expected), "{expected} is not among {texts:?}");
        }
        assert!(!document.contains('\u{1}'));
        let mut open = Vec::new();
        for tag in elements(&document, "").into_iter().map(|element| element.split('>').next().unwrap()) {
            match tag.strip_prefix('/') {
                Some(name) => assert_eq!(open.pop(), Some(name)),
                None if tag.ends_with('/') => {}
                None => open.extend(tag.split(' ').next()),
            }
        }
        assert!(open.is_empty());
    }
}

#[test]
fn a_layout_can_be_shared_between_threads() {
    let (layout, view) = fitted(&berlin());
    let scene = || layout.scene(&view, &Picture::default(), &[]);
    assert_eq!(std::thread::scope(|threads| threads.spawn(scene).join().unwrap()), scene());
}
