//! Finds the first difference between two texts, and shows it so that it can be seen.

use unicode_width::UnicodeWidthChar;

/// Characters that are shown before the difference, and from it on.
const BEFORE: usize = 20;
const AFTER: usize = 30;

/// White space at the end of a line, or of the text, does not count.
pub fn compare_lines(what: &str, wanted: &str, got: &str) -> Option<String> {
    let [mut wanted, mut got] =
        [wanted, got].map(|text| text.trim_end().lines().map(str::trim_end));
    (1..).find_map(|line| {
        let what = || format!("line {line} of {what}");
        match (wanted.next(), got.next()) {
            (None, None) => Some(None),
            (Some(wanted), Some(got)) => (wanted != got).then(|| compare(&what(), wanted, got)),
            (Some(wanted), None) => Some(Some(format!(
                "{} is missing; it should be {}",
                what(),
                excerpt(wanted, 0)
            ))),
            (None, Some(got)) => Some(Some(format!(
                "{} is {}, but should not be there",
                what(),
                excerpt(got, 0)
            ))),
        }
    })?
}

pub fn compare(what: &str, wanted: &str, got: &str) -> Option<String> {
    let same = wanted
        .chars()
        .zip(got.chars())
        .take_while(|(a, b)| a == b)
        .count();
    (wanted != got).then(|| {
        let (got, wanted) = (excerpt(got, same), excerpt(wanted, same));
        format!(
            "{what} is {got}, not {wanted}; they first differ at column {}",
            same + 1
        )
    })
}

/// The part of `line` around the character at `index`, in quotes.
fn excerpt(line: &str, index: usize) -> String {
    let skipped = index.saturating_sub(BEFORE);
    let mut rest = line.chars().skip(skipped);
    let shown: String = rest
        .by_ref()
        .take(index - skipped + AFTER)
        .map(visible)
        .collect();
    let dots = |is_cut| if is_cut { "…" } else { "" };
    format!(
        "\"{}{shown}{}\"",
        dots(skipped > 0),
        dots(rest.next().is_some())
    )
}

fn visible(letter: char) -> String {
    let is_hidden = letter.width().unwrap_or(0) == 0 || letter.is_whitespace() && letter != ' ';
    match letter {
        '\t' | '\n' | '\r' | '\\' => letter.escape_default().to_string(),
        _ if is_hidden => format!("<U+{:04X}>", u32::from(letter)),
        _ => letter.to_string(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_difference_is_shown_wherever_and_whatever_it_is() {
        let long = |middle| format!("{}{middle}{}", "a".repeat(100), "z".repeat(100));
        let messages = [
            ("same \n\n", "same"),
            (&long(1), &long(2)),
            ("1\na b", "1\na\tb"),
            ("café", "cafe\u{301}"),
            ("1 m", "1\u{a0}m"),
            ("1\n2", "1"),
            ("1", "1\n2"),
        ]
        .map(|(wanted, got)| compare_lines("it", wanted, got).unwrap_or("none".into()));
        expect_test::expect![[r#"
            none
            line 1 of it is "…aaaaaaaaaaaaaaaaaaaa2zzzzzzzzzzzzzzzzzzzzzzzzzzzzz…", not "…aaaaaaaaaaaaaaaaaaaa1zzzzzzzzzzzzzzzzzzzzzzzzzzzzz…"; they first differ at column 101
            line 2 of it is "a\tb", not "a b"; they first differ at column 2
            line 1 of it is "cafe<U+0301>", not "café"; they first differ at column 4
            line 1 of it is "1<U+00A0>m", not "1 m"; they first differ at column 2
            line 2 of it is missing; it should be "2"
            line 2 of it is "2", but should not be there"#]].assert_eq(&messages.join("\n"));
    }
}
