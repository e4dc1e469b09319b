//! Tests of the real binary, from outside. They are one crate, so that they link once.

mod answers;
mod architecture;
mod class;
mod command_line;
mod console;
mod diffs;
mod docs;
mod editions;
mod encodings;
mod fix_safety;
mod fixes;
mod flights;
mod languages;
mod limits;
mod oracle;
mod random;
mod recordings;
mod reload;
#[cfg(unix)]
mod resuming;
#[cfg(unix)]
mod robot;
mod samples;
#[cfg(unix)]
mod saving;
#[cfg(unix)]
mod screen;
mod support;
mod teams;
#[cfg(windows)]
mod windows;
mod worlds;
