//! How far a written word is from the one that was meant.

/// From the smallest to the largest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slip {
    Case,
    /// A letter is added, left out or changed, or two are swapped.
    OneLetter,
    TwoLetters,
}

impl Slip {
    /// `None` if the two are too different for one to be meant as the other.
    pub fn between(written: &str, word: &str) -> Option<Slip> {
        if written.len().abs_diff(word.len()) > 2 {
            return None;
        }
        match strsim::osa_distance(&written.to_lowercase(), &word.to_lowercase()) {
            0 => Some(Slip::Case),
            1 if word.len() > 1 => Some(Slip::OneLetter),
            2 if word.len().min(written.len()) >= 5 => Some(Slip::TwoLetters),
            _ => None,
        }
    }

    /// The message for a word that is not there. `noun` says what `word` is, unless it is a keyword.
    pub fn message(written: &str, word: &str, noun: Option<&str>) -> String {
        match noun {
            _ if word.eq_ignore_ascii_case(written) => {
                format!("letter case matters: write `{word}`, not `{written}`")
            }
            Some(noun) => format!("unknown {noun} `{written}`; did you mean `{word}`?"),
            None => format!("this language has no `{written}`; did you mean `{word}`?"),
        }
    }
}
