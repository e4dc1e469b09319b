//! `robostep driver`: the simulated robot, and the check of another driver in words.

use std::io::{self, BufRead, IsTerminal, Read, Write};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use super::args::Shared;
use super::{Failure, Verdict, complain};
use crate::robot::check::{
    Check, CheckError, Defect, Doubt, Evidence, Feature, Finding, Op, Operator, Plan, Skip, Status,
    check_driver,
};
use crate::robot::{self, Claim, ClaimError, Flaws, LinkError};
use crate::signals::{self, Listener, Signal};
use crate::wording::{all_of, count, printable};
use crate::world::grid::Side;
use crate::world::{AnyWorld, Draw, Setup, tidy};

const LABEL_WIDTH: usize = 12;
const LONGEST_CONSENT: u64 = 256;

/// Writes the findings as they come, and counts them.
#[derive(Default)]
struct Printer {
    /// The signal that is ending the check.
    ending: Arc<OnceLock<Signal>>,
    passed: usize,
    failed: usize,
    unclear: usize,
    skipped: usize,
}

/// The three parts of a failure's message.
struct Explanation {
    expected: String,
    came: String,
    mend: &'static str,
}

pub fn simulate(flaws: Flaws, shared: &Shared) -> Result<(), Failure> {
    let world = load_world(shared)?;
    let seed = shared.seed.unwrap_or_default();
    let input = io::BufReader::new(io::stdin());
    robot::simulate(world, flaws, seed, input, io::stdout().lock())?;
    Ok(())
}

pub fn check(command: &str, shared: &Shared) -> Result<Verdict, Failure> {
    if command.trim().is_empty() {
        return Err(Failure::usage(
            "--check needs the command that starts the driver",
        ));
    }
    let world = load_world(shared)?;
    if let Some(kind) = world.as_ref().map(|world| world.kind())
        && kind.probes().is_empty()
    {
        return Err(Failure::usage(format!(
            "the {kind} has no real robot, so --check cannot be used"
        )));
    }
    let mut printer = Printer::default();
    let ending = Arc::clone(&printer.ending);
    signals::listen(Listener::LinesWithRobot, move |signal| {
        let _ = ending.set(signal);
        signal.exit()
    })?;
    let _claim = match Claim::take(command, "driver --check") {
        Ok(claim) => Some(claim),
        Err(taken @ ClaimError::Taken(_)) => return Err(Failure::usage(taken)),
        Err(error) => {
            complain(format!("warning: {error}"));
            None
        }
    };
    let timeout = Duration::from_secs_f64(shared.robot_timeout);
    check_driver(command, world, timeout, &mut printer).map_err(|error| match error {
        CheckError::Operator(error) => Failure::Io(error),
        CheckError::Start(_) | CheckError::Stopped => Failure::usage(error),
    })?;
    writeln!(io::stdout(), "\n{}", printer.summary())?;
    Ok(Verdict::of(printer.failed == 0))
}

fn load_world(shared: &Shared) -> Result<Option<AnyWorld>, Failure> {
    let Some(path) = shared.world.first() else {
        return Ok(None);
    };
    let mut setup = Setup::load(path)?;
    if let Some(seed) = shared.seed {
        setup.redraw(Draw::Seed(seed))?;
    }
    Ok(Some(setup.world))
}

impl Operator for Printer {
    fn report(&mut self, Finding { check, status }: &Finding) -> io::Result<()> {
        // A signal ends the driver, which must not be reported as the driver's fault.
        if let Some(signal) = self.ending.get() {
            signal.exit();
        }
        match status {
            Status::Passed(evidence) => {
                self.passed += 1;
                print_line("ok", &format!("{check}: {}", evidence_text(evidence)))
            }
            Status::Failed(defect) => {
                self.failed += 1;
                let explanation = explain(*check, defect);
                print_line("FAILED", &check.to_string())?;
                print_line("", &format!("expected: {}", explanation.expected))?;
                print_line("", &format!("came:     {}", explanation.came))?;
                print_line("", &format!("to mend:  {}", explanation.mend))
            }
            Status::Unclear(doubt) => {
                self.unclear += 1;
                print_line("cannot tell", &format!("{check}: {}", doubt_text(doubt)))
            }
            Status::Skipped(reason) => {
                self.skipped += 1;
                print_line("not made", &format!("{check}: {}", skip_text(*reason)))
            }
            Status::NotListed(feature) => {
                let name = feature_name(*feature);
                let cost = cost_without(*check, *feature);
                print_line("not listed", &format!("{check}: without {name}, {cost}"))
            }
            Status::NoPose => {
                let cost = "no reply so far has one; without it, the position is only estimated";
                print_line("not given", &format!("{check}: {cost}"))
            }
        }
    }

