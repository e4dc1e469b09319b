//! TooEZ, by Naisila Puka, Fatbardh Feta and Kunduz Efronova (Bilkent CS315, 2018).

mod departures;
mod grammar;

use super::builtin::{self, STR};
use super::{Builtin, Effect, Language, Notation, Param, Rules, SensorAccess, Tolerance, Words};
use crate::syntax::Associativity::{Left, Prefix, Right};
use crate::syntax::Kind::*;
use crate::syntax::{Grammar, Lexicon, Operators};
use crate::value::{LineEnd, Type};
use crate::world::Primitive::Arena;
use crate::world::WorldKind;
use crate::world::arena::Op;

const SKELETON: &str = "\
beginEZ
  int steps = 3.
  for (int i = 0; i < steps; i++)
    move.
  endfor
  turn<-(right).
  ezout<-(steps).
endEZ
";

pub static LANGUAGE: Language = Language {
    id: "tooez",
    name: "TooEZ",
    extension: "2ez",
    skeleton: SKELETON,
    world: WorldKind::Arena,
    grammar: Grammar {
        lexicon: LEXICON,
        operators: OPERATORS,
        program: |p| super::common::program(p, grammar::function),
        statement: grammar::statement,
        operand: grammar::call,
        at_top_level_item: |p| p.at(FuncKw) || p.at(BeginKw),
    },
    rules: Rules {
        truncation: Tolerance::Warn,
        non_numeric_operators: Tolerance::Warn,
        adds_in_place: false,
        forward_calls: true,
        bare_calls: true,
        sensors: Some(SensorAccess {
            read: Arena(Op::Read),
            hold: Arena(Op::Hold),
        }),
        ..Rules::PLAIN
    },
    notation: Notation::PLAIN,
    marks: &[],
    builtins: BUILTINS,
    absent: &[],
    departure: departures::departure,
};

#[rustfmt::skip]
const LEXICON: Lexicon = Lexicon {
    spellings: &[
        ("beginEZ", BeginKw), ("endEZ", EndKw), ("functEZ", FuncKw), ("endfunct", EndFuncKw),
        ("if", IfKw), ("elseif", ElifKw), ("elsif", ElifKw), ("else", ElseKw), ("endif", EndIfKw),
        ("while", WhileKw), ("endwhile", EndWhileKw), ("for", ForKw), ("endfor", EndForKw),
        ("skip", SkipKw), ("break", BreakKw), ("return", ReturnKw), ("true", TrueKw), ("false", FalseKw),
        ("int", IntKw), ("float", FloatKw), ("string", StrKw), ("boolean", BoolKw), ("void", VoidKw),
        ("<-", Arrow), ("==", EqEq), ("~=", NotEq), ("/\\", And), ("\\/", Or), ("~", Not),
        ("++", PlusPlus), ("--", MinusMinus),
        ("sensor0", Sensor), ("sensor1", Sensor), ("sensor2", Sensor), ("sensor3", Sensor), ("sensor4", Sensor),
        ("sensor5", Sensor), ("sensor6", Sensor), ("sensor7", Sensor), ("sensor8", Sensor), ("sensor9", Sensor),
    ],
    tolerated: &[("%", Percent)],
    reserved: |lexicon, word| builtin::reserved(BUILTINS, lexicon, word),
    line_comments: &["##"],
    ..Lexicon::PLAIN
};

const OPERATORS: Operators = Operators {
    levels: &[
        (Left, &[Or]),
        (Left, &[And]),
        (Left, &[EqEq, NotEq, Lt, LtEq, Gt, GtEq]),
        (Left, &[Plus, Minus]),
        (Left, &[Star, Slash, Percent]),
        (Prefix, &[Minus, Not]),
        (Right, &[Caret]),
    ],
    ..Operators::PLAIN
};

const SIDES: Param = Param::Choice(&[Words::directions(&[
    ("left", Arena(Op::TurnLeft)),
    ("right", Arena(Op::TurnRight)),
])]);

const BUILTINS: &[Builtin] = &[
    Builtin::action("move", &[], Arena(Op::Step)),
    Builtin::action("turn", &[SIDES], Arena(Op::TurnLeft)).of("side"),
    Builtin::action("grab", &[], Arena(Op::Grab)),
    Builtin::action("release", &[], Arena(Op::Release)),
    Builtin::function("read", &[Param::Sensor], Arena(Op::Refresh), Type::Float).of("sensor"),
    Builtin::action("send", &[STR], Arena(Op::SendText)).of("text"),
    Builtin::function("receive", &[], Arena(Op::ReceiveText), Type::Str),
    Builtin::new("ezin", &[Param::Any], Effect::Read).of("variable"),
    Builtin::new("ezout", &[Param::Any], Effect::Print(LineEnd::UnlessSpace)).of("value"),
];
