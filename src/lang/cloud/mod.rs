//! Cloud, by Burak Öçalan, Melike Fatma Aydoğan and Ömer Faruk Akgül (Bilkent CS315, 2020).

mod grammar;

use super::builtin::{self, STR};
use super::{Builtin, Effect, Language, Notation, Param, Rules, Tolerance, common};
use crate::source::Diagnostic;
use crate::syntax::Associativity::{Left, Prefix};
use crate::syntax::Kind::*;
use crate::syntax::{Grammar, Lexicon, Operators, SyntaxNode};
use crate::value::{LineEnd, Type};
use crate::world::drone::{Gauge, Op, Request};
use crate::world::{Primitive, WorldKind};

const SKELETON: &str = "\
begin
  int height = 10;
  print(\"the height is \", height);
end
";

pub static LANGUAGE: Language = Language {
    id: "cloud",
    name: "Cloud",
    extension: "cloud",
    skeleton: SKELETON,
    world: WorldKind::Drone,
    grammar: Grammar {
        lexicon: LEXICON,
        operators: OPERATORS,
        program: |p| common::program(p, grammar::function),
        statement: grammar::statement,
        operand: common::call,
        at_top_level_item: |p| p.at(BeginKw) || common::at_typed_function(p),
    },
    rules: Rules {
        truncation: Tolerance::Warn,
        ..Rules::PLAIN
    },
    notation: Notation::PLAIN,
    marks: &[],
    builtins: BUILTINS,
    absent: &[],
    departure: float_literal,
};

#[rustfmt::skip]
const LEXICON: Lexicon = Lexicon {
    spellings: &[
        ("begin", BeginKw), ("end", EndKw), ("endfunc", EndFuncKw),
        ("if", IfKw), ("elif", ElifKw), ("else", ElseKw), ("endif", EndIfKw),
        ("while", WhileKw), ("endwhile", EndWhileKw), ("for", ForKw), ("endfor", EndForKw),
        ("return", ReturnKw), ("True", TrueKw), ("False", FalseKw),
        ("int", IntKw), ("char", CharKw), ("string", StrKw), ("bool", BoolKw), ("void", VoidKw),
        ("==", EqEq), ("!=", NotEq), ("AND", And), ("OR", Or), ("NOT", Not),
    ],
    tolerated: &[("float", FloatKw)],
    reserved: |lexicon, word| builtin::reserved(BUILTINS, lexicon, word),
    block_comment: Some(("#-", "-#")),
    name_extras: &['$'],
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
        (Prefix, &[Plus, Minus, Not]),
    ],
    assignments: true,
    ..Operators::PLAIN
};

const fn ask(request: Request) -> Primitive {
    Primitive::Drone(Op::Ask(request))
}

const fn sensor(name: &'static str, sensor: Gauge) -> Builtin {
    Builtin::function(name, &[], ask(Request::Read { sensor }), Type::Int)
}

const BUILTINS: &[Builtin] = &[
    sensor("get_inclination", Gauge::Inclination),
    sensor("get_altitude", Gauge::Altitude),
    sensor("get_temperature", Gauge::Temperature),
    sensor("get_acceleration", Gauge::Acceleration),
    Builtin::action("turn_on_camera", &[], ask(Request::Camera { on: true })),
    Builtin::action("turn_off_camera", &[], ask(Request::Camera { on: false })),
    Builtin::function("take_picture", &[], ask(Request::Picture), Type::Bool),
    Builtin::function("connect_base", &[], ask(Request::Connect), Type::Bool),
    Builtin::function(
        "is_camera_active",
        &[],
        ask(Request::CameraActive),
        Type::Bool,
    ),
    Builtin::new(
        "get_timestamp",
        &[],
        Effect::Clock {
            seconds: ask(Request::Time),
            date: Primitive::Drone(Op::Date),
        },
    ),
    Builtin::new("print", &[Param::Rest], Effect::Print(LineEnd::Ensure)).last_optional(),
    Builtin::new("scan", &[Param::Rest], Effect::Read).last_optional(),
    Builtin::new(
        "print_to_file",
        &[STR, Param::Rest],
        Effect::PrintTo(Primitive::Drone(Op::WriteFile)),
    )
    .last_optional(),
    Builtin::new(
        "scan_from_file",
        &[STR, Param::Rest],
        Effect::ReadFrom(|ty| Primitive::Drone(Op::ReadFile(ty))),
    )
    .last_optional(),
];

fn float_literal(node: &SyntaxNode) -> Option<Diagnostic> {
    let is_float = node.kind() == Literal && node.first_token()?.kind() == Float;
    is_float.then(|| {
        Diagnostic::warning(
            node.text_range(),
            "this works, but the language has only whole numbers",
        )
    })
}
