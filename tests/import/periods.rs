//! The period that the demand covers is found or stated, and several days never pass for one.

use nextline::internal::city::{City, CitySummary};
use nextline::internal::import::{Choices, SourceFile, clean};
use nextline::internal::params::Parameters;
use nextline::internal::report::{self, sentences};

use crate::published::*;

fn period(city: &City) -> Option<&str> {
    city.provenance.period.as_ref().map(|period| period.label.as_str())
}

fn by(column: &str, values: &[&str]) -> SourceFile {
    let rows: String = values.iter().map(|value| format!("{value},Ash,Birch,100\n{value},Birch,Cedar,50\n")).collect();
    file(&format!("{}.csv", values[0]), format!("{column},from,to,trips\n{rows}"))
}

#[test]
fn dates_are_counted_and_carried_into_the_figures_and_the_clean_files() {
    let city =
        read([town(), by("when", &["2025-03-01 08:00", "2025-03-01 09:00", "2025-03-02 08:00", "2025-03-03 07:00"])]);
    assert_eq!((period(&city), city.demand.total(), doubt_kinds(&city)), (Some("in 3 days"), 600.0, vec![]));
    let summary = CitySummary::new(&city);
    assert!(sentences::city(&summary).ends_with("600 trips in 3 days"));
    assert_near(report::periods_per_year(&summary, &Parameters::default()), 365.0 / 3.0, 1e-9);
    let again = read(clean::write_city(&city).into_iter().map(|(name, text)| file(name, text)));
    assert_eq!(again.provenance.period, city.provenance.period);
}

#[test]
fn dates_are_known_in_every_usual_form_and_the_first_of_each_month_is_a_month() {
    for (column, dates, expected) in [
        ("when", ["17 Mar 2025", "18 Mar 2025 08:00"], Some("in 2 days")),
        ("when", ["17-OCT-25", "18-OCT-25"], Some("in 2 days")),
        ("when", ["\"March 17, 2025\"", "\"March 18, 2025\""], Some("in 2 days")),
        ("when", ["Jan 2025", "Feb 2025"], Some("in 2 months")),
        ("date", ["45733", "45734.5"], Some("in 2 days")),
        ("date", ["45658", "45689"], Some("in 2 months")),
        ("ticket", ["45733", "45734"], None),
        ("date", ["2025-01-01", "2025-02-01"], Some("in 2 months")),
        ("date", ["2025-01-01", "2025-01-02"], Some("in 2 days")),
        ("month", ["01/01/2025", "01/02/2025"], Some("in 2 months")),
        ("date", ["01/01/2025", "01/02/2025"], Some("in 2 days")),
    ] {
        let rows: String = dates.map(|date| format!("{date},Ash,Birch,100\n{date},Birch,Cedar,50\n")).concat();
        let city = with_demand(format!("{column},from,to,trips\n{rows}"));
        assert_eq!(period(&city), expected, "{column}: {dates:?}");
        assert!(expected.is_none() || doubt_kinds(&city).is_empty(), "{column}: {dates:?}");
    }
}

#[test]
fn kinds_of_day_and_years_are_doubted_until_one_is_kept() {
    for (column, values, kept) in
        [("type", ["Sunday", "Weekday"], Some("a weekday")), ("survey", ["2016", "2015"], None)]
    {
        let files = [town(), by(column, &values)];
        let city = read(files.clone());
        assert_eq!(doubt_kinds(&city), ["summed-periods"]);
        assert!(period(&city).unwrap().ends_with("together"));
        let mut choices = Choices::default();
        choices.apply(&city.provenance.doubts[0].fixes[0]);
        let city = reviewed(files, &choices).0;
        assert_eq!((period(&city), city.demand.total(), doubt_kinds(&city)), (kept, 150.0, vec![]));
    }
}

#[test]
fn the_user_states_a_period_that_the_file_does_not_show() {
    let files = [town(), file("trips.csv", "from,to,riders\nAsh,Birch,5\n")];
    assert_eq!(period(&read(files.clone())), None);
    assert_eq!(period(&reviewed(files.clone(), &answers(&[("period", "12 months")])).0), Some("in 12 months"));
    assert_refused(files, &answers(&[("period", "often")]), &["--read period", "weekday"]);
}

#[test]
fn several_files_are_added_up_only_if_the_user_asks() {
    let files = [town(), by("month", &["2025-01"]), by("month", &["2025-02"]), by("month", &["2025-03"])];
    let first = read(files.clone());
    assert_eq!(
        (period(&first), first.demand.total(), doubt_kinds(&first)),
        (Some("a month"), 150.0, vec!["unused-file"])
    );
    let all = reviewed(files.clone(), &answers(&[("demand", "all")])).0;
    assert_eq!((period(&all), all.demand.total(), doubt_kinds(&all)), (Some("in 3 months"), 450.0, vec![]));
    let two =
        reviewed(files, &flags(&[("read", "demand=all"), ("where", "month=2025-02"), ("where", "month=2025-03")])).0;
    assert_eq!((period(&two), two.demand.total()), (Some("in 2 months"), 300.0));
}

#[test]
fn years_under_each_station_of_a_matrix_are_not_added_up() {
    let matrix = file(
        "od.csv",
        ",Ash,,Birch,,Cedar,\n,2018,2019,2018,2019,2018,2019\nAsh,0,0,1,10,2,20\nBirch,3,30,0,0,4,40\nCedar,5,50,6,60,0,0\n",
    );
    let city = read([town(), matrix.clone()]);
    assert_eq!((city.demand.total(), doubt_kinds(&city)), (21.0, vec!["unused-counts"]));
    assert_eq!(reviewed([town(), matrix], &answers(&[("count", "2019")])).0.demand.total(), 210.0);
}
