//! What the check of a driver has found, in words.

use std::time::Duration;

use crate::robot::LinkError;
use crate::robot::check::{Check, Defect, Evidence, Feature, Op, Skip, Uncertainty};
use crate::wording::all_of;
use crate::world::tidy;

/// The three parts of a failure's message.
pub struct Explanation {
    pub expected: String,
    pub came: String,
    pub mend: &'static str,
}

pub fn evidence_text(evidence: &Evidence) -> String {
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

pub fn uncertainty_text(uncertainty: &Uncertainty) -> String {
    match uncertainty {
        Uncertainty::MoveRefused(reason) => format!("the driver refused the move: {reason}"),
        Uncertainty::StoppedByItself => "the driver ended the move early by itself".to_owned(),
        Uncertainty::OverBeforeStop => "the move was over before `stop` could be sent; \
             if the robot was still moving, the driver answers too early"
            .to_owned(),
        Uncertainty::MaybeOverAtStop => "`stop` and the move were both answered, \
             but nothing shows that the move was cut short, as a `left` or a `pose` would"
            .to_owned(),
        Uncertainty::OverBeforeSilence => "the move was over before the pings ended".to_owned(),
        Uncertainty::MaybeOverInSilence(after) => format!(
            "the move was answered as done {} after the last ping, \
             and nothing shows that it was cut short, as a `left` or a `pose` would",
            seconds(*after)
        ),
        Uncertainty::HaltedEarly(after) => format!(
            "the move halted only {} after the last ping; \
             if nothing was in its way, the driver does not wait a second after each ping",
            seconds(*after)
        ),
    }
}

pub fn skip_text(reason: Skip) -> &'static str {
    match reason {
        Skip::EarlierFailure => "mend the failure above first",
        Skip::Drone => "it is not for a drone",
        Skip::NotAllowed => "it moves the robot, and you did not answer `y` or `yes`",
        Skip::FirstMoveNotDone => "the first move was not done",
        Skip::NoInterruptedMove => "no move was seen to be cut short",
    }
}

pub fn cost_without(check: Check, feature: Feature) -> &'static str {
    match feature {
        Feature::Heartbeat if check == Check::Ping => "the driver gets no pings",
        Feature::Heartbeat => "the robot goes on with its move if the connection freezes",
        Feature::Partial => "a move that you pause fails, or counts as done",
        Feature::Odometry => "the driver is not told where the robot starts",
    }
}

pub fn explain(check: Check, defect: &Defect) -> Explanation {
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

pub fn feature_name(feature: Feature) -> String {
    format!("`{}`", <&str>::from(feature))
}

fn seconds(duration: Duration) -> String {
    let milliseconds = duration.as_micros().div_ceil(1000);
    format!("{} s", milliseconds as f64 / 1000.0)
}
