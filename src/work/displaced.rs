//! What building a line takes from the rest of the work, so that taking the line back can return it.

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Displaced {
    /// Whether the line was the drawn one.
    pub was_drawn: bool,
    /// The text ids of the required stations that an extension has met, and that no later one could meet.
    pub required: Vec<String>,
}
