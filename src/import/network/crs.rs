//! Coordinates in any reference system, and either way round, to longitude and latitude.

use proj4rs::Proj;

use super::assemble::rounded;
use super::epsg::definition;
use crate::city::Position;
use crate::import::context::ImportContext;
use crate::import::files::{Coordinate, Feature, Layer, Shape};
use crate::import::ranking::ranked;
use crate::import::{Problem, Problems, Question};

/// Layers of one city have their middles within this.
const SAME_CITY_KM: f64 = 150.0;

struct Projection {
    from: Proj,
    to: Proj,
}

impl Projection {
    /// Takes an EPSG code in any of its spellings, or a PROJ string.
    fn new(crs: &str) -> Option<Self> {
        let terms = match crs.rsplit([':', '/', ' ']).next()?.parse::<u32>() {
            _ if crs.starts_with('+') => crs.to_owned(),
            // Google's and Esri's older codes for Web Mercator.
            Ok(900_913 | 102_100 | 102_113) => definition(3857)?,
            code => definition(code.ok()?)?,
        };
        // Grid files are not at hand. Without one, the whole city shifts alike, by metres.
        let terms = terms.split(' ').filter(|term| !term.contains("grids=") && *term != "+datum=NAD27");
        let from = Proj::from_proj_string(&terms.collect::<Vec<_>>().join(" ")).ok()?;
        Some(Self { from, to: Proj::from_proj_string("+proj=longlat +datum=WGS84").ok()? })
    }

    fn degrees(&self, at: Coordinate) -> Option<Coordinate> {
        let [x, y] = if self.from.is_latlong() { at.map(f64::to_radians) } else { at };
        let (lon, lat) = proj4rs::adaptors::transform_xy(&self.from, &self.to, x, y).ok()?;
        let position = rounded(Position { lon: lon.to_degrees(), lat: lat.to_degrees() });
        Some([position.lon, position.lat])
    }
}

pub fn position([lon, lat]: Coordinate) -> Position {
    Position { lon, lat }
}

/// The median, which a few stray points do not move.
fn middle(layer: &Layer) -> Coordinate {
    let firsts = layer.features.iter().map(|feature| match &feature.shape {
        Shape::Point(point) => *point,
        Shape::Track(pieces) => pieces[0][0],
    });
    [0, 1].map(|axis| {
        let values = ranked(firsts.clone().map(|point| point[axis]), |value| *value);
        values.get(values.len() / 2).copied().unwrap_or(0.0)
    })
}

fn is_projected(layer: &Layer) -> bool {
    middle(layer).iter().any(|value| value.abs() > 360.0)
}

/// How little a layer's own coordinates say about where it is. Stations are typed by hand more often than track is.
fn doubt(layer: &Layer) -> f64 {
    let is_unplaced = is_projected(layer) && layer.crs.is_none();
    let is_reversible = !layer.has_named_axes && middle(layer).iter().all(|degrees| degrees.abs() <= 72.0);
    4.0 * f64::from(is_unplaced)
        + 2.0 * f64::from(is_reversible)
        + f64::from(layer.features.iter().all(Feature::is_point))
}

/// Leaves every coordinate of `layers` a longitude and a latitude on the Earth.
pub fn to_degrees(layers: &mut [Layer], context: &mut ImportContext) -> Result<(), Problems> {
    // The surest first, as the others are placed by it.
    let order = ranked(0..layers.len(), |&index| doubt(&layers[index]));
    let (mut city, mut problems) = (None, Vec::new());
    for index in order {
        let layer = &mut layers[index];
        match place(layer, city, context) {
            Ok(()) => city = city.or(Some(position(middle(layer)))),
            Err(Problems(found)) => problems.extend(found),
        }
    }
    Problems::check(problems)
}

