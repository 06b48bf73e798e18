//! Turns a coordinate system in WKT 1, as a shapefile's `.prj` has it, into a PROJ string.
//!
//! The crate `proj4wkt` does this too, but in WebAssembly it brings a `main` of its own.

use proj4rs::Proj;

use super::epsg;

/// The PROJ name of each method, by a part of its WKT name in lower case without marks. The first that matches applies.
const METHODS: [(&str, &str); 19] = [
    ("transversemercator", "tmerc"),
    ("gausskruger", "tmerc"),
    ("obliquemercator", "omerc"),
    ("auxiliarysphere", "merc +a=6378137 +b=6378137"),
    ("pseudomercator", "merc +a=6378137 +b=6378137"),
    ("mercator", "merc"),
    ("lambertconformal", "lcc"),
    ("albers", "aea"),
    ("lambertazimuthal", "laea"),
    ("doublestereographic", "sterea"),
    ("obliquestereographic", "sterea"),
    ("stereographic", "stere"),
    ("cassini", "cass"),
    ("krovak", "krovak"),
    ("mollweide", "moll"),
    ("sinusoidal", "sinu"),
    ("polyconic", "poly"),
    ("equidistantconic", "eqdc"),
    ("azimuthalequidistant", "aeqd"),
];
const PARAMETERS: [(&str, &str); 10] = [
    ("falseeasting", "x_0"),
    ("falsenorthing", "y_0"),
    ("centralmeridian", "lon_0"),
    ("longitudeofcenter", "lon_0"),
    ("latitudeoforigin", "lat_0"),
    ("latitudeofcenter", "lat_0"),
    ("standardparallel1", "lat_1"),
    ("standardparallel2", "lat_2"),
    ("scalefactor", "k_0"),
    ("azimuth", "alpha"),
];

/// Returns the PROJ string of `wkt`, or `None` if it is not understood.
pub fn definition(wkt: &str) -> Option<String> {
    // A system's own code comes last, after those of its parts.
    let last_node = wkt.trim_end().strip_suffix("]]").and_then(|wkt| wkt.rsplit_once('['));
    if let Some((before, code)) =
        last_node.filter(|(before, _)| before.ends_with("AUTHORITY") || before.ends_with("ID"))
        && before.matches('[').count() == before.matches(']').count() + 1
        && let Some(definition) =
            code.rsplit(',').next()?.trim_matches(['"', ' ']).parse().ok().and_then(epsg::definition)
    {
        return Some(definition);
    }
    let own = from_parameters(wkt)?;
    Some(with_known_datum(&own).unwrap_or(own))
}

/// Returns the plain arguments of each node with this keyword.
fn nodes<'a>(wkt: &'a str, keyword: &str) -> Vec<Vec<&'a str>> {
    let arguments = |rest: &'a str| {
        rest.split([']', '[']).next().unwrap_or("").split(',').map(|it| it.trim().trim_matches('"')).collect()
    };
    wkt.split(&format!("{keyword}[")).skip(1).map(arguments).collect()
}

fn plain(name: &str) -> String {
    name.to_lowercase().replace(|letter: char| !letter.is_alphanumeric(), "")
}

fn from_parameters(wkt: &str) -> Option<String> {
    let number = |node: &Vec<&str>, position: usize| node.get(position)?.parse::<f64>().ok();
    let spheroid = nodes(wkt, "SPHEROID").into_iter().next()?;
    let (radius, flattening) = (number(&spheroid, 1)?, number(&spheroid, 2)?);
    let mut datum = if flattening == 0.0 { format!("+R={radius}") } else { format!("+a={radius} +rf={flattening}") };
    if let Some(shift) = nodes(wkt, "TOWGS84").first() {
        datum += &format!(" +towgs84={}", shift.join(","));
    }
    let Some(projection) = nodes(wkt, "PROJECTION").into_iter().next() else {
        return (!wkt.contains("PROJC")).then(|| format!("+proj=longlat {datum}"));
    };
    let (_, method) = METHODS.into_iter().find(|(name, _)| plain(projection[0]).contains(name))?;
    let units = nodes(wkt, "UNIT");
    let (degrees, metres) = (number(units.first()?, 1)?.to_degrees(), number(units.last()?, 1)?);
    let mut terms = vec![format!("+proj={method} +to_meter={metres}")];
    terms.extend((!method.contains("+a=")).then_some(datum));
    terms.extend(nodes(wkt, "PRIMEM").first().and_then(|meridian| number(meridian, 1)).map(|lon| format!("+pm={lon}")));
    for parameter in nodes(wkt, "PARAMETER") {
        let Some((_, key)) = PARAMETERS.into_iter().find(|(name, _)| plain(parameter[0]) == *name) else { continue };
        let (key, unit) = match (key, method) {
            ("x_0" | "y_0", _) => (key, metres),
            ("k_0", _) => (key, 1.0),
            ("lon_0", "omerc") => ("lonc", degrees),
            ("lat_1", "merc") => ("lat_ts", degrees),
            _ => (key, degrees),
        };
        terms.push(format!("+{key}={}", number(&parameter, 1)? * unit));
    }
    Some(terms.join(" "))
}

