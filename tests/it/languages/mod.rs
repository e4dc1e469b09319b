//! Every production of the five reports, and every ruling on top of them, valid and invalid.

use serde_json::Value as Json;

use crate::support::{Sandbox, assert_has, json};

/// One test for each row: a name, and the checks that belong to it.
macro_rules! cases {
    ($language:expr; $($name:ident: $($check:ident($($argument:expr),*))and+;)*) => {$(
        #[test]
        fn $name() {
            $($language.$check($($argument),*);)+
        }
    )*};
}

mod cloud;
mod fsharp;
mod grid;
mod mars;
mod shared;
mod tooez;

/// A source that lacks the opening keyword is put between the two. `¦` marks where an error must point.
#[derive(Clone, Copy)]
pub struct Language {
    id: &'static str,
    frame: (&'static str, &'static str),
}

const GRID: Language = Language { id: "grid", frame: ("", "") };
const TOOEZ: Language = Language { id: "tooez", frame: ("beginEZ", "endEZ") };
const FSHARP: Language = Language { id: "2fsharp", frame: ("START", "END") };
const CLOUD: Language = Language { id: "cloud", frame: ("begin", "end") };
const MARS: Language = Language { id: "mars", frame: ("START_GAME", "END_GAME") };

/// Output, or keys of the result of `run`.
pub trait Outcome {
    fn keys(self) -> Json;
}

impl Outcome for &str {
    fn keys(self) -> Json {
        json!({ "output": self })
    }
}

impl Outcome for Json {
    fn keys(self) -> Json {
        self
    }
}

impl Language {
    fn whole(self, source: &str) -> String {
        let (begin, end) = self.frame;
        let is_framed = [begin, end].iter().any(|keyword| {
            source.split_whitespace().any(|word| word.trim_matches('¦').eq_ignore_ascii_case(keyword))
        });
        if is_framed { source.to_owned() } else { format!("{begin}\n{source}\n{end}\n") }
    }

    /// The diagnostics that are not hints, and the result of a run with a few lines of input.
    fn try_out(self, source: &str, input: &str) -> (Vec<Json>, Json) {
        let sandbox = Sandbox::with(&[("program.txt", &self.whole(source).replace('¦', ""))]);
        let mut found = sandbox.json(&["check", "program.txt", "--lang", self.id])["diagnostics"]
            .as_array()
            .unwrap()
            .clone();
        found.retain(|diagnostic| diagnostic["severity"] != "hint");
        (found, sandbox.feed(&["run", "program.txt", "--lang", self.id, "--format", "json"], input).json())
    }

    #[track_caller]
    fn reads(self, source: &str, input: &str, outcome: impl Outcome) {
        let (found, result) = self.try_out(source, input);
        assert_eq!(found, [] as [Json; 0], "in {source}");
        let mut keys = outcome.keys();
        keys.as_object_mut().unwrap().entry("status").or_insert("finished".into());
        assert_has(&result, keys);
    }

    #[track_caller]
    fn runs(self, source: &str, outcome: impl Outcome) {
        self.reads(source, "", outcome);
    }

    #[track_caller]
    fn faults(self, source: &str, saying: &str) {
        self.runs(source, json!({ "status": "fault", "message": format!("*{saying}*") }));
    }

    /// It runs, with warnings and nothing worse.
    #[track_caller]
    fn warns(self, source: &str, saying: &str, outcome: impl Outcome) {
        let (found, result) = self.try_out(source, "");
        assert!(found.iter().all(|diagnostic| diagnostic["severity"] == "warning"), "{found:?}");
        assert!(
            found.iter().any(|warning| warning["message"].as_str().unwrap().contains(saying)),
            "{saying:?} is not in {found:?}"
        );
        assert_has(&result, json!({ "status": "finished" }));
        assert_has(&result, outcome.keys());
    }

    /// Exactly one error.
    #[track_caller]
    fn rejects(self, source: &str, saying: &str) {
        let (mut found, result) = self.try_out(source, "");
        found.retain(|diagnostic| diagnostic["severity"] == "error");
        let whole = self.whole(source);
        let (before, _) = whole.split_once('¦').expect("mark the error's place");
        let (line, column) =
            (before.split('\n').count(), before.rsplit('\n').next().unwrap().chars().count() + 1);
        assert_has(
            &found.into(),
            json!([{ "line": line, "column": column, "message": format!("*{saying}*") }]),
        );
        assert_has(&result, json!({ "status": "invalid", "line": line }));
    }
}

fn robot(keys: Json) -> Json {
    json!({ "world": { "robot": keys } })
}

fn variables(keys: Json) -> Json {
    json!({ "variables": keys })
}
