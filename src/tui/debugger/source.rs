//! The source panel: the text, the marked statement, the gutter, and what is written beside the lines.

use ratatui::style::{Modifier, Style};
use rowan::{TextRange, TextSize};
use unicode_segmentation::UnicodeSegmentation;

use super::highlight::{self, Glyph};
use super::panels::severity_scope;
use crate::compile::{Program, SiteKind};
use crate::debug::{Breakpoint, Debugger, Ending, Recent, Status};
use crate::paint::{Page, Scope, Theme, compact, phrase};
use crate::source::{Diagnostic, Line, Severity, offset, span};
use crate::tui::list::Selection;
use crate::wording::shorten;

#[derive(Default)]
pub struct SourceView {
    /// Its index is the cursor's line.
    pub lines: Selection,
    /// Its width in the last frame.
    pub gutter: u16,
    /// Columns that are scrolled off to the left.
    shift: usize,
    /// Whether the next frame scrolls sideways to show something.
    reveal: Reveal,
    needle: String,
    last_match: Option<TextRange>,
}

#[derive(Default)]
enum Reveal {
    #[default]
    Nothing,
    Statement,
    Match,
}

/// All that is laid over the text in one frame.
struct Marks<'a> {
    debugger: &'a Debugger,
    /// The statement that runs next, or that the selected call is in: its range, sign and look.
    statement: Option<(TextRange, char, Scope)>,
    endless: Option<(Line, Line)>,
    diagnostics: Vec<&'a Diagnostic>,
    matches: Vec<TextRange>,
    values: Vec<(TextRange, &'a str, bool)>,
    next_part: Option<TextRange>,
}

impl SourceView {
    pub fn show(&mut self, line: Line) {
        self.lines.jump_to(line.index());
    }

    pub fn reveal_statement(&mut self) {
        self.reveal = Reveal::Statement;
    }

    pub fn scroll_sideways(&mut self, columns: i16) {
        self.shift = self.shift.saturating_add_signed(columns.into());
    }

    /// False if there was none.
    pub fn forget_search(&mut self) -> bool {
        !std::mem::take(&mut self.needle).is_empty()
    }

    /// The next match of a new text, or of the last. Letter case counts only if the text has a capital.
    pub fn search(
        &mut self,
        text: Option<&str>,
        program: &Program,
        cursor: Line,
    ) -> Result<(Line, String), String> {
        if let Some(text) = text {
            (self.needle, self.last_match) = (text.to_owned(), None);
        }
        let source = &program.source;
        let all = self.matches_in(program, span(0..source.text().len()));
        let previous = self.last_match.filter(|last| source.line_of(last.start()) == cursor);
        let from = previous.map_or(source.line_range(cursor).start(), TextRange::end);
        let index = all.iter().position(|found| found.start() >= from).unwrap_or(0);
        let found =
            *all.get(index).ok_or_else(|| format!("`{}` is not in the source", shorten(&self.needle, 40)))?;
        (self.last_match, self.reveal) = (Some(found), Reveal::Match);
        Ok((source.line_of(found.start()), format!("match {} of {}", index + 1, all.len())))
    }

    fn matches_in(&self, program: &Program, range: TextRange) -> Vec<TextRange> {
        if self.needle.is_empty() {
            return Vec::new();
        }
        let text = &program.source.text()[range];
        let text = if self.needle.contains(char::is_uppercase) {
            text.to_owned()
        } else {
            text.to_ascii_lowercase()
        };
        text.match_indices(&self.needle)
            .map(|(at, found)| span(at..at + found.len()) + range.start())
            .collect()
    }

    pub fn draw(&mut self, page: &mut Page<'_>, debugger: &Debugger, recent: Option<&Recent>) {
        let (program, source) = (debugger.program(), &debugger.program().source);
        let visible = self.lines.visible(source.line_count(), page.height().into(), 1);
        let range = source
            .line_range(Line::from_index(visible.start))
            .cover(source.line_range(Line::from_index(visible.end.max(1) - 1)));
        let marks = Marks::new(debugger, range, self.matches_in(program, range));
        let digits = source.line_count().to_string().len().max(2);
        let has_counts = page.width() >= 30;
        self.gutter = digits as u16 + if has_counts { 8 } else { 3 };
        let room = usize::from(page.width().saturating_sub(self.gutter));
        self.scroll_to_reveal(program, &marks, room);

        for (y, line) in (0..).zip(visible.map(Line::from_index)) {
            let visits = visits_of(debugger, line);
            marks.draw_gutter(
                &mut page.part(0, y, self.gutter, 1),
                line,
                digits,
                visits.filter(|_| has_counts),
            );
            let row = &mut page.part(self.gutter, y, u16::MAX, 1);
            let is_unreached = visits == Some(0) && debugger.status() == Status::Finished;
            let end = marks.draw_text(row, line, self.shift, is_unreached);
            marks.draw_beside(row, line, end, recent);
        }
    }

