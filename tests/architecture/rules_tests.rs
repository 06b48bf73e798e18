//! Shows on tiny source trees that the rules report what they should, and nothing else.

use crate::modules::Sources;
use crate::rules::{import_cycles, layer_violations};

const NONE: [&str; 0] = [];
const CYCLE_OF_A_AND_B: [&str; 1] = ["src/a.rs uses src/b.rs: B\nsrc/b.rs uses src/a.rs: A"];

fn sources(files: &[(&str, &str)]) -> Sources {
    files.iter().map(|&(file, text)| (file.to_owned(), text.to_owned())).collect()
}

/// The cycles in a library where `a.rs` uses `B`, and `b.rs` defines `B` and also holds `rest_of_b`.
fn cycles_with(rest_of_b: &str) -> Vec<String> {
    import_cycles(&sources(&[
        ("lib.rs", "mod a; mod b; pub use a::{A as Renamed, make}; pub mod all { pub use crate::a::*; }"),
        ("a.rs", "use crate::b::B; pub struct A(B); pub fn make() {}"),
        ("b.rs", &format!("pub struct B; {rest_of_b}")),
    ]))
}

#[test]
fn imports_in_one_direction_are_no_cycle() {
    assert_eq!(cycles_with(""), NONE);
}

#[test]
fn a_direct_cycle_is_reported_however_the_path_is_written() {
    for code in [
        "use crate::a::A;",
        "use super::{a::{A as Other}};",
        "fn f() { use crate::a::A; }",
        "fn f(_: Vec<super::a::A>) {}",
        "use crate::a::{self}; fn f() { a::A::new(); }",
        "use crate::a as other; type T = self::other::A;",
        "mod inner { use super::super::a::A; }",
        "impl crate::a::A {}",
        "fn f() { println!(\"{}\", [crate::a::A::new()]); }",
        "macro_rules! m { () => { $crate::a::A } }",
        "#[cfg(feature = \"web\")] use crate::a::A;",
        "#[cfg(not(test))] use crate::a::A;",
    ] {
        assert_eq!(cycles_with(code), CYCLE_OF_A_AND_B, "{code}");
    }
}

#[test]
fn a_cycle_through_a_reexport_or_a_glob_is_reported() {
    for code in [
        "use crate::Renamed;",
        "use crate::all::A;",
        "use crate::all::*; fn f(_: A) {}",
        "pub use crate::a::A; fn f(_: A) {}",
    ] {
        assert_eq!(cycles_with(code), CYCLE_OF_A_AND_B, "{code}");
    }
}

#[test]
fn reexports_test_code_and_local_names_are_no_dependencies() {
    for code in [
        "pub use crate::a::A;",
        "pub(crate) use crate::a::*;",
        "#[cfg(test)] mod checks { use crate::a::A; }",
        "mod tests;",
        "use crate::a::*; struct A; fn f(_: A) {}",
        "use crate::*; fn f(make: u8) -> u8 { make }",
        "use crate::*; fn f(b: B) { println!(\"{make} {}\", b.make, make = 1); }",
    ] {
        assert_eq!(cycles_with(code), NONE, "{code}");
    }
}

#[test]
fn a_variable_hides_a_function_only_in_its_scope() {
    for body in ["let make = make();", "{ let make = 1; } make();", "|make: u8| 1; make();"] {
        let cycles = cycles_with(&format!("use crate::*; fn f() {{ {body} }}"));
        assert_eq!(cycles, ["src/a.rs uses src/b.rs: B\nsrc/b.rs uses src/a.rs: make"], "{body}");
    }
}

#[test]
fn a_cycle_through_mod_rs_is_reported() {
    let cycles = |parent| {
        import_cycles(&sources(&[
            ("lib.rs", "mod city;"),
            ("city/mod.rs", &format!("mod load; pub use load::load; pub struct City; {parent}")),
            ("city/load.rs", "use super::City; pub fn load() {}"),
        ]))
    };
    assert_eq!(cycles(""), NONE);
    let expected = ["src/city/load.rs uses src/city/mod.rs: City\nsrc/city/mod.rs uses src/city/load.rs: load"];
    assert_eq!(cycles("fn f() { load::load() }"), expected);
    assert_eq!(cycles("fn f() { load() }"), expected);
}

#[test]
fn a_method_belongs_to_the_file_of_its_type() {
    let files = [
        ("lib.rs", "mod a; mod b;"),
        ("a.rs", "pub struct A; fn f() { A::method() }"),
        ("b.rs", "impl crate::a::A { pub fn method() {} }"),
    ];
    assert_eq!(import_cycles(&sources(&files)), NONE);
}

#[test]
fn an_item_from_a_macro_belongs_to_the_file_that_invokes_it() {
    for definition in ["define! { B }", "macro_rules! define { () => { pub struct B; } } define!();"] {
        let files = [
            ("lib.rs", "mod a; mod b;"),
            ("a.rs", "pub struct A(crate::b::B);"),
            ("b.rs", &format!("use crate::a::A; {definition}")),
        ];
        assert_eq!(import_cycles(&sources(&files)), CYCLE_OF_A_AND_B, "{definition}");
    }
}

#[test]
fn a_program_is_a_crate_of_its_own() {
    let files = [
        ("lib.rs", "mod city; pub struct Error;"),
        ("city.rs", "pub struct City;"),
        ("bin/tool/main.rs", "mod input; struct Error; fn main() { input::read(); }"),
        ("bin/tool/input.rs", "use crate::Error; use nextline::internal::city::City; pub fn read() {}"),
    ];
    let expected = "src/bin/tool/input.rs uses src/bin/tool/main.rs: Error\n\
                    src/bin/tool/main.rs uses src/bin/tool/input.rs: read";
    assert_eq!(import_cycles(&sources(&files)), [expected]);
}

/// The violations in a library whose outer layers are in order, and whose `city` module holds `code`.
fn violations_with(code: &str) -> Vec<String> {
    layer_violations(&sources(&[
        ("lib.rs", "mod city; mod drawing; mod web; pub use drawing::Scene;"),
        ("city/mod.rs", &format!("pub struct City; {code}")),
        ("drawing/mod.rs", "use crate::city::City; pub struct Scene;"),
        ("web/mod.rs", "use crate::drawing::Scene; use web_sys::Worker;"),
    ]))
}

#[test]
fn an_import_from_a_higher_layer_is_reported() {
    assert_eq!(violations_with(""), NONE);
    for code in ["use crate::drawing;", "use crate::Scene;", "pub use super::drawing::*;", "fn f(_: crate::Scene) {}"] {
        assert_eq!(violations_with(code), ["src/city/mod.rs imports drawing"], "{code}");
    }
}

#[test]
fn the_platform_is_reported_outside_the_outermost_layer() {
    assert_eq!(violations_with("use std::{fmt, fs::File};"), ["src/city/mod.rs uses std::fs"]);
    assert_eq!(violations_with("fn f() { dbg!(std::time::Instant::now()); }"), ["src/city/mod.rs uses std::time"]);
    assert_eq!(violations_with("use leptos::prelude::*;"), ["src/city/mod.rs uses leptos"]);
    assert_eq!(violations_with("#[cfg(test)] mod checks { use std::fs; }"), NONE);
}

#[test]
fn a_module_without_a_layer_is_reported() {
    let violations = layer_violations(&sources(&[("lib.rs", "mod extra;"), ("extra.rs", "")]));
    assert_eq!(violations, ["src/extra.rs: add the module extra to LAYERS in tests/architecture/rules.rs"]);
}
