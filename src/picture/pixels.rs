//! Shapes in half blocks: one pixel across and two down in each character, so pixels are square.

use ratatui::style::{Modifier, Style};

use crate::capabilities::Charset;
use crate::paint::{Page, Scope};

/// One layer, in one colour, so that a shape needs no colour to be seen.
pub struct Pixels {
    width: i64,
    height: i64,
    /// For each character: 1 if its upper half is set, and 2 if its lower half is.
    halves: Vec<u8>,
}

/// Rows of a small picture, with `#` for each pixel that is set.
pub type Bitmap = &'static [&'static str];

impl Pixels {
    pub fn new(page: &Page<'_>) -> Pixels {
        Pixels {
            width: page.width().into(),
            height: 2 * i64::from(page.height()),
            halves: vec![0; page.area.area() as usize],
        }
    }

    /// Sets the pixels of a rectangle for which `is_set` holds. That counts from the rectangle's
    /// own corner.
    pub fn fill(
        &mut self,
        (left, top): (i64, i64),
        (width, height): (i64, i64),
        is_set: impl Fn(i64, i64) -> bool,
    ) {
        for y in top.max(0)..(top + height).min(self.height) {
            for x in left.max(0)..(left + width).min(self.width) {
                if is_set(x - left, y - top) {
                    self.halves[(y / 2 * self.width + x) as usize] |= 1 << (y % 2);
                }
            }
        }
    }

    /// ASCII has no half blocks, so there the shape is made of `sign`.
    pub fn draw(&self, page: &mut Page<'_>, scope: Scope, sign: char) {
        let style = page.theme[scope].remove_modifier(Modifier::REVERSED | Modifier::BOLD);
        for (index, &halves) in (0..).zip(&self.halves).filter(|(_, halves)| **halves != 0) {
            let symbol = if page.charset == Charset::Ascii {
                sign
            } else {
                [' ', '▀', '▄', '█'][usize::from(halves)]
            };
            // Some fonts leave a seam between full blocks, which the background closes.
            let style = if symbol == '█' {
                Style {
                    bg: style.fg,
                    ..style
                }
            } else {
                style
            };
            page.put_styled(
                index % self.width,
                index / self.width,
                symbol.encode_utf8(&mut [0; 4]),
                style,
            );
        }
    }
}

/// Whether a bitmap has this pixel set. Those outside it are not.
pub fn has_pixel(bitmap: Bitmap, x: i64, y: i64) -> bool {
    let pixel = || {
        bitmap
            .get(usize::try_from(y).ok()?)?
            .as_bytes()
            .get(usize::try_from(x).ok()?)
    };
    pixel() == Some(&b'#')
}
