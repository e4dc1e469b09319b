//! Sending and receiving. A message is in its receiver's inbox at once.

use std::rc::Rc;

use super::{Arena, Op, Robot};
use crate::limits;
use crate::value::{Text, Value, parse_decimal};
use crate::world::{Args, Fault, Message, Peer, Report, Sent, Taken};

impl Arena {
    /// The receiver and the text.
    pub(super) fn outgoing(&self, op: Op, args: Args<'_>) -> Result<(Peer, Text), Fault> {
        if op == Op::SendPose {
            let Robot { at, heading, .. } = self.body.robot;
            let text = format!(
                "{} {} {}",
                at.x.round() + 0.0,
                at.y.round() + 0.0,
                heading.degrees()
            );
            return Ok((Peer(args.int(0)), text.into()));
        }
        let text = args.text(0).unwrap_or_default();
        if text.len() > limits::MESSAGE_BYTES {
            return Err(Fault::new(format!(
                "a message holds at most {} bytes, not {}",
                limits::MESSAGE_BYTES,
                text.len()
            )));
        }
        Ok((Peer::MASTER, text))
    }

    pub(super) fn send(&mut self, op: Op, (to, text): (Peer, Text), log: &mut Report) {
        let is_broadcast = op == Op::SendText && !self.others.is_empty();
        log.action(if is_broadcast {
            format!("send \"{text}\" to everyone")
        } else {
            format!("send \"{text}\" to {to}")
        });
        let sent = Sent {
            step: log.step,
            from: self.body.id,
            to,
            is_broadcast,
            text,
        };
        if !self.others.is_empty() {
            self.deliver(&sent, log);
        }
        if self.sent.len() < limits::RECORDS {
            self.sent.append(&[sent]);
        }
    }

    /// A pose arrives as three messages, since a program takes one number at a time.
    fn deliver(&mut self, sent: &Sent, log: &mut Report) {
        let texts: Vec<Text> = if sent.is_broadcast {
            vec![sent.text.clone()]
        } else {
            sent.text
                .split(' ')
                .map(|number| number.to_owned().into())
                .collect()
        };
        let mut full = Vec::new();
        for body in self.bodies_mut().filter(|body| sent.reaches(body.id)) {
            if body.inbox.len() + texts.len() > limits::THINGS {
                full.push(body.id);
                continue;
            }
            let message = |text: &Text| Message {
                from: sent.from,
                text: text.clone(),
                sent_at: Some(sent.step),
            };
            Rc::make_mut(&mut body.inbox).extend(texts.iter().map(message));
        }
        full.sort_unstable();
        for id in full {
            log.note(format!(
                "the inbox of {id} is full, so it does not get this message"
            ));
        }
    }

    pub(super) fn waiting(&self, sender: Option<Peer>) -> Option<usize> {
        let mut inbox = self.body.inbox.iter();
        inbox.position(|message| sender.is_none_or(|sender| sender == message.from))
    }

    pub(super) fn take_message(&mut self, sender: Option<Peer>, log: &Report) -> Option<Text> {
        self.body.note_look(sender);
        let index = self.waiting(sender)?;
        let message = Rc::make_mut(&mut self.body.inbox).remove(index)?;
        if !self.others.is_empty() && self.taken.len() < limits::RECORDS {
            self.taken.append(&[Taken {
                step: log.step,
                by: self.body.id,
                message: message.clone(),
            }]);
        }
        self.body.listening.takes += 1;
        Some(self.body.last_taken.insert(message).text.clone())
    }
}

/// What the program gets for a message, or for there being none.
pub(super) fn received(op: Op, message: Option<Text>, log: &mut Report) -> Value {
    if let Some(text) = &message {
        log.action(format!("receive \"{text}\""));
    }
    if op == Op::ReceiveText {
        return Value::Str(message.unwrap_or_default());
    }
    let number = message.map_or(Some(0.0), |text| parse_decimal(text.trim()));
    if number.is_none() {
        log.note("the message is not a number, so it reads as 0.0");
    }
    Value::Float(number.unwrap_or(0.0))
}
