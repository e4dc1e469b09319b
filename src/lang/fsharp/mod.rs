//! 2F#, by Deniz Dalkılıç, Ahmet Ayrancıoğlu and Kaan Gönç (Bilkent CS315, 2018).

mod departures;
mod grammar;

use super::builtin::{self, INT};
use super::{Builtin, Effect, Language, Notation, Param, Rules, Truth, common};
use crate::syntax::Associativity::{Left, Prefix};
use crate::syntax::Kind::*;
use crate::syntax::{Grammar, Lexicon, Operators};
use crate::value::{LineEnd, Type};
use crate::world::Primitive::Arena;
use crate::world::WorldKind;
use crate::world::arena::Op;

const SKELETON: &str = "\
START
  int distance = 200;
  Move(distance);
  Turn(90);
  print distance;
END
";

pub static LANGUAGE: Language = Language {
    id: "2fsharp",
    name: "2F#",
    extension: "2fs",
    skeleton: SKELETON,
    world: WorldKind::Arena,
    grammar: Grammar {
        lexicon: LEXICON,
        operators: OPERATORS,
        program: |p| common::program(p, |_| false),
        statement: grammar::statement,
        operand: common::call,
        at_top_level_item: |_| false,
    },
    rules: Rules {
        truth: Truth::Numeric,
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
        ("START", BeginKw), ("END", EndKw), ("if", IfKw), ("else", ElseKw), ("while", WhileKw), ("for", ForKw),
        ("return", ReturnKw), ("const", ConstKw), ("int", IntKw), ("float", FloatKw), ("void", VoidKw),
        ("print", CommandKw), ("ask", CommandKw),
        ("<<", BlockOpen), (">>", BlockClose), ("=?", EqEq), ("~=?", NotEq), ("&&", And), ("||", Or),
    ],
    tolerated: &[("start", BeginKw), ("end", EndKw), ("==", EqEq), ("!=", NotEq)],
    reserved: |lexicon, word| builtin::reserved(BUILTINS, lexicon, word),
    line_comments: &["!!"],
    ..Lexicon::PLAIN
};

const OPERATORS: Operators = Operators {
    levels: &[
        (Left, &[Or]),
        (Left, &[And]),
        (Left, &[EqEq, NotEq]),
        (Left, &[Lt, LtEq, Gt, GtEq]),
        (Left, &[Plus, Minus]),
        (Left, &[Star, Slash, Percent]),
        (Prefix, &[Plus, Minus]),
    ],
    ..Operators::PLAIN
};

const BUILTINS: &[Builtin] = &[
    Builtin::action("Move", &[INT], Arena(Op::Move)).of("millimetres"),
    Builtin::action("Turn", &[INT], Arena(Op::Turn)).of("degrees"),
    Builtin::action("Grab", &[], Arena(Op::Grab)),
    Builtin::action("Release", &[], Arena(Op::Release)),
    Builtin::function("Read", &[INT], Arena(Op::Read), Type::Float).of("sensor"),
    Builtin::action("Send", &[INT], Arena(Op::SendPose)).of("id"),
    Builtin::function("Receive", &[INT], Arena(Op::ReceiveNumber), Type::Float).of("id"),
    Builtin::function("Recieve", &[INT], Arena(Op::ReceiveNumber), Type::Float),
    Builtin::new("ask", &[Param::Any], Effect::Read),
    Builtin::new("print", &[Param::Any], Effect::Print(LineEnd::Ensure)),
];
