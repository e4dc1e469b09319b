//! A change to a text that removes a problem, as plain data.

use rowan::{TextRange, TextSize};

use super::offset;
use crate::wording::{all_of, is_word_letter, shorten};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// In the order of the text. No two overlap.
    pub edits: Vec<TextEdit>,
    /// Whether it may be made unasked. Only `repair::safety` says so.
    pub is_certain: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextEdit {
    pub range: TextRange,
    pub text: String,
}

impl TextEdit {
    pub fn replace(range: TextRange, text: impl Into<String>) -> TextEdit {
        TextEdit {
            range,
            text: text.into(),
        }
    }

    /// Replaces a range of `text`, with spaces where `word` would run into its neighbours.
    pub fn replace_word(range: TextRange, word: &str, text: &str) -> TextEdit {
        let gap = |left: &str, right: &str| {
            if left.ends_with(is_word_letter) && right.starts_with(is_word_letter) {
                " "
            } else {
                ""
            }
        };
        let before = gap(&text[..range.start().into()], word);
        let after = gap(word, &text[range.end().into()..]);
        TextEdit::replace(range, format!("{before}{word}{after}"))
    }

    pub fn insert(at: TextSize, text: impl Into<String>) -> TextEdit {
        TextEdit::replace(TextRange::empty(at), text)
    }

    pub fn delete(range: TextRange) -> TextEdit {
        TextEdit::replace(range, "")
    }

    /// Puts `before` and `after` around a range.
    pub fn wrap(range: TextRange, before: &str, after: &str) -> [TextEdit; 2] {
        [
            TextEdit::insert(range.start(), before),
            TextEdit::insert(range.end(), after),
        ]
    }

    /// Deletes a range of `text` with the space that only it needed, or with its line if it is alone.
    pub fn remove(range: TextRange, text: &str) -> TextEdit {
        let (before, after) = (&text[..range.start().into()], &text[range.end().into()..]);
        let (head, tail) = (
            before.trim_end_matches([' ', '\t']),
            after.trim_start_matches([' ', '\t']),
        );
        let (left, right) = (offset(head.len()), offset(text.len() - tail.len()));
        let starts_line = head.is_empty() || head.ends_with('\n');
        let (start, end) = match (starts_line, tail.chars().next()) {
            (true, Some('\n')) => (left, right + offset(1)),
            (_, None | Some('\n')) => (left, right),
            (true, _) => (range.start(), right),
            _ if before.ends_with(is_word_letter) && after.starts_with(is_word_letter) => {
                return TextEdit::replace(range, " ");
            }
            _ if head.ends_with('(') => (range.start(), right),
            _ if right > range.end()
                || !after.starts_with(is_word_letter) && !after.starts_with(['(', '"', '\'']) =>
            {
                (left, range.end())
            }
            _ => (range.start(), range.end()),
        };
        TextEdit::delete(TextRange::new(start, end))
    }

    fn in_words(&self, text: &str) -> String {
        match (text[self.range].trim(), self.text.trim()) {
            ("", new) => format!("add {}", quoted(new)),
            (old, "") => format!("delete {}", quoted(old)),
            (old, new) => format!("replace {} with {}", quoted(old), quoted(new)),
        }
    }
}

fn quoted(piece: &str) -> String {
    let words: Vec<_> = piece.split_whitespace().collect();
    format!("`{}`", shorten(&words.join(" "), 40))
}

impl Fix {
    pub fn new(edits: impl IntoIterator<Item = TextEdit>) -> Fix {
        let mut edits: Vec<_> = edits.into_iter().collect();
        edits.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
        // Two removals may both want the space between them.
        let mut taken = TextSize::new(0);
        for edit in &mut edits {
            edit.range = TextRange::new(edit.range.start().max(taken), edit.range.end().max(taken));
            taken = edit.range.end();
        }
        Fix {
            edits,
            is_certain: false,
        }
    }

    /// What it does to `text`, as in "add `;`".
    pub fn title(&self, text: &str) -> String {
        const MOST_NAMED: usize = 3;
        if let [one, other] = &self.edits[..]
            && (one.text.trim(), other.text.trim()) == (&text[other.range], &text[one.range])
        {
            return format!("swap {} and {}", quoted(&other.text), quoted(&one.text));
        }
        let mut parts: Vec<_> = self
            .edits
            .iter()
            .take(MOST_NAMED + 1)
            .map(|edit| edit.in_words(text))
            .collect();
        if let Some(rest) = parts.get_mut(MOST_NAMED) {
            *rest = "so on".to_owned();
        }
        parts.dedup();
        all_of(&parts)
    }

