//! The colour of a line.

use serde::{Deserialize, Serialize};

/// A colour as its red, green and blue channels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Colour(pub [u8; 3]);

impl Colour {
    /// Reads `#rrggbb` or `#rgb`, with or without the `#`.
    pub fn from_hex(text: &str) -> Option<Self> {
        let digits = text.trim().trim_start_matches('#').chars().map(|digit| Some(digit.to_digit(16)? as u8));
        match *digits.collect::<Option<Vec<u8>>>()? {
            [r, g, b] => Some(Self([r * 17, g * 17, b * 17])),
            [r, rr, g, gg, b, bb] => Some(Self([r * 16 + rr, g * 16 + gg, b * 16 + bb])),
            _ => None,
        }
    }

    /// Returns a colour for the `index`th line, if it has none of its own. It is never cyan, which marks proposals.
    pub fn fallback(index: usize) -> Self {
        const PALETTE: [u32; 16] = [
            0xd1342f, 0x2a5caa, 0x2e8b46, 0xe8891c, 0x7d4199, 0x8a5a2b, 0xd9579b, 0x9aa012, 0x66707a, 0x8c1d40,
            0xf2c500, 0x1c2b66, 0x7cc47f, 0xb79ad9, 0x145c3c, 0xf0a08c,
        ];
        let [_, rgb @ ..] = PALETTE[index % PALETTE.len()].to_be_bytes();
        Self(rgb)
    }
}

impl std::fmt::Display for Colour {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let [r, g, b] = self.0;
        write!(f, "#{r:02x}{g:02x}{b:02x}")
    }
}
