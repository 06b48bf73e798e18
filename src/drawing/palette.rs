//! The map's own colours, in each theme.

use super::Theme;
use crate::city::Colour;

/// Cyan, as in the paper.
pub const PROPOSAL: Colour = rgb(0x00d5f2);
/// Dark in both themes, since it goes round and on the proposal's cyan.
pub const PROPOSAL_OUTLINE: Colour = rgb(0x06303a);
pub const WHITE: Colour = rgb(0xffffff);

#[derive(Clone, Copy)]
pub struct Palette {
    pub background: Colour,
    pub ink: Colour,
    pub soft_ink: Colour,
    /// The inside of a station's marker.
    pub marker: Colour,
    /// A light ring that sets the proposal's dark outline off from a dark background.
    pub proposal_rim: Option<Colour>,
    /// A layer's positive and negative values: orange and blue, which colour-blind readers tell apart.
    pub positive: Colour,
    pub negative: Colour,
    pub warning: Colour,
    /// The contrast with the background below which a line needs an edge, and that of the edge.
    least_contrast: f64,
    edge_contrast: f64,
}

const fn rgb(hex: u32) -> Colour {
    let [_, red, green, blue] = hex.to_be_bytes();
    Colour([red, green, blue])
}

impl Theme {
    /// The colour that scenes expect behind them, as `#rrggbb`.
    pub fn background(self) -> &'static str {
        match self {
            Self::Light => "#f7f6f2",
            Self::Dark => "#14181d",
        }
    }

    pub(super) fn palette(self) -> Palette {
        let background = Colour::from_hex(self.background()).unwrap_or(WHITE);
        match self {
            Self::Light => Palette {
                background,
                ink: rgb(0x171c22),
                soft_ink: rgb(0x4a525c),
                marker: WHITE,
                proposal_rim: None,
                positive: rgb(0xd9590f),
                negative: rgb(0x3a55b8),
                warning: rgb(0xc4161c),
                least_contrast: 1.5,
                edge_contrast: 2.2,
            },
            Self::Dark => Palette {
                background,
                ink: rgb(0xf1f3f5),
                soft_ink: rgb(0xb2bac4),
                marker: background,
                proposal_rim: Some(WHITE),
                positive: rgb(0xff9440),
                negative: rgb(0x8ea2ff),
                warning: rgb(0xff6b6b),
                least_contrast: 2.2,
                edge_contrast: 5.0,
            },
        }
    }
}

impl Palette {
    /// A shade to edge `colour` with, if it would be lost on the background. The line keeps its own colour inside.
    pub fn edge_for(&self, colour: Colour) -> Option<Colour> {
        let mut shades = (1..=10).map(|tenths| mix(colour, self.ink, f64::from(tenths) / 10.0));
        let is_lost = contrast(colour, self.background) < self.least_contrast;
        shades.find(|&shade| is_lost && contrast(shade, self.background) >= self.edge_contrast)
    }

    /// `colour` as the backdrop of a layer.
    pub fn faded(&self, colour: Colour) -> Colour {
        mix(mix(colour, self.soft_ink, 0.45), self.background, 0.57)
    }
}

/// The colour of the `index`th line in a comparison. None is cyan, and each shows in both themes.
pub fn series_colour(index: usize) -> Colour {
    const SERIES: [u32; 8] = [0xd6338f, 0xc76a00, 0x7c5cf0, 0x2f9440, 0xe0402f, 0x3f74e0, 0x8f8410, 0x9a6f62];
    rgb(SERIES[index % SERIES.len()])
}

/// Black or white, whichever reads better on `colour`.
pub fn text_on(colour: Colour) -> Colour {
    if contrast(colour, WHITE) >= 3.5 { WHITE } else { rgb(0) }
}

fn mix(from: Colour, to: Colour, share: f64) -> Colour {
    Colour([0, 1, 2].map(|at| (f64::from(from.0[at]) * (1.0 - share) + f64::from(to.0[at]) * share).round() as u8))
}

/// WCAG's ratio, from 1 to 21, with a plain gamma for the sRGB curve.
fn contrast(a: Colour, b: Colour) -> f64 {
    let [a, b] = [a, b].map(|colour| {
        let [red, green, blue] = colour.0.map(|channel| libm::pow(f64::from(channel) / 255.0, 2.2));
        0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05
    });
    a.max(b) / a.min(b)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_colours_close_to_the_background_get_an_edge() {
        let edged =
            |theme: Theme| [0x000000, 0xfff3a0, 0xe32017].map(|hex| theme.palette().edge_for(rgb(hex)).is_some());
        assert_eq!(edged(Theme::Light), [false, true, false]);
        assert_eq!(edged(Theme::Dark), [true, false, false]);
    }

    #[test]
    fn series_colours_show_in_both_themes() {
        for theme in [Theme::Light, Theme::Dark] {
            assert!((0..8).all(|index| contrast(series_colour(index), theme.palette().background) >= 3.0));
        }
    }
}
