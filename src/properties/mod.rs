//! Seeded property tests of the invariants in `docs/architecture.md`.

mod answers;
mod commands;
mod damage;
mod fixes;
mod habits;
mod history;
mod interlock;
mod readers;
mod recordings;
pub mod replay;
mod text;
mod traps;

use std::cell::RefCell;

use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngSeed, TestRunner};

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

/// Like `proptest!`, but returns each case's result, so that a test can say how far the cases got.
fn for_each_case<S: Strategy, T>(cases: u32, inputs: S, test: impl Fn(S::Value) -> T) -> Vec<T> {
    let results = RefCell::new(Vec::new());
    let outcome = TestRunner::new(seeded(cases)).run(&inputs, |input| {
        let result = test(input);
        results.borrow_mut().push(result);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
    results.into_inner()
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
