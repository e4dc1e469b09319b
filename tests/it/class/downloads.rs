//! A class as a course's site gives it.

use super::*;
use crate::support::zip;

const WRONG: &str = "{ nop() }";
const PDF: &str = "%PDF-1.4";

/// Each row's student, status and verdict. They must be the same from a folder, from a zip, and
/// from a zip of a folder.
#[track_caller]
fn check(files: &[(&str, &str)], expected: &[&str]) -> Vec<serde_json::Value> {
    let sandbox = Sandbox::with(&[("east.toml", EAST)]);
    for (name, text) in files {
        sandbox.write(&format!("in/{name}"), text);
    }
    sandbox.write("in.zip", zip(files.iter().copied()));
    sandbox.write(
        "wrapped.zip",
        zip(files
            .iter()
            .map(|(name, text)| (format!("Lab 1/{name}"), text))),
    );
    let grade = |class| {
        sandbox
            .run(&["grade", class, "--world", "east.toml", "--format", "json"])
            .json_lines()
    };
    for class in ["in", "in.zip", "wrapped.zip"] {
        let brief = |row: &serde_json::Value| {
            let verdict = if row["passed"] == true {
                "pass"
            } else {
                row["status"].as_str().unwrap()
            };
            format!("{}: {verdict}", row["student"].as_str().unwrap())
        };
        assert_eq!(
            grade(class).iter().map(brief).collect::<Vec<_>>(),
            expected,
            "{class}"
        );
    }
    grade("in")
}

#[test]
fn moodle() {
    let typed = format!(
        "<html><body><p>{}</p></body></html>",
        SOLUTION.replace(' ', "&nbsp;")
    );
    let rows = check(
        &[
            ("Zoë Ng_5_assignsubmission_file_/lab/main.txt", SOLUTION),
            ("Zoë Ng_5_assignsubmission_file_/notes.txt", "Dear teacher"),
            (
                "Zoë Ng_5_assignsubmission_onlinetext_/onlinetext.html",
                "<p>See the file.</p>",
            ),
            ("Álvarez Ruiz_1_assignsubmission_file/a.grid", WRONG),
            (
                "Bo Li_2_assignsubmission_onlinetext_/onlinetext.html",
                &typed,
            ),
            ("Bo Li_3_assignsubmission_file_flat.txt", WRONG),
            ("Cy_4_assignsubmission_file_/report.pdf", PDF),
            ("Di_6_assignsubmission_file_/essay.docx", "PK\x03\x04"),
        ],
        &[
            "Álvarez Ruiz: finished",
            "Bo Li (2): pass",
            "Bo Li (3): finished",
            "Cy: missing",
            "Di: missing",
            "Zoë Ng: pass",
        ],
    );
    assert_has(
        &rows[3],
        json!({ "passed": false, "message": "*the student sent `report.pdf`*" }),
    );
    assert_has(
        &rows[4],
        json!({ "message": "*`essay.docx`: this is a Word document*" }),
    );
}

#[test]
fn blackboard() {
    let rows = check(
        &[
            ("Lab_1_j_smith_attempt_2026-10-01-10-11-12.txt", SOLUTION),
            ("Lab_1_j_smith_attempt_2026-10-01-10-11-12_a.txt", WRONG),
            (
                "Lab_1_j_smith_attempt_2026-10-02-09-00-00.txt",
                "Name: J Smith",
            ),
            ("Lab_1_j_smith_attempt_2026-10-02-09-00-00_b.txt", SOLUTION),
            ("Lab_1_m_smith_attempt_2026-10-01-10-11-12_a.txt", SOLUTION),
            (
                "Lab_1_m_smith_attempt_2026-10-01-10-11-13.txt",
                "Name: M Smith",
            ),
            ("Lab_1_kim_attempt_2026-10-01-10-11-12_a.txt", WRONG),
        ],
        &["j_smith: pass", "kim: finished", "m_smith: missing"],
    );
    assert_has(
        &rows[2],
        json!({ "message": "*sent no file; an earlier attempt does not count*" }),
    );
}

#[test]
fn canvas() {
    check(
        &[
            ("leeana_101_9001_maze.txt", WRONG),
            ("leeana_101_10002_maze-1.txt", SOLUTION),
            ("kimbo_102_9003_first.txt", SOLUTION),
            ("kimbo_LATE_102_9004_second.txt", WRONG),
            ("ngcy_103_9005_photo.pdf", PDF),
            ("ngdi_104_link.html", "<a>my page</a>"),
        ],
        &[
            "kimbo: finished",
            "leeana: pass",
            "ngcy: missing",
            "ngdi: missing",
        ],
    );
}

#[test]
fn brightspace() {
    check(
        &[
            ("index.html", "<html>"),
            ("71-55 - Ana Lee-Ng - Sep 30, 2026 1159 PM/a.txt", WRONG),
            ("71-55 - Ana Lee-Ng - Oct 2, 2026 1205 AM/a.txt", WRONG),
            ("71-55 - Ana Lee-Ng - Oct 2, 2026 1005 AM/a.txt", WRONG),
            ("71-55 - Ana Lee-Ng - Oct 2, 2026 105 PM/b.txt", SOLUTION),
            ("72-55 - Bo Kim - Oct 2, 2026 905 AM - flat.txt", WRONG),
        ],
        &["Ana Lee-Ng: pass", "Bo Kim: finished"],
    );
}

