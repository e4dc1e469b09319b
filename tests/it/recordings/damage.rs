//! Recordings that are not as robostep wrote them.

use serde_json::Value as Json;

use super::*;

/// The recording with another value, and with the checksum that the manual describes.
fn altered(text: &str, pointer: &str, value: Json) -> Sandbox {
    let mut recording: Json = serde_json::from_str(text).unwrap();
    let checksum = recording.as_object_mut().unwrap().shift_remove("checksum");
    *recording.pointer_mut(pointer).expect(pointer) = value;
    let mut text = recording.to_string();
    if checksum.is_some() {
        text.pop();
        let hash = text.bytes().fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
        });
        text += &format!(",\"checksum\":\"{hash:016x}\"}}");
    }
    Sandbox::with(&[("run.robostep", &text)])
}

#[test]
fn one_that_has_changed_is_refused() {
    let away = midway();
    let whole = away.read("run.robostep");
    for (old, new) in [
        ("total = 0", "total = 1"),
        ("\"30\"", "\"31\""),
        ("\"version\":2", "\"version\":1"),
        ("\"version\":2", "\"version\":3"),
        ("checksum", "checksul"),
    ] {
        away.write("run.robostep", whole.replace(old, new));
        away.run(&["run", "run.robostep"])
            .is_refused("checksum, so it has changed since it was saved");
    }
}

#[test]
fn a_byte_order_mark_and_another_line_ending_are_no_damage() {
    let away = midway();
    let whole = away.read("run.robostep");
    for ending in ["", "\r\n", "\n\n"] {
        away.write(
            "run.robostep",
            format!("\u{feff}{}{ending}", whole.trim_end()),
        );
        assert_eq!(away.run(&["run", "run.robostep"]).stdout, "150\n");
    }
}

#[test]
fn one_that_is_cut_off_anywhere_is_refused() {
    let away = midway();
    let whole = away.read("run.robostep");
    for length in (0..whole.len() - 1).step_by(37) {
        away.write("cut.robostep", &whole[..length]);
        away.run(&["run", "cut.robostep"])
            .is_refused("cut.robostep: this recording is cut off");
    }
}

#[test]
fn a_flaw_is_refused_with_its_cause() {
    let text = include_str!("v1-robot.robostep");
    let program = json!({ "a.2fs": ADDER });
    for (pointer, value, cause) in [
        ("", json!([1]), "this is not a recording"),
        ("", json!({ "name": "x" }), "this is not a recording"),
        (
            "",
            json!({ "version": 3, "all": "new" }),
            "of version 3, from a newer robostep",
        ),
        ("/place/step", json!(-1), "damaged: invalid value"),
        (
            "/sources/language",
            json!("cobol"),
            "there is no language `cobol`",
        ),
        (
            "/sources/program",
            json!("../a.2fs"),
            "`../a.2fs` is not a plain file name",
        ),
        (
            "/sources/files",
            json!({ ".profile": "" }),
            "`.profile` is not a plain file name",
        ),
        (
            "/sources/files",
            program,
            "a.world.toml: the recording has no such file",
        ),
        (
            "/sources/files/a.world.toml",
            json!("kind = 'arena'\nmaster = '/etc/passwd'"),
            "the recording has no such file",
        ),
        (
            "/sources/files/a.world.toml",
            json!("kind = 'drone'\nflight = 'run.robostep'"),
            "the recording has no such file",
        ),
        ("/journal/preset", json!(99), "`preset` counts more lines"),
        (
            "/journal/changes/0/at/line",
            json!(99),
            "line 99, which has no such statement",
        ),
        (
            "/journal/replies/0/request",
            json!({ "op": "fly" }),
            "bad request",
        ),
        (
            "/journal/replies/0/outcome",
            json!({ "left": 1e9 }),
            "cannot be left of",
        ),
        (
            "/journal/replies/0/pose/at",
            json!([1e300, 0]),
            "too far away",
        ),
    ] {
        altered(text, pointer, value)
            .run(&["console", "run.robostep"])
            .is_refused(cause);
    }
}

#[test]
fn one_that_is_too_large_is_refused() {
    let away = Sandbox::with(&[(
        "many.robostep",
        &format!("{{\"version\":1,\"x\":[{}0]}}", "0,".repeat(8_000_000)),
    )]);
    away.run_capped("run many.robostep")
        .is_refused("at most 8000000 values");
    std::fs::File::create(away.path("huge.robostep"))
        .unwrap()
        .set_len(129 << 20)
        .unwrap();
    away.run_capped("run huge.robostep")
        .is_refused("larger than 128 MiB");
}

#[test]
fn one_that_replays_differently_says_so_and_opens() {
    let text = midway().read("run.robostep");
    for (pointer, value) in [
        ("/digest", json!("0")),
        ("/journal/input/1", json!("21")),
        ("/place/step", json!(u64::MAX)),
        (
            "/sources/files/a.2fs",
            json!(ADDER.replace("Move(n)", "Move(2 * n)")),
        ),
    ] {
        let away = altered(&text, pointer, value);
        for command in ["run", "console"] {
            let ran = away.run(&[command, "run.robostep", "--format", "json"]);
            assert!(
                ran.code == 0 && ran.stderr.contains("this run replays differently"),
                "{pointer}: {ran:?}"
            );
        }
    }
}

#[test]
fn its_word_is_not_taken_for_an_endless_loop_or_a_far_step() {
    let home = Sandbox::with(&[("a.2fs", "START int i = 0; while (1) << i = i + 1; >> END")]);
    home.run(&["run", "a.2fs", "--max-steps", "50", "--record", "r"]);
    let text = home.read("r.robostep");
    altered(&text, "/place/stop", json!("endless"))
        .console_with(&["run.robostep"])
        .expect("bt", json!({ "status": "paused", "step": 50 }));
    let ran = altered(&text, "/place/step", json!(u64::MAX)).run(&[
        "run",
        "run.robostep",
        "--max-steps",
        "999",
    ]);
    assert!(
        ran.code == 1
            && ran
                .stderr
                .contains("the run was saved at step 18446744073709551615"),
        "{ran:?}"
    );
}

#[cfg(unix)]
#[test]
fn extracting_never_follows_a_link() {
    let away = midway();
    std::fs::create_dir(away.path("out")).unwrap();
    std::os::unix::fs::symlink("../elsewhere", away.path("out/a.world.toml")).unwrap();
    away.console_with(&["run.robostep"])
        .refuses("extract out", "is not written over");
    assert_eq!(files_in(&away), ["out/a.world.toml", "run.robostep"]);
}
