//! The map's own colours, in each theme.

use super::picture::Theme;
use crate::city::Colour;

/// The proposal's colour, which is cyan as in the paper.
pub const PROPOSAL: Colour = rgb(0x00d5f2);
/// The proposal's outline. It is dark in both themes, since it must contrast with the proposal's cyan.
pub const PROPOSAL_OUTLINE: Colour = rgb(0x06303a);
pub const NEW_STATION: Colour = rgb(0xffd21f);
pub const WHITE: Colour = rgb(0xffffff);

#[derive(Clone, Copy)]
pub struct Palette {
    pub background: Colour,
    /// The colour of text and outlines.
    pub foreground: Colour,
    /// The colour of minor text and outlines.
    pub muted: Colour,
    /// The colour inside a station's marker.
    pub marker_fill: Colour,
    /// A light halo that separates the proposal's dark outline from a dark background.
    pub proposal_halo: Option<Colour>,
    /// The colour of a layer's positive values. It is orange and `negative` is blue, which colour-blind readers tell
    /// apart.
    pub positive: Colour,
    pub negative: Colour,
    pub warning: Colour,
    /// The colour of population, which is laid on at low opacity, once for each band of density.
    pub population: Colour,
    pub water: Colour,
    pub park: Colour,
    /// The contrast ratio to the background below which a line gets a casing.
    min_line_contrast: f64,
    /// The contrast ratio that a casing must reach.
    casing_contrast: f64,
}

const fn rgb(hex: u32) -> Colour {
    let [_, red, green, blue] = hex.to_be_bytes();
    Colour([red, green, blue])
}

impl Theme {
    /// Returns the colour that scenes expect behind them, as `#rrggbb`.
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
                foreground: rgb(0x171c22),
                muted: rgb(0x4a525c),
                marker_fill: WHITE,
                proposal_halo: None,
                positive: rgb(0xd9590f),
                negative: rgb(0x3a55b8),
                warning: rgb(0xc4161c),
                population: rgb(0x7a5c34),
                water: rgb(0xbcd6e6),
                park: rgb(0xd0e3c3),
                min_line_contrast: 1.5,
                casing_contrast: 2.2,
            },
            Self::Dark => Palette {
                background,
                foreground: rgb(0xf1f3f5),
                muted: rgb(0xb2bac4),
                marker_fill: background,
                proposal_halo: Some(WHITE),
                positive: rgb(0xff9440),
                negative: rgb(0x8ea2ff),
                warning: rgb(0xff6b6b),
                population: rgb(0x9c9078),
                water: rgb(0x1b3448),
                park: rgb(0x1e3324),
                min_line_contrast: 2.2,
                casing_contrast: 5.0,
            },
        }
    }
}

impl Palette {
    /// Returns the colour of a casing (an outline) for a line of `colour`, if that is too close to the background.
    pub fn casing_for(&self, colour: Colour) -> Option<Colour> {
        if contrast(colour, self.background) >= self.min_line_contrast {
            return None;
        }
        let mut shades = (1..=10).map(|tenths| mix(colour, self.foreground, f64::from(tenths) / 10.0));
        shades.find(|&shade| contrast(shade, self.background) >= self.casing_contrast)
    }

    /// Returns the colours of the areas within a walk of a station: those of today, and the new ones.
    pub fn walk_colours(&self) -> [Colour; 2] {
        [mix(self.negative, self.background, 0.8), mix(self.positive, self.background, 0.45)]
    }

    /// Returns `colour`, muted so that a layer stands out over it.
    pub fn faded(&self, colour: Colour) -> Colour {
        mix(mix(colour, self.muted, 0.45), self.background, 0.57)
    }
}

/// Returns the colour of the `index`th line in a comparison. It is never cyan, and shows in both themes.
pub fn series_colour(index: usize) -> Colour {
    const SERIES: [u32; 8] = [0xd6338f, 0xc76a00, 0x7c5cf0, 0x2f9440, 0xe0402f, 0x3f74e0, 0x8f8410, 0x9a6f62];
    rgb(SERIES[index % SERIES.len()])
}

/// Returns black or white, whichever reads better on `colour`.
pub fn text_on(colour: Colour) -> Colour {
    if contrast(colour, WHITE) >= 3.5 { WHITE } else { rgb(0) }
}

/// Mixes two colours, from `from` at a `fraction` of 0 to `to` at 1.
fn mix(Colour(from): Colour, Colour(to): Colour, fraction: f64) -> Colour {
    let mixed = |channel: usize| f64::from(from[channel]) * (1.0 - fraction) + f64::from(to[channel]) * fraction;
    Colour([0, 1, 2].map(|channel| mixed(channel).round() as u8))
}

/// Returns WCAG's contrast ratio, from 1 to 21.
fn contrast(a: Colour, b: Colour) -> f64 {
    let (a, b) = (luminance(a) + 0.05, luminance(b) + 0.05);
    a.max(b) / a.min(b)
}

/// Returns the relative luminance from 0 to 1, with a gamma of 2.2 in place of the sRGB curve.
fn luminance(Colour(channels): Colour) -> f64 {
    let [red, green, blue] = channels.map(|channel| libm::pow(f64::from(channel) / 255.0, 2.2));
    0.2126 * red + 0.7152 * green + 0.0722 * blue
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_colours_close_to_the_background_get_a_casing() {
        let has_casing =
            |theme: Theme| [0x000000, 0xfff3a0, 0xe32017].map(|hex| theme.palette().casing_for(rgb(hex)).is_some());
        assert_eq!(has_casing(Theme::Light), [false, true, false]);
        assert_eq!(has_casing(Theme::Dark), [true, false, false]);
    }

    #[test]
    fn series_colours_show_in_both_themes() {
        for theme in [Theme::Light, Theme::Dark] {
            assert!((0..8).all(|index| contrast(series_colour(index), theme.palette().background) >= 3.0));
        }
    }
}
