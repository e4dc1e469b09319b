//! Sorts names as people do: `seat2` before `seat10`, and `Álvarez` with the A's.

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub enum Chunk {
    /// How many digits it has after any zeros, and those digits.
    Number(usize, Vec<u8>),
    Letters(Vec<u8>),
}

pub fn sort_key(name: &str) -> Vec<Chunk> {
    let plain = deunicode::deunicode(name).to_ascii_lowercase();
    let chunk = |bytes: &[u8]| {
        if !bytes[0].is_ascii_digit() {
            return Chunk::Letters(bytes.to_vec());
        }
        let digits: Vec<_> = bytes
            .iter()
            .copied()
            .skip_while(|&digit| digit == b'0')
            .collect();
        Chunk::Number(digits.len(), digits)
    };
    let chunks = plain
        .as_bytes()
        .chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    chunks.map(chunk).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn numbers_count_and_accents_and_case_do_not() {
        let sorted = [
            "Adams",
            "A\u{301}lava",
            "Álvarez",
            "ana",
            "Łukasz",
            "Øst",
            "seat2",
            "seat09",
            "Seat10",
            "Zoë",
        ];
        let mut names = sorted;
        names.sort();
        names.sort_by_key(|name| super::sort_key(name));
        assert_eq!(names, sorted);
    }
}
