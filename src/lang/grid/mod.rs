//! The factory robot language of ISIS-1106 at Universidad de los Andes (2023).

mod grammar;

use super::builtin::{self, INT};
use super::{Builtin, Effect, Field, Language, Param, Rules};
use crate::syntax::Associativity::{Left, Prefix};
use crate::syntax::Kind::*;
use crate::syntax::{Grammar, Lexicon, Operators};
use crate::value::Type;
use crate::world::grid::{Facing, Gauge, Op, Side, Turn, Verb, Way};
use crate::world::{Primitive, WorldKind};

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
    extension: "grid",
    skeleton: SKELETON,
    world: WorldKind::Grid,
    grammar: Grammar {
        lexicon: LEXICON,
        operators: OPERATORS,
        program: super::common::statements_to_end,
        statement: grammar::statement,
        operand: grammar::operand,
        at_top_level_item: |p| p.at(FuncKw) && p.spare_closers(BlockClose) < 0,
    },
    rules: Rules {
        all_global: true,
        fields: FIELDS,
        ..Rules::PLAIN
    },
    builtins: BUILTINS,
    absent: &[("pop", "this edition cannot pop balloons")],
    departure: |_| None,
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
    line_comments: &["%%"],
    case_sensitive: false,
    comments_are_tolerated: true,
    ..Lexicon::PLAIN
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

const FIELDS: &[Field] = &[
    Field {
        name: "robot.x",
        read: Primitive::Grid(Op::Read(Gauge::X)),
    },
    Field {
        name: "robot.y",
        read: Primitive::Grid(Op::Read(Gauge::Y)),
    },
    Field {
        name: "robot.chips",
        read: Primitive::Grid(Op::Read(Gauge::Chips)),
    },
    Field {
        name: "robot.balloons",
        read: Primitive::Grid(Op::Read(Gauge::Balloons)),
    },
];

const fn act(verb: Verb) -> Primitive {
    Primitive::Grid(Op::Do(verb))
}

/// A choice of the four points of the compass, after any other words.
macro_rules! compass {
    ($facing:ident => $primitive:expr $(, $other:expr)*) => {
        Param::Choice(&const { [
            $($other,)*
            ("north", { let $facing = Facing::North; $primitive }),
            ("south", { let $facing = Facing::South; $primitive }),
            ("east", { let $facing = Facing::East; $primitive }),
            ("west", { let $facing = Facing::West; $primitive }),
        ] })
    };
}

macro_rules! ways {
    ($verb:path) => {
        compass!(
            facing => act($verb(Way::Compass(facing))),
            ("front", act($verb(Way::Side(Side::Front)))),
            ("right", act($verb(Way::Side(Side::Right)))),
            ("left", act($verb(Way::Side(Side::Left)))),
            ("back", act($verb(Way::Side(Side::Back))))
        )
    };
}

const TURNS: Param = Param::Choice(&[
    ("left", act(Verb::Turn(Turn::Left))),
    ("right", act(Verb::Turn(Turn::Right))),
    ("around", act(Verb::Turn(Turn::Around))),
]);

const BUILTINS: &[Builtin] = &[
    Builtin::action(
        "walk",
        &[INT, ways!(Verb::Walk)],
        act(Verb::Walk(Way::FRONT)),
    )
    .of("count, direction")
    .last_optional(),
    Builtin::action(
        "leap",
        &[INT, ways!(Verb::Leap)],
        act(Verb::Leap(Way::FRONT)),
    )
    .of("count, direction")
    .last_optional(),
    Builtin::action("jump", &[INT, INT], act(Verb::Jump)).of("x, y"),
    Builtin::action("turn", &[TURNS], act(Verb::Turn(Turn::Left))).of("direction"),
    Builtin::action(
        "turnto",
        &[compass!(facing => act(Verb::TurnTo(facing)))],
        act(Verb::TurnTo(Facing::North)),
    )
    .of("direction"),
    Builtin::action("drop", &[INT], act(Verb::Drop)).of("count"),
    Builtin::action("get", &[INT], act(Verb::Get)).of("count"),
    Builtin::action("grab", &[INT], act(Verb::Grab)).of("count"),
    Builtin::action("letGo", &[INT], act(Verb::LetGo)).of("count"),
    Builtin::new("nop", &[], Effect::Nothing),
    Builtin::function(
        "facing",
        &[compass!(facing => Primitive::Grid(Op::Facing(facing)))],
        Primitive::Grid(Op::Facing(Facing::North)),
        Type::Bool,
    )
    .of("direction"),
];