    fn scroll_to_reveal(&mut self, program: &Program, marks: &Marks<'_>, room: usize) {
        let range = match std::mem::take(&mut self.reveal) {
            Reveal::Nothing => None,
            Reveal::Statement => marks.next_part.or(marks.statement.map(|(range, ..)| range)),
            Reveal::Match => self.last_match,
        };
        self.shift = self.shift.min(4 * program.source.widest());
        let Some(range) = range else { return };
        let line = program.source.line_range(program.source.line_of(range.start()));
        let column = |at: TextSize| {
            let before =
                program.source.text().get(line.start().into()..at.min(line.end()).into()).unwrap_or_default();
            before.graphemes(true).fold(0, |column, text| column + highlight::width(text, column))
        };
        // Enough of it must show to be recognised. Scrolling for more would make the text jump about.
        let start = column(range.start());
        let end = column(range.end()).min(start + room / 3);
        if end < room {
            self.shift = 0;
        } else if start < self.shift || end >= self.shift + room {
            // No further than it takes, so that the other lines stay in view.
            self.shift = (end + room / 4 + 1).saturating_sub(room);
        }
    }
}

/// How often the line's busiest statement has run, if it has any.
fn visits_of(debugger: &Debugger, line: Line) -> Option<u64> {
    let program = debugger.program();
    let sites =
        program.sites_on(line).iter().filter(|&&site| program.site(site).kind != SiteKind::MissingReturn);
    sites.map(|&site| debugger.timeline.run.machine.visits(site)).max()
}

pub fn breakpoint_sign(breakpoint: &Breakpoint) -> (char, Scope) {
    match breakpoint {
        Breakpoint { is_enabled: false, .. } => ('○', Scope::UiFaint),
        Breakpoint { log: Some(_), .. } => ('◇', Scope::SourceBreakpoint),
        Breakpoint { condition: Some(_), .. } => ('◆', Scope::SourceBreakpoint),
        _ => ('●', Scope::SourceBreakpoint),
    }
}

