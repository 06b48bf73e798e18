//! Parses source files into modules: what each defines, what it imports, and which paths it mentions.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Spacing, TokenStream, TokenTree};
use syn::visit::{self, Visit};
use syn::{Item, UseTree, Visibility};

/// The text of each file, by its path within `src`, such as `city/mod.rs`.
pub type Sources = BTreeMap<String, String>;
/// The segments of a path, such as `crate::city::Network`.
pub type Path = Vec<String>;
/// An index into the result of [`parse`].
pub type ModuleId = usize;

pub const LIBRARY_ROOT: &str = "lib.rs";
const ITEM_KEYWORDS: [&str; 9] = ["const", "enum", "fn", "mod", "static", "struct", "trait", "type", "union"];

#[derive(Default)]
pub struct Module {
    pub file: String,
    pub parent: Option<ModuleId>,
    pub children: BTreeMap<String, ModuleId>,
    pub definitions: BTreeSet<String>,
    /// Macros are not expanded, so these are the names that its macro invocations may define.
    pub macro_definitions: BTreeSet<String>,
    pub imports: Vec<Import>,
    /// Every path outside a `use`, except for local variables.
    pub mentions: BTreeSet<Path>,
}

/// One leaf of a `use` tree. One inside a function counts for the whole module.
pub struct Import {
    /// The name that it binds. None for a glob.
    pub name: Option<String>,
    pub path: Path,
    pub is_reexport: bool,
}

/// The modules of the library and of every program, under any features, but without test code.
pub fn parse(sources: &Sources) -> Vec<Module> {
    let mut parser = Parser { sources, modules: Vec::new() };
    for file in sources.keys() {
        let (folder, name) = file.split_at(file.rfind('/').map_or(0, |slash| slash + 1));
        if file == LIBRARY_ROOT || name == "main.rs" || folder == "bin/" {
            parser.add_file(file, folder, None);
        }
    }
    parser.modules
}

struct Parser<'a> {
    sources: &'a Sources,
    modules: Vec<Module>,
}

impl Parser<'_> {
    /// `folder` holds the files of the module's children.
    fn add_file(&mut self, file: &str, folder: &str, parent: Option<ModuleId>) -> ModuleId {
        let syntax = syn::parse_file(&self.sources[file]).unwrap_or_else(|error| panic!("src/{file}: {error}"));
        self.add_module(&syntax.items, file, folder, parent)
    }

    fn add_module(&mut self, items: &[Item], file: &str, folder: &str, parent: Option<ModuleId>) -> ModuleId {
        let id = self.modules.len();
        self.modules.push(Module { file: file.to_owned(), parent, ..Module::default() });
        for item in items.iter().filter(|item| !is_test_code(item)) {
            let Item::Mod(child) = item else {
                self.modules[id].add_item(item);
                continue;
            };
            let name = child.ident.to_string();
            let child_folder = format!("{folder}{name}/");
            let child_id = match &child.content {
                Some((_, items)) => self.add_module(items, file, &child_folder, Some(id)),
                None => self.add_file(&self.file_of(folder, &name), &child_folder, Some(id)),
            };
            self.modules[id].children.insert(name, child_id);
        }
        id
    }

    fn file_of(&self, folder: &str, module: &str) -> String {
        let candidates = [format!("{folder}{module}.rs"), format!("{folder}{module}/mod.rs")];
        let file = candidates.into_iter().find(|file| self.sources.contains_key(file));
        file.unwrap_or_else(|| panic!("src/{folder} has no file for `mod {module};`"))
    }
}

fn is_test_code(item: &Item) -> bool {
    let attributes = match item {
        Item::Mod(module) if module.ident == "tests" => return true,
        Item::Mod(item) => &item.attrs,
        Item::Use(item) => &item.attrs,
        Item::Fn(item) => &item.attrs,
        Item::Impl(item) => &item.attrs,
        _ => return false,
    };
    let mut lists = attributes.iter().filter_map(|attribute| attribute.meta.require_list().ok());
    lists.any(|list| list.path.is_ident("cfg") && list.tokens.to_string() == "test")
}

impl Module {
    fn add_item(&mut self, item: &Item) {
        if let Some(name) = defined_name(item) {
            self.definitions.insert(name.to_string());
        }
        if let Item::Macro(item) = item {
            // An invocation may define any name that it is given, and any that the macro's rules spell out.
            let is_invocation = item.ident.is_none();
            let words = identifiers(item.mac.tokens.clone());
            for (index, word) in words.iter().enumerate() {
                let follows_keyword = index > 0 && ITEM_KEYWORDS.contains(&words[index - 1].as_str());
                if is_invocation || follows_keyword {
                    self.macro_definitions.insert(word.clone());
                }
            }
        }
        PathCollector { module: self, variables: Vec::new() }.visit_item(item);
    }

