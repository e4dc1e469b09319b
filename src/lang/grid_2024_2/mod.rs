//! The 2024-2 edition of the factory robot language: `EXEC`, `NEW VAR` and `NEW MACRO`.

mod grammar;

use super::Param::Choice;
use super::factory::{self, *};
use super::marks::Weight;
use super::{Builtin, Language, Notation, Param::Route, Rules, Scoping, Standing::Warned, Words};
use crate::syntax::Kind::*;
use crate::syntax::{Grammar, Lexicon};
use crate::world::grid::{Gauge, Side, Turn, Verb};

const SKELETON: &str = "\
NEW VAR steps = 3

EXEC {
  turnToMy(right);
  walk(steps);
}
";

pub static LANGUAGE: Language = Language {
    id: "grid-2024-2",
    name: "grid-2024-2",
    skeleton: SKELETON,
    grammar: Grammar {
        lexicon: LEXICON,
        statement: grammar::statement,
        operand: grammar::operand,
        at_top_level_item: |p| {
            matches!(p.current(), BeginKw | NewKw) && p.spare_closers(BlockClose) < 0
        },
        ..GRAMMAR
    },
    rules: Rules {
        scoping: Scoping::Run,
        readings: READINGS,
        ..RULES
    },
    notation: Notation {
        callable: "macro",
        declaration: "NEW VAR NAME = 0",
        ..NOTATION
    },
    marks: &[
        (Weight::Opening, "START exec/new"),
        (Weight::Frame, "exec {"),
        (Weight::Frame, "START exec END"),
        (Weight::Frame, "new var ANY ="),
        (Weight::Frame, "new macro ANY ("),
        (Weight::Telling, "LINE new var/macro"),
        (Weight::Telling, "safeexe ("),
    ],
    builtins: BUILTINS,
    ..EDITION
};

#[rustfmt::skip]
const LEXICON: Lexicon = Lexicon {
    spellings: &[
        ("EXEC", BeginKw), ("NEW", NewKw), ("VAR", VarKw), ("MACRO", FuncKw), ("safeExe", TryKw),
        ("if", IfKw), ("then", ThenKw), ("else", ElseKw), ("fi", EndIfKw), ("do", WhileKw), ("od", EndWhileKw),
        ("rep", RepeatKw), ("times", TimesKw), ("per", EndForKw), ("not", Not),
        ("{", BlockOpen), ("}", BlockClose), ("==", EqEq), ("!=", NotEq),
    ],
    tolerated: &[(":", Semi)],
    reserved: |lexicon, word| reserved(BUILTINS, READINGS, lexicon, word),
    splittable: &["if", "else", "while", "pick"],
    name_signs: &['?'],
    ..factory::LEXICON
};

#[rustfmt::skip]
const READINGS: &[crate::lang::Field] = &[
    reading("size", Gauge::Columns), reading("myX", Gauge::X), reading("myY", Gauge::Y),
    reading("myChips", Gauge::Chips), reading("myBalloons", Gauge::Balloons),
    reading("balloonsHere", Gauge::BalloonsHere), reading("chipsHere", Gauge::ChipsHere),
    reading("roomForChips", Gauge::RoomForChips),
];

const TURN_TO_MY: Words = Words::directions(&[
    ("left", act(Verb::Turn(Turn::Left))),
    ("right", act(Verb::Turn(Turn::Right))),
    ("back", act(Verb::Turn(Turn::Around))),
]);

#[rustfmt::skip]
const MOVES: &[Words] = &[
    Words::directions(&[
        ("forward", walk_to(Side::Front)), ("backwards", walk_to(Side::Back)),
        ("left", walk_to(Side::Left)), ("right", walk_to(Side::Right)),
    ]),
    Words::directions(&[("back", walk_to(Side::Back))]).with(Warned),
];

#[rustfmt::skip]
const BUILTINS: &[Builtin] = &[
    counted("walk", WALK),
    counted("jump", LEAP),
    counted("drop", Verb::Drop),
    counted("pick", Verb::Get),
    counted("letGo", Verb::LetGo),
    counted("grab", Verb::Grab),
    counted("pop", Verb::Pop),
    command("turnToMy", &[Choice(&[TURN_TO_MY])], "side"),
    command("turnToThe", &[Choice(&[TURN_TO])], "direction"),
    route("moves", &[Route(MOVES)]),
    nothing("nop").bare(),
    question("isBlocked?", &[Choice(&[BLOCKED])], "side"),
    question("isFacing?", &[Choice(&[FACING])], "direction"),
    is_zero("zero?"),
    counted("move", WALK).warned("walk"),
    question("blocked?", &[Choice(&[BLOCKED])], "side").warned("isBlocked?"),
    Builtin::refused("isZero?", "zero?"),
];
