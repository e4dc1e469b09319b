//! `check --diff` prints what `patch` needs to make the file that `--fix` saves.

use std::fs;

use crate::support::{Sandbox, binary, zip};

const BROKEN: &str = "# la canción\x1b\nbegin\n  int n = 2\n  n = 3;\n  n = 4;\n  n = 5;\n  if (True)\n    print(\"más\")\nend";

fn diff_of(sandbox: &Sandbox, path: &str) -> Vec<u8> {
    let mut command = sandbox.command(binary(), &["check", "--diff", path]);
    command.output().unwrap().stdout
}

/// A strict `patch`: each old line must be at its place, byte for byte.
fn patched(old: &[u8], diff: &[u8]) -> Vec<u8> {
    let old: Vec<_> = old.split_inclusive(|&byte| byte == b'\n').collect();
    let mut lines = diff.split_inclusive(|&it| it == b'\n').skip(2).peekable();
    let mut new = Vec::new();
    let mut next = 0;
    while let Some(line) = lines.next() {
        let mut text = &line[1..];
        if lines
            .next_if_eq(&b"\\ No newline at end of file\n")
            .is_some()
        {
            text = &text[..text.len() - 1];
        }
        if line[0] == b'@' {
            let number = str::from_utf8(text).unwrap().split(['-', ',', ' ']).nth(2);
            let start = number.unwrap().parse::<usize>().unwrap() - 1;
            new.extend(old[next..start].concat());
            next = start;
        }
        if let b' ' | b'-' = line[0] {
            assert_eq!(text, old[next]);
            next += 1;
        }
        if let b' ' | b'+' = line[0] {
            new.extend(text);
        }
    }
    [new, old[next..].concat()].concat()
}

#[test]
fn the_patched_file_is_the_fixed_file_however_it_was_saved() {
    let marked = format!("\u{feff}{BROKEN}\n").replace('\n', "\r\n");
    let files: [Vec<u8>; 9] = [
        BROKEN.into(),
        BROKEN.replace('\n', "\r\n").into(),
        (BROKEN.replace('\n', "\r") + "\r").into(),
        BROKEN.replace(";\n", ";\r\n").replace("2\n", "2\r").into(),
        format!("{BROKEN}\n\x1a").into(),
        encoding_rs::WINDOWS_1252.encode(BROKEN).0.into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into(),
    ];
    for old in files {
        let sandbox = Sandbox::new();
        sandbox.write("a.cloud", &old);
        let diff = diff_of(&sandbox, "a.cloud");
        assert_eq!(sandbox.run(&["check", "--fix", "a.cloud"]).code, 0);
        let fixed = fs::read(sandbox.path("a.cloud")).unwrap();
        assert_eq!(patched(&old, &diff), fixed, "{}", diff.escape_ascii());
    }
}

#[test]
fn json_has_the_exact_diff_if_it_can_and_otherwise_the_readable_one() {
    let sandbox = Sandbox::with(&[("a.cloud", "begin\r\nprint(\"é\")\r\nend")]);
    let exact = "--- a.cloud\n+++ a.cloud\n@@ -1,3 +1,3 @@\n begin\r\n-print(\"é\")\r\n+print(\"é\");\r\n end\n\\ No newline at end of file\n";
    assert_eq!(diff_of(&sandbox, "a.cloud"), exact.as_bytes());
    let in_json = || sandbox.json(&["check", "--diff", "a.cloud"])["diff"].take();
    assert_eq!(in_json(), exact);
    sandbox.write("a.cloud", b"begin\r\nprint(\"\xe9\")\r\nend");
    assert_eq!(in_json(), exact.replace('\r', ""));
}

#[test]
fn a_program_in_a_zip_gets_a_readable_diff() {
    let sandbox = Sandbox::new();
    sandbox.write("class.zip", zip([("a.cloud", BROKEN)]));
    let ran = sandbox.run(&["check", "--diff", "class.zip"]);
    assert!(ran.code == 1 && ran.stdout.contains("\n+  int n = 2;\n"));
}

#[cfg(unix)]
#[test]
fn a_file_is_named_so_that_patch_finds_it() {
    let sandbox = Sandbox::with(&[("in/a.cloud", BROKEN)]);
    sandbox.shell("ln -s in/a.cloud link.cloud");
    let absolute = sandbox.path("in/a.cloud");
    for (path, header) in [
        ("./in/../in/a.cloud", "in/a.cloud"),
        ("link.cloud", "in/a.cloud"),
        (absolute.to_str().unwrap(), "in/a.cloud"),
        ("my 界.cloud", "my 界.cloud\t"),
        (" a.cloud", r#"" a.cloud""#),
        ("\"a\\\n\x1b.cloud", r#""\042a\134\012\033.cloud""#),
    ] {
        sandbox.write(path, BROKEN);
        let diff = String::from_utf8(diff_of(&sandbox, path)).unwrap();
        let start = format!("--- {header}\n+++ {header}\n@@");
        assert!(diff.starts_with(&start), "{diff}");
    }
}

#[cfg(unix)]
#[test]
fn a_terminal_gets_text_and_no_control_character() {
    let sandbox = Sandbox::new();
    sandbox.write("a.cloud", b"begin\r\nprint(\"m\xe1s\x1b[2J\")\r\nend\r\n");
    let terminal = sandbox.spawn(binary(), &["check", "--diff", "a.cloud"], (80, 24), &[]);
    terminal.sees("+print(\"más␛[2J\");").sees("a.cloud: no");
    assert!(!terminal.received().contains(&0x1b));
}
