//! The messages that have been sent, and those that wait for the selected robot.
//! With several robots it is a sequence chart: each has a lane, and time goes down.

use crossterm::event::KeyCode;

use super::list::{LONGEST_ROW, List, Row, Space, counted};
use super::panel::{Context, Effect};
use crate::commands::{Completer, ScreenAction};
use crate::debug::{Command, Topic, View};
use crate::paint::{Phrase, Scope, phrase, phrase_width};
use crate::picture::robot_scope;
use crate::tui::hint::Hint;
use crate::tui::prompt::Question;
use crate::value::Step;
use crate::wording::shorten;
use crate::world::{Peer, Sent, Taken};

pub struct Messages;

/// The steps that a row stands for.
#[derive(Clone, Copy)]
pub struct Steps {
    /// That of the row itself: a send, or a receive.
    own: Step,
    /// `None` unless a program sent the message.
    send: Option<Step>,
}

impl List for Messages {
    type Item = Steps;

    const IF_EMPTY: &str = "none sent, and none waiting";
    const IS_LOG: bool = true;

    fn title(&self, cx: Context<'_>) -> String {
        counted(
            "Messages",
            cx.view.world().mail().map_or(0, |mail| mail.waiting.len()),
        )
    }

    fn rows(&self, space: Space, cx: Context<'_>) -> Vec<Row<Steps>> {
        let (view, Some(mail)) = (cx.view, cx.view.world().mail()) else {
            return Vec::new();
        };
        let (sent, taken) = (mail.sent.items(), mail.taken.items());
        let sends = sent
            .iter()
            .rev()
            .take(space.most_rows)
            .map(|it| send_row(it, view));
        let takes = taken
            .iter()
            .rev()
            .take(space.most_rows)
            .map(|it| take_row(it, view));
        let mut rows: Vec<_> = sends.chain(takes).collect();
        rows.reverse();
        rows.sort_by_key(|row| row.item.map(|steps| steps.own));
        rows.drain(..rows.len().saturating_sub(space.most_rows));
        for (index, message) in mail.waiting.iter().take(space.most_rows).enumerate() {
            let lead = phrase([(&format!("waiting, from {}: ", message.from), Scope::UiFaint)]);
            rows.push(Row {
                is_notable: index == 0,
                ..row(lead, &message.text, message.sent_at.map(Steps::of_send))
            });
        }
        rows
    }

    fn on_key(&self, code: KeyCode, selected: Option<Steps>, _cx: Context<'_>) -> Option<Effect> {
        (code == KeyCode::Enter).then_some(Effect::Run(Command::Why(Topic::Event(selected?.own))))
    }

    fn on_action(
        &self,
        action: &ScreenAction,
        selected: Option<Steps>,
        _cx: Context<'_>,
    ) -> Option<Effect> {
        let topic = Topic::Message(selected.and_then(|steps| steps.send));
        (*action == ScreenAction::AskWhy).then_some(Effect::Run(Command::Why(topic)))
    }

    fn on_shortcut(&self, code: KeyCode) -> Option<Effect> {
        let send = |text: &str| Ok(Command::Send(text.to_owned()));
        (code == KeyCode::Char('m'))
            .then(|| Effect::Ask(Question::new("send as the master: ", Completer::None, send)))
    }

    fn hints(&self, _cx: Context<'_>) -> Vec<Hint> {
        vec![
            Hint::key("m", "message"),
            Hint::key("enter", "go there"),
            Hint::bound(ScreenAction::AskWhy, "go to its send"),
        ]
    }
}

impl Steps {
    fn of_send(step: Step) -> Steps {
        Steps {
            own: step,
            send: Some(step),
        }
    }
}

fn send_row(sent: &Sent, view: View<'_>) -> Row<Steps> {
    let mut lead = lanes(sent.step, sent.from, |id| sent.reaches(id), view);
    if view.team().is_alone() || !sent.is_broadcast && view.team().get(sent.to).is_none() {
        lead.push((format!("sent to {}: ", sent.to), Scope::UiFaint));
    }
    row(lead, &sent.text, Some(Steps::of_send(sent.step)))
}

fn take_row(Taken { step, by, message }: &Taken, view: View<'_>) -> Row<Steps> {
    let mut lead = lanes(*step, *by, |_| false, view);
    lead.push((format!("takes from {}: ", message.from), Scope::UiFaint));
    row(
        lead,
        &message.text,
        Some(Steps {
            own: *step,
            send: message.sent_at,
        }),
    )
}

fn row(mut lead: Phrase, text: &str, steps: Option<Steps>) -> Row<Steps> {
    let indent = (phrase_width(&lead) as usize).min(24);
    lead.extend(phrase([(&*shorten(text, LONGEST_ROW), Scope::Ui)]));
    Row {
        indent,
        ..Row::new(lead, steps)
    }
}

/// A step's number, and one row of the lanes, as in `│  1─▶2`. Empty for a robot that is alone.
fn lanes(step: Step, actor: Peer, is_receiver: impl Fn(Peer) -> bool, view: View<'_>) -> Phrase {
    if view.team().is_alone() {
        return Phrase::new();
    }
    let ids: Vec<_> = view.robots().map(|robot| robot.member.id).collect();
    let is_involved = |&&id: &&Peer| id == actor || is_receiver(id);
    let ends = [ids.iter().find(is_involved), ids.iter().rfind(is_involved)];
    let [first, last] = ends.map(|end| end.copied().unwrap_or(actor));
    let width = view.history().horizon().to_string().len();
    let mut lanes = vec![(format!("{step:width$}  "), Scope::UiFaint)];
    for (index, &id) in ids.iter().enumerate() {
        let number = id.0.to_string();
        lanes.push(match id {
            _ if is_involved(&&id) => (number, robot_scope(id, view)),
            _ if (first..last).contains(&id) => {
                ("─".repeat(number.len()), robot_scope(actor, view))
            }
            _ => (format!("{:1$}", "│", number.len()), Scope::UiRule),
        });
        let gap = match ids.get(index + 1) {
            _ if !(first..last).contains(&id) => "   ",
            _ if id < actor && is_receiver(id) => "◀──",
            Some(&next) if next > actor && is_receiver(next) => "──▶",
            _ => "───",
        };
        lanes.push((gap.to_owned(), robot_scope(actor, view)));
    }
    lanes
}
