//! Drawing into a frame of characters, in a theme's styles. It knows no terminal and no program.

mod charset;
mod page;
mod style;
mod text;
mod theme;

pub use self::charset::restrict;
pub use self::page::Page;
pub use self::style::BRIGHT;
pub use self::text::{Phrase, break_rows, compact, phrase, phrase_width, wrap, wrap_phrase};
pub use self::theme::{Scope, Theme, ThemeError};
