//! Typed indices into a city's tables. They hold for one loaded city; files and links use a station's text id instead.

use serde::{Deserialize, Serialize};
use typed_index_collections::TiVec;

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        pub struct $name(u32);

        impl $name {
            #[inline]
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }

            /// Returns the first `count` ids.
            pub fn range(count: usize) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
                (0..count).map(Self::new)
            }
        }

        impl From<usize> for $name {
            #[inline]
            fn from(index: usize) -> Self {
                Self::new(index)
            }
        }

        impl From<$name> for usize {
            #[inline]
            fn from(id: $name) -> usize {
                id.index()
            }
        }
    )*};
}

ids! {
    /// The index of a station, where trains stop or could stop. Adding a site gives it the next id, and changes no
    /// other.
    StationId;
    /// The index of a place, where trips start and end. Each place has one station, but its riders may use others.
    PlaceId;
    LineId;
    /// The index of a service among the services of all lines, in the order of the lines.
    ServiceId;
}

pub type ByStation<T> = TiVec<StationId, T>;
pub type ByPlace<T> = TiVec<PlaceId, T>;

impl StationId {
    /// Returns the place around this station.
    #[inline]
    pub const fn place(self) -> PlaceId {
        PlaceId(self.0)
    }
}

impl PlaceId {
    /// Returns the station at this place, which may be a site that no line serves.
    #[inline]
    pub const fn station(self) -> StationId {
        StationId(self.0)
    }
}

/// Two stations, in no direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct StationPair {
    lower: StationId,
    higher: StationId,
}

impl StationPair {
    pub fn new(a: StationId, b: StationId) -> Self {
        Self { lower: a.min(b), higher: a.max(b) }
    }

    /// Returns each pair of consecutive stops.
    pub fn along(stops: &[StationId]) -> impl Iterator<Item = Self> + '_ {
        stops.windows(2).map(|hop| Self::new(hop[0], hop[1]))
    }

    /// Returns the two stations, with the lower id first.
    pub fn ends(self) -> [StationId; 2] {
        [self.lower, self.higher]
    }
}
