//! Minutes and headways, from GTFS and from clean files.

use nextline::internal::city::{City, RunningTime};
use nextline::internal::import::{SourceFile, clean};

use crate::published::*;

/// Birch is a quarter of the way from Ash to Cedar. Dogwood and Elm are the ends of two branches.
const STOPS: &str = "stop_id,stop_name,stop_lat,stop_lon\nA,Ash,48,11\nB,Birch,48,11.01\nC,Cedar,48,11.04\nD,Dogwood,48.01,11.06\nE,Elm,47.99,11.06\n";
/// Monday 6 to Sunday 26 January 2025.
const CALENDAR: &str = "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n\
    weekday,1,1,1,1,1,0,0,20250106,20250126\nweekend,0,0,0,0,0,1,1,20250106,20250126\n";

/// Trains on one pattern, each way.
#[derive(Clone, Copy)]
struct Trains {
    calendar: &'static str,
    stops: &'static str,
    /// In minutes of the service day: the first departure, the end of departures, and the headway.
    times: [u32; 3],
    link_minutes: u32,
}

const ALL_DAY: Trains = Trains { calendar: "weekday", stops: "ABC", times: [300, 1380, 10], link_minutes: 3 };

fn feed(trains: &[Trains], others: &[(&str, &str)]) -> Vec<SourceFile> {
    let mut trips = "route_id,service_id,trip_id\n".to_owned();
    let mut calls = "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n".to_owned();
    for (number, &Trains { calendar, stops, times: [first, end, headway], link_minutes }) in trains.iter().enumerate() {
        for start in (first..end).step_by(headway as usize) {
            for stops in [stops.to_owned(), stops.chars().rev().collect()] {
                let id = format!("{number}-{start}-{stops}");
                trips += &format!("m,{calendar},{id}\n");
                for (stop, sequence) in stops.chars().zip(0..) {
                    let minute = start + sequence * link_minutes;
                    let time = format!("{}:{:02}:00", minute / 60, minute % 60);
                    calls += &format!("{id},{time},{time},{stop},{sequence}\n");
                }
            }
        }
    }
    let mut tables = vec![
        ("stops", STOPS),
        ("routes", "route_id,route_short_name,route_type\nm,M,1\n"),
        ("trips", &trips),
        ("stop_times", &calls),
        ("calendar", CALENDAR),
    ];
    tables.retain(|(name, _)| others.iter().all(|(other, _)| other != name));
    tables.extend(others.iter().filter(|(_, text)| !text.is_empty()));
    tables.into_iter().map(|(name, text)| file(&format!("{name}.txt"), text)).collect()
}

/// Such as "ABC 3+3 every 10", each the way round that sorts first.
fn times(city: &City) -> Vec<String> {
    let mut all = Vec::new();
    for service in city.network.services() {
        let service =
            if service.stations.first() > service.stations.last() { service.reversed() } else { service.clone() };
        let minutes: Vec<String> =
            service.running_times.iter().map(|time| time.minutes().unwrap().to_string()).collect();
        all.push(format!(
            "{} {} every {}",
            city.network.text_ids(&service.stations).concat(),
            minutes.join("+"),
            service.headway_minutes.unwrap()
        ));
    }
    all.sort();
    all
}

fn times_at(files: &[SourceFile], choices: &[(&str, &str)]) -> Vec<String> {
    times(&reviewed(files.to_vec(), &answers(choices)).0)
}

#[test]
fn the_default_is_a_weekdays_morning_peak_and_the_user_can_pick_another() {
    let peak = Trains { times: [425, 600, 10], link_minutes: 4, ..ALL_DAY };
    let files =
        feed(&[ALL_DAY, peak, Trains { calendar: "weekend", times: [300, 1380, 20], link_minutes: 2, ..ALL_DAY }], &[]);
    assert_eq!(times_at(&files, &[]), ["ABC 3.5+3.5 every 5"]);
    assert_noted(&read(files.clone()), "from 07:00 to 10:00 on Tuesday 2025-01-07");
    assert_eq!(times_at(&files, &[("hours", "12:00-14:30")]), ["ABC 3+3 every 10"]);
    assert_eq!(times_at(&files, &[("day", "2025-01-11")]), ["ABC 2+2 every 20"]);
}

