//! Why the run stands where it does.

use super::breakpoint::hits;
use super::robot::{after_failure, how_to_confirm};
use super::team::{about, cut_short, stuck};
use super::value::subject;
use crate::compile::Program;
use crate::debug::{
    Answer, Divergence, Endless, Hold, MOST_EXCHANGES, Returned, Shortfall, State, View,
};
use crate::source::Line;
use crate::value::Step;
use crate::wording::{count, shorten};
use crate::world::Miss;

/// Why the run stands where it does, in one sentence.
pub fn state(view: View<'_>) -> String {
    match view.state() {
        State::Paused if view.is_robot_ahead() => {
            "the robot may have gone further than the picture shows".to_owned()
        }
        State::Paused if view.step() == Step::START => "at the start".to_owned(),
        State::Paused => "paused".to_owned(),
        State::Finished if view.is_estimated() => {
            format!(
                "{} (the robot's place is estimated, not measured)",
                verdict(view)
            )
        }
        State::Finished => verdict(view),
        State::Fault(fault) => about(view.whose_turn(), fault.message.clone(), view),
        State::NeedsInput(wanted) => {
            let want = match &wanted.rejected {
                Some(line) => wanted.refusal(line),
                None => format!("the program wants {}", wanted.in_words()),
            };
            about(view.whose_turn(), want, view)
        }
        State::Diverged { recorded, wanted } if view.link().is_none() => format!(
            "the recording ends here: the real robot was told `{recorded}`, and would now be told \
             `{wanted}`; `restart fresh` runs in the simulated world"
        ),
        State::Diverged { recorded, wanted } => format!(
            "the robot was told `{recorded}` here, and would now be told `{wanted}`; {}",
            how_to_confirm("lets it go on", view)
        ),
        State::AtBreakpoint(found) => hits(found, view),
        State::Endless(found) => endless(found, view.program()),
        State::StepLimit => about(
            view.robot(),
            step_limit(view.step(), view.busiest_loop()),
            view,
        ),
        State::WorkLimit => {
            let stopped = format!(
                "stopped at step {}, after too much work, such as copying or printing text",
                view.step()
            );
            with_busiest_loop(stopped, view.busiest_loop())
        }
        State::Answered(found) => answer(found, view),
        State::Held(reason) => hold(reason, view),
        State::Midway(Shortfall {
            left, is_drivers, ..
        }) => {
            let who = if *is_drivers {
                "the driver stopped the robot"
            } else {
                "the robot has stopped"
            };
            format!("{who} inside this statement, with {left} left to go")
        }
    }
}

/// Why a motion has ended, and what its last step did besides.
pub(super) fn stop(view: View<'_>) -> Option<String> {
    let program = view.program();
    let mut parts = match view.state() {
        State::Paused if view.selected().site().is_none() => {
            vec![format!("{} has finished", view.robot())]
        }
        State::Paused if view.step() > Step::START && !view.is_robot_ahead() => Vec::new(),
        State::AtBreakpoint(_) => Vec::new(),
        _ if view.can_remedy() => vec![state(view), after_failure(view)],
        _ => vec![state(view)],
    };
    if !view.hits().is_empty() {
        parts.push(hits(view.hits(), view));
    }
    parts.extend(view.cut_short().map(cut_short));
    if let Some(Returned { function, value }) = view.returned() {
        parts.push(format!(
            "`{}` returned {}",
            program.function(*function).name,
            program.show(Some(value))
        ));
    }
    (!parts.is_empty()).then(|| parts.join("; "))
}

pub(super) fn verdict(view: View<'_>) -> String {
    match view.misses().as_deref() {
        None => finished(view.step()),
        Some([]) => format!("{}, and the goal is met", finished(view.step())),
        Some(misses) => format!("finished, but {}", missed_goal(misses)),
    }
}

pub fn missed_goal(misses: &[Miss]) -> String {
    let misses: Vec<_> = misses
        .iter()
        .take(3)
        .map(|miss| miss.message.as_str())
        .collect();
    format!("the goal is missed: {}", misses.join("; "))
}

pub(super) fn finished(step: Step) -> String {
    format!("finished after {}", count(step, "step"))
}

