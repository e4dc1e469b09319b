//! Bytes to text, however the file was saved.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252, WINDOWS_1254};

/// Text whose line breaks are all `\n`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decoded {
    pub text: String,
    /// Set when nothing in the file says what its encoding is, and it is not UTF-8.
    pub guessed: Option<&'static Encoding>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NotText {
    #[error("this is a PDF, not plain text; copy its text into a text file")]
    Pdf,
    #[error(
        "this is a Word document or a zip archive (.docx, .odt, .zip), not plain text; save it as plain text"
    )]
    Archive,
    #[error("this is an old Word or Excel document (.doc, .xls), not plain text; save it as plain text")]
    OldOffice,
    #[error("this is a rich text document (.rtf), not plain text; save it as plain text")]
    RichText,
    #[error("this is an image, not text")]
    Image,
    #[error("this file is saved as UTF-32; save it as UTF-8")]
    Utf32,
    #[error("this is a binary file, not text")]
    Binary,
}

const SIGNATURES: &[(&[u8], NotText)] = &[
    (b"%PDF-", NotText::Pdf),
    (b"PK\x03\x04", NotText::Archive),
    (b"\xD0\xCF\x11\xE0", NotText::OldOffice),
    (b"{\\rtf", NotText::RichText),
    (b"\x89PNG", NotText::Image),
    (b"\xFF\xD8\xFF", NotText::Image),
    (b"GIF87a", NotText::Image),
    (b"GIF89a", NotText::Image),
    (b"\xFF\xFE\0\0", NotText::Utf32),
    (b"\0\0\xFE\xFF", NotText::Utf32),
];

pub fn decode(bytes: &[u8]) -> Result<Decoded, NotText> {
    let (encoding, mark) = unicode_form(bytes)?;
    let bytes = &bytes[mark..];
    let (text, guessed) = if encoding == UTF_8 && str::from_utf8(bytes).is_err() {
        let code_page = code_page(bytes);
        (decode_by_line(bytes, code_page), Some(code_page))
    } else {
        (encoding.decode_without_bom_handling(bytes).0.into_owned(), None)
    };
    if text.contains('\0') {
        return Err(NotText::Binary);
    }
    // DOS editors end a file with Ctrl-Z, and a CRLF file sent as text once more gains a second CR.
    let text =
        text.trim_end_matches('\x1a').replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    Ok(Decoded { text, guessed })
}

/// UTF-16, or else UTF-8 for any encoding that shares ASCII, and the length of the mark that `start` begins with.
pub(super) fn unicode_form(start: &[u8]) -> Result<(&'static Encoding, usize), NotText> {
    match SIGNATURES.iter().find(|(signature, _)| start.starts_with(signature)) {
        Some(&(_, kind)) => Err(kind),
        None => Ok(Encoding::for_bom(start).unwrap_or_else(|| (unmarked_unicode(start), 0))),
    }
}

/// Source code is mostly ASCII, so in UTF-16 most of its high bytes are zero.
fn unmarked_unicode(bytes: &[u8]) -> &'static Encoding {
    let mostly =
        |unit: fn(&[u8]) -> bool| bytes.chunks_exact(2).filter(|pair| unit(pair)).count() > bytes.len() / 4;
    if mostly(|pair| pair[0] != 0 && pair[1] == 0) {
        UTF_16LE
    } else if mostly(|pair| pair[0] == 0 && pair[1] != 0) {
        UTF_16BE
    } else {
        UTF_8
    }
}

/// The two code pages differ in six letters, Turkish in one and Icelandic in the other.
/// Four of the languages come from Ankara, so a close call goes to Turkish.
fn code_page(bytes: &[u8]) -> &'static Encoding {
    if !bytes.iter().any(|byte| b"\xD0\xDD\xDE\xF0\xFD\xFE".contains(byte)) {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    if detector.guess(Some(b"tr"), Utf8Detection::Deny) == WINDOWS_1252 { WINDOWS_1252 } else { WINDOWS_1254 }
}

/// A file that two editors have touched can be UTF-8 on most lines and a code page on the rest.
fn decode_by_line(bytes: &[u8], code_page: &'static Encoding) -> String {
    bytes
        .split_inclusive(|&byte| byte == b'\n')
        .map(|line| {
            str::from_utf8(line).map_or_else(|_| code_page.decode_without_bom_handling(line).0, Into::into)
        })
        .collect()
}
