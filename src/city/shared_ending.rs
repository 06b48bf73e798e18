//! Finds the words that end nearly every station's name, such as " Metro Station", which tell a reader nothing.

use std::collections::BTreeMap;

/// The fewest names that must share an ending, since fewer may share one by chance.
const MIN_NAMES: usize = 10;
const MIN_SHARE: f64 = 0.8;

/// Returns the longest ending that nearly all `names` share, with the space before it, or "" if there is none.
pub fn shared_ending(names: &[&str]) -> String {
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    for name in names {
        for (space, _) in name.rmatch_indices(' ').take(4) {
            *counts.entry(&name[space..]).or_default() += 1;
        }
    }
    let least = MIN_NAMES.max((MIN_SHARE * names.len() as f64).ceil() as usize);
    let shared = counts.into_iter().filter(|&(_, count)| count >= least).map(|(ending, _)| ending);
    shared.max_by_key(|ending| ending.len()).unwrap_or_default().to_owned()
}

#[cfg(test)]
mod tests {
    use super::shared_ending;

    #[test]
    fn an_ending_must_be_nearly_every_names() {
        let ending = |with: usize, without: usize| {
            let names: Vec<String> = (0..with).map(|number| format!("Gate {number} Metro Station")).collect();
            let names: Vec<&str> = names.iter().map(String::as_str).chain(["Union Station"].repeat(without)).collect();
            shared_ending(&names)
        };
        assert_eq!([ending(12, 2), ending(12, 6), ending(9, 0)], [" Metro Station", " Station", ""]);
    }
}
