//! Reads worlds, themes and settings so that every complaint has a line and, for a key, the nearest
//! valid one.

use std::fmt::Display;
use std::ops::{Range, RangeInclusive};
use std::path::Path;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::FileError;
use crate::source::{Source, offset, typography};
use crate::wording::{nearest, one_of};

/// What is wrong, and at which byte.
#[derive(Debug)]
pub struct Mistake {
    at: usize,
    message: String,
}

pub type Parsed<T> = Result<T, Mistake>;

/// A TOML file's text, mended if a word processor has been at it.
pub struct Document<'a> {
    path: &'a Path,
    source: Source,
}

/// A value, and the key that it stands under.
#[derive(Clone, Copy)]
pub struct Item<'a> {
    pub key: &'a str,
    value: &'a Spanned<DeValue<'a>>,
}

#[derive(Clone, Copy)]
pub struct Table<'a> {
    entries: &'a DeTable<'a>,
    at: usize,
}

impl<'a> Document<'a> {
    pub fn new(path: &'a Path, text: &str) -> Document<'a> {
        // Curly quotes and dashes may be meant, inside a string, so they are straightened only if
        // need be.
        let text = [typography::respaced(text), typography::plain(text)]
            .into_iter()
            .find(|text| DeTable::parse(text).is_ok())
            .map_or_else(|| text.to_owned(), Into::into);
        Document {
            path,
            source: Source::new(text),
        }
    }

    pub fn read<T>(&self, read: impl FnOnce(Table<'_>) -> Parsed<T>) -> Result<T, FileError> {
        let parsed = DeTable::parse(self.source.text()).map_err(|error| Mistake {
            at: error.span().map_or(0, |span| span.start),
            message: format!("this is not valid TOML: {}", error.message()),
        });
        parsed
            .and_then(|root| {
                read(Table {
                    entries: root.get_ref(),
                    at: 0,
                })
            })
            .map_err(|mistake| self.locate(mistake))
    }

    /// All of its keys, for writing it again with changes.
    pub fn to_json(&self) -> Result<serde_json::Map<String, serde_json::Value>, FileError> {
        toml::from_str(self.source.text())
            .map_err(|error| FileError::content(self.path, None, error.message()))
    }

    pub fn locate(&self, mistake: Mistake) -> FileError {
        FileError::content(
            self.path,
            Some(self.source.line_of(offset(mistake.at))),
            mistake.message,
        )
    }
}

impl<'a> Table<'a> {
    /// Fails at the first key that is not one of `keys`.
    pub fn allow(self, keys: &[&str]) -> Parsed<Table<'a>> {
        match self.items().find(|item| !keys.contains(&item.key)) {
            Some(item) => Err(item.unknown_key(keys.iter().copied())),
            None => Ok(self),
        }
    }

    pub fn items(self) -> impl Iterator<Item = Item<'a>> {
        self.entries.iter().map(|(key, value)| Item {
            key: key.get_ref(),
            value,
        })
    }

