//! Drawing into a frame of characters, in a theme's styles. It knows no terminal and no program.

mod charset;
mod page;
mod style;
mod theme;

pub use self::charset::restrict;
pub use self::page::{Page, Phrase, compact, phrase, phrase_width, wrap};
pub use self::style::BRIGHT;
pub use self::theme::{Scope, Theme, ThemeError};
