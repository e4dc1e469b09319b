//! Where each panel and bar goes, at a given size.

use ratatui::layout::{Rect, Size};

use super::dock::{Dock, PanelId, RunState};
use crate::tui::panels::{COLUMN_WIDTH, Demand, Placement, Region};

/// A smaller screen shows one panel at a time.
const SMALLEST_TILED: Size = Size::new(72, 20);
/// From this width on, the screen counts as wide.
const WIDE: u16 = 100;

#[derive(Default)]
pub struct Layout {
    pub title: Rect,
    pub panes: Vec<Pane>,
    /// The columns between panes.
    pub dividers: Vec<Rect>,
    pub message: Rect,
    pub timeline: Rect,
    pub hints: Rect,
}

/// A rule with one or more titles, and under it the panel that is shown.
pub struct Pane {
    pub shown: PanelId,
    pub tabs: Vec<PanelId>,
    pub area: Rect,
}

impl Layout {
    pub fn new(screen: Rect, message_rows: u16, dock: &Dock, run_state: RunState<'_>) -> Layout {
        let (rest, hints) = cut_bottom(screen, 1);
        let (title, rest) = cut_top(rest, u16::from(screen.height >= 4));
        let (rest, timeline) = cut_bottom(rest, u16::from(screen.height >= 10));
        // A long message covers the bottom panel for a moment, so that nothing else has to move.
        let message = cut_bottom(rest, message_rows.clamp(1, (rest.height / 3).max(1))).1;
        let body = cut_bottom(rest, u16::from(screen.height >= 6)).0;
        let mut layout = Layout {
            title,
            message,
            timeline,
            hints,
            ..Layout::default()
        };
        if dock.is_zoomed
            || screen.width < SMALLEST_TILED.width
            || screen.height < SMALLEST_TILED.height
        {
            layout.panes.push(Pane {
                shown: dock.focus,
                tabs: dock.ids().collect(),
                area: body,
            });
            return layout;
        }
        let mut placements: Vec<_> = dock
            .ids()
            .map(|id| (id, dock.placement(id, run_state)))
            .collect();
        for (_, placement) in &mut placements {
            if placement.region == Region::BottomLeft && body.width < WIDE {
                placement.region = Region::Bottom;
            }
        }
        for (region, area) in layout.tile(body, &placements) {
            let tabs: Vec<_> = placements
                .iter()
                .copied()
                .filter(|(_, it)| it.region == region)
                .collect();
            if let Some(shown) = shown_tab(&tabs, dock) {
                layout.panes.push(Pane {
                    shown,
                    tabs: tabs.iter().map(|&(id, _)| id).collect(),
                    area,
                });
            }
        }
        layout
    }

    /// Cuts the body of the screen into regions.
    fn tile(&mut self, body: Rect, placements: &[(PanelId, Placement)]) -> Vec<(Region, Rect)> {
        let first_in = |region| {
            placements
                .iter()
                .map(|(_, it)| it)
                .find(|it| it.region == region)
        };
        let wanted = |region| first_in(region).map_or(Size::ZERO, |placement| placement.size);

        let (upper, bottom) = cut_bottom(body, (body.height / 5).clamp(4, 10));
        let widest = if body.width < WIDE {
            body.width - 2 * COLUMN_WIDTH - 3
        } else {
            body.width / 2
        };
        let (left, right) = self.divide(
            upper,
            wanted(Region::Source).width.clamp(widest.min(50), widest),
        );
        let state_rows = (left.height * 2 / 7).min(wanted(Region::Variables).height.max(5) + 1);
        let (source, state) = cut_bottom(left, state_rows.clamp(4, 14));
        let (variables, stack) = self.divide(state, state.width * 3 / 5);
        let columns = (right.width / (COLUMN_WIDTH + 6)).clamp(2, 4);
        let (world, sensors) = cut_bottom(
            right,
            wanted(Region::Sensors).height.div_ceil(columns).min(6) + 1,
        );
        let mut regions = vec![
            (Region::Source, source),
            (Region::World, world),
            (Region::Variables, variables),
            (Region::Stack, stack),
            (Region::Sensors, sensors),
        ];
        if first_in(Region::BottomLeft).is_some() {
            let (bottom_left, rest) = self.divide(bottom, left.width);
            regions.extend([(Region::BottomLeft, bottom_left), (Region::Bottom, rest)]);
        } else {
            regions.push((Region::Bottom, bottom));
        }
        regions
    }

    fn divide(&mut self, area: Rect, left_width: u16) -> (Rect, Rect) {
        let divider = Rect {
            x: area.x + left_width,
            width: 1,
            ..area
        };
        self.dividers.push(divider);
        let right = Rect {
            x: divider.right(),
            width: area.right() - divider.right(),
            ..area
        };
        (
            Rect {
                width: left_width,
                ..area
            },
            right,
        )
    }
}

impl Pane {
    /// The area under the titles.
    pub fn contents(&self) -> Rect {
        cut_top(self.area, 1).1
    }
}

/// The tab with the focus, or else the one on top.
fn shown_tab(tabs: &[(PanelId, Placement)], dock: &Dock) -> Option<PanelId> {
    if tabs.iter().any(|&(id, _)| id == dock.focus) {
        return Some(dock.focus);
    }
    let top = tabs
        .iter()
        .position(|&(id, _)| Some(id) == dock.top_tab)
        .unwrap_or(0);
    let ready = tabs[top..]
        .iter()
        .find(|(_, placement)| placement.demand != Demand::Waiting);
    ready.or(tabs.get(top)).map(|&(id, _)| id)
}

fn cut_top(area: Rect, rows: u16) -> (Rect, Rect) {
    let rows = rows.min(area.height);
    (
        Rect {
            height: rows,
            ..area
        },
        Rect {
            y: area.y + rows,
            height: area.height - rows,
            ..area
        },
    )
}

fn cut_bottom(area: Rect, rows: u16) -> (Rect, Rect) {
    cut_top(area, area.height.saturating_sub(rows))
}