pub(super) fn step_limit(step: Step, busiest_loop: Option<(Line, u64)>) -> String {
    with_busiest_loop(
        format!("stopped by the step limit, at step {step}"),
        busiest_loop,
    )
}

fn with_busiest_loop(stopped: String, busiest_loop: Option<(Line, u64)>) -> String {
    match busiest_loop {
        Some((line, tests)) => {
            format!(
                "{stopped}; the busiest loop is on line {line}, tested {}",
                count(tests, "time")
            )
        }
        None => stopped,
    }
}

pub(super) fn endless(endless: &Endless, program: &Program) -> String {
    if !endless.robots.is_empty() {
        return stuck(&endless.robots);
    }
    let mut causes = Vec::new();
    for (id, value) in &endless.steady {
        let (name, value) = (&program.variable(*id).name, program.show(value.as_ref()));
        causes.push(format!(
            "`{name}` never changes (it stays {})",
            shorten(&value, 30)
        ));
    }
    if causes.is_empty() {
        causes.push(format!(
            "the run is in the same state every {}",
            count(endless.period, "step")
        ));
    }
    let cause = causes.join(", and ");
    match endless.looped {
        Some(looped) => format!(
            "the loop on line {} never ends: {cause}",
            program.site(looped.test).line
        ),
        None => format!("this never ends: {cause}"),
    }
}

pub(super) fn divergence(divergence: &Divergence) -> String {
    match divergence {
        Divergence::Action { now, before } => match (now, before) {
            (Some(now), Some(before)) => format!("{now}; before the edit: {before}"),
            (Some(now), None) => format!("{now}, which is new"),
            (None, Some(before)) => format!("it stops; before the edit: {before}"),
            (None, None) => "it stops".to_owned(),
        },
        Divergence::Output { now, before } => match (now, before) {
            (Some(now), Some(before)) => format!("it prints \"{now}\", not \"{before}\""),
            (Some(now), None) => format!("it prints \"{now}\", which is new"),
            (None, Some(before)) => format!("it stops without printing \"{before}\""),
            (None, None) => "it stops".to_owned(),
        },
        Divergence::NewFault(fault) => format!("it no longer finishes: {}", fault.message),
        Divergence::FaultGone(fault) => format!("it finishes; before the edit: {}", fault.message),
    }
}

fn answer(answer: &Answer, view: View<'_>) -> String {
    let program = view.program();
    match answer {
        Answer::Assigned(what, value) => {
            format!(
                "this step made {} {}",
                subject(*what, view),
                program.show(value.as_ref())
            )
        }
        Answer::SetByUser(what, value) => {
            format!(
                "{} was set to {} here, in the debugger",
                subject(*what, view),
                program.show(value.as_ref())
            )
        }
        Answer::Changed(what) => format!("this step last changed {}", subject(*what, view)),
        Answer::Printed => about(view.robot(), "this step printed it".to_owned(), view),
        Answer::Acted => about(view.robot(), "this step did it".to_owned(), view),
        Answer::Sent => about(view.robot(), "this step sent it".to_owned(), view),
        Answer::Differs(how) => format!("your edit first shows here: {}", divergence(how)),
    }
}

fn hold(hold: &Hold, view: View<'_>) -> String {
    match hold {
        Hold::Replaying => {
            "this is as far as the robot has gone; to move it further, use `step` or `continue`"
                .to_owned()
        }
        Hold::EndOfRecording => {
            "the replay ends here; the next step is live, and moves the robot".to_owned()
        }
        Hold::NoDriver if view.owner().is_some() => {
            "this screen only looks on, so it cannot move the robot".to_owned()
        }
        Hold::NoDriver => {
            "the recording ends here: it has no more of the real robot's replies".to_owned()
        }
        Hold::ProgramHasErrors => {
            "a program with errors never drives the robot; fix them first".to_owned()
        }
        Hold::Unconfirmed(request) => {
            let advice = how_to_confirm(&format!("lets it do `{request}`"), view);
            format!("the robot may be somewhere else; {advice}")
        }
        Hold::Halted => "the driver has stopped the robot".to_owned(),
        Hold::JournalFull => {
            format!(
                "the robot's journal is full, at {MOST_EXCHANGES} requests; `restart fresh` empties it"
            )
        }
    }
}
