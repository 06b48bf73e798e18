//! Stations without track, and networks in tables.

use nextline::internal::import::templates;

use crate::town::*;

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
    let position = city.network.stations()[0].position;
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
    assert_eq!((services(&city), city.network.stations()[1].weight), (vec!["1: A, B".to_owned()], Some(7.0)));
}

#[test]
fn lines_are_told_from_districts_by_meeting_at_a_station() {
    let rows = ["A,Buda,M1,48,11", "B,Buda,M1,48,11.02", "B,Buda,M2,48,11.02", "C,Pest,M2,48.02,11.02"];
    assert_eq!(services_of(&format!("név,kerület,vonal,lat,lon\n{}", rows.join("\n"))), ["M1: A, B", "M2: B, C"]);
}
