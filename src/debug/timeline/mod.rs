//! One run of a team's programs, which can be put at any of its steps.
//!
//! A run is a function of the program, the world and the journal.
//! So there is no undoing: going back is restoring a checkpoint and replaying.

mod bookmark;
mod calls;
mod checkpoints;
mod edit;
mod exchange;
mod focus;
mod host;
mod journal;
mod log;
mod rehearsal;
mod robot;
mod rounds;
mod run;
mod sampling;
mod tape;
mod tracking;
mod traps;
mod turns;

use std::collections::BTreeSet;
use std::ops::Range;
use std::rc::Rc;
use std::time::Instant;

use serde::{Deserialize, Serialize};

pub use self::bookmark::{Bookmark, Digest, Stop};
use self::checkpoints::Checkpoints;
pub use self::exchange::{Exchange, Outcome, Place};
use self::host::RunHost;
pub use self::host::Tap;
pub use self::journal::{Change, Entry, Journal, Slot, Visit};
pub use self::log::{LoggedEvent, Logs};
pub use self::robot::Remedy;
use self::run::{Cursor, Lookout};
pub use self::run::{Halt, Run, Seen, Wanted};
pub use self::sampling::Effort;
pub use self::tape::Tape;
use self::tracking::Tracking;
pub use self::traps::Trap;
use self::turns::Turns;
use super::team::{Member, Team};
use crate::compile::Program;
use crate::value::Step;
use crate::vm::{self, Budget, CallId, Image, Machine, SiteId};
use crate::world::{Event, Fault, Peer, Report, Setup};

pub struct Timeline {
    team: Team,
    run: Run,
    journal: Journal,
    logs: Logs,
    tap: Option<Tap>,
    frontier: Frontier,
    horizon: Horizon,
    /// The steps that read input.
    inputs: BTreeSet<Step>,
    /// Why a journalled change could not be made, if one could not.
    skipped_change: Option<Fault>,
    checkpoints: Checkpoints,
    /// Each robot's code with its traps, if it has any.
    armed: Vec<Option<Image>>,
    report: Report,
}

/// The furthest step that is known.
#[derive(Default)]
pub struct Horizon {
    pub step: Step,
    /// How the run halts there, if it does.
    pub halt: Option<Halt>,
}

/// The furthest that the user has been. What lies before it is the past.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
struct Frontier {
    step: Step,
    /// How many lines of input had been read. Unlike the step, this means the same after an edit.
    #[serde(rename = "lines")]
    lines_read: usize,
    /// Likewise, how many of a real robot's replies had been used.
    #[serde(rename = "replies")]
    exchanges: usize,
}

impl Timeline {
    pub fn new(team: Team, setup: &Setup, mut journal: Journal) -> Timeline {
        let mut world = setup.world.clone();
        let tracking = journal.exchanges.is_some().then(|| {
            world.attach_robot();
            let mut tracking = Box::<Tracking>::default();
            if let Some(pose) = journal.start {
                tracking.start_at(pose, &mut world);
            }
            tracking
        });
        for entry in journal.changes.edit_from(0) {
            entry.step = None;
        }
        let lowest = &team.members()[0];
        world.act_as(lowest.id);
        let mut timeline = Timeline {
            run: Run {
                machine: Machine::new(&lowest.program.code),
                turns: (!team.is_alone()).then(|| Box::new(Turns::new(&team))),
                lookout: Lookout::default(),
                world,
                cursor: Cursor::default(),
                tracking,
                halt: None,
            },
            team,
            journal,
            logs: Logs::new(setup.kept_output()),
            tap: None,
            frontier: Frontier::default(),
            horizon: Horizon::default(),
            inputs: BTreeSet::new(),
            skipped_change: None,
            checkpoints: Checkpoints::default(),
            armed: Vec::new(),
            report: Report::default(),
        };
        timeline.arm(&[]);
        timeline.line_up();
        for note in timeline.run.world.notes().to_vec() {
            timeline.log(Peer::FIRST, Event::Note(note.into()));
        }
        timeline.arrive();
        timeline
    }

