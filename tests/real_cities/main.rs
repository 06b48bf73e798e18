//! Every test that needs the real cities. Without them these show as ignored, or fail if `CI=true`.
//!
//! The standard harness cannot skip a test at run time, hence the list below.

#[path = "../common/data.rs"]
mod data;
#[path = "../common/release_1_gains.rs"]
mod release_1_gains;
#[path = "../common/towns.rs"]
mod towns;

mod expected;
mod release_1;

use libtest_mimic::{Arguments, Trial};

macro_rules! trials {
    ($($module:ident::$test:ident,)*) => {
        [$(trial(concat!(stringify!($module), "::", stringify!($test)), $module::$test),)*]
    };
}

fn trial(name: &str, test: fn()) -> Trial {
    let is_required = std::env::var("CI").is_ok_and(|ci| ci == "true");
    let run = move || {
        test();
        Ok(())
    };
    Trial::test(name, run).with_ignored_flag(!data::is_present() && !is_required)
}

fn main() -> std::process::ExitCode {
    if !data::is_present() {
        eprintln!("{}", data::ABSENT);
    }
    let trials = trials![
        expected::todays_networks_score_as_expected,
        expected::the_lines_printed_in_the_paper_score_as_expected,
        expected::the_greedy_builds_the_expected_lines,
        expected::the_search_reaches_the_best_known_gains_in_different_corridors,
        release_1::the_search_is_no_worse,
    ];
    libtest_mimic::run(&Arguments::from_args(), trials.into()).exit_code()
}
