//! The languages: each one's tokens, grammar, type rules and built-ins.
//! It knows neither the VM nor the screen.
//!
//! Another language is one more folder here, and one more line in [`LANGUAGES`].

mod builtin;
mod cloud;
mod command;
mod common;
mod detect;
mod factory;
mod fsharp;
mod grid;
mod grid_2022_2;
mod grid_2023_1;
mod grid_2024_1;
mod grid_2024_2;
mod grid_2025_1;
mod marks;
mod mars;
mod notation;
mod tooez;

use std::path::Path;

pub use self::builtin::{Builtin, Effect, Param, Standing, Words};
pub use self::command::Gist;
pub use self::detect::{Detected, Undetected};
use self::marks::Mark;
pub use self::notation::{Calls, Notation, later_words};
use crate::source::Diagnostic;
use crate::syntax::{Grammar, Kind, Lexicon, Parse, Parser, SyntaxNode, ast, lex};
use crate::value::{Booleans, Type, Value};
use crate::world::{AnyWorld, Args, Primitive, Report, WorldKind};

/// Of those that share an extension, the first is the one that a file has unless it shows another.
pub static LANGUAGES: [&Language; 10] = [
    &grid::LANGUAGE,
    &tooez::LANGUAGE,
    &fsharp::LANGUAGE,
    &cloud::LANGUAGE,
    &mars::LANGUAGE,
    &grid_2022_2::LANGUAGE,
    &grid_2023_1::LANGUAGE,
    &grid_2024_1::LANGUAGE,
    &grid_2024_2::LANGUAGE,
    &grid_2025_1::LANGUAGE,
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
    pub notation: Notation,
    /// What tells it from the languages that share its extension.
    marks: &'static [Mark],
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
    /// There are no types, and what a program defines has no result and may be defined again.
    pub procedures: bool,
    /// A procedure whose whole body is one condition is a condition.
    pub defined_conditions: bool,
    pub scoping: Scoping,
    pub forward_calls: bool,
    /// A function with no parameters is called by its name alone.
    pub bare_calls: bool,
    /// How the names of sensors are read and assigned to.
    pub sensors: Option<SensorAccess>,
    /// Only the debugger's expressions can name these.
    pub fields: &'static [Field],
    /// A program can read these, but not assign to them.
    pub readings: &'static [Field],
}

/// How long a variable lasts, unless it is a parameter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scoping {
    /// To the end of its block.
    Block,
    /// To the end of its function, or of the run. Declaring it again only assigns to it.
    Function,
    /// To the end of the run. Declaring it again only assigns to it.
    Run,
}

/// A whole number of the world's that has a name.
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
        procedures: false,
        defined_conditions: false,
        scoping: Scoping::Block,
        forward_calls: false,
        bare_calls: false,
        sensors: None,
        fields: &[],
        readings: &[],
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

    /// The languages that share its extension, and itself.
    pub fn editions(&self) -> impl Iterator<Item = &'static Language> + use<> {
        let extension = self.extension;
        LANGUAGES
            .into_iter()
            .filter(move |it| it.extension == extension)
    }

    pub fn can_print(&self) -> bool {
        self.builtins
            .iter()
            .any(|builtin| matches!(builtin.effect, Effect::Print(_)))
    }

    /// A file's language, by its extension and its content.
    pub fn of(path: &Path, text: &str) -> Result<&'static Language, Undetected> {
        Ok(Language::detect(path, text)?.language)
    }

    /// The same, with any other language that it may be in.
    pub fn detect(path: &Path, text: &str) -> Result<Detected, Undetected> {
        detect::language(Language::by_extension(path), text)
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
        self.parse_part(text, |p| {
            p.expression();
            if p.at(Kind::Eq) {
                p.not_a_comparison();
            }
        })
    }

    /// The command, the assignment or the value that `text` starts with, if it is sound.
    pub fn leading_command(&self, text: &str) -> Option<ast::Expr> {
        let parse = self.parse_part(text, |p| {
            if p.at_assignment() {
                p.assignment();
            } else if p.at(Kind::Sensor) {
                p.node(Kind::NameRef, Parser::bump);
            } else {
                p.own_operand();
            }
        });
        let first = parse
            .root
            .first_child()
            .filter(|it| ast::flaw(it).is_none());
        first.and_then(ast::Node::cast)
    }

    fn parse_part(&self, text: &str, production: fn(&mut Parser<'_>)) -> Parse {
        // `a - b` is a subtraction here, even where a name may have hyphens.
        let lexicon = Lexicon {
            spaced_signs: false,
            ..self.grammar.lexicon
        };
        // In brackets, a leading number cannot be taken for a listing's line number.
        let mut tokens = lex(&format!("({text}"), &lexicon);
        tokens.list.remove(0);
        for token in &mut tokens.list {
            token.range -= rowan::TextSize::new(1);
        }
        self.grammar.parse(text, tokens, production)
    }

    pub fn builtin(&self, name: &str) -> Option<&'static Builtin> {
        self.builtins_named(name).next()
    }

    pub fn field(&self, name: &str) -> Option<&'static Field> {
        let mut all = self.rules.fields.iter().chain(self.rules.readings);
        all.find(|field| self.grammar.lexicon.same_word(field.name, name))
    }

    /// The words that its built-ins and readings reserve, as they are written.
    pub fn reserved_words(&self) -> impl Iterator<Item = (String, Kind)> {
        let params = self.own_builtins().flat_map(|builtin| builtin.params);
        let words = params.flat_map(|param| Words::own(param.words()));
        let readings = self.rules.readings.iter();
        self.own_builtins()
            .map(|builtin| (builtin.first_word().to_owned(), Kind::Builtin))
            .chain(words.map(|(word, _)| (self.grammar.lexicon.with_sigil(word), Kind::Word)))
            .chain(readings.map(|reading| (reading.name.to_owned(), Kind::Sensor)))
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
