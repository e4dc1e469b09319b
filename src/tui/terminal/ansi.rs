//! Turns the difference between two frames into as few bytes as it simply can.
//! ratatui's own backend sets both colours at each change and addresses each gap in full, which
//! costs over SSH.

use std::fmt::Write;

use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::Position;
use ratatui::style::{Color, Modifier};
use unicode_width::UnicodeWidthStr;

use crate::paint::BRIGHT;

#[derive(Clone, Copy, Default, PartialEq)]
struct Pen {
    foreground: Color,
    background: Color,
    modifiers: Modifier,
}

/// Each attribute, with the codes that switch it on and off.
const ATTRIBUTES: [(Modifier, u8, u8); 5] = [
    (Modifier::BOLD, 1, 22),
    (Modifier::DIM, 2, 22),
    (Modifier::ITALIC, 3, 23),
    (Modifier::UNDERLINED, 4, 24),
    (Modifier::REVERSED, 7, 27),
];

/// The bytes that turn `shown` into `frame`. They start and end with the terminal's default style.
pub fn changes(shown: &Buffer, frame: &Buffer) -> String {
    let is_resized = shown.area != frame.area;
    let mut bytes = String::from(if is_resized { "\x1b[2J" } else { "" });
    let (mut pen, mut cursor) = (Pen::default(), None::<Position>);
    let mut cells = if is_resized {
        inked(frame)
    } else {
        shown.diff(frame)
    };
    cells.retain(|&(x, y, cell)| is_resized || !looks_the_same(shown, x, y, cell));
    for (x, y, cell) in cells {
        let gap = cursor
            .filter(|cursor| cursor.y == y && cursor.x <= x)
            .map(|cursor| cursor.x..x);
        let can_reprint = |x| frame[(x, y)].symbol().is_ascii() && pen.suits(&frame[(x, y)]);
        // Writing to a `String` cannot fail.
        let _ = match gap {
            Some(mut gap) if gap.len() <= 3 && gap.clone().all(can_reprint) => {
                gap.try_for_each(|x| bytes.write_str(frame[(x, y)].symbol()))
            }
            Some(gap) => write!(bytes, "\x1b[{}C", gap.len()),
            None => write!(bytes, "\x1b[{};{}H", y + 1, x + 1),
        };
        if !pen.suits(cell) {
            pen.change_to(Pen::of(cell), &mut bytes);
        }
        let symbol = cell.symbol();
        bytes += if symbol.contains(char::is_control) {
            "?"
        } else {
            symbol
        };
        // Terminals disagree on the width of emoji and clusters, so after one the cursor is placed
        // afresh.
        cursor =
            (symbol.chars().count() == 1 && symbol.width() == 1).then_some(Position::new(x + 1, y));
    }
    pen.change_to(Pen::default(), &mut bytes);
    bytes
}

/// The cells that differ from those of a cleared screen, without those that a wide one covers.
fn inked(frame: &Buffer) -> Vec<(u16, u16, &Cell)> {
    let mut covered = 0;
    let cells = frame
        .area
        .positions()
        .zip(&frame.content)
        .filter(|(_, cell)| {
            if covered > 0 {
                covered -= 1;
                return false;
            }
            if cell.symbol().len() > 1 {
                covered = cell.symbol().width().saturating_sub(1);
            }
            cell.symbol() != " " || !Pen::default().suits(cell)
        });
    cells.map(|(at, cell)| (at.x, at.y, cell)).collect()
}

fn looks_the_same(shown: &Buffer, x: u16, y: u16, cell: &Cell) -> bool {
    let old = &shown[(x, y)];
    let was_covered = x > 0 && shown[(x - 1, y)].symbol().width() > 1;
    !was_covered && old.symbol() == cell.symbol() && old != cell && Pen::of(old).suits(cell)
}

impl Pen {
    fn of(cell: &Cell) -> Pen {
        Pen {
            foreground: cell.fg,
            background: cell.bg,
            modifiers: cell.modifier,
        }
    }

    /// A plain space looks the same in any foreground colour.
    fn suits(self, cell: &Cell) -> bool {
        let shows_foreground = |pen: Pen| {
            pen.modifiers
                .intersects(Modifier::UNDERLINED | Modifier::REVERSED)
        };
        let wanted = Pen::of(cell);
        self == wanted
            || cell.symbol() == " "
                && self.background == wanted.background
                && !shows_foreground(self)
                && !shows_foreground(wanted)
    }

