//! MARS, by Lara Fenercioğlu, İlke Doğan and Onuralp Avcı (Bilkent CS315, 2021).

mod grammar;

use super::builtin::{self, FLOAT, INT, PTR};
use super::{Builtin, Effect, Language, Notation, Param, Rules, Truth, common};
use crate::source::Diagnostic;
use crate::syntax::Associativity::{Left, Prefix};
use crate::syntax::Kind::*;
use crate::syntax::ast::{self, Node};
use crate::syntax::{Grammar, Lexicon, Numbers, Operators, SyntaxNode};
use crate::value::{LineEnd, Type};
use crate::world::dungeon::Op;
use crate::world::{Primitive, WorldKind};

const SKELETON: &str = "\
START_GAME
  ptr map = CREATE_MAP(2)
  ptr hall = ADD_ROOM(map, 0, 0, 6)
  ptr me = CREATE_PLAYER(hall, 20, 5)
  MOVE(me, 1, 0)
END_GAME
";

pub static LANGUAGE: Language = Language {
    id: "mars",
    name: "MARS",
    extension: "mars",
    skeleton: SKELETON,
    world: WorldKind::Dungeon,
    grammar: Grammar {
        lexicon: LEXICON,
        operators: OPERATORS,
        program: |p| common::program(p, |_| false),
        statement: grammar::statement,
        operand: common::call,
        at_top_level_item: |_| false,
    },
    rules: Rules {
        truth: Truth::Loose,
        ..Rules::PLAIN
    },
    notation: Notation::PLAIN,
    marks: &[],
    builtins: BUILTINS,
    absent: &[],
    departure,
};

#[rustfmt::skip]
const LEXICON: Lexicon = Lexicon {
    spellings: &[
        ("START_GAME", BeginKw), ("END_GAME", EndKw), ("if", IfKw), ("else", ElseKw), ("while", WhileKw),
        ("for", ForKw), ("return", ReturnKw), ("const", ConstKw), ("read", CommandKw), ("write", CommandKw),
        ("TRUE", TrueKw), ("FALSE", FalseKw), ("NULL", NullKw),
        ("int", IntKw), ("float", FloatKw), ("char", CharKw), ("bool", BoolKw), ("str", StrKw), ("ptr", PtrKw),
        ("void", VoidKw), ("[", BlockOpen), ("]", BlockClose), ("==", EqEq), ("!=", NotEq),
        ("and", And), ("or", Or), ("not", Not), ("++", PlusPlus), ("--", MinusMinus),
    ],
    tolerated: &[("true", TrueKw), ("false", FalseKw)],
    reserved: |lexicon, word| builtin::reserved(BUILTINS, lexicon, word),
    numbers: Numbers::PointFirst,
    ..Lexicon::PLAIN
};

const OPERATORS: Operators = Operators {
    levels: &[
        (Left, &[Or]),
        (Left, &[And]),
        (Prefix, &[Not]),
        (Left, &[EqEq, NotEq]),
        (Left, &[Lt, LtEq, Gt, GtEq]),
        (Left, &[Plus, Minus]),
        (Left, &[Star, Slash]),
        (Prefix, &[Plus, Minus]),
        (Left, &[Caret, Percent]),
    ],
    increments: true,
    signed_literals: true,
    assignments: false,
    line_breaks: true,
};

const fn game(name: &'static str, params: &'static [Param], op: Op, result: Type) -> Builtin {
    Builtin::function(name, params, Primitive::Dungeon(op), result)
}

const BUILTINS: &[Builtin] = &[
    game("CREATE_MAP", &[INT], Op::CreateMap, Type::Ptr).of("rooms"),
    game(
        "ADD_ROOM",
        &[PTR, FLOAT, FLOAT, INT],
        Op::AddRoom,
        Type::Ptr,
    )
    .of("map, x, y, size"),
    game("ADD_DOOR", &[PTR, FLOAT, FLOAT], Op::AddDoor, Type::Ptr).of("room, dx, dy"),
    game(
        "CREATE_PLAYER",
        &[PTR, INT, INT],
        Op::CreatePlayer,
        Type::Ptr,
    )
    .of("room, health, strength"),
    game("ADD_TREASURE", &[PTR, INT], Op::AddTreasure, Type::Ptr).of("room, value"),
    game("ADD_MONSTER", &[PTR, INT, INT], Op::AddMonster, Type::Ptr).of("room, health, strength"),
    game("MOVE", &[PTR, INT, INT], Op::Move, Type::Bool).of("thing, dx, dy"),
    game(
        "GET_ROOM_CONTENTS_MONSTER",
        &[PTR],
        Op::MonstersIn,
        Type::Int,
    )
    .of("room"),
    game(
        "GET_ROOM_CONTENTS_TREASURES",
        &[PTR],
        Op::TreasureIn,
        Type::Int,
    )
    .of("room"),
    game(
        "GET_ROOM_CONTENTS_TREASURE",
        &[PTR],
        Op::TreasureIn,
        Type::Int,
    )
    .of("room"),
    game("GET_PLAYER_WEALTH", &[], Op::Wealth, Type::Int),
    game("GET_PLAYER_STRENGTH", &[], Op::Strength, Type::Int),
    game("GET_PLAYER_HEALTH", &[], Op::Health, Type::Int),
    game("GET_CURRENT_ROOM", &[], Op::CurrentRoom, Type::Ptr),
    game("IS_PLAYER_DEAD", &[], Op::IsDead, Type::Bool),
    game("PICK_TREASURE", &[], Op::PickTreasure, Type::Bool),
    game("FIGHT_MONSTER", &[PTR], Op::Fight, Type::Bool).last_optional(),
    game("EAT_FOOD", &[], Op::Eat, Type::Bool),
    game("USE_TOOLS", &[Param::Tool], Op::UseTool, Type::Bool).last_optional(),
    game("USE_TOOL", &[Param::Tool], Op::UseTool, Type::Bool).last_optional(),
    game("BUY", &[Param::Tool], Op::Buy, Type::Bool).last_optional(),
    game("IF_QUIT", &[], Op::IfQuit, Type::Bool),
    Builtin::new("read", &[Param::Any], Effect::Read),
    Builtin::new("write", &[Param::Any], Effect::Print(LineEnd::Never)),
];

fn departure(node: &SyntaxNode) -> Option<Diagnostic> {
    if let Some(call) = ast::Call::cast(node.clone()) {
        let builtin = LANGUAGE.builtin(call.callee()?.text())?;
        let is_bare = builtin.required < builtin.params.len() && call.arguments().is_empty();
        let message = format!(
            "this works, but in the language's definition `{}` takes an argument",
            builtin.name
        );
        return is_bare.then(|| Diagnostic::warning(call.range(), message));
    }
    let constant = ast::Declaration::cast(node.clone())
        .filter(|it| it.token(|kind| kind == ConstKw).is_some())?;
    let value = constant
        .declarators()
        .next()?
        .value()
        .filter(|value| !value.is_signed_literal())?;
    Some(Diagnostic::warning(
        value.range(),
        "this works, but the language allows only a plain value, such as `5`, for a constant",
    ))
}
