//! Lists of trips: their columns, totals and filters.

use nextline::internal::city::DemandKind;
use nextline::internal::import::{Choices, Sources};

use crate::published::*;

const PERIODS: &str = "day,period,from,to,riders
Weekday,AM,Ash,Birch,10\nWeekday,PM,Ash,Birch,20\nWeekday,Total,Ash,Birch,30\nSaturday,AM,Ash,Birch,4\n";

#[test]
fn every_trip_is_used_same_station_or_unmatched() {
    let city =
        with_demand("o,d,trips\nAsh,Birch,10\nAsh,Ash,5\nAsh,Oak,3\nOak,Yew,2\nBirch,,1\nTotal,,21\nSource: us\n");
    assert_eq!(
        (city.demand.total(), city.provenance.same_station_trips, city.provenance.unmatched_trips()),
        (10.0, 5.0, 6.0)
    );
    assert_eq!((unmatched(&city), city.provenance.demand), (vec!["Oak", "Yew", "(blank)"], DemandKind::Observed));
}

#[test]
fn the_ends_are_the_columns_whose_values_are_stations() {
    let forms = [
        "vuosi,lähtö,määränpää,matkat\n2020,Ash,Birch,100\n2020,Ash,Cedar,7\n",
        "trips,destination,origin\n100,Birch,Ash\n7,Cedar,Ash\n",
        "Ash,Birch,100\nAsh,Cedar,7\n",
        "from,to,No. of passengers\nAsh,Birch,100\nAsh,Cedar,7\n",
        "entry,exit,exits\nAsh,Birch,100\nAsh,Cedar,7\n",
        "O,D,Weekday,Saturday\nAsh,Birch,100,50\nAsh,Cedar,7,40\n",
        "mistä,minne,2019,2020\nAsh,Birch,100,50\nAsh,Cedar,7,40\n",
        "11,12,100\n11,13,7\n",
        "origin code,origin name,destination code,destination name,n\nA1,Ash,A2,Birch,100\nA1,Ash,A3,Cedar,7\n",
        "Survey of May,,\nFrom the gates to the gates,,\n\nfrom,to,count\nAsh,Birch,100\nfrom,to,count\nAsh,Cedar,7\n",
    ];
    for text in forms {
        assert_eq!(trips(&with_demand(text)), ["Ash>Birch 100", "Ash>Cedar 7"], "{text}");
    }
}

#[test]
fn a_row_per_trip_counts_one_each() {
    let text = "trip_id,hour,entry,exit,fare\n71,8,Ash,Birch,2.5\n72,9,Ash,Birch,2.5\n73,9,Cedar,Ash,3\n";
    assert_eq!(trips(&with_demand(text)), ["Ash>Birch 2", "Cedar>Ash 1"]);
}

#[test]
fn an_unclear_count_is_a_question() {
    let files = [town(), file("t.csv", "from,to,AM,PM\nAsh,Birch,100,300\n")];
    let (city, review) = reviewed(files.clone(), &Choices::default());
    assert!(review.questions.iter().any(|question| question.key == "count" && question.doubtful));
    assert!(review.in_doubt);
    assert_noted(&city, "--read count=");
    assert_eq!(reviewed(files, &answers(&[("count", "am"), ("count", "pm")])).0.demand.total(), 400.0);
}

#[test]
fn a_total_is_not_added_to_its_parts_and_the_sum_is_spelled_out() {
    let (city, review) = reviewed([town(), file("t.csv", PERIODS)], &Choices::default());
    assert_eq!((city.demand.total(), review.in_doubt), (34.0, true));
    let summed =
        "Trips are the sum of “riders” in t.csv, where “day” is “Weekday” or “Saturday” and “period” is “AM” or “PM”.";
    assert_eq!(review.summed, summed);
    assert_noted(&city, "--where");
}

#[test]
fn a_filter_shows_the_trips_that_the_others_keep() {
    let (city, review) = reviewed([town(), file("t.csv", PERIODS)], &filters(&[("DAY", "weekday"), ("period", "AM")]));
    let values = |filter: usize| review.filters[filter].values.iter().map(|it| (it.trips, it.kept)).collect::<Vec<_>>();
    assert_eq!(
        (values(0), values(1)),
        (vec![(10.0, true), (4.0, false)], vec![(10.0, true), (20.0, false), (30.0, false)])
    );
    assert_eq!((city.demand.total(), review.in_doubt), (10.0, false));
}

#[test]
fn a_merged_cell_applies_to_the_rows_below_it() {
    let text = "day,from,to,trips\nMon,Ash,Birch,1\n,Ash,Cedar,2\nTue,Ash,Birch,4\n,Ash,Cedar,8\n";
    assert_eq!(reviewed([town(), file("t.csv", text)], &filters(&[("day", "Tue")])).0.demand.total(), 12.0);
}

