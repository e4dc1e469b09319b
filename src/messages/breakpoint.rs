//! Breakpoints, and what they report.

use super::team::about;
use super::value::expression_error;
use crate::compile::Program;
use crate::debug::{Anchor, Breakpoint, Cause, Hit, Logged, Remark, Transition, View};
use crate::wording::{all_of, count};

/// A breakpoint's place, and all that is set on it.
pub fn breakpoint(breakpoint: &Breakpoint, view: View<'_>) -> String {
    let mut text = match &breakpoint.anchor {
        Anchor::Line(line) => format!("line {line}"),
        Anchor::Function(name) => format!("in {name}"),
        Anchor::Watch(watch) => match watch.call {
            Some(call) => {
                let step = call.first_step() - 1;
                format!(
                    "watch {} in the call of {} at step {step}",
                    watch.expression.text, watch.function
                )
            }
            None => format!("watch {}", watch.expression.text),
        },
    };
    if let Some(member) = view
        .team()
        .get(breakpoint.robot)
        .filter(|_| !view.team().is_alone())
    {
        text += &match breakpoint.anchor {
            Anchor::Watch(_) => format!(" of {}", member.id),
            _ => format!(" of {}", member.file_name()),
        };
    }
    if let Some(robot) = breakpoint.only_robot {
        text += &format!(" for {robot}");
    }
    if let Some(log) = &breakpoint.log {
        text += &format!(" log {}", log.text);
    }
    if let Some(condition) = &breakpoint.condition {
        text += &format!(" if {}", condition.text);
    }
    if breakpoint.ignore > 0 {
        text += &format!(", ignoring {}", breakpoint.ignore);
    }
    if breakpoint.hits > 0 {
        text += &format!(", {}", count(breakpoint.hits, "hit"));
    }
    let is_lost = breakpoint.site.is_none() && !matches!(breakpoint.anchor, Anchor::Watch(_));
    if is_lost || breakpoint.program_in(view.team()).is_none() {
        text += ", not in the program";
    } else if !view.robots().any(|it| breakpoint.is_for(it.member)) {
        text += ", but that robot does not run this file";
    }
    if !breakpoint.is_enabled {
        text += ", disabled";
    }
    text
}

pub fn remark(remark: &Remark, view: View<'_>) -> String {
    match remark {
        Remark::Logged(found) => {
            let member = view.team().get(found.robot).unwrap_or(view.team().first());
            about(
                found.robot,
                format!("log: {}", logged(found, &member.program)),
                view,
            )
        }
        Remark::Driver(line) => format!("driver: {line}"),
        Remark::RobotStopped(cause) => super::stop_cause(*cause),
    }
}

pub(super) fn hits(hits: &[Hit], view: View<'_>) -> String {
    let program = view.program();
    let cause = |Hit { id, cause, .. }: &Hit| match cause {
        Cause::Reached => format!("stopped at breakpoint {id}"),
        Cause::Logged(found) => logged(found, program),
        Cause::Changed {
            expression,
            transitions,
            more,
        } => {
            let mut parts: Vec<_> = transitions
                .iter()
                .map(|it| transition(it, program))
                .collect();
            if *more > 0 {
                parts.push(format!("changed in {}", count(*more, "more call")));
            }
            format!("`{expression}` {}", all_of(&parts))
        }
        Cause::Broken(error) => {
            format!(
                "the condition of breakpoint {id} failed: {}",
                expression_error(error)
            )
        }
    };
    let hit = |hit: &Hit| about(hit.robot, cause(hit), view);
    hits.iter().map(hit).collect::<Vec<_>>().join("; ")
}

fn transition(transition: &Transition, program: &Program) -> String {
    let to = program.show(transition.to.as_ref());
    let change = match &transition.from {
        Some(from) => format!("changed from {} to {to}", program.show(from.as_ref())),
        None => format!("is now {to}"),
    };
    match transition.outer_call {
        Some(call) => format!("{change} in the call at step {}", call.first_step() - 1),
        None => change,
    }
}

fn logged(
    Logged {
        expression, value, ..
    }: &Logged,
    program: &Program,
) -> String {
    match value {
        Ok(value) => format!("{expression} = {}", program.show(value.as_ref())),
        Err(error) => format!("{expression}: {}", expression_error(error)),
    }
}
