//! All that is laid over the source in one frame: the gutter, the marked statement, problems and
//! values.

use ratatui::style::{Modifier, Style};
use rowan::TextRange;

use super::rows::Span;
use crate::debug::{Recent, State, Status, View};
use crate::paint::{Page, Scope, Theme, compact, phrase, phrase_width};
use crate::source::{Diagnostic, Line, Severity, offset};
use crate::tui::highlight::{self, Glyph};
use crate::tui::panels::signs::{breakpoint_sign, severity_scope};
use crate::vm::SiteId;
use unicode_segmentation::UnicodeSegmentation;

pub struct Marks<'a> {
    view: View<'a>,
    cursor: Line,
    /// The statement that runs next, or that the selected call is in: its range, sign and look.
    statement: Option<(TextRange, char, Scope)>,
    endless: Option<(Line, Line)>,
    diagnostics: Vec<&'a Diagnostic>,
    matches: Vec<TextRange>,
    values: Vec<(TextRange, &'a str, bool)>,
    next_part: Option<TextRange>,
}

impl<'a> Marks<'a> {
    pub fn new(
        view: View<'a>,
        cursor: Line,
        recent: Option<&Recent>,
        visible: TextRange,
        matches: Vec<TextRange>,
    ) -> Marks<'a> {
        let (program, depth) = (view.program(), view.selected_depth());
        let (sign, scope) = match view.selected().status() {
            _ if depth < view.depth() => ('▷', Scope::SourceCaller),
            Status::Fault => ('✗', Scope::SourceFault),
            Status::Finished => ('■', Scope::SourcePart),
            _ => ('▶', Scope::SourceCurrent),
        };
        let endless = match view.state() {
            State::Endless(endless) => endless.looped.as_ref().map(|looped| looped.range),
            _ => None,
        };
        let is_shown = |diagnostic: &&Diagnostic| {
            diagnostic.severity != Severity::Hint && diagnostic.range.intersect(visible).is_some()
        };
        Marks {
            view,
            cursor,
            statement: marked_site(view, recent)
                .map(|site| (program.site(site).range, sign, scope)),
            endless: endless.map(|range| {
                (
                    program.source.line_of(range.start()),
                    program.source.line_of(range.end()),
                )
            }),
            diagnostics: program
                .diagnostics
                .iter()
                .filter(is_shown)
                .take(500)
                .collect(),
            matches,
            values: view
                .parts()
                .map(|parts| parts.replaced())
                .unwrap_or_default(),
            next_part: view.parts().and_then(|parts| parts.next()),
        }
    }

    /// The part of the expression that is worked out next, or else the marked statement.
    pub fn next_to_run(&self) -> Option<TextRange> {
        self.next_part.or(self.statement.map(|(range, ..)| range))
    }

    pub fn draw_gutter(&self, page: &mut Page<'_>, line: Line, digits: usize, visits: Option<u64>) {
        let (view, program) = (self.view, self.view.program());
        let problem = self.worst_on(line).map(|it| {
            (
                if it.is_error() { '!' } else { '?' },
                severity_scope(it.severity),
            )
        });
        if let Some((sign, scope)) = view
            .breakpoints()
            .on_line(line, view.selected().member)
            .next()
            .map(breakpoint_sign)
            .or(problem)
        {
            page.put_char(0, 0, sign, scope);
        }
        page.put(
            1,
            0,
            &format!("{line:digits$}"),
            if line == self.cursor {
                Scope::UiSelection
            } else {
                Scope::UiFaint
            },
        );
        if let Some(visits) = visits.filter(|&visits| visits > 0) {
            // The sign goes before the gap after the line's number does.
            let count: String = (compact(visits) + "×").chars().take(4).collect();
            page.put(
                digits as i64 + 1,
                0,
                &format!("{count:>5}"),
                Scope::WorldTrail,
            );
        }
        let x = i64::from(page.width()) - 2;
        if self
            .endless
            .is_some_and(|(first, last)| (first..=last).contains(&line))
        {
            page.put_char(x + 1, 0, '┃', Scope::ProblemError);
        }
        if let Some((_, sign, scope)) = self
            .statement
            .filter(|(range, ..)| program.source.line_of(range.start()) == line)
        {
            page.put_char(
                x,
                0,
                sign,
                if scope == Scope::SourceFault {
                    Scope::UiBad
                } else {
                    Scope::UiGood
                },
            );
        }
    }

    /// The first `most` characters of a line, with values in the place of parts that are worked out.
    pub fn spans(&self, line: Line, most: usize, theme: &Theme) -> Vec<Span<'a>> {
        let program = self.view.program();
        let is_unreached =
            self.view.visits(line) == Some(0) && self.view.status() == Status::Finished;
        let mut glyphs = highlight::glyphs(program, line, most);
        // What is missing at the end of a line is marked on a space there.
        glyphs.push(Glyph {
            at: program.source.line_range(line).end(),
            text: " ",
            scope: Scope::Syntax,
        });
        let (mut spans, mut column, mut is_indent) = (Vec::new(), 0, true);
        for glyph in &glyphs {
            is_indent &=
                glyph.text.trim().is_empty() && glyph.at < program.source.line_range(line).end();
            let (text, style) = match self
                .values
                .iter()
                .find(|(part, ..)| part.contains(glyph.at))
            {
                Some((part, ..)) if part.start() != glyph.at => continue,
                Some(&(_, value, true)) => (value, theme[Scope::SourceValue]),
                Some(&(_, value, false)) => (value, self.style(glyph, theme, false)),
                None if is_indent => (glyph.text, Style::new()),
                None => (glyph.text, self.style(glyph, theme, is_unreached)),
            };
            for text in text.graphemes(true) {
                let width = highlight::width(text, column);
                let text = if text == "\t" { &"    "[..width] } else { text };
                spans.push(Span {
                    at: glyph.at,
                    text,
                    width,
                    style,
                });
                column += width;
            }
        }
        spans
    }

    fn style(&self, glyph: &Glyph<'_>, theme: &Theme, is_unreached: bool) -> Style {
        let covers =
            |range: TextRange| range.contains(glyph.at) || range == TextRange::empty(glyph.at);
        let found = self.matches.get(
            self.matches
                .partition_point(|found| found.end() <= glyph.at),
        );
        let mut style = match self.statement {
            _ if found.is_some_and(|&found| covers(found)) => theme[Scope::SourceMatch],
            Some((range, _, scope))
                if covers(range) && glyph.at < range.end().max(range.start() + offset(1)) =>
            {
                theme[scope]
            }
            _ if is_unreached => theme[Scope::SourceUnreached],
            _ => theme[glyph.scope],
        };
        if self.next_part.is_some_and(covers) {
            style = style.patch(theme[Scope::SourcePart]);
        }
        match self
            .diagnostics
            .iter()
            .filter(|it| covers(it.range))
            .map(|it| it.severity)
            .min()
        {
            Some(_) if self.statement.is_some_and(|(range, ..)| covers(range)) => {
                style.add_modifier(Modifier::UNDERLINED)
            }
            Some(severity) => style
                .patch(theme[severity_scope(severity)])
                .add_modifier(Modifier::UNDERLINED),
            None => style,
        }
    }

    /// An error's message, or else as many as fit of the values that the line has just used.
    pub fn draw_beside(&self, page: &mut Page<'_>, line: Line, recent: Option<&Recent>) {
        const LEAST_ROOM: u16 = 6;
        if page.width() < LEAST_ROOM {
            return;
        }
        if let Some(error) = self.worst_on(line).filter(|it| it.is_error()) {
            page.put_phrase(
                0,
                0,
                &phrase([(&format!("← {}", error.message), Scope::ProblemError)]),
            );
            return;
        }
        let mut x = 0;
        for (name, value) in recent
            .and_then(|recent| recent.values.get(&line))
            .into_iter()
            .flatten()
        {
            // The dot sets them off from the code where there is no colour.
            let pair = phrase([(
                &format!("{} {name} = {value}", if x == 0 { '·' } else { ',' }),
                Scope::SourceInline,
            )]);
            if x + phrase_width(&pair) <= page.width().into() {
                x = page.put_phrase(x, 0, &pair);
            }
        }
    }

    fn worst_on(&self, line: Line) -> Option<&Diagnostic> {
        self.diagnostics
            .iter()
            .copied()
            .filter(|it| self.view.program().line_of(it) == line)
            .min_by_key(|it| it.severity)
    }
}

/// The selected call's statement, or at the end of the run the last that ran.
pub fn marked_site(view: View<'_>, recent: Option<&Recent>) -> Option<SiteId> {
    view.frame(view.selected_depth())
        .site
        .or_else(|| recent?.last_site)
}