/// Finds the EPSG system that has the same ellipsoid and puts two points where this one does. Esri's WKT does not say
/// how its datum is shifted, which for a national grid is 100 m or more.
fn with_known_datum(own: &str) -> Option<String> {
    let proj = Proj::from_proj_string(own).ok().filter(|proj| !proj.is_latlong() && !own.contains("+towgs84"))?;
    let (radius, _) = proj.ellipse_parameters();
    // This is the radius of WGS84 and GRS80, whose datums differ by a metre or two.
    if radius == 6_378_137.0 {
        return None;
    }
    let own_inverse = |proj: &Proj, offset: f64| {
        let (a, b) = proj.ellipse_parameters();
        let degrees = Proj::from_proj_string(&format!("+proj=longlat +a={a} +b={b}")).ok()?;
        let [x, y] = [proj.false_easting(), proj.false_northing()].map(|metres| (metres + offset) / proj.to_meter());
        proj4rs::adaptors::transform_xy(proj, &degrees, x, y).ok().map(|(lon, lat)| [x, y, lon * radius, lat * radius])
    };
    let is_same = |definition: &String| {
        let Ok(other) = Proj::from_proj_string(definition) else { return false };
        let agrees = |offset| {
            own_inverse(&proj, offset)
                .zip(own_inverse(&other, offset))
                .is_some_and(|(a, b)| (0..4).all(|it| (a[it] - b[it]).abs() < 5.0))
        };
        (other.ellipse_parameters().0 - radius).abs() < 0.01 && [1e4, 1e5].into_iter().all(agrees)
    };
    (2000..33_000).filter_map(epsg::definition).filter(|definition| !definition.contains("grids=")).find(is_same)
}

#[cfg(test)]
mod tests {
    use crate::import::network::projection::Projection;

    #[track_caller]
    fn assert_same(wkt: &str, epsg: &str, point: [f64; 2]) {
        let [found, expected] = [wkt, epsg].map(|crs| Projection::new(crs).unwrap().to_wgs84(point).unwrap());
        assert!(found.straight_km(expected) < 0.005, "{found:?} is not {expected:?}");
    }

    #[test]
    fn a_national_grid_gets_its_datum_shift() {
        let wkt = r#"PROJCS["Grid",GEOGCS["G",DATUM["D",SPHEROID["Airy",6377563.396,299.3249646]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",400000.0],PARAMETER["False_Northing",-100000.0],PARAMETER["Central_Meridian",-2.0],PARAMETER["Scale_Factor",0.999601272],PARAMETER["Latitude_Of_Origin",49.0],UNIT["Meter",1.0]]"#;
        assert_same(wkt, "EPSG:27700", [530_000.0, 180_000.0]);
    }

    #[test]
    fn feet_and_codes_are_followed() {
        let wkt = r#"PROJCS["Island",GEOGCS["G",DATUM["D",SPHEROID["GRS",6378137.0,298.257222101]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Lambert_Conformal_Conic"],PARAMETER["False_Easting",984250.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",-74.0],PARAMETER["Standard_Parallel_1",40.66666666666666],PARAMETER["Standard_Parallel_2",41.03333333333333],PARAMETER["Latitude_Of_Origin",40.16666666666666],UNIT["Foot_US",0.3048006096012192]]"#;
        assert_same(wkt, "EPSG:2263", [990_000.0, 210_000.0]);
        assert_same(&wkt.replace("92]]", r#"92,AUTHORITY["EPSG","9003"]]]"#), "EPSG:2263", [990_000.0, 210_000.0]);
        assert_same(r#"PROJCS["Any",AUTHORITY["EPSG","25833"]]"#, "EPSG:25833", [390_000.0, 5_820_000.0]);
    }
}
