//! When today's output keeps a recorded one: it may add fields and columns, and must change none.
//!
//! Where a value is not promised, `scripts/freeze/promised.js` has recorded its type instead.

use serde_json::{Map, Value, json};

/// Sums in another order differ in their last digits.
pub const TOLERANCE: f64 = 1e-9;
/// Sentences for people, which may be reworded or added to.
const PROSE: [&str; 6] = ["notes", "warnings", "no_line", "message", "limitations", "caution"];
/// The only key of an object that stands for a list of one item or more, each of which keeps its value.
const EACH: &str = "<each>";

/// The path of each value in `recorded` that `now` lacks or has changed.
pub fn differences(recorded: &Value, now: &Value, path: &str) -> Vec<String> {
    match (recorded, now) {
        (Value::String(types), _) if is_of_types(types, now) => Vec::new(),
        (Value::Object(list), Value::Array(now)) if list.contains_key(EACH) && !now.is_empty() => now
            .iter()
            .enumerate()
            .flat_map(|(at, now)| differences(&list[EACH], now, &format!("{path}[{at}]")))
            .collect(),
        (Value::Object(recorded), Value::Object(now)) => {
            let field = |(key, value): (&String, &Value)| match now.get(key) {
                None => vec![format!("{path}.{key} is gone")],
                Some(now) if PROSE.contains(&key.as_str()) && is_same_type(value, now) => Vec::new(),
                Some(now) => differences(value, now, &format!("{path}.{key}")),
            };
            recorded.iter().flat_map(field).collect()
        }
        (Value::Array(recorded), Value::Array(now)) if recorded.len() == now.len() => {
            let item = |(at, (recorded, now))| differences(recorded, now, &format!("{path}[{at}]"));
            recorded.iter().zip(now).enumerate().flat_map(item).collect()
        }
        _ if recorded == now || are_near(recorded, now) => Vec::new(),
        _ => vec![format!("{path} was {recorded}, and is {now}")],
    }
}

/// The fields of the object `recorded` that `now` lacks, or has with another type.
pub fn missing_fields(recorded: &Value, now: &Value, path: &str) -> Vec<String> {
    let fields = recorded.as_object().into_iter().flatten();
    let missing = fields.filter(|(key, value)| {
        // A figure may be null for one line and a number for another.
        !now.get(key).is_some_and(|now| is_same_type(value, now) || value.is_null() || now.is_null())
    });
    missing.map(|(key, _)| format!("{path}.{key} is gone")).collect()
}

/// An array with an object for each row.
pub fn csv_as_json(text: &str) -> Value {
    let mut reader = csv::Reader::from_reader(text.as_bytes());
    let header = reader.headers().unwrap().clone();
    let cell = |text: &str| text.parse::<f64>().map_or(json!(text), |number| json!(number));
    let row = |row: csv::StringRecord| -> Map<String, Value> {
        header.iter().zip(&row).map(|(column, text)| (column.to_owned(), cell(text))).collect()
    };
    reader.into_records().map(|record| row(record.unwrap())).collect()
}

fn is_same_type(a: &Value, b: &Value) -> bool {
    std::mem::discriminant(a) == std::mem::discriminant(b)
}

/// `types` is such as `<number>` or `<number|null>`.
fn is_of_types(types: &str, value: &Value) -> bool {
    let own = match value {
        Value::Null => "null",
        Value::Bool(_) => "boolean",
        Value::Number(_) => "number",
        Value::String(_) => "string",
        Value::Array(_) => "array",
        Value::Object(_) => "object",
    };
    let types = types.strip_prefix('<').and_then(|types| types.strip_suffix('>'));
    types.is_some_and(|types| types.split('|').any(|name| name == own))
}

fn are_near(a: &Value, b: &Value) -> bool {
    a.as_f64().zip(b.as_f64()).is_some_and(|(a, b)| (a - b).abs() <= TOLERANCE * a.abs().max(1.0))
}

#[test]
fn an_added_field_passes_and_a_changed_or_lost_one_does_not() {
    let recorded = json!({ "a": [1.0, { "b": "x" }], "c": 2, "notes": ["old"] });
    assert_eq!(differences(&recorded, &json!({ "a": [1, { "b": "x", "new": 0 }], "c": 2, "notes": [] }), ""), [""; 0]);
    assert_eq!(
        differences(&recorded, &json!({ "a": [1.001, {}], "c": "2", "notes": [] }), ""),
        [".a[0] was 1.0, and is 1.001", ".a[1].b is gone", ".c was 2, and is \"2\""]
    );
    assert_eq!(missing_fields(&recorded, &json!({ "a": [], "c": "2" }), ""), [".c is gone", ".notes is gone"]);
}

#[test]
fn a_recorded_type_takes_any_value_of_that_type_and_no_other() {
    let recorded = json!({ "<each>": { "a": "<number|null>" } });
    assert_eq!(differences(&recorded, &json!([{ "a": 1 }, { "a": null }]), ""), [""; 0]);
    assert_eq!(
        differences(&recorded, &json!([{ "a": true }, {}]), ""),
        ["[0].a was \"<number|null>\", and is true", "[1].a is gone"]
    );
    assert_eq!(differences(&recorded, &json!([]), "").len(), 1);
}
