//! Checks the imports among the files of `src`: they form no cycle, and they respect the layers.

mod dependencies;
mod modules;
mod rules;
mod rules_tests;

use std::fs;
use std::path::Path;

use modules::{LIBRARY_ROOT, Sources};

fn project_sources() -> Sources {
    let mut sources = Sources::new();
    read_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), "", &mut sources);
    assert!(sources.contains_key(LIBRARY_ROOT));
    sources
}

fn read_folder(folder: &Path, prefix: &str, sources: &mut Sources) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = format!("{prefix}{}", path.file_name().unwrap().display());
        if path.is_dir() {
            read_folder(&path, &format!("{name}/"), sources);
        } else if name.ends_with(".rs") {
            sources.insert(name, fs::read_to_string(&path).unwrap());
        }
    }
}

#[test]
fn files_have_no_import_cycles() {
    let cycles = rules::import_cycles(&project_sources());
    assert!(cycles.is_empty(), "Import cycles. Move what is shared to a file of its own.\n\n{}\n", cycles.join("\n\n"));
}

#[test]
fn imports_respect_the_layers() {
    let violations = rules::layer_violations(&project_sources());
    assert!(violations.is_empty(), "See the layers in docs/architecture.md.\n\n{}\n", violations.join("\n"));
}