#[test]
fn plain_files_folders_and_sections() {
    check(
        &[
            ("seat10.txt", WRONG),
            ("seat2.txt", SOLUTION),
            ("task.pdf", PDF),
        ],
        &["seat2: pass", "seat10: finished"],
    );
    check(
        &[
            ("ana/src/a.txt", SOLUTION),
            ("ana/old/a.txt", WRONG),
            ("bo/src/a.txt", WRONG),
            ("cy/a.pdf", PDF),
        ],
        &["ana: finished", "ana: pass", "bo: finished", "cy: missing"],
    );
    check(
        &[
            ("am/ana/a.txt", SOLUTION),
            ("am/cy/a.txt", WRONG),
            ("pm/bo/a.txt", WRONG),
            ("pm/di/a.txt", WRONG),
        ],
        &["ana: pass", "bo: finished", "cy: finished", "di: finished"],
    );
}

#[test]
fn an_empty_folder_or_zip_is_a_student_too() {
    for suffix in ["", "_1_assignsubmission_file_"] {
        let sandbox = Sandbox::with(&[(&format!("in/Ana{suffix}/a.txt"), SOLUTION)]);
        std::fs::create_dir(sandbox.path(&format!("in/Bo{suffix}"))).unwrap();
        sandbox.write(&format!("in/Cy{suffix}/work.zip"), zip([("a.pdf", PDF)]));
        let ran = sandbox.run(&["grade", "in"]);
        assert!(
            ran.stdout
                .contains("1 of 3 passed; 2 students sent no readable program"),
            "{ran:?}"
        );
    }
}

#[test]
fn the_gradebook_has_a_row_for_each_student_and_opens_in_excel() {
    let sandbox = Sandbox::with(&[
        ("in/worlds/far.toml", EAST),
        (
            "in/worlds/near.toml",
            &format!("size = 4\n{}", EAST.replace('8', "4")),
        ),
        (
            "in/Zoë_1_assignsubmission_file_/far.txt",
            "{ walk(7, east) }",
        ),
        (
            "in/Zoë_1_assignsubmission_file_/near.txt",
            "{ walk(3, east) }",
        ),
        ("in/Álvarez, J_2_assignsubmission_file_/a.txt", SOLUTION),
        ("in/=cmd_3_assignsubmission_file_/a.pdf", PDF),
    ]);
    let csv = sandbox
        .run(&["grade", "in", "--by", "student", "--format", "csv"])
        .stdout;
    let csv = csv.strip_prefix('\u{feff}').unwrap().replace("\r\n", "¶\n");
    let table = sandbox.run(&["grade", "in", "--by", "student"]).stdout;
    expect_test::expect![[r#"
        student,passed,worlds_passed,worlds,programs,message,in far,in near¶
        '=cmd,false,0,2,0,no readable program; the student sent `a.pdf`,0,0¶
        "Álvarez, J",true,2,2,1,,1,1¶
        Zoë,false,1,2,2,"near: line 1: cannot walk 7 east from (1,1): (5,1) is off the 4 by 4 board",1,0¶
        worlds: worlds/far.toml, worlds/near.toml

        student     passed  far   near  why
        =cmd        0 of 2  FAIL  FAIL  no readable program; the student sent `a.pdf`
        Álvarez, J  2 of 2  pass  pass
        Zoë         1 of 2  pass  FAIL  the best of 2 programs; near: line 1: cannot walk 7 east from (1,1): (5,1) is off the 4 by 4 board

        1 of 3 students passed; skipped 1 PDF
    "#]].assert_eq(&(csv + &table));
}

#[test]
fn a_group_is_told_from_a_student() {
    let cases: [(&[&str], &[&str]); 7] = [
        (
            &["subs/ann/a.grid", "subs/bo/a.grid", "key.grid"],
            &["ann", "bo", "key"],
        ),
        (
            &["subs/ann/a.grid", "subs/bo/a.grid", "handout/h.pdf"],
            &["ann", "bo", "handout"],
        ),
        (
            &["A/ann/a.grid", "A/bo/a.grid", "late/zed/a.grid"],
            &["ann", "bo", "zed"],
        ),
        (
            &["A/ann/a.grid", "A/bo/a.grid", "B/cy/a.grid", "B/di/r.pdf"],
            &["ann", "bo", "cy", "di"],
        ),
        (
            &[
                "ann/v1/a.grid",
                "ann/v2/a.grid",
                "bo/src/a.grid",
                "bo/test/a.grid",
            ],
            &["ann", "bo"],
        ),
        (
            &["ann/a.grid", "bo/a.grid", "cy/lab_2026_1001_a.grid"],
            &["ann", "bo", "cy"],
        ),
        (
            &["maria.lopez", "maria.garcia"],
            &["maria.garcia", "maria.lopez"],
        ),
    ];
    for (files, students) in cases {
        let sandbox = Sandbox::new();
        for file in files {
            let content = if file.ends_with("pdf") {
                "%PDF-1.4"
            } else {
                SOLUTION
            };
            sandbox.write(&format!("in/{file}"), content);
        }
        let rows = sandbox
            .run(&["grade", "in", "--by", "student", "--format", "json"])
            .json_lines();
        let found: Vec<_> = rows
            .iter()
            .map(|row| row["student"].as_str().unwrap())
            .collect();
        assert_eq!(found, students, "{files:?}");
    }
}

#[test]
fn a_student_who_may_be_a_group_is_named_in_a_warning() {
    let files = ["in/subs/ann/a.grid", "in/subs/bo/a.grid", "in/key/a.grid"];
    let ran =
        Sandbox::with(&files.map(|file| (file, SOLUTION))).run(&["grade", "in", "--format", "csv"]);
    assert!(
        ran.stderr.contains("count as one student's in `subs`"),
        "{}",
        ran.stderr
    );
}
