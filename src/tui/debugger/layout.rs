//! Where each panel and bar goes, at a given size.

use ratatui::layout::{Position, Rect, Size};

use super::dock::{Dock, PanelId, RunState};
use super::splits::{Split, Splits};
use crate::tui::panels::{COLUMN_WIDTH, Demand, Placement, Region};

/// A smaller screen shows one panel at a time.
const SMALLEST_TILED: Size = Size::new(72, 20);
/// From this width on, the screen counts as wide.
const WIDE: u16 = 100;
/// The smallest that a pane can be made, with its title.
const NARROWEST: u16 = 8;
const LOWEST: u16 = 2;

#[derive(Default)]
pub struct Layout {
    pub screen: Rect,
    pub title: Rect,
    pub panes: Vec<Pane>,
    /// The columns between panes.
    pub dividers: Vec<Rect>,
    pub handles: Vec<Handle>,
    /// All the panes together.
    body: Rect,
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

/// A split, as it lies on the screen.
#[derive(Clone, Copy)]
pub struct Handle {
    pub split: Split,
    /// The line to drag.
    pub line: Rect,
    /// The pane whose size it sets.
    pub pane: Rect,
}

impl Layout {
    pub fn new(screen: Rect, message_rows: u16, dock: &Dock, run_state: RunState<'_>) -> Layout {
        let (rest, hints) = cut_bottom(screen, 1);
        let (title, rest) = cut_top(rest, u16::from(screen.height >= 4));
        let (rest, timeline) = cut_bottom(rest, u16::from(screen.height >= 10));
        // A long message covers the bottom panels for a moment, so that nothing else has to move.
        let message = cut_bottom(rest, message_rows.clamp(1, (rest.height / 3).max(1))).1;
        let body = cut_bottom(rest, u16::from(screen.height >= 6)).0;
        let mut layout = Layout {
            screen,
            title,
            message,
            timeline,
            hints,
            body,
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
            if placement.region == Region::Output && body.width < WIDE {
                placement.region = Region::Tabs;
            }
        }
        let (source, cx) = dock.get(PanelId::SOURCE, run_state);
        for (region, area) in layout.tile(
            &placements,
            |width| source.height_at(width, cx),
            &dock.splits,
        ) {
            let tabs: Vec<_> = placements
                .iter()
                .copied()
                .filter(|(_, it)| it.region == region)
                .collect();
            // A log's last line is the one that matters, so it moves up from under a long message.
            let area = match region {
                Region::Output | Region::Tabs => {
                    cut_top(area, message.y.saturating_sub(area.y).max(1)).0
                }
                _ => area,
            };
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

    /// The screen's width or height, whichever a split is a share of.
    pub fn whole(&self, split: Split) -> u16 {
        if split.is_width() {
            self.body.width
        } else {
            self.body.height
        }
    }

    /// Cuts the body of the screen into two columns, and those into regions. The source and the
    /// world have what the others leave.
    fn tile(
        &mut self,
        placements: &[(PanelId, Placement)],
        source_height: impl Fn(u16) -> u16,
        splits: &Splits,
    ) -> Vec<(Region, Rect)> {
        let first_in = |region| {
            placements
                .iter()
                .map(|(_, it)| it)
                .find(|it| it.region == region)
        };
        let wanted = |region| first_in(region).map_or(Size::ZERO, |placement| placement.size);
        let (body, has_output) = (self.body, first_in(Region::Output).is_some());

        let widest = if body.width < WIDE {
            body.width - 2 * COLUMN_WIDTH - 3
        } else {
            body.width / 2
        };
        let width = wanted(Region::Source).width.clamp(widest.min(50), widest);
        let (left, right) = self.divide(body, Split::SourceWidth, width, splits);

        // Each height counts the row of titles. What the source does not need goes first to the
        // variables and the stack, and then to the log under them.
        let least_log = (body.height / 8).clamp(4, 8);
        let state = wanted(Region::Variables)
            .height
            .max(wanted(Region::Stack).height)
            .max(2)
            + 1;
        let spare = body
            .height
            .saturating_sub(source_height(left.width) + 1 + least_log);
        let state = state.min(spare.max(body.height / 5));
        // Recursion can fill a stack of any height.
        let state = state + spare.saturating_sub(state) / 3;
        let log = least_log + spare.saturating_sub(state + 1);
        let (log_region, log_split) = if has_output {
            (Region::Output, Split::OutputHeight)
        } else {
            (Region::Tabs, Split::TabsHeight)
        };
        let (left, log) = self.stack(left, log_split, log, 2, splits);
        let (source, state) = self.stack(left, Split::VariablesHeight, state, 1, splits);
        let stack_width = wanted(Region::Stack)
            .width
            .clamp(12, (state.width * 2 / 5).max(12));
        let (variables, stack) = self.divide(
            state,
            Split::VariablesWidth,
            state.width.saturating_sub(stack_width + 1),
            splits,
        );
        let mut regions = vec![
            (Region::Source, source),
            (Region::Variables, variables),
            (Region::Stack, stack),
            (log_region, log),
        ];

        let mut right = right;
        if has_output {
            let (rest, tabs) = self.stack(right, Split::TabsHeight, least_log, 2, splits);
            regions.push((Region::Tabs, tabs));
            right = rest;
        }
        let sensors = wanted(Region::Sensors);
        let columns =
            (right.width / sensors.width.max(1)).max((right.width / COLUMN_WIDTH).clamp(1, 2));
        let (world, sensors) = self.stack(
            right,
            Split::SensorsHeight,
            sensors.height.div_ceil(columns).min(6) + 1,
            1,
            splits,
        );
        regions.extend([(Region::World, world), (Region::Sensors, sensors)]);
        regions
    }

    /// Cuts an area into a left and a right, with a column between them.
    fn divide(&mut self, area: Rect, split: Split, width: u16, splits: &Splits) -> (Rect, Rect) {
        let least = if split == Split::SourceWidth {
            2 * NARROWEST + 1
        } else {
            NARROWEST
        };
        let width = splits
            .get(split, self.body.width)
            .unwrap_or(width)
            .min(area.width - least - 1)
            .max(least);
        let (left, line) = (
            Rect { width, ..area },
            Rect {
                x: area.x + width,
                width: 1,
                ..area
            },
        );
        self.dividers.push(line);
        self.handles.push(Handle {
            split,
            line,
            pane: left,
        });
        (
            left,
            Rect {
                x: line.right(),
                width: area.right() - line.right(),
                ..area
            },
        )
    }

    /// Cuts a pane from the bottom of an area, leaving room for `panes_above`.
    fn stack(
        &mut self,
        area: Rect,
        split: Split,
        rows: u16,
        panes_above: u16,
        splits: &Splits,
    ) -> (Rect, Rect) {
        let rows = splits.get(split, self.body.height).unwrap_or(rows);
        let (rest, pane) = cut_bottom(
            area,
            rows.min(area.height - panes_above * LOWEST).max(LOWEST),
        );
        self.handles.push(Handle {
            split,
            line: cut_top(pane, 1).0,
            pane,
        });
        (rest, pane)
    }
}

impl Handle {
    pub fn size(self) -> u16 {
        if self.split.is_width() {
            self.pane.width
        } else {
            self.pane.height
        }
    }

    /// The pane's size, if the line is dragged to `at`.
    pub fn size_at(self, at: Position) -> u16 {
        if self.split.is_width() {
            at.x.saturating_sub(self.pane.x)
        } else {
            self.pane.bottom().saturating_sub(at.y)
        }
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
