//! The 2022-2 edition of the factory robot language: `PROG ... GORP`, much like Pascal.

mod grammar;

use super::Param::Choice;
use super::builtin::{self, INT};
use super::factory::{self, *};
use super::marks::Weight;
use super::{Builtin, Language, Notation, Standing, Words};
use crate::syntax::Kind::*;
use crate::syntax::{Grammar, Lexicon};
use crate::world::grid::Verb;

const SKELETON: &str = "\
PROG
VAR steps;
{
  steps := 3;
  veer(right);
  walk(steps)
}
GORP
";

pub static LANGUAGE: Language = Language {
    id: "grid-2022-2",
    name: "grid-2022-2",
    skeleton: SKELETON,
    grammar: Grammar {
        lexicon: LEXICON,
        program: grammar::program,
        statement: grammar::statement,
        operand: grammar::operand,
        at_top_level_item: |p| {
            matches!(p.current(), FuncKw | EndKw) && p.spare_closers(BlockClose) < 0
        },
        ..GRAMMAR
    },
    notation: Notation {
        assignment: "NAME := VALUE",
        declaration: "VAR NAME;",
        ..NOTATION
    },
    marks: &[
        (Weight::Opening, "START prog"),
        (Weight::Frame, "START prog"),
        (Weight::Frame, "LINE prog var/proc/{"),
        (Weight::Frame, "LINE gorp END"),
        (Weight::Frame, "} corp/gorp"),
        (Weight::Telling, "LINE proc ANY ("),
    ],
    builtins: BUILTINS,
    ..EDITION
};

#[rustfmt::skip]
const LEXICON: Lexicon = Lexicon {
    spellings: &[
        ("PROG", BeginKw), ("GORP", EndKw), ("VAR", VarKw), ("PROC", FuncKw), ("CORP", EndFuncKw),
        ("if", IfKw), ("else", ElseKw), ("fi", EndIfKw), ("while", WhileKw), ("do", DoKw), ("od", EndWhileKw),
        ("repeatTimes", RepeatKw), ("per", EndForKw), ("not", Not),
        ("{", BlockOpen), ("}", BlockClose), (":=", Eq), ("==", EqEq), ("!=", NotEq),
    ],
    tolerated: &[("=", Eq)],
    reserved: |lexicon, word| builtin::reserved(BUILTINS, lexicon, word),
    splittable: &["while", "if", "else", "pick"],
    ..factory::LEXICON
};

#[rustfmt::skip]
const ACTIONS: &[Words] = &[
    Words::of("a command", &[
        ("walk", can(WALK)), ("jump", can(LEAP)), ("drop", can(Verb::Drop)), ("get", can(Verb::Get)),
        ("free", can(Verb::LetGo)), ("grab", can(Verb::Grab)), ("pop", can(Verb::Pop)),
    ]),
    Words::of("a command", &[("pick", can(Verb::Get)), ("step", can(WALK))]).with(Standing::Silent),
];

#[rustfmt::skip]
const BUILTINS: &[Builtin] = &[
    counted("walk", WALK),
    command("walk", &[Choice(&[WALK_SIDE, WALK_COMPASS]), INT], "direction, count"),
    counted("jump", LEAP),
    go_to("jumpTo"),
    command("veer", &[Choice(&[TURN])], "direction"),
    command("look", &[Choice(&[TURN_TO])], "direction"),
    counted("drop", Verb::Drop),
    counted("get", Verb::Get),
    counted("free", Verb::LetGo),
    counted("grab", Verb::Grab),
    counted("pop", Verb::Pop),
    question("isFacing", &[Choice(&[FACING])], "direction"),
    question("canWalk", &[Choice(&[CAN_WALK_SIDE, CAN_WALK_COMPASS]), INT], "direction, count"),
    question("isValid", &[Choice(ACTIONS), INT], "command, count"),
    go_to("go").warned("jumpTo"),
    // The term's second project renamed these.
    counted("step", WALK).silent(),
    command("Dmove", &[INT, Choice(&[WALK_SIDE])], "count, direction").silent(),
    command("Omove", &[INT, Choice(&[WALK_COMPASS])], "count, direction").silent(),
    question("canMove", &[Choice(&[CAN_WALK_SIDE, CAN_WALK_COMPASS]), INT], "direction, count").silent(),
];
