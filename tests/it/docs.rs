//! The manual's examples are run, and what is generated in it is current.
//!
//! A block marked with a language is a program. A `toml` block just before it is its world, and an
//! `output` block just after it is what it prints. Every `toml` block with a `kind` must be a valid
//! world.
//!
//! A language's page has tables of wrong and right code, and a list of reserved words. A comment
//! before each names the language, and a program with `@` where the code or the word goes:
//! `<!-- examples: cloud | begin @ end -->`. A row must hold in one of its table's programs.

use std::path::{Path, PathBuf};

use serde_json::Value as Json;

use crate::support::{Sandbox, assert_has, json};

const LANGUAGES: [(&str, &str); 5] = [
    ("grid", "{ nop() }"),
    ("tooez", "beginEZ move. endEZ"),
    ("2fsharp", "START END"),
    ("cloud", "begin end"),
    ("mars", "START_GAME END_GAME"),
];

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn pages() -> Vec<(PathBuf, String)> {
    let docs = walkdir::WalkDir::new(in_project("docs"))
        .into_iter()
        .map(|entry| entry.unwrap().into_path());
    let pages = docs
        .chain([in_project("README.md")])
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages
        .map(|path| (path.clone(), std::fs::read_to_string(path).unwrap()))
        .collect()
}

#[cfg(unix)]
#[track_caller]
pub fn assert_current(path: &str, content: &str) {
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(in_project(path), content).unwrap();
    }
    assert!(
        std::fs::read_to_string(in_project(path)).unwrap() == content,
        "{path} is out of date; run `UPDATE_DOCS=1 cargo test`"
    );
}

#[test]
fn every_example_runs_as_shown() {
    let mut programs = 0;
    for (page, text) in pages() {
        let blocks: Vec<_> = text
            .split("```")
            .skip(1)
            .step_by(2)
            .map(|block| block.split_once('\n').unwrap())
            .collect();
        for (index, &(mark, source)) in blocks.iter().enumerate() {
            let sandbox = Sandbox::with(&[("example.txt", source)]);
            let next = blocks.get(index + 1).copied().unwrap_or_default();
            if mark == "toml" && source.starts_with("kind") {
                sandbox.write("boss.2ez", LANGUAGES[1].1);
                sandbox.write("scout.2fs", LANGUAGES[2].1);
                let accepts = |(_, program): &(&str, &str)| {
                    sandbox.write("any.txt", program);
                    sandbox
                        .run(&["run", "any.txt", "--world", "example.txt"])
                        .code
                        != 2
                };
                assert!(
                    LANGUAGES.iter().any(accepts),
                    "{}: {source}",
                    page.display()
                );
            } else if LANGUAGES
                .iter()
                .any(|language| mark.split('-').next() == Some(language.0))
            {
                let world = index
                    .checked_sub(1)
                    .map(|before| blocks[before])
                    .filter(|block| block.0 == "toml");
                if let Some((_, world)) = world {
                    sandbox.write("world.toml", world);
                }
                assert_has(
                    &sandbox.json(&["check", "--strict", "example.txt"]),
                    json!({ "language": mark, "valid": true }),
                );
                let ran = sandbox.run(&["run", "example.txt"]);
                assert_eq!(
                    (ran.code, ran.stdout.as_str()),
                    (0, if next.0 == "output" { next.1 } else { "" }),
                    "{}: {}",
                    page.display(),
                    ran.stderr
                );
                programs += 1;
            }
        }
    }
    assert!(programs >= LANGUAGES.len());
}

#[test]
fn every_link_leads_somewhere() {
    for (page, text) in pages() {
        for target in text
            .split("](")
            .skip(1)
            .map(|rest| rest.split([')', '#']).next().unwrap())
        {
            assert!(
                page.with_file_name(target).exists() || target.is_empty(),
                "{}: {target}",
                page.display()
            );
        }
    }
}

#[test]
fn every_command_in_the_table_of_editions_is_valid_in_its_edition() {
    // For each column: a program around a command, and a command around a condition.
    let frames = [
        ("PROG VAR n, x, y; { @ } GORP", "if (@) { walk(0) } fi"),
        ("ROBOT_R VARS n, x, y [ @ ]", "while: @ do: [ nop ]"),
        (
            "defVar n 0 defVar x 0 defVar y 0 { @ }",
            "while @ { nop() }",
        ),
        ("(defvar n 0) (defvar x 0) @", "(loop @ (null))"),
        (
            "NEW VAR n = 0 NEW VAR x = 0 EXEC { @ }",
            "do (@) { nop } od",
        ),
        ("|n x y| [ @ ]", "while: @ do: [ nop ]"),
    ];
    let page = include_str!("../../docs/languages/editions.md");
    let tables = page
        .split("\n\n")
        .filter(|part| part.contains("| `grid` |"));
    let (sandbox, mut files) = (Sandbox::new(), Vec::new());
    for (is_condition, table) in [false, true].into_iter().zip(tables) {
        for row in table.lines().skip(2) {
            let cells = row
                .split('|')
                .skip(2)
                .map(|cell| cell.trim().trim_matches('`'));
            for (cell, (program, test)) in cells.zip(frames).filter(|(cell, _)| !cell.is_empty()) {
                let words = cell
                    .split_inclusive([' ', ',', '(', ')', ':', '#'])
                    .map(|word| match word.split_at(1) {
                        ("S" | "T", rest) if rest.len() <= 1 => format!("left{rest}"),
                        ("O", rest) if rest.len() <= 1 => format!("north{rest}"),
                        _ => word.to_owned(),
                    });
                let cell: String = words.collect();
                let command = if is_condition {
                    test.replace('@', &cell)
                } else {
                    cell
                };
                files.push(format!("{}.grid", files.len()));
                sandbox.write(files.last().unwrap(), program.replace('@', &command));
            }
        }
    }
    assert!(files.len() > 100);
    let names = files.iter().map(String::as_str);
    let ran = sandbox.run(
        &["check", "--strict"]
            .into_iter()
            .chain(names)
            .collect::<Vec<_>>(),
    );
    assert_eq!(ran.code, 0, "{ran:?}");
}