#[test]
fn the_usual_day_is_neither_a_holiday_nor_the_busiest() {
    let trains = [
        ALL_DAY,
        Trains { calendar: "works", times: [300, 1380, 4], ..ALL_DAY },
        Trains { calendar: "holiday", times: [300, 1380, 15], ..ALL_DAY },
    ];
    let exceptions = "service_id,date,exception_type\nweekday,20250107,2\nholiday,20250107,1\nweekday,20250108,2\nworks,20250108,1\n";
    let files = feed(&trains, &[("calendar_dates", exceptions)]);
    assert_eq!(times_at(&files, &[]), ["ABC 3+3 every 10"]);
    assert_eq!(times_at(&files, &[("day", "2025-01-08")]), ["ABC 3+3 every 4"]);

    let dates = "service_id,date,exception_type\nholiday,20250107,1\nworks,20250108,1\nweekday,20250109,1\nweekday,20250114,1\n";
    assert_noted(&read(feed(&trains, &[("calendar", ""), ("calendar_dates", dates)])), "Thursday 2025-01-09");
}

#[test]
fn a_day_or_hours_without_trains_get_a_message_with_the_fix() {
    let files = feed(&[ALL_DAY], &[]);
    for (choice, phrase) in [
        (("day", "2026-03-02"), "No train runs on Monday 2026-03-02. The feed runs from 2025-01-06 to 2025-01-26"),
        (("day", "2025-01-11"), "No train runs on Saturday"),
        (("day", "2025-02-30"), "is no date"),
        (("hours", "02:00-03:00"), "No train leaves from 02:00 to 03:00"),
        (("hours", "morning"), "as in 07:00-10:00"),
    ] {
        assert_refused(files.clone(), &answers(&[choice]), &[&format!("--read {}", choice.0), phrase]);
    }
}

#[test]
fn times_past_midnight_belong_to_the_day_before() {
    let files = feed(&[ALL_DAY, Trains { times: [1440, 1560, 30], link_minutes: 2, ..ALL_DAY }], &[]);
    assert_eq!(times_at(&files, &[("day", "2025-01-07"), ("hours", "00:00-02:00")]), ["ABC 2+2 every 30"]);
    assert_eq!(times_at(&files, &[("day", "2025-01-06"), ("hours", "23:00-01:00")]), ["ABC 2+2 every 60"]);
    assert_refused(files, &answers(&[("day", "2025-01-06"), ("hours", "00:00-02:00")]), &["No train leaves"]);
}

#[test]
fn frequencies_give_the_headway_and_their_trip_the_minutes() {
    let frequencies = "trip_id,start_time,end_time,headway_secs\n0-0-ABC,05:00:00,08:00:00,600\n0-0-ABC,08:00:00,24:00:00,300\n\
        0-0-CBA,05:00:00,08:00:00,600\n0-0-CBA,08:00:00,24:00:00,300\n";
    let files = feed(&[Trains { times: [0, 1, 1], ..ALL_DAY }], &[("frequencies", frequencies)]);
    assert_eq!(times_at(&files, &[]), ["ABC 3+3 every 6"]);
}

fn one_trip(calls: &str) -> Vec<SourceFile> {
    let calls = format!("trip_id,arrival_time,departure_time,stop_id,stop_sequence\n{calls}");
    feed(&[], &[("trips", "route_id,service_id,trip_id\nm,weekday,t\n"), ("stop_times", &calls)])
}

