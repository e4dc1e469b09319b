//! What can be measured through the console and the command line.

use crate::support::{Sandbox, json};
use crate::{medians, timed};

const PROGRAMS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/bench/programs");

/// Whole processes, start included.
pub fn beside_lua() {
    let sandbox = Sandbox::new();
    for name in [
        "calls.cloud",
        "integers.cloud",
        "floats.2fs",
        "robot.2fs",
        "strings.cloud",
    ] {
        let path = format!("{PROGRAMS}/{name}");
        let twin = std::path::Path::new(&path).with_extension("lua");
        let unreached = std::fs::read_to_string(&path)
            .unwrap()
            .lines()
            .position(|line| line.contains("never"))
            .unwrap()
            + 1;
        let [ours, lua, luajit] = medians(5, || {
            let mut output = json!(null);
            let ours = timed(|| {
                let mut console = sandbox.console_with(&[&path, "--no-saved"]);
                console.ok(&[&format!("break {unreached}")]);
                output =
                    console.expect("continue", json!({ "status": "finished" }))["output"].clone();
            });
            let peer = |command| {
                timed(|| {
                    assert_eq!(
                        sandbox
                            .shell(&format!("{command} '{}'", twin.display()))
                            .stdout,
                        output
                    )
                })
            };
            [ours, peer("lua5.4"), peer("luajit -joff")]
        });
        println!(
            "  {name:15} {ours:5.0} ms   lua5.4 {lua:5.0} ms ({:.2})   luajit -joff {luajit:5.0} ms ({:.2})",
            ours / lua,
            ours / luajit
        );
    }
}

/// The time of a loop with the breakpoint, less its time without.
pub fn false_condition() {
    const OUR_HITS: u32 = 100_000_000;
    const PDB_HITS: u32 = 200_000;
    let sandbox = Sandbox::with(&[
        (
            "a.cloud",
            &format!(
                "begin\nint total = 0;\nfor (int i = 0; i < {OUR_HITS}; i += 1)\ntotal += i;\nendfor\nend"
            ),
        ),
        (
            "a.py",
            &format!(
                "def main():\n    total = 0\n    for i in range({PDB_HITS}):\n        total += i\nmain()\n"
            ),
        ),
    ]);
    let ours = |command| {
        let mut console = sandbox.console_with(&["a.cloud", "--no-saved"]);
        console.ok(&[command]);
        timed(|| drop(console.expect("continue", json!({ "status": "finished" })))) * 1e6
            / f64::from(OUR_HITS)
    };
    let pdb = |command| {
        let script = format!("printf '{command}\\ncontinue\\nquit\\n' | python3 -m pdb a.py");
        timed(|| assert!(sandbox.shell(&script).stdout.contains("finished"))) * 1e6
            / f64::from(PDB_HITS)
    };
    let [ours, pdb] = medians(5, || {
        [
            ours("break 4 if i % 7 == 9") - ours("bt"),
            pdb("break 4, i %% 7 == 9") - pdb("where"),
        ]
    });
    println!(
        "  {ours:.1} ns a hit   pdb {pdb:.0} ns ({:.0} times)",
        pdb / ours
    );
}

/// A loop of 24 million steps with a question that never stops it, against the same without.
pub fn questions() {
    let source = "beginEZ
int quiet = 0.
int same = 5.
int total = 0.
string name = \"idle\".
for (int i = 0; i < 6000000; i++)
total = total + i % 7.
same = 5.
endfor
endEZ";
    let sandbox = Sandbox::with(&[("a.2ez", source)]);
    let time = |question: &str, is_backwards: bool| {
        let mut console = sandbox.console_with(&["a.2ez", "--no-saved"]);
        console.ok(&["step 4"]);
        if is_backwards {
            console.ok(&["continue", "reverse-step", question]);
            return timed(|| {
                drop(console.expect("reverse-continue", json!({ "status": "paused" })))
            });
        }
        console.ok(&[question]);
        timed(|| drop(console.expect("continue", json!({ "status": "finished" }))))
    };
    for (question, is_backwards) in [
        ("watch quiet", false),
        ("watch quiet", true),
        ("watch same", false),
        ("watch same", true),
        ("break 7 if name == \"busy\"", false),
        ("break 7 if sensor0 < 0", false),
    ] {
        let [plain, asking] = medians(11, || [time("bt", false), time(question, is_backwards)]);
        let way = if is_backwards {
            "backwards"
        } else {
            "forwards"
        };
        println!(
            "  {question:26} {way:9} {asking:4.0} ms   plain {plain:4.0} ms ({:.2})",
            asking / plain
        );
    }
}

