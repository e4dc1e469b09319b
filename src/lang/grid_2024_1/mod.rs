//! The 2024-1 edition of the factory robot language: all in brackets, like Lisp.

mod grammar;

use super::Param::Choice;
use super::builtin::INT;
use super::factory::{self, *};
use super::marks::Weight;
use super::{
    Builtin, Calls, Language, Notation, Param::Route, Rules, Scoping, Standing::Warned, Words,
};
use crate::syntax::Kind::*;
use crate::syntax::{Grammar, Lexicon};
use crate::value::Type;
use crate::world::Primitive;
use crate::world::grid::{Gauge, Op, Side};

const SKELETON: &str = "\
(defvar steps 3)

(turn :right)
(move steps)
";

pub static LANGUAGE: Language = Language {
    id: "grid-2024-1",
    name: "grid-2024-1",
    skeleton: SKELETON,
    grammar: Grammar {
        lexicon: LEXICON,
        statement: grammar::statement,
        operand: grammar::operand,
        at_top_level_item: |p| p.nth(1) == FuncKw && p.spare_closers(BlockClose) < 0,
        ..GRAMMAR
    },
    rules: Rules {
        scoping: Scoping::Function,
        defined_conditions: true,
        readings: READINGS,
        ..RULES
    },
    notation: Notation {
        calls: Calls::Prefix,
        callable: "function",
        assignment: "(= NAME VALUE)",
        declaration: "(defvar NAME 0)",
    },
    marks: &[
        (Weight::Opening, "START ("),
        (Weight::Frame, "( defvar"),
        (Weight::Frame, "( defun"),
        (
            Weight::Telling,
            "( ANY : north/south/east/west/left/right/around/chips/balloons",
        ),
        (Weight::Telling, "( move/run - dir/dirs/face"),
        (Weight::Word, "( if/loop/not ("),
        (Weight::Word, "( repeat ANY ("),
        (Weight::Word, "( = ANY ANY )"),
    ],
    builtins: BUILTINS,
    ..EDITION
};

#[rustfmt::skip]
const LEXICON: Lexicon = Lexicon {
    spellings: &[
        ("defvar", VarKw), ("defun", FuncKw), ("if", IfKw), ("loop", WhileKw), ("repeat", RepeatKw), ("not", Not),
        ("(", BlockOpen), (")", BlockClose), ("==", EqEq), ("!=", NotEq),
    ],
    reserved: |lexicon, word| reserved(BUILTINS, READINGS, lexicon, word),
    splittable: &["if", "null", "pick"],
    // The bracket must not be that of a function's parameters.
    allows_split: |before, _| before[2] == BlockOpen && before[0] != FuncKw,
    name_signs: &['-', '?'],
    sigil: Some(':'),
    ..factory::LEXICON
};

#[rustfmt::skip]
const READINGS: &[crate::lang::Field] = &[
    reading("Dim", Gauge::Columns), reading("myXpos", Gauge::X), reading("myYpos", Gauge::Y),
    reading("myChips", Gauge::Chips), reading("myBalloons", Gauge::Balloons),
    reading("balloonsHere", Gauge::BalloonsHere), reading("ChipsHere", Gauge::ChipsHere),
    reading("Spaces", Gauge::RoomForChips),
];

const UP_AND_DOWN: Words =
    Words::directions(&[("up", walk_to(Side::Front)), ("down", walk_to(Side::Back))]);

#[rustfmt::skip]
const BUILTINS: &[Builtin] = &[
    counted("move", WALK),
    counted("skip", LEAP),
    nothing("skip").warned("null"),
    command("turn", &[Choice(&[TURN])], "direction"),
    command("face", &[Choice(&[TURN_TO])], "direction"),
    command("put", &[Choice(&[PUT]), INT], "object, count"),
    command("pick", &[Choice(&[PICK]), INT], "object, count"),
    command("move-dir", &[INT, Choice(&[WALK_SIDE, WALK_UNTURNED.with(Warned)])], "count, side"),
    command("move-face", &[INT, Choice(&[WALK_COMPASS])], "count, direction"),
    route("run-dirs", &[Route(&[WALK_SIDE, UP_AND_DOWN.with(Warned)])]),
    nothing("null"),
    question("facing?", &[Choice(&[FACING])], "direction").with_bare_words(),
    Builtin::function("blocked?", &[], Primitive::Grid(Op::Blocked(Side::Front)), Type::Bool),
    question("can-move?", &[Choice(&[CAN_STEP])], "direction"),
    question("can-put?", &[Choice(&[CAN_PUT]), INT], "object, count").with_bare_words(),
    question("can-pick?", &[Choice(&[CAN_PICK]), INT], "object, count").with_bare_words(),
    is_zero("isZero?"),
    // The 2022-1 edition's conditions.
    Builtin::refused("blocked-p", "blocked?"),
    Builtin::refused("facing-p", "facing?"),
    Builtin::refused("can-move-p", "can-move?"),
    Builtin::refused("can-put-p", "can-put?"),
    Builtin::refused("can-pick-p", "can-pick?"),
];
