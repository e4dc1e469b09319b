//! Runs the machine for a budget: chooses how the loop counts, and deals with why it ended.

use super::execute::{Exit, Lap};
use super::meter::{Exact, Fast};
use super::serve::Server;
use super::{Machine, Position};
use crate::limits;
use crate::value::Step;
use crate::vm::{Code, Host, Image, Interrupt, Op, SiteId, Stop, Work};
use crate::world::Fault;

/// A service can be a million times slower than an addition, so a budget of steps alone would not
/// keep one call of [`Machine::run`] short.
const WORK_PER_RUN: Work = Work(1 << 20);
/// The most steps before the fast code is settled, so that its counts fit in 32 bits.
const LONGEST_SPRINT: u64 = 1 << 30;

/// How far [`Machine::run`] may go.
#[derive(Clone, Copy)]
pub struct Budget {
    pub until: Step,
    /// A return that leaves fewer calls open than this ends the budget with that step.
    pub floor: usize,
    /// So does the step that takes the machine's work past this.
    pub work: Work,
    /// Whether a trap before the first step counts. Usually it is why the machine stands there.
    pub heeds_first_trap: bool,
}

impl Budget {
    pub fn until(until: Step) -> Budget {
        Budget {
            until,
            floor: 0,
            work: Work::UNLIMITED,
            heeds_first_trap: false,
        }
    }
}

impl Machine {
    /// Runs code that should soon end. `Paused` means that it did not.
    pub fn run_briefly(&mut self, code: &Code, until: Step, host: &mut dyn Host) -> Stop {
        const MOST_SLICES: usize = 250;
        let mut slices =
            (0..MOST_SLICES).map(|_| self.run(code, code.image(), Budget::until(until), host));
        slices
            .find(|stop| *stop != Stop::Paused)
            .unwrap_or(Stop::Paused)
    }

    /// `image` must be one of `code`.
    pub fn run(
        &mut self,
        code: &Code,
        image: &Image,
        mut budget: Budget,
        host: &mut dyn Host,
    ) -> Stop {
        loop {
            match self.run_to_return(code, image, budget, host) {
                Some(stop) => return stop,
                None => budget.until = self.steps,
            }
        }
    }

    /// As [`Machine::run`], but a return through the budget's floor stops it at once, and gives
    /// `None`.
    pub fn run_to_return(
        &mut self,
        code: &Code,
        image: &Image,
        mut budget: Budget,
        host: &mut dyn Host,
    ) -> Option<Stop> {
        // The part of this step that is done may have had an alert.
        let mut is_alerted = image.has_alerts && self.is_midway();
        self.position = Position::Before;
        image.probes.iter().for_each(|(_, known)| known.set(None));
        let mut pc = if budget.heeds_first_trap {
            image.arrivals[self.pc.index()]
        } else {
            image.start_of(self.pc)
        };
        let most_work = budget.work.min(self.work + WORK_PER_RUN);
        // Settling the fast code takes as long as this many steps, so a trap that is nearer than
        // that is better reached without it.
        let warm = self.steps + image.instrs.len() as u64 / 4;
        let stop = loop {
            if is_alerted {
                budget.until = self.steps;
            }
            let mut server = Server {
                code,
                image,
                host,
                texts: &mut self.texts,
                scratch: &mut self.scratch,
                work: &mut self.work,
                most_work,
                interrupt: None,
            };
            let mut lap = Lap {
                frames: &mut self.frames,
                server: &mut server,
                pc: &mut pc,
                floor: budget.floor,
            };
            let exit = lap.run(&mut self.steps, &mut self.visits, budget.until, warm);
            let interrupt = server.interrupt;
            self.pc = image.origin(pc);
            match (exit, interrupt) {
                (Exit::Spent, _) if self.steps < budget.until => {}
                (Exit::Spent, _) if is_alerted => return Some(Stop::Alerted),
                (Exit::Spent, _) => return Some(Stop::Paused),
                (Exit::Overworked, _) => budget.until = self.steps,
                (Exit::Alert, _) => is_alerted = true,
                (Exit::Returned, _) => {
                    self.position = Position::AfterReturn;
                    return None;
                }
                (Exit::NoWindow, _) => self.frames.widen(self.frames.base),
                (Exit::NoRoom { base }, _) if self.frames.grow(base) => {}
                // Whatever goes wrong in a guard is left to the debugger.
                _ if image.is_in_guard(pc) && is_alerted => return Some(Stop::Alerted),
                _ if image.is_in_guard(pc) => return Some(Stop::Paused),
                (Exit::NoRoom { .. }, _) => break Stop::Fault(self.too_deep()),
                (_, Some(Interrupt::Fault(fault))) => break Stop::Fault(fault),
                (_, Some(Interrupt::Wait)) => break Stop::Waiting,
                _ if matches!(image.instrs[pc.index()].op, Op::Halt | Op::Return { .. }) => {
                    self.count(image.instrs[pc.index()].begins);
                    return Some(Stop::Finished);
                }
                _ => break Stop::Fault(self.explain(code)),
            }
        };
        if code.instrs[self.pc.index()].begins == SiteId::NONE {
            self.position = Position::Midway;
        }
        Some(stop)
    }

    fn count(&mut self, site: SiteId) {
        if let Some(visits) = self.visits.get_mut(site.index()) {
            *visits += 1;
            self.steps = self.steps + 1;
        }
    }

    fn too_deep(&self) -> Fault {
        Fault::new(if self.depth() >= limits::CALL_DEPTH {
            format!(
                "more than {} calls are open; does the recursion ever stop?",
                limits::CALL_DEPTH
            )
        } else {
            format!(
                "the {} open calls hold more than {} variables together",
                self.depth(),
                limits::STACK_WORDS
            )
        })
    }
}

impl Lap<'_, '_> {
    /// Goes towards `until`: with the fast code from `warm` on, and exactly for the last steps.
    fn run(&mut self, steps: &mut Step, visits: &mut [u64], until: Step, warm: Step) -> Exit {
        let image = self.server.image;
        // Without a jump, a run can take no more steps than the program has sites.
        let margin = image.site_count as u64;
        let is_far = until.since(*steps) > margin + image.instrs.len() as u64 / 2;
        if !is_far || *steps < warm {
            let until = if is_far { warm } else { until }.max(*steps);
            let fuel = until.since(*steps);
            let arrivals = &image.arrivals;
            let exact = Exact {
                until,
                fuel,
                visits,
                arrivals,
            };
            let (exit, meter) = self.execute(&image.instrs, exact);
            *steps = meter.until - meter.fuel;
            return exit;
        }
        let (fast, start) = (image.fast(), *self.pc);
        let limit = (until.min(*steps + LONGEST_SPRINT).0 - margin) as i64;
        let room = limit - steps.0 as i64 + fast.before(start);
        let landings = &fast.landings;
        let (exit, meter) = self.execute(
            &fast.slots,
            Fast {
                limit,
                room,
                landings,
            },
        );
        *steps = Step((meter.limit - meter.room + fast.before(*self.pc)) as u64);
        fast.settle(&image.instrs, start, *self.pc, visits);
        exit
    }
}
