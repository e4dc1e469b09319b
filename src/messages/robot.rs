//! Why a real robot has stopped, or does not start, and what lets it go on.

use crate::debug::{Position, View};
use crate::robot::{Denial, Owner, StopCause, StopReport};

pub fn stop_cause(cause: StopCause) -> String {
    let reason = match cause {
        StopCause::User => "you asked for that".to_owned(),
        StopCause::Driver => "its driver cut the action short".to_owned(),
        StopCause::Silence(time) => {
            format!("your terminal did not answer for {} s", time.as_secs_f64())
        }
        StopCause::NoKey(time) => format!("no key was pressed for {} s", time.as_secs_f64()),
        StopCause::Request => "`robostep stop` or another robostep asked for that".to_owned(),
        StopCause::Detached => "nobody was attached to tmux or screen".to_owned(),
    };
    format!("the robot was stopped, because {reason}")
}

pub(super) fn denial(denial: Denial) -> String {
    match denial {
        Denial::Undecided => {
            "the robot stays still until you choose: `resume` goes on with the earlier run, \
             and `restart` starts again"
        }
        Denial::StopKey => {
            "the robot stays stopped; `continue` goes on, and after any other key this one plays again"
        }
        Denial::Stopped(StopCause::User) => {
            "not done, since it may have been sent before you stopped the robot; \
             wait a moment, and `continue` goes on"
        }
        Denial::Stopped(_) => {
            "not done, since it may have been sent before the robot stopped; \
             wait a moment, and `continue` goes on"
        }
        Denial::HeldKey => "the next step moves the robot; let go of the key, and press it again",
    }
    .to_owned()
}

pub fn stop_report(report: StopReport, owner: &Owner) -> String {
    match report {
        StopReport::Stopped => format!("stopped: the driver of {owner} answered"),
        StopReport::StoppedUnderScript => format!(
            "stopped: the driver of {owner} answered; a script gives it commands, and may start \
             the robot again unless you end it"
        ),
        StopReport::DriverSilent => {
            format!("the driver of {owner} did not answer, but its robot was at rest already")
        }
        StopReport::MayBeMoving => {
            format!(
                "THE ROBOT MAY STILL BE MOVING: the driver of {owner} did not answer. Cut the power."
            )
        }
        StopReport::OwnerEnded => format!("{owner} ended before it answered; look at the robot"),
        StopReport::OwnerSilent => format!(
            "THE ROBOT MAY STILL BE MOVING: {owner} did not answer. \
             It is frozen or suspended, and obeys when it wakes."
        ),
    }
}

/// How to say where the robot is. `effect` is what `confirm` then does.
pub(super) fn how_to_confirm(effect: &str, view: View<'_>) -> String {
    let other = if view.can_measure() {
        "; or `confirm measured` takes the robot's own position"
    } else {
        ""
    };
    format!("`confirm` {effect}, once you have put it where the picture shows it{other}")
}

pub(super) fn after_failure(view: View<'_>) -> String {
    if !view.awaits_confirmation() {
        let request = view
            .failed_request()
            .map(|request| format!("; `retry` sends `{request}`"));
        return format!(
            "to go on, type `retry` or `skip`{}",
            request.unwrap_or_default()
        );
    }
    let advice = how_to_confirm("allows `retry` and `skip`", view);
    format!("the robot may have moved; {advice}")
}

pub(super) fn confirmed(position: Position, view: View<'_>) -> String {
    let place = match position {
        Position::Pictured => "the robot is as in the picture",
        Position::Measured => "the run has taken the robot's own position",
    };
    if view.can_remedy() {
        return format!("confirmed: {place}; {}", after_failure(view));
    }
    format!("confirmed: {place}, and the next step may move it")
}
