//! The driver link: a child process that stands for a real robot, and speaks JSON lines.
//! It knows the protocol, and nothing of programs. `docs/drivers.md` is its specification.

pub mod check;
mod error;
mod interlock;
mod link;
mod loan;
mod owner;
mod pending;
mod poses;
mod process;
mod protocol;
mod readings;
mod simulator;
mod traffic;

pub use self::error::{Alarm, LinkError};
#[cfg(test)]
pub use self::interlock::Interlock;
pub use self::interlock::{Denial, Doubt, Input, MotionEnd, RestId, StopCause};
pub use self::link::{DEFAULT_TIMEOUT_SECONDS, Link};
pub use self::owner::{Claim, ClaimError, Owner, StopReport, StopRequest, own_owners};
pub use self::process::{hold, is_stopped, may_move, shut_down, stop};
pub use self::protocol::Answer;
#[cfg(any(test, feature = "fuzzing"))]
pub use self::protocol::replies_in;
pub use self::simulator::{Flaws, simulate};

const PROTOCOL: u64 = 1;
/// A longer line is an error, from a driver or to ours.
const LINE_BYTES: usize = 64 << 10;
/// How often a request is asked again, when the driver says that nothing was done.
const MOST_RETRIES: u8 = 2;
