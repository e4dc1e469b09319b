//! The source panel, which has the cursor.

mod marks;
mod search;

use crossterm::event::{KeyCode, MouseEventKind};
use ratatui::layout::Size;
use rowan::{TextRange, TextSize};
use unicode_segmentation::UnicodeSegmentation;

use self::marks::Marks;
use self::search::{Found, NotFound, Search};
use super::breakpoints::ask_for_condition;
use super::panel::{Context, Effect, Mouse, Panel, Placement, Region, SIDEWAYS, sideways};
use crate::commands::{self, Completer, ScreenAction};
use crate::compile::Program;
use crate::debug::{Command, Location, Status, View};
use crate::paint::Page;
use crate::source::{Line, Source};
use crate::tui::highlight;
use crate::tui::prompt::Question;
use crate::tui::selection::Selection;

/// Room for the gutter, and for a value or two beside a line.
const EXTRA_WIDTH: usize = 18;

#[derive(Default)]
pub struct SourcePanel {
    /// The selected line is the cursor's.
    lines: Selection,
    /// The gutter's width in the last frame.
    gutter: u16,
    /// Columns that are scrolled off to the left.
    shift: usize,
    /// What the next frame scrolls sideways to show.
    reveal: Option<Reveal>,
    search: Search,
}

enum Reveal {
    Statement,
    Match(TextRange),
}

impl Panel for SourcePanel {
    fn title(&self, _cx: Context<'_>) -> String {
        "Source".to_owned()
    }

    fn placement(&self, cx: Context<'_>) -> Placement {
        let width = cx.view.program().source.widest().min(200) + EXTRA_WIDTH;
        Placement {
            size: Size::new(width as u16, 0),
            ..Placement::of(Region::Source)
        }
    }

    fn draw(&mut self, page: &mut Page<'_>, cx: Context<'_>) {
        let (program, source) = (cx.view.program(), &cx.view.program().source);
        let visible = self
            .lines
            .visible(source.line_count(), page.height().into(), 1);
        let (first, last) = (
            Line::from_index(visible.start),
            Line::from_index(visible.end.max(1) - 1),
        );
        let range = source.line_range(first).cover(source.line_range(last));
        let marks = Marks::new(
            cx.view,
            self.cursor(),
            range,
            self.search.matches_in(source, range),
        );
        let digits = source.line_count().to_string().len().max(2);
        let has_counts = page.width() >= 30;
        self.gutter = digits as u16 + if has_counts { 8 } else { 3 };
        self.scroll_to_reveal(
            program,
            &marks,
            page.width().saturating_sub(self.gutter).into(),
        );

        for (y, line) in (0..).zip(visible.map(Line::from_index)) {
            let visits = cx.view.visits(line);
            marks.draw_gutter(
                &mut page.part(0, y, self.gutter, 1),
                line,
                digits,
                visits.filter(|_| has_counts),
            );
            let row = &mut page.part(self.gutter, y, u16::MAX, 1);
            let is_unreached = visits == Some(0) && cx.view.status() == Status::Finished;
            let end = marks.draw_text(row, line, self.shift, is_unreached);
            marks.draw_beside(row, line, end, cx.recent);
        }
    }

    fn on_key(&mut self, code: KeyCode, cx: Context<'_>) -> Option<Effect> {
        self.scroll_sideways(sideways(code));
        self.lines
            .on_key(code, cx.view.program().source.line_count());
        None
    }

    fn on_mouse(&mut self, mouse: Mouse, cx: Context<'_>) -> Option<Effect> {
        let lines = cx.view.program().source.line_count();
        let is_on_a_line = self.lines.top + usize::from(mouse.at.y) < lines;
        match mouse.kind {
            MouseEventKind::ScrollLeft => self.scroll_sideways(-SIDEWAYS),
            MouseEventKind::ScrollRight => self.scroll_sideways(SIDEWAYS),
            kind => _ = self.lines.on_mouse(kind, mouse.at.y, lines),
        }
        (mouse.is_click() && is_on_a_line && mouse.at.x < self.gutter)
            .then(|| self.toggle_break(cx.view))
    }

