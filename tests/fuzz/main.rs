//! Every fuzz target, in one binary. `ROBOSTEP_FUZZ` names the one to run.

#![no_main]

use std::sync::LazyLock;

use robostep::fuzzing::{TARGETS, Target};

static TARGET: LazyLock<Target> = LazyLock::new(|| {
    let name = std::env::var("ROBOSTEP_FUZZ").unwrap_or_default();
    let found = TARGETS.into_iter().find(|target| target.0 == name);
    found.expect("ROBOSTEP_FUZZ should name a target").1
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| TARGET(bytes));
