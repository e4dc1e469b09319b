//! The machine's state, and the loop around the fast one.

mod execute;
mod explain;
mod serve;

use self::execute::Exit;
use self::serve::Scratch;
use super::{Code, Guard, Host, Instr, Interrupt, Op, Pc, Reg, SiteId, Stop, Work};
use crate::limits;
use crate::value::{Step, Text, Type, Value};
use crate::world::Fault;

/// Every call sees this many registers, so that a [`Reg`] needs no bounds check.
const WINDOW: usize = 1 << u16::BITS;

/// A service can be a million times slower than an addition, so a budget of steps alone would not
/// keep one call of [`Machine::run`] short.
const WORK_PER_RUN: Work = Work(1 << 20);

#[derive(Default)]
pub struct Machine {
    pc: Pc,
    base: usize,
    /// Steps begun.
    steps: Step,
    work: Work,
    words: Vec<u64>,
    /// The string registers, up to the highest that has been used.
    texts: Vec<Option<Text>>,
    text_bytes: usize,
    callers: Vec<Caller>,
    /// How often each site's step has begun.
    visits: Vec<u64>,
    scratch: Scratch,
    frame_size: usize,
    position: Position,
}

/// Where in a step the machine stands.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Position {
    #[default]
    Before,
    /// The machine is at an instruction that faults or waits.
    Midway,
    /// Just after a return. The caller is still in the statement that made the call.
    AfterReturn,
}

/// One call of a function, known by its first step.
/// So of two open calls, the older is the outer one.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize,
)]
pub struct CallId(Step);

impl CallId {
    pub const MAIN: CallId = CallId(Step::START);

    pub fn first_step(self) -> Step {
        self.0
    }
}

#[derive(Clone, Copy)]
struct Caller {
    resume: Pc,
    base: u32,
    callee: CallId,
}

/// How far [`Machine::run`] may go.
#[derive(Clone, Copy)]
pub struct Budget {
    pub until: Step,
    /// A return that leaves fewer calls open than this ends the budget with that step.
    pub floor: usize,
    /// So does the step that takes the machine's work past this.
    pub work: Work,
}

impl Budget {
    pub fn until(until: Step) -> Budget {
        Budget {
            until,
            floor: 0,
            work: Work::UNLIMITED,
        }
    }
}

impl Machine {
    pub fn new(code: &Code) -> Machine {
        let (words, visits) = (vec![0; code.frame_size], vec![0; code.site_count]);
        Machine {
            words,
            visits,
            frame_size: code.frame_size,
            ..Machine::default()
        }
    }

    /// Runs code that should soon end. `Paused` means that it did not.
    pub fn run_briefly(&mut self, code: &Code, until: Step, host: &mut dyn Host) -> Stop {
        const MOST_SLICES: usize = 250;
        let mut slices =
            (0..MOST_SLICES).map(|_| self.run(code, &code.instrs, Budget::until(until), host));
        slices
            .find(|stop| *stop != Stop::Paused)
            .unwrap_or(Stop::Paused)
    }

