//! The callback through which reading reports its progress.

/// Takes the name of the file being read, and the share of it that is done.
pub type Progress<'a> = &'a mut dyn FnMut(&str, f64);
