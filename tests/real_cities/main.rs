//! Every test that needs the real cities. Without them these show as ignored, or fail if `CI=true`.
//!
//! The standard harness cannot skip a test at run time, hence the list below.

#[path = "../common/data.rs"]
mod data;
#[path = "../common/published.rs"]
mod published;
#[path = "../common/released_gains.rs"]
mod released_gains;
#[path = "../common/towns.rs"]
mod towns;

mod estimates;
mod expected;
mod reading;
mod realistic;
mod releases;
mod validation;
mod zones;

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
        estimates::estimates_come_closer_to_real_trips_than_uniform_demand_does,
        reading::washingtons_bare_track_gives_the_clean_order,
        reading::washingtons_workbook_leaves_only_the_four_renamed_stations,
        reading::washingtons_workbook_gives_the_clean_demand_and_rider_hours,
        reading::washingtons_csv_has_titles_above_its_header,
        reading::bengalurus_demand_uses_full_names,
        reading::london_has_a_matrix_per_year,
        reading::barts_rows_are_exits,
        reading::berlins_overpass_export_is_one_network,
        reading::kyivs_interchanges_have_two_names,
        reading::milan_has_track_but_no_stations,
        reading::clean_cities_are_read_as_they_stand_and_survive_gtfs,
        reading::washingtons_feed_gives_a_usual_weekdays_times,
        reading::singapores_entrances_and_outlines_are_no_stations,
        reading::madrids_lines_are_not_its_directions,
        reading::istanbuls_unbuilt_stations_are_left_out_and_its_names_repaired,
        reading::moscows_interchanges_are_doubted_and_their_fixes_make_one_network,
        reading::londons_circle_has_no_link_that_skips_paddington,
        reading::sound_cities_raise_no_doubt,
        realistic::lines_score_as_expected_without_zones,
        realistic::lines_score_as_expected_with_zones,
        realistic::the_search_reaches_the_best_known_gains,
        realistic::an_extension_of_two_lines_scores_alike_proposed_and_built,
        zones::a_projected_shapefile_keeps_its_people,
        zones::wide_wards_are_spread_over_their_areas,
        zones::counts_in_a_second_file_are_joined_by_id,
        zones::a_countrys_grid_is_cut_to_the_network,
        zones::zones_that_miss_the_network_or_part_of_it_say_so,
        validation::openings,
        validation::londons_link_loads,
        validation::washingtons_ride_times,
        releases::the_search_is_no_worse,
    ];
    libtest_mimic::run(&Arguments::from_args(), trials.into()).exit_code()
}
