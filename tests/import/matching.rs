//! From the names in the demand to stations.

use crate::published::*;

/// The station that `name` is taken for, on a line through `stations`.
fn matched(stations: &[&str], name: &str) -> Option<String> {
    let network = line_of(&[stations, &["Origin Yard", "Other Yard"]].concat());
    let text = format!("from,to,trips\nOrigin Yard,\"{name}\",5\nOther Yard,Origin Yard,1\n");
    let city = read([network, file("t.csv", text)]);
    let Some(flow) = city.demand.flows().find(|flow| flow.trips == 5.0) else {
        // Trips that were lost, or counted within one station, must not pass for unmatched.
        assert_eq!((unmatched(&city), city.provenance.unmatched_trips()), (vec![name], 5.0));
        return None;
    };
    Some(city.network.name(flow.destination.station()).to_owned())
}

#[test]
fn names_match_however_they_are_spelled() {
    let spellings = [
        ("Gare de l'Étoile", "GARE DE L’ETOILE"),
        ("Mühlenstraße", "Muehlenstr."),
        ("Saint John's Road", "St Johns Rd Station"),
        ("Hill & Dale", "Hill and Dale Underground Station"),
        ("桜町", "桜町駅"),
        ("시청역", "시청"),
        ("Foxton-Old Mill", "Foxton"),
        ("Bank", "Bank (Line 2)"),
        ("Bank", "Bank (N,W,7)"),
        ("Harrowgate", "Harowgate"),
        ("Ash", "a01"),
        ("Ash", "11.0"),
        ("Ash", "A1/B7"),
    ];
    for (station, name) in spellings {
        assert_eq!(matched(&[station, "Birch"], name).as_deref(), Some(station), "{name}");
    }
}

#[test]
fn a_wrong_match_is_worse_than_none() {
    let traps: [(&[&str], &str); 11] = [
        (&["Sinchon"], "Sincheon"),
        (&["Hongqiao Railway Station"], "Hongqiao"),
        (&["Weston Town Center"], "Easton Town Center"),
        (&["Park North", "Park South"], "Park"),
        (&["West Hillside"], "Hillside"),
        (&["Hillside-East"], "Hillside"),
        (&["Avenue J"], "Avenue M"),
        (&["116th Street"], "16th Street"),
        (&["Hatfield"], "Hayfield"),
        (&["Western", "Western"], "Western"),
        (&["Ash", "Birch"], "A1/A2"),
    ];
    for (stations, name) in traps {
        assert_eq!(matched(stations, name), None, "{name}");
    }
}

#[test]
fn a_doubtful_name_gets_suggestions_and_the_user_settles_it() {
    let files =
        [line_of(&["Ash", "Birch", "West Hillside"]), file("t.csv", "from,to,trips\nAsh,Hillside,5\nAsh,Birch,1\n")];
    assert_eq!(reviewed(files.clone(), &answers(&[])).1.unmatched[0].suggestions, ["A3"]);
    for station in ["A3", "west hillside"] {
        assert_eq!(reviewed(files.clone(), &matches(&[("hillside", station)])).0.demand.total(), 6.0);
    }
}

#[test]
fn a_lookup_file_turns_codes_into_names_even_where_they_look_like_ids() {
    let lookup = file("codes.csv", "code,station,area\n12,Ash,north\n11,Birch,north\nZ,Cedar,south\nQ,Quince,south\n");
    let files = [town(), lookup, file("t.csv", "from,to,trips\n12,11,5\n12,Z,2\nQ,Z,1\n")];
    let city = read(files.clone());
    assert_eq!((trips(&city).join(", "), unmatched(&city)), ("Ash>Birch 5, Ash>Cedar 2".into(), vec!["Q"]));
    assert_eq!(reviewed(files, &matches(&[("Quince", "Dogwood")])).0.demand.total(), 8.0);
}

#[test]
fn names_win_over_the_row_numbers_of_an_export() {
    let stop = |(name, row): (&str, u8)| point([row.into(), 0.0], serde_json::json!({ "OBJECTID": row, "name": name }));
    let network = layer("n.json", ["Ash", "Birch", "Cedar"].into_iter().zip(1..).map(stop));
    let both = "origin_id,origin_name,destination_id,destination_name,trips\n1,Cedar,2,Ash,50\n1,Cedar,3,Birch,70\n";
    assert_eq!(trips(&read([network.clone(), file("t.csv", both)])), ["Cedar>Ash 50", "Cedar>Birch 70"]);
    assert_noted(&read([network, file("t.csv", "origin,destination,trips\n1,2,50\n1,3,70\n")]), "row numbers");
}