    /// `instrs` are `code`'s own, or a copy that [`Code::with_traps`] made.
    pub fn run(
        &mut self,
        code: &Code,
        instrs: &[Instr],
        mut budget: Budget,
        host: &mut dyn Host,
    ) -> Stop {
        loop {
            match self.run_to_return(code, instrs, budget, host) {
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
        instrs: &[Instr],
        mut budget: Budget,
        host: &mut dyn Host,
    ) -> Option<Stop> {
        self.position = Position::Before;
        let most_work = budget.work.min(self.work + WORK_PER_RUN);
        let stop = loop {
            match self.execute(instrs, &mut budget) {
                Exit::Spent => return Some(Stop::Paused),
                Exit::Returned => {
                    self.position = Position::AfterReturn;
                    return None;
                }
                Exit::Trap => break Stop::Paused,
                Exit::Halt if self.pc < code.end() => return Some(Stop::Finished),
                Exit::Halt => break Stop::Finished,
                Exit::Arithmetic => {
                    break Stop::Fault(self.explain(instrs[self.pc.index()].op, code));
                }
                Exit::NoWindow => self.words.resize(self.base + WINDOW + WINDOW / 8, 0),
                Exit::TooDeep => break Stop::Fault(self.too_deep()),
                Exit::Service(id) => {
                    self.scratch.work = Work::SERVICE;
                    match self.serve(&code.services[id.0 as usize], code.booleans, host) {
                        Ok(()) => {
                            self.pc.0 += 1;
                            self.work += self.scratch.work;
                            if self.work > most_work {
                                budget.until = self.steps;
                            }
                        }
                        Err(Interrupt::Fault(fault)) => break Stop::Fault(fault),
                        Err(Interrupt::Wait) => break Stop::Waiting,
                    }
                }
            }
        };
        // Whatever happens in a guard, the machine goes back to just before the guarded step.
        let guarded = super::trap::guarded_pc(code, instrs, self.pc);
        self.pc = guarded.unwrap_or(self.pc);
        // The instruction will be tried again, so the step that it began has not begun.
        match self.visits.get_mut(instrs[self.pc.index()].begins.index()) {
            Some(visits) => (*visits, self.steps) = (*visits - 1, self.steps - 1),
            None => self.position = Position::Midway,
        }
        Some(if guarded.is_some() {
            Stop::Paused
        } else {
            stop
        })
    }

    /// Steps done. One that faults or waits is not counted.
    pub fn step(&self) -> Step {
        self.steps - u64::from(self.is_midway())
    }

    /// Makes its next step the one with this number, where other machines have taken steps too.
    pub fn resume_at(&mut self, step: Step) {
        self.steps = step + u64::from(self.is_midway());
    }

    /// What its services have cost so far.
    pub fn work(&self) -> Work {
        self.work
    }

    pub fn is_midway(&self) -> bool {
        self.position != Position::Before
    }

    /// Open calls.
    pub fn depth(&self) -> usize {
        self.callers.len()
    }

    /// The instruction that the call at `depth` is at. The main program is at depth 0.
    pub fn pc_at(&self, depth: usize) -> Pc {
        match self.callers.get(depth) {
            Some(caller) => Pc(caller.resume.0 - 1),
            None if self.position == Position::AfterReturn => Pc(self.pc.0 - 1),
            None => self.pc,
        }
    }

    /// The innermost call.
    pub fn call(&self) -> CallId {
        self.call_at(self.depth())
    }

    /// The call at `depth`, or the innermost if there are not so many.
    pub fn call_at(&self, depth: usize) -> CallId {
        self.callers[..depth.min(self.depth())]
            .last()
            .map_or(CallId::MAIN, |caller| caller.callee)
    }

    /// The open calls, outermost first.
    pub fn calls(&self) -> impl Iterator<Item = CallId> {
        (0..=self.depth()).map(|depth| self.call_at(depth))
    }

    /// `None` unless the call is open.
    pub fn depth_of(&self, call: CallId) -> Option<usize> {
        let depth = self.depth_at(call);
        (self.call_at(depth) == call).then_some(depth)
    }

    /// The depth of the innermost call that is no newer than `call`.
    pub fn depth_at(&self, call: CallId) -> usize {
        self.callers.partition_point(|caller| caller.callee <= call)
    }

    /// What was returned, just after [`Machine::run_to_return`] has stopped at a return.
    pub fn returned(&self, code: &Code, ty: Type) -> Option<Value> {
        let Op::Call { base, .. } = code.instrs[self.pc_at(self.depth()).index()].op else {
            return None;
        };
        Some(self.get(self.depth(), base, ty))
    }

    pub fn visits(&self, site: SiteId) -> u64 {
        self.visits[site.index()]
    }

    pub fn get(&self, depth: usize, reg: Reg, ty: Type) -> Value {
        self.value_at(self.base_at(depth) + reg.index(), ty)
    }

    pub fn set(&mut self, depth: usize, reg: Reg, value: Value) -> Result<(), Fault> {
        self.store(self.base_at(depth) + reg.index(), value)
    }

    /// Whether both stand at the same place with the same calls and values.
    /// `live` registers are in use there.
    pub fn repeats(&self, earlier: &Machine, live: Reg) -> bool {
        let top = self.base + live.index();
        let text = |machine: &Machine, index: usize| machine.texts.get(index).cloned().flatten();
        (self.pc, self.base, self.depth()) == (earlier.pc, earlier.base, earlier.depth())
            // The innermost variables change most often.
            && self.words[..top].iter().rev().eq(earlier.words[..top].iter().rev())
            && self.callers.iter().zip(&earlier.callers).all(|(now, then)| now.resume == then.resume)
            && (0..top.min(self.texts.len().max(earlier.texts.len()))).all(|index| text(self, index) == text(earlier, index))
    }

    /// A guard that passes whenever [`Machine::repeats`] could hold, but not now.
    pub fn guard_for_repeat(&self, earlier: &Machine, live: Reg) -> Option<Guard> {
        let then = |reg: &Reg| earlier.words[earlier.base + reg.index()];
        let differing = (0..live.0)
            .rev()
            .map(Reg)
            .find(|reg| self.words[self.base + reg.index()] != then(reg))?;
        Some(Guard::equals(differing, then(&differing), live))
    }

    /// Becomes a copy of `live`'s call at `depth`, about to run other code from `entry`.
    pub fn branch_from(&mut self, live: &Machine, depth: usize, code: &Code, entry: Pc) {
        self.copy_registers(live);
        self.pc = entry;
        self.base = live.base_at(depth);
        self.steps = Step::START;
        self.callers.clear();
        if self.visits.len() < code.site_count {
            self.visits.resize(code.site_count, 0);
        }
    }

    /// Roughly the bytes that a clone keeps alive.
    pub fn weight(&self) -> usize {
        8 * (self.top() + self.texts.len() + self.visits.len())
            + size_of_val(&*self.callers)
            + self.text_bytes
    }

    fn value_at(&self, index: usize, ty: Type) -> Value {
        match ty {
            Type::Str => Value::Str(self.texts.get(index).cloned().flatten().unwrap_or_default()),
            _ => Value::from_word(self.words[index], ty),
        }
    }

    fn base_at(&self, depth: usize) -> usize {
        self.callers
            .get(depth)
            .map_or(self.base, |caller| caller.base as usize)
    }

    fn top(&self) -> usize {
        (self.base + self.frame_size).min(self.words.len())
    }

    /// Leaves the window as large as it is, since making one is slow.
    fn copy_registers(&mut self, other: &Machine) {
        let live = &other.words[..other.top()];
        match self.words.get_mut(..live.len()) {
            Some(words) => words.copy_from_slice(live),
            None => self.words = live.to_vec(),
        }
        self.texts.clone_from(&other.texts);
        self.text_bytes = other.text_bytes;
        self.frame_size = other.frame_size;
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

/// Copies only the registers in use.
impl Clone for Machine {
    fn clone(&self) -> Machine {
        let mut copy = Machine::default();
        copy.clone_from(self);
        copy
    }

    fn clone_from(&mut self, other: &Machine) {
        self.copy_registers(other);
        self.callers.clone_from(&other.callers);
        self.visits.clone_from(&other.visits);
        self.pc = other.pc;
        self.base = other.base;
        self.steps = other.steps;
        self.work = other.work;
        self.position = other.position;
    }
}
