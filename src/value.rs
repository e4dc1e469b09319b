//! The values that programs compute with, in every language.

use std::fmt::{self, Write};
use std::ops::{Add, Sub};
use std::rc::Rc;

use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Int(i64),
    Float(f64),
    Bool(bool),
    Char(char),
    Str(Text),
    Ptr(Option<Thing>),
}

/// A `String` rather than a `str`, so that its only owner can append in place.
pub type Text = Rc<String>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Int,
    Float,
    Bool,
    Char,
    Str,
    Ptr,
}

/// What a pointer points to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Thing {
    pub kind: ThingKind,
    pub index: u32,
}

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, strum::FromRepr, strum::Display,
)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
#[repr(u32)]
pub enum ThingKind {
    Map = 1,
    Room,
    Door,
    Player,
    Monster,
    Treasure,
}

/// How one language writes the two booleans.
#[derive(Clone, Copy, Debug)]
pub struct Booleans {
    pub yes: &'static str,
    pub no: &'static str,
}

/// When printing adds a line break.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineEnd {
    Never,
    /// Unless the text ends in one.
    Ensure,
    /// Unless the text ends in one, or in a space.
    UnlessSpace,
}

/// A moment in a run: the number of steps done.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Step(pub u64);

/// The characters of a string that are shown.
const LONGEST: usize = 500;

/// MARS's `''`.
pub const EMPTY_CHAR: char = '\0';

impl Value {
    pub fn text(text: impl Into<String>) -> Value {
        Value::Str(Rc::new(text.into()))
    }

    pub fn ty(&self) -> Type {
        match self {
            Value::Int(_) => Type::Int,
            Value::Float(_) => Type::Float,
            Value::Bool(_) => Type::Bool,
            Value::Char(_) => Type::Char,
            Value::Str(_) => Type::Str,
            Value::Ptr(_) => Type::Ptr,
        }
    }

    /// Reads a line of input as a `ty`.
    pub fn parse(line: &str, ty: Type) -> Option<Value> {
        let word = crate::source::typography::plain(line);
        let word = word.trim();
        match ty {
            Type::Int => word.parse().ok().map(Value::Int),
            Type::Float => parse_decimal(word).map(Value::Float),
            Type::Bool => match word.to_lowercase().as_str() {
                "true" | "1" => Some(Value::Bool(true)),
                "false" | "0" => Some(Value::Bool(false)),
                _ => None,
            },
            Type::Char => line
                .parse()
                .or_else(|_| line.trim().parse())
                .ok()
                .map(Value::Char),
            Type::Str => Some(Value::text(line)),
            Type::Ptr => None,
        }
    }

    /// Appends the value as a program prints it.
    pub fn print(&self, booleans: Booleans, out: &mut String) {
        // Writing to a `String` cannot fail.
        let _ = match self {
            Value::Int(number) => write!(out, "{number}"),
            Value::Float(number) if number.fract() == 0.0 => write!(out, "{}.0", number + 0.0),
            Value::Float(number) => write!(out, "{number}"),
            Value::Bool(truth) => out.write_str(if *truth { booleans.yes } else { booleans.no }),
            Value::Char(EMPTY_CHAR) => Ok(()),
            Value::Char(letter) => out.write_char(*letter),
            Value::Str(text) => out.write_str(text),
            Value::Ptr(Some(thing)) => write!(out, "{thing}"),
            Value::Ptr(None) => out.write_str("NULL"),
        };
    }

    /// The value as it would be written in a program, with a long string cut short.
    pub fn literal(&self, booleans: Booleans) -> String {
        let mut printed = String::new();
        match self {
            Value::Str(text) => format!("\"{}\"", escape(&crate::wording::shorten(text, LONGEST))),
            Value::Char(_) => {
                self.print(booleans, &mut printed);
                format!("'{}'", escape(&printed))
            }
            _ => {
                self.print(booleans, &mut printed);
                printed
            }
        }
    }

    /// A value with the same [`Value::literal`], which does not keep a long string alive.
    pub fn abridged(self) -> Value {
        match self {
            Value::Str(text) => Value::text(text.chars().take(LONGEST + 1).collect::<String>()),
            other => other,
        }
    }

    pub fn to_json(&self) -> Json {
        match self {
            Value::Int(number) => Json::from(*number),
            Value::Float(number) => Json::from(*number),
            Value::Bool(truth) => Json::from(*truth),
            Value::Char(_) | Value::Str(_) | Value::Ptr(_) => {
                let mut printed = String::new();
                self.print(Booleans::LOWER_CASE, &mut printed);
                Json::from(printed)
            }
        }
    }

    /// The bits that a register holds for this value. Strings live in a bank of their own.
    pub fn to_word(&self) -> u64 {
        match *self {
            Value::Int(number) => number as u64,
            Value::Float(number) => number.to_bits(),
            Value::Bool(truth) => truth.into(),
            Value::Char(letter) => letter.into(),
            Value::Ptr(Some(thing)) => (thing.kind as u64) << 32 | u64::from(thing.index),
            Value::Ptr(None) | Value::Str(_) => 0,
        }
    }

    pub fn from_word(word: u64, ty: Type) -> Value {
        match ty {
            Type::Int => Value::Int(word as i64),
            Type::Float => Value::Float(f64::from_bits(word)),
            Type::Bool => Value::Bool(word != 0),
            Type::Char => Value::Char(char::from_u32(word as u32).unwrap_or(EMPTY_CHAR)),
            Type::Str => Value::text(""),
            Type::Ptr => {
                let kind = ThingKind::from_repr((word >> 32) as u32);
                Value::Ptr(kind.map(|kind| Thing {
                    kind,
                    index: word as u32,
                }))
            }
        }
    }
}

/// A finite number, with a decimal point or comma.
/// `1,234` could be either of two numbers, so it is none.
pub fn parse_decimal(word: &str) -> Option<f64> {
    let could_be_thousands = word.split_once(',').is_some_and(|(whole, rest)| {
        let whole = whole.trim_start_matches(['-', '+']);
        rest.len() == 3 && (1..=3).contains(&whole.len()) && !whole.starts_with('0')
    });
    word.replace(',', ".")
        .parse()
        .ok()
        .filter(|number: &f64| number.is_finite() && !could_be_thousands)
}

fn escape(text: &str) -> String {
    text.replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('\n', "\\n")
        .replace('\t', "\\t")
}

impl Type {
    pub fn is_number(self) -> bool {
        matches!(self, Type::Int | Type::Float)
    }

    pub fn zero(self) -> Value {
        Value::from_word(0, self)
    }

    /// What a line of input must be, for someone who has to type it.
    pub fn in_words(self) -> &'static str {
        match self {
            Type::Int => "a whole number",
            Type::Float => "a number",
            Type::Bool => "true or false",
            Type::Char => "one character",
            Type::Str => "a line of text",
            Type::Ptr => "a pointer",
        }
    }
}

impl Booleans {
    pub const LOWER_CASE: Booleans = Booleans {
        yes: "true",
        no: "false",
    };
}

impl fmt::Display for Thing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}#{}", self.kind, u64::from(self.index) + 1)
    }
}

impl Step {
    pub const START: Step = Step(0);

    pub fn since(self, earlier: Step) -> u64 {
        self.0.saturating_sub(earlier.0)
    }
}

impl Add<u64> for Step {
    type Output = Step;

    fn add(self, steps: u64) -> Step {
        Step(self.0.saturating_add(steps))
    }
}

impl Sub<u64> for Step {
    type Output = Step;

    fn sub(self, steps: u64) -> Step {
        Step(self.0.saturating_sub(steps))
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
