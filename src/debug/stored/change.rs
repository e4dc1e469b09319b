//! One of the user's changes, as a file holds it.

use serde::{Deserialize, Serialize};

use super::json::Flaw;
use super::statement::Statement;
use crate::debug::team::Team;
use crate::debug::timeline::{Change, Entry, Visit};
use crate::limits;
use crate::value::{Text, Thing, Value};
use crate::world::{Intervention, Peer, SensorId};

#[derive(Serialize, Deserialize)]
pub struct StoredChange {
    robot: Peer,
    #[serde(deserialize_with = "Option::deserialize")]
    at: Option<At>,
    change: What,
}

#[derive(Serialize, Deserialize)]
struct At {
    #[serde(flatten)]
    statement: Statement,
    visit: u64,
    turn: Peer,
    after: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum What {
    Set {
        name: String,
        up: usize,
        value: StoredValue,
    },
    Sensor {
        id: SensorId,
        value: Option<f64>,
    },
    Send(String),
    QuitGame,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum StoredValue {
    Int(i64),
    Float(f64),
    Bool(bool),
    Char(char),
    String(String),
    Pointer(Option<Thing>),
}

impl StoredChange {
    pub fn new(entry: &Entry, team: &Team) -> StoredChange {
        let at = |visit: Visit| {
            Some(At {
                statement: Statement::of(visit.site, &team.get(entry.robot)?.program),
                visit: visit.count,
                turn: visit.turn,
                after: entry.is_after,
            })
        };
        StoredChange {
            robot: entry.robot,
            at: entry.visit.and_then(at),
            change: match &entry.change {
                Change::Set { name, up, value } => What::Set {
                    name: name.clone(),
                    up: *up,
                    value: StoredValue::new(value),
                },
                &Change::World(Intervention::Hold(id, value)) => What::Sensor { id, value },
                Change::World(Intervention::Message(text)) => What::Send(text.to_string()),
                Change::World(Intervention::QuitGame) => What::QuitGame,
            },
        }
    }

    pub fn restore(self, team: &Team) -> Result<Entry, Flaw> {
        let robot = self.robot;
        let visit = |at: &At| {
            let site = team
                .get(robot)
                .and_then(|it| at.statement.site(&it.program));
            let nowhere = || {
                Flaw::damaged(format!(
                    "a change is on line {}, which has no such statement",
                    at.statement.line
                ))
            };
            Ok(Visit {
                robot,
                turn: at.turn,
                site: site.ok_or_else(nowhere)?,
                count: at.visit,
            })
        };
        Ok(Entry {
            robot,
            visit: self.at.as_ref().map(visit).transpose()?,
            is_after: self.at.is_some_and(|at| at.after),
            step: None,
            changed: None,
            change: match self.change {
                What::Set { name, up, value } => Change::Set {
                    name,
                    up,
                    value: value.restore(),
                },
                What::Sensor { id, value } => Change::World(Intervention::Hold(id, value)),
                What::Send(text) if text.len() > limits::MESSAGE_BYTES => {
                    return Err(Flaw::damaged("a message is too long"));
                }
                What::Send(text) => Change::World(Intervention::Message(Text::new(text))),
                What::QuitGame => Change::World(Intervention::QuitGame),
            },
        })
    }
}

impl StoredValue {
    fn new(value: &Value) -> StoredValue {
        match value {
            Value::Int(number) => StoredValue::Int(*number),
            Value::Float(number) => StoredValue::Float(*number),
            Value::Bool(truth) => StoredValue::Bool(*truth),
            Value::Char(letter) => StoredValue::Char(*letter),
            Value::Str(text) => StoredValue::String(text.to_string()),
            Value::Ptr(thing) => StoredValue::Pointer(*thing),
        }
    }

    fn restore(self) -> Value {
        match self {
            StoredValue::Int(number) => Value::Int(number),
            StoredValue::Float(number) => Value::Float(number),
            StoredValue::Bool(truth) => Value::Bool(truth),
            StoredValue::Char(letter) => Value::Char(letter),
            StoredValue::String(text) => Value::text(text),
            StoredValue::Pointer(thing) => Value::Ptr(thing),
        }
    }
}
