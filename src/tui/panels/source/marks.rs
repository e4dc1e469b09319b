//! All that is laid over the source in one frame: the gutter, the marked statement, problems and
//! values.

use ratatui::style::{Modifier, Style};
use rowan::TextRange;

use crate::debug::{Recent, State, Status, View};
use crate::paint::{Page, Scope, Theme, compact, phrase};
use crate::source::{Diagnostic, Line, Severity, offset};
use crate::tui::highlight::{self, Glyph};
use crate::tui::panels::signs::{breakpoint_sign, severity_scope};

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
        visible: TextRange,
        matches: Vec<TextRange>,
    ) -> Marks<'a> {
        let (program, depth) = (view.program(), view.selected_depth());
        let (sign, scope) = match view.status() {
            _ if depth < view.depth() => ('▷', Scope::SourceCaller),
            Status::Fault => ('✗', Scope::SourceFault),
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
            statement: view
                .frame(depth)
                .site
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
            .on_line(line, program)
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

    /// Returns the column after the text.
    pub fn draw_text(
        &self,
        page: &mut Page<'_>,
        line: Line,
        shift: usize,
        is_unreached: bool,
    ) -> i64 {
        let (program, theme) = (self.view.program(), page.theme);
        let (range, room) = (program.source.line_range(line), usize::from(page.width()));
        let mut glyphs = highlight::glyphs(program, line, shift + 4 * room);
        let code_starts = glyphs
            .iter()
            .find(|glyph| !glyph.text.trim().is_empty())
            .map_or(range.end(), |glyph| glyph.at);
        // What is missing at the end of a line is marked on a space there.
        glyphs.push(Glyph {
            at: range.end(),
            text: " ",
            scope: Scope::Syntax,
        });
        let mut column = 0;
        for glyph in &glyphs {
            let x = column as i64 - shift as i64;
            if let Some(&(part, value, is_latest)) = self
                .values
                .iter()
                .find(|(part, ..)| part.contains(glyph.at))
            {
                if part.start() == glyph.at {
                    let style = if is_latest {
                        theme[Scope::SourceValue]
                    } else {
                        self.style(glyph, theme, false)
                    };
                    page.put_styled(x, 0, value, style);
                    column += highlight::width(value, 0);
                }
                continue;
            }
            let width = highlight::width(glyph.text, column);
            if x + width as i64 > 0 && glyph.at >= code_starts {
                let text = if glyph.text == "\t" {
                    &"    "[..width]
                } else {
                    glyph.text
                };
                page.put_styled(x, 0, text, self.style(glyph, theme, is_unreached));
            }
            column += width;
        }
        let end = column as i64 - shift as i64;
        if end > room as i64 + 1 {
            page.put_char(room as i64 - 1, 0, '…', Scope::UiFaint);
        }
        if shift > 0 && column > 1 {
            page.put_char(0, 0, '…', Scope::UiFaint);
        }
        end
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

    /// An error's message, or else the values that the line has just used.
    pub fn draw_beside(&self, page: &mut Page<'_>, line: Line, end: i64, recent: Option<&Recent>) {
        const LEAST_ROOM: i64 = 6;
        let values = || {
            let pairs: Vec<_> = recent?
                .values
                .get(&line)?
                .iter()
                .map(|(name, value)| format!("{name} = {value}"))
                .collect();
            // The dot sets them off from the code where there is no colour.
            Some((format!("· {}", pairs.join(", ")), Scope::SourceInline))
        };
        let error = self
            .worst_on(line)
            .filter(|it| it.is_error())
            .map(|error| (format!("← {}", error.message), Scope::ProblemError));
        if let Some((text, scope)) = error
            .or_else(values)
            .filter(|_| end > 0 && end + LEAST_ROOM < page.width().into())
        {
            page.put_phrase(end + 1, 0, &phrase([(&text, scope)]));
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
