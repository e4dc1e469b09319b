//! `cargo bench [-- SECTION...]` measures robostep beside its peers, and prints the rows of
//! `docs/performance.md`.

#[cfg(unix)]
mod debugging;
#[cfg(unix)]
mod limits;
#[cfg(unix)]
mod screen;
#[expect(dead_code, reason = "the tests use more of it")]
#[path = "../it/support/mod.rs"]
mod support;

use std::time::{Duration, Instant};

const PEERS: [&str; 4] = ["lua5.4", "luajit", "python3", "gdb"];

#[cfg(not(unix))]
fn main() {
    eprintln!("the benchmark needs Unix");
}

#[cfg(unix)]
fn main() -> std::process::ExitCode {
    let missing: Vec<_> = PEERS
        .into_iter()
        .filter(|peer| {
            support::Sandbox::new()
                .shell(&format!("command -v {peer}"))
                .code
                != 0
        })
        .collect();
    if !missing.is_empty() {
        eprintln!(
            "The benchmark compares with other programs. On Debian: sudo apt-get install {}",
            missing.join(" ")
        );
        return std::process::ExitCode::FAILURE;
    }
    let sections: [(&str, fn()); 10] = [
        ("continue", debugging::beside_lua),
        ("condition", debugging::false_condition),
        ("questions", debugging::questions),
        ("travel", debugging::time_travel),
        ("start", screen::first_frame),
        ("save", screen::save_to_redraw),
        ("scale", screen::ten_times_larger),
        ("grade", debugging::grading),
        ("explore", debugging::exploring),
        ("limits", limits::under_a_cap),
    ];
    let wanted: Vec<_> = std::env::args()
        .skip(1)
        .filter(|word| !word.starts_with('-'))
        .collect();
    for (name, measure) in sections
        .into_iter()
        .filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|word| word == name))
    {
        println!("\n{name}");
        measure();
    }
    std::process::ExitCode::SUCCESS
}

/// In milliseconds.
fn timed(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().div_duration_f64(Duration::from_millis(1))
}

/// The contenders take turns, so that a slow spell of the machine's falls on all alike.
fn medians<const N: usize>(rounds: usize, mut round: impl FnMut() -> [f64; N]) -> [f64; N] {
    let results: Vec<_> = (0..rounds).map(|_| round()).collect();
    std::array::from_fn(|contender| {
        let mut times: Vec<_> = results.iter().map(|result| result[contender]).collect();
        times.sort_by(f64::total_cmp);
        times[rounds / 2]
    })
}
