//! A run that stops only at its traps, against one that is looked at after every step.

use std::iter::repeat_n;
use std::path::Path;
use std::time::Duration;

use super::replay::state;
use crate::commands::{self, Action};
use crate::debug::{Debugger, Project, Session, Slice, State};
use crate::fuzzing::execute;
use crate::messages;
use crate::value::Step;

/// The two directions are compared up to this step.
const END: Step = Step(300);

/// Blocks that are entered again, variables that have no value at first, and recursion.
const PROGRAMS: [(&str, &str); 4] = [
    (
        "blocks.mars",
        "START_GAME
int hidden = 3
str name = \"a\"
int dive(int n) [
  int mine = n
  if (n > 0) [ int got = dive(mine - 1); hidden = hidden + got ]
  if (name == \"aa\") [ name = \"a\" ]
  return mine
]
void rest() [ int slot = 4; name = name + \"a\" ]
int i = 0
while (i < 9) [
  int same = 7
  int late
  if (i % 3 == 0) [ rest() ]
  for (int k = 0; k < 2; k++) [ int inner = dive(i % 4); k = k + inner % 2 ]
  late = i / 2
  same = 7
  i = i + 1
]
END_GAME",
    ),
    (
        "outer.mars",
        "START_GAME
int g = 1
int f(int d) [
  if (d > 0) [ return f(d - 1) + f(--d) ]
  g = (g + 1) % 4
  for (int k = 0; k < 2; k++) [ write k ]
  return g
]
write f(3)
END_GAME",
    ),
    (
        "lasting.grid",
        "defVar n 0 defProc hop(k) { defVar m k walk(1); n = k; turn(right) }
{ repeat 6 times { if facing(east) { hop(1) } else { hop(2) } } }",
    ),
    ("mixed.2ez", super::replay::PROGRAM),
];

/// Those that a program's language does not know are refused, in both runs alike.
const EXPRESSIONS: [&str; 12] = [
    "Read(0)",
    "sensor4",
    "sensor5 + i",
    "get_altitude()",
    "facing(north)",
    "depth<-(i % 3)",
    "mine + hidden; condition 1 n == 3",
    "dive(0) + hidden",
    "d * g",
    "d * g; condition 1 d == 2",
    "n * hidden",
    "n * sensor5",
];
const CONDITIONS: [&str; 9] = [
    "Read(0) < 900",
    "sensor4 > 2",
    "sensor5 > 40 && i % 2 == 0",
    "get_altitude() > 1",
    "facing(east)",
    "name == \"aa\"",
    "name != \"a\" || 6 / n == 3",
    "text == \"\"",
    "text + \"b\" == \"ab\"",
];

pub fn open(path: &Path) -> Session {
    let mut project = Project::new(path.to_owned(), None, None, None);
    let (team, setup) = project.load(None).unwrap();
    Session::new(Debugger::new(team, setup, None, 400), project)
}

/// The step at which each command ends, and what it says. `steps` is the most in one slice.
fn obey(session: &mut Session, lines: &[String], steps: Option<u64>) -> Vec<String> {
    let mut said = Vec::new();
    for line in lines {
        let Ok((_, Action::Debug(command))) = commands::parse(line) else {
            panic!("{line} is no command");
        };
        let mut result = session.execute(command);
        while session.view().is_moving() {
            let slice = Slice {
                steps,
                ..Slice::of(Duration::from_secs(1))
            };
            result = session.poll(slice).unwrap_or(result);
        }
        let Ok(reply) = result else {
            break;
        };
        let words = messages::reply(&reply, session.view());
        said.push(format!("{line}: {} {words:?}", session.view().step()));
    }
    said
}

/// Returns how many of the commands stopped at a breakpoint.
fn compare(path: &Path, question: String, start: u64) -> usize {
    let moves = repeat_n("continue", 6).chain(repeat_n("reverse-continue", 3));
    let lines: Vec<_> = std::iter::once(format!("goto {start}"))
        .chain(question.split("; ").chain(moves).map(str::to_owned))
        .collect();
    let (mut trapped, mut stepped) = (open(path), open(path));
    let (fast, slow) = (
        obey(&mut trapped, &lines, None),
        obey(&mut stepped, &lines, Some(1)),
    );
    assert_eq!(fast, slow, "{}: {lines:?}", path.display());
    trapped.view().breakpoints().stops.len()
}

/// The steps before `END` at which `command` stops, until it stops no more.
fn stops_of(session: &mut Session, command: &str) -> Vec<(u64, String)> {
    let mut stops = Vec::new();
    loop {
        let said = execute(session, command).unwrap();
        let view = session.view();
        if !matches!(view.state(), State::AtBreakpoint(_)) || view.step() >= END {
            return stops;
        }
        stops.push((view.step().0, said));
    }
}

pub fn for_each_program(mut visit: impl FnMut(&Path, &Session)) {
    let folder = tempfile::tempdir().unwrap();
    let samples = crate::samples::all().into_iter();
    let mut paths: Vec<_> = samples
        .map(|it| it.copy_to(folder.path()).unwrap())
        .collect();
    for (name, text) in PROGRAMS {
        paths.push(folder.path().join(name));
        std::fs::write(folder.path().join(name), text).unwrap();
        let session = open(&paths[paths.len() - 1]);
        assert_eq!(
            session.view().program().first_error().map(|it| &it.message),
            None,
            "{name}"
        );
    }
    std::fs::write(folder.path().join("mixed.world.toml"), super::replay::WORLD).unwrap();
    paths.iter().for_each(|path| visit(path, &open(path)));
}

#[test]
fn a_watch_stops_at_the_same_steps() {
    let mut stops = 0;
    for_each_program(|path, session| {
        let variables = session.view().program().variables.iter();
        for watched in variables.map(|it| &*it.name).chain(EXPRESSIONS) {
            for start in [0, 23] {
                stops += compare(path, format!("watch {watched}"), start);
            }
        }
    });
    assert!(stops > 500, "{stops}");
}

#[test]
fn a_watch_stops_at_the_same_steps_in_both_directions() {
    let mut stops = 0;
    for_each_program(|path, _| {
        for watched in EXPRESSIONS {
            let mut session = open(path);
            let question = format!("watch {watched}");
            let mut commands = question.split("; ");
            if !commands.all(|command| execute(&mut session, command).is_some()) {
                continue;
            }
            let forwards = stops_of(&mut session, "continue");
            execute(&mut session, &format!("goto {END}"));
            let mut backwards = stops_of(&mut session, "reverse-continue");
            backwards.reverse();
            assert_eq!(forwards, backwards, "{}: {question}", path.display());
            stops += forwards.len();
        }
    });
    assert!(stops > 200, "{stops}");
}

#[test]
fn a_condition_stops_at_the_same_steps() {
    let mut stops = 0;
    for_each_program(|path, session| {
        let program = session.view().program();
        for (id, site) in (0..).map(crate::vm::SiteId).zip(&program.sites) {
            let vantage = crate::compile::Vantage::Site(id);
            for condition in CONDITIONS {
                if id.0 % 2 == 0 && program.condition(condition, vantage).is_ok() {
                    stops += compare(path, format!("break {} if {condition}", site.line), 0);
                }
            }
        }
    });
    assert!(stops > 200, "{stops}");
}

#[test]
fn counting_at_jumps_gives_the_same_steps_and_visits() {
    for_each_program(|path, _| {
        for step in [150, 333] {
            let [fast, exact] = [None, Some(1)].map(|steps| {
                let mut session = open(path);
                obey(&mut session, &[format!("step {step}")], steps);
                state(session.debugger.timeline_mut())
            });
            assert_eq!(fast, exact, "{}", path.display());
        }
    });
}
