//! The callback through which reading reports its progress.

/// A callback that takes the name of the file being read, and the share of it that is done, from 0 to 1.
pub type Progress<'a> = &'a mut dyn FnMut(&str, f64);
