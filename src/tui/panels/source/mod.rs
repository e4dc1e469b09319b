//! The source panel, which has the cursor.

mod marks;
mod preview;
mod rows;
mod search;

use crossterm::event::KeyCode;
use ratatui::layout::Size;
use rowan::TextRange;

use self::marks::{Marks, marked_site};
pub use self::preview::Preview;
use self::rows::Rows;
use self::search::{Found, NotFound, Search};
use super::breakpoints::ask_for_condition;
use super::panel::{Context, Effect, Mouse, Panel, Placement, Region};
use crate::commands::{self, Completer, ScreenAction};
use crate::debug::{Command, Location, View};
use crate::paint::Page;
use crate::source::{Line, Source};
use crate::tui::prompt::Question;
use crate::tui::selection::Selection;

/// Room for the gutter, and for a value or two beside a line.
const EXTRA_WIDTH: usize = 18;
/// A narrower panel does not show how often each line has run.
const COUNTS_FROM: u16 = 30;
/// Spaces at the end of a row take no room, so this many more characters are looked at.
const SLACK: usize = 1_000;

#[derive(Default)]
pub struct SourcePanel {
    /// The selected line is the cursor's.
    lines: Selection,
    /// The gutter's width in the last frame.
    gutter: u16,
    /// The rows of the cursor's line that are scrolled off, when it is taller than the panel.
    skipped_rows: usize,
    /// The line on each row of the last frame.
    row_lines: Vec<Line>,
    /// What the next frame scrolls to show.
    reveal: Option<Reveal>,
    search: Search,
}

enum Reveal {
    Statement,
    Match(TextRange),
}

impl Panel for SourcePanel {
    fn title(&self, cx: Context<'_>) -> String {
        if cx.view.team().is_alone() {
            "Source".to_owned()
        } else {
            format!("Source of {}", cx.view.robot())
        }
    }

    fn placement(&self, cx: Context<'_>) -> Placement {
        // The layout stands still when another robot is selected.
        let widths = cx
            .view
            .robots()
            .map(|robot| robot.member.program.source.widest());
        let width = widths.max().unwrap_or(0).min(200) + EXTRA_WIDTH;
        Placement {
            size: Size::new(width as u16, 0),
            ..Placement::of(Region::Source)
        }
    }

    /// An estimate, from lengths alone. A long file wants all the rows that there are.
    fn height_at(&self, width: u16, cx: Context<'_>) -> u16 {
        let source = &cx.view.program().source;
        let room = usize::from(width.saturating_sub(gutter_width(source, width))).max(8);
        let rows = |index| match usize::from(source.line_range(Line::from_index(index)).len()) {
            length if length <= room => 1,
            length => length.div_ceil(room * 3 / 4),
        };
        (0..source.line_count().min(500))
            .map(rows)
            .sum::<usize>()
            .min(500) as u16
    }

    fn draw(&mut self, page: &mut Page<'_>, cx: Context<'_>) {
        let (source, theme) = (&cx.view.program().source, page.theme);
        self.gutter = gutter_width(source, page.width());
        let (digits, has_counts) = (line_digits(source), page.width() >= COUNTS_FROM);
        let (width, height) = (
            usize::from(page.width().saturating_sub(self.gutter)),
            usize::from(page.height()),
        );
        // Wrapped lines take more rows, so the last line may have to rise above the bottom.
        let spare = self.row_lines.len() - self.row_lines.chunk_by(|a, b| a == b).count();
        self.lines.index = self.lines.index.min(source.line_count() - 1);
        let first = self
            .lines
            .visible(source.line_count() + spare, height, 1)
            .start;
        let last = Line::from_index((first + 2 * height).min(source.line_count() - 1));
        let range = source
            .line_range(Line::from_index(first))
            .cover(source.line_range(last));
        let cursor = self.cursor();
        let marks = Marks::new(
            cx.view,
            cursor,
            cx.recent,
            range,
            self.search.matches_in(source, range),
        );
        let wanted = match self.reveal.take() {
            Some(Reveal::Statement) => marks.next_to_run(),
            Some(Reveal::Match(range)) => Some(range),
            None => None,
        };
        // Of a huge line, only as much is wrapped as could be seen.
        let rows_of = |line: Line, rows: usize| {
            Rows::new(
                marks.spans(line, (rows + height) * width + SLACK, theme),
                width,
            )
        };
        if let Some(wanted) = wanted.filter(|wanted| source.line_of(wanted.start()) == cursor) {
            let before = usize::from(wanted.start() - source.line_range(cursor).start());
            let rows = rows_of(cursor, before / width.max(1) + 1);
            let (from, to) = (rows.row_of(wanted.start()), rows.row_of(wanted.end()));
            self.skipped_rows = (to + 1).saturating_sub(height).min(from);
        }
        let cursor_rows = rows_of(cursor, self.skipped_rows + 1).count();
        self.skipped_rows = self.skipped_rows.min(cursor_rows.saturating_sub(height));
        let end = wanted
            .map_or(cursor, |wanted| source.line_of(wanted.end()))
            .max(cursor);
        self.scroll_down_to(end, height, |line| rows_of(line, 1).count());

        self.row_lines.clear();
        for line in (self.lines.top..source.line_count()).map(Line::from_index) {
            let skipped = if line == cursor { self.skipped_rows } else { 0 };
            let rows = rows_of(line, skipped + 1);
            for row in (skipped..rows.count()).take(height - self.row_lines.len()) {
                let y = self.row_lines.len() as u16;
                if row == skipped {
                    let visits = cx.view.visits(line).filter(|_| has_counts);
                    marks.draw_gutter(&mut page.part(0, y, self.gutter, 1), line, digits, visits);
                }
                let text = &mut page.part(self.gutter, y, u16::MAX, 1);
                let end = rows.draw(text, row);
                if row + 1 == rows.count() {
                    marks.draw_beside(
                        &mut text.part((end + 1).min(width) as u16, 0, u16::MAX, 1),
                        line,
                        cx.recent,
                    );
                }
                self.row_lines.push(line);
            }
            if self.row_lines.len() == height {
                break;
            }
        }
    }

