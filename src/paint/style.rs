//! A theme's styles: how they are written, and what is left of them on a terminal with fewer
//! colours.

use std::collections::BTreeMap;

use anstyle::{Ansi256Color, RgbColor};
use ratatui::style::{Color, Modifier, Style};

use crate::capabilities::Colours;
use crate::wording::Unknown;

#[derive(Debug, thiserror::Error)]
pub enum StyleError {
    #[error("`on` needs a colour after it")]
    NoBackground,
    #[error("`{}` is neither a colour nor an attribute{}", .0.word, .0.advice())]
    UnknownWord(Unknown),
}

/// Names of the theme's own for colours.
pub type Palette = BTreeMap<String, Color>;

const COLOURS: [&str; 8] = [
    "black", "red", "green", "yellow", "blue", "magenta", "cyan", "white",
];
/// Colours 8 to 15, for a terminal that does not know them by number.
#[rustfmt::skip]
pub const BRIGHT: [Color; 8] = [
    Color::DarkGray, Color::LightRed, Color::LightGreen, Color::LightYellow,
    Color::LightBlue, Color::LightMagenta, Color::LightCyan, Color::White,
];
const MODIFIERS: [(&str, Modifier); 5] = [
    ("bold", Modifier::BOLD),
    ("dim", Modifier::DIM),
    ("italic", Modifier::ITALIC),
    ("underline", Modifier::UNDERLINED),
    ("reverse", Modifier::REVERSED),
];

/// `bold red on #202020`.
pub fn parse_style(text: &str, palette: &Palette) -> Result<Style, StyleError> {
    let (mut style, mut words) = (Style::new(), text.split_whitespace());
    while let Some(word) = words.next() {
        style = match MODIFIERS.into_iter().find(|(name, _)| *name == word) {
            Some((_, modifier)) => style.add_modifier(modifier),
            None if word == "on" => style.bg(parse_colour(
                words.next().ok_or(StyleError::NoBackground)?,
                palette,
            )?),
            None => style.fg(parse_colour(word, palette)?),
        };
    }
    Ok(style)
}

pub fn parse_colour(word: &str, palette: &Palette) -> Result<Color, StyleError> {
    let (name, bright) = word
        .strip_prefix("bright-")
        .map_or((word, 0), |name| (name, 8));
    let named = COLOURS
        .iter()
        .position(|&colour| colour == name)
        .map(|index| Color::Indexed(index as u8 + bright));
    let hex = || {
        word.strip_prefix('#')
            .filter(|hex| hex.len() == 6)
            .and_then(|hex| u32::from_str_radix(hex, 16).ok())
            .map(Color::from_u32)
    };
    let numbered = || {
        if word == "default" {
            Some(Color::Reset)
        } else {
            word.parse().ok().map(Color::Indexed)
        }
    };
    palette
        .get(word)
        .copied()
        .or(named)
        .or_else(hex)
        .or_else(numbered)
        .ok_or_else(|| {
            let known = COLOURS
                .into_iter()
                .chain(MODIFIERS.map(|it| it.0))
                .chain(palette.keys().map(String::as_str));
            StyleError::UnknownWord(Unknown::among(word, known))
        })
}

impl Colours {
    pub fn degrade(self, style: Style) -> Style {
        Style {
            fg: style.fg.map(|colour| self.nearest(colour)),
            bg: style.bg.map(|colour| self.nearest(colour)),
            ..style
        }
    }

    fn nearest(self, colour: Color) -> Color {
        match (self, colour) {
            (Colours::None, _) => Color::Reset,
            (Colours::Indexed, Color::Rgb(red, green, blue)) => {
                Color::Indexed(anstyle_lossy::rgb_to_xterm(RgbColor(red, green, blue)).0)
            }
            (Colours::Sixteen, Color::Rgb(red, green, blue)) => {
                self.nearest(by_hue([red, green, blue]))
            }
            (Colours::Sixteen, Color::Indexed(index @ 16..)) => {
                let RgbColor(red, green, blue) =
                    anstyle_lossy::xterm_to_rgb(Ansi256Color(index), Default::default());
                self.nearest(Color::Rgb(red, green, blue))
            }
            (Colours::Sixteen, Color::Indexed(index @ 8..)) => BRIGHT[usize::from(index - 8)],
            _ => colour,
        }
    }
}

/// The nearest of sixteen colours to a pastel is usually grey.
/// Keeping the hue keeps the theme's meaning.
fn by_hue(channels: [u8; 3]) -> Color {
    let [red, green, blue] = channels;
    let (low, high) = (red.min(green).min(blue), red.max(green).max(blue));
    Color::Indexed(match high {
        _ if high - low >= 48 => {
            let bits = (0..)
                .zip(channels)
                .map(|(bit, channel)| u8::from(channel - low > (high - low) / 2) << bit);
            bits.sum::<u8>() + if high > 220 { 8 } else { 0 }
        }
        0..48 => 0,
        48..176 => 8,
        176..240 => 7,
        _ => 15,
    })
}
