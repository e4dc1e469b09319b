//! Runs bytecode for a budget of steps. It knows no files, no clocks and no screen.

mod code;
mod fast;
mod formula;
mod image;
mod instr;
mod machine;
mod service;
mod trap;
mod work;

use rowan::TextRange;

pub use self::code::Code;
pub use self::formula::{Formula, Operator};
pub use self::image::Image;
pub use self::instr::{Instr, Op, Pc, Reg, ServiceId, SiteId};
pub use self::machine::{Budget, CallId, Machine};
pub use self::service::{Operand, Service, Storage};
pub use self::trap::{Guard, Trap, Trigger};
pub use self::work::Work;
use crate::value::{Step, Type, Value};
use crate::world::{Args, Fault, Primitive};

/// Everything outside the machine.
/// A call that fails must change nothing, because it may be made again.
pub trait Host {
    fn perform(
        &mut self,
        step: Step,
        primitive: Primitive,
        args: Args<'_>,
    ) -> Result<Option<Value>, Interrupt>;

    /// What a question would answer, without asking it. `None` if that cannot be told.
    fn peek(&self, _primitive: Primitive, _args: Args<'_>) -> Option<Value> {
        None
    }

    fn print(&mut self, step: Step, text: &str);

    /// A line of input, for the variable called `name`.
    fn read(&mut self, step: Step, name: &str, ty: Type) -> Result<Value, Interrupt>;

    /// What the calls have cost since this was last asked, beyond what the machine counts itself.
    fn take_work(&mut self) -> Work {
        Work::default()
    }

    /// The program read a variable that has no value yet.
    fn read_unset(&mut self, _step: Step, _name: &str, _stand_in: &str) {}

    /// Only code that was compiled for stepping through an expression calls this.
    fn trace(&mut self, _range: TextRange, _value: Value) {}
}

pub enum Interrupt {
    Fault(Fault),
    /// The host lacks an answer. Running again repeats the call.
    Wait,
}

/// Why [`Machine::run`] returned.
#[derive(Debug, PartialEq)]
pub enum Stop {
    /// Before a step: the budget is spent, a trap was reached, or the steps so far were slow ones.
    Paused,
    /// Before a step, because of an alert in the last one.
    Alerted,
    Finished,
    Fault(Fault),
    Waiting,
}

impl From<Fault> for Interrupt {
    fn from(fault: Fault) -> Interrupt {
        Interrupt::Fault(fault)
    }
}
