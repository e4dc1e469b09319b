//! Why a command was not carried out.

use super::reload::difference;
use super::value::{expression_error, subject};
use crate::compile::Program;
use crate::debug::{Refusal, View, Warning};
use crate::limits;
use crate::wording::{all_of, count, shorten};

pub fn refusal(refusal: &Refusal, view: View<'_>) -> String {
    match refusal {
        Refusal::NoStatement(line) => format!("there is no statement on or after line {line}"),
        Refusal::NoFunction(name) => {
            format!("there is no function `{}`{}", name.word, name.advice())
        }
        Refusal::EmptyFunction(name) => format!("`{name}` has no statement to stop at"),
        Refusal::NoBreakpoint(id) => format!("there is no breakpoint {id}"),
        Refusal::NoPlace => "this program has no statement, so that cannot be used here".to_owned(),
        Refusal::Expression(error) => expression_error(error).to_owned(),

        Refusal::NoVariable(name) => {
            format!("there is no variable `{}` here{}", name.word, name.advice())
        }
        Refusal::NotDisplayed(text) => format!("`{text}` is not being displayed"),
        Refusal::OutermostCall => "this is the main program; nothing called it".to_owned(),
        Refusal::InnermostCall => "this is the innermost call".to_owned(),
        Refusal::NoSuchRobot(robot) => {
            let ids: Vec<_> = view.robots().map(|it| it.member.id.0.to_string()).collect();
            format!("there is no robot {}; this run has only {}", robot.0, all_of(&ids))
        }
        Refusal::OnlyOneRobot => "there is only one robot; an arena's world file can name more".to_owned(),
        Refusal::NothingTaken => format!("{} has not taken a message yet", view.robot()),
        Refusal::NotSentByProgram => {
            "no program sent that message; it came from the world file, the debugger or the driver".to_owned()
        }
        Refusal::NoActor => "there is no robot or player with a place in this world yet".to_owned(),
        Refusal::NoCells => "only the grid has cells".to_owned(),
        Refusal::OffBoard(cell) => format!("{cell} is off the board"),
        Refusal::NotPrinted => "the program has not printed that yet".to_owned(),
        Refusal::OutputNotKept => "that part of the output is not kept".to_owned(),
        Refusal::Unchanged(what) => {
            format!("{} has not changed since the start", subject(*what, view))
        }
        Refusal::NotReloaded => "nothing has been reloaded yet".to_owned(),
        Refusal::NoDifference(same) => difference(same),

        Refusal::Finished => "the program has finished; go back a step to change it".to_owned(),
        Refusal::Constant(name) => format!("`{name}` is a constant, so it cannot change"),
        Refusal::NoSensor(name) => {
            format!("`{}` is not a sensor's number or name", shorten(name, 40))
        }
        Refusal::BadSensorValue => "usage: sensor ID VALUE|auto".to_owned(),
        Refusal::MessageTooLong => {
            format!("a message holds at most {} bytes", limits::MESSAGE_BYTES)
        }
        Refusal::BadInput { wanted, line } => wanted.refusal(line),
        Refusal::Impossible(fault) => fault.message.clone(),

        Refusal::NoRobot => "no real robot is attached".to_owned(),
        Refusal::Denied(why) => super::robot::denial(*why),
        Refusal::NothingToConfirm { is_at_failure: false } => "there is nothing to confirm".to_owned(),
        Refusal::NothingToConfirm { is_at_failure: true } => {
            "there is nothing to confirm; use `retry` or `skip` to go on, or `restart fresh` to start again".to_owned()
        }
        Refusal::Unconfirmed => super::robot::after_failure(view),
        Refusal::NotMeasured => {
            "the driver cannot tell where the robot is; put it where the picture shows it, and type `confirm`".to_owned()
        }
        Refusal::NoFailure => "there is no failed request of the robot's at this step".to_owned(),
        Refusal::Link(error) => error.to_string(),
        Refusal::DriverNotStarted(error) => format!("cannot start the driver again: {error}"),

        Refusal::InRecording => "this is a recording, which has no files to change; `extract DIR` writes them out".to_owned(),
        Refusal::NotRecording => "this run has its files already; `extract` is for a recording".to_owned(),
        Refusal::StillOpening => "the saved run is still being replayed; wait for it, or stop it with Esc".to_owned(),
        Refusal::NotSaved(error) => format!("not saved: {error}"),
        Refusal::NotExtracted(error) => format!("not extracted: {error}"),
        Refusal::NothingToResume => "there is no run of this file to resume".to_owned(),
        Refusal::WasSimulated => "the run that was cut off had no real robot; resume it without --robot".to_owned(),
Refusal::NotResumed(error) => format!("the run cannot be resumed: {error}"),
        Refusal::WouldLoseRun => "that would lose this run's input, changes or robot replies; if you want that, type `restart fresh` first".to_owned(),

        Refusal::Unreadable(error) => format!("not reloaded: {error}"),
        Refusal::BadWorld(error) => error.to_string(),
        Refusal::NotRandom => "this world has no `random` part, so a seed changes nothing".to_owned(),
        Refusal::NoFix(Some(line)) => format!("there is no problem with a fix on line {line}"),
        Refusal::NoFix(None) => "there is no problem that robostep can fix".to_owned(),
        Refusal::OnlyGuess { line, title } => {
            format!("the fix for line {line} is only a guess: {title}; to make it, type `fix {line}`")
        }
        Refusal::NothingToUndo => "there is no fix to undo".to_owned(),
        Refusal::Submission => "this is a student's work, so robostep does not change it".to_owned(),
        Refusal::NotWritten(error) => error.to_string(),
        Refusal::HasErrors(saved) if view.team().is_alone() => format!("not reloaded, {}", errors(&saved.program)),
        Refusal::HasErrors(saved) => format!("not reloaded, {} has {}", saved.file_name(), errors(&saved.program)),
    }
}

pub fn warning(warning: &Warning, view: View<'_>) -> String {
    match warning {
        Warning::BreakpointsNotRead(error) => error.to_string(),
        Warning::NotRemembered(error) => {
            format!("breakpoints cannot be remembered, and this run cannot be resumed: {error}")
        }
        Warning::Unclaimed(error) => error.to_string(),
        Warning::NotDone(why) => refusal(why, view),
        &Warning::PartlyResumed {
            loss,
            has_real_robot,
        } => super::saved::partly_resumed(loss, has_real_robot),
        Warning::OlderResumed(error) => {
            format!("this is an older run, since the last one cannot be resumed: {error}")
        }
        Warning::Doubtful(request) => format!(
            "the robot was told `{request}` and may not have finished, but the run counts that as done; \
             put the robot where the picture shows it before you `confirm`"
        ),
    }
}

/// How many errors there are, and the first.
fn errors(program: &Program) -> String {
    let number = count(
        program
            .diagnostics
            .iter()
            .filter(|diagnostic| diagnostic.is_error())
            .count(),
        "error",
    );
    match program.first_error() {
        Some(error) => format!(
            "{number}; line {}: {}",
            program.line_of(error),
            error.message
        ),
        None => number,
    }
}
