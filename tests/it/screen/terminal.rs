//! The terminal as a resource: bytes sent, slow and dead links, signals, and giving it back.

use std::io::{BufRead, BufReader, Write};
use std::time::Duration;

use super::*;
use crate::robot::{SPY, STUCK, requests};
use crate::support::pty::{Link, Terminal};
use crate::support::{binary, eventually, is_alive, json, signal};

const SPINNER: &str =
    "beginEZ\nint n = 0.\nwhile (true)\nmove. turn<-(right). n++.\nezout<-(n).\nendwhile\nendEZ";

#[test]
fn idle_it_sends_nothing_and_does_nothing() {
    let sandbox = hops();
    let terminal = sandbox.open(&["hops.grid"]);
    terminal.press("s").sees("step 1").settle();
    // In hundredths of a second, where the system tells.
    let cpu = || -> Option<u64> {
        let stat = std::fs::read_to_string(format!("/proc/{}/stat", terminal.pid())).ok()?;
        stat.split(' ')
            .skip(13)
            .take(2)
            .map(|ticks| ticks.parse::<u64>().ok())
            .sum()
    };
    let (bytes, ticks) = (terminal.received().len(), cpu());
    std::thread::sleep(Duration::from_millis(2500));
    assert_eq!(terminal.received().len(), bytes);
    assert!(cpu() <= ticks.map(|ticks| ticks + 5));
}

#[test]
fn a_step_sends_a_median_of_at_most_600_bytes() {
    let sandbox = Sandbox::with_samples();
    for (sample, theme) in [
        ("grid/maze.grid", "default"),
        ("grid/maze.grid", "dark"),
        ("grid/harvest.grid", "projector"),
        ("tooez/wall.2ez", "default"),
        ("2fsharp/corridor.2fs", "default"),
        ("cloud/survey.cloud", "default"),
        ("mars/gauntlet.mars", "default"),
    ] {
        let args = [&*format!("samples/{sample}"), "--theme", theme];
        let terminal = sandbox.open_with(&args, (120, 40), &[("COLORTERM", "truecolor")]);
        let mut before = terminal.settle().received().len();
        let mut sizes: Vec<_> = (1..=41)
            .map(|step| {
                let after = terminal
                    .press("s")
                    .sees(&format!("step {step}\n"))
                    .settle()
                    .received()
                    .len();
                after - std::mem::replace(&mut before, after)
            })
            .collect();
        sizes.sort();
        println!("{sample}: a median of {} bytes", sizes[20]);
        assert!(sizes[20] <= 600, "{sample}: {sizes:?}");
    }
}

#[test]
fn on_a_slow_link_frames_are_dropped_instead_of_queued() {
    let sandbox = Sandbox::with(&[("a.2ez", SPINNER)]);
    for start in ["++++++ ", "c"] {
        let terminal = sandbox.open_with(&["a.2ez"], (120, 40), &[]);
        terminal
            .press(start)
            .sees("pause ")
            .no_longer_sees("step 0")
            .set_link(Link::Slow);
        let first = terminal.received().len();
        assert!(eventually(|| terminal.received().len() > first + 9_000));
        let before = terminal.received().len();
        let backlog = terminal.press(" ").sees("· paused").received().len() - before;
        assert!(backlog < 8_000, "{backlog} bytes stood before the pause");
    }
}

#[test]
fn a_stalled_link_does_not_keep_it_from_ending() {
    let sandbox = Sandbox::with(&[("a.2ez", SPINNER)]);
    let mut terminal = sandbox.open_with(&["a.2ez"], (250, 70), &[]);
    terminal.set_link(Link::Stalled);
    // Each Ctrl-L draws the whole screen, until the buffers are full.
    for _ in 0..30 {
        terminal.press("]\x0c");
        std::thread::sleep(Duration::from_millis(20));
    }
    signal("TERM", terminal.pid());
    assert_eq!(terminal.exit_code(), 143);
    assert!(!terminal.is_raw());
}

