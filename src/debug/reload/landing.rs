//! Where a step of the old run is in the new one.

use crate::debug::follow::Follow;
use crate::debug::timeline::{Timeline, Visit};
use crate::value::Step;
use crate::vm::Budget;

/// How far back a step that survives is looked for, in ever longer looks.
const REACHES: [u64; 3] = [16, 1 << 10, 1 << 16];

/// A step of the new run.
#[derive(Clone, Copy)]
pub enum Landing {
    At(Visit),
    /// The statement is gone, so it is the step after the last one that is not.
    After(Visit),
    /// Every step before it is gone too.
    Start,
}

/// The step of the new run that stands for the statement which `old` is in or before, if any does.
pub fn landing(old: &mut Timeline, follow: &Follow) -> Option<Landing> {
    old.excursion(|old| {
        old.seek_statement(outermost_gone(old, follow).unwrap_or(old.depth()));
        if let Some(place) = surviving_place(old, follow) {
            return Some(Landing::At(place));
        }
        let (now, stand_in) = (old.step(), stand_in(old, follow));
        for reach in REACHES {
            match last_surviving_place(old, follow, now - reach, now) {
                Some(place) => return Some(Landing::After(place)),
                None if now - reach == Step::START => return Some(Landing::Start),
                None => {}
            }
        }
        stand_in.map(Landing::At)
    })
}

/// The next visit of the statement that follows the marked one in the text.
pub fn stand_in(old: &Timeline, follow: &Follow) -> Option<Visit> {
    let (survivor, site) = follow.survivor(old.site()?)?;
    let robot = old.run().robot();
    Some(Visit {
        robot,
        turn: robot,
        site,
        count: old.run().machine.visits(survivor),
    })
}

fn last_surviving_place(
    old: &mut Timeline,
    follow: &Follow,
    start: Step,
    end: Step,
) -> Option<Visit> {
    let mut last = None;
    old.seek(start);
    while old.step() < end && old.run().halt.is_none() {
        last = surviving_place(old, follow).or(last);
        old.advance(Budget::until(old.step() + 1));
    }
    last
}

/// The present place in the new text, unless its statement is gone, or one that called it.
fn surviving_place(old: &Timeline, follow: &Follow) -> Option<Visit> {
    let place = old.run().visit(old.program())?;
    let site = follow.same(place.site)?;
    outermost_gone(old, follow)
        .is_none()
        .then_some(Visit { site, ..place })
}

/// The depth of the outermost call whose statement is gone.
fn outermost_gone(old: &Timeline, follow: &Follow) -> Option<usize> {
    (0..=old.depth()).find(|&depth| {
        old.run()
            .site_at(old.program(), depth)
            .is_some_and(|site| follow.same(site).is_none())
    })
}
