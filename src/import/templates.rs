//! Example input files that a user can download and edit.

const STATIONS: &str = "\
name,line,sequence,colour,latitude,longitude
Westgate,Red,1,#d1342f,52.000,5.000
Market,Red,2,#d1342f,52.002,5.020
Harbour,Red,3,#d1342f,52.001,5.045
University,Blue,1,#2a5caa,52.016,5.016
Market,Blue,2,#2a5caa,52.002,5.020
Stadium,Blue,3,#2a5caa,51.987,5.027
";

const TRIPS: &str = "\
origin,destination,trips
Westgate,Market,1200
Westgate,University,900
Harbour,Market,1500
Harbour,University,700
Harbour,Stadium,650
Stadium,Westgate,400
";

/// Returns each file's name and text. Together they make a city, and each opens in a spreadsheet.
pub fn templates() -> [(&'static str, &'static str); 2] {
    [("stations.csv", STATIONS), ("trips.csv", TRIPS)]
}
