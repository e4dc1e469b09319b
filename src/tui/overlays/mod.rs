//! Pages that cover the debugger's screen until they are closed.

mod help;
mod history;
mod listing;

use crossterm::event::{MouseEvent, MouseEventKind};

pub use self::help::Help;
pub use self::history::HistoryPage;
pub use self::listing::ListingPage;
use super::config::Key;
use crate::commands::{Action, Spec};
use crate::paint::{Page, Scope};

pub trait Overlay {
    fn draw(&mut self, page: &mut Page<'_>);

    fn on_key(&mut self, key: Key) -> Response;

    fn on_mouse(&mut self, mouse: MouseEvent) -> Response;
}

/// What becomes of an overlay. All but `Stay` close it.
pub enum Response {
    Stay,
    Close,
    /// Closes, but opens again if this letter is the very next key, and takes it.
    CloseUnless(char),
    Perform(Action),
    /// Opens the prompt, with this command's name in it.
    Type(&'static Spec),
}

/// Draws an overlay's title and keys, and returns the part between them.
fn frame<'a>(page: &'a mut Page<'_>, title: &str, hints: &[(&str, &str)]) -> Page<'a> {
    page.fill_row(0, '─', Scope::UiRule);
    page.put(1, 0, &format!(" {title} "), Scope::UiFocus);
    page.hints(hints);
    page.part(0, 1, u16::MAX, page.height().saturating_sub(2))
}

fn is_press(mouse: MouseEvent) -> bool {
    matches!(mouse.kind, MouseEventKind::Down(_))
}