    pub fn get(self, key: &str) -> Option<Item<'a>> {
        self.items().find(|item| item.key == key)
    }

    pub fn require(self, key: &str) -> Parsed<Item<'a>> {
        self.get(key).ok_or_else(|| Mistake {
            at: self.at,
            message: format!("`{key}` is missing"),
        })
    }

    /// The value under `key`, as `read` takes it, or `default` if there is none.
    pub fn or<T>(
        self,
        key: &str,
        default: T,
        read: impl FnOnce(Item<'a>) -> Parsed<T>,
    ) -> Parsed<T> {
        self.get(key).map_or(Ok(default), read)
    }

    /// Each element of the list under `key`, if there is one.
    pub fn each<T>(
        self,
        key: &str,
        most: usize,
        read: impl FnMut(Item<'a>) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        self.or(key, Vec::new(), |list| list.list(most)?.map(read).collect())
    }
}

impl<'a> Item<'a> {
    pub fn mistake(self, message: impl Display) -> Mistake {
        self.mistake_at(self.value.span(), message.to_string())
    }

    fn mistake_at(self, span: Range<usize>, message: impl Into<String>) -> Mistake {
        Mistake {
            at: span.start,
            message: message.into(),
        }
    }

    pub fn must_be(self, what: impl Display) -> Mistake {
        self.mistake(format!("`{}` must be {what}", self.key))
    }

    pub fn unknown_key<'k>(self, keys: impl Iterator<Item = &'k str> + Clone) -> Mistake {
        self.mistake(match nearest(self.key, keys.clone()) {
            Some(meant) => format!("unknown key `{}`; did you mean `{meant}`?", self.key),
            None => format!(
                "unknown key `{}`; here a key may be {}",
                self.key,
                one_of(keys)
            ),
        })
    }

    pub fn int(self, range: RangeInclusive<i64>) -> Parsed<i64> {
        let number = self
            .as_number()
            .filter(|number| number.fract() == 0.0)
            .map(|number| number as i64);
        number
            .filter(|number| range.contains(number))
            .ok_or_else(|| {
                self.must_be(format_args!(
                    "a whole number from {} to {}",
                    range.start(),
                    range.end()
                ))
            })
    }

    /// Fails unless the item is this version of a file's format.
    pub fn version(self, version: i64) -> Parsed<()> {
        match self.int(version..=version) {
            Ok(_) => Ok(()),
            Err(_) => Err(self.mistake(format!("this robostep reads only `version = {version}`"))),
        }
    }

    pub fn number(self, range: RangeInclusive<f64>) -> Parsed<f64> {
        let number = self.as_number().filter(|number| range.contains(number));
        number.ok_or_else(|| {
            self.must_be(format_args!(
                "a number from {} to {}",
                range.start(),
                range.end()
            ))
        })
    }

    pub fn as_number(self) -> Option<f64> {
        match self.value.get_ref() {
            DeValue::Integer(number) => i64::from_str_radix(number.as_str(), number.radix())
                .ok()
                .map(|n| n as f64),
            DeValue::Float(number) => number
                .as_str()
                .parse()
                .ok()
                .filter(|number: &f64| number.is_finite()),
            _ => None,
        }
    }

    pub fn boolean(self) -> Parsed<bool> {
        self.value
            .get_ref()
            .as_bool()
            .ok_or_else(|| self.must_be("true or false"))
    }

    pub fn text(self) -> Parsed<&'a str> {
        self.value
            .get_ref()
            .as_str()
            .ok_or_else(|| self.must_be("text in quotes"))
    }

    /// Text, or a number or boolean taken as the text that spells it.
    pub fn scalar_text(self) -> Parsed<String> {
        match self.value.get_ref() {
            DeValue::Integer(number) => Ok(number.to_string()),
            DeValue::Float(number) => Ok(number.to_string()),
            DeValue::Boolean(truth) => Ok(truth.to_string()),
            _ => self.text().map(str::to_owned),
        }
    }

    /// One of an enum's names, in any letter case.
    pub fn choice<T: strum::VariantArray + Copy + Into<&'static str>>(self) -> Parsed<T> {
        let word = self.text().unwrap_or_default().trim();
        let name = |choice: &T| -> &'static str { (*choice).into() };
        let chosen = T::VARIANTS
            .iter()
            .find(|choice| name(choice).eq_ignore_ascii_case(word));
        chosen
            .copied()
            .ok_or_else(|| self.must_be(one_of(T::VARIANTS.iter().map(name))))
    }

    pub fn list(self, most: usize) -> Parsed<impl Iterator<Item = Item<'a>>> {
        match self.value.get_ref() {
            DeValue::Array(list) if list.len() > most => {
                Err(self.must_be(format_args!("a list of at most {most}")))
            }
            DeValue::Array(list) => Ok(list.iter().map(move |value| Item {
                key: self.key,
                value,
            })),
            _ => Err(self.must_be("a list in square brackets")),
        }
    }

    /// A list of exactly `N` numbers, which `shape` shows to the user.
    pub fn numbers<const N: usize>(self, shape: &str) -> Parsed<[f64; N]> {
        let numbers = self
            .list(N)
            .ok()
            .and_then(|list| list.map(Item::as_number).collect::<Option<Vec<_>>>());
        numbers
            .and_then(|numbers| numbers.try_into().ok())
            .ok_or_else(|| self.must_be(shape))
    }

    pub fn table(self) -> Parsed<Table<'a>> {
        match self.value.get_ref() {
            DeValue::Table(entries) => Ok(Table {
                entries,
                at: self.value.span().start,
            }),
            _ => Err(self.must_be("a table of keys and values")),
        }
    }

    /// A mistake inside a string of several lines, `lines_up` from the line on which the string
    /// ends.
    pub fn mistake_in_text(self, lines_up: usize, message: impl Into<String>) -> Mistake {
        let text = self.text().unwrap_or_default();
        let below: usize = text
            .rsplit('\n')
            .take(lines_up)
            .map(|line| line.len() + 1)
            .sum();
        let span = self.value.span();
        self.mistake_at(
            span.end
                .saturating_sub(below + "\"\"\"".len())
                .max(span.start)..span.end,
            message,
        )
    }
}