    /// The selected robot's.
    pub fn program(&self) -> &Rc<Program> {
        &self.member().program
    }

    pub fn member(&self) -> &Member {
        &self.team.members()[self.run.seat()]
    }

    pub fn team(&self) -> &Team {
        &self.team
    }

    pub fn team_mut(&mut self) -> &mut Team {
        &mut self.team
    }

    /// The state at the present step.
    pub fn run(&self) -> &Run {
        &self.run
    }

    pub fn journal(&self) -> &Journal {
        &self.journal
    }

    pub fn logs(&self) -> &Logs {
        &self.logs
    }

    pub fn horizon(&self) -> &Horizon {
        &self.horizon
    }

    pub fn skipped_change(&self) -> Option<&Fault> {
        self.skipped_change.as_ref()
    }

    pub fn reads_during(&self, steps: Range<Step>) -> bool {
        self.inputs.range(steps).next().is_some()
    }

    pub fn step(&self) -> Step {
        self.run.step()
    }

    pub fn site(&self) -> Option<SiteId> {
        self.run.site(self.program())
    }

    pub fn depth(&self) -> usize {
        self.run.machine.depth()
    }

    /// The innermost call.
    pub fn call(&self) -> CallId {
        self.run.machine.call()
    }

    /// Whether the run stands at `visit`, which may be any robot's.
    pub fn is_at(&self, visit: Visit) -> bool {
        self.visit_of(visit.robot)
            .is_some_and(|now| visit.is_met_by(now))
    }

    fn visit_of(&self, robot: Peer) -> Option<Visit> {
        self.run.visit_of(robot, &self.team.get(robot)?.program)
    }

    /// Takes at least one step if it can, and stops at an armed trap.
    /// It may stop short for reasons of its own.
    pub fn advance(&mut self, budget: Budget) {
        self.go(budget, true);
    }

    /// Goes to just before the step, or as near as the run gets.
    /// Steps past the horizon take their full time.
    pub fn seek(&mut self, target: Step) {
        // Replaying a little more fills the logs with what led up to the target.
        const RUN_UP: u64 = 2_000;
        let Some(nearest) = self.checkpoints.nearest_before(target) else {
            return;
        };
        let run_up = self
            .logs
            .overflow(nearest.cursor.logs)
            .then(|| self.checkpoints.nearest_before(target - RUN_UP));
        let start = run_up.flatten().unwrap_or(nearest);
        let is_on_the_way =
            (start.step()..=target).contains(&self.step()) && self.run.halt.is_none();
        if !is_on_the_way {
            self.run.restore(start);
        }
        let waypoint = target - 2 * RUN_UP;
        if self.step() + RUN_UP < waypoint {
            self.replay_to(waypoint);
            if self.run.halt.is_none() {
                self.checkpoints.set_waypoint(&self.run);
            }
        }
        self.replay_to(target);
    }

    fn replay_to(&mut self, target: Step) {
        let has_unreached = self.journal.unreached().next().is_some();
        while self.step() < target && self.run.halt.is_none() {
            self.go(Budget::until(target), has_unreached);
        }
    }

    /// Goes back to a state that this timeline has been in, which may be in the middle of a step.
    pub fn return_to(&mut self, run: &Run) {
        // Replaying fills the logs with what led up to it.
        if self.logs.overflow(self.run.cursor.logs) || self.logs.overflow(run.cursor.logs) {
            self.seek(run.step());
        }
        self.run.restore(run);
    }

    /// The last checkpoint before `step`.
    pub fn checkpoint_before(&self, step: Step) -> &Run {
        self.checkpoints.at_or_before(step - 1).unwrap_or(&self.run)
    }

    /// Lets `look` move about, and then comes back as if it had not.
    pub fn excursion<T>(&mut self, look: impl FnOnce(&mut Timeline) -> T) -> T {
        let (here, frontier) = (self.run.clone(), self.frontier);
        let found = look(self);
        self.return_to(&here);
        self.frontier = frontier;
        found
    }

