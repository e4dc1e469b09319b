//! The grid: as large as fits, or scrolling after the robot.

use super::camera::{Camera, Mapping};
use super::scene::Scene;
use super::strokes::Strokes;
use super::{Controls, Picture};
use crate::paint::{Page, Scope};
use crate::world::grid::{Grid, Robot};
use crate::world::{Board, Cell, Contents, Point, Segment};
use ratatui::layout::Size;

/// The sizes that a cell can have, in characters across and down.
const SIZES: [(i64, i64); 7] = [(2, 1), (3, 1), (4, 2), (5, 2), (7, 3), (9, 4), (11, 5)];

/// The cells that are in view, and where each is on the page.
struct Viewport {
    first: Cell,
    last: Cell,
    cell: (i64, i64),
}

impl Picture for Grid {
    fn draw(&self, page: &mut Page<'_>, scene: &Scene<'_>, camera: &mut Camera) {
        let margin = self.last_cell().y.to_string().len() as i64 + 1;
        let room = (
            i64::from(page.width()) - margin,
            i64::from(page.height()) - 1,
        );
        let viewport = Viewport::new(self, room, camera);
        let (width, height) = viewport.extent();
        let (left, top) = (
            margin + (room.0 - width).max(0) / 2,
            1 + (room.1 - height).max(0) / 2,
        );
        let scale = Point {
            x: viewport.cell.0 as f64,
            y: viewport.cell.1 as f64,
        };
        let corner = Point {
            x: f64::from(viewport.first.x) - 0.5 - left as f64 / scale.x,
            y: f64::from(viewport.first.y) - 0.5 - top as f64 / scale.y,
        };
        camera.mapping = Mapping {
            corner,
            scale,
            middle: viewport.first.into(),
        };
        viewport.label(page, left, top);

        let page = &mut page.part(left as u16, top as u16, width as u16, height as u16);
        for cell in viewport.cells() {
            viewport.mark(page, cell, 0, '·', Scope::WorldFloor);
        }
        viewport
            .trail(page, scene.view.history().old_trail(), Scope::WorldTrailOld)
            .draw_dashed(page, Scope::WorldTrailOld);
        viewport
            .trail(page, scene.view.history().trail(), Scope::WorldTrail)
            .draw(page, Scope::WorldTrail);
        let is_empty =
            |cell| cell != self.robot.at && self.contents(cell) == Some(Contents::default());
        let wanted = [("chips", '◇', -1), ("balloons", '◌', 1)].into_iter();
        let wanted = wanted.flat_map(|(key, symbol, side)| {
            scene
                .absent(key)
                .map(move |place| (Cell::from(place), symbol, side))
        });
        let wanted: Vec<_> = wanted.filter(|&(cell, ..)| viewport.shows(cell)).collect();
        for cell in viewport.cells() {
            viewport.contents(
                page,
                cell,
                self.contents(cell).unwrap_or_default(),
                cell == self.robot.at,
            );
        }
        for (cell, symbol, side) in wanted {
            viewport.mark(
                page,
                cell,
                if is_empty(cell) { 0 } else { side },
                symbol,
                scene.goal_scope(),
            );
        }
        if let Some(cell) = scene
            .destination()
            .map(Cell::from)
            .filter(|&cell| cell != self.robot.at)
        {
            viewport.mark(
                page,
                cell,
                if is_empty(cell) { 0 } else { -1 },
                '◎',
                scene.goal_scope(),
            );
        }
        viewport.robot(page, self.robot);
        for place in scene.extra() {
            viewport.highlight(page, place.into(), Scope::WorldFault);
        }
        if let Some(cell) = scene.fault.map(Cell::from) {
            if cell != self.robot.at {
                viewport.mark(page, cell, 0, '✗', Scope::WorldFault);
            }
            viewport.highlight(page, cell, Scope::WorldFault);
        }
        if camera.has_focus {
            viewport.highlight(
                page,
                camera.cell.unwrap_or(self.robot.at),
                Scope::UiSelection,
            );
        }
    }

    fn natural_size(&self) -> Size {
        let last = self.last_cell();
        Size::new(last.x.min(22) as u16 * 3 + 6, last.y.min(30) as u16 + 1)
    }

    fn controls(&self) -> Controls {
        Controls::PickCell
    }
}

impl Viewport {
    fn new(grid: &Grid, room: (i64, i64), camera: &mut Camera) -> Viewport {
        let whole = grid.last_cell();
        let fitting = SIZES.iter().rposition(|size| {
            size.0 * i64::from(whole.x) <= room.0 && size.1 * i64::from(whole.y) <= room.1
        });
        // If it must scroll anyway, it may as well be legible.
        let fitting = fitting.unwrap_or(usize::from(
            2 * i64::from(whole.x) > room.0 || 3 * i64::from(whole.x) <= room.0,
        )) as i32;
        camera.zoom = camera
            .zoom
            .clamp(-fitting, SIZES.len() as i32 - 1 - fitting);
        let cell = SIZES[(fitting + camera.zoom) as usize];
        let subject = camera
            .cell
            .filter(|_| camera.has_focus)
            .unwrap_or(grid.robot.at);
        let before = Cell::from(camera.mapping.middle);
        // It scrolls by half a view at once, and only when the subject reaches the edge.
        let range = |subject: i32, first: i32, whole: i32, shown: i64| {
            let shown = shown.clamp(1, whole.into()) as i32;
            let is_well_in_view = (first + 1..first + shown - 1).contains(&subject);
            let first = if is_well_in_view {
                first
            } else {
                subject.saturating_sub(shown / 2)
            }
            .clamp(1, whole - shown + 1);
            (first, first + shown - 1)
        };
        let (across, down) = (
            range(subject.x, before.x, whole.x, room.0 / cell.0),
            range(subject.y, before.y, whole.y, room.1 / cell.1),
        );
        Viewport {
            first: Cell {
                x: across.0,
                y: down.0,
            },
            last: Cell {
                x: across.1,
                y: down.1,
            },
            cell,
        }
    }

