//! Works out each layer's coordinate reference system (CRS) and axis order, and converts it to longitude and latitude.

use super::epsg::System;
use super::geometry::to_position;
use super::projection::{Projection, WEB_MERCATOR};
use crate::city::{ChoiceKey, DoubtKind, Fix, Flag, Position, Prompt};
use crate::import::context::ImportContext;
use crate::import::files::{Axes, Coordinate, Feature, Layer};
use crate::import::{Problem, Problems, Question, QuestionOption};

/// The centres of the layers of one city are within this distance.
const SAME_CITY_KM: f64 = 150.0;
/// No city with transit lies outside these latitudes.
const MIN_LATITUDE_DEGREES: f64 = -56.0;
const MAX_LATITUDE_DEGREES: f64 = 72.0;

/// Converts every coordinate of `layers` to a longitude and a latitude on the Earth.
pub fn to_degrees(layers: &mut [Layer], context: &mut ImportContext) -> Result<(), Problems> {
    // The most certain layer comes first, and says where the city is.
    let mut layers: Vec<&mut Layer> = layers.iter_mut().collect();
    layers.sort_by_cached_key(|layer| Uncertainty::of(layer));
    let mut city = None;
    let mut problems = Vec::new();
    for layer in layers {
        match convert_layer(layer, city, context) {
            Ok(()) => city = city.or(Some(to_position(median(layer)))),
            Err(Problems(found)) => problems.extend(found),
        }
    }
    Problems::check(problems)
}

/// How little a layer's own coordinates say about where it is. The fields are in order of importance.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Uncertainty {
    has_unknown_crs: bool,
    could_be_swapped: bool,
    /// Whether the layer has only points. Stations are typed by hand more often than track is.
    has_only_points: bool,
}

impl Uncertainty {
    fn of(layer: &Layer) -> Self {
        Self {
            has_unknown_crs: is_projected(layer) && layer.crs.is_none(),
            could_be_swapped: layer.axes != Axes::Named
                && median(layer).iter().all(|value| value.abs() <= MAX_LATITUDE_DEGREES),
            has_only_points: layer.features.iter().all(Feature::is_point),
        }
    }
}

/// Returns the median of the features' first coordinates, which a few outliers do not move.
fn median(layer: &Layer) -> Coordinate {
    let median_of_axis = |axis: usize| {
        let mut values: Vec<f64> =
            layer.features.iter().map(|feature| feature.shape.first_coordinate()[axis]).collect();
        values.sort_by(f64::total_cmp);
        values.get(values.len() / 2).copied().unwrap_or(0.0)
    };
    [median_of_axis(0), median_of_axis(1)]
}

fn is_projected(layer: &Layer) -> bool {
    median(layer).iter().any(|value| value.abs() > 360.0)
}

/// Does what [`to_degrees`] does, for one layer. `city` is where the layer should be, if that is known.
pub fn convert_layer(layer: &mut Layer, city: Option<Position>, context: &mut ImportContext) -> Result<(), Problems> {
    let projection = choose_projection(layer, city, context)?;
    let to_wgs84 = |coordinate: Coordinate| match &projection {
        Some(projection) => projection.to_wgs84(coordinate),
        None => Some(to_position(coordinate)),
    };
    let [x, y] = median(layer);
    let system = projection.as_ref().and_then(|projection| projection.system);
    let [as_given, swapped] = [[x, y], [y, x]].map(|centre| Plausibility::of(to_wgs84(centre), city, system));
    // A surveyor's X runs north in such a system, while a GIS writes the easting first all the same.
    let is_x_north = layer.axes == Axes::XY && is_projected(layer) && system.is_some_and(|it| it.is_northing_first);
    let seems_swapped = swapped > as_given || (swapped == as_given && is_x_north);
    let is_toss_up = swapped == as_given && (is_x_north || layer.axes == Axes::Unnamed);
    let is_swapped = choose_axis_order(
        &layer.file,
        seems_swapped,
        is_toss_up.then(|| to_wgs84(if seems_swapped { [y, x] } else { [x, y] })).flatten(),
        context,
    );
    let convert = |[x, y]: Coordinate| to_wgs84(if is_swapped { [y, x] } else { [x, y] });

    let centre = convert([x, y]);
    let is_near_origin = x.abs().max(y.abs()) < 3.0;
    let convert_if_valid = |coordinate: Coordinate| {
        let position = convert(coordinate)?;
        // Exports write zeros for a position that they lack.
        let is_missing = coordinate == [0.0, 0.0] && !is_near_origin;
        let is_typo = centre.is_some_and(|centre| is_mistyped(position, centre));
        (position.is_on_earth() && !is_missing && !is_typo).then_some(position)
    };
    let mut problems = Vec::new();
    for feature in &mut layer.features {
        for coordinate in feature.coordinates_mut() {
            let Some(position) = convert_if_valid(*coordinate) else {
                let [x, y] = *coordinate;
                let message =
                    format!("The position {x}, {y} cannot be right. Give its longitude and latitude in degrees.");
                problems.push(Problem::new(&layer.file, &feature.place, message));
                break;
            };
            *coordinate = [position.lon, position.lat];
        }
    }
    Problems::check(problems)
}

/// How plausible a position is as the centre of a layer. The fields are in order of importance.
#[derive(Default, PartialEq, PartialOrd)]
struct Plausibility {
    is_on_earth: bool,
    is_in_city: bool,
    is_where_system_is_used: bool,
    is_at_inhabited_latitude: bool,
}

