//! No reader fails on a damaged file.
//!
//! Random bytes are refused at once, so each input here is a good file with one or two random edits.

use std::io::{Cursor, Write};

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::for_each_case;
use super::text::word;
use crate::fuzzing::{self, Reach};
use crate::samples;

/// Numbers at which a conversion, a sum or an index may go wrong.
#[rustfmt::skip]
const NUMBERS: [&str; 16] = [
    "0", "1", "2", "3", "7", "99", "-1", "0.5", "65536", "2147483647", "-2147483648", "4294967295",
    "9223372036854775807", "18446744073709551615", "1e308", "1e-320",
];

#[derive(Clone, Debug)]
enum Edit {
    Number(Index, &'static str),
    /// The last digit of a number changes, which leaves most files valid.
    Digit(Index, u8),
    Word(Index, &'static str),
    /// One word of the file takes the place of another.
    Copy(Index, Index),
    DeleteLine(Index),
    RepeatLine(Index),
    Byte(Index, u8),
    Append(Vec<u8>),
}

fn edit() -> impl Strategy<Value = Edit> {
    let at = any::<Index>;
    prop_oneof![
        6 => (at(), b'0'..=b'9').prop_map(|(at, digit)| Edit::Digit(at, digit)),
        6 => (at(), select(&NUMBERS[..])).prop_map(|(at, number)| Edit::Number(at, number)),
        1 => (at(), word()).prop_map(|(at, word)| Edit::Word(at, word)),
        1 => (at(), at()).prop_map(|(to, from)| Edit::Copy(to, from)),
        1 => at().prop_map(Edit::DeleteLine),
        1 => at().prop_map(Edit::RepeatLine),
        1 => (at(), any::<u8>()).prop_map(|(at, byte)| Edit::Byte(at, byte)),
        // The last byte also chooses a target's language or its sample.
        1 => any::<Vec<u8>>().prop_map(Edit::Append),
    ]
}

impl Edit {
    fn apply(&self, bytes: &[u8]) -> Vec<u8> {
        let is_one_word = |a: &u8, b: &u8| a.is_ascii_alphanumeric() && b.is_ascii_alphanumeric();
        let mut pieces: Vec<_> = match self {
            Edit::DeleteLine(_) | Edit::RepeatLine(_) => {
                bytes.split_inclusive(|&byte| byte == b'\n').collect()
            }
            Edit::Byte(..) => bytes.chunks(1).collect(),
            _ => bytes.chunk_by(is_one_word).collect(),
        };
        let starting = |with: fn(&u8) -> bool| -> Vec<_> {
            (0..pieces.len())
                .filter(|&it| with(&pieces[it][0]))
                .collect()
        };
        let numbers = starting(u8::is_ascii_digit);
        let words = starting(u8::is_ascii_alphanumeric);
        match self {
            Edit::Append(more) => pieces.push(more),
            _ if words.is_empty() => {}
            Edit::Number(..) | Edit::Digit(..) if numbers.is_empty() => {}
            Edit::Number(at, number) => pieces[*at.get(&numbers)] = number.as_bytes(),
            Edit::Digit(at, digit) => {
                let index = *at.get(&numbers);
                pieces[index] = &pieces[index][..pieces[index].len() - 1];
                pieces.insert(index + 1, std::slice::from_ref(digit));
            }
            Edit::Word(at, word) => pieces[*at.get(&words)] = word.as_bytes(),
            Edit::Copy(to, from) => pieces[*to.get(&words)] = pieces[*from.get(&words)],
            Edit::DeleteLine(at) => *at.get_mut(&mut pieces) = b"",
            Edit::RepeatLine(at) => pieces.insert(at.index(pieces.len()), *at.get(&pieces)),
            Edit::Byte(at, byte) => *at.get_mut(&mut pieces) = std::slice::from_ref(byte),
        }
        pieces.concat()
    }
}

/// Gives `target` each of `cases` edited files, and requires that it uses a quarter of them.
fn check(seeds: &[impl AsRef<[u8]>], cases: u32, target: impl Fn(&[u8]) -> Reach) {
    let inputs = (0..seeds.len(), prop::collection::vec(edit(), 1..3));
    let reaches = for_each_case(cases, inputs, |(seed, edits)| {
        let seed = seeds[seed].as_ref().to_vec();
        target(&edits.iter().fold(seed, |bytes, edit| edit.apply(&bytes)))
    });
    let used = reaches.iter().filter(|&&it| it == Reach::Used).count();
    assert!(
        used * 4 >= reaches.len(),
        "only {used} of {cases} were used"
    );
}

fn sample_files(ending: &str) -> Vec<&'static str> {
    let files = samples::all().into_iter().flat_map(|it| it.files());
    let wanted = files.filter(|(path, _)| path.to_string_lossy().ends_with(ending));
    wanted.map(|(_, text)| text).collect()
}

#[test]
fn programs() {
    let seeds: Vec<_> = samples::all().into_iter().map(|it| it.text()).collect();
    check(&seeds, 100, |bytes| {
        fuzzing::parsers(bytes);
        fuzzing::editions(bytes);
        fuzzing::fixes(bytes);
        fuzzing::machine(bytes)
    });
}

#[test]
fn worlds() {
    let mut seeds = sample_files(".toml");
    seeds.extend([
        include_str!("../../tests/fuzz/seeds/random-arena.toml"),
        include_str!("../../tests/fuzz/seeds/random-grid.toml"),
    ]);
    check(&seeds, 300, fuzzing::worlds);
}

#[test]
fn flight_logs() {
    let mut seeds = sample_files(".csv");
    seeds.extend([
        include_str!("../../tests/fuzz/seeds/log.csv"),
        include_str!("../../tests/fuzz/seeds/dates.csv"),
    ]);
    check(&seeds, 300, fuzzing::flights);
}

/// A checksum would refuse every edit, so most of these are of version 1.
#[test]
fn recordings_and_the_logs_of_runs() {
    let seeds = [
        include_str!("../../tests/it/recordings/v1-drone.robostep"),
        include_str!("../../tests/it/recordings/v1-dungeon.robostep"),
        include_str!("../../tests/it/recordings/v1-grid.robostep"),
        include_str!("../../tests/it/recordings/v1-robot.robostep"),
        include_str!("../../tests/it/recordings/v1-team.robostep"),
        include_str!("../../tests/it/recordings/v1-log.jsonl"),
        include_str!("../../tests/it/recordings/v2-log.jsonl"),
    ];
    check(&seeds, 300, fuzzing::recordings);
}

#[test]
fn a_drivers_replies() {
    let seeds = [
        include_str!("../../tests/fuzz/seeds/moves.jsonl"),
        include_str!("../../tests/fuzz/seeds/truths.jsonl"),
    ];
    // The last byte chooses the sample that asks.
    let endings = (0..samples::all().len() as u8).map(char::from);
    let seeds: Vec<_> = endings
        .flat_map(|ending| seeds.map(|seed| format!("{seed}{ending}")))
        .collect();
    check(&seeds, 300, fuzzing::replies);
}

#[test]
fn zips() {
    let zip = |files: &[(&str, &[u8])]| {
        let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
        for (name, content) in files {
            let options = zip::write::SimpleFileOptions::default();
            writer.start_file(*name, options).unwrap();
            writer.write_all(content).unwrap();
        }
        writer.finish().unwrap().into_inner()
    };
    let inner = zip(&[
        (
            "Seat 1_11_assignsubmission_onlinetext/onlinetext.html",
            b"<p>{ walk(1) }&nbsp;</p>",
        ),
        ("seattwo_LATE_12_345_a-1.grid", b"{ walk(2) }"),
    ]);
    let outer = zip(&[("class/inner.zip", &inner), ("class/3.grid", b"{ }")]);
    check(&[inner, outer], 300, fuzzing::zips);
}
