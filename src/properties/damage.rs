//! No damage to a recording or to a run's log passes in silence.

use crate::debug::{Log, Loss, Recording};
use crate::source::Line;

const RECORDING: &[u8] = include_bytes!("../../tests/it/recordings/v2-robot.robostep");
const LOG: &[u8] = include_bytes!("../../tests/it/recordings/v2-log.jsonl");

/// Each copy of `bytes` that has one bit changed, with the index of the changed byte.
fn flips(bytes: &[u8]) -> impl Iterator<Item = (usize, Vec<u8>)> {
    (0..bytes.len() * 8).map(|bit| {
        let mut flipped = bytes.to_vec();
        flipped[bit / 8] ^= 1 << (bit % 8);
        (bit / 8, flipped)
    })
}

fn lines() -> Vec<&'static [u8]> {
    LOG.split_inclusive(|&byte| byte == b'\n').collect()
}

fn line_of(offset: usize) -> usize {
    LOG[..offset].iter().filter(|&&byte| byte == b'\n').count()
}

/// `damaged` must read as the first `sound` lines of the log do, and name the line after them.
#[track_caller]
fn assert_resumes(damaged: &[u8], sound: usize) {
    let read = Log::read(damaged);
    if sound < 2 {
        return assert!(read.is_err(), "{}", damaged.escape_ascii());
    }
    let log = read.unwrap();
    let (Loss::CutOff(line) | Loss::Damaged(line)) = log.loss.unwrap();
    assert_eq!(line, Line::from_index(sound));
    let earlier = Log::read(&*lines()[..sound].concat()).unwrap();
    assert!(log.standing == earlier.standing && earlier.loss.is_none());
}

#[test]
fn a_recording_with_any_bit_changed_is_refused() {
    assert!(Recording::start(RECORDING, 0).is_ok());
    for (offset, flipped) in flips(RECORDING) {
        assert!(Recording::start(&flipped, 0).is_err(), "byte {offset}");
    }
}

#[test]
fn a_log_with_any_bit_changed_ends_before_that_line() {
    for (offset, flipped) in flips(LOG) {
        assert_resumes(&flipped, line_of(offset));
    }
}

#[test]
fn a_log_that_is_cut_inside_any_line_ends_before_that_line() {
    for length in (1..LOG.len()).filter(|&length| LOG[length - 1] != b'\n') {
        assert_resumes(&LOG[..length], line_of(length));
    }
}

#[test]
fn a_log_ends_where_a_line_is_missing_repeated_or_out_of_order() {
    for index in 0..lines().len() - 1 {
        let mut missing = lines();
        missing.remove(index);
        assert_resumes(&missing.concat(), index);
        let mut repeated = lines();
        repeated.insert(index, repeated[index]);
        assert_resumes(&repeated.concat(), index + 1);
        let mut swapped = lines();
        swapped.swap(index, index + 1);
        assert_resumes(&swapped.concat(), index);
    }
}
