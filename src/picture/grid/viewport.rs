//! Which cells are in view, how large they are, and the floor under them.

use crate::paint::{Page, Scope};
use crate::picture::camera::Camera;
use crate::picture::strokes::Strokes;
use crate::world::grid::Grid;
use crate::world::{Board, Cell};

/// The heights that a cell can have once it is large. Its width is twice that.
const HEIGHTS: [i64; 8] = [3, 4, 5, 6, 7, 9, 11, 13];

/// Coordinates are characters from the top left corner of the board's edge.
pub struct Viewport {
    pub first: Cell,
    last: Cell,
    /// The board's own last cell.
    whole: Cell,
    pub size: CellSize,
}

#[derive(Clone, Copy)]
pub struct CellSize {
    pub width: i64,
    pub height: i64,
    /// 1 if there is a rule between cells, and else 0.
    gap: i64,
}

impl CellSize {
    /// Every size, smallest first. Tiles need no room between them, but not every theme has them.
    fn all(has_tiles: bool) -> Vec<CellSize> {
        let low = [(2, 0), (3, 0), (3, 1)].map(|(width, gap)| CellSize {
            width,
            height: 1,
            gap,
        });
        let gap = i64::from(!has_tiles);
        low.into_iter()
            .chain([CellSize {
                width: 5,
                height: 2,
                gap,
            }])
            .chain(HEIGHTS.map(|height| CellSize {
                width: 2 * height,
                height,
                gap,
            }))
            .collect()
    }

    /// From one cell to the next.
    pub fn pitch(self) -> (i64, i64) {
        (self.width + self.gap, self.height + self.gap)
    }

    /// How many cells fit across and down, inside an edge.
    fn count_in(self, room: (i64, i64)) -> (i64, i64) {
        let (across, down) = self.pitch();
        (
            (room.0 - 2 + self.gap) / across,
            (room.1 - 2 + self.gap) / down,
        )
    }
}

impl Viewport {
    pub fn new(grid: &Grid, room: (i64, i64), has_tiles: bool, camera: &mut Camera) -> Viewport {
        let (whole, sizes) = (grid.last_cell(), CellSize::all(has_tiles));
        let fits_across = |size: &CellSize| size.count_in(room).0 >= whole.x.into();
        let fitting = sizes
            .iter()
            .rposition(|size| fits_across(size) && size.count_in(room).1 >= whole.y.into());
        // A board that must scroll anyway may as well be legible.
        let fitting = fitting.unwrap_or(usize::from(
            !fits_across(&sizes[0]) || fits_across(&sizes[1]),
        )) as i32;
        camera.zoom = camera
            .zoom
            .clamp(-fitting, sizes.len() as i32 - 1 - fitting);
        let size = sizes[(fitting + camera.zoom) as usize];
        let subject = camera
            .cell
            .filter(|_| camera.has_focus)
            .unwrap_or(grid.robot.at);
        let (before, shown) = (Cell::from(camera.mapping.middle), size.count_in(room));
        let across = scrolled(subject.x, before.x, whole.x, shown.0);
        let down = scrolled(subject.y, before.y, whole.y, shown.1);
        Viewport {
            first: Cell {
                x: across.0,
                y: down.0,
            },
            last: Cell {
                x: across.1,
                y: down.1,
            },
            whole,
            size,
        }
    }

    /// The size of the board, with its edge.
    pub fn extent(&self) -> (i64, i64) {
        let (x, y) = self.corner(self.last);
        (x + self.size.width + 1, y + self.size.height + 1)
    }

    pub fn cells(&self) -> impl Iterator<Item = Cell> {
        (self.first.y..=self.last.y)
            .flat_map(|y| (self.first.x..=self.last.x).map(move |x| Cell { x, y }))
    }

    pub fn shows(&self, cell: Cell) -> bool {
        (self.first.x..=self.last.x).contains(&cell.x)
            && (self.first.y..=self.last.y).contains(&cell.y)
    }

    /// Whether a cell has room for a picture, and not only for signs.
    pub fn has_sprites(&self) -> bool {
        self.size.height > 1
    }

    /// A cell's top left character.
    pub fn corner(&self, cell: Cell) -> (i64, i64) {
        let (across, down) = self.size.pitch();
        (
            1 + (i64::from(cell.x) - i64::from(self.first.x)) * across,
            1 + (i64::from(cell.y) - i64::from(self.first.y)) * down,
        )
    }

    pub fn centre(&self, cell: Cell) -> (i64, i64) {
        let (x, y) = self.corner(cell);
        (
            x + (self.size.width - 1) / 2,
            y + (self.size.height - 1) / 2,
        )
    }

    /// The part of the page that is a cell, which must be in view.
    pub fn part<'a>(&self, page: &'a mut Page<'_>, cell: Cell) -> Page<'a> {
        let (x, y) = self.corner(cell);
        page.part(
            x as u16,
            y as u16,
            self.size.width as u16,
            self.size.height as u16,
        )
    }

