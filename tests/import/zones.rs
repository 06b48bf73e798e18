//! Population files: points, polygons, shapefiles and grids.

use std::io::Cursor;

use nextline::internal::city::{City, DemandKind, Position, ZoneTotals};
use nextline::internal::import::{Choices, SourceFile, clean};
use serde_json::{Value, json};
use shapefile::dbase::{FieldValue, Record, TableWriterBuilder};
use tiff::encoder::{TiffEncoder, colortype};
use tiff::tags::Tag;

use crate::published::*;

fn totals(city: &City) -> [f64; 2] {
    let ZoneTotals { population, jobs, .. } = ZoneTotals::of(&city.zones);
    [population.round(), jobs.round()]
}

/// Rows of a position, in km, and further cells.
fn points(header: &str, rows: &[([f64; 2], &str)]) -> SourceFile {
    let row = |(km, cells): &([f64; 2], &str)| format!("{},{},{cells}\n", at(*km)[1], at(*km)[0]);
    file("people.csv", format!("lat,lon,{header}\n{}", rows.iter().map(row).collect::<String>()))
}

fn square([east, north]: [f64; 2], side: f64, properties: Value) -> Value {
    let corners = [[0.0, 0.0], [side, 0.0], [side, side], [0.0, side], [0.0, 0.0]];
    feature("Polygon", json!([corners.map(|[x, y]| at([east + x, north + y]))]), properties)
}

#[test]
fn the_columns_are_guessed_shown_with_their_totals_and_can_be_changed() {
    let rows = [([1.0, 1.0], "40,60,100,7,3.5"), ([3.0, 2.0], "500,400,900,30,9.1"), ([99.0, 0.0], "1,1,2,0,1")];
    let people = || points("pop_male,b,c,jobs,density", &rows);
    let (city, review) = reviewed([town(), people()], &Choices::default());
    // The third column is the sum of the first two.
    assert_eq!(
        (totals(&city), city.network.station_count(), city.provenance.demand),
        ([1000.0, 37.0], 4, DemandKind::None)
    );
    assert_noted(&city, "Left out 2 people");
    let question = review.questions.iter().find(|question| question.key == "population").unwrap();
    assert!(question.options.iter().any(|option| option.label == "c (1,002 in all)"));
    let (city, _) = reviewed([town(), people()], &answers(&[("population", "b"), ("jobs", "none")]));
    assert_eq!(totals(&city), [460.0, 0.0]);
}

#[test]
fn stations_with_a_population_are_no_zones_and_zones_alone_are_no_network() {
    let stations =
        "name,line,order,lat,lon,population\nAsh,A,1,48,11,900\nBirch,A,2,48,11.02,70\nCedar,A,3,48,11.04,350";
    let city = read([file("stations.csv", stations)]);
    assert_eq!((city.network.station_count(), city.zones.len()), (3, 0));
    let people = points("name,population", &[([1.0, 1.0], "Ash,100"), ([3.0, 2.0], "Birch,900")]);
    assert_refused([people], &Choices::default(), &["people.csv", "It holds zones or outlines, and no stations"]);
}

#[test]
fn a_polygon_wider_than_a_walk_is_spread_over_its_area() {
    let wards = [
        square([0.0, 1.0], 3.0, json!({ "name": "Wide", "residents": 3600 })),
        square([4.0, 1.0], 0.5, json!({ "name": "Small", "residents": 50 })),
    ];
    let city = read([town(), layer("wards.geojson", wards)]);
    let count = |name: &str| city.zones.iter().filter(|zone| zone.name == name).count();
    assert!(count("Wide") >= 36 && count("Small") == 1);
    assert_eq!(totals(&city), [3650.0, 0.0]);
}

#[test]
fn counts_are_joined_by_id_though_a_spreadsheet_dropped_its_zeros_and_one_is_mislabelled() {
    let ids = ["010101", "010102", "020201", "020202", "010102"];
    let wards = ids.iter().zip(0..).map(|(id, column)| square([f64::from(column), 1.0], 1.0, json!({ "code": id })));
    let counts = "Gebiet;Einwohner\n10101;1.000\n10102;200\n20201;30\n20202;4\n20203;50.000\n";
    let city = read([town(), layer("wards.geojson", wards), file("counts.csv", counts)]);
    assert_eq!((totals(&city), city.provenance.demand), ([51_234.0, 0.0], DemandKind::None));
    let in_last = city.zones.iter().filter(|zone| zone.position.lon > at([4.0, 0.0])[0]);
    assert_near(in_last.map(|zone| zone.population).sum(), 50_000.0, 0.1);
    assert_noted(&city, "has the id 20203");
}

#[test]
fn a_table_of_counts_may_group_its_columns_in_a_row_above_their_headers() {
    let wards = (0..4).map(|column| square([f64::from(column), 1.0], 1.0, json!({ "code": format!("w{column}") })));
    let counts = "Details,Values,\nward,population,jobs\nw0,100,7\nw1,200,9\nw2,300,2\nw3,450,1\n";
    assert_eq!(totals(&read([town(), layer("wards.geojson", wards), file("counts.csv", counts)])), [1050.0, 19.0]);
}