    /// The question goes to stderr, so that it is seen when the report goes to a file.
    fn allows(&mut self, plan: &Plan) -> io::Result<bool> {
        write!(io::stderr(), "\n{}", warning(plan))?;
        let is_allowed = read_consent();
        // A terminal has echoed the end of the line.
        if !io::stdin().is_terminal() {
            writeln!(io::stderr())?;
        }
        writeln!(io::stderr())?;
        Ok(is_allowed)
    }
}

impl Printer {
    fn summary(&self) -> String {
        let mut parts = vec![format!("{} passed", count(self.passed, "check"))];
        let others = [
            (self.failed, "failed"),
            (self.unclear, "could not tell"),
            (self.skipped, "not made"),
        ];
        for (number, words) in others {
            if number > 0 {
                parts.push(format!("{number} {words}"));
            }
        }
        let verdict = match self.failed {
            0 => "No fault was found",
            _ => "The driver is at fault",
        };
        format!("{verdict}: {}.", parts.join(", "))
    }
}

/// A driver's text must neither command the terminal nor pass for a line of the report.
fn print_line(label: &str, text: &str) -> io::Result<()> {
    let text = printable(text).replace('\n', " ");
    writeln!(io::stdout(), "{label:LABEL_WIDTH$} {text}")
}

fn warning(plan: &Plan) -> String {
    let distance = plan.total().extent().map(|extent| extent.to_string());
    let distance = distance.unwrap_or_default();
    let direction = match plan.side {
        Side::Front => "forwards",
        Side::Back => "backwards",
        Side::Left => "to its left",
        Side::Right => "to its right",
    };
    let moves = count(plan.moves().count(), "move");
    format!(
        "THE ROBOT WILL MOVE up to {distance} {direction}, in {moves}.\n\
         Clear its way, and be ready to switch off its power.\n\
         Move the robot? [y/N] "
    )
}

/// Input that cannot be read, or a line too long to read whole, is a no.
fn read_consent() -> bool {
    let mut line = String::new();
    let mut input = io::stdin().lock().take(LONGEST_CONSENT);
    if input.read_line(&mut line).is_err() || input.limit() == 0 {
        return false;
    }
    matches!(line.trim(), "y" | "yes")
}

fn evidence_text(evidence: &Evidence) -> String {
    match evidence {
        Evidence::Accepted(kind) => format!("accepted for the {kind}"),
        Evidence::Features(features) if features.is_empty() => "it lists none".to_owned(),
        Evidence::Features(features) => {
            let names: Vec<_> = features.iter().copied().map(feature_name).collect();
            format!("it lists {}", all_of(&names))
        }
        Evidence::StoppedTwice { slowest } => {
            format!("answered twice, in at most {}", seconds(*slowest))
        }
        Evidence::Placed => "accepted".to_owned(),
        Evidence::RightIds { replies } => {
            format!("{replies} requests were each answered once, with the right id")
        }
        Evidence::Pose => "well formed".to_owned(),
        Evidence::PingIgnored => "not answered, which is right".to_owned(),
        Evidence::Moved { took } => format!("answered once, after {}", seconds(*took)),
        Evidence::Interrupted { stop_took } => format!(
            "answered in {}; the move was cut short, and answered too",
            seconds(*stop_took)
        ),
        Evidence::Left { left, has_pose } if *has_pose => {
            format!("`left` is {left}, which is in range and agrees with the pose")
        }
        Evidence::Left { left, .. } => {
            format!("`left` is {left}, which is in range; there is no pose to compare it with")
        }
        Evidence::Halted { after } => {
            format!("the move halted {} after the last ping", seconds(*after))
        }
        Evidence::Exited(status) if status.success() => "it exited when its stdin ended".to_owned(),
        Evidence::Exited(status) => format!("it exited when its stdin ended ({status})"),
    }
}

