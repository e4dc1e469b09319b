//! Bytes to text, however the file was saved.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    Encoding, ISO_8859_2, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252,
    WINDOWS_1253, WINDOWS_1254, WINDOWS_1257,
};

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
    #[error(
        "this is an old Word or Excel document (.doc, .xls), not plain text; save it as plain text"
    )]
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
        (
            encoding.decode_without_bom_handling(bytes).0.into_owned(),
            None,
        )
    };
    if text.contains('\0') {
        return Err(NotText::Binary);
    }
    // DOS editors end a file with Ctrl-Z, and a CRLF file sent as text once more gains a second CR.
    let text = text
        .trim_end_matches('\x1a')
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace('\r', "\n");
    Ok(Decoded { text, guessed })
}

/// UTF-16, or else UTF-8 for any encoding that shares ASCII, and the length of the mark that
/// `start` begins with.
pub(super) fn unicode_form(start: &[u8]) -> Result<(&'static Encoding, usize), NotText> {
    match SIGNATURES
        .iter()
        .find(|(signature, _)| start.starts_with(signature))
    {
        Some(&(_, kind)) => Err(kind),
        None => Ok(Encoding::for_bom(start).unwrap_or_else(|| (unmarked_unicode(start), 0))),
    }
}

/// Source code is mostly ASCII, so in UTF-16 most of its high bytes are zero.
fn unmarked_unicode(bytes: &[u8]) -> &'static Encoding {
    let mostly = |unit: fn(&[u8]) -> bool| {
        bytes.chunks_exact(2).filter(|pair| unit(pair)).count() > bytes.len() / 4
    };
    if mostly(|pair| pair[0] != 0 && pair[1] == 0) {
        UTF_16LE
    } else if mostly(|pair| pair[0] == 0 && pair[1] != 0) {
        UTF_16BE
    } else {
        UTF_8
    }
}

/// chardetng's guess, from the lines that are not UTF-8.
/// A program has few words, so close calls are settled here:
/// in favour of Spanish and Turkish, since the languages come from Bogotá and Ankara.
fn code_page(bytes: &[u8]) -> &'static Encoding {
    let lines = bytes
        .split_inclusive(|&byte| byte == b'\n')
        .filter(|line| str::from_utf8(line).is_err());
    let bytes = lines.collect::<Vec<_>>().concat();
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes, true);
    let guess = |country| detector.guess(country, Utf8Detection::Deny);
    let count = |code_page: &'static Encoding, letters: &str| {
        let wanted = code_page.encode(letters).0;
        bytes.iter().filter(|byte| wanted.contains(byte)).count()
    };
    // Quotes, dashes and signs say nothing of the language, and nor does a single letter.
    let letters = bytes.iter().filter(|byte| !byte.is_ascii()).count()
        - count(WINDOWS_1252, "…‘’“”•–—\u{a0}¡«°²´µº»¿");
    let is_central = [WINDOWS_1250, ISO_8859_2, WINDOWS_1257].contains(&guess(None))
        && letters > count(WINDOWS_1254, "áéíóúñüÁÉÍÓÚÑÜçğıöşÇĞİÖŞ");
    let is_latin = [
        WINDOWS_1250,
        ISO_8859_2,
        WINDOWS_1252,
        WINDOWS_1254,
        WINDOWS_1257,
    ]
    .contains(&guess(None));
    if letters <= 1 || is_latin && !is_central {
        let is_turkish = count(WINDOWS_1254, "ğışĞİŞ") > 0 && guess(Some(b"tr")) != WINDOWS_1252;
        if is_turkish {
            WINDOWS_1254
        } else {
            WINDOWS_1252
        }
    } else if guess(None) == WINDOWS_1253 && count(WINDOWS_1253, "άέήίόύώ") == 0 {
        // Nearly every Greek word has an accent, so this is Cyrillic.
        WINDOWS_1251
    } else {
        guess(None)
    }
}

/// A file that two editors have touched can be UTF-8 on most lines and a code page on the rest.
fn decode_by_line(bytes: &[u8], code_page: &'static Encoding) -> String {
    bytes
        .split_inclusive(|&byte| byte == b'\n')
        .map(|line| {
            str::from_utf8(line).map_or_else(
                |_| code_page.decode_without_bom_handling(line).0,
                Into::into,
            )
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use encoding_rs::*;

    use super::*;

    #[test]
    fn a_code_page_is_told_from_a_short_text() {
        let cases: &[(_, &[_])] = &[
            (
                WINDOWS_1251,
                &[
                    "Привет, робот",
                    "привет",
                    "высота",
                    "робот идёт вперёд",
                    "Привіт, світе",
                ],
            ),
            (KOI8_R, &["полёт окончен"]),
            (WINDOWS_1253, &["Καλημέρα κόσμε", "ύψος πτήσης"]),
            (WINDOWS_1250, &["Zażółć gęślą jaźń", "příliš vysoko"]),
            (WINDOWS_1255, &["שלום עולם"]),
            (WINDOWS_1256, &["مرحبا بالعالم"]),
            (GBK, &["飞行结束，准备降落"]),
            (BIG5, &["飛行結束，準備降落"]),
            (SHIFT_JIS, &["こんにちは", "高度を測ります"]),
            (EUC_KR, &["안녕하세요"]),
            (
                WINDOWS_1254,
                &[
                    "ışık yandı",
                    "sayı",
                    "Çiğdem",
                    "uçuş",
                    "İleri",
                    "ş",
                    "üç",
                    "değer girişi",
                    "başarılı",
                ],
            ),
            (
                WINDOWS_1252,
                &[
                    "año",
                    "¿está aquí?",
                    "¡sí, qué día!",
                    "Zoë",
                    "très élevé",
                    "ação",
                    "Größe",
                    "også ø",
                ],
            ),
            (
                WINDOWS_1252,
                &[
                    "“a” – ‘b’",
                    "“”",
                    "20 °C",
                    "µs",
                    "m/s²",
                    "\u{a0}\u{a0}\u{a0}\u{a0}x",
                ],
            ),
        ];
        for (encoding, texts) in cases {
            for words in *texts {
                let text = format!("begin\n  print(\"{words}\");\nend\n");
                assert_eq!(decode(&encoding.encode(&text).0).unwrap().text, text);
            }
        }
    }

    #[test]
    fn lines_in_utf_8_stay_so_among_lines_in_a_code_page() {
        let bytes = [
            "# ñ\r\n".as_bytes(),
            &WINDOWS_1251.encode("# высота полёта\r").0,
        ]
        .concat();
        assert_eq!(
            decode(&bytes),
            Ok(Decoded {
                text: "# ñ\n# высота полёта\n".into(),
                guessed: Some(WINDOWS_1251)
            })
        );
    }
}
