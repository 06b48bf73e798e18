//! Scenarios: what is built scores as it did when proposed, and what does not fit is set aside alone.

use nextline::internal::city::{Change, ChangeKind, City, Misfit, Modification, Scenario, Setup};
use nextline::internal::model;
use proptest::prelude::*;
use proptest::sample::select;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::seeded;
use crate::towns::{assert_near, evaluator, extension, new_line, parameters, random_line, timed_town, town};

const MODELS: [&str; 5] = [
    "model=simple",
    "model=simple&routing=shortest",
    "model=simple&routing=fewest-transfers&unserved-detour=1.5",
    "model=realistic",
    "model=realistic&running-times=formula&headway=12",
];
const OPERATIONS: [&str; 3] = ["", "new-headway=2", "new-headway=20&new-speed=80"];

/// Returns a new line, or an extension from a terminus to stations that its services do not have.
fn random_change(city: &City, random: &mut Pcg64Mcg) -> Change {
    let (network, mut stops) = (&city.network, random_line(city.network.station_count(), random));
    let termini = network.termini();
    if termini.is_empty() || random.random_bool(0.4) {
        return Change::new_line(stops);
    }
    let start = termini[random.random_range(0..termini.len())];
    let all = stops.clone();
    stops.retain(|stop| {
        network.services().all(|service| !(service.stations.contains(&start) && service.stations.contains(stop)))
    });
    if stops.is_empty() {
        Change::new_line(all)
    } else {
        Change { kind: ChangeKind::Extension, stops: [vec![start], stops].concat() }
    }
}

fn with_modifications(city: &City, modifications: &[Modification]) -> City {
    Setup::from(Scenario { modifications: modifications.to_vec(), ..Scenario::default() }).apply(city.clone())
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn what_is_built_scores_as_it_did_when_proposed(stations in 4..14_usize, seed: u64, model in select(&MODELS), operation in select(&OPERATIONS)) {
        let (as_read, mut random, mut built) = (timed_town(stations, seed), Pcg64Mcg::seed_from_u64(!seed), Vec::new());
        let settings = format!("{model}&{operation}");
        for phase in 0..3 {
            let city = with_modifications(&as_read, &built);
            let change = random_change(&city, &mut random);
            let proposed = evaluator(&city, &settings).assess(&change).scores;
            let line = Modification::new(format!("Phase {phase}"), &change, &city.network);
            built.push(Modification { operation: model::operation(&parameters(&settings)), ..line });
            // The scenario now holds how the line runs, so the parameters of new lines no longer matter.
            let today = evaluator(&with_modifications(&as_read, &built), model).scores_today();
            assert_near(today.rider_hours, proposed.rider_hours, 1e-9);
            assert_near(today.total_efficiency, proposed.total_efficiency, 1e-9);
            assert_near(today.network_efficiency, proposed.network_efficiency, 1e-9);
            assert_near(today.transfers_per_trip, proposed.transfers_per_trip, 1e-9);
        }
    }
}

#[test]
fn a_modification_that_does_not_fit_is_set_aside_alone_and_takes_only_its_extensions_along() {
    let stations = [('a', 0., 0.), ('b', 3., 0.), ('c', 6., 0.), ('x', 3., 3.), ('y', 3., 6.), ('z', 0., 6.)];
    let (short, long) = (town(&stations, &["ab"], &[]), town(&stations, &["abc"], &[]));
    let changes =
        [("On", extension(&short, "bx")), ("Own", new_line(&short, "az")), ("Further", extension(&short, "xy"))];
    let modifications =
        changes.map(|(name, change)| Modification::new(name.to_owned(), &change, &short.network)).to_vec();
    let mut scenario = Scenario { modifications, ..Scenario::default() };
    assert_eq!(scenario.clone().fit_to(&short.network), []);
    assert_eq!(with_modifications(&long, &scenario.modifications).provenance.built, ["Own"]);

    let set_aside: Vec<_> = scenario.fit_to(&long.network).into_iter().map(|part| (part.name, part.misfit)).collect();
    let at = |station: &str| Misfit::NoTerminus { station: station.to_owned() };
    assert_eq!(set_aside, [("On".to_owned(), at("B")), ("Further".to_owned(), at("X"))]);
    assert_eq!(scenario.modifications.len(), 1);
}
