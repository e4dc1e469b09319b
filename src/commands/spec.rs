//! One row of the table: a command's names, keys and signature.

use super::action::{Action, ScreenAction};
use super::args::{Args, ParseError, first_word};
use crate::debug::Command;

pub struct Spec {
    pub name: &'static str,
    pub short: Option<&'static str>,
    /// The keys that it has unless the settings say otherwise.
    pub keys: &'static [&'static str],
    pub summary: &'static str,
    /// Each parameter takes one word, and the last takes the rest of the line.
    pub params: &'static [Param],
    build: Build,
}

pub struct Param {
    /// The name that the help shows.
    pub label: &'static str,
    pub is_optional: bool,
    pub completer: Completer,
}

/// What Tab offers for an argument.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Completer {
    None,
    Words(&'static [&'static str]),
    Command,
    Expression,
    Function,
    Topic,
    Sensor,
    Theme,
    WorldFile,
}

/// How arguments become an action. Which it is also says who carries the action out.
#[derive(Clone, Copy)]
enum Build {
    Debug(fn(&Args<'_>) -> Result<Command, ParseError>),
    Screen(fn(&Args<'_>) -> ScreenAction),
    Anywhere(fn(&Args<'_>) -> Action),
}

impl Spec {
    /// A command that the debugger carries out.
    pub const fn debug(
        name: &'static str,
        summary: &'static str,
        build: fn(&Args<'_>) -> Result<Command, ParseError>,
    ) -> Spec {
        Spec::new(name, summary, Build::Debug(build))
    }

    /// A command that only the screen has.
    pub const fn screen(
        name: &'static str,
        summary: &'static str,
        build: fn(&Args<'_>) -> ScreenAction,
    ) -> Spec {
        Spec::new(name, summary, Build::Screen(build))
    }

    /// A command that each front end carries out in its own way.
    pub const fn anywhere(
        name: &'static str,
        summary: &'static str,
        build: fn(&Args<'_>) -> Action,
    ) -> Spec {
        Spec::new(name, summary, Build::Anywhere(build))
    }

    pub const fn short(self, short: &'static str) -> Spec {
        Spec {
            short: Some(short),
            ..self
        }
    }

    pub const fn keys(self, keys: &'static [&'static str]) -> Spec {
        Spec { keys, ..self }
    }

    pub const fn params(self, params: &'static [Param]) -> Spec {
        Spec { params, ..self }
    }

    const fn new(name: &'static str, summary: &'static str, build: Build) -> Spec {
        Spec {
            name,
            short: None,
            keys: &[],
            summary,
            params: &[],
            build,
        }
    }

    /// Reads all that follows the command's name.
    pub fn parse(&self, raw: &str) -> Result<Action, ParseError> {
        if self.params.is_empty() && !raw.trim().is_empty() {
            return Err(ParseError::TakesNothing(self.name));
        }
        let args = Args {
            texts: self.split(raw),
            raw,
            usage: self.usage(),
        };
        if self
            .params
            .iter()
            .zip(&args.texts)
            .any(|(param, text)| !param.is_optional && text.is_empty())
        {
            return Err(args.misused());
        }
        Ok(match self.build {
            Build::Debug(build) => Action::Debug(build(&args)?),
            Build::Screen(build) => Action::Screen(build(&args)),
            Build::Anywhere(build) => build(&args),
        })
    }

    pub fn usage(&self) -> String {
        let mut usage = self.name.to_owned();
        for Param {
            label, is_optional, ..
        } in self.params
        {
            usage += &if *is_optional {
                format!(" [{label}]")
            } else {
                format!(" {label}")
            };
        }
        usage
    }

    pub fn works_in_console(&self) -> bool {
        !matches!(self.build, Build::Screen(_))
    }

    /// The text for each parameter.
    fn split<'a>(&self, raw: &'a str) -> Vec<&'a str> {
        let (mut texts, mut rest) = (Vec::new(), raw.trim());
        for _ in 1..self.params.len() {
            let (word, after) = first_word(rest);
            texts.push(word);
            rest = after;
        }
        texts.push(rest);
        texts
    }
}

impl Param {
    pub const fn required(label: &'static str, completer: Completer) -> Param {
        Param {
            label,
            is_optional: false,
            completer,
        }
    }

    pub const fn optional(label: &'static str, completer: Completer) -> Param {
        Param {
            label,
            is_optional: true,
            completer,
        }
    }
}
