//! Valid programs, written again with the habits of C, Java and Python. After `--fix`, each runs as
//! it was meant to, or is still refused.

use proptest::prelude::Rng;
use proptest::test_runner::{TestRng, TestRunner};

use super::{samples, seeded};
use crate::compile::{Program, compile};
use crate::grammars::effects;
use crate::lang::Language;
use crate::repair::{check, fix_all};
use crate::source::{Fix, Severity, TextEdit};
use crate::syntax::{Kind, ast};

/// One piece of a program in both forms.
struct Piece {
    own: String,
    written: String,
}

struct Operand {
    piece: Piece,
    /// How tightly it binds in the language that `written` comes from.
    level: u8,
    is_foreign: bool,
}

const ATOM: u8 = 9;

struct Writer {
    language: &'static Language,
    rng: TestRng,
}

impl Writer {
    fn one_of<T: Copy>(&mut self, all: &[T]) -> T {
        all[self.rng.next_u32() as usize % all.len()]
    }

    fn has_habit(&mut self) -> bool {
        self.rng.next_u32().is_multiple_of(6)
    }

    fn own(&self, kind: Kind) -> Option<&'static str> {
        self.language.grammar.lexicon.spelling(kind)
    }

    fn spelling(&mut self, kind: Kind, foreign: &[&'static str]) -> &'static str {
        match self.own(kind) {
            Some(own) if foreign.is_empty() || !self.has_habit() => own,
            _ => self.one_of(foreign),
        }
    }

    fn number(&mut self, depth: u32) -> Operand {
        let has_power = self
            .language
            .grammar
            .operators
            .level(Kind::Caret, false)
            .is_some();
        match self.one_of(&[0, 1, 2, 3, 4]) {
            _ if depth == 0 => atom(self.one_of(&["n", "m", "lost", "2", "3"])),
            0 => self.binary(Kind::Plus, &[], 4, |it| it.number(depth - 1)),
            1 => self.binary(Kind::Minus, &[], 4, |it| it.number(depth - 1)),
            2 => self.binary(Kind::Star, &["×"], 5, |it| it.number(depth - 1)),
            3 if has_power => {
                let small = |it: &mut Writer| match it.one_of(&[true, false, false]) {
                    true => it.binary(Kind::Caret, &["**"], 7, |_| atom("2")),
                    false => atom(it.one_of(&["2", "3"])),
                };
                self.binary(Kind::Caret, &["**"], 7, small)
            }
            3 if self.own(Kind::Not).is_none() => self.negation(|it| it.number(depth - 1)),
            _ => self.number(0),
        }
    }

    fn condition(&mut self, depth: u32) -> Operand {
        let number = |it: &mut Writer| it.number(1);
        match self.one_of(&[0, 1, 2, 3, 4, 5, 6]) {
            0 if depth > 0 => self.binary(Kind::And, &["&&", "and", "&"], 1, |it| {
                it.condition(depth - 1)
            }),
            1 if depth > 0 => self.binary(Kind::Or, &["||", "or", "|"], 0, |it| {
                it.condition(depth - 1)
            }),
            2 if depth > 0 => self.binary(Kind::NotEq, &["xor"], 0, |it| it.condition(depth - 1)),
            3 if depth > 0 => self.negation(|it| it.condition(depth - 1)),
            0 | 4 => self.binary(Kind::NotEq, &["!=", "<>", "≠"], 3, number),
            1 | 5 => self.binary(Kind::GtEq, &["=>", "≥"], 3, number),
            _ => self.binary(Kind::EqEq, &["===", "=="], 3, number),
        }
    }

    fn binary(
        &mut self,
        kind: Kind,
        foreign: &[&'static str],
        level: u8,
        operand: impl Fn(&mut Writer) -> Operand,
    ) -> Operand {
        let own = self.own(kind).unwrap();
        let sign = self.spelling(kind, foreign);
        let is_foreign = sign != own;
        let left = operand(self);
        let right = operand(self);
        // `**` groups to the right, and nothing chains with a comparison or with `xor`.
        let [left_level, right_level] = match kind {
            Kind::Caret => [level + 1, level],
            Kind::NotEq | Kind::GtEq | Kind::EqEq => [4, 4],
            _ => [level, level + 1],
        };
        let piece = Piece {
            own: format!("{} {own} {}", left.own(), right.own()),
            written: format!(
                "{} {sign} {}",
                left.written(left_level, is_foreign),
                right.written(right_level, is_foreign)
            ),
        };
        // Languages differ on how tightly `xor` binds, so it keeps its brackets.
        let is_xor = kind == Kind::NotEq && level == 0;
        Operand {
            piece,
            level,
            is_foreign: is_foreign && !is_xor,
        }
    }

    fn negation(&mut self, operand: impl Fn(&mut Writer) -> Operand) -> Operand {
        let operand = operand(self);
        let own = match self.own(Kind::Not) {
            Some(not) => format!("{not} ({})", operand.piece.own),
            None => format!("{} =? 0", operand.own()),
        };
        let sign = self.spelling(Kind::Not, &["!", "not"]);
        let is_foreign = Some(sign) != self.own(Kind::Not);
        // C's `!` binds tightly, and Python's `not` loosely.
        let level = if sign == "not" { 2 } else { 6 };
        let written = format!("{sign} {}", operand.written(level, is_foreign));
        let written = if is_foreign {
            written
        } else {
            format!("{sign} ({})", operand.piece.written)
        };
        Operand {
            piece: Piece { own, written },
            level,
            is_foreign,
        }
    }

    fn end(&self) -> &'static str {
        match self.language.id {
            "tooez" => ".",
            "mars" => "",
            _ => ";",
        }
    }

    fn simple(&mut self) -> Piece {
        let value = self.number(2).piece;
        let end = self.end();
        let print = match self.language.id {
            "tooez" => "ezout<-",
            "mars" => "write ",
            _ => "print",
        };
        let (own, written) = match self.one_of(&[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]) {
            0 => (
                format!("n = n + ({})", value.own),
                format!("n += {}", value.written),
            ),
            1 => (
                "m = m - 1".to_owned(),
                self.one_of(&["m--", "m -= 1"]).to_owned(),
            ),
            2 if self.has_habit() => (
                format!("m = {}{end}\nn = m", value.own),
                format!("n = m = {}", value.written),
            ),
            3 if self.has_habit() => ("n = 10 + 2".to_owned(), "n = 10 /* base */ + 2".to_owned()),
            4 if self.has_habit() => ("n = 12 / 2".to_owned(), "n = 12 // 2".to_owned()),
            5..=7 => (
                format!("n = {}", value.own),
                format!("n = {}", value.written),
            ),
            _ => {
                let name = if self.has_habit() {
                    self.one_of(&["printf", "console.log", "echo"])
                } else {
                    print
                };
                (
                    format!("{print}({})", value.own),
                    format!("{name}({})", value.written),
                )
            }
        };
        let written_end = if self.has_habit() {
            self.one_of(&["", ";"])
        } else {
            end
        };
        Piece {
            own: own + end,
            written: written + written_end,
        }
    }

    fn statement(&mut self) -> Piece {
        let mut piece = match self.one_of(&[true, false, false]) {
            true => self.branch(),
            false => self.simple(),
        };
        if self.has_habit() {
            piece.written += self.one_of(&[
                " // go on",
                "\n//--- next",
                "\n/* one\n  two */",
                " # n is set",
                "\n-- later",
            ]);
        }
        piece
    }

    /// An `if` of one statement, and a statement after it.
    fn branch(&mut self) -> Piece {
        let test = self.condition(2).piece;
        let inner = self.simple();
        let after = self.simple();
        let open = self.own(Kind::BlockOpen).unwrap_or_default();
        let close = self
            .own(Kind::BlockClose)
            .or(self.own(Kind::EndIfKw))
            .unwrap();
        let own = format!(
            "if ({}) {open}\n  {}\n{close}\n{}",
            test.own, inner.own, after.own
        );
        let layout = match self.has_habit() {
            true => self
                .one_of(&[
                    " {\n  @\n}\n",
                    " { @ } ",
                    "\n  @\n",
                    ":\n  @\n",
                    " @ ",
                    "\n@\n",
                ])
                .to_owned(),
            false => format!(" {open}\n  @\n{close}\n"),
        };
        let written = format!(
            "if ({}){}{}",
            test.written,
            layout.replace('@', &inner.written),
            after.written
        );
        Piece { own, written }
    }

    fn program(&mut self) -> Piece {
        let [begin, finish] = [Kind::BeginKw, Kind::EndKw].map(|kind| self.own(kind).unwrap());
        let end = self.end();
        let start = format!("{begin}\nint n = 1{end}\nint m = 2{end}\nint lost = 0{end}");
        let first = self.statement();
        let second = self.statement();
        Piece {
            own: format!("{start}\n{}\n{}\n{finish}\n", first.own, second.own),
            written: format!("{start}\n{}\n{}\n{finish}\n", first.written, second.written),
        }
    }

    /// A sample with a few of its tokens in another language's words.
    fn respelt(&mut self, sample: &Program) -> String {
        let tokens: Vec<_> = ast::code_tokens(&sample.root).collect();
        let mut edits = Vec::new();
        for token in &tokens {
            let foreign: &[&str] = match token.kind() {
                Kind::Not => &["!", "~"],
                Kind::FuncKw => &["def", "function"],
                Kind::VarKw => &["var", "let"],
                Kind::Eq => &["=", ":=", "<-"],
                Kind::EqEq => &["=", "==="],
                Kind::Semi | Kind::Dot => &[";", ",", "; // next\n", " /* next */ ;"],
                kind if kind.is_closer() => &["}", "end"],
                _ => continue,
            };
            if self.has_habit() && edits.len() < 3 {
                let word = self.one_of(foreign);
                edits.push(TextEdit::replace_word(
                    token.text_range(),
                    word,
                    sample.source.text(),
                ));
            }
        }
        Fix::new(edits).apply(sample.source.text())
    }
}

fn atom(text: &str) -> Operand {
    let piece = Piece {
        own: text.to_owned(),
        written: text.to_owned(),
    };
    Operand {
        piece,
        level: ATOM,
        is_foreign: false,
    }
}

impl Operand {
    fn own(&self) -> String {
        match self.level {
            ATOM => self.piece.own.clone(),
            _ => format!("({})", self.piece.own),
        }
    }

    /// Beside a foreign operator, it has only the brackets that the foreign language needs.
    fn written(&self, needed: u8, is_beside_foreign: bool) -> String {
        if self.level == ATOM || self.level >= needed && (self.is_foreign || is_beside_foreign) {
            return self.piece.written.clone();
        }
        format!("({})", self.piece.written)
    }
}

#[derive(Debug, Default)]
struct Counts {
    mended: usize,
    refused: usize,
}

impl Counts {
    fn judge(&mut self, meant: Program, written: String) {
        assert!(!meant.has_errors(), "{}", meant.source.text());
        let broken = check(written, meant.language);
        if !broken.has_errors() {
            return;
        }
        let Some(fixed) = fix_all(&broken, Severity::Error).filter(|it| !it.program.has_errors())
        else {
            self.refused += 1;
            return;
        };
        let texts = [&meant, &broken, &fixed.program]
            .map(|it| it.source.text())
            .join("\n----\n");
        assert_eq!(effects(fixed.program, ""), effects(meant, ""), "{texts}");
        self.mended += 1;
    }
}

fn writer(language: &'static Language) -> Writer {
    Writer {
        language,
        rng: TestRunner::new(seeded(0)).new_rng(),
    }
}

#[test]
fn a_program_with_foreign_habits_runs_as_meant_or_is_refused() {
    for id in ["cloud", "mars", "2fsharp", "tooez"] {
        let language = Language::by_id(id).unwrap();
        let mut writer = writer(language);
        let mut counts = Counts::default();
        for _ in 0..100 {
            let Piece { own, written } = writer.program();
            counts.judge(compile(own, language), written);
        }
        eprintln!("{id}: {counts:?}");
        assert!(
            counts.mended > 20 && counts.refused > 10,
            "{id}: {counts:?}"
        );
    }
}

#[test]
fn a_sample_with_foreign_words_runs_as_before_or_is_refused() {
    let mut counts = Counts::default();
    for sample in samples().into_iter().filter(|it| !it.has_errors()) {
        let mut writer = writer(sample.language);
        for _ in 0..3 {
            let meant = compile(sample.source.text().to_owned(), sample.language);
            counts.judge(meant, writer.respelt(&sample));
        }
    }
    eprintln!("{counts:?}");
    assert!(counts.mended > 20, "{counts:?}");
}
