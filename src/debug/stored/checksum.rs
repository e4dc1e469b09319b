//! The `checksum` that ends a recording, and each line of a run's log.

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::json::{self, Flaw};
use crate::files::stable_hash;

/// The only version that has no checksums.
const UNCHECKED_VERSION: u64 = 1;
const OPENING: &[u8] = b",\"checksum\":\"";
const DIGITS: usize = 16;
const CLOSING: &[u8] = b"\"}";

/// The checksums of one file's lines, in their order. Each also covers the checksum before it, so
/// a line that is missing or has moved shows too.
#[derive(Default)]
pub struct Checksums {
    previous: String,
}

/// Reads a file's first object, whose `version` is no higher than `newest`. Also returns what
/// checks the lines after it, if its version has checksums.
pub fn read_first<T: DeserializeOwned>(
    line: &[u8],
    newest: u64,
) -> Result<(T, Option<Checksums>), Flaw> {
    let mut checksums = split(line).map(|_| Checksums::default());
    // The checksum is checked first, since the version may be what is damaged.
    if let Some(checksums) = &mut checksums {
        checksums.verify(line)?;
    }
    let version = json::version(line, newest)?;
    if checksums.is_none() && version != UNCHECKED_VERSION {
        return Err(no_checksum());
    }
    Ok((json::parse(line)?, checksums))
}

impl Checksums {
    /// The file's next line: `object` as JSON with a checksum as its last key, and a line break.
    pub fn line(&mut self, object: &impl Serialize) -> Vec<u8> {
        let mut line = serde_json::to_vec(object).unwrap_or_default();
        // The object's closing brace comes after the checksum.
        line.pop();
        self.advance(&line);
        line.extend([OPENING, self.previous.as_bytes(), CLOSING, b"\n"].concat());
        line
    }

    /// Checks the file's next line.
    pub fn verify(&mut self, line: &[u8]) -> Result<(), Flaw> {
        let (content, checksum) = split(line).ok_or_else(no_checksum)?;
        self.advance(content);
        if checksum != self.previous.as_bytes() {
            return Err(Flaw::damaged(
                "it does not match its checksum, so it has changed since it was saved",
            ));
        }
        Ok(())
    }

    fn advance(&mut self, content: &[u8]) {
        self.previous = stable_hash(self.previous.as_bytes().iter().chain(content));
    }
}

fn no_checksum() -> Flaw {
    Flaw::damaged("it does not end with its checksum, so it has changed since it was saved")
}

/// What the checksum covers, and the checksum. A copy may have gained or lost space at its ends.
fn split(line: &[u8]) -> Option<(&[u8], &[u8])> {
    let line = line.trim_ascii().strip_suffix(CLOSING)?;
    let (start, checksum) = line.split_last_chunk::<DIGITS>()?;
    Some((start.strip_suffix(OPENING)?, checksum))
}