/// What follows each run of comments of this kind, with their languages and programs.
fn framed(page: &str, kind: &str) -> Vec<(Vec<(String, String)>, String)> {
    let (opening, mut all, mut frames) = (format!("<!-- {kind}: "), Vec::new(), Vec::new());
    for paragraph in page.split("\n\n") {
        let (comments, rest): (Vec<_>, Vec<_>) =
            paragraph.lines().partition(|it| it.starts_with(&opening));
        for comment in comments {
            let comment = comment[opening.len()..].trim_end_matches(" -->");
            let (language, frame) = comment.split_once(" | ").unwrap();
            frames.push((language.to_owned(), frame.to_owned()));
        }
        if !frames.is_empty() && !rest.is_empty() {
            all.push((std::mem::take(&mut frames), rest.join("\n")));
        }
    }
    all
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Finding {
    Clean,
    Warning,
    Error,
}

/// Checks each piece of code in the frame, all in two runs.
fn findings((language, frame): &(String, String), pieces: &[&str]) -> Vec<Finding> {
    let sandbox = Sandbox::new();
    let names: Vec<_> = (0..pieces.len()).map(|it| format!("{it}.txt")).collect();
    for (name, piece) in names.iter().zip(pieces) {
        let text = frame.replace('@', piece);
        sandbox.write(name, text.replace("\\|", "|").replace('⏎', "\n"));
    }
    let [plain, strict] = [&[][..], &["--strict"]].map(|flags| {
        let mut arguments = [&["check", "--format", "json", "--lang", language], flags].concat();
        arguments.extend(names.iter().map(String::as_str));
        sandbox.run(&arguments).json_lines()
    });
    assert_eq!(plain.len(), pieces.len());
    let finding = |(plain, strict): (&Json, &Json)| match (&plain["valid"], &strict["valid"]) {
        (Json::Bool(true), Json::Bool(true)) => Finding::Clean,
        (Json::Bool(true), _) => Finding::Warning,
        _ => Finding::Error,
    };
    plain.iter().zip(&strict).map(finding).collect()
}

#[test]
fn every_wrong_example_is_wrong_and_every_right_one_right() {
    let mut rows_checked = 0;
    for (page, text) in pages() {
        for (frames, table) in framed(&text, "examples") {
            let wrong = match table.split(" | ").next() {
                Some("| this is an error") => Finding::Error,
                Some("| this gives a warning") => Finding::Warning,
                other => panic!("{}: {other:?} heads no table", page.display()),
            };
            let rows = table.lines().skip(2);
            let pieces: Vec<_> = rows
                .flat_map(|it| it.split('`').skip(1).step_by(2).take(2))
                .collect();
            let found: Vec<_> = frames.iter().map(|it| findings(it, &pieces)).collect();
            for (index, pair) in pieces.chunks(2).enumerate() {
                let holds = |it: &Vec<_>| it[2 * index..][..2] == [wrong, Finding::Clean];
                assert!(found.iter().any(holds), "{}: {pair:?}", page.display());
                rows_checked += 1;
            }
        }
    }
    assert!(rows_checked > 200, "{rows_checked}");
}

#[test]
fn every_language_lists_its_reserved_words() {
    let word = |it: &&str| {
        it.starts_with(char::is_alphabetic)
            && it.chars().all(|it| it.is_alphanumeric() || it == '_')
    };
    let mut languages = 0;
    for (page, text) in pages() {
        for (frames, paragraph) in framed(&text, "reserved") {
            let listed: Vec<_> = paragraph.split('`').skip(1).step_by(2).collect();
            // Whatever else the page shows as code must be free to be a name.
            let shown = text.split('`').skip(1).step_by(2);
            let mut words: Vec<_> = shown
                .flat_map(|it| it.split([' ', '(', ')', ';', ':', ',', '\n']))
                .filter(word)
                .collect();
            words.extend(&listed);
            words.sort_unstable();
            words.dedup();
            for (word, finding) in words.iter().zip(findings(&frames[0], &words)) {
                let is_listed = listed.iter().any(|it| it.eq_ignore_ascii_case(word));
                let is_right = match finding {
                    Finding::Clean => !listed.contains(word),
                    // It may be the name's form that is warned of.
                    Finding::Warning => true,
                    Finding::Error => is_listed,
                };
                assert!(is_right, "{}: `{word}` gives {finding:?}", page.display());
            }
            languages += 1;
        }
    }
    assert_eq!(languages, 10);
}