#[test]
fn two_files_of_trips_are_not_added_up() {
    let files =
        [town(), file("2020.csv", "from,to,trips\nAsh,Birch,1\n"), file("2021.csv", "from,to,trips\nAsh,Birch,2\n")];
    assert_noted(&read(files.clone()), "--read demand=");
    assert_eq!(reviewed(files, &answers(&[("demand", "2021.csv")])).0.demand.total(), 2.0);
}

#[test]
fn demand_and_network_can_come_apart() {
    assert_eq!(read([town()]).provenance.demand, DemandKind::None);
    let sources = Sources::read(vec![file("t.csv", PERIODS)], &mut |_, _| {}).unwrap();
    assert!(!sources.contents().has_network);
    assert!(Sources::read(vec![town()], &mut |_, _| {}).unwrap().contents().has_network);
    assert_refused([file("t.csv", PERIODS)], &Choices::default(), &["t.csv", "Add the network"]);
}

#[test]
fn columns_of_hours_are_added_up() {
    let hours: String = (5..24).map(|hour| format!(",{hour:02}:00")).collect();
    let counts = |row: usize| (5..24).map(|hour| format!(",{}", (hour * 7 + row) % 19)).collect::<String>();
    let pairs = ["Ash,Birch", "Ash,Cedar", "Birch,Ash", "Birch,Cedar", "Cedar,Ash", "Cedar,Birch", "Ash,Dogwood"];
    let rows: String = pairs.iter().enumerate().map(|(row, pair)| format!("{pair}{}\n", counts(row))).collect();
    // Each row holds 0 to 18 in some order.
    assert_eq!(with_demand(format!("from,to{hours}\n{rows}")).demand.total(), 7.0 * 171.0);
    assert_eq!(with_demand("from,to,06-07,07-08\nAsh,Birch,1,80\nAsh,Cedar,2,90\n").demand.total(), 173.0);
}

#[test]
fn money_cards_and_durations_are_not_trips() {
    for header in ["payCard,tapInStop,tapOutStop,payAmount", "卡号,进站站点,出站站点,交易金额"] {
        let city = with_demand(format!("{header}\n9001,Ash,Birch,3500\n9417,Ash,Birch,3500\n9230,Cedar,Ash,2000\n"));
        assert_eq!(trips(&city), ["Ash>Birch 2", "Cedar>Ash 1"], "{header}");
    }
    let fares = file("a.csv", "from,to,fare\nAsh,Birch,25\nAsh,Cedar,30\n");
    assert_eq!(read([town(), fares, file("b.csv", "from,to,n\nAsh,Birch,100\nAsh,Cedar,7\n")]).demand.total(), 107.0);
}

#[test]
fn headers_say_which_end_comes_first() {
    for header in ["tap_off,tap_on", "Desembarque,Embarque", "Estación de bajada,Estación de subida", "Varış,Kalkış"]
    {
        assert_eq!(
            trips(&with_demand(format!("{header},trips\nBirch,Ash,9\nCedar,Ash,7\n"))),
            ["Ash>Birch 9", "Ash>Cedar 7"]
        );
    }
}

#[test]
fn dots_among_small_whole_numbers_set_off_thousands() {
    assert_eq!(with_demand("o,d,viajes\nAsh,Birch,615\nAsh,Cedar,6.230\n").demand.total(), 6845.0);
    assert_eq!(with_demand("o,d,viajes\nAsh,Birch,1615\nAsh,Cedar,6.250\n").demand.total(), 1621.25);
    let clean = with_demand("origin,destination,trips\nA1,A2,615\nA1,A3,6.250\n");
    assert_eq!((clean.demand.total(), clean.provenance.notes.len()), (621.25, town_notes()));
}

fn town_notes() -> usize {
    read([town()]).provenance.notes.len()
}

#[test]
fn a_pivot_table_names_each_origin_once() {
    let city = with_demand("Origin,Destination,Trips\nAsh,Birch,1\n,Cedar,2\n,Dogwood,3\nBirch,Ash,4\n,Cedar,5\n");
    assert_eq!(trips(&city), ["Ash>Birch 1", "Ash>Cedar 2", "Ash>Dogwood 3", "Birch>Ash 4", "Birch>Cedar 5"]);
}

#[test]
fn a_file_cut_off_before_a_rows_stations_is_refused() {
    let cut =
        file("t.csv", "date,hour,from,to,trips\n2024-05-01,8,Ash,Birch,5\n2024-05-01,8,Ash,Cedar,7\n2024-05-02,8,Bi");
    assert_refused([town(), cut], &Choices::default(), &["t.csv, row 4", "cut off"]);
}
