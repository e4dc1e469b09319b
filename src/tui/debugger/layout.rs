//! Which panels there are, which has the focus, and where each goes at a given size.

use ratatui::layout::Rect;

use super::bars::Track;
use crate::debug::Debugger;
use crate::world::WorldKind;

#[derive(Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumCount)]
pub enum Panel {
    Source,
    World,
    Variables,
    Stack,
    Sensors,
    Output,
    Events,
    Breakpoints,
    Problems,
    Messages,
    Files,
}

pub struct Panels {
    pub focus: Panel,
    pub is_zoomed: bool,
    /// In the order in which Tab visits them.
    all: Vec<Panel>,
    /// Which of those that share the bottom is on top.
    tab: Panel,
    prints: bool,
}

#[derive(Default)]
pub struct Layout {
    pub title: Rect,
    pub frames: Vec<Frame>,
    /// Columns between frames.
    pub dividers: Vec<Rect>,
    pub message: Rect,
    pub timeline: Rect,
    pub hints: Rect,
    /// These are filled in as they are drawn.
    pub track: Track,
    pub tabs: Vec<(Panel, Rect)>,
    pub contents: Vec<(Panel, Rect)>,
    /// Each row of a list, and how many after the first one shown it is.
    pub rows: Vec<(Rect, u16)>,
}

/// A rule with one or more titles, and under it the panel that is shown.
pub struct Frame {
    pub shown: Panel,
    pub tabs: Vec<Panel>,
    pub area: Rect,
}

/// What the panels would like.
pub struct Needs {
    pub source_width: u16,
    pub variables: u16,
    pub sensors: u16,
    pub has_output: bool,
    pub message_rows: u16,
}

const SMALLEST: (u16, u16) = (72, 20);
/// The narrowest that a column of sensors should be.
pub const COLUMN: u16 = 16;
const UPPER: usize = 5;

impl Panels {
    pub fn new(debugger: &Debugger) -> Panels {
        use Panel::*;
        let extra = match debugger.timeline.run.world.kind() {
            WorldKind::Arena => Some(Messages),
            WorldKind::Drone => Some(Files),
            WorldKind::Grid | WorldKind::Dungeon => None,
        };
        let all = [Source, World, Variables, Stack, Sensors, Output, Events, Breakpoints, Problems]
            .into_iter()
            .chain(extra);
        let mut panels =
            Panels { focus: Source, is_zoomed: false, all: all.collect(), tab: Problems, prints: false };
        panels.after_reload(debugger);
        panels
    }

    /// Errors come to the top while there are any.
    pub fn after_reload(&mut self, debugger: &Debugger) {
        self.prints = debugger.program().prints();
        if self.focus == self.tab {
            return;
        }
        if debugger.rejected.is_some() || debugger.program().has_errors() {
            self.tab = Panel::Problems;
        } else if self.tab == Panel::Problems {
            self.tab = if self.prints { Panel::Output } else { Panel::Events };
        }
    }

    pub fn has(&self, panel: Panel) -> bool {
        self.all.contains(&panel)
    }

    pub fn focus(&mut self, panel: Panel) {
        self.focus = panel;
        if self.all[UPPER..].contains(&panel) {
            self.tab = panel;
        }
    }

    pub fn cycle(&mut self, by: isize) {
        let index = self.all.iter().position(|&panel| panel == self.focus).unwrap_or(0);
        self.focus(self.all[(index as isize + by).rem_euclid(self.all.len() as isize) as usize]);
    }

    pub fn arrange(&self, screen: Rect, needs: &Needs) -> Layout {
        let (rest, hints) = cut_bottom(screen, 1);
        let (title, rest) = cut_top(rest, u16::from(screen.height >= 4));
        let (rest, timeline) = cut_bottom(rest, u16::from(screen.height >= 10));
        // A long message covers the bottom panel for a moment, so that nothing else has to move.
        let message = cut_bottom(rest, needs.message_rows.clamp(1, (rest.height / 3).max(1))).1;
        let body = cut_bottom(rest, u16::from(screen.height >= 6)).0;
        let mut layout = Layout { title, message, timeline, hints, ..Layout::default() };
        if self.is_zoomed || screen.width < SMALLEST.0 || screen.height < SMALLEST.1 {
            layout.frames.push(Frame { shown: self.focus, tabs: self.all.clone(), area: body });
        } else {
            self.tile(&mut layout, body, needs);
        }
        layout
    }

    fn tile(&self, layout: &mut Layout, body: Rect, needs: &Needs) {
        let (upper, bottom) = cut_bottom(body, (body.height / 5).clamp(4, 10));
        let widest = if body.width < 100 { body.width - 2 * COLUMN - 3 } else { body.width / 2 };
        let (left, right) = layout.divide(upper, needs.source_width.clamp(widest.min(50), widest));
        let (source, state) =
            cut_bottom(left, (left.height * 2 / 7).min(needs.variables.max(5) + 1).clamp(4, 14));
        let (variables, stack) = layout.divide(state, state.width * 3 / 5);
        let columns = (right.width / (COLUMN + 6)).clamp(2, 4);
        let (world, sensors) = cut_bottom(right, needs.sensors.div_ceil(columns).min(6) + 1);
        let areas = [source, world, variables, stack, sensors];
        layout.frames.extend(self.all.iter().zip(areas).map(|(&shown, area)| Frame {
            shown,
            tabs: vec![shown],
            area,
        }));

        let (mut tabs, mut shown, mut area) = (self.all[UPPER..].to_vec(), self.tab, bottom);
        if self.prints && body.width >= 100 {
            let (output, rest) = layout.divide(bottom, left.width);
            layout.frames.push(Frame { shown: Panel::Output, tabs: vec![tabs.remove(0)], area: output });
            (shown, area) = (if shown == Panel::Output { Panel::Events } else { shown }, rest);
        } else if shown == Panel::Output && self.focus != shown && !needs.has_output {
            shown = Panel::Events;
        }
        layout.frames.push(Frame { shown, tabs, area });
    }
}

impl Layout {
    fn divide(&mut self, area: Rect, left_width: u16) -> (Rect, Rect) {
        let divider = Rect { x: area.x + left_width, width: 1, ..area };
        self.dividers.push(divider);
        (
            Rect { width: left_width, ..area },
            Rect { x: divider.right(), width: area.right() - divider.right(), ..area },
        )
    }
}

fn cut_top(area: Rect, rows: u16) -> (Rect, Rect) {
    let rows = rows.min(area.height);
    (Rect { height: rows, ..area }, Rect { y: area.y + rows, height: area.height - rows, ..area })
}

fn cut_bottom(area: Rect, rows: u16) -> (Rect, Rect) {
    cut_top(area, area.height.saturating_sub(rows))
}