impl<'a> Marks<'a> {
    fn new(debugger: &'a Debugger, visible: TextRange, matches: Vec<TextRange>) -> Marks<'a> {
        let (program, depth) = (debugger.program(), debugger.selected_depth());
        let (sign, scope) = match debugger.status() {
            _ if depth < debugger.timeline.depth() => ('▷', Scope::SourceCaller),
            Status::Fault => ('✗', Scope::SourceFault),
            _ => ('▶', Scope::SourceCurrent),
        };
        let endless = match &debugger.ending {
            Ending::Endless(endless) if !debugger.is_moving() => endless.range,
            _ => None,
        };
        let is_shown = |diagnostic: &&Diagnostic| {
            diagnostic.severity != Severity::Hint && diagnostic.range.intersect(visible).is_some()
        };
        Marks {
            debugger,
            statement: debugger.frame(depth).site.map(|site| (program.site(site).range, sign, scope)),
            endless: endless
                .map(|range| (program.source.line_of(range.start()), program.source.line_of(range.end()))),
            diagnostics: program.diagnostics.iter().filter(is_shown).take(500).collect(),
            matches,
            values: debugger.parts().map(|parts| parts.replaced()).unwrap_or_default(),
            next_part: debugger.parts().and_then(|parts| parts.next()),
        }
    }

    fn draw_gutter(&self, page: &mut Page<'_>, line: Line, digits: usize, visits: Option<u64>) {
        let (debugger, program) = (self.debugger, self.debugger.program());
        let problem = self
            .worst_on(line)
            .map(|it| (if it.is_error() { '!' } else { '?' }, severity_scope(it.severity)));
        if let Some((sign, scope)) =
            debugger.breakpoints.on_line(line, program).next().map(breakpoint_sign).or(problem)
        {
            page.put_char(0, 0, sign, scope);
        }
        page.put(
            1,
            0,
            &format!("{line:digits$}"),
            if line == debugger.cursor { Scope::UiSelection } else { Scope::UiFaint },
        );
        if let Some(visits) = visits.filter(|&visits| visits > 0) {
            // The sign goes before the gap after the line's number does.
            let count: String = (compact(visits) + "×").chars().take(4).collect();
            page.put(digits as i64 + 1, 0, &format!("{count:>5}"), Scope::WorldTrail);
        }
        let x = i64::from(page.width()) - 2;
        if self.endless.is_some_and(|(first, last)| (first..=last).contains(&line)) {
            page.put_char(x + 1, 0, '┃', Scope::ProblemError);
        }
        if let Some((_, sign, scope)) =
            self.statement.filter(|(range, ..)| program.source.line_of(range.start()) == line)
        {
            page.put_char(x, 0, sign, if scope == Scope::SourceFault { Scope::UiBad } else { Scope::UiGood });
        }
    }

    /// Returns the column after the text.
    fn draw_text(&self, page: &mut Page<'_>, line: Line, shift: usize, is_unreached: bool) -> i64 {
        let (program, theme) = (self.debugger.program(), page.theme);
        let (range, room) = (program.source.line_range(line), usize::from(page.width()));
        let mut glyphs = highlight::glyphs(program, line, shift + 4 * room);
        let code_starts =
            glyphs.iter().find(|glyph| !glyph.text.trim().is_empty()).map_or(range.end(), |glyph| glyph.at);
        // What is missing at the end of a line is marked on a space there.
        glyphs.push(Glyph { at: range.end(), text: " ", scope: Scope::Syntax });
        let mut column = 0;
        for glyph in &glyphs {
            let x = column as i64 - shift as i64;
            if let Some(&(part, value, is_latest)) =
                self.values.iter().find(|(part, ..)| part.contains(glyph.at))
            {
                if part.start() == glyph.at {
                    let style =
                        if is_latest { theme[Scope::SourceValue] } else { self.style(glyph, theme, false) };
                    page.put_styled(x, 0, value, style);
                    column += highlight::width(value, 0);
                }
                continue;
            }
            let width = highlight::width(glyph.text, column);
            if x + width as i64 > 0 && glyph.at >= code_starts {
                let text = if glyph.text == "\t" { &"    "[..width] } else { glyph.text };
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
        let covers = |range: TextRange| range.contains(glyph.at) || range == TextRange::empty(glyph.at);
        let found = self.matches.get(self.matches.partition_point(|found| found.end() <= glyph.at));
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
        match self.diagnostics.iter().filter(|it| covers(it.range)).map(|it| it.severity).min() {
            Some(_) if self.statement.is_some_and(|(range, ..)| covers(range)) => {
                style.add_modifier(Modifier::UNDERLINED)
            }
            Some(severity) => style.patch(theme[severity_scope(severity)]).add_modifier(Modifier::UNDERLINED),
            None => style,
        }
    }

    /// An error's message, or else the values that the line has just used.
    fn draw_beside(&self, page: &mut Page<'_>, line: Line, end: i64, recent: Option<&Recent>) {
        const LEAST_ROOM: i64 = 6;
        let values = || {
            let pairs: Vec<_> =
                recent?.values.get(&line)?.iter().map(|(name, value)| format!("{name} = {value}")).collect();
            // The dot sets them off from the code where there is no colour.
            Some((format!("· {}", pairs.join(", ")), Scope::SourceInline))
        };
        let error = self
            .worst_on(line)
            .filter(|it| it.is_error())
            .map(|error| (format!("← {}", error.message), Scope::ProblemError));
        if let Some((text, scope)) =
            error.or_else(values).filter(|_| end > 0 && end + LEAST_ROOM < page.width().into())
        {
            page.put_phrase(end + 1, 0, &phrase([(&text, scope)]));
        }
    }

    fn worst_on(&self, line: Line) -> Option<&Diagnostic> {
        self.diagnostics
            .iter()
            .copied()
            .filter(|it| self.debugger.program().line_of(it) == line)
            .min_by_key(|it| it.severity)
    }
}
