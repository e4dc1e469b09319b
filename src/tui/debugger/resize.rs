//! Moving the lines between panes, by key or by mouse.

use ratatui::layout::{Margin, Position};

use super::DebugScreen;
use super::layout::{Handle, Layout};
use super::splits::Split;
use crate::commands::Resize;

/// How many columns one key moves a line by.
const COLUMNS: i16 = 2;

impl DebugScreen {
    /// Makes the panel that has the focus larger or smaller.
    pub(super) fn resize(&mut self, resize: Resize) {
        // Several keys may come before the next frame.
        self.layout = Layout::new(self.layout.screen, 0, &self.dock, self.run_state());
        let (is_width, by) = match resize {
            Resize::Wider => (true, COLUMNS),
            Resize::Narrower => (true, -COLUMNS),
            Resize::Taller => (false, 1),
            Resize::Shorter => (false, -1),
            Resize::Reset => {
                self.dock.splits.clear();
                return self.save_splits();
            }
        };
        let Some((handle, is_own)) = self.handle_of_focus(is_width) else {
            return self.complain("there is only one panel on the screen");
        };
        self.set_size(
            handle.split,
            handle
                .size()
                .saturating_add_signed(if is_own { by } else { -by }),
        );
        self.save_splits();
    }

    pub(super) fn drag_split(&mut self, handle: Handle, at: Position) {
        self.set_size(handle.split, handle.size_at(at));
    }

    pub(super) fn save_splits(&mut self) {
        if let Err(error) = self.dock.splits.save() {
            self.complain(error);
        }
    }

    /// The line that borders the panel with the focus, and whether it sets that panel's own size
    /// or its neighbour's.
    fn handle_of_focus(&self, is_width: bool) -> Option<(Handle, bool)> {
        let area = self
            .layout
            .panes
            .iter()
            .find(|pane| pane.shown == self.dock.focus)?
            .area;
        let handles = self
            .layout
            .handles
            .iter()
            .filter(|handle| handle.split.is_width() == is_width);
        let borders = |handle: &&Handle| handle.line.intersects(area.outer(Margin::new(1, 1)));
        let sets_own = |handle: &Handle| handle.pane.intersects(area);
        let is_beside = |handle: &&Handle| {
            if is_width {
                handle.line.rows().any(|row| row.y == area.y)
            } else {
                handle.line.columns().any(|column| column.x == area.x)
            }
        };
        // Of two, the one whose pane is smaller is the nearer.
        let nearest = handles
            .filter(borders)
            .filter(is_beside)
            .min_by_key(|handle| (!is_width && !sets_own(handle), handle.pane.area()))?;
        Some((*nearest, sets_own(nearest)))
    }

    fn set_size(&mut self, split: Split, size: u16) {
        self.dock.splits.set(split, size, self.layout.whole(split));
    }
}
