//! The two parameters that name stations.

use crate::params::Parameters;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StationLimit {
    Require,
    Exclude,
}

impl StationLimit {
    pub const BOTH: [Self; 2] = [Self::Require, Self::Exclude];

    pub fn of_key(key: &str) -> Option<Self> {
        match key {
            "require" => Some(Self::Require),
            "exclude" => Some(Self::Exclude),
            _ => None,
        }
    }

    pub fn stations(self, parameters: &Parameters) -> &[String] {
        match self {
            Self::Require => &parameters.require.0,
            Self::Exclude => &parameters.exclude.0,
        }
    }

    pub(super) fn stations_mut(self, parameters: &mut Parameters) -> &mut Vec<String> {
        match self {
            Self::Require => &mut parameters.require.0,
            Self::Exclude => &mut parameters.exclude.0,
        }
    }
}
