//! The fast scorer against routing the city again, on London, over the lines that a search proposes.

#[path = "../tests/common/data.rs"]
mod data;
#[path = "../tests/common/towns.rs"]
mod towns;

use std::sync::Arc;

use criterion::{Criterion, criterion_group, criterion_main};
use nextline::internal::city::Change;
use nextline::internal::import::clean;
use nextline::internal::score::FastScorer;

fn scorers(criterion: &mut Criterion) {
    let data = data::data_folder();
    let read = |file: &str| std::fs::read_to_string(data.join("clean/london").join(file)).expect("London is there");
    let city = clean::read_city(&read(clean::NETWORK_FILE), Some(&read(clean::DEMAND_FILE))).expect("London is clean");
    for case in ["objective=time-saved", "objective=efficiency", "model=realistic", "model=realistic&build=extension"] {
        let settings = format!("{case}&effort=quick");
        let plan = towns::plan(&city, &settings).expect("London has a line");
        // Good lines change the most routes, so they are the fast scorer's hardest.
        let lines: Vec<Change> = plan
            .proposals
            .into_iter()
            .map(|line| line.change)
            .chain(plan.frontier.into_iter().map(|point| point.change))
            .collect();
        let evaluator = Arc::new(towns::evaluator(&city, &settings));
        let (mut scorer, mut turns) = (FastScorer::new(evaluator.clone()), lines.iter().cycle());
        let mut group = criterion.benchmark_group(case);
        group.bench_function("fast", |bencher| bencher.iter(|| turns.next().map(|line| scorer.gain(line))));
        group.bench_function("routing again", |bencher| bencher.iter(|| turns.next().map(|line| evaluator.gain(line))));
    }
}

criterion_group!(benches, scorers);
criterion_main!(benches);
