//! `robostep driver`: a simulated robot behind the protocol.

use std::collections::VecDeque;
use std::io::{self, BufRead, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use serde_json::{Value as Json, json};

use super::PROTOCOL;
use super::protocol::{RawLine, read_line};
use crate::random::{Random, Seed};
use crate::world::{AnyWorld, Fault, Request, WorldKind, tidy};

/// How long an action goes on with no ping.
const SILENCE: Duration = Duration::from_secs(1);

/// The ways in which a real robot is worse than the model.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Flaws {
    /// Millimetres, degrees or cells a second.
    pub speed: Option<f64>,
    /// The share of each move that is lost.
    pub slip: Option<f64>,
    /// The share of requests that fail with nothing done.
    pub flaky: Option<f64>,
}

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
    #[error("a simulated failure, from --flaky")]
    Flaky,
    #[error("{}", .0.message)]
    Fault(Fault),
}

struct Simulator {
    world: Option<AnyWorld>,
    flaws: Flaws,
    random: Random,
    requests: Receiver<Json>,
    /// Those that came during an action.
    backlog: VecDeque<Json>,
    /// What the last action has left undone.
    left: Option<f64>,
}

/// Answers requests until the input ends. With no `world`, `hello` chooses a default one.
pub fn simulate(
    world: Option<AnyWorld>,
    flaws: Flaws,
    seed: Seed,
    input: impl BufRead + Send + 'static,
    mut output: impl Write,
) -> io::Result<()> {
    let mut simulator = Simulator {
        world,
        flaws,
        random: Random::new(seed),
        requests: read_requests(input),
        backlog: VecDeque::new(),
        left: None,
    };
    while let Some(request) = simulator.next_request() {
        if request["op"] != "ping" {
            writeln!(output, "{}", simulator.reply(request))?;
            output.flush()?;
        }
    }
    Ok(())
}

/// A thread reads, so that `stop` is heard during an action.
fn read_requests(mut input: impl BufRead + Send + 'static) -> Receiver<Json> {
    let (sender, requests) = mpsc::sync_channel(16);
    std::thread::spawn(move || {
        while let Some(line) = read_line(&mut input) {
            let request = match line {
                RawLine::Text(text) if text.is_empty() => continue,
                RawLine::Text(text) => serde_json::from_str(&text).unwrap_or_default(),
                RawLine::TooLong => Json::Null,
            };
            if sender.send(request).is_err() {
                break;
            }
        }
    });
    requests
}

impl Simulator {
    fn next_request(&mut self) -> Option<Json> {
        self.backlog
            .pop_front()
            .or_else(|| self.requests.recv().ok())
    }

    /// An exact robot has nothing to tell, and speaks only the core of the protocol.
    fn is_flawed(&self) -> bool {
        self.flaws != Flaws::default()
    }

    fn reply(&mut self, request: Json) -> Json {
        let (id, is_hello) = (request["id"].clone(), request["op"] == "hello");
        let mut reply = match self.answer(request) {
            Ok(Json::Null) => json!({ "id": id, "ok": true }),
            Ok(value) => json!({ "id": id, "ok": true, "value": value }),
            Err(error @ BadRequest::Flaky) => {
                json!({ "id": id, "ok": false, "error": error.to_string(), "retry": true })
            }
            Err(error) => json!({ "id": id, "ok": false, "error": error.to_string() }),
        };
        if let Some(left) = self.left.take() {
            reply["left"] = left.into();
        }
        if self.is_flawed() && is_hello {
            reply["features"] = json!(["heartbeat", "partial"]);
        }
        if let Some(pose) = self
            .world
            .as_ref()
            .and_then(|world| world.pose())
            .filter(|_| self.is_flawed())
        {
            reply["pose"] = pose.to_json();
        }
        reply
    }

