//! Stations without track, and networks in tables.

use nextline::internal::city::find_station;
use nextline::internal::import::{SourceFile, templates};

use crate::published::*;

fn services_of(text: &str) -> Vec<String> {
    services(&read([file("stations.csv", text)]))
}

#[test]
fn the_templates_load_without_a_question() {
    let (city, review) = reviewed(templates().map(|(name, text)| file(name, text)), &answers(&[]));
    assert_eq!(services(&city), ["Blue: Stadium, Market, University", "Red: Harbour, Market, Westgate"]);
    assert_eq!((city.demand.total(), review.in_doubt), (5350.0, false));
}

#[test]
fn a_sequence_column_outranks_positions() {
    let text = "Stop;Line;Order;Lat;Lon\nA;1;1;48,00;11,00\nC;1;10;48,00;11,01\nB;1;2;48,00;11,02\n";
    assert_eq!(services_of(text), ["1: A, B, C"]);
}

#[test]
fn a_sequence_may_close_a_ring_or_branch() {
    let ring = "name,line,seq,lat,lon\nA,O,1,48,11\nB,O,2,48,11.02\nC,O,3,48.01,11.01\nA,O,4,48,11\n";
    assert_eq!(services_of(ring), ["O: A, B, C, A"]);
    let fork = "name,line,branch,seq,lat,lon\nA,Y,n,1,48,11\nB,Y,n,2,48.01,11.02\nA,Y,s,1,48,11\nC,Y,s,2,47.99,11.02\n";
    assert_eq!(services_of(fork), ["Y: A, B", "Y: A, C"]);
}

#[test]
fn codes_give_the_lines_and_their_order() {
    let text =
        "code,name,lat,lng\nNS10,C,48.02,11\nNS1,A,48,11\nNS2/EW2,B,48.01,11\nEW1,W,48.01,10.98\nEW3,E,48.01,11.02\n";
    assert_eq!(services_of(text), ["EW: E, B, W", "NS: A, B, C"]);
}

#[test]
fn with_nothing_else_the_order_is_inferred_and_said_to_be() {
    let city =
        read([file("s.csv", "name,line,latitude,longitude\nC,1,48,11.02\nA,1,48,11\nD,1,48.01,11.03\nB,1,48,11.01\n")]);
    assert_eq!(services(&city), ["1: A, B, C, D"]);
    assert_noted(&city, "Inferred the order");
}

#[test]
fn coordinates_are_found_under_headers_in_any_language() {
    let text = "สถานี,สาย,ละติจูด,ลองจิจูด\nกก,เขียว,13.7001,100.5001\nขข,เขียว,13.7101,100.5001\nคค,แดง,13.7201,100.5101\nงง,แดง,13.7301,100.5201\n";
    assert_eq!(services_of(text), ["เขียว: กก, ขข", "แดง: คค, งง"]);
}

#[test]
fn geometry_may_be_wkt_or_geojson_in_a_cell() {
    let stations =
        "the_geom,NAME,LINE\nPOINT (11 48),A,Red\nPOINT Z (11.02 48 5),B,Red\n\"(48.0100, 11.0200)\",C,Red\n";
    let wkt = "line,wkt\nRed,\"MULTILINESTRING ((11 48, 11.01 48.01), (11.01 48.01, 11.02 48, 11.02 48.01))\"\n";
    let json =
        "line;shape\nRed;{\"type\":\"LineString\",\"coordinates\":[[11,48],[11.01,48.01],[11.02,48],[11.02,48.01]]}\n";
    let vertices = "line,sequence,lon,lat\nRed,1,11,48\nRed,2,11.01,48.01\nRed,3,11.02,48\nRed,4,11.02,48.01\n";
    for track in [wkt, json, vertices] {
        let city = read([file("stations.csv", stations), file("track.csv", track)]);
        assert_eq!(services(&city), ["Red: A, B, C"], "{track}");
        assert_near(city.network.route_km(), 3.79, 0.05);
    }
}

#[test]
fn degrees_may_have_minutes_and_seconds() {
    let city = read([file("s.csv", "name,line,lat,lon\nA,1,33°30′0″S,70°45′W\nB,1,33°31′S,70°45′W\n")]);
    let position = city.network.stations().raw[0].position;
    assert_eq!((position.lon, position.lat), (-70.75, -33.5));
}

#[test]
fn lines_may_be_a_column_each() {
    let text =
        "name,Red,Blue,lift,lat,lon\nA,true,true,true,48,11\nB,true,false,true,48,11.02\nC,false,true,false,48.02,11\n";
    assert_eq!(services_of(text), ["Blue: A, C", "Red: A, B"]);
}

#[test]
fn entries_exits_units_and_a_total_leave_a_table_one_of_stations() {
    let text = "name,line,entries,exits,lat,lon\n-,-,a day,a day,-,-\nA,1,5,6,48,11\nB,1,7,6,48,11.02\nTotal,,12,12,96,22.02\n";
    let city = read([file("s.csv", text)]);
    assert_eq!((services(&city), city.network.stations().raw[1].weight), (vec!["1: A, B".to_owned()], Some(7.0)));
}

#[test]
fn lines_are_told_from_districts_by_meeting_at_a_station() {
    let rows = ["A,Buda,M1,48,11", "B,Buda,M1,48,11.02", "B,Buda,M2,48,11.02", "C,Pest,M2,48.02,11.02"];
    assert_eq!(services_of(&format!("név,kerület,vonal,lat,lon\n{}", rows.join("\n"))), ["M1: A, B", "M2: B, C"]);
}

