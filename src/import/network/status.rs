//! Leaves out the stations and the track that the files mark as unbuilt or closed.

use std::collections::BTreeSet;

use super::properties::{Property, choose_properties, collect_properties, property_question, values_of};
use crate::city::{ChoiceKey, Note, words};
use crate::import::Question;
use crate::import::context::ImportContext;
use crate::import::files::{FILE_NAME, Feature, Layer};
use crate::import::names::vocabulary::{COLOUR, NAME, STOP, UNBUILT};
use crate::import::problem::quoted;

/// A status has no more values than this.
const MAX_STATUSES: usize = 12;

pub fn keep_in_service(layers: &mut [Layer], context: &mut ImportContext) {
    let features: Vec<&Feature> = layers.iter().flat_map(|layer| &layer.features).collect();
    let properties = collect_properties(&features);
    let guess: Vec<&str> = properties.iter().filter(|it| is_status(it, &features)).map(|it| it.name).take(3).collect();
    let question = property_question("status", "Whether a station is in service", guess);
    let chosen = choose_properties(question, &properties, context);
    let values: BTreeSet<String> =
        features.iter().flat_map(|feature| values_of(feature, &chosen)).map(str::to_owned).collect();
    if values.is_empty() {
        return;
    }
    let question = Question::new("in-service", "Values that mean in service", &values);
    let kept = context.choose_many(question.guess(values.iter().filter(|value| !UNBUILT.is_in(value))));
    let (mut points, mut pieces) = (0, 0);
    for layer in layers {
        let is_out = |feature: &mut Feature| {
            let own = values_of(feature, &chosen);
            !own.is_empty() && !own.iter().any(|value| kept.iter().any(|kept| kept == value))
        };
        for feature in layer.features.extract_if(.., is_out) {
            *if feature.is_point() { &mut points } else { &mut pieces } += 1;
        }
    }
    let counts = [(points, words::count(points, "station")), (pieces, words::count(pieces, "piece") + " of track")];
    let left_out = words::list(counts.iter().filter(|(count, _)| *count > 0).map(|(_, text)| text), "and");
    if !left_out.is_empty() {
        let (property, values) =
            (quoted(&chosen, "or"), quoted(values.iter().filter(|value| !kept.contains(value)), "or"));
        let choices = [(ChoiceKey::read("in-service"), "…"), (ChoiceKey::read("status"), "none")];
        context.warn(Note::with_hint(
            format!("Left out {left_out} whose {property} is {values}"),
            &choices,
            "each change that",
        ));
    }
}

/// Returns whether the property has few values, of which some mean "not built", and leaves some station in service.
fn is_status(property: &Property, features: &[&Feature]) -> bool {
    let is_label = property.name != FILE_NAME && (property.is_named(NAME) || property.is_named(COLOUR));
    // "Project Street" is one station's name, while a status is shared, or is all of its value.
    let is_name = property.is_named(STOP) && property.distinct.len() == property.values.len();
    if is_label || is_name || property.distinct.len() > MAX_STATUSES {
        return false;
    }
    let unbuilt: BTreeSet<&str> =
        property.distinct.iter().copied().filter(|value| value.len() <= 60 && UNBUILT.is_in(value)).collect();
    let is_in_service = |feature: &&Feature| {
        feature.is_point() && feature.value(property.name).is_none_or(|value| !unbuilt.contains(value))
    };
    !unbuilt.is_empty() && features.iter().any(is_in_service)
}
