//! Zips, and their limits.

use super::*;
use crate::support::zip;

/// Grades a zip that has `ana.grid`, which is right, and `bob.zip`.
fn with_bob(bobs: Vec<u8>) -> Vec<serde_json::Value> {
    let sandbox = Sandbox::with(&[("east.toml", EAST)]);
    sandbox.write(
        "in.zip",
        zip([("ana.grid", SOLUTION.into()), ("bob.zip", bobs)]),
    );
    let rows = sandbox
        .run(&[
            "grade",
            "in.zip",
            "--world",
            "east.toml",
            "--format",
            "json",
        ])
        .json_lines();
    assert_has(
        &rows[0],
        json!({ "path": "in.zip/ana.grid", "passed": true }),
    );
    rows
}

fn bob_is_told(bobs: Vec<u8>, saying: &str) {
    assert_has(
        &with_bob(bobs)[1],
        json!({ "passed": false, "message": format!("*{saying}*") }),
    );
}

#[test]
fn zips_go_four_deep() {
    let nested = |times| {
        (0..times).fold(zip([("a.grid", SOLUTION)]), |inner, _| {
            zip([("z.zip", inner)])
        })
    };
    assert_has(
        &with_bob(nested(2))[1],
        json!({ "path": "in.zip/bob.zip/z.zip/z.zip/a.grid", "passed": true }),
    );
    bob_is_told(nested(3), "more than 4 zips inside one another");
}

#[test]
fn a_students_zip_that_is_past_a_limit_fails_that_student_alone() {
    let large = vec![b' '; (4 << 20) + 1];
    bob_is_told(zip([("a.grid", &large)]), "larger than 4 MiB");
    bob_is_told(
        zip((0..17).map(|n| (format!("{n}.txt"), &large))),
        "more than 64 MiB",
    );
    bob_is_told(
        zip((0..5001).map(|n| (format!("{n}.txt"), ""))),
        "more than 5000 files",
    );
    bob_is_told(b"PK\x03\x04 and no more".into(), "damaged");
}

#[test]
fn a_file_with_a_password_or_a_wrong_checksum_says_so() {
    let sound = zip([("a.grid", SOLUTION)]);
    let directory = sound.windows(4).position(|it| it == b"PK\x01\x02").unwrap();
    // The offsets, in a directory entry, of the flags and of the checksum.
    for (offset, saying) in [(8, "password"), (16, "damaged")] {
        let mut bytes = sound.clone();
        bytes[directory + offset] ^= 1;
        bob_is_told(bytes, saying);
    }
}

#[test]
fn a_download_that_is_past_a_limit_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("many.zip", zip((0..50_001).map(|n| (format!("{n}"), ""))));
    sandbox
        .run_capped("grade many.zip")
        .is_refused("more than 50000 files");
    let large = vec![b' '; 4 << 20];
    let student = zip((0..15).map(|n| (format!("{n}.csv"), &large)));
    sandbox.write(
        "large.zip",
        zip((0..9).map(|n| (format!("{n}.zip"), &student))),
    );
    sandbox
        .run_capped("grade large.zip")
        .is_refused("more than 512 MiB");
    sandbox.write("cut.zip", &student[..1000]);
    sandbox
        .run(&["grade", "cut.zip"])
        .is_refused("cut.zip: the zip is damaged or cut short");
}

#[test]
fn no_name_in_a_zip_leads_to_the_disk() {
    let sandbox = Sandbox::with(&[("a.grid", "{ nop() }"), ("log.csv", "t,altitude\n0,5")]);
    let world = format!("kind = \"drone\"\nflight = {:?}", sandbox.path("log.csv"));
    let files = [
        ("../a.grid", SOLUTION),
        ("/a.grid", SOLUTION),
        ("..\\..\\b.grid", SOLUTION),
        ("c.cloud", "begin end"),
        ("c.world.toml", &world),
    ];
    sandbox.write("in.zip", zip(files));
    let rows = sandbox
        .run(&["grade", "in.zip", "--format", "json"])
        .json_lines();
    let ran = |path| json!({ "path": path, "step": 15 });
    assert_has(
        &rows.clone().into(),
        json!([{ "step": 15 }, { "step": 15 }, ran("in.zip/b.grid"), { "message": "*only files in that zip*" }]),
    );
    assert_has(
        &sandbox.json(&["run", "in.zip/a.grid"]),
        json!({ "step": 15 }),
    );
    assert_eq!(std::fs::read_dir(sandbox.path("")).unwrap().count(), 3);
}
