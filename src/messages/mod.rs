//! Puts what the debugger replies and shows into words, for every front end.
//! No code reads these words again.

mod breakpoint;
mod listing;
mod refusal;
mod reload;
mod reply;
mod robot;
mod saved;
mod state;
mod summary;
mod team;
mod value;

pub use self::breakpoint::{breakpoint, remark};
pub use self::listing::{call, listing, log_entry, reading};
pub use self::refusal::{refusal, warning};
pub use self::reply::reply;
pub use self::robot::{stop_cause, stop_report};
pub use self::saved::offer;
pub use self::state::{missed_goal, state};
pub use self::summary::{Summary, variables_as_json};
pub use self::team::doing;
pub use self::value::{expression_error, value};
