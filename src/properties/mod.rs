//! Seeded property tests of the invariants in `docs/architecture.md`.

mod answers;
mod damage;
mod fixes;
mod habits;
mod history;
mod recordings;
pub mod replay;
mod text;
mod traps;

use proptest::test_runner::{Config, RngSeed};

use crate::compile::{Program, compile};
use crate::lang::Language;

pub fn seeded(cases: u32) -> Config {
    Config {
        rng_seed: RngSeed::Fixed(1106),
        cases,
        failure_persistence: None,
        ..Config::default()
    }
}

fn samples() -> Vec<Program> {
    let programs = crate::samples::all().into_iter();
    programs
        .map(|sample| {
            compile(
                sample.text().to_owned(),
                Language::of(sample.path(), sample.text()).unwrap(),
            )
        })
        .collect()
}