pub fn time_travel() {
    let computing = "begin int n = 0, sum = 0; while (True) n += 1; sum += n % 7; endwhile end";
    let printing = "begin int n = 0; while (True) n += 1; print(n); endwhile end";
    let moving = "START int n = 0; while (1) << n = n + 1; Move(5); Turn(1); >> END";
    let runs = [
        ("computing", computing, 200_000_000_u64),
        ("computing", computing, 1_000_000_000),
        ("printing", printing, 1_000_000_000),
        ("moving", moving, 1_000_000_000),
    ];
    for (name, source, steps) in runs {
        let sandbox = Sandbox::with(&[("a.txt", source)]);
        // On the screen, where an answer does not repeat all the output as the console's JSON does.
        let terminal = sandbox.open_with(
            &["a.txt", "--max-steps", &steps.to_string()],
            (120, 40),
            &[],
        );
        let forward = timed(|| {
            terminal.press("c");
            while !terminal.text().contains("step limit") {
                std::thread::sleep(std::time::Duration::from_millis(5));
            }
        });
        let mut times = Vec::new();
        for target in (1..=20).map(|index| steps / 21 * (index * 8 % 21) + index * 12_347) {
            terminal
                .press(&format!(":goto {target}"))
                .sees(&format!("goto {target}"));
            times.push(timed(|| {
                _ = terminal.press("\r").sees(&format!("step {target}\n"))
            }));
            times.push(timed(|| {
                _ = terminal.press("S").sees(&format!("step {}\n", target - 1))
            }));
        }
        times.sort_by(f64::total_cmp);
        let (median, worst) = (times[times.len() / 2], times[times.len() - 1]);
        let status =
            std::fs::read_to_string(format!("/proc/{}/status", terminal.pid())).unwrap_or_default();
        let peak = status.lines().find_map(|line| {
            line.strip_prefix("VmHWM:")?
                .trim()
                .strip_suffix(" kB")?
                .parse::<f64>()
                .ok()
        });
        println!(
            "  {name:9} {steps:10} steps in {forward:5.0} ms   key to screen: median {median:.1} ms, worst {worst:.1} ms (1/{:.0})   peak {:.0} MB",
            forward / worst,
            peak.unwrap_or(f64::NAN) / 1000.0
        );
    }
}

/// A thousand submissions on five worlds. A tenth of them never end.
pub fn grading() {
    let sandbox = Sandbox::with_samples();
    let sample = |name: &str| sandbox.read(&format!("samples/{name}"));
    let kinds = [
        "grid/maze.grid",
        "class/seat-01.grid",
        "class/seat-02.txt",
        "class/seat-03.grid",
        "grid/spiral.grid",
        "class/seat-04.txt",
    ];
    let maze = sample("grid/maze.grid")
        .replace("while not: can(grab(1))", "repeat 40 times")
        .replace("grab(1);", "");
    for index in 0..1000 {
        let text = match (index % 10, index % kinds.len()) {
            (0, _) => {
                "{ while not: can(jump(0, 0)) { if can(walk(1)) { walk(1) } else turn(right) } }"
                    .to_owned()
            }
            (_, 0 | 4) => maze.clone(),
            (_, kind) => sample(kinds[kind]),
        };
        sandbox.write(&format!("class/{index:04}/program.txt"), text);
    }
    for size in [6, 8, 12, 20, 40] {
        sandbox.write(&format!("worlds/{size}.toml"), format!("kind = \"grid\"\nsize = {size}\nballoons = [[2, 1]]\nrobot.facing = \"east\"\ngoal.balloons = []"));
    }
    let [time] = medians(5, || {
        let mut ran = None;
        let time = timed(|| {
            ran = Some(sandbox.run(&["grade", "class", "--world", "worlds", "--format", "json"]))
        });
        let rows = ran.unwrap().json_lines();
        assert_eq!(
            (
                rows.len(),
                rows.iter().filter(|row| row["status"] == "endless").count()
            ),
            (5000, 500)
        );
        [time]
    });
    println!("  1000 programs on 5 worlds in {time:.0} ms");
}

/// A hundred programs in 200 random worlds. All are right, so each must be run in every world.
pub fn exploring() {
    let sandbox = Sandbox::new();
    let program = "{ repeat 12 times { while can(walk(1)) { walk(1); if can(grab(1)) { grab(1) } else nop() }; turn(right) } }";
    sandbox.write("solution.grid", program);
    sandbox.write(
        "class/world.toml",
        "kind = \"grid\"\nrandom = { obstacles = 5, balloons = 6, robot = true }",
    );
    for index in 0..100 {
        sandbox.write(&format!("class/{index}.grid"), program);
    }
    let [time] = medians(5, || {
        let arguments = [
            "grade",
            "class",
            "--reference",
            "solution.grid",
            "--explore",
            "200",
        ];
        [timed(|| {
            let report = sandbox.run(&arguments).stdout;
            assert!(report.contains("(200 random worlds)") && report.contains("100 of 100"));
        })]
    });
    println!("  100 programs in 200 random worlds in {time:.0} ms");
}
