//! What the editions of the factory robot language share. Its course is ISIS-1106 at Universidad
//! de los Andes, which keeps the robot and changes the syntax every term.

mod colons;
mod productions;
mod words;

pub use self::colons::*;
pub use self::productions::*;
pub use self::words::*;
use super::marks::Mark;
use super::marks::Weight::{Frame, Opening, Proof, Telling, Word};
use super::{Builtin, Field, Language, Notation, Rules, builtin, common};
use crate::syntax::Associativity::{Left, Prefix};
use crate::syntax::Kind::{
    self, BlockClose, EqEq, FuncKw, Gt, GtEq, Lt, LtEq, Minus, Not, NotEq, Percent, Plus, Semi,
    Sensor, Slash, Star,
};
use crate::syntax::{Grammar, Lexicon, Operators};
use crate::world::WorldKind;
use crate::world::grid::Gauge;

/// An edition overrides the rest.
pub const EDITION: Language = Language {
    id: "",
    name: "",
    extension: "grid",
    skeleton: "",
    world: WorldKind::Grid,
    grammar: GRAMMAR,
    rules: RULES,
    notation: NOTATION,
    marks: &[],
    builtins: &[],
    absent: &[NO_RETURN, NO_AND, NO_OR],
    departure: |_| None,
};

pub const NO_RETURN: (&str, &str) = (
    "return",
    "this language has no `return`; a procedure ends after its last command",
);
pub const NO_AND: (&str, &str) = (
    "and",
    "this language has no `and`; put one `if` inside another",
);
pub const NO_OR: (&str, &str) = (
    "or",
    "this language has no `or`; put a second `if` after the `else`",
);

pub const GRAMMAR: Grammar = Grammar {
    lexicon: LEXICON,
    operators: OPERATORS,
    program: common::statements_to_end,
    statement: |p| common::stray_statement(p, Semi),
    operand: field,
    at_top_level_item: |p| p.at(FuncKw) && p.spare_closers(BlockClose) < 0,
};

pub const LEXICON: Lexicon = Lexicon {
    guesses_keywords: false,
    line_comments: &[],
    case_sensitive: false,
    ..Lexicon::PLAIN
};

pub const RULES: Rules = Rules {
    procedures: true,
    fields: &[
        reading("robot.x", Gauge::X),
        reading("robot.y", Gauge::Y),
        reading("robot.chips", Gauge::Chips),
        reading("robot.balloons", Gauge::Balloons),
    ],
    ..Rules::PLAIN
};

pub const NOTATION: Notation = Notation {
    callable: "procedure",
    ..Notation::PLAIN
};

/// A program has no operators. These are for the debugger's own expressions.
const OPERATORS: Operators = Operators {
    levels: &[
        (Prefix, &[Not]),
        (Left, &[EqEq, NotEq, Lt, LtEq, Gt, GtEq]),
        (Left, &[Plus, Minus]),
        (Left, &[Star, Slash, Percent]),
        (Prefix, &[Minus]),
    ],
    ..Operators::PLAIN
};

/// For [`Lexicon::reserved`], in an edition that has readings.
pub fn reserved(
    builtins: &[Builtin],
    readings: &[Field],
    lexicon: &Lexicon,
    word: &str,
) -> Option<Kind> {
    let is_reading = || readings.iter().any(|it| lexicon.same_word(it.name, word));
    builtin::reserved(builtins, lexicon, word).or_else(|| is_reading().then_some(Sensor))
}

/// An edition that is known by its marks, but is not run.
pub struct Retired {
    pub term: &'static str,
    pub marks: &'static [Mark],
    /// A pattern that only a later edition has.
    pub unless: &'static str,
}

#[rustfmt::skip]
pub const RETIRED: &[Retired] = &[
    Retired {
        term: "2021",
        marks: &[
            (Opening, "START ("), (Frame, "blockedp"), (Frame, "LINE to ANY ... LINE output ... LINE end END"),
            (Frame, "( walkto ANY"), (Frame, "( block ("), (Telling, "LINE ( walk ANY )"),
            (Telling, "(/) ( walk ANY )"), (Word, "( define"), (Word, "( rotate/look ANY )"), (Word, "( nop )"),
        ],
        unless: "defvar/defun/defproc/prog/exec/robot_r/proc",
    },
    Retired {
        term: "2022-1",
        // It is written as 2024-1 is, so one of these must outweigh all of that edition's marks.
        marks: &[(Proof, "( blocked/facing - p"), (Proof, "( can - move/put/pick - p")],
        unless: "ANY ?",
    },
];
