//! Reads the trips of a planned station from a table of demand.

use crate::city::{City, Network, PlannedDemand, PlannedFlow, words};
use crate::import::{Choices, Problem, Problems, SourceFile, Sources, clean};

/// Returns the file's trips to and from the station of `network` that has the text id `id`.
pub fn planned_demand(file: SourceFile, network: Network, id: &str) -> Result<PlannedDemand, Problems> {
    let name = file.name.clone();
    let refuse = |message: String| Err(Problem::new(&name, "", message).into());
    let bytes = clean::write_network(&City::without_demand(network)).into();
    let files = vec![file, SourceFile { name: clean::NETWORK_FILE.to_owned(), bytes }];
    let City { network, demand, provenance, .. } =
        Sources::read(files, &mut |_, _| {})?.draft(&Choices::default(), &mut |_, _| {}).city?;
    if !provenance.unmatched.is_empty() {
        let names = words::list(provenance.unmatched.iter().take(5).map(|name| format!("“{}”", name.name)), "or");
        return refuse(format!(
            "No station is called {names}. Use the names on the map, and the name that you gave the new one."
        ));
    }
    let mut rows = Vec::new();
    for flow in demand.flows() {
        let [origin, destination] =
            [flow.origin, flow.destination].map(|end| network.text_id(end.station()).to_owned());
        if origin == id || destination == id {
            rows.push(PlannedFlow { origin, destination, trips: flow.trips });
        }
    }
    if rows.is_empty() {
        return refuse(
            "It has no trips to or from the new station. Give origin, destination and trips, with the station's name."
                .to_owned(),
        );
    }
    Ok(PlannedDemand::Given(rows))
}
