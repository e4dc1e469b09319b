//! The five languages: each one's tokens, grammar, type rules and built-ins.
//! It knows neither the VM nor the screen.
//!
//! A sixth language is one more folder here, and one more line in [`LANGUAGES`].

mod builtin;
mod cloud;
mod common;
mod detect;
mod fsharp;
mod grid;
mod mars;
mod tooez;

use std::path::Path;

pub use self::builtin::{Builtin, Effect, Param};
use crate::source::Diagnostic;
use crate::syntax::{Grammar, Kind, Parse, Parser, SyntaxNode, ast, lex};
use crate::value::{Booleans, Type, Value};
use crate::world::{AnyWorld, Args, Primitive, Report, WorldKind};

pub static LANGUAGES: [&Language; 5] = [
    &grid::LANGUAGE,
    &tooez::LANGUAGE,
    &fsharp::LANGUAGE,
    &cloud::LANGUAGE,
    &mars::LANGUAGE,
];

pub struct Language {
    /// What `--lang` and JSON call it.
    pub id: &'static str,
    pub name: &'static str,
    pub extension: &'static str,
    /// A small program for a new file to start from.
    pub skeleton: &'static str,
    pub world: WorldKind,
    pub grammar: Grammar,
    pub rules: Rules,
    pub builtins: &'static [Builtin],
    /// Words that its students may try, each with why there is no such thing.
    pub absent: &'static [(&'static str, &'static str)],
    /// A warning, if a node that parsed well departs from the language's report.
    departure: fn(&SyntaxNode) -> Option<Diagnostic>,
}

/// Where the languages' meanings differ.
pub struct Rules {
    pub truth: Truth,
    /// Storing, passing or returning a float as an int.
    pub truncation: Tolerance,
    /// `+` on strings, and `==` on anything but numbers.
    pub non_numeric_operators: Tolerance,
    /// `+=` on numbers.
    pub adds_in_place: bool,
    /// Every variable but a parameter lives for the whole run, and any name may be defined again.
    pub all_global: bool,
    pub forward_calls: bool,
    /// A function with no parameters is called by its name alone.
    pub bare_calls: bool,
    /// How the names of sensors are read and assigned to.
    pub sensors: Option<SensorAccess>,
    pub fields: &'static [Field],
}

/// A whole number of the world's that only the debugger's expressions can name.
pub struct Field {
    pub name: &'static str,
    pub read: Primitive,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Truth {
    /// A condition is a boolean, and a boolean is nothing else.
    Strict,
    /// There are no booleans: a comparison gives 1 or 0, and any number but 0 is true.
    Numeric,
    /// Booleans and numbers convert freely, and any value can be a condition.
    Loose,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tolerance {
    Silent,
    Warn,
}

#[derive(Clone, Copy)]
pub struct SensorAccess {
    pub read: Primitive,
    pub hold: Primitive,
}

impl Rules {
    /// What most languages share; each overrides the rest.
    const PLAIN: Rules = Rules {
        truth: Truth::Strict,
        truncation: Tolerance::Silent,
        non_numeric_operators: Tolerance::Silent,
        adds_in_place: true,
        all_global: false,
        forward_calls: false,
        bare_calls: false,
        sensors: None,
        fields: &[],
    };
}

impl Language {
    pub fn by_id(id: &str) -> Option<&'static Language> {
        LANGUAGES
            .into_iter()
            .find(|language| language.id.eq_ignore_ascii_case(id))
    }

    pub fn by_extension(path: &Path) -> Option<&'static Language> {
        LANGUAGES.into_iter().find(|language| {
            path.extension()
                .is_some_and(|it| it.eq_ignore_ascii_case(language.extension))
        })
    }

    /// What it calls the things that a program defines and calls.
    pub fn callable(&self) -> &'static str {
        if self.rules.all_global {
            "procedure"
        } else {
            "function"
        }
    }

    pub fn can_print(&self) -> bool {
        self.builtins
            .iter()
            .any(|builtin| matches!(builtin.effect, Effect::Print(_)))
    }

    /// A file's language, by its extension or else by its content.
    pub fn of(path: &Path, text: &str) -> Option<&'static Language> {
        Language::by_extension(path).or_else(|| detect::by_content(text))
    }

    pub fn parse(&self, text: &str) -> Parse {
        let mut parse =
            self.grammar
                .parse(text, lex(text, &self.grammar.lexicon), self.grammar.program);
        let departures = parse
            .root
            .descendants()
            .filter_map(|node| (self.departure)(&node).filter(|_| ast::flaw(&node).is_none()));
        parse.diagnostics.extend(departures);
        parse
    }

    /// An expression by itself, as the debugger takes one.
    pub fn parse_expression(&self, text: &str) -> Parse {
        // In brackets, a leading number cannot be taken for a listing's line number.
        let mut tokens = lex(&format!("({text}"), &self.grammar.lexicon);
        tokens.list.remove(0);
        for token in &mut tokens.list {
            token.range -= rowan::TextSize::new(1);
        }
        self.grammar.parse(text, tokens, |p: &mut Parser<'_>| {
            p.expression();
            if p.at(Kind::Eq) {
                p.not_a_comparison();
            }
        })
    }

    pub fn builtin(&self, name: &str) -> Option<&'static Builtin> {
        self.builtins
            .iter()
            .find(|builtin| self.grammar.lexicon.same_word(builtin.name, name))
    }

    pub fn field(&self, name: &str) -> Option<&'static Field> {
        self.rules
            .fields
            .iter()
            .find(|field| self.grammar.lexicon.same_word(field.name, name))
    }

    pub fn booleans(&self) -> Booleans {
        let spelling = |kind| self.grammar.lexicon.spelling(kind);
        let both = spelling(Kind::TrueKw).zip(spelling(Kind::FalseKw));
        both.map_or(Booleans::LOWER_CASE, |(yes, no)| Booleans { yes, no })
    }

    /// The keyword for `ty`, if the language has that type.
    pub fn type_keyword(&self, ty: Type) -> Option<&'static str> {
        let (_, keyword) = ast::TYPE_KEYWORDS.into_iter().find(|entry| entry.0 == ty)?;
        self.grammar.lexicon.spelling(keyword)
    }

    pub fn type_name(&self, ty: Type) -> &'static str {
        self.type_keyword(ty).unwrap_or(match ty {
            Type::Int => "number",
            Type::Float => "decimal number",
            Type::Bool => "condition",
            Type::Char => "character",
            Type::Str => "string",
            Type::Ptr => "pointer",
        })
    }
}

impl Field {
    pub fn value(&self, world: &AnyWorld) -> Option<Value> {
        world
            .clone()
            .perform(self.read, Args(&[]), &mut Report::default())
            .ok()?
    }
}
