//! `robostep driver`: a simulated robot behind the protocol.

use std::io::{self, BufRead, Write};

use serde_json::{Value as Json, json};

use super::PROTOCOL;
use super::process::{Heard, read_line};
use crate::world::{AnyWorld, WorldKind};

/// Answers requests until the input ends. With no `world`, `hello` chooses a default one.
pub fn simulate(
    mut world: Option<AnyWorld>,
    mut input: impl BufRead,
    mut output: impl Write,
) -> io::Result<()> {
    while let Some(heard) = read_line(&mut input) {
        let request = match heard {
            Heard::Line(line) if line.is_empty() => continue,
            Heard::Line(line) => serde_json::from_str(&line).unwrap_or_default(),
            Heard::TooLong => Json::Null,
        };
        let id = request["id"].clone();
        let reply = match answer(&mut world, request) {
            Ok(Json::Null) => json!({ "id": id, "ok": true }),
            Ok(value) => json!({ "id": id, "ok": true, "value": value }),
            Err(error) => json!({ "id": id, "ok": false, "error": error }),
        };
        writeln!(output, "{reply}")?;
        output.flush()?;
    }
    Ok(())
}

fn answer(world: &mut Option<AnyWorld>, request: Json) -> Result<Json, String> {
    match request["op"].as_str().ok_or("a request is one line of JSON, with an `id` and an `op`")? {
        "stop" => Ok(Json::Null),
        "hello" if request["protocol"] != PROTOCOL => Err(format!("this driver speaks protocol {PROTOCOL}")),
        "hello" => {
            let kind = serde_json::from_value(request["world"].clone())
                .ok()
                .filter(|kind: &WorldKind| !kind.probes().is_empty());
            let kind = kind.ok_or("`world` must be grid, arena or drone")?;
            match world.get_or_insert_with(|| AnyWorld::default_of(kind)).kind() {
                own if own == kind => Ok(Json::Null),
                own => Err(format!("this driver's world is `{own}`, not `{kind}`")),
            }
        }
        _ => {
            let world = world.as_mut().ok_or("say `hello` first")?;
            let served =
                if request["peek"] == true { world.clone().serve(request) } else { world.serve(request) };
            served.map_err(|fault| fault.message)
        }
    }
}
