//! Keeps what a later release has stored and this one does not know: fields, records, parameters and their values.
//!
//! A tab may stay open across a release, and must not erase such things when it saves.

use serde_json::Value;

use crate::params::Link;

/// Returns `new` with all that `stored` has beyond `known`, which is `stored` as this release understands it.
pub fn with_unknown(stored: &Value, known: &Value, new: Value) -> Value {
    match (stored, known, new) {
        (_, _, new) if new == *known => stored.clone(),
        (Value::Object(stored), Value::Object(known), Value::Object(mut new)) => {
            for (key, stored) in stored {
                let kept = match (known.get(key), new.get_mut(key).map(Value::take)) {
                    (Some(_), None) => continue,
                    (None, new) => new.unwrap_or_else(|| stored.clone()),
                    (Some(_), Some(Value::String(link))) if key == "link" => with_unknown_keys(stored, link).into(),
                    (Some(known), Some(new)) => with_unknown(stored, known, new),
                };
                new.insert(key.clone(), kept);
            }
            new.into()
        }
        (Value::Array(stored), Value::Array(known), Value::Array(new)) => {
            let as_stored = |item: Value| {
                let unchanged = known.iter().position(|other| *other == item);
                unchanged.and_then(|position| stored.get(position).cloned()).unwrap_or(item)
            };
            new.into_iter().map(as_stored).collect()
        }
        (_, _, new) => new,
    }
}

/// Returns `link` with each pair of the stored link that this release skips, unless the user has since set its key.
fn with_unknown_keys(stored: &Value, link: String) -> String {
    let key_of = |pair: &str| pair.split('=').next().unwrap_or_default().to_owned();
    let stored = stored.as_str().unwrap_or_default();
    let known = Link::read(stored).0.to_string();
    // The model is always written, so a pair that was there before is none of the user's doing.
    let is_set = |key: &str| link.split('&').any(|pair| key_of(pair) == key && !known.split('&').any(|it| it == pair));
    let unknown: Vec<&str> =
        stored.split('&').filter(|pair| !Link::read(pair).1.is_empty() && !is_set(&key_of(pair))).collect();
    let own = link.split('&').filter(|pair| unknown.iter().all(|other| key_of(other) != key_of(pair)));
    own.chain(unknown.iter().copied()).collect::<Vec<_>>().join("&")
}
