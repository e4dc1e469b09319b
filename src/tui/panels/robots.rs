//! Each of several robots, and what it is doing.

use crossterm::event::KeyCode;
use unicode_width::UnicodeWidthStr;

use super::list::{List, Row, Space, counted};
use super::panel::{Context, Effect, Placement};
use crate::debug::{Command, RobotView, Status};
use crate::messages;
use crate::paint::{Scope, phrase};
use crate::picture::robot_scope;
use crate::tui::hint::Hint;
use crate::wording::shorten;
use crate::world::Peer;

pub struct Robots;

impl List for Robots {
    type Item = Peer;

    fn title(&self, cx: Context<'_>) -> String {
        counted("Robots", cx.view.robots().count())
    }

    fn placement(&self, cx: Context<'_>) -> Placement {
        let mut placement = Placement::default();
        placement.size.height = cx.view.robots().count() as u16;
        placement
    }

    /// One line each, so that a small panel still shows them all.
    fn rows(&self, space: Space, cx: Context<'_>) -> Vec<Row<Peer>> {
        let ids = cx.view.robots().map(|it| it.member.id.0.to_string().len());
        let id_width = ids.max().unwrap_or(0);
        let room = usize::from(space.size.width).saturating_sub(id_width + 5);
        let row = |robot: RobotView<'_>| {
            let id = robot.member.id;
            let (is_selected, status) = (id == cx.view.robot(), robot.status());
            let scope = match status {
                Status::Finished => Scope::UiFaint,
                Status::Fault | Status::Endless => Scope::UiBad,
                _ => Scope::Ui,
            };
            let is_next = id == cx.view.whose_turn() && status == Status::Paused;
            let turn = if is_next { " (next)" } else { "" };
            let doing =
                shorten(&messages::doing(robot), room.saturating_sub(turn.len())).into_owned();
            let file = format!(" {} ", robot.member.file_name());
            let has_room = doing.width() + turn.len() + file.width() <= room;
            Row {
                phrase: phrase([
                    (if is_selected { "› " } else { "  " }, Scope::UiKey),
                    (&format!("{:id_width$} ", id.0), robot_scope(id, cx.view)),
                    (&doing, scope),
                    (turn, Scope::UiFaint),
                ]),
                tail: phrase([(if has_room { &*file } else { "" }, Scope::UiFaint)]),
                item: Some(id),
                is_notable: is_selected,
                indent: 4,
            }
        };
        cx.view.robots().map(row).collect()
    }

    fn on_key(&self, code: KeyCode, selected: Option<Peer>, _cx: Context<'_>) -> Option<Effect> {
        (code == KeyCode::Enter).then_some(Effect::Run(Command::SelectRobot(Some(selected?))))
    }

    fn hints(&self, _cx: Context<'_>) -> Vec<Hint> {
        vec![Hint::key("enter", "select")]
    }
}