    fn on_key(&mut self, code: KeyCode, cx: Context<'_>) -> Option<Effect> {
        match code {
            KeyCode::Left | KeyCode::Char('h') => {
                self.skipped_rows = self.skipped_rows.saturating_sub(1)
            }
            KeyCode::Right | KeyCode::Char('l') => self.skipped_rows += 1,
            _ if self
                .lines
                .on_key(code, cx.view.program().source.line_count()) =>
            {
                self.skipped_rows = 0
            }
            _ => {}
        }
        None
    }

    fn on_mouse(&mut self, mouse: Mouse, cx: Context<'_>) -> Option<Effect> {
        if !mouse.is_click() {
            self.lines
                .on_mouse(mouse.kind, u16::MAX, cx.view.program().source.line_count());
            return None;
        }
        self.lines.index = self.row_lines.get(usize::from(mouse.at.y))?.index();
        (mouse.at.x < self.gutter).then(|| self.toggle_break(cx.view))
    }

    fn on_action(&self, action: &ScreenAction, cx: Context<'_>) -> Option<Effect> {
        match *action {
            ScreenAction::ToCursor(direction) => {
                Some(Effect::Run(Command::Until(direction, self.cursor())))
            }
            ScreenAction::ToggleBreak => Some(self.toggle_break(cx.view)),
            ScreenAction::EditBreak => Some(self.edit_break(cx.view)),
            ScreenAction::ShowFix => {
                let (saved, fixable) = (cx.session.saved(), cx.session.fixable());
                let is_loaded = cx.session.rejected().is_none();
                let here = fixable
                    .iter()
                    .find(|it| is_loaded && saved.line_of(it.0) == self.cursor());
                Some(Effect::ShowFix(here.or(fixable.first())?.0.clone()))
            }
            ScreenAction::AskWhy => Some(Effect::Ask(Question::new(
                "why? (a variable, x,y, robot or output): ",
                Completer::Topic,
                |text| commands::topic(text).map(Command::Why),
            ))),
            _ => None,
        }
    }

    fn follow_run(&mut self, cx: Context<'_>) {
        if let Some(site) = marked_site(cx.view, cx.recent) {
            self.move_cursor(cx.view.program().site(site).line);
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
            .at_or_after(self.cursor(), view.selected().member);
        if present.is_empty() {
            Effect::Run(Command::Break {
                at: Location::Line(self.cursor()),
                robot: None,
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
            .at_or_after(line, view.selected().member)
            .first()
            .and_then(|&id| breakpoints.get(id))
        {
            Some(breakpoint) => ask_for_condition(breakpoint),
            None => {
                let add = move |condition| Command::Break {
                    at: Location::Line(line),
                    robot: None,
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

    /// Scrolls until the lines up to `end` are whole, but never past the cursor's.
    fn scroll_down_to(&mut self, end: Line, height: usize, rows_of: impl Fn(Line) -> usize) {
        let lines = self.lines.top..=end.index().min(self.lines.index + height);
        let heights: Vec<_> = lines
            .map(|index| rows_of(Line::from_index(index)))
            .collect();
        let mut total: usize = heights.iter().sum();
        for rows in heights {
            if total <= height || self.lines.top >= self.lines.index {
                return;
            }
            total -= rows;
            self.lines.top += 1;
        }
    }
}

fn line_digits(source: &Source) -> usize {
    source.line_count().to_string().len().max(2)
}

fn gutter_width(source: &Source, panel_width: u16) -> u16 {
    line_digits(source) as u16 + if panel_width >= COUNTS_FROM { 8 } else { 3 }
}
