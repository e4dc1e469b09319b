//! A command's arguments, and how each kind is read.

use std::path::{Path, PathBuf};
use std::str::FromStr;

use crate::debug::{BreakpointId, Location, Topic};
use crate::source::{BadLine, Line};
use crate::value::parse_decimal;
use crate::wording::{Unknown, shorten};
use crate::world::{Cell, Peer};

#[derive(Debug, thiserror::Error)]
pub enum ParseError {
    #[error("there is no command `{}`{}", shorten(&.0.word, 40), advice(.0))]
    NoCommand(Unknown),
    #[error("there is no command `{0}`")]
    NoHelp(String),
    #[error("`{0}` takes nothing after it")]
    TakesNothing(&'static str),
    #[error("type an answer, or press esc to leave")]
    NoAnswer,
    #[error("usage: {0}")]
    Usage(String),
    #[error("`{}` is not {what}", shorten(.word, 40))]
    BadNumber { word: String, what: &'static str },
    #[error("`{}` is neither a number nor `auto`", shorten(.0, 40))]
    BadSensorValue(String),
    #[error(transparent)]
    BadLine(#[from] BadLine),
}

/// The text for each of a command's parameters. It is empty for one that is left out.
pub struct Args<'a> {
    pub texts: Vec<&'a str>,
    /// All that follows the command's name, with its spaces.
    pub raw: &'a str,
    pub usage: String,
}

impl Args<'_> {
    pub fn text(&self, index: usize) -> String {
        self.texts[index].to_owned()
    }

    pub fn optional(&self, index: usize) -> Option<String> {
        Some(self.text(index)).filter(|text| !text.is_empty())
    }

    pub fn line(&self, index: usize) -> Result<Line, ParseError> {
        Ok(self.texts[index].parse()?)
    }

    pub fn id(&self, index: usize) -> Result<BreakpointId, ParseError> {
        number(self.texts[index], "a breakpoint's number").map(BreakpointId)
    }

    pub fn location(&self, index: usize) -> Result<Location, ParseError> {
        if self.texts[index].starts_with(|first: char| first.is_ascii_digit() || first == '-') {
            self.line(index).map(Location::Line)
        } else {
            Ok(Location::Function(self.text(index)))
        }
    }

    /// The error for arguments that are not of the command's form.
    pub fn misused(&self) -> ParseError {
        ParseError::Usage(self.usage.clone())
    }
}

pub fn number<T: FromStr>(word: &str, what: &'static str) -> Result<T, ParseError> {
    word.parse().map_err(|_| ParseError::BadNumber {
        word: word.to_owned(),
        what,
    })
}

pub fn robot_id(word: &str) -> Result<Peer, ParseError> {
    number(word, "a robot's number").map(Peer)
}

/// The first word and the rest, with no spaces around either.
pub fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim();
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, rest.trim_start())
}

pub fn path(word: &str) -> PathBuf {
    let path = Path::new(word.trim_matches(['"', '\'']));
    // No shell has seen this line, and a folder that is called `~` is hard to remove safely.
    match (path.strip_prefix("~"), std::env::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => path.to_owned(),
    }
}

/// `None` for `auto`.
pub fn sensor_value(word: &str) -> Result<Option<f64>, ParseError> {
    match word {
        "auto" => Ok(None),
        _ => parse_decimal(word)
            .map(Some)
            .ok_or_else(|| ParseError::BadSensorValue(word.to_owned())),
    }
}

pub fn topic(text: &str) -> Result<Topic, ParseError> {
    if let Some(("output", line)) = text.split_once(char::is_whitespace) {
        return number(line.trim(), "a line of the output").map(Topic::OutputLine);
    }
    match text.trim_matches(['(', ')']).split_once(',') {
        Some((x, y)) => Ok(Topic::Cell(Cell::new(
            number(x.trim(), "a column")?,
            number(y.trim(), "a row")?,
        ))),
        None => Ok(Topic::Name(text.to_owned())),
    }
}

fn advice(command: &Unknown) -> String {
    if command.nearest.is_some() {
        command.advice()
    } else {
        "; try `help`".to_owned()
    }
}
