//! The command line.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::parser::ValueSource;
use clap::{
    ArgMatches, Args, CommandFactory, Parser, Subcommand, ValueEnum, ValueHint, value_parser,
};

use super::Failure;
use crate::debug::{DEFAULT_MAX_STEPS, Launch, Project};
use crate::files::is_recording;
use crate::grade::{self, GradeOptions};
use crate::lang::{LANGUAGES, Language};
use crate::limits;
use crate::random::Seed;
use crate::robot::DEFAULT_TIMEOUT_SECONDS;
use crate::source::Line;
use crate::tui::DEFAULT_DEADMAN_SECONDS;
use crate::world::Draw;

/// Steps programs in five small robot, drone and game languages, forwards and backwards.
#[derive(Parser)]
#[command(version, after_help = AFTER_HELP)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// A program or a recording to debug, or a folder or a zip of a class's programs. With neither, choose from the samples
    #[arg(value_name = "FILE|DIR")]
    pub path: Option<PathBuf>,
    #[command(flatten)]
    pub shared: Shared,
}

const AFTER_HELP: &str = "Exit status: 0 if all is well; 1 if the program is wrong; 2 if the arguments, a file or the world cannot be used.";

#[derive(Subcommand)]
pub enum Command {
    /// Say whether each program is valid, and list its errors and warnings
    Check {
        /// Programs, or folders of them
        #[arg(required = true, value_name = "PATH")]
        paths: Vec<PathBuf>,
        #[command(flatten)]
        options: CheckOptions,
    },
    /// Run a program: its output on stdout, the outcome and the final world on stderr
    Run {
        /// The program, or a recording
        file: PathBuf,
        #[command(flatten)]
        options: RunOptions,
    },
    /// Take the debugger's commands on stdin, for scripts, screen readers and dumb terminals
    Console {
        /// The program, or a recording
        file: PathBuf,
    },
    /// Run every program in a folder against every world's goal
    Grade {
        /// The submissions: a folder or a zip
        #[arg(value_hint = ValueHint::AnyPath)]
        dir: PathBuf,
        /// More worlds, so that `--world worlds/*.toml` works
        #[arg(value_name = "WORLD", requires = "world")]
        more_worlds: Vec<PathBuf>,
        /// What each row is for
        #[arg(long, value_enum, default_value_t)]
        by: By,
        /// With --explore: write each world that a program fails in to this folder
        #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
        save_worlds: Option<PathBuf>,
    },
    /// Be a simulated robot on stdin and stdout, for use as `--robot "robostep driver"`, or check another driver
    Driver {
        /// Try the driver that this shell command starts, and say what is wrong. It asks before it moves the robot
        #[arg(long, value_name = "COMMAND", conflicts_with_all = ["speed", "slip", "flaky"])]
        check: Option<String>,
        /// Make moves and turns take time: millimetres, degrees or cells a second
        #[arg(long, value_name = "N", value_parser = speed)]
        speed: Option<f64>,
        /// Lose this share of every move, such as 0.3 or 30%
        #[arg(long, value_name = "SHARE", value_parser = share)]
        slip: Option<f64>,
        /// Fail this share of the requests, such as 0.01 or 1%. --seed chooses which
        #[arg(long, value_name = "SHARE", value_parser = share)]
        flaky: Option<f64>,
    },
    /// Stop every real robot that your robosteps on this machine are driving
    Stop,
    /// Copy the built-in samples into a folder
    Samples {
        /// Where to put them
        #[arg(default_value = "samples", value_hint = ValueHint::DirPath)]
        dir: PathBuf,
    },
    /// Print a shell's completion script
    Completions { shell: clap_complete::Shell },
    /// Write the man pages
    Man {
        /// The folder for them, one for each command. Without it, the main page is printed
        dir: Option<PathBuf>,
    },
}

#[derive(Args, Clone, Copy)]
pub struct CheckOptions {
    /// Say no to warnings too: accept only what the language itself allows
    #[arg(long)]
    pub strict: bool,
    /// Fix each error that has one clear fix, and save the file. With --strict, fix warnings too
    #[arg(long)]
    pub fix: bool,
    /// Show what --fix would change, and change nothing
    #[arg(long)]
    pub diff: bool,
}

#[derive(Args)]
pub struct RunOptions {
    /// Give the drone this folder's files, and save those that the program writes
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub files: Option<PathBuf>,
    /// Save the run as a .robostep file, which opens on any computer
    #[arg(long, value_name = "FILE")]
    pub record: Option<PathBuf>,
}

