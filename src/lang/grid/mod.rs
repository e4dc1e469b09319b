//! The 2023-2 edition of the factory robot language.

mod grammar;

use super::Param::Choice;
use super::builtin::{self, INT};
use super::factory::{self, *};
use super::marks::Weight;
use super::{Builtin, Language, Notation, Rules, Scoping};
use crate::syntax::Kind::*;
use crate::syntax::{Grammar, Lexicon};
use crate::world::grid::Verb;

const SKELETON: &str = "\
defVar steps 3

{
  turn(right);
  walk(steps)
}
";

pub static LANGUAGE: Language = Language {
    id: "grid",
    name: "grid",
    skeleton: SKELETON,
    grammar: Grammar {
        lexicon: LEXICON,
        statement: grammar::statement,
        operand: grammar::operand,
        ..GRAMMAR
    },
    rules: Rules {
        scoping: Scoping::Run,
        ..RULES
    },
    notation: Notation {
        declaration: "defVar NAME 0",
        ..NOTATION
    },
    marks: &[
        (Weight::Frame, "LINE defvar"),
        (Weight::Frame, "}/; defvar"),
        (Weight::Frame, "defproc"),
        (Weight::Opening, "START {"),
        (Weight::Word, "can ("),
    ],
    builtins: BUILTINS,
    absent: &[
        ("pop", "this edition cannot pop balloons"),
        factory::NO_RETURN,
        factory::NO_AND,
        factory::NO_OR,
    ],
    ..EDITION
};

#[rustfmt::skip]
const LEXICON: Lexicon = Lexicon {
    spellings: &[
        ("defVar", VarKw), ("defProc", FuncKw), ("if", IfKw), ("else", ElseKw), ("while", WhileKw),
        ("repeat", RepeatKw), ("times", TimesKw), ("can", CanKw), ("facing", FacingKw), ("not", Not),
        ("{", BlockOpen), ("}", BlockClose), ("==", EqEq), ("!=", NotEq),
    ],
    reserved: |lexicon, word| builtin::reserved(BUILTINS, lexicon, word),
    splittable: &["while", "if", "else"],
    guesses_keywords: true,
    line_comments: &["%%"],
    comments_are_tolerated: true,
    ..factory::LEXICON
};

#[rustfmt::skip]
const BUILTINS: &[Builtin] = &[
    command("walk", &[INT, Choice(&[WALK_SIDE, WALK_COMPASS])], "count, direction").last_optional(),
    command("leap", &[INT, Choice(&[LEAP_SIDE, LEAP_COMPASS])], "count, direction").last_optional(),
    go_to("jump"),
    command("turn", &[Choice(&[TURN])], "direction"),
    command("turnto", &[Choice(&[TURN_TO])], "direction"),
    counted("drop", Verb::Drop),
    counted("get", Verb::Get),
    counted("grab", Verb::Grab),
    counted("letGo", Verb::LetGo),
    nothing("nop"),
    question("facing", &[Choice(&[FACING])], "direction"),
];
