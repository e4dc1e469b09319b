//! Cuts the terminal's bytes into keys, mouse reports and pastes.
//!
//! crossterm's reader takes all the bytes that there are, and ends a key where a read ends. This
//! one takes only the bytes of the next key, and waits for those that a slow link holds back.
//! terminput says what a sequence means.

use std::io;
use std::time::Duration;

use crossterm::event::{Event, KeyCode};

use crate::limits;

const ESC: u8 = 0x1b;
const CTRL_C: u8 = 0x03;
const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";
const LONGEST_SEQUENCE: usize = 64;
/// An ESC that nothing follows for this long is the Esc key.
const AFTER_ESC: Duration = Duration::from_millis(50);
/// How long the rest of something that cannot be a whole key is waited for.
const AFTER_PART: Duration = Duration::from_secs(1);

/// Where the bytes come from.
pub trait Bytes {
    /// `None` if `patience` runs out. With none, it waits for ever.
    fn next(&mut self, patience: Option<Duration>) -> io::Result<Option<u8>>;
}

#[derive(Debug, PartialEq)]
pub enum Decoded {
    Event(Event),
    /// The terminal's answer to the question of where its cursor is.
    CursorReport,
    /// The paste itself comes next, though its end may never come.
    PasteStart,
    Unknown,
}

pub struct Decoder<B> {
    bytes: B,
    /// A byte that turned out to begin the next key.
    held: Option<u8>,
    /// The last key was an ESC that nothing followed in time.
    follows_esc: bool,
    is_in_paste: bool,
}

impl<B: Bytes> Decoder<B> {
    pub fn new(bytes: B) -> Decoder<B> {
        Decoder {
            bytes,
            held: None,
            follows_esc: false,
            is_in_paste: false,
        }
    }

    /// `None` if nothing begins within `patience`.
    pub fn next(&mut self, patience: Option<Duration>) -> io::Result<Option<Decoded>> {
        if std::mem::take(&mut self.is_in_paste) {
            return self.paste().map(Some);
        }
        if std::mem::take(&mut self.follows_esc)
            && let Some(decoded) = self.after_esc_key()?
        {
            return Ok(Some(decoded));
        }
        match self.byte(patience)? {
            Some(ESC) => self.escape().map(Some),
            Some(first) => self.character(Vec::new(), first).map(Some),
            None => Ok(None),
        }
    }

    /// Whether the first byte of the next key has been read.
    pub fn holds_byte(&self) -> bool {
        self.held.is_some()
    }

    fn escape(&mut self) -> io::Result<Decoded> {
        let Some(second) = self.byte(Some(AFTER_ESC))? else {
            self.follows_esc = true;
            return Ok(key(KeyCode::Esc));
        };
        match second {
            b'[' | b'O' => self.sequence(vec![ESC, second]),
            // Alt goes with these two, but nobody holds it with Ctrl-C or Esc.
            b'\t' | b'\r' | b' '.. => self.character(vec![ESC], second),
            _ => {
                self.held = Some(second);
                Ok(key(KeyCode::Esc))
            }
        }
    }

    /// The rest of a sequence may come after its ESC has been taken for a key.
    /// Nobody types two keys at once.
    fn after_esc_key(&mut self) -> io::Result<Option<Decoded>> {
        self.held = self.byte(Some(AFTER_PART))?;
        if self.held.take_if(|byte| *byte == b'[').is_none() {
            return Ok(None);
        }
        self.held = self.byte(Some(Duration::ZERO))?;
        match self.held {
            Some(b'0'..=b'9' | b'A'..=b'D' | b'F' | b'H' | b'Z' | b'<') => {
                self.sequence(vec![ESC, b'[']).map(Some)
            }
            _ => Ok(Some(key(KeyCode::Char('[')))),
        }
    }

    fn character(&mut self, mut bytes: Vec<u8>, first: u8) -> io::Result<Decoded> {
        bytes.push(first);
        // In UTF-8, the first byte has a leading 1 for each byte of the character.
        for _ in 1..first.leading_ones().min(4) {
            match self.byte(Some(AFTER_PART))? {
                Some(byte @ 0x80..0xc0) => bytes.push(byte),
                other => return Ok(self.cut_short(other)),
            }
        }
        Ok(meaning(&bytes))
    }

    fn sequence(&mut self, mut bytes: Vec<u8>) -> io::Result<Decoded> {
        while !is_whole(&bytes) {
            match self.byte(Some(AFTER_PART))? {
                Some(byte @ b' '..) if bytes.len() < LONGEST_SEQUENCE => bytes.push(byte),
                other => return Ok(self.cut_short(other.filter(|&byte| byte < b' '))),
            }
        }
        match bytes.as_slice() {
            PASTE_START => {
                self.is_in_paste = true;
                Ok(Decoded::PasteStart)
            }
            [ESC, b'[', _, .., b'R'] => Ok(Decoded::CursorReport),
            _ => Ok(meaning(&bytes)),
        }
    }

    /// A stalled link must not turn the rest of a paste into keys, so only Ctrl-C after a silence
    /// gives up on it.
    fn paste(&mut self) -> io::Result<Decoded> {
        let (mut text, mut tail) = (Vec::new(), Vec::new());
        while !tail.ends_with(PASTE_END) {
            let byte = match self.byte(Some(AFTER_PART))? {
                Some(byte) => byte,
                None => match self.byte(None)? {
                    Some(CTRL_C) | None => return Ok(self.cut_short(Some(CTRL_C))),
                    Some(byte) => byte,
                },
            };
            if tail.len() == PASTE_END.len() {
                let oldest = tail.remove(0);
                // One byte too many is kept, so that the screen can tell.
                if text.len() <= limits::PASTE_BYTES {
                    text.push(oldest);
                }
            }
            tail.push(byte);
        }
        Ok(Decoded::Event(Event::Paste(
            String::from_utf8_lossy(&text).into_owned(),
        )))
    }

