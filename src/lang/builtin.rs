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
    pub standing: Standing,
    /// The built-in to write instead, if this one is warned of or refused.
    pub instead: &'static str,
    /// Whether its fixed words may be written without the language's sigil.
    pub takes_bare_words: bool,
    /// Whether it is written with nothing after it, in a language whose calls have brackets.
    pub is_bare: bool,
}

/// How far a word belongs to its language. Only the language's own words are reserved.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    Own,
    Silent,
    Warned,
    Refused,
}

/// Fixed words that a built-in takes, each with the primitive that it chooses.
#[derive(Clone, Copy)]
pub struct Words {
    /// Without the language's sigil.
    pub list: &'static [(&'static str, Primitive)],
    /// What a message calls one, as in "a direction".
    pub noun: &'static str,
    pub standing: Standing,
}

#[derive(Clone, Copy)]
pub enum Param {
    Value(Type),
    /// One of these words, which chooses the primitive.
    Choice(&'static [Words]),
    /// One or more of these words, each of which is a step of a route.
    Route(&'static [Words]),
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
    IsZero,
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
            standing: Standing::Own,
            instead: "",
            takes_bare_words: false,
            is_bare: false,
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

    /// A second spelling that works with no message.
    pub(super) const fn silent(self) -> Builtin {
        Builtin {
            standing: Standing::Silent,
            ..self
        }
    }

    pub(super) const fn warned(self, instead: &'static str) -> Builtin {
        Builtin {
            standing: Standing::Warned,
            instead,
            ..self
        }
    }

    /// A word of another edition, which gets an error that names this one's.
    pub(super) const fn refused(name: &'static str, instead: &'static str) -> Builtin {
        Builtin {
            standing: Standing::Refused,
            instead,
            ..Builtin::new(name, &[Param::Rest], Effect::Nothing).last_optional()
        }
    }

    pub(super) const fn with_bare_words(self) -> Builtin {
        Builtin {
            takes_bare_words: true,
            ..self
        }
    }

    pub(super) const fn bare(self) -> Builtin {
        Builtin {
            is_bare: true,
            ..self
        }
    }

    /// The most arguments that it takes, if there is a most.
    pub fn most(&self) -> Option<usize> {
        let is_open = matches!(self.params.last(), Some(Param::Rest | Param::Route(_)));
        (!is_open).then_some(self.params.len())
    }

    /// The last parameter stands for any that follow it.
    pub fn param(&self, index: usize) -> Option<Param> {
        self.params.get(index).or(self.params.last()).copied()
    }

    pub fn takes(&self, arguments: usize) -> bool {
        arguments >= self.required && self.most().is_none_or(|most| arguments <= most)
    }

    /// `move`, of `move:toThe:`.
    pub fn first_word(&self) -> &'static str {
        self.name
            .split_once(':')
            .map_or(self.name, |(first, _)| first)
    }

    pub fn words(&self) -> impl Iterator<Item = &'static Words> + use<> {
        self.params.iter().flat_map(|param| param.words())
    }
}

impl Param {
    pub fn words(self) -> &'static [Words] {
        match self {
            Param::Choice(words) | Param::Route(words) => words,
            _ => &[],
        }
    }
}

impl Words {
    pub(super) const fn of(
        noun: &'static str,
        list: &'static [(&'static str, Primitive)],
    ) -> Words {
        Words {
            list,
            noun,
            standing: Standing::Own,
        }
    }

    pub(super) const fn directions(list: &'static [(&'static str, Primitive)]) -> Words {
        Words::of("a direction", list)
    }

    pub(super) const fn with(self, standing: Standing) -> Words {
        Words { standing, ..self }
    }

    /// The words that the language's definition has.
    pub fn own(all: &[Words]) -> impl Iterator<Item = (&'static str, Primitive)> + Clone {
        let own = all.iter().filter(|words| words.standing == Standing::Own);
        own.flat_map(|words| words.list).copied()
    }
}

/// The kind of token that the built-ins make of a word, for [`Lexicon::reserved`].
pub(super) fn reserved(builtins: &[Builtin], lexicon: &Lexicon, word: &str) -> Option<Kind> {
    let own = || builtins.iter().filter(|it| it.standing == Standing::Own);
    // The lexer asks this of every name, so most are turned down by their length alone.
    let may_fit = |it: &&Builtin| {
        matches!(it.name.as_bytes().get(word.len()), None | Some(b':'))
            && it.name.len() >= word.len()
    };
    if own()
        .filter(may_fit)
        .any(|builtin| lexicon.same_word(builtin.first_word(), word))
    {
        return Some(Kind::Builtin);
    }
    let word = lexicon.without_sigil(word)?;
    own()
        .flat_map(Builtin::words)
        .filter(|words| words.standing == Standing::Own || lexicon.sigil.is_some())
        .flat_map(|words| words.list)
        .any(|it| lexicon.same_word(it.0, word))
        .then_some(Kind::Word)
}

pub(super) const INT: Param = Param::Value(Type::Int);
pub(super) const FLOAT: Param = Param::Value(Type::Float);
pub(super) const STR: Param = Param::Value(Type::Str);
pub(super) const PTR: Param = Param::Value(Type::Ptr);