    /// From the start of its first edit to the end of its last.
    pub fn range(&self) -> TextRange {
        self.edits
            .iter()
            .map(|edit| edit.range)
            .reduce(TextRange::cover)
            .unwrap_or_default()
    }

    pub fn apply(&self, text: &str) -> String {
        let (mut fixed, mut kept_from) = (String::with_capacity(text.len() + 16), 0);
        for edit in &self.edits {
            fixed += &text[kept_from..edit.range.start().into()];
            fixed += &edit.text;
            kept_from = edit.range.end().into();
        }
        fixed + &text[kept_from..]
    }

    /// Where a range of the new text was in the old one.
    /// An end that is inside an edit goes to that edit's own.
    pub fn backwards(&self, range: TextRange) -> TextRange {
        let back = |at: TextSize, is_start: bool| {
            let (mut old_end, mut new_end) = (TextSize::new(0), TextSize::new(0));
            for edit in &self.edits {
                let new_start = new_end + (edit.range.start() - old_end);
                // What was deleted just before a range is no part of it.
                if at < new_start || at == new_start && (!is_start || range.is_empty()) {
                    break;
                }
                (old_end, new_end) = (edit.range.end(), new_start + TextSize::of(&edit.text));
                if at < new_end {
                    return if is_start {
                        edit.range.start()
                    } else {
                        old_end
                    };
                }
            }
            old_end + (at - new_end)
        };
        TextRange::new(back(range.start(), true), back(range.end(), false))
    }

    /// Whether an edit of `other`, which is for the same text, overlaps one of its own.
    /// An insertion must not even touch, since its side would be unclear.
    pub fn meets(&self, other: &Fix) -> bool {
        other.edits.iter().any(|new| {
            let next = self
                .edits
                .partition_point(|own| own.range.end() < new.range.start());
            let shared = |own: &TextEdit| Some((own.range, own.range.intersect(new.range)?));
            let mut touched = self.edits[next..].iter().map_while(shared);
            touched
                .any(|(own, shared)| !shared.is_empty() || own.is_empty() || new.range.is_empty())
        })
    }

    /// Takes on the edits of `other`, unless the two meet.
    pub fn merge(&mut self, other: &Fix) -> bool {
        if self.meets(other) {
            return false;
        }
        for new in &other.edits {
            let index = self
                .edits
                .partition_point(|own| own.range.start() <= new.range.start());
            self.edits.insert(index, new.clone());
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::span;

    #[test]
    fn a_range_of_the_new_text_is_found_in_the_old() {
        let fix = Fix::new([
            TextEdit::replace(span(4..6), "x"),
            TextEdit::insert(offset(1), "__"),
        ]);
        assert_eq!(fix.apply("abcdefgh"), "a__bcdxgh");
        assert_eq!(
            [span(3..5), span(6..7), span(7..9)].map(|it| fix.backwards(it)),
            [span(1..3), span(4..6), span(6..8)]
        );
    }

    #[test]
    fn a_range_after_a_deletion_leaves_it_out() {
        let fix = Fix::new([TextEdit::delete(span(1..3))]);
        assert_eq!(
            [span(0..1), span(1..2)].map(|it| fix.backwards(it)),
            [span(0..1), span(3..4)]
        );
    }

    #[test]
    fn two_removals_share_the_space_between_them() {
        let text = "{ }";
        let edits = [0..1, 2..3].map(|at| TextEdit::remove(span(at), text));
        assert_eq!(Fix::new(edits).apply(text), "");
    }

    #[test]
    fn what_is_removed_takes_its_space_along() {
        for (text, left) in [
            ("a # b", "a b"),
            ("f(# a)", "f(a)"),
            ("a #;", "a;"),
            ("a#b", "a b"),
            ("a\n  #\nb", "a\nb"),
            ("  # a", "  a"),
            ("a #\n", "a\n"),
        ] {
            let at = text.find('#').unwrap();
            assert_eq!(
                Fix::new([TextEdit::remove(span(at..at + 1), text)]).apply(text),
                left
            );
        }
    }
}
