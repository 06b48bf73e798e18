//! The web worker that plans. The page starts one per core.

fn main() {
    nextline::internal::web::serve_planner();
}
