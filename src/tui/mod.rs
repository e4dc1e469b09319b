//! The screen. It turns keys into commands and state into pictures, and knows nothing of the VM's insides.

mod app;
mod class;
mod config;
mod debugger;
mod editor;
mod list;
mod paint;
mod picker;
mod terminal;
mod watch;
mod world;

use std::path::PathBuf;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use self::config::{Config, Theme};
pub use self::terminal::restore as restore_terminal;
use crate::capabilities::{Capabilities, Charset};
use crate::debug::{Debugger, Launch, Project};
use crate::grade::Syllabus;
use crate::signals::Signal;

pub enum Start {
    /// The project lends its options to whatever is picked.
    Picker(Project),
    Class(Syllabus),
    /// With the worlds that one key cycles through.
    Program(Project, Vec<PathBuf>),
}

pub struct Options {
    pub theme: Option<String>,
    pub ascii: bool,
    pub no_mouse: bool,
    /// What the command line has to warn of.
    pub warnings: Vec<String>,
}

/// All that can wake the one loop.
enum Event {
    Input(crossterm::event::Event),
    /// The last frame has been handed to the terminal.
    Written,
    /// The terminal has taken all that was sent before it was asked.
    Answered,
    FilesChanged,
    Graded(Box<class::Graded>),
    Signal(Signal),
}

/// Runs until the user leaves. An error is a message, for after the terminal has been given back.
pub fn show(start: Start, launch: Launch, options: &Options) -> Result<(), String> {
    let (config, warnings) = Config::load(options)?;
    app::App::run(start, launch, config, warnings)
}

pub fn check_theme(name: &str) -> Result<(), String> {
    Theme::load(name).map(drop)
}

/// The world as plain text, with its readings below it.
pub fn picture(debugger: &Debugger, ascii: bool) -> String {
    let size = world::natural_size(&debugger.timeline.run.world);
    let readings: Vec<_> = debugger
        .timeline
        .run
        .world
        .sensors()
        .iter()
        .map(|it| format!("{} {}", it.label, it.value).replace(' ', "\u{a0}"))
        .collect();
    let readings = paint::wrap(&readings.join(" · "), 72);
    let mut frame = Buffer::empty(Rect::new(0, 0, size.width.max(72), size.height + readings.len() as u16));
    let theme = Theme::unstyled();
    let mut page = paint::Page::new(&mut frame, &theme);
    world::draw(
        &mut page.within(Rect::new(0, 0, size.width, size.height)),
        debugger,
        &mut world::Camera::still(),
    );
    for (y, line) in (size.height..).zip(&readings) {
        page.put(0, y, &line.trim_end_matches([' ', '·']).replace('\u{a0}', " "), config::Scope::Ui);
    }
    terminal::restrict(&mut frame, if ascii { Charset::Ascii } else { Capabilities::detect().charset });
    let rows = frame
        .content
        .chunks(frame.area.width.into())
        .map(|row| row.iter().map(|cell| cell.symbol()).collect::<String>());
    rows.map(|row| row.trim_end().to_owned()).filter(|row| !row.is_empty()).collect::<Vec<_>>().join("\n")
}
