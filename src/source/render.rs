//! A diagnostic with its piece of source, in the style of rustc.

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use rowan::TextRange;

use super::{Diagnostic, Severity, Source};
use crate::wording::printable;

/// A longer line is cut down to the part around the mark.
const CONTEXT_BYTES: usize = 2_000;

/// The result holds colour codes, which `anstream` strips where they are not wanted.
pub fn render(diagnostic: &Diagnostic, source: &Source, path: &str) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Hint => Level::HELP.with_name("hint"),
    };
    let title = level.primary_title(printable(&diagnostic.message));
    let path = printable(path);
    let related = diagnostic.related.as_ref();
    let marked = related.map_or(diagnostic.range, |(range, _)| range.cover(diagnostic.range));
    let [first, last] = [marked.start(), marked.end()].map(|at| source.line_of(at));
    let lines = source
        .line_range(first)
        .cover(source.line_range(last))
        .cover(marked);
    let text = &source.text()[lines];

    let group = if text.lines().any(|line| line.len() > CONTEXT_BYTES) {
        let at = diagnostic.range.start();
        let origin = annotate_snippets::Origin::path(path).line(source.line_of(at).index() + 1);
        title.element(origin.char_column(source.column_of(at)))
    } else {
        let within = |range: TextRange| (range - lines.start()).into();
        // The renderer disarms C0 controls itself.
        // `¿` takes as many bytes as a C1 control, so ranges hold.
        let text = text.replace(|letter| ('\u{80}'..='\u{9f}').contains(&letter), "¿");
        let related = related.map(|(range, relation)| {
            AnnotationKind::Context
                .span(within(*range))
                .label(format!("{relation} here"))
        });
        let snippet = Snippet::source(text)
            .line_start(first.index() + 1)
            .path(path);
        title.element(
            snippet
                .annotation(AnnotationKind::Primary.span(within(diagnostic.range)))
                .annotations(related),
        )
    };
    Renderer::styled().render(&[group])
}
