//! The messages that the robot has sent, and those that wait for it.

use crossterm::event::KeyCode;

use super::list::{LONGEST_ROW, List, Row, Space, counted};
use super::panel::{Context, Effect};
use crate::commands::Completer;
use crate::debug::Command;
use crate::paint::{Scope, phrase};
use crate::tui::hint::Hint;
use crate::tui::prompt::Question;
use crate::wording::shorten;
use crate::world::Peer;

pub struct Messages;

impl List for Messages {
    type Item = ();

    const IF_EMPTY: &str = "none sent, and none waiting";
    const IS_LOG: bool = true;

    fn title(&self, cx: Context<'_>) -> String {
        counted(
            "Messages",
            cx.view.world().mail().map_or(0, |mail| mail.waiting.len()),
        )
    }

    fn rows(&self, space: Space, cx: Context<'_>) -> Vec<Row<()>> {
        let Some(mail) = cx.view.world().mail() else {
            return Vec::new();
        };
        let sent = mail.sent.items();
        let latest = &sent[sent.len().saturating_sub(space.most_rows)..];
        let mut rows: Vec<_> = latest
            .iter()
            .map(|sent| row("sent to", sent.to, &sent.text))
            .collect();
        for (index, message) in mail.waiting.iter().take(space.most_rows).enumerate() {
            rows.push(Row {
                is_notable: index == 0,
                ..row("waiting, from", message.from, &message.text)
            });
        }
        rows
    }

    fn on_shortcut(&self, code: KeyCode) -> Option<Effect> {
        let send = |text: &str| Ok(Command::Send(text.to_owned()));
        (code == KeyCode::Char('m'))
            .then(|| Effect::Ask(Question::new("send as the master: ", Completer::None, send)))
    }

    fn hints(&self, _cx: Context<'_>) -> Vec<Hint> {
        vec![Hint::key("m", "message")]
    }
}

fn row(way: &str, peer: Peer, text: &str) -> Row<()> {
    let lead = format!("{way} {}: ", peer);
    Row::new(
        phrase([
            (&lead, Scope::UiFaint),
            (&shorten(text, LONGEST_ROW), Scope::Ui),
        ]),
        None,
    )
}
