//! The screen, through a pseudo-terminal.

mod board;
mod fixing;
mod help;
mod history;
mod keys;
mod layout;
mod lists;
mod looks;
mod new_file;
mod picture;
mod recordings;
mod saving;
mod stepping;
mod svg;
mod teams;
mod terminal;

use crate::support::Sandbox;

const ESC: &str = "\x1b";
const UP: &str = "\x1b[A";
const DOWN: &str = "\x1b[B";
const RIGHT: &str = "\x1b[C";
const BACK_TAB: &str = "\x1b[Z";
const DELETE: &str = "\x1b[3~";

const HOPS: &str = "\
defVar far 1
defProc hop(n) {
  walk(n, east); letGo(1)
}
{
  hop(far);
  far = 2;
  hop(far);
  turn(right)
}
";

fn hops() -> Sandbox {
    Sandbox::with(&[("hops.grid", HOPS)])
}