#[test]
fn a_signal_saves_the_breakpoints_and_restores_the_terminal() {
    for (name, code) in [("TERM", 143), ("INT", 130), ("HUP", 129)] {
        let sandbox = hops();
        let mut terminal = sandbox.open(&["hops.grid"]);
        terminal.press("b").sees("breakpoint 1");
        signal(name, terminal.pid());
        assert_eq!(terminal.exit_code(), code);
        terminal.is_restored();
        sandbox.open(&["hops.grid"]).sees("● 1");
    }
}

#[test]
fn a_hang_up_ends_it_and_stops_the_robot() {
    let sandbox = Sandbox::with(&[("a.2fs", "START Move(100); END")]);
    let mut terminal = sandbox.open(&["a.2fs", "--robot", STUCK]);
    terminal.press("bc");
    assert!(eventually(|| requests(&sandbox).len() == 2));
    terminal.hang_up();
    assert_eq!(terminal.exit_code(), 129);
    assert_eq!(requests(&sandbox)[..3], ["hello", "move", "stop"]);
    assert!(eventually(|| !is_alive(&sandbox.read("helper"))));
    sandbox
        .console_with(&["a.2fs"])
        .expect("bt", json!({ "breakpoints": [{ "line": 1 }] }));
}

#[test]
fn ctrl_z_suspends_and_fg_resumes() {
    let sandbox = hops();
    let shell = sandbox.spawn("sh", &["-i"], (80, 24), &[("PS1", "ready$ ")]);
    shell
        .sees("ready$")
        .press("robostep hops.grid\r")
        .sees("q quit")
        .press("s")
        .sees("step 1")
        .press("\x1a")
        .sees("Stopped");
    assert!(!shell.screen().alternate_screen());
    shell
        .press("fg\r")
        .sees("step 1")
        .press("s")
        .sees("step 2")
        .press("q")
        .sees("ready$");
}

#[test]
fn ctrl_z_with_no_shell_to_return_to_carries_on() {
    let sandbox = hops();
    let terminal = sandbox.open(&["hops.grid"]);
    let before = terminal.settle().received().len();
    terminal.press("\x1a");
    assert!(eventually(|| terminal.received().len() > before + 500));
    terminal.sees("q quit").press("s").sees("step 1");
}

/// Writes the remote process's id to the file `pid`.
fn over_ssh(sandbox: &Sandbox, arguments: &str) -> Terminal {
    let ssh =
        std::env::var("ROBOSTEP_TEST_SSH").expect("the ssh command, with its options and host");
    let settings = sandbox
        .environment()
        .into_iter()
        .map(|(name, value)| format!("{name}={}", shell_words::quote(&value)));
    let remote = format!(
        "cd '{}' && echo $$ > pid && exec env {} robostep {arguments}",
        sandbox.path("").display(),
        settings.collect::<Vec<_>>().join(" ")
    );
    let local = format!("exec {ssh} -t {}", shell_words::quote(&remote));
    sandbox.spawn("sh", &["-c", &local], (100, 30), &[])
}

#[test]
#[ignore = "needs the sshd that .ci/run starts"]
fn a_link_that_drops_in_mid_run_is_connected_again_and_resumed() {
    let sandbox = Sandbox::with(&[(
        "a.2fs",
        "START\nint far;\nask far;\nTurn(90);\nMove(far);\nprint far;\nEND",
    )]);
    let terminal = over_ssh(&sandbox, &format!("a.2fs --robot '{SPY} --speed 90'"));
    terminal
        .sees("REAL ROBOT")
        .press("c")
        .sees("far (int)")
        .press("900\r");
    assert!(eventually(
        || requests(&sandbox).contains(&"move".to_owned())
    ));
    signal("KILL", terminal.pid());
    assert!(eventually(|| !is_alive(&sandbox.read("pid"))));

    sandbox.write("requests", "");
    let terminal = over_ssh(&sandbox, &format!("a.2fs --robot '{SPY}'"));
    terminal
        .sees("press Enter to resume")
        .press("\r")
        .sees("far = 900");
    terminal.press("c").sees("`confirm` lets it do `move");
    let count = |wanted| requests(&sandbox).iter().filter(|op| *op == wanted).count();
    assert_eq!(count("move"), 0);
    terminal.press("Yc").sees("finished").sees("(1900,1000)");
    assert_eq!((count("turn"), count("move")), (0, 1));
}

