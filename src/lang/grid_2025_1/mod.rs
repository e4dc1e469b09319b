//! The 2025-1 edition of the factory robot language: names of several words, like Smalltalk.

mod grammar;

use super::Param::Choice;
use super::builtin::{self, INT};
use super::factory::{self, *};
use super::marks::Weight;
use super::{Builtin, Calls, Language, Notation};
use crate::syntax::Kind::*;
use crate::syntax::{Grammar, Lexicon};

const SKELETON: &str = "\
|steps|

[
  steps := 3 .
  turn: #right .
  move: steps .
]
";

pub static LANGUAGE: Language = Language {
    id: "grid-2025-1",
    name: "grid-2025-1",
    skeleton: SKELETON,
    grammar: Grammar {
        lexicon: LEXICON,
        statement: grammar::statement,
        operand: grammar::operand,
        ..GRAMMAR
    },
    notation: Notation {
        calls: Calls::Keywords,
        assignment: "NAME := VALUE",
        declaration: "|NAME|",
        ..NOTATION
    },
    marks: &[
        (Weight::Opening, "START [/|/proc"),
        (Weight::Frame, "LINE proc ANY ["),
        (Weight::Frame, "LINE proc ANY : ANY ANY/["),
        (Weight::Telling, "]/| proc ANY [/:"),
        (
            Weight::Telling,
            ": # north/south/east/west/front/back/left/right/around/chips/balloons",
        ),
        (Weight::Telling, "oftype/tothe/indir :"),
        (Weight::Word, "LINE proc ANY :"),
        (Weight::Word, "ANY with : ANY"),
        (Weight::Word, "for : ANY repeat :"),
        (Weight::Word, "[/./| ANY : = ANY"),
        (Weight::Word, "[/. nop ./]"),
    ],
    builtins: BUILTINS,
    ..EDITION
};

#[rustfmt::skip]
const LEXICON: Lexicon = Lexicon {
    spellings: &[
        ("proc", FuncKw), ("if", IfKw), ("then", ThenKw), ("else", ElseKw), ("while", WhileKw), ("do", DoKw),
        ("for", RepeatKw), ("repeat", TimesKw), ("not", Not),
        ("with", Label), ("ofType", Label), ("toThe", Label), ("inDir", Label),
        ("[", BlockOpen), ("]", BlockClose), ("|", Bar), (":=", Eq), ("==", EqEq), ("!=", NotEq),
    ],
    reserved: |lexicon, word| builtin::reserved(BUILTINS, lexicon, word),
    splittable: &["while", "if", "else", "pick"],
    // In `go: i f: 2`, these are a value and a later word of the name.
    allows_split: |before, after| before[2] != Colon && after.trim_start().starts_with(':'),
    line_comments: &["//", "# ", "#\t"],
    comments_are_tolerated: true,
    sigil: Some('#'),
    ..factory::LEXICON
};

#[rustfmt::skip]
const BUILTINS: &[Builtin] = &[
    go_to("goto:with:"),
    counted("move:", WALK),
    command("move:toThe:", &[INT, Choice(&[WALK_SIDE])], "count, side"),
    command("move:inDir:", &[INT, Choice(&[WALK_COMPASS])], "count, direction"),
    command("jump:toThe:", &[INT, Choice(&[LEAP_SIDE])], "count, side"),
    command("jump:inDir:", &[INT, Choice(&[LEAP_COMPASS])], "count, direction"),
    command("turn:", &[Choice(&[TURN])], "direction"),
    command("face:", &[Choice(&[TURN_TO])], "direction"),
    command("put:ofType:", &[INT, Choice(&[PUT])], "count, object"),
    command("pick:ofType:", &[INT, Choice(&[PICK])], "count, object"),
    nothing("nop").bare(),
    question("facing:", &[Choice(&[FACING])], "direction"),
    question("canMove:toThe:", &[INT, Choice(&[CAN_WALK_SIDE])], "count, side"),
    question("canMove:inDir:", &[INT, Choice(&[CAN_WALK_COMPASS])], "count, direction"),
    question("canJump:toThe:", &[INT, Choice(&[CAN_LEAP_SIDE])], "count, side"),
    question("canJump:inDir:", &[INT, Choice(&[CAN_LEAP_COMPASS])], "count, direction"),
    question("canPut:ofType:", &[INT, Choice(&[CAN_PUT])], "count, object"),
    question("canPick:ofType:", &[INT, Choice(&[CAN_PICK])], "count, object"),
];
