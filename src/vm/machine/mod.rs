//! The machine's state, and what can be asked of it.

mod drive;
mod execute;
mod explain;
mod frames;
mod meter;
mod serve;
mod texts;

pub use self::drive::Budget;
use self::frames::Frames;
use self::serve::Scratch;
use self::texts::Texts;
use super::{Code, Guard, Op, Pc, Reg, SiteId, Work};
use crate::value::{Step, Type, Value};
use crate::world::Fault;

#[derive(Default)]
pub struct Machine {
    pc: Pc,
    /// Steps begun.
    steps: Step,
    work: Work,
    frames: Frames,
    texts: Texts,
    /// How often each site's step has begun.
    visits: Vec<u64>,
    scratch: Scratch,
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

impl Machine {
    pub fn new(code: &Code) -> Machine {
        Machine {
            frames: Frames::new(code.frame_size),
            visits: vec![0; code.site_count],
            ..Machine::default()
        }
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
        self.frames.depth
    }

    /// The instruction that the call at `depth` is at. The main program is at depth 0.
    pub fn pc_at(&self, depth: usize) -> Pc {
        match self.frames.callers().get(depth) {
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
        self.frames.callers()[..depth.min(self.depth())]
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
        self.frames
            .callers()
            .partition_point(|caller| caller.callee <= call)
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
        let index = self.frames.base_at(depth) + reg.index();
        match ty {
            Type::Str => Value::Str(self.texts.shared(index)),
            _ => Value::from_word(self.frames.words[index], ty),
        }
    }

    pub fn set(&mut self, depth: usize, reg: Reg, value: Value) -> Result<(), Fault> {
        let index = self.frames.base_at(depth) + reg.index();
        match value {
            Value::Str(text) => self.texts.set(index, text)?,
            _ => self.frames.words[index] = value.to_word(),
        }
        Ok(())
    }

    /// Whether both stand at the same place with the same calls and values.
    /// `live` registers are in use there.
    pub fn repeats(&self, earlier: &Machine, live: Reg) -> bool {
        let (now, then) = (&self.frames, &earlier.frames);
        let top = now.base as usize + live.index();
        let mut callers = now.callers().iter().zip(then.callers());
        (self.pc, now.base, now.depth) == (earlier.pc, then.base, then.depth)
            // The innermost variables change most often.
            && now.words[..top].iter().rev().eq(then.words[..top].iter().rev())
            && callers.all(|(now, then)| now.resume == then.resume)
            && self.texts.agree(&earlier.texts, top)
    }

    /// A guard that passes whenever [`Machine::repeats`] could hold, but not now.
    pub fn guard_for_repeat(&self, earlier: &Machine, live: Reg) -> Option<Guard> {
        let word = |frames: &Frames, reg: Reg| frames.words[frames.base as usize + reg.index()];
        let differing = (0..live.0)
            .rev()
            .map(Reg)
            .find(|&reg| word(&self.frames, reg) != word(&earlier.frames, reg))?;
        Some(Guard::equals(
            differing,
            word(&earlier.frames, differing),
            live,
        ))
    }

    /// Becomes a copy of `live`'s call at `depth`, about to run other code from `entry`.
    pub fn branch_from(&mut self, live: &Machine, depth: usize, code: &Code, entry: Pc) {
        self.frames.copy_registers(&live.frames);
        self.frames.base = live.frames.base_at(depth) as u32;
        self.frames.depth = 0;
        self.texts.copy(&live.texts);
        self.pc = entry;
        self.steps = Step::START;
        if self.visits.len() < code.site_count {
            self.visits.resize(code.site_count, 0);
        }
    }

    /// Roughly the bytes that a clone keeps alive.
    pub fn weight(&self) -> usize {
        8 * (self.frames.live().len() + self.visits.len())
            + size_of_val(self.frames.callers())
            + self.texts.weight()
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
        self.frames.copy(&other.frames);
        self.texts.copy(&other.texts);
        self.visits.clone_from(&other.visits);
        self.pc = other.pc;
        self.steps = other.steps;
        self.work = other.work;
        self.position = other.position;
    }
}
