//! A label: the best route to one station that the router has found so far.

/// The difference below which two routes tie. Sums of the same lengths in another order differ by far less.
const TIE: f64 = 1e-9;

/// The two figures by which routes are compared.
#[derive(Clone, Copy)]
pub(super) struct Rank {
    /// The figure that the routing minimises.
    pub primary: f64,
    pub tie_break: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Label {
    pub rank: Rank,
    pub boardings: u32,
    /// The route's last ride: an index into the router's directions, and two positions along that direction.
    pub direction: u32,
    pub board: u32,
    pub alight: u32,
}

impl std::ops::Add for Rank {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self { primary: self.primary + other.primary, tie_break: self.tie_break + other.tie_break }
    }
}

impl Label {
    pub const ORIGIN: Self = Self { rank: Rank { primary: 0.0, tie_break: 0.0 }, ..Self::UNREACHED };
    pub const UNREACHED: Self = Self {
        rank: Rank { primary: f64::INFINITY, tie_break: f64::INFINITY },
        boardings: 0,
        direction: 0,
        board: 0,
        alight: 0,
    };

    #[inline]
    pub fn beats(&self, other: &Self) -> bool {
        // Between two unreached labels these are NaN, and every comparison fails.
        let primary = self.rank.primary - other.rank.primary;
        let tie_break = self.rank.tie_break - other.rank.tie_break;
        primary < -TIE || primary <= TIE && (tie_break < -TIE || tie_break <= TIE && self.boardings < other.boardings)
    }
}