#[derive(Args)]
pub struct Shared {
    /// The program's language, if its extension and content do not tell
    #[arg(long, global = true, ignore_case = true, value_parser = language())]
    pub lang: Option<&'static Language>,
    /// The world to run in. For a class, give several, or a folder of them
    #[arg(long, global = true, value_name = "FILE")]
    pub world: Vec<PathBuf>,
    /// Make a random world from this seed, instead of its own seed
    #[arg(long, global = true, value_name = "N", value_parser = value_parser!(u64).map(Seed))]
    pub seed: Option<Seed>,
    /// The program's input, one line for each read
    #[arg(long, global = true, value_name = "FILE")]
    pub input: Option<PathBuf>,
    /// How results are printed; csv is for grade
    #[arg(long, global = true, value_enum, default_value_t)]
    pub format: Format,
    /// Stop after this many steps [default: 1000000000; for a class, 10000000]
    #[arg(long, global = true, value_name = "N")]
    pub max_steps: Option<u64>,
    /// For a class: the goal in each world is whatever this program achieves there
    #[arg(long, global = true, value_name = "SOLUTION")]
    pub reference: Option<PathBuf>,
    /// With --reference: try each program in this many versions of each random world
    #[arg(long, global = true, value_name = "N", value_parser = value_parser!(u64).range(1..=limits::EXPLORED_WORLDS))]
    pub explore: Option<u64>,

    /// Drive a real robot, through the driver that this shell command starts
    #[arg(
        long,
        global = true,
        value_name = "COMMAND",
        help_heading = "Real robot"
    )]
    pub robot: Option<String>,
    /// How long the driver may take over one request
    #[arg(
        long,
        global = true,
        value_name = "SECONDS",
        help_heading = "Real robot"
    )]
    #[arg(default_value_t = DEFAULT_TIMEOUT_SECONDS, value_parser = seconds)]
    pub robot_timeout: f64,
    /// On the screen, stop the robot when the terminal has not answered for this long
    #[arg(
        long,
        global = true,
        value_name = "SECONDS",
        help_heading = "Real robot"
    )]
    #[arg(default_value_t = DEFAULT_DEADMAN_SECONDS, value_parser = seconds)]
    pub deadman: f64,
    /// On the screen in tmux, screen or mosh, stop the robot when no key has been pressed for this long [default: 10]
    #[arg(
        long,
        global = true,
        value_name = "SECONDS",
        help_heading = "Real robot"
    )]
    #[arg(value_parser = seconds)]
    pub keep_alive: Option<f64>,
    /// Let the robot drive on when nobody seems to be there
    #[arg(long, global = true, help_heading = "Real robot")]
    pub unattended: bool,

    /// Start with a breakpoint on this line
    #[arg(
        long = "break",
        global = true,
        value_name = "LINE",
        help_heading = "Debugger"
    )]
    pub breaks: Vec<Line>,
    /// Go on with this file's run that was cut off, without being asked
    #[arg(long, global = true, help_heading = "Debugger")]
    pub resume: bool,
    /// Neither load nor save a file's breakpoints, and keep no run to resume
    #[arg(long, global = true, help_heading = "Debugger")]
    pub no_saved: bool,
    /// default, dark, light, projector, colorblind, monochrome, or one of your own
    #[arg(long, global = true, value_name = "NAME", help_heading = "Debugger")]
    pub theme: Option<String>,
    /// Draw with ASCII characters only
    #[arg(long, global = true, help_heading = "Debugger")]
    pub ascii: bool,
    /// Leave the mouse to the terminal, for selecting text
    #[arg(long, global = true, help_heading = "Debugger")]
    pub no_mouse: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
    Csv,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum By {
    /// A program; in JSON and CSV, a program in one world
    #[default]
    Program,
    /// A student, as in a gradebook
    Student,
}

impl Cli {
    /// The shared options are accepted before or after any command, but its help lists only those
    /// that it uses.
    pub fn definition() -> clap::Command {
        let whole = Cli::command();
        let shared: Vec<_> = whole
            .get_arguments()
            .filter(|option| option.is_global_set())
            .cloned()
            .collect();
        whole.mut_subcommands(|command| {
            let used = options_of(command.get_name());
            let unused = shared
                .iter()
                .filter(|option| !used.contains(&option.get_id().as_str()));
            command.args(unused.map(|option| option.clone().hide(true)))
        })
    }
}

/// The ids of the shared options that a command uses.
fn options_of(command: &str) -> &'static [&'static str] {
    match command {
        "check" => &["lang", "format"],
        "run" => &[
            "lang",
            "world",
            "seed",
            "input",
            "format",
            "max_steps",
            "robot",
            "robot_timeout",
            "unattended",
            "ascii",
        ],
        "console" => &[
            "lang",
            "world",
            "seed",
            "input",
            "format",
            "max_steps",
            "robot",
            "robot_timeout",
            "unattended",
            "breaks",
            "resume",
            "no_saved",
        ],
        "grade" => &[
            "lang",
            "world",
            "seed",
            "input",
            "format",
            "max_steps",
            "reference",
            "explore",
        ],
        "driver" => &["world", "seed", "robot_timeout"],
        _ => &[],
    }
}