fn doubt_text(doubt: &Doubt) -> String {
    match doubt {
        Doubt::MoveRefused(reason) => format!("the driver refused the move: {reason}"),
        Doubt::StoppedByItself => "the driver ended the move early by itself".to_owned(),
        Doubt::OverBeforeStop => "the move was over before `stop` could be sent; \
             if the robot was still moving, the driver answers too early"
            .to_owned(),
        Doubt::MaybeOverAtStop => "`stop` and the move were both answered, \
             but nothing shows that the move was cut short, as a `left` or a `pose` would"
            .to_owned(),
        Doubt::OverBeforeSilence => "the move was over before the pings ended".to_owned(),
        Doubt::MaybeOverInSilence(after) => format!(
            "the move was answered as done {} after the last ping, \
             and nothing shows that it was cut short, as a `left` or a `pose` would",
            seconds(*after)
        ),
        Doubt::HaltedEarly(after) => format!(
            "the move halted only {} after the last ping; \
             if nothing was in its way, the driver does not wait a second after each ping",
            seconds(*after)
        ),
    }
}

fn skip_text(reason: Skip) -> &'static str {
    match reason {
        Skip::EarlierFailure => "mend the failure above first",
        Skip::Drone => "it is not for a drone",
        Skip::NotAllowed => "it moves the robot, and you did not answer `y` or `yes`",
        Skip::FirstMoveNotDone => "the first move was not done",
        Skip::NoInterruptedMove => "no move was seen to be cut short",
    }
}

fn cost_without(check: Check, feature: Feature) -> &'static str {
    match feature {
        Feature::Heartbeat if check == Check::Ping => "the driver gets no pings",
        Feature::Heartbeat => "the robot goes on with its move if the connection freezes",
        Feature::Partial => "a move that you pause fails, or counts as done",
        Feature::Odometry => "the driver is not told where the robot starts",
    }
}

