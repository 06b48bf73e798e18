//! Choices are followed or refused, never ignored; and clean files need none.

use nextline::internal::city::DemandKind;
use nextline::internal::import::{Choices, SourceFile, clean};
use serde_json::json;

use crate::published::*;

fn files() -> [SourceFile; 2] {
    [town(), file("t.csv", "day,from,to,trips\nMon,Ash,Birch,1\nTue,Ash,Oak,2\n")]
}

#[test]
fn a_choice_that_names_nothing_lists_what_there_is() {
    let mistakes = [
        (answers(&[("cuont", "trips")]), " count, "),
        (answers(&[("count", "riders")]), "“trips”"),
        (answers(&[("sheet", "May")]), "no workbook"),
        (filters(&[("month", "May")]), "“day”"),
        (filters(&[("day", "Wed")]), "“Mon” or “Tue”"),
        (matches(&[("Elm", "Ash")]), "“Oak”"),
        (matches(&[("Oak", "Yew")]), "“Cedar”"),
    ];
    for (choices, phrase) in mistakes {
        assert_refused(files(), &choices, &[phrase]);
    }
}

#[test]
fn answering_every_question_with_its_guess_changes_nothing() {
    let (city, review) = reviewed(files(), &Choices::default());
    let answers = review.questions.into_iter().map(|question| (question.key, question.chosen)).collect();
    let choices = Choices { answers, ..Choices::default() };
    for key in ["name", "line", "origin", "count"] {
        assert!(choices.answers.contains_key(key), "{key} was not asked");
    }
    let (again, _) = reviewed(files(), &choices);
    assert_eq!((again.network, again.demand), (city.network, city.demand));
}

#[test]
fn a_file_can_be_set_aside() {
    let (city, review) = reviewed(files(), &answers(&[("role:t.csv", "ignore")]));
    assert_eq!((city.provenance.demand, &*review.files[0].taken_for), (DemandKind::None, "set aside"));
    assert_noted(&read([town(), file("order.json", r#"{"red": ["A1"]}"#)]), "Set aside order.json");
}

#[test]
fn dropping_a_line_drops_its_own_stations() {
    let stations = [station("A", "1,2", [0.0, 0.0]), station("B", "1", [1.0, 0.0]), station("C", "2", [0.0, 1.0])];
    let (city, _) = reviewed([layer("s.json", stations)], &answers(&[("lines", "2")]));
    assert_eq!((services(&city), city.network.station_count()), (vec!["2: A, C".to_owned()], 2));
}

#[test]
fn clean_files_keep_their_namesakes_and_their_estimate() {
    let stops =
        [("1", 0.0), ("2", 0.01), ("3", 1.0)].map(|(id, km)| point([km, 0.0], json!({ "id": id, "name": "Twin" })));
    let service =
        feature("LineString", json!([at([0.0, 0.0]), at([1.0, 0.0])]), json!({ "name": "L", "stations": ["1", "3"] }));
    let estimated = read([layer("a.txt", stops.into_iter().chain([service]))]).with_estimated_demand();
    let network = file("b", clean::write_network(&estimated));
    let (city, review) = reviewed([file("a", clean::write_demand(&estimated)), network.clone()], &Choices::default());
    assert_eq!(
        (city.network.station_count(), city.provenance.demand, review.in_doubt),
        (3, DemandKind::Estimated, false)
    );
    assert_eq!((city.demand, city.provenance.notes), (estimated.demand, vec![]));
    assert_eq!(read([network.clone()]).provenance.demand, DemandKind::None);
    assert_eq!(read([network, file("counts.csv", "from,to,riders\n1,3,9\n")]).provenance.demand, DemandKind::Observed);
}
