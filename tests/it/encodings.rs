//! Files as people save them give the same result as clean ones.

use crate::support::{Sandbox, assert_has, json};

const PROGRAM: &str = "# Çiğdem'in uçuşu\nbegin\n  int first = 7 - 2;\n  string name;\n  scan(name);\n  print(\"final café \", name, first, get_altitude());\nend\n";
const WORLD: &str =
    "kind = \"drone\"\nflight = \"log.csv\"\n\n[goal]\noutput = \"final café Zoë5-12\"\n";
const LOG: &str = "t,altitude\n0,-12.4\n10,100\n";
const INPUT: &str = "Zoë\n";

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

fn forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let mut curly = String::new();
    for (index, part) in text.split('"').enumerate() {
        curly.extend([
            if index == 0 {
                ""
            } else if index % 2 == 1 {
                "“"
            } else {
                "”"
            },
            part,
        ]);
    }
    vec![
        ("clean", text.into()),
        ("BOM", format!("\u{feff}{text}").into()),
        (
            "UTF-16LE",
            utf16(
                &format!("\u{feff}{}", text.replace('\n', "\r\n")),
                u16::to_le_bytes,
            ),
        ),
        (
            "UTF-16BE",
            utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
        ),
        ("UTF-16 with no BOM", utf16(text, u16::to_le_bytes)),
        (
            "Windows-1252",
            encoding_rs::WINDOWS_1252
                .encode(&text.replace(['ğ', 'ş'], ""))
                .0
                .into(),
        ),
        (
            "Windows-1254",
            encoding_rs::WINDOWS_1254.encode(text).0.into(),
        ),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no last newline", text.trim_end().into()),
        ("no-break spaces", text.replace(' ', "\u{a0}").into()),
        (
            "zero-width spaces",
            text.replace('i', "i\u{200b}")
                .replace('\n', "\u{200b}\n")
                .into(),
        ),
        ("curly quotes", curly.into()),
        (
            "dashes",
            text.replace("7 - 2", "7 – 2")
                .replace("-12.4", "−12.4")
                .into(),
        ),
        (
            "ligatures",
            text.replace("fi", "ﬁ").replace("fl", "ﬂ").into(),
        ),
    ]
}

#[test]
fn every_form_of_every_kind_of_file_reads_the_same() {
    let files = [
        ("ödev 1/uçuş.txt", PROGRAM),
        ("ödev 1/world.toml", WORLD),
        ("ödev 1/log.csv", LOG),
        ("girdi é.txt", INPUT),
    ];
    for (name, text) in files {
        for (form, bytes) in forms(text) {
            let sandbox = Sandbox::with(&files);
            sandbox.write(name, bytes);
            let ran = sandbox.run(&["run", files[0].0, "--input", files[3].0]);
            assert_eq!(
                (ran.code, ran.stdout.as_str()),
                (0, "final café Zoë5-12\n"),
                "{name} with {form}: {}",
                ran.stderr
            );
        }
    }
}

#[test]
fn every_form_of_standard_input_reads_the_same() {
    let sandbox = Sandbox::with(&[(
        "a.cloud",
        "begin string a, b; scan(a, b); print(a, \"|\", b); end",
    )]);
    for (form, bytes) in forms("Zoë\nfine day\n") {
        assert_eq!(
            sandbox.feed(&["run", "a.cloud"], bytes).stdout,
            "Zoë|fine day\n",
            "{form}"
        );
    }
}

#[test]
fn a_guessed_code_page_is_named() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.cloud",
        encoding_rs::WINDOWS_1254
            .encode("begin print(\"ışık yandı\"); end")
            .0,
    );
    assert_eq!(sandbox.run(&["run", "a.cloud"]).stdout, "ışık yandı\n");
    assert_has(
        &sandbox.json(&["check", "a.cloud"]),
        json!({ "diagnostics": [{ "severity": "hint", "message": "*windows-1254*" }] }),
    );
}

#[test]
fn a_document_is_named_for_what_it_is() {
    for (start, saying) in [
        ("%PDF-1.7", "a PDF"),
        ("PK\x03\x04", ".docx"),
        ("{\\rtf1 walk(1)}", ".rtf"),
        ("\0\x01\x02\0\0", "binary"),
    ] {
        Sandbox::with(&[("a.grid", start)])
            .run(&["run", "a.grid"])
            .is_refused(saying);
    }
}