#[test]
fn a_zipped_shapefile_is_read_in_its_own_projection() {
    let (mut shapes, mut index, mut table) =
        (Cursor::new(Vec::new()), Cursor::new(Vec::new()), Cursor::new(Vec::new()));
    let fields = TableWriterBuilder::new().add_numeric_field("POP2020".try_into().unwrap(), 10, 0);
    let mut writer = shapefile::Writer::new(
        shapefile::ShapeWriter::with_shx(&mut shapes, &mut index),
        fields.build_with_dest(&mut table),
    );
    // In UTM zone 32 north, 11° east and 48° north is at 649,188 and 5,318,236.
    let corners = [(0.0, 0.0), (0.0, 600.0), (600.0, 600.0), (600.0, 0.0)];
    let ring = corners.map(|(x, y)| shapefile::Point::new(648_888.0 + x, 5_317_936.0 + y));
    let mut record = Record::default();
    record.insert("POP2020".to_owned(), FieldValue::Numeric(Some(750.0)));
    writer
        .write_shape_and_record(&shapefile::Polygon::new(shapefile::PolygonRing::Outer(ring.to_vec())), &record)
        .unwrap();
    drop(writer);
    let crs = r#"PROJCS["WGS_1984_UTM_Zone_32N",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",9.0],PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]"#;
    let parts = [file("w.shp", shapes.get_ref()), file("w.dbf", table.get_ref()), file("w.prj", crs)];
    let city = read([town(), zipped("wards.zip", &parts)]);
    assert_eq!(totals(&city), [750.0, 0.0]);
    assert!(city.zones[0].position.straight_km(CENTRE) < 0.02);
    assert_refused([town(), parts[0].clone()], &Choices::default(), &["w.shp", ".dbf is missing"]);
}

/// 200 by 200 cells of no data, but for 500 people in the middle and 9 in a corner.
fn grid(middle: [f64; 2], cell: f64, keys: &[u16], citation: &str) -> SourceFile {
    let mut cells = vec![-200.0_f32; 200 * 200];
    (cells[100 * 200 + 100], cells[0]) = (500.0, 9.0);
    let mut bytes = Cursor::new(Vec::new());
    let mut encoder = TiffEncoder::new(&mut bytes).unwrap();
    let mut image = encoder.new_image::<colortype::Gray32Float>(200, 200).unwrap();
    image.rows_per_strip(16).unwrap();
    let corner = [0.0, 0.0, 0.0, middle[0] - 100.5 * cell, middle[1] + 100.5 * cell, 0.0];
    image.encoder().write_tag(Tag::ModelPixelScaleTag, &[cell, cell, 0.0][..]).unwrap();
    image.encoder().write_tag(Tag::ModelTiepointTag, &corner[..]).unwrap();
    image.encoder().write_tag(Tag::GeoKeyDirectoryTag, &[&[1, 1, 0, 2], keys].concat()[..]).unwrap();
    image.encoder().write_tag(Tag::GeoAsciiParamsTag, citation).unwrap();
    image.encoder().write_tag(Tag::GdalNodata, "-200").unwrap();
    image.write_data(&cells).unwrap();
    file("people.tif", bytes.get_ref())
}

#[test]
fn a_grid_in_degrees_or_in_mollweide_gives_only_the_people_near_the_network() {
    let degrees = grid([11.0, 48.0], 0.005, &[1024, 0, 1, 2, 2048, 0, 1, 4326], "WGS 84|");
    // Mollweide's formulas on a sphere of 6,378,137 m.
    let mut angle = 0.7_f64;
    for _ in 0..20 {
        angle -= (2.0 * angle + (2.0 * angle).sin() - std::f64::consts::PI * 48_f64.to_radians().sin())
            / (2.0 + 2.0 * (2.0 * angle).cos());
    }
    let radius = 6_378_137.0 * std::f64::consts::SQRT_2;
    let middle = [2.0 * radius * (11.0 / 180.0) * angle.cos(), radius * angle.sin()];
    let mollweide = grid(middle, 500.0, &[1024, 0, 1, 1, 3072, 0, 1, 32767], "World_Mollweide|GCS Name = WGS 84|");
    for grid in [degrees, mollweide] {
        let city = read([town(), grid]);
        assert_eq!((totals(&city), city.zones.len()), ([500.0, 0.0], 1));
        assert!(city.zones[0].position.straight_km(CENTRE) < 0.01);
    }
}

#[test]
fn a_grid_that_is_cut_off_or_of_another_place_is_reported() {
    let keys = [1024, 0, 1, 2, 2048, 0, 1, 4326];
    assert_noted(&read([town(), grid([-70.0, 40.0], 0.005, &keys, "|")]), "miss the network");
    let whole = grid([11.0, 48.0], 0.005, &keys, "|");
    assert_refused([town(), file("people.tif", &whole.bytes[..9000])], &Choices::default(), &["people.tif", "damaged"]);
}

#[test]
fn clean_files_carry_the_zones_unchanged() {
    let city =
        read([town(), points("population,jobs,name", &[([1.0, 1.0], "100,5,\"A, b\""), ([3.0, 2.0], "9.5,0,C")])]);
    let again = read(clean::write_city(&city).into_iter().map(|(name, text)| file(name, text)));
    assert_eq!((again.zones.len(), &again.zones), (2, &city.zones));
    let Position { lon, .. } = again.zones[0].position;
    assert_near(lon, at([1.0, 1.0])[0], 1e-5);
}
