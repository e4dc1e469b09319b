//! The text of an answer that was typed into a web page.

use std::path::Path;
use std::sync::LazyLock;

use regex_lite::{Captures, Regex};

/// Whether a course's site has given this name to such an answer.
pub fn is_typed_answer(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.ends_with("onlinetext.html") || name.ends_with("_text.html")
}

pub fn text_of(html: &str) -> String {
    const LINE_ENDS: [&str; 10] = [
        "br", "/p", "/div", "/li", "/tr", "/pre", "/h1", "/h2", "/h3", "/h4",
    ];
    static MARKUP: LazyLock<Regex> = LazyLock::new(|| {
        let unseen =
            r"<!--.*?-->|<head\b.*?</head>|<style\b.*?</style>|<script\b.*?</script>|<![^>]*>";
        Regex::new(&format!(r"(?is){unseen}|<(/?[a-z][a-z0-9]*)\b[^<>]*>(\n?)"))
            .expect("the pattern is fixed")
    });
    let text = MARKUP.replace_all(html, |found: &Captures<'_>| {
        let part = |index| found.get(index).map_or("", |part| part.as_str());
        let ends_line = LINE_ENDS
            .iter()
            .any(|tag| tag.eq_ignore_ascii_case(part(1)));
        if ends_line || !part(2).is_empty() {
            "\n"
        } else {
            ""
        }
    });
    let text = html_escape::decode_html_entities(&text).replace('\u{a0}', " ");
    text.trim_start_matches('\n').to_owned()
}

#[cfg(test)]
mod tests {
    #[test]
    fn tags_go_and_lines_and_signs_stay() {
        let html = "<!DOCTYPE html><html><head><title>x</title></head><body>\n<p dir=\"ltr\">if (a &lt; 1) &lt;&lt;<br />\n\
                    &nbsp; <b>print</b> &quot;&#233;&quot;;</p><pre>&gt;&gt;\nEND</pre></body></html>";
        assert_eq!(
            super::text_of(html),
            "if (a < 1) <<\n  print \"é\";\n>>\nEND\n"
        );
    }
}
