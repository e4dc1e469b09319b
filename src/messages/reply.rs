//! What a command has done.

use super::breakpoint::breakpoint;
use super::listing::{frame, listing};
use super::refusal::refusal;
use super::reload::{reload, rewritten};
use super::robot::{confirmed, how_to_confirm};
use super::saved::{opened, resumed};
use super::state::stop;
use super::team;
use super::value::value;
use crate::debug::{Reply, View};
use crate::wording::all_of;

/// `None` if there is nothing to say that the place of the run does not.
pub fn reply(reply: &Reply, view: View<'_>) -> Option<String> {
    Some(match reply {
        Reply::Moving | Reply::Reloading(_) => return None,
        Reply::Stopped | Reply::AtCause => return stop(view),
        Reply::Reloaded(report) => reload(report, view),
        Reply::NotReloaded(done, why) => format!("{}; {}", rewritten(done), refusal(why, view)),
        Reply::Opened(replay) => opened(*replay, view),
        &Reply::Resumed {
            replay,
            is_copy,
            lacks_driver,
        } => resumed(replay, is_copy, lacks_driver, view),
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
        Reply::Restarted if view.awaits_confirmation() => format!(
            "at the start, with all input and changes forgotten; {}",
            how_to_confirm("lets the robot move", view)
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
        Reply::Confirmed(position) => confirmed(*position, view),
    })
}

fn with_future(change: &str, is_dropped: bool) -> String {
    if is_dropped {
        format!("{change}; the recorded future is dropped")
    } else {
        change.to_owned()
    }
}
