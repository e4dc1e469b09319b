//! `robostep driver`: a simulated robot behind the protocol.

use std::io::{self, BufRead, Write};

use serde_json::{Value as Json, json};

use super::PROTOCOL;
use super::protocol::{RawLine, read_line};
use crate::world::{AnyWorld, Fault, WorldKind};

#[derive(Debug, thiserror::Error)]
enum BadRequest {
    #[error("a request is one line of JSON, with an `id` and an `op`")]
    Malformed,
    #[error("this driver speaks protocol {PROTOCOL}")]
    Protocol,
    #[error("`world` must be grid, arena or drone")]
    UnknownWorld,
    #[error("this driver's world is `{own}`, not `{wanted}`")]
    OtherWorld { own: WorldKind, wanted: WorldKind },
    #[error("say `hello` first")]
    NoHello,
    #[error("{}", .0.message)]
    Fault(Fault),
}

/// Answers requests until the input ends. With no `world`, `hello` chooses a default one.
pub fn simulate(
    mut world: Option<AnyWorld>,
    mut input: impl BufRead,
    mut output: impl Write,
) -> io::Result<()> {
    while let Some(incoming) = read_line(&mut input) {
        let request = match incoming {
            RawLine::Text(line) if line.is_empty() => continue,
            RawLine::Text(line) => serde_json::from_str(&line).unwrap_or_default(),
            RawLine::TooLong => Json::Null,
        };
        let id = request["id"].clone();
        let reply = match answer(&mut world, request) {
            Ok(Json::Null) => json!({ "id": id, "ok": true }),
            Ok(value) => json!({ "id": id, "ok": true, "value": value }),
            Err(error) => json!({ "id": id, "ok": false, "error": error.to_string() }),
        };
        writeln!(output, "{reply}")?;
        output.flush()?;
    }
    Ok(())
}

fn answer(world: &mut Option<AnyWorld>, request: Json) -> Result<Json, BadRequest> {
    match request["op"].as_str().ok_or(BadRequest::Malformed)? {
        "stop" => Ok(Json::Null),
        "hello" if request["protocol"] != PROTOCOL => Err(BadRequest::Protocol),
        "hello" => {
            let kind = serde_json::from_value(request["world"].clone())
                .ok()
                .filter(|kind: &WorldKind| !kind.probes().is_empty());
            let kind = kind.ok_or(BadRequest::UnknownWorld)?;
            match world
                .get_or_insert_with(|| AnyWorld::default_of(kind))
                .kind()
            {
                own if own == kind => Ok(Json::Null),
                own => Err(BadRequest::OtherWorld { own, wanted: kind }),
            }
        }
        _ => {
            let world = world.as_mut().ok_or(BadRequest::NoHello)?;
            let served = if request["peek"] == true {
                world.clone().serve(request)
            } else {
                world.serve(request)
            };
            served.map_err(BadRequest::Fault)
        }
    }
}