    fn add_imports(&mut self, prefix: &[String], tree: &UseTree, is_reexport: bool) {
        let joined = |segment: &syn::Ident| {
            let mut path = prefix.to_vec();
            if segment != "self" || prefix.is_empty() {
                path.push(segment.to_string());
            }
            path
        };
        match tree {
            UseTree::Path(branch) => self.add_imports(&joined(&branch.ident), &branch.tree, is_reexport),
            UseTree::Group(group) => {
                for tree in &group.items {
                    self.add_imports(prefix, tree, is_reexport);
                }
            }
            UseTree::Name(leaf) => {
                let path = joined(&leaf.ident);
                self.imports.push(Import { name: path.last().cloned(), path, is_reexport });
            }
            UseTree::Rename(leaf) => {
                self.imports.push(Import {
                    name: Some(leaf.rename.to_string()),
                    path: joined(&leaf.ident),
                    is_reexport,
                });
            }
            UseTree::Glob(_) => self.imports.push(Import { name: None, path: prefix.to_vec(), is_reexport }),
        }
    }
}

fn defined_name(item: &Item) -> Option<&syn::Ident> {
    match item {
        Item::Const(item) => Some(&item.ident),
        Item::Enum(item) => Some(&item.ident),
        Item::Fn(item) => Some(&item.sig.ident),
        Item::Macro(item) => item.ident.as_ref(),
        Item::Static(item) => Some(&item.ident),
        Item::Struct(item) => Some(&item.ident),
        Item::Trait(item) => Some(&item.ident),
        Item::Type(item) => Some(&item.ident),
        Item::Union(item) => Some(&item.ident),
        _ => None,
    }
}

fn identifiers(tokens: TokenStream) -> Vec<String> {
    let mut found = Vec::new();
    for token in tokens {
        match token {
            TokenTree::Ident(identifier) => found.push(identifier.to_string()),
            TokenTree::Group(group) => found.extend(identifiers(group.stream())),
            TokenTree::Punct(_) | TokenTree::Literal(_) => {}
        }
    }
    found
}

struct PathCollector<'a> {
    module: &'a mut Module,
    /// The local variables in scope, which hide items of the same name.
    variables: Vec<String>,
}

impl PathCollector<'_> {
    fn mention(&mut self, path: Path) {
        let is_variable = path.len() == 1 && self.variables.contains(&path[0]);
        if !is_variable {
            self.module.mentions.insert(path);
        }
    }

    fn in_new_scope(&mut self, visit: impl FnOnce(&mut Self)) {
        let outer_count = self.variables.len();
        visit(self);
        self.variables.truncate(outer_count);
    }

    /// Finds what looks like a path in the arguments of a macro or an attribute, which have no fixed grammar.
    fn scan_tokens(&mut self, tokens: TokenStream) {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        let mut next = 0;
        while next < tokens.len() {
            let start = next;
            next += 1;
            match &tokens[start] {
                TokenTree::Group(group) => self.scan_tokens(group.stream()),
                TokenTree::Ident(first) => {
                    let mut path = vec![first.to_string()];
                    while operator(&tokens[next..]) == "::"
                        && let Some(TokenTree::Ident(segment)) = tokens.get(next + 2)
                    {
                        path.push(segment.to_string());
                        next += 3;
                    }
                    // A field, a method, a macro's variable or a named argument is no item.
                    let is_member = start > 0 && matches!(&*operator(&tokens[start - 1..]), "." | "$");
                    let is_key = matches!(&*operator(&tokens[next..]), ":" | "=");
                    if path.len() > 1 || !(is_member || is_key) {
                        self.mention(path);
                    }
                }
                TokenTree::Punct(_) | TokenTree::Literal(_) => {}
            }
        }
    }
}

/// The operator that `tokens` start with, such as `::`. Empty if there is none.
fn operator(tokens: &[TokenTree]) -> String {
    let mut operator = String::new();
    for token in tokens {
        let TokenTree::Punct(punctuation) = token else { break };
        operator.push(punctuation.as_char());
        if punctuation.spacing() == Spacing::Alone {
            break;
        }
    }
    operator
}

impl Visit<'_> for PathCollector<'_> {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.module.add_imports(&[], &item.tree, !matches!(item.vis, Visibility::Inherited));
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.mention(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        visit::visit_path(self, path);
    }

    fn visit_token_stream(&mut self, tokens: &TokenStream) {
        self.scan_tokens(tokens.clone());
    }

    /// The path in `pub(super)` or `pub(in …)` uses nothing.
    fn visit_visibility(&mut self, _: &Visibility) {}

    fn visit_pat_ident(&mut self, pattern: &syn::PatIdent) {
        let name = pattern.ident.to_string();
        // By convention, a capital marks a constant or a variant.
        if name.starts_with(char::is_uppercase) {
            self.mention(vec![name]);
        } else {
            self.variables.push(name);
        }
        visit::visit_pat_ident(self, pattern);
    }

    /// The value comes first, since `let total = total();` calls a function.
    fn visit_local(&mut self, local: &syn::Local) {
        if let Some(value) = &local.init {
            self.visit_local_init(value);
        }
        self.visit_pat(&local.pat);
    }

    fn visit_block(&mut self, block: &syn::Block) {
        self.in_new_scope(|collector| visit::visit_block(collector, block));
    }

    fn visit_impl_item(&mut self, item: &syn::ImplItem) {
        self.in_new_scope(|collector| visit::visit_impl_item(collector, item));
    }

    fn visit_expr_closure(&mut self, closure: &syn::ExprClosure) {
        self.in_new_scope(|collector| visit::visit_expr_closure(collector, closure));
    }

    fn visit_arm(&mut self, arm: &syn::Arm) {
        self.in_new_scope(|collector| visit::visit_arm(collector, arm));
    }
}
