//! The 2023-1 edition of the factory robot language: `ROBOT_R`, with a colon after each command.

mod grammar;

use super::Param::Choice;
use super::builtin::{self, INT};
use super::factory::{self, *};
use super::marks::Weight;
use super::{Builtin, Calls, Language, Notation, Standing::Warned};
use crate::syntax::Kind::*;
use crate::syntax::{Grammar, Lexicon};

const SKELETON: &str = "\
ROBOT_R
VARS steps;
[
  assignTo: 3, steps;
  turn: right;
  move: steps
]
";

pub static LANGUAGE: Language = Language {
    id: "grid-2023-1",
    name: "grid-2023-1",
    skeleton: SKELETON,
    grammar: Grammar {
        lexicon: LEXICON,
        program: grammar::program,
        statement: grammar::statement,
        operand: grammar::operand,
        at_top_level_item: |p| grammar::at_procedure(p) && p.spare_closers(BlockClose) < 0,
        ..GRAMMAR
    },
    notation: Notation {
        calls: Calls::Colon,
        assignment: "assignTo: VALUE, NAME",
        declaration: "VARS NAME",
        ..NOTATION
    },
    marks: &[
        (Weight::Opening, "START robot_r/["),
        (Weight::Frame, "LINE robot_r"),
        (Weight::Frame, "procs ANY [ |"),
        (Weight::Telling, "LINE vars ANY ,/;/procs/["),
        (Weight::Telling, "LINE procs END"),
        (Weight::Telling, "assignto :"),
    ],
    builtins: BUILTINS,
    ..EDITION
};

#[rustfmt::skip]
const LEXICON: Lexicon = Lexicon {
    spellings: &[
        ("ROBOT_R", BeginKw), ("VARS", VarKw), ("PROCS", NewKw), ("assignTo", SetKw),
        ("if", IfKw), ("then", ThenKw), ("else", ElseKw), ("while", WhileKw), ("do", DoKw), ("repeat", RepeatKw),
        ("not", Not), ("[", BlockOpen), ("]", BlockClose), ("|", Bar), ("==", EqEq), ("!=", NotEq),
    ],
    reserved: |lexicon, word| builtin::reserved(BUILTINS, lexicon, word),
    splittable: &["while", "if", "else", "pick"],
    ..factory::LEXICON
};

#[rustfmt::skip]
const BUILTINS: &[Builtin] = &[
    go_to("goto"),
    counted("move", WALK),
    command("turn", &[Choice(&[TURN])], "direction"),
    command("face", &[Choice(&[TURN_TO])], "direction"),
    command("put", &[INT, Choice(&[PUT])], "count, object"),
    command("pick", &[INT, Choice(&[PICK])], "count, object"),
    command("moveToThe", &[INT, Choice(&[WALK_SIDE, WALK_UNTURNED.with(Warned)])], "count, side"),
    command("jumpToThe", &[INT, Choice(&[LEAP_SIDE, LEAP_UNTURNED.with(Warned)])], "count, side"),
    command("moveInDir", &[INT, Choice(&[WALK_COMPASS])], "count, direction"),
    command("jumpInDir", &[INT, Choice(&[LEAP_COMPASS])], "count, direction"),
    nothing("nop").bare(),
    question("facing", &[Choice(&[FACING])], "direction"),
    question("canPut", &[INT, Choice(&[CAN_PUT])], "count, object"),
    question("canPick", &[INT, Choice(&[CAN_PICK])], "count, object"),
    question("canMoveToThe", &[INT, Choice(&[CAN_WALK_SIDE, CAN_WALK_COMPASS.with(Warned)])], "count, side"),
    question("canJumpToThe", &[INT, Choice(&[CAN_LEAP_SIDE, CAN_LEAP_COMPASS.with(Warned)])], "count, side"),
    question("canMoveInDir", &[INT, Choice(&[CAN_WALK_COMPASS])], "count, direction"),
    question("canJumpInDir", &[INT, Choice(&[CAN_LEAP_COMPASS])], "count, direction"),
];