impl Plausibility {
    fn of(position: Option<Position>, city: Option<Position>, system: Option<System>) -> Self {
        match position {
            Some(position) if position.is_on_earth() => Self {
                is_on_earth: true,
                is_in_city: city.is_some_and(|city| city.straight_km(position) < SAME_CITY_KM),
                is_where_system_is_used: system.is_some_and(|system| system.is_used_at(position)),
                is_at_inhabited_latitude: (MIN_LATITUDE_DEGREES..MAX_LATITUDE_DEGREES).contains(&position.lat),
            },
            _ => Self::default(),
        }
    }
}

/// Returns whether the latitude comes first. `toss_up` is where the guess puts the layer, if the other order is as
/// good.
fn choose_axis_order(file: &str, seems_swapped: bool, toss_up: Option<Position>, context: &mut ImportContext) -> bool {
    let options = [
        QuestionOption::new("lon-lat", "longitude, then latitude"),
        QuestionOption::new("lat-lon", "latitude, then longitude (swapped)"),
    ];
    let question = Question::labelled(&format!("axes:{file}"), &format!("Order of the axes in {file}"), options);
    let [guess, other] = if seems_swapped { ["lat-lon", "lon-lat"] } else { ["lon-lat", "lat-lon"] };
    let is_answered = |key: &str| context.user_answer(&format!("{key}:{file}")).is_some();
    if let Some(Position { lon, lat }) = toss_up
        && !["axes", "longitude", "latitude"].into_iter().any(is_answered)
    {
        let finding =
            format!("Nothing in {file} says which axis is which. It was put at latitude {lat:.2}, longitude {lon:.2}.");
        let fix = Fix::new("Swap the axes", [Flag::read(&question.key, other)]);
        context.doubt(DoubtKind::CloseReading, &question.key, finding, vec![fix]);
    }
    context.choose_one(question.guess([guess]).doubtful(seems_swapped)).as_deref() == Some("lat-lon")
}

/// Returns whether a position is far from the rest, but would be among them with its axes swapped or a sign changed.
fn is_mistyped(Position { lon, lat }: Position, centre: Position) -> bool {
    let km = |coordinate: Coordinate| centre.straight_km(to_position(coordinate));
    let corrections = [[lat, lon], [-lon, lat], [lon, -lat]];
    km([lon, lat]) > 3.0 * SAME_CITY_KM && corrections.into_iter().any(|corrected| km(corrected) < SAME_CITY_KM)
}

/// Returns the layer's projection, or `None` if it is already in WGS84.
fn choose_projection(
    layer: &Layer,
    city: Option<Position>,
    context: &mut ImportContext,
) -> Result<Option<Projection>, Problem> {
    let key = format!("crs:{}", layer.file);
    // A plain `crs=` is meant for the projected layers, and must not apply to those in degrees.
    let is_chosen_for_this_file = context.choices.answers.keys().any(|user_key| user_key.eq_ignore_ascii_case(&key));
    if !is_projected(layer) && layer.crs.is_none() && !is_chosen_for_this_file {
        return Ok(None);
    }
    let is_geographic = |crs: &str| Projection::new(crs).is_some_and(|projection| projection.is_geographic());
    let guess = match &layer.crs {
        // A file that was converted to degrees may still declare the system that it came from.
        Some(declared) if !is_projected(layer) && !is_geographic(declared) => Some("EPSG:4326".to_owned()),
        Some(declared) => Some(declared.clone()),
        None => guess_crs(median(layer), city),
    };
    let is_doubtful = guess != layer.crs || guess.as_deref().and_then(Projection::new).is_none();
    let question = Question::free_text(&key, &format!("Coordinate system of {}", layer.file));
    let cause = match context.choose_one(question.guess(guess).doubtful(is_doubtful)) {
        Some(crs) => match Projection::new(&crs) {
            Some(projection) => return Ok(Some(projection)),
            None => format!("Its coordinate system, “{}”, is not known.", crs.chars().take(60).collect::<String>()),
        },
        None => "Its coordinates are projected, not degrees, and it does not say in which system.".to_owned(),
    };
    let action = "Export it in WGS84 (EPSG:4326), or give its system's EPSG code";
    Err(Problem::new(&layer.file, "", cause).with_prompt(Prompt::new(action, ChoiceKey::read("crs"), "EPSG:CODE")))
}

/// Returns web Mercator or a UTM zone, whichever puts `centre` in the city of the other layers.
fn guess_crs(centre: Coordinate, city: Option<Position>) -> Option<String> {
    let Some(city) = city else {
        // Only Web Mercator has eastings this large.
        let [x, _] = centre;
        let is_mercator = (-2.004e7..-2e6).contains(&x) || (7e6..2.004e7).contains(&x);
        return is_mercator.then(|| format!("EPSG:{WEB_MERCATOR}"));
    };
    let first_utm_zone = if city.lat < 0.0 { 32_701 } else { 32_601 };
    let zone = first_utm_zone + ((city.lon + 180.0) / 6.0) as u32;
    let is_in_city = |crs: &String| {
        let position = Projection::new(crs).and_then(|projection| projection.to_wgs84(centre));
        position.is_some_and(|position| position.straight_km(city) < SAME_CITY_KM / 3.0)
    };
    [WEB_MERCATOR, zone, zone - 1, zone + 1].into_iter().map(|code| format!("EPSG:{code}")).find(is_in_city)
}
