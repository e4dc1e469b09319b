//! Where the robot has been. The latest moves are thick and have arrows, and older ones thin out.

use super::viewport::Viewport;
use crate::capabilities::Charset;
use crate::debug::View;
use crate::paint::{Page, Scope};
use crate::picture::pixels::Pixels;
use crate::picture::strokes::Strokes;
use crate::world::{Cell, Segment};

/// How many of the latest moves are thick.
const FRESH: usize = 3;
/// How many of the latest moves keep their colour and their arrows.
const RECENT: usize = 12;

/// What the trail has in it, for the legend.
#[derive(Default)]
pub struct Contents {
    pub has_walk: bool,
    pub has_leap: bool,
}

pub fn draw(page: &mut Page<'_>, viewport: &Viewport, view: View<'_>) -> Contents {
    let (history, commanded) = (view.history(), view.commanded_path());
    // A jump may have made a piece that is no straight line of cells.
    let straight = commanded.into_iter().map(|piece| Segment {
        airborne: piece.from.x != piece.to.x && piece.from.y != piece.to.y,
        ..piece
    });
    thin(page, viewport, straight, Scope::WorldTrailFaded)
        .draw_dashed(page, Scope::WorldTrailFaded);
    thin(page, viewport, history.old_trail(), Scope::WorldTrailOld)
        .draw_dashed(page, Scope::WorldTrailOld);
    let moves: Vec<_> = history
        .trail(view.robot())
        .filter(|segment| segment.from != segment.to)
        .collect();
    let is_large = viewport.size.height >= 3;
    let (faded, recent) = moves.split_at(moves.len().saturating_sub(RECENT));
    let older = thin(
        page,
        viewport,
        faded.iter().copied(),
        Scope::WorldTrailFaded,
    );
    let mut newer = thin(page, viewport, recent.iter().copied(), Scope::WorldTrail);
    newer.join_with(&older);
    for (walks, scope) in [(older, Scope::WorldTrailFaded), (newer, Scope::WorldTrail)] {
        if is_large {
            walks.draw_heavy(page, scope)
        } else {
            walks.draw(page, scope)
        }
    }
    for &walk in recent.iter().filter(|segment| !segment.airborne) {
        arrow(page, viewport, walk);
    }
    if viewport.size.height >= 4 && page.charset != Charset::Ascii {
        for &walk in recent[recent.len().saturating_sub(FRESH)..]
            .iter()
            .filter(|segment| !segment.airborne)
        {
            thick(page, viewport, walk);
        }
    }
    Contents {
        has_walk: moves.iter().any(|it| !it.airborne),
        has_leap: moves.iter().any(|it| it.airborne),
    }
}

/// Dots the leaps, and returns the lines that were walked.
fn thin(
    page: &mut Page<'_>,
    viewport: &Viewport,
    moves: impl Iterator<Item = Segment>,
    scope: Scope,
) -> Strokes {
    let mut strokes = Strokes::new(page);
    for Segment { from, to, airborne } in moves {
        let (from, to) = (viewport.centre(from.into()), viewport.centre(to.into()));
        if !airborne {
            strokes.line(from, to);
            continue;
        }
        let (across, down) = (to.0 - from.0, to.1 - from.1);
        // A leap across a huge board gets fewer dots, so that it costs no more.
        let dots = (across.abs() / 2).max(down.abs()).min(40);
        for dot in 1..dots {
            page.put_char(
                from.0 + across * dot / dots,
                from.1 + down * dot / dots,
                '∙',
                scope,
            );
        }
        for (x, y) in [from, to] {
            page.put_char(x, y, '×', scope);
        }
    }
    strokes
}

/// Puts an arrow just before the cell in which a walk ends.
fn arrow(page: &mut Page<'_>, viewport: &Viewport, walk: Segment) {
    let (right, down) = heading(walk);
    let ((x, y), pitch) = (viewport.centre(walk.to.into()), viewport.size.pitch());
    page.put_char(
        x - right * ((pitch.0 + 1) / 2),
        y - down * ((pitch.1 + 1) / 2),
        arrow_sign(walk, viewport),
        Scope::WorldTrail,
    );
}

/// Draws a walk as a band of pixels, with a head where it enters its last cell.
fn thick(page: &mut Page<'_>, viewport: &Viewport, walk: Segment) {
    let half = viewport.size.height;
    let middle = |cell: Cell| {
        let (x, y) = viewport.corner(cell);
        (x + half, 2 * y + half)
    };
    let (from, to) = (middle(walk.from.into()), middle(walk.to.into()));
    let mut pixels = Pixels::new(page);
    let size = ((to.0 - from.0).abs() + 2, (to.1 - from.1).abs() + 2);
    pixels.fill(
        (from.0.min(to.0) - 1, from.1.min(to.1) - 1),
        size,
        |_, _| true,
    );
    let ((right, down), reach) = (heading(walk), (half / 2 + 1).min(4));
    let tip = (to.0 - right * half, to.1 - down * half);
    pixels.fill(
        (tip.0 - reach, tip.1 - reach),
        (2 * reach, 2 * reach),
        |x, y| {
            // In half pixels from the tip.
            let (x, y) = (2 * (x - reach) + 1, 2 * (y - reach) + 1);
            let (behind, aside) = (-(x * right + y * down), (x * down + y * right).abs());
            aside <= behind
        },
    );
    pixels.draw(page, Scope::WorldTrail, '=');
}

/// One step of a walk, to the right and down.
fn heading(walk: Segment) -> (i64, i64) {
    (
        ((walk.to.x - walk.from.x) as i64).signum(),
        ((walk.to.y - walk.from.y) as i64).signum(),
    )
}

fn arrow_sign(walk: Segment, viewport: &Viewport) -> char {
    // In a small cell, the solid arrows are the robot's.
    let arrows = if viewport.size.height >= 3 {
        ['▶', '◀', '▼', '▲']
    } else {
        ['→', '←', '↓', '↑']
    };
    match heading(walk) {
        (1, _) => arrows[0],
        (-1, _) => arrows[1],
        (_, 1) => arrows[2],
        _ => arrows[3],
    }
}
