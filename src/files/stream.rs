//! Text that is too large to hold whole.

use std::io::{self, BufRead, BufReader, Read};

use encoding_rs::UTF_8;
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::Problem;
use super::decode::unicode_form;

/// The text of `bytes` with no byte-order mark, and with `\n` at the end of every line.
/// UTF-16 becomes UTF-8.
/// A code page stays as it is, for [`super::decode`] to read wherever that matters.
pub fn stream<'a>(bytes: impl Read + 'a) -> Result<impl BufRead + 'a, Problem> {
    let mut bytes = BufReader::new(bytes);
    let (encoding, mark) = unicode_form(bytes.fill_buf()?)?;
    bytes.consume(mark);
    let text: Box<dyn Read> = if encoding == UTF_8 {
        Box::new(bytes)
    } else {
        Box::new(
            DecodeReaderBytesBuilder::new()
                .encoding(Some(encoding))
                .build(bytes),
        )
    };
    Ok(BufReader::with_capacity(
        64 << 10,
        LineFeeds {
            text: text.chain(&b"\n"[..]),
            follows_return: false,
        },
    ))
}

/// Turns CR and CRLF into LF.
struct LineFeeds<R> {
    text: R,
    follows_return: bool,
}

impl<R: Read> Read for LineFeeds<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let length = self.text.read(buffer)?;
            if !self.follows_return && !buffer[..length].contains(&b'\r') {
                return Ok(length);
            }
            let mut kept = 0;
            for index in 0..length {
                let byte = buffer[index];
                let follows_return = std::mem::replace(&mut self.follows_return, byte == b'\r');
                if !(follows_return && byte == b'\n') {
                    buffer[kept] = if byte == b'\r' { b'\n' } else { byte };
                    kept += 1;
                }
            }
            if kept > 0 || length == 0 {
                return Ok(kept);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_break_that_two_reads_share_is_one() {
        let mut text = String::new();
        stream(b"a\r".chain(&b"\n"[..]).chain(&b"b\rc\r\nd"[..]))
            .unwrap()
            .read_to_string(&mut text)
            .unwrap();
        assert_eq!(text, "a\nb\nc\nd\n");
    }
}
