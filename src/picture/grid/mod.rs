//! The grid: as large as fits, or scrolling after the robot.

mod sprites;
mod trail;
mod viewport;

use ratatui::layout::Size;

use self::sprites::Sprite;
use self::viewport::Viewport;
use super::camera::{Camera, Mapping};
use super::legend::Legend;
use super::pixels::Pixels;
use super::scene::Scene;
use super::{Controls, Picture};
use crate::paint::{Page, Scope};
use crate::world::grid::Grid;
use crate::world::{Board, Cell, Contents, Point, Reach};

impl Picture for Grid {
    fn draw(&self, page: &mut Page<'_>, scene: &Scene<'_>, camera: &mut Camera) {
        let margin = self.last_cell().y.to_string().len() as i64 + 1;
        let room = (
            i64::from(page.width()) - margin,
            i64::from(page.height()) - 1,
        );
        let has_tiles = page.theme[Scope::WorldTile].bg != page.theme[Scope::WorldTileOther].bg;
        let viewport = Viewport::new(self, room, has_tiles, camera);
        let (width, height) = viewport.extent();
        let (left, top) = (
            margin + (room.0 - width).max(0) / 2,
            (room.1 - height).max(0) / 2,
        );
        camera.mapping = mapping(&viewport, left, top);

        let board = &mut page.part(left as u16, top as u16, width as u16, height as u16);
        let mut painter = Painter {
            grid: self,
            scene,
            viewport: &viewport,
            legend: Legend::default(),
        };
        viewport.draw_floor(board, has_tiles);
        let reaches = if camera.is_still && scene.fault.is_none() {
            Vec::new()
        } else {
            scene.view.reaches()
        };
        painter.draw(board, &reaches);
        viewport.draw_tiles(board);
        if camera.has_focus {
            painter.select(board, camera.cell.unwrap_or(self.robot.at));
        }
        let legend = painter.legend;
        viewport.draw_labels(page, left, top);
        for blocked in reaches
            .iter()
            .filter_map(|reach| reach.blocked)
            .filter(|&cell| self.contents(cell).is_none())
        {
            let (x, y) = viewport.centre_or_edge(blocked);
            page.put_char(left + x, top + y, '✗', Scope::WorldFault);
        }
        legend.draw(&mut page.part(0, (top + height) as u16, u16::MAX, u16::MAX));
    }

    fn natural_size(&self) -> Size {
        let last = self.last_cell();
        Size::new(
            (last.x.min(22) as u16 * 3 + 6).max(48),
            last.y.min(30) as u16 + 3,
        )
    }

    fn controls(&self) -> Controls {
        Controls::PickCell
    }
}

/// Draws what is on the board, and notes it in the legend.
struct Painter<'a> {
    grid: &'a Grid,
    scene: &'a Scene<'a>,
    viewport: &'a Viewport,
    legend: Legend,
}