fn explain(check: Check, defect: &Defect) -> Explanation {
    match defect {
        Defect::Link(error) => explain_link(check, error),
        Defect::Unanswered {
            op,
            within,
            last_line,
        } => Explanation {
            expected: format!("a reply to {} within {}", op_name(*op), seconds(*within)),
            came: match last_line {
                Some(line) => format!("no reply; the driver's last other line was: {line}"),
                None => "no reply".to_owned(),
            },
            mend: mend_silence(*op),
        },
        Defect::Refused { op, reason } => Explanation {
            expected: format!(r#""ok": true for {}"#, op_name(*op)),
            came: format!("a refusal: {reason}"),
            mend: match op {
                Op::Place => "Accept `place`, or take `odometry` out of `features`.",
                _ => "Accept `stop` at any time, even when the robot is still.",
            },
        },
        Defect::NoWorldAccepted(refusals) => {
            let refusals: Vec<_> = refusals
                .iter()
                .map(|(kind, reason)| format!("the {kind} ({reason})"))
                .collect();
            Explanation {
                expected: r#""ok": true for `hello`"#.to_owned(),
                came: format!("a refusal for {}", all_of(&refusals)),
                mend: "Accept protocol 1 and your robot's world. Any --world must be of that kind.",
            }
        }
        Defect::WrongId(reply) => Explanation {
            expected: "a reply with the `id` of a request that is waiting".to_owned(),
            came: reply.clone(),
            mend: "Copy each request's `id` into its reply.",
        },
        Defect::SecondReply(reply) => Explanation {
            expected: "one reply to each request".to_owned(),
            came: format!("a second reply with the same `id`: {reply}"),
            mend: "Answer each request once, with its own `id`, when its action has ended.",
        },
        Defect::MalformedFeatures(features) => Explanation {
            expected: "a list of names in `features`".to_owned(),
            came: features.clone(),
            mend: r#"Write it as ["heartbeat", "partial"], or leave it out."#,
        },
        Defect::UnknownFeature(unknown) => Explanation {
            expected: "only `heartbeat`, `partial` and `odometry` in `features`".to_owned(),
            came: format!("`{}`{}", unknown.word, unknown.advice()),
            mend: "Correct the name or take it out. A run ignores it.",
        },
        Defect::MalformedPose(pose) => Explanation {
            expected: "a `pose` with a position and a heading".to_owned(),
            came: pose.clone(),
            mend: r#"Write it as {"at": [x, y], "heading": h}, with numbers, or leave it out."#,
        },
        Defect::PlaceIgnored { placed, reported } => Explanation {
            expected: format!("a pose at {}, where the robot was placed", placed.to_json()),
            came: format!("a pose at {}", reported.to_json()),
            mend: "Use the `pose` of `place` as the robot's pose, and count from there.",
        },
        Defect::PingAnswered(reply) => Explanation {
            expected: "no reply to `ping`".to_owned(),
            came: reply.clone(),
            mend: "Note the time of a ping, and write nothing.",
        },
        Defect::MovedOn(after) => Explanation {
            expected: "the move to end within a second of `stop`".to_owned(),
            came: format!("the move was answered as done {} later", seconds(*after)),
            mend: "When `stop` comes, cut the motors and answer the move at once.",
        },
        Defect::LeftMissing(reply) => Explanation {
            expected: "a `left` above 0 in the reply to a move that was cut short".to_owned(),
            came: reply.clone(),
            mend: "Give the amount that was not done, or take `partial` out of `features`.",
        },
        Defect::LeftOutOfRange { amount, left } => Explanation {
            expected: format!("a number from 0 to {amount} in `left`"),
            came: left.clone(),
            mend: "Give the amount that was not done, in the request's unit and without a sign.",
        },
        Defect::LeftAgainstPose {
            amount,
            left,
            travelled,
        } => Explanation {
            expected: format!(
                "`left` and the distance between the poses to add up to about {amount}"
            ),
            came: format!("`left` is {left}, and the pose moved {}", tidy(*travelled)),
            mend: "Give the amount that was not done, and an up-to-date pose in the same unit.",
        },
        Defect::NoHalt(after) => Explanation {
            expected: "the move to halt about a second after the last ping".to_owned(),
            came: format!("no reply to the move in {}", seconds(*after)),
            mend: "After a second with no line, cut the motors and answer the move. \
                   Or take `heartbeat` out of `features`.",
        },
        Defect::NoExit => Explanation {
            expected: "the driver to exit within a second of the end of its stdin".to_owned(),
            came: "it kept running, and was killed".to_owned(),
            mend: "When stdin ends, stop the motors and exit. No thread may keep the driver alive.",
        },
    }
}

fn explain_link(check: Check, error: &LinkError) -> Explanation {
    if !matches!(error, LinkError::Ended { .. }) {
        return Explanation {
            expected: r#"a short line such as {"id": 1, "ok": true}"#.to_owned(),
            came: error.to_string(),
            mend: "Give each reply a number in `id` and true or false in `ok`. \
                   Do not answer pings, and write anything else to stderr.",
        };
    }
    Explanation {
        expected: "the driver to run until its stdin ends".to_owned(),
        came: error.to_string(),
        mend: match check {
            Check::Hello => {
                "Try the command in a shell. \
                 For a `hello` that you do not support, answer \"ok\": false before you exit."
            }
            Check::Ping => "A ping has no `id`. Note its time, and go on reading.",
            _ => "Go on reading after each request. If one fails, answer \"ok\": false.",
        },
    }
}

fn mend_silence(op: Op) -> &'static str {
    match op {
        Op::Hello => {
            "Write each reply to stdout as one line of JSON, and flush it. \
             If the driver is slow to start, raise --robot-timeout."
        }
        Op::Place => "Answer `place`, or take `odometry` out of `features`.",
        Op::Stop => "Answer every `stop` at once. Keep reading stdin while the robot moves.",
        Op::Move => {
            "Answer a move when it has ended, even if `stop` ended it. \
             If the robot is slow, raise --robot-timeout."
        }
    }
}

fn op_name(op: Op) -> &'static str {
    match op {
        Op::Hello => "`hello`",
        Op::Place => "`place`",
        Op::Stop => "`stop`",
        Op::Move => "the move",
    }
}

fn feature_name(feature: Feature) -> String {
    format!("`{}`", <&str>::from(feature))
}

fn seconds(duration: Duration) -> String {
    let milliseconds = duration.as_micros().div_ceil(1000);
    format!("{} s", milliseconds as f64 / 1000.0)
}