#[test]
#[ignore = "needs the sshd that .ci/run starts"]
fn through_a_real_ssh_connection_that_then_drops() {
    let sandbox = hops();
    let terminal = over_ssh(&sandbox, "hops.grid");
    terminal
        .sees("q quit")
        .press("nnb")
        .sees("at (2,1)")
        .sees("breakpoint 1: line 7")
        .press("S")
        .sees("step 3");
    sandbox.write("hops.grid", HOPS.replace("far 1", "far 3"));
    terminal.sees("at (4,1)").resize(50, 14).sees("tab panel");
    assert!(is_alive(&sandbox.read("pid")));
    signal("KILL", terminal.pid());
    assert!(eventually(|| !is_alive(&sandbox.read("pid"))));
    sandbox
        .console_with(&["hops.grid"])
        .expect("bt", json!({ "breakpoints": [{ "line": 7 }] }));
}

#[test]
fn the_linux_console_gets_only_what_its_font_has() {
    let sandbox = Sandbox::with_samples();
    for sample in [
        "samples/tooez/wall.2ez",
        "samples/cloud/survey.cloud",
        "samples/grid/maze.grid",
    ] {
        let terminal = sandbox.open_with(&[sample], (120, 40), &[("TERM", "linux")]);
        let screen = terminal.press("bc").sees("finished").text();
        let picture = sandbox
            .spawn(binary(), &["run", sample], (120, 40), &[("TERM", "linux")])
            .sees("finished")
            .text();
        let foreign = |symbol: &char| {
            !symbol.is_ascii() && !"─│┌┐└┘├┤┬┴┼═║█▀▄▲▼►◄↑↓→←○°■·∙²".contains(*symbol)
        };
        assert_eq!(
            screen.chars().chain(picture.chars()).find(foreign),
            None,
            "{screen}\n{picture}"
        );
        assert!(screen.contains('─'));
    }
}

#[test]
fn a_vt100_gets_no_colour_and_no_mouse() {
    let sandbox = hops();
    let vt100 = [("TERM", "vt100")];
    let mut terminal = sandbox.open_with(&["hops.grid", "--theme", "dark"], (80, 24), &vt100);
    terminal
        .press("sM")
        .sees("does not report the mouse")
        .press("q");
    assert_eq!(terminal.exit_code(), 0);
    sandbox.write("bad.grid", "{ wlak(1) }");
    let checked = sandbox.spawn(binary(), &["check", "bad.grid"], (80, 24), &vt100);
    let sent = String::from_utf8(
        [
            terminal.settle().received(),
            checked.sees(": no").received(),
        ]
        .concat(),
    )
    .unwrap();
    for sequence in sent.split("\x1b[").skip(1) {
        let end = sequence
            .find(|letter: char| letter.is_ascii_alphabetic())
            .unwrap();
        let is_colour = sequence[end..].starts_with('m')
            && sequence[..end].split(';').any(|code| code.len() > 1);
        assert!(!is_colour && !sequence.starts_with("?100"), "{sequence:?}");
    }
}

#[test]
fn under_nohup_the_console_outlives_a_hang_up() {
    let sandbox = hops();
    let mut child = sandbox
        .command("nohup", &[binary(), "console", "hops.grid"])
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap())
        .lines()
        .map(Result::unwrap);
    assert!(lines.next().unwrap().starts_with("step 0"));
    signal("HUP", child.id());
    std::thread::sleep(Duration::from_millis(200));
    child
        .stdin
        .take()
        .unwrap()
        .write_all(b"continue\n")
        .unwrap();
    assert!(lines.any(|line| line.starts_with("finished")));
    assert!(child.wait().unwrap().success());
}
