//! What several robots are each doing.

use crate::debug::{CutShort, Direction, Doing, RobotView, Status, Stride, Stuck, View};
use crate::wording::{all_of, shorten};
use crate::world::Peer;

/// Names the robot that `text` is about, unless it is the only one.
pub(super) fn about(robot: Peer, text: String, view: View<'_>) -> String {
    if view.team().is_alone() {
        text
    } else {
        format!("{robot}: {text}")
    }
}

/// A robot, its file, and what it is doing.
pub(super) fn robot(robot: RobotView<'_>) -> String {
    format!(
        "{} ({}): {}",
        robot.member.id,
        robot.member.file_name(),
        doing(robot)
    )
}

/// Where a robot is in its program, and why it stays there if it does.
pub fn doing(robot: RobotView<'_>) -> String {
    let program = &robot.member.program;
    let Some(site) = robot.site().map(|site| program.site(site)) else {
        return "finished".to_owned();
    };
    let state = match robot.status() {
        Status::Fault => "fault on ",
        Status::Endless => "for ever at ",
        Status::NeedsInput => "waiting for input on ",
        _ => "",
    };
    let statement = program.source.text()[site.range].lines().next();
    format!(
        "{state}line {}: {}",
        site.line,
        shorten(statement.unwrap_or_default(), 80)
    )
}

pub(super) fn cut_short(cut: CutShort) -> String {
    let prefix = match cut.direction {
        Direction::Forwards => "",
        Direction::Backwards => "reverse-",
    };
    let command = match cut.stride {
        Stride::Step => "step",
        Stride::Next => "next",
        Stride::Finish => "finish",
        Stride::Continue => "continue",
    };
    format!("{}'s `{prefix}{command}` was cut short", cut.robot)
}

/// Who waits for whom. Those that wait come first, since the others may only be a crowd.
pub(super) fn stuck(robots: &[Stuck]) -> String {
    const MOST: usize = 4;
    let mut robots: Vec<_> = robots.iter().collect();
    robots.sort_by_key(|it| {
        (
            it.robot != Peer::FIRST,
            matches!(it.doing, Doing::Looping(_)),
        )
    });
    let mut parts: Vec<_> = robots.iter().take(MOST).map(|it| one_stuck(it)).collect();
    if robots.len() > MOST {
        parts.push(format!("{} more never finish", robots.len() - MOST));
    }
    format!("this never ends: {}", all_of(&parts))
}

fn one_stuck(Stuck { robot, line, doing }: &Stuck) -> String {
    match doing {
        Doing::Waiting {
            sender,
            has_finished,
        } => {
            let sender = sender.map_or("any robot".to_owned(), |sender| sender.to_string());
            let aside = if *has_finished {
                " (which has finished)"
            } else {
                ""
            };
            format!("{robot} waits on line {line} for a message from {sender}{aside}")
        }
        Doing::Looping(steady) => {
            let aside = steady
                .first()
                .map(|name| format!(" (`{name}` never changes)"));
            format!(
                "{robot} stays in the loop on line {line}{}",
                aside.unwrap_or_default()
            )
        }
    }
}
