//! Pictures of the four worlds, each scaled to whatever room it gets.

mod arena;
mod dots;
mod drone;
mod dungeon;
mod grid;
mod strokes;
mod text;

use crossterm::event::KeyCode;
use ratatui::layout::{Position, Size};

pub use self::text::as_text;
use crate::debug::{Debugger, Halt};
use crate::paint::Page;
use crate::world::{AnyWorld, Board, Cell, Miss, Point};

/// Which part of the world is shown.
#[derive(Default)]
pub struct Camera {
    /// Doublings, from the scale that fits the whole world.
    zoom: i32,
    /// `None` follows the robot.
    centre: Option<Point>,
    /// The grid cell that the user has picked.
    pub cell: Option<Cell>,
    pub has_focus: bool,
    /// It is drawn once, so there is no motion to show.
    is_still: bool,
    /// As of the last frame.
    mapping: Mapping,
}

/// From the world to the characters of a page.
#[derive(Clone, Copy, Default)]
struct Mapping {
    /// The point at the page's top left corner.
    corner: Point,
    /// Characters for each unit of the world, across and down.
    scale: Point,
    /// The point at the middle of the page.
    middle: Point,
}

/// What every view shows besides the world itself.
struct Scene<'a> {
    debugger: &'a Debugger,
    /// Where the fault was.
    fault: Option<Point>,
    misses: Vec<Miss>,
    has_finished: bool,
}

pub fn draw(page: &mut Page<'_>, debugger: &Debugger, camera: &mut Camera) {
    if page.area.is_empty() {
        return;
    }
    let halt = &debugger.timeline.run.halt;
    let fault = if let Some(Halt::Fault(fault)) = halt { fault.at } else { None };
    // Only places are drawn, and the output can be long.
    let misses = debugger
        .setup
        .goal
        .as_ref()
        .map(|goal| goal.misses(&debugger.timeline.run.world, ""))
        .unwrap_or_default();
    let scene = Scene { debugger, fault, misses, has_finished: *halt == Some(Halt::Finished) };
    match &debugger.timeline.run.world {
        AnyWorld::Grid(grid) => grid::draw(page, grid, &scene, camera),
        AnyWorld::Arena(arena) => arena::draw(page, arena, &scene, camera),
        AnyWorld::Drone(drone) => drone::draw(page, drone, &scene),
        AnyWorld::Dungeon(dungeon) => dungeon::draw(page, dungeon, &scene, camera),
    }
}

/// The room that a picture takes when nothing limits it.
pub fn natural_size(world: &AnyWorld) -> Size {
    match world {
        AnyWorld::Grid(grid) => {
            Size::new(grid.last_cell().x.min(22) as u16 * 3 + 6, grid.last_cell().y.min(30) as u16 + 1)
        }
        AnyWorld::Arena(_) | AnyWorld::Dungeon(_) => Size::new(60, 20),
        AnyWorld::Drone(_) => Size::new(72, 12),
    }
}

impl Camera {
    pub fn still() -> Camera {
        Camera { is_still: true, ..Camera::default() }
    }

    /// False if it is not one of the camera's keys.
    pub fn on_key(&mut self, key: KeyCode, world: &AnyWorld) -> bool {
        let (x, y) = match key {
            KeyCode::Left | KeyCode::Char('h') => (-1, 0),
            KeyCode::Right | KeyCode::Char('l') => (1, 0),
            KeyCode::Up | KeyCode::Char('k') => (0, -1),
            KeyCode::Down | KeyCode::Char('j') => (0, 1),
            KeyCode::Char('i') => return self.zoom_by(1),
            KeyCode::Char('o') => return self.zoom_by(-1),
            KeyCode::Char('0') | KeyCode::Home => {
                (self.zoom, self.centre, self.cell) = (0, None, None);
                return true;
            }
            _ => return false,
        };
        if let AnyWorld::Grid(grid) = world {
            let (from, last) = (self.cell.unwrap_or(grid.robot.at), grid.last_cell());
            self.cell = Some(Cell {
                x: from.x.saturating_add(x).clamp(1, last.x),
                y: from.y.saturating_add(y).clamp(1, last.y),
            });
        } else if self.mapping.scale.x > 0.0 {
            let Mapping { middle, scale, .. } = self.mapping;
            self.centre = Some(Point {
                x: middle.x + f64::from(6 * x) / scale.x,
                y: middle.y + f64::from(3 * y) / scale.y,
            });
        }
        true
    }

