//! The web worker that reads and writes files. It is apart from the planner, so that the first map does not wait for it.

fn main() {
    nextline::internal::web::serve_reader();
}
