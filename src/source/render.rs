//! A diagnostic with its piece of source, in the style of rustc.

use annotate_snippets::{AnnotationKind, Group, Level, Patch, Renderer, Snippet};
use rowan::TextRange;

use super::{Diagnostic, Fix, Severity, Source};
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
    let lines = whole_lines(marked, source);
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
            .line_start(source.line_of(lines.start()).index() + 1)
            .path(path);
        title.element(
            snippet
                .annotation(AnnotationKind::Primary.span(within(diagnostic.range)))
                .annotations(related),
        )
    };
    let fix = diagnostic.fix.as_ref().map(|fix| suggestion(fix, source));
    Renderer::styled().render(&[group].into_iter().chain(fix).collect::<Vec<_>>())
}

/// The lines that a fix changes, as they would be.
fn suggestion<'a>(fix: &'a Fix, source: &'a Source) -> Group<'a> {
    const MOST_EDITS: usize = 4;
    let lead = if fix.is_certain { "" } else { "perhaps " };
    let title = format!("{lead}{}", printable(&fix.title(source.text())));
    let title = Level::HELP.secondary_title(title);
    let lines = whole_lines(fix.range(), source);
    let text = &source.text()[lines];
    let is_plain = |piece: &str| {
        printable(piece) == piece && piece.lines().all(|line| line.len() <= CONTEXT_BYTES)
    };
    if fix.edits.len() > MOST_EDITS || !is_plain(text) {
        return Group::with_title(title);
    }
    let patches = fix
        .edits
        .iter()
        .map(|edit| Patch::new((edit.range - lines.start()).into(), &edit.text));
    let snippet = Snippet::source(text).line_start(source.line_of(lines.start()).index() + 1);
    title.element(snippet.patches(patches))
}

fn whole_lines(range: TextRange, source: &Source) -> TextRange {
    let [first, last] =
        [range.start(), range.end()].map(|at| source.line_range(source.line_of(at)));
    first.cover(last).cover(range)
}
