//! `robostep stop`: stops this user's real robots, from any shell.

use std::io::{self, Write};
use std::time::Duration;

use super::output::one_line;
use super::{Failure, Verdict, complain};
use crate::messages;
use crate::robot::{StopReport, StopRequest, own_owners};
use crate::wording::shorten;

const PAUSE: Duration = Duration::from_millis(10);

pub fn stop() -> Result<Verdict, Failure> {
    let owners =
        own_owners().map_err(|error| Failure::usage(format!("cannot look for robots: {error}")))?;
    if owners.is_empty() {
        writeln!(
            io::stdout(),
            "no robostep of yours is driving a robot on this machine"
        )?;
    }
    let mut verdict = Verdict::Well;
    // All are asked before any is waited for.
    let mut requests = Vec::new();
    for owner in owners {
        match StopRequest::send(owner.clone()) {
            Ok(request) => requests.push(request),
            Err(error) => {
                complain(format!(
                    "THE ROBOT MAY STILL BE MOVING: cannot reach {owner}: {error}"
                ));
                verdict = Verdict::Unusable;
            }
        }
    }
    for request in requests {
        let report = await_report(&request);
        verdict = verdict.max(Verdict::of(matches!(
            report,
            StopReport::Stopped | StopReport::StoppedUnderScript
        )));
        let outcome = one_line(&messages::stop_report(report, &request.owner));
        let command = one_line(&shorten(&request.owner.command, 200));
        writeln!(io::stdout(), "{outcome}\n  --robot {command}")?;
    }
    Ok(verdict)
}

fn await_report(request: &StopRequest) -> StopReport {
    loop {
        if let Some(report) = request.poll() {
            return report;
        }
        std::thread::sleep(PAUSE);
    }
}