#[test]
fn blank_times_are_shared_by_distance_and_a_layover_is_no_running_time() {
    let files = one_trip("t,7:55:00,8:00:00,A,1\nt,,,B,2\nt,8:08:00,8:20:00,C,3\n");
    assert_eq!(times_at(&files, &[]), ["ABC 2+6 every 180"]);
    let files = one_trip("t,23:58:00,23:58:00,A,1\nt,00:01:00,00:02:00,B,2\nt,00:05:00,,C,3\n");
    assert_eq!(times_at(&files, &[]), ["ABC 4+3 every 180"]);
}

#[test]
fn times_that_cannot_be_right_are_left_out_and_named() {
    for calls in ["t,8:00:00,,A,1\nt,7:50:00,,B,2\n", "t,8:00:00,,A,1\nt,soon,,B,2\n", "t,8:00:00,,A,1\nt,,,B,2\n"] {
        let city = read(one_trip(calls));
        assert!(
            city.network
                .services()
                .all(|service| service.running_times.is_empty() && service.headway_minutes.is_none())
        );
        assert_noted(&city, "Left 1 trip out of the timetable");
    }
}

#[test]
fn branches_and_short_turns_each_have_their_own_headway() {
    let on = |stops, headway| Trains { stops, times: [300, 1380, headway], ..ALL_DAY };
    let files = feed(&[on("ABCD", 12), on("ABCE", 20), on("BC", 10)], &[]);
    assert_eq!(times_at(&files, &[]), ["ABCD 3+3+3 every 12", "ABCE 3+3+3 every 20", "BC 3 every 10"]);
    // Two trains to the depot make half of the stops, and so count as one.
    let files = feed(&[on("ABCD", 10), Trains { stops: "CD", times: [500, 501, 1], ..ALL_DAY }], &[]);
    assert_eq!(times_at(&files, &[]), ["ABCD 3+3+3 every 9.73"]);
}

#[test]
fn a_branch_with_no_train_in_those_hours_adds_no_frequency() {
    let city = read(feed(
        &[Trains { stops: "ABCD", ..ALL_DAY }, Trains { stops: "ABCE", calendar: "weekend", ..ALL_DAY }],
        &[],
    ));
    assert_eq!(times(&city), ["ABCD 3+3+3 every 10", "ABCE 3+3+3 every 1440"]);
    assert_noted(&city, "No train serves some stations of “M”");
}

#[test]
fn clean_files_carry_the_times_and_name_the_line_whose_are_bad() {
    let city = read(feed(&[ALL_DAY], &[]));
    let text = clean::write_network(&city);
    assert_eq!(times(&read([file("network.geojson", &text)])), ["ABC 3+3 every 10"]);
    let partly = read([file("n.geojson", text.replace("[3.0,3.0]", "[3.0,null]"))]);
    assert_eq!(
        partly.network.services().next().unwrap().running_times,
        [RunningTime::Minutes(3.), RunningTime::Unknown]
    );
    for (good, bad, phrase) in [
        ("[3.0,3.0]", "[3.0]", "running time"),
        ("[3.0,3.0]", "[3.0,-1]", "running time"),
        ("\"headway\":10.0", "\"headway\":0", "headway"),
    ] {
        assert_refused([file("n.geojson", text.replace(good, bad))], &answers(&[]), &["n.geojson", "“M”", phrase]);
    }
}

#[test]
fn rows_of_a_timetable_that_cannot_be_read_are_named() {
    let frequencies = "trip_id,start_time,end_time,headway_secs\n0-300-ABC,6:00:00,9:00:00,n/a\n";
    for (name, text, phrase) in [
        ("frequencies", frequencies, "frequencies.txt, from row 2"),
        ("calendar", &CALENDAR.replace("1,1,20250106", "1,1,soon"), "calendar.txt, from row 3"),
        ("calendar", &CALENDAR.replace("weekday", "Weekday"), "No calendar has the service_id of 216 trips"),
        ("calendar_dates", "Holidays\nservice_id,date,exception_type\nweekday,20250107,2\n", "Left out 2 rows"),
    ] {
        assert_noted(&read(feed(&[ALL_DAY], &[(name, text)])), phrase);
    }
}
