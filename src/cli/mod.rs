//! Turns arguments into commands, and results into text, JSON and exit codes.

mod args;
mod attended;
mod check;
mod console;
mod diff;
mod driver;
mod files;
mod grade;
mod output;
mod panic;
mod run;
mod stdin;
mod stop;

use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;
use std::time::Duration;

use clap::FromArgMatches;

use self::args::{Cli, Command, Format};
use crate::capabilities::{Capabilities, Colours};
use crate::debug::{Launch, Recording};
use crate::files::{FileError, is_container, is_recording};
use crate::wording::{count, printable};
use crate::{limits, robot, samples, signals, tui};
use std::ffi::OsString;

/// How a command went, from best to worst. The value is the exit status.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    Well = 0,
    ProgramAtFault = 1,
    Unusable = 2,
}

#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error(transparent)]
    File(#[from] FileError),
    #[error("{0}")]
    Usage(String),
    #[error("cannot write: {0}")]
    Io(#[from] io::Error),
}

/// Runs the `robostep` command on this process's arguments.
pub fn main() -> ExitCode {
    main_with(std::env::args_os())
}

fn main_with(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    panic::install_hook();
    if Capabilities::detect().colours == Colours::None {
        anstream::ColorChoice::Never.write_global();
    }
    let definition = match anstream::ColorChoice::global() {
        anstream::ColorChoice::Never => Cli::definition().color(clap::ColorChoice::Never),
        _ => Cli::definition(),
    };
    let matches = definition.get_matches_from(arguments);
    let warnings = args::idle_options(&matches);
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let worker = std::thread::Builder::new()
        .stack_size(limits::THREAD_STACK_BYTES)
        .spawn(|| dispatch(cli, warnings));
    let result = match worker {
        Ok(worker) => worker.join().unwrap_or(Ok(Verdict::Unusable)),
        Err(error) => Err(error.into()),
    };
    signals::leave_robot();
    let verdict = match result {
        Ok(verdict) => verdict,
        // The reader has seen enough, as `head` has.
        Err(Failure::Io(error)) if error.kind() == io::ErrorKind::BrokenPipe => Verdict::Well,
        Err(failure) => {
            complain(failure);
            Verdict::Unusable
        }
    };
    ExitCode::from(verdict as u8)
}

fn dispatch(
    Cli {
        command,
        path,
        mut shared,
    }: Cli,
    warnings: Vec<String>,
) -> Result<Verdict, Failure> {
    let is_class = matches!(command, Some(Command::Grade { .. }))
        || path.as_ref().is_some_and(|path| is_container(path));
    if shared.format == Format::Csv && !matches!(command, Some(Command::Grade { .. })) {
        return Err(Failure::usage("--format csv is only for `grade`"));
    }
    if shared.reference.is_some() && !is_class {
        return Err(Failure::usage("--reference is for a folder of programs"));
    }
    if shared.explore.is_some() && shared.reference.is_none() {
        return Err(Failure::usage(
            "--explore needs --reference, whose result is the goal in each world",
        ));
    }
    if let (Some(_), Some(path)) = (&command, &path) {
        return Err(Failure::usage(format!(
            "put `{}` after the command",
            path.display()
        )));
    }
    if matches!(command, Some(Command::Driver { .. })) && shared.world.len() > 1 {
        complain("warning: every --world but the first has no effect on `driver`");
    }
    // The screen would cover them, so it shows them itself.
    for warning in warnings.iter().filter(|_| command.is_some()) {
        complain(format!("warning: {warning}"));
    }
    match command {
        Some(Command::Check { paths, options }) => return check::check(&paths, options, &shared),
        Some(Command::Run { file, options }) => return run::run(&file, &options, &shared),
        Some(Command::Grade {
            dir,
            more_worlds,
            by,
            save_worlds,
        }) => {
            shared.world.extend(more_worlds);
            return grade::grade(
                &shared.grade_options(&dir)?,
                by,
                save_worlds.as_deref(),
                shared.format,
            );
        }
        Some(Command::Console { file }) => console::console(&file, &shared)?,
        Some(Command::Driver {
            check: Some(command),
            ..
        }) => return driver::check(&command, &shared),
        Some(Command::Driver {
            speed, slip, flaky, ..
        }) => driver::simulate(robot::Flaws { speed, slip, flaky }, &shared)?,
        Some(Command::Stop) => return stop::stop(),
        Some(Command::Samples { dir }) => {
            let written = count(samples::copy_all(&dir)?, "file");
            writeln!(
                io::stdout(),
                "wrote {written} to {}",
                printable(&dir.to_string_lossy())
            )?;
        }
        Some(Command::Completions { shell }) => {
            // It would panic on a closed pipe.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::definition(), "robostep", &mut script);
            io::stdout().write_all(&script)?;
        }
        Some(Command::Man { dir: Some(dir) }) => {
            std::fs::create_dir_all(&dir)
                .and_then(|()| clap_mangen::generate_to(Cli::definition(), &dir))
                .map_err(|error| FileError::new(&dir, error))?;
            let folder = dir.to_string_lossy();
            writeln!(
                io::stdout(),
                "wrote the man pages to {}",
                printable(&folder)
            )?;
        }
        Some(Command::Man { dir: None }) => {
            let definition = Cli::definition().disable_help_subcommand(true);
            clap_mangen::Man::new(definition).render(&mut io::stdout())?
        }
        None => screen(path, &shared, warnings)?,
    }
    Ok(Verdict::Well)
}

fn screen(
    path: Option<std::path::PathBuf>,
    shared: &args::Shared,
    warnings: Vec<String>,
) -> Result<(), Failure> {
    let project = shared.project_in_first_world(&path.clone().unwrap_or_default());
    shared.suit(&project.path)?;
    let has_terminal = io::stdin().is_terminal() && io::stdout().is_terminal();
    let is_dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb");
    if !has_terminal || is_dumb {
        // A file that cannot be opened is the more useful thing to hear of.
        match &path {
            Some(path) if is_recording(path) => _ = Recording::open(path, 0)?,
            Some(path) if !is_container(path) => _ = project.clone().load(None)?,
            _ => {}
        }
        let cause = if has_terminal {
            "this terminal cannot draw a screen (TERM=dumb)"
        } else {
            "the screen needs a terminal"
        };
        return Err(Failure::usage(format!(
            "{cause}; use `robostep console FILE` or `robostep run FILE` instead"
        )));
    }
    let start = match path {
        None => tui::Start::Picker(project),
        Some(path) if is_container(&path) => tui::Start::Class(shared.grade_options(&path)?),
        Some(_) => tui::Start::Program(project, shared.world.clone()),
    };
    let options = tui::Options {
        theme: shared.theme.clone(),
        ascii: shared.ascii,
        no_mouse: shared.no_mouse,
        deadman: Duration::from_secs_f64(shared.deadman),
        keep_alive: shared.keep_alive.map(Duration::from_secs_f64),
        is_unattended: shared.unattended,
        warnings,
    };
    let launch = Launch {
        may_look_on: true,
        ..shared.launch()
    };
    tui::show(start, launch, &options).map_err(Failure::usage)
}

fn complain(message: impl std::fmt::Display) {
    // If stderr is closed, there is nowhere left to say so.
    let _ = writeln!(
        io::stderr(),
        "robostep: {}",
        printable(&message.to_string())
    );
}

impl Failure {
    fn not_for_recording(option: &str) -> Failure {
        Failure::Usage(format!(
            "{option} cannot be used with a recording, which is replayed as it was saved; \
             open it, and `extract DIR` writes its files out"
        ))
    }

    fn usage(message: impl ToString) -> Failure {
        Failure::Usage(message.to_string())
    }
}

impl Verdict {
    fn of(is_well: bool) -> Verdict {
        if is_well {
            Verdict::Well
        } else {
            Verdict::ProgramAtFault
        }
    }
}