/// A table with this header and these rows, each followed by the latitude and longitude of its place in km.
fn placed<S: AsRef<str>>(header: &str, rows: impl IntoIterator<Item = (S, [f64; 2])>) -> SourceFile {
    let row = |(cells, km): (S, [f64; 2])| format!("{},{:.6},{:.6}\n", cells.as_ref(), at(km)[1], at(km)[0]);
    file("stops.csv", format!("{header},lat,lon\n{}", rows.into_iter().map(row).collect::<String>()))
}

#[test]
fn a_row_per_platform_is_named_by_its_station() {
    let platforms = |(name, east)| ["to Port", "to Hill"].map(|way| (format!("{name} {way},{name},Red"), [east, 0.0]));
    let rows = [("Ash", 0.0), ("Birch", 1.0), ("Cedar", 2.0)].into_iter().flat_map(platforms);
    assert_eq!(services(&read([placed("STOP_NAME,STATION_NAME,LINE", rows)])), ["Red: Ash, Birch, Cedar"]);
}

#[test]
fn one_mistyped_position_is_named() {
    for position in ["11.02,48.0", "48.0,-11.02"] {
        let stops =
            file("s.csv", format!("name,lat,lon\nAsh,48.0,11.0\nBirch,{position}\nCedar,48.0,11.04\nElm,48.0,11.05\n"));
        assert_refused([stops], &Default::default(), &["s.csv, row 3", "cannot be right"]);
    }
}

#[test]
fn numbered_stations_in_a_circle_are_a_ring_unless_the_user_says_no() {
    let stop = |number: u8| {
        let (north, east) = (f64::from(number) * std::f64::consts::TAU / 8.0).sin_cos();
        (format!("Loop,{number},Stop {}", char::from(b'A' + number)), [2.0 * east, 2.0 * north])
    };
    let table = [placed("line,order,name", (0..8).map(stop))];
    assert_eq!(read(table.clone()).network.links().len(), 8);
    assert_eq!(reviewed(table, &answers(&[("ring", "no")])).0.network.links().len(), 7);
}

#[test]
fn spurs_and_branches_in_codes_leave_from_the_nearest_station() {
    let red = [("R01,Ash", 0.0, 5.0), ("R02,Birch", 1.0, 5.0), ("R03,Cedar", 2.0, 5.0), ("R02A,Spa", 1.0, 6.0)];
    let orange = [("O01,Elm", 0.0, 0.0), ("O02,Fir", 1.0, 0.0), ("O03,Gum", 2.0, 0.0), ("O50,Yew", 1.0, 1.0)];
    let city = read([placed("code,name", red.into_iter().chain(orange).map(|(cells, x, y)| (cells, [x, y])))]);
    assert_near(city.network.route_km(), 6.0, 0.02);
}

#[test]
fn lines_come_from_merged_cells_and_from_lists_of_routes() {
    let row = |cells: [&'static str; 4]| cells.into_iter().zip([0.0, 1.0, 2.0, 3.0].map(|east| [east, 0.0]));
    let merged = placed("line,name", row(["Red,Ash", ",Birch", "Blue,Cedar", ",Elm"]));
    assert_eq!(services(&read([merged])), ["Blue: Cedar, Elm", "Red: Ash, Birch"]);
    let routes =
        placed("Line,name,Daytime Routes", row(["Main,Ash,A C", "Main,Birch,A C", "Spur,Cedar,A C", "Spur,Elm,C"]));
    let routes = read([routes]);
    assert_eq!(routes.network.lines().iter().map(|line| &*line.name).collect::<Vec<_>>(), ["A", "C"]);
}

#[test]
fn two_stops_in_the_wrong_order_are_put_right_unless_the_user_says_no() {
    let stops = [("Ash", 0.0), ("Birch", 2.0), ("Dogwood", 6.0), ("Cedar", 4.0), ("Elm", 8.0), ("Fir", 10.0)];
    let row = |((name, km), order): ((&str, f64), u32)| {
        format!("{name},M,{order},{},{}\n", at([km, 0.0])[0], at([km, 0.0])[1])
    };
    let rows: String = stops.into_iter().zip(1..).map(row).collect();
    let files = [file("stops.csv", format!("name,line,sequence,lon,lat\n{rows}"))];
    let city = read(files.clone());
    assert_eq!(services(&city), ["M: Ash, Birch, Cedar, Dogwood, Elm, Fir"]);
    assert_noted(&city, "--read swap=no");
    assert_eq!(services(&reviewed(files, &answers(&[("swap", "no")])).0), ["M: Ash, Birch, Dogwood, Cedar, Elm, Fir"]);
}

#[test]
fn an_ending_that_all_names_share_is_not_shown_and_either_name_finds_the_station() {
    let names: Vec<String> = ('A'..='L').map(|letter| format!("{letter}ton Metro Station")).collect();
    let network = read([line_of(&names.iter().map(String::as_str).collect::<Vec<_>>())]).network;
    let station = find_station(&network, "Bton").unwrap();
    assert_eq!([network.name(station), network.full_name(station)], ["Bton", "Bton Metro Station"]);
    assert_eq!(find_station(&network, "bton metro station"), Some(station));
}
