//! Lines in braille dots: two across and four down in each character.

use super::pixels::Pixels;
use crate::paint::{Page, Scope};
use crate::world::{Point, crossing};

const BITS: [[u8; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];

/// One layer, in one colour. Coordinates are in characters, with fractions.
pub struct Dots {
    size: Point,
    width: usize,
    cells: Vec<u8>,
}

impl Dots {
    pub fn new(page: &Page<'_>) -> Dots {
        let size = Point {
            x: page.width().into(),
            y: page.height().into(),
        };
        Dots {
            size,
            width: page.width().into(),
            cells: vec![0; page.area.area() as usize],
        }
    }

    pub fn dot(&mut self, at: Point) {
        if (0.0..self.size.x).contains(&at.x) && (0.0..self.size.y).contains(&at.y) {
            let (x, y) = ((at.x * 2.0) as usize, (at.y * 4.0) as usize);
            self.cells[y / 4 * self.width + x / 2] |= BITS[y % 4][x % 2];
        }
    }

    /// Draws a line of dots, which is solid if `spacing` is 1.
    pub fn line(&mut self, from: Point, to: Point, spacing: usize) {
        let whole = Point {
            x: to.x - from.x,
            y: to.y - from.y,
        };
        let (enter, leave) = crossing(from, whole, Point::default(), self.size);
        let (enter, leave) = (enter.max(0.0), leave.min(1.0));
        if enter <= leave {
            let dots = ((whole.x.abs() * 2.0).max(whole.y.abs() * 4.0) * (leave - enter))
                .ceil()
                .max(1.0);
            for index in (0..=dots as usize).step_by(spacing) {
                self.dot(from.along(whole, enter + (leave - enter) * index as f64 / dots));
            }
        }
    }

    /// Draws each half of a character that has a dot as a whole pixel.
    pub fn draw_thick(&self, page: &mut Page<'_>, scope: Scope) {
        let half = |rows: &[[u8; 2]]| rows.as_flattened().iter().sum::<u8>();
        let halves = [half(&BITS[..2]), half(&BITS[2..])];
        let mut pixels = Pixels::new(page);
        let size = (self.width as i64, 2 * self.size.y as i64);
        pixels.fill((0, 0), size, |x, y| {
            self.cells[y as usize / 2 * self.width + x as usize] & halves[y as usize % 2] != 0
        });
        pixels.draw(page, scope, '*');
    }

    pub fn draw(&self, page: &mut Page<'_>, scope: Scope) {
        for (index, &bits) in self
            .cells
            .iter()
            .enumerate()
            .filter(|(_, bits)| **bits != 0)
        {
            let symbol = char::from_u32(0x2800 + u32::from(bits)).unwrap_or(' ');
            page.put_char(
                (index % self.width) as i64,
                (index / self.width) as i64,
                symbol,
                scope,
            );
        }
    }
}
