//! The targets whose input is a program.
//!
//! Each tries one language on an input, since trying all would make it ten times slower.

use std::ops::Range;
use std::path::Path;

use super::{Reach, chosen, execute, session, state_at};
use crate::compile::{Program, compile};
use crate::files::decode;
use crate::lang::{LANGUAGES, Language};
use crate::messages;
use crate::repair::{check, fix_all};
use crate::source::{Severity, render};
use crate::value::Step;
use crate::world::Setup;

/// The five languages that are no edition of another.
pub fn parsers(bytes: &[u8]) {
    parse(bytes, chosen(&LANGUAGES[..5], bytes));
}

/// The other editions of the grid language.
pub fn editions(bytes: &[u8]) {
    parse(bytes, chosen(&LANGUAGES[5..], bytes));
}

/// Any language can be told, every diagnostic can be shown, and every fix changes something.
pub fn fixes(bytes: &[u8]) {
    let text = text_of(bytes);
    let name = Path::new(chosen(&["program.txt", "program.grid"], bytes));
    let language = Language::of(name, &text).unwrap_or(chosen(&LANGUAGES, bytes));
    let program = check(text.clone(), language);
    check_tree(&program, &text);
    let has_errors = compile(text.clone(), language).has_errors();
    assert_eq!(program.has_errors(), has_errors);
    for diagnostic in program.diagnostics.iter().take(2) {
        render(diagnostic, &program.source, "program.txt");
    }
    fix_all(&program, Severity::Warning);
}

/// A program, broken or not, runs, and going back and forth changes nothing.
pub fn machine(bytes: &[u8]) -> Reach {
    let text = String::from_utf8_lossy(bytes);
    let Ok(language) = Language::of(Path::new("program.txt"), &text) else {
        return Reach::Refused;
    };
    let program = compile(text.into_owned(), language);
    let is_valid = !program.has_errors();
    let watch = (program.variables.last()).map(|it| format!("watch {}", it.name));
    let mut session = session(program, Setup::default_of(language.world));
    execute(&mut session, "continue");
    assert!(!is_valid || !messages::state(session.view()).contains("has an error"));
    let last = session.view().step() - 1;
    let there = state_at(&mut session, last);
    execute(&mut session, "part");
    session.debugger.recent();
    state_at(&mut session, Step::START);
    assert_eq!(state_at(&mut session, last), there);
    if let Some(watch) = watch {
        for line in [&watch, "reverse-continue", "continue", "delete"] {
            execute(&mut session, line);
        }
        assert_eq!(state_at(&mut session, last), there);
    }
    Reach::Used
}

fn parse(bytes: &[u8], language: &'static Language) {
    let text = text_of(bytes);
    let line = text.lines().next().unwrap_or_default();
    assert_eq!(language.parse_expression(line).root.text(), line);
    check_tree(&compile(text.clone(), language), &text);
}

/// The tree's text is the input, and each diagnostic has a place in it.
fn check_tree(program: &Program, text: &str) {
    assert_eq!(program.root.text(), text);
    let has_flaw = || program.root.descendants().any(|it| it.kind().is_flaw());
    assert!(program.has_errors() || !has_flaw());
    for diagnostic in &program.diagnostics {
        assert!(text.get(Range::<usize>::from(diagnostic.range)).is_some());
        assert!(diagnostic.fix.iter().all(|fix| fix.apply(text) != text));
    }
}

fn text_of(bytes: &[u8]) -> String {
    decode(bytes).map_or_else(
        |_| String::from_utf8_lossy(bytes).into_owned(),
        |decoded| decoded.text,
    )
}
