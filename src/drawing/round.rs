//! Round numbers for scale bars, legends and axes.

/// Returns the greatest of 1, 2 or 5 times a power of ten that is at most `value`.
pub fn round_down(value: f64) -> f64 {
    let power = libm::pow(10.0, libm::log10(value).floor());
    [5.0, 2.0].into_iter().map(|digit| digit * power).find(|&round| round <= value).unwrap_or(power)
}