fn place(layer: &mut Layer, city: Option<Position>, context: &mut ImportContext) -> Result<(), Problems> {
    let projection = projection(layer, city, context)?;
    let degrees = |at: Coordinate| projection.as_ref().map_or(Some(at), |it| it.degrees(at)).map(position);
    let [x, y] = middle(layer);
    let fitness = |at: Coordinate| {
        let at = degrees(at).filter(|at| at.is_on_earth())?;
        // No city with transit lies further north or south.
        Some((city.is_some_and(|city| city.crow_km(at) < SAME_CITY_KM), (-56.0..72.0).contains(&at.lat)))
    };
    let seems_swapped = fitness([y, x]) > fitness([x, y]);
    let options = [("lon-lat", "longitude, then latitude"), ("lat-lon", "latitude, then longitude (swapped)")];
    let question = Question::labelled(
        &format!("axes:{}", layer.file),
        &format!("Order of the axes in {}", layer.file),
        options.map(|(value, label)| crate::import::QuestionOption::new(value, label)),
    );
    let question = question.guess([options[usize::from(seems_swapped)].0]).doubtful(seems_swapped);
    let is_swapped = context.choose_one(question).is_some_and(|order| order == "lat-lon");
    let middle = degrees(if is_swapped { [y, x] } else { [x, y] });
    // Far from the rest, and among them with its axes swapped or a minus dropped.
    let is_mistyped = |Position { lon, lat }| {
        let km = |at: Coordinate| middle.map_or(0.0, |middle| middle.crow_km(position(at)));
        km([lon, lat]) > 3.0 * SAME_CITY_KM
            && [[lat, lon], [-lon, lat], [lon, -lat]].into_iter().any(|at| km(at) < SAME_CITY_KM)
    };
    let mut problems = Vec::new();
    for feature in &mut layer.features {
        let astray = feature.coordinates().into_iter().find_map(|at| {
            let placed = degrees(if is_swapped { [at[1], at[0]] } else { *at }).filter(|&it| !is_mistyped(it));
            // Exports write zeros for a position that they lack.
            let Some(placed) = placed.filter(|it| it.is_on_earth() && (*at != [0.0; 2] || x.abs().max(y.abs()) < 3.0))
            else {
                return Some(*at);
            };
            *at = [placed.lon, placed.lat];
            None
        });
        if let Some([x, y]) = astray {
            let message = format!("The position {x}, {y} cannot be right. Give its longitude and latitude in degrees.");
            problems.push(Problem::new(&layer.file, &feature.place, message));
        }
    }
    Problems::check(problems)
}

fn projection(
    layer: &Layer,
    city: Option<Position>,
    context: &mut ImportContext,
) -> Result<Option<Projection>, Problem> {
    let key = format!("crs:{}", layer.file);
    let is_own_answer = context.choices.answers.keys().any(|given| given.eq_ignore_ascii_case(&key));
    if !is_projected(layer) && layer.crs.is_none() && !is_own_answer {
        return Ok(None);
    }
    // A file that was converted may still declare the system that it came from.
    let is_stale = |crs: &String| !is_projected(layer) && Projection::new(crs).is_none_or(|it| !it.from.is_latlong());
    let declared = layer.crs.clone().map(|crs| if is_stale(&crs) { "EPSG:4326".to_owned() } else { crs });
    let guess = declared.or_else(|| guessed(middle(layer), city));
    let question = Question::new(&key, &format!("Coordinate system of {}", layer.file), [""; 0]);
    let is_doubtful = guess != layer.crs || guess.as_ref().is_none_or(|crs| Projection::new(crs).is_none());
    let crs = context.choose_one(question.guess(guess).doubtful(is_doubtful));
    let cause = match &crs {
        Some(crs) => format!("Its coordinate system, “{crs}”, is not known."),
        None => "Its coordinates are projected, not degrees, and it does not say in which system.".to_owned(),
    };
    let fix = "Give the system's EPSG code, as in --read crs=EPSG:3857, or export it in WGS84 (EPSG:4326).";
    let projection = crs.and_then(|crs| Projection::new(&crs));
    projection.map(Some).ok_or_else(|| Problem::new(&layer.file, "", format!("{cause} {fix}")))
}

/// The system that puts `at` in the city of the other files, or Web Mercator where no national grid reaches.
fn guessed(at: Coordinate, city: Option<Position>) -> Option<String> {
    let Some(city) = city else {
        let is_mercator = (-2.004e7..-2e6).contains(&at[0]) || (7e6..2.004e7).contains(&at[0]);
        return is_mercator.then(|| "EPSG:3857".to_owned());
    };
    let zone = ((city.lon + 180.0) / 6.0) as u32 + if city.lat < 0.0 { 32_701 } else { 32_601 };
    let fits = |crs: &String| {
        let placed = Projection::new(crs).and_then(|projection| projection.degrees(at));
        placed.is_some_and(|placed| position(placed).crow_km(city) < SAME_CITY_KM / 3.0)
    };
    [3857, zone, zone - 1, zone + 1].into_iter().map(|code| format!("EPSG:{code}")).find(fits)
}
