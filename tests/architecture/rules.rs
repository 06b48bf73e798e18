//! The rules on the dependencies between files. Each returns one message per violation.

use std::collections::{BTreeMap, BTreeSet};

use petgraph::algo::tarjan_scc;
use petgraph::graph::DiGraph;

use crate::dependencies::{Target, dependencies};
use crate::modules::Sources;

/// Each module of the library, and what it may import besides itself.
const LAYERS: &[(&str, &[&str])] = &[
    ("city", &[]),
    ("drawing", &["city"]),
    ("import", &["city"]),
    ("params", &["city"]),
    ("routing", &["city", "params"]),
    ("model", &["city", "params", "routing"]),
    ("score", &["city", "params", "routing", "model"]),
    ("plan", &["city", "params", "routing", "model", "score"]),
    ("report", &["city", "import", "params", "model", "score", "plan"]),
    ("work", &["city", "import", "params"]),
    ("blob", &[]),
    ("store", &["blob", "city", "import", "params", "work"]),
    ("reader", &["blob", "city", "import", "params", "report", "store"]),
    ("study", &["city", "import", "params", "plan", "work", "store"]),
    ("session", &["blob", "city", "import", "params", "model", "plan", "report", "work", "store", "reader"]),
];
/// These may import anything.
const OUTERMOST_LAYER: &[&str] = &["api", "bin", "lib", "web"];
/// The browser, the disk, the network and clocks, which only the outermost layer may use.
const PLATFORM_PATHS: &[&[&str]] = &[
    &["std", "env"],
    &["std", "fs"],
    &["std", "net"],
    &["std", "process"],
    &["std", "time"],
    &["gloo"],
    &["js_sys"],
    &["leptos"],
    &["wasm_bindgen"],
    &["wasm_bindgen_futures"],
    &["web_sys"],
];

/// Each group of files that all depend on each other, with the items that they use from each other.
pub fn import_cycles(sources: &Sources) -> Vec<String> {
    let dependencies = dependencies(sources);
    let mut items_used: BTreeMap<(&str, &str), Vec<&str>> = BTreeMap::new();
    for dependency in &dependencies {
        if let Target::Item { file, name } = &dependency.target
            && *file != dependency.file
            && !dependency.is_reexport
        {
            items_used.entry((&dependency.file, file)).or_default().push(name);
        }
    }

    let mut graph = DiGraph::<&str, ()>::new();
    let nodes: BTreeMap<&str, _> = sources.keys().map(|file| (file.as_str(), graph.add_node(file))).collect();
    for (user, definer) in items_used.keys() {
        graph.add_edge(nodes[user], nodes[definer], ());
    }

    let mut cycles = Vec::new();
    for component in tarjan_scc(&graph).into_iter().filter(|component| component.len() > 1) {
        let mut lines = Vec::new();
        for ((user, definer), items) in &items_used {
            if component.contains(&nodes[user]) && component.contains(&nodes[definer]) {
                lines.push(format!("src/{user} uses src/{definer}: {}", items.join(", ")));
            }
        }
        cycles.push(lines.join("\n"));
    }
    cycles.sort();
    cycles
}

/// Imports against the order of [`LAYERS`], and uses of the platform. A re-export counts as an import here.
pub fn layer_violations(sources: &Sources) -> Vec<String> {
    let mut violations = BTreeSet::new();
    for file in sources.keys() {
        let layer = layer_of(file);
        if allowed_imports(layer).is_none() && !OUTERMOST_LAYER.contains(&layer) {
            violations.insert(format!("src/{file}: add the module {layer} to LAYERS in tests/architecture/rules.rs"));
        }
    }
    for dependency in dependencies(sources) {
        let layer = layer_of(&dependency.file);
        let Some(allowed) = allowed_imports(layer) else { continue };
        match &dependency.target {
            Target::Item { file, .. } | Target::Module { file, .. } => {
                let imported = layer_of(file);
                if imported != layer && !allowed.contains(&imported) {
                    violations.insert(format!("src/{} imports {imported}", dependency.file));
                }
            }
            Target::External(path) => {
                if let Some(prefix) = PLATFORM_PATHS.iter().find(|prefix| path.iter().take(prefix.len()).eq(**prefix)) {
                    violations.insert(format!("src/{} uses {}", dependency.file, prefix.join("::")));
                }
            }
        }
    }
    violations.into_iter().collect()
}

/// `city` for `city/network.rs`, and `api` for `api.rs`.
fn layer_of(file: &str) -> &str {
    file.split(['/', '.']).next().unwrap_or(file)
}

fn allowed_imports(layer: &str) -> Option<&'static [&'static str]> {
    LAYERS.iter().find(|(name, _)| *name == layer).map(|&(_, allowed)| allowed)
}
