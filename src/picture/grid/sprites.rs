//! The things on the board, as shapes that grow with the cell.

use crate::paint::{Page, Scope};
use crate::picture::pixels::{Bitmap, Pixels, has_pixel};
use crate::world::grid::Facing;

/// The robot facing north, smallest first.
#[rustfmt::skip]
const ROBOTS: [Bitmap; 4] = [
    &[
        "..##..",
        ".####.",
        "######",
        ".####.",
        ".####.",
        ".#..#.",
    ],
    &[
        "...##...",
        "..####..",
        ".######.",
        "##.##.##",
        "########",
        "########",
        "###..###",
        "##....##",
    ],
    &[
        "....##....",
        "...####...",
        "..######..",
        ".##.##.##.",
        "###.##.###",
        "##########",
        "##########",
        "#.######.#",
        "##.####.##",
        "##......##",
    ],
    &[
        ".....##.....",
        "....####....",
        "...######...",
        "..########..",
        ".##..##..##.",
        "###..##..###",
        "############",
        "############",
        "##.######.##",
        "##.######.##",
        "##..####..##",
        "##........##",
    ],
];

const SMALL_CHIP: Bitmap = &[".....", ".###.", "##.##", ".###."];
const SMALL_BALLOON: Bitmap = &[".###.", ".###.", ".###.", "..#.."];

#[derive(Clone, Copy)]
pub enum Sprite {
    Robot(Facing),
    Chip,
    Balloon,
    /// The cell in which the goal wants the robot.
    Target,
}

impl Sprite {
    /// What stands for it in a small cell, in the legend, and in ASCII.
    pub fn sign(self) -> char {
        match self {
            Sprite::Robot(facing) => ['▲', '▶', '▼', '◀'][facing as usize],
            Sprite::Chip => '◆',
            Sprite::Balloon => '○',
            Sprite::Target => '◎',
        }
    }

    pub fn ghost_sign(self) -> char {
        match self {
            Sprite::Chip => '◇',
            Sprite::Balloon => '◌',
            _ => self.sign(),
        }
    }

    pub fn scope(self) -> Scope {
        match self {
            Sprite::Robot(_) => Scope::WorldRobot,
            Sprite::Chip => Scope::WorldThing,
            Sprite::Balloon => Scope::WorldBalloon,
            Sprite::Target => Scope::WorldGoal,
        }
    }

    /// Fills a page that is one cell.
    pub fn draw(self, cell: &mut Page<'_>) {
        let (side, small) = (i64::from(cell.width()), cell.height() == 2);
        let mut pixels = Pixels::new(cell);
        match self {
            // Four pixels cannot point anywhere.
            Sprite::Robot(_) if small => {
                let (sign, style) = (self.sign(), cell.theme[self.scope()].reversed());
                for y in 0..2 {
                    cell.put_styled(0, y, &format!(" {sign}{sign}{sign} "), style);
                }
            }
            Sprite::Chip if small => {
                pixels.fill((0, 0), (5, 4), |x, y| has_pixel(SMALL_CHIP, x, y))
            }
            _ if small => pixels.fill((0, 0), (5, 4), |x, y| has_pixel(SMALL_BALLOON, x, y)),
            Sprite::Chip => {
                let is_slot = |x: i64, y| {
                    side >= 8 && y == side / 2 && (2 * x + 1 - side).abs() * 5 < 2 * side
                };
                pixels.fill((0, 0), (side, side), |x, y| {
                    self.covers(x, y, side) && !is_slot(x, y)
                });
            }
            _ => pixels.fill((0, 0), (side, side), |x, y| self.covers(x, y, side)),
        }
        pixels.draw(cell, self.scope(), self.sign());
    }

    /// Draws only its outline, for a thing that the goal wants.
    pub fn draw_ghost(self, cell: &mut Page<'_>, scope: Scope) {
        let side = i64::from(cell.width());
        let covers =
            |x, y| (0..side).contains(&x) && (0..side).contains(&y) && self.covers(x, y, side);
        let is_inner =
            |x, y| covers(x - 1, y) && covers(x + 1, y) && covers(x, y - 1) && covers(x, y + 1);
        let mut pixels = Pixels::new(cell);
        pixels.fill((0, 0), (side, side), |x, y| covers(x, y) && !is_inner(x, y));
        pixels.draw(cell, scope, self.ghost_sign());
    }

    /// Whether it covers a pixel of a square cell.
    fn covers(self, x: i64, y: i64, side: i64) -> bool {
        // From the middle of the cell, in cells.
        let offset = |pixel: i64| (pixel as f64 + 0.5) / side as f64 - 0.5;
        let (across, down) = (offset(x).abs(), offset(y));
        match self {
            Sprite::Robot(facing) => robot_covers(facing, x, y, side),

            Sprite::Balloon => {
                let is_string =
                    down > 0.0 && x == side / 2 - (y + 1) / 2 % 2 && (y < side - 1 || side < 10);
                (across / 0.35).hypot((down + 0.14) / 0.37) < 1.0 || is_string
            }
            // A coin on its edge, which rests on the one below.
            Sprite::Chip => {
                across < 0.4 && y > 0 && across + (down - 0.5 / side as f64).abs() < 0.68
            }
            Sprite::Target => across.hypot(down) < 0.46,
        }
    }
}

/// The largest bitmap that fits is turned, magnified if there is room, and centred.
fn robot_covers(facing: Facing, x: i64, y: i64, side: i64) -> bool {
    let room = if side >= 10 { side - 2 } else { side };
    let scale = if room >= 16 { 2 } else { 1 };
    let fitting = ROBOTS
        .into_iter()
        .rfind(|bitmap| bitmap.len() as i64 * scale <= room)
        .unwrap_or(ROBOTS[0]);
    let (x, y) = match facing {
        Facing::North => (x, y),
        Facing::East => (y, side - 1 - x),
        Facing::South => (x, side - 1 - y),
        Facing::West => (y, x),
    };
    let margin = (side - fitting.len() as i64 * scale) / 2;
    has_pixel(
        fitting,
        (x - margin).div_euclid(scale),
        (y - margin).div_euclid(scale),
    )
}
