//! The selected program: its source where it failed, its world at the end, and the wanted world.

use std::time::Duration;

use crate::compile::{Program, compile};
use crate::debug::{Allowance, Debugger, Project, Slice, View};
use crate::paint::{Page, Scope};
use crate::picture::{self, Camera};
use crate::source::Line;
use crate::tui::highlight;
use crate::world::Setup;

/// How long a slow program runs before the keys are looked at again.
const SLICE: Duration = Duration::from_millis(8);
/// The narrowest that the source and two pictures fit in.
const WIDTH_FOR_THREE: u16 = 72;

pub struct Preview {
    run: Debugger,
    /// Stands still in the wanted world, for the picture's sake.
    wanted: Option<Debugger>,
    /// The line that the program failed on.
    line: Option<Line>,
}

impl Preview {
    /// `None` if there is no program to show.
    pub fn new(mut project: Project, line: Option<Line>, allowance: Allowance) -> Option<Preview> {
        let (team, setup) = project.load(None).ok()?;
        let has_errors = team.broken().is_some();
        let mut preview = Preview {
            run: Debugger::new(team, setup, None, allowance.steps),
            wanted: None,
            line,
        };
        if !has_errors {
            preview.run.run_through(allowance);
        }
        preview.advance();
        Some(preview)
    }

    pub fn is_running(&self) -> bool {
        self.run.view().is_moving()
    }

    pub fn advance(&mut self) {
        self.run.poll(Slice::of(SLICE));
        if !self.is_running() {
            self.wanted = wanted(self.run.view());
        }
    }

    pub fn draw(&self, page: &mut Page<'_>) {
        let view = self.run.view();
        let wanted = self
            .wanted
            .as_ref()
            .filter(|_| page.width() >= WIDTH_FOR_THREE);
        let own = match () {
            () if self.is_running() => "running",
            () if view.program().has_errors() => "at the start",
            () => "at the end",
        };
        let pictures: Vec<_> = [(own, view)]
            .into_iter()
            .chain(wanted.map(|it| ("wanted", it.view())))
            .collect();
        let width = if wanted.is_some() {
            page.width() * 3 / 10
        } else {
            page.width() / 2
        };
        let mut x = page.width() - width * pictures.len() as u16;
        source(&mut titled(page, 0, x, "source"), view.program(), self.line);
        for (title, view) in pictures {
            picture::draw(
                &mut titled(page, x, width, title),
                view,
                &mut Camera::still(),
            );
            x += width;
        }
    }
}

fn wanted(view: View<'_>) -> Option<Debugger> {
    let world = view.setup().goal.as_ref()?.applied_to(view.world())?;
    let mut setup = Setup::default_of(world.kind());
    setup.world = world;
    let idle = compile(String::new(), view.program().language);
    Some(Debugger::new(idle.into(), setup, None, 0))
}

/// Draws a column's title, and returns the room under it.
fn titled<'a>(page: &'a mut Page<'_>, x: u16, width: u16, title: &str) -> Page<'a> {
    let mut rule = page.part(x, 0, width, 1);
    rule.fill_row(0, '─', Scope::UiRule);
    rule.put(1, 0, &format!(" {title} "), Scope::UiTitle);
    page.part(x, 1, width.saturating_sub(1), u16::MAX)
}

fn source(page: &mut Page<'_>, program: &Program, marked: Option<Line>) {
    let (height, count) = (usize::from(page.height()), program.source.line_count());
    let top = marked
        .map_or(0, Line::index)
        .saturating_sub(height / 2)
        .min(count.saturating_sub(height));
    let gutter = count.to_string().len() + 2;
    for (y, line) in (0..page.height()).zip((top..count).map(Line::from_index)) {
        let (sign, scope) = if Some(line) == marked {
            ('✗', Scope::UiBad)
        } else {
            (' ', Scope::UiFaint)
        };
        page.put(
            0,
            y,
            &format!("{:>1$}{sign}", line.to_string(), gutter - 1),
            scope,
        );
        highlight::draw_line(
            &mut page.part(gutter as u16 + 1, y, u16::MAX, 1),
            program,
            line,
        );
        if Some(line) == marked {
            page.highlight(
                gutter as i64,
                y.into(),
                page.width().into(),
                Scope::SourceFault,
            );
        }
    }
}