    /// Pushes the horizon out, to show where the run is going.
    pub fn look_ahead(&mut self, steps: u64, deadline: Instant) {
        let target = self.step() + steps;
        if self.horizon.halt.is_none() && self.horizon.step < target {
            self.excursion(|timeline| {
                timeline.arm(&[]);
                // However busy the machine is, a short run is seen whole.
                for strides in 0.. {
                    if timeline.step() >= target
                        || timeline.run.halt.is_some()
                        || strides > 4 && Instant::now() > deadline
                    {
                        break;
                    }
                    timeline.advance(Budget::until(target));
                }
            });
        }
    }

    pub fn output(&self) -> String {
        self.logs.output_text(self.run.cursor.logs.output)
    }

    pub fn events(&self) -> impl DoubleEndedIterator<Item = &LoggedEvent> {
        self.logs.events.kept(self.run.cursor.logs.events)
    }

    fn go(&mut self, budget: Budget, is_armed: bool) {
        let now = self.step();
        if matches!(self.run.halt, Some(Halt::Finished | Halt::Fault(_))) || budget.until <= now {
            return;
        }
        let until = self
            .journal
            .next_change_after(now)
            .into_iter()
            .fold(budget.until, Step::min)
            .min(self.checkpoints.next_due());
        if self.team.is_alone() {
            self.run_machine(Budget { until, ..budget }, is_armed);
        } else {
            self.take_turns(Budget { until, ..budget }, is_armed);
        }
        self.arrive();
    }

    /// Returns whether an alert has stopped it.
    fn run_machine(&mut self, budget: Budget, is_armed: bool) -> bool {
        let seat = self.run.seat();
        let code = &self.team.members()[seat].program.code;
        let armed = self.armed[seat].as_ref().filter(|_| is_armed);
        let image = armed.unwrap_or_else(|| code.image());
        let (inputs_before, events_before) = (self.run.cursor.input, self.run.cursor.logs.events);
        let (machine, mut host) = RunHost::of(
            &mut self.run,
            &self.journal,
            &mut self.logs,
            &mut self.report,
        );
        host.tap = self.tap.as_mut();
        let stop = machine.run(code, image, budget, &mut host);
        let is_alerted = stop == vm::Stop::Alerted;
        self.run.halt = match stop {
            vm::Stop::Paused | vm::Stop::Alerted => None,
            vm::Stop::Finished => Some(Halt::Finished),
            vm::Stop::Fault(fault) => Some(Halt::Fault(fault)),
            vm::Stop::Waiting => host.wait,
        };
        let cursor = self.run.cursor;
        if cursor.input > inputs_before {
            let new = (events_before..cursor.logs.events)
                .filter_map(|position| self.logs.events.get(position));
            self.inputs.extend(
                new.filter(|logged| matches!(logged.event, Event::Input(_)))
                    .map(|logged| logged.step),
            );
        }
        is_alerted
    }

    /// A moment's state includes the changes that were made at it.
    fn arrive(&mut self) {
        let now = self.step();
        if self.run.halt.is_none() {
            (0..self.journal.changes.len()).for_each(|index| self.change_if_due(index));
        }
        if self.run.halt.is_none() || now == Step::START && self.run.halt == Some(Halt::Finished) {
            self.checkpoints.offer(&self.run);
        }
        // Nothing lies beyond a halt, even if a reload has guessed so.
        self.frontier.step = if self.run.halt.is_some() {
            now
        } else {
            self.frontier.step.max(now)
        };
        self.frontier.lines_read = self.frontier.lines_read.max(self.run.cursor.input);
        self.frontier.exchanges = self.frontier.exchanges.max(self.run.cursor.exchanges);
        if now > self.horizon.step || now == self.horizon.step && self.run.halt.is_some() {
            self.horizon = Horizon {
                step: now,
                halt: self.run.halt.clone(),
            };
        }
    }

    fn log(&mut self, robot: Peer, event: Event) {
        let logged = LoggedEvent {
            step: self.step(),
            robot,
            event,
        };
        self.logs
            .events
            .push(&mut self.run.cursor.logs.events, logged);
    }
}