    fn cut_short(&mut self, by: Option<u8>) -> Decoded {
        self.held = by;
        Decoded::Unknown
    }

    fn byte(&mut self, patience: Option<Duration>) -> io::Result<Option<u8>> {
        match self.held.take() {
            Some(byte) => Ok(Some(byte)),
            None => self.bytes.next(patience),
        }
    }
}

/// `bytes` begins with `ESC [` or `ESC O`.
fn is_whole(bytes: &[u8]) -> bool {
    match &bytes[1..] {
        // The Linux console's F1 to F5, and the oldest kind of mouse report.
        [b'[', b'[', rest @ ..] => rest.len() == 1,
        [b'[', b'M', rest @ ..] => rest.len() == 3,
        // rxvt ends some keys with `$`.
        [_, .., last] => matches!(last, b'@'..=b'~' | b'$'),
        _ => false,
    }
}

fn meaning(bytes: &[u8]) -> Decoded {
    let event = terminput::Event::parse_from(bytes).ok().flatten();
    event
        .and_then(|event| terminput_crossterm::to_crossterm(event).ok())
        .map_or(Decoded::Unknown, Decoded::Event)
}

fn key(code: KeyCode) -> Decoded {
    Decoded::Event(Event::Key(code.into()))
}

#[cfg(test)]
mod tests {
    use std::collections::VecDeque;

    use super::*;
    use crate::tui::config::Key;

    /// Bytes, each with the time that passes before it comes.
    struct Script(VecDeque<(Duration, u8)>);

    impl Bytes for Script {
        fn next(&mut self, patience: Option<Duration>) -> io::Result<Option<u8>> {
            match (self.0.front_mut(), patience) {
                (Some((delay, _)), Some(patience)) if *delay > patience => {
                    *delay -= patience;
                    Ok(None)
                }
                _ => Ok(self.0.pop_front().map(|(_, byte)| byte)),
            }
        }
    }

    /// Each burst comes so many milliseconds after the one before.
    #[track_caller]
    fn check(bursts: &[(u64, &[u8])], expected: &str) {
        let mut script = VecDeque::new();
        for &(delay, bytes) in bursts {
            let delays = std::iter::once(Duration::from_millis(delay))
                .chain(std::iter::repeat(Duration::ZERO));
            script.extend(delays.zip(bytes.iter().copied()));
        }
        let mut decoder = Decoder::new(Script(script));
        let names =
            std::iter::from_fn(|| decoder.next(None).unwrap()).map(|decoded| match decoded {
                Decoded::Event(Event::Key(key)) => Key::from(key).to_string(),
                Decoded::Event(Event::Mouse(mouse)) => {
                    format!("mouse({},{})", mouse.column, mouse.row)
                }
                Decoded::Event(other) => format!("{other:?}"),
                other => format!("{other:?}"),
            });
        assert_eq!(names.collect::<Vec<_>>().join(" "), expected);
    }

    #[test]
    fn a_burst_is_cut_into_its_keys() {
        check(
            &[(0, "aЖ\r\x1b[B\x1bOP\x1b[23;2~\x1b[[E\x1b[Z\x1bx".as_bytes())],
            "a Ж enter down F1 shift-F11 F5 shift-tab alt-x",
        );
        check(
            &[(0, b"\x1b[<0;3;4M\x1b[M #$\x1b[12;40Rq")],
            "mouse(2,3) mouse(2,3) CursorReport q",
        );
    }

    #[test]
    fn esc_stays_a_key_before_a_control_key() {
        check(&[(0, b"\x1b\x03")], "esc ctrl-c");
        check(&[(0, b"\x1b\x1b\x1b[A")], "esc esc up");
    }

    #[test]
    fn a_key_that_the_link_splits_is_one_key() {
        check(&[(0, b"\x1b"), (2, b"[B")], "down");
        check(&[(0, b"\x1b["), (700, b"3"), (700, b"~")], "delete");
        check(&[(0, b"\xd0"), (300, b"\x96")], "Ж");
        check(&[(0, b"\x1b"), (400, b"[B")], "esc down");
    }

    #[test]
    fn keys_typed_after_esc_are_themselves() {
        check(&[(0, b"\x1b"), (200, b"["), (100, b"B")], "esc [ B");
        check(&[(0, b"\x1b"), (60, b"c")], "esc c");
        check(&[(0, b"\x1b"), (2000, b"[B")], "esc [ B");
    }

    #[test]
    fn what_is_not_understood_is_dropped_whole() {
        check(
            &[(0, b"\x1b[?62;4cs\x1b[3$\xffn\xd0q")],
            "Unknown s Unknown Unknown n Unknown q",
        );
        check(&[(0, b"\x1b[1;\x03")], "Unknown ctrl-c");
    }

    #[test]
    fn a_paste_is_text_whatever_it_holds_and_however_late_it_ends() {
        check(
            &[(0, b"\x1b[200~c\x03\r"), (9000, b"q\x1b[201~s")],
            r#"PasteStart Paste("c\u{3}\rq") s"#,
        );
        check(
            &[(0, b"\x1b[200~never ends"), (2000, b"\x03")],
            "PasteStart Unknown ctrl-c",
        );
    }
}
