//! Resolves each path in a module to the file that defines the item, through re-exports and globs.

use std::collections::BTreeSet;

use crate::modules::{self, LIBRARY_ROOT, Module, ModuleId, Path, Sources};

/// How the programs, which are crates of their own, reach the library's modules.
const LIBRARY_PREFIX: [&str; 2] = ["nextline", "internal"];

/// One thing that a file names.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Dependency {
    pub file: String,
    pub target: Target,
    pub is_reexport: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Target {
    /// A method or a variant counts as its type, wherever the `impl` block is.
    Item {
        file: String,
        name: String,
    },
    Module {
        file: String,
        id: ModuleId,
    },
    /// In another crate, or in the prelude.
    External(Path),
}

pub fn dependencies(sources: &Sources) -> BTreeSet<Dependency> {
    let modules = modules::parse(sources);
    let mut resolver = Resolver { modules: &modules, lookups_in_progress: Vec::new() };
    let mut dependencies = BTreeSet::new();
    for (id, module) in modules.iter().enumerate() {
        let imports = module.imports.iter().map(|import| (&import.path, import.is_reexport));
        let mentions = module.mentions.iter().map(|path| (path, false));
        for (path, is_reexport) in imports.chain(mentions) {
            for target in resolver.resolve(id, path) {
                dependencies.insert(Dependency { file: module.file.clone(), target, is_reexport });
            }
        }
    }
    dependencies
}

struct Resolver<'a> {
    modules: &'a [Module],
    /// Stops the recursion when globs import each other, or an import starts with the name that it binds.
    lookups_in_progress: Vec<(ModuleId, String)>,
}

impl Resolver<'_> {
    /// There may be several targets: a module and a function can share a name, and so can two `cfg` variants.
    fn resolve(&mut self, scope: ModuleId, path: &[String]) -> Vec<Target> {
        if path.iter().take(LIBRARY_PREFIX.len()).eq(LIBRARY_PREFIX)
            && let Some(library) = self.modules.iter().position(|module| module.file == LIBRARY_ROOT)
        {
            return self.descend(vec![self.module(library)], &path[LIBRARY_PREFIX.len()..]);
        }
        let first = self.look_up(scope, &path[0]);
        if first.is_empty() {
            return vec![Target::External(path.to_vec())];
        }
        self.descend(first, &path[1..])
    }

    /// Follows the remaining `segments` of a path from what its start resolved to.
    fn descend(&mut self, mut targets: Vec<Target>, segments: &[String]) -> Vec<Target> {
        for segment in segments {
            // In `name::…`, a module wins over a function of the same name.
            let has_module = targets.iter().any(|target| matches!(target, Target::Module { .. }));
            let mut next = Vec::new();
            for target in targets {
                match target {
                    Target::Module { id, .. } => next.extend(self.look_up(id, segment)),
                    _ if has_module => {}
                    Target::Item { .. } => next.push(target),
                    Target::External(mut path) => {
                        path.push(segment.clone());
                        next.push(Target::External(path));
                    }
                }
            }
            targets = next;
        }
        targets
    }

    /// What `name` means in the module `scope`.
    fn look_up(&mut self, scope: ModuleId, name: &str) -> Vec<Target> {
        let module = &self.modules[scope];
        match name {
            "self" => return vec![self.module(scope)],
            "super" => return module.parent.iter().map(|&parent| self.module(parent)).collect(),
            "crate" => return vec![self.module(self.crate_root(scope))],
            _ => {}
        }
        let own_item = Target::Item { file: module.file.clone(), name: name.to_owned() };
        let mut targets = Vec::new();
        if let Some(&child) = module.children.get(name) {
            targets.push(self.module(child));
        }
        if module.definitions.contains(name) {
            targets.push(own_item.clone());
        }
        let lookup = (scope, name.to_owned());
        if self.lookups_in_progress.contains(&lookup) {
            return targets;
        }
        self.lookups_in_progress.push(lookup);
        for import in module.imports.iter().filter(|import| import.name.as_deref() == Some(name)) {
            targets.extend(self.resolve(scope, &import.path));
        }
        if targets.is_empty() {
            targets = self.look_up_in_globs(scope, name);
        }
        self.lookups_in_progress.pop();
        if targets.is_empty() && module.macro_definitions.contains(name) {
            targets.push(own_item);
        }
        targets
    }

    fn look_up_in_globs(&mut self, scope: ModuleId, name: &str) -> Vec<Target> {
        let mut targets = Vec::new();
        for glob in self.modules[scope].imports.iter().filter(|import| import.name.is_none()) {
            for source in self.resolve(scope, &glob.path) {
                if let Target::Module { id, .. } = source {
                    targets.extend(self.look_up(id, name));
                }
            }
        }
        targets
    }

    fn crate_root(&self, id: ModuleId) -> ModuleId {
        self.modules[id].parent.map_or(id, |parent| self.crate_root(parent))
    }

    fn module(&self, id: ModuleId) -> Target {
        Target::Module { file: self.modules[id].file.clone(), id }
    }
}
