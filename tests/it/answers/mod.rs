//! Questions that a debugger could answer wrongly with a straight face.

mod faults;
mod moves;
mod scopes;
mod watches;
mod why;
