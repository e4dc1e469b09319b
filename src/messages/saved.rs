//! A run that was written down, and is taken up again.

use super::robot::how_to_confirm;
use super::state::stop;
use crate::debug::{Loss, Offer, Replay, View};
use crate::wording::count;

pub(super) fn opened(replay: Replay, view: View<'_>) -> String {
    replayed("this is the recorded run", replay, view)
}

pub(super) fn resumed(replay: Replay, is_copy: bool, lacks_driver: bool, view: View<'_>) -> String {
    let lead = if is_copy {
        "resumed a copy of another robostep's run"
    } else {
        "resumed the run"
    };
    let robot = if view.owner().is_some() {
        ""
    } else if lacks_driver {
        "; to move the robot again, quit and give --robot"
    } else if view.awaits_confirmation() && is_copy {
        "; end that robostep before you `confirm`, since it may still drive the robot"
    } else if view.awaits_confirmation() {
        &format!("; {}", how_to_confirm("lets the robot move", view))
    } else {
        ""
    };
    replayed(lead, replay, view) + robot
}

pub(super) fn partly_resumed(loss: Loss, has_real_robot: bool) -> String {
    let cause = match loss {
        Loss::CutOff(line) => format!("cut off in line {line}"),
        Loss::Damaged(line) => format!("damaged at line {line}"),
    };
    let robot = if has_real_robot {
        "; the robot may have moved further than the picture shows, so put it there before you `confirm`"
    } else {
        ""
    };
    format!("the saved run is {cause} of its file, so only the part before that is resumed{robot}")
}

/// What there is to resume.
pub fn offer(Offer { leftover, step, .. }: &Offer) -> String {
    if leftover.is_open {
        return format!("another robostep has this file open, at step {step}");
    }
    let ago = match leftover.age.as_secs() / 60 {
        0 => "a moment".to_owned(),
        minutes @ ..120 => count(minutes, "minute"),
        minutes @ ..2880 => count(minutes / 60, "hour"),
        minutes => count(minutes / 1440, "day"),
    };
    format!("your last run was cut off at step {step}, {ago} ago")
}

fn replayed(lead: &str, replay: Replay, view: View<'_>) -> String {
    let lead = match replay {
        Replay::Same => format!("{lead}, at step {}", view.step()),
        Replay::Differs(step) => format!(
            "this run replays differently: at step {step} it is not as it was when it was saved, \
             so another version of robostep wrote it, or the file has been changed"
        ),
        Replay::Short(step) => {
            format!("the run was saved at step {step}, and `goto {step}` takes you there")
        }
    };
    match stop(view) {
        Some(stop) => format!("{lead}; {stop}"),
        None => lead,
    }
}
