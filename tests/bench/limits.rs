//! Inputs that are as large as `docs/limits.md` allows, each with 1 GB of address space.

use crate::support::{Sandbox, json, zip};
use crate::timed;

/// Writes the files of one trial, and returns its arguments.
type Trial = fn(&Sandbox) -> &'static str;

pub fn under_a_cap() {
    let trials: [(&str, Trial); 9] = [
        ("a flight log of 255 MiB", flight_log),
        ("a zip that unpacks to 508 MiB", heavy_zip),
        ("a zip of 50,000 programs", crowded_zip),
        ("a recording of 8 million values", crowded_recording),
        ("a recording of 127 MiB", heavy_recording),
        ("16 robots that print and send", team),
        ("10,000 random things of each kind", random_things),
        ("100,000 random worlds", exploring),
        ("500,000 requests to a robot", requests),
    ];
    for (name, prepare) in trials {
        let sandbox = Sandbox::new();
        let (arguments, mut ran) = (prepare(&sandbox), None);
        // Through a shell, a crash is a status.
        let script = format!("ulimit -v 1000000; robostep {arguments} 2>&1 >/dev/null; exit $?");
        let time = timed(|| ran = Some(sandbox.shell(&script)));
        let ran = ran.unwrap();
        let said: String = ran
            .stdout
            .lines()
            .next()
            .unwrap_or("")
            .chars()
            .take(90)
            .collect();
        let verdict = match ran.code {
            0 | 1 => "fits",
            2 => "is refused",
            _ => "CRASHED",
        };
        println!(
            "  {name:34} {verdict} {time:6.0} ms   status {}   {said}",
            ran.code
        );
    }
}

fn flight_log(sandbox: &Sandbox) -> &'static str {
    let mut log = String::from("t,altitude,temperature,inclination,acceleration\n");
    for row in 0.. {
        if log.len() > 255 << 20 {
            break;
        }
        let value = row * row % 7_u64;
        log += &format!("{row},{value},{},{},{}\n", row % 3, row % 5, row % 2);
    }
    sandbox.write("log.csv", log);
    sandbox.write("world.toml", "kind = \"drone\"\nflight = \"log.csv\"");
    sandbox.write("a.cloud", "begin print(get_altitude()); end");
    "run a.cloud"
}

fn heavy_zip(sandbox: &Sandbox) -> &'static str {
    let text = format!("{{ nop() }}{}", " ".repeat((4 << 20) - 9));
    sandbox.write("a.zip", zip((0..127).map(|n| (format!("{n}.grid"), &text))));
    "grade a.zip"
}

fn crowded_zip(sandbox: &Sandbox) -> &'static str {
    let files = (0..50_000).map(|n| (format!("{n}.grid"), "{ nop() }"));
    sandbox.write("a.zip", zip(files));
    "grade a.zip"
}

fn crowded_recording(sandbox: &Sandbox) -> &'static str {
    recording(sandbox, json!(vec!["1"; 7_990_000]))
}

fn heavy_recording(sandbox: &Sandbox) -> &'static str {
    recording(sandbox, json!(vec!["1".repeat(1 << 20); 127]))
}

fn recording(sandbox: &Sandbox, input: serde_json::Value) -> &'static str {
    sandbox.write("a.grid", "{ nop() }");
    sandbox.feed(&["console", "a.grid"], "save a\n");
    let mut recording: serde_json::Value =
        serde_json::from_str(&sandbox.read("a.robostep")).unwrap();
    recording["journal"]["input"] = input;
    sandbox.write("a.robostep", recording.to_string());
    "run a.robostep"
}

fn team(sandbox: &Sandbox) -> &'static str {
    let text = "x".repeat(990);
    let program = format!(
        "beginEZ int n = 0. while (true) n++. send<-(\"{text}\"). ezout<-(\"{text}\"). endwhile endEZ"
    );
    sandbox.write("a.2ez", program);
    let robot = |id| format!("{{ id = {id}, program = \"a.2ez\" }}");
    let robots = (2..=16).map(robot).collect::<Vec<_>>().join(", ");
    let world = format!("kind = \"arena\"\nmaster = \"a.2ez\"\nrobots = [{robots}]");
    sandbox.write("world.toml", world);
    "run a.2ez --max-steps 3000000"
}

fn random_things(sandbox: &Sandbox) -> &'static str {
    let random = "random = { obstacles = 10000, balloons = 10000, chips = 10000, robot = true }";
    sandbox.write(
        "world.toml",
        format!("kind = \"grid\"\nsize = 1000\n{random}"),
    );
    sandbox.write("a.grid", "{ while can(walk(1)) { walk(1) } }");
    "run a.grid"
}

fn exploring(sandbox: &Sandbox) -> &'static str {
    let world = "kind = \"grid\"\nrandom = { obstacles = 5, robot = true }";
    sandbox.write("class/world.toml", world);
    for name in ["class/a.grid", "right.grid"] {
        sandbox.write(name, "{ while can(walk(1)) { walk(1) } }");
    }
    "grade class --reference right.grid --explore 100000"
}

fn requests(sandbox: &Sandbox) -> &'static str {
    sandbox.write("a.2fs", "START while (1) << Read(0); >> END");
    "run a.2fs --robot 'robostep driver'"
}