    fn change_to(&mut self, wanted: Pen, bytes: &mut String) {
        if *self == wanted {
            return;
        }
        let mut codes = Vec::new();
        let dropped = self.modifiers - wanted.modifiers;
        // A reset is shorter, unless a background would then have to be sent again.
        let keeps_background =
            self.background == wanted.background && wanted.background != Color::Reset;
        if !dropped.is_empty() && keeps_background {
            for (_, _, off) in ATTRIBUTES.into_iter().filter(|it| dropped.contains(it.0)) {
                codes.push(off.to_string());
                self.modifiers -= ATTRIBUTES
                    .into_iter()
                    .filter(|it| it.2 == off)
                    .map(|it| it.0)
                    .collect();
            }
        } else if !dropped.is_empty() || wanted == Pen::default() {
            *self = Pen::default();
            codes.push(if wanted == *self {
                String::new()
            } else {
                "0".to_owned()
            });
        }
        let added = wanted.modifiers - self.modifiers;
        codes.extend(
            ATTRIBUTES
                .into_iter()
                .filter(|it| added.contains(it.0))
                .map(|(_, on, _)| on.to_string()),
        );
        codes.extend(
            (self.foreground != wanted.foreground).then(|| colour_code(wanted.foreground, 30)),
        );
        codes.extend(
            (self.background != wanted.background).then(|| colour_code(wanted.background, 40)),
        );
        *self = wanted;
        bytes.extend(["\x1b[", &codes.join(";"), "m"]);
    }
}

/// `base` is 30 for the foreground, and 40 for the background.
fn colour_code(colour: Color, base: u8) -> String {
    match colour {
        Color::Indexed(index @ 0..8) => (base + index).to_string(),
        Color::Indexed(index) => format!("{};5;{index}", base + 8),
        Color::Rgb(red, green, blue) => format!("{};2;{red};{green};{blue}", base + 8),
        _ => (base
            + BRIGHT
                .iter()
                .position(|&it| it == colour)
                .map_or(9, |index| 60 + index as u8))
        .to_string(),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::sample::select;
    use ratatui::layout::Rect;
    use ratatui::style::Style;

    use super::*;

    fn row(text: &str) -> Buffer {
        Buffer::with_lines([text])
    }

    #[test]
    fn an_unchanged_frame_costs_nothing() {
        assert_eq!(changes(&row("same"), &row("same")), "");
    }

    #[test]
    fn a_short_gap_is_printed_again_and_a_long_one_is_skipped() {
        assert_eq!(
            changes(&row("a--b-----c"), &row("A--B-----C")),
            "\x1b[1;1HA--B\x1b[5CC"
        );
    }

    #[test]
    fn the_cursor_is_placed_again_after_a_wide_character() {
        assert_eq!(changes(&row("---"), &row("語x")), "\x1b[1;1H語\x1b[1;3Hx");
    }

    #[test]
    fn a_space_in_another_foreground_is_not_sent() {
        let mut frame = row(" ");
        frame[(0, 0)].set_fg(Color::Indexed(1));
        assert_eq!(changes(&row(" "), &frame), "");
    }

    fn frame() -> impl Strategy<Value = Buffer> {
        let colour = || {
            select(vec![
                Color::Reset,
                Color::Indexed(1),
                Color::Indexed(200),
                Color::Rgb(1, 2, 3),
            ])
        };
        let modifier = select(vec![
            Modifier::empty(),
            Modifier::BOLD,
            Modifier::REVERSED,
            Modifier::BOLD | Modifier::UNDERLINED,
        ]);
        let cell = (
            select(vec![' ', 'a', 'b', '─']),
            colour(),
            colour(),
            modifier,
        );
        prop::collection::vec(cell, 16).prop_map(|cells| {
            let mut frame = Buffer::empty(Rect::new(0, 0, 8, 2));
            for (cell, (symbol, fg, bg, modifier)) in frame.content.iter_mut().zip(cells) {
                cell.set_char(symbol)
                    .set_style(Style::new().fg(fg).bg(bg).add_modifier(modifier));
            }
            frame
        })
    }

    fn emulated(colour: Color) -> vt100::Color {
        match colour {
            Color::Indexed(index) => vt100::Color::Idx(index),
            Color::Rgb(red, green, blue) => vt100::Color::Rgb(red, green, blue),
            _ => vt100::Color::Default,
        }
    }

    proptest! {
        #![proptest_config(crate::properties::seeded(200))]

        #[test]
        fn an_emulator_shows_the_last_frame(frames in prop::collection::vec(frame(), 1..5)) {
            let (mut terminal, mut shown) = (vt100::Parser::default(), Buffer::default());
            for frame in frames {
                terminal.process(changes(&shown, &frame).as_bytes());
                shown = frame;
            }
            for Position { x, y } in shown.area.positions() {
                let (wanted, seen) = (&shown[(x, y)], terminal.screen().cell(y, x).unwrap());
                let has = |modifier| wanted.modifier.contains(modifier);
                prop_assert_eq!(seen.contents().trim(), wanted.symbol().trim());
                prop_assert_eq!(seen.bgcolor(), emulated(wanted.bg));
                prop_assert_eq!((seen.inverse(), seen.underline()), (has(Modifier::REVERSED), has(Modifier::UNDERLINED)));
                if wanted.symbol() != " " || seen.inverse() || seen.underline() {
                    prop_assert_eq!((seen.fgcolor(), seen.bold()), (emulated(wanted.fg), has(Modifier::BOLD)));
                }
            }
        }
    }
}
