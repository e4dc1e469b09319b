//! Straight lines of box-drawing characters, which join up where they meet.

use crate::paint::{Page, Scope};

const NORTH: u8 = 1;
const EAST: u8 = 2;
const SOUTH: u8 = 4;
const WEST: u8 = 8;
/// The character for each set of sides that a line joins.
const JOINTS: [char; 16] = [
    ' ', '│', '─', '└', '│', '│', '┌', '├', '─', '┘', '─', '┴', '┐', '┤', '┬', '┼',
];

const HEAVY_JOINTS: [char; 16] = [
    ' ', '┃', '━', '┗', '┃', '┃', '┏', '┣', '━', '┛', '━', '┻', '┓', '┫', '┳', '╋',
];

pub struct Strokes {
    width: i64,
    height: i64,
    sides: Vec<u8>,
}

impl Strokes {
    pub fn new(page: &Page<'_>) -> Strokes {
        Strokes {
            width: page.width().into(),
            height: page.height().into(),
            sides: vec![0; page.area.area() as usize],
        }
    }

    /// Across, then down.
    pub fn line(&mut self, (x0, y0): (i64, i64), (x1, y1): (i64, i64)) {
        for x in x0.min(x1).max(-1)..x0.max(x1).min(self.width) {
            self.join(x, y0, EAST);
            self.join(x + 1, y0, WEST);
        }
        for y in y0.min(y1).max(-1)..y0.max(y1).min(self.height) {
            self.join(x1, y, SOUTH);
            self.join(x1, y + 1, NORTH);
        }
    }

    /// Where it has a line, that also joins up with `other`'s.
    pub fn join_with(&mut self, other: &Strokes) {
        for (own, other) in self.sides.iter_mut().zip(&other.sides) {
            *own |= if *own == 0 { 0 } else { *other };
        }
    }

    pub fn rectangle(&mut self, one: (i64, i64), opposite: (i64, i64)) {
        self.line(one, opposite);
        self.line(opposite, one);
    }

    pub fn draw(&self, page: &mut Page<'_>, scope: Scope) {
        self.draw_as(page, scope, |sides| JOINTS[sides]);
    }

    /// Dashed, so that it differs from a solid line without colour too.
    pub fn draw_dashed(&self, page: &mut Page<'_>, scope: Scope) {
        self.draw_as(page, scope, |sides| match JOINTS[sides] {
            '─' => '╌',
            '│' => '╎',
            corner => corner,
        });
    }

    pub fn draw_heavy(&self, page: &mut Page<'_>, scope: Scope) {
        self.draw_as(page, scope, |sides| HEAVY_JOINTS[sides]);
    }

    fn draw_as(&self, page: &mut Page<'_>, scope: Scope, symbol: impl Fn(usize) -> char) {
        for (index, &sides) in (0..).zip(&self.sides).filter(|(_, sides)| **sides != 0) {
            page.put_char(
                index % self.width,
                index / self.width,
                symbol(usize::from(sides)),
                scope,
            );
        }
    }

    fn join(&mut self, x: i64, y: i64, side: u8) {
        if (0..self.width).contains(&x) && (0..self.height).contains(&y) {
            self.sides[(y * self.width + x) as usize] |= side;
        }
    }
}