    /// Draws the rules, or else a dot in each cell that has no tile. The edge is dashed where the
    /// board goes on.
    pub fn draw_floor(&self, page: &mut Page<'_>, has_tiles: bool) {
        let (right, bottom) = (self.extent().0 - 1, self.extent().1 - 1);
        let mut rules = Strokes::new(page);
        for cell in self.cells() {
            let (x, y) = self.corner(cell);
            if self.size.gap > 0 {
                rules.rectangle((x - 1, y - 1), (x + self.size.width, y + self.size.height));
            } else if !has_tiles {
                page.put_char(self.centre(cell).0, y, '·', Scope::WorldFloor);
            }
        }
        rules.rectangle((0, 0), (right, bottom));
        rules.draw(page, Scope::WorldFloor);
        let mut open = Strokes::new(page);
        let sides = [
            (self.first.y > 1, (1, 0), (right - 1, 0)),
            (self.last.y < self.whole.y, (1, bottom), (right - 1, bottom)),
            (self.first.x > 1, (0, 1), (0, bottom - 1)),
            (self.last.x < self.whole.x, (right, 1), (right, bottom - 1)),
        ];
        for (_, from, to) in sides.into_iter().filter(|&(goes_on, ..)| goes_on) {
            open.line(from, to);
        }
        open.draw_dashed(page, Scope::WorldFloor);
    }

    /// Puts tiles under all that has been drawn.
    pub fn draw_tiles(&self, page: &mut Page<'_>) {
        for cell in self.cells().filter(|_| self.size.gap == 0) {
            let scope = if (cell.x + cell.y) % 2 == 0 {
                Scope::WorldTile
            } else {
                Scope::WorldTileOther
            };
            self.part(page, cell).tint(scope);
        }
    }

    /// Numbers the columns on the board's top edge, which is at `(left, top)`, and the rows beside it.
    pub fn draw_labels(&self, page: &mut Page<'_>, left: i64, top: i64) {
        let digits = self.last.x.to_string().len() as i64;
        let every = [1, 2]
            .into_iter()
            .find(|&every| i64::from(every) * self.size.pitch().0 > digits)
            .unwrap_or(5);
        for x in (self.first.x..=self.last.x).filter(|x| x % every == 0) {
            let (number, middle) = (x.to_string(), self.centre(Cell { x, ..self.first }).0);
            page.put(
                left + middle - (number.len() as i64 - 1) / 2,
                top,
                &number,
                Scope::UiFaint,
            );
        }
        for y in self.first.y..=self.last.y {
            let (number, middle) = (y.to_string(), self.centre(Cell { y, ..self.first }).1);
            page.put(
                left - number.len() as i64,
                top + middle,
                &number,
                Scope::UiFaint,
            );
        }
    }

    /// Draws a line round the cells from one to another: on the rules, or else at the rim.
    pub fn outline(&self, page: &mut Page<'_>, from: Cell, to: Cell, scope: Scope) {
        let CellSize { width, height, gap } = self.size;
        // Two rows leave no room inside.
        let gap = if height == 2 { 1 } else { gap };
        let low = self.corner(Cell {
            x: from.x.min(to.x),
            y: from.y.min(to.y),
        });
        let high = self.corner(Cell {
            x: from.x.max(to.x),
            y: from.y.max(to.y),
        });
        let (low, high) = (
            (low.0 - gap, low.1 - gap),
            (high.0 + width - 1 + gap, high.1 + height - 1 + gap),
        );
        if height == 1 && gap == 0 {
            for y in low.1.max(1)..=high.1.min(self.extent().1 - 2) {
                page.put_char(low.0, y, '[', scope);
                page.put_char(high.0, y, ']', scope);
            }
        } else {
            let mut line = Strokes::new(page);
            line.rectangle(low, high);
            line.draw_heavy(page, scope);
        }
    }

    /// Where to mark a cell: at its centre, or on the edge if it lies beyond that.
    pub fn centre_or_edge(&self, cell: Cell) -> (i64, i64) {
        let near = Cell {
            x: cell.x.clamp(0, self.whole.x + 1),
            y: cell.y.clamp(0, self.whole.y + 1),
        };
        let ((x, y), (width, height)) = (self.centre(near), self.extent());
        (x.clamp(0, width - 1), y.clamp(0, height - 1))
    }
}

/// The first and last of `shown` cells along one side. The view scrolls by half of itself at once,
/// and only when the subject reaches its edge.
fn scrolled(subject: i32, first: i32, whole: i32, shown: i64) -> (i32, i32) {
    let shown = shown.clamp(1, whole.into()) as i32;
    let is_well_in_view = (first + 1..first + shown - 1).contains(&subject);
    let first = if is_well_in_view {
        first
    } else {
        subject.saturating_sub(shown / 2)
    };
    let first = first.clamp(1, whole - shown + 1);
    (first, first + shown - 1)
}
