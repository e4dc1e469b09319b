//! `robostep driver`: the simulated robot, and the check of another driver.

mod findings;

use std::io::{self, BufRead, IsTerminal, Read, Write};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use self::findings::{
    cost_without, evidence_text, explain, feature_name, skip_text, uncertainty_text,
};
use super::args::Shared;
use super::{Failure, Verdict, complain};
use crate::robot::check::{CheckError, CheckStatus, Finding, Operator, Plan, check_driver};
use crate::robot::{self, Claim, ClaimError, Flaws};
use crate::signals::{self, Listener, Signal};
use crate::wording::{count, printable};
use crate::world::grid::Side;
use crate::world::{AnyWorld, Draw, Setup};

const LABEL_WIDTH: usize = 12;
const LONGEST_CONSENT: u64 = 256;

/// Writes the findings as they come, and counts them.
#[derive(Default)]
struct FindingPrinter {
    /// The signal that is ending the check.
    ending: Arc<OnceLock<Signal>>,
    passed: usize,
    failed: usize,
    unclear: usize,
    skipped: usize,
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
    let mut printer = FindingPrinter::default();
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

impl Operator for FindingPrinter {
    fn report(&mut self, Finding { check, status }: &Finding) -> io::Result<()> {
        // A signal ends the driver, which must not be reported as the driver's fault.
        if let Some(signal) = self.ending.get() {
            signal.exit();
        }
        match status {
            CheckStatus::Passed(evidence) => {
                self.passed += 1;
                print_line("ok", &format!("{check}: {}", evidence_text(evidence)))
            }
            CheckStatus::Failed(defect) => {
                self.failed += 1;
                let explanation = explain(*check, defect);
                print_line("FAILED", &check.to_string())?;
                print_line("", &format!("expected: {}", explanation.expected))?;
                print_line("", &format!("came:     {}", explanation.came))?;
                print_line("", &format!("to mend:  {}", explanation.mend))
            }
            CheckStatus::Unclear(uncertainty) => {
                self.unclear += 1;
                print_line(
                    "cannot tell",
                    &format!("{check}: {}", uncertainty_text(uncertainty)),
                )
            }
            CheckStatus::Skipped(reason) => {
                self.skipped += 1;
                print_line("not made", &format!("{check}: {}", skip_text(*reason)))
            }
            CheckStatus::NotListed(feature) => {
                let name = feature_name(*feature);
                let cost = cost_without(*check, *feature);
                print_line("not listed", &format!("{check}: without {name}, {cost}"))
            }
            CheckStatus::NoPose => {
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

impl FindingPrinter {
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