/// A warning for each option that was given, and that has no effect.
pub fn idle_options(matches: &ArgMatches) -> Vec<String> {
    let is_given = |id: &str| matches.value_source(id) == Some(ValueSource::CommandLine);
    let why_idle = |id: &str| match matches.subcommand_name() {
        Some(command) if !options_of(command).contains(&id) => Some(format!("on `{command}`")),
        Some("driver") if id == "robot_timeout" => {
            let is_check = matches.subcommand_matches("driver")?.contains_id("check");
            (!is_check).then(|| "without --check".to_owned())
        }
        None if id == "format" => Some("on the screen".to_owned()),
        _ if matches!(
            id,
            "robot_timeout" | "deadman" | "keep_alive" | "unattended"
        ) && !is_given("robot") =>
        {
            Some("without --robot".to_owned())
        }
        _ if matches!(id, "deadman" | "keep_alive") && is_given("unattended") => {
            Some("with --unattended".to_owned())
        }
        _ if id == "resume" && is_given("no_saved") => Some("with --no-saved".to_owned()),
        Some("run") if id == "ascii" && matches.get_one("format") == Some(&Format::Json) => {
            Some("on JSON".to_owned())
        }
        _ => None,
    };
    let ids = matches
        .ids()
        .map(|id| id.as_str())
        .filter(|&id| is_given(id));
    let flag = |id: &str| {
        let options = Shared::augment_args(clap::Command::new(""));
        options
            .get_arguments()
            .find(|option| option.get_id() == id)?
            .get_long()
            .map(str::to_owned)
    };
    let warning = |id| {
        let why = why_idle(id)?;
        Some(format!("--{} has no effect {why}", flag(id)?))
    };
    ids.filter_map(warning).collect()
}

impl Shared {
    /// The files of a command that runs one program in one world.
    pub fn project(&self, path: &Path) -> Result<Project, Failure> {
        if self.world.len() > 1 {
            return Err(Failure::usage(
                "a program runs in one world at a time; `grade` takes several",
            ));
        }
        self.suit(path)?;
        Ok(self.project_in_first_world(path))
    }

    /// Refuses the options that would make a recording another run, or have it start a driver.
    pub fn suit(&self, path: &Path) -> Result<(), Failure> {
        let options = [
            ("--robot", self.robot.is_some()),
            ("--world", !self.world.is_empty()),
            ("--input", self.input.is_some()),
            ("--seed", self.seed.is_some()),
            ("--lang", self.lang.is_some()),
            ("--resume", self.resume),
            ("--break", !self.breaks.is_empty()),
        ];
        match options
            .iter()
            .find(|&&(_, is_given)| is_given && is_recording(path))
        {
            Some((option, _)) => Err(Failure::not_for_recording(option)),
            None => Ok(()),
        }
    }

    pub fn project_in_first_world(&self, path: &Path) -> Project {
        let world = self.world.first().cloned();
        let mut project = Project::new(path.to_owned(), self.lang, world, self.input.clone());
        project.draw = self.seed.map(Draw::Seed);
        project
    }

    pub fn launch(&self) -> Launch {
        Launch {
            max_steps: self.max_steps.unwrap_or(DEFAULT_MAX_STEPS),
            robot: self
                .robot
                .clone()
                .map(|command| (command, Duration::from_secs_f64(self.robot_timeout))),
            may_look_on: false,
            is_robot_displaced: false,
            breaks: self.breaks.clone(),
            remembers: !self.no_saved,
            resumes: self.resume && !self.no_saved,
        }
    }

    pub fn grade_options(&self, folder: &Path) -> Result<GradeOptions, Failure> {
        if self.robot.is_some() {
            return Err(Failure::usage(
                "a class runs in simulated worlds; --robot is for one program",
            ));
        }
        Ok(GradeOptions {
            folder: folder.to_owned(),
            worlds: self.world.clone(),
            reference: self.reference.clone(),
            language: self.lang,
            seed: self.seed,
            explore: self.explore,
            input: self.input.clone(),
            max_steps: self.max_steps.unwrap_or(grade::DEFAULT_MAX_STEPS),
        })
    }
}

fn language() -> impl TypedValueParser<Value = &'static Language> {
    PossibleValuesParser::new(LANGUAGES.map(|language| language.id))
        .try_map(|id| Language::by_id(&id).ok_or("unknown language"))
}

fn seconds(word: &str) -> Result<f64, &'static str> {
    word.parse()
        .ok()
        .filter(|seconds| (0.001..=86_400.0).contains(seconds))
        .ok_or("give a number of seconds, up to 86400")
}

fn speed(word: &str) -> Result<f64, &'static str> {
    word.parse()
        .ok()
        .filter(|speed| (0.001..=1e9).contains(speed))
        .ok_or("give a number above 0")
}

fn share(word: &str) -> Result<f64, &'static str> {
    let number = match word.strip_suffix('%') {
        Some(percent) => percent.parse().map(|percent: f64| percent / 100.0),
        None => word.parse(),
    };
    number
        .ok()
        .filter(|share| (0.0..=1.0).contains(share))
        .ok_or("give a number from 0 to 1, or a percentage such as 30%")
}
