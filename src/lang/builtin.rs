//! How a language describes its built-ins to the compiler.

use crate::syntax::{Kind, Lexicon};
use crate::value::{LineEnd, Type};
use crate::world::Primitive;

pub struct Builtin {
    pub name: &'static str,
    pub params: &'static [Param],
    /// How many of `params` must be given.
    pub required: usize,
    pub effect: Effect,
    /// What a message calls its arguments, as in `x, y`. It may be empty.
    pub form: &'static str,
}

#[derive(Clone, Copy)]
pub enum Param {
    Value(Type),
    /// One of these words, which chooses the primitive.
    Choice(&'static [(&'static str, Primitive)]),
    /// A sensor's name, passed as its number.
    Sensor,
    /// A string, or a pointer variable whose name is passed as one.
    Tool,
    /// Whatever the effect takes, in any number.
    Rest,
    /// Whatever the effect takes.
    Any,
}

#[derive(Clone, Copy)]
pub enum Effect {
    World {
        primitive: Primitive,
        result: Option<Type>,
    },
    /// An int, or a date where a string is wanted.
    Clock {
        seconds: Primitive,
        date: Primitive,
    },
    Print(LineEnd),
    /// Prints to the file that its first argument names.
    PrintTo(Primitive),
    /// Reads a line of input into each argument, or with none gives one as its value.
    Read,
    /// Reads from the file that its first argument names.
    ReadFrom(fn(Type) -> Primitive),
    Nothing,
}

impl Builtin {
    pub(super) const fn new(
        name: &'static str,
        params: &'static [Param],
        effect: Effect,
    ) -> Builtin {
        Builtin {
            name,
            params,
            required: params.len(),
            effect,
            form: "",
        }
    }

    pub(super) const fn action(
        name: &'static str,
        params: &'static [Param],
        primitive: Primitive,
    ) -> Builtin {
        Builtin::new(
            name,
            params,
            Effect::World {
                primitive,
                result: None,
            },
        )
    }

    pub(super) const fn function(
        name: &'static str,
        params: &'static [Param],
        primitive: Primitive,
        result: Type,
    ) -> Builtin {
        Builtin::new(
            name,
            params,
            Effect::World {
                primitive,
                result: Some(result),
            },
        )
    }

    pub(super) const fn of(self, form: &'static str) -> Builtin {
        Builtin { form, ..self }
    }

    pub(super) const fn last_optional(self) -> Builtin {
        Builtin {
            required: self.required - 1,
            ..self
        }
    }

    /// The most arguments that it takes, if there is a most.
    pub fn most(&self) -> Option<usize> {
        (!matches!(self.params.last(), Some(Param::Rest))).then_some(self.params.len())
    }
}

/// The kind of token that the built-ins make of a word, for [`Lexicon::reserved`].
pub(super) fn reserved(builtins: &[Builtin], lexicon: &Lexicon, word: &str) -> Option<Kind> {
    let offers = |param: &Param| match param {
        Param::Choice(words) => words.iter().any(|it| lexicon.same_word(it.0, word)),
        _ => false,
    };
    if builtins
        .iter()
        .any(|builtin| lexicon.same_word(builtin.name, word))
    {
        Some(Kind::Builtin)
    } else {
        builtins
            .iter()
            .flat_map(|builtin| builtin.params)
            .any(offers)
            .then_some(Kind::Word)
    }
}

pub(super) const INT: Param = Param::Value(Type::Int);
pub(super) const FLOAT: Param = Param::Value(Type::Float);
pub(super) const STR: Param = Param::Value(Type::Str);
pub(super) const PTR: Param = Param::Value(Type::Ptr);
