//! Which part of a world is shown, and at what scale.

use ratatui::layout::{Position, Size};

use crate::world::{Cell, Point, World};

#[derive(Default)]
pub struct Camera {
    /// Doublings, from the scale that fits the whole world.
    pub(super) zoom: i32,
    /// `None` follows the robot.
    pub(super) centre: Option<Point>,
    /// The grid cell that the user has picked.
    pub cell: Option<Cell>,
    pub has_focus: bool,
    /// Whether the picture is drawn only once, so that there is no motion to show.
    pub(super) is_still: bool,
    /// The mapping of the last frame.
    pub(super) mapping: Mapping,
}

/// Turns points of the world into characters of a page.
#[derive(Clone, Copy, Default)]
pub(super) struct Mapping {
    /// The point at the page's top left corner.
    pub corner: Point,
    /// Characters for each unit of the world, across and down.
    pub scale: Point,
    /// The point at the middle of the page.
    pub middle: Point,
}

impl Camera {
    pub fn still() -> Camera {
        Camera {
            is_still: true,
            ..Camera::default()
        }
    }

    /// Picks a neighbouring cell, or in a world without cells moves the picture a little.
    pub fn shift(&mut self, right: i32, down: i32, world: &dyn World) {
        if let (Some(board), Some(pose)) = (world.board(), world.pose()) {
            let (from, last) = (self.cell.unwrap_or(pose.at.into()), board.last_cell());
            self.cell = Some(Cell {
                x: from.x.saturating_add(right).clamp(1, last.x),
                y: from.y.saturating_add(down).clamp(1, last.y),
            });
        } else if self.mapping.scale.x > 0.0 {
            let Mapping { middle, scale, .. } = self.mapping;
            self.centre = Some(Point {
                x: middle.x + f64::from(6 * right) / scale.x,
                y: middle.y + f64::from(3 * down) / scale.y,
            });
        }
    }

    pub fn zoom_by(&mut self, doublings: i32) {
        self.zoom = (self.zoom + doublings).clamp(-4, 12);
    }

    /// Fits the whole world, and follows the robot.
    pub fn reset(&mut self) {
        self.zoom = 0;
        self.centre = None;
        self.cell = None;
    }

    /// Picks the cell at a position on the page, or centres on it.
    pub fn click(&mut self, position: Position, world: &dyn World) {
        let point = self.mapping.point(position.x.into(), position.y.into());
        if let Some(board) = world.board() {
            let cell = Cell::from(Point {
                x: point.x.round(),
                y: point.y.round(),
            });
            self.cell = board.contents(cell).map(|_| cell);
        } else if self.zoom > 0 {
            self.centre = Some(point);
        }
    }

    /// Fits a rectangle of the world into `size`, or with zoom shows the part around `subject`.
    /// A character is taken to be twice as high as it is wide.
    pub(super) fn frame(
        &mut self,
        (low, high): (Point, Point),
        subject: Point,
        size: Size,
    ) -> Mapping {
        self.zoom = self.zoom.max(0);
        let (width, height) = (f64::from(size.width), f64::from(size.height));
        let fitting = ((width - 1.0).max(1.0) / (high.x - low.x))
            .min(2.0 * (height - 1.0).max(1.0) / (high.y - low.y));
        let across = fitting * 2_f64.powi(self.zoom);
        // It moves only when the subject nears the edge, so that most frames differ little.
        let (last, near) = (self.mapping.middle, |span: f64, off: f64| {
            off.abs() < 0.4 * span
        });
        let is_in_view = near(width, (subject.x - last.x) * across)
            && near(height, (subject.y - last.y) * across / 2.0);
        let followed = match self.zoom {
            0 => Point {
                x: (low.x + high.x) / 2.0,
                y: (low.y + high.y) / 2.0,
            },
            _ if is_in_view && across == self.mapping.scale.x => last,
            _ => subject,
        };
        self.mapping = Mapping::around(self.centre.unwrap_or(followed), across, size);
        self.mapping
    }
}

impl Mapping {
    pub fn around(middle: Point, across: f64, size: Size) -> Mapping {
        let scale = Point {
            x: across,
            y: across / 2.0,
        };
        let corner = Point {
            x: middle.x - f64::from(size.width) / 2.0 / scale.x,
            y: middle.y - f64::from(size.height) / 2.0 / scale.y,
        };
        Mapping {
            corner,
            scale,
            middle,
        }
    }

    /// A point's position in characters, with the fraction kept.
    pub fn exact(self, point: Point) -> Point {
        Point {
            x: (point.x - self.corner.x) * self.scale.x,
            y: (point.y - self.corner.y) * self.scale.y,
        }
    }

    pub fn character(self, point: Point) -> (i64, i64) {
        // Far enough off any page, and near enough for arithmetic.
        let whole = |number: f64| (number + 1e-9).floor().clamp(-1e9, 1e9) as i64;
        let exact = self.exact(point);
        (whole(exact.x), whole(exact.y))
    }

    /// The point at the middle of a character.
    pub fn point(self, x: f64, y: f64) -> Point {
        Point {
            x: self.corner.x + (x + 0.5) / self.scale.x,
            y: self.corner.y + (y + 0.5) / self.scale.y,
        }
    }
}
