//! What is measured through a pseudo-terminal, up to the moment that an emulator shows the result.

use crate::support::{Sandbox, binary};
use crate::{medians, timed};

const SIZE: (u16, u16) = (120, 40);

/// A program of about `lines` lines that takes more than 100,000 steps, and says its `version`.
fn long_program(lines: usize, version: usize) -> String {
    let function = |index| {
        format!(
            "int f{index}(int n)\n  int twice = n * 2 + {index};\n  if (twice % 3 == 0)\n    twice -= 1;\n  endif\n  return twice % 1000;\nendfunc\n\n"
        )
    };
    let functions: String = (0..lines / 8).map(function).collect();
    format!(
        "{functions}begin\n  int version = {version};\n  int sum = 0;\n  for (int i = 0; i < 50000; i += 1)\n    sum += f{}(i);\n  endfor\nend\n",
        lines / 16
    )
}

pub fn first_frame() {
    let sandbox = Sandbox::with_samples();
    let start = |program, args: &[&str], sign| {
        let mut terminal = None;
        timed(|| {
            _ = terminal
                .insert(sandbox.spawn(program, args, SIZE, &[]))
                .sees(sign)
        })
    };
    let [ours, gdb] = medians(21, || {
        [
            start(binary(), &["samples/grid/maze.grid"], "q quit"),
            start("gdb", &["-q", "-nx", "-tui"], "No Source"),
        ]
    });
    println!(
        "  {ours:.1} ms   gdb -tui {gdb:.0} ms (1/{:.0})",
        gdb / ours
    );
}

pub fn save_to_redraw() {
    let sandbox = Sandbox::with(&[("a.cloud", &long_program(1000, 0))]);
    let terminal = sandbox.open_with(&["a.cloud"], SIZE, &[]);
    terminal.press(":goto 100000\rf").sees("version = 0");
    let mut version = 0;
    let [time] = medians(21, || {
        version += 1;
        let text = long_program(1000, version);
        terminal.settle();
        [timed(|| {
            sandbox.write("a.cloud", text);
            terminal.sees(&format!("version = {version} "));
        })]
    });
    println!("  1,000 lines, 100,000 steps in: {time:.1} ms");
}

pub fn ten_times_larger() {
    let sandbox = Sandbox::with(&[
        ("small.cloud", &long_program(5_000, 0)),
        ("large.cloud", &long_program(50_000, 0)),
    ]);
    let names = ["small.cloud", "large.cloud"];
    let [small, large] = medians(11, || {
        names.map(|name| timed(|| assert_eq!(sandbox.run(&["check", name]).code, 0)))
    });
    println!(
        "  check: 5,000 lines {small:.0} ms, 50,000 lines {large:.0} ms ({:.1} times)",
        large / small
    );
    let terminals = names.map(|name| sandbox.open_with(&[name], SIZE, &[]));
    let mut step = 0;
    let [small, large] = medians(201, || {
        step += 1;
        terminals
            .each_ref()
            .map(|terminal| timed(|| _ = terminal.press("s").sees(&format!("step {step}\n"))))
    });
    println!(
        "  a step: 5,000 lines {small:.2} ms, 50,000 lines {large:.2} ms ({:.2} times)",
        large / small
    );
}
