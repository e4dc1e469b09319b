//! The robot's directions and objects, and the kinds of built-in that take them.

use crate::lang::builtin::INT;
use crate::lang::{Builtin, Effect, Field, Param, Words};
use crate::value::Type;
use crate::world::Primitive;
use crate::world::grid::Verb::{Leap, LeapUnturned, Walk, WalkUnturned};
use crate::world::grid::{Facing, Gauge, Op, Side, Turn, Verb, Way};

#[rustfmt::skip]
macro_rules! compass {
    ($it:ident => $primitive:expr) => {
        Words::directions(&const { [
            ("north", { let $it = Facing::North; $primitive }),
            ("south", { let $it = Facing::South; $primitive }),
            ("east", { let $it = Facing::East; $primitive }),
            ("west", { let $it = Facing::West; $primitive }),
        ] })
    };
}

#[rustfmt::skip]
macro_rules! sides {
    ($it:ident => $primitive:expr) => {
        Words::directions(&const { [
            ("front", { let $it = Side::Front; $primitive }),
            ("right", { let $it = Side::Right; $primitive }),
            ("left", { let $it = Side::Left; $primitive }),
            ("back", { let $it = Side::Back; $primitive }),
        ] })
    };
}

macro_rules! things {
    ($chips:expr, $balloons:expr) => {
        Words::of(
            "a kind of object",
            &const { [("chips", $chips), ("balloons", $balloons)] },
        )
    };
}

pub const WALK: Verb = Walk(Way::FRONT);
pub const LEAP: Verb = Leap(Way::FRONT);

pub const WALK_SIDE: Words = sides!(it => walk_to(it));
pub const LEAP_SIDE: Words = sides!(it => act(Leap(Way::Side(it))));
pub const CAN_WALK_SIDE: Words = sides!(it => can(Walk(Way::Side(it))));
pub const CAN_LEAP_SIDE: Words = sides!(it => can(Leap(Way::Side(it))));
pub const BLOCKED: Words = sides!(it => Primitive::Grid(Op::Blocked(it)));

pub const WALK_COMPASS: Words = compass!(it => act(Walk(Way::Compass(it))));
pub const LEAP_COMPASS: Words = compass!(it => act(Leap(Way::Compass(it))));
pub const CAN_WALK_COMPASS: Words = compass!(it => can(Walk(Way::Compass(it))));
pub const CAN_LEAP_COMPASS: Words = compass!(it => can(Leap(Way::Compass(it))));
pub const WALK_UNTURNED: Words = compass!(it => act(WalkUnturned(it)));
pub const LEAP_UNTURNED: Words = compass!(it => act(LeapUnturned(it)));
pub const CAN_STEP: Words = compass!(it => Primitive::Grid(Op::CanStep(it)));
pub const TURN_TO: Words = compass!(it => act(Verb::TurnTo(it)));
pub const FACING: Words = compass!(it => Primitive::Grid(Op::Facing(it)));

pub const TURN: Words = Words::directions(&[
    ("left", act(Verb::Turn(Turn::Left))),
    ("right", act(Verb::Turn(Turn::Right))),
    ("around", act(Verb::Turn(Turn::Around))),
]);

pub const PUT: Words = things!(act(Verb::Drop), act(Verb::LetGo));
pub const PICK: Words = things!(act(Verb::Get), act(Verb::Grab));
pub const CAN_PUT: Words = things!(can(Verb::Drop), can(Verb::LetGo));
pub const CAN_PICK: Words = things!(can(Verb::Get), can(Verb::Grab));

pub const fn act(verb: Verb) -> Primitive {
    Primitive::Grid(Op::Do(verb))
}

pub const fn can(verb: Verb) -> Primitive {
    Primitive::Grid(Op::Can(verb))
}

pub const fn walk_to(side: Side) -> Primitive {
    act(Walk(Way::Side(side)))
}

pub const fn reading(name: &'static str, gauge: Gauge) -> Field {
    Field {
        name,
        read: Primitive::Grid(Op::Read(gauge)),
    }
}

/// A command that takes one count.
pub const fn counted(name: &'static str, verb: Verb) -> Builtin {
    Builtin::action(name, &[INT], act(verb)).of("count")
}

/// A command that takes a column and a row.
pub const fn go_to(name: &'static str) -> Builtin {
    Builtin::action(name, &[INT, INT], act(Verb::Jump)).of("x, y")
}

/// A command that one of its words chooses.
pub const fn command(name: &'static str, params: &'static [Param], form: &'static str) -> Builtin {
    Builtin::action(name, params, first_choice(params)).of(form)
}

/// A condition that one of its words chooses.
pub const fn question(name: &'static str, params: &'static [Param], form: &'static str) -> Builtin {
    Builtin::function(name, params, first_choice(params), Type::Bool).of(form)
}

pub const fn route(name: &'static str, params: &'static [Param]) -> Builtin {
    Builtin::action(name, params, Primitive::Grid(Op::Route)).of("direction, ...")
}

pub const fn is_zero(name: &'static str) -> Builtin {
    Builtin::new(name, &[INT], Effect::IsZero).of("value")
}

pub const fn nothing(name: &'static str) -> Builtin {
    Builtin::new(name, &[], Effect::Nothing)
}

/// A table with no choice among `params` does not compile.
const fn first_choice(params: &[Param]) -> Primitive {
    match params {
        [Param::Choice(words), ..] => words[0].list[0].1,
        [_, rest @ ..] => first_choice(rest),
        [] => panic!("one of the parameters must be a choice"),
    }
}
