//! Undoes what PDFs and word processors do to plain text.

use std::borrow::Cow;

/// The text as it was typed: straight quotes and hyphens as well as all that [`respaced`] mends.
pub fn plain(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    respaced(text)
        .chars()
        .filter(|&letter| !is_invisible(letter))
        .map(plain_char)
        .collect::<String>()
        .into()
}

/// Mends what nobody means to write, even in a string: odd spaces and ligatures.
pub fn respaced(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let mut mended = String::with_capacity(text.len());
    for letter in text.chars() {
        match letter {
            '\u{a0}' | '\u{2007}' | '\u{202f}' => mended.push(' '),
            '\u{200b}' | '\u{2060}' | '\u{feff}' | '\u{ad}' => {}
            'ﬀ'..='ﬄ' => {
                mended.push_str(["ff", "fi", "fl", "ffi", "ffl"][letter as usize - 'ﬀ' as usize])
            }
            _ => mended.push(letter),
        }
    }
    mended.into()
}

pub fn plain_char(letter: char) -> char {
    match letter {
        '“' | '”' | '„' | '‟' | '″' => '"',
        '‘' | '’' | '‚' | '′' => '\'',
        '‐' | '‑' | '‒' | '–' | '—' | '−' => '-',
        '∗' => '*',
        '∼' | '˜' => '~',
        'ˆ' => '^',
        '\u{2000}'..='\u{200a}' | '\u{3000}' => ' ',
        _ => letter,
    }
}

pub fn is_invisible(letter: char) -> bool {
    matches!(
        letter,
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}'
    )
}
