//! The console's answers, as one JSON object each.

use serde::Serialize;
use serde_json::{Map, Value as Json, json};

use super::{LineError, Response};
use crate::debug::{Breakpoint, Reply, Seen, Session};
use crate::messages::{self, Summary};
use crate::value::Value;

#[derive(Serialize)]
pub struct Answer {
    ok: bool,
    #[serde(flatten)]
    summary: Summary,
    stack: Vec<String>,
    breakpoints: Vec<Json>,
    /// The selected call, which `print` and `set` mean.
    frame: Json,
    displays: Map<String, Json>,
    /// Logpoints' and the driver's lines since the last answer.
    log: Vec<String>,
    /// What is wrong with the link to a real robot.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    alarms: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<Json>,
}

pub(super) fn answer(response: &Result<Response, LineError>, session: &mut Session) -> Answer {
    let remarks = session.debugger.take_remarks();
    let view = session.view();
    let message = match response {
        Ok(Response::Reply(reply)) => {
            messages::reply(reply, view).unwrap_or_else(|| messages::state(view))
        }
        Ok(Response::Text(text)) => text.clone(),
        Ok(Response::Quit) => String::new(),
        Err(error) => error.message(view),
    };
    let breakpoint = |breakpoint: &Breakpoint| {
        json!({
            "id": breakpoint.id,
            "robot": breakpoint.robot,
            "only_robot": breakpoint.only_robot,
            "line": breakpoint.program_in(view.team()).and_then(|program| breakpoint.line(program)),
            "enabled": breakpoint.is_enabled,
            "hits": breakpoint.hits,
            "text": messages::breakpoint(breakpoint, view),
        })
    };
    let frame = view.frame(view.selected_depth());
    let variables = messages::variables_as_json(view.selected_depth(), view);
    Answer {
        ok: response.is_ok(),
        summary: Summary {
            message: Some(message),
            ..Summary::new(view)
        },
        stack: (0..=view.depth())
            .rev()
            .map(|depth| view.frame(depth).name.to_owned())
            .collect(),
        breakpoints: view.breakpoints().list.iter().map(breakpoint).collect(),
        frame: json!({ "function": frame.name, "line": frame.line, "variables": variables }),
        displays: session
            .displays()
            .map(|(text, value)| (text.to_owned(), to_json(&value.ok().flatten())))
            .collect(),
        log: remarks
            .iter()
            .map(|(_, remark)| messages::remark(remark, view))
            .collect(),
        alarms: view.alarms().iter().map(ToString::to_string).collect(),
        value: match response {
            Ok(Response::Reply(Reply::Value { value, .. })) => Some(to_json(value)),
            _ => None,
        },
    }
}

fn to_json(value: &Seen) -> Json {
    value.as_ref().map_or(Json::Null, Value::to_json)
}
