//! What a command has done.

use super::breakpoint::{breakpoint, hits};
use super::listing::{frame, listing};
use super::refusal::refusal;
use super::reload::{reload, rewritten};
use super::state::state;
use super::team;
use super::value::value;
use crate::debug::{Replay, Reply, Returned, State, View};
use crate::value::Step;
use crate::wording::all_of;

/// `None` if there is nothing to say that the place of the run does not.
pub fn reply(reply: &Reply, view: View<'_>) -> Option<String> {
    Some(match reply {
        Reply::Moving | Reply::Reloading(_) => return None,
        Reply::Stopped | Reply::AtCause => return stop(view),
        Reply::Reloaded(report) => reload(report, view),
        Reply::NotReloaded(done, why) => format!("{}; {}", rewritten(done), refusal(why, view)),
        Reply::Opened(replay) => opened(*replay, view),
        Reply::Saved(path) => format!(
            "saved this run, at step {}, as {}",
            view.step(),
            path.display()
        ),
        Reply::Extracted { folder, names } => format!(
            "wrote {} to {}; the run now follows those files",
            all_of(names),
            folder.display()
        ),
        Reply::Restarted => "at the start, with all input and changes forgotten".to_owned(),
        Reply::Reseeded(seed) => format!("at the start, in the world of seed {seed}"),
        Reply::Part => view.parts()?.text(view.program()),
        Reply::Breakpoint(id) => format!(
            "breakpoint {id}: {}",
            breakpoint(view.breakpoints().get(*id)?, view)
        ),
        Reply::GuessedWatch(id, variable) => {
            let variable = view.program().variable(*variable);
            let line = view.program().source.line_of(variable.declared_at.start());
            let made = self::reply(&Reply::Breakpoint(*id), view)?;
            format!(
                "{made}; this is the `{}` that is declared on line {line}",
                variable.name
            )
        }
        Reply::Deleted(Some(id)) => format!("deleted breakpoint {id}"),
        Reply::Deleted(None) => "deleted all breakpoints".to_owned(),
        Reply::Value {
            expression,
            value: found,
        } => {
            format!("{expression} = {}", value(found.as_ref(), view))
        }
        Reply::Undisplayed => "no longer displayed".to_owned(),
        Reply::List(what) => listing(*what, view).join("\n"),
        Reply::Selected => frame(view.selected_depth(), view),
        Reply::RobotSelected => team::robot(view.selected()),
        Reply::Refreshing => "asking the robot for its readings".to_owned(),
        Reply::Changed {
            change,
            dropped_future,
        } => with_future(
            &team::about(view.robot(), change.describe(view.program()), view),
            *dropped_future,
        ),
        Reply::Input {
            is_queued: true,
            dropped_future,
        } => with_future("input queued for a later read", *dropped_future),
        Reply::Input {
            is_queued: false,
            dropped_future,
        } => with_future("input taken", *dropped_future),
        Reply::Confirmed => "confirmed: the next step may move the robot".to_owned(),
    })
}

fn opened(replay: Replay, view: View<'_>) -> String {
    let lead = match replay {
        Replay::Same => format!("this is the recorded run, at step {}", view.step()),
        Replay::Differs(step) => format!(
            "this run replays differently: at step {step} it is not as it was when it was saved, \
             so another version of robostep wrote it, or the file has been changed"
        ),
        Replay::Short(step) => {
            format!("the run was saved at step {step}, and `goto {step}` goes on to there")
        }
    };
    stop(view).map_or(lead.clone(), |stop| format!("{lead}; {stop}"))
}

/// Why a motion has ended, and what its last step did besides.
fn stop(view: View<'_>) -> Option<String> {
    let program = view.program();
    let mut parts = match view.state() {
        State::Paused if view.selected().site().is_none() => {
            vec![format!("{} has finished", view.robot())]
        }
        State::Paused if view.step() > Step::START => Vec::new(),
        State::AtBreakpoint(_) => Vec::new(),
        _ if view.can_remedy() => vec![
            state(view),
            "the commands `retry` and `skip` go on".to_owned(),
        ],
        _ => vec![state(view)],
    };
    if !view.hits().is_empty() {
        parts.push(hits(view.hits(), view));
    }
    if let Some(Returned { function, value }) = view.returned() {
        parts.push(format!(
            "`{}` returned {}",
            program.function(*function).name,
            program.show(Some(value))
        ));
    }
    (!parts.is_empty()).then(|| parts.join("; "))
}

fn with_future(change: &str, is_dropped: bool) -> String {
    if is_dropped {
        format!("{change}; the recorded future is dropped")
    } else {
        change.to_owned()
    }
}
