//! Text in several colours, and how it is measured and wrapped.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use super::Scope;
use crate::wording::printable;

/// Pieces of text, each with its scope.
pub type Phrase = Vec<(String, Scope)>;

pub fn phrase<const N: usize>(pieces: [(&str, Scope); N]) -> Phrase {
    pieces
        .into_iter()
        .map(|(text, scope)| (text.to_owned(), scope))
        .collect()
}

pub fn phrase_width(phrase: &[(String, Scope)]) -> i64 {
    phrase
        .iter()
        .map(|(text, _)| printable(text).width() as i64)
        .sum()
}

/// Cuts a line into rows, after a space where it can. Each item is a character's width, and
/// whether it is a space. Every row but the first is `indent` narrower.
pub fn break_rows(characters: &[(usize, bool)], width: usize, indent: usize) -> Vec<Range<usize>> {
    let mut rows = Vec::new();
    let (mut start, mut used, mut room) = (0, 0, width);
    // Where the present word begins, unless it is the row's first.
    let (mut word, mut has_word) = (None, false);
    for (index, &(size, is_space)) in characters.iter().enumerate() {
        // A mark at the start of a row is not left there alone.
        if !is_space && has_word && used > 2 && characters[index - 1].1 {
            word = Some(index);
        }
        while !is_space && used + size > room && index > start {
            let end = word.take().unwrap_or(index);
            rows.push(start..end);
            start = end;
            used = characters[end..index].iter().map(|(size, _)| size).sum();
            room = width.saturating_sub(indent);
        }
        has_word |= !is_space;
        used += size;
    }
    rows.push(start..characters.len());
    rows
}

/// Wraps a phrase. Every row but the first begins with `indent` spaces.
pub fn wrap_phrase(phrase: Phrase, width: u16, indent: usize) -> Vec<Phrase> {
    if phrase_width(&phrase) <= width.into() {
        return vec![phrase];
    }
    let (width, indent) = (
        usize::from(width.max(2)),
        indent.min(usize::from(width / 3)),
    );
    let pieces: Vec<_> = phrase
        .iter()
        .map(|(text, scope)| (printable(text), *scope))
        .collect();
    let graphemes: Vec<_> = pieces
        .iter()
        .flat_map(|(text, scope)| text.graphemes(true).map(|it| (it, *scope)))
        .collect();
    let characters: Vec<_> = graphemes
        .iter()
        .map(|(text, _)| (text.width(), *text == " "))
        .collect();
    let mut rows = Vec::new();
    for range in break_rows(&characters, width, indent) {
        let mut row = vec![(
            " ".repeat(if rows.is_empty() { 0 } else { indent }),
            Scope::Ui,
        )];
        let shown = &graphemes[range];
        let end = shown
            .iter()
            .rposition(|(text, _)| *text != " ")
            .map_or(0, |last| last + 1);
        for run in shown[..end].chunk_by(|a, b| a.1 == b.1) {
            row.push((run.iter().map(|(text, _)| *text).collect(), run[0].1));
        }
        rows.push(row);
    }
    rows
}

/// Wraps plain text, which may have line breaks of its own.
pub fn wrap(text: &str, width: u16) -> Vec<String> {
    let rows = text
        .split('\n')
        .flat_map(|line| wrap_phrase(phrase([(line, Scope::Ui)]), width, 0));
    rows.map(|row| row.into_iter().map(|(text, _)| text).collect())
        .collect()
}

/// A number in at most four characters: 999, 12k, 3M.
pub fn compact(number: u64) -> String {
    let units = [
        (1_000_000_000_000, "T"),
        (1_000_000_000, "G"),
        (1_000_000, "M"),
        (1_000, "k"),
    ];
    units
        .into_iter()
        .find(|&(unit, _)| number >= unit)
        .map_or_else(
            || number.to_string(),
            |(unit, name)| format!("{}{name}", number / unit),
        )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_break_after_spaces_and_inside_only_a_word_that_is_too_long() {
        assert_eq!(wrap("one two three", 7), ["one two", "three"]);
        assert_eq!(wrap("an abcdefghij", 5), ["an", "abcde", "fghij"]);
        assert_eq!(wrap("  abcdefg", 5), ["  abc", "defg"]);
        assert_eq!(wrap("界界界\nx", 5), ["界界", "界", "x"]);
    }
}