    fn on_action(&self, action: &ScreenAction, cx: Context<'_>) -> Option<Effect> {
        match *action {
            ScreenAction::ToCursor(direction) => {
                Some(Effect::Run(Command::Until(direction, self.cursor())))
            }
            ScreenAction::ToggleBreak => Some(self.toggle_break(cx.view)),
            ScreenAction::EditBreak => Some(self.edit_break(cx.view)),
            ScreenAction::AskWhy => Some(Effect::Ask(Question::new(
                "why? (a variable, x,y, robot or output): ",
                Completer::Topic,
                |text| commands::topic(text).map(Command::Why),
            ))),
            _ => None,
        }
    }

    fn follow_run(&mut self, cx: Context<'_>) {
        if let Some(line) = cx.view.frame(cx.view.selected_depth()).line {
            self.move_cursor(line);
            self.reveal = Some(Reveal::Statement);
        }
    }
}

impl SourcePanel {
    pub fn cursor(&self) -> Line {
        Line::from_index(self.lines.index)
    }

    pub fn move_cursor(&mut self, line: Line) {
        self.lines.jump_to(line.index());
    }

    /// Moves the cursor to the next match of a new text, or of the last.
    pub fn search(&mut self, text: Option<String>, source: &Source) -> Result<Found, NotFound> {
        if let Some(text) = text {
            self.search = Search::new(text);
        }
        let found = self.search.next(source, self.cursor())?;
        self.move_cursor(source.line_of(found.range.start()));
        self.reveal = Some(Reveal::Match(found.range));
        Ok(found)
    }

    /// False if there was no search.
    pub fn forget_search(&mut self) -> bool {
        !std::mem::take(&mut self.search).is_empty()
    }

    fn toggle_break(&self, view: View<'_>) -> Effect {
        let present = view
            .breakpoints()
            .at_or_after(self.cursor(), view.program());
        if present.is_empty() {
            Effect::Run(Command::Break {
                at: Location::Line(self.cursor()),
                condition: None,
            })
        } else {
            Effect::RunEach(
                present
                    .into_iter()
                    .map(|id| Command::Delete(Some(id)))
                    .collect(),
            )
        }
    }

    fn edit_break(&self, view: View<'_>) -> Effect {
        let (line, breakpoints) = (self.cursor(), view.breakpoints());
        match breakpoints
            .at_or_after(line, view.program())
            .first()
            .and_then(|&id| breakpoints.get(id))
        {
            Some(breakpoint) => ask_for_condition(breakpoint),
            None => {
                let add = move |condition| Command::Break {
                    at: Location::Line(line),
                    condition,
                };
                Effect::Ask(Question::editing(
                    format!("stop at line {line} if: "),
                    "",
                    add,
                ))
            }
        }
    }

    fn scroll_sideways(&mut self, columns: i16) {
        self.shift = self.shift.saturating_add_signed(columns.into());
    }

    fn scroll_to_reveal(&mut self, program: &Program, marks: &Marks<'_>, room: usize) {
        let range = self.reveal.take().and_then(|reveal| match reveal {
            Reveal::Statement => marks.next_to_run(),
            Reveal::Match(range) => Some(range),
        });
        self.shift = self.shift.min(4 * program.source.widest());
        let Some(range) = range else { return };
        let line = program
            .source
            .line_range(program.source.line_of(range.start()));
        let column = |at: TextSize| {
            let before = program
                .source
                .text()
                .get(line.start().into()..at.min(line.end()).into())
                .unwrap_or_default();
            before
                .graphemes(true)
                .fold(0, |column, text| column + highlight::width(text, column))
        };
        // Enough of it must show to be recognised.
        // Scrolling for more would make the text jump about.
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
