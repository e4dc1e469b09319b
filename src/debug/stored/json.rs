//! Reads JSON that may be cut off, damaged, too large or too new.

use std::path::Path;

use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::files::FileError;
use crate::limits;
use crate::wording::shorten;

/// Why a saved run cannot be used.
#[derive(Debug, thiserror::Error)]
pub enum Flaw {
    #[error("this is not a recording that robostep has written")]
    Foreign,
    #[error("this recording is cut off; it may not have been copied whole")]
    CutOff,
    #[error("this recording is damaged: {}", shorten(.0, 300))]
    Damaged(String),
    #[error("this recording is of version {0}, from a newer robostep; update this one to open it")]
    Newer(u64),
    #[error("a recording may hold at most {0} {1}")]
    TooMany(usize, &'static str),
}

/// An object's `version`, which must be no higher than `newest`.
pub fn version(bytes: &[u8], newest: u64) -> Result<u64, Flaw> {
    #[derive(Deserialize)]
    struct Head {
        version: Option<u64>,
    }
    if bytes
        .trim_ascii_start()
        .first()
        .is_some_and(|&first| first != b'{')
    {
        return Err(Flaw::Foreign);
    }
    match parse::<Head>(bytes)?.version {
        None | Some(0) => Err(Flaw::Foreign),
        Some(version) if version > newest => Err(Flaw::Newer(version)),
        Some(version) => Ok(version),
    }
}

pub fn parse<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, Flaw> {
    if bytes.len() > limits::RECORDING_BYTES {
        return Err(Flaw::TooMany(limits::RECORDING_BYTES >> 20, "MiB"));
    }
    if count_values(bytes) > limits::RECORDING_VALUES {
        return Err(Flaw::TooMany(limits::RECORDING_VALUES, "values"));
    }
    serde_json::from_slice(bytes).map_err(|error| {
        if error.is_eof() {
            Flaw::CutOff
        } else {
            Flaw::Damaged(error.to_string())
        }
    })
}

/// Two bytes of JSON can take a hundred in memory, so its length alone is no bound.
fn count_values(bytes: &[u8]) -> usize {
    let (mut bytes, mut is_in_string, mut count) = (bytes.iter(), false, 0);
    while let Some(byte) = bytes.next() {
        match byte {
            b'\\' => _ = bytes.next(),
            b'"' => is_in_string = !is_in_string,
            b',' | b'[' | b'{' if !is_in_string => count += 1,
            _ => {}
        }
    }
    count
}

impl Flaw {
    pub fn in_file(self, path: &Path) -> FileError {
        FileError::content(path, None, self.to_string())
    }

    pub fn damaged(how: impl ToString) -> Flaw {
        Flaw::Damaged(how.to_string())
    }
}