    fn answer(&mut self, line: Json) -> Result<Json, BadRequest> {
        match line["op"].as_str().ok_or(BadRequest::Malformed)? {
            "stop" => return Ok(Json::Null),
            "hello" => return self.greet(&line).map(|()| Json::Null),
            _ => {}
        }
        let mut world = self.world.clone().ok_or(BadRequest::NoHello)?;
        let is_peek = line["peek"] == true;
        let request = world.parse_request(line).map_err(BadRequest::Fault)?;
        if self
            .flaws
            .flaky
            .is_some_and(|share| self.random.fraction() < share)
        {
            return Err(BadRequest::Flaky);
        }
        let served = if self.is_flawed() && request.amount() > 0.0 {
            self.travel(&request, &mut world).map(|()| Json::Null)
        } else {
            world.serve(&request)
        };
        if !is_peek {
            self.world = Some(world);
        }
        served.map_err(BadRequest::Fault)
    }

    fn greet(&mut self, hello: &Json) -> Result<(), BadRequest> {
        if hello["protocol"] != PROTOCOL {
            return Err(BadRequest::Protocol);
        }
        let kind = serde_json::from_value(hello["world"].clone()).ok();
        let wanted = kind
            .filter(|kind: &WorldKind| !kind.probes().is_empty())
            .ok_or(BadRequest::UnknownWorld)?;
        match self
            .world
            .get_or_insert_with(|| AnyWorld::default_of(wanted))
            .kind()
        {
            own if own == wanted => Ok(()),
            own => Err(BadRequest::OtherWorld { own, wanted }),
        }
    }

    /// Goes until it is there, is stopped, or meets something.
    fn travel(&mut self, request: &Request, world: &mut AnyWorld) -> Result<(), Fault> {
        let grip = if request.is_turn() {
            1.0
        } else {
            1.0 - self.flaws.slip.unwrap_or(0.0)
        };
        let part = |amount: f64| request.with_amount(amount * grip);
        let whole = request.amount();
        let obstacle = world.clone().serve(&part(whole)).err();
        let free = match obstacle {
            Some(_) => furthest(whole, |amount| world.clone().serve(&part(amount)).is_ok()),
            None => whole,
        };
        let done = self.spend_time_on(free);
        // A leap that is cut short may have nowhere to land.
        let done = if world.serve(&part(done)).is_ok() {
            done
        } else {
            0.0
        };
        self.left = (done < whole).then(|| tidy(whole - done));
        obstacle.filter(|_| done == free).map_or(Ok(()), Err)
    }

    /// Waits as long as `amount` takes, and returns how much was done when the wait ended.
    fn spend_time_on(&mut self, amount: f64) -> f64 {
        let Some(speed) = self.flaws.speed else {
            return amount;
        };
        let start = Instant::now();
        loop {
            let remaining = amount / speed - start.elapsed().as_secs_f64();
            let wait = Duration::from_secs_f64(remaining.clamp(0.0, SILENCE.as_secs_f64()));
            let is_halted = match self.requests.recv_timeout(wait) {
                Ok(request) => {
                    let is_stop = request["op"] == "stop";
                    self.backlog
                        .extend(Some(request).filter(|it| it["op"] != "ping"));
                    is_stop
                }
                Err(RecvTimeoutError::Timeout) => wait == SILENCE,
                Err(RecvTimeoutError::Disconnected) => true,
            };
            let done = start.elapsed().as_secs_f64() * speed;
            if done >= amount {
                return amount;
            } else if is_halted {
                return done.floor();
            }
        }
    }
}

/// The greatest whole number below `limit` that `is_possible`, or 0.
fn furthest(limit: f64, is_possible: impl Fn(f64) -> bool) -> f64 {
    let (mut low, mut high) = (0, limit.ceil() as u64);
    while high - low > 1 {
        let middle = low.midpoint(high);
        if is_possible(middle as f64) {
            low = middle;
        } else {
            high = middle;
        }
    }
    low as f64
}
