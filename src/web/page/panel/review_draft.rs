//! Views of the draft that the review screen shows.

use leptos::prelude::*;
use nextline::internal::city::CitySummary;
use nextline::internal::session::UnderReview;

use crate::app::App;

/// Returns one part of the draft. What shows it is drawn again only when that part changes.
pub fn part<T: Clone + Default + PartialEq + Send + Sync + 'static>(
    app: App,
    of: impl Fn(&UnderReview) -> T + Send + Sync + 'static,
) -> Memo<T> {
    Memo::new(move |_| app.under_review.read().as_ref().map(|draft| of(draft)).unwrap_or_default())
}

/// Returns one part of the draft's city. It is the default while the files make no city.
pub fn city_part<T: Clone + Default + PartialEq + Send + Sync + 'static>(
    app: App,
    of: fn(&CitySummary) -> T,
) -> Memo<T> {
    part(app, move |draft| draft.city.as_ref().map(|city| of(&city.summary)).unwrap_or_default())
}
