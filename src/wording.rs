//! Small pieces that messages are made of.

use std::borrow::Cow;

/// Users' text with its control characters made visible, so that it cannot command a terminal.
/// Line breaks and tabs stay.
pub fn printable(text: &str) -> Cow<'_, str> {
    let stand_in = |letter: char| match letter {
        '\n' | '\t' => None,
        '\0'..='\x1f' => char::from_u32('␀' as u32 + letter as u32),
        '\x7f' => Some('␡'),
        // C1 controls, and the marks that reverse the direction of text.
        '\u{80}'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => Some('¿'),
        _ => None,
    };
    if text.chars().all(|letter| stand_in(letter).is_none()) {
        return text.into();
    }
    text.chars()
        .map(|letter| stand_in(letter).unwrap_or(letter))
        .collect::<String>()
        .into()
}

pub fn shorten(text: &str, most_chars: usize) -> Cow<'_, str> {
    match text.char_indices().nth(most_chars) {
        Some((cut, _)) => format!("{}…", &text[..cut]).into(),
        None => text.into(),
    }
}

/// The candidate that `word` is most likely a slip for.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 64;
    let lower = word.to_lowercase();
    let length = lower.chars().count();
    let allowed = if length == 1 { 0 } else { (length / 3).max(1) };
    candidates
        .into_iter()
        .filter(|candidate| {
            length <= LONGEST && candidate.chars().count().abs_diff(length) <= allowed
        })
        .map(|candidate| {
            (
                strsim::osa_distance(&lower, &candidate.to_lowercase()),
                candidate,
            )
        })
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}

/// The end of a message about an unknown `word`, or nothing if no candidate is near.
pub fn did_you_mean<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    match nearest(word, candidates) {
        Some(meant) if meant != word && meant.to_lowercase() == word.to_lowercase() => {
            format!("; letter case matters: did you mean `{meant}`?")
        }
        Some(meant) => format!("; did you mean `{meant}`?"),
        None => String::new(),
    }
}

/// A word that means nothing, and the one that was most likely meant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unknown {
    pub word: String,
    pub nearest: Option<String>,
}

impl Unknown {
    pub fn among<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Unknown {
        Unknown {
            word: word.to_owned(),
            nearest: nearest(word, known).map(str::to_owned),
        }
    }

    /// The end of a message, as [`did_you_mean`] writes it.
    pub fn advice(&self) -> String {
        did_you_mean(&self.word, self.nearest.as_deref())
    }
}

/// "`a`, `b` or `c`".
pub fn one_of<'a>(words: impl IntoIterator<Item = &'a str>) -> String {
    let quoted: Vec<_> = words.into_iter().map(|word| format!("`{word}`")).collect();
    match quoted.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} or {last}", rest.join(", ")),
        _ => quoted.concat(),
    }
}

/// "a, b and c".
pub fn all_of(items: &[String]) -> String {
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// The same, but after `most` items it only counts, as in "a, b and 3 more".
pub fn some_of(mut items: impl Iterator<Item = String>, most: usize) -> String {
    let mut named: Vec<_> = items.by_ref().take(most).collect();
    if let more @ 1.. = items.count() {
        named.push(format!("{more} more"));
    }
    all_of(&named)
}

/// Whether a character can be part of a name.
pub fn is_word_letter(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

/// "1 chip", "2 chips".
pub fn count(number: impl ToString, noun: &str) -> String {
    let number = number.to_string();
    format!("{number} {noun}{}", if number == "1" { "" } else { "s" })
}