impl Painter<'_> {
    fn draw(&mut self, page: &mut Page<'_>, reaches: &[Reach]) {
        let (grid, viewport) = (self.grid, self.viewport);
        let trail = trail::draw(page, viewport, self.scene.view);
        // The trail would show through the robot's eyes.
        if viewport.has_sprites() && viewport.shows(grid.robot.at) {
            viewport.part(page, grid.robot.at).clear();
        }
        for &Reach { from, to, .. } in reaches {
            viewport.outline(page, from, to, Scope::WorldPath);
        }
        let blocked = reaches.iter().filter_map(|reach| reach.blocked);
        let blocked: Vec<_> = blocked
            .chain(
                self.scene
                    .fault
                    .map(Cell::from)
                    .filter(|_| reaches.is_empty()),
            )
            .filter(|&cell| viewport.shows(cell))
            .collect();
        let extra = self
            .scene
            .extra()
            .map(Cell::from)
            .filter(|&cell| viewport.shows(cell));
        let flagged: Vec<_> = extra.chain(blocked.iter().copied()).collect();
        if viewport.has_sprites() {
            for &cell in &flagged {
                viewport.outline(page, cell, cell, Scope::WorldBlocked);
            }
        }
        let ghosts = self.ghosts();
        let mut seen = Contents::default();
        for cell in viewport.cells() {
            let contents = grid.contents(cell).unwrap_or_default();
            self.cell(
                &mut viewport.part(page, cell),
                cell,
                contents,
                blocked.contains(&cell),
            );
            seen.chip |= contents.chip;
            seen.obstacle |= contents.obstacle;
            seen.balloons += contents.balloons;
        }
        for &(cell, sprite) in &ghosts {
            self.ghost(&mut viewport.part(page, cell), cell, sprite);
        }
        for &cell in blocked.iter().filter(|&&cell| cell != grid.robot.at) {
            let (x, y) = viewport.centre(cell);
            page.put_char(x, y, '✗', Scope::WorldFault);
        }
        if !viewport.has_sprites() {
            for (x, y) in flagged.into_iter().map(|cell| viewport.corner(cell)) {
                page.highlight(x, y, viewport.size.width, Scope::WorldFault);
            }
        }

        let things = [
            (true, Sprite::Robot(grid.robot.facing), "robot"),
            (seen.chip, Sprite::Chip, "chip"),
            (seen.balloons > 0, Sprite::Balloon, "balloon"),
        ];
        for (_, sprite, name) in things.into_iter().filter(|&(is_seen, ..)| is_seen) {
            self.legend.add(sprite.sign(), sprite.scope(), name);
        }
        let mut ghost_signs: Vec<_> = ghosts
            .iter()
            .map(|(_, sprite)| sprite.ghost_sign())
            .collect();
        ghost_signs.dedup();
        let entries = [
            (
                !ghosts.is_empty(),
                String::from_iter(ghost_signs),
                self.scene.goal_scope(),
                "goal",
            ),
            (seen.obstacle, "█".to_owned(), Scope::WorldWall, "obstacle"),
            (
                !self.scene.has_ended(),
                "[]".to_owned(),
                Scope::WorldPath,
                "next",
            ),
            (trail.has_walk, "→".to_owned(), Scope::WorldTrail, "walk"),
            (trail.has_leap, "×∙×".to_owned(), Scope::WorldTrail, "leap"),
            (
                !self.scene.has_ended() || !reaches.is_empty(),
                "✗".to_owned(),
                Scope::WorldBlocked,
                "in the way",
            ),
        ];
        for (_, sign, scope, name) in entries.into_iter().filter(|entry| entry.0) {
            self.legend.add(sign, scope, name);
        }
    }

    /// The things in view that the goal wants, and that are not there.
    fn ghosts(&self) -> Vec<(Cell, Sprite)> {
        let chips = self
            .scene
            .absent("chips")
            .map(|place| (place.into(), Sprite::Chip));
        let balloons = self
            .scene
            .absent("balloons")
            .map(|place| (place.into(), Sprite::Balloon));
        let target = self
            .scene
            .destination()
            .map(Cell::from)
            .filter(|&cell| cell != self.grid.robot.at);
        let all = chips
            .chain(balloons)
            .chain(target.map(|cell| (cell, Sprite::Target)));
        all.filter(|&(cell, _)| self.viewport.shows(cell)).collect()
    }

    /// One thing has the cell. Any other is a sign at its side: a chip on the left, and balloons
    /// on the right.
    fn cell(&self, page: &mut Page<'_>, cell: Cell, contents: Contents, is_blocking: bool) {
        if contents.obstacle {
            let mut block = Pixels::new(page);
            block.fill(
                (0, 0),
                (page.width().into(), 2 * i64::from(page.height())),
                |_, _| true,
            );
            block.draw(
                page,
                if is_blocking {
                    Scope::WorldBlocked
                } else {
                    Scope::WorldWall
                },
                '#',
            );
        }
        let (width, height) = (i64::from(page.width()), i64::from(page.height()));
        let robot = (cell == self.grid.robot.at).then_some(Sprite::Robot(self.grid.robot.facing));
        let balloon = (contents.balloons > 0).then_some(Sprite::Balloon);
        let Some(main) = robot.or(contents.chip.then_some(Sprite::Chip)).or(balloon) else {
            return;
        };
        if self.viewport.has_sprites() {
            main.draw(page);
        } else {
            page.put_char((width - 1) / 2, 0, main.sign(), main.scope());
        }
        if contents.chip && robot.is_some() {
            page.put_char(
                if width == 2 { 1 } else { 0 },
                height - 1,
                Sprite::Chip.sign(),
                Scope::WorldThing,
            );
        }
        let count = |room: i64| {
            Some(contents.balloons.to_string())
                .filter(|it| it.len() as i64 <= room)
                .unwrap_or_else(|| "+".to_owned())
        };
        match (main, self.viewport.has_sprites()) {
            _ if contents.balloons == 0 => {}
            (Sprite::Balloon, true) => {
                let (number, style) = (count(width), page.theme[Scope::WorldBalloon].reversed());
                let row = if height == 2 {
                    0
                } else {
                    (height * 36 / 100).max(1)
                };
                page.put_styled((width - number.len() as i64) / 2, row, &number, style);
            }
            (Sprite::Balloon, false) if contents.balloons == 1 => {}
            (Sprite::Balloon, false) => _ = page.put(width - 1, 0, &count(1), Scope::WorldBalloon),
            (_, true) => {
                let badge = format!("○{}", count(width - 1));
                page.put(
                    width - badge.chars().count() as i64,
                    0,
                    &badge,
                    Scope::WorldBalloon,
                );
            }
            (_, false) => page.put_char(width - 1, 0, '○', Scope::WorldBalloon),
        }
    }

    /// A ghost has an empty cell to itself, and else is a sign at the side.
    fn ghost(&self, page: &mut Page<'_>, cell: Cell, sprite: Sprite) {
        let is_empty =
            cell != self.grid.robot.at && self.grid.contents(cell) == Some(Contents::default());
        let (width, height) = (i64::from(page.width()), i64::from(page.height()));
        let x = match sprite {
            _ if is_empty && height >= 3 => {
                return sprite.draw_ghost(page, self.scene.goal_scope());
            }
            _ if is_empty => (width - 1) / 2,
            Sprite::Balloon => width - 1,
            _ => i64::from(width == 2),
        };
        page.put_char(
            x,
            if is_empty { 0 } else { height - 1 },
            sprite.ghost_sign(),
            self.scene.goal_scope(),
        );
    }

    fn select(&self, page: &mut Page<'_>, cell: Cell) {
        if self.viewport.has_sprites() {
            self.viewport.outline(page, cell, cell, Scope::UiSelection);
        } else {
            let (x, y) = self.viewport.corner(cell);
            page.highlight(x, y, self.viewport.size.width, Scope::UiSelection);
        }
    }
}

/// The mapping that finds the cell under the mouse, for a board whose edge begins at `(left, top)`.
fn mapping(viewport: &Viewport, left: i64, top: i64) -> Mapping {
    let (across, down) = viewport.size.pitch();
    let scale = Point {
        x: across as f64,
        y: down as f64,
    };
    let corner = Point {
        x: f64::from(viewport.first.x) - 0.5 - (left + 1) as f64 / scale.x,
        y: f64::from(viewport.first.y) - 0.5 - (top + 1) as f64 / scale.y,
    };
    Mapping {
        corner,
        scale,
        middle: viewport.first.into(),
    }
}
