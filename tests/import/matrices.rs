//! Demand with a row and a column per station.

use crate::published::*;

const TRIPS: [&str; 4] = ["Ash>Birch 1", "Ash>Cedar 2", "Birch>Ash 3", "Cedar>Birch 4"];

#[test]
fn a_matrix_is_read_without_its_titles_and_totals() {
    let forms = [
        ",Ash,Birch,Cedar\nAsh,,1,2\nBirch,3,,\nCedar,,4,\n",
        "Ash,Birch,Cedar\nAsh,0,1,2\nBirch,3,0,0\nCedar,0,4,0\n",
        "May 2020\n\nFrom/To,Ash,Birch,Cedar,Total\nAsh,x,1,2,3\nBirch,3,x,-,3\nCedar,-,4,x,4\nTotal,3,5,2,10\nNote: rounded\n",
        ",Ash,Birch,Cedar,Kokku\nAsh,0,1,2,3\nBirch,3,0,0,3\nCedar,0,4,0,4\nKokku,3,5,2,10\n",
        "Cedar,Birch,Ash,from/to\n2,1,0,Ash\n0,0,3,Birch\n0,4,0,Cedar\n",
        ",Ash,Birch,Cedar,remarks\nAsh,,1,2,checked\nBirch,3,,,\nCedar,,4,,checked\n",
        ",11,12,13\n11,0,1,2\n12,3,0,0\n13,0,4,0\n",
        "code,name,A1,A2,A3\nA1,Ash,0,1,2\nA2,Birch,3,0,0\nA3,Cedar,0,4,0\n",
        ",,Ash,Birch,Cedar\n,,11,12,13\nAsh,11,0,1,2\nBirch,12,3,0,0\nCedar,13,0,4,0\n",
    ];
    for text in forms {
        let city = with_demand(text);
        assert_eq!((trips(&city), unmatched(&city)), (TRIPS.map(String::from).into(), vec![]), "{text}");
    }
}

#[test]
fn rows_are_exits_where_the_labels_or_the_user_say_so() {
    let body = "Ash,Birch,Cedar\nAsh,0,3,0\nBirch,1,0,4\nCedar,2,0,0\n";
    for head in ["To \\ From,", "Exit station,Entry station\n,", ",Origin\n,", "Rows are destinations\n,"] {
        assert_eq!(trips(&with_demand(format!("{head}{body}"))), TRIPS, "{head}");
    }
    let files = [town(), file("t.csv", format!(",{body}"))];
    assert_noted(&read(files.clone()), "--read rows=");
    assert_eq!(trips(&reviewed(files, &answers(&[("rows", "destinations")])).0), TRIPS);
}

#[test]
fn one_of_several_matrices_is_read() {
    let below = "Weekday\n,Ash,Birch\nAsh,0,1\nBirch,2,0\n\nSunday\n,Ash,Birch\nAsh,0,10\nBirch,20,0\n";
    let beside = "Weekday,,,,Sunday\n,Ash,Birch,,,Ash,Birch\nAsh,0,1,,Ash,0,10\nBirch,2,0,,Birch,20,0\n";
    for text in [below, beside] {
        assert_eq!(with_demand(text).demand.total(), 3.0, "{text}");
        let (sunday, _) = reviewed([town(), file("t.csv", text)], &answers(&[("matrix", "sunday")]));
        assert_eq!(sunday.demand.total(), 30.0, "{text}");
    }
}

#[test]
fn a_column_before_the_stations_is_a_filter() {
    let text = "year,from,Ash,Birch\n2020,Ash,,1\n2020,Birch,2,\n2021,Ash,,10\n2021,Birch,20,\n";
    assert_eq!(reviewed([town(), file("t.csv", text)], &filters(&[("year", "2021")])).0.demand.total(), 30.0);
}

#[test]
fn the_columns_under_one_station_are_added_up_without_their_total() {
    let city = with_demand(
        "発駅,Ash,,,Birch,,,Cedar\n,定期,定期外,計,定期,定期外,計,定期,定期外,計\n\
         Ash,0,0,0,1,2,3,4,5,9\nBirch,6,7,13,0,0,0,0,0,0\nCedar,0,0,0,8,9,17,0,0,0\n",
    );
    assert_eq!(trips(&city), ["Ash>Birch 3", "Ash>Cedar 9", "Birch>Ash 13", "Cedar>Birch 17"]);
}

#[test]
fn numbered_columns_take_the_names_of_their_rows() {
    let city = with_demand("No,Station,1,2,3,4\n1,Dogwood,0,5,0,0\n2,Cedar,0,0,6,0\n3,Birch,0,0,0,7\n4,Ash,0,0,0,0\n");
    assert_eq!(trips(&city), ["Birch>Ash 7", "Cedar>Birch 6", "Dogwood>Cedar 5"]);
}

#[test]
fn numbers_under_no_station_are_not_passed_off_as_totals() {
    let city = with_demand("from,Ash,,Birch,Cedar\nAsh,0,7,1,2\nBirch,3,7,0,4\nCedar,5,7,6,0\n");
    assert_noted(&city, "1 column of the matrix with numbers but no station");
}