    fn extent(&self) -> (i64, i64) {
        self.corner(Cell {
            x: self.last.x + 1,
            y: self.last.y + 1,
        })
    }

    fn cells(&self) -> impl Iterator<Item = Cell> {
        (self.first.y..=self.last.y)
            .flat_map(|y| (self.first.x..=self.last.x).map(move |x| Cell { x, y }))
    }

    fn shows(&self, cell: Cell) -> bool {
        (self.first.x..=self.last.x).contains(&cell.x)
            && (self.first.y..=self.last.y).contains(&cell.y)
    }

    fn corner(&self, cell: Cell) -> (i64, i64) {
        (
            (i64::from(cell.x) - i64::from(self.first.x)) * self.cell.0,
            (i64::from(cell.y) - i64::from(self.first.y)) * self.cell.1,
        )
    }

    fn centre(&self, cell: Cell) -> (i64, i64) {
        let (x, y) = self.corner(cell);
        (x + (self.cell.0 - 1) / 2, y + (self.cell.1 - 1) / 2)
    }

    fn label(&self, page: &mut Page<'_>, left: i64, top: i64) {
        let digits = self.last.x.to_string().len() as i64;
        let every = [1, 2, 5]
            .into_iter()
            .find(|&every| i64::from(every) * self.cell.0 > digits)
            .unwrap_or(5);
        for x in (self.first.x..=self.last.x).filter(|x| x % every == 0) {
            let number = x.to_string();
            page.put(
                left + self.centre(Cell { x, ..self.first }).0 - (number.len() as i64 - 1) / 2,
                top - 1,
                &number,
                Scope::UiFaint,
            );
        }
        for y in self.first.y..=self.last.y {
            let number = y.to_string();
            page.put(
                left - 1 - number.len() as i64,
                top + self.centre(Cell { y, ..self.first }).1,
                &number,
                Scope::UiFaint,
            );
        }
    }

    /// Marks where the robot leapt from and to, and returns the lines that it walked.
    fn trail(
        &self,
        page: &mut Page<'_>,
        trail: impl Iterator<Item = Segment>,
        scope: Scope,
    ) -> Strokes {
        let mut strokes = Strokes::new(page);
        for Segment { from, to, airborne } in trail {
            if airborne {
                for end in [from, to] {
                    self.mark(page, end.into(), 0, '×', scope);
                }
            } else {
                strokes.line(self.centre(from.into()), self.centre(to.into()));
            }
        }
        strokes
    }

    /// A lone thing stands in the middle.
    /// Otherwise a chip is on the left, and balloons are on the right.
    fn contents(&self, page: &mut Page<'_>, cell: Cell, contents: Contents, has_robot: bool) {
        if contents.obstacle {
            let (left, top) = self.corner(cell);
            for at in 0..self.cell.0 * self.cell.1 {
                page.put_char(
                    left + at % self.cell.0,
                    top + at / self.cell.0,
                    '█',
                    Scope::WorldWall,
                );
            }
        }
        if contents.chip {
            self.mark(
                page,
                cell,
                if has_robot { -1 } else { 0 },
                '◆',
                Scope::WorldThing,
            );
        }
        if contents.balloons > 0 {
            let (side, (x, y)) = (
                self.offset((has_robot || contents.chip).into()),
                self.centre(cell),
            );
            let room = (self.cell.0 / 2 - side) as usize;
            let number = Some(contents.balloons.to_string()).filter(|number| number.len() <= room);
            let count = if contents.balloons == 1 || room == 0 {
                String::new()
            } else {
                number.unwrap_or_else(|| "+".to_owned())
            };
            page.put(x + side, y, &format!("○{count}"), Scope::WorldBalloon);
        }
    }

    /// Draws the robot.
    /// Where there is room it is a solid block, which shows from the back of a classroom.
    fn robot(&self, page: &mut Page<'_>, robot: Robot) {
        let (arrow, (x, y)) = (
            ['▲', '▶', '▼', '◀'][robot.facing as usize],
            self.centre(robot.at),
        );
        if self.is_roomy() {
            page.put_styled(
                x - 1,
                y,
                &format!(" {arrow} "),
                page.theme[Scope::WorldRobot].reversed(),
            );
        } else {
            page.put_char(x, y, arrow, Scope::WorldRobot);
        }
    }

    fn is_roomy(&self) -> bool {
        self.cell.0 >= 5
    }

    /// The distance from the middle of a cell to one side of it. The narrowest cell has no left.
    fn offset(&self, side: i64) -> i64 {
        match self.cell.0 {
            ..=2 => side.abs(),
            _ if self.is_roomy() => 2 * side,
            _ => side,
        }
    }

    /// `side` is -1, 0 or 1.
    fn mark(&self, page: &mut Page<'_>, cell: Cell, side: i64, symbol: char, scope: Scope) {
        let (x, y) = self.centre(cell);
        page.put_char(x + self.offset(side), y, symbol, scope);
    }

    fn highlight(&self, page: &mut Page<'_>, cell: Cell, scope: Scope) {
        page.highlight(self.corner(cell).0, self.centre(cell).1, self.cell.0, scope);
    }
}