    pub fn zoom_by(&mut self, doublings: i32) -> bool {
        self.zoom = (self.zoom + doublings).clamp(-4, 12);
        true
    }

    /// Picks the cell at a position on the page, or centres on it.
    pub fn click(&mut self, position: Position, world: &AnyWorld) {
        let point = self.mapping.point(position.x.into(), position.y.into());
        match world {
            AnyWorld::Grid(grid) => {
                let cell = Cell::from(Point { x: point.x.round(), y: point.y.round() });
                self.cell = grid.contents(cell).map(|_| cell);
            }
            _ if self.zoom > 0 => self.centre = Some(point),
            _ => {}
        }
    }

    /// Fits a rectangle of the world into `size`, or with zoom shows the part around `subject`.
    /// A character is taken to be twice as high as it is wide.
    fn frame(&mut self, (low, high): (Point, Point), subject: Point, size: Size) -> Mapping {
        self.zoom = self.zoom.max(0);
        let (width, height) = (f64::from(size.width), f64::from(size.height));
        let fitting =
            ((width - 1.0).max(1.0) / (high.x - low.x)).min(2.0 * (height - 1.0).max(1.0) / (high.y - low.y));
        let across = fitting * 2_f64.powi(self.zoom);
        // It moves only when the subject nears the edge, so that most frames differ little.
        let (last, near) = (self.mapping.middle, |span: f64, off: f64| off.abs() < 0.4 * span);
        let is_in_view =
            near(width, (subject.x - last.x) * across) && near(height, (subject.y - last.y) * across / 2.0);
        let followed = match self.zoom {
            0 => Point { x: (low.x + high.x) / 2.0, y: (low.y + high.y) / 2.0 },
            _ if is_in_view && across == self.mapping.scale.x => last,
            _ => subject,
        };
        self.mapping = Mapping::around(self.centre.unwrap_or(followed), across, size);
        self.mapping
    }
}

impl Mapping {
    fn around(middle: Point, across: f64, size: Size) -> Mapping {
        let scale = Point { x: across, y: across / 2.0 };
        let corner = Point {
            x: middle.x - f64::from(size.width) / 2.0 / scale.x,
            y: middle.y - f64::from(size.height) / 2.0 / scale.y,
        };
        Mapping { corner, scale, middle }
    }

    /// In characters, with the fraction kept.
    fn exact(self, point: Point) -> Point {
        Point { x: (point.x - self.corner.x) * self.scale.x, y: (point.y - self.corner.y) * self.scale.y }
    }

    fn character(self, point: Point) -> (i64, i64) {
        // Far enough off any page, and near enough for arithmetic.
        let whole = |number: f64| (number + 1e-9).floor().clamp(-1e9, 1e9) as i64;
        let exact = self.exact(point);
        (whole(exact.x), whole(exact.y))
    }

    /// The point at the middle of a character.
    fn point(self, x: f64, y: f64) -> Point {
        Point { x: self.corner.x + (x + 0.5) / self.scale.x, y: self.corner.y + (y + 0.5) / self.scale.y }
    }
}

impl Scene<'_> {
    /// Where the goal wants the things under `key`, and they are not.
    fn absent(&self, key: &str) -> impl Iterator<Item = Point> {
        self.misses.iter().filter(move |miss| miss.key == key).flat_map(|miss| miss.absent.iter().copied())
    }

    /// Where a finished run has left something that the goal does not want.
    fn extra(&self) -> impl Iterator<Item = Point> {
        self.misses.iter().filter(|_| self.has_finished).flat_map(|miss| miss.extra.iter().copied())
    }

    fn destination(&self) -> Option<Point> {
        self.debugger.setup.goal.as_ref()?.destination()
    }

    /// What a finished run has missed is marked as a fault is.
    fn goal_scope(&self) -> crate::paint::Scope {
        if self.has_finished { crate::paint::Scope::WorldFault } else { crate::paint::Scope::WorldGoal }
    }
}
